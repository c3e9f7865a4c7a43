"""Every kind of field, from C++ and from Fortran."""

from pathlib import Path

import pytest
from test_cpp import STRICT
from test_fortran import CHECKED, FLANG

HOSTS = Path(__file__).parent / "hosts"


def test_cpp(host):
    assert host.run(host.build("g++", *STRICT, HOSTS / "fields.cpp")) == "passed\n"


@pytest.mark.parametrize("compiler", [["gfortran", *CHECKED], [FLANG]], ids=["gfortran", "flang"])
def test_fortran(host, compiler):
    if not compiler[0]:
        pytest.skip("flang is not installed")
    module = host.pkg_config("--variable=fortran_source")
    assert host.run(host.build(*compiler, *module, HOSTS / "fields.f90")) == "passed\n"
