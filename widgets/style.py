"""One look for every figure. A scheme keeps its colour and line style through the course."""

from dataclasses import dataclass, replace
from typing import Any, Literal

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE = "#0072b2"
VERMILION = "#d55e00"
GREEN = "#009e73"
PURPLE = "#cc79a7"
ORANGE = "#e69f00"
SKY = "#56b4e9"
INK = "#1f2933"
MUTED = "#52606d"  # grey that is dark enough for words
GREY = "#7b8794"
PALE = "#d9dee3"
WHITE = "#ffffff"
# Pale enough to write on.
TINTS = ["#fbd9a5", "#bfe0f5", "#b7e4d3", "#efc9de", "#f6efa6", "#f5bfa0", "#cfd6de", "#d5cdf0"]

RC: Any = {
    "font.size": 12,
    "font.family": ["sans-serif", "DejaVu Sans"],  # DejaVu has every Greek letter and superscript
    "font.sans-serif": ["Helvetica", "Arial", "Liberation Sans", "DejaVu Sans"],
    "svg.fonttype": "none",  # the browser sets the text: sharp, and far cheaper than outlines
    "svg.hashsalt": "caching-kit",  # the same picture gives the same bytes
    "text.parse_math": False,  # a "$" in a user's label is a dollar sign
    "text.color": INK,
    "axes.edgecolor": GREY,
    "axes.labelcolor": INK,
    "axes.titlesize": 13,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "xtick.labelsize": 11,
    "ytick.labelsize": 11,
    "grid.color": "#ebeef1",
    "legend.frameon": False,
    "legend.fontsize": 11,
}


@dataclass(frozen=True)
class Pen:
    """How a series is drawn, and its name in the legend.

    `colour` and `fill` are CSS names or hex codes. `dashes` and `marker` are Matplotlib's, and an
    empty `dashes` draws no line. `width` and `size` are in points.
    """

    label: str = ""
    colour: str = INK
    dashes: Literal["", "-", "--", "-.", ":"] = "-"
    width: float = 2.0
    marker: str = ""
    size: float = 6.0
    fill: str | None = None  # of a marker or a shape; None for the colour itself
    alpha: float = 1.0

    @property
    def edge(self) -> float:
        """The width of a marker's outline."""
        return min(self.width, 1.4)

    def but(self, **changes: Any) -> "Pen":
        """The same pen with some fields changed."""
        return replace(self, **changes)

    def dots(self, label: str = "", marker: str = "o", **changes: Any) -> "Pen":
        """Markers of this colour with no line between them."""
        return replace(self, **{"label": label, "marker": marker, "dashes": "", **changes})


GUIDE = Pen(colour=GREY, dashes=":", width=1.2)
CURSOR = Pen(colour=ORANGE, width=7, alpha=0.22)  # where the sentence reads the curves
BLANK = Pen(" ", dashes="")  # keeps a legend's room for a series that is hidden for now
KNOB = Pen(colour=INK).dots(size=15, fill="#f0e442")  # whatever is yellow can be dragged
UNCODED = Pen("uncoded", VERMILION, "--")
CODED = Pen("coded", BLUE)
IDEAL = Pen("ideal code", INK, ":", width=1.6)
BOUND = Pen("bound of Theorem 2", GREEN, "-.", width=1.6)
MDS = Pen("MDS", PURPLE, "--")
ECC = Pen("ECC", GREEN)
