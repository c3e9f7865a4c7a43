"""One call that traces: its plan in C's form, and its progress bar."""

import contextlib
import math
import operator
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from ctypes import addressof, byref, c_int64, c_size_t, c_void_p, cast, memmove, sizeof, string_at
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _abi
from ._abi import lib
from ._field_functions import batch_at
from ._signals import interruptible, relayed
from ._units import Floats, number, numbers
from .errors import check
from .orbits import CROSSING, Orbits
from .particles import start_of
from .surfaces import Surface

DEFAULT_TOLERANCE = 1e-9
Observer = Callable[[int, float, NDArray[np.uintp], Floats, Floats], object]
Progress = bool | Callable[[float], object]


def count_steps(t: float, t_end: float, dt: float) -> int:
    """The steps that tracing takes from t to t_end."""
    steps = c_int64()
    times = number(t, "s", "t"), number(t_end, "s", "t_end"), number(dt, "s", "dt")
    check(lib.boris_count_steps(*times, byref(steps)))
    return steps.value


class _Bar:
    """Appears once a run has lasted a second."""

    def __init__(self) -> None:
        self.due = time.monotonic() + 1
        self.shown = False

    def __call__(self, fraction: float) -> None:
        if time.monotonic() > self.due:
            self.due, self.shown = time.monotonic() + 0.1, True
            print(
                f"\r[{'#' * int(40 * fraction):40}] {fraction:4.0%}",
                end="",
                file=sys.stderr,
                flush=True,
            )

    def close(self) -> None:
        if self.shown:
            print(f"\r{'':47}\r", end="", file=sys.stderr, flush=True)


def _teller(progress: Progress) -> Callable[[float], object] | None:
    if callable(progress):
        return progress
    return _Bar() if progress is True and sys.stderr is not None and sys.stderr.isatty() else None


@contextlib.contextmanager
def teller(progress: Progress) -> Iterator[Callable[[float], object] | None]:
    """What to call with the fraction done, if anything."""
    tell = _teller(progress)
    with contextlib.closing(tell) if isinstance(tell, _Bar) else contextlib.nullcontext():
        yield tell


def _observing(observer: Observer) -> c_void_p:
    def observe(_: int, row: int, t: float, n: int, index: int, x: int, v: int) -> None:
        particles = np.array((c_size_t * n).from_address(index))
        observer(row, t, particles, batch_at(x, n).copy(), batch_at(v, n).copy())

    return cast(_abi.boris_observer_fn(relayed(observe)), c_void_p)


def _collecting(crossed: list[bytes]) -> c_void_p:
    def cross(_: int, crossing: int) -> None:
        crossed.append(string_at(crossing, CROSSING.itemsize))

    return cast(_abi.boris_crossing_fn(relayed(cross)), c_void_p)


def _telling(tell: Callable[[float], object]) -> c_void_p:
    return cast(_abi.boris_progress_fn(relayed(lambda _, fraction: tell(fraction))), c_void_p)


class Timing(NamedTuple):
    """A call's times in C's form."""

    t: float
    t_end: float
    dt: float
    tolerance: float
    max_steps: int
    start_times: Floats | None
    record_times: Floats | None
    record_every: int
    rows: int


def _tolerance(tolerance: float | None, dt: float | None) -> float:
    if tolerance is None:
        return DEFAULT_TOLERANCE if dt is None else 0
    if number(tolerance, "", "tolerance") == 0:
        raise ValueError("tolerance is 0; expected a positive number, or None for fixed steps")
    return number(tolerance, "", "tolerance")


def _start(t: ArrayLike, end: float, count: int) -> tuple[float, Floats | None]:
    """The first start, and each particle's own if they have that."""
    if isinstance(t, (float, int)):
        return float(t), None
    starts = numbers(t, "s", "t")
    if starts.shape not in ((), (count,)):
        raise ValueError(f"t has shape {starts.shape}; expected a number or ({count},)")
    first = float(starts.flat[np.argmax(np.abs(starts - end))]) if starts.size else end
    return first, starts if starts.ndim else None


