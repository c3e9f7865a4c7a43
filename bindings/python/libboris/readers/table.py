"""Tables with a row for each node: plain text and CSV, as CST, GPT and ASTRA write them too.

Formats that only add a header to such a table describe it as a `Table`, and call `mesh`.
"""

import math
from typing import NamedTuple

import numpy as np

from . import columns as names
from . import nodes, units
from .columns import Column
from .mesh import Mesh, Vectors
from .numerals import Numerals, Values
from .options import Options, warn
from .source import Line, Source

NO_PHASE = "it has real E and B, so the phase between them is unknown; give complex values"
_KNOWN = "x y z r Ex Ey Ez Er Ephi Bx By Bz Br Bphi"


class Table(NamedTuple):
    """The line of the first row, the header's columns, and the rows."""

    numerals: Numerals
    first: Line
    columns: list[Column]
    rows: Values

    def line_of(self, row: int) -> Line:
        return self.numerals.line_of(self.first.number, row)

    def must_have(self, claimed: int) -> None:
        """Refuses another number of rows than the header claims."""
        if len(self.rows) != claimed:
            fault = "is cut short" if len(self.rows) < claimed else "goes on too long"
            raise self.line_of(min(len(self.rows) - 1, claimed)).error(
                f"the file {fault}: it has {len(self.rows)} rows, but its header claims {claimed}"
            )


def _is_row(numerals: Numerals, line: Line, width: int) -> bool:
    """A row with a word in it is still a row, and must not pass for a title."""
    values = numerals.maybe(line)
    count = len(values) - values.count(None)
    return count == len(values) > 1 or (len(values) == width and 2 * count >= width > 1)


def first_row(numerals: Numerals, after: int = 0, width: int = 0) -> Line | None:
    """The first line below line `after` that is a row. It should have `width` numbers."""
    lines = [line for line in numerals.source.head if line.number > after]
    width = width or next((n for line in lines if (n := len(numerals.all_of(line))) > 1), 0)
    return next((line for line in lines if _is_row(numerals, line, width)), None)


def load(numerals: Numerals, after: Line | None, columns: list[Column]) -> Table:
    """The table below a header that ends at line `after`."""
    first = first_row(numerals, after.number if after else 0, len(columns))
    if first is None:
        raise numerals.source.head[-1].error("the file is cut short: it has no rows of numbers")
    width = len(numerals.words(next(numerals.source.lines(first.number))))
    return Table(numerals, first, columns, numerals.rows(first.number, width))


def _asked_for(name: str | None, found: Column) -> Column:
    if name is None:
        return Column(found.name)
    given = names.column(name)
    if not given.kind:
        raise ValueError(f"`columns` has {name!r}; expected None or one of {_KNOWN}")
    return given._replace(unit=given.unit or found.unit)


def _columns(table: Table, options: Options) -> dict[int, Column]:
    """The columns that count, by their place."""
    width, found = table.rows.shape[1], table.columns
    if options.columns is not None:
        if len(options.columns) != width:
            raise table.first.error(
                f"it has {width} numbers, but `columns` has {len(options.columns)} names"
            )
        found = found if len(found) == width else [Column("")] * width
        found = list(map(_asked_for, options.columns, found))
    elif found and len(found) != width:
        raise table.first.error(
            f"it has {width} numbers, but the header has {len(found)} names; give `columns`"
        )
    kinds = {each.kind for each in found}
    if "length" not in kinds or not kinds & {"E", "B", "H"}:
        raise ValueError(
            f"no header names both its coordinates and E or B; give `columns`, {width} of {_KNOWN}"
        )
    ignored = ("", "H") if "B" in kinds else ("",)
    used = {
        k: each._replace(kind=each.kind.replace("H", "B"))
        for k, each in enumerate(found)
        if each.kind not in ignored
    }
    meanings = [each[1:4] for each in used.values()]
    for each in used.values():
        if meanings.count(each[1:4]) > 1:
            raise ValueError(f"it has several columns like {each.name!r}; choose with `columns`")
    return used


def _frame(columns: list[Column]) -> tuple[str, str, str]:
    round_about = [each.name for each in columns if each.axis in ("r", "phi")]
    square = [each.name for each in columns if each.axis in ("x", "y")]
    if round_about and square:
        raise ValueError(f"it has both {round_about[0]} and {square[0]}; choose with `columns`")
    if round_about and not any(each[1:3] == ("length", "r") for each in columns):
        raise ValueError(f"it has {round_about[0]}, but no column r")
    return ("r", "phi", "z") if round_about else ("x", "y", "z")


