"""Labelled, bounded controls. Their sizes come from widgets.css."""

import functools
import math
import numbers
import reprlib
from collections.abc import Callable, Mapping
from typing import Any, ClassVar

import ipywidgets as ipw
import traitlets

__all__ = ["Held", "Stepper", "choice", "scale", "slider", "switch", "typed"]
_LONGEST = 1000  # characters of a setting in a link or a record


@functools.cache
def _layout() -> ipw.Layout:
    # Every Layout is a model that the browser must fetch, so all widgets share one.
    return ipw.Layout()


@functools.cache
def _style(kind: type) -> ipw.Widget:
    return kind()


def forget_shared() -> None:
    """Drop the shared layout and styles, once their widgets have been closed."""
    _layout.cache_clear()
    _style.cache_clear()


@functools.cache
def _bounded(kind: Any) -> Any:
    """A stock widget lets the browser set any trait, even `max`. This kind takes only values."""

    def set_state(self: Any, state: Mapping[str, Any]) -> None:
        kind.set_state(self, {name: state[name] for name in state.keys() & {"value", "index"}})

    return type(kind.__name__, (kind,), {"set_state": set_state})


def make(kind: type, *classes: str, **traits: Any) -> Any:
    """A widget with CSS classes, the shared layout, and the shared style of its kind."""
    if "style" in kind.class_trait_names():  # type: ignore[attr-defined]
        traits["style"] = _style(kind.style.klass)  # type: ignore[attr-defined]
    return (_bounded(kind) if issubclass(kind, ipw.ValueWidget) else kind)(
        layout=_layout(), _dom_classes=classes, **traits
    )


def box(css_class: str, *children: ipw.Widget) -> ipw.Box:
    """A container that widgets.css arranges."""
    return make(ipw.Box, css_class, children=children)


class _Typeset(ipw.HTML):
    """Sends its formulas ready set, so that the browser needs no MathJax."""

    convert: ClassVar[Callable[[str], str] | None] = None
    value = traitlets.Unicode().tag(sync=True, to_json=lambda text, self: type(self).convert(text))


def set_formulas_with(convert: Callable[[str], str]) -> None:
    """From now on, have `html` widgets pass their text through `convert` on its way out."""
    _Typeset.convert = convert


def html(css_class: str, value: str = "") -> ipw.HTMLMath | ipw.HTML:
    """Our own markup, with formulas between dollar signs. Users' text must be escaped first."""
    return make(_Typeset if _Typeset.convert else ipw.HTMLMath, css_class, value=value)


def button(label: str, action: Callable[[], object], *classes: str) -> ipw.Button:
    """A button that calls `action`."""
    widget = make(ipw.Button, "ck-button", *classes, description=label)
    widget.on_click(lambda _: action())
    return widget


def slider(label: str, value: float, low: float, high: float, step: float = 1) -> ipw.ValueWidget:
    """A slider over whole numbers, or over multiples of a fractional step."""
    decimals = len(f"{step:g}".partition(".")[2])
    return make(
        ipw.FloatSlider if decimals else ipw.IntSlider,
        "ck-slider",
        description=label,
        value=value,
        min=low,
        max=high,
        step=step,
        readout_format=f".{decimals}f",
    )


def scale(label: str, value: Any, options: Mapping[str, Any]) -> ipw.SelectionSlider:
    """A slider over a list of labelled values."""
    pairs = list(options.items())
    return make(
        ipw.SelectionSlider, "ck-slider", "ck-list", description=label, options=pairs, value=value
    )


def choice(label: str, value: Any, options: Mapping[str, Any]) -> ipw.RadioButtons:
    """One of a few labelled values, all in view."""
    pairs = list(options.items())
    return make(ipw.RadioButtons, "ck-choice", description=label, options=pairs, value=value)


def switch(label: str, value: bool = False) -> ipw.Checkbox:
    """On or off."""
    return make(ipw.Checkbox, "ck-switch", description=label, value=value, indent=False)


def typed(label: str, value: str = "", placeholder: str = "") -> ipw.Text:
    """A line of the reader's own text, sent on Enter or on leaving the field."""
    return make(
        ipw.Text,
        "ck-text",
        description=label,
        value=value,
        placeholder=placeholder,
        continuous_update=False,
    )


def labelled_options(control: Any) -> list[tuple[str, Any]]:
    """Each option of a list as (label, value). ipywidgets also takes bare values."""
    pairs = (one if isinstance(one, tuple) else (one, one) for one in control.options)
    return [(str(label), value) for label, value in pairs]


def allowed(name: str, control: Any, value: Any) -> Any:
    """`value` as the control holds it, or a ValueError that says what the control takes."""
    if isinstance(control, Held):
        return control.checked(name, value)
    if hasattr(control, "options"):
        options = [option for _, option in labelled_options(control)]
        for option in options:
            if option == value or (is_number(option, value) and math.isclose(option, value)):
                return option
        rule = f"one of {', '.join(map(repr, options))}"
    elif isinstance(control, ipw.IntSlider | ipw.FloatSlider | Stepper):
        whole = not isinstance(control, ipw.FloatSlider)
        high = math.inf if isinstance(control, Stepper) else control.max  # its length may change
        if is_number(value) and control.min <= value <= high and not (whole and value % 1):
            return int(value) if whole else float(value)
        rule = f"a {'whole ' * whole}number from {control.min:g} to {control.max:g}"
    elif isinstance(control, ipw.Checkbox) and not isinstance(value, bool):
        rule = "True or False"
    elif isinstance(control, ipw.Text) and not isinstance(value, str):
        rule = "text"
    else:
        return value
    raise ValueError(f"{name} must be {rule}, got {reprlib.repr(value)}")


