"""OPAL's maps, whose first line names their kind. Below it, an r-z map looks like a T7 file.

OPAL scales a map to its peak, so a file's amplitude has no unit, but for a 2DDynamic map's.
"""

import re
from dataclasses import replace

from . import superfish, table, units
from .columns import Column
from .mesh import Mesh
from .numerals import Numerals, uncommented
from .options import Options
from .source import Line, Source

_TITLE = re.compile(
    r'[\s"]*([123]D|astra)(dynamic|electrostatic|magnetostatic)\w*[\s,;"]*(xz|zx)?', re.I
)


def _title(source: Source) -> tuple[Line, re.Match[str]] | None:
    lines = (line for line in source.head[:50] if uncommented(line.text).strip())
    return next(((x, found) for x in lines if (found := _TITLE.match(x.text))), None)


def matches(source: Source) -> bool:
    return _title(source) is not None


def _on_axis(numerals: Numerals, title: Line, kind: str, wave: bool, options: Options) -> Mesh:
    """Rows of z in metres and the field, below the frequency in MHz if it has one."""
    last = title
    if wave:
        last = next(numerals.filled(title.number + 1), title)
        stated = numerals.all_of(last)
        if len(stated) != 1 or not stated[0] > 0:
            raise last.error("expected the frequency, in MHz")
        options = replace(options, frequency=options.stated_frequency(1e6 * stated[0]))
    columns = [Column("z", "length", "z", unit="m"), Column(f"{kind}z", kind, "z")]
    return table.mesh(table.load(numerals, last, columns, options), options)


def read(source: Source, options: Options) -> Mesh:
    titled, numerals = _title(source), Numerals(source)
    assert titled is not None
    title, found = titled
    layout, nature, orientation = (part.lower() for part in found.groups(""))
    kind, wave = "B" if nature == "magnetostatic" else "E", nature == "dynamic"
    if layout == "astra":
        return _on_axis(numerals, title, kind, wave, options)
    if layout != "2d" or not orientation or (wave and orientation == "zx"):
        raise title.error(
            "of OPAL's maps, only the static 2D ones, 2DDynamic XZ and the Astra ones can be read"
        )
    if options.columns is not None:
        raise title.error("an r-z map has no column of coordinates, and takes no `columns`")
    lines = superfish.header(numerals)
    if len(lines) != 2 + wave:
        raise title.error(f"expected two ranges below it{wave * ', and a frequency between them'}")
    if not wave:
        units.size(kind, "", options)  # Names the option, if it is missing or the other is given.
    return superfish.mesh(numerals, lines, options, z_first=orientation == "xz")
