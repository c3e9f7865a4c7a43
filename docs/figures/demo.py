"""Draws the orbits that the demo wrote. Usage: demo.py ORBITS.csv PICTURE.png"""

import sys
from pathlib import Path

import numpy as np
from style import BLUE, GREY, ORANGE, legend, panels, save


def main(table: str, picture: str) -> None:
    rows = np.genfromtxt(table, delimiter=",", names=True, dtype=None, encoding="utf-8")
    figure, axes = panels(2, 5)
    for ax, reach, title in zip(
        axes, (27, 1.3), ("Eight gyroperiods a step", "Enlarged"), strict=True
    ):
        for name, mark, colour in (
            ("exact", "-", GREY),
            ("EBLF", ".", ORANGE),
            ("EB2B", ".", BLUE),
        ):
            orbit = rows[rows["orbit"] == name]
            ax.plot(orbit["x"], orbit["y"], mark, color=colour, label=name)
        ax.set(
            xlim=(-reach, reach),
            ylim=(-reach, reach),
            aspect=1,
            xlabel="x",
            ylabel="y",
            title=title,
        )
    legend(figure, axes[0])
    save(figure, Path(picture))


if __name__ == "__main__":
    main(*sys.argv[1:])
