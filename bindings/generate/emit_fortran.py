"""The raw Fortran 2003 module. Its names are C's after `c_`, but for the constants."""

import re
import textwrap
from collections.abc import Iterable

import header
from header import Function, Header, Type

PATH = "bindings/fortran/raw/boris_raw.f90"
PUBLIC_NAMES = header.ROOT / "bindings/fortran/public.f90"
MODULES = ["boris_raw_constants", "boris_raw"]
WIDTH = 100

# Fortran has no unsigned integers, and Fortran 2003 has no c_ptrdiff_t.
SCALARS = {
    "double": "real(c_double)",
    "float": "real(c_float)",
    "char": "character(kind=c_char)",
    "int": "integer(c_int)",
    "unsigned": "integer(c_int)",
    "unsigned int": "integer(c_int)",
    "size_t": "integer(c_size_t)",
    "ptrdiff_t": "integer(c_intptr_t)",
} | {
    f"{sign}int{bits}_t": f"integer(c_int{bits}_t)"
    for sign in ("", "u")
    for bits in (8, 16, 32, 64, "ptr")
}
ZEROS = {
    "type(c_ptr)": "c_null_ptr",
    "type(c_funptr)": "c_null_funptr",
    "character(kind=c_char)": "c_null_char",
}

# What a C declaration cannot say. Any other pointer to numbers is an array of assumed size.
# A host's callback must match its interface, so a released callback's row never changes.
SHAPES = {
    "boris_batch_field_fn": {"x": "(n, 3)", "E": "(n, 3)", "B": "(n, 3)"},
    "boris_surface_fn": {"x": "(n, 3)", "v": "(n, 3)", "g": "(n)"},
    "boris_observer_fn": {"index": "(n)", "x": "(n, 3)", "v": "(n, 3)"},
    "boris_count_steps": {"steps": ""},
}
ONLY_WRITTEN = {("boris_surface_fn", "g"), ("boris_count_steps", "steps")}
PURE = {"boris_solver_name", "boris_status_text"}


def emit(api: Header) -> dict[str, str]:
    _check_names(api)
    lines = [
        "! Made from include/boris.h by ./dev generate.",
        "! SPDX-License-Identifier: MIT",
        "!",
        "! The C interface of libboris in Fortran 2003: write `use boris_raw`, and read boris.h.",
        "! Each function, struct and callback type has its C name after `c_`.",
        "",
        "module boris_raw_constants",
        "  use, intrinsic :: iso_c_binding, only: c_int, c_int64_t",
        "  implicit none",
        "  private :: c_int, c_int64_t",
        "",
        *(_constant(name, value) for name, value in api.constants.items()),
        "end module boris_raw_constants",
        "",
        "module boris_raw",
        "  use, intrinsic :: iso_c_binding",
        "  use boris_raw_constants",
        "  implicit none",
        "",
        "  ! Each struct starts zeroed, with its struct_size set. No type may ask for its own",
        "  ! size, so that is measured on a private twin.",
        *(line for name in api.structs for line in _struct(api, name)),
        "",
        "  abstract interface",
        *(line for name, each in api.callbacks.items() for line in _procedure(api, name, each)),
        "  end interface",
        "",
        "  ! Without `target`, an optimiser may assume that a call does not keep the addresses in",
        "  ! an argument, nor write through them.",
        "  interface",
        *(line for name, each in api.functions.items() for line in _procedure(api, name, each)),
        "  end interface",
        "end module boris_raw",
    ]
    return {PATH: "".join(_continued(line) + "\n" for line in lines)}


def _check_names(api: Header) -> None:
    """The constants share the module `boris` with its own names, and with those to come."""
    declared = [*api.functions, *api.callbacks, *api.structs, *api.handles]
    offered = re.findall(r"\bboris_\w+", PUBLIC_NAMES.read_text("utf-8"))
    _require_distinct("the header", [*api.constants, *declared, *offered, *MODULES])
    _require_distinct("the header", [f"c_{name}" for name in declared])
    for name, members in api.structs.items():
        _require_distinct(name, members)
    for name, function in (api.functions | api.callbacks).items():
        _require_distinct(name, function.parameters)


