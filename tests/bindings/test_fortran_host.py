"""The Fortran modules under a host's optimiser, threads and flags, and the raw one's generator."""

import re
from dataclasses import replace
from pathlib import Path

import emit_fortran
import header
import pytest
from header import Function, Type
from test_fortran import FLANG, build

HOSTS = Path(__file__).parent / "hosts"
API = header.read()
FORMS = ["2*{}", "({})"]
F2003 = ["gfortran", "-std=f2003", "-Wall", "-Werror"]
flang = pytest.mark.skipif(not FLANG, reason="flang is not installed")
COMPILERS = [pytest.param(F2003, id="gfortran"), pytest.param([FLANG], id="flang", marks=flang)]


@pytest.mark.parametrize("flag", ["-finline", "-fno-inline", "-DONE_CALL"])
def test_every_write_is_seen(host, flag):
    """A program that makes just one call has the most inlined into it."""
    program = build(host, "gfortran", "-O2", "-flto", flag, HOSTS / "seen.F90")
    assert host.run(program) == "passed\n"


@pytest.mark.parametrize("compiler", COMPILERS)
def test_a_host_of_the_raw_module_sees_its_push(host, compiler):
    raw = host.pkg_config("--variable=fortran_raw_source")
    lto = ["-flto"] * (compiler == F2003)
    program = host.build(*compiler, "-O2", *lto, *raw, header.ROOT / "docs/examples/raw.f90")
    assert host.run(program) == "x = 6.0, v = 3.0\n"


def test_no_view_is_made_of_an_expression(host):
    host.run("gfortran", "-fsyntax-only", *host.pkg_config("--variable=fortran_source"))
    views = [("view", "a"), ("input", "a"), ("shared", "a"), ("values", "a"), ("values", "b")]
    views += [("columns", "b"), ("rows", "b")]
    cases = [(f"{view}({name})", True) for view, name in views]
    cases += [(f"{view}({form.format(name)})", False) for view, name in views for form in FORMS]
    cases += [("input(a([1, 3]))", False), ("shared([1.0, 2.0, 3.0])", False)]
    cases += [("input(given)", True), ("shared(given)", True), ("input(a(::2))", True)]
    for call, accepted in cases:
        (host.folder / "a.f90").write_text(
            "subroutine s(given)\nuse boris\nreal, target, intent(in) :: given(:)\n"
            f"real, target :: a(3), b(3, 3)\nassociate (v => boris_{call})\nend associate\nend\n"
        )
        done = host.attempt("gfortran", "-fsyntax-only", "a.f90")
        assert (done.returncode == 0) == accepted, (call, done.stderr)


def test_each_thread_gets_its_own_strings(host):
    program = build(host, "gfortran", "-fopenmp", HOSTS / "strings.f90")
    assert host.run(program) == "0 wrong\n"
    # A race may be missed, but not gfortran's static variable for a length.
    assert not re.findall(r" [bd] slen\S*", host.run("nm", program))


@pytest.mark.parametrize(
    "compiler",
    [
        "gfortran -fcheck=all",
        "gfortran -fdefault-integer-8 -fdefault-real-8 -std=f2018 -Wall -Werror",
        pytest.param(f"{FLANG} -fdefault-integer-8 -fdefault-real-8", marks=flang),
    ],
)
def test_any_default_kinds(host, compiler):
    assert host.run(build(host, *compiler.split(), HOSTS / "kinds.f90")) == "passed\n"


GROWTH = """
enum { BORIS_FRESH = -5, BORIS_VAST = 5000000000 };
typedef struct boris_novel {
    size_t struct_size;
    int16_t small;
    const boris_field *field;
    float pair[2];
    boris_grid nested[2];
    char letter;
    boris_surface *surfaces;
    double *rows[3];
    boris_progress_fn callback;
    int32_t last;
} boris_novel;
/** @since 1.1 */
BORIS_API float boris_try(const boris_novel *novel, const boris_field *const *fields, int16_t n);
"""


