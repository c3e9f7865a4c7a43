"""The Python package."""

import copy
import os
import pty
import signal
import subprocess
import sys
import threading
import time
import traceback

import astropy.units as u
import numba
import numpy as np
import peers
import pytest
from numpy.testing import assert_allclose, assert_array_equal

TURNED = [-0.6, -0.8, 0]  # x̂, after a Boris kick of θ = 4 about ẑ.
LAYOUTS = {
    "rows": lambda a: a[:20, :3],
    "fortran": lambda a: np.asfortranarray(a[:20, :3]),
    "strided": lambda a: a[::-2, ::2],
    "separate": lambda a: (a[:20, 0].copy(), a[:20, 1], a[20:, 5]),
}


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_is_pushed_in_place(libboris, layout, dtype):
    x, v, B = (LAYOUTS[layout](np.zeros((40, 6), dtype)) for _ in range(3))
    components = (lambda a: a) if layout == "separate" else np.transpose
    components(v)[0][:] = components(B)[2][:] = 1
    status, gamma = np.ones(20, np.int32), np.zeros(20, dtype)
    particles = libboris.Particles(x, v, 0.5, charge=np.full(20, 2, np.int16), status=status)
    libboris.Solver("boris").kick_drift(particles, None, B, 4, 1, inverse_gamma=gamma)
    assert_allclose(np.transpose(components(x)), [TURNED] * 20, atol=1e-6)
    assert not status.any() and (gamma == 1).all()


def test_parts_steps_and_descriptions(libboris):
    x, v = np.zeros(3), np.array([1.0, 0, 0])
    one = libboris.Particles(x, v, 1)
    solver = libboris.Solver("boris/leapfrog", libboris.Field.uniform(E=[0, 0, 2]))
    for half in libboris.Half:
        solver.half_kick(one, None, [0, 0, 1], 4, half)
    solver.drift(one, 1)
    assert_allclose(x, TURNED)
    solver.kick(one, (0.6, 0.8), None, 1)
    solver.stagger(one, 0, 1)
    solver.advance(one, 0, 1, 3)
    solver.unstagger(one, 3, 1)
    assert_allclose([x, v], [[-0.6, -0.8, 9], [0, 0, 6]], atol=1e-15)
    assert solver.describe().staggering is libboris.Staggering.STAGGERED_VELOCITY
    assert libboris.Solver("chin", drifts=[0.5, 0.5], kicks=[1]).describe().step_limit == 2
    assert "boris/2B" in libboris.solver_names() and libboris.version() >= 10000
    with pytest.raises(libboris.Error, match="EB2B") as error:
        libboris.Solver("EB2C")
    assert error.value.code == libboris.Code.NAME


def test_bad_arrays_say_what_was_expected(libboris):
    good, locked = np.zeros((5, 3)), np.zeros((5, 3))
    locked.flags.writeable = False
    for bad, words in [
        (locked, "read-only"),
        (np.zeros((5, 3), int), "expected float64 or float32"),
        (good.astype(">f8"), "expected float64 or float32"),
        (np.zeros((3, 5)), r"expected \(5, 3\)"),
        (np.zeros(5), r"expected \(N, 3\)"),
        (good.tolist(), "expected a NumPy array"),
        (good * u.m, "carries units"),
    ]:
        with pytest.raises((TypeError, ValueError), match=words):
            libboris.Particles(bad, good, 1)
    particles, solver = libboris.Particles(None, good, "proton"), libboris.Solver()
    with pytest.raises(ValueError, match=r"B has shape \(4, 3\); expected \(5, 3\)"):
        solver.kick(particles, None, np.zeros((4, 3)), 1)
    with pytest.raises(ValueError, match="electron"):
        libboris.Particles(None, good, "e-")
    with pytest.raises(OverflowError):
        solver.advance(particles, 0, 1, 2**64 + 1)
    for handle in (particles, solver, libboris.Field.uniform()):
        with pytest.raises(TypeError):
            copy.deepcopy(handle)


@pytest.mark.parametrize(
    ("field", "words"),
    [
        (lambda t, x: x, r"expected a tuple \(E, B\)"),
        (lambda t, x: (None, x.T), r"B of shape \(3, 2\); expected \(2, 3\)"),
        (lambda t, x: (x * u.T, None), "not a unit of V/m"),
    ],
)
def test_a_field_that_returns_the_wrong_thing(libboris, field, words):
    with pytest.raises((TypeError, ValueError), match=words):
        libboris.trace(field, np.zeros((2, 3)), [1, 0, 0], 1, t_end=1, dt=1)


