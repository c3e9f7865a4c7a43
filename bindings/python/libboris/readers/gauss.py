"""Gauss coefficients at several epochs, in nT, as the field of one year."""

from typing import NamedTuple

import numpy as np

from .._units import Floats
from ..fields import Field
from .source import Line

EARTH_RADIUS = 6371.2e3


class Row(NamedTuple):
    """One coefficient. A negative `m` marks an h."""

    line: Line
    n: float
    m: float
    values: list[float]


def weights(epochs: Floats, year: float | None, model: str, step: int = 1) -> Floats:
    """Each epoch's share in a year, for polynomials through every `step` + 1 epochs."""
    if not (np.diff(epochs) > 0).all():
        raise ValueError("its epochs do not rise")
    span = f"runs from {epochs[0]:g} to {epochs[-1]:g}"
    if len(epochs) == 1 and year is None:
        return np.ones(1)
    if len(epochs) == 1 and year != epochs[0]:
        raise ValueError(f"{model} has only the epoch {epochs[0]}; leave out `year`")
    if year is None:
        raise ValueError(f"{model} {span}; give `year`")
    if not epochs[0] <= year <= epochs[-1]:
        raise ValueError(f"the year {year:g} is outside {model}, which {span}")
    before = int(np.searchsorted(epochs, year, "right")) - 1
    first = max(min(before - before % step, len(epochs) - 1 - step), 0)
    knots, shares = epochs[first : first + step + 1], np.zeros(len(epochs))
    for k, knot in enumerate(knots):
        others = np.delete(knots, k)
        shares[first + k] = np.prod((year - others) / (knot - others))
    return shares


def field(rows: list[Row], shares: Floats, low: int, high: int, last: Line) -> Field:
    """Each coefficient of the degrees from `low` to `high` must be there once."""
    seen: dict[tuple[float, float], Line] = {}
    for line, n, m, values in rows:
        if len(values) != len(shares):
            fault = "is cut short" if len(values) < len(shares) else "is too long"
            raise line.error(f"it {fault}: it has {len(values)} values, not {len(shares)}")
        if not (low <= n <= high and abs(m) <= n and n == int(n) and m == int(m)):
            raise line.error(f"there is no degree {n:g} and order {abs(m):g} in this model")
        if seen.setdefault((n, m), line) is not line:
            raise line.error(f"this coefficient is repeated from {seen[n, m].place}")
    if len(rows) != (expected := (high + 1) ** 2 - low**2):
        raise last.error(
            f"the file is cut short: it has {len(rows)} of the {expected} coefficients "
            f"up to degree {high}"
        )
    if high > 1000:
        raise ValueError(f"its degree is {high}; expected at most 1000")
    g, h = np.zeros((2, high + 1, high + 1))
    for _, n, m, values in rows:
        (h if m < 0 else g)[int(n), abs(int(m))] = 1e-9 * np.dot(shares, values)
    return Field.harmonics(g, h, EARTH_RADIUS)
