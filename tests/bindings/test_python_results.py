"""Results that last: pickles, copies, saved files and xarray."""

import copy
import dataclasses
import os
import pickle
import resource
import signal
import zipfile

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

WAYS = [copy.copy, copy.deepcopy, lambda each: pickle.loads(pickle.dumps(each))]
NODES = np.linspace(0, 1, 5)
X = np.random.default_rng(1).uniform(0.3, 0.7, (20, 3))


def swirl(t, x):
    return None, t * x


def beyond(t, x, v):
    return x[:, 0] - 0.5


def assert_same(one, other):
    for member in dataclasses.fields(one):
        ours, theirs = getattr(one, member.name), getattr(other, member.name)
        assert type(ours) is type(theirs), member.name
        assert_array_equal(ours, theirs, member.name, strict=True)


@pytest.fixture(params=["bunch", "lone", "centres", "hybrid", "in place", "no records"])
def orbits(libboris, request):
    field = libboris.Field.uniform(B=[0, 0, 1])
    gate = [libboris.Surface.plane([0, 0, 0.8], [0, 0, 1], record=True)]
    if request.param == "in place":
        solver = libboris.Solver("EB2B", field, light_speed=2, velocity_scale=2)
        return solver.trace(libboris.Particles(X.copy(), X.copy(), 1), 0, 2, 0.5, surfaces=gate)
    options = {
        "centres": {"solver": "guiding-centre-4"},
        "hybrid": {"solver": "hybrid", "tolerance": 1e-7},
        "no records": {"record_every": 0},
    }.get(request.param, {})
    start = {"x": X[0] if request.param == "lone" else X, "energy": 1e3, "pitch": 1}
    run = {"t_end": 4e-6, "dt": 1e-6 if "solver" in options else 1e-8, "surfaces": gate}
    return libboris.trace(field, species="proton", **start, **run, **options)


@pytest.mark.parametrize("again", WAYS)
def test_a_field_comes_back_to_the_bit(libboris, again):
    Field, B = libboris.Field, np.sin(np.arange(75.0)).reshape(5, 5, 3)
    parts = [
        Field.map(axes=(NODES, None, NODES), B=B).zero_outside().moved([0.1, 0, 0]),
        Field.grid(spacing=0.25, E=B).oscillating(1, quadrature=Field.mirror(1, 2)),
        Field.snapshots([0, 1], [Field.loop(1, 1e6), swirl]),
        Field.flux(NODES, NODES, B[..., 0], (NODES, B[0, :, 1])) / 3,
        Field.dipole([0, 0, 1e-3]).sampled((NODES + 0.1, None, None)),
    ]
    field = parts[0] + (parts[1] + parts[2]) + (parts[3] - parts[4])
    field.label = "all"
    other = again(field)
    assert other is not field and other.label == "all"
    assert_array_equal(other(0.3, X), field(0.3, X))


def test_only_a_shallow_copy_follows_the_hosts_arrays(libboris):
    B = np.ones((5, 3))
    grid = libboris.Field.grid(spacing=0.25, B=B)
    copies = [again(grid) for again in WAYS]
    sampled = (2 * grid).sampled((NODES, None, None))
    B[:] = 7
    assert_allclose([each(0, X[0])[1][0] for each in copies], [7, 1, 1])
    assert_allclose([again(sampled)(0, X[0])[1][0] for again in WAYS], 2)


def test_a_compiled_field_copies_but_does_not_pickle(libboris):
    field = libboris.Field(libboris._abi.boris_field_fn(lambda *_: 0)) + swirl
    assert_array_equal(copy.deepcopy(field)(2, X)[1], 2 * X)
    with pytest.raises(TypeError, match="compiled field cannot be pickled"):
        pickle.dumps(field)


@pytest.mark.parametrize("again", WAYS)
def test_a_solver_comes_back_with_its_present_settings(libboris, again):
    solver = libboris.Solver("vay", drifts=[0.3, 0.7], kicks=[1], light_speed=3, threads=2)
    solver.set_field(libboris.Field.uniform(E=[1, 0, 0], B=[0, 1, 1]))
    solver.set_light_speed(2)
    solver.set_magnetic_factor(0.5)
    solver.set_velocity_scale(1.5)
    solver.set_radiation_time(1e-3)
    other, states = again(solver), np.ones((3, 2, 3))
    for each, state in zip([solver, other], states, strict=False):
        each.advance(libboris.Particles(*state, 1), 0, 0.1, 10)
    other.set_light_speed(0)
    solver.advance(libboris.Particles(*states[2], 1), 0, 0.1, 10)
    assert (states == states[0]).all() and (states != 1).all()


