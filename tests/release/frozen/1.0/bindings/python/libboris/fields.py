"""Electric and magnetic fields."""

import weakref
from collections.abc import Sequence
from ctypes import byref, c_double, c_int, c_void_p, cast
from typing import Any

import numpy as np

from . import _abi
from ._abi import lib
from ._units import Floats, number, numbers, points
from .constants import Geometry
from .errors import check, interruptible, relayed
from .particles import REALS, address, readable

_POINTERS = ", ".join(["CPointer(float64)"] * 3)
POINT_SIGNATURE = f"int32(voidptr, float64, {_POINTERS})"
"""For numba.cfunc: (user, t, x, E, B), as boris_field_fn."""
BATCH_SIGNATURE = f"int32(voidptr, float64, uintp, {_POINTERS})"
"""For numba.cfunc: (user, t, n, x, E, B), as boris_batch_field_fn."""


def doubles_at(pointer: int, n: int) -> Floats:
    return np.frombuffer(memoryview((c_double * n).from_address(pointer)))


def batch_at(pointer: int, n: int) -> Floats:
    """An (n, 3) view of a callback's argument."""
    return doubles_at(pointer, 3 * n).reshape(3, n).T


def _from_python(function: Any) -> Any:
    def body(_: int, t: float, n: int, x: int, E: int, B: int) -> None:
        result = function(t, batch_at(x, n).copy())
        if not isinstance(result, tuple) or len(result) != 2:
            raise TypeError(
                f"the field returned a {type(result).__name__}; expected a tuple (E, B)"
            )
        for value, target, unit, name in zip(result, (E, B), ("V/m", "T"), "EB", strict=True):
            if value is None:
                continue
            array = numbers(value, unit, f"the field's {name}")
            if array.shape not in ((n, 3), (3,)):
                raise ValueError(
                    f"the field returned {name} of shape {array.shape}; "
                    f"expected ({n}, 3), (3,) or None"
                )
            batch_at(target, n)[:] = array

    return _abi.boris_batch_field_fn(relayed(body))


def _three(values: Sequence[Any], axes: Sequence[int], name: str) -> tuple[Any, ...]:
    """Spreads one value for all, or one for each present axis, over the three axes."""
    if np.ndim(values) > 0 and len(values) != len(axes):
        raise ValueError(f"{name} has {len(values)} entries; expected {len(axes)}, one an axis")
    given = dict(zip(axes, np.broadcast_to(values, len(axes)).tolist(), strict=True))
    return tuple(given.get(axis, 0) for axis in range(3))


