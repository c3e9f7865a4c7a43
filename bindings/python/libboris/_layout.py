"""The arrays on a host's grid to which a deposit is added."""

import struct
from ctypes import addressof, sizeof

import numpy as np

from . import _abi
from .particles import REALS, Array, start_of, writable

Shape = tuple[int, ...]
Stagger = tuple[float, ...]

NO_OUTPUT = bytes(sizeof(_abi.boris_grid_output))
# boris_grid_output, for each number of axes.
_OUTPUTS = {
    n: struct.Struct("P" + "".join(f"{n}{kind}{8 * (3 - n)}x" for kind in "Nnd") + "i0P")
    for n in (1, 2, 3)
}


class Layout:
    """The layout of a `Field.grid`, whose axes are the first one, two or three."""

    def __init__(self, raw: _abi.boris_grid) -> None:
        self._raw = raw
        self.address = addressof(raw)
        self.rank = rank = sum(map(bool, raw.cells))
        self._pack = _OUTPUTS[rank].pack
        self._shapes = [tuple(E.count[:rank]) if E.data else None for E in raw.E]
        self._staggers = [
            tuple(E.stagger[:rank])
            if E.data or any(E.stagger)
            else tuple(0.5 * (axis == k) for axis in range(rank))
            for k, E in enumerate(raw.E)
        ]
        # Along each axis, the lengths that an array may have if no component of E fixes them.
        self._lengths = [{v.count[a] for v in (*raw.E, *raw.B) if v.data} for a in range(rank)]
        for axis, lengths in enumerate(self._lengths):
            if not raw.periodic[axis]:
                cells = raw.cells[axis] + 2 * raw.guards[axis]
                lengths |= {cells, cells + 1}
        self._suitable: set[Shape] = set()  # The shapes that were found to have such lengths.

    def output(self, array: object, name: str, stagger: Stagger, shape: Shape | None) -> bytes:
        """A boris_grid_output. With no `shape`, any that suits the grid is taken."""
        if not (type(array) is np.ndarray and array.dtype in REALS and array.flags.writeable):
            array = writable(array, name, *REALS)
        found = array.shape
        if found != shape and (shape or found not in self._suitable):
            self._check_shape(found, shape, name)
        return self._pack(start_of(array), *found, *array.strides, *stagger, REALS[array.dtype])

    def _check_shape(self, found: Shape, shape: Shape | None, name: str) -> None:
        if shape:
            raise ValueError(f"{name} has shape {found}; expected {shape}, as the grid's E has")
        if len(found) != self.rank or not all(map(set.__contains__, self._lengths, found)):
            expected = ", ".join(" or ".join(map(str, sorted(each))) for each in self._lengths)
            raise ValueError(f"{name} has shape {found}; expected ({expected}) on this grid")
        self._suitable.add(found)

    def current(self, value: object, staggers: list[Stagger] | None) -> bytes:
        """boris_grid_output[3]. With no `staggers`, the current lies as E does."""
        parts = value if isinstance(value, (tuple, list)) else self._components(value)
        if len(parts) != 3:
            raise ValueError(f"current has {len(parts)} components; expected 3, each maybe None")
        shapes = [None] * 3 if staggers else self._shapes
        staggers = staggers or self._staggers
        (x, y, z), output = parts, self.output
        return (
            (NO_OUTPUT if x is None else output(x, "current[0]", staggers[0], shapes[0]))
            + (NO_OUTPUT if y is None else output(y, "current[1]", staggers[1], shapes[1]))
            + (NO_OUTPUT if z is None else output(z, "current[2]", staggers[2], shapes[2]))
        )

    def _components(self, value: object) -> tuple[Array, ...]:
        array = writable(value, "current", *REALS)
        if array.shape[self.rank :] != (3,):
            raise ValueError(
                f"current has shape {array.shape}; expected an index for each of the grid's "
                f"{self.rank} axes and a last one for the 3 components, or a tuple of 3 arrays"
            )
        return array[..., 0], array[..., 1], array[..., 2]
