"""Requests by rank, beside a Zipf law."""

import numpy as np

from caching_kit import popularity
from caching_kit_widgets.plot import Frame, Plot, log_spaced, log_ticks
from caching_kit_widgets.style import BLUE, INK, Pen

YOURS, FITTED = Pen(colour=INK).dots("these counts", size=3.5), Pen("fitted Zipf law", BLUE)


def fit(law: popularity.ZipfFit, others: dict[Pen, np.ndarray] | None = None) -> Plot:
    """The counts and the fitted law on logarithmic axes, with any `others` between them."""
    counts = law.expected if law.observed is None else law.observed
    series = {FITTED: law.expected, **(others or {})} | (
        {} if law.observed is None else {YOURS: counts}
    )
    x_limits = 0.8, 1.3 * len(counts)
    y_limits = float(counts[counts > 0].min()) / 2, 2 * float(max(counts[0], law.expected[0]))
    plot = Plot(
        Frame(
            "Requests by rank",
            "rank",
            "requests",
            x_limits,
            y_limits,
            x_log=True,
            y_log=True,
            x_ticks=log_ticks(*x_limits),
            y_ticks=log_ticks(*y_limits),
            legend=tuple(series),
        )
    )
    ranks = log_spaced(len(counts))
    for pen, values in series.items():
        plot.line(ranks, values[ranks - 1], pen)
    return plot
