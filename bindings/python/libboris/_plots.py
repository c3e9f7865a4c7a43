"""The pictures. Each draws on the axes given, or on new ones, and returns them."""

import contextlib
from abc import abstractmethod
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from ._recipes import Recipe
from ._units import Floats, number, numbers
from .equilibrium import Equilibrium
from .errors import Stopped

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Span = float | tuple[float, float]
Style = Mapping[str, object]

_MOST_DRAWN = 20
_QUANTITIES = [field + part for field in "BE" for part in ("", "x", "y", "z")]


def _axes(given: "Axes | None", projection: str | None = None) -> "Axes":
    if given is not None:
        return given
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError("plots need matplotlib: pip install 'libboris[plots]'") from error
    axes: Axes = pyplot.figure(layout="constrained").add_subplot(projection=projection)
    return axes


def _coordinate(x: Floats, name: str) -> Floats:
    if name not in ("x", "y", "z", "R"):
        raise ValueError(f"no coordinate is named {name!r}; expected x, y, z or R")
    return np.hypot(x[..., 0], x[..., 1]) if name == "R" else x[..., "xyz".index(name)]


def _label(ax: "Axes", coordinates: str, si: bool) -> None:
    names = zip("xyz", coordinates, strict=False)
    ax.set(**{f"{axis}label": f"{name} (m)" if si else name for axis, name in names})


def _lines(ax: "Axes", style: Style, *columns: Floats) -> None:
    width = {} if "linewidth" in style else {"lw": 0.8}
    ax.plot(*columns, **{**width, **style})  # type: ignore[arg-type]


def paths(
    ax: "Axes | None", x: Floats, coordinates: str, si: bool, framed: bool, style: Style
) -> "Axes":
    if len(coordinates) not in (2, 3):
        raise ValueError(f"coordinates is {coordinates!r}; expected two or three of x, y, z and R")
    solid = len(coordinates) == 3
    columns = [_coordinate(x[:, :_MOST_DRAWN], name).T for name in coordinates]
    ax = _axes(ax, "3d" if solid else None)
    for path in zip(*columns, strict=True):
        _lines(ax, style, *path)
    _label(ax, coordinates, si)
    ax.set_aspect("equal", "box" if framed else "datalim")
    if solid:
        ax.set_box_aspect(None, zoom=0.88)  # type: ignore[call-arg]  # Room for the last label.
    return ax


def energy_error(
    ax: "Axes | None", t: Floats, energy: Floats, kinetic: Floats, si: bool, style: Style
) -> "Axes":
    energy = energy[:, :_MOST_DRAWN]
    first = np.take_along_axis(energy, np.isfinite(energy).argmax(axis=0)[None], axis=0)
    scale = np.where(first, np.abs(first), np.fmax.reduce(kinetic[:, :_MOST_DRAWN]))
    ax = _axes(ax)
    _lines(ax, style, t, (energy - first) / np.where(scale, scale, 1))
    with contextlib.suppress(AttributeError):  # The caller's axes may have labels of their own.
        ax.ticklabel_format(axis="x", scilimits=(-2, 4))
    ax.set(xlabel="t (s)" if si else "t", ylabel="relative energy error")
    return ax


def section(
    ax: "Axes | None", x: Floats, particles: NDArray[np.uintp], coordinates: str, si: bool
) -> "Axes":
    if len(coordinates) != 2:
        raise ValueError(f"coordinates is {coordinates!r}; expected two of x, y, z and R")
    across, up = (_coordinate(x, name) for name in coordinates)
    ax = _axes(ax)
    ax.scatter(across, up, 4, [f"C{particle % 10}" for particle in particles])
    _label(ax, coordinates, si)
    return ax


def _poloidal(ax: "Axes | None") -> "Axes":
    ax = _axes(ax)
    _label(ax, "Rz", si=True)
    ax.set_aspect("equal", "box")
    return ax


def wall(ax: "Axes | None", vertices: Floats) -> "Axes":
    ax = _poloidal(ax)
    ax.fill(*vertices.T, fill=False, edgecolor="black", lw=1.2, zorder=3)
    return ax


def hits(ax: "Axes", x: Floats) -> None:
    ax.scatter(_coordinate(x, "R"), x[:, 2], 14, "crimson", marker="x", linewidths=0.8, zorder=4)


