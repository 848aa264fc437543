"""Lesson 3: the distance to the n-th nearest cache, on which every formula rests."""

import numpy as np

from caching_kit import plane
from caching_kit.estimate import Estimate
from caching_kit_widgets.controls import choice, slider
from caching_kit_widgets.explorer import Explorer, View
from caching_kit_widgets.plane import code, paper
from caching_kit_widgets.plane.disc import discs as discs
from caching_kit_widgets.plot import Frame, Plot
from caching_kit_widgets.script import Source
from caching_kit_widgets.style import INK, PURPLE, WHITE, Pen

DISTANCES = np.linspace(0, 900, 91)
CHECKED = DISTANCES[::4]
CLIENTS = 1000
LAYOUTS = {
    "Poisson": plane.Poisson(density=paper.DENSITY),
    "lattice": plane.Lattice(density=paper.DENSITY),
    "clustered": plane.Clustered(density=paper.DENSITY, cluster_size=8, spread=80),
}


def _simulate(*, order: int, layout: str) -> Estimate:
    distances = LAYOUTS[layout].nearest(count=order, clients=CLIENTS, seed=1)
    return Estimate.of(distances[:, -1:] <= CHECKED)


def _view(*, order: int, layout: str, result: Estimate | None = None) -> View:
    formula = Pen("formula (11)", PURPLE, width=2.5)
    simulated = Pen(colour=INK).dots(f"{CLIENTS:,} simulated clients", fill=WHITE, size=5)
    plot = Plot(
        Frame(
            "Is the n-th nearest cache within δ?",
            "distance δ (m)",
            "probability",
            (0, 900),
            (-0.03, 1.03),
            legend=(formula, simulated),
            width=420,
        )
    )
    chance = plane.neighbour_cdf(order=order, density=paper.DENSITY, distance=DISTANCES)
    plot.line(DISTANCES, chance, formula)
    table = {"distance (m)": DISTANCES, "formula (11)": chance}
    median = np.interp(0.5, chance, DISTANCES)
    reading = f"By the formula, half of all clients find cache {order} within {median:.0f} m."
    if result:
        plot.error_bars(CHECKED, result.mean, result.standard_error, simulated)
        gap = np.abs(result.mean - chance[::4]).max()
        reading += (
            f" On a {layout} layout the simulated probability is up to {gap:.2f} away from it."
        )
        table |= {"simulated at (m)": CHECKED, "simulated": result.mean}
        table["standard error"] = result.standard_error
    return View([plot], reading, table)


def explorer() -> Explorer:
    """Equation (11) against simulated clients, on Poisson and other layouts."""
    controls = {
        "order": slider("Which cache, n (1 is the nearest)", 1, 1, 20),
        "layout": choice("Simulated layout", "Poisson", {name: name for name in LAYOUTS}),
    }
    return Explorer(
        "How far is the n-th cache?",
        _view,
        controls,
        reset="Reset",
        follow=_simulate,
        code=lambda order, layout: code.NEIGHBOURS(
            order=order, layout=Source(f"plane.{LAYOUTS[layout]!r}")
        ),
    )
