"""The C++ header, installed."""

from pathlib import Path

import header
import pytest

STRICT = ["-std=c++17", "-Wall", "-Wextra", "-Wpedantic", "-Werror", "-pthread"]


@pytest.mark.parametrize("compiler", ["g++", "clang++"])
def test_the_whole_interface(host, compiler):
    program = host.build(compiler, *STRICT, Path(__file__).parent / "cpp_tests.cpp")
    assert host.run(program) == "passed\n"


def test_wide_charges_and_progress(host):
    program = host.build("g++", *STRICT, Path(__file__).parent / "hosts/additions.cpp")
    assert host.run(program) == "passed\n"


@pytest.mark.parametrize(
    ("name", "output"),
    [
        ("patches", "u = (0.523, 0.538)\n"),  # 0.75·(cos, sin) of t/γ = 0.8
        ("losses", "They lasted until t = 1.41 and 10.00.\n"),  # asin(3/4)/0.6
    ],
)
def test_example(host, name, output):
    program = host.build("g++", *STRICT, "-fopenmp", header.ROOT / f"docs/examples/{name}.cpp")
    assert host.run(program) == output
