"""COMSOL's spreadsheet export, as text or CSV: lines that start with %, and then a table."""

import math
import re

from . import columns as names
from . import table
from .mesh import Mesh
from .numerals import Numerals
from .options import Options
from .source import Line, Source

_ENTRY = re.compile(
    r'[\s"]*%\s*(dimension|nodes|length unit)"?\s*[:,;\t][\s:,;"]*([^\s,;"]+)', re.I
)
_COMMENT = re.compile(r'[\s"]*%')
# The parameters of a solution follow a name, as in "emw.Ex (V/m) @ 1: freq=2.8, t=0".
# A mode has only its eigenvalue and its number, as in "@ 1.8 1".
_PARAMETERS = re.compile(
    r"@ ?(?:\d+: ?)?\w+=[^\s,;\"]+(?: [kMG]?Hz)?(?:, \w+=[^\s,;\"]+)*"
    r"|@ ?-?\d[\d.e+i-]*(?: [kMG]?Hz)?(?: \d+\b)?",
    re.I,
)


def _entries(source: Source) -> dict[str, tuple[Line, str]]:
    found = ((line, _ENTRY.match(line.text)) for line in source.head)
    return {entry[1].lower(): (line, entry[2]) for line, entry in found if entry}


def matches(source: Source) -> bool:
    return len(_entries(source)) > 1


def read(source: Source, options: Options) -> Mesh:
    numerals, entries = Numerals(source), _entries(source)
    first = table.first_row(numerals, max(line.number for line, _ in entries.values()))
    above = [line for line in source.head if not first or line.number < first.number]
    header = [line for line in above if _COMMENT.match(line.text) or "(" in line.text][-1]
    if header.text.strip('%" ,;\t').lower() in ("grid", "coordinates"):
        raise header.error("this is not COMSOL's spreadsheet format; export it as that")
    length = entries["length unit"][1] if "length unit" in entries else ""
    columns = [
        each._replace(unit=each.unit or length) if each.kind == "length" else each
        for each in names.header(_PARAMETERS.sub("", header.text.replace("%", "", 1)))
    ]
    line, count = entries.get("nodes", (header, ""))
    claimed = int(count[:30]) if count.isdecimal() else 0
    source.must_hold(2 * claimed, line)
    rows = table.load(numerals, header, columns, options)
    mesh = table.mesh(rows, options)
    # Edited files miscount. A full grid that lacks less than any one plane has lost no rows.
    shape = [len(axis) for axis in mesh.axes if axis is not None]
    missing = claimed - len(rows.rows)
    if missing > 0 and (
        math.prod(shape) > len(rows.rows) or missing >= len(rows.rows) / max(shape)
    ):
        rows.must_have(claimed)
    return mesh
