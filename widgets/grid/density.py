"""Lesson 9: how many copies each file deserves (the paper's Fig. 1)."""

import functools
from collections.abc import Callable
from typing import Any

import ipywidgets as ipw
import numpy as np
from numpy.typing import NDArray

from caching_kit import grid, popularity
from caching_kit.estimate import Estimate
from caching_kit_widgets.controls import choice, scale, slider
from caching_kit_widgets.explorer import Explorer, View
from caching_kit_widgets.grid import code, paper, pictures
from caching_kit_widgets.grid.placing import diamonds as diamonds
from caching_kit_widgets.plot import Frame, Plot, ticks
from caching_kit_widgets.style import CURSOR, GUIDE, VERMILION, Pen
from caching_kit_widgets.words import counted

POWERS = np.linspace(0, 2, 21)
YOURS = Pen("your rule", VERMILION, "--")
DIAMOND = GUIDE.but(label="the same without the −1", width=1.6)
SPACINGS = np.array([1, 2, 4, 8, 12, 16, 24, 32, 48, 64])
SIDE = 16


@functools.lru_cache(maxsize=8)
def _costs(files: int, exponent: float, nodes: int, cache: int) -> NDArray[np.float64]:
    wanted = popularity.zipf(files=files, exponent=exponent)
    rules = grid.power_rule(wanted, power=POWERS, nodes=nodes, cache=cache)
    return grid.replication_cost(wanted, density=rules)


def _view(*, power: float, exponent: float, files: int, nodes: int, cache: int) -> View:
    wanted, ranks = popularity.zipf(files=files, exponent=exponent), np.arange(1, files + 1)
    best = grid.optimal_replication(wanted, nodes=nodes, cache=cache)
    yours = grid.power_rule(wanted, power=power, nodes=nodes, cache=cache)
    cost = float(grid.replication_cost(wanted, density=yours))
    plot = pictures.replication(
        best, pictures.densities("Densities (paper's Fig. 1)", 270, 1.5e-4, YOURS)
    )
    plot.line(ranks, yours, YOURS)
    excess = Plot(
        Frame(
            "Every rule against the optimum",
            "power s in the rule d ∝ pˢ",
            "cost ÷ optimal cost",
            (0, 2),
            (0.95, 2),
            x_ticks=ticks(0, 0.5, 1, 1.5, 2),
        )
    )
    excess.level(1, paper.OPTIMUM)
    excess.line(POWERS, _costs(files, exponent, nodes, cache) / best.cost, YOURS)
    excess.line(power, min(cost / best.cost, 2), YOURS.dots(size=9))
    above = cost / best.cost - 1
    gap = f"{above:.1%} above" if above > 0.002 else "within 0.2% of"
    reading = (
        f"Your rule costs C = {cost:.3f}, which is {gap} the "
        f"optimum, {best.cost:.3f}. The optimum keeps {counted(best.everywhere, 'file')} "
        f"everywhere, {best.between} in between and {best.once} once (l = {best.l}, r = {best.r})."
    )
    table = {
        "file": ranks,
        "popularity": wanted,
        "optimal density": best.density,
        "your density": yours,
    }
    return View([plot, excess], reading, table)


def _controls(
    *, power: float, exponent: float, files: int, cache: int, side: int
) -> dict[str, ipw.ValueWidget]:
    return {
        "power": slider("Your power s", power, 0, 2, 0.05),
        "exponent": paper.tau(exponent),
        "files": slider("Files M", files, 20, 250, 10),
        "cache": slider("Cache K (files a node)", cache, 1, 10),
        "nodes": scale("Nodes N", side**2, {f"{n}²": n**2 for n in (16, 24, 32, 48, 64)}),
    }


def explorer() -> Explorer:
    """Fig. 1, and a rule of the reader's own to beat it with."""
    controls = _controls(power=1, exponent=1, files=100, cache=2, side=64)
    return Explorer("Beat the optimum", _view, controls, reset="Reset", code=code.DENSITIES)


def three_sets() -> Explorer:
    """The same, opening on a network in which no set is empty."""
    controls = _controls(power=0.65, exponent=2.2, files=200, cache=8, side=16)
    return Explorer("The three sets", _view, controls, reset="Reset", code=code.DENSITIES)


def _measure(*, policy: str, progress: Callable[[float], None]) -> Estimate:
    found = []
    for done, files in enumerate(SPACINGS.tolist(), start=1):
        equal = popularity.zipf(files=files, exponent=0)
        placement = grid.place(equal, side=SIDE, cache=1, policy=policy, seed=1)
        found.append(grid.simulate_hops(placement, equal, requests=1000, seed=1))
        progress(done / len(SPACINGS))
    return Estimate(np.array([e.mean for e in found]), np.array([e.standard_error for e in found]))


def _hops_view(*, at: int, policy: str, result: Estimate | None = None) -> View:
    formula = paper.OPTIMUM.but(label="(√2/3)(1/√d − 1)")
    plot = Plot(
        Frame(
            "Hops to the nearest copy",
            "nodes for each copy, 1/d",
            "mean hops",
            (0, 66),
            (0, 5.5),
            legend=(formula, DIAMOND, paper.MEASURED),
            width=420,
        )
    )
    spacing = np.arange(1, 65)
    hops = 2 * grid.LINK_CONSTANT * grid.replication_cost([1], density=1 / spacing[:, None])
    plot.upright(SPACINGS[at], CURSOR)
    plot.line(spacing, hops, formula)
    plot.line(spacing, hops + 2 * grid.LINK_CONSTANT, DIAMOND)
    table: dict[str, Any] = {"1/d": spacing, "formula": hops}
    reading = f"With a copy at one node in {SPACINGS[at]}, the formula gives "
    reading += f"{hops[SPACINGS[at] - 1]:.2f} hops."
    if result:
        plot.error_bars(SPACINGS, result.mean, result.standard_error, paper.MEASURED)
        reading += f" Requests on a real 16 × 16 torus take {result.mean[at]:.2f}."
        table |= {
            "simulated at": SPACINGS,
            "simulated": result.mean,
            "standard error": result.standard_error,
        }
    return View([plot], reading, table)


def hops() -> Explorer:
    """The cost of one file, against requests on a real torus."""
    controls = {
        "at": scale(
            "Read off at 1/d", 7, {str(spacing): at for at, spacing in enumerate(SPACINGS)}
        ),
        "policy": choice(
            "Copies are placed", "uniform", {"evenly": "uniform", "at random": "random"}
        ),
    }
    return Explorer(
        "Is the formula right?",
        _hops_view,
        controls,
        reset="Reset",
        follow=_measure,
        code=code.HOPS,
    )