@pytest.mark.parametrize("again", WAYS)
def test_surfaces_come_back(libboris, again):
    Surface = libboris.Surface
    radius = np.array([0, 0.3, 0.3, 0])
    crossed = [
        Surface.box([-1] * 3, [0.1, 1, 1], record=True),
        Surface.sphere([0, 0, 0], 0.2, 1, True),
        Surface.polygon(radius, [-1, -1, 1, 1], record=True),
        Surface.cylinder([0, 0, 0], [0, 1, 0], 0.4, record=True),
        Surface.plane([0.45, 0, 0], [1, 0, 0], -1, record=True),
        Surface.zero_of(beyond),
    ]
    copies = [again(each) for each in crossed]
    del crossed
    field = libboris.Field.uniform()
    found = libboris.trace(field, [0, 0, 0], [1, 0, 0], 1, t_end=1, dt=0.3, surfaces=copies)
    assert_allclose([*found.crossings["t"], *found.end_time], [0.1, 0.2, 0.3, 0.4, 0.5])


def test_all_of_a_result_comes_back(libboris, orbits, tmp_path):
    orbits.save(tmp_path / "run")
    assert os.listdir(tmp_path) == ["run"] and len(orbits.crossings)
    for other in [libboris.load(tmp_path / "run"), *(again(orbits) for again in WAYS)]:
        assert_same(other, orbits)
        assert_array_equal(other.kinetic_energy(), orbits.kinetic_energy())
    with np.load(tmp_path / "run", allow_pickle=False) as entries:
        assert dict(entries)["format_version"] == 1


def test_xarray_names_dimensions_and_units(orbits):
    data = orbits.to_xarray()
    lone = orbits.x.ndim == 2
    assert data.x.dims == (("time", "component") if lone else ("time", "particle", "component"))
    assert_array_equal(data.x.sel(component="z"), orbits.x[..., 2])
    assert_array_equal(data.time, orbits.t)
    assert_allclose(data.crossing_x.sel(component="z"), 0.8)
    if orbits.species:
        speed = data.v_perp if orbits.guiding_centre else data.v
        units = [each.units for each in (data.time, data.x, speed, data.energy)]
        assert units == ["s", "m", "m/s", "eV"]
        assert_allclose(data.energy, 1e3, rtol=1e-6)
    else:
        assert "units" not in data.x.attrs
        assert_allclose(data.v[0], 2 * X)


@pytest.fixture
def saved(libboris, tmp_path):
    found = libboris.trace(libboris.Field.uniform(), X[:2], X[0], "proton", t_end=1, dt=1)
    found.save(tmp_path / "run.npz")
    return found, tmp_path / "run.npz"


def test_a_failed_save_leaves_the_old_file_whole(libboris, saved):
    found, path = saved
    before, limits = path.read_bytes(), resource.getrlimit(resource.RLIMIT_FSIZE)
    handler = signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limits[1]))
    try:
        with pytest.raises(OSError, match=r"too large.*run\.npz"):
            found.save(path)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)
    assert path.read_bytes() == before and os.listdir(path.parent) == [path.name]


def test_a_save_keeps_a_link_and_the_permissions(saved):
    found, path = saved
    path.chmod(0o640)
    (link := path.with_name("latest")).symlink_to(path)
    found.save(link)
    assert link.is_symlink() and path.stat().st_mode & 0o777 == 0o640


def test_damage_is_refused_or_harmless(libboris, saved):
    found, path = saved
    whole = path.read_bytes()
    for length in (0, 3, 200, len(whole) - 30):
        path.write_bytes(whole[:length])
        with pytest.raises(ValueError, match=r"run\.npz is damaged"):
            libboris.load(path)
    for at in range(0, len(whole), 17):
        path.write_bytes(whole[:at] + bytes([whole[at] ^ 4]) + whole[at + 1 :])
        try:
            assert_same(libboris.load(path), found)
        except ValueError as error:
            assert "damaged" in str(error)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"format_version": 2}, "format version 2.*newer libboris"),
        ({"format_version": None}, "not written by Orbits.save"),
        ({"end_x": None}, "damaged.*end_x"),
        ({"status": np.zeros(3, np.int32)}, r"status has shape \(3,\)"),
        ({"t": np.array([print, print])}, "damaged.*pickle"),
    ],
)
def test_newer_and_foreign_files_are_refused(libboris, saved, changes, words):
    _, path = saved
    with np.load(path) as entries:
        changed = {**entries, **changes}
    np.savez(path, **{name: each for name, each in changed.items() if each is not None})
    assert zipfile.is_zipfile(path)
    with pytest.raises(ValueError, match=words):
        libboris.load(path)