def timing(
    count: int,
    t: ArrayLike,
    t_end: float,
    dt: float | None,
    tolerance: float | None,
    max_steps: int | None,
    times: ArrayLike | None,
    record_every: int | None,
) -> Timing:
    end = number(t_end, "s", "t_end")
    tolerance = _tolerance(tolerance, dt)
    step = 0 if dt is None else number(dt, "s", "dt")
    wanted = None if times is None else np.atleast_1d(numbers(times, "s", "times"))
    if wanted is not None and wanted.ndim != 1:
        raise ValueError(f"times has shape {wanted.shape}; expected a list of times")
    if max_steps is not None and not 0 < operator.index(max_steps) < 2**63:
        raise ValueError(f"max_steps is {max_steps}; expected a positive 64-bit integer")
    first, starts = _start(t, end, count)
    if starts is not None and wanted is not None and wanted.size:
        # A bunch may be watched from before its first particle starts.
        first = float(wanted[0]) if (first - wanted[0]) * (end - first) > 0 else first

    most = min(10_000, max(1, 1_000_000 // max(count, 1)))
    if wanted is not None:
        rows = len(wanted)
    elif tolerance:
        rows = 0 if record_every == 0 else 1 + most * (first != end)
    else:
        steps = count_steps(first, end, step)
        record_every = max(1, -(-steps // most)) if record_every is None else record_every
        rows = 1 - (-steps // record_every) if record_every > 0 else 0
    return Timing(
        first,
        end,
        0 if tolerance and math.isinf(step) else step,
        tolerance,
        max_steps or 0,
        starts,
        wanted,
        min(record_every or 0, 2**62),
        rows,
    )


def listed(surfaces: Sequence[Surface]) -> list[Surface]:
    if isinstance(surfaces, Surface):
        raise TypeError("surfaces is one Surface; expected a list of them")
    given = list(surfaces)
    for each in given:
        if not isinstance(each, Surface):
            raise TypeError(f"surfaces holds a {type(each).__name__}; expected libboris.Surface")
    return given


def blank_orbits(count: int, rows: int) -> Orbits:
    return Orbits(
        np.empty(rows),
        np.empty((rows, count, 3)),
        np.empty((rows, count, 3)),
        status=np.zeros(count, np.int32),
        steps_done=np.zeros(count, np.int64),
        end_time=np.empty(count),
        end_surface=np.empty(count, np.int32),
        crossings=np.empty(0, CROSSING),
        evaluations=np.zeros(count, np.int64),
    )


def _plan(found: Orbits, when: Timing) -> _abi.boris_plan:
    """A plan that writes into `found`."""
    plan = _abi.boris_plan(sizeof(_abi.boris_plan))
    plan.end_time, plan.end_surface = start_of(found.end_time), start_of(found.end_surface)
    plan.record_every, plan.record_rows = when.record_every, when.rows
    plan.tolerance, plan.max_steps = when.tolerance, when.max_steps
    if len(found.t):
        plan.record_t = start_of(found.t)
        plan.record_x, plan.record_v = start_of(found.x), start_of(found.v)
    if found.evaluations is not None:
        plan.evaluations = start_of(found.evaluations)
    if found.top_speed is not None:
        plan.top_speed = start_of(found.top_speed)
    if found.is_centre is not None and len(found.t):
        plan.record_is_centre = start_of(found.is_centre)
    if when.start_times is not None:
        plan.start_times = start_of(when.start_times)
    if when.record_times is not None:
        plan.record_times = start_of(when.record_times)
    return plan


def run(
    call: Callable[..., int],
    solver: c_void_p,
    calls_back: bool,
    subjects: _abi.boris_particles | _abi.boris_centres,
    found: Orbits,
    when: Timing,
    surfaces: Sequence[Surface],
    observer: Observer | None,
    progress: Progress,
) -> None:
    """Fills in `found`. It sets only the callbacks that are needed, since each costs time."""
    # Where the caller has arrays of its own, the library writes those and they are copied.
    own = type(subjects).from_buffer_copy(subjects)
    own.status = subjects.status or start_of(found.status)
    own.steps_done = subjects.steps_done or start_of(found.steps_done)

    plan = _plan(found, when)
    crossed: list[bytes] = []
    if surfaces := listed(surfaces):
        watched = (_abi.boris_surface * len(surfaces))(*[each._raw for each in surfaces])
        plan.surfaces, plan.surface_count = addressof(watched), len(watched)
        if any(each.record or each.function for each in watched):
            plan.on_crossing, calls_back = _collecting(crossed), True
    if observer:
        plan.observer, calls_back = _observing(observer), True
    if (tell := _teller(progress)) is not None:
        plan.progress = _telling(tell)
    arguments = solver, byref(own), when.t, when.t_end, when.dt, byref(plan)
    try:
        code = interruptible(call, arguments, calls_back or callable(progress))
    finally:
        if isinstance(tell, _Bar):
            tell.close()
    if subjects.status:
        memmove(start_of(found.status), own.status, found.status.nbytes)
    if subjects.steps_done:
        memmove(start_of(found.steps_done), own.steps_done, found.steps_done.nbytes)
    if crossed:
        unsorted = np.frombuffer(b"".join(crossed), CROSSING)
        found.crossings = unsorted[np.argsort(unsorted["particle"], kind="stable")]
    check(code, found)
