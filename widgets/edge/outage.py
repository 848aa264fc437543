"""Lesson 7: how often the load exceeds the capacity (the paper's Figs 9 and 10)."""

from typing import Any

import numpy as np

from caching_kit import edge
from caching_kit.estimate import Estimate
from caching_kit_widgets.controls import slider
from caching_kit_widgets.edge import code, paper
from caching_kit_widgets.explorer import Explorer, View
from caching_kit_widgets.handles import Values, snapped
from caching_kit_widgets.plot import Frame, Plot
from caching_kit_widgets.style import CURSOR, ECC, MDS, Pen
from caching_kit_widgets.words import probability

SAMPLED = np.arange(0, 101, 4)
TRIALS = 5000
OUTAGE = Pen("over capacity", "#f8e3d8", width=8)


def _simulate(*, capacity: int, black: int, white: int, both: int) -> dict[str, Estimate]:
    users = paper.Users(black=black, white=white, both=both)
    return {
        s: edge.simulate_outage(
            s, files=paper.FILES, cache=SAMPLED, capacity=capacity, trials=TRIALS, seed=1, **users
        )
        for s in paper.SCHEMES
    }


def _move(x: float, _: float) -> Values:
    return {"capacity": snapped(x, 5, 70)}


def _law_and_tail(laws: dict[str, Any], cache: int, capacity: int) -> list[Plot]:
    """Each law as bars of one width, so that equal areas are equal chances, and its tail."""
    middle = np.mean([loads @ chances for loads, chances in laws.values()])
    left = max(10 * round(middle / 10) - 20, 0)  # in tens, so that the axis seldom moves
    limits, legend = (left - 0.5, left + 40), (MDS, ECC, OUTAGE)
    width = max(1 - cache / paper.FILES, 0.25)  # what one more wanted file costs MDS
    bars = {
        scheme: np.bincount(np.rint(loads / width + 1e-9).astype(int), weights=chances)
        for scheme, (loads, chances) in laws.items()
    }
    top = 0.2 if max(map(max, bars.values())) <= 0.2 else 1
    filled = (*(pen.but(dashes="-", width=8, alpha=0.65) for pen in (MDS, ECC)), OUTAGE)
    law = Plot(
        Frame("The load", "load (files)", "probability", limits, (0, top), legend=filled, width=300)
    )
    words = "Its tail", "load x (files)", "chance of a load above x"
    tail = Plot(Frame(*words, limits, (1e-5, 2), y_log=True, legend=legend, width=300))
    for plot in (law, tail):
        plot.boxes(capacity, plot.frame.y_limits[0], 200, 2, OUTAGE)
    for scheme, pen in paper.SCHEMES.items():
        (loads, chances), seen = laws[scheme], np.flatnonzero(bars[scheme] > top / 500)
        law.bars(seen * width, bars[scheme][seen], pen.but(alpha=0.65), width=width)
        x = np.arange(left, left + 40.1, 0.25)
        below = np.append(0, chances.cumsum())[np.searchsorted(loads, x + 1e-9)]
        tail.line(x, np.maximum(1 - below, 1e-9), pen)
    for plot, y in [(law, 0.93 * top), (tail, 0.5)]:
        plot.upright(capacity, Pen(width=1.5))
        plot.grip("Capacity", float(np.clip(capacity, left + 1, left + 39)), y, _move, (1, 0))
    return [law, tail]


def _view(
    *, cache: int, capacity: int, result: dict[str, Estimate] | None = None, **users: Any
) -> View:
    laws = {s: edge.load_pmf(s, files=paper.FILES, cache=cache, **users) for s in paper.SCHEMES}
    plot = Plot(
        Frame(
            "Outage (Figs 9 and 10)",
            "cache M (files)",
            "outage probability",
            (0, 80),
            (1e-5, 2),
            y_log=True,
            legend=(MDS, ECC, *paper.SIMULATED.values()),
            width=300,
        )
    )
    plot.upright(cache, CURSOR)
    table: dict[str, Any] = {"cache": paper.CACHES}
    for scheme, pen in paper.SCHEMES.items():
        table[pen.label] = edge.outage(
            scheme, files=paper.FILES, cache=paper.CACHES, capacity=capacity, **users
        )
        plot.line(paper.CACHES, table[pen.label], pen)
    table |= paper.draw_simulated(plot, SAMPLED, result)
    reading = (
        f"With M = {cache} and a capacity of {capacity} files, the outage probability is "
        f"{probability(table['MDS'][cache])} with MDS and {probability(table['ECC'][cache])} with "
        "ECC."
    )
    return View([*_law_and_tail(laws, cache, capacity), plot], reading, table)


def explorer() -> Explorer:
    """Figs 9 and 10, beside the law of the load."""
    controls = {
        "cache": paper.cache(20),
        "capacity": slider("Capacity C (files)", 51, 5, 70),
        **paper.users(50, 50, 0, most=100),
    }
    presets = {
        "Fig. 9": {"capacity": 40},
        "Fig. 10": {"capacity": 40, "black": 80, "white": 20},
    }
    card = Explorer(
        "How often is it too much?",
        _view,
        controls,
        reset="Reset",
        presets=presets,
        follow=_simulate,
        code=code.OUTAGE,
    )
    return paper.captioned(card, "Even sides", "Uneven sides")
