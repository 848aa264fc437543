"""From any function to an explorer, in one line."""

from __future__ import annotations  # keeps the signatures in help() short

import math
from collections.abc import Callable, Mapping, Sequence
from html import escape
from typing import Any

import ipywidgets as ipw
import numpy as np

from caching_kit_widgets import chart, controls, drawing
from caching_kit_widgets.curves import Curve, Function, curves_in
from caching_kit_widgets.explorer import Explorer, View
from caching_kit_widgets.plot import Frame
from caching_kit_widgets.script import Script, Source, literal

Functions = Callable[..., Any] | Sequence[Callable[..., Any]] | Mapping[str, Callable[..., Any]]
_OPTIONS = ("title", "x_label", "y_label", "x_log", "y_log")
_SLOW_SECONDS = 0.15


def explore(function: Functions, /, *others: Callable[..., Any], **arguments: Any) -> Explorer:
    """A live plot of any function, with a control for each argument that you want to vary.

    Parameters
    ----------
    function, *others : callable
        One function or several, which share the plot. Each gets the arguments that it names. To
        label them yourself, pass one dict, such as ``{"mine": f, "exact": g}``.

        A function returns a number, an `Estimate`, which gets error bars, or a dict of those. Of
        a grid solver's result, the cost is plotted. It gets the whole x axis if it can take that,
        and else one value at a time. If it raises an exception, the card shows it.
    **arguments
        The type of each value says what it is for.

        ================================  ==================================================
        ``range(1, 20)``, or a 1-D array  the x axis
        ``(low, high)``                   a slider; it moves in whole numbers if both are int
        ``(low, high, step)``             the same, with your step
        ``["mds", "ecc"]``                a choice among words, or between False and True
        an ipywidgets control             that control
        anything else                     fixed
        ================================  ==================================================

        A slider starts at the function's default, or else in the middle; add ``.set(name=value)``
        to start elsewhere. To pass an array or a tuple as it is, wrap it in ``ipywidgets.fixed``.
        An array named `popularity` needs no wrapping. With no x axis, an array result is plotted
        against its index, and a result that `draw` knows is drawn.
    title, x_label, y_label : str, optional
    x_log, y_log : bool, optional
        Logarithmic axes. The x axis is one by default if it comes from ``np.geomspace``.

    Returns
    -------
    Explorer
        Leave it as a cell's last line to show it. ``.shown.table`` has the plotted numbers.

    Examples
    --------
    ::

        explore(plane.uncoded_miss, parts=range(1, 20), density=1.8e-5, radius=(200, 900))
        explore(edge.average_load, scheme=["mds", "ecc"], files=100, cache=range(101),
                black=(0, 100), white=20)
    """
    functions = _labelled(function, others)
    named = {name for one in functions for name in one.parameters}
    options = {name: arguments.pop(name) for name in _OPTIONS if name in arguments.keys() - named}
    for name in arguments:
        if not any(one.takes(name) for one in functions):
            raise ValueError(f"no function here takes {name}: they take {', '.join(sorted(named))}")
    axes = [name for name, value in arguments.items() if _is_axis(name, value)]
    if len(axes) > 1:
        raise ValueError(
            f"only one argument can be the x axis, but {' and '.join(axes)} are ranges or arrays. "
            "Make the others sliders, as (low, high), or wrap them in ipywidgets.fixed(...)."
        )
    axis = axes[0] if axes else ""
    x = _axis_values(axis, arguments.pop(axis), options) if axis else None
    inputs = {name: _control(name, value, functions) for name, value in arguments.items()}
    moving = {name: control for name, control in inputs.items() if control is not None}
    fixed = {
        name: value.value if isinstance(value, ipw.fixed) else value
        for name, value in arguments.items()
        if name not in moving
    }
    sliders = [moving[name] for name in moving if isinstance(arguments[name], tuple)]
    title = options.pop("title", ", ".join(one.label for one in functions))
    draw = chart.Chart(Frame("", **{"x_label": axis or "index", "width": 520, **options}))

    def view(**values: Any) -> View:
        for one in functions:
            one.seconds = 0
        shown = compute(values)
        # One drag would queue many slow calls, so a slow function waits for the slider's release.
        for slider in sliders:
            slider.continuous_update = sum(one.seconds for one in functions) < _SLOW_SECONDS
        return shown

    def compute(values: dict[str, Any]) -> View:
        if x is None:
            return _whole_results(functions, fixed | values, draw)
        curves: dict[str, Curve] = {}
        remarks = ""
        for one in functions:
            found, remark = one.along(axis, x, fixed | values)
            curves |= {
                f"{one.label}: " * (label in curves) + label: c for label, c in found.items()
            }
            remarks += f'<p role="alert">{escape(remark)}</p>' * bool(remark)
        plot = draw(x.astype(float), curves)
        if any((curve.values < plot.frame.y_limits[0]).any() for curve in curves.values()):
            remarks += "<p>Values of 0, or too small for this logarithmic axis, are not shown.</p>"
        return View([plot], chart.reading(axis, x, curves), _table(axis, x, curves), remarks)

    code = _script(functions, axis, x, fixed, options)
    return Explorer(title, view, moving, reset="Reset", code=code)


