"""Tracing in one call."""

import warnings
from typing import Any

import numpy as np

from ._units import points
from .errors import Stopped
from .orbits import Orbits
from .particles import Centres, Particles
from .solver import Solver


def trace(
    field: Any,
    x: Any,
    v: Any,
    species: Any,
    *,
    t_end: Any,
    dt: Any,
    t: Any = 0,
    solver: str = "EB2B",
    light_speed: Any = 0,
    threads: int = 1,
    charge: Any = None,
    **plan: Any,
) -> Orbits:
    """Traces copies of one particle or many, from t to t_end.

    `x` and `v` are (3,) or (N, 3). `species` is a name, which means SI units, or q/m. With a
    `light_speed`, `v` and the results are u = γv. A guiding-centre solver traces the particles'
    centres. `plan` is as for `Solver.trace`. Particles that stop with an error give a warning.
    """
    start = points(x, "m", "x"), points(v, "m/s", "v")
    if start[0].ndim == start[1].ndim == 2 and len(start[0]) != len(start[1]):
        raise ValueError(f"x has shape {start[0].shape} and v {start[1].shape}; expected the same")
    positions, velocities = (each.copy() for each in np.broadcast_arrays(*start))
    pusher = Solver(solver, field, light_speed=light_speed, threads=threads)
    particles = Particles(positions, velocities, species, charge=charge)

    def despite_stops(call: Any, *arguments: Any, **options: Any) -> Any:
        try:
            return call(*arguments, **options)
        except Stopped as stopped:
            warnings.warn(str(stopped), RuntimeWarning, stacklevel=3)
            return stopped.result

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