@pytest.mark.parametrize("compiler", COMPILERS)
def test_c_agrees_with_the_layouts_of_a_header_that_has_grown(host, compiler):
    text = header.PATH.read_text("utf-8").replace("/** @} */", GROWTH)
    (host.folder / "grown.h").write_text(text, "utf-8")
    api = header.read(host.folder / "grown.h")
    assert "boris_novel" in api.structs
    (host.folder / "raw.f90").write_text(emit_fortran.emit(api)[emit_fortran.PATH])

    declarations, pairs = [], [(name, name) for name in api.constants]
    for i, (name, members) in enumerate(api.structs.items()):
        declarations += [f"type(c_{name}), target :: s{i}"]
        pairs += [(f"sizeof({name})", f"size(transfer(s{i}, [0_c_int8_t]))")]
        if "struct_size" in members:
            pairs += [(f"sizeof({name})", f"s{i}%struct_size")]
        for member in members:
            offset = f"at(c_loc(s{i}%{member})) - at(c_loc(s{i}))"
            size = f"size(transfer(s{i}%{member}, [0_c_int8_t]))"
            pairs += [(f"offsetof({name}, {member})", offset)]
            pairs += [(f"sizeof((({name} *)0)->{member})", size)]
    c = ['#include "grown.h"', "#include <stdio.h>", "int main(void) {"]
    c += [f'printf("%lld\\n", (long long){number});' for number, _ in pairs]
    fortran = ["use boris_raw", "implicit none", *declarations]
    fortran += [f"print '(i0)', {number}" for _, number in pairs]
    fortran += ["contains", "integer(c_intptr_t) function at(p)", "type(c_ptr), intent(in) :: p"]
    fortran += ["at = transfer(p, at)", "end function", "end"]
    (host.folder / "a.c").write_text("\n".join([*c, "}"]))
    (host.folder / "a.f90").write_text("\n".join(fortran))
    expected = host.run(host.build("cc", "a.c")).split()
    assert len(expected) == len(pairs)
    assert host.run(host.build(*compiler, "raw.f90", "a.f90")).split() == expected


def test_c_agrees_with_the_prototypes(host):
    """gfortran writes the C prototype that each interface stands for."""
    written = host.run(
        "gfortran", "-fsyntax-only", "-fc-prototypes", header.ROOT / emit_fortran.PATH
    )
    sizes = {"int": "int", "int32_t": "int", "double": "double", "void": "void"}
    sizes |= {"size_t": "long", "int64_t": "long"}

    def passed(kind):
        return "*" if kind.pointers or kind.base in API.callbacks else sizes[kind.base]

    for name, function in API.functions.items():
        result, parameters = re.search(rf"^(.*)\b{name} \((.*)\);", written, re.M).groups()
        found = ["*" if "*" in each else each.split()[-2] for each in parameters.split(",") if each]
        found = [sizes.get(each, each) for each in found]
        assert found == [passed(kind) for kind in function.parameters.values()], name
        assert ("*" if "*" in result else result.strip()) == passed(function.result), name


NUMBER = Type("double")


@pytest.mark.parametrize(
    ("part", "addition", "names"),
    [
        ("constants", {"BORIS_VERSION": 1}, "BORIS_VERSION and boris_version"),
        ("constants", {"BORIS_ROWS": 1}, "BORIS_ROWS and boris_rows"),
        ("structs", {"boris_new": {"B": NUMBER, "b": NUMBER}}, "boris_new, B and b"),
        ("functions", {"boris_new": Function(NUMBER, {"R": NUMBER, "r": NUMBER})}, "R and r"),
    ],
)
def test_names_that_differ_only_in_case_are_refused(part, addition, names):
    with pytest.raises(ValueError, match=f"{names} collide"):
        emit_fortran.emit(replace(API, **{part: getattr(API, part) | addition}))
