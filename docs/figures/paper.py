"""The experiments of Chin and Cator's paper, which has q/m = −1."""

from typing import Any

import numpy as np
from style import BLUE, GREEN, GREY, HERE, ORANGE, PINK, legend, panels, save

from libboris import Field, Particles, Solver

FOUR = {"EB1A": GREEN, "EB1B": ORANGE, "EBLF": PINK, "EB2B": BLUE}


def path(name: str, field: Any, x0: Any, v0: Any, dt: float, steps: int) -> Any:
    """The rows t, x, y and z of the solver's own positions. A leapfrog's are half a step behind."""
    x = np.array(x0, float)
    solver, particle = Solver(name, field), Particles(x, np.array(v0, float), -1)
    lag = 0.5 if solver.describe().staggering else 0
    solver.stagger(particle, 0, dt)
    rows = []
    for n in range(steps + 1):
        rows.append([(n - lag) * dt, *x])
        solver.advance(particle, n * dt, dt)
    return np.transpose(rows)


def circles() -> None:
    groups = {
        "First order: off centre": ["M1A", "B1A", "C1A", "M1B", "B1B", "C1B"],
        "Leapfrog: none is on it": ["MLF", "BLF", "CLF"],
        "Second order: two are on it": ["M2A", "C2A", "M2B", "B2B"],
    }
    figure, axes = panels(3, 3.9)
    angle = np.linspace(0, 2 * np.pi, 200)
    for ax, (title, names) in zip(axes, groups.items(), strict=True):
        ax.plot(
            np.cos(angle) / 2, np.sin(angle) / 2, color=GREY, lw=3, alpha=0.4, label="true orbit"
        )
        for name in names:
            _, x, y, _ = path(
                name, Field.uniform(B=[0, 0, 2]), [0.5, 0, 0], [0, 1, 0], np.pi / 4, 90
            )
            colour = {"M": ORANGE, "B": BLUE, "C": GREEN}[name[0]]
            mark = ("x" if name[-1] == "B" else ".") + ("--" if name[0] == "M" else "")
            ax.plot(x, y, mark, color=colour, ms=4, lw=0.5, label=name)
        reach = 1.1 if len(names) == 6 else 0.75
        ax.set(
            title=title,
            xlim=(-reach, reach),
            ylim=(-reach, reach),
            aspect=1,
            xlabel="x",
            ylabel="y",
        )
        ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.16), ncols=3, columnspacing=0.8)
    save(figure, HERE / "circles.png")


def drift(file: str, set_up: tuple[Any, ...], *views: tuple[str, str, str, Any]) -> None:
    """Each view is a title, two axis labels, and a function from (t, x, y, z) to both axes."""
    figure, axes = panels(len(views))
    for name, colour in FOUR.items():
        rows = path(name, *set_up)
        for ax, (title, across, up, view) in zip(axes, views, strict=True):
            if name == "EB2B" or ax is not axes[-1]:
                ax.plot(*view(*rows), ".", color=colour, ms=2.5, label=name)
                ax.set(title=title, xlabel=across, ylabel=up)
                ax.locator_params(nbins=5)
    legend(figure, axes[0])
    save(figure, HERE / file)


def drifts() -> None:
    def with_enlarged(whole: Any, *steady: Any) -> tuple[Any, ...]:
        return whole, ("Drift removed", *steady), ("EB2B alone", *steady)

    gradient = Field.gradient([100, 0, 0], [[0, -25, 0], [0, 0, 0], [0, 0, 0]])
    drift(
        "gradient.png",
        (gradient, [0, 0, 0], [0, 0, 2], 0.5, 400),
        *with_enlarged(
            ("∇B drift, θ = 50", "y", "z", lambda t, x, y, z: (y, z)),
            "y",
            "z − 0.004941 t",
            lambda t, x, y, z: (y, z - 0.004941 * t),
        ),
    )
    wire = Field.line_current([0, 0, -800], [10, 10, 0])
    drift(
        "curvature.png",
        (wire, [0, 10, 0], [0.16, 1, 0], 0.16, 400),
        *with_enlarged(
            ("Curvature drift, θ = 12.8", "y", "z", lambda t, x, y, z: (y, z)),
            "t",
            "z − 0.0012648 t",
            lambda t, x, y, z: (t, z - 0.0012648 * t),
        ),
    )
    crossed = Field.uniform([0, 0, 1], [250, 0, 0])
    drift(
        "electric.png",
        (crossed, [0, 0, 0], [0.1, 0, 0.4], 0.1975, 1000),
        *with_enlarged(
            ("E×B drift, θ = 49", "y", "z", lambda t, x, y, z: (y, z)),
            "y − 0.004 t",
            "z",
            lambda t, x, y, z: (y - 0.004 * t, z),
        ),
    )
    rising = Field(lambda t, x: ([0, -2 * t, 0], [100, 0, 0]))
    drift(
        "polarisation.png",
        (rising, [0, 0, 0], [0, 0, 0.1], 0.5, 40),
        *with_enlarged(
            ("Polarisation drift, θ = 50", "t", "z", lambda t, x, y, z: (t, z)),
            "t",
            "z − 0.01 t²",
            lambda t, x, y, z: (t, z - 0.01 * t**2),
        ),
    )


def in_plane(ax: Any, title: str, reach: float, *set_up: Any) -> None:
    for name, colour in FOUR.items():
        _, x, y, _ = path(name, *set_up)
        ax.plot(x, y, ".", color=colour, ms=4 if name == "EB2B" else 2.5, label=name)
    ax.set(
        title=title, xlim=(-reach, reach), ylim=(-reach, reach), aspect=1, xlabel="x", ylabel="y"
    )


def gaussian() -> None:
    def field(t: float, x: Any) -> Any:
        return None, np.exp(-(x**2).sum(1, keepdims=True)) * [0, 0, 1]

    figure, axes = panels(2, 4.4)
    titles = "v₀ = 0.1 exp(−0.01), as printed: EB2B wanders", "v₀ = 0.1 exp(−1): EB2B keeps r = 0.1"
    for ax, title, speed in zip(axes, titles, 0.1 * np.exp([-0.01, -1]), strict=True):
        in_plane(ax, title, 1.8, field, [0.1, 0, 0], [0, speed, 0], np.sqrt(99) * 0.2 / speed, 600)
    legend(figure, axes[0])
    save(figure, HERE / "gaussian.png")


def ring() -> None:
    figure, axes = panels(2, 4.4)
    for ax, k, title in zip(
        axes,
        (0.1, 0.01),
        ("k = 0.1, as printed: all leave", "k = 0.01: EB2B keeps to the ring"),
        strict=True,
    ):

        def field(t: float, x: Any, k: float = k) -> Any:
            r = np.linalg.norm(x, axis=1, keepdims=True)
            return -k * x / r**3, r * [0, 0, 1]

        start = field, [0, -1, 0], [0.1, 0.01, 0]
        resolved = path("exact/suzuki4", *start, np.pi / 10, 2000)
        ax.plot(*resolved[1:3], color=GREY, lw=0.4, label="resolved orbit")
        in_plane(ax, title, 2.1, *start, 2.1 * np.pi, 300)
    legend(figure, axes[0])
    save(figure, HERE / "ring.png")