@pytest.mark.parametrize("threads", [1, 2])
def test_an_exception_arrives_with_its_traceback(libboris, threads):
    def faulty(t, x):
        raise KeyError(t)

    with pytest.raises(KeyError) as error:
        libboris.trace(faulty, np.zeros((999, 3)), [1, 0, 0], 1, t_end=1, dt=1, threads=threads)
    assert traceback.extract_tb(error.tb)[-1].name == "faulty"


def test_every_kind_of_field_gives_one_orbit(libboris):
    def mirror(t, x):
        return None, 50 * np.stack([-x[:, 0] * x[:, 2], -x[:, 1] * x[:, 2], 1 + x[:, 2] ** 2], 1)

    @numba.cfunc(libboris.POINT_SIGNATURE)
    def point(user, t, x, E, B):
        B[0], B[1], B[2] = -50 * x[0] * x[2], -50 * x[1] * x[2], 50 + 50 * x[2] ** 2
        return 0

    @numba.cfunc(libboris.BATCH_SIGNATURE)
    def nothing(user, t, n, x, E, B):
        return 0

    axis = np.linspace(-1, 1, 9)
    nodes = np.stack(np.meshgrid(axis, axis, axis, indexing="ij"), -1)
    B = mirror(0, nodes.reshape(-1, 3))[1].reshape(nodes.shape)
    fields = [
        mirror,
        point,
        libboris.Field(nothing) + mirror,
        libboris.Field.map(B=B, origin=-1, spacing=0.25),
        libboris.Field.map(B=B[4:, 4], origin=[0, -1], spacing=0.25, axisymmetric=True),
    ]
    start = {"x": [0.1, 0, 0], "v": [0.8, 0, 0.6], "species": 1, "t_end": 5, "dt": 0.01}
    want = libboris.trace(libboris.Field.mirror(50, 1), **start).x
    assert want.shape == (501, 3)
    for field in fields:
        assert_allclose(libboris.trace(field, **start).x, want, atol=1e-11)


def test_ready_made_fields_and_a_live_grid(libboris):
    Field, at = libboris.Field, [1, 0, 1]
    assert_allclose(
        Field.gradient([0, 0, 1], [[0, 0, 0], [0, 0, 5], [0, 0, 0]])(0, at)[1], [0, 5, 1]
    )
    assert_allclose(
        (Field.line_current([0, 0, 1]) + Field.tokamak(2, 1, 4))(0, at)[1], [-0.5, 3, 0]
    )
    Ex = np.zeros(4, np.float32)
    shifts = [[0.5]] * 6
    grid = Field.grid(E=(Ex, None, None), spacing=1, periodic=True, cells=4, stagger=shifts)
    Ex[0] = 2
    assert_allclose(grid(0, [[4, 0, 0], [0.5, 0, 0]])[0][:, 0], [1, 2])
    with pytest.raises(TypeError, match="plain float64 or float32"):
        Field.grid(E=([0, 1], None, None), spacing=1)


def test_trace_reports_stops_and_crossings_and_leaves_its_inputs(libboris):
    x, v = np.zeros((3, 3)), np.array([[0.25, 0, 0], [2, 0, 0], [np.nan, 0, 0]])
    Surface = libboris.Surface
    surfaces = [
        Surface.plane([1, 0, 0], [1, 0, 0], record=True),
        Surface.zero_of(lambda t, x, v: x[:, 0] - 3),
        Surface.box([-9] * 3, [9] * 3),
        Surface.sphere([0, 0, 0], 9),
    ]
    field = libboris.Field.uniform(B=[4, 0, 0])
    with pytest.warns(RuntimeWarning, match="1 of 3 particles"):
        found = libboris.trace(field, x, v, 1, t_end=2, dt=0.4, surfaces=surfaces, record_every=2)
    assert not x.any() and found.reasons == [0, libboris.Stop.SURFACE, libboris.Stop.STATE]
    assert_allclose(found.t, [0, 0.8, 1.6, 2])
    assert_allclose(found.x[:, 1, 0], [0, 1.6, np.nan, np.nan])
    assert_allclose([found.end_time[1], found.end_x[1, 0], *found.crossings["t"]], [1.5, 3, 0.5])
    assert_array_equal(found.end_surface, [-1, 1, -1])
    assert_allclose(found.kinetic_energy()[1], [1 / 32, 2, np.nan])
    assert_allclose(found.plot("xR").lines[0].get_xdata(), found.t / 4)
    assert_allclose(found.plot_energy_error().lines[0].get_ydata(), 0)
    assert_allclose(found.plot_section("xz").collections[0].get_offsets(), [[1, 0]])

    rows, fractions = [], []
    solver, particles = libboris.Solver("EB2B", field), libboris.Particles(x[:2], v[:2], 1)
    solver.trace(
        particles, 0, 2, 1, observer=lambda *given: rows.append(given), progress=fractions.append
    )
    assert [row[3][1, 0] for row in rows] == [0, 2, 4] and fractions[-1] == 1
    assert solver.diagnose(particles)["gyrofrequency"][0] == 4
    assert solver.advise_step(particles, 0, 1, max_theta=1).dt == 0.25


