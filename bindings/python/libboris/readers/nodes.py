"""Places a table's rows on a grid, by their coordinates."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._units import Floats
from .source import Line

Indices = NDArray[np.intp]

# Spellings of one coordinate may differ by these parts of the widest cell. The least that fills
# the grid is taken.
_JITTERS = 1e-9, 1e-5, 1e-3, 3e-2
_MOST_NODES_A_ROW = 16
_PIECE = 1 << 14  # Rows at a time, so that what is made on the way stays in cache.


class Grid(NamedTuple):
    """The nodes of each axis, and each row's index among all the nodes."""

    nodes: list[Floats]
    places: Indices

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(map(len, self.nodes))


def _evened(nodes: Floats) -> Floats:
    """Evenly spaced nodes, if these differ from them only by the rounding of their digits."""
    if len(nodes) < 3:
        return nodes
    even = np.linspace(nodes[0], nodes[-1], len(nodes))
    error = np.abs(nodes - even).max()
    if not 0 < error <= 0.02 * (even[1] - even[0]):
        return nodes
    sample = nodes[:: len(nodes) // 200 + 1]
    digits = max(len(f"{abs(x):.14e}".split("e")[0].rstrip("0")) - 1 for x in sample)
    last_place = 10.0 ** (math.floor(math.log10(np.abs(nodes).max())) - digits + 1)
    return even if error <= last_place else nodes


def _starts(values: Floats, jitter: float) -> Indices:
    """Where each run of nearly equal values starts."""
    gaps = np.diff(values)
    return np.flatnonzero(np.r_[True, gaps > jitter * gaps.max(initial=0)])


def _pieces(rows: int) -> list[slice]:
    return [slice(first, first + _PIECE) for first in range(0, rows, _PIECE)]


def _distinct(column: Floats) -> Floats:
    return np.unique(np.concatenate([np.unique(column[each]) for each in _pieces(len(column))]))


def _placed(columns: list[Floats], distinct: list[Floats], starts: list[Indices]) -> Grid:
    places, nodes = np.zeros(len(columns[0]), np.intp), []
    for column, values, first in zip(columns, distinct, starts, strict=True):
        edges = values[first[1:]]
        for each in _pieces(len(column)):
            places[each] = places[each] * len(first) + edges.searchsorted(column[each], "right")
        middles = values[(first + np.r_[first[1:], len(values)]) // 2]
        middles[0], middles[-1] = values[0], values[-1]
        middles[np.abs(middles) < 1e-13 * np.abs(middles).max()] = 0
        nodes.append(_evened(middles))
    return Grid(nodes, places)


def _repeated(grid: Grid) -> Indices:
    """The rows that share the first node that has several."""
    taken = np.zeros(math.prod(grid.shape), bool)
    taken[grid.places] = True
    if np.count_nonzero(taken) == len(grid.places):
        return grid.places[:0]
    return np.flatnonzero(grid.places == (np.bincount(grid.places) > 1).argmax())


def _stops_early(grid: Grid) -> bool:
    """Whether the rows run through the grid in some order, with no gap, but do not finish it."""
    rows, size = len(grid.places), math.prod(grid.shape)
    if rows == size:
        return False
    indices = np.unravel_index(grid.places, grid.shape)
    slowest_first = sorted(indices, key=lambda index: -int((index != index[0]).argmax()))
    position = np.zeros(rows, np.intp)
    for index in slowest_first:
        top = index.max()
        position = position * (top + 1) + (top - index if index[0] else index)
    return bool((position == np.arange(rows)).all())


def grid_of(columns: list[Floats], line_of: Callable[[int], Line]) -> Grid:
    """Nodes may be missing, but none repeated. `line_of` tells where a row is in the file."""
    rows = len(columns[0])
    distinct = [_distinct(column) for column in columns]
    spans = [values[-1] - values[0] for values in distinct]
    if not math.isfinite(sum(spans)):
        raise ValueError("its coordinates span more than a number can hold")
    # An axis whose span is mere rounding has one node.
    flat = [span <= 1e-12 * max(spans) for span in spans]
    best, size = None, math.inf
    for jitter in _JITTERS:
        starts = [_starts(v, 1 if one else jitter) for v, one in zip(distinct, flat, strict=True)]
        if size == (size := math.prod(map(len, starts))) or size > _MOST_NODES_A_ROW * rows:
            continue
        grid = _placed(columns, distinct, starts)
        if len(twice := _repeated(grid)):
            if best is not None:
                break
            node = ", ".join(f"{column[twice[1]]:g}" for column in columns)
            raise line_of(twice[1]).error(
                f"the node ({node}) is repeated from {line_of(twice[0]).place}"
            )
        best = grid
        if size == rows:
            break
    if best is None:
        shape = " × ".join(str(len(values)) for values in distinct)
        raise ValueError(
            f"its {rows} rows are scattered over {shape} coordinates; export it on a regular grid"
        )
    if _stops_early(best):
        shape = " × ".join(map(str, best.shape))
        raise line_of(rows - 1).error(
            f"the file is cut short: it ends after {rows} rows of a grid of {shape} nodes"
        )
    return best
