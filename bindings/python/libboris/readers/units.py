"""Units, as files and callers spell them."""

import math
import re

from .._units import Floats
from .options import Options

MU0 = 1.25663706127e-6  # CODATA 2022

_LENGTHS = {"m": 1.0, "km": 1e3, "Mm": 1e6, "dm": 0.1, "cm": 1e-2, "mm": 1e-3, "um": 1e-6}
_LENGTHS |= {"nm": 1e-9, "in": 0.0254, "mil": 2.54e-5, "ft": 0.3048}
_PREFIXES = {"": 1.0, "G": 1e9, "M": 1e6, "k": 1e3, "m": 1e-3, "u": 1e-6, "n": 1e-9}


def _per_length(symbol: str, size: float, prefixes: str) -> dict[str, float]:
    return {
        f"{prefix}{symbol}/{length}": size * _PREFIXES[prefix] / _LENGTHS[length]
        for prefix in ("", *prefixes)
        for length in ("m", "cm", "mm", "um", "in")
    }


# Each quantity's units in SI. H stands for the B that it has in a vacuum.
_UNITS = {
    "length": _LENGTHS,
    "E": _per_length("V", 1, "GMkmu") | {"N/C": 1.0, "statV/cm": 29979.2458},
    "B": {f"{prefix}T": _PREFIXES[prefix] for prefix in ("", *"kmun")}
    | {f"{prefix}G": 1e-4 * _PREFIXES[prefix] for prefix in ("", *"Mkmu")}
    | {"Vs/m2": 1.0, "Wb/m2": 1.0, "Gs": 1e-4, "kGs": 0.1, "Oe": 1e-4, "kOe": 0.1}
    | _per_length("A", MU0, "k"),
}
_WORDS = {"met(?:re|er)": "m", "micron": "um", "inch(?:e)?": "in", "tesla": "T", "gauss": "G"}
_WORDS |= {"oersted": "Oe", "volt": "V", "amp(?:ere)?": "A", "weber": "Wb", "kilo": "k"}
_WORDS |= {"mega": "M", "centi": "c", "milli": "m", "micro": "u", "nano": "n"}


def _sizes(quantity: str, spelling: str) -> list[float]:
    """All that a spelling may mean. Case counts only where it tells milli from mega."""
    text = re.sub(r"[\s.*·^]", "", spelling).translate(str.maketrans("µμΜ²", "uuu2"))
    for word, symbol in _WORDS.items():
        text = re.sub(f"{word}s?", symbol, text, flags=re.IGNORECASE)
    units = _UNITS[quantity]
    if text.lower() == "mm":  # Megametres are no likelier than a capital at a word's start.
        return [1e-3, 1e6] if text == "Mm" else [1e-3]
    if text in units and text != "MG":
        return [units[text]]
    return [size for name, size in units.items() if name.lower() == text.lower()]


def quantity_of(spelling: str) -> str | None:
    """Whether this is a unit of "length", "E" or "B"."""
    return next((quantity for quantity in _UNITS if _sizes(quantity, spelling)), None)


def size(quantity: str, stated: str, options: Options) -> float:
    """The SI value of the unit that the file states, or else of the one in the options."""
    option = f"{quantity}_unit"
    given: str | None = getattr(options, option)
    possible = _sizes(quantity, stated)
    example = {"length": "mm", "E": "MV/m", "B": "T"}[quantity]
    if given is None:
        if len(possible) == 1:
            return possible[0]
        fault = "has no unit" if not stated else f"has the unclear unit {stated!r}"
        raise ValueError(f'{quantity} {fault}; give `{option}`, such as "{example}"')
    meant = [_UNITS[quantity][given]] if given in _UNITS[quantity] else _sizes(quantity, given)
    if len(meant) != 1:
        raise ValueError(f"`{option}` is {given!r}; expected one of {', '.join(_UNITS[quantity])}")
    if possible and not any(math.isclose(meant[0], each) for each in possible):
        raise ValueError(f"it gives {quantity} in {stated}, but `{option}` is {given!r}")
    return meant[0]


def metres(nodes: Floats, unit: float) -> Floats:
    """Divides where it can, so that a face at 310 mm is the number that one types as 0.31."""
    per_metre = round(1 / unit)
    return nodes / per_metre if math.isclose(per_metre * unit, 1) else nodes * unit


def only_kind(options: Options) -> str:
    """Whether numbers without names are "E" or "B": the one whose unit is given."""
    if (options.E_unit is None) == (options.B_unit is None):
        raise ValueError("it does not say whether it holds E or B; give `E_unit` or `B_unit`")
    return "B" if options.E_unit is None else "E"
