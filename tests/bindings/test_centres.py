"""Guiding centres and the solver "hybrid", through the bindings."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

HERE = Path(__file__).parent
RADIUS = 6371.2e3


def test_cpp(host):
    host.run(host.build("g++", "-std=c++17", "-Wall", "-Wextra", "-Werror", HERE / "hybrid.cpp"))


def test_fortran(host):
    module = host.pkg_config("--variable=fortran_source")
    host.run(host.build("gfortran", "-fcheck=all", *module, HERE / "hybrid.f90"))


@pytest.mark.parametrize("solver", ["guiding-centre", "hybrid"])
def test_a_belt_electron_bounces_at_its_energy(libboris, solver):
    field = libboris.Field.dipole([0, 0, -3e-5 * RADIUS**3])
    start = {"species": "electron", "energy": 1e6, "pitch": np.pi / 4}
    found = libboris.trace(field, [4 * RADIUS, 0, 0], t_end=3.20442, solver=solver, **start)
    assert_allclose(found.energy, 1e6, rtol=1e-7)
    sine = found.x[:, 2] / np.linalg.norm(found.x, axis=1)
    assert np.degrees(np.arcsin(sine.max())) == pytest.approx(23.1323, abs=0.03)
    assert abs(sine[-1]) < 3e-3
    assert found.evaluations < 20_000


def test_hybrid_records_say_which_kind_they_are(libboris, tmp_path):
    field = libboris.Field.uniform(B=[0, 0, 100])
    plan = {"t": [0, 4], "t_end": 10, "times": [0, 4, 5], "solver": "hybrid"}
    found = libboris.trace(field, [0, 0, 0], [0.6, 0, 0.8], 1.0, **plan)
    assert found.is_centre.tolist() == [[False, False], [True, False], [True, True]]
    assert_allclose(found.x[2], [[0, -0.006, 4], [0, -0.006, 0.8]], atol=1e-7)
    assert_allclose(found.end_x[:, 0], 0.006 * np.sin([1000, 600]), atol=1e-6)
    with ThreadPoolExecutor(2) as pool:
        shared = libboris.trace(
            field, [0, 0, 0], [0.6, 0, 0.8], 1.0, executor=pool, chunk_size=1, **plan
        )
    shared.save(tmp_path / "orbits.npz")
    assert_array_equal(libboris.load(tmp_path / "orbits.npz").is_centre, found.is_centre)
