"""Lesson 6: requests as balls, files as bins."""

import functools
from typing import Any

import ipywidgets as ipw
import numpy as np
from numpy.typing import ArrayLike, NDArray

from caching_kit import edge
from caching_kit.estimate import Estimate
from caching_kit_widgets.controls import scale, slider
from caching_kit_widgets.edge import code, paper
from caching_kit_widgets.explorer import Explorer, View, sketch
from caching_kit_widgets.plot import Frame, Plot, ceiling, ticks
from caching_kit_widgets.style import BLUE, CURSOR, GREY, INK, PALE, VERMILION, WHITE, Pen
from caching_kit_widgets.words import counted, number

TRIALS = 2000
NAMES = {"Y": "Y", "J": "J", "K_B": "Kʙ", "K_W": "Kᴡ", "K_2": "K₂", "Z": "Z"}
EXACT = Pen(colour=INK).dots("exact", size=4)
PRINTED = Pen("normal, as printed", VERMILION, "--", width=1.6)
NORMALISED = Pen("normal, normalised", BLUE, width=1.6)
HISTOGRAM = Pen(f"{TRIALS:,} simulated throws", "#c9d3dc", width=7)
REQUESTS = np.arange(1, 61)


def _bins(files: int, balls: dict[str, ArrayLike], lit: str = "") -> Plot:
    """The balls in their bins, over one row of marks for each count."""
    plot = Plot(Frame("One throw", "", "", (0, 400), (0, 310), kind="drawing"))
    pitch = 325 / files
    x = 72 + pitch * (np.arange(files) + 0.5)
    left, right = x - 0.45 * pitch, x + 0.45 * pitch
    plot.boxes(left, 150, right, 305, Pen(colour=PALE, fill="#f7f9fa", width=1))
    plot.text(x, 140, np.arange(1, files + 1), GREY, 10)
    plot.text(2, 140, "file", GREY, align="left")
    tallies = {g: np.bincount(np.asarray(b, int), minlength=files) for g, b in balls.items()}
    rise, height = (
        min(14, 140 / np.sum([*tallies.values()], axis=0).max(initial=1)),
        np.zeros(files),
    )
    for group, tally in tallies.items():
        file, level = np.nonzero(np.arange(tally.max()) < tally[:, None])
        plot.line(x[file], 159 + rise * (height[file] + level), paper.USERS[group])
        height += tally
    black, white, both = (tally > 0 for tally in tallies.values())
    counts = edge.count_requests(**balls)
    only_black, only_white = black & ~white, white & ~black
    paired = [side & (side.cumsum() <= counts.Z) for side in (only_black, only_white)]
    rows = [
        black,
        black | white,
        only_black,
        only_white,
        both & ~black & ~white,
        paired[0] | paired[1],
    ]
    for row, (name, member) in enumerate(zip(NAMES, rows, strict=True)):
        y = 118 - 21 * row
        if name == lit:
            plot.boxes(0, y - 10, 400, y + 10, CURSOR)
        plot.text(2, y, f"{NAMES[name]} = {getattr(counts, name)}", size=12, align="left")
        plot.boxes(left[member], y - 7, right[member], y + 7, Pen(colour="#52606d"))
    for side in paired:
        plot.text(x[side], 13, np.arange(1, counts.Z + 1), WHITE, 10)
    return plot


def example() -> ipw.Box:
    """Ten files and seventeen users, as in the paper's Example 4, with requests of our own."""
    balls: dict[str, ArrayLike] = {
        "black": [0, 0, 1, 2, 2, 3],
        "white": [0, 1, 4, 4],
        "both": [0, 2, 2, 5, 5, 6, 4],
    }
    return sketch(
        "Each row marks the bins that one count counts. In the last row, the two bins marked 1 "
        "are a pair: one file wanted at the black relay alone, and one at the white.",
        _bins(10, balls),
    )


def _histogram(samples: NDArray[Any], size: int) -> Estimate:
    return Estimate.of(samples[:, None] == np.arange(size))


def _draw_histogram(plot: Plot, result: Estimate | None) -> dict[str, Any]:
    if result is None:
        return {}
    x = np.arange(len(result.mean))
    plot.bars(x, result.mean, HISTOGRAM)
    plot.error_bars(x, result.mean, result.standard_error, Pen(colour=GREY, dashes=""))
    return {"simulated": result.mean, "standard error": result.standard_error}


def _throw_many(*, count: str, files: int, black: int, white: int, both: int) -> Estimate:
    drawn = edge.sample_counts(
        files=files, black=black, white=white, both=both, trials=TRIALS, seed=1
    )
    return _histogram(getattr(drawn, count), files + 1)


