"""Lesson 2: the paper's Figs 4 and 7 with live parameters."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from caching_kit import plane
from caching_kit.estimate import Estimate
from caching_kit_widgets.controls import scale, slider
from caching_kit_widgets.explorer import Explorer, View
from caching_kit_widgets.plane import code, paper
from caching_kit_widgets.plane.disc import staircase as staircase
from caching_kit_widgets.plot import Frame, Plot, ceiling
from caching_kit_widgets.style import (
    BOUND,
    CODED,
    CURSOR,
    GREY,
    GUIDE,
    IDEAL,
    INK,
    MUTED,
    UNCODED,
    Pen,
)
from caching_kit_widgets.words import counted, number

PARTS = np.arange(1, 31)
SAMPLED = np.array([1, 3, 5, 10, 15, 20, 25, 30])
FULL_RUN = "Run 500 × 100 trials"
Progress = Callable[[float], None]
Simulated = tuple[str, dict[str, Estimate]]  # the number of trials in words, and the estimates
CURVES = (UNCODED, CODED.but(label="coded, exact"), IDEAL, BOUND)
LEGEND = (*CURVES, *paper.SIMULATED.values())


def _simulate(
    cost: Any, density: float, field_size: int, trials: tuple[int, int], progress: Progress
) -> Simulated:
    layouts, placements = trials
    estimates = {
        strategy: plane.simulate(
            strategy,
            parts=SAMPLED,
            layout=plane.Poisson(density=density),
            cost=cost,
            layouts=layouts,
            placements=placements,
            field_size=field_size,
            seed=1,
            progress=lambda done, half=half: progress((half + done) / 2),  # type: ignore[misc]
        )
        for half, strategy in enumerate(paper.STRATEGIES)
    }
    return f"{layouts} maps × {counted(placements, 'filling')}", estimates


def _simulations(run: Callable[..., Simulated]) -> dict[str, Any]:
    """A quick run whenever the controls rest, and the paper's on a button."""
    return {
        "follow": functools.partial(run, (150, 2)),
        "tasks": {FULL_RUN: functools.partial(run, (500, 100))},
    }


def _draw(plot: Plot, curves: list[Any], result: Simulated | None, unit: float) -> dict[str, Any]:
    table: dict[str, Any] = {"parts": PARTS}
    for pen, curve in zip(CURVES, curves, strict=True):
        plot.line(PARTS, curve / unit, pen)
        table[pen.label] = curve
    for strategy, estimate in result[1].items() if result else ():
        seen = estimate.mean > 0  # no miss in all the trials: nothing to put on a log axis
        mean, error = estimate.mean[seen] / unit, estimate.standard_error[seen] / unit
        plot.error_bars(SAMPLED[seen], mean, error, paper.SIMULATED[strategy])
        table |= {
            "simulated parts": SAMPLED,
            f"{strategy}, simulated": estimate.mean,
            f"{strategy}, standard error": estimate.standard_error,
        }
    return table


def _check(uncoded: Any, coded: Any, result: Simulated | None, reach: float, width: int) -> Plot:
    """The simulation over the formulas, where its error bars are long enough to see."""
    limits, legend = (1 - reach, 1 + reach), tuple(paper.SIMULATED.values())
    words = "The simulation, close up", "parts k", "simulated ÷ exact"
    plot = Plot(Frame(*words, (0, 31), limits, legend=legend, width=width))
    plot.level(1, GUIDE.but(dashes="-"))
    if result:
        for (strategy, found), curve, shift in zip(
            result[1].items(), (uncoded, coded), (-0.35, 0.35), strict=True
        ):
            seen = found.mean > 0
            x, exact = SAMPLED[seen] + shift, curve[SAMPLED[seen] - 1]
            ratio, error = found.mean[seen] / exact, found.standard_error[seen] / exact
            plot.error_bars(x, ratio, error, paper.SIMULATED[strategy])
        plot.text(30.5, 1 + 0.9 * reach, result[0], MUTED, align="right")
    return plot


def _trials(result: Simulated | None) -> str:
    return f" Markers: {result[0]}." if result else ""


def _simulate_cost(
    trials: tuple[int, int],
    *,
    density: float,
    exponent: float,
    max_distance: int,
    field_size: int,
    progress: Progress,
) -> Simulated:
    cost = plane.power_cost(exponent=exponent, max_distance=max_distance)
    return _simulate(cost, density, field_size, trials, progress)


