"""Files that a release wrote open, whole."""

from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose, assert_equal

SAVED = Path(__file__).parent / "frozen/1.1/orbits.npz"


def test_orbits_of_format_1(libboris):
    """Two protons in 1 T along z, at ±8e4 m/s along it. One crosses z = 2 and stops at z = 4."""
    orbits = libboris.load(SAVED)
    with np.load(SAVED) as stored:
        assert stored["format_version"] == 1 and len(stored["contents"]) == 17
        for name in stored["contents"]:
            assert_equal(getattr(orbits, name), stored[name], err_msg=name)

    assert orbits.species == "proton" and orbits.reasons == [libboris.Stop.SURFACE, 0]
    assert_allclose(orbits.x[:, 1, 2], -8e4 * orbits.t)
    assert_allclose(orbits.end_time, [4 / 8e4, 1e-4])
    assert_allclose(orbits.crossings["t"], [2 / 8e4])
    assert_allclose(orbits.end_energy, 1e10 / 2 / 9.57883314e7, rtol=1e-6)
