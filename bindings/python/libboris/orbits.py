"""What tracing found."""

import dataclasses
import os
import warnings
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _abi, _archives, _plots
from ._units import LIGHT_SPEED, Floats, electronvolt
from .constants import Stop
from .fields import Field
from .surfaces import Surface

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from xarray import Dataset

CROSSING = np.dtype(_abi.boris_crossing)
FORMAT = 1  # Of saved orbits. It rises when an older reader would misread them.

# Each array's dimensions and SI unit. Joining, saving, loading and xarray all go by this table.
_ARRAYS = {
    "t": (("time",), "s"),
    "x": (("time", "particle", "component"), "m"),
    "v": (("time", "particle", "component"), "m/s"),
    "status": (("particle",), ""),
    "steps_done": (("particle",), ""),
    "end_time": (("particle",), "s"),
    "end_surface": (("particle",), ""),
    "crossings": (("crossing",), ""),
    "end_x": (("particle", "component"), "m"),
    "end_v": (("particle", "component"), "m/s"),
    "evaluations": (("particle",), ""),
    "top_speed": (("particle",), "m/s"),
    "is_centre": (("time", "particle"), ""),
}
_SETTINGS = "species", "light_speed", "velocity_scale", "guiding_centre"


@dataclasses.dataclass(repr=False)
class Orbits:
    """The records and ends of N particles, which can be saved, pickled and copied.

    t, x, v: the records, (rows,) and (rows, N, 3). They are NaN before a particle starts and after
        it stops. For one (3,) particle, `x` and `v` are (rows, 3). With a `light_speed`, each
        velocity is u = γv. For a `guiding_centre`, it is (v_parallel, v_perp, mu).
    status, end_surface: 0 or a `Stop`, and the index of the surface that stopped it or −1.
    end_time, end_x, end_v: each last state. `Solver.trace` leaves the last two in your arrays.
    steps_done, evaluations: the steps kept, and the field's evaluations with all that were not.
    crossings: a structured array with the fields particle, surface, direction, t, x and v.
    top_speed: for a named species that is Newtonian, each particle's greatest |v|.
    is_centre: for the solver "hybrid", (rows, N): True where a record's x is the guiding centre.
        Its v then has the right energy and pitch, but no true gyrophase.
    species: its name, which means SI units, or None for a bare q/m.
    """

    t: Floats
    x: Floats
    v: Floats
    status: NDArray[np.int32]
    steps_done: NDArray[np.int64]
    end_time: Floats
    end_surface: NDArray[np.int32]
    crossings: NDArray[np.void]
    end_x: Floats | None = None
    end_v: Floats | None = None
    evaluations: NDArray[np.int64] | None = None
    top_speed: Floats | None = None
    species: str | None = None
    light_speed: float = 0.0
    velocity_scale: float = 1.0
    guiding_centre: bool = False
    is_centre: NDArray[np.bool_] | None = None

    def __repr__(self) -> str:
        kinds, counts = np.unique(self.status, return_counts=True)
        ends = [
            f"{n} {Stop(k).name if k else 'finished'}" for k, n in zip(kinds, counts, strict=True)
        ]
        who = f"{self.species or 'particle'}{' centre' * self.guiding_centre}"
        motion = "relativistic" if self.light_speed else "Newtonian"
        parts = [
            f"{len(self.status)} {motion} {who}{'s' * (len(self.status) != 1)}",
            f"{len(self.t)} records",
        ]
        if len(self.t):
            parts[-1] += f" from t = {self.t[0]:g} to {self.t[-1]:g}{' s' * bool(self.species)}"
        if len(self.crossings):
            parts.append(f"{len(self.crossings)} crossings")
        return f"<Orbits of {', '.join(parts + ends)}>"

    @property
    def reasons(self) -> list[Stop]:
        """Why each particle stopped: `status`, by name."""
        return [Stop(status) for status in self.status]

    def _kinetic(self, v: Floats) -> Floats:
        from .solver import Solver  # It is built on this class.

        if self.guiding_centre:
            v = v * [1, 1, 0]  # The third number is no velocity.
        scale = 1 if self.guiding_centre else self.velocity_scale
        solver = Solver("boris", light_speed=self.light_speed, velocity_scale=scale)
        return solver._kinetic_energy(np.array(v, float).reshape(-1, 3)).reshape(v.shape[:-1])

    def kinetic_energy(self) -> Floats:
        """For unit mass, at each record."""
        return self._kinetic(self.v)

    @property
    def energy(self) -> Floats:
        """The kinetic energy in eV at each record, for a named species."""
        return self.kinetic_energy() / electronvolt(self.species)

    @property
    def end_energy(self) -> Floats:
        """The kinetic energy in eV at each particle's end, for a named species."""
        if self.end_v is None:
            raise ValueError("Solver.trace leaves the last velocities in your own arrays")
        return self._kinetic(self.end_v) / electronvolt(self.species)

    def _arrays(self) -> dict[str, NDArray[np.generic]]:
        return {name: each for name in _ARRAYS if (each := getattr(self, name)) is not None}

    def _drop_the_particle_axis(self) -> None:
        for name, array in self._arrays().items():
            dimensions = _ARRAYS[name][0]
            if "particle" in dimensions and len(dimensions) > 1:
                setattr(self, name, array.squeeze(dimensions.index("particle")))

    def _dimensions(self, name: str) -> tuple[str, ...]:
        dimensions = _ARRAYS[name][0]
        lone = self.x.ndim == 2 and len(dimensions) > 1
        return tuple(each for each in dimensions if not (lone and each == "particle"))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes an `.npz` file under just this name, for `libboris.load` or `numpy.load`.

        If that fails, any file that was there is left as it was.
        """
        settings = {name: getattr(self, name) for name in _SETTINGS}
        entries = self._arrays() | {k: np.array(a) for k, a in settings.items() if a is not None}
        _archives.write(path, FORMAT, entries)

    def to_xarray(self) -> "Dataset":
        """A dataset over time, particle and component, with units for a named species."""
        try:
            import xarray
        except ImportError as error:
            raise ImportError("to_xarray needs xarray: pip install 'libboris[xarray]'") from error

        found: dict[str, tuple[tuple[str, ...], NDArray[np.generic], dict[str, str]]] = {}

        def add(name: str, dims: tuple[str, ...], values: ArrayLike, unit: str) -> None:
            found[name] = dims, np.asarray(values), {"units": unit} if unit and self.species else {}

        def add_state(name: str, dims: tuple[str, ...], values: ArrayLike, unit: str) -> None:
            if self.guiding_centre and name[-1] == "v":
                parts = {"v_parallel": "m/s", "v_perp": "m/s", "mu": "m2 s-2 T-1"}
                for k, (part, its) in enumerate(parts.items()):
                    add(name[:-1] + part, dims[:-1], np.asarray(values)[..., k], its)
            elif name[-1] == "v":
                add(name, dims, np.multiply(values, self.velocity_scale), unit)
                found[name][2]["long_name"] = "γv" if self.light_speed else "velocity"
            else:
                add(name, dims, values, unit)

        for name, array in self._arrays().items():
            if name != "crossings":
                add_state(name, self._dimensions(name), array, _ARRAYS[name][1])
        for name in CROSSING.names or ():
            dims = ("crossing", "component")[: self.crossings[name].ndim]
            unit = _ARRAYS[name][1] if name in _ARRAYS else ""
            add_state(f"crossing_{name}", dims, self.crossings[name], unit)
        if self.species:
            add("energy", self._dimensions("v")[:-1], self.energy, "eV")
        labels = {"particle": np.arange(len(self.status)), "component": list("xyz")}
        about = {"light_speed": self.light_speed, "species": self.species or ""}
        time = found.pop("t")
        return xarray.Dataset(found, {"time": time, **labels}, about)

    def plot(
        self,
        coordinates: str = "xyz",
        ax: "Axes | None" = None,
        *,
        field: Field | None = None,
        wall: Surface | None = None,
        **style: object,
    ) -> "Axes":
        """Draws the first 20 orbits, in two or three of the coordinates x, y, z and R.

        The view "Rz" can also show the flux surfaces of a `field`, and a polygon `wall` with the
        place at which every particle that met a surface ended. `style` is matplotlib's, for lines.
        """
        if (field is not None or wall is not None) and coordinates != "Rz":
            raise ValueError(f"a field or a wall is drawn in the view 'Rz', not {coordinates!r}")
        if field is not None:
            ax = field.plot_flux(ax)
        if wall is not None:
            ax = wall.plot(ax)
            if self.end_x is not None:
                _plots.hits(ax, self.end_x.reshape(-1, 3)[self.status == Stop.SURFACE])
        paths = self.x.reshape(len(self.t), len(self.status), 3)
        framed = field is not None or wall is not None
        return _plots.paths(ax, paths, coordinates, framed or bool(self.species), framed, style)

    def plot_energy_error(
        self,
        potential: Callable[[Floats], ArrayLike] | None = None,
        ax: "Axes | None" = None,
        **style: object,
    ) -> "Axes":
        """Draws the energy's relative change. With an E, give `potential(x)` for unit mass.

        An energy that starts at 0 is measured against the greatest kinetic energy.
        """
        if not len(self.t):
            raise ValueError("these orbits have no records to draw; trace without record_every=0")
        kinetic = self.kinetic_energy()
        energy = kinetic + np.asarray(potential(self.x) if potential else 0, float)
        energy, kinetic = np.reshape([energy, kinetic], (2, len(self.t), len(self.status)))
        return _plots.energy_error(ax, self.t, energy, kinetic, bool(self.species), style)

    def plot_section(
        self, coordinates: str = "xy", surface: int | None = None, ax: "Axes | None" = None
    ) -> "Axes":
        """Draws a Poincaré section: the recorded crossings, coloured by particle."""
        chosen = self.crossings
        if surface is not None:
            chosen = chosen[chosen["surface"] == surface]
        return _plots.section(ax, chosen["x"], chosen["particle"], coordinates, bool(self.species))


def load(path: str | os.PathLike[str]) -> Orbits:
    """Reads what `Orbits.save` wrote. A damaged or newer file gives a `ValueError`."""
    entries = _archives.read(path, FORMAT)
    try:
        arrays = {name: entries[name] for name in _ARRAYS if name in entries}
        settings = {name: entries[name].item() for name in _SETTINGS if name in entries}
        found = Orbits(**arrays, **settings)  # type: ignore[arg-type]
        sizes = {"component": 3}
        for name, array in arrays.items():
            dimensions = found._dimensions(name)
            expected = tuple(map(sizes.setdefault, dimensions, array.shape))
            if array.ndim != len(dimensions) or array.shape != expected:
                raise ValueError(f"{name} has shape {array.shape}, which does not fit the rest")
            if array.dtype.names != CROSSING.names if name == "crossings" else array.dtype.names:
                raise ValueError(f"{name} has dtype {array.dtype}")
    except (TypeError, ValueError) as error:
        raise ValueError(f"{os.fspath(path)} is damaged: {error}") from error
    return found


def joined(parts: Sequence[Orbits]) -> Orbits:
    """The results for consecutive groups of particles, as one."""
    whole = dataclasses.replace(parts[0])
    for name in whole._arrays():
        dimensions = _ARRAYS[name][0]
        if "particle" in dimensions:
            arrays = [getattr(part, name) for part in parts]
            setattr(whole, name, np.concatenate(arrays, dimensions.index("particle")))
    whole.crossings = np.concatenate([part.crossings for part in parts])
    firsts = np.cumsum([0, *(len(part.status) for part in parts[:-1])], dtype=np.uintp)
    whole.crossings["particle"] += np.repeat(firsts, [len(part.crossings) for part in parts])
    return whole


def warn_if_too_fast(found: Orbits) -> None:
    """The warning is laid on the caller of the function that calls this."""
    if found.top_speed is None or not len(found.top_speed):
        return
    scale = 1 if found.guiding_centre else abs(found.velocity_scale)
    fastest = found.top_speed.argmax()
    beta = found.top_speed[fastest] * scale / LIGHT_SPEED
    if beta > 0.1:
        warnings.warn(
            f"{found.species} {fastest} reaches {beta:.3g}c, but its motion is Newtonian. To make "
            "it relativistic, give its energy in eV in place of v, or give "
            f"light_speed={LIGHT_SPEED:.0f} and γv for v",
            RuntimeWarning,
            stacklevel=3,
        )
