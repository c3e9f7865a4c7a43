"""The example PIC code, against cold-plasma theory."""

import header
import numpy as np
import pytest
from conftest import Host

FLAGS = ["-O1", "-fcheck=all", "-ffpe-trap=invalid,zero,overflow"]


def compiled(prefix, folder, compiler, *flags):
    host = Host(prefix, folder)
    module = host.pkg_config("--variable=fortran_source")
    host.build(compiler, *FLAGS, *flags, *module, header.ROOT / "docs/examples/pic.F90")

    def run(case, *launcher):
        # MPI's own warnings start with a bracket.
        return np.loadtxt(host.run(*launcher, "./program", case).splitlines(), comments="[").T

    return run


@pytest.fixture(scope="module")
def alone(prefix, tmp_path_factory):
    return compiled(prefix, tmp_path_factory.mktemp("alone"), "gfortran")


def test_upper_hybrid_frequency(alone):
    t, amplitude = alone("upper-hybrid")
    peaks = t[1:-1][(amplitude[1:-1] > amplitude[:-2]) & (amplitude[1:-1] > amplitude[2:])]
    assert 2 * np.pi / np.diff(peaks).mean() == pytest.approx(np.sqrt(2), rel=0.01)


def test_two_stream_growth_rate(alone):
    t, amplitude = alone("two-stream")
    linear = (t > 15) & (t < 28)
    rate = np.polyfit(t[linear], np.log(np.abs(amplitude[linear])), 1)[0]
    assert rate == pytest.approx(1 / np.sqrt(8), rel=0.05)


def test_two_ranks_agree_with_one(mpich, alone, prefix, tmp_path):
    shared = compiled(prefix, tmp_path, "mpifort.mpich", "-DUSE_MPI")
    for case in ("upper-hybrid", "two-stream"):
        one = alone(case)[1, :500]
        two = shared(case, "mpiexec.mpich", "-launcher", "fork", "-n", "2")[1, :500]
        # The deposit sums in another order, and the wave is 1e-6 of the density.
        assert np.abs(two - one).max() < 1e-7 * np.abs(one).max()
