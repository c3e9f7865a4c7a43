"""Julia's raw layer. bindings/julia/src/abi.jl has the few definitions that it builds on."""

import re
import textwrap
from collections.abc import Iterable

import header

NOTICE = "# Made from include/boris.h by ./dev generate. Do not edit."
SCALARS = {
    "void": "Cvoid",
    "_Bool": "Bool",
    "char": "Cchar",
    "int": "Cint",
    "unsigned": "Cuint",
    "unsigned int": "Cuint",
    "float": "Cfloat",
    "double": "Cdouble",
    "size_t": "Csize_t",
    "ptrdiff_t": "Cptrdiff_t",
    **{f"int{bits}_t": f"Int{bits}" for bits in (8, 16, 32, 64)},
    **{f"uint{bits}_t": f"UInt{bits}" for bits in (8, 16, 32, 64)},
}
RESERVED = re.compile(
    "baremodule|begin|catch|ccall|elseif|end|export|false|finally|function|global|import|in|let"
    "|local|macro|module|quote|true|try|using|where"
)


def emit(api: header.Header) -> dict[str, str]:
    files = {
        "constants": ["\n".join(_constant(*each) for each in api.constants.items())],
        "structs": [_struct(api, *each) for each in api.structs.items()],
        "callbacks": [_callback(api, *each) for each in api.callbacks.items()],
        "functions": [_function(api, *each) for each in api.functions.items()],
    }
    return {
        f"bindings/julia/src/raw/{name}.jl": "\n\n".join([NOTICE, *blocks]) + "\n"
        for name, blocks in files.items()
    }


def _identifier(name: str) -> str:
    return f"{name}_" if RESERVED.fullmatch(name) else name


def _type(api: header.Header, kind: header.Type) -> str:
    """The type of a parameter, a result, or one element of a member."""
    pointers = kind.pointers
    if kind.base == "char" and kind.const and pointers:
        name, pointers = "Cstring", pointers - 1
    elif kind.base in api.callbacks:
        name = "Ptr{Cvoid}"
    elif kind.base in api.handles and pointers:
        name = "Cvoid"
    elif kind.base in api.structs:
        name = kind.base
    elif kind.base in SCALARS:
        name = SCALARS[kind.base]
    else:
        raise ValueError(f"no Julia type is known for {kind}")
    return "Ptr{" * pointers + name + "}" * pointers


def _tuple(items: Iterable[str]) -> str:
    listed = list(items)
    return f"({', '.join(listed)}{',' * (len(listed) == 1)})"


def _wrapped(line: str) -> str:
    return textwrap.fill(line, 100, subsequent_indent=" " * 8, break_long_words=False)


def _constant(name: str, value: int) -> str:
    return f"const {re.sub(r'^BORIS_(?=[A-Z])', '', name)} = {value}"


def _struct(api: header.Header, name: str, members: dict[str, header.Type]) -> str:
    lines = [f"Base.@kwdef struct {name} <: CStruct"]
    for member, kind in members.items():
        spelt = f"NTuple{{{kind.length},{_type(api, kind)}}}" if kind.length else _type(api, kind)
        default = f"sizeof({name})" if member == "struct_size" else f"zeroed({spelt})"
        lines.append(f"    {_identifier(member)}::{spelt} = {default}")
    return "\n".join([*lines, "end"])


def _callback(api: header.Header, name: str, callback: header.Function) -> str:
    types = _tuple(
        "user" if parameter == "user" else _type(api, kind)
        for parameter, kind in callback.parameters.items()
    )
    return "\n".join(
        [
            f'"`@{name} f` is a C pointer to `f({", ".join(callback.parameters)})`."',
            f"macro {name}(f::Any, user::Any = Ptr{{Cvoid}})",
            _wrapped(f"    return cfunction(f, {_type(api, callback.result)}, {types})"),
            "end",
        ]
    )


def _function(api: header.Header, name: str, function: header.Function) -> str:
    """The parameters need no types, since `ccall` converts and roots its arguments."""
    parameters = [_identifier(each) for each in function.parameters]
    result = _type(api, function.result)
    types = _tuple(_type(api, kind) for kind in function.parameters.values())
    arguments = ", ".join([f"@address(:{name})", result, types, *parameters])
    # Only what uses a handle can call back. What returns nothing is for finalizers.
    handles = any(k.base in api.handles and k.pointers == 1 for k in function.parameters.values())
    guard = "@uninterrupted " if handles and result != "Cvoid" else ""
    return "\n".join(
        [
            _wrapped(f"function {name}({', '.join(parameters)})::{result}"),
            _wrapped(f"    return {guard}ccall({arguments})"),
            "end",
        ]
    )
