"""What the names in a table's header mean."""

import re
from typing import NamedTuple

from . import units

_NAME = re.compile(
    r"(?P<before>re(?:al)?|im(?:ag)?)?(?P<kind>[ebh]?)(?:field)?(?P<axis>[xyz]|r(?:ho)?|phi|theta)"
    r"(?P<after>re(?:al)?|im(?:ag)?)?"
)
_BRACKETED = re.compile(r"(.*?)\s*[\[({]([^\[\](){}]*)[\])}]")
_CELL = re.compile(r' *"[^"]*"|(?:\[[^\]]{0,40}\]|\([^)]{0,40}\)|[^,;\t|])+')
_WORD = re.compile(r'"[^"]*"|(?:\s{0,4}\[[^\]]{0,40}\]|\s{0,4}\([^)]{0,40}\)| / |\S)+')
# The bars of a modulus, as in |E|, which do not part columns.
_MODULUS = re.compile(r'(?<![^\s,;"])\|([EBH]\w{0,8})\|(?![^\s,;"\[(/])', re.IGNORECASE)
_AXES = {"rho": "r", "theta": "phi"}


class Column(NamedTuple):
    """`kind` is "E", "B" or "H", "length" for a coordinate, or empty for any other column."""

    name: str
    kind: str = ""
    axis: str = ""
    imaginary: bool = False
    unit: str = ""


def _meaning(name: str, bare: str, unit: str) -> Column | None:
    # COMSOL puts the name of the physics first, as in real(emw.Ex).
    bare = re.sub(r"[a-z]\w*\.(?=[a-z]{2})", "", bare.lower()).replace("φ", "phi")
    found = _NAME.fullmatch(re.sub(r"[\s_.(){}-]", "", bare).replace("θ", "theta"))
    if not found:
        return None
    part, axis = found["before"] or found["after"] or "", _AXES.get(found["axis"], found["axis"])
    # CST may call a component just x, and leave the rest to its unit.
    kind = found["kind"].upper() or units.quantity_of(unit) or "length"
    if kind == "length" and (part or axis == "phi"):
        return None
    return Column(name, kind, axis, part.startswith("im"), unit)


def column(name: str) -> Column:
    """Takes names such as Bx, "B_x [mT]", x/mm, z_cm, ExRe and "imag(emw.Ez) (V/m)"."""
    name = name.strip(" \"'")[:100]
    if plain := _meaning(name, name, ""):
        return plain
    if found := _BRACKETED.fullmatch(name):
        return _meaning(name, found[1], found[2]) or Column(name, unit=found[2])
    for gap in re.finditer(r"\s+in\s+|[/_,\s]+", name):
        bare, unit = name[: gap.start()], name[gap.end() :]
        if (meant := _meaning(name, bare, unit)) and units.quantity_of(unit):
            return meant
    return Column(name)


def cells(text: str) -> list[str]:
    """The names on a line, which may be a comment. A unit in brackets stays with its name."""
    text = _MODULUS.sub(r"abs(\1)", text.replace("\0", " ").strip().lstrip("#%!/* "))
    for pattern in _CELL, _WORD:
        found = [cell.strip() for cell in pattern.findall(text) if cell.strip(' "')]
        if len(found) > 1:
            break
    return found


def header(text: str) -> list[Column]:
    return [column(cell) for cell in cells(text)[:200]]


def with_units(columns: list[Column], text: str) -> list[Column]:
    """Adds the units from a line below the names, if it is such a line."""
    spelled = [cell.strip("[]() \"'") for cell in cells(re.sub(r"([\])])\s+", r"\1;", text))]
    if len(spelled) != len(columns) or not any(map(units.quantity_of, spelled)):
        return columns
    return [each._replace(unit=each.unit or u) for each, u in zip(columns, spelled, strict=True)]