def as_text(control: Any) -> str:
    """A control's value for a link or a reader's record: what the reader sees on it."""
    if hasattr(control, "options"):
        # Not `.label`, which a list slider leaves empty while it has never left its first option.
        return "None" if control.index is None else labelled_options(control)[control.index][0]
    if isinstance(control, Held) and control.lengths:
        return ",".join(map(str, control.value))
    if isinstance(control.value, bool):
        return "yes" if control.value else "no"
    return f"{control.value:.12g}" if is_number(control.value) else str(control.value)[:_LONGEST]


def from_text(name: str, control: Any, text: Any) -> Any:
    """The value that `as_text` wrote, if the control allows it. The text may come from anyone."""
    if not isinstance(text, str) or len(text) > _LONGEST:
        raise ValueError(f"{name} must be a short text")
    if hasattr(control, "options"):
        pairs = labelled_options(control)
        known = {str(value): value for _, value in pairs} | dict(pairs)
        if text not in known:
            raise ValueError(f"{name} must be one of {', '.join(label for label, _ in pairs)}")
        return known[text]
    if isinstance(control, Held):
        return control.read(name, text)
    if isinstance(control, ipw.Text):
        return text.encode(errors="replace").decode()
    if isinstance(control, ipw.Checkbox):
        return allowed(name, control, {"yes": True, "no": False}.get(text, text))
    if not isinstance(control, ipw.IntSlider | ipw.FloatSlider | Stepper):
        return control.value  # another kind of widget, whose limits we do not know
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    value = allowed(name, control, number if math.isfinite(number) else text)
    if isinstance(control, Stepper):
        return min(value, 10_000)
    # Views count on a slider's steps, as they do on its limits.
    steps = round((value - control.min) / control.step)
    return allowed(name, control, min(round(control.min + steps * control.step, 12), control.max))


def is_number(*values: Any) -> bool:
    """Whether all are real numbers, and none is True or False."""
    return all(isinstance(one, numbers.Real) and not isinstance(one, bool) for one in values)


class Held(traitlets.HasTraits):
    """A control with no look of its own. Grips, keys and actions change it.

    Parameters
    ----------
    value : int or tuple of int
    low, high : int
        The limits of the number, or of each number.
    lengths : (int, int), optional
        For a tuple, the fewest and the most numbers in it.
    """

    value: Any = traitlets.Any()

    def __init__(
        self, value: Any, low: int, high: int, lengths: tuple[int, int] | None = None
    ) -> None:
        self.min, self.max, self.lengths = low, high, lengths
        super().__init__(value=self.checked("value", value))

    def checked(self, name: str, value: Any) -> Any:
        """`value` as an int or a tuple of them, or a ValueError."""

        def fits(one: Any) -> bool:
            return is_number(one) and self.min <= one <= self.max and not one % 1

        rule = "a whole number"
        if self.lengths:
            fewest, most = self.lengths
            rule = f"a list of {f'{fewest} to ' * (fewest < most)}{most} whole numbers"
            listed = isinstance(value, tuple | list) and fewest <= len(value) <= most
            if listed and all(map(fits, value)):
                return tuple(map(int, value))
        elif fits(value):
            return int(value)
        limits = f"from {self.min} to {self.max}"
        raise ValueError(f"{name} must be {rule} {limits}, got {reprlib.repr(value)}")

    def read(self, name: str, text: str) -> Any:
        """The value of a number, or of numbers between commas."""
        try:
            value = [int(one) for one in text.split(",") if one] if self.lengths else int(text)
        except ValueError:
            return self.checked(name, text)
        return self.checked(name, value)


class Stepper(ipw.Box):
    """Back and Next buttons over the steps `first` to `steps`."""

    max = traitlets.Int(1)
    value = traitlets.Int(1)

    def __init__(self, steps: int, first: int = 1) -> None:
        self.min = first
        self._back = button("← Back", lambda: self._move(-1))
        self.forward = button("Next →", lambda: self._move(1), "ck-primary")
        self._count = make(ipw.HTML, "ck-count")
        children = [self._back, self._count, self.forward]
        super().__init__(
            children, value=first, max=steps, layout=_layout(), _dom_classes=["ck-stepper"]
        )
        self.observe(self._show, ["value", "max"])
        self._show()

    @property
    def _step(self) -> int:
        return min(self.value, self.max)  # `max` may fall when other controls move

    def _move(self, by: int) -> None:
        self.value = max(self.min, min(self.max, self._step + by))

    def _show(self, _: object = None) -> None:
        self._count.value = f"{self._step} of {self.max}"
        # Dimmed, not disabled: a disabled button would drop the keyboard's focus.
        for widget, end in [(self._back, self.min), (self.forward, self.max)]:
            (widget.add_class if self._step == end else widget.remove_class)("ck-spent")
