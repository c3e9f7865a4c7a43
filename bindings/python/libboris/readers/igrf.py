"""IAGA's table of IGRF: g or h, n, m, a value for each epoch, and then a rate in nT a year."""

import re

import numpy as np

from ..fields import Field
from . import gauss
from .numerals import Numerals
from .options import Options
from .source import Line, Source

_HEADER = re.compile(r'[\s#"]*g/h[\s,;"]+n[\s,;"]+m\b', re.I)
_DEGREE = re.compile(r"degree\W{1,3}n=1\W{1,3}(\d{1,4})", re.I)
_RATE_YEARS = 5


def _header(source: Source) -> Line | None:
    return next((line for line in source.head if _HEADER.match(line.text)), None)


def matches(source: Source) -> bool:
    return _header(source) is not None


def read(source: Source, options: Options) -> Field:
    numerals, top = Numerals(source), _header(source)
    assert top is not None
    names = numerals.words(Line(top.number, top.text.replace("#", " ")))[3:]
    has_rate = bool(names) and not numerals.all_of(Line(top.number, names[-1]))
    epochs = numerals.finite(top, names[:-1] if has_rate else names)
    if not epochs:
        raise top.error("the file is cut short: it has no epochs")
    rows, line = [], top
    for line in numerals.filled(top.number + 1):
        kind, *words = numerals.words(line) or [""]
        if kind.lower() not in ("g", "h") or len(words) < 3:
            raise line.error("it is cut short, or no coefficient; expected g or h, n, m and values")
        n, m, *values = numerals.finite(line, words)
        if has_rate and len(values) == len(epochs):  # The higher degrees may have no rate.
            values += [0.0] * (n > 8)
        if has_rate and len(values) > len(epochs):
            values[-1] = values[-2] + _RATE_YEARS * values[-1]
        rows.append(gauss.Row(line, n, -m if kind.lower() == "h" else m, values))
    epochs += [epochs[-1] + _RATE_YEARS] * has_rate
    stated = _DEGREE.search(" ".join(each.text for each in source.head if each < top))
    high = max([1, int(stated[1]) if stated else 1, *(int(min(row.n, 1e6)) for row in rows)])
    return gauss.field(
        rows, gauss.weights(np.array(epochs), options.year, source.path.stem), 1, high, line
    )
