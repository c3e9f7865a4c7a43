"""Solvers, and every call that moves particles in place."""

import itertools
import math
import operator
import weakref
from ctypes import byref, c_void_p
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

import numpy as np

from . import _abi, _plan
from ._abi import lib
from ._units import Floats, charge_over_mass, number, numbers, points
from .constants import Staggering
from .errors import Stopped, check, interruptible
from .fields import Field, as_field
from .orbits import Orbits
from .particles import CENTRE, REALS, Centres, Particles, address, column, field_arrays, writable


@dataclass(frozen=True)
class Description:
    """What a solver is; see boris_description."""

    name: str
    paper_name: str
    source: str
    isa: str
    step_limit: float
    order: int
    evaluations: int
    staggering: Staggering
    symmetric: bool
    on_orbit: bool
    keeps_volume: bool
    relativistic: bool
    guiding_centre: bool


class Advice(NamedTuple):
    theta: float
    K: float
    dt: float


def version() -> int:
    return int(lib.boris_version())


def solver_names() -> list[str]:
    names = itertools.takewhile(bool, map(lib.boris_solver_name, itertools.count()))
    return [name.decode() for name in names]


def _integer(value: int, bits: int, name: str) -> int:
    """ctypes would wrap one that is too large."""
    if abs(operator.index(value)) >> (bits - 1):
        raise OverflowError(f"{name} is {value}; expected it to fit {bits} bits")
    return value


def _raw(value: Any, kind: type) -> Any:
    if not isinstance(value, kind):
        raise TypeError(f"got a {type(value).__name__}; expected libboris.{kind.__name__}")
    return value._raw  # type: ignore[attr-defined]


