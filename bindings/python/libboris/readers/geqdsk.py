"""G-EQDSK equilibria. Writers differ in the sign and scale of ψ, so both come from the physics."""

import itertools
import math
import re

import numpy as np

from .._units import Floats
from ..equilibrium import Equilibrium
from ..fields import Field
from . import outlines
from .numerals import Numerals, Stream, counts
from .options import Options, warn
from .source import Line, Source
from .units import MU0

_TURN = 2 * math.pi
_RAYS, _STEPS = 64, 400


def _sizes(numerals: Numerals, line: Line) -> list[int]:
    """The nodes in R and z. The format is (6a8, 3i4), but many writers only end the line so."""
    fixed = [line.text[k : k + 4] for k in (48, 52, 56)]
    if all(re.fullmatch(r" *\d+", x) and len(x) == 4 for x in fixed) and (
        not line.text[60:61].isdigit() and (fixed[0][0] == " " or fixed[1][0] == " ")
    ):
        return counts([int(each) for each in fixed[1:]], 2)
    words = re.split(r'[\s,;"|]+', line.text.strip(' \t,;"|'))[-2:]
    whole = len(words) == 2 and all(word.isdecimal() for word in words)
    return counts([float(word) for word in words], 2) if whole else []


def _header(numerals: Numerals) -> Line | None:
    head = numerals.source.head[:30]
    for line, below in itertools.pairwise(head):
        values = numerals.maybe(below)
        # The grid's width and height come first, and no table's row ends in two bare counts.
        if len(values) > 3 and all(x is not None and x.real > 0 for x in values[:2]):
            is_row = len(numerals.all_of(line)) == len(values) and not (
                line is head[0] and "." not in line.text and below.text.count(".") == len(values)
            )
            if not is_row and _sizes(numerals, line):
                return line
        if len(numerals.all_of(line)) > 3:
            break
    return None


def matches(source: Source) -> bool:
    return _header(Numerals(source)) is not None


def _psi_at(R: Floats, z: Floats, psi: Floats, points: Floats) -> Floats:
    """Linear in the cell. `points` has R and z along its first index."""
    u, v = (np.interp(x, a, np.arange(len(a))) for x, a in zip(points, (R, z), strict=True))
    i, j = np.minimum(u.astype(int), len(R) - 2), np.minimum(v.astype(int), len(z) - 2)
    low, high = ((1 - (v - j)) * psi[k, j] + (v - j) * psi[k, j + 1] for k in (i, i + 1))
    return np.asarray((1 - (u - i)) * low + (u - i) * high)


def _axis_and_boundary(on_grid: float, stated: Floats) -> tuple[float, float]:
    """Some writers swap the header's two values of ψ, and some give them the other sign."""
    for axis, boundary in stated, stated[::-1], -stated, -stated[::-1]:
        if abs(axis - on_grid) < 0.2 * abs(boundary - axis):
            return float(axis), float(boundary)
    raise ValueError(
        f"its header has ψ = {stated[0]:g} on the axis and {stated[1]:g} on the boundary, "
        f"but its grid has {on_grid:g} on the axis"
    )


def _flux_factors(e: Equilibrium, F: Floats, q: Floats, current: float) -> list[float | None]:
    """By how much ψ exceeds the flux per radian, 1 or 2π: as q tells, and as Ampère's law does."""
    angles = np.linspace(0, _TURN, _RAYS, endpoint=False)
    outwards = np.array([np.cos(angles), np.sin(angles)])[:, :, None]
    step = max(np.ptp(e.R), np.ptp(e.z)) / 2 / _STEPS
    radii = step * (np.arange(_STEPS) + 0.5)
    points = np.reshape(e.axis, (2, 1, 1)) + outwards * radii
    depth = e.psi_boundary - e.psi_axis
    level = np.maximum.accumulate((_psi_at(e.R, e.z, e.psi, points) - e.psi_axis) / depth, 1)
    levels = np.linspace(0, 1, len(F))

    # The toroidal flux within the halfway surface is 2π∫q dψ.
    density = np.abs(np.interp(level, levels, F)) / points[0] * radii
    toroidal = density[level < 0.5].sum() * step * _TURN / _RAYS
    mean_q = np.abs(np.interp(np.linspace(0, 0.5, 50), levels, q)).mean()
    by_q = _TURN * mean_q * abs(depth) / 2 / toroidal

    # Nearly all the current flows within the surface at 0.9, and ∮|∇ψ|/R dl is μ₀ times it.
    ring = points[:, np.arange(_RAYS), (level < 0.9).sum(1).clip(0, _STEPS - 1)]
    slopes = [_psi_at(e.R, e.z, np.asarray(each), ring) for each in np.gradient(e.psi, e.R, e.z)]
    lengths = np.hypot(*(np.roll(ring, 1, 1) - np.roll(ring, -1, 1))) / 2
    by_ampere = (np.hypot(*slopes) / ring[0] * lengths).sum() / np.abs(MU0 * np.float64(current))
    return [
        next((factor for factor in (1, _TURN) if 0.6 < ratio / factor < 1.6), None)
        for ratio in (by_q, by_ampere)
    ]