class Field:
    """E and B as functions of time and position. Fields can be added, and called.

    `Field(f)` takes a vectorised function `f(t, x) -> (E, B)`. x is (n, 3), and each result is
    (n, 3), (3,) or None. It also takes a numba `cfunc` or a ctypes function, with
    `POINT_SIGNATURE` or `BATCH_SIGNATURE`, which runs at the speed of C.
    """

    def __init__(self, function: Any) -> None:
        compiled = getattr(function, "ctypes", function)
        if not hasattr(compiled, "argtypes"):
            if not callable(function):
                raise TypeError(f"a {type(function).__name__} is no field; expected f(t, x)")
            compiled = _from_python(function)
        arguments = tuple(compiled.argtypes or ())
        if (
            compiled.restype is not c_int
            or len(arguments) not in (5, 6)
            or arguments[1] is not c_double
        ):
            raise TypeError(f"expected a compiled field of {POINT_SIGNATURE} or {BATCH_SIGNATURE}")
        point = len(arguments) == 5
        create = lib.boris_field_create_callback if point else lib.boris_field_create_batch_callback
        self._create(create, cast(compiled, c_void_p), None, keep=(function, compiled))

    def _create(self, create: Any, *arguments: Any, keep: object = None) -> None:
        self._handle, self._keep = c_void_p(), keep
        plain = [address(each) if isinstance(each, np.ndarray) else each for each in arguments]
        check(create(*plain, byref(self._handle)))
        weakref.finalize(self, lib.boris_field_destroy, self._handle).atexit = False

    @staticmethod
    def _made(create: Any, *arguments: Any, keep: object = None) -> "Field":
        field = Field.__new__(Field)
        field._create(create, *arguments, keep=keep)
        return field

    def __reduce__(self) -> Any:
        raise TypeError("a Field cannot be copied or pickled; make another")

    @staticmethod
    def uniform(E: Any = (0, 0, 0), B: Any = (0, 0, 0)) -> "Field":
        arrays = numbers(E, "V/m", "E", 3), numbers(B, "T", "B", 3)
        return Field._made(lib.boris_field_create_uniform, *arrays)

    @staticmethod
    def gradient(B0: Any, gradient: Any) -> "Field":
        """B = B0 + gradient @ x."""
        arrays = numbers(B0, "T", "B0", 3), numbers(gradient, "T/m", "gradient", 3, 3)
        return Field._made(lib.boris_field_create_gradient, *arrays)

    @staticmethod
    def dipole(moment: Any, centre: Any = (0, 0, 0)) -> "Field":
        """The moment is in T·m³: μ₀/4π times the magnetic moment."""
        arrays = numbers(moment, "T m3", "moment", 3), numbers(centre, "m", "centre", 3)
        return Field._made(lib.boris_field_create_dipole, *arrays)

    @staticmethod
    def line_current(current: Any, point: Any = (0, 0, 0)) -> "Field":
        """The current is in T·m: μ₀/2π times amperes."""
        arrays = numbers(current, "T m", "current", 3), numbers(point, "m", "point", 3)
        return Field._made(lib.boris_field_create_line_current, *arrays)

    @staticmethod
    def mirror(B0: Any, length: Any) -> "Field":
        values = number(B0, "T", "B0"), number(length, "m", "length")
        return Field._made(lib.boris_field_create_mirror, *values)

    @staticmethod
    def tokamak(B0: Any, R0: Any, q: Any) -> "Field":
        values = number(B0, "T", "B0"), number(R0, "m", "R0"), number(q, "", "q")
        return Field._made(lib.boris_field_create_tokamak, *values)

    @staticmethod
    def map(*, order: int = 3, axisymmetric: bool = False, **grid: Any) -> "Field":
        """Interpolates its own copy of the values, linearly (order 1) or by a cubic spline.

        Its other arguments are those of `grid`. An axisymmetric map has the axes r and z, and the
        components r, φ and z.
        """
        raw, arrays = _grid(False, axisymmetric, order=order, **grid)
        field = Field._made(lib.boris_field_create_map, byref(raw))
        del arrays
        return field

    @staticmethod
    def grid(**grid: Any) -> "Field":
        """Gathers from your arrays in place, with particle shapes of `order` 1, 2 or 3.

        `E` and `B` are arrays whose last index is the component, or tuples of three arrays or
        None. Their other indices run along x, y and z, or the first one or two of these.
        `spacing`, `origin`, `guards`, `periodic` and `cells` have one entry, or one for each
        axis. `stagger` has a row of shifts, in cells, for each of the six components. `cells`
        is needed only with a stagger.
        """
        raw, arrays = _grid(True, False, **grid)
        return Field._made(lib.boris_field_create_grid, byref(raw), keep=arrays)

    def __add__(self, other: Any) -> "Field":
        term = as_field(other)
        return Field._made(
            lib.boris_field_create_sum, self._handle, term._handle, keep=(self, term)
        )

    __radd__ = __add__

    def __call__(self, t: Any, x: Any) -> tuple[Floats, Floats]:
        at = points(x, "m", "x")
        E, B = np.empty_like(at), np.empty_like(at)
        with interruptible():
            arrays = address(at), address(E), address(B)
            code = lib.boris_field_evaluate(
                self._handle, number(t, "s", "t"), at.size // 3, *arrays
            )
            check(code, (E, B))
        return E, B


def as_field(field: Any) -> Field:
    return field if isinstance(field, Field) else Field(field)


def _components(value: Any, unit: str, name: str, in_place: bool) -> list[Any]:
    def taken(part: Any) -> Any:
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
        parts = list(np.moveaxis(taken(value), -1, 0))
    if len(parts) != 3:
        raise ValueError(f"{name} has {len(parts)} components; expected 3, along its last index")
    return parts


def _grid(
    in_place: bool,
    axisymmetric: bool,
    *,
    spacing: Any,
    E: Any = None,
    B: Any = None,
    origin: Any = 0,
    order: int = 1,
    guards: Any = 0,
    periodic: Any = False,
    cells: Any = None,
    stagger: Any = None,
) -> tuple[_abi.boris_grid, object]:
    arrays = _components(E, "V/m", "E", in_place) + _components(B, "T", "B", in_place)
    shapes = {array.shape for array in arrays if array is not None}
    ranks = {len(shape) for shape in shapes}
    if len(ranks) != 1 or not ranks <= ({1, 2} if axisymmetric else {1, 2, 3}):
        raise ValueError(f"the components have shapes {shapes}; expected one index for each axis")
    axes = ((0, 2) if axisymmetric else (0, 1, 2))[: ranks.pop()]
    if cells is None:
        if len(shapes) != 1 or stagger is not None:
            raise ValueError("components that are staggered or differ in shape need `cells`")
        cells = np.subtract(shapes.pop(), 2 * np.asarray(guards) + np.logical_not(periodic))
    if np.min(cells) < 1 or np.min(guards) < 0:
        raise ValueError(
            f"there are {cells} cells and {guards} guards; expected a cell on each axis"
        )
    shifts = (
        np.zeros((6, len(axes)))
        if stagger is None
        else numbers(stagger, "", "stagger", 6, len(axes))
    )
    values = [
        ()
        if array is None
        else (
            address(array),
            _three(array.shape, axes, "shape"),
            _three(array.strides, axes, "strides"),
            _three(shift, axes, "stagger"),
            REALS[array.dtype],
        )
        for array, shift in zip(arrays, shifts, strict=True)
    ]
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
        order=order,
        E=tuple(values[:3]),
        B=tuple(values[3:]),
        **{name: _three(value, axes, name) for name, value in along.items()},
    )
    return raw, arrays
