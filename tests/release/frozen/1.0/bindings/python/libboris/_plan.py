"""One call that traces: its plan in C's form, and its progress bar."""

import sys
import time
from collections.abc import Callable, Sequence
from ctypes import addressof, byref, c_int64, c_size_t, c_void_p, cast, string_at
from typing import Any

import numpy as np

from . import _abi
from ._abi import lib
from ._units import Floats, number
from .errors import check, interruptible, relayed
from .fields import batch_at
from .orbits import Orbits
from .particles import Array, address
from .surfaces import Surface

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


def run(
    call: Any,
    solver: c_void_p,
    subjects: Any,
    energy: Callable[[Floats], Floats],
    times: Sequence[Any],
    *,
    surfaces: Sequence[Surface] = (),
    record_every: int | None = None,
    observer: Observer | None = None,
    progress: Progress = True,
) -> Orbits:
    count, steps = subjects.count, count_steps(*times)
    if record_every is None:
        record_every = max(1, -(-steps // min(10_000, max(1, 1_000_000 // max(count, 1)))))
    rows = 1 - (-steps // record_every) if record_every > 0 and not observer else 0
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
    arrays = records | {"end_time": found.end_time, "end_surface": found.end_surface}
    plan = _abi.sized(
        _abi.boris_plan,
        surfaces=addressof(watched),
        surface_count=len(watched),
        record_every=min(record_every, 2**62),
        record_rows=rows,
        **{name: address(array) for name, array in arrays.items()},
        **{name: cast(callback, c_void_p) for name, callback in callbacks.items()},
    )
    with interruptible():
        code = call(solver, byref(own), *(number(t, "s", "t") for t in times), byref(plan))
        bar.close()
        for array, written in ((found.status, own.status), (found.steps_done, own.steps_done)):
            array[:] = np.frombuffer(string_at(written, array.nbytes), array.dtype)
        unsorted = np.frombuffer(b"".join(crossed), CROSSING)
        found.crossings = unsorted[np.argsort(unsorted["particle"], kind="stable")]
        check(code, found)
    return found
