"""Views of NumPy arrays, in place."""

import struct
import sys
from collections.abc import Container
from ctypes import c_size_t, sizeof
from typing import NoReturn

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _abi
from ._units import charge_over_mass, has_units, in_si, name_of
from .constants import Type

Array = NDArray[np.generic]
InPlace = Array | tuple[Array | None, ...] | None
"""An (N, 3) or (3,) array, a tuple of up to three (N,) arrays or None, or None."""
Gathered = ArrayLike | tuple[ArrayLike | None, ...] | None
"""The same, but only read, so anything that makes an array will do."""
Raw = tuple[int, int, int]

ABSENT = (0, 0, 0)

REALS: dict[np.dtype[np.generic], int] = {
    np.dtype(np.float64): int(Type.F64),
    np.dtype(np.float32): int(Type.F32),
}
CHARGES = REALS | {np.dtype(f"int{bits}"): int(Type[f"I{bits}"]) for bits in (16, 32, 64)}
# boris_const_array[3] and boris_particles, which are packed many times faster than ctypes builds.
_THREE_INPUTS = struct.Struct("Pni0P" * 3)
_PARTICLES = struct.Struct(f"NNd{_THREE_INPUTS.size}s{_THREE_INPUTS.size}sPni0PPP")
CENTRE = np.dtype(_abi.boris_centre)
_NO_INPUTS = bytes(_THREE_INPUTS.size)

_CPYTHON = sys.implementation.name == "cpython"
_OBJECT_HEAD = object.__basicsize__
_word_at = c_size_t.from_address


def start_of(array: Array) -> int:
    """As PyArray_DATA reads it, which NumPy's ABI fixes. `ctypes.data` takes ten times as long."""
    return _word_at(id(array) + _OBJECT_HEAD).value if _CPYTHON else array.ctypes.data


def address(array: Array | None) -> int | None:
    return None if array is None else start_of(array)


def writable(array: object, name: str, *dtypes: np.dtype[np.generic]) -> Array:
    if has_units(array):
        raise TypeError(f"{name} carries units; a call in place takes plain arrays, in SI or not")
    if not isinstance(array, np.ndarray) or isinstance(array, np.ma.MaskedArray):
        raise TypeError(f"{name} is a {type(array).__name__}; expected a NumPy array to write to")
    if array.dtype not in dtypes:
        expected = " or ".join(str(each) for each in dtypes)
        raise TypeError(f"{name} has dtype {array.dtype}; expected {expected}")
    if not array.flags.writeable:
        raise ValueError(f"{name} is read-only; expected an array that can be written")
    return array


def readable(
    value: object, unit: str, name: str, types: Container[np.dtype[np.generic]] = REALS
) -> Array:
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
    return start_of(array), array.strides[0] if array.ndim else 0, CHARGES[array.dtype]


def columns(value: Array | tuple[Array | None, ...], count: int, name: str) -> tuple[Raw, ...]:
    if isinstance(value, tuple):
        if len(value) > 3:
            raise ValueError(f"{name} is a tuple of {len(value)}; expected up to 3 components")
        return tuple(ABSENT if part is None else column(part, count, name) for part in value)
    if value.shape not in ((count, 3), (3,), (count, 2), (count, 1)):
        raise ValueError(f"{name} has shape {value.shape}; expected ({count}, 3)")
    first, kind = start_of(value), REALS[value.dtype]
    stride = value.strides[0] if value.ndim == 2 else 0
    gap = value.strides[-1]
    three = (first, stride, kind), (first + gap, stride, kind), (first + 2 * gap, stride, kind)
    return three[: value.shape[-1]]


def _three(value: Array | tuple[Array | None, ...], count: int, name: str) -> bytes:
    x, y, z, *_ = *columns(value, count, name), ABSENT, ABSENT, ABSENT
    return _THREE_INPUTS.pack(*x, *y, *z)


def field_arrays(value: Gathered, unit: str, name: str, count: int) -> tuple[bytes, object]:
    """The C form of gathered fields, and what must stay alive while it is used."""
    if value is None:
        return _NO_INPUTS, None
    if type(value) is np.ndarray and value.shape == (count, 3) and value.dtype in REALS:
        # The usual case, in a third of the time.
        at, (stride, gap), kind = start_of(value), value.strides, REALS[value.dtype]
        three = at, stride, kind, at + gap, stride, kind, at + 2 * gap, stride, kind
        return _THREE_INPUTS.pack(*three), value
    arrays: Array | tuple[Array | None, ...]
    if isinstance(value, tuple):
        arrays = tuple([part if part is None else readable(part, unit, name) for part in value])
    else:
        arrays = readable(value, unit, name)
    return _three(arrays, count, name), arrays


