"""The caller's functions as the library's field callbacks."""

import dis
import functools
from collections.abc import Callable
from ctypes import c_double, c_int, c_void_p, cast
from types import CodeType, FunctionType
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from . import _abi
from ._abi import lib
from ._signals import relayed
from ._units import Floats, numbers

_POINTERS = ", ".join(["CPointer(float64)"] * 3)
POINT_SIGNATURE = f"int32(voidptr, float64, {_POINTERS})"
"""For numba.cfunc: (user, t, x, E, B), as boris_field_fn."""
BATCH_SIGNATURE = f"int32(voidptr, float64, uintp, {_POINTERS})"
"""For numba.cfunc: (user, t, n, x, E, B), as boris_batch_field_fn."""
TIMED_SIGNATURE = f"int32(voidptr, uintp, CPointer(float64), {_POINTERS})"
"""For numba.cfunc: (user, n, t, x, E, B), as boris_timed_field_fn."""

Vectors = tuple[ArrayLike | None, ArrayLike | None]
PythonFunction = Callable[[float, Floats], Vectors] | Callable[[Floats, Floats], Vectors]


class Compiled(Protocol):
    """A numba `cfunc`."""

    @property
    def ctypes(self) -> object: ...


FieldFunction = PythonFunction | Compiled


# A function with these names in it may reach its arguments without naming them.
_INTROSPECTION = {"locals", "vars", "eval", "exec", "f_locals", "_getframe", "currentframe"}


@functools.lru_cache(maxsize=256)
def _ignores_first_argument(code: CodeType) -> bool:
    if not code.co_argcount or _INTROSPECTION.intersection(code.co_names):
        return False
    first = code.co_varnames[0]
    named = (each.argval for each in dis.get_instructions(code) if each.opname != "LOAD_CONST")
    return first not in code.co_cellvars and not any(
        first in (name if isinstance(name, tuple) else (name,)) for name in named
    )


def ignores_time(function: object) -> bool:
    """Whether this is a plain function whose code never mentions its first argument, t."""
    return isinstance(function, FunctionType) and _ignores_first_argument(function.__code__)


def is_compiled(function: object) -> bool:
    return hasattr(getattr(function, "ctypes", function), "argtypes")


# A call hands over the same few buffers again and again, and a view takes microseconds to make.
@functools.lru_cache(maxsize=1024)
def doubles_at(pointer: int, n: int) -> Floats:
    return np.frombuffer(memoryview((c_double * n).from_address(pointer)))


@functools.lru_cache(maxsize=1024)
def batch_at(pointer: int, n: int) -> Floats:
    """An (n, 3) view of a callback's argument."""
    return doubles_at(pointer, 3 * n).reshape(3, n).T


def _put(value: object, unit: str, name: str, output: Floats) -> None:
    plain = type(value) is np.ndarray and value.dtype.kind == "f"
    array = np.asarray(value) if plain else numbers(value, unit, f"the field's {name}")
    if array.shape != output.shape and array.shape != (3,):
        raise ValueError(
            f"the field returned {name} of shape {array.shape}; "
            f"expected {output.shape}, (3,) or None"
        )
    output[...] = array


def _answer(
    function: Callable[..., object], t: float | Floats, x: Floats, E: Floats, B: Floats
) -> None:
    if len(x) == 3:
        # Here (3, n) and (n,) would pass for (n, 3) and (3,). So three points come in two calls.
        for lanes in slice(0, 2), slice(2, 3):
            _answer(function, t if isinstance(t, float) else t[lanes], x[lanes], E[lanes], B[lanes])
        return
    result = function(t if isinstance(t, float) else t.copy(), x.copy())
    if not isinstance(result, tuple) or len(result) != 2:
        raise TypeError(f"the field returned a {type(result).__name__}; expected a tuple (E, B)")
    if result[0] is not None:
        _put(result[0], "V/m", "E", E)
    if result[1] is not None:
        _put(result[1], "T", "B", B)


def _from_python(function: Callable[..., object], each_time: bool) -> object:
    def batch(_: int, t: float, n: int, x: int, E: int, B: int) -> None:
        _answer(function, t, batch_at(x, n), batch_at(E, n), batch_at(B, n))

    def timed(_: int, n: int, t: int, x: int, E: int, B: int) -> None:
        _answer(function, doubles_at(t, n), batch_at(x, n), batch_at(E, n), batch_at(B, n))

    if each_time:
        return _abi.boris_timed_field_fn(relayed(timed))
    return _abi.boris_batch_field_fn(relayed(batch))


def callback(function: FieldFunction, each_time: bool) -> tuple[Callable[..., int], c_void_p]:
    """The library's constructor for a function, and the pointer to give it, which must be kept."""
    compiled = getattr(function, "ctypes", function)
    if not is_compiled(function):
        if not callable(function):
            raise TypeError(f"a {type(function).__name__} is no field; expected f(t, x)")
        compiled = _from_python(function, each_time)
    arguments = tuple(getattr(compiled, "argtypes", None) or ())
    # By how many arguments it has, and which of them is a double.
    create = {
        (5, 1): lib.boris_field_create_callback,
        (6, 1): lib.boris_field_create_batch_callback,
        (6,): lib.boris_field_create_timed_callback,
    }.get((len(arguments), *(k for k, kind in enumerate(arguments) if kind is c_double)))
    timed = create is lib.boris_field_create_timed_callback
    if create is None or getattr(compiled, "restype", None) is not c_int or timed != each_time:
        expected = TIMED_SIGNATURE if each_time else f"{POINT_SIGNATURE} or {BATCH_SIGNATURE}"
        raise TypeError(f"expected a compiled field of {expected}")
    return create, cast(compiled, c_void_p)  # type: ignore[arg-type]
