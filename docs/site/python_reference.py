"""The reference of the Python package, as a page for Doxygen.

It is read from the source, so the manual needs neither the library nor NumPy.
"""

import ast
import functools
import html
import re
from collections.abc import Iterator
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[2] / "bindings/python/libboris"
_WIDTH = 88


@functools.cache
def _module(name: str) -> list[ast.stmt]:
    return ast.parse((PACKAGE / f"{name}.py").read_text("utf-8")).body


def _name(node: ast.stmt) -> str:
    match node:
        case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
            return name
        case ast.Assign(targets=[ast.Name(id=name)]) | ast.AnnAssign(target=ast.Name(id=name)):
            return name
    return ""


def _documented(body: list[ast.stmt]) -> Iterator[tuple[ast.stmt, str]]:
    """Each statement and its docstring, which for a variable is the string below it."""
    for node, below in zip(body, [*body[1:], None], strict=True):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node, ast.get_docstring(node) or ""
        elif isinstance(below, ast.Expr) and isinstance(below.value, ast.Constant):
            yield node, str(below.value.value)
        else:
            yield node, ""


def _find(module: str, name: str) -> tuple[str, ast.stmt, str] | None:
    """The module that defines a name, its definition and its docstring. None if it is foreign."""
    for node, text in _documented(_module(module)):
        if _name(node) == name:
            return module, node, text
        match node:
            case ast.ImportFrom(level=1, module=str(source)):
                if any(each.name == name for each in node.names):
                    return _find(source, name)
    return None


def _members(module: str, owner: ast.ClassDef) -> dict[str, tuple[ast.stmt, str]]:
    members = {_name(node): (node, text) for node, text in _documented(owner.body)}
    for base in owner.bases:
        found = _find(module, ast.unparse(base))
        if found and isinstance(found[1], ast.ClassDef) and found[1].name not in _public():
            inherited = _members(found[0], found[1])
            members |= {name: each for name, each in inherited.items() if name not in members}
    return members


def _public() -> list[str]:
    (listing,) = (node for node in _module("__init__") if _name(node) == "__all__")
    assert isinstance(listing, ast.Assign)
    return list(ast.literal_eval(listing.value))


def _type(annotation: ast.expr | None) -> str:
    return re.sub(r"^'(.*)'$|\b_\w+\.", r"\1", ast.unparse(annotation)) if annotation else ""


def _signature(name: str, function: ast.FunctionDef) -> str:
    def shown(argument: ast.arg, default: ast.expr | None = None) -> str:
        value = f" = {ast.unparse(default)}" if default else ""
        return f"{argument.arg}: {_type(argument.annotation)}{value}"

    given, result = function.args, _type(function.returns)
    if "property" in map(ast.unparse, function.decorator_list):
        return f"{name}: {result}"
    defaults = [None] * (len(given.args) - len(given.defaults)) + given.defaults
    parts = [shown(*each) for each in zip(given.args, defaults, strict=True)]
    parts = [part for part in parts if not part.startswith("self:")]
    parts += [f"*{shown(given.vararg)}"] if given.vararg else ["*"] * bool(given.kwonlyargs)
    parts += map(shown, given.kwonlyargs, given.kw_defaults)
    parts += [f"**{shown(given.kwarg)}"] if given.kwarg else []
    end = ")" if result == "None" else f") -> {result}"
    line = f"{name}({', '.join(parts)}{end}"
    return line if len(line) <= _WIDTH else f"{name}(\n    " + ",\n    ".join(parts) + f"\n{end}"


def _prose(text: str) -> str:
    """Paragraphs. A line that starts with names and a colon, or with a dash, is a list's item."""
    marked = re.sub(r"`([^`]+)`", r"<code>\1</code>", html.escape(text, quote=False))
    blocks = []
    for paragraph in filter(None, marked.split("\n\n")):
        if re.match(r"- |\w+(, \w+)*: ", paragraph):
            listed = re.sub(r"(?m)^- |^(\w+(?:, \w+)*):", r"<li><code>\1</code> ", paragraph)
            blocks.append(f"<ul>{listed.replace('<code></code> ', '')}</ul>")
        else:
            blocks.append(f"<p>{paragraph}</p>")
    return "".join(blocks)


def _entry(name: str, node: ast.stmt, text: str) -> str:
    head = name
    if isinstance(node, ast.FunctionDef):
        head = _signature(name, node)
    elif isinstance(node, ast.AnnAssign):
        head += f": {_type(node.annotation)}"
    elif isinstance(node, ast.Assign) and isinstance(node.value, ast.Constant | ast.UnaryOp):
        head += f" = {ast.unparse(node.value)}"
    return f'<pre class="signature" id="{name}">{html.escape(head)}</pre>\n{_prose(text)}\n'


def _section(name: str) -> str:
    found = _find("__init__", name)
    assert found, f"libboris.{name} is not defined in the package"
    module, node, text = found
    if isinstance(node, ast.ClassDef):
        members = _members(module, node)
        entries = [_entry(name, members.get("__init__", (node,))[0], text)]
        entries += [
            _entry(f"{name}.{member}", *each)
            for member, each in members.items()
            if member == "__call__" or (member and not member.startswith("_"))
        ]
    else:
        entries = [_entry(name, node, text)]
    return f"## {name} {{#python_{name}}}\n\n\\htmlonly\n{''.join(entries)}\\endhtmlonly\n"


def page() -> str:
    """Functions, then classes, then constants."""
    names = sorted(_public(), key=lambda name: (name.isupper(), name[0].isupper(), name != "trace"))
    opening = "Every public name of `libboris`. `Floats` is a NumPy array of float64.\n"
    return "\n".join(["# Python reference {#python_reference}\n", opening, *map(_section, names)])
