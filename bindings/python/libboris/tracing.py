"""Tracing in one call."""

import warnings
from collections.abc import Sequence
from concurrent.futures import Executor
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _executors, _plan, _starts
from ._field_functions import FieldFunction
from ._plan import Observer, Progress
from ._starts import Bunch
from ._units import LIGHT_SPEED, charge_over_mass, name_of, number
from .constants import Stop
from .errors import Stopped, status_text
from .fields import Field, as_field
from .orbits import Orbits, joined, warn_if_too_fast
from .particles import CENTRE, Centres, Particles
from .solver import Solver
from .surfaces import Surface


class _Run(NamedTuple):
    """All of a trace but its field and its particles."""

    solver: str
    light_speed: float
    threads: int
    species: str | float
    when: _plan.Timing
    surfaces: Sequence[Surface]


def _failures(found: Orbits) -> str:
    """What to tell of the particles that stopped with an error, if any did."""
    failed = np.flatnonzero(~np.isin(found.status, [Stop.NONE, Stop.SURFACE, Stop.EDGE]))
    if not len(failed):
        return ""
    first = f"the first is particle {failed[0]}: {status_text(found.status[failed[0]])}"
    return f"{len(failed)} of {len(found.status)} particles stopped; {first}"


def _centres(pusher: Solver, run: _Run, bunch: Bunch) -> Centres:
    """With a pitch, each x is a centre. Otherwise it is a particle, whose centre is found."""
    count = len(bunch.x)
    centres = Centres(np.zeros(count, CENTRE))
    centres._species = name_of(run.species)
    births = np.full(count, run.when.t) if bunch.t is None else bunch.t
    charge = np.ones(count) if bunch.charge is None else bunch.charge
    # Each call takes one time, and for a pitch one q/m.
    for (t, *factor), rows in _starts.groups(births, *[charge] * (bunch.pitch is not None)):
        try:
            if bunch.energy is not None and bunch.pitch is not None:
                start = bunch.x[rows], bunch.energy[rows], bunch.pitch[rows]
                q_over_m = factor[0] * charge_over_mass(run.species)
                made = pusher.centres_from_pitch(*start, q_over_m, t)
            else:
                some = Particles(bunch.x[rows], bunch.v[rows], run.species, charge=charge[rows])
                made = pusher.centres_from_particles(some, t)
        except Stopped as stopped:
            assert isinstance(stopped.result, Centres)
            made = stopped.result
        centres.data[rows], centres.status[rows] = made.data, made.status
    return centres


def _traced(
    field: Field,
    run: _Run,
    bunch: Bunch,
    observer: Observer | None = None,
    progress: Progress = False,
) -> tuple[Orbits, str]:
    """Traces a bunch in place, here or in a worker. The text tells of any errors."""
    pusher = Solver(run.solver, field, light_speed=run.light_speed, threads=run.threads)
    subjects: Particles | Centres
    if pusher._method.guiding_centre:
        subjects = _centres(pusher, run, bunch)
        unmade = subjects.status.copy()
    else:
        subjects = Particles(bunch.x, bunch.v, run.species, charge=bunch.charge)
    when = run.when._replace(start_times=bunch.t)
    try:
        found, failures = pusher._trace(subjects, when, run.surfaces, observer, progress), ""
    except Stopped as stopped:
        assert isinstance(stopped.result, Orbits)
        found, failures = stopped.result, str(stopped)
    if isinstance(subjects, Centres):
        data = subjects.data
        bunch.x[:] = data["x"]
        bunch.v[:] = np.transpose([data["v_parallel"], data["v_perp"], data["mu"]])
        if unmade.any():
            found.status = np.where(unmade, unmade, found.status)
            failures = _failures(found)
    found.end_x, found.end_v = bunch.x, bunch.v
    return found, failures


def _traced_part(field: Field, run: _Run, bunch: Bunch) -> Orbits:
    # An executor may hand over read-only arrays, or run a task twice.
    return _traced(field, run, bunch.part(slice(None)))[0]


