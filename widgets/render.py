"""Turn plots into pictures: SVG for the page, and one Matplotlib figure for download.

A slider move writes only the marks. Matplotlib draws the axes, ticks and legend once, and they
are kept as SVG text. The browser makes the pixels, at its own density.
"""

import functools
import io
from collections.abc import Sequence
from contextlib import AbstractContextManager
from typing import Any, NamedTuple

import matplotlib as mpl
import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator
from matplotlib.transforms import ScaledTranslation

from caching_kit_widgets.marks import Lines, Points
from caching_kit_widgets.plot import Frame, Plot
from caching_kit_widgets.style import RC
from caching_kit_widgets.words import power_of_ten

_POINTS_PER_INCH = 72
_CHART_HEIGHT = 250
_LEGEND_ROW = 18
_NO_METADATA = dict.fromkeys(["Creator", "Date", "Format", "Type"])


def look() -> AbstractContextManager[Any]:
    """Our style on Matplotlib's defaults. The user's may be dark, or call for LaTeX."""
    return matplotlib.style.context(["default", RC])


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
    fitting = max(1, int(frame.width // (5.4 * longest + 50)))
    rows = -(-len(frame.legend) // fitting) or 1
    return max(1, -(-len(frame.legend) // rows))  # columns of equal length read in order


@functools.lru_cache(maxsize=256)
def _box(frame: Frame) -> _Box:
    left, right, below = (4, 4, 4) if frame.kind == "drawing" else (58, 14, 42)
    left = max([left, *(12 + 7 * len(label) for _, label in frame.y_ticks or ())])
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
    _dress(axes, frame)
    if frame.legend:
        middle = (offset + frame.width / 2) / wide
        figure.legend(bbox_to_anchor=(middle, 1 - box.legend_top / high), **_legend(frame))
    return axes


def _dress(axes: Axes, frame: Frame) -> None:
    """Give any axes the frame's title, scales, ticks and limits."""
    axes.set(
        xscale="log" if frame.x_log else "linear",
        yscale="log" if frame.y_log else "linear",
        xlabel=frame.x_label,
        ylabel=frame.y_label,
    )
    axes.set_title(frame.title, y=1, loc="left")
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


def _legend(frame: Frame) -> dict[str, Any]:
    nothing = np.empty((0, 0, 2))
    return {
        "handles": [line for pen in frame.legend for line in Lines(nothing, pen).artists()],
        "loc": "upper center",
        "ncols": _legend_columns(frame),
        "borderaxespad": 0,
        "columnspacing": 1.0,
        "handletextpad": 0.5,
    }


def _document(frame: Frame, body: str) -> str:
    width, height = frame.width, round(_box(frame).panel_height)
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'width="{width}" height="{height}" viewBox="0 0 {width} {height}">{body}</svg>'
    )


@functools.lru_cache(maxsize=256)
def frame_svg(frame: Frame) -> str:
    """The axes, ticks and legend as an SVG document."""
    size = np.array([frame.width, _box(frame).panel_height]) / _POINTS_PER_INCH
    figure, text = Figure(figsize=tuple(size), dpi=_POINTS_PER_INCH), io.StringIO()
    with look():
        _add_axes(figure, frame)
        FigureCanvasSVG(figure).print_svg(text, metadata=_NO_METADATA)
    document = text.getvalue()
    body = document[document.index(">", document.index("<svg")) + 1 : document.rindex("</svg>")]
    return _document(frame, " ".join(body.split()))


def _linear(frame: Frame, points: Points) -> Points:
    """Coordinates in which both axes are evenly spaced."""
    logs = [frame.x_log, frame.y_log]
    return np.where(logs, np.log(np.maximum(points, 1e-300)), points) if any(logs) else points


@functools.lru_cache(maxsize=256)
def _scale(frame: Frame) -> tuple[Points, Points]:
    """The slope and the intercept that take `_linear` coordinates to pixels."""
    box = _box(frame)
    low, high = _linear(frame, np.array([frame.x_limits, frame.y_limits], dtype=float).T)
    slope = np.array([box.width, -box.height]) / (high - low)
    return slope, np.array([box.left, box.top + box.height]) - slope * low


def marks_svg(plot: Plot) -> str:
    """The marks as an SVG document, to be laid over the frame."""
    frame, box = plot.frame, _box(plot.frame)
    slope, intercept = _scale(frame)

    def to_pixels(points: Points) -> Points:
        return (_linear(frame, points) * slope + intercept).clip(-1e5, 1e5)

    # An inner <svg> clips its content to the axes.
    left, top, width, height = box[:4]
    place = f'x="{left}" y="{top}" width="{width}" height="{height}"'
    marks = "".join(mark.svg(to_pixels) for mark in plot.marks)
    return _document(frame, f'<svg {place} viewBox="{left} {top} {width} {height}">{marks}</svg>')


def locate(frame: Frame, across: float, down: float) -> tuple[float, float]:
    """Where a point lies on the axes, given as fractions of the panel's width and height."""
    slope, intercept = _scale(frame)
    pixel = np.array([across * frame.width, down * _box(frame).panel_height])
    x, y = (pixel - intercept) / slope
    return float(np.exp(x) if frame.x_log else x), float(np.exp(y) if frame.y_log else y)


def percent(frame: Frame, x: float, y: float) -> list[float]:
    """The way back from `locate`: how far across and down its panel a point lies, in per cent."""
    slope, intercept = _scale(frame)
    across, down = (_linear(frame, np.array([x, y], dtype=float)) * slope + intercept).tolist()
    return [round(100 * across / frame.width, 2), round(100 * down / _box(frame).panel_height, 2)]


def compose(plots: Sequence[Plot], figure: Figure) -> None:
    """Draw the panels side by side on an ordinary figure, under `look()`."""
    width = sum(plot.frame.width for plot in plots)
    height = max(_box(plot.frame).panel_height for plot in plots)
    figure.set_size_inches(width / _POINTS_PER_INCH, height / _POINTS_PER_INCH)
    offset = 0
    for plot in plots:
        _add_marks(_add_axes(figure, plot.frame, offset), plot)
        offset += plot.frame.width


def _add_marks(axes: Axes, plot: Plot) -> None:
    for order, mark in enumerate(plot.marks):
        for artist in mark.artists():
            # Just under Matplotlib's own lines, so that what a user adds lies on top.
            axes.add_artist(artist).set_zorder(1 + order / len(plot.marks))


def on_axes(plot: Plot, axes: Axes | None) -> Axes:
    """Draw a panel on a user's axes, or on a new pyplot figure of the panel's own size."""
    if axes is None:
        import matplotlib.pyplot as plt  # which a lesson never needs, and is slow to import

        figure = plt.figure(facecolor="white")  # outside the context, which would undo its backend
        with look():
            compose([plot], figure)
        return figure.axes[0]
    frame = plot.frame
    with mpl.rc_context({**RC, "text.color": mpl.rcParams["text.color"]}):
        _dress(axes, frame)
        _add_marks(axes, plot)
        if frame.kind != "chart":
            axes.set_aspect("equal")
        if frame.legend:
            gap = 4 if frame.kind == "drawing" else 42  # points, for the ticks and their label
            under = axes.transAxes + ScaledTranslation(
                0, -gap / _POINTS_PER_INCH, axes.figure.dpi_scale_trans
            )
            style = _legend(frame) | {"ncols": min(_legend_columns(frame), 2 + (gap < 10))}
            axes.legend(bbox_to_anchor=(0.5, 0), bbox_transform=under, **style)
    return axes


def png(plots: Sequence[Plot]) -> bytes:
    """The panels as one picture, fine enough to print."""
    picture = io.BytesIO()
    with look():
        figure = Figure()
        compose(plots, figure)
        figure.savefig(picture, format="png", dpi=200, bbox_inches="tight")
    return picture.getvalue()
