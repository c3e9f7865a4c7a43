"""Surfaces at which particles stop, or whose crossings are recorded."""

from collections.abc import Callable
from ctypes import addressof, byref, c_void_p, cast
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _abi
from ._abi import lib
from ._signals import relayed
from ._units import Floats, has_units, number, numbers
from .constants import Code, Direction, Shape
from .errors import check
from .fields import batch_at, doubles_at


class Surface:
    """The zero of a function g. Each way to make one also takes these:

    `direction` is the crossings that count: OUTWARDS (1) where g becomes positive, INWARDS (−1),
    or EITHER_WAY (0). With `record=True`, crossings are recorded and particles go on.
    """

    def __init__(self, shape: Shape, direction: int = 0, record: bool = False, **rest: Any) -> None:
        self._function = rest.pop("function", None)
        self._vertices: Floats = rest.pop("vertices", np.empty((0, 2)))
        self._raw = _abi.sized(
            _abi.boris_surface,
            shape=shape,
            direction=Direction(direction),
            record=record,
            function=cast(self._function, c_void_p),
            vertices=self._vertices.ctypes.data,
            vertex_count=len(self._vertices),
            is_static=bool(rest.pop("static", False)),
            radius=number(rest.pop("radius", 0), "m", "radius"),
            **{name: tuple(value) for name, value in rest.items()},
        )

    @staticmethod
    def box(lower: Any, upper: Any, direction: int = 0, record: bool = False) -> "Surface":
        corners = numbers(lower, "m", "lower", 3), numbers(upper, "m", "upper", 3)
        return Surface(Shape.BOX, direction, record, point=corners[0], vector=corners[1])

    @staticmethod
    def sphere(centre: Any, radius: Any, direction: int = 0, record: bool = False) -> "Surface":
        point = numbers(centre, "m", "centre", 3)
        return Surface(Shape.SPHERE, direction, record, point=point, radius=radius)

    @staticmethod
    def plane(point: Any, normal: Any, direction: int = 0, record: bool = False) -> "Surface":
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
        check(Code.OK if code == Code.NO_FIELD else code)

    @staticmethod
    def zero_of(
        g: Callable[[float, Floats, Floats], Any],
        direction: int = 0,
        record: bool = False,
        *,
        static: bool = False,
    ) -> "Surface":
        """`g(t, x, v)` takes two (n, 3) arrays and returns an (n,) array.

        True counts as positive, and False as negative. Say that it is `static` if it ignores t:
        then it gets whole batches under a tolerance too.
        """

        def body(_: int, t: float, n: int, x: int, v: int, out: int) -> None:
            result = g(t, batch_at(x, n).copy(), batch_at(v, n).copy())
            unit = str(getattr(result, "unit", "")) if has_units(result) else ""
            values = numbers(result, unit, "the surface function's result", n)
            doubles_at(out, n)[:] = 2 * values - 1 if np.asarray(result).dtype == bool else values

        function = _abi.boris_surface_fn(relayed(body))
        return Surface(Shape.FUNCTION, direction, record, function=function, static=static)
