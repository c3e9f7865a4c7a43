"""Surfaces at which particles stop, or whose crossings are recorded."""

from collections.abc import Callable
from ctypes import addressof, byref, c_void_p, cast
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from . import _abi, _plots
from ._abi import lib
from ._field_functions import batch_at, doubles_at, ignores_time, is_compiled
from ._recipes import call_text
from ._signals import relayed
from ._units import Floats, has_units, number, numbers
from .constants import Code, Direction, Shape
from .errors import Error, check

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SurfaceFunction = Callable[[float, Floats, Floats], ArrayLike]

# Each shape's constructor, and the member that each of its arguments becomes.
_AS_MADE = {
    Shape.BOX: ("box", {"lower": "point", "upper": "vector"}),
    Shape.SPHERE: ("sphere", {"centre": "point", "radius": "radius"}),
    Shape.PLANE: ("plane", {"point": "point", "normal": "vector"}),
    Shape.CYLINDER: ("cylinder", {"point": "point", "axis": "vector", "radius": "radius"}),
    Shape.POLYGON: ("polygon", {"R": "R", "z": "z"}),
    Shape.FUNCTION: ("zero_of", {"g": "function"}),
}


def _callback(g: SurfaceFunction) -> c_void_p:
    def body(_: int, t: float, n: int, x: int, v: int, out: int) -> None:
        result = g(t, batch_at(x, n).copy(), batch_at(v, n).copy())
        unit = str(getattr(result, "unit", "")) if has_units(result) else ""
        values = numbers(result, unit, "the surface function's result", n)
        doubles_at(out, n)[:] = 2 * values - 1 if np.asarray(result).dtype == bool else values

    return cast(g if is_compiled(g) else _abi.boris_surface_fn(relayed(body)), c_void_p)  # type: ignore[arg-type]


