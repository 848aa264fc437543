"""Lesson 3: the distance to the n-th nearest cache, on which every formula rests."""

import ipywidgets as ipw
import numpy as np

from caching_kit import plane
from caching_kit.estimate import Estimate
from caching_kit_widgets.controls import choice, slider
from caching_kit_widgets.explorer import Explorer, View, sketch
from caching_kit_widgets.plane import code, paper
from caching_kit_widgets.plane.pictures import CLIENT
from caching_kit_widgets.plot import Frame, Plot
from caching_kit_widgets.script import Source
from caching_kit_widgets.style import GREY, INK, PURPLE, WHITE, Pen

DISTANCES = np.linspace(0, 900, 91)
CHECKED = DISTANCES[::4]
CLIENTS = 1000
LAYOUTS = {
    "Poisson": plane.Poisson(density=paper.DENSITY),
    "lattice": plane.Lattice(density=paper.DENSITY),
    "clustered": plane.Clustered(density=paper.DENSITY, cluster_size=8, spread=80),
}


def discs() -> ipw.Box:
    """A statement about a distance is a statement about a count."""
    distance, angle = np.array([0.8, 1.3, 2.1, 2.7, 3.0]), np.radians([40, 215, 330, 150, 15])
    x, y = distance * np.cos(angle), distance * np.sin(angle)
    plots = []
    for radius, title in [
        (1.7, "2 caches in the disc: D(3) > δ"),
        (2.4, "3 in the disc: D(3) ≤ δ"),
    ]:
        plot = Plot(Frame(title, "", "", (-3.6, 3.6), (-2.6, 2.6), kind="drawing", width=320))
        plot.circle((0, 0), radius, Pen(colour=PURPLE))
        plot.line([0, 0], [0, radius], Pen(colour=PURPLE, width=1))
        plot.text(-0.25, radius / 2, "δ", size=14)
        plot.line(x, y, Pen(colour=GREY).dots(size=19, fill=WHITE))
        plot.text(x, y, np.arange(1, 6), size=12)
        plot.line(0, 0, CLIENT)
        plots.append(plot)
    return sketch(
        "Caches are numbered by distance from the client. The third lies within δ exactly when "
        "the disc of radius δ holds three caches or more.",
        *plots,
    )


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
            width=500,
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
