"""The public interface as data: what include/boris.h declares, in the order it declares it."""

import os
import re
import shlex
import subprocess
from dataclasses import dataclass, field, replace
from pathlib import Path

from pycparser import CParser, c_ast

ROOT = Path(__file__).resolve().parents[2]
PATH = ROOT / "include" / "boris.h"

# The parser needs to know only that these name types.
FIXED_WIDTH = [f"{sign}int{bits}_t" for sign in ("", "u") for bits in (8, 16, 32, 64)]
STANDARD_TYPES = f"typedef int size_t, ptrdiff_t, {', '.join(FIXED_WIDTH)};\n"


@dataclass(frozen=True)
class Type:
    """A C type. An array parameter is a pointer that remembers its `length`."""

    base: str  # such as "double", "size_t", "boris_solver" or "boris_field_fn"
    const: bool = False  # of the base, or of a pointer on the way to it
    pointers: int = 0
    length: int | None = None

    def __str__(self) -> str:
        stars = "*" * self.pointers
        suffix = f"[{self.length}]" if self.length and not self.pointers else ""
        return "const " * self.const + self.base + stars + suffix


@dataclass(frozen=True)
class Function:
    result: Type
    parameters: dict[str, Type]
    since: str = field(default="", compare=False)  # such as "1.0"; empty for a callback


@dataclass(frozen=True)
class Header:
    functions: dict[str, Function]
    callbacks: dict[str, Function]
    constants: dict[str, int]  # enumerators and the version macros
    structs: dict[str, dict[str, Type]]
    handles: list[str]  # opaque structs
    enums: list[list[str]] = field(default_factory=list)  # the enumerators of each


def read(path: Path = PATH) -> Header:
    text = _preprocess(path)
    directives = re.compile(r"^#.*$", re.MULTILINE)
    header = Header({}, {}, {}, {}, [])
    for name, body in re.findall(r"^#define (BORIS_\w+) +(\S.*)$", text, re.MULTILINE):
        value = CParser().parse(f"int value = {body};").ext[0].init
        header.constants[name] = _evaluate(value, header.constants)
    for node in CParser().parse(STANDARD_TYPES + directives.sub("", text)).ext:
        _add(header, node)
    tags = re.findall(r"@since ([\d.]+)\s+\*/\nBORIS_API [^(]*?(\w+)\(", path.read_text("utf-8"))
    since = {name: version for version, name in tags}
    for name, function in header.functions.items():
        if name not in since:
            raise ValueError(f"the comment on {name} must end with @since and a version")
        header.functions[name] = replace(function, since=since[name])
    return header


def _preprocess(path: Path) -> str:
    source = re.sub(r"^#include .*$", "", path.read_text("utf-8"), flags=re.MULTILINE)
    command = [*shlex.split(os.environ.get("CC", "cc")), "-E", "-P", "-dD", "-undef", "-U__GNUC__"]
    return subprocess.check_output([*command, "-x", "c", "-"], input=source, encoding="utf-8")


def _add(header: Header, node: c_ast.Node) -> None:
    match node.type:
        case c_ast.FuncDecl():
            header.functions[node.name] = _function(node.type)
        case c_ast.PtrDecl(type=c_ast.FuncDecl() as function):
            header.callbacks[node.name] = _function(function)
        case c_ast.Enum(values=values):
            for item in values.enumerators:
                header.constants[item.name] = _evaluate(item.value, header.constants)
            header.enums.append([item.name for item in values.enumerators])
        case c_ast.TypeDecl(type=c_ast.Struct(decls=None)):
            header.handles.append(node.name)
        case c_ast.TypeDecl(type=c_ast.Struct(decls=fields)):
            if any(each.bitsize for each in fields):
                raise ValueError(f"{node.name} has a bit field, whose layout is not portable")
            header.structs[node.name] = {each.name: _type(each.type) for each in fields}
        case _ if node.name not in re.findall(r"\w+", STANDARD_TYPES):
            raise ValueError(f"the header declares {node.name} in an unknown way")


def _function(node: c_ast.FuncDecl) -> Function:
    parameters = {}
    for parameter in node.args.params:
        kind = _type(parameter.type)
        if parameter.name:
            parameters[parameter.name] = replace(kind, pointers=1) if kind.length else kind
    return Function(_type(node.type), parameters)


def _type(node: c_ast.Node) -> Type:
    match node:
        case c_ast.PtrDecl():
            target = _type(node.type)
            to_const = isinstance(node.type, c_ast.PtrDecl) and "const" in node.type.quals
            return replace(target, const=target.const or to_const, pointers=target.pointers + 1)
        case c_ast.ArrayDecl(type=c_ast.ArrayDecl()):
            raise ValueError("an array of arrays must be declared flat, as a[9] for a[3][3]")
        case c_ast.ArrayDecl():
            return replace(_type(node.type), length=_evaluate(node.dim, {}))
    return Type(" ".join(node.type.names), "const" in node.quals)


def _evaluate(node: c_ast.Node, known: dict[str, int]) -> int:
    match node:
        case c_ast.Constant():
            return int(node.value, 0)
        case c_ast.ID():
            return known[node.name]
        case c_ast.UnaryOp(op="-"):
            return -_evaluate(node.expr, known)
        case c_ast.BinaryOp(op="+"):
            return _evaluate(node.left, known) + _evaluate(node.right, known)
        case c_ast.BinaryOp(op="*"):
            return _evaluate(node.left, known) * _evaluate(node.right, known)
    raise ValueError(f"a constant needs an explicit integer value, not {node}")
