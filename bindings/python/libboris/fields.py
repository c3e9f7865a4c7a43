"""Electric and magnetic fields."""

import copy
import functools
from collections.abc import Callable, Iterable, Sequence
from ctypes import byref, c_void_p
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from . import _grids, _igrf, _tables
from ._abi import lib
from ._evaluation import evaluate
from ._field_functions import (
    BATCH_SIGNATURE,
    POINT_SIGNATURE,
    TIMED_SIGNATURE,
    FieldFunction,
    callback,
    ignores_time,
    is_compiled,
)
from ._grids import Axes, Components, whole
from ._handles import destroy_with
from ._layout import Layout
from ._plots import FieldPlots
from ._recipes import Recipe, described, remembered
from ._signals import interruptible
from ._units import Floats, number, numbers, points
from .equilibrium import Equilibrium
from .errors import check
from .particles import address

if TYPE_CHECKING:
    from .surfaces import Surface

__all__ = ["BATCH_SIGNATURE", "POINT_SIGNATURE", "TIMED_SIGNATURE", "Field", "as_field"]


class Field(FieldPlots):
    """E and B as functions of time and position. Fields can be added, scaled and called.

    `Field(f)` takes a vectorised function `f(t, x) -> (E, B)`. x is (n, 3), and each result is
    (n, 3), (3,) or None. It also takes a numba `cfunc` or a ctypes function, with
    `POINT_SIGNATURE` or `BATCH_SIGNATURE`, which runs at the speed of C.

    Under a tolerance each particle has its own time, so `f` gets whole batches only if it is
    `static`, and always gets t = 0, or takes `each_time`: t as an (n,) array, or
    `TIMED_SIGNATURE`. A plain function that never mentions its t is known to be static.

    A field is pickled or copied as the call that made it. A compiled function does not pickle.
    """

    equilibrium: Equilibrium | None = None
    """ψ on its grid, the boundary and the limiter, if the field was read from a G-EQDSK file."""

    _calls_back: bool  # Whether evaluating it may run Python code.
    _in_place = False  # Whether any part of it reads the host's arrays.
    _layout: Layout | None = None  # Only a grid in place has one.
    _terms: Sequence["Field"] = ()  # Of a sum.
    __array_ufunc__ = None  # So that a NumPy number times a field is a field.

    def __init__(
        self, function: FieldFunction, *, static: bool = False, each_time: bool = False
    ) -> None:
        create, pointer = callback(function, each_time)
        if static or (ignores_time(function) and not each_time):
            varying = Field._made(create, pointer, None, keep=(function, pointer))
            self._create(lib.boris_field_create_static, varying, 0.0)
        else:
            self._create(create, pointer, None, keep=(function, pointer))
        self._calls_back = True
        self._recipe = Recipe(
            "__new__", {"function": function, "static": static, "each_time": each_time}
        )

    def _create(self, create: Callable[..., int], *arguments: object, keep: object = None) -> None:
        """Arguments may be arrays, and the fields that this one is made of, or lists of them."""
        handle = c_void_p()
        terms: list[Field] = []
        plain: list[object] = []
        for each in arguments:
            if isinstance(each, list):
                terms += each
                plain.append((c_void_p * len(each))(*(term._handle for term in each)))
            elif isinstance(each, Field):
                terms.append(each)
                plain.append(each._handle)
            else:
                plain.append(address(each) if isinstance(each, np.ndarray) else each)
        check(create(*plain, byref(handle)))
        self._handle: c_void_p = handle
        # The library keeps the terms, but not what they point to in Python.
        self._keep: tuple[object, ...] = (keep, *(term._keep for term in terms))
        self._calls_back = any(term._calls_back for term in terms)
        self._in_place = any(term._in_place for term in terms)
        destroy_with(self, lib.boris_field_destroy, handle)

    @staticmethod
    def _made(create: Callable[..., int], *arguments: object, keep: object = None) -> "Field":
        field = Field.__new__(Field)
        field._create(create, *arguments, keep=keep)
        return field

    def _attributes(self) -> dict[str, object]:
        return {name: each for name, each in vars(self).items() if not name.startswith("_")}

    def __reduce__(self) -> tuple[object, ...]:
        if is_compiled(self._recipe.arguments.get("function")):
            raise TypeError("a compiled field cannot be pickled: its address is this process's own")
        return _made_again, (*self._recipe,), self._attributes()

    def __copy__(self) -> "Field":
        return _made_again(*self._recipe, self._attributes())

    def __deepcopy__(self, memo: dict[int, object]) -> "Field":
        constructor, arguments = self._recipe
        if not is_compiled(arguments.get("function")):
            arguments = copy.deepcopy(arguments, memo)
        return _made_again(constructor, arguments, copy.deepcopy(self._attributes(), memo))

    def __repr__(self) -> str:
        return described(self._recipe)

    @staticmethod
    @remembered
    def uniform(E: ArrayLike = (0, 0, 0), B: ArrayLike = (0, 0, 0)) -> "Field":
        """Constant E and B."""
        arrays = numbers(E, "V/m", "E", 3), numbers(B, "T", "B", 3)
        return Field._made(lib.boris_field_create_uniform, *arrays)

    @staticmethod
    @remembered
    def gradient(B0: ArrayLike, gradient: ArrayLike) -> "Field":
        """B = B0 + gradient @ x."""
        arrays = numbers(B0, "T", "B0", 3), numbers(gradient, "T/m", "gradient", 3, 3)
        return Field._made(lib.boris_field_create_gradient, *arrays)

    @staticmethod
    @remembered
    def dipole(moment: ArrayLike, centre: ArrayLike = (0, 0, 0)) -> "Field":
        """The moment is in T·m³: μ₀/4π times the magnetic moment."""
        arrays = numbers(moment, "T m3", "moment", 3), numbers(centre, "m", "centre", 3)
        return Field._made(lib.boris_field_create_dipole, *arrays)

    @staticmethod
    @remembered
    def line_current(current: ArrayLike, point: ArrayLike = (0, 0, 0)) -> "Field":
        """The current is in T·m: μ₀/2π times amperes."""
        arrays = numbers(current, "T m", "current", 3), numbers(point, "m", "point", 3)
        return Field._made(lib.boris_field_create_line_current, *arrays)

    @staticmethod
    @remembered
    def mirror(B0: float, length: float) -> "Field":
        """B = B0·(−xz, −yz, L² + z²)/L², where L is `length`."""
        values = number(B0, "T", "B0"), number(length, "m", "length")
        return Field._made(lib.boris_field_create_mirror, *values)

    @staticmethod
    @remembered
    def tokamak(B0: float, R0: float, q: float) -> "Field":
        """Circular flux surfaces about the major radius R0, with safety factor q on the axis."""
        values = number(B0, "T", "B0"), number(R0, "m", "R0"), number(q, "", "q")
        return Field._made(lib.boris_field_create_tokamak, *values)

    @staticmethod
    @remembered
    def loop(radius: float, current: float) -> "Field":
        """A circle of wire about the z axis at z = 0, in metres and amperes. See `moved`."""
        values = number(radius, "m", "radius"), number(current, "A", "current")
        return Field._made(lib.boris_field_create_loop, *values)

    @staticmethod
    @remembered
    def coils(loops: Sequence[ArrayLike], currents: ArrayLike) -> "Field":
        """Closed polygons of wire, each (n, 3) in metres, with one current in amperes or one each.

        The current follows the points' order. A coil's first point may be repeated at its end.
        """
        return Field._made(lib.boris_field_create_coils, *_tables.coils(loops, currents))

    @staticmethod
    @remembered
    def harmonics(g: ArrayLike, h: ArrayLike, radius: float) -> "Field":
        """B of sources within `radius`, from Schmidt-normalised Gauss coefficients [n, m], in T."""
        given = *_tables.harmonics(g, h), number(radius, "m", "radius")
        return Field._made(lib.boris_field_create_harmonics, *given)

    @staticmethod
    def igrf(year: float) -> "Field":
        """Earth's internal field in SI, with x through Greenwich and z north. It needs ppigrf."""
        return Field.read(_igrf.newest_model(), year=number(year, "yr", "year"))

    @staticmethod
    def read(
        path: str | PathLike[str],
        *,
        length_unit: str | None = None,
        E_unit: str | None = None,
        B_unit: str | None = None,
        columns: Sequence[str | None] | None = None,
        frequency: float | None = None,
        magnetic: str | PathLike[str] | None = None,
        cocos: int | None = None,
        currents: ArrayLike | None = None,
        year: float | None = None,
        iteration: int | None = None,
        order: int | None = None,
    ) -> "Field":
        """The field in a file, in SI. The content tells the format.

        It reads G-EQDSK, openPMD, FieldMesh, T7, mgrid, MAKEGRID coils, IGRF, SHC, and tables:
        plain, CSV, COMSOL, Opera, Ansys, CST and GPT. The options say only what a file does not.
        One that is missing, or any fault in the file, raises a ValueError that names it.

        - `length_unit`, `E_unit`, `B_unit`: such as "mm", "MV/m" and "G".
        - `columns`: for each, None or one of x y z r Ex Ey Ez Er Ephi Bx By Bz Br Bphi.
        - `frequency`: in Hz, for a table that oscillates.
        - `magnetic`: a second file, which holds B or H.
        - `cocos`: the convention of a G-EQDSK file. See also `limiter` and `equilibrium`.
        - `currents`: a factor for each group of coils.
        - `year`: the epoch, for geomagnetic coefficients.
        - `iteration`: one of an openPMD series, in place of `snapshots` of them all.
        - `order`: 1 or 3, as in `map` and `on_axis`. A map has 3, and a table on the axis 1.
        """
        options = {name: value for name, value in locals().items() if name != "path"}
        from . import readers  # They are built on this class.

        return readers.read(Path(path), readers.Options(**options).checked())

    @property
    def limiter(self) -> "Surface":
        """The wall in the G-EQDSK file that this field was read from; g < 0 inside."""
        from .surfaces import Surface

        if self.equilibrium is None or len(self.equilibrium.limiter) < 3:
            raise AttributeError("this field was not read from a G-EQDSK file that has a limiter")
        return Surface.polygon(self.equilibrium.limiter[:, 0], self.equilibrium.limiter[:, 1])

    @staticmethod
    @remembered
    def flux(
        R: ArrayLike, z: ArrayLike, psi: ArrayLike, F: float | tuple[ArrayLike, ArrayLike]
    ) -> "Field":
        """B = ∇ψ×∇φ + F∇φ, from a bicubic spline of `psi[R, z]` in Wb/rad.

        F = R·B_φ is a number, or `(psi_nodes, values)` for a cubic spline that keeps its end values
        beyond them. The nodes in ψ may rise or fall.
        """
        return Field._made(lib.boris_field_create_flux, *_tables.flux(R, z, psi, F))

    @staticmethod
    @remembered
    def on_axis(
        z: ArrayLike,
        *,
        Ez: ArrayLike | None = None,
        Bz: ArrayLike | None = None,
        radial_order: int = 3,
        frequency: float = 0.0,
        phase: float = 0.0,
        c: float = 299792458.0,
    ) -> "Field":
        """The axisymmetric field that is Ez and Bz on the axis, times cos(2π·frequency·t + phase).

        It obeys Maxwell's equations up to r to the power `radial_order`: 3, or 1 for a noisy
        table. Give an RF table its frequency here, not through `oscillating`, to drive B_φ.
        """
        wave = *_tables.wave(frequency, phase), number(c, "m/s", "c")
        return Field._made(
            lib.boris_field_create_on_axis,
            *_tables.on_axis(z, Ez, Bz),
            whole(radial_order, "radial_order"),
            *wave,
        )

    @staticmethod
    @remembered
    def map(
        *,
        axes: Axes | None = None,
        periods: int | None = None,
        E: Components = None,
        B: Components = None,
        order: int = 3,
        axisymmetric: bool = False,
        spacing: ArrayLike | None = None,
        origin: ArrayLike = 0,
        guards: ArrayLike = 0,
        periodic: ArrayLike = False,
        cells: ArrayLike | None = None,
        stagger: ArrayLike | None = None,
    ) -> "Field":
        """Interpolates its own copy of the values, linearly (order 1) or by a cubic spline.

        `axes` holds the nodes in x, y and z, or None for an absent axis, which then has no index in
        E and B. With `periods`, the axes and components are r, φ and z, and φ spans one period, its
        end excluded. An `axisymmetric` map has the axes r and z. NaN masks a node.

        In place of `axes`, a regular map may have `spacing` and the other arguments of `grid`.
        """
        raw: object
        if axes is None:
            if spacing is None or periods is not None:
                raise TypeError("a map needs `axes`, or else `spacing` and no `periods`")
            create = lib.boris_field_create_map
            raw, arrays = _grids.regular_grid(
                False, axisymmetric, E, B, spacing, origin, order, guards, periodic, cells, stagger
            )
        else:
            if any(each is not None for each in (spacing, cells, stagger)) or any(
                np.any(each) for each in (origin, guards, periodic)
            ):
                raise TypeError(
                    "a map with `axes` takes no spacing, origin, guards, periodic, cells or stagger"
                )
            if E is None and B is None:
                raise ValueError("a map needs E or B")
            create = lib.boris_field_create_mesh
            raw, arrays = _grids.mesh(axes, periods, axisymmetric, order, E, B)
        field = Field._made(create, byref(raw))
        del arrays
        return field

    @staticmethod
    @remembered
    def grid(
        *,
        spacing: ArrayLike,
        E: Components = None,
        B: Components = None,
        origin: ArrayLike = 0,
        order: int = 1,
        guards: ArrayLike = 0,
        periodic: ArrayLike = False,
        cells: ArrayLike | None = None,
        stagger: ArrayLike | None = None,
    ) -> "Field":
        """Gathers from your arrays in place, with particle shapes of `order` 1, 2 or 3.

        `E` and `B` are arrays whose last index is the component, or tuples of three arrays or
        None. Their other indices run along x, y and z, or the first one or two of these.
        `spacing`, `origin`, `guards`, `periodic` and `cells` have one entry, or one for each
        axis. `stagger` has a row of shifts, in cells, for each of the six components. `cells`
        is needed only with a stagger.
        """
        raw, arrays = _grids.regular_grid(
            True, False, E, B, spacing, origin, order, guards, periodic, cells, stagger
        )
        field = Field._made(lib.boris_field_create_grid, byref(raw), keep=arrays)
        field._layout, field._in_place = Layout(raw), True
        return field

    @staticmethod
    @remembered
    def snapshots(
        times: ArrayLike, fields: Sequence["Field | FieldFunction"], order: int = 1
    ) -> "Field":
        """`fields[k]` at `times[k]`, linear (order 1) or cubic between, and undefined beyond."""
        given = numbers(times, "s", "times", len(fields)), [as_field(each) for each in fields]
        return Field._made(
            lib.boris_field_create_snapshots, len(fields), *given, whole(order, "order")
        )

    @remembered
    def sampled(
        self,
        axes: Axes,
        *,
        periods: int | None = None,
        axisymmetric: bool = False,
        order: int = 3,
        t: float = 0.0,
    ) -> "Field":
        """A `map` of this field at time t, masked where it is undefined. An absent axis is at 0."""
        raw, arrays = _grids.mesh(axes, periods, axisymmetric, order)

        def create(*arguments: object) -> int:
            return interruptible(lib.boris_field_create_sampled, arguments, self._calls_back)

        field = Field._made(create, self, number(t, "s", "t"), byref(raw))
        field._calls_back = field._in_place = False
        del arrays
        return field

    @remembered
    def zero_outside(self, low: ArrayLike | None = None, high: ArrayLike | None = None) -> "Field":
        """Zero, not undefined, beyond its domain, and beyond the box from `low` to `high`."""
        box = _tables.optional(low, "m", "low", 3), _tables.optional(high, "m", "high", 3)
        return Field._made(lib.boris_field_create_zero_outside, self, *box)

    @remembered
    def moved(self, shift: ArrayLike = (0, 0, 0), rotation: ArrayLike | None = None) -> "Field":
        """Turned by a 3×3 matrix and then shifted: its point r goes to `rotation @ r + shift`."""
        place = numbers(shift, "m", "shift", 3), _tables.optional(rotation, "", "rotation", 3, 3)
        return Field._made(lib.boris_field_create_moved, self, *place)

    @remembered
    def oscillating(
        self,
        frequency: float,
        phase: float = 0.0,
        quadrature: "Field | FieldFunction | None" = None,
    ) -> "Field":
        """This field times cos(2π·frequency·t + phase), plus `quadrature` times the sine."""
        late = None if quadrature is None else as_field(quadrature)
        return Field._made(
            lib.boris_field_create_oscillating, self, *_tables.wave(frequency, phase), late
        )

    @remembered
    def __mul__(self, factor: float) -> "Field":
        if isinstance(factor, Field | str) or np.ndim(factor) or np.iscomplexobj(factor):
            raise TypeError("a field can be scaled only by one real number")
        return Field._made(lib.boris_field_create_scaled, self, number(factor, "", "factor"))

    __rmul__ = __mul__

    def __truediv__(self, divisor: float) -> "Field":
        return self * (1 / divisor)

    def __neg__(self) -> "Field":
        return self * -1.0

    @staticmethod
    def sum(terms: Iterable["Field | FieldFunction"]) -> "Field":
        """The sum of one or more fields, where all are defined. See `zero_outside`."""
        fields = [as_field(each) for each in terms]
        if not fields:
            raise ValueError("a sum needs at least one field")
        if len(fields) == 1:
            return fields[0]
        total = functools.reduce(functools.partial(Field._made, lib.boris_field_create_sum), fields)
        # Listed flat, so that no partial sum is kept alive.
        flat = [term for each in fields for term in each._terms or [each]]
        total._terms, total._recipe = flat, Recipe("sum", {"terms": flat})
        return total

    def __add__(self, other: "Field | FieldFunction") -> "Field":
        return Field.sum([self, other])

    def __radd__(self, other: "FieldFunction | int") -> "Field":
        # The built-in sum() starts from 0.
        if isinstance(other, int) and other == 0:
            return self
        return self + other  # type: ignore[operator]

    def __sub__(self, other: "Field | FieldFunction") -> "Field":
        return self + -as_field(other)

    def __call__(self, t: float, x: ArrayLike) -> tuple[Floats, Floats]:
        """E and B at one point, or at (N, 3) points. Raises `Stopped` if any is undefined."""
        return evaluate(self._handle, self._calls_back, number(t, "s", "t"), points(x, "m", "x"))


def _made_again(
    constructor: str, arguments: dict[str, object], attributes: dict[str, object] | None = None
) -> Field:
    """Pickles name this function."""
    make: Callable[..., Field] = Field if constructor == "__new__" else getattr(Field, constructor)
    field = make(**arguments)
    vars(field).update(attributes or {})
    return field


def as_field(field: Field | FieldFunction) -> Field:
    """The field itself, or one that calls the function."""
    return field if isinstance(field, Field) else Field(field)