def _labelled(first: Functions, others: Sequence[Callable[..., Any]]) -> list[Function]:
    if isinstance(first, Mapping):
        labelled = list(first.items())
    else:
        several: Any = first if isinstance(first, list | tuple) else [first]
        labelled = [(_name(one), one) for one in several]
    functions: dict[str, Function] = {}
    for label, function in labelled + [(_name(one), one) for one in others]:
        if not callable(function):
            raise ValueError(
                f"explore needs a function itself, such as plane.coded_miss with no brackets, and "
                f"then its arguments by name. It got a {type(function).__name__}."
            )
        label = f"{label} ({len(functions) + 1})" if label in functions else str(label)
        functions[label] = Function(label, function)
    if not functions:
        raise ValueError("explore needs at least one function")
    return list(functions.values())


def _name(function: Any) -> str:
    name = getattr(getattr(function, "func", function), "__name__", type(function).__name__)
    return "f" if name == "<lambda>" else name


def _is_axis(name: str, value: Any) -> bool:
    vector = isinstance(value, np.ndarray) and value.ndim == 1 and name != "popularity"
    return vector or isinstance(value, range)


def _axis_values(name: str, value: Any, options: dict[str, Any]) -> np.ndarray:
    """The checked x axis. Evenly spaced logarithms turn on `x_log` in `options`."""
    x = np.array(value)
    if not len(x) or x.dtype.kind not in "iuf" or not np.isfinite(x).all():
        raise ValueError(f"{name} is the x axis, so it must hold finite numbers, at least one")
    if len(x) > 2 and x.min() > 0 and x.max() >= 50 * x.min():
        steps = np.diff(np.log(x))
        options.setdefault("x_log", bool(np.allclose(steps, steps[0], rtol=0.01)))
    if options.get("x_log") and x.max() <= 0:
        raise ValueError(f"x_log needs some values of {name} above 0")
    return x


def _control(name: str, value: Any, functions: Sequence[Function]) -> ipw.ValueWidget | None:
    """The control that a value asks for, if any."""
    defaults = [one.parameters[name].default for one in functions if name in one.parameters]
    if isinstance(value, ipw.ValueWidget):
        return value
    if isinstance(value, list) and value and all(isinstance(word, str | bool) for word in value):
        start = next((d for d in defaults if isinstance(d, str | bool) and d in value), value[0])
        return controls.choice(name, start, {str(word): word for word in value})
    if not (isinstance(value, tuple) and len(value) in (2, 3) and controls.is_number(*value)):
        return None
    low, high, *given = value
    if not (-math.inf < low < high < math.inf and all(0 < step <= high - low for step in given)):
        raise ValueError(
            f"{name}={value} asks for a slider, which needs (low, high) or (low, high, step), with "
            "low below high and a step that fits. To pass the tuple itself, use ipywidgets.fixed."
        )
    whole = all(isinstance(one, int | np.integer) for one in value)
    step = given[0] if given else 1 if whole else 10.0 ** math.floor(math.log10((high - low) / 40))
    middle = low + step * math.floor((high - low) / step / 2 + 1e-9)
    usable = (
        d
        for d in defaults
        if controls.is_number(d) and low <= d <= high and not whole & bool(d % 1)
    )
    return controls.make(
        ipw.IntSlider if whole else ipw.FloatSlider,
        "ck-slider",
        description=name,
        value=next(usable, middle if whole else float(f"{middle:.12g}")),
        min=low,
        max=high,
        step=step,
        readout_format="d" if whole else _readout(step, max(abs(low), abs(high))),
    )