class Surface:
    """The zero of a function g. Each way to make one also takes these:

    `direction` is the crossings that count: OUTWARDS (1) where g becomes positive, INWARDS (−1),
    or EITHER_WAY (0). With `record=True`, crossings are recorded and particles go on.
    """

    def __init__(
        self,
        shape: Shape,
        direction: int = 0,
        record: bool = False,
        *,
        point: ArrayLike = (0, 0, 0),
        vector: ArrayLike = (0, 0, 0),
        radius: float = 0,
        vertices: ArrayLike = (),
        function: SurfaceFunction | None = None,
        static: bool = False,
    ) -> None:
        self._function = function
        self._pointer = None if function is None else _callback(function)
        self._vertices = numbers(vertices, "m", "vertices").reshape(-1, 2).copy()
        self._raw = _abi.sized(
            _abi.boris_surface,
            shape=shape,
            direction=Direction(direction),
            record=record,
            point=tuple(numbers(point, "m", "point", 3)),
            vector=tuple(numbers(vector, "m", "vector", 3)),
            radius=number(radius, "m", "radius"),
            function=self._pointer,
            vertices=self._vertices.ctypes.data,
            vertex_count=len(self._vertices),
            is_static=bool(static) or ignores_time(function),
        )

    def _members(self) -> dict[str, object]:
        raw = self._raw
        return {
            "point": tuple(raw.point),
            "vector": tuple(raw.vector),
            "radius": raw.radius,
            "vertices": self._vertices,
            "function": self._function,
            "static": bool(raw.is_static),
        }

    def __reduce__(self) -> tuple[object, ...]:
        raw = self._raw
        return _made_again, (raw.shape, raw.direction, bool(raw.record), self._members())

    def __repr__(self) -> str:
        name, shown = _AS_MADE[self._raw.shape]
        members = self._members() | {"R": self._vertices[:, 0], "z": self._vertices[:, 1]}
        given = {argument: members[member] for argument, member in shown.items()}
        options = {"direction": self._raw.direction or None, "record": self._raw.record > 0 or None}
        return call_text(f"Surface.{name}", given | options)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draws a polygon in R and z."""
        if self._raw.shape != Shape.POLYGON:
            raise ValueError(f"only a polygon can be drawn in R and z, and this is {self!r}")
        return _plots.wall(ax, self._vertices)

    @staticmethod
    def box(
        lower: ArrayLike, upper: ArrayLike, direction: int = 0, record: bool = False
    ) -> "Surface":
        """The box between two corners, which may be infinite; g < 0 inside."""
        corners = numbers(lower, "m", "lower", 3), numbers(upper, "m", "upper", 3)
        return Surface(Shape.BOX, direction, record, point=corners[0], vector=corners[1])

    @staticmethod
    def sphere(
        centre: ArrayLike, radius: float, direction: int = 0, record: bool = False
    ) -> "Surface":
        """A sphere; g < 0 inside."""
        point = numbers(centre, "m", "centre", 3)
        return Surface(Shape.SPHERE, direction, record, point=point, radius=radius)

    @staticmethod
    def plane(
        point: ArrayLike, normal: ArrayLike, direction: int = 0, record: bool = False
    ) -> "Surface":
        """The plane through `point`; g > 0 on the side that `normal` points to."""
        at, vector = numbers(point, "m", "point", 3), numbers(normal, "", "normal", 3)
        return Surface(Shape.PLANE, direction, record, point=at, vector=vector)

    @staticmethod
    def cylinder(
        point: ArrayLike, axis: ArrayLike, radius: float, direction: int = 0, record: bool = False
    ) -> "Surface":
        """An endless cylinder along `axis` through `point`; g < 0 inside."""
        at, along = numbers(point, "m", "point", 3), numbers(axis, "", "axis", 3)
        return Surface(Shape.CYLINDER, direction, record, point=at, vector=along, radius=radius)

    @staticmethod
    def polygon(R: ArrayLike, z: ArrayLike, direction: int = 0, record: bool = False) -> "Surface":
        """A polygon revolved about the z axis; g < 0 inside.

        It may be concave and wound either way, and its first vertex may be repeated at its end.
        One that crosses itself is refused.
        """
        radii, heights = numbers(R, "m", "R"), numbers(z, "m", "z")
        if radii.ndim != 1 or radii.shape != heights.shape:
            raise ValueError(f"R has shape {radii.shape} and z {heights.shape}; expected (n,)")
        made = Surface(Shape.POLYGON, direction, vertices=np.column_stack([radii, heights]))
        made._check()
        made._raw.record = record
        return made

    def _check(self) -> None:
        """Has the library refuse a bad surface now, by a trace of no particles."""
        solver = c_void_p()
        check(lib.boris_solver_create(b"EB2B", byref(solver)))
        plan = _abi.sized(_abi.boris_plan, surfaces=addressof(self._raw), surface_count=1)
        code = lib.boris_trace(
            solver, byref(_abi.sized(_abi.boris_particles)), 0, 0, 0, byref(plan)
        )
        lib.boris_solver_destroy(solver)
        try:
            check(Code.OK if code == Code.NO_FIELD else code)
        except Error as error:  # The caller gave no plan.
            raise Error(error.code, str(error).removeprefix("plan.surfaces[0]: ")) from None

    @staticmethod
    def zero_of(
        g: SurfaceFunction,
        direction: int = 0,
        record: bool = False,
        *,
        static: bool = False,
    ) -> "Surface":
        """`g(t, x, v)` takes two (n, 3) arrays and returns an (n,) array.

        True counts as positive, and False as negative. One that is `static` ignores t, and gets
        whole batches under a tolerance too. A plain function that never mentions t is known to be.
        """
        return Surface(Shape.FUNCTION, direction, record, function=g, static=static)


def _made_again(shape: Shape, direction: int, record: bool, members: dict[str, object]) -> Surface:
    """Pickles name this function."""
    return Surface(shape, direction, record, **members)  # type: ignore[arg-type]
