"""The Fortran module, from its installed source."""

import shutil
from pathlib import Path

import header
import pytest

CHECKED = [
    "-std=f2018",
    "-Wall",
    "-Wno-unused-dummy-argument",
    "-Werror",
    "-fcheck=all",
    "-ffpe-trap=invalid,zero,overflow",
]
FLANG = shutil.which("flang-new-19") or shutil.which("flang")
HERE = Path(__file__).parent


def build(host, compiler, *arguments):
    return host.build(compiler, *host.pkg_config("--variable=fortran_source"), *arguments)


@pytest.mark.parametrize("compiler", ["gfortran", "flang"])
def test_the_whole_interface(host, compiler):
    if compiler == "flang" and not FLANG:
        pytest.skip("flang is not installed")
    compiler, flags = (FLANG, []) if compiler == "flang" else (compiler, CHECKED)
    program = build(host, compiler, *flags, HERE / "fortran_tests.f90")
    done = host.attempt(program)
    assert (done.returncode, done.stdout.strip(), done.stderr) == (0, "passed", "")
    stack = next(
        line for line in host.run("readelf", "-lW", program).splitlines() if "GNU_STACK" in line
    )
    assert "RWE" not in stack

    done = host.attempt(program, "without-stat")
    assert done.returncode != 0 and "EB2B" in done.stderr


def test_the_example(host):
    output = host.run(build(host, "gfortran", *CHECKED, header.ROOT / "docs/examples/orbit.f90"))
    assert output == "In 1 s the proton drifted 10000 m.\nThe kick gave it 1.000 times qE dt.\n"


def test_the_compiler_refuses_a_wrong_callback_and_a_view_of_an_expression(host):
    host.run("gfortran", "-fsyntax-only", *host.pkg_config("--variable=fortran_source"))
    example = (header.ROOT / "docs/examples/orbit.f90").read_text()
    view = "use boris\ntype(boris_array) :: a\nreal, target :: x(3)\na = boris_view(x)\nend\n"
    for good, change in [(example, (", value :: t", " :: t")), (view, ("view(x)", "view(2*x)"))]:
        for source, accepted in [(good, True), (good.replace(*change), False)]:
            (host.folder / "a.f90").write_text(source)
            assert (host.attempt("gfortran", "-fsyntax-only", "a.f90").returncode == 0) == accepted
