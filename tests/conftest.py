"""Fixtures for the tests that use the library as a host does: installed, outside the checkout."""

import importlib
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parent / "support"))
sys.path.insert(0, str(Path(__file__).parents[1] / "bindings/generate"))


class Host:
    """Runs commands in a scratch folder, with a scratch installation on every search path."""

    def __init__(self, prefix, folder):
        self.prefix, self.folder = prefix, folder
        self.lib = next(prefix.rglob("libboris.so")).parent
        paths = {"PKG_CONFIG_PATH": self.lib / "pkgconfig", "LD_LIBRARY_PATH": self.lib}
        self.env = os.environ | {name: str(path) for name, path in paths.items()}

    def attempt(self, *command, **env):
        return subprocess.run(
            command, cwd=self.folder, env=self.env | env, capture_output=True, encoding="utf-8"
        )

    def run(self, *command, **env):
        done = self.attempt(*command, **env)
        assert done.returncode == 0, f"{command}\n{done.stdout}\n{done.stderr}"
        return done.stdout

    def pkg_config(self, *options):
        return shlex.split(self.run("pkg-config", *options, "boris"))

    def build(self, compiler, *arguments):
        """Compiles and links a program, and returns its path."""
        self.run(
            compiler, *arguments, *self.pkg_config("--cflags", "--libs"), "-lm", "-o", "program"
        )
        return self.folder / "program"


@pytest.fixture(scope="session")
def build():
    return Path(os.environ["BORIS_BUILD"]).resolve()


@pytest.fixture(scope="session")
def prefix(build, tmp_path_factory):
    root = tmp_path_factory.mktemp("root")
    command = ["meson", "install", "-C", build, "--no-rebuild", "--quiet", "--destdir", root]
    subprocess.run(command, check=True)
    return next(root.rglob("boris.h")).parents[1]


@pytest.fixture
def host(prefix, tmp_path):
    return Host(prefix, tmp_path)


@pytest.fixture(scope="session")
def libboris(build):
    """The Python package from the checkout, on the library under test."""
    os.environ["BORIS_LIBRARY"] = str(build / "lib/libboris.so")
    os.environ["PYTHONPATH"] = str(Path(__file__).parents[1] / "bindings/python")
    os.environ["MPLBACKEND"] = "agg"
    sys.path.insert(0, os.environ["PYTHONPATH"])
    return importlib.import_module("libboris")


def lacking(what):
    """Skips a test on a system that cannot run it. In CI, every test must run."""
    (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(what)


@pytest.fixture(scope="module")
def julia(build, prefix, tmp_path_factory):
    if not shutil.which("julia"):
        lacking("no julia is on PATH")
    depot = tmp_path_factory.mktemp("depot")
    # The empty entry keeps the depots that hold the standard library.
    env = {"JULIA_DEPOT_PATH": f"{depot}:", "BORIS_LIBRARY": str(build / "lib/libboris.so")}
    command = ["julia", "--startup-file=no", "--depwarn=error"]
    return lambda *arguments, **more: Host(prefix, depot).run(*command, *arguments, **env | more)


@pytest.fixture(scope="session")
def mpich(prefix, tmp_path_factory):
    """Ubuntu 24.04's MPICH makes each process a world of its own."""
    host = Host(prefix, tmp_path_factory.mktemp("mpich"))
    (host.folder / "size.c").write_text(
        "#include <mpi.h>\n#include <stdio.h>\nint main(void) { int n; MPI_Init(0, 0);"
        'MPI_Comm_size(MPI_COMM_WORLD, &n); printf("<%d>", n); return MPI_Finalize(); }'
    )
    host.run("mpicc.mpich", "size.c")
    launcher = ["mpiexec.mpich", "-launcher", "fork", "-iface", "lo", "-hosts", "127.0.0.1"]
    if "<2>" not in host.attempt(*launcher, "-n", "2", "./a.out").stdout:
        lacking("this system's mpiexec.mpich cannot start two ranks of one job")