def _readout(step: float, largest: float) -> str:
    """A format with just the digits that a step changes."""
    decimals = len(
        np.format_float_positional(step, precision=6, fractional=False, trim="-").partition(".")[2]
    )
    if decimals <= 4:
        return f".{decimals}f"
    return f".{max(decimals + math.floor(math.log10(largest)), 1)}e"


def _whole_results(
    functions: Sequence[Function], arguments: Mapping[str, Any], draw: chart.Chart
) -> View:
    """With no x axis: each result's own picture, or its values against their index."""
    results = {one.label: one(arguments) for one in functions}
    pictures = [drawing.picture(result) for result in results.values()]
    if plots := [plot for plot in pictures if plot is not None]:
        return View(
            plots, " ".join(f"{label}: {result!r:.300}" for label, result in results.items())
        )
    curves = {k: c for label, one in results.items() for k, c in curves_in(one, label).items()}
    shapes = {curve.values.shape for curve in curves.values()}
    if shapes == {()}:
        words = [f"{label} = {float(curve.values):.6g}" for label, curve in curves.items()]
        hint = "For a plot, give one argument as a range."
        return View([], f"{'; '.join(words)}. {hint}", _table("", None, curves))
    if len(shapes) > 1 or len(min(shapes)) > 1:
        raise ValueError(
            f"One plot needs lists of one length, but the shapes are {sorted(shapes)}."
        )
    index = np.arange(float(min(shapes)[0]))
    reading = chart.reading("index", index, curves)
    return View([draw(index, curves)], reading, _table("index", index, curves))


def _table(axis: str, x: np.ndarray | None, curves: Mapping[str, Curve]) -> dict[str, Any]:
    table: dict[str, Any] = {} if x is None else {axis: x}
    for label, (values, errors) in curves.items():
        table |= {label: values} | ({} if errors is None else {f"{label}, standard error": errors})
    return table


def _script(
    functions: Sequence[Function],
    axis: str,
    x: np.ndarray | None,
    fixed: Mapping[str, Any],
    options: Mapping[str, Any],
) -> Callable[..., str] | None:
    """Code for the library's exact functions. Users already have that of their own."""
    homes = [getattr(one.function, "__module__", "").split(".") for one in functions]
    plain = all(isinstance(value, int | float | str | None) for value in fixed.values())
    exact = all(
        home[0] == "caching_kit" and "seed" not in one.parameters
        for home, one in zip(homes, functions, strict=True)
    )
    if x is None or len(x) > 200 or not (plain and exact):
        return None

    def code(**values: Any) -> str:
        lines = []
        for home, one in zip(homes, functions, strict=True):
            given = "".join(
                f"{k}={literal(v)}, " for k, v in {**fixed, **values}.items() if one.takes(k)
            )
            call = f"{home[1]}.{one.function.__name__}({given}{f'{axis}=x' * one.takes(axis)})"
            cost = ".cost" * one.function.__name__.endswith("_replication")
            lines.append(f"plt.plot({axis}, [{call}{cost} for x in {axis}], label={one.label!r})")
        scales = "".join(f', {one}scale="log"' for one in "xy" if options.get(f"{one}_log"))
        lines += [f'plt.gca().set(xlabel="{axis}"{scales})', "plt.legend()"]
        even = x.dtype.kind != "f" and len(set(np.diff(x))) == 1 and x[1] > x[0]
        points = Source(f"range({x[0]}, {x[-1] + 1}, {x[1] - x[0]})") if even else x.tolist()
        return Script("\n".join(lines))(**{axis: points})

    return code
