"""The particles of a trace, from velocities or from energies in eV."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._units import LIGHT_SPEED, Floats, charge_over_mass, electronvolt, numbers, points
from .errors import Stopped
from .fields import Field


class Bunch(NamedTuple):
    """Arrays with a row for each particle. The bunch owns `x` and `v`."""

    x: Floats
    v: Floats
    t: Floats | None = None  # Start times, if they are not one number.
    charge: Floats | None = None
    energy: Floats | None = None  # For unit mass. These two are there if a pitch was given.
    pitch: Floats | None = None

    def part(self, rows: slice) -> "Bunch":
        x, v, *rest = self
        return Bunch(x[rows].copy(), v[rows].copy(), *(a if a is None else a[rows] for a in rest))


def groups(*columns: Floats) -> Iterator[tuple[list[float], NDArray[np.intp]]]:
    """Each distinct row of the columns, with the indices at which it stands."""
    rows = np.column_stack(columns)
    if len(rows) and (rows == rows[0]).all():
        return iter([(rows[0].tolist(), np.arange(len(rows)))])
    order = np.lexsort(rows.T)
    cuts = np.flatnonzero(np.any(rows[order[1:]] != rows[order[:-1]], axis=1)) + 1
    return ((rows[each[0]].tolist(), each) for each in np.split(order, cuts) if len(each))


def _spread(vectors: dict[str, Floats], scalars: dict[str, Floats]) -> tuple[bool, int]:
    """Whether the arguments describe one lone particle, and how many they describe."""
    for name, array in scalars.items():
        if array.ndim > 1:
            raise ValueError(f"{name} has shape {array.shape}; expected a number or (N,)")
    many = {name: array for name, array in vectors.items() if array.ndim == 2}
    many |= {name: array for name, array in scalars.items() if array.ndim}
    counts = {len(array) for array in many.values()}
    if len(counts) > 1:
        shapes = " and ".join(f"{name} has shape {array.shape}" for name, array in many.items())
        raise ValueError(f"{shapes}; expected the same number of particles")
    return not counts, counts.pop() if counts else 1


def _rows(array: Floats, *shape: int) -> Floats:
    rows = np.empty(shape)
    rows[...] = array
    return rows


def _unit_vectors(direction: Floats) -> Floats:
    largest = np.abs(direction).max(axis=-1, keepdims=True)
    scaled = direction / largest
    unit: Floats = scaled / np.linalg.norm(scaled, axis=-1, keepdims=True)
    return unit


def _along_pitch(field: Field, x: Floats, t: Floats, pitch: Floats, phase: Floats) -> Floats:
    B = np.empty_like(x)
    for (time,), chosen in groups(t):
        try:
            B[chosen] = field(time, x[chosen])[1]
        except Stopped as stopped:
            B[chosen] = np.asarray(stopped.result)[1]
    # Where the field is undefined any direction serves: the trace will give the reason.
    B[np.isnan(B).any(axis=1)] = 1
    if not B.any(axis=1).all():
        first = B.any(axis=1).argmin()
        raise ValueError(f"B is zero where particle {first} starts; give a direction, not a pitch")
    b = _unit_vectors(B)
    axis = np.eye(3)[np.where(np.abs(b[:, 0]) < 0.9, 0, 1)]  # As for guiding centres.
    second = _unit_vectors(np.cross(b, axis).astype(float))
    across = np.cos(phase)[:, None] * np.cross(second, b) + np.sin(phase)[:, None] * second
    direction: Floats = np.cos(pitch)[:, None] * b + np.sin(pitch)[:, None] * across
    return direction


def _require(good: NDArray[np.bool_] | np.bool_, values: Floats, name: str, expected: str) -> None:
    if not good.all():
        first = int(np.argmin(good))
        raise ValueError(
            f"{name}[{first}] is {values[first]}; expected {expected}"
            if good.ndim
            else f"{name} is {values}; expected {expected}"
        )


def from_velocities(
    x: ArrayLike, v: ArrayLike, t: ArrayLike, charge: ArrayLike | None
) -> tuple[Bunch, bool]:
    """The bunch, and whether it was given as one lone particle."""
    vectors = {"x": points(x, "m", "x"), "v": points(v, "m/s", "v")}
    births = numbers(t, "s", "t")
    lone, n = _spread(vectors, {"t": births})
    factors = None if charge is None else numbers(charge, "", "charge")
    if factors is not None and factors.shape not in ((), (n,)):
        raise ValueError(f"charge has shape {factors.shape}; expected ({n},)")
    return Bunch(
        _rows(vectors["x"], n, 3),
        _rows(vectors["v"], n, 3),
        births if births.ndim else None,
        None if factors is None else _rows(factors, n),
    ), lone


def from_energies(
    field: Field,
    x: ArrayLike,
    species: str | float,
    t: ArrayLike,
    charge: ArrayLike | None,
    *,
    energy: ArrayLike,
    direction: ArrayLike | None,
    pitch: ArrayLike | None,
    gyrophase: ArrayLike | None,
    relativistic: bool,
) -> tuple[Bunch, bool]:
    """As `from_velocities`, for kinetic energies in eV."""
    charge_over_mass(species)
    eV = numbers(energy, "eV", "energy")
    if direction is not None and pitch is not None:
        raise TypeError("got both a direction and a pitch; expected one of them")
    if direction is None and pitch is None and eV.any():
        raise TypeError("an energy needs a direction, or a pitch in radians")
    vectors, scalars = {"x": points(x, "m", "x")}, {"energy": eV, "t": numbers(t, "s", "t")}
    if direction is not None:
        vectors["direction"] = points(direction, "", "direction")
    if pitch is not None:
        scalars["pitch"] = numbers(pitch, "rad", "pitch")
        scalars["gyrophase"] = numbers(0 if gyrophase is None else gyrophase, "rad", "gyrophase")
    lone, n = _spread(vectors, scalars)
    _require(np.isfinite(eV) & (eV >= 0), eV, "energy", "a kinetic energy in eV, of 0 or more")
    bunch, _ = from_velocities(_rows(vectors["x"], n, 3), np.zeros(3), t, charge)
    kinetic = _rows(eV * electronvolt(species), n)
    if direction is not None:
        d = vectors["direction"]
        _require(np.isfinite(d).all(-1) & d.any(-1), d, "direction", "a finite vector, not zero")
        bunch.v[:] = _unit_vectors(d)
    if pitch is not None:
        angle, phase = scalars["pitch"], scalars["gyrophase"]
        # π in single precision is a little more than π.
        within = (angle >= 0) & (angle <= np.float32(np.pi))
        _require(within, angle, "pitch", "radians from 0 to π; for degrees, use np.radians")
        _require(np.isfinite(phase), phase, "gyrophase", "a finite angle in radians")
        angles = _rows(np.minimum(angle, np.pi), n)
        bunch.v[:] = _along_pitch(field, bunch.x, _rows(scalars["t"], n), angles, _rows(phase, n))
        bunch = bunch._replace(energy=kinetic, pitch=angles)
    gamma = 1 + relativistic * kinetic / LIGHT_SPEED**2
    bunch.v[:] *= np.sqrt(kinetic * (gamma + 1))[:, None]
    return bunch, lone
