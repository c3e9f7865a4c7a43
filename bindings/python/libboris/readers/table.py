"""Tables with a row for each node: plain text and CSV, as CST, GPT and ASTRA write them too.

Formats that only add a header to such a table describe it as a `Table`, and call `mesh`.
"""

import collections
import functools
import itertools
import math
import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from . import columns as names
from . import nodes, units
from .columns import Column
from .mesh import Mesh, Vectors
from .numerals import Numerals, Values, counts
from .options import Options, warn
from .source import Line, Source

_KNOWN = "x y z r Ex Ey Ez Er Ephi Bx By Bz Br Bphi"
_ROW_NAME = re.compile(r'"[^"\s,;]+"[^"]+')
_EMPTY_CELL = re.compile(r'(?:"")?[,;\t]')


class Table(NamedTuple):
    """The header's columns, the rows, and where in the file each row is."""

    path: Path
    columns: list[Column]
    rows: Values
    line_of: Callable[[int], Line]

    def must_have(self, claimed: int) -> None:
        """Refuses fewer rows than the header claims."""
        if (count := len(self.rows)) < claimed:
            raise self.line_of(count - 1).error(
                f"the file is cut short: it has {count} rows, but its header claims {claimed}"
            )


def _is_row(numerals: Numerals, line: Line, width: int, named: bool) -> bool:
    """A row with a word in it is still a row, and must not pass for a title."""
    words, values = numerals.words(line), numerals.maybe(line)
    numeric = [word for word, value in zip(words, values, strict=True) if value is not None]
    if len(numeric) == len(words):
        return len(words) > 1
    if named:
        return 2 * len(numeric) >= width or any(
            re.match(r"[-+]?\d+\.\d", word) for word in words[:1]
        )
    nearly = 0 <= len(words) - width <= 1 and len(numeric) >= len(words) - 1 > 0
    return nearly and (width > 2 or any("." in word for word in numeric))


def first_row(numerals: Numerals, after: int = 0, named: int = 0) -> Line | None:
    """The first row below line `after`, where a header has so many names."""
    lines = [line for line in numerals.source.head if line.number > after]
    width = named or next((n for line in lines if (n := len(numerals.all_of(line))) > 1), 0)
    return next((line for line in lines if _is_row(numerals, line, width, named > 0)), None)


