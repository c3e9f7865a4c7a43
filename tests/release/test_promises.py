"""The examples and binding tests of release 1.0, unchanged, against today's library.

The "old" side has 1.0's header and bindings, as a program that was built then has. The "new" side
has today's. Of 1.0's tests, those are left out that read the bindings' source and ran nothing.
"""

import shutil
import sys
from pathlib import Path

import header
import numpy as np
import pytest
from conftest import Host

FROZEN = Path(__file__).parent / "frozen/1.0"
EXAMPLES = FROZEN / "docs/examples"

# The only assertions that are changed: for a side and a file, the text and what takes its place.
# 1.0's tests took the library to be as old as their header, which is just what the old side denies.
SAME_VERSION = "version() == BORIS_VERSION_NUMBER", "version() > BORIS_VERSION_NUMBER"
CHANGED = {
    (FROZEN, "cpp_tests.cpp"): SAME_VERSION,
    (FROZEN, "fortran_tests.f90"): SAME_VERSION,
    # 1.0's deepcopy of a Solver or a Field raised TypeError. 1.1 copies them, as executors need.
    (header.ROOT, "test_python.py"): (
        "for handle in (particles, solver, libboris.Field.uniform()):",
        "for handle in (particles,):",
    ),
}

# What 1.0's tests expected these to print. The other programs check their own results.
PRINTED = {
    "first.c": "In 1 s the proton drifted 10000 m along E x B.",
    "plugin.c": "v = (-0.6, -0.8, 0)",
    "reload.c": "10 10",
    "patches.cpp": "u = (0.523, 0.538)",
    "losses.cpp": "They lasted until t = 1.41 and 10.00.",
    "cpp_tests.cpp": "passed",
    "orbit.f90": "In 1 s the proton drifted 10000 m.\nThe kick gave it 1.000 times qE dt.",
    "fortran_tests.f90": "passed",
}


def each(*patterns):
    paths = sorted(path for pattern in patterns for path in FROZEN.rglob(pattern))
    return pytest.mark.parametrize("source", paths, ids=lambda path: path.name)


def promised(root, source, folder):
    """The frozen file itself, or a copy in `folder` with its one change."""
    if (root, source.name) not in CHANGED:
        return source
    old, new = CHANGED[root, source.name]
    before, after = source.read_text("utf-8").split(old)
    (folder / source.name).write_text(before + new + after, "utf-8")
    return folder / source.name


def check(source, output):
    assert source.name not in PRINTED or output.strip() == PRINTED[source.name]


@pytest.fixture(scope="module", params=["old", "new"])
def root(request):
    """The tree whose header and bindings are used."""
    return FROZEN if request.param == "old" else header.ROOT


@each("examples/*.c", "examples/*.cpp", "bindings/*.c", "bindings/*.cpp")
def test_c_and_cpp(host, root, source):
    compiler = ["cc"] if source.suffix == ".c" else ["g++", "-std=c++17", "-fopenmp", "-pthread"]
    first = [f"-I{FROZEN}", f"-I{FROZEN}/bindings/cpp"] if root == FROZEN else []
    flags = [*first, "-MD", "-MF", "used", "-Wl,--as-needed"]  # reload.c must not be linked to it.
    program = host.build(*compiler, *flags, promised(root, source, host.folder), "-ldl")
    assert (f"{FROZEN}/boris.h" in (host.folder / "used").read_text()) == (root == FROZEN)
    check(source, host.run(program))


@pytest.mark.parametrize(
    ("kind", "command"),
    [("cmake", ["cmake", "-G", "Ninja", "-B", "out"]), ("meson", ["meson", "setup", "out"])],
)
def test_build_files(host, kind, command):
    shutil.copytree(EXAMPLES / kind, host.folder, dirs_exist_ok=True)
    source = Path(shutil.copy(EXAMPLES / "first.c", host.folder))
    host.run(*command, CMAKE_PREFIX_PATH=str(host.prefix))
    host.run("ninja", "-C", "out")
    check(source, host.run("out/host"))


@pytest.fixture(scope="module")
def fortran(root, prefix, tmp_path_factory):
    """Builds a program with the module, which is compiled once. Returns a function to run it."""
    host = Host(prefix, tmp_path_factory.mktemp("fortran"))
    compiler = ["gfortran", "-fcheck=all", "-ffpe-trap=invalid,zero,overflow"]
    (new,) = host.pkg_config("--variable=fortran_source")
    host.run(*compiler, "-c", FROZEN / "bindings/fortran/boris.f90" if root == FROZEN else new)

    def build(source):
        program = host.build(*compiler, "boris.o", promised(root, source, host.folder))
        return lambda *arguments: host.run(program, *arguments)

    return build


@each("examples/*.f90", "bindings/*.f90")
def test_fortran(fortran, source):
    check(source, fortran(source)())


def test_fortran_pic(fortran):
    """A cold plasma with equal plasma and cyclotron frequencies rings at √2."""
    t, amplitude = np.loadtxt(fortran(EXAMPLES / "pic.F90")("upper-hybrid").splitlines()).T
    peaks = t[1:-1][(amplitude[1:-1] > amplitude[:-2]) & (amplitude[1:-1] > amplitude[2:])]
    assert 2 * np.pi / np.diff(peaks).mean() == pytest.approx(np.sqrt(2), rel=0.01)


def test_python(build, host, root):
    # 1.0's fixtures take the package from the tree around them.
    shutil.copytree(FROZEN / "tests", host.folder / "tests")
    shutil.copytree(root / "bindings/python", host.folder / "bindings/python")
    folder = host.folder / "tests/bindings"
    tests = promised(root, folder / "test_python.py", folder)
    host.run(sys.executable, "-m", "pytest", "-q", tests, BORIS_BUILD=str(build))

    env = {"BORIS_LIBRARY": str(host.lib / "libboris.so"), "PYTHONPATH": "bindings/python"}
    output = host.run(sys.executable, EXAMPLES / "belt.py", MPLBACKEND="agg", **env)
    assert output == "NONE, 0.000000, 0.050\n"


def test_julia(julia, root):
    tests = FROZEN / "bindings/julia/test/runtests.jl"
    assert "Test Summary" in julia(f"--project={root}/bindings/julia", "-O0", tests)