def trace(
    field: Field | FieldFunction,
    x: ArrayLike,
    v: ArrayLike | None = None,
    species: str | float | None = None,
    *,
    t_end: float,
    energy: ArrayLike | None = None,
    direction: ArrayLike | None = None,
    pitch: ArrayLike | None = None,
    gyrophase: ArrayLike | None = None,
    dt: float | None = None,
    tolerance: float | None = None,
    t: ArrayLike = 0,
    solver: str | None = None,
    light_speed: float | None = None,
    threads: int = 1,
    charge: ArrayLike | None = None,
    max_steps: int | None = None,
    times: ArrayLike | None = None,
    record_every: int | None = None,
    surfaces: Sequence[Surface] = (),
    observer: Observer | None = None,
    progress: Progress = True,
    executor: Executor | None = None,
    chunk_size: int | None = None,
) -> Orbits:
    """Traces copies of one particle or many to t_end. Those that stop with an error give a warning.

    x, v: (3,) or (N, 3). With a `light_speed`, `v` and the results are u = γv.
    species: a name, which means SI units, or q/m. `charge` is each particle's factor on that.
    energy: in place of `v`, the kinetic energy in eV of a named species; one, or one for each.
        It means relativistic motion, and needs a `direction` or a `pitch` unless it is 0.
    direction: (3,) or (N, 3), of any length.
    pitch: radians from B, 0 to π. For a guiding-centre solver, x is then the centre.
    gyrophase: with a pitch, radians about B from x, or from y if B is within 26° of ±x.
    tolerance: a relative error, for which each particle chooses its own steps. With no `dt` it is
        1e-9 unless given.
    dt: alone, a fixed step. With a tolerance, the longest step.
    t: the start time, or one for each particle.
    solver: a name. It is "EB2B" for fixed steps, and "default" for a tolerance. "guiding-centre"
        traces the particles' centres, and "hybrid" does so only where that is safe.
    light_speed: c for relativistic motion, or 0 for Newtonian, which is the default with `v`.
        A named species that is Newtonian and passes 0.1c gives a warning.
    threads: how many to use, in each process.
    max_steps: the tries after which a particle stops; by default, ten million.
    times: records at just these times, as accurate as the orbit. Otherwise there are up to 10,001
        records or a million states: at the ends of fixed steps, or else evenly spaced and
        interpolated for plotting.
    record_every: the fixed steps between records; 0 for no records at all.
    surfaces: those to stop at, or to record the crossings of.
    observer: `observer(row, t, index, x, v)` gets the records, which are then not kept.
    progress: True for a bar on a terminal, False, or a function of the fraction done.
    executor: shares the particles among its workers, `chunk_size` at a time, for the same bits.
    """
    if species is None:
        raise TypeError("trace needs a species: a name such as 'proton', or q/m")
    if (v is None) == (energy is None):
        raise TypeError("trace needs either v or an energy, and not both")
    if gyrophase is not None and pitch is None:
        raise TypeError("a gyrophase needs a pitch")
    field = as_field(field)
    c = 0.0 if energy is None else LIGHT_SPEED
    c = c if light_speed is None else number(light_speed, "m/s", "light_speed")
    if energy is not None:
        if c not in (0, LIGHT_SPEED):
            raise ValueError(f"light_speed is {c}, but an energy in eV means SI; leave it out")
        bunch, lone = _starts.from_energies(
            *(field, x, species, t, charge),
            energy=energy,
            direction=direction,
            pitch=pitch,
            gyrophase=gyrophase,
            relativistic=c != 0,
        )
    elif v is not None and direction is None and pitch is None:
        bunch, lone = _starts.from_velocities(x, v, t, charge)
    else:
        raise TypeError("a direction or a pitch goes with an energy, and not with v")
    if solver is None:
        solver = "EB2B" if tolerance is None and dt is not None else "default"
    count = len(bunch.x)
    when = _plan.timing(count, t, t_end, dt, tolerance, max_steps, times, record_every)
    run = _Run(solver, c, threads, species, when._replace(start_times=None), _plan.listed(surfaces))

    if executor is None:
        found, failures = _traced(field, run, bunch, observer, progress)
    else:
        if observer is not None:
            raise TypeError("an observer cannot watch an executor's workers; give `times`")
        # A trace of no particles refuses bad arguments here, before any work is sent.
        parts = [_traced_part(field, run, bunch.part(slice(0)))]
        chunks = [(run, bunch.part(rows)) for rows in _executors.chunks(count, chunk_size)]
        if not hasattr(executor, "submit"):
            raise TypeError(f"executor is {executor!r}; expected a concurrent.futures.Executor")
        with _plan.teller(progress) as tell:
            parts = _executors.mapped(executor, _traced_part, field, chunks, tell) or parts
        found = joined(parts)
        failures = _failures(found)
    if failures:
        warnings.warn(failures, RuntimeWarning, stacklevel=2)
    warn_if_too_fast(found)
    if lone:
        found._drop_the_particle_axis()
    return found
