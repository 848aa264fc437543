"""Lesson 11: a growing library eats the spare room, and files fall to a single copy."""

import functools

import numpy as np

from caching_kit import grid
from caching_kit_widgets.controls import slider
from caching_kit_widgets.explorer import Explorer, View
from caching_kit_widgets.grid import code, paper
from caching_kit_widgets.handles import Values, snapped
from caching_kit_widgets.plot import Frame, Plot, ticks
from caching_kit_widgets.style import GREY, ORANGE, VERMILION, Pen
from caching_kit_widgets.words import counted

NODES, CACHE, COLUMNS = 256, 2, 32
PLACES = CACHE * NODES
LIBRARIES = np.array([4, 8, 16, 32, *range(64, 480, 32), 480, 496, 504, 508, 512])
NO_CACHING = Pen("one copy of everything: √N − 1", VERMILION, "--")
KINDS = (
    Pen("the only copy of its file", ORANGE, width=8),
    Pen("first copy of a file that has more", GREY, width=8),
    Pen("spare place, for a further copy", "#9fd0ee", width=8),
)


def _best(files: int, exponent: float) -> grid.Optimum:
    return grid.zipf_replication(files=files, exponent=exponent, nodes=NODES, cache=CACHE)


@functools.lru_cache(maxsize=32)
def _costs(exponent: float) -> np.ndarray:
    return np.array([_best(files, exponent).cost for files in LIBRARIES.tolist()])


def _move(x: float, _: float) -> Values:
    return {"files": snapped(x, 4, PLACES, 4)}


def _view(*, files: int, exponent: float) -> View:
    best, worst = _best(files, exponent), np.sqrt(NODES) - 1
    cost = Plot(
        Frame(
            "Drag the size of the library",
            "files M",
            "cost C",
            (-15, PLACES + 15),
            (-0.8, 16.5),
            x_ticks=ticks(*range(0, PLACES + 1, 128)),
            legend=(paper.OPTIMUM, NO_CACHING),
        )
    )
    cost.level(worst, NO_CACHING)
    cost.line(LIBRARIES, _costs(exponent), paper.OPTIMUM)
    cost.grip("Files in the library", files, best.cost, _move, (4, 0))

    limits, title = ((0, COLUMNS), (0, PLACES // COLUMNS)), f"The KN = {PLACES} places"
    places = Plot(Frame(title, "", "", *limits, legend=KINDS, kind="drawing"))
    rows = np.arange(PLACES // COLUMNS)
    # Each kind is drawn from the left edge, over the kinds that come after it.
    for pen, upto in zip(KINDS[::-1], [PLACES, files, best.once], strict=True):
        full, rest = divmod(upto, len(rows))
        places.boxes(0, 0, [full, full + 1], [len(rows), rest], pen)
    places.segments(0, rows, COLUMNS, rows, Pen(colour="#ffffff", width=1.5))
    columns = np.arange(COLUMNS)
    places.segments(columns, 0, columns, len(rows), Pen(colour="#ffffff", width=1.5))
    reading = (
        f"With M = {files}, the spare room is KN − M = {counted(PLACES - files, 'place')}, and "
        f"{counted(best.once, 'file has', 'files have')} a single copy. The cost is "
        f"{best.cost:.2f}, against {worst:.0f} with one copy of everything."
    )
    return View([cost, places], reading, {"files": LIBRARIES, "cost": _costs(exponent)})


def explorer() -> Explorer:
    """256 nodes with two places each, and the best replication of any library that fits."""
    controls = {"files": slider("Files M", 64, 4, PLACES, 4), "exponent": paper.tau(0.8)}
    return Explorer(
        "Fill the caches",
        _view,
        controls,
        reset="Reset",
        presets={"Half full": {"files": PLACES // 2}, "Full": {"files": PLACES}},
        code=lambda exponent, **_: code.ROOM(exponent=exponent, libraries=LIBRARIES.tolist()),
    )
