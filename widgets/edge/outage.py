"""Lesson 7: how often the load exceeds the capacity (the paper's Figs 9 and 10)."""

from typing import Any

import numpy as np

from caching_kit import edge
from caching_kit.estimate import Estimate
from caching_kit_widgets.controls import slider
from caching_kit_widgets.edge import code, paper
from caching_kit_widgets.explorer import Explorer, View
from caching_kit_widgets.plot import Frame, Plot
from caching_kit_widgets.style import CURSOR, ECC, GREY, MDS, Pen
from caching_kit_widgets.words import probability

SAMPLED = np.arange(0, 101, 4)
TRIALS = 5000
OUTAGE = Pen("outage", "#f8e3d8", width=8)


def _simulate(*, capacity: int, black: int, white: int, both: int) -> dict[str, Estimate]:
    users = paper.Users(black=black, white=white, both=both)
    return {
        s: edge.simulate_outage(
            s, files=paper.FILES, cache=SAMPLED, capacity=capacity, trials=TRIALS, seed=1, **users
        )
        for s in paper.SCHEMES
    }


def _view(
    *, cache: int, capacity: int, result: dict[str, Estimate] | None = None, **users: Any
) -> View:
    laws = {s: edge.load_pmf(s, files=paper.FILES, cache=cache, **users) for s in paper.SCHEMES}
    top = 0.2 if max(chances.max() for _, chances in laws.values()) <= 0.2 else 1
    spread = Plot(
        Frame(
            "The loads that can occur",
            "load (files)",
            "probability",
            (-1, 80),
            (0, top),
            legend=(MDS.but(dashes="-"), ECC, OUTAGE),
        )
    )
    spread.boxes(capacity, 0, 100, top, OUTAGE)
    spread.text(capacity + 1, 0.95 * top, "over capacity", GREY, align="left")
    plot = Plot(
        Frame(
            "Outage (paper's Figs 9 and 10)",
            "cache M (files)",
            "outage probability",
            (0, 80),
            (1e-5, 2),
            y_log=True,
            legend=(MDS, ECC, *paper.SIMULATED.values()),
        )
    )
    plot.upright(cache, CURSOR)
    table: dict[str, Any] = {"cache": paper.CACHES}
    for scheme in ("ecc", "mds"):  # ECC's spikes merge, and would hide the others
        (loads, chances), pen = laws[scheme], paper.SCHEMES[scheme]
        seen = chances > top / 500
        spread.segments(loads[seen], 0, loads[seen], chances[seen], pen.but(dashes="-", width=1.5))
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
    return View([spread, plot], reading, table)


def explorer() -> Explorer:
    """Figs 9 and 10, beside the law of the load."""
    controls = {
        "cache": paper.cache(20),
        "capacity": slider("Capacity C (files)", 40, 5, 70),
        **paper.users(50, 50, 0, most=100),
    }
    presets = {"Fig. 9": {}, "Fig. 10": {"black": 80, "white": 20}}
    return Explorer(
        "How often is it too much?",
        _view,
        controls,
        presets=presets,
        follow=_simulate,
        code=code.OUTAGE,
    )
