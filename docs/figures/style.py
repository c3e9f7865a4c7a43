"""What the figures share."""

import io
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib import pyplot
from PIL import Image

HERE = Path(__file__).resolve().parent
BLUE, ORANGE, GREEN, PINK, GREY = "#0060b0", "#d55e00", "#009e73", "#b05090", "#808080"

matplotlib.use("agg")
matplotlib.rcParams.update({"font.size": 9, "axes.titlesize": 10, "legend.frameon": False})


def panels(count: int, height: float = 3.4, rows: int = 1) -> tuple[Any, Any]:
    return pyplot.subplots(rows, count, figsize=(9, height), layout="constrained")


def legend(figure: Any, ax: Any, columns: int = 6) -> None:
    figure.legend(*ax.get_legend_handles_labels(), loc="outside lower center", ncols=columns)


def save(figure: Any, path: Path) -> None:
    """A palette keeps the file small."""
    full = io.BytesIO()
    figure.savefig(full, dpi=100)
    pyplot.close(figure)
    Image.open(full).convert("RGB").quantize(96, Image.Quantize.FASTOCTREE).save(
        path, optimize=True
    )
    print(f"Drew {path}")
