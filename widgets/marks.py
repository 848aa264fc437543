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


def _path(points: Points, step: str, style: str) -> str:
    """A path of `step`, a format with a %.1f for each coordinate, repeated over the points."""
    numbers = points.ravel().tolist()
    return f'<path d="{step * (len(numbers) // step.count("%")) % tuple(numbers)}" {style}/>'


def _outline(pen: Pen, fill: str, width: float, dashes: str = "-") -> str:
    pattern = " ".join(f"{length * width:g}" for length in _DASHES.get(dashes, ())) or "none"
    return (
        f'fill="{fill}" stroke="{pen.colour}" stroke-width="{width:g}" '
        f'stroke-dasharray="{pattern}" opacity="{pen.alpha:g}"'
    )


@functools.cache
def _marker_step(marker: str, size: float) -> str:
    """A marker's outline, relative to its centre."""
    if marker == "o":
        arc = f"a{size / 2:g},{size / 2:g} 0 1,0 "
        return f"M%.1f,%.1fm{-size / 2:g},0{arc}{size:g},0{arc}{-size:g},0"
    style = MarkerStyle(marker)
    shape = style.get_path().transformed(style.get_transform() + Affine2D().scale(size, -size))
    moves = np.diff(np.asarray(shape.vertices), axis=0, prepend=0)
    codes = [Path.MOVETO, *[Path.LINETO] * len(moves)] if shape.codes is None else shape.codes
    letters = {Path.MOVETO: "m", Path.LINETO: "l"}
    return "M%.1f,%.1f" + "".join(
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
        pen, pixels, drawn = self.pen, to_pixels(self.points), ""
        if len(pixels) == 1:
            pixels = pixels[:, np.isfinite(pixels[0]).all(axis=1)]
        if pen.dashes and pixels.size:
            step = "M" + "%.1f,%.1f " * pixels.shape[1]
            drawn = _path(pixels, step, _outline(pen, "none", pen.width, pen.dashes))
        if pen.marker and pixels.size:
            style = _outline(pen, pen.fill or pen.colour, pen.edge)
            drawn += _path(pixels, _marker_step(pen.marker, pen.size), style)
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
        pen, step = self.pen, "M" + "%.1f,%.1f " * self.points.shape[1] + "z"
        style = _outline(pen, pen.fill or pen.colour, pen.width if pen.fill else 0)
        return _path(to_pixels(self.points), step, style)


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
            Text(x, y, text, color=self.colour, size=self.size, ha=self.align, va="center_baseline")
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
