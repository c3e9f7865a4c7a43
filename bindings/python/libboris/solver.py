"""Solvers, and every call that moves particles in place."""

import functools
import itertools
import math
import operator
from collections.abc import Callable, Sequence
from ctypes import byref, c_void_p
from dataclasses import dataclass, fields
from typing import NamedTuple, cast

import numpy as np
from numpy.typing import ArrayLike

from . import _abi, _plan
from ._abi import lib
from ._field_functions import FieldFunction
from ._handles import destroy_with
from ._recipes import call_text
from ._signals import POLL, in_main_thread, interruptible
from ._units import Floats, charge_over_mass, name_of, number, numbers, points
from .constants import Staggering
from .errors import Result, Stopped, check
from .fields import Field, as_field
from .orbits import Orbits, warn_if_too_fast
from .particles import (
    CENTRE,
    REALS,
    Array,
    Centres,
    Gathered,
    Particles,
    address,
    column,
    field_arrays,
    writable,
)
from .pic import PicCalls
from .surfaces import Surface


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
    """The largest θ and K at the step that was rated, and the step that suits the bounds."""

    theta: float
    K: float
    dt: float


def version() -> int:
    """The loaded library's version, as 10000·major + 100·minor + patch."""
    return int(lib.boris_version())


def solver_names() -> list[str]:
    """Every name that `Solver` takes, in its full form."""
    names = itertools.takewhile(bool, map(lib.boris_solver_name, itertools.count()))
    return [name.decode() for name in names]


def _integer(value: int, bits: int, name: str) -> int:
    """ctypes would wrap one that is too large."""
    if abs(operator.index(value)) >> (bits - 1):
        raise OverflowError(f"{name} is {value}; expected it to fit {bits} bits")
    return value


def _wrong(value: object, expected: str) -> TypeError:
    return TypeError(f"got a {type(value).__name__}; expected libboris.{expected}")


def _raw(particles: Particles) -> _abi.boris_particles:
    if not isinstance(particles, Particles):
        raise _wrong(particles, "Particles")
    return particles._raw


def _raw_centres(centres: Centres) -> _abi.boris_centres:
    if not isinstance(centres, Centres):
        raise _wrong(centres, "Centres")
    return centres._raw


