"""What an explorer asks to have drawn: steady axes (a `Frame`) and the marks on them."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.textpath import TextPath
from numpy.typing import ArrayLike

from caching_kit_widgets.style import INK, Pen

Ticks = tuple[tuple[float, str], ...]


@dataclass(frozen=True)
class Frame:
    """Everything on a panel that stays put while a slider moves. It is drawn once and reused."""

    title: str
    x_label: str = ""
    y_label: str = ""
    x_limits: tuple[float, float] = (0, 1)
    y_limits: tuple[float, float] = (0, 1)
    x_log: bool = False
    y_log: bool = False
    x_ticks: Ticks | None = None
    y_ticks: Ticks | None = None
    legend: tuple[Pen, ...] = ()
    # A map has equal scales and no grid; a drawing has no axes either.
    kind: Literal["chart", "map", "drawing"] = "chart"
    width: int = 410


def ticks(*values: float, suffix: str = "") -> Ticks:
    """Ticks labelled with their own values."""
    return tuple((value, f"{value:g}{suffix}") for value in values)


def ceiling(value: float) -> float:
    """The next of 1, 2, 3, 5, 10, 20, … above `value`: an axis limit that seldom changes."""
    scale = 10.0 ** np.floor(np.log10(max(value, 1e-300)))
    return float(next(step * scale for step in (1, 2, 3, 5, 10) if step * scale >= value))


def stroke(pen: Pen, x: ArrayLike = (), y: ArrayLike = ()) -> Line2D:
    """A line, or a set of markers, in the pen's style."""
    return Line2D(
        x,
        y,
        color=pen.colour,
        linestyle=pen.dashes or "none",
        linewidth=pen.width,
        marker=pen.marker or None,
        markersize=pen.size,
        markerfacecolor=pen.fill or pen.colour,
        markeredgewidth=min(pen.width, 1.4),
        alpha=pen.alpha,
        label=pen.label,
    )


@functools.lru_cache(maxsize=512)
def _lettering(word: str) -> tuple[Path, float]:
    """The centred outline of a word, and its larger side at a font size of 1."""
    letters = TextPath((0, 0), word, size=1, prop=FontProperties(family=["DejaVu Sans"]))
    low, high = np.min(letters.vertices, axis=0), np.max(letters.vertices, axis=0)
    return Path(letters.vertices - (low + high) / 2, letters.codes), float(max(high - low))


@dataclass
class Plot:
    """One panel. Marks are drawn in the order in which they were added.

    They are made as bare artists, since `Axes.plot` and its kin spend longer on autoscaling
    and bookkeeping than a whole slider move may take.
    """

    frame: Frame
    marks: list[Callable[[Axes], Artist]] = field(default_factory=list)

    def line(self, x: ArrayLike, y: ArrayLike, pen: Pen) -> None:
        """A curve, or markers if the pen has no dashes."""
        self.marks.append(lambda _: stroke(pen, np.atleast_1d(x), np.atleast_1d(y)))

    def points(self, positions: ArrayLike, pen: Pen) -> None:
        """Markers at positions of shape (n, 2)."""
        x, y = np.reshape(positions, (-1, 2)).T
        self.line(x, y, pen)

    def segments(
        self, x0: ArrayLike, y0: ArrayLike, x1: ArrayLike, y1: ArrayLike, pen: Pen
    ) -> None:
        """Separate straight lines from (x0, y0) to (x1, y1)."""
        x0, y0, x1, y1, gap = np.broadcast_arrays(x0, y0, x1, y1, np.nan)
        self.line(np.stack([x0, x1, gap], -1).ravel(), np.stack([y0, y1, gap], -1).ravel(), pen)

    def level(self, y: float, pen: Pen) -> None:
        """A horizontal line across the panel."""
        self.line(self.frame.x_limits, [y, y], pen)

    def upright(self, x: float, pen: Pen) -> None:
        """A vertical line across the panel."""
        self.line([x, x], self.frame.y_limits, pen)

    def error_bars(self, x: ArrayLike, mean: ArrayLike, error: ArrayLike, pen: Pen) -> None:
        """Markers with bars of two standard errors each way."""
        reach = 2 * np.asarray(error)
        low = np.maximum(np.subtract(mean, reach), self.frame.y_limits[0])
        self.segments(x, low, x, np.add(mean, reach), pen.but(dashes="-", marker="", width=1.3))
        self.line(x, mean, pen)

    def shapes(self, corners: ArrayLike, pen: Pen) -> None:
        """Filled polygons, as an array of shape (polygons, corners, 2)."""
        outlines = np.asarray(corners, dtype=float)
        if outlines.size:
            self.marks.append(
                lambda _: PathPatch(
                    Path.make_compound_path_from_polys(outlines),
                    facecolor=pen.fill or pen.colour,
                    edgecolor=pen.colour,
                    linewidth=pen.width if pen.fill else 0,
                    linestyle=pen.dashes or "-",
                    alpha=pen.alpha,
                )
            )

    def boxes(self, x0: ArrayLike, y0: ArrayLike, x1: ArrayLike, y1: ArrayLike, pen: Pen) -> None:
        """Filled rectangles between the corners (x0, y0) and (x1, y1)."""
        x0, y0, x1, y1 = (edge.ravel() for edge in np.broadcast_arrays(x0, y0, x1, y1))
        self.shapes(np.array([[x0, y0], [x1, y0], [x1, y1], [x0, y1]]).transpose(2, 0, 1), pen)

    def bars(self, x: ArrayLike, height: ArrayLike, pen: Pen, width: float = 0.8) -> None:
        """Bars centred on x, rising from the bottom of the panel."""
        floor = self.frame.y_limits[0]
        left, right = np.subtract(x, width / 2), np.add(x, width / 2)
        self.boxes(left, floor, right, np.maximum(height, floor), pen)

    def circle(self, centre: Sequence[float], radius: float, pen: Pen) -> None:
        """The outline of a circle, in data units."""
        angle = np.linspace(0, 2 * np.pi, 73)
        self.line(centre[0] + radius * np.cos(angle), centre[1] + radius * np.sin(angle), pen)

    def symbols(
        self, x: ArrayLike, y: ArrayLike, words: ArrayLike, colour: str = INK, size: float = 10
    ) -> None:
        """Short labels centred on many points. Equal ones are drawn together, as markers."""
        x, y, words = (part.ravel() for part in np.broadcast_arrays(x, y, words))
        for word in np.unique(words):
            outline, extent = _lettering(str(word))
            pen = Pen(colour=colour, dashes="", width=0, marker=outline, size=extent * size)
            self.line(x[words == word], y[words == word], pen)

    def text(
        self,
        x: float,
        y: float,
        words: str,
        colour: str = INK,
        size: float = 11,
        align: Literal["left", "center", "right"] = "center",
    ) -> None:
        """A label, centred in height on (x, y)."""
        self.marks.append(
            lambda _: Text(x, y, words, color=colour, size=size, ha=align, va="center_baseline")
        )
