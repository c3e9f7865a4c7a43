"""Each way to install the Python package gives one that works outside the checkout."""

import os
import subprocess
import sys

import header
import pytest

# These test the packaging; optimising the kernels once more would take minutes.
OPTIONS = ["--no-deps", "--config-settings=setup-args=-Doptimization=0"]


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("way", ["folder", "wheel", "git"])
def test_install(way, tmp_path):
    pip = [sys.executable, "-m", "pip"]
    source = header.ROOT
    if way == "git":
        if not (source / ".git").exists():
            pytest.skip("this is not a git checkout")
        source = f"git+file://{source}"
    if way == "wheel":
        run(*pip, "wheel", *OPTIONS, "-w", tmp_path, source)
        (source,) = tmp_path.glob("*.whl")
    run(*pip, "install", *OPTIONS, "--target", tmp_path / "site", source)

    env = {name: value for name, value in os.environ.items() if not name.startswith("BORIS")}
    env |= {"PYTHONPATH": str(tmp_path / "site"), "MPLBACKEND": "agg"}
    output = run(sys.executable, header.ROOT / "docs/examples/belt.py", cwd=tmp_path, env=env)
    assert output == "NONE, 0.000000, 0.050\n"  # The energy is kept, and z is u·dt/γ.
    assert (tmp_path / "orbit.png").exists() and (tmp_path / "site/libboris/py.typed").exists()
    output = run(sys.executable, header.ROOT / "docs/examples/files.py", cwd=tmp_path, env=env)
    assert output == "0.0025 0.2400\n" * 2
