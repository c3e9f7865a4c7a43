"""The manual's worked examples, on the files that they write themselves."""

import importlib
import runpy
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")

EXAMPLES = Path(__file__).parents[2] / "docs/examples"
C, ELECTRON = 299792458.0, 510998.95069


@pytest.fixture
def run(libboris, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(EXAMPLES)

    def example(name):
        names = runpy.run_path(str(EXAMPLES / f"{name}.py"), run_name="__main__")
        assert (tmp_path / f"{name}.png").stat().st_size > 10_000
        return names

    return example


def test_fast_ions(libboris, run):
    names, files = run("fast_ions"), importlib.import_module("inputs")
    few, many, lost = names["few"], libboris.load("ions.npz"), names["lost"]
    R, z = np.hypot(few.x[..., 0], few.x[..., 1]), few.x[..., 2]
    toroidal = np.cross(few.x, few.v)[..., 2]
    assert few.reasons == [0, 0, libboris.Stop.SURFACE]
    assert (toroidal[:, 0] > 0).all() and toroidal[:, 1].min() < 0 < toroidal[:, 1].max()
    # The canonical momentum holds with the formula's ψ, which the file only samples.
    canonical = toroidal + libboris.SPECIES["deuteron"] * files.psi(R, z)
    assert np.nanmax(np.abs(canonical / canonical[0] - 1)) < 1e-4

    # Each hit is on the limiter, whose edges are chords of one flux surface.
    hits = many.end_x[lost]
    depth = files.psi(np.hypot(hits[:, 0], hits[:, 1]), hits[:, 2]) / files.psi(2.24, 0)
    assert (
        len(hits) > 20 and depth.min() > np.cos(np.pi / 32) ** 2 - 1e-6 and depth.max() < 1 + 1e-6
    )
    # The current is clockwise and B is not, so a pitch below 90° runs against the current.
    assert names["pitch"].ravel()[lost].max() < np.pi / 2
    assert_allclose(many.end_energy, 80e3, rtol=1e-9)


def test_cutoffs(run, capsys):
    """The expected values are from fixed steps at two sizes, and from SciPy's DOP853."""
    run("cutoffs")
    found = [float(line.split()[1]) for line in capsys.readouterr().out.splitlines()]
    assert found == pytest.approx([6.46, 4.89, 0.81], abs=0.0201)


def test_gun(run, capsys):
    from scipy.integrate import quad, solve_ivp

    names, files = run("gun"), importlib.import_module("inputs")
    bunch, omega = names["bunch"], 2 * np.pi * names["f"]

    def on_the_axis(phase, state):
        z, u = state
        push = 1e8 / ELECTRON * files.gun_on_axis(z) * np.cos(phase)
        return C / omega * np.array([u / np.hypot(1, u), push])

    u = solve_ivp(on_the_axis, np.radians([-60, 500]), [0, 0], rtol=1e-10, atol=1e-12).y[1, -1]
    assert bunch.end_energy[0] == pytest.approx(ELECTRON * (np.hypot(1, u) - 1), rel=1e-5)
    # Larmor: the solenoid turns an orbit by ∫eB dz/2p. That is tested where its table ends.
    angle = 0.165 * quad(files.solenoid_on_axis, -0.25, 0.25)[0] * C / (2 * u * ELECTRON)
    x, y, _ = bunch.x[np.argmax(bunch.x[:, 1, 2] > 0.55), 1]
    assert np.arctan2(y, x) == pytest.approx(angle, rel=1e-2)
    assert_allclose(bunch.end_x[:, 2], 1)
    assert capsys.readouterr().out == "3.594 MeV\n"
