"""PlasmaPy's integrators, loaded alone: importing the whole package takes many more libraries."""

import importlib.util
from pathlib import Path


def plasmapy_integrators():
    folder = Path(importlib.util.find_spec("plasmapy").origin).parent
    spec = importlib.util.spec_from_file_location(
        "integrators", folder / "simulation/particle_integrators.py"
    )
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module
