"""Lesson 7: one evening after another, against a capacity that the reader drags."""

import functools
from typing import Any

import numpy as np

from caching_kit import edge
from caching_kit_widgets.actions import Motion
from caching_kit_widgets.controls import Held, slider, switch
from caching_kit_widgets.edge import code, paper
from caching_kit_widgets.explorer import Explorer, View
from caching_kit_widgets.handles import Values, snapped
from caching_kit_widgets.plot import Frame, Plot
from caching_kit_widgets.style import BLANK, GREEN, INK, VERMILION, WHITE, Pen
from caching_kit_widgets.words import counted, number

EVENINGS, CACHE, SEED = 5000, 20, 1
NETWORK: dict[str, Any] = {"files": paper.FILES, "black": 50, "white": 50}
LOWEST, HIGHEST = 42, 60  # capacities
FITS, FAILS = Pen(colour="#7f9bb3").dots("fits", size=5), Pen(colour=VERMILION).dots("outage", "s")
LAW = Pen(colour=INK).dots("exact law", size=4)


@functools.cache
def _wanted() -> np.ndarray:
    """The number of different files on each evening."""
    return np.asarray(edge.sample_counts(trials=EVENINGS, seed=SEED, **NETWORK).J)


def _load(wanted: np.ndarray) -> np.ndarray:
    return wanted * (paper.FILES - CACHE) / paper.FILES


def _move(_: float, y: float) -> Values:
    return {"capacity": snapped(y, LOWEST, HIGHEST)}


def _view(*, capacity: int, law: bool, evenings: int) -> View:
    loads, limits = _load(_wanted()[:evenings]), (LOWEST - 2, HIGHEST + 3)
    failed = loads > capacity
    words = "A hundred evenings at a time", "evening", "load (files)"
    diary = Plot(Frame(*words, (0, 109), limits, legend=(FITS, FAILS), width=420))
    recent = loads[max(evenings - 1, 0) // 100 * 100 :]
    x, over = np.arange(1, len(recent) + 1), recent > capacity
    diary.segments(x[over], capacity, x[over], recent[over], Pen(colour=VERMILION, width=1))
    diary.line(x[~over], recent[~over], FITS)
    diary.line(x[over], recent[over], FAILS.but(size=4.5))
    if evenings:
        colour, word = (VERMILION, "OUTAGE") if failed[-1] else (GREEN, "all served")
        diary.line(x[-1], recent[-1], Pen(colour=colour).dots(size=18, fill="none"))
        diary.boxes(2, HIGHEST + 0.7, 30, HIGHEST + 2.8, Pen(colour=colour))
        diary.text(16, HIGHEST + 1.75, word, WHITE, 14)

    words = "All evenings so far", "evenings in a hundred", ""
    pile = Plot(
        Frame(
            *words,
            (0, 20),
            limits,
            legend=(LAW if law else BLANK,),
            width=280,
        )
    )
    seen, counts = np.unique(loads, return_counts=True)
    for pen, some in [(FITS, seen <= capacity), (FAILS, seen > capacity)]:
        pile.boxes(
            0, seen[some] - 0.35, 100 * counts[some] / max(evenings, 100), seen[some] + 0.35, pen
        )
    diary.level(capacity, Pen())
    pile.level(capacity, Pen())
    diary.text(108, HIGHEST + 2, f"capacity C = {capacity}", size=13, align="right")
    diary.grip("Capacity", 105, capacity, _move, (0, 1))

    reading = f"The backhaul carries {capacity} files. No evening has been played yet."
    if evenings:
        reading = (
            f"Evening {evenings:,} needs {loads[-1]:.1f} files. A capacity of {capacity} fails on "
            f"{failed.sum():,} of {counted(evenings, 'evening')}, or {failed.mean():.1%}. "
            f"The mean load so far is {loads.mean():.1f}."
        )
    if law:
        possible, chances = edge.load_pmf("mds", cache=CACHE, **NETWORK)
        pile.line(100 * chances, possible, LAW)
        exact = edge.outage("mds", cache=CACHE, capacity=capacity, **NETWORK)
        reading += f" The exact chance of an outage is {number(100 * exact)}%."
    return View([diary, pile], reading, {"capacity": float(capacity), "load": loads})


def _next(*, evenings: int) -> Values:
    return {"evenings": evenings % EVENINGS + 1}


def _hundred(*, evenings: int) -> Motion:
    coming = range(evenings, evenings // 100 * 100 + 100)
    return Motion([_next(evenings=done) for done in coming], seconds=0.2)


def explorer() -> Explorer:
    """MDS with 100 files, M = 20 and 50 users at each relay."""
    controls = {
        "capacity": slider("Capacity C (files)", 51, LOWEST, HIGHEST),
        "law": switch("Show the exact law"),
        "evenings": Held(0, 0, EVENINGS),
    }
    return Explorer(
        "One evening after another",
        _view,
        controls,
        reset="Reset",
        actions={
            "Next evening": _next,
            "Play 100 evenings": _hundred,
            "Skip to 2,000 evenings": lambda: {"evenings": 2000},
        },
        presets={"Show the answer": {"evenings": 2000, "law": True, "capacity": 56}},
        code=lambda **values: code.EVENINGS(cache=CACHE, seed=SEED, **NETWORK, **values),
    )
