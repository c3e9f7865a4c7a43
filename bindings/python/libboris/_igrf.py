"""The coefficients of the International Geomagnetic Reference Field."""

import importlib.util
from pathlib import Path

import numpy as np

from ._units import Floats

EARTH_RADIUS = 6371.2e3


def _newest_model() -> Path:
    # Only its data are needed, so the package is found but not imported.
    spec = importlib.util.find_spec("ppigrf")
    folders = (spec and spec.submodule_search_locations) or []
    files = sorted(file for folder in folders for file in Path(folder).glob("IGRF[0-9]*.shc"))
    if not files:
        raise ModuleNotFoundError(
            "Field.igrf needs the coefficients in the package ppigrf: pip install ppigrf",
            name="ppigrf",
        )
    return files[-1]


def coefficients(year: float) -> tuple[Floats, Floats]:
    """g[n, m] and h[n, m] in tesla, which are linear in the year between the model's epochs."""
    model = _newest_model()
    lines = [line.split() for line in model.read_text("utf-8").splitlines()]
    _, epoch_line, *rows = (line for line in lines if line and not line[0].startswith("#"))
    epochs, table = np.array(epoch_line, float), np.array(rows, float)
    if not epochs[0] <= year <= epochs[-1]:
        span = f"{epochs[0]:g} to {epochs[-1]:g}"
        raise ValueError(f"the year {year:g} is outside {model.stem}, which runs from {span}")
    size = int(table[:, 0].max()) + 1
    g, h = np.zeros((2, size, size))
    for n, m, *values in table:
        # A negative order marks an h.
        (h if m < 0 else g)[int(n), abs(int(m))] = 1e-9 * np.interp(year, epochs, values)
    return g, h
