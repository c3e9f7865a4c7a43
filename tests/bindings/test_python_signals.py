"""A signal handler's exception ends any long call, and reaches the caller."""

import contextlib
import ctypes
import faulthandler
import gc
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_array_equal

# An exception that ctypes drops fails the test too.
pytestmark = pytest.mark.filterwarnings("error")

FOR_EVER = 10**15
MANY = 200_000


class Timeout(Exception):
    pass


def time_out(*_):
    raise Timeout


@contextlib.contextmanager
def handling(number, handler):
    former = signal.signal(number, handler)
    try:
        yield
        assert signal.getsignal(number) is handler
    finally:
        signal.signal(number, former)


@contextlib.contextmanager
def alarm(delay, handler=time_out, interval=0):
    hook = sys.unraisablehook
    with handling(signal.SIGALRM, handler):
        try:
            signal.setitimer(signal.ITIMER_REAL, delay, interval)
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
    assert sys.unraisablehook is hook


@pytest.fixture(autouse=True)
def watchdog():
    """A call that cannot be interrupted would otherwise never end."""
    faulthandler.dump_traceback_later(120, exit=True, file=sys.__stderr__)
    yield
    faulthandler.cancel_dump_traceback_later()


def along_z(t, x):
    return None, [0, 0, 1]


def some(libboris, count, **options):
    return libboris.Particles(np.full((count, 3), 0.1), np.full((count, 3), 0.1), 1, **options)


SLOW_FIELD = """
#include <stddef.h>
#include <unistd.h>
_Atomic size_t points;
int field(void *user, double t, size_t n, const double *x, double *E, double *B) {
    points += n;
    for (size_t i = 0; i < n; i++)
        B[2 * n + i] = 1;
    usleep(50 * n);
    return 0;
}
"""


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    path = tmp_path_factory.mktemp("field") / "slow.so"
    command = ["cc", "-shared", "-fPIC", "-xc", "-", "-o", path]
    subprocess.run(command, input=SLOW_FIELD, text=True, check=True)
    return ctypes.CDLL(path)


@pytest.fixture(params=["compiled", "python"])
def slow(libboris, compiled, request):
    """A field that takes ten seconds at MANY points. The test must end before half of them."""
    points = ctypes.c_size_t.in_dll(compiled, "points")
    points.value = 0

    def field(t, x):
        points.value += len(x)
        time.sleep(50e-6 * len(x))
        return along_z(t, x)

    in_c = ctypes.cast(compiled.field, libboris._abi.boris_batch_field_fn)
    yield libboris.Field(field if request.param == "python" else in_c)
    assert points.value < MANY / 2


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize(
    "call",
    [
        "advance",
        "stagger",
        "unstagger",
        "trace",
        "diagnose",
        "advise_step",
        "centres_from_particles",
        "centres_from_pitch",
    ],
)
def test_every_call_ends_early(libboris, slow, call, threads):
    name = "guiding-centre-2" if "centres" in call else "boris/leapfrog"
    solver = libboris.Solver(name, slow, threads=threads)
    particles = some(libboris, MANY)
    arguments = {
        "diagnose": (particles,),
        "centres_from_particles": (particles,),
        "centres_from_pitch": (np.full((MANY, 3), 0.1), 0.01, 1, 1),
        "trace": (particles, 0, 1, 0.1),
    }.get(call, (particles, 0, 0.1))
    with pytest.raises(Timeout), alarm(0.1):
        getattr(solver, call)(*arguments)


def test_evaluating_a_field_ends_early(slow):
    with pytest.raises(Timeout), alarm(0.1):
        slow(0, np.zeros((MANY, 3)))


@pytest.mark.parametrize("threads", [1, 2])
def test_tracing_centres_ends(libboris, threads):
    solver = libboris.Solver("guiding-centre-4", libboris.Field.mirror(100, 1), threads=threads)
    centres = solver.centres_from_particles(some(libboris, 999))
    with pytest.raises(Timeout), alarm(0.05):
        solver.trace(centres, 0, FOR_EVER / 100, 0.01)


def test_ctrl_c_ends_a_call_whose_other_thread_has_all_the_work(libboris):
    x, v = np.zeros((2000, 3)), np.full((2000, 3), np.nan)
    v[-1] = 1
    solver = libboris.Solver("EB2B", libboris.Field.uniform(B=[0, 0, 1]), threads=2)
    with handling(signal.SIGINT, signal.default_int_handler), pytest.raises(KeyboardInterrupt):
        threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
        solver.advance(libboris.Particles(x, v, 1), 0, 0.1, FOR_EVER)


def through_ctypes(libboris):
    def field(user, t, x, E, B):
        (ctypes.c_double * 3).from_address(B)[2] = 1
        return 0

    return libboris._abi.boris_field_fn(field)


@pytest.mark.parametrize("kind", ["ready-made", "python", "sum", "ctypes"])
def test_no_moment_loses_the_exception_or_spoils_a_step(libboris, kind):
    uniform = libboris.Field.uniform(B=[0, 0, 1])
    fields = {"python": along_z, "sum": libboris.Field.uniform() + along_z}
    field = (fields | {"ready-made": uniform, "ctypes": through_ctypes(libboris)})[kind]
    solver, reference = libboris.Solver("EB2B", field), libboris.Solver("EB2B", uniform)
    for delay in np.linspace(1e-5, 1e-3, 40):
        state, want, steps = np.ones((2, 3)), np.ones((2, 3)), np.zeros(1, np.int64)
        particle = libboris.Particles(*state, 1, steps_done=steps)
        with handling(signal.SIGALRM, time_out), pytest.raises(Timeout):
            signal.setitimer(signal.ITIMER_REAL, delay)
            solver.advance(particle, 0, 0.1, FOR_EVER)
        reference.advance(libboris.Particles(*want, 1), 0, 0.1, steps[0])
        assert_array_equal(state, want)


