"""Redraws the manual's figures. `./dev bench --curves docs/figures/data` measures their timings."""

import csv

import numpy as np
import paper
import worked
from style import BLUE, GREEN, GREY, HERE, ORANGE, PINK, legend, panels, save

import libboris


def table(name: str) -> list[dict[str, str]]:
    with (HERE / "data" / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def precision() -> None:
    rows = table("precision.csv")
    methods = dict.fromkeys(row["method"] for row in rows)
    figure, axes = panels(2, 6, rows=2)
    for pair, problem in zip(axes, ("dipole", "ring"), strict=True):
        for ax, cost in zip(pair, ("evaluations", "seconds"), strict=True):
            for method, colour in zip(methods, (BLUE, GREEN, PINK, ORANGE, GREY, "k"), strict=True):
                chosen = [
                    row for row in rows if (row["problem"], row["method"]) == (problem, method)
                ]
                curve = [[float(row[key]) for row in chosen] for key in (cost, "error")]
                ax.loglog(*curve, "--" if "GSL" in method else "-", color=colour, label=method)
            ax.set(title=problem.title(), xlabel=cost, ylabel="position error", ylim=(1e-11, 1e-1))
            ax.grid(alpha=0.3)
    legend(figure, axes[0, 0])
    save(figure, HERE / "precision.png")


def count() -> None:
    rows = table("count.csv")
    figure, ax = panels(1)
    for name, colour in (("libboris", BLUE), ("textbook loop", ORANGE), ("streaming loop", GREY)):
        ax.loglog(
            *([float(row[key]) for row in rows] for key in ("count", name)),
            ".-",
            color=colour,
            label=name,
        )
    ax.set(
        title="Relativistic kick and drift", xlabel="particles in a call", ylabel="ns a particle"
    )
    ax.yaxis.set_major_formatter("{x:g}")
    ax.grid(alpha=0.3, which="both", axis="y")
    ax.legend()
    save(figure, HERE / "count.png")


def banana() -> None:
    start = libboris.Field.tokamak(300, 1, 2), [1.2, 0, 0], [0.6, 0.28, 0.75], 1
    resolved = libboris.trace(*start, t_end=53, dt=1e-3, solver="exact/suzuki4", record_every=1)
    centre = libboris.trace(*start, t_end=53, solver="guiding-centre")
    wall = libboris.Surface.plane([0, 0, 0.17], [0, 0, 1])
    hybrid = libboris.trace(*start, t_end=53, solver="hybrid", surfaces=[wall])
    figure, axes = panels(2, 4.4)
    resolved.plot("Rz", axes[0], color=GREY, lw=0.3, alpha=0.6, label="resolved")
    centre.plot("Rz", axes[0], color=BLUE, lw=1.2, label="centre")
    axes[0].set(title="A banana orbit, by guiding-centre", xlim=(0.95, 1.4))
    R, z = np.hypot(hybrid.x[:, 0], hybrid.x[:, 1]), hybrid.x[:, 2]
    for kind, colour, label in ((True, BLUE, "centre"), (False, ORANGE, "particle")):
        axes[1].plot(
            np.where(hybrid.is_centre == kind, R, np.nan), z, color=colour, lw=0.8, label=label
        )
    axes[1].axhline(0.17, color="black", lw=1, label="wall")
    axes[1].set(title="The same with a wall, by hybrid", xlabel="R", ylabel="z", aspect="equal")
    for ax in axes:
        ax.set_adjustable("box")
        ax.legend(loc="center right" if ax is axes[0] else "lower left")
    save(figure, HERE / "banana.png")


if __name__ == "__main__":
    for figure in (
        paper.circles,
        paper.drifts,
        paper.gaussian,
        paper.ring,
        banana,
        precision,
        count,
        worked.examples,
    ):
        figure()