def load(numerals: Numerals, after: Line | None, columns: list[Column], options: Options) -> Table:
    """The table below a header that ends at line `after`."""
    source, asked = numerals.source, options.columns
    first = first_row(numerals, after.number if after else 0, len(columns))
    if first is None:
        below = [line for line in source.head if not after or line.number > after.number]
        if below:
            raise below[0].error(f"expected a row of numbers, not {below[0].text[:60]!r}")
        raise source.head[-1].error("the file is cut short: it has no rows of numbers")
    values = numerals.maybe(next(source.lines(first.number)))
    # A column that is not used may hold labels.
    unused = [not each.kind for each in columns] if asked is None else [not x for x in asked]
    labels = {k for k, value in enumerate(values[: len(unused)]) if value is None and unused[k]}
    second = itertools.islice(numerals.filled(first.number + 1), 1)
    agrees = len(unused) and any(len(numerals.words(line)) == len(unused) for line in second)
    rows = numerals.rows(first.number, len(unused) if agrees else len(values), labels)
    return Table(source.path, columns, rows, functools.partial(numerals.line_of, first.number))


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
            raise table.line_of(0).error(
                f"it has {width} numbers, but `columns` has {len(options.columns)} names"
            )
        found = found if len(found) == width else [Column("")] * width
        found = list(map(_asked_for, options.columns, found))
    elif found and len(found) != width:
        raise table.line_of(0).error(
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


def _check_values(table: Table, columns: dict[int, Column], masks: bool = True) -> None:
    for k, each in columns.items():
        values = table.rows[:, k]
        if each.kind == "length":
            bad = ~np.isfinite(values) | (values.imag != 0 if np.iscomplexobj(values) else False)
        else:
            bad = np.isinf(values) if masks else ~np.isfinite(values)
        if bad.any():
            raise table.line_of(int(bad.argmax())).error(f"{each.name} is {values[bad.argmax()]}")


def _check_parts(path: Path, columns: list[Column]) -> None:
    """Where a vector's components come in two parts, one alone may have a misspelt partner."""
    parts = collections.Counter(each[1:3] for each in columns)
    paired = {kind for (kind, _), count in parts.items() if count == 2}
    for each in columns:
        if each.kind in paired and parts[each[1:3]] == 1:
            part = "real" if each.imaginary else "imaginary"
            warn(path, f"it has no {part} part of {each.kind}{each.axis}, which is taken as zero")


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
    columns, path = _columns(table, options), table.path
    frame = _frame(list(columns.values()))
    _check_values(table, columns)
    places = {each.axis: k for k, each in columns.items() if each.kind == "length"}
    present = [axis for axis in frame if axis in places]
    sizes = [units.size("length", columns[places[axis]].unit, options) for axis in present]
    grid = nodes.grid_of([table.rows[:, places[axis]].real for axis in present], table.line_of)
    along = dict(zip(present, map(units.metres, grid.nodes, sizes), strict=True))
    single = [axis for axis in present if len(along[axis]) == 1]
    if single == present:
        raise table.line_of(0).error("the file is cut short: it has only one row")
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
    if made.on_axis:
        _check_values(table, {k: c for k, c in columns.items() if c.axis == "z"}, masks=False)
    _check_parts(path, list(columns.values()))
    if single and not made.on_axis:
        warn(path, f"all rows have one {single[0]}, so the field does not vary along it")
    parts = [part for vector in vectors.values() for part in vector if part is not None]
    imaginary = (np.nan_to_num(part.imag).any() for part in parts if np.iscomplexobj(part))
    if options.frequency is None and any(imaginary):
        raise ValueError("its values are complex; give `frequency`, in Hz")
    if all(axis is not None for axis in axes):
        lacking = [
            k + a for k, v in vectors.items() for a, p in zip(frame, v, strict=True) if p is None
        ]
        if lacking:
            warn(path, f"it has no column for {' or '.join(lacking)}, which is taken as zero")
    held = [[part is not None for part in vectors.get(kind, ())] for kind in "EB"]
    if cylindrical and options.frequency is None and held == [[1, 0, 1], [0, 1, 0]]:
        warn(path, "Er, Ez and Bphi are a cavity's mode, but without `frequency` it is static")
    return made.phased()


def _has_index(numerals: Numerals, header: Line, named: int) -> bool:
    """pandas and R number the rows in a first column, whose name is empty.

    R's write.table leaves that name out, and only the quotes tell the column from a coordinate.
    """
    first = first_row(numerals, header.number, named)
    if first is None or len(words := numerals.words(first)) != named + 1:
        return False
    if _EMPTY_CELL.match(header.text) and words[0].isdecimal():
        return not _EMPTY_CELL.match(first.text)
    return header.text.startswith('"') and bool(_ROW_NAME.fullmatch(first.text))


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
    if header and _has_index(numerals, header, len(found)):
        found = [Column(""), *found]
    return header, found


def _partial_header(numerals: Numerals, width: int) -> tuple[Line | None, list[Column]]:
    """A line above the rows that gives a coordinate's unit, though it names no component."""
    above = itertools.takewhile(lambda x: len(numerals.all_of(x)) < 2, numerals.source.head)
    for line in reversed(list(above)):
        found = names.header(line.text)
        if len(found) == width and any(each.kind == "length" and each.unit for each in found):
            return line, found
    return None, []


def _counted(numerals: Numerals, options: Options) -> Table | None:
    """The table below a line that counts its rows or its nodes, and is narrower than they are."""
    numeric = (x for x in numerals.source.head if len(numerals.all_of(x)) > 1)
    top, row = next(numeric, None), next(numeric, None)
    sizes = counts(numerals.all_of(top), 1) if top else []
    if not (top and row and options.columns and 0 < len(sizes) < len(numerals.all_of(row))):
        return None
    rows = load(numerals, top, [], options)
    if len(rows.rows) != math.prod(sizes) and sizes != list(rows.rows.shape):
        raise top.error(
            f"it is too short for a row, and does not count the {len(rows.rows)} rows below it: "
            "is the file cut short?"
        )
    return rows


def matches(source: Source) -> bool:
    numerals = Numerals(source)
    return bool(first_row(numerals) or _header(numerals)[0])


def read(source: Source, options: Options) -> Mesh:
    numerals = Numerals(source)
    header, found = _header(numerals)
    if header is None and options.columns:
        header, found = _partial_header(numerals, len(options.columns))
    counted = None if header else _counted(numerals, options)
    return mesh(counted or load(numerals, header, found, options), options)