def _check_values(table: Table, columns: dict[int, Column]) -> None:
    for k, each in columns.items():
        values = table.rows[:, k]
        if each.kind == "length":
            bad = ~np.isfinite(values) | (values.imag != 0 if np.iscomplexobj(values) else False)
        else:
            bad = np.isinf(values)
        if bad.any():
            raise table.line_of(int(bad.argmax())).error(f"{each.name} is {values[bad.argmax()]}")


def _vectors(
    table: Table, columns: dict[int, Column], grid: nodes.Grid, options: Options
) -> Vectors:
    frame = _frame(list(columns.values()))
    vectors: Vectors = {}
    for k, each in columns.items():
        if each.kind == "length":
            continue
        values = np.full(math.prod(grid.shape), np.nan, table.rows.dtype)
        values[grid.places] = table.rows[:, k]
        values *= units.size(each.kind, each.unit, options)
        # The codes that write complex tables have time go as exp(+iωt), unlike a mesh.
        part = (1j * values if each.imaginary else values).conj()
        part = part.reshape([n for n in grid.shape if n > 1])
        vector = vectors.setdefault(each.kind, [None] * 3)
        other = vector[frame.index(each.axis)]
        vector[frame.index(each.axis)] = part if other is None else other + part
    for kind in {"E", "B"} - set(vectors):
        if getattr(options, f"{kind}_unit") is not None:
            raise ValueError(f"`{kind}_unit` is given, but no column holds {kind}")
    return vectors


def _only_along_z(vectors: Vectors) -> Vectors:
    """Drops what a solver's noise leaves across the axis."""

    def peak(part: Values | None) -> float:
        return 0.0 if part is None else float(np.abs(np.nan_to_num(part)).max())

    noise = all(max(peak(x), peak(y)) <= 1e-3 * peak(z) for x, y, z in vectors.values())
    return {name: [None, None, each[2]] for name, each in vectors.items()} if noise else vectors


def mesh(table: Table, options: Options) -> Mesh:
    """Places the rows on their grid, in SI."""
    columns, path = _columns(table, options), table.numerals.source.path
    frame = _frame(list(columns.values()))
    _check_values(table, columns)
    places = {each.axis: k for k, each in columns.items() if each.kind == "length"}
    present = [axis for axis in frame if axis in places]
    sizes = [units.size("length", columns[places[axis]].unit, options) for axis in present]
    grid = nodes.grid_of([table.rows[:, places[axis]].real for axis in present], table.line_of)
    along = dict(zip(present, map(units.metres, grid.nodes, sizes), strict=True))
    single = [axis for axis in present if len(along[axis]) == 1]
    if single == present:
        raise table.first.error("the file is cut short: it has only one row")
    vectors = _vectors(table, columns, grid, options)
    axes = tuple(None if axis in single else along.get(axis) for axis in frame)
    if axes[0] is None and axes[1] is None:
        vectors = _only_along_z(vectors)
    cylindrical = frame[0] == "r" and axes[0] is not None
    made = Mesh(axes, vectors, 1 if cylindrical else None, options.frequency or 0.0)
    if (made.on_axis or "r" in single) and (
        not made.on_axis or any(along[axis][0] for axis in single)
    ):
        raise ValueError("its rows lie on one line, but are not Ez or Bz on the z axis")
    if single and not made.on_axis:
        warn(path, f"all rows have one {single[0]}, so the field does not vary along it")
    parts = [part for vector in vectors.values() for part in vector if part is not None]
    imaginary = (np.nan_to_num(part.imag).any() for part in parts if np.iscomplexobj(part))
    if options.frequency is None and any(imaginary):
        raise ValueError("its values are complex; give `frequency`, in Hz")
    if made.phaseless and len(vectors) > 1:
        raise ValueError(NO_PHASE)
    others = [each.name for each in table.columns if not each.kind and options.columns is None]
    if others and all(a is not None for a in axes) and len(parts) < 3 * len(vectors):
        warn(path, f"components without a column are zero, and {', '.join(others)} is not used")
    return made


def _header(numerals: Numerals) -> tuple[Line | None, list[Column]]:
    """The last line above the rows that names a coordinate and a component, and its columns."""
    header, found = None, list[Column]()
    widths: list[int] = []  # A few lines of counts may come before the names.
    for line in numerals.source.head:
        if (width := len(numerals.all_of(line))) > 1:
            widths.append(width)
            if header or len(widths) > 3:
                break
            continue
        columns = names.header(line.text)
        kinds = {each.kind for each in columns}
        if "length" in kinds and kinds & {"E", "B", "H"} and len(columns) not in widths:
            header, found = line, columns
        elif header:
            found = names.with_units(found, line.text)
    return header, found


def matches(source: Source) -> bool:
    numerals = Numerals(source)
    return bool(first_row(numerals) or _header(numerals)[0])


def read(source: Source, options: Options) -> Mesh:
    numerals = Numerals(source)
    return mesh(load(numerals, *_header(numerals)), options)