def _flux_factor(source: Source, told: list[float | None], cocos: int | None) -> float:
    if cocos is not None:
        factor = _TURN if cocos > 10 else 1
        if told[0] == told[1] and told[0] not in (None, factor):
            meaning = "per radian" if cocos > 10 else "the whole flux"
            raise ValueError(
                f"`cocos` is {cocos}, but q and the current both show that ψ is {meaning}, "
                f"as in COCOS {(cocos + 10) % 20}"
            )
        return factor
    factor = told[0] or told[1] or 1
    if len(set(told) - {None}) != 1:
        meaning = "per radian" if factor == 1 else "the whole flux"
        warn(source.path, f"q and the current leave ψ in doubt; without `cocos`, it is {meaning}")
    return factor


def _outlines(stream: Stream) -> tuple[Floats, Floats]:
    """The plasma's boundary and the limiter."""
    sizes = counts(stream.take(2, "the line that counts the boundary's and limiter's points"))
    if not sizes:
        raise stream.line.error("expected two counts after q; numbers above are missing or extra")
    boundary = stream.take(2 * sizes[0], "the boundary").reshape(-1, 2)
    limiter = stream.take(2 * sizes[1], "the limiter").reshape(-1, 2)
    stream.at_end()
    return outlines.distinct(boundary), outlines.mended(limiter)


def read(source: Source, options: Options) -> Field:
    numerals = Numerals(source)
    top = _header(numerals)
    assert top is not None
    across, up = _sizes(numerals, top)
    source.must_hold(across * (up + 5), top)
    stream = Stream(numerals, top)
    header = stream.take(20, "the header")
    width, height, _, left, middle, axis_R, axis_z, _, _, _, current = header[:11].tolist()
    F = stream.take(across, "fpol")
    stream.take(3 * across, "the profiles of pressure and current")
    psi = stream.take(across * up, "psirz").reshape(up, across).T
    q = stream.take(across, "qpsi")
    boundary, limiter = _outlines(stream)

    R = np.linspace(left, left + width, across)
    z = np.linspace(middle - height / 2, middle + height / 2, up)
    if not (R[0] < axis_R < R[-1] and z[0] < axis_z < z[-1] and np.isfinite([R[-1], *z]).all()):
        raise ValueError(f"its magnetic axis, at ({axis_R:g}, {axis_z:g}), is not within its grid")
    on_grid = float(_psi_at(R, z, psi, np.array([axis_R, axis_z])))
    inner, outer = _axis_and_boundary(on_grid, header[7:9])
    stored = Equilibrium(R, z, psi, inner, outer, (axis_R, axis_z), boundary, limiter)

    cocos = options.cocos
    turn = -1 if cocos is not None and cocos % 2 == 0 else 1  # Even ones have φ run clockwise.
    if current:  # With B = ∇ψ×∇φ, ψ falls outwards from a counter-clockwise current.
        sign = -math.copysign(1, turn * current * (outer - inner))
    elif cocos is not None:
        sign = turn * (1 if cocos % 10 in (3, 4, 7, 8) else -1)
    else:
        raise ValueError("its current is zero, so the sign of ψ is unknown; give `cocos`")
    scale = sign / _flux_factor(source, _flux_factors(stored, F, q, current), cocos)
    made = stored._replace(psi=scale * psi, psi_axis=scale * inner, psi_boundary=scale * outer)
    field = Field.flux(R, z, made.psi, (scale * np.linspace(inner, outer, across), turn * F))
    field.equilibrium = made
    return field
