"""Tolerances, clocks and walls through the compiled bindings."""

from pathlib import Path

HERE = Path(__file__).parent


def test_cpp(host):
    host.run(host.build("g++", "-std=c++17", "-Wall", "-Wextra", "-Werror", HERE / "tolerance.cpp"))


def test_fortran(host):
    module = host.pkg_config("--variable=fortran_source")
    host.run(host.build("gfortran", "-fcheck=all", *module, HERE / "tolerance.f90"))
