"""Arrays of field values, described to the library as grids and meshes."""

import operator
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from . import _abi
from ._units import numbers
from .constants import Geometry
from .particles import REALS, Array, address, readable

Components = ArrayLike | tuple[ArrayLike | None, ...] | None
"""An array whose last index is the component, or a tuple of three arrays or None."""
Axes = Sequence[ArrayLike | None]
"""The nodes of three axes, or None for one that is absent."""


def whole(value: int, name: str) -> int:
    """An argument for an int32_t, which ctypes would wrap in silence."""
    if not hasattr(value, "__index__"):
        raise TypeError(f"{name} is {value!r}; expected an integer")
    if not -(2**31) <= operator.index(value) < 2**31:
        raise OverflowError(f"{name} is {value}, which overflows")
    return operator.index(value)


def _three(values: ArrayLike, axes: Sequence[int], name: str) -> tuple[float, ...]:
    """Spreads one value for all, or one for each present axis, over the three axes."""
    if np.ndim(values) > 0 and np.shape(values)[0] != len(axes):
        count = np.shape(values)[0]
        raise ValueError(f"{name} has {count} entries; expected {len(axes)}, one an axis")
    given = dict(zip(axes, np.broadcast_to(values, len(axes)).tolist(), strict=True))
    return tuple(given.get(axis, 0) for axis in range(3))


def _components(value: Components, unit: str, name: str, in_place: bool) -> list[Array | None]:
    def taken(part: ArrayLike) -> Array:
        array = readable(part, unit, name)
        if in_place and array is not part:
            raise TypeError(
                f"a grid's {name} must be plain float64 or float32 arrays; or use a map"
            )
        return array

    if value is None:
        return [None] * 3
    if isinstance(value, tuple):
        parts = [None if part is None else taken(part) for part in value]
    else:
        parts = list(np.moveaxis(np.atleast_1d(taken(value)), -1, 0))
    if len(parts) != 3:
        raise ValueError(f"{name} has {len(parts)} components; expected 3, along its last index")
    return parts


def _values(array: Array | None, axes: Sequence[int], shift: ArrayLike = 0) -> tuple[object, ...]:
    if array is None:  # A current lies at the stagger of E, even where E is zero.
        return None, (), (), _three(shift, axes, "stagger")
    along = {"shape": array.shape, "strides": array.strides, "stagger": shift}
    spread = [_three(value, axes, name) for name, value in along.items()]
    return address(array), *spread, REALS[array.dtype]


def regular_grid(
    in_place: bool,
    axisymmetric: bool,
    E: Components,
    B: Components,
    spacing: ArrayLike,
    origin: ArrayLike,
    order: int,
    guards: ArrayLike,
    periodic: ArrayLike,
    cells: ArrayLike | None,
    stagger: ArrayLike | None,
) -> tuple[_abi.boris_grid, object]:
    """The struct, and the arrays that it points into."""
    arrays = _components(E, "V/m", "E", in_place) + _components(B, "T", "B", in_place)
    shapes = {array.shape for array in arrays if array is not None}
    ranks = {len(shape) for shape in shapes}
    if len(ranks) != 1 or not ranks <= ({1, 2} if axisymmetric else {1, 2, 3}):
        raise ValueError(f"the components have shapes {shapes}; expected one index for each axis")
    axes = ((0, 2) if axisymmetric else (0, 1, 2))[: ranks.pop()]
    for name, value in {"cells": cells, "guards": guards, "periodic": periodic}.items():
        if value is not None and np.asarray(value).dtype.kind not in "biu":
            expected = "booleans" if name == "periodic" else "integers"
            raise TypeError(f"{name} is {value!r}; expected {expected}")
    if cells is None:
        if len(shapes) != 1 or stagger is not None:
            raise ValueError("components that are staggered or differ in shape need `cells`")
        cells = np.subtract(shapes.pop(), 2 * np.asarray(guards) + np.logical_not(periodic))
    if np.min(cells) < 1 or np.min(guards) < 0:
        raise ValueError(
            f"there are {cells!s} cells and {guards!s} guards; expected a cell on each axis"
        )
    shifts = (
        np.zeros((6, len(axes)))
        if stagger is None
        else numbers(stagger, "", "stagger", 6, len(axes))
    )
    values = [_values(array, axes, shift) for array, shift in zip(arrays, shifts, strict=True)]
    along = {
        "cells": cells,
        "guards": guards,
        "periodic": periodic,
        "origin": numbers(origin, "m", "origin"),
        "spacing": numbers(spacing, "m", "spacing"),
    }
    raw = _abi.sized(
        _abi.boris_grid,
        geometry=Geometry.AXISYMMETRIC if axisymmetric else Geometry.CARTESIAN,
        order=whole(order, "order"),
        E=tuple(values[:3]),
        B=tuple(values[3:]),
        **{name: _three(value, axes, name) for name, value in along.items()},
    )
    return raw, arrays


def mesh(
    axes: Axes,
    periods: int | None,
    axisymmetric: bool,
    order: int,
    E: Components = None,
    B: Components = None,
) -> tuple[_abi.boris_mesh, object]:
    """The struct, and the arrays that it points into."""
    if axisymmetric:
        axes = (axes[0], None, axes[1]) if len(axes) == 2 else axes
        if len(axes) != 3 or axes[1] is not None:
            raise ValueError("the axes of an axisymmetric map are (r, z)")
        periods = 1 if periods is None else periods
    if len(axes) != 3:
        raise ValueError(f"axes has {len(axes)} entries; expected 3, with None for an absent one")
    if periods is not None and periods < 1:
        raise ValueError(f"periods is {periods}; expected 1 or more")
    nodes = {
        a: numbers(given, "rad" if a == 1 and periods else "m", f"axes[{a}]")
        for a, given in enumerate(axes)
        if given is not None
    }
    for a, each in nodes.items():
        if each.ndim != 1 or not each.size:
            raise ValueError(f"axes[{a}] has shape {each.shape}; expected a list of nodes")
    shape = tuple(len(each) for each in nodes.values())
    arrays = _components(E, "V/m", "E", False) + _components(B, "T", "B", False)
    for name, array in zip("EEEBBB", arrays, strict=True):
        if array is not None and array.shape != shape:
            raise ValueError(
                f"a component of {name} has shape {array.shape}, but the axes have {shape} nodes"
            )
    values = [_values(array, list(nodes)) for array in arrays]
    raw = _abi.sized(
        _abi.boris_mesh,
        geometry=Geometry.CYLINDRICAL if periods else Geometry.CARTESIAN,
        order=whole(order, "order"),
        periods=whole(periods or 0, "periods"),
        axes=tuple((len(nodes[a]), address(nodes[a])) if a in nodes else () for a in range(3)),
        E=tuple(values[:3]),
        B=tuple(values[3:]),
    )
    return raw, (nodes, arrays)
