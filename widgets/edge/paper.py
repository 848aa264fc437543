"""The controls, pens and drawings that the edge lessons share."""

from typing import Any, TypedDict

import ipywidgets as ipw
import numpy as np
from numpy.typing import ArrayLike

from caching_kit.estimate import Estimate
from caching_kit.papers import EDGE
from caching_kit_widgets.controls import slider
from caching_kit_widgets.explorer import Explorer
from caching_kit_widgets.plot import Plot
from caching_kit_widgets.style import ECC, GREY, INK, MDS, WHITE, Pen

FILES = EDGE.files
CACHES = np.arange(FILES + 1)
SCHEMES = {"mds": MDS, "ecc": ECC}
SIMULATED = {
    "mds": MDS.dots("MDS, simulated", "s", fill=WHITE, size=5),
    "ecc": ECC.dots("ECC, simulated", "o", fill=WHITE, size=5.5),
}
# A user, or its request, takes the colour of the relay that it reaches.
USERS = {
    "black": Pen(colour=INK, width=1).dots("black", size=11),
    "white": Pen(colour=INK, width=1).dots("white", size=11, fill=WHITE),
    "both": Pen(colour=INK, width=1).dots("grey (both relays)", size=11, fill="#aab4be"),
}
LINK = Pen(colour=GREY, width=1)


class Users(TypedDict):
    """How many users each group has, under the library's names."""

    black: int
    white: int
    both: int


def split(users: int) -> Users:
    """The paper's split: 40% on each relay, and 20% on both."""
    return Users(black=users * 2 // 5, white=users * 2 // 5, both=users // 5)


def users(black: int, white: int, both: int, most: int) -> dict[str, ipw.ValueWidget]:
    """The sizes of the three groups of users."""
    return {
        "black": slider("Users of the black relay", black, 0, most),
        "white": slider("Users of the white relay", white, 0, most),
        "both": slider("Grey users (reach both)", both, 0, most),
    }


def cache(value: int, most: int = FILES) -> ipw.ValueWidget:
    """The size of a relay's cache, M."""
    return slider("Cache M (files)", value, 0, most)


def captioned(explorer: Explorer, *captions: str) -> Explorer:
    """Label each preset with what it shows, before its name in the paper."""
    for (name, button), caption in zip(explorer.preset_buttons.items(), captions, strict=True):
        button.description = f"{caption} ({name})"
    return explorer


def draw_simulated(
    plot: Plot, x: ArrayLike, result: dict[str, Estimate] | None, pens: dict[str, Pen] = SIMULATED
) -> dict[str, Any]:
    """Add each scheme's markers, and return their columns for the download."""
    table: dict[str, Any] = {}
    for scheme, estimate in (result or {}).items():
        seen = (estimate.mean > 0) | (not plot.frame.y_log)
        mean, error, pen = estimate.mean, estimate.standard_error, pens[scheme]
        plot.error_bars(np.asarray(x)[seen], mean[seen], error[seen], pen)
        table |= {
            "simulated at": x,
            pen.label: mean,
            f"{SCHEMES[scheme].label}, standard error": error,
        }
    return table


def satellite(plot: Plot, x: float, y: float) -> None:
    """A body between two solar panels."""
    plot.line([x - 40, x + 40], [y, y], LINK)
    plot.boxes(
        [x - 46, x + 18], y - 7, [x - 18, x + 46], y + 7, Pen(colour=INK, fill="#b9d8ee", width=1)
    )
    plot.boxes(x - 11, y - 11, x + 11, y + 11, Pen(colour=INK, fill="#e8c66a", width=1))
