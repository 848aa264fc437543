"""The three kinds of mark. Each can be a Matplotlib artist, or write itself as SVG.

Matplotlib needs about a millisecond for each artist, which is more than a slider can spare. So
the page gets the SVG, and downloads get the artists. A browser test compares the two pictures.
"""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from html import escape
from typing import Literal

import numpy as np
from matplotlib.artist import Artist
from matplotlib.font_manager import fontManager
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Affine2D
from numpy.typing import NDArray

from caching_kit_widgets.style import RC, Pen

Points = NDArray[np.float64]  # the last axis holds x and y
ToPixels = Callable[[Points], Points]
_DASHES = {"--": (3.7, 1.6), "-.": (6.4, 1.6, 1, 1.6), ":": (1, 1.65)}  # Matplotlib's, in widths
_FONTS = ", ".join([*RC["font.sans-serif"], "sans-serif"])


@functools.cache
def _installed() -> list[str]:
    """Named outright, since a user's figure is drawn later, under the user's own settings."""
    found = fontManager.get_font_names()
    return [name for name in RC["font.sans-serif"] if name in found]


def _path(runs: Points, style: str, after: str = "") -> str:
    """One SVG path through each run of points, of shape (runs, points, 2).

    `after` continues each run: "z" closes it, and a marker's outline starts from its one point.
    """
    one_run = "M" + "%.1f,%.1f " * runs.shape[1] + after
    # A single % over all the numbers is several times faster than a format for each.
    data = (one_run * len(runs)) % tuple(runs.ravel().tolist())
    return f'<path d="{data}" {style}/>'


def _unbroken(curves: Points) -> list[Points]:
    """The curves as runs without a NaN. One curve is cut at each, as Matplotlib would cut it."""
    known = np.asarray(np.isfinite(curves).all(axis=2))
    if known.all():
        return [curves]
    if len(curves) > 1:
        return [curves[known.all(axis=1)]]
    pieces = np.split(curves[0], np.flatnonzero(np.diff(known[0])) + 1)
    return [piece[None] for piece in pieces if np.isfinite(piece).all()]


def _outline(pen: Pen, fill: str, width: float, dashes: str = "-") -> str:
    pattern = " ".join(f"{length * width:g}" for length in _DASHES.get(dashes, ())) or "none"
    return (
        f'fill="{fill}" stroke="{pen.colour}" stroke-width="{width:g}" '
        f'stroke-dasharray="{pattern}" opacity="{pen.alpha:g}"'
    )


@functools.cache
def _marker_outline(marker: str, size: float) -> str:
    """A marker's outline, relative to its centre."""
    if marker == "o":
        arc = f"a{size / 2:g},{size / 2:g} 0 1,0 "
        return f"m{-size / 2:g},0{arc}{size:g},0{arc}{-size:g},0"
    style = MarkerStyle(marker)
    shape = style.get_path().transformed(style.get_transform() + Affine2D().scale(size, -size))
    moves = np.diff(np.asarray(shape.vertices), axis=0, prepend=0)
    codes = [Path.MOVETO, *[Path.LINETO] * len(moves)] if shape.codes is None else shape.codes
    letters = {Path.MOVETO: "m", Path.LINETO: "l"}
    return "".join(
        f"{letters[code]}{x:.2f},{y:.2f}" if code in letters else "z"
        for code, (x, y) in zip(np.asarray(codes), moves, strict=False)
    )


@dataclass(frozen=True)
class Lines:
    """Curves of shape (curves, points, 2), with the pen's marker on every point."""

    points: Points
    pen: Pen

    def artists(self) -> list[Artist]:
        gaps = np.full((len(self.points), 1, 2), np.nan)
        x, y = np.concatenate([self.points, gaps], axis=1).reshape(-1, 2).T
        pen = self.pen
        line = Line2D(
            x,
            y,
            color=pen.colour,
            linestyle=pen.dashes or "none",
            linewidth=pen.width,
            solid_capstyle="butt",
            marker=pen.marker or None,
            markersize=pen.size,
            markerfacecolor=pen.fill or pen.colour,
            markeredgewidth=pen.edge,
            alpha=pen.alpha,
            label=pen.label,
        )
        return [line]

    def svg(self, to_pixels: ToPixels) -> str:
        pen, drawn = self.pen, ""
        for runs in _unbroken(to_pixels(self.points)):
            if pen.dashes and runs.size:
                drawn += _path(runs, _outline(pen, "none", pen.width, pen.dashes))
            if pen.marker and runs.size:
                style = _outline(pen, pen.fill or pen.colour, pen.edge)
                drawn += _path(runs.reshape(-1, 1, 2), style, _marker_outline(pen.marker, pen.size))
        return drawn


@dataclass(frozen=True)
class Polygons:
    """Filled shapes of shape (polygons, corners, 2), outlined if the pen has a `fill`."""

    points: Points
    pen: Pen

    def artists(self) -> list[Artist]:
        pen = self.pen
        patch = PathPatch(
            Path.make_compound_path_from_polys(self.points),
            facecolor=pen.fill or pen.colour,
            edgecolor=pen.colour,
            linewidth=pen.width if pen.fill else 0,
            alpha=pen.alpha,
        )
        return [patch]

    def svg(self, to_pixels: ToPixels) -> str:
        pen = self.pen
        style = _outline(pen, pen.fill or pen.colour, pen.width if pen.fill else 0)
        return _path(to_pixels(self.points), style, "z")


@dataclass(frozen=True)
class Labels:
    """A text at each of the points, of shape (texts, 2), centred on it in height."""

    points: Points
    texts: list[str]
    colour: str
    size: float
    align: Literal["left", "center", "right"]

    def artists(self) -> list[Artist]:
        return [
            Text(
                x,
                y,
                text,
                color=self.colour,
                ha=self.align,
                va="center_baseline",
                size=self.size,
                family=_installed(),
            )
            for (x, y), text in zip(self.points, self.texts, strict=True)
        ]

    def svg(self, to_pixels: ToPixels) -> str:
        anchor = {"left": "start", "center": "middle", "right": "end"}[self.align]
        texts = "".join(
            f'<text x="{x:.1f}" y="{y + 0.35 * self.size:.1f}">{escape(text)}</text>'
            for (x, y), text in zip(to_pixels(self.points).tolist(), self.texts, strict=True)
        )
        return (
            f'<g fill="{self.colour}" font-size="{self.size:g}" font-family="{_FONTS}" '
            f'text-anchor="{anchor}">{texts}</g>'
        )


Mark = Lines | Polygons | Labels
