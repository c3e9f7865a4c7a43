"""Fields from files. Each format is a module, and a row of `FORMATS`."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..constants import Code
from ..errors import Error
from ..fields import Field
from . import (
    ansys,
    comsol,
    fieldmesh,
    gdf,
    geqdsk,
    igrf,
    makegrid,
    mgrid,
    opal,
    openpmd,
    opera,
    shc,
    superfish,
    table,
)
from .mesh import NO_PHASE, Mesh
from .options import Options
from .source import Source

__all__ = ["FORMATS", "Options", "read"]


class Format(NamedTuple):
    """How to tell a format from a file's start, how to read it, and the options that it takes."""

    name: str
    matches: Callable[[Source], bool]
    read: Callable[[Source, Options], Field | Mesh]
    options: str
    vague: bool = False  # It has no mark but the pattern of its first numbers.


_MAP = "length_unit E_unit B_unit frequency magnetic order"
_TABLE = f"{_MAP} columns"

# The first that matches reads the file, so those with the surest marks come first.
FORMATS = (
    Format("an mgrid file", mgrid.matches, mgrid.read, "currents order"),
    Format("a FieldMesh", fieldmesh.matches, fieldmesh.read, "frequency magnetic order"),
    Format("an openPMD mesh", openpmd.matches, openpmd.read, "iteration magnetic order"),
    Format("a GDF file", gdf.matches, gdf.read, _TABLE),
    Format("a coils file", makegrid.matches, makegrid.read, "currents"),
    Format("an IGRF table", igrf.matches, igrf.read, "year"),
    Format("an Ansys table", ansys.matches, ansys.read, _TABLE),
    Format("a COMSOL table", comsol.matches, comsol.read, _TABLE),
    Format("an Opera table", opera.matches, opera.read, _TABLE),
    Format("an OPAL map", opal.matches, opal.read, _TABLE),
    Format("an SHC file", shc.matches, shc.read, "year", vague=True),
    Format("a G-EQDSK file", geqdsk.matches, geqdsk.read, "cocos", vague=True),
    Format("a T7 file", superfish.matches, superfish.read, _MAP, vague=True),
    Format("a table", table.matches, table.read, _TABLE),
)


@contextmanager
def _blaming(path: Path) -> Iterator[None]:
    """Whatever is wrong with the file becomes a ValueError that names it."""
    try:
        # Numbers that overflow are refused by name once they are infinite.
        with np.errstate(all="ignore"):
            yield
    except (ValueError, Error) as error:
        if isinstance(error, Error) and error.code == Code.MEMORY:
            raise
        raise ValueError(f"{path}: {error}") from error.__cause__


def _content(path: Path, options: Options) -> Field | Mesh:
    with _blaming(path):
        source = Source(path)
        for each in FORMATS:
            # Names for its columns make a text a table, whatever its first lines look like.
            if each.matches(source) and not (each.vague and options.columns):
                options.allow(each.options.split(), each.name)
                return each.read(source, options)
        raise ValueError("it holds no rows of numbers, and is in no format that can be read")


def _built(content: Field | Mesh, order: int | None) -> Field:
    return content.field(order) if isinstance(content, Mesh) else content


def _joined(electric: Field | Mesh, magnetic: Field | Mesh, order: int | None) -> Field | Mesh:
    if isinstance(electric, Mesh) and "B" in electric.vectors:
        raise ValueError("it holds B already, so it takes no `magnetic`")
    if isinstance(magnetic, Mesh) and "E" in magnetic.vectors:
        raise ValueError("the file that `magnetic` names holds E; expected B or H alone")
    if isinstance(electric, Mesh) and isinstance(magnetic, Mesh):
        if electric.shares_nodes(magnetic):
            return electric.joined(magnetic).phased()
        if electric.phaseless and magnetic.phaseless:
            raise ValueError(NO_PHASE)
    return _built(electric, order) + _built(magnetic, order)


def read(path: Path, options: Options) -> Field:
    """What `Field.read` does."""
    if options.magnetic is None:
        contents = [_content(path, options)]
    else:
        electric = _content(path, replace(options, B_unit=None))
        contents = [electric, _content(options.magnetic, options.for_magnetic())]
    with _blaming(path):
        content = _joined(contents[0], contents[1], options.order) if contents[1:] else contents[0]
        return _built(content, options.order)
