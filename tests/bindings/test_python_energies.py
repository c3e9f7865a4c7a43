"""Particles as physicists give them: eV, directions and pitches, and the warning past 0.1c."""

import astropy.units as u
import numpy as np
import pytest
from numpy.testing import assert_allclose

pytestmark = pytest.mark.filterwarnings("error")

C = 299792458.0
ORIGIN = [0, 0, 0]
# mc² in eV, from CODATA 2022.
REST = {"electron": 510998.95069, "proton": 938272089.43, "alpha": 3727379411.8}


@pytest.fixture
def free(libboris):
    return libboris.Field.uniform()


@pytest.mark.parametrize("species", REST)
@pytest.mark.parametrize("how", [{}, {"dt": 0.5}])
def test_an_energy_gives_the_relativistic_speed_and_comes_back(libboris, free, species, how):
    energy = np.array([0, 1e-3, 1e6, 1e12])
    start = {"species": species, "energy": energy, "direction": [0, 3e-200, 4e-200]}
    found = libboris.trace(free, ORIGIN, **start, t_end=1, **how)
    k = energy / REST[species]
    speed = C * np.sqrt(k * (k + 2)) / (k + 1)
    assert_allclose(found.end_x, np.outer(speed, [0, 0.6, 0.8]), rtol=1e-9)
    assert_allclose(found.energy, np.broadcast_to(energy, found.energy.shape), rtol=1e-12)
    assert_allclose(found.end_energy, energy, rtol=1e-12)


@pytest.mark.parametrize(("species", "charge"), [("electron", -1), ("alpha", 2)])
def test_a_particle_at_rest_gains_its_charge_times_the_voltage(libboris, species, charge):
    field = libboris.Field.uniform(E=[0, 0, 1e6 * np.sign(charge)])
    anode = libboris.Surface.plane([0, 0, 1], [0, 0, 1])
    found = libboris.trace(field, ORIGIN, species=species, energy=0, t_end=1e-6, surfaces=[anode])
    assert found.end_energy == pytest.approx(1e6 * abs(charge), rel=1e-8)


def test_a_pitch_is_from_B_where_and_when_each_particle_starts(libboris):
    Field = libboris.Field
    field = Field.mirror(1e-3, 1).oscillating(0.1, quadrature=Field.uniform(B=[1e-3, 0, 0]))
    x, t = np.random.default_rng(1).normal(size=(5, 3)), np.array([1.0, 3, 1, 2, 3])
    pitch = np.array([0, 0.3, np.pi / 2, 2, np.pi])

    def starts(**options):
        run = {"t": t, "t_end": 3, "dt": 1, "times": [1, 2, 3]}
        found = libboris.trace(field, x, None, "proton", energy=1e-6, pitch=pitch, **run, **options)
        v = found.v[t.astype(int) - 1, range(5)]
        return v / np.linalg.norm(v, axis=1, keepdims=True)

    B = np.array([field(*each)[1] for each in zip(t, x, strict=True)])
    b = B / np.linalg.norm(B, axis=1, keepdims=True)
    first, turned = starts(), starts(gyrophase=np.pi / 2)
    assert_allclose(np.sum(first * b, axis=1), np.cos(pitch), atol=1e-14)
    assert_allclose(turned, np.cos(pitch)[:, None] * b + np.cross(b, first), atol=1e-14)


def test_with_a_pitch_a_guiding_centre_starts_at_x(libboris):
    found = libboris.trace(
        libboris.Field.uniform(B=[0, 0, 1]),
        [1, 2, 0],
        species="proton",
        energy=1 * u.keV,
        pitch=60 * u.deg,
        light_speed=0,
        solver="guiding-centre-4",
        t_end=1e-5,
        dt=1e-6,
    )
    assert_allclose(found.end_x, [1, 2, 0.5e-5 * C * np.sqrt(2e3 / REST["proton"])], rtol=1e-8)
    assert_allclose(found.energy, 1e3, rtol=1e-8)


def test_radiation_belt_electrons_bounce_and_drift_as_the_adiabatic_integrals_say(libboris):
    radius = 6371.2e3
    found = libboris.trace(
        libboris.Field.dipole([0, 0, -3e-5 * radius**3]),
        np.outer([4, 6], [radius, 0, 0]),
        species="electron",
        energy=[1e6, 5e6],
        pitch=np.pi / 4,
        t=[0, 0.01],
        t_end=0.5,
        solver="guiding-centre",
        surfaces=[libboris.Surface.plane([0, 0, 0], [0, 0, 1], 1, record=True)],
    )
    bounce, (x, y, _) = found.crossings["t"] - [0, 0.01], found.crossings["x"].T
    assert_allclose(bounce, [0.320442, 0.454299], rtol=1e-5)
    assert_allclose(2 * np.pi * bounce / np.arctan2(y, x), [1047.629, 171.062], rtol=1e-5)
    assert_allclose(found.end_energy, [1e6, 5e6], rtol=1e-7)


