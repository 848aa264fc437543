"""Lesson 6: the normal curve against the exact law, and the lesson's other figures by name."""

import functools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from caching_kit import edge
from caching_kit.estimate import Estimate
from caching_kit_widgets.controls import slider
from caching_kit_widgets.edge import code, paper
from caching_kit_widgets.edge.throwing import EXACT, NORMALISED, example, explorer, one_colour
from caching_kit_widgets.explorer import Explorer, View
from caching_kit_widgets.plot import Frame, Plot, ceiling, ticks
from caching_kit_widgets.style import CURSOR, GREY, VERMILION, Pen
from caching_kit_widgets.words import counted

__all__ = ["example", "explorer", "normal", "one_colour"]
TRIALS = 2000
PRINTED = Pen("the paper's formula (4)", VERMILION, "--", width=1.6)
HISTOGRAM = Pen(f"{TRIALS:,} simulated rounds", "#c9d3dc", width=7)
REQUESTS = np.arange(1, 61)


def _histogram(samples: NDArray[Any], size: int) -> Estimate:
    return Estimate.of(samples[:, None] == np.arange(size))


def _draw_histogram(plot: Plot, result: Estimate | None) -> dict[str, Any]:
    if result is None:
        return {}
    x = np.arange(len(result.mean))
    plot.bars(x, result.mean, HISTOGRAM)
    plot.error_bars(x, result.mean, result.standard_error, Pen(colour=GREY, dashes=""))
    return {"simulated": result.mean, "standard error": result.standard_error}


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
