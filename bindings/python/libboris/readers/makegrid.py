"""MAKEGRID's coils: lines of x, y, z and the current that flows on to the next point.

A coil's last line adds the number and name of its group. A coil of that line alone is a circle.
"""

from typing import NamedTuple

import numpy as np

from .._units import Floats
from ..fields import Field
from .numerals import Numerals, counts
from .options import Options
from .source import Line, Source


class _Coil(NamedTuple):
    points: Floats
    current: float
    group: int


def _start(numerals: Numerals) -> Line | None:
    lines = (line for line in numerals.source.head if "filament" in line.text.lower())
    begins = (x for x in lines if " ".join(numerals.words(x)).lower().startswith("begin filament"))
    return next(begins, None)


def matches(source: Source) -> bool:
    return _start(Numerals(source)) is not None


def _coil(rows: list[list[float]], lines: list[Line], group: int) -> _Coil:
    points, currents = np.array(rows)[:, :3], [row[3] for row in rows]
    if len(rows) == 1 and not (points[0, 0] > 0 and points[0, 1] == 0):
        raise lines[0].error("a coil of one line is a circle, with its radius as x and 0 as y")
    if len(rows) == 2:
        raise lines[1].error("a coil of two points encloses nothing")
    for line, current in zip(lines[:-1], currents, strict=False):
        if abs(current - currents[0]) > 1e-6 * abs(currents[0]):
            raise line.error(f"the current changes from {currents[0]:g} to {current:g} in a coil")
    return _Coil(points, currents[0], group)


def _coils(numerals: Numerals, line: Line) -> list[_Coil]:
    coils: list[_Coil] = []
    rows: list[list[float]] = []
    lines: list[Line] = []
    for line in numerals.filled(line.number + 1):  # noqa: B020
        words = numerals.words(line)
        keyword = words[0].lower() if words else ""
        if keyword == "end":
            if rows or not coils:
                raise line.error("the file ends without a line that closes a coil")
            return coils
        if keyword == "mirror":
            if [word.lower() for word in words[1:2]] not in ([], ["nil"], ["nul"], ["null"]):
                raise line.error("mirrored coils cannot be read; list every coil")
            continue
        values = numerals.finite(line, words[:5])
        if len(values) < 4:
            raise line.error("it is cut short; expected x, y, z and a current")
        rows.append(values[:4])
        lines.append(line)
        if values[4:]:
            if not counts([abs(values[4])]):
                raise line.error(f"the group is {values[4]}; expected a whole number")
            coils.append(_coil(rows, lines, int(values[4])))
            rows, lines = [], []
    raise line.error("the file is cut short: it has no line that says end")


def read(source: Source, options: Options) -> Field:
    numerals = Numerals(source)
    start = _start(numerals)
    assert start is not None
    coils = _coils(numerals, start)
    groups = sorted({coil.group for coil in coils})
    factors = dict(zip(groups, options.factors(len(groups)), strict=True))
    wound = [(coil.points, coil.current * factors[coil.group]) for coil in coils]
    terms = [
        Field.loop(points[0, 0], current).moved((0, 0, points[0, 2]))
        for points, current in wound
        if len(points) == 1
    ]
    if polygons := [each for each in wound if len(each[0]) > 1]:
        terms.append(Field.coils([each[0] for each in polygons], [each[1] for each in polygons]))
    return Field.sum(terms)
