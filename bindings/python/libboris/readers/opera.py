"""Opera's table: the grid's counts, a numbered line for each column, a 0, and then the rows."""

import itertools
import math
import re

from . import columns as names
from . import table
from .mesh import Mesh
from .numerals import Numerals, counts
from .options import Options
from .source import Line, Source

_COLUMN = re.compile(r'[\s"]*(\d{1,3})[\s,;"]+([^\W\d].*)')
_END = re.compile(r'[\s"]*0[\s,;"]*(?:\[(.*)\][\s,;"]*)?')
# The real and imaginary parts of a solution's field, as in RBX and IEZ.
_PART = re.compile(r"([RI])(?=[EBH][XYZ]\b)", re.I)


def _counts_line(source: Source) -> int | None:
    """The index in the head of the line above the first column's."""
    numerals = Numerals(source)
    for k, line in enumerate(source.head[1:50]):
        found = _COLUMN.fullmatch(line.text)
        named = found and found[1] == "1" and not numerals.all_of(line)  # "1 NaN" is a row.
        if named and counts(numerals.all_of(source.head[k])):
            return k
    return None


def matches(source: Source) -> bool:
    return _counts_line(source) is not None


def _column(name: str, options: Options) -> names.Column:
    part = _PART.match(name)
    if part and part[1] in "Ii" and options.columns is None:
        raise ValueError(
            f"{name.split()[0]} is an imaginary part; give `columns`, with names such as "
            "ExRe and ExIm if time goes as exp(+iωt)"
        )
    return names.column(name[1:] if part else name)


def read(source: Source, options: Options) -> Mesh:
    numerals = Numerals(source)
    top, *below = source.head[_counts_line(source) :]
    listed = itertools.takewhile(bool, (_COLUMN.fullmatch(line.text) for line in below))
    spelled = [re.sub('[,;"]', " ", found[2]) for found in listed if found]
    columns = [_column(name, options) for name in spelled]
    last: Line = below[min(len(columns), len(below) - 1)]
    end = _END.fullmatch(last.text)
    if not end:
        raise last.error("the file is cut short, or lacks the 0 that ends its list of columns")
    # In place of a unit, a column may have LENGU: the model's own, which may follow the 0.
    columns = [
        each._replace(unit=end[1] or each.unit)
        if each.kind == "length" and each.unit.upper() in ("", "LENGU")
        else each
        for each in columns
    ]
    claimed = math.prod(counts(numerals.all_of(top))[:3])
    source.must_hold(claimed * len(columns), top)
    rows = table.load(numerals, last, columns, options)
    mesh = table.mesh(rows, options)
    rows.must_have(claimed)
    return mesh