def _require_distinct(scope: str, names: Iterable[str]) -> None:
    seen: dict[str, str] = {}
    for name in names:
        if not re.fullmatch(r"[A-Za-z]\w{0,62}", name):
            raise ValueError(f"in {scope}, {name} is too long for Fortran or starts with no letter")
        if (former := seen.setdefault(name.lower(), name)) != name:
            raise ValueError(f"in {scope}, {former} and {name} collide: Fortran ignores case")


def _constant(name: str, value: int) -> str:
    if abs(value) < 2**31:
        return f"  integer(c_int), parameter :: {name} = {value}"
    return f"  integer(c_int64_t), parameter :: {name} = {value}_c_int64_t"


def _type(api: Header, base: str, pointers: int) -> str:
    if pointers:
        return "type(c_ptr)"
    if base in api.callbacks:
        return "type(c_funptr)"
    if base in api.structs:
        return f"type(c_{base})"
    if base not in SCALARS:
        raise ValueError(f"the C type {base} needs a row in SCALARS of {__name__}.py")
    return SCALARS[base]


def _struct(api: Header, name: str) -> list[str]:
    members = {each: _member(api, each, kind) for each, kind in api.structs[name].items()}
    lines = [""]
    if "struct_size" in members:
        lines += [f"  type, bind(c), private :: t_{name}", *members.values(), "  end type"]
        size = f"size(transfer(t_{name}(), [0_c_int8_t]))"
        members["struct_size"] = members["struct_size"].removesuffix("0") + size
    return [*lines, f"  type, bind(c) :: c_{name}", *members.values(), "  end type"]


def _member(api: Header, name: str, kind: Type) -> str:
    spelling = _type(api, kind.base, kind.pointers)
    zero = ZEROS.get(spelling, f"c_{kind.base}()" if kind.base in api.structs else "0")
    return f"    {spelling} :: {name}{f'({kind.length})' if kind.length else ''} = {zero}"


def _procedure(api: Header, name: str, function: Function) -> list[str]:
    result = function.result
    what = "subroutine" if str(result) == "void" else "function"
    binding = "c" if name in api.callbacks else f'c, name="{name}"'
    prefix = "pure " * (name in PURE)
    lines = [
        f"    {prefix}{what} c_{name}({', '.join(function.parameters)}) bind({binding})",
        "      import",
    ]
    if what == "function":
        lines += [f"      {_type(api, result.base, result.pointers)} :: c_{name}"]
    groups: dict[str, list[str]] = {}
    for parameter, kind in function.parameters.items():
        attributes, shape = _dummy(api, name, parameter, kind)
        groups.setdefault(attributes, []).append(parameter + shape)
    lines += [f"      {attributes} :: {', '.join(names)}" for attributes, names in groups.items()]
    return [*lines, f"    end {what}"]


def _dummy(api: Header, owner: str, name: str, kind: Type) -> tuple[str, str]:
    """A parameter's type with its attributes, and its shape."""
    opaque = kind.base in (*api.handles, "void")
    by_value = kind.pointers == int(opaque)
    spelling = _type(api, kind.base, kind.pointers if by_value else kind.pointers - 1)
    may_hold_addresses = spelling.startswith("type(")
    if by_value:
        passing, shape = "value" + ", intent(in)" * (owner in PURE), ""
    else:
        one = may_hold_addresses and not (kind.const and kind.pointers > 1)
        shape = f"({kind.length})" if kind.length else "" if one else "(*)"
        shape = SHAPES.get(owner, {}).get(name, shape)
        written = (owner, name) in ONLY_WRITTEN or kind.base in api.handles
        passing = f"intent({'in' if kind.const else 'out' if written else 'inout'})"
    target = ", target" * (may_hold_addresses and owner in api.functions)
    return f"{spelling}, {passing}{target}", shape


def _continued(line: str) -> str:
    indent = " " * (len(line) - len(line.lstrip()) + 4)
    parts = textwrap.wrap(line, WIDTH - 2, subsequent_indent=indent, break_long_words=False)
    return " &\n".join(parts) if len(line) > WIDTH else line
