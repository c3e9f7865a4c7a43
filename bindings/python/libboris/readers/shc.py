"""Spherical harmonic coefficients (.shc), as IGRF, CHAOS and Swarm's models are given.

The header has the lowest and highest degree, the number of epochs, and the order and step of the
spline in time. The epochs follow, and then a row for each coefficient: n, m and its values.
"""

import itertools

import numpy as np

from ..fields import Field
from . import gauss
from .numerals import Numerals, Stream, counts
from .options import Options
from .source import Line, Source


def _header(numerals: Numerals) -> Line | None:
    numeric = (line for line in numerals.source.head if numerals.all_of(line))
    lines = list(itertools.islice(numeric, 3))
    top, epochs, row = ([numerals.all_of(line) for line in lines] + 3 * [list[float]()])[:3]
    sizes = counts(top[:5])
    if len(top) in (5, 7) and sizes and 1 <= sizes[0] <= sizes[1] and sizes[2] and epochs:
        # The rows of a table of whole numbers would be as long as each other.
        return lines[0] if not len(top) == len(epochs) == len(row) else None
    return None


def matches(source: Source) -> bool:
    return _header(Numerals(source)) is not None


def read(source: Source, options: Options) -> Field:
    numerals = Numerals(source)
    top = _header(numerals)
    assert top is not None
    low, high, times, order, step = counts(numerals.all_of(top)[:5])
    source.must_hold(((high + 1) ** 2 - low**2) * (times + 2), top)
    if times > 1 and order > 2 and not step == order - 1 < 20:
        raise top.error(f"a spline of order {order} needs a step of {order - 1}, not {step}")
    stream = Stream(numerals, top)
    shares = gauss.weights(
        stream.take(times, "the epochs"), options.year, source.path.stem, max(min(order, 20) - 1, 1)
    )
    if order == 1:  # Each epoch's values hold until the next.
        shares = np.eye(1, times, int(np.flatnonzero(shares)[0]))[0]
    rows = []
    while not stream.at_end():
        n, m, *values = stream.take(times + 2, "a coefficient's row").tolist()
        if not stream.at_line_end:
            raise stream.line.error(f"this row or the one above has not n, m and {times} values")
        rows.append(gauss.Row(stream.line, n, m, values))
    if not any(row.m < 0 for row in rows):  # Some writers mark an h only by its place after its g.
        for k in range(len(rows) - 1, 0, -1):
            if rows[k][1:3] == rows[k - 1][1:3]:
                rows[k] = rows[k]._replace(m=-rows[k].m)
    return gauss.field(rows, shares, low, high, stream.line)
