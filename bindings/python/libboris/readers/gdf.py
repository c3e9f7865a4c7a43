"""GPT's binary GDF: a table, as a named array of doubles for each column.

After the file's header, each block has a name of 16 bytes, a type and a size in bytes.
"""

import struct

import numpy as np

from . import columns as names
from . import table
from .mesh import Mesh
from .options import Options
from .source import Line, Source

_HEADER = 48
_BLOCK = struct.Struct("<16sII")
_DOUBLE, _GROUP, _ARRAY = 0x3, 0x100, 0x800


def matches(source: Source) -> bool:
    return source.kind == "gdf"


def read(source: Source, options: Options) -> Mesh:
    data, at = source.path.read_bytes(), _HEADER
    columns, arrays = [], []
    while at < len(data):
        padded, kind, size = _BLOCK.unpack(data[at : at + _BLOCK.size].ljust(_BLOCK.size, b"\0"))
        name = padded.partition(b"\0")[0].decode("ascii", "replace")
        at += _BLOCK.size + size
        if at > len(data):
            raise ValueError(f"it is cut short at byte {len(data)}: {name!r} goes on to {at}")
        if kind & _GROUP:
            raise ValueError(f"it has the group {name!r}, as GPT's results have; expected a map")
        if kind & _ARRAY:
            if kind & 0xFF != _DOUBLE:
                raise ValueError(f"the column {name!r} does not hold doubles")
            columns.append(names.column(name))
            arrays.append(np.frombuffer(data, "<f8", size // 8, at - size))
    lengths = {len(array) for array in arrays}
    if len(lengths) != 1 or 0 in lengths:
        raise ValueError(f"its columns have {sorted(lengths)} rows; expected one number of them")
    rows = np.array(arrays).T
    return table.mesh(
        table.Table(source.path, columns, rows, lambda row: Line(row + 1, "", "row")), options
    )
