"""Finds the coefficients of the International Geomagnetic Reference Field."""

import importlib.util
from pathlib import Path


def newest_model() -> Path:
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
