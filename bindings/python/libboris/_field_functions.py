"""The caller's functions as the library's field callbacks."""

from collections.abc import Callable
from ctypes import c_double, c_int, c_void_p, cast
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


def doubles_at(pointer: int, n: int) -> Floats:
    return np.frombuffer(memoryview((c_double * n).from_address(pointer)))


def batch_at(pointer: int, n: int) -> Floats:
    """An (n, 3) view of a callback's argument."""
    return doubles_at(pointer, 3 * n).reshape(3, n).T


def _answer(
    function: Callable[..., object], t: float | Floats, n: int, x: int, E: int, B: int
) -> None:
    points, outputs = batch_at(x, n), (batch_at(E, n), batch_at(B, n))
    # At three points, (3, n) and (n,) would pass for (n, 3) and (3,). So those come in two calls.
    for lanes in (slice(0, 2), slice(2, 3)) if n == 3 else (slice(0, n),):
        result = function(t if isinstance(t, float) else t[lanes].copy(), points[lanes].copy())
        if not isinstance(result, tuple) or len(result) != 2:
            kind = type(result).__name__
            raise TypeError(f"the field returned a {kind}; expected a tuple (E, B)")
        for value, output, unit, name in zip(result, outputs, ("V/m", "T"), "EB", strict=True):
            if value is None:
                continue
            array, expected = (
                numbers(value, unit, f"the field's {name}"),
                (lanes.stop - lanes.start, 3),
            )
            if array.shape not in (expected, (3,)):
                raise ValueError(
                    f"the field returned {name} of shape {array.shape}; "
                    f"expected {expected}, (3,) or None"
                )
            output[lanes] = array


def _from_python(function: Callable[..., object], each_time: bool) -> object:
    def batch(_: int, t: float, n: int, x: int, E: int, B: int) -> None:
        _answer(function, t, n, x, E, B)

    def timed(_: int, n: int, t: int, x: int, E: int, B: int) -> None:
        _answer(function, doubles_at(t, n), n, x, E, B)

    if each_time:
        return _abi.boris_timed_field_fn(relayed(timed))
    return _abi.boris_batch_field_fn(relayed(batch))


def callback(function: FieldFunction, each_time: bool) -> tuple[Callable[..., int], c_void_p]:
    """The library's constructor for a function, and the pointer to give it, which must be kept."""
    compiled = getattr(function, "ctypes", function)
    if not hasattr(compiled, "argtypes"):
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
