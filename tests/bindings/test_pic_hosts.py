"""The PIC step from C++ and Fortran."""

import pytest
from test_cpp import STRICT
from test_fortran import CHECKED, FLANG, build
from test_fortran_host import HOSTS, flang


@pytest.mark.parametrize("compiler", ["g++", "clang++"])
def test_cpp(host, compiler):
    assert host.run(host.build(compiler, *STRICT, HOSTS / "pic.cpp")) == "passed\n"


@pytest.mark.parametrize(
    "compiler",
    [
        pytest.param(["gfortran", *CHECKED], id="checked"),
        pytest.param(["gfortran", "-O2", "-flto"], id="lto"),
        pytest.param(["gfortran", "-O2", "-flto", "-DONE_CALL"], id="lto-one-call"),
        pytest.param([FLANG], id="flang", marks=flang),
    ],
)
def test_fortran(host, compiler):
    assert host.run(build(host, *compiler, HOSTS / "pic.F90")) == "passed\n"
