"""Each binding covers the whole header, and agrees with it. test_julia.py has Julia's types."""

import ctypes
import re
from enum import IntEnum

import header
import pytest

API = header.read()
BINDINGS = header.ROOT / "bindings"


def source(pattern, without=()):
    return "".join(
        p.read_text() for p in sorted(BINDINGS.glob(pattern)) if not p.name.startswith(without)
    )


def words(text):
    return set(re.findall(r"\w+", text))


SHORTCUTS = {"boris_solver_set_field", "boris_solver_set_batch_field"}


@pytest.mark.parametrize(
    ("pattern", "raw", "prefix", "spare"),
    [
        ("fortran/*.f90", "c_", "c_", set()),
        ("cpp/**/*.hpp", (), "", set()),
        # These make every callback a field object, and Python takes one particle as a batch.
        ("julia/src/*.jl", "functions", "", SHORTCUTS),
        ("python/libboris/*.py", "_abi", "", SHORTCUTS | {"boris_advance_one", "boris_kick_one"}),
    ],
)
def test_every_function_is_offered(pattern, raw, prefix, spare):
    used = words(source(pattern, raw))
    assert {name for name in API.functions if prefix + name not in used} == spare


def test_cpp_names_every_constant_and_member():
    # It includes the header, so the compiler checks types and values.
    used = words(source("cpp/**/*.hpp"))
    assert {name for name in API.constants if "VERSION" not in name} <= used
    for struct, members in API.structs.items():
        whole = struct in ("boris_crossing", "boris_centre", "boris_advice")
        assert struct in used and (whole or set(members) <= used), struct


FORTRAN = re.sub(r"&\n\s*", "", source("fortran/*.f90"))


def fortran_type(kind, member):
    """A declaration's type, whether it is passed by value, and its length."""
    if kind.base in API.callbacks:
        return "type(c_funptr)", not member, None
    if kind.pointers and (member or kind.base in (*API.handles, "void")):
        return "type(c_ptr)", not member and kind.pointers == 1, None
    named = {"double": "real(c_double)", "char": "character(kind=c_char)"}
    other = f"type(c_{kind.base})" if kind.base in API.structs else f"integer(c_{kind.base})"
    return named.get(kind.base, other), not member and not kind.pointers, kind.length


def declared(body):
    found = {}
    for attributes, names in re.findall(r"^ +(.*) :: (.*)$", body, re.M):
        for name, length in re.findall(r"(\w+)(?:\((\d+|[^)]*)\))?(?: = \w+)?", names):
            size = int(length) if length.isdigit() else None
            found[name] = attributes.split(",")[0], ", value" in attributes, size
    return found


def test_fortran_agrees_with_the_header():
    for name, members in API.structs.items():
        body = re.search(rf"type, bind\(c\) :: c_{name}\n(.*?)end type", FORTRAN, re.S)[1]
        assert list(declared(body).items()) == [
            (m, fortran_type(k, True)) for m, k in members.items()
        ]
    for name, function in (API.functions | API.callbacks).items():
        pattern = rf"^ +(\S*) ?(?:function|subroutine) c_{name}\((.*?)\) *bind\((.*?)\)\n(.*?)end "
        result, arguments, binding, body = re.search(pattern, FORTRAN, re.S | re.M).groups()
        assert result == (
            "" if str(function.result) == "void" else fortran_type(function.result, True)[0]
        )
        assert re.findall(r"\w+", arguments) == list(function.parameters)
        assert declared(body) == {p: fortran_type(k, False) for p, k in function.parameters.items()}
        assert binding == ("c" if name in API.callbacks else f'c, name="{name}"')


def test_fortran_constants_and_public_names(host):
    public = [name for name in API.functions if name != "boris_last_error"]
    lines = ["use boris", *(f"use boris, only: {name}" for name in public), "implicit none"]
    lines += [f"print *, {name}" for name in API.constants]
    (host.folder / "a.f90").write_text("\n".join([*lines, "end"]))
    program = host.build("gfortran", *host.pkg_config("--variable=fortran_source"), "a.f90")
    assert [int(value) for value in host.run(program).split()] == list(API.constants.values())


def test_python_agrees_with_the_header(libboris):
    abi = libboris._abi

    def expected(kind):
        if kind.pointers or kind.base in API.callbacks:
            return ctypes.c_char_p if kind.base == "char" else ctypes.c_void_p
        name = kind.base.replace("ptrdiff", "ssize").replace("32_t", "32").replace("64_t", "64")
        base = getattr(ctypes, f"c_{name}", None) or getattr(abi, name, None)
        return base * kind.length if kind.length else base

    def signature(function):
        return expected(function.result), *map(expected, function.parameters.values())

    assert abi.FUNCTIONS == {name: signature(each) for name, each in API.functions.items()}
    for name, function in API.callbacks.items():
        assert (getattr(abi, name)._restype_, *getattr(abi, name)._argtypes_) == signature(function)
    for name, members in API.structs.items():
        assert list(getattr(abi, name)._fields_) == [(m, expected(k)) for m, k in members.items()]

    constants = {}
    for name, value in vars(libboris.constants).items():
        if name.startswith("VERSION"):
            constants[f"BORIS_{name}"] = value
        elif isinstance(value, type) and issubclass(value, IntEnum):
            prefix = {"Code": "ERROR_", "Stop": "STOP_"}.get(name, "")
            constants |= {f"BORIS_{prefix * bool(each)}{each.name}": each for each in value}
    del constants["BORIS_NONE"]
    assert constants == API.constants
