"""Densities by rank, one file's cells on the torus, and the load of every link."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from caching_kit import grid
from caching_kit_widgets.grid import paper
from caching_kit_widgets.plot import Frame, Plot, log_spaced
from caching_kit_widgets.style import BLUE, GREY, INK, Pen

SETS = (
    Pen("everywhere", "#cfe9dd", width=8),
    Pen("in between", "#f3f5f7", width=8),
    Pen("once", "#fbe5c8", width=8),
)
LEVELS = [0.9, 1.1, 1.5, 2, 4]
HEAT = tuple(
    Pen(label, colour, width=3)
    for label, colour in zip(
        ["below 0.9", "0.9 to 1.1", "1.1 to 1.5", "1.5 to 2", "2 to 4", "above 4"],
        ["#e3e8ed", "#fde3a7", "#fbb454", "#ec7014", "#b3300a", "#4a1004"],
        strict=True,
    )
)
BORDER = Pen(colour=GREY, width=1)
COPY = Pen(colour=INK).dots("copy", size=7)
WORST = Pen(colour=BLUE, width=2).dots("worst link", size=13, fill="none")


def densities(title: str, files: float, least: float, *others: Pen) -> Frame:
    """Logarithmic axes for up to so many files, down to the `least` density."""
    legend = (paper.OPTIMUM, *others, *SETS)
    labels = "file m, most popular first", "density d"
    return Frame(title, *labels, (0.8, files), (least, 1.6), x_log=True, y_log=True, legend=legend)


def replication(best: grid.Replication, frame: Frame | None = None) -> Plot:
    """Fig. 1: the optimal densities, over the three sets."""
    if best.density.ndim > 1:
        raise ValueError(
            "this Replication is a sweep: draw one for a single number of nodes and cache"
        )
    density, files = np.sort(best.density)[::-1], len(best.density)
    plot = Plot(frame or densities("Optimal densities", 1.1 * files + 0.5, density[-1] / 2))
    edges, (low, high) = [0.5, best.l - 0.5, best.r - 0.5, files + 0.5], plot.frame.y_limits
    for left, right, pen in zip(edges, edges[1:], SETS, strict=False):
        plot.boxes(left, low, right, high, pen.but(alpha=0.8))
    ranks = log_spaced(files, 1500)
    plot.line(ranks, density[ranks - 1], paper.OPTIMUM.but(marker="o" * (files < 20), size=4))
    return plot


def empty_cells(side: int, title: str = "One file: its copies and their cells") -> Plot:
    """The panel of `cells`, with nothing on it yet."""
    return paper.torus(title, side, (COPY,))


def cells(served: grid.Cells, plot: Plot | None = None) -> Plot:
    """Each node in the colour of its nearest copy."""
    side = len(served.owner)
    plot = plot or empty_cells(side)
    paper.tint(plot, served.owner, gap=0)
    # The colours repeat, so the cells need borders too.
    around = np.pad(served.owner, 1, mode="wrap")
    y, x = np.nonzero(np.diff(around[1:-1], axis=1))
    plot.segments(x - 0.5, y - 0.5, x - 0.5, y + 0.5, BORDER)
    y, x = np.nonzero(np.diff(around[:, 1:-1], axis=0))
    plot.segments(x - 0.5, y - 0.5, x + 0.5, y - 0.5, BORDER)
    plot.points(served.sites[:, ::-1], COPY.but(size=min(140 / side, 18)))
    return plot


def placement(placed: grid.Placement, file: int = 0) -> Plot:
    """The cells of one file, counted from 0."""
    served = grid.cells(placed, file=file)
    return cells(served, empty_cells(placed.side, f"Copies of file {file}, and their cells"))


class Links(NamedTuple):
    """For each link, its first node (x, y), the step to its other node, and its load."""

    start: NDArray[np.int64]
    step: NDArray[np.int64]
    load: NDArray[np.float64]

    @classmethod
    def of(cls, loads: grid.Traffic) -> "Links":
        """The horizontal links, then the vertical ones."""
        y, x = np.indices(loads.horizontal.shape).reshape(2, -1)
        start = np.tile(np.column_stack([x, y]), (2, 1))
        step = np.repeat([[1, 0], [0, 1]], len(x), axis=0)
        return cls(start, step, np.append(loads.horizontal, loads.vertical))


def empty_traffic(side: int) -> Plot:
    """The panel of `traffic`, with nothing on it yet."""
    return paper.torus("All files: load ÷ average load", side, (*HEAT, WORST))


def heat(
    plot: Plot, loads: grid.Traffic, level: NDArray[np.int64], pens: Sequence[Pen], width: float
) -> None:
    """Draw each of the `Links` in the pen of its level."""
    side, (start, step, _) = len(loads.horizontal), Links.of(loads)
    wraps = (start + step).max(axis=1) == side  # such a link is drawn as a stub at each edge
    for number, pen in enumerate(pens):
        here = level == number
        first = np.concatenate([start[here], (start - side * step)[here & wraps]])
        last = first + np.concatenate([step[here], step[here & wraps]])
        plot.segments(first[:, 0], first[:, 1], last[:, 0], last[:, 1], pen.but(width=width))


def traffic(loads: grid.Traffic) -> Plot:
    """A heat map of the links."""
    side = len(loads.horizontal)
    plot, (start, step, load) = empty_traffic(side), Links.of(loads)
    heat(plot, loads, np.digitize(load / (loads.average or 1), LEVELS), HEAT, min(64 / side, 8))
    if load.any():
        plot.points(start[load.argmax()] + step[load.argmax()] / 2, WORST.but(size=18))
    return plot
