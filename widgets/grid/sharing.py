"""Lesson 9: the reader shares out the copies by hand, against the best plan."""

import functools
from itertools import combinations

import numpy as np

from caching_kit import grid
from caching_kit_widgets.controls import Held, switch
from caching_kit_widgets.explorer import Explorer, View
from caching_kit_widgets.grid import code, paper
from caching_kit_widgets.handles import Values, snapped
from caching_kit_widgets.plot import Frame, Plot, ticks
from caching_kit_widgets.style import BLANK, MUTED, TINTS, VERMILION, Pen
from caching_kit_widgets.words import counted

NODES, WANTED = 36, np.array([0.64, 0.27, 0.08, 0.01])
FILES = np.arange(len(WANTED))
NAMES = tuple((file, f"{'ABCD'[file]}: {WANTED[file]:.0%}") for file in FILES.tolist())
BEST = paper.OPTIMUM.but(label="the best plan", width=3)
GAIN, LOSS = Pen("one more would save", "#7fbde0", width=8), Pen("one fewer would add", VERMILION)


def _prices(copies: np.ndarray) -> np.ndarray:
    """Each file's term of the cost."""
    return WANTED * (np.sqrt(NODES / copies) - 1)


@functools.cache
def best() -> np.ndarray:
    """The cheapest of all ways to share the places in whole copies."""
    cuts = np.array(list(combinations(range(1, NODES), len(WANTED) - 1)))
    plans = np.diff(cuts, prepend=0, append=NODES)
    return plans[grid.replication_cost(WANTED, density=plans / NODES).argmin()]


def _view(*, copies: tuple[int, ...], reveal: bool) -> View:
    plan, spare, limits = np.array(copies), NODES - sum(copies), (-0.5, len(WANTED) - 0.3)
    label = "file, and its share of the requests"
    bars = Plot(
        Frame(
            "Drag the copies",
            label,
            "copies",
            limits,
            (-1, 37),
            x_ticks=NAMES,
            legend=(BEST if reveal else BLANK,),
        )
    )

    def move(file: int, _: float, y: float) -> Values:
        wanted = snapped(y, 1, max(copies[file] + spare, 1))
        return {"copies": (*copies[:file], wanted, *copies[file + 1 :])}

    for file in FILES.tolist():
        bars.boxes(file - 0.35, 0, file + 0.35, copies[file], Pen(colour=TINTS[file]))
    if reveal:
        bars.segments(FILES - 0.35, best(), FILES + 0.35, best(), BEST)
    bars.text(FILES + 0.5, plan, plan, size=14)
    bars.text(limits[1] - 0.05, 34.5, f"free places: {spare}", size=14, align="right")
    for file in FILES.tolist():
        name = f"Copies of file {'ABCD'[file]}"
        bars.grip(name, file, copies[file], functools.partial(move, file), (0, 1))

    gain = _prices(plan) - _prices(plan + 1)
    loss = (_prices(np.maximum(plan - 1, 1)) - _prices(plan))[plan > 1]
    worth = Plot(
        Frame(
            "What one copy is worth",
            label,
            "change in the cost C",
            limits,
            (3e-4, 2),
            y_log=True,
            x_ticks=NAMES,
            y_ticks=ticks(0.001, 0.01, 0.1, 1),
            legend=(GAIN, LOSS),
        )
    )
    worth.bars(FILES, gain, GAIN, width=0.7)
    worth.segments(FILES[plan > 1] - 0.35, loss, FILES[plan > 1] + 0.35, loss, LOSS)
    worth.level(gain.max(), Pen(colour=MUTED, dashes=":", width=1))

    cost, least = _prices(plan).sum(), _prices(best()).sum()
    reading = f"Your plan costs C = {cost:.3f}"
    if spare < 0:
        reading += f", but it needs {counted(-spare, 'place')} too many."
    elif np.array_equal(plan, best()):
        reading += ". That is the best: no copy can be moved to where it is worth more."
    else:
        reading += f", which is {cost / least - 1:.1%} above the best, {least:.3f}. "
        reading += (
            f"You have {counted(spare, 'free place')}."
            if spare
            else ("All places are taken, so lower one file before you raise another.")
        )
    return View([bars, worth], reading, {"popularity": WANTED, "copies": plan, "cost": cost})


def explorer() -> Explorer:
    """Four files, and 36 nodes with one place each."""
    controls = {
        "reveal": switch("Show the best plan"),
        "copies": Held((1, 1, 1, 1), 1, NODES - 3, (4, 4)),
    }
    presets = {"Equal shares": {"copies": (9, 9, 9, 9)}, "By popularity": {"copies": (23, 9, 3, 1)}}
    return Explorer(
        "Share out the copies",
        _view,
        controls,
        reset="Reset",
        presets=presets,
        code=lambda **values: code.SHARING(nodes=NODES, wanted=WANTED.tolist(), **values),
    )