def _cost_view(
    *, parts: int, field_size: int, result: Simulated | None = None, **setting: Any
) -> View:
    uncoded = plane.uncoded_cost(parts=PARTS, **setting)
    coded = plane.coded_cost(parts=PARTS, field_size=field_size, **setting)
    ideal = plane.coded_cost(parts=PARTS, **setting)
    bound = plane.coded_cost_bound(parts=PARTS, field_size=field_size, **setting)
    unit = setting["max_distance"] ** setting["exponent"]
    top = ceiling(uncoded[-1] / unit)
    cost = Plot(
        Frame(
            "Mean cost (paper's Fig. 4)",
            "parts k",
            "cost ÷ cost of one packet at δmax",
            (0, 31),
            (0, top),
            legend=CURVES,
            width=300,
        )
    )
    cost.upright(parts, CURSOR)
    table = _draw(cost, [uncoded, coded, ideal, bound], result, unit)

    actual, uncapped = Pen("with these settings", INK), Pen("ideal code, no cap", GREY, "--")
    limit = plane.gain_limit(exponent=setting["exponent"])
    gain = Plot(
        Frame(
            "Gain of coding",
            "parts k",
            "uncoded cost ÷ coded cost",
            (0, 31),
            (0.9, 2.2 if limit < 2.1 else 6.2),
            legend=(actual, uncapped),
            width=280,
        )
    )
    gain.upright(parts, CURSOR)
    gain.line(PARTS, plane.coding_gain(parts=PARTS, exponent=setting["exponent"]), uncapped)
    gain.line(PARTS, uncoded / coded, actual)
    at = parts - 1
    reading = (
        f"At k = {parts} the cost is {number(uncoded[at] / unit)} uncoded and "
        f"{number(coded[at] / unit)} coded, a gain of {uncoded[at] / coded[at]:.2f}. The real code "
        f"costs {coded[at] / ideal[at] - 1:.2%} more than the ideal one, where Theorem 2 allows "
        f"{bound[at] / ideal[at] - 1:,.0%} more.{_trials(result)}"
    )
    return View([cost, gain, _check(uncoded, coded, result, 0.2, 280)], reading, table)


def cost_explorer() -> Explorer:
    """Fig. 4: Theorems 2 and 3, the exact coded cost, and simulation."""
    controls = {
        "parts": slider("Read off at k (parts)", 10, 1, 30),
        "max_distance": slider("Cap δmax (m)", paper.REACH, 200, 2000, 50),
        "exponent": paper.exponent(),
        "density": paper.density(),
        "field_size": paper.field_size(),
    }
    return Explorer(
        "What does a file cost?",
        _cost_view,
        controls,
        code=code.COST,
        **_simulations(_simulate_cost),
    )


def _simulate_miss(
    trials: tuple[int, int], *, density: float, radius: int, field_size: int, progress: Progress
) -> Simulated:
    return _simulate(plane.miss_cost(radius=radius), density, field_size, trials, progress)


def _miss_view(
    *, target: float, field_size: int, result: Simulated | None = None, **setting: Any
) -> View:
    curves = [
        plane.uncoded_miss(parts=PARTS, **setting),
        plane.coded_miss(parts=PARTS, field_size=field_size, **setting),
        plane.coded_miss(parts=PARTS, **setting),
        np.minimum(plane.coded_miss_bound(parts=PARTS, field_size=field_size, **setting), 1),
    ]
    plot = Plot(
        Frame(
            "Miss probability (paper's Fig. 7)",
            "parts k",
            "probability of a miss",
            (0, 31),
            (1e-5, 2),
            y_log=True,
            legend=LEGEND,
        )
    )
    plot.level(target, GUIDE.but(dashes="-"))
    plot.text(30.8, target * 0.65, "target", GREY, align="right")
    table = _draw(plot, curves, result, 1)
    uncoded = plane.max_parts("uncoded", target=target, **setting)
    coded = plane.max_parts("coded", target=target, field_size=field_size, **setting)
    ideal = plane.max_parts("coded", target=target, **setting)
    aim = f"{100 * target:g}% of the time"
    reading = (
        f"To miss at most {aim}, a file may have up to {counted(uncoded, 'part')} uncoded and "
        f"{coded} coded with q = {field_size}. An ideal code allows {ideal}."
        if ideal
        else f"Even a file in one part is missed more than {aim}: the range is too short."
    )
    check = _check(curves[0], curves[1], result, 1, 330)
    return View([plot, check], reading + _trials(result), table)


def miss_explorer() -> Explorer:
    """Fig. 7: Theorem 5, the exact coded miss probability, and simulation."""
    targets = {f"{100 * target:g}%": target for target in (0.0001, 0.001, 0.01, 0.05, 0.1)}
    controls = {
        "radius": slider("Range r (m)", paper.REACH, 200, 1200, 10),
        "density": paper.density(),
        "field_size": paper.field_size(),
        "target": scale("Target miss probability", 0.01, targets),
    }
    return Explorer(
        "How often is the file out of range?",
        _miss_view,
        controls,
        code=code.MISS,
        **_simulations(_simulate_miss),
    )
