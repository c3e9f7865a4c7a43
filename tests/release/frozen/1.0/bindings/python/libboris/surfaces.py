"""Surfaces at which particles stop, or whose crossings are recorded."""

from collections.abc import Callable
from ctypes import c_void_p, cast
from typing import Any

from . import _abi
from ._units import Floats, has_units, number, numbers
from .constants import Direction, Shape
from .errors import relayed
from .fields import batch_at, doubles_at


class Surface:
    """The zero of a function g. Each way to make one also takes these:

    `direction` is the crossings that count: OUTWARDS (1) where g becomes positive, INWARDS (−1),
    or EITHER_WAY (0). With `record=True`, crossings are recorded and particles go on.
    """

    def __init__(self, shape: Shape, direction: int = 0, record: bool = False, **rest: Any) -> None:
        self._function = rest.pop("function", None)
        self._raw = _abi.sized(
            _abi.boris_surface,
            shape=shape,
            direction=Direction(direction),
            record=record,
            function=cast(self._function, c_void_p),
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
    def zero_of(
        g: Callable[[float, Floats, Floats], Any], direction: int = 0, record: bool = False
    ) -> "Surface":
        """`g(t, x, v)` takes two (n, 3) arrays and returns an (n,) array."""

        def body(_: int, t: float, n: int, x: int, v: int, out: int) -> None:
            result = g(t, batch_at(x, n).copy(), batch_at(v, n).copy())
            unit = str(getattr(result, "unit", "")) if has_units(result) else ""
            values = numbers(result, unit, "the surface function's result", n)
            doubles_at(out, n)[:] = values

        function = _abi.boris_surface_fn(relayed(body))
        return Surface(Shape.FUNCTION, direction, record, function=function)
