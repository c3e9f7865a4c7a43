"""Tolerances, clocks and walls through the Python package."""

import numpy as np
import pytest

ORIGIN, ALONG_X = [0, 0, 0], [1, 0, 0]


def circle(t):
    """The orbit from the origin along x, in B = ẑ."""
    return np.stack([np.sin(t), np.cos(t) - 1, 0 * t], axis=-1)


@pytest.fixture
def uniform(libboris):
    return libboris.Field.uniform(B=[0, 0, 1])


def test_with_no_step_the_records_plot_well_and_cost_little(libboris, uniform):
    found = libboris.trace(uniform, ORIGIN, ALONG_X, 1.0, t_end=60)
    assert len(found.t) == 10_001 and found.t[-1] == 60
    assert np.abs(found.x - circle(found.t)).max() < 1e-7
    assert np.abs(found.kinetic_energy() - 0.5).max() < 1e-13
    bare = libboris.trace(uniform, ORIGIN, ALONG_X, 1.0, t_end=60, record_every=0)
    assert bare.x.size == 0 and np.array_equal(bare.end_x, found.end_x)
    assert bare.evaluations[0] <= found.evaluations[0] < 1.12 * bare.evaluations[0]


def test_a_step_alone_is_fixed_and_with_a_tolerance_is_the_longest(libboris, uniform):
    fixed = libboris.trace(uniform, ORIGIN, ALONG_X, 1.0, t_end=1, dt=0.01)
    assert fixed.evaluations.tolist() == fixed.steps_done.tolist() == [100]
    capped = libboris.trace(uniform, ORIGIN, ALONG_X, 1.0, t_end=1, dt=0.01, tolerance=1e-3)
    assert capped.steps_done[0] >= 100 and capped.end_x == pytest.approx(circle(np.array(1.0)))


def test_the_default_solver_follows_the_light_speed(libboris, uniform):
    found = libboris.trace(uniform, ORIGIN, [3**0.5, 0, 0], 1.0, t_end=4 * np.pi, light_speed=1)
    assert np.abs(found.end_x).max() < 1e-7


@pytest.mark.parametrize("how", [{"tolerance": 1e-10}, {"dt": 0.1, "solver": "dop853"}])
def test_a_bunch_born_over_time_is_recorded_at_given_times(libboris, uniform, how):
    births, times = np.array([0.5, 0.25, 3]), np.linspace(0, 4, 9)
    found = libboris.trace(uniform, ORIGIN, ALONG_X, 1.0, t=births, t_end=4, times=times, **how)
    age = times[:, None] - births
    assert found.t.tolist() == times.tolist()
    np.testing.assert_allclose(found.x, circle(np.where(age < 0, np.nan, age)), atol=1e-9)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"times": [0.5, 0.2]}, "out of order"),
        ({"times": [-1, 0.2]}, "out of range"),
        ({"times": [[0.5]]}, "times has shape"),
        ({"t": [0, 0, 0]}, "t has shape"),
        ({"t": [0, 1.5]}, "start_times"),
        ({"tolerance": 0}, "tolerance"),
        ({"tolerance": 2}, "tolerance"),
        ({"max_steps": 0}, "max_steps"),
        ({"record_every": 3}, "record_every"),
    ],
)
def test_bad_times_are_refused(libboris, uniform, options, words):
    with pytest.raises((ValueError, libboris.Error), match=words):
        libboris.trace(uniform, [ORIGIN, ORIGIN], ALONG_X, 1.0, t_end=1, **options)


def test_the_limit_on_steps_is_told(libboris, uniform):
    with pytest.warns(RuntimeWarning, match="max_steps"):
        found = libboris.trace(uniform, ORIGIN, ALONG_X, 1.0, t_end=1e9, max_steps=20)
    assert found.reasons == [libboris.Stop.MAX_STEPS]


@pytest.mark.parametrize("declared", ["static", "each_time"])
def test_functions_stay_vectorised_under_a_tolerance(libboris, declared):
    sizes = {"field": [], "surface": []}

    def field(t, x):
        sizes["field"].append(len(x))
        return None, [0, 0, 1]

    def far(t, x, v):
        sizes["surface"].append(len(x))
        return x[:, 0] - 5

    found = libboris.trace(
        libboris.Field(field, **{declared: True}),
        np.zeros((500, 3)),
        ALONG_X,
        1.0,
        charge=np.linspace(1, 4, 500),
        t_end=5,
        tolerance=1e-5,
        surfaces=[libboris.Surface.zero_of(far, static=True)],
    )
    assert sum(sizes["field"]) == found.evaluations.sum()
    assert min(np.mean(each) for each in sizes.values()) > 40


def test_a_polygon_a_cylinder_and_a_truth_all_stop_at_their_radius(libboris, uniform):
    surface = libboris.Surface
    for wall in (
        surface.polygon([0, 1, 1, 0], [-1, -1, 1, 1]),
        surface.cylinder(ORIGIN, [0, 0, 2], 1),
        surface.zero_of(lambda t, x, v: np.hypot(x[:, 0], x[:, 1]) > 1),
        surface.zero_of(lambda t, x, v: np.hypot(x[:, 0], x[:, 1]) < 1, -1),
    ):
        found = libboris.trace(uniform, ORIGIN, ALONG_X, 1.0, t_end=9, surfaces=[wall])
        assert found.end_time[0] == pytest.approx(np.pi / 3, abs=1e-8)
    with pytest.raises(libboris.Error, match="crosses itself"):
        surface.polygon([1, 2, 2, 1], [0, 1, 0, 2])
    with pytest.raises(ValueError, match="shape"):
        surface.polygon([1, 2, 2], [0, 1])