def test_a_trace_with_every_callback_loses_no_exception(libboris):
    plan = {
        "surfaces": [libboris.Surface.zero_of(lambda t, x, v: v[:, 0], record=True)],
        "observer": lambda *_: None,
        "progress": lambda _: None,
        "record_every": 1,
    }
    field = libboris.Field.uniform(B=[0, 0, 1])
    for delay in np.linspace(1e-4, 5e-3, 40):
        with handling(signal.SIGALRM, time_out), pytest.raises(Timeout):
            signal.setitimer(signal.ITIMER_REAL, delay)
            libboris.trace(field, [0, 0, 0], [1, 0, 0], 1, t_end=1e12, dt=1, **plan)


@pytest.mark.parametrize("cycle", [False, True])
def test_freeing_runs_no_python_code_in_which_an_exception_could_be_lost(
    libboris, monkeypatch, cycle
):
    freed, events = [], []
    gc.collect()
    for kind in ("solver", "field"):
        monkeypatch.setattr(libboris._abi.lib, f"boris_{kind}_destroy", freed.append)
    solver = libboris.Solver("EB2B", libboris.Field.uniform())
    solver.itself = solver if cycle else None
    handles = [solver._handle.value, solver._polling.value, solver._field._handle.value]
    watched = len(libboris._handles._watches)
    sys.setprofile(lambda frame, event, _: events.append((event, frame.f_code.co_filename)))
    try:
        del solver
        gc.collect()
    finally:
        sys.setprofile(None)
    assert sorted(each._as_parameter_.value for each in freed) == sorted(handles)
    assert not [name for event, name in events if event == "call"]
    assert len(libboris._handles._watches) == watched - 3


@pytest.mark.parametrize("inside", ["sleep", "call"])
def test_a_field_that_never_returns_is_interrupted(libboris, inside):
    inner = libboris.Solver("EB2B", libboris.Field.uniform())

    def field(t, x):
        if inside == "sleep":
            time.sleep(1000)
        inner.advance(some(libboris, 1), 0, 1, FOR_EVER)

    with pytest.raises(Timeout), alarm(0.05):
        libboris.Field(field)(0, [0, 0, 0])


@pytest.mark.parametrize("python", [False, True])
def test_a_handler_that_raises_nothing_runs_while_the_call_goes_on(libboris, python):
    solver = libboris.Solver("EB2B", along_z if python else libboris.Field.uniform())
    rings = []

    def count(*_):
        rings.append(None)
        if len(rings) == 3:
            raise Timeout

    with pytest.raises(Timeout), alarm(0.01, count, 0.03):
        solver.advance(some(libboris, 1), 0, 1, FOR_EVER)


@pytest.mark.parametrize("python", [False, True])
def test_two_signals_at_once_both_arrive(libboris, python):
    both = {signal.SIGINT, signal.SIGUSR1}
    solver = libboris.Solver("EB2B", along_z if python else libboris.Field.uniform())

    def send():
        # PyDLL keeps the GIL, so no handler runs between the two.
        list(map(ctypes.PyDLL(None).kill, [os.getpid()] * 2, both))

    with (
        handling(signal.SIGINT, signal.default_int_handler),
        handling(signal.SIGUSR1, time_out),
        pytest.raises((Timeout, KeyboardInterrupt)) as caught,
    ):
        threading.Timer(0.05, send).start()
        solver.advance(some(libboris, 1), 0, 1, FOR_EVER)
    assert {type(caught.value), type(caught.value.__context__)} == {Timeout, KeyboardInterrupt}


def test_another_threads_call_goes_on(libboris):
    solver, over = libboris.Solver("EB2B", along_z), threading.Event()

    def work():
        while not over.is_set():
            solver.advance(some(libboris, 1), 0, 1, 100)

    with ThreadPoolExecutor(1) as pool:
        other = pool.submit(work)
        try:
            for _ in range(5):
                with pytest.raises(Timeout), alarm(0.02):
                    solver.advance(some(libboris, 1), 0, 1, FOR_EVER)
        finally:
            over.set()
        assert other.exception() is None


def test_the_hosts_hook_and_system_handler_are_kept(libboris, monkeypatch, tmp_path):
    class Faulty:
        def __del__(self):
            raise KeyError

    reports = []
    monkeypatch.setattr(sys, "unraisablehook", reports.append)
    with handling(signal.SIGUSR1, lambda *_: None), open(tmp_path / "stack", "w") as file:
        faulthandler.register(signal.SIGUSR1, file)
        try:
            libboris.Field(lambda t, x: Faulty() and along_z(t, x))(0, [0, 0, 0])
            signal.raise_signal(signal.SIGUSR1)
        finally:
            faulthandler.unregister(signal.SIGUSR1)
    assert [report.exc_type for report in reports] == [KeyError]
    assert "most recent call first" in (tmp_path / "stack").read_text()
