"""Inputs as plain numbers. Those that carry units are converted to SI or refused."""

from typing import SupportsFloat, cast

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

LIGHT_SPEED = 299792458.0
SPECIES = {
    "electron": -1.75882000838e11,
    "positron": 1.75882000838e11,
    "proton": 9.5788331430e7,
    "deuteron": 1.602176634e-19 / 3.3435837768e-27,
    "triton": 1.602176634e-19 / 5.0073567512e-27,
    "alpha": 2 * 1.602176634e-19 / 6.6446573450e-27,
}
"""Charge over mass in C/kg, from CODATA 2022."""
_CHARGE_NUMBERS = dict.fromkeys(SPECIES, 1) | {"electron": -1, "alpha": 2}

_PLAIN = frozenset([float, int, np.float64, np.ndarray])
_DOUBLE = np.dtype(np.float64)


def has_units(value: object) -> bool:
    return hasattr(value, "unit") or hasattr(value, "units")


def in_si(value: object, unit: str, name: str) -> object:
    if type(value) in _PLAIN:
        return value
    if isinstance(value, (list, tuple)):
        if _PLAIN.issuperset(map(type, value)):
            return value
        return [in_si(item, unit, name) for item in value]
    if not has_units(value):
        return value
    if not hasattr(value, "unit") or not hasattr(value, "to_value"):
        raise TypeError(f"{name} has units that are not astropy's; pass plain numbers in {unit}")
    try:
        return value.to_value(unit)
    except (TypeError, ValueError) as error:
        raise TypeError(f"{name} is in {value.unit}, which is not a unit of {unit or 1}") from error


def number(value: object, unit: str, name: str) -> float:
    return value if type(value) is float else float(cast(SupportsFloat, in_si(value, unit, name)))


def numbers(value: object, unit: str, name: str, *shape: int) -> Floats:
    """A contiguous float64 array. If a shape is given, the array must have it."""
    given = np.asanyarray(in_si(value, unit, name))
    if type(given) is not np.ndarray or given.dtype is not _DOUBLE:
        masked = type(given) is not np.ndarray and np.ma.is_masked(given)
        if masked or given.dtype.kind == "c":
            raise TypeError(f"{name} is masked or complex; expected real numbers")
    array = np.asarray(given, _DOUBLE, order="C")
    if shape and array.shape != shape:
        raise ValueError(f"{name} has shape {array.shape}; expected {shape}")
    return array


def points(value: object, unit: str, name: str) -> Floats:
    array = numbers(value, unit, name)
    if array.ndim not in (1, 2) or array.shape[-1] != 3:
        raise ValueError(f"{name} has shape {array.shape}; expected (3,) or (N, 3)")
    return array


def charge_over_mass(species: str | float) -> float:
    if not isinstance(species, str):
        return number(species, "C/kg", "q/m")
    if species not in SPECIES:
        raise ValueError(f"no species is named {species!r}; give q/m, or one of {list(SPECIES)}")
    return SPECIES[species]


def name_of(species: str | float) -> str | None:
    return species if isinstance(species, str) else None


def electronvolt(species: str | float | None) -> float:
    """One eV for unit mass of a named species, in J/kg."""
    if not isinstance(species, str) or species not in _CHARGE_NUMBERS:
        raise ValueError(
            "an energy in eV needs a mass, which q/m does not give; "
            f"name the species, as one of {list(_CHARGE_NUMBERS)}"
        )
    return SPECIES[species] / _CHARGE_NUMBERS[species]
