"""The controls, pens and drawings that the grid lessons share."""

import ipywidgets as ipw
import numpy as np
from numpy.typing import NDArray

from caching_kit_widgets.controls import slider
from caching_kit_widgets.plot import Frame, Plot
from caching_kit_widgets.style import BLUE, INK, TINTS, WHITE, Pen

OPTIMUM = Pen("optimum", BLUE)
MEASURED = Pen(colour=INK).dots("real placement, simulated", fill=WHITE, size=5.5)


def tau(value: float = 1.0) -> ipw.ValueWidget:
    """The exponent of the Zipf law."""
    return slider("Zipf exponent τ", value, 0, 3, 0.1)


def radius() -> ipw.ValueWidget:
    """How far the plot of the diamonds goes."""
    return slider("Largest radius R (hops)", 10, 1, 30)


def torus(title: str, side: int, legend: tuple[Pen, ...] = (), width: int = 380) -> Plot:
    """An empty square with a node at each whole (x, y)."""
    limits = (-0.5, side - 0.5)
    return Plot(Frame(title, "", "", limits, limits, legend=legend, kind="drawing", width=width))


def tint(plot: Plot, groups: NDArray[np.int64], gap: float = 0.03) -> None:
    """Colour each node's square by its group; a negative group stays blank."""
    half = 0.5 - gap
    for number, colour in enumerate(TINTS):
        y, x = np.nonzero((groups >= 0) & (groups % len(TINTS) == number))
        plot.boxes(x - half, y - half, x + half, y + half, Pen(colour=colour))
