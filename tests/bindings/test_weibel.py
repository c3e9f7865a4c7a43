"""The example of an electromagnetic PIC code, against Gauss's law and linear theory."""

import header
import numpy as np
import pytest
from conftest import Host
from test_cpp import STRICT


def history(host, compiler, *launcher):
    host.build(*compiler, *STRICT, header.ROOT / "docs/examples/weibel.cpp")
    # MPI's own warnings start with a bracket.
    return np.loadtxt(host.run(*launcher, "./program").splitlines(), comments="[").T


@pytest.fixture(scope="module")
def alone(prefix, tmp_path_factory):
    return history(Host(prefix, tmp_path_factory.mktemp("alone")), ["g++"])


def test_gauss_law_holds_to_rounding(alone):
    _, _, charge, error = alone
    assert charge.max() > 0.1 and error.max() < 1e-13


def test_the_growth_rate(alone):
    # Cold beams of ±v, with k across them: ω² = k² + 1/γ³ + k²v²/(γω²), and ω = i·rate.
    gamma, k2 = np.hypot(1, 0.5), 5 * (2 * np.pi / 8) ** 2
    b, c = k2 + gamma**-3, k2 * 0.5**2 / gamma**3
    rate = np.sqrt(np.sqrt(b**2 / 4 + c) - b / 2)
    t, energy, *_ = alone
    linear = (t > 15) & (t < 32)
    assert np.polyfit(t[linear], np.log(energy[linear]) / 2, 1)[0] == pytest.approx(rate, rel=0.05)


def test_two_ranks_agree_with_one(mpich, alone, host):
    launcher = "mpiexec.mpich", "-launcher", "fork", "-n", "2"
    _, energy, _, error = history(host, ["mpicxx.mpich", "-DUSE_MPI"], *launcher)
    # The deposit sums in another order, and the seed is 1e-7 of each beam's current.
    assert np.abs(energy / alone[1] - 1).max() < 1e-7
    assert error.max() < 1e-13
