"""Lesson 6: equation (3) as a picture of all the sets of bins that white could occupy."""

from itertools import combinations

import numpy as np

from caching_kit import edge
from caching_kit_widgets.controls import Held, slider
from caching_kit_widgets.edge import code, paper
from caching_kit_widgets.explorer import Explorer, View
from caching_kit_widgets.handles import toggled
from caching_kit_widgets.plot import Frame, Plot
from caching_kit_widgets.style import GREY, INK, PALE, TINTS, WHITE, Pen
from caching_kit_widgets.words import number

FILES = 7  # so that the 35 sets of one size fit in a panel
SHADED = Pen("a bin with a black ball", "#b9c3cd", width=8)
LIT = Pen("same Kʙ and Kᴡ as yours", TINTS[0], width=8)


def _bins(occupied: int, taken: tuple[int, ...], lines: list[str]) -> Plot:
    title = "Press the bins that white occupies"
    plot = Plot(Frame(title, "", "", (0, 380), (0, 280), kind="drawing", width=388))
    x, bins = 28 + 54 * np.arange(FILES), np.arange(FILES)
    black, white = bins < occupied, np.isin(bins, taken)
    plot.boxes(x - 24, 195, x + 24, 275, Pen(colour=GREY, fill="#f7f9fa", width=1))
    plot.boxes(
        x[black] - 24, 195, x[black] + 24, 275, Pen(colour=GREY, fill=SHADED.colour, width=1)
    )
    plot.line(x[black], 216, paper.USERS["black"].but(size=22))
    plot.line(x[white], 250, paper.USERS["white"].but(size=22))
    plot.text(x[black & ~white], 180, "in Kʙ", size=13)
    plot.text(x[white & ~black], 180, "in Kᴡ", size=13)
    plot.text(2, 140 - 29 * np.arange(len(lines)), lines, size=14, align="left")
    for one in bins.tolist():
        label = f"bin {one + 1}, {'with' if black[one] else 'without'} a black ball"
        corners = (x[one] - 26, 193, x[one] + 26, 277)
        plot.key(label, corners, {"taken": toggled(taken, one)}, one in taken)
    return plot


def _all_sets(occupied: int, sets: np.ndarray, alike: np.ndarray, yours: np.ndarray) -> Plot:
    limits, title = ((0, 380), (0, 270)), "Every set of that many bins"
    plot = Plot(Frame(title, "", "", *limits, legend=(LIT, SHADED), kind="drawing", width=388))
    row, column = np.divmod(np.arange(len(sets)), 4)
    x, y = 9 + 95 * column, 253 - 30 * row
    plot.boxes(x[alike] - 7, y[alike] - 13, x[alike] + 84, y[alike] + 13, LIT)
    plot.boxes(x[yours] - 7, y[yours] - 13, x[yours] + 84, y[yours] + 13, Pen(fill="none"))
    plot.boxes(x, y - 7, x + 11 * FILES, y + 7, Pen(colour=PALE, fill=WHITE, width=1))
    plot.boxes(x, y - 7, x + 11 * occupied, y + 7, SHADED)
    ball = Pen(colour=INK, width=1).dots(size=8, fill=WHITE)
    plot.line(x[:, None] + 11 * sets + 5.5, y[:, None], ball)
    return plot


def _view(*, occupied: int, requests: int, taken: tuple[int, ...]) -> View:
    taken = tuple(sorted(set(taken)))
    size, new = len(taken), sum(one >= occupied for one in taken)
    alone = occupied - (size - new)
    sets = np.array(list(combinations(range(FILES), size)), dtype=int)
    alike = (sets >= occupied).sum(axis=1) == new
    outside = np.unique(sets[alike][:, size - new :], axis=0)
    that_many = edge.occupancy_pmf(requests=requests, files=FILES)[size]
    chance = alike.mean() * that_many
    lines = [
        f"White occupies b = {size} bins, with chance {number(that_many)}.",
        f"There are {len(sets)} such sets, all equally likely.",
        f"Ways to leave {alone} of the {occupied} black bins: {alike.sum() // len(outside)}",
        f"Ways to take {new} of the {FILES - occupied} others: {len(outside)}",
        f"P = {alike.sum()}/{len(sets)} × {number(that_many)} = {number(chance)}",
    ]
    reading = (
        f"Your choice has Kʙ = {alone} and Kᴡ = {new}, as do {alike.sum()} of the {len(sets)} sets "
        f"of that size. So the chance of this Kʙ and Kᴡ is {number(chance)}."
    )
    if not that_many:
        reading += f" White occupies at least one bin, and at most {requests}."
    yours = (sets == taken).all(axis=1)
    plots = [_bins(occupied, taken, lines), _all_sets(occupied, sets, alike, yours)]
    return View(plots, reading, {"chance": chance})


def explorer() -> Explorer:
    """The reader chooses the bins of the white balls, and the picture counts the like choices."""
    controls = {
        "occupied": slider("Bins with a black ball, y", 3, 1, FILES - 1),
        "requests": slider("White balls thrown", 4, 1, 10),
        "taken": Held((2, 4, 5), 0, FILES - 1, (0, FILES)),
    }
    return Explorer("Where can white go?", _view, controls, reset="Reset", code=code.TWO_COLOURS)
