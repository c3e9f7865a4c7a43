"""The .fld export of Ansys HFSS and Maxwell. Values are in SI, and time goes as exp(+iωt)."""

import math
import re

import numpy as np

from .._units import Floats
from . import table, units
from .columns import Column
from .mesh import Mesh
from .numerals import Numerals
from .options import Options
from .source import Line, Source

_DATA = re.compile(r"\b(complex\W{1,3})?(vector|scalar)\W{1,3}data\b\W{0,3}\"(.*)", re.I)
_GRID = re.compile(r"grid\W{1,3}output\W{1,3}min", re.I)
# Any other expression of the calculator, such as a curl, has other units.
_VECTOR = re.compile(
    r"(?:smooth\()?(?:<([ebh])x\W+(?:\1y|0)\W+(?:\1z|0)>|([ebh])(?:_?vector)?|vector_([ebh]))\W*",
    re.I,
)
_LENGTH = re.compile(r"([-+]?\d{1,30}(?:[.,]\d{1,30})?(?:e[-+]?\d{1,3})?)([a-zµ]*)", re.I)
_SI = {"E": "V/m", "B": "T", "H": "A/m"}


def _description(source: Source) -> tuple[Line, re.Match[str]] | None:
    return next(((x, found) for x in source.head[:20] if (found := _DATA.search(x.text))), None)


def matches(source: Source) -> bool:
    return _description(source) is not None


def _box(line: Line) -> Floats:
    """The grid's lowest corner, highest corner and steps, in metres."""
    lengths = _LENGTH.findall(" ".join(re.findall(r"\[([^\[\]]*)\]", line.text)))
    if len(lengths) != 9 or any(
        unit and units.quantity_of(unit) != "length" for _, unit in lengths
    ):
        raise line.error("expected a Cartesian grid's Min, Max and Grid Size, three lengths each")
    sizes = [units.size("length", unit or "m", Options()) for _, unit in lengths]
    values = [float(value.replace(",", ".")) for value, _ in lengths]
    return np.array(np.multiply(values, sizes), float).reshape(3, 3)


def read(source: Source, options: Options) -> Mesh:
    described = _description(source)
    assert described is not None
    line, data = described
    if data[2].lower() == "scalar":
        name = data[3].strip('" ,;')
        raise line.error(f"it holds the scalar {name}, which is no field; export the vector E or B")
    vector = _VECTOR.fullmatch(data[3].strip(' "'))
    kind = "".join(vector.groups("")).upper() if vector else units.only_kind(options)
    grid = next((each for each in source.head[:20] if _GRID.search(each.text)), None)
    # The grid's line has the model's units, but the rows are in metres unless it says otherwise.
    stated = grid and re.search(r'unit:[\s"]*(\w+)', grid.text, re.I)
    length = stated[1] if stated else "" if options.length_unit else "m"
    columns = [Column(axis, "length", axis, unit=length) for axis in "xyz"] + [
        Column(kind + axis, kind, axis, imaginary, _SI[kind] if vector else "")
        for axis in "xyz"
        for imaginary in ((False, True) if data[1] else (False,))
    ]
    if grid is None:
        return table.mesh(table.load(Numerals(source), line, columns, options), options)
    low, high, step = _box(grid)
    claimed = np.where(step > 0, np.floor((high - low) / step + 1e-6), 0) + 1
    source.must_hold(math.prod(claimed) * len(columns), grid)
    rows = table.load(Numerals(source), line, columns, options)
    mesh = table.mesh(rows, options)
    rows.must_have(int(math.prod(claimed)))
    for name, nodes, span, cell in zip("xyz", mesh.axes, high - low, step, strict=True):
        if nodes is not None and not abs(np.ptp(nodes) - span) <= 1.01 * cell:
            raise grid.error(
                f"the grid spans {span:g} m in {name}, but the rows {np.ptp(nodes):g} m; "
                "give their `length_unit`"
            )
    return mesh
