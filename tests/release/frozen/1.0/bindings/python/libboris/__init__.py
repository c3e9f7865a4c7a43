"""Charged-particle pushers of the Boris family. Start with `trace`, or with `Solver`."""

from ._plan import count_steps
from ._units import SPECIES
from .constants import (
    VERSION_MAJOR,
    VERSION_MINOR,
    VERSION_PATCH,
    Code,
    Direction,
    Half,
    Staggering,
    Stop,
)
from .errors import Error, Stopped, status_text
from .fields import BATCH_SIGNATURE, POINT_SIGNATURE, Field
from .orbits import Orbits
from .particles import Centres, Particles
from .solver import Advice, Description, Solver, solver_names, version
from .surfaces import Surface
from .tracing import trace

__version__ = f"{VERSION_MAJOR}.{VERSION_MINOR}.{VERSION_PATCH}"
__all__ = [
    "BATCH_SIGNATURE",
    "POINT_SIGNATURE",
    "SPECIES",
    "Advice",
    "Centres",
    "Code",
    "Description",
    "Direction",
    "Error",
    "Field",
    "Half",
    "Orbits",
    "Particles",
    "Solver",
    "Staggering",
    "Stop",
    "Stopped",
    "Surface",
    "count_steps",
    "solver_names",
    "status_text",
    "trace",
    "version",
]
