"""The PIC step and the charge density."""

import struct
from collections.abc import Sequence
from ctypes import addressof, byref, c_double, c_void_p
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _abi
from ._abi import lib
from ._layout import NO_OUTPUT, Layout
from ._units import number, numbers
from .constants import Code
from .errors import Error, check
from .fields import Field
from .particles import ABSENT, CHARGES, REALS, Array, Particles, Raw, readable, start_of, writable

Components = Array | Sequence[Array | None]

_GATHERS = {"momentum": _abi.BORIS_MOMENTUM_CONSERVING, "energy": _abi.BORIS_ENERGY_CONSERVING}
_ORDERINGS = {"leapfrog": _abi.BORIS_LEAPFROG, "half-drifts": _abi.BORIS_HALF_DRIFTS}
_CELLS = np.dtype(np.int32), np.dtype(np.int64)

# boris_pic is packed, which is many times faster than ctypes builds it. It ends with eight arrays.
_ARRAY = struct.Struct("Pni0P")
_NO_ARRAY = _ARRAY.pack(*ABSENT)
_NO_CURRENT = NO_OUTPUT * 3
_PIC = struct.Struct(f"NP{len(_NO_CURRENT)}s{_ARRAY.format}Piii0P{8 * _ARRAY.size}s")


def _column(array: Array, count: int, name: str) -> Raw:
    if array.shape != (count,):
        raise ValueError(f"{name} has shape {array.shape}; expected ({count},)")
    return start_of(array), array.strides[0], CHARGES[array.dtype]


def _weight(weight: ArrayLike | None, count: int) -> tuple[Raw, object]:
    """The C form, and what must stay alive while it is used."""
    if weight is None:
        return ABSENT, None
    if not isinstance(weight, float):
        array = readable(weight, "C", "weight", CHARGES)
        if array.ndim:
            return _column(array, count, "weight"), array
        weight = float(array)
    one = c_double(weight)
    return (addressof(one), 0, _abi.BORIS_F64), one


def _written(array: object, count: int, name: str, *dtypes: np.dtype[np.generic]) -> bytes:
    if array is None:
        return _NO_ARRAY
    return _ARRAY.pack(*_column(writable(array, name, *dtypes), count, name))


def _three_written(
    value: Components | None, count: int, name: str, *dtypes: np.dtype[np.generic]
) -> bytes:
    if value is None:
        return _NO_ARRAY * 3
    if not isinstance(value, tuple | list):
        array = writable(value, name, *dtypes)
        if array.ndim != 2 or len(array) != count:
            raise ValueError(f"{name} has shape {array.shape}; expected ({count}, 3), or a tuple")
        value = list(array.T)
    if len(value) > 3:
        raise ValueError(f"{name} has {len(value)} components; expected up to 3")
    return b"".join(_written(part, count, name, *dtypes) for part in [*value, None, None, None][:3])


class PicCalls:
    """The part of `Solver` that works on a host's grid."""

    _handle: c_void_p
    _field: Field | None

    def _operands(self, particles: object, grid: object) -> tuple[_abi.boris_particles, Layout]:
        if not isinstance(particles, Particles):
            raise TypeError(f"got a {type(particles).__name__}; expected libboris.Particles")
        field = self._field if grid is None else grid
        if field is None:
            raise Error(Code.NO_FIELD, "the solver has no field; give it a Field.grid, or `grid`")
        if not isinstance(field, Field):
            raise TypeError(f"grid is a {type(field).__name__}; expected a Field.grid")
        if field._layout is None:
            name = "the solver's field" if grid is None else "grid"
            raise Error(Code.UNSUPPORTED, f"{name} is not a grid in place, as Field.grid makes")
        return particles._raw, field._layout

    def push(
        self,
        particles: Particles,
        dt: float,
        current: Components | None = None,
        weight: ArrayLike | None = None,
        *,
        grid: Field | None = None,
        weight_scale: float = 1.0,
        weight_by_charge: bool = False,
        current_stagger: ArrayLike | None = None,
        gather: Literal["momentum", "energy"] = "momentum",
        ordering: Literal["leapfrog", "half-drifts"] = "leapfrog",
        cell: Components | None = None,
        inverse_gamma: Array | None = None,
        mid_position: Components | None = None,
        mid_energy: Array | None = None,
    ) -> None:
        """One PIC step in the solver's `Field.grid`, or in `grid`: gather, kick and drift.

        The current density is added to `current`: three arrays or None, laid out like the grid's
        E, or one array whose last index is the component. `current_stagger` has a row of shifts
        for each component, if they lie otherwise. `weight` is each macro-particle's charge, one
        number or an array. The other options are the members of boris_pic.
        """
        raw, layout = self._operands(particles, grid)
        count = raw.count
        if gather not in _GATHERS:
            raise ValueError(f"gather is {gather!r}; expected one of {list(_GATHERS)}")
        if ordering not in _ORDERINGS:
            raise ValueError(f"ordering is {ordering!r}; expected one of {list(_ORDERINGS)}")
        staggers = None
        if current_stagger is not None:
            staggers = numbers(current_stagger, "", "current_stagger", 3, layout.rank).tolist()
        arrays = b""  # Packing fills it with zeros.
        if not (
            cell is None and inverse_gamma is None and mid_position is None and mid_energy is None
        ):
            arrays = (
                _three_written(cell, count, "cell", *_CELLS)
                + _written(inverse_gamma, count, "inverse_gamma", *REALS)
                + _three_written(mid_position, count, "mid_position", *REALS)
                + _written(mid_energy, count, "mid_energy", *REALS)
            )
        scale = c_double(number(weight_scale, "", "weight_scale"))
        weights, _kept = _weight(weight, count)
        pic = _PIC.pack(
            _PIC.size,
            0 if grid is None else layout.address,
            _NO_CURRENT if current is None else layout.current(current, staggers),
            *weights,
            addressof(scale),
            bool(weight_by_charge),
            _GATHERS[gather],
            _ORDERINGS[ordering],
            arrays,
        )
        check(lib.boris_push(self._handle, byref(raw), number(dt, "s", "dt"), pic))

    def deposit_charge(
        self,
        particles: Particles,
        density: Array,
        weight: ArrayLike,
        *,
        grid: Field | None = None,
        weight_scale: float = 1.0,
        weight_by_charge: bool = False,
        stagger: ArrayLike | None = None,
        cell: Components | None = None,
    ) -> None:
        """Adds the charge density to `density`, which has the grid's guards.

        It lies on the nodes, or `stagger` cells from them along each axis. The other arguments
        are those of `push`.
        """
        raw, layout = self._operands(particles, grid)
        shifts = (0.0,) * layout.rank
        if stagger is not None:
            shifts = tuple(numbers(stagger, "", "stagger", layout.rank))
        scale = c_double(number(weight_scale, "", "weight_scale"))
        weights, _kept = _weight(weight, raw.count)
        pic = _PIC.pack(
            _PIC.size,
            0 if grid is None else layout.address,
            _NO_CURRENT,
            *weights,
            addressof(scale),
            bool(weight_by_charge),
            0,
            0,
            _three_written(cell, raw.count, "cell", *_CELLS),
        )
        output = layout.output(density, "density", shifts, None)
        check(lib.boris_deposit_charge(self._handle, byref(raw), pic, output))