def _in_place(value: InPlace, name: str) -> Array | tuple[Array | None, ...]:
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


def _outcome(array: Array | None, count: int, name: str, dtype: str) -> int:
    if array is None:
        return 0
    flags = writable(array, name, np.dtype(dtype)).flags
    if array.shape != (count,) or not (flags.c_contiguous and flags.aligned):
        raise ValueError(f"{name} has shape {array.shape}; expected ({count},), contiguous")
    return start_of(array)


def _outcomes(count: int, status: Array | None, steps_done: Array | None) -> tuple[int, int]:
    return _outcome(status, count, "status", "i4"), _outcome(steps_done, count, "steps_done", "i8")


class Particles:
    """Where your particles are. Make it once, and pass it to any number of calls.

    `x` and `v` are each an (N, 3) array with any strides, a (3,) array, a tuple of up to three
    (N,) arrays with None for an absent one, or None. They are float64 or float32, and never
    copied. `species` is a name, which means SI units, or q/m. `charge` holds factors on q/m,
    and each call sees an array's present values.
    `status` (int32) and `steps_done` (int64) are written by every call, if given.
    """

    def __init__(
        self,
        x: InPlace,
        v: InPlace,
        species: str | float,
        *,
        charge: ArrayLike | None = None,
        status: Array | None = None,
        steps_done: Array | None = None,
    ) -> None:
        vectors = {"v": _in_place(v, "v"), "x": _in_place(x, "x")}
        parts = [
            p for each in vectors.values() for p in (each if isinstance(each, tuple) else [each])
        ]
        count = next((len(part) for part in parts if part is not None), 0)
        factors = None if charge is None else readable(charge, "", "charge", CHARGES)
        self._species = name_of(species)
        self._arrays = (vectors, factors, status, steps_done)
        # An array of a type that the library cannot read is converted again for each call.
        converted = isinstance(charge, np.ndarray) and charge.dtype not in CHARGES
        self._recopied = (factors, charge) if converted and factors is not None else None
        packed = _PARTICLES.pack(
            _PARTICLES.size,
            count,
            charge_over_mass(species),
            _three(vectors["x"], count, "x"),
            _three(vectors["v"], count, "v"),
            *(ABSENT if factors is None else column(factors, count, "charge")),
            *_outcomes(count, status, steps_done),
        )
        self._struct = _abi.boris_particles.from_buffer_copy(packed)

    def __len__(self) -> int:
        return int(self._struct.count)

    @property
    def _raw(self) -> _abi.boris_particles:
        if self._recopied:
            factors, charge = self._recopied
            factors[...] = readable(charge, "", "charge", CHARGES)
        return self._struct

    def __repr__(self) -> str:
        return f"<Particles: {len(self)} of {self._species or f'q/m = {self._struct.q_over_m:g}'}>"

    def __reduce__(self) -> NoReturn:
        raise TypeError("Particles only views arrays; copy or pickle the arrays themselves")


class Centres:
    """Guiding centres, which a solver makes.

    `data` is a structured array with the fields x, v_parallel, v_perp, mu and q_over_m. Read it,
    slice it or save it whole, and `Centres(data)` takes it up again; an edited centre is refused.
    """

    _species: str | None = None

    def __init__(self, data: NDArray[np.void]) -> None:
        flags = writable(data, "data", CENTRE).flags
        if data.ndim != 1 or data.itemsize != sizeof(_abi.boris_centre) or not flags.c_contiguous:
            raise ValueError("expected the centres in a contiguous array of one dimension")
        self.data = data
        self.status = np.zeros(len(data), np.int32)
        self.steps_done = np.zeros(len(data), np.int64)

    def __len__(self) -> int:
        return len(self.data)

    def __repr__(self) -> str:
        return f"<Centres: {len(self)}{f' of {self._species}' * bool(self._species)}>"

    @property
    def _raw(self) -> _abi.boris_centres:
        raw = _abi.sized(_abi.boris_centres, count=len(self), data=address(self.data))
        raw.status, raw.steps_done = _outcomes(len(self), self.status, self.steps_done)
        return raw