class Solver(PicCalls):
    """A method, with its field, units and thread count. boris.h says what each call computes.

    With `drifts` and `kicks`, `name` is a kick's, and these are the coefficients of the scheme.
    With a `light_speed`, every velocity is u = γv. Calls release the GIL. A solver is pickled or
    copied with its field and its present settings.
    """

    def __init__(
        self,
        name: str = "EB2B",
        field: Field | FieldFunction | None = None,
        *,
        light_speed: float = 0,
        magnetic_factor: float = 1,
        velocity_scale: float = 1,
        threads: int = 1,
        drifts: ArrayLike | None = None,
        kicks: ArrayLike | None = None,
        radiation_time: float = 0,
    ) -> None:
        if not isinstance(name, str):
            raise TypeError(f"a solver is chosen by its name, and this is a {type(name).__name__}")
        self._field: Field | None = None
        self._name = name
        self._settings: dict[str, object] = {}  # As the arguments that would make it again.
        text = name.replace("\0", "?").encode()
        create, scheme = lib.boris_solver_create, []
        if drifts is not None or kicks is not None:
            stages = 0 if kicks is None else np.size(kicks)
            lists = numbers(drifts, "", "drifts", stages + 1), numbers(kicks, "", "kicks", stages)
            create, scheme = lib.boris_solver_create_scheme, [stages, *map(address, lists)]
            self._settings |= {"drifts": lists[0].tolist(), "kicks": lists[1].tolist()}
        # Twins. The main thread's polls for signals; other threads have no need to take the GIL.
        self._handle, self._polling = c_void_p(), c_void_p()
        for handle in (self._handle, self._polling):
            check(create(text, *scheme, byref(handle)))
            destroy_with(self, lib.boris_solver_destroy, handle)
        check(lib.boris_solver_set_progress(self._polling, POLL, None))
        settings: list[tuple[Callable[..., None], object, object]] = [
            (self.set_light_speed, light_speed, 0),
            (self.set_magnetic_factor, magnetic_factor, 1),
            (self.set_velocity_scale, velocity_scale, 1),
            (self.set_radiation_time, radiation_time, 0),
            (self.set_threads, threads, 1),
            (self.set_field, field, None),
        ]
        for setter, value, default in settings:
            if value is not default:
                setter(value)

    def __reduce__(self) -> tuple[object, ...]:
        return _made_again, (self._name, self._field, self._settings)

    def __repr__(self) -> str:
        given = {"name": self.describe().name, "field": self._field}
        return call_text("Solver", given | self._settings)

    def _described(self) -> _abi.boris_description:
        raw = _abi.sized(_abi.boris_description)
        check(lib.boris_solver_describe(self._handle, byref(raw)))
        return raw

    def describe(self) -> Description:
        """The method's full name, source, order and properties."""
        raw, values = self._described(), []
        for each in fields(Description):
            convert = cast(Callable[..., object], bytes.decode if each.type is str else each.type)
            values.append(convert(getattr(raw, each.name)))
        return Description(*values)  # type: ignore[arg-type]

    @functools.cached_property
    def _method(self) -> _abi.boris_description:
        """For the members that no setting changes."""
        return self._described()

    def _set(self, setter: Callable[..., int], value: object, name: str | None = None) -> None:
        # By map, so that no signal's handler runs between the two.
        for code in [*map(setter, (self._handle, self._polling), (value, value))]:
            check(code)
        if name:
            self._settings[name] = value

    def set_field(self, field: Field | FieldFunction) -> None:
        """Takes a `Field`, or anything that makes one."""
        made = as_field(field)
        self._set(lib.boris_solver_use_field, made._handle)
        self._field = made

    def set_light_speed(self, c: float) -> None:
        """Makes the motion relativistic, with u = γv for every velocity; or Newtonian, with 0."""
        self._set(lib.boris_solver_set_light_speed, number(c, "m/s", "light_speed"), "light_speed")

    def set_magnetic_factor(self, factor: float) -> None:
        """Multiplies B in the force: 1 in SI, and 1/c in Gaussian units."""
        self._set(
            lib.boris_solver_set_magnetic_factor, number(factor, "", "factor"), "magnetic_factor"
        )

    def set_velocity_scale(self, scale: float) -> None:
        """Says that v, or γv, is `scale` times what is stored: c for p/mc, or 1/m for momentum."""
        self._set(lib.boris_solver_set_velocity_scale, number(scale, "", "scale"), "velocity_scale")

    def set_radiation_time(self, time: float) -> None:
        """Turns radiation reaction on, with time = q²/(6πε₀mc³); or off, with 0."""
        self._set(
            lib.boris_solver_set_radiation_time,
            number(time, "s", "radiation_time"),
            "radiation_time",
        )

    def set_threads(self, threads: int) -> None:
        """Sets how many threads a call may use. The results do not depend on that."""
        self._set(lib.boris_solver_set_threads, _integer(threads, 32, "threads"), "threads")

    def _call(
        self, function: Callable[..., int], *arguments: object, result: Result = None
    ) -> None:
        handle = self._polling if in_main_thread() else self._handle
        calls_back = self._field is not None and self._field._calls_back
        check(interruptible(function, (handle, *arguments), calls_back), result)

    def _timed(
        self, function: Callable[..., int], particles: Particles, t: float, dt: float, *rest: object
    ) -> None:
        times = number(t, "s", "t"), number(dt, "s", "dt")
        self._call(function, byref(_raw(particles)), *times, *rest)

    def advance(self, particles: Particles, t: float, dt: float, steps: int = 1) -> None:
        """Takes `steps` steps of dt from time t, in the solver's field and with its staggering."""
        self._timed(lib.boris_advance, particles, t, dt, _integer(steps, 64, "steps"))

    def stagger(self, particles: Particles, t: float, dt: float) -> None:
        """Turns states at time t into those that `advance` takes, if the scheme is staggered."""
        self._timed(lib.boris_stagger, particles, t, dt)

    def unstagger(self, particles: Particles, t: float, dt: float) -> None:
        """Turns the scheme's own states back into x and v at time t."""
        self._timed(lib.boris_unstagger, particles, t, dt)

    def drift(self, particles: Particles, dt: float) -> None:
        """Moves each position on by its velocity for dt."""
        check(lib.boris_drift(self._handle, byref(_raw(particles)), number(dt, "s", "dt")))

    def _push(
        self,
        function: Callable[..., int],
        particles: Particles,
        E: Gathered,
        B: Gathered,
        *rest: object,
    ) -> None:
        raw = _raw(particles)
        electric, magnetic = (
            field_arrays(E, "V/m", "E", raw.count),
            field_arrays(B, "T", "B", raw.count),
        )
        check(function(self._handle, byref(raw), electric[0], magnetic[0], *rest))

    def kick(self, particles: Particles, E: Gathered, B: Gathered, dt: float) -> None:
        """Kicks v for dt. E and B are each (N, 3), (3,) for all, a tuple of components, or None."""
        self._push(lib.boris_kick, particles, E, B, number(dt, "s", "dt"))

    def half_kick(
        self, particles: Particles, E: Gathered, B: Gathered, dt: float, half: int
    ) -> None:
        """The first or second `Half` of a `kick` of dt."""
        self._push(
            lib.boris_half_kick, particles, E, B, number(dt, "s", "dt"), _integer(half, 32, "half")
        )

    def kick_drift(
        self,
        particles: Particles,
        E: Gathered,
        B: Gathered,
        kick_dt: float,
        drift_dt: float,
        inverse_gamma: Array | None = None,
    ) -> None:
        """A `kick` and then a `drift`, in one pass. It can write each new 1/γ too."""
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

    def diagnose(self, particles: Particles, t: float = 0, *quantities: str) -> dict[str, Floats]:
        """The named members of boris_diagnostics, or all of them, for unit mass."""
        known = [member[0] for member in _abi.boris_diagnostics._fields_[1:]]
        if not set(quantities) <= set(known):
            raise ValueError(f"got the quantities {quantities}; expected some of {known}")
        n = len(particles)
        found = {
            name: np.empty((n, 3) if name == "gyrocentre" else n) for name in quantities or known
        }
        raw = _abi.sized(_abi.boris_diagnostics, **{name: address(a) for name, a in found.items()})
        arguments = byref(_raw(particles)), number(t, "s", "t"), byref(raw)
        self._call(lib.boris_diagnose, *arguments, result=found)
        return found

    def advise_step(
        self,
        particles: Particles,
        t: float,
        dt: float,
        max_theta: float = math.inf,
        max_K: float = 0.1,
    ) -> Advice:
        """Rates dt where the particles are, and finds the step that keeps θ and K in bounds."""
        raw = _abi.sized(_abi.boris_advice)
        bounds = number(max_theta, "rad", "max_theta"), number(max_K, "", "max_K")
        self._timed(lib.boris_advise_step, particles, t, dt, *bounds, byref(raw))
        return Advice(raw.theta, raw.K, raw.dt)

    def _kinetic_energy(self, v: Floats) -> Floats:
        try:
            found = self.diagnose(Particles(None, v, 0), 0, "kinetic_energy")
        except Stopped as stopped:  # The records after a stop are NaN, and so is their energy.
            assert isinstance(stopped.result, dict)
            found = stopped.result
        return found["kinetic_energy"]

    def trace(
        self,
        subjects: Particles | Centres,
        t: ArrayLike,
        t_end: float,
        dt: float | None = None,
        *,
        tolerance: float | None = None,
        max_steps: int | None = None,
        times: ArrayLike | None = None,
        record_every: int | None = None,
        surfaces: Sequence[Surface] = (),
        observer: _plan.Observer | None = None,
        progress: _plan.Progress = True,
    ) -> Orbits:
        """Traces particles or guiding centres in place, from t to exactly t_end.

        The arguments are those of `libboris.trace`. For a tolerance, make the solver "default".
        """
        if not isinstance(subjects, Particles | Centres):
            raise _wrong(subjects, "Particles")
        when = _plan.timing(len(subjects), t, t_end, dt, tolerance, max_steps, times, record_every)
        try:
            found = self._trace(subjects, when, surfaces, observer, progress)
        except Stopped as stopped:
            if isinstance(stopped.result, Orbits):
                warn_if_too_fast(stopped.result)
            raise
        warn_if_too_fast(found)
        return found

    def _trace(
        self,
        subjects: Particles | Centres,
        when: _plan.Timing,
        surfaces: Sequence[Surface],
        observer: _plan.Observer | None,
        progress: _plan.Progress,
    ) -> Orbits:
        raw, centres = subjects._raw, isinstance(subjects, Centres)
        found = _plan.blank_orbits(raw.count, 0 if observer else when.rows)
        found.species, found.guiding_centre = subjects._species, centres
        found.light_speed = cast(float, self._settings.get("light_speed", 0.0))
        found.velocity_scale = cast(float, self._settings.get("velocity_scale", 1.0))
        if found.species and not found.light_speed:
            found.top_speed = np.zeros(raw.count)
        if self._method.name == b"hybrid":
            found.is_centre = np.zeros(found.x.shape[:2], np.bool_)
        call = lib.boris_centres_trace if centres else lib.boris_trace
        handle = self._polling if in_main_thread() else self._handle
        calls_back = self._field is not None and self._field._calls_back
        _plan.run(call, handle, calls_back, raw, found, when, surfaces, observer, progress)
        return found

    def centres_from_particles(self, particles: Particles, t: float = 0) -> Centres:
        """The guiding centres of particles at time t, which are only read."""
        centres = Centres(np.zeros(len(particles), CENTRE))
        centres._species = getattr(particles, "_species", None)
        arguments = byref(centres._raw), byref(_raw(particles)), number(t, "s", "t")
        self._call(lib.boris_centres_from_particles, *arguments, result=centres)
        return centres

    def centres_from_pitch(
        self, x: ArrayLike, energy: ArrayLike, pitch: ArrayLike, species: str | float, t: float = 0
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
        centres._species = name_of(species)
        arguments = byref(centres._raw), charge_over_mass(species), *map(address, arrays)
        self._call(lib.boris_centres_from_pitch, *arguments, number(t, "s", "t"), result=centres)
        return centres

    def centres_to_particles(
        self, centres: Centres, particles: Particles, phase: ArrayLike = 0, t: float = 0
    ) -> None:
        """Writes the x and v of the centres' particles, at gyrophases in radians."""
        phases = np.broadcast_to(numbers(phase, "rad", "phase"), len(centres)).copy()
        subjects = byref(_raw_centres(centres)), byref(_raw(particles))
        self._call(lib.boris_centres_to_particles, *subjects, address(phases), number(t, "s", "t"))


def _made_again(name: str, field: Field | None, settings: dict[str, object]) -> Solver:
    """Pickles name this function."""
    return Solver(name, field, **settings)  # type: ignore[arg-type]