def test_quantities_are_converted_to_si(libboris):
    field = libboris.Field.uniform(B=[0, 0, 1e4] * u.G)
    period = 2 * np.pi / libboris.SPECIES["proton"] * u.s
    velocity = [100 * u.km / u.s, 0 * u.m / u.s, 0 * u.m / u.s]
    found = libboris.trace(
        field,
        [0, 0, 1] * u.cm,
        velocity,
        "proton",
        t_end=period.to(u.ns) / 2,
        dt=period / 8,
        solver="exact/fitted-2A",
    )
    assert_allclose(found.end_x, [0, -2 * 1.04396849e-3, 0.01], atol=2e-11)
    with pytest.raises(TypeError, match="not a unit of m"):
        libboris.trace(field, [0, 0, 1] * u.s, velocity, "proton", t_end=1, dt=1)


def test_guiding_centres_can_be_stored_and_resumed(libboris, tmp_path):
    field = libboris.Field.uniform(B=[0, 0, 1])
    solver = libboris.Solver("guiding-centre-4", field)
    np.save(tmp_path / "c", solver.centres_from_pitch([0, 0, 0], 0.5, [np.arccos(0.8)] * 2, 1).data)
    centres = libboris.Centres(np.load(tmp_path / "c.npy"))
    solver.trace(centres, 0, 10, 1)
    x, v = np.zeros((2, 3)), np.zeros((2, 3))
    solver.centres_to_particles(centres, libboris.Particles(x, v, 1))
    assert_allclose([x[1], v[1]], [[0, 0.6, 8], [0.6, 0, 0.8]], atol=1e-14)
    found = libboris.trace(field, x[0], v[0], 1, t_end=10, dt=1, solver="guiding-centre-2")
    assert_allclose([found.end_x, found.end_v], [[0, 0, 16], [0.8, 0.6, 0.18]], atol=1e-9)


def test_the_gil_is_released(libboris):
    solver = libboris.Solver("EB2B", libboris.Field.uniform())
    x, v = np.zeros((12800, 3)), np.ones((12800, 3))
    worker = threading.Thread(target=solver.advance, args=(libboris.Particles(x, v, 1), 0, 1, 5000))
    worker.start()
    seen_midway = False
    while worker.is_alive():
        seen_midway |= x[0, 0] > 0 and x[-1, 0] == 0
        time.sleep(0.001)
    assert seen_midway


def test_a_long_run_shows_a_bar_on_a_terminal_and_stops_on_ctrl_c(libboris):
    script = (
        "import signal, libboris as b; signal.signal(signal.SIGINT, signal.default_int_handler);"
        "b.trace(b.Field.uniform(), [0, 0, 0], [1, 0, 0], 1, t_end=1e12, dt=1)"
    )
    screen, terminal = pty.openpty()
    with subprocess.Popen([sys.executable, "-c", script], stderr=terminal) as process:
        os.close(terminal)
        try:
            shown = b""
            while b"%" not in shown:
                shown += os.read(screen, 1000)
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == -signal.SIGINT
        finally:
            process.kill()
            os.close(screen)


@pytest.mark.parametrize("c", [0, 299792458])
def test_agrees_with_plasmapy_to_rounding(libboris, c):
    integrators = peers.plasmapy_integrators()
    push = (integrators.RelativisticBorisIntegrator if c else integrators.BorisIntegrator).push
    x, v, E, B = np.random.default_rng(1).uniform(-1, 1, (4, 100, 3)) * [
        [[1]],
        [[1.5e8]],
        [[1e8]],
        [[1]],
    ]
    want_x, want_v = push(x, v, B, E, 2.0, 3.0, 1.0)

    def squared(a):
        return (a**2).sum(1, keepdims=True) / c**2 if c else 0

    v /= np.sqrt(1 - squared(v))
    libboris.Solver("boris", light_speed=c).kick_drift(libboris.Particles(x, v, 2 / 3), E, B, 1, 1)
    assert_allclose([x, v / np.sqrt(1 + squared(v))], [want_x, want_v], rtol=0, atol=3e8 * 1e-15)
