"""Views of NumPy arrays, in place."""

import struct
from ctypes import sizeof
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _abi
from ._units import charge_over_mass, has_units, in_si
from .constants import Type

Array = NDArray[Any]
Raw = tuple[int, int, int]

ABSENT = (0, 0, 0)

REALS = {np.dtype(np.float64): int(Type.F64), np.dtype(np.float32): int(Type.F32)}
CHARGES = REALS | {np.dtype(np.int32): int(Type.I32), np.dtype(np.int16): int(Type.I16)}
# boris_const_array[3], which is packed many times faster than ctypes builds it.
_THREE_INPUTS = struct.Struct("Pni0P" * 3)
CENTRE = np.dtype(_abi.boris_centre)


def address(array: Array | None) -> int | None:
    return None if array is None else array.ctypes.data


def writable(array: object, name: str, *dtypes: Any) -> Array:
    if has_units(array):
        raise TypeError(f"{name} carries units; a call in place takes plain arrays, in SI or not")
    if not isinstance(array, np.ndarray) or isinstance(array, np.ma.MaskedArray):
        raise TypeError(f"{name} is a {type(array).__name__}; expected a NumPy array to write to")
    if array.dtype not in dtypes:
        expected = " or ".join(str(np.dtype(each)) for each in dtypes)
        raise TypeError(f"{name} has dtype {array.dtype}; expected {expected}")
    if not array.flags.writeable:
        raise ValueError(f"{name} is read-only; expected an array that can be written")
    return array


def readable(value: Any, unit: str, name: str, types: dict[Any, int] = REALS) -> Array:
    """The array itself if the library can read it, and otherwise a float64 copy."""
    if type(value) is np.ndarray and value.dtype in types:
        return value
    array = np.asanyarray(in_si(value, unit, name))
    if np.ma.is_masked(array) or array.dtype.kind not in "fiub":
        raise TypeError(f"{name} is masked or has dtype {array.dtype}; expected real numbers")
    return np.asarray(array, None if array.dtype in types else np.float64)


def column(array: Array, count: int, name: str) -> Raw:
    if array.shape not in ((count,), ()):
        raise ValueError(f"{name} has shape {array.shape}; expected ({count},)")
    return array.ctypes.data, array.strides[0] if array.ndim else 0, CHARGES[array.dtype]


def columns(value: Array | tuple[Array | None, ...], count: int, name: str) -> tuple[Raw, ...]:
    if isinstance(value, tuple):
        if len(value) > 3:
            raise ValueError(f"{name} is a tuple of {len(value)}; expected up to 3 components")
        return tuple(ABSENT if part is None else column(part, count, name) for part in value)
    if value.shape not in ((count, 3), (3,), (count, 2), (count, 1)):
        raise ValueError(f"{name} has shape {value.shape}; expected ({count}, 3)")
    first, kind = value.ctypes.data, REALS[value.dtype]
    stride = value.strides[0] if value.ndim == 2 else 0
    gap = value.strides[-1]
    three = (first, stride, kind), (first + gap, stride, kind), (first + 2 * gap, stride, kind)
    return three[: value.shape[-1]]


def field_arrays(value: Any, unit: str, name: str, count: int) -> tuple[Any, object]:
    """The C form of gathered fields, and what must stay alive while it is used."""
    arrays: Array | tuple[Array | None, ...]
    if value is None or isinstance(value, tuple):
        arrays = tuple(part if part is None else readable(part, unit, name) for part in value or ())
    else:
        arrays = readable(value, unit, name)
    x, y, z, *_ = *columns(arrays, count, name), ABSENT, ABSENT, ABSENT
    return _THREE_INPUTS.pack(*x, *y, *z), arrays


def _in_place(value: Any, name: str) -> Array | tuple[Array | None, ...]:
    if value is None or isinstance(value, tuple):
        parts = tuple(
            part if part is None else writable(part, name, *REALS) for part in value or ()
        )
        if any(part is not None and part.ndim != 1 for part in parts):
            raise ValueError(f"a component of {name} is not one-dimensional; expected shape (N,)")
        return parts
    array = writable(value, name, *REALS)
    if array.shape == (3,):
        return array[0:1], array[1:2], array[2:3]
    if array.ndim != 2:
        raise ValueError(f"{name} has shape {array.shape}; expected (N, 3), or (3,) for one")
    return array


def _outcomes(count: int, status: Array | None, steps_done: Array | None) -> dict[str, int | None]:
    given = {"status": (status, np.int32), "steps_done": (steps_done, np.int64)}
    for name, (array, dtype) in given.items():
        if array is None:
            continue
        flags = writable(array, name, dtype).flags
        if array.shape != (count,) or not (flags.c_contiguous and flags.aligned):
            raise ValueError(f"{name} has shape {array.shape}; expected ({count},), contiguous")
    return {name: address(array) for name, (array, _) in given.items()}


class Particles:
    """Where your particles are. Make it once, and pass it to any number of calls.

    `x` and `v` are each an (N, 3) array with any strides, a (3,) array, a tuple of up to three
    (N,) arrays with None for an absent one, or None. They are float64 or float32, and never
    copied. `species` is a name, which means SI units, or q/m. `charge` holds factors on q/m.
    `status` (int32) and `steps_done` (int64) are written by every call, if given.
    """

    def __init__(
        self,
        x: Any,
        v: Any,
        species: Any,
        *,
        charge: Any = None,
        status: Array | None = None,
        steps_done: Array | None = None,
    ) -> None:
        vectors = {"v": _in_place(v, "v"), "x": _in_place(x, "x")}
        parts = [
            p for each in vectors.values() for p in (each if isinstance(each, tuple) else [each])
        ]
        count = next((len(part) for part in parts if part is not None), 0)
        factors = None if charge is None else readable(charge, "", "charge", CHARGES)
        self._arrays = (vectors, factors, status, steps_done)
        self._raw = _abi.sized(
            _abi.boris_particles,
            count=count,
            q_over_m=charge_over_mass(species),
            charge=ABSENT if factors is None else column(factors, count, "charge"),
            **{name: columns(each, count, name) for name, each in vectors.items()},
            **_outcomes(count, status, steps_done),
        )

    def __len__(self) -> int:
        return int(self._raw.count)

    def __reduce__(self) -> Any:
        raise TypeError("Particles only views arrays; copy or pickle the arrays themselves")


class Centres:
    """Guiding centres, which a solver makes.

    `data` is a structured array with the fields x, v_parallel, v_perp, mu and q_over_m. Read it,
    slice it or save it whole, and `Centres(data)` takes it up again; an edited centre is refused.
    """

    def __init__(self, data: Array) -> None:
        flags = writable(data, "data", CENTRE).flags
        if data.ndim != 1 or data.itemsize != sizeof(_abi.boris_centre) or not flags.c_contiguous:
            raise ValueError("expected the centres in a contiguous array of one dimension")
        self.data = data
        self.status = np.zeros(len(data), np.int32)
        self.steps_done = np.zeros(len(data), np.int64)

    def __len__(self) -> int:
        return len(self.data)

    @property
    def _raw(self) -> _abi.boris_centres:
        outcomes = _outcomes(len(self), self.status, self.steps_done)
        return _abi.sized(_abi.boris_centres, count=len(self), data=address(self.data), **outcomes)
