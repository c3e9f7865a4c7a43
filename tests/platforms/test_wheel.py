"""Each way to install the Python package gives one that works outside the checkout.

BORIS_PYTHONS lists the interpreters, besides this one, that the same wheel must serve.
"""

import os
import subprocess
import sys

import header
import pytest

# Without NDEBUG the compiler's commands are those of a plain build, which ccache may have seen.
OPTIONS = ["--no-deps", "--config-settings=setup-args=-Db_ndebug=false"]
PIP = [sys.executable, "-m", "pip"]
PYTHONS = [each for each in os.environ.get("BORIS_PYTHONS", "").split(":") if each]

# A quarter turn of radius 1, in a field that a table gives.
TRACE = """
import numpy as np, libboris
rows = [f"{r},{z},0,2000" for r in range(5) for z in range(-2, 3)]
open("table.csv", "w").write("\\n".join(["r [m],z [m],Br [mT],Bz [mT]", *rows, ""]))
field = libboris.Field.read("table.csv")
orbit = libboris.trace(field, [0, 1, 0], [2, 0, 0], 1.0, t_end=np.pi / 4, dt=np.pi / 4000)
assert np.abs(orbit.x[-1] - [1, 0, 0]).max() < 1e-5, orbit.x[-1]
print(libboris.__file__)
"""


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def installed(folder, python, *what):
    """Returns a function that runs that Python in `folder`, once it has traced from a file."""
    site = folder / "site"
    run(*PIP, "--python", python, "install", "--no-compile", "--target", site, *what)
    env = {name: value for name, value in os.environ.items() if not name.startswith("BORIS")}
    env |= {"PYTHONPATH": str(site), "MPLBACKEND": "agg"}
    assert run(python, "-c", TRACE, cwd=folder, env=env) == f"{site}/libboris/__init__.py\n"
    return lambda script: run(python, script, cwd=folder, env=env)


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    run(*PIP, "wheel", *OPTIONS, "-w", folder, header.ROOT)
    (made,) = folder.glob("*.whl")
    return made


def test_the_wheel_names_a_platform_and_no_python(wheel):
    *_, python, abi, platform = wheel.stem.split("-")
    assert (python, abi) == ("py3", "none") and platform != "any"


def test_the_examples_run_from_the_wheel(wheel, tmp_path):
    python = installed(tmp_path, sys.executable, "--no-deps", wheel)
    output = python(header.ROOT / "docs/examples/belt.py")
    assert output == "NONE, 0.000000, 0.050\n"  # The energy is kept, and z is u·dt/γ.
    assert (tmp_path / "orbit.png").exists() and (tmp_path / "site/libboris/py.typed").exists()
    assert python(header.ROOT / "docs/examples/files.py") == "0.0025 0.2400\n" * 2


@pytest.mark.parametrize("python", PYTHONS)
def test_the_wheel_serves_another_python(wheel, tmp_path, python):
    installed(tmp_path, python, wheel)


def test_a_git_url(tmp_path):
    if not (header.ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    installed(tmp_path, sys.executable, *OPTIONS, f"git+file://{header.ROOT}")
