"""Checks the shapes of the tables that fields are made from, and lists them as C takes them."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ._units import Floats, number, numbers

Arguments = tuple[object, ...]


def optional(value: ArrayLike | None, unit: str, name: str, *shape: int) -> Floats | None:
    return None if value is None else numbers(value, unit, name, *shape)


def _line(value: ArrayLike, unit: str, name: str) -> Floats:
    array = numbers(value, unit, name)
    if array.ndim != 1:
        raise ValueError(f"{name} has shape {array.shape}; expected a list of numbers")
    return array


def wave(frequency: float, phase: float) -> tuple[float, float]:
    return number(frequency, "Hz", "frequency"), number(phase, "rad", "phase")


def coils(loops: Sequence[ArrayLike], currents: ArrayLike) -> Arguments:
    polygons = [numbers(each, "m", f"loops[{k}]") for k, each in enumerate(loops)]
    for k, each in enumerate(polygons):
        if each.ndim != 2 or each.shape[1] != 3:
            raise ValueError(f"loops[{k}] has shape {each.shape}; expected a coil's (n, 3) points")
    amperes = numbers(currents, "A", "currents")
    if amperes.shape not in ((), (len(polygons),)):
        raise ValueError(f"currents has shape {amperes.shape}, but there are {len(polygons)} loops")
    counts = np.array([len(each) for each in polygons], np.uintp)
    points = np.concatenate([np.empty((0, 3)), *polygons])
    return len(polygons), counts, np.ascontiguousarray(points), np.full(len(polygons), amperes)


def harmonics(g: ArrayLike, h: ArrayLike) -> Arguments:
    cosines = numbers(g, "T", "g")
    if cosines.ndim != 2 or not 0 < cosines.shape[1] <= cosines.shape[0]:
        raise ValueError(f"g has shape {cosines.shape}; expected [n, m], with no more m than n")
    sines = numbers(h, "T", "h", *cosines.shape)
    square = np.zeros((2, len(cosines), len(cosines)))
    square[:, :, : cosines.shape[1]] = cosines, sines
    return len(cosines) - 1, *square


def flux(
    R: ArrayLike, z: ArrayLike, psi: ArrayLike, F: float | tuple[ArrayLike, ArrayLike]
) -> Arguments:
    radii, heights = _line(R, "m", "R"), _line(z, "m", "z")
    table = numbers(psi, "Wb", "psi", len(radii), len(heights))
    nodes = None
    if isinstance(F, tuple | list) or np.ndim(F) > 0:
        pair = list(F)  # type: ignore[arg-type]
        if len(pair) != 2:
            raise ValueError(f"F has {len(pair)} entries; expected a number or (psi_nodes, values)")
        nodes = _line(pair[0], "Wb", "F's psi_nodes")
        values = numbers(pair[1], "T m", "F's values", len(nodes))
    else:
        values = np.array([number(F, "T m", "F")])
    return len(radii), radii, len(heights), heights, table, len(values), nodes, values


def on_axis(z: ArrayLike, Ez: ArrayLike | None, Bz: ArrayLike | None) -> Arguments:
    if Ez is None and Bz is None:
        raise ValueError("an on-axis table needs Ez or Bz")
    nodes = _line(z, "m", "z")
    count = len(nodes)
    return count, nodes, optional(Ez, "V/m", "Ez", count), optional(Bz, "T", "Bz", count)
