"""What an explorer asks to have drawn: steady axes (a `Frame`) and the marks on them."""

from __future__ import annotations  # keeps the signatures in help() short

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from caching_kit_widgets.handles import Grip, Handle, Key, Values
from caching_kit_widgets.marks import Labels, Lines, Mark, Points, Polygons
from caching_kit_widgets.style import INK, KNOB, Pen

Ticks = tuple[tuple[float, str], ...]


@dataclass(frozen=True)
class Frame:
    """Everything on a panel that stays put while a slider moves. It is drawn once and reused.

    Parameters
    ----------
    title, x_label, y_label : str
        Plain text.
    x_limits, y_limits : (float, float)
        Keep them steady: a new frame costs far more than new marks.
    x_log, y_log : bool
        Whether the axis is logarithmic.
    x_ticks, y_ticks : tuple of (value, label), optional
        By default, round numbers.
    legend : tuple of Pen
        Listed under the panel, by their labels.
    kind : "chart", "map" or "drawing"
        A map has equal scales and no grid. A drawing has no axes either.
    width : int
        In points. Two panels of the default width fit side by side.
    """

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
    kind: Literal["chart", "map", "drawing"] = "chart"
    width: int = 410


def ticks(*values: float, suffix: str = "") -> Ticks:
    """Ticks labelled with their own values."""
    return tuple((value, f"{value:g}{suffix}") for value in values)


def log_ticks(low: float, high: float) -> Ticks | None:
    """Ticks for a logarithmic axis that is too short for the powers of ten to do."""
    if high / low > 100:
        return None
    steps = (1, 2, 3, 4, 5, 7) if high / low < 8 else (1, 2, 5)
    first = int(np.floor(np.log10(low)))
    values = [step * 10.0**power for power in range(first, first + 3) for step in steps]
    return ticks(*(value for value in values if low <= value <= high))


def ceiling(value: float) -> float:
    """The next of 1, 2, 3, 5, 10, 20, … above `value`: an axis limit that seldom changes."""
    scale = 10.0 ** np.floor(np.log10(max(value, 1e-300)))
    return float(next(step * scale for step in (1, 2, 3, 5, 10) if step * scale >= value))


def log_spaced(count: int, most: int = 120) -> np.ndarray:
    """As many of the ranks 1 to `count` as a logarithmic axis can tell apart."""
    return np.unique(np.geomspace(1, count, most).round().astype(int))


def _outlines(*corners: tuple[ArrayLike, ArrayLike]) -> Points:
    """Shapes with these corners, whose coordinates broadcast: (shapes, corners, 2)."""
    coordinates = [coordinate for corner in corners for coordinate in corner]
    outlines = np.empty((*np.broadcast(*coordinates).shape, len(coordinates)))
    for column, coordinate in enumerate(coordinates):
        outlines[..., column] = coordinate
    return outlines.reshape(-1, len(corners), 2)


@dataclass
class Plot:
    """One panel: a `Frame`, and the marks that its methods add, in the order of drawing.

    Coordinates are in the units of the axes, and broadcast. Each mark takes a `Pen`. Put the
    panel in a `View`, or pass it to `draw`.
    """

    frame: Frame
    marks: list[Mark] = field(default_factory=list)
    handles: list[Handle] = field(default_factory=list)

    def line(self, x: ArrayLike, y: ArrayLike, pen: Pen) -> None:
        """A curve, or markers if the pen has no dashes."""
        self.marks.append(Lines(_outlines((x, y)).reshape(1, -1, 2), pen))

    def points(self, positions: ArrayLike, pen: Pen) -> None:
        """Markers at positions of shape (n, 2)."""
        x, y = np.reshape(positions, (-1, 2)).T
        self.line(x, y, pen)

    def segments(
        self, x0: ArrayLike, y0: ArrayLike, x1: ArrayLike, y1: ArrayLike, pen: Pen
    ) -> None:
        """Separate straight lines from (x0, y0) to (x1, y1)."""
        self.marks.append(Lines(_outlines((x0, y0), (x1, y1)), pen))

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
            self.marks.append(Polygons(outlines, pen))

    def boxes(self, x0: ArrayLike, y0: ArrayLike, x1: ArrayLike, y1: ArrayLike, pen: Pen) -> None:
        """Filled rectangles between the corners (x0, y0) and (x1, y1)."""
        self.shapes(_outlines((x0, y0), (x1, y0), (x1, y1), (x0, y1)), pen)

    def bars(self, x: ArrayLike, height: ArrayLike, pen: Pen, width: float = 0.8) -> None:
        """Bars centred on x, rising from the bottom of the panel."""
        floor = self.frame.y_limits[0]
        left, right = np.subtract(x, width / 2), np.add(x, width / 2)
        self.boxes(left, floor, right, np.maximum(height, floor), pen)

    def circle(self, centre: Sequence[float], radius: float, pen: Pen) -> None:
        """The outline of a circle, in data units."""
        angle = np.linspace(0, 2 * np.pi, 73)
        self.line(centre[0] + radius * np.cos(angle), centre[1] + radius * np.sin(angle), pen)

    def text(
        self,
        x: ArrayLike,
        y: ArrayLike,
        words: ArrayLike,
        colour: str = INK,
        size: float = 11,
        align: Literal["left", "center", "right"] = "center",
    ) -> None:
        """One label, or an array of them, centred in height on (x, y)."""
        x, y, texts = np.broadcast_arrays(x, y, words)
        self.marks.append(
            Labels(_outlines((x, y))[:, 0], list(map(str, texts.flat)), colour, size, align)
        )

    def grip(
        self,
        label: str,
        x: float,
        y: float,
        move: Callable[[float, float], Values],
        step: tuple[float, float],
        pen: Pen | None = KNOB,
    ) -> None:
        """A knob to drag. `move(x, y)` gives the controls' new values, for any x and y.

        An arrow key moves it by `step`. `label` names it for a screen reader.
        """
        if pen:
            self.line(x, y, pen)
        self.handles.append(Grip(label, float(x), float(y), move, step))

    def key(
        self,
        label: str,
        corners: tuple[float, float, float, float],
        values: Values,
        down: bool | None = None,
    ) -> None:
        """Make the rectangle (left, bottom, right, top) a button that sets some controls.

        It draws nothing. `down` tells a screen reader whether it is on.
        """
        self.handles.append(Key(label, corners, values, down))
