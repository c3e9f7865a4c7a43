"""The raw layer of the Python package, for ctypes, and the enums that name its constants.

Every pointer but a string is a `c_void_p`, which takes a NumPy array's address as it is.
"""

from collections.abc import Sequence
from typing import NamedTuple

import header

FOLDER = "bindings/python/libboris"
WIDTH = 100  # as in ruff.toml

SCALARS = {name: name.removesuffix("_t") for name in header.FIXED_WIDTH} | {
    "char": "char",
    "double": "double",
    "float": "float",
    "int": "int",
    "ptrdiff_t": "ssize_t",
    "size_t": "size_t",
}


class Enum(NamedTuple):
    name: str
    doc: str
    prefix: str = ""  # what its members drop, after BORIS_
    zero: str = ""  # the name of a 0 that the header leaves unnamed


# By one enumerator of each. An enum that is not listed reaches the raw layer alone.
ENUMS = {
    "BORIS_OK": Enum("Code", "What a call returned.", "ERROR_"),
    "BORIS_STOP_STATE": Enum(
        "Stop",
        "Why a particle stopped. The entries of a status array compare with these.",
        "STOP_",
        "NONE",
    ),
    "BORIS_F64": Enum("Type", "The element types of arrays."),
    "BORIS_CARTESIAN": Enum("Geometry", "What a grid's axes and components mean."),
    "BORIS_SYNCHRONOUS": Enum("Staggering", "Which part of a state is half a step behind."),
    "BORIS_FIRST_HALF": Enum("Half", "The halves of a kick."),
    "BORIS_BOX": Enum("Shape", "The shapes of surface."),
    "BORIS_EITHER_WAY": Enum("Direction", "The crossings of a surface that count."),
}


def emit(api: header.Header) -> dict[str, str]:
    modules = {
        "constants": ("The constants of boris.h, as enums.", _enums(api)),
        "_constants": ("The constants of boris.h.", _constants(api)),
        "_structs": ("The structs and callback types of boris.h.", _structs(api)),
        "_functions": ("The functions of boris.h.", _functions(api)),
    }
    banner = "# Made from include/boris.h by ./dev generate. Do not edit."
    return {
        f"{FOLDER}/{name}.py": "\n".join([banner, f'"""{doc}"""', "", *lines, ""])
        for name, (doc, lines) in modules.items()
    }


def _constants(api: header.Header) -> list[str]:
    return [f"{name} = {value}" for name, value in api.constants.items()]


def _enums(api: header.Header) -> list[str]:
    lines = ["from enum import IntEnum", ""]
    lines += [line.removeprefix("BORIS_") for line in _constants(api) if "BORIS_VERSION_" in line]
    for known, enum in ENUMS.items():
        lines += ["", "", f"class {enum.name}(IntEnum):", f'    """{enum.doc}"""', ""]
        lines += [f"    {enum.zero} = 0"] if enum.zero else []
        for name in next(names for names in api.enums if known in names):
            short = name.removeprefix("BORIS_").removeprefix(enum.prefix)
            lines.append(f"    {short} = {api.constants[name]}")
    return lines


def _structs(api: header.Header) -> list[str]:
    lines = ["import ctypes as ct"]
    for name, members in api.structs.items():
        fields = [f'("{member}", {_member(api, kind)})' for member, kind in members.items()]
        lines += ["", "", f"class {name}(ct.Structure):", *_tuple("    _fields_ = ", fields)]
    lines += ["", ""]
    for name, callback in api.callbacks.items():
        lines += _tuple(f"{name} = ct.CFUNCTYPE", _signature(api, callback))
    return lines


def _functions(api: header.Header) -> list[str]:
    rows = []
    for name, function in api.functions.items():
        types = [
            f"_structs.{each}" if each in api.structs else each
            for each in _signature(api, function)
        ]
        rows += _tuple(f'    "{name}": ', types, ",")
    by_value = any("_structs." in row for row in rows)
    return [
        "import ctypes as ct",
        *(["", "from . import _structs"] if by_value else []),
        "",
        "# The result, and then the arguments.",
        "FUNCTIONS: dict[str, tuple[type | None, ...]] = {",
        *rows,
        "}",
    ]


def _signature(api: header.Header, function: header.Function) -> list[str]:
    return [_value(api, kind) for kind in (function.result, *function.parameters.values())]


def _member(api: header.Header, kind: header.Type) -> str:
    element = _value(api, header.Type(kind.base, kind.const, kind.pointers))
    return f"{element} * {kind.length}" if kind.length else element


def _value(api: header.Header, kind: header.Type) -> str:
    if kind == header.Type("char", const=True, pointers=1):
        return "ct.c_char_p"
    if kind.pointers or kind.base in api.callbacks:
        return "ct.c_void_p"
    if kind.base in api.structs:
        return kind.base
    if kind.base == "void":
        return "None"
    if kind.base not in SCALARS:
        raise ValueError(f"{kind} has no ctypes form here; expected one of {', '.join(SCALARS)}")
    return f"ct.c_{SCALARS[kind.base]}"


def _tuple(start: str, items: Sequence[str], end: str = "") -> list[str]:
    """Items in brackets after `start`, laid out as `ruff format` would leave them."""
    is_call = not start.endswith(" ")
    line = f"{start}({', '.join(items)}{',' * (len(items) == 1 and not is_call)}){end}"
    if len(line) <= WIDTH:
        return [line]
    indent = " " * (len(start) - len(start.lstrip()))
    return [f"{start}(", *(f"{indent}    {item}," for item in items), f"{indent}){end}"]
