"""The T7 files of Poisson and Superfish: r-z maps in cm, whose headers count intervals.

Poisson gives r's range and then z's, and two components with r running fastest. Superfish gives
z's range, the frequency in MHz and r's range, and Ez, Er, |E| and Hφ with z running fastest.
"""

import numpy as np

from .._units import Floats
from . import units
from .mesh import Mesh, Vectors
from .numerals import Numerals, Stream, counts
from .options import Options
from .source import Line, Source


def _is_range(values: list[float]) -> bool:
    return len(values) == 3 and values[0] < values[1] and bool(counts(values[2:], 1))


def header(numerals: Numerals) -> list[Line]:
    """Its two or three lines, or none."""
    head = numerals.source.head[:50]
    lines = [line for line in head if numerals.all_of(line)][:4]
    first, second, third = ([numerals.all_of(line) for line in lines] + 3 * [list[float]()])[:3]
    if _is_range(first) and len(second) == 1 and _is_range(third):
        return lines[:3]
    return lines[:2] if _is_range(first) and _is_range(second) and len(third) in (0, 2) else []


def matches(source: Source) -> bool:
    return bool(header(Numerals(source)))


def read(source: Source, options: Options) -> Mesh:
    numerals = Numerals(source)
    return mesh(numerals, header(numerals), options)


def mesh(numerals: Numerals, lines: list[Line], options: Options, z_first: bool = False) -> Mesh:
    """The map below a header. With `z_first`, a static one is ordered as Superfish's are."""
    slow, *wave, fast = (numerals.finite(line) for line in reversed(lines))
    shape = int(slow[2]) + 1, int(fast[2]) + 1, 4 if wave else 2
    numerals.source.must_hold(shape[0] * shape[1] * shape[2], lines[0])
    stream = Stream(numerals, lines[-1])
    values = stream.take(shape[0] * shape[1] * shape[2], "the map").reshape(shape)
    if not stream.at_end():
        raise stream.line.error(f"it goes on past the header's {shape[0]} × {shape[1]} nodes")

    def nodes(low: float, high: float, intervals: float) -> Floats:
        centimetre = units.size("length", "cm", options)
        return units.metres(np.linspace(low, high, int(intervals) + 1), centimetre)

    if not wave:
        kind = units.only_kind(options)
        if z_first:
            values, slow, fast = values.transpose(1, 0, 2)[..., ::-1], fast, slow
        across, along = values.T * units.size(kind, "", options)
        axes = nodes(*fast), None, nodes(*slow)
        return Mesh(axes, {kind: [across, None, along]}, 1, options.frequency or 0.0)
    Ez, Er = np.moveaxis(values[..., :2], 2, 0) * units.size("E", "MV/m", options)
    # E goes as cos ωt, and H as −sin ωt.
    Bphi = -1j * values[..., 3] * units.size("B", "A/m", options)
    vectors: Vectors = {"E": [Er, None, Ez], "B": [None, Bphi, None]}
    if wave[0][0] == 0 and not Bphi.any():  # As Bmad writes a DC gun.
        del vectors["B"]
    elif not wave[0][0] > 0:
        raise lines[1].error(f"the frequency is {wave[0][0]} MHz")
    frequency = options.stated_frequency(1e6 * wave[0][0])
    return Mesh((nodes(*slow), None, nodes(*fast)), vectors, 1, frequency)