def _view(
    *, count: str, files: int, seed: int, result: Estimate | None = None, **users: Any
) -> View:
    balls: dict[str, ArrayLike] = {
        group: edge.draw_requests(files=files, users=size, seed=3 * seed + offset)
        for offset, (group, size) in enumerate(users.items())
    }
    exact = edge.count_pmf(count, files=files, **users)
    normal = edge.count_pmf(count, files=files, approximate=True, **users)
    values, here = np.arange(files + 1), getattr(edge.count_requests(**balls), count)
    law = Plot(
        Frame(
            "All possible throws",
            "value of the count",
            "probability",
            (-0.7, 16.7),
            (0, 1.02),
            x_ticks=ticks(*range(0, 17, 2)),
            legend=(EXACT, NORMALISED, HISTOGRAM),
        )
    )
    law.upright(here, CURSOR)
    table = {NAMES[count]: values, "exact": exact, "normal": normal} | _draw_histogram(law, result)
    law.line(values, normal, NORMALISED)
    law.line(values, exact, EXACT)
    reading = (
        f"In this throw {NAMES[count]} = {here}, which has probability {number(exact[here], 2)}. "
        f"Over all throws, its mean is {values @ exact:.2f}."
    )
    return View([_bins(files, balls, count), law], reading, table)


def explorer() -> Explorer:
    """One throw beside the law of all throws."""
    controls = {
        "seed": slider("Throw number", 1, 1, 50),
        "count": scale("Count to follow", "Z", {label: name for name, label in NAMES.items()}),
        "files": slider("Library N (bins)", 10, 2, 16),
        **paper.users(6, 4, 7, most=40),
    }
    return Explorer("Throw the balls", _view, controls, follow=_throw_many, code=code.COUNTS)


def _laws(requests: int) -> list[NDArray[np.float64]]:
    setting: dict[str, Any] = {"requests": requests, "files": paper.FILES}
    normal = [edge.normal_occupancy(normalised=flag, **setting) for flag in (False, True)]
    return [edge.occupancy_pmf(**setting), *normal]


@functools.cache
def _errors() -> NDArray[np.float64]:
    """[form, d − 1]: the absolute errors of the two normal forms, summed over j."""
    laws = np.array([_laws(requests) for requests in REQUESTS.tolist()])
    return np.abs(laws[:, 1:] - laws[:, :1]).sum(axis=2).T


def _occupy(*, requests: int) -> Estimate:
    drawn = edge.sample_counts(files=paper.FILES, black=requests, white=0, trials=TRIALS, seed=1)
    return _histogram(drawn.J, len(REQUESTS) + 1)


def _normal_view(*, requests: int, result: Estimate | None = None) -> View:
    exact, printed, normalised = (law[: len(REQUESTS) + 1] for law in _laws(requests))
    values, top = np.arange(len(exact)), 0.5 if requests >= 15 else ceiling(max(1.1, printed.max()))
    mode = round(float(edge.occupancy_mean(requests=requests, files=paper.FILES)))
    start = max(5 * round(mode / 5) - 10, 0)  # the axis follows the law, in fives
    law = Plot(
        Frame(
            "Different files among d requests",
            "different files j",
            "probability",
            (start - 0.5, start + 20.5),
            (0, top),
            x_ticks=ticks(*range(start, start + 21, 5)),
            legend=(EXACT, HISTOGRAM, PRINTED, NORMALISED),
        )
    )
    table = {"j": values, "exact": exact, "normal as printed": printed, "normalised": normalised}
    table |= _draw_histogram(law, result)
    error = Plot(
        Frame(
            "Error of the normal curve",
            "requests d",
            "absolute error, summed over j",
            (0, 61),
            (0.005, 10),
            y_log=True,
            legend=(PRINTED, NORMALISED),
        )
    )
    error.upright(requests, CURSOR)
    for curve, errors, pen in zip(
        [printed, normalised], _errors(), [PRINTED, NORMALISED], strict=True
    ):
        law.line(values, curve, pen)
        error.line(REQUESTS, errors, pen)
    law.line(values, exact, EXACT)
    reading = (
        f"With {counted(requests, 'request')} for 100 files, the chance of exactly "
        f"{counted(mode, 'different file')} is {exact[mode]:.4f}. The normal formula gives "
        f"{printed[mode]:.4f}, and its values add up to {printed.sum():.2f}."
    )
    return View([law, error], reading, table)


def normal() -> Explorer:
    """Equation (4) against the exact law. It opens on Example 3."""
    controls = {"requests": slider("Requests d", 50, 1, len(REQUESTS))}
    return Explorer(
        "How good is the normal curve?", _normal_view, controls, follow=_occupy, code=code.NORMAL
    )
