"""Tracing in one call."""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._field_functions import FieldFunction
from ._plan import Observer, Progress
from ._units import numbers, points
from .errors import Stopped
from .fields import Field
from .orbits import Orbits
from .particles import Centres, Particles
from .solver import Solver
from .surfaces import Surface


def trace(
    field: Field | FieldFunction,
    x: ArrayLike,
    v: ArrayLike,
    species: str | float,
    *,
    t_end: float,
    dt: float | None = None,
    tolerance: float | None = None,
    t: ArrayLike = 0,
    solver: str | None = None,
    light_speed: float = 0,
    threads: int = 1,
    charge: ArrayLike | None = None,
    max_steps: int | None = None,
    times: ArrayLike | None = None,
    record_every: int | None = None,
    surfaces: Sequence[Surface] = (),
    observer: Observer | None = None,
    progress: Progress = True,
) -> Orbits:
    """Traces copies of one particle or many to t_end. Those that stop with an error give a warning.

    x, v: (3,) or (N, 3). With a `light_speed`, `v` and the results are u = γv.
    species: a name, which means SI units, or q/m. `charge` is each particle's factor on that.
    tolerance: a relative error, for which each particle chooses its own steps. With no `dt` it is
        1e-9 unless given.
    dt: alone, a fixed step. With a tolerance, the longest step.
    t: the start time, or one for each particle.
    solver: a name. It is "EB2B" for fixed steps, and "default" for a tolerance. A guiding-centre
        solver traces the particles' centres.
    max_steps: the tries after which a particle stops; by default, ten million.
    times: records at just these times, as accurate as the orbit. Otherwise there are up to 10,001
        records or a million states: at the ends of fixed steps, or else evenly spaced and
        interpolated for plotting.
    record_every: the fixed steps between records; 0 for no records at all.
    surfaces: those to stop at, or to record the crossings of.
    observer: `observer(row, t, index, x, v)` gets the records, which are then not kept.
    progress: True for a bar on a terminal, False, or a function of the fraction done.
    """
    if solver is None:
        solver = "EB2B" if tolerance is None and dt is not None else "default"
    start = points(x, "m", "x"), points(v, "m/s", "v")
    if start[0].ndim == start[1].ndim == 2 and len(start[0]) != len(start[1]):
        raise ValueError(f"x has shape {start[0].shape} and v {start[1].shape}; expected the same")
    positions, velocities = (each.copy() for each in np.broadcast_arrays(*start))
    births = numbers(t, "s", "t")
    if positions.ndim == 1 and births.ndim == 1:
        positions, velocities = (np.tile(each, (len(births), 1)) for each in start)
    pusher = Solver(solver, field, light_speed=light_speed, threads=threads)
    particles = Particles(positions, velocities, species, charge=charge)

    def despite_stops(call: Any, *arguments: Any, **options: Any) -> Any:
        try:
            return call(*arguments, **options)
        except Stopped as stopped:
            warnings.warn(str(stopped), RuntimeWarning, stacklevel=3)
            return stopped.result

    plan = {
        "tolerance": tolerance,
        "max_steps": max_steps,
        "times": times,
        "record_every": record_every,
        "surfaces": surfaces,
        "observer": observer,
        "progress": progress,
    }
    if pusher.describe().guiding_centre:
        centres: Centres = despite_stops(pusher.centres_from_particles, particles, t)
        unmade = centres.status.copy()
        found: Orbits = despite_stops(pusher.trace, centres, t, t_end, dt, **plan)
        found.status = np.where(unmade, unmade, found.status)
        positions[:] = centres.data["x"]
        velocities[:] = np.transpose(
            [centres.data[name] for name in ("v_parallel", "v_perp", "mu")]
        )
    else:
        found = despite_stops(pusher.trace, particles, t, t_end, dt, **plan)
    found.end_x, found.end_v = positions, velocities
    if positions.ndim == 1:
        found.x, found.v = found.x[:, 0], found.v[:, 0]
    return found
