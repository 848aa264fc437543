"""The reader's traffic, and how well a Zipf law fits it."""

import functools

import ipywidgets as ipw
import numpy as np
from numpy.typing import NDArray

from caching_kit import data, popularity
from caching_kit_widgets.controls import slider
from caching_kit_widgets.explorer import Explorer, View, sketch
from caching_kit_widgets.plot import Frame, Plot, log_spaced, log_ticks, ticks
from caching_kit_widgets.style import VERMILION, Pen
from caching_kit_widgets.upload import Upload
from caching_kit_widgets.yours import code, pictures
from caching_kit_widgets.yours.pictures import FITTED, YOURS

GUESS = Pen("your exponent", VERMILION, "--")
Floats = NDArray[np.float64]


@functools.lru_cache(maxsize=2)
def fitted(traffic: data.PopularityData) -> popularity.ZipfFit:
    """The Zipf fit, kept while the file is on the page."""
    return popularity.fit_zipf(traffic.counts)


def top_items(traffic: data.PopularityData) -> tuple[Floats, str]:
    """The popularity of the top files, and a warning if that leaves some out."""
    kept = traffic.counts[: code.MOST_FILES]
    share = kept.sum() / traffic.counts.sum()
    warning = f" Only the top {len(kept):,} items are used. They get {share:.1%} of the requests."
    return kept / kept.sum(), warning * (len(kept) < len(traffic.counts))


def four_counts() -> ipw.Box:
    """A Zipf law is a straight line on logarithmic axes."""
    ranks, counts, plots = np.arange(1, 5), np.array([120, 60, 40, 30]), []
    for title, log in [("Ordinary axes", False), ("Logarithmic axes", True)]:
        plot = Plot(
            Frame(
                title,
                "rank",
                "requests",
                (0.85, 4.6),
                (25, 150) if log else (0, 150),
                x_log=log,
                y_log=log,
                x_ticks=ticks(*ranks),
                y_ticks=ticks(*counts),
                width=330,
            )
        )
        smooth = np.linspace(1, 4, 30)
        plot.line(smooth, 120 / smooth, FITTED)
        plot.line(ranks, counts, YOURS.but(size=7))
        plots.append(plot)
    return sketch(
        "Four items with 120, 60, 40 and 30 requests. Doubling the rank halves the count.", *plots
    )


def _view(*, traffic: data.PopularityData, exponent: float) -> View:
    counts, fit, ranks = traffic.counts, fitted(traffic), log_spaced(len(traffic.counts))
    total, x_limits = counts.sum(), (0.8, 1.3 * len(counts))
    guess = total * popularity.zipf(files=len(counts), exponent=exponent)
    series = {FITTED: fit.expected, GUESS: guess, YOURS: counts}
    plot = pictures.fit(fit, {GUESS: guess})
    shares = Plot(
        Frame(
            "Share of the top items",
            "number of top items",
            "share of all requests",
            x_limits,
            (0, 1.02),
            x_log=True,
            x_ticks=log_ticks(*x_limits),
            legend=tuple(series),
        )
    )
    for pen, values in series.items():
        shares.line(ranks, values.cumsum()[ranks - 1] / total, pen)
    own_gap = np.abs(np.cumsum(guess - counts)).max() / total
    reading = (
        f"The most likely exponent is {fit.exponent:.3f}. That law gives the top item "
        f"{fit.expected[0] / total:.1%} of the requests, and it really gets "
        f"{counts[0] / total:.1%}. In the second panel, law and data differ by up to "
        f"{100 * fit.distance:.1f} percentage points. With your exponent, it is "
        f"{100 * own_gap:.1f}."
    )
    # Sampling alone seldom opens a gap of 1.36/√n, and a gap under 2 points hardly matters.
    broken = fit.distance > max(1.36 / np.sqrt(total), 0.02)
    verdict = (
        "<b>does not follow such a law</b>. We shall see below whether that matters"
        if broken
        else "is close to a Zipf law"
    )
    note = f"<p>The scaling laws of lesson 11 assume a Zipf law. This traffic {verdict}.</p>"
    return View(
        [plot, shares],
        reading,
        {"item": traffic.items, "requests": counts, "fitted": fit.expected},
        note,
    )


def explorer(traffic: Upload) -> Explorer:
    """The rank plot, with the fitted law and one of the reader's own."""
    controls = {"exponent": slider("Your exponent", 0.5, 0, 3, 0.05)}
    return Explorer(
        "Is it Zipf?",
        _view,
        controls,
        reset="Reset",
        sources={"traffic": traffic},
        code=lambda **values: code.ZIPF(**values | {"traffic": traffic.source}),
    )
