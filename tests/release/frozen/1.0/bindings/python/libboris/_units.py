"""Inputs as plain numbers. Those that carry units are converted to SI or refused."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

# Charge over mass in C/kg, from CODATA 2022.
SPECIES = {
    "electron": -1.75882000838e11,
    "positron": 1.75882000838e11,
    "proton": 9.5788331430e7,
    "deuteron": 1.602176634e-19 / 3.3435837768e-27,
    "triton": 1.602176634e-19 / 5.0073567512e-27,
    "alpha": 2 * 1.602176634e-19 / 6.6446573450e-27,
}


def has_units(value: object) -> bool:
    return hasattr(value, "unit") or hasattr(value, "units")


def in_si(value: Any, unit: str, name: str) -> Any:
    if isinstance(value, list | tuple):
        return [in_si(item, unit, name) for item in value]
    if not has_units(value):
        return value
    if not hasattr(value, "unit") or not hasattr(value, "to_value"):
        raise TypeError(f"{name} has units that are not astropy's; pass plain numbers in {unit}")
    try:
        return value.to_value(unit)
    except (TypeError, ValueError) as error:
        raise TypeError(f"{name} is in {value.unit}, which is not a unit of {unit or 1}") from error


def number(value: Any, unit: str, name: str) -> float:
    return value if type(value) is float else float(in_si(value, unit, name))


def numbers(value: Any, unit: str, name: str, *shape: int) -> Floats:
    """A contiguous float64 array. If a shape is given, the array must have it."""
    plain = in_si(value, unit, name)
    if np.ma.is_masked(plain) or np.iscomplexobj(plain):
        raise TypeError(f"{name} is masked or complex; expected real numbers")
    array = np.asarray(plain, np.float64, order="C")
    if shape and array.shape != shape:
        raise ValueError(f"{name} has shape {array.shape}; expected {shape}")
    return array


def points(value: Any, unit: str, name: str) -> Floats:
    array = numbers(value, unit, name)
    if array.ndim not in (1, 2) or array.shape[-1] != 3:
        raise ValueError(f"{name} has shape {array.shape}; expected (3,) or (N, 3)")
    return array


def charge_over_mass(species: Any) -> float:
    if not isinstance(species, str):
        return number(species, "C/kg", "q/m")
    if species not in SPECIES:
        raise ValueError(f"no species is named {species!r}; give q/m, or one of {list(SPECIES)}")
    return SPECIES[species]
