"""Turn plots into pictures: SVG for the page, and one Matplotlib figure for download.

A slider move draws only the marks. The axes, ticks and legend, which take nearly all of
Matplotlib's time, are kept as SVG text. The browser makes the pixels, at its own density.
"""

import functools
import io
from collections.abc import Callable, Sequence
from typing import NamedTuple

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_svg import FigureCanvasSVG, RendererSVG
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from caching_kit_widgets.plot import Frame, Plot, stroke
from caching_kit_widgets.style import RC
from caching_kit_widgets.words import power_of_ten

_POINTS_PER_INCH = 72
_CHART_HEIGHT = 250
_LEGEND_ROW = 18
_NO_METADATA = dict.fromkeys(["Creator", "Date", "Format", "Type"])


class _Box(NamedTuple):
    """Where the axes lie in a panel, in points. Fixed margins keep them from jumping."""

    left: float
    top: float
    width: float
    height: float
    legend_top: float
    panel_height: float


def _legend_columns(frame: Frame) -> int:
    longest = max((len(pen.label) for pen in frame.legend), default=0)
    return max(1, int(frame.width // (5.4 * longest + 50)))


def _box(frame: Frame) -> _Box:
    left, right, below = (4, 4, 4) if frame.kind == "drawing" else (58, 14, 42)
    top, width = 28, frame.width - left - right
    aspect = np.ptp(frame.y_limits) / np.ptp(frame.x_limits)
    height = _CHART_HEIGHT if frame.kind == "chart" else float(width * aspect)
    rows = -(-len(frame.legend) // _legend_columns(frame))
    legend_top = top + height + below
    return _Box(left, top, width, height, legend_top, legend_top + rows * _LEGEND_ROW + 8)


def _add_axes(figure: Figure, frame: Frame, offset: float = 0) -> Axes:
    """Draw `frame` with its left edge `offset` points into the figure."""
    box = _box(frame)
    wide, high = figure.get_size_inches() * _POINTS_PER_INCH
    axes = figure.add_axes(
        (
            (offset + box.left) / wide,
            1 - (box.top + box.height) / high,
            box.width / wide,
            box.height / high,
        )
    )
    axes.set(
        xscale="log" if frame.x_log else "linear",
        yscale="log" if frame.y_log else "linear",
        xlabel=frame.x_label,
        ylabel=frame.y_label,
    )
    axes.set_title(frame.title, y=1)
    for axis, log, fixed in [
        (axes.xaxis, frame.x_log, frame.x_ticks),
        (axes.yaxis, frame.y_log, frame.y_ticks),
    ]:
        axis.set_minor_locator(NullLocator())
        if fixed is not None:
            axis.set_ticks([value for value, _ in fixed], [label for _, label in fixed])
        elif log:
            axis.set_major_locator(LogLocator(numticks=7))
            axis.set_major_formatter(FuncFormatter(lambda value, _: power_of_ten(value)))
        else:
            axis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    axes.set(xlim=frame.x_limits, ylim=frame.y_limits)
    axes.grid(frame.kind == "chart")
    axes.spines[["top", "right"]].set_visible(frame.kind == "map")
    if frame.kind == "drawing":
        axes.set_axis_off()
    if frame.legend:
        figure.legend(
            handles=[stroke(pen) for pen in frame.legend],
            loc="upper center",
            bbox_to_anchor=((offset + frame.width / 2) / wide, 1 - box.legend_top / high),
            ncols=_legend_columns(frame),
            borderaxespad=0,
            columnspacing=1.0,
            handletextpad=0.5,
        )
    return axes


def _svg_body(figure: Figure, draw: Callable[[RendererBase], object]) -> str:
    text = io.StringIO()
    width, height = figure.get_size_inches() * _POINTS_PER_INCH
    renderer = RendererSVG(width, height, text, metadata=_NO_METADATA)
    draw(renderer)
    renderer.finalize()
    document = text.getvalue()
    return document[document.index(">", document.index("<svg")) + 1 : document.rindex("</svg>")]


@functools.lru_cache(maxsize=32)
def _background(frame: Frame) -> tuple[Figure, Axes, str]:
    size = np.array([frame.width, _box(frame).panel_height]) / _POINTS_PER_INCH
    figure = Figure(figsize=tuple(size), dpi=_POINTS_PER_INCH)
    FigureCanvasSVG(figure)
    with mpl.rc_context(RC):
        axes = _add_axes(figure, frame)
        return figure, axes, _svg_body(figure, figure.draw)


def svg(plot: Plot) -> str:
    """The panel as an SVG document."""
    figure, axes, background = _background(plot.frame)

    def draw_marks(renderer: RendererBase) -> None:
        for make in plot.marks:
            mark = make(axes)
            mark.set_figure(figure)
            mark.set_transform(axes.transData)
            mark.set_clip_box(axes.bbox)
            mark.draw(renderer)

    with mpl.rc_context(RC):
        marks = _svg_body(figure, draw_marks)
    width, height = plot.frame.width, f"{_box(plot.frame).panel_height:.0f}"
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'width="{width}" height="{height}" viewBox="0 0 {width} {height}">'
        f"{background}{marks}</svg>"
    )


def locate(frame: Frame, across: float, down: float) -> tuple[float, float]:
    """Data coordinates of a point given as fractions of the panel's width and height."""
    figure, axes, _ = _background(frame)
    x, y = (figure.transFigure - axes.transData).transform((across, 1 - down))
    return float(x), float(y)


def compose(plots: Sequence[Plot], figure: Figure) -> None:
    """Draw the panels side by side on an ordinary figure, under `rc_context(RC)`."""
    width = sum(plot.frame.width for plot in plots)
    height = max(_box(plot.frame).panel_height for plot in plots)
    figure.set_size_inches(width / _POINTS_PER_INCH, height / _POINTS_PER_INCH)
    offset = 0
    for plot in plots:
        axes = _add_axes(figure, plot.frame, offset)
        for order, make in enumerate(plot.marks):
            axes.add_artist(make(axes)).set_zorder(3 + order)
        offset += plot.frame.width


def png(plots: Sequence[Plot]) -> bytes:
    """The panels as one picture, fine enough to print."""
    picture = io.BytesIO()
    with mpl.rc_context(RC):
        figure = Figure()
        compose(plots, figure)
        figure.savefig(picture, format="png", dpi=200, bbox_inches="tight")
    return picture.getvalue()
