"""A chart of any curves, on axes that it chooses and then keeps as steady as it can."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import cycle

import numpy as np
from matplotlib.ticker import MaxNLocator

from caching_kit_widgets import style
from caching_kit_widgets.curves import Curve, Floats
from caching_kit_widgets.plot import Frame, Plot, ticks
from caching_kit_widgets.style import Pen
from caching_kit_widgets.words import number

Limits = tuple[float, float]
_PENS = (
    Pen(colour=style.BLUE),
    Pen(colour=style.VERMILION, dashes="--"),
    Pen(colour=style.GREEN, dashes="-."),
    Pen(colour=style.PURPLE),
    Pen(colour=style.INK, dashes=":"),
    Pen(colour=style.ORANGE, dashes="--"),
    Pen(colour=style.SKY, dashes="-."),
)
_DECADES = 12  # of a logarithmic y axis, at most
_MOST_POINTS = 2000
_FEW_POINTS = 30  # each of so few gets a marker


def _drawable(values: Floats, log: bool) -> Floats:
    return np.where(np.isfinite(values) & ((values > 0) | (not log)), values, np.nan)


def _round_limits(low: float, high: float, log: bool) -> Limits:
    if log:
        top = np.ceil(np.log10(high) - 0.2)
        return 10.0 ** max(np.floor(np.log10(low) - 0.02), top - _DECADES), 2 * 10.0**top
    if 0 <= low <= high / 2 or 0 < low == high:
        low = 0  # a curve that comes near to 0 is best judged against it
    span = high - low or 1
    # The margin has room for a slight overshoot, such as an error bar at a probability of 1.
    inner = low + 0.015 * span, low + 0.985 * span
    marks = MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(*inner)
    margin = 0.02 * (marks[-1] - marks[0])
    return float(marks[0] - margin), float(marks[-1] + margin)


def _still_suit(limits: Limits, low: float, high: float, log: bool) -> bool:
    """Whether the values lie inside the limits, and use a fair part of the room."""
    if log:
        low = max(low, high / 10.0 ** (_DECADES - 2))
        return limits[0] <= low and limits[1] / 1000 <= high <= limits[1]
    used = high - (0 if limits[0] <= 0 < low else low)
    return limits[0] <= low and high <= limits[1] and used >= (limits[1] - limits[0]) / 6


class Chart:
    """Remembers its y axis, so that a slider moves the curves and not the numbers beside them."""

    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        self._limits: Limits | None = None

    def __call__(self, x: Floats, curves: Mapping[str, Curve]) -> Plot:
        frame = self._frame
        pens = {
            label: pen.but(label=label, marker="o" * (len(x) <= _FEW_POINTS), size=4)
            if curve.errors is None
            else pen.dots(label, fill=style.WHITE, size=5.5)
            for (label, curve), pen in zip(curves.items(), cycle(_PENS))
        }
        reach = [
            _drawable(
                curve.values
                + sign * 2 * np.nan_to_num(0 if curve.errors is None else curve.errors),
                frame.y_log,
            )
            for curve in curves.values()
            for sign in ((0, 1) if frame.y_log else (-1, 1))
        ]
        if not np.isfinite(reach).any():
            kind = "above 0, as a logarithmic axis needs" if frame.y_log else "a finite number"
            raise ValueError(f"There is nothing to draw: no value is {kind}.")
        low, high = np.nanmin(reach), np.nanmax(reach)
        if self._limits is None or not _still_suit(self._limits, low, high, frame.y_log):
            self._limits = _round_limits(low, high, frame.y_log)
        whole = not frame.x_log and len(x) <= 10 and not (x % 1).any()
        plot = Plot(
            replace(
                frame,
                x_limits=self._x_limits(x),
                y_limits=self._limits,
                x_ticks=ticks(*x) if whole and np.ptp(x) < 20 else None,
                y_label=frame.y_label or (next(iter(curves)) if len(curves) == 1 else "value"),
                legend=tuple(pens.values()) * (len(curves) > 1),
            )
        )
        kept = np.argsort(x)[
            np.linspace(0, len(x) - 1, min(len(x), _MOST_POINTS)).round().astype(int)
        ]
        for label, (values, errors) in curves.items():
            at, y = _drawable(x[kept], frame.x_log), _drawable(values[kept], frame.y_log)
            if errors is None:
                plot.line(at, y, pens[label])
            else:
                plot.error_bars(at, y, errors[kept], pens[label])
        return plot

    def _x_limits(self, x: Floats) -> Limits:
        if self._frame.x_log:
            low, high = x[x > 0].min(), x.max()
            margin = max(high / low, 2) ** 0.03
            return float(low / margin), float(high * margin)
        margin = 0.03 * (np.ptp(x) or abs(x[0]) or 1)
        return float(x.min() - margin), float(x.max() + margin)


def reading(name: str, x: Floats, curves: Mapping[str, Curve]) -> str:
    """Each curve's ends, and its peak or trough if that lies between them."""
    sentences = []
    for label, curve in curves.items():
        known = np.isfinite(curve.values)
        at, y = x[known], curve.values[known]
        if not known.any():
            sentences.append(f"{label} has no finite value.")
        elif np.ptp(y) == 0:
            sentences.append(f"{label} is {number(y[0])} throughout.")
        else:
            words = f"As {name} goes from {number(at[0])} to {number(at[-1])}, {label} goes from "
            words += f"{number(y[0])} to {number(y[-1])}"
            for turn, index in [("peak", y.argmax()), ("least value", y.argmin())]:
                noise = 0 if curve.errors is None else 4 * np.nanmax(curve.errors)
                if min(abs(y[index] - y[[0, -1]])) > noise:
                    words += f", with a {turn} of {number(y[index])} at {number(at[index])}"
            sentences.append(f"{words}.")
    return " ".join(sentences)