def test_a_start_outside_the_field_stops_only_that_particle(libboris):
    field = libboris.Field.map(B=np.ones((4, 3)), spacing=1)
    with pytest.warns(RuntimeWarning, match="1 of 2"):
        found = libboris.trace(
            field, [[1, 0, 0], [9, 0, 0]], species="proton", energy=1, pitch=1, t_end=1e-8
        )
    assert found.reasons == [0, libboris.Stop.OUTSIDE]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"pitch": 45}, "degrees"),
        ({"pitch": [0.1, -0.1]}, r"pitch\[1\] is -0.1"),
        ({"pitch": np.nan}, "0 to π"),
        ({"pitch": 1}, "B is zero"),
        ({}, "needs a direction"),
        ({"pitch": 1, "direction": [1, 0, 0]}, "both"),
        ({"direction": [[1, 0, 0], ORIGIN]}, r"direction\[1\]"),
        ({"direction": [1, 0, 0], "gyrophase": 1}, "needs a pitch"),
        ({"direction": [1, 0, 0], "energy": -1}, "energy is -1"),
        ({"direction": np.eye(3), "energy": [1, 2]}, "same number of particles"),
        ({"direction": [1, 0, 0], "species": 1.0}, "name the species"),
        ({"direction": [1, 0, 0], "species": "muon"}, "no species is named"),
        ({"direction": [1, 0, 0], "species": None}, "needs a species"),
        ({"direction": [1, 0, 0], "light_speed": 1}, "means SI"),
        ({"v": [1, 0, 0]}, "either v or an energy"),
        ({"v": [1, 0, 0], "energy": None, "pitch": 1}, "not with v"),
    ],
)
def test_bad_starts_are_refused(libboris, free, options, words):
    with pytest.raises((TypeError, ValueError), match=words):
        libboris.trace(free, ORIGIN, **{"species": "proton", "energy": 1} | options, t_end=1)


def test_a_bare_q_over_m_has_no_energy_in_eV_and_no_warning(libboris, free):
    found = libboris.trace(free, ORIGIN, [9 * C, 0, 0], libboris.SPECIES["electron"], t_end=1)
    with pytest.raises(ValueError, match="name the species"):
        _ = found.energy


def test_a_fast_start_is_warned_of_at_the_callers_line(libboris, free):
    libboris.trace(free, ORIGIN, [0.099 * C, 0, 0], "electron", t_end=1)
    libboris.trace(free, ORIGIN, [9 * C, 0, 0], "electron", t_end=1, light_speed=C)
    with pytest.warns(RuntimeWarning, match=r"0\.101c.*relativistic.*light_speed") as told:
        libboris.trace(free, ORIGIN, [0.101 * C, 0, 0], "electron", t_end=1)
        particle = libboris.Particles(np.zeros(3), np.array([0.101, 0, 0]), "electron")
        libboris.Solver("EB2B", free, velocity_scale=C).trace(particle, 0, 1, 1)
    assert [each.filename for each in told] == [__file__] * 2


@pytest.mark.parametrize("fixed", [False, True])
def test_passing_the_limit_between_slow_ends_is_warned_of(libboris, fixed):
    """From rest in crossed fields, the speed reaches 2E/B and falls to zero again."""
    turn = 2 * np.pi / libboris.SPECIES["proton"]
    run = {"t_end": turn, "dt": turn / 200 if fixed else None, "record_every": 0}

    def traced(top):
        field = libboris.Field.uniform(E=[top * C / 2, 0, 0], B=[0, 0, 1])
        return libboris.trace(field, ORIGIN, ORIGIN, "proton", **run)

    traced(0.095)
    with pytest.warns(RuntimeWarning, match="Newtonian"):
        found = traced(0.105)
    assert np.linalg.norm(found.end_v) < 1e-4 * C


@pytest.mark.parametrize("solver", ["guiding-centre", "hybrid"])
def test_a_centre_that_passes_the_limit_is_warned_of(libboris, solver):
    """E along B swings the speed from nearly 0 up to qE/mω, and back."""
    omega = 1e4
    E = 0.11 * C * omega / libboris.SPECIES["proton"]
    swing = libboris.Field.uniform(E=[0, 0, E]).oscillating(omega / (2 * np.pi))
    field = libboris.Field.uniform(B=[0, 0, 1]) + swing
    with pytest.warns(RuntimeWarning, match=r"0\.1\d*c, but its motion is Newtonian"):
        found = libboris.trace(
            field, ORIGIN, [1e4, 0, 0], "proton", t_end=np.pi / omega, solver=solver, record_every=0
        )
    assert abs(found.end_v[0 if solver == "guiding-centre" else 2]) < 1e-4 * C
