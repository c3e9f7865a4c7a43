"""Each idiomatic layer offers the whole header. The raw layers are generated from it."""

import re

import header
import pytest

API = header.read()
BINDINGS = header.ROOT / "bindings"


def by_hand(pattern):
    texts = [path.read_text("utf-8") for path in sorted(BINDINGS.glob(pattern))]
    return "".join(text for text in texts if "./dev generate" not in text.partition("\n")[0])


def words(text):
    return set(re.findall(r"\w+", text))


SHORTCUTS = {"boris_solver_set_field", "boris_solver_set_batch_field"}


@pytest.mark.parametrize(
    ("pattern", "spare"),
    [
        ("fortran/**/*.f90", set()),
        ("cpp/**/*.hpp", set()),
        # These make every callback a field object, and Python takes one particle as a batch.
        ("julia/src/**/*.jl", SHORTCUTS),
        ("python/libboris/**/*.py", SHORTCUTS | {"boris_advance_one", "boris_kick_one"}),
    ],
    ids=["fortran", "cpp", "julia", "python"],
)
def test_every_function_is_offered(pattern, spare):
    used = {word.removeprefix("c_") for word in words(by_hand(pattern))}
    assert set(API.functions) - used <= spare


def test_cpp_names_every_constant_and_member():
    # It includes the header, so the compiler checks types and values.
    used = words(by_hand("cpp/**/*.hpp"))
    assert {name for name in API.constants if "VERSION" not in name} <= used
    for struct, members in API.structs.items():
        whole = struct in ("boris_crossing", "boris_centre", "boris_advice")
        assert struct in used and (whole or set(members) <= used), struct


@pytest.mark.parametrize(
    ("pattern", "spare"),
    [
        ("fortran/**/*.f90", set()),
        # Julia's surfaces are called point by point, and Python takes crossings as they come.
        ("julia/src/**/*.jl", {"is_static"}),
        ("python/libboris/**/*.py", {"max_crossings", "crossing_count"}),
    ],
    ids=["fortran", "julia", "python"],
)
def test_every_option_is_offered(pattern, spare):
    used = words(by_hand(pattern)) | {"struct_size"}
    for struct in "grid", "mesh", "pic", "surface", "plan":
        assert set(API.structs[f"boris_{struct}"]) - used <= spare, struct


def test_fortran_constants_and_public_names(host):
    public = [name for name in API.functions if name != "boris_last_error"]
    lines = ["use boris", *(f"use boris, only: {name}" for name in public), "implicit none"]
    lines += [f"print *, {name}" for name in API.constants]
    (host.folder / "a.f90").write_text("\n".join([*lines, "end"]))
    program = host.build("gfortran", *host.pkg_config("--variable=fortran_source"), "a.f90")
    assert [int(value) for value in host.run(program).split()] == list(API.constants.values())
