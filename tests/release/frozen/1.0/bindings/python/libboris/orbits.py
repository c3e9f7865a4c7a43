"""What tracing found, and pictures of it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ._units import Floats
from .constants import Stop
from .particles import Array

_MOST_DRAWN = 20


def _axes(given: Any, projection: str | None = None) -> Any:
    if given is not None:
        return given
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError("plots need matplotlib: pip install 'libboris[plots]'") from error
    return pyplot.figure(layout="constrained").add_subplot(projection=projection)


def _coordinate(x: Floats, name: str) -> Any:
    if name not in ("x", "y", "z", "R"):
        raise ValueError(f"no coordinate is named {name!r}; expected x, y, z or R")
    return np.hypot(x[..., 0], x[..., 1]) if name == "R" else x[..., "xyz".index(name)]


@dataclass
class Orbits:
    """Records are NaN after a particle stops. For one (3,) particle, `x` and `v` are (rows, 3).

    For guiding centres, each velocity is (v_parallel, v_perp, mu).
    """

    t: Floats  # (rows,)
    x: Floats  # (rows, N, 3)
    v: Floats
    status: Array  # (N,): 0, or a Stop
    steps_done: Array
    end_time: Floats
    end_surface: Array  # The surface that stopped each particle, or −1.
    crossings: Array  # With the fields particle, surface, direction, t, x and v.
    _energy: Callable[[Floats], Floats] = field(repr=False)
    end_x: Floats | None = None  # From libboris.trace(); Solver.trace() leaves them in your arrays.
    end_v: Floats | None = None

    @property
    def reasons(self) -> list[Stop]:
        return [Stop(status) for status in self.status]

    def kinetic_energy(self) -> Floats:
        """For unit mass, at each record."""
        return self._energy(self.v.reshape(-1, 3)).reshape(self.v.shape[:-1])

    def plot(self, coordinates: str = "xyz", ax: Any = None, **style: Any) -> Any:
        """Draws the first 20 orbits, in two or three of the coordinates x, y, z and R."""
        ax = _axes(ax, "3d" if len(coordinates) == 3 else None)
        for path in self.x.reshape(len(self.t), -1, 3).swapaxes(0, 1)[:_MOST_DRAWN]:
            ax.plot(*(_coordinate(path, name) for name in coordinates), **({"lw": 0.8} | style))
        ax.set(**{f"{axis}label": name for axis, name in zip("xyz", coordinates, strict=False)})
        ax.set_aspect("equal", "box" if len(coordinates) == 3 else "datalim")
        return ax

    def plot_energy_error(self, potential: Any = None, ax: Any = None, **style: Any) -> Any:
        """Draws the energy's relative change. With an E, give `potential(x)` for unit mass."""
        energy = self.kinetic_energy() + (potential(self.x) if potential else 0)
        energy = energy.reshape(len(self.t), -1)[:, :_MOST_DRAWN]
        ax = _axes(ax)
        ax.plot(self.t, (energy - energy[0]) / np.abs(energy[0]), **({"lw": 0.8} | style))
        ax.set(xlabel="t", ylabel="relative energy error")
        return ax

    def plot_section(
        self, coordinates: str = "xy", surface: int | None = None, ax: Any = None
    ) -> Any:
        """Draws a Poincaré section: the recorded crossings, coloured by particle."""
        chosen = self.crossings
        if surface is not None:
            chosen = chosen[chosen["surface"] == surface]
        ax = _axes(ax)
        across, up = (_coordinate(chosen["x"], name) for name in coordinates)
        ax.scatter(across, up, 4, [f"C{particle % 10}" for particle in chosen["particle"]])
        ax.set(xlabel=coordinates[0], ylabel=coordinates[1])
        return ax
