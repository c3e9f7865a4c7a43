"""Fixtures for the tests that use the library as a host does: installed, outside the checkout."""

import importlib
import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parent / "support"))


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
    installed = next(root.rglob("boris.h")).parents[1]
    pc = next(root.rglob("boris.pc"))
    pc.write_text(f"prefix={installed}\n" + pc.read_text().split("\n", 1)[1])
    return installed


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