def _slice(
    ax: "Axes | None",
    field: Callable[[float, Floats], tuple[Floats, Floats]],
    quantity: str,
    spans: Mapping[str, Span],
    t: float,
    points: int,
) -> "Axes":
    if quantity not in _QUANTITIES:
        raise ValueError(f"no quantity is named {quantity!r}; expected one of {_QUANTITIES}")
    ends = {name: numbers(span, "m", name) for name, span in spans.items()}
    if sorted(each.shape for each in ends.values()) != [(), (2,), (2,)]:
        raise ValueError("a slice needs (low, high) for two of x, y and z, and one number or none")
    nodes = {k: np.linspace(a[0], a[1], points) if a.ndim else a[None] for k, a in ends.items()}
    mesh = np.stack(np.meshgrid(*nodes.values(), indexing="ij"), axis=-1).reshape(-1, 3)
    try:
        both = np.asarray(field(t, mesh))
    except Stopped as stopped:  # Where the field is undefined, the picture is blank.
        both = np.asarray(stopped.result)
    vectors = both["EB".index(quantity[0])].reshape(points, points, 3)
    signed = len(quantity) == 2
    values = _coordinate(vectors, quantity[1]) if signed else np.linalg.norm(vectors, axis=-1)
    sizes = np.abs(values[np.isfinite(values)])
    # A wire or a dipole would leave the rest of the picture one colour.
    usual, most = np.percentile(sizes, [98, 100]) if sizes.any() else (1, 1)
    clipped = most > 3 * usual > 0
    top = usual if clipped else most
    across, up = (name for name in ends if ends[name].ndim)
    if np.ptp(ends[up]) > 4 * np.ptp(ends[across]):  # A beam line lies on its side.
        across, up, values = up, across, values.T
    (fixed,) = (name for name in ends if not ends[name].ndim)
    ax = _axes(ax)
    picture = ax.pcolormesh(
        nodes[across],
        nodes[up],
        values.T,
        cmap="RdBu_r" if signed else "viridis",
        vmin=-top if signed else 0,
        vmax=top,
        rasterized=True,
    )
    label = f"{quantity if signed else f'|{quantity}|'} ({'T' if quantity[0] == 'B' else 'V/m'})"
    arrows = ("both" if signed else "max") if clipped else "neither"
    ax.figure.colorbar(picture, ax=ax, label=label, extend=arrows)
    _label(ax, across + up, si=True)
    ax.set_title(f"{fixed} = {ends[fixed]:g} m, t = {t:g} s")
    return ax


class FieldPlots:
    """The part of `Field` that draws."""

    _recipe: Recipe
    equilibrium: Equilibrium | None

    @abstractmethod
    def __call__(self, t: float, x: Floats) -> tuple[Floats, Floats]: ...

    def plot(
        self,
        quantity: str = "B",
        *,
        x: Span = 0,
        y: Span = 0,
        z: Span = 0,
        t: float = 0,
        points: int = 200,
        ax: "Axes | None" = None,
    ) -> "Axes":
        """Draws a slice, in SI: two of x, y and z are (low, high), and the third is a number.

        `quantity` is "B" or "E" for the magnitude, or a component such as "Bz".
        """
        spans = {"x": x, "y": y, "z": z}
        return _slice(ax, self, quantity, spans, number(t, "s", "t"), points)

    def plot_flux(self, ax: "Axes | None" = None, levels: int = 25) -> "Axes":
        """Draws the flux surfaces of a `Field.flux` in R and z, and a G-EQDSK file's boundary."""
        constructor, given = self._recipe
        if constructor != "flux":
            raise ValueError(f"only a Field.flux has flux surfaces to draw, and this is {self!r}")
        R, z = numbers(given["R"], "m", "R"), numbers(given["z"], "m", "z")
        psi, ax = numbers(given["psi"], "Wb", "psi"), _poloidal(ax)
        ax.contour(R, z, psi.T, levels, colors="0.75", linewidths=0.6, linestyles="solid", zorder=0)
        if self.equilibrium is not None:
            ax.fill(*self.equilibrium.boundary.T, fill=False, edgecolor="0.4", lw=0.7, ls="--")
        return ax
