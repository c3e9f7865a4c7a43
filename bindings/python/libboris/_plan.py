"""One call that traces: its plan in C's form, and its progress bar."""

import math
import operator
import sys
import time
from collections.abc import Callable, Sequence
from ctypes import addressof, byref, c_int64, c_size_t, c_void_p, cast, string_at
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _abi
from ._abi import lib
from ._signals import interruptible, relayed
from ._units import Floats, number, numbers
from .errors import check
from .fields import batch_at
from .orbits import Orbits
from .particles import Array, address
from .surfaces import Surface

DEFAULT_TOLERANCE = 1e-9
CROSSING = np.dtype(_abi.boris_crossing)
Observer = Callable[[int, float, Array, Floats, Floats], object]
Progress = bool | Callable[[float], object]


def count_steps(t: Any, t_end: Any, dt: Any) -> int:
    """The steps that tracing takes from t to t_end."""
    steps = c_int64()
    times = number(t, "s", "t"), number(t_end, "s", "t_end"), number(dt, "s", "dt")
    check(lib.boris_count_steps(*times, byref(steps)))
    return steps.value


class _Bar:
    """Appears on a terminal once a run has lasted a second."""

    def __init__(self, wanted: bool) -> None:
        self.wanted = wanted and sys.stderr is not None and sys.stderr.isatty()
        self.due = time.monotonic() + 1
        self.shown = False

    def __call__(self, fraction: float) -> None:
        if self.wanted and time.monotonic() > self.due:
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


def _callbacks(observer: Observer | None, progress: Any, crossed: list[bytes]) -> dict[str, Any]:
    def observe(_: int, row: int, t: float, n: int, index: int, x: int, v: int) -> None:
        if observer:
            particles = np.array((c_size_t * n).from_address(index))
            observer(row, t, particles, batch_at(x, n).copy(), batch_at(v, n).copy())

    def cross(_: int, crossing: int) -> None:
        crossed.append(string_at(crossing, CROSSING.itemsize))

    return {
        "observer": observer and _abi.boris_observer_fn(relayed(observe)),
        "on_crossing": _abi.boris_crossing_fn(relayed(cross)),
        "progress": _abi.boris_progress_fn(relayed(lambda _, fraction: progress(fraction))),
    }


@dataclass(frozen=True)
class Timing:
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
    end, starts = number(t_end, "s", "t_end"), numbers(t, "s", "t")
    tolerance = _tolerance(tolerance, dt)
    step = 0 if dt is None else number(dt, "s", "dt")
    wanted = None if times is None else np.atleast_1d(numbers(times, "s", "times"))
    if wanted is not None and wanted.ndim != 1:
        raise ValueError(f"times has shape {wanted.shape}; expected a list of times")
    if starts.shape not in ((), (count,)):
        raise ValueError(f"t has shape {starts.shape}; expected a number or ({count},)")
    if max_steps is not None and not 0 < operator.index(max_steps) < 2**63:
        raise ValueError(f"max_steps is {max_steps}; expected a positive 64-bit integer")
    first = float(starts.flat[np.argmax(np.abs(starts - end))]) if starts.size else end
    if starts.ndim and wanted is not None and wanted.size:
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
        starts if starts.ndim else None,
        wanted,
        min(record_every or 0, 2**62),
        rows,
    )


def run(
    call: Any,
    solver: c_void_p,
    subjects: Any,
    energy: Callable[[Floats], Floats],
    when: Timing,
    surfaces: Sequence[Surface],
    observer: Observer | None,
    progress: Progress,
) -> Orbits:
    count, rows = subjects.count, 0 if observer else when.rows
    found = Orbits(
        np.empty(rows),
        np.empty((rows, count, 3)),
        np.empty((rows, count, 3)),
        status=np.zeros(count, np.int32),
        steps_done=np.zeros(count, np.int64),
        end_time=np.empty(count),
        end_surface=np.empty(count, np.int32),
        crossings=np.empty(0, CROSSING),
        _energy=energy,
        evaluations=np.zeros(count, np.int64),
    )
    # Where the caller has arrays of its own, the library writes those and they are copied.
    own = type(subjects).from_buffer_copy(subjects)
    own.status = own.status or address(found.status)
    own.steps_done = own.steps_done or address(found.steps_done)

    crossed: list[bytes] = []
    bar = _Bar(progress is True)
    callbacks = _callbacks(observer, progress if callable(progress) else bar, crossed)
    watched = (_abi.boris_surface * len(surfaces))(*(surface._raw for surface in surfaces))
    records = {"record_t": found.t, "record_x": found.x, "record_v": found.v} if rows else {}
    ends = {name: getattr(found, name) for name in ("end_time", "end_surface", "evaluations")}
    arrays = records | ends | {"start_times": when.start_times, "record_times": when.record_times}
    plan = _abi.sized(
        _abi.boris_plan,
        surfaces=addressof(watched),
        surface_count=len(watched),
        record_every=when.record_every,
        record_rows=when.rows,
        tolerance=when.tolerance,
        max_steps=when.max_steps,
        **{name: address(array) for name, array in arrays.items() if array is not None},
        **{name: cast(callback, c_void_p) for name, callback in callbacks.items()},
    )
    arguments = solver, byref(own), when.t, when.t_end, when.dt, byref(plan)
    try:
        code = interruptible(call, arguments, calls_back=True)
    finally:
        bar.close()
    for array, written in ((found.status, own.status), (found.steps_done, own.steps_done)):
        array[:] = np.frombuffer(string_at(written, array.nbytes), array.dtype)
    unsorted = np.frombuffer(b"".join(crossed), CROSSING)
    found.crossings = unsorted[np.argsort(unsorted["particle"], kind="stable")]
    check(code, found)
    return found