class Solver:
    """A method, with its field, units and thread count. boris.h says what each call computes.

    With `drifts` and `kicks`, `name` is a kick's, and these are the coefficients of the scheme.
    With a `light_speed`, every velocity is u = γv. Calls release the GIL.
    """

    def __init__(
        self,
        name: str = "EB2B",
        field: Any = None,
        *,
        light_speed: Any = 0,
        magnetic_factor: float = 1,
        velocity_scale: float = 1,
        threads: int = 1,
        drifts: Any = None,
        kicks: Any = None,
    ) -> None:
        self._handle = c_void_p()
        self._field: Field | None = None
        text = name.replace("\0", "?").encode()
        if drifts is None and kicks is None:
            check(lib.boris_solver_create(text, byref(self._handle)))
        else:
            stages = np.size(kicks)
            lists = numbers(drifts, "", "drifts", stages + 1), numbers(kicks, "", "kicks", stages)
            check(
                lib.boris_solver_create_scheme(
                    text, stages, *map(address, lists), byref(self._handle)
                )
            )
        weakref.finalize(self, lib.boris_solver_destroy, self._handle).atexit = False
        self.set_light_speed(light_speed)
        self.set_magnetic_factor(magnetic_factor)
        self.set_velocity_scale(velocity_scale)
        self.set_threads(threads)
        if field is not None:
            self.set_field(field)

    def __reduce__(self) -> Any:
        raise TypeError("a Solver cannot be copied or pickled; make another")

    def __repr__(self) -> str:
        return f"Solver({self.describe().name!r})"

    def describe(self) -> Description:
        raw = _abi.sized(_abi.boris_description)
        check(lib.boris_solver_describe(self._handle, byref(raw)))
        kinds: list[Any] = [
            bytes.decode if each.type is str else each.type for each in fields(Description)
        ]
        values = [getattr(raw, each.name) for each in fields(Description)]
        return Description(*(kind(value) for kind, value in zip(kinds, values, strict=True)))

    def set_field(self, field: Any) -> None:
        """Takes a `Field`, or anything that makes one."""
        made = as_field(field)
        check(lib.boris_solver_use_field(self._handle, made._handle))
        self._field = made

    def set_light_speed(self, c: Any) -> None:
        check(lib.boris_solver_set_light_speed(self._handle, number(c, "m/s", "light_speed")))

    def set_magnetic_factor(self, factor: float) -> None:
        check(lib.boris_solver_set_magnetic_factor(self._handle, number(factor, "", "factor")))

    def set_velocity_scale(self, scale: float) -> None:
        check(lib.boris_solver_set_velocity_scale(self._handle, number(scale, "", "scale")))

    def set_threads(self, threads: int) -> None:
        check(lib.boris_solver_set_threads(self._handle, _integer(threads, 32, "threads")))

    def _call(self, function: Any, *arguments: Any, result: object = None) -> None:
        with interruptible():
            check(function(self._handle, *arguments), result)

    def _timed(self, function: Any, particles: Particles, t: Any, dt: Any, *rest: Any) -> None:
        times = number(t, "s", "t"), number(dt, "s", "dt")
        self._call(function, byref(_raw(particles, Particles)), *times, *rest)

    def advance(self, particles: Particles, t: Any, dt: Any, steps: int = 1) -> None:
        self._timed(lib.boris_advance, particles, t, dt, _integer(steps, 64, "steps"))

    def stagger(self, particles: Particles, t: Any, dt: Any) -> None:
        self._timed(lib.boris_stagger, particles, t, dt)

    def unstagger(self, particles: Particles, t: Any, dt: Any) -> None:
        self._timed(lib.boris_unstagger, particles, t, dt)

    def drift(self, particles: Particles, dt: Any) -> None:
        check(
            lib.boris_drift(self._handle, byref(_raw(particles, Particles)), number(dt, "s", "dt"))
        )

    def _push(self, function: Any, particles: Particles, E: Any, B: Any, *rest: Any) -> None:
        raw = _raw(particles, Particles)
        electric, magnetic = (
            field_arrays(E, "V/m", "E", raw.count),
            field_arrays(B, "T", "B", raw.count),
        )
        check(function(self._handle, byref(raw), electric[0], magnetic[0], *rest))

    def kick(self, particles: Particles, E: Any, B: Any, dt: Any) -> None:
        """E and B are each (N, 3), (3,) for all, a tuple of components, or None."""
        self._push(lib.boris_kick, particles, E, B, number(dt, "s", "dt"))

    def half_kick(self, particles: Particles, E: Any, B: Any, dt: Any, half: int) -> None:
        self._push(
            lib.boris_half_kick, particles, E, B, number(dt, "s", "dt"), _integer(half, 32, "half")
        )

    def kick_drift(
        self,
        particles: Particles,
        E: Any,
        B: Any,
        kick_dt: Any,
        drift_dt: Any,
        inverse_gamma: Any = None,
    ) -> None:
        times = number(kick_dt, "s", "kick_dt"), number(drift_dt, "s", "drift_dt")
        if inverse_gamma is None:
            self._push(lib.boris_kick_drift, particles, E, B, *times)
        else:
            out = column(
                writable(inverse_gamma, "inverse_gamma", *REALS), len(particles), "inverse_gamma"
            )
            self._push(
                lib.boris_kick_drift_gamma, particles, E, B, *times, byref(_abi.boris_array(*out))
            )

    def diagnose(self, particles: Particles, t: Any = 0, *quantities: str) -> dict[str, Floats]:
        """The named members of boris_diagnostics, or all of them, for unit mass."""
        known = [member[0] for member in _abi.boris_diagnostics._fields_[1:]]
        if not set(quantities) <= set(known):
            raise ValueError(f"got the quantities {quantities}; expected some of {known}")
        n = len(particles)
        found = {
            name: np.empty((n, 3) if name == "gyrocentre" else n) for name in quantities or known
        }
        raw = _abi.sized(_abi.boris_diagnostics, **{name: address(a) for name, a in found.items()})
        arguments = byref(_raw(particles, Particles)), number(t, "s", "t"), byref(raw)
        self._call(lib.boris_diagnose, *arguments, result=found)
        return found

    def advise_step(
        self, particles: Particles, t: Any, dt: Any, max_theta: float = math.inf, max_K: float = 0.1
    ) -> Advice:
        raw = _abi.sized(_abi.boris_advice)
        bounds = number(max_theta, "rad", "max_theta"), number(max_K, "", "max_K")
        self._timed(lib.boris_advise_step, particles, t, dt, *bounds, byref(raw))
        return Advice(raw.theta, raw.K, raw.dt)

    def _kinetic_energy(self, v: Floats) -> Floats:
        if self.describe().guiding_centre:
            return np.asarray((v[:, 0] ** 2 + v[:, 1] ** 2) / 2)
        try:
            return self.diagnose(Particles(None, v, 0), 0, "kinetic_energy")["kinetic_energy"]
        except Stopped as stopped:  # The records after a stop are NaN, and so is their energy.
            return np.asarray(stopped.result["kinetic_energy"])

    def trace(
        self, subjects: Particles | Centres, t: Any, t_end: Any, dt: Any, **plan: Any
    ) -> Orbits:
        """Traces particles or guiding centres in place, from t to exactly t_end.

        `surfaces` lists those to stop at or record. `record_every` is the steps between records:
        0 for none, and by default enough for 10,000 rows or a million states. With an
        `observer(row, t, index, x, v)`, records go to it and are not kept. `progress` is True
        for a bar on a terminal, False, or a function of the fraction done.
        """
        centres = isinstance(subjects, Centres)
        call = lib.boris_centres_trace if centres else lib.boris_trace
        raw = _raw(subjects, Centres if centres else Particles)
        return _plan.run(call, self._handle, raw, self._kinetic_energy, (t, t_end, dt), **plan)

    def centres_from_particles(self, particles: Particles, t: Any = 0) -> Centres:
        centres = Centres(np.zeros(len(particles), CENTRE))
        arguments = byref(centres._raw), byref(_raw(particles, Particles)), number(t, "s", "t")
        self._call(lib.boris_centres_from_particles, *arguments, result=centres)
        return centres

    def centres_from_pitch(
        self, x: Any, energy: Any, pitch: Any, species: Any, t: Any = 0
    ) -> Centres:
        """From positions, kinetic energies for unit mass, and pitch angles in radians."""
        given = (
            points(x, "m", "x"),
            numbers(energy, "J/kg", "energy"),
            numbers(pitch, "rad", "pitch"),
        )
        (n,) = np.broadcast_shapes(given[0].shape[:-1], given[1].shape, given[2].shape, (1,))
        arrays = [
            np.broadcast_to(a, s).copy() for a, s in zip(given, [(n, 3), (n,), (n,)], strict=True)
        ]
        centres = Centres(np.zeros(n, CENTRE))
        arguments = byref(centres._raw), charge_over_mass(species), *map(address, arrays)
        self._call(lib.boris_centres_from_pitch, *arguments, number(t, "s", "t"), result=centres)
        return centres

    def centres_to_particles(
        self, centres: Centres, particles: Particles, phase: Any = 0, t: Any = 0
    ) -> None:
        phases = np.broadcast_to(numbers(phase, "rad", "phase"), len(centres)).copy()
        subjects = byref(_raw(centres, Centres)), byref(_raw(particles, Particles))
        self._call(lib.boris_centres_to_particles, *subjects, address(phases), number(t, "s", "t"))
