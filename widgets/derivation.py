"""A derivation, a step at a time, beside a plot of both its sides. SymPy does each step shown."""

import functools
from html import escape
from typing import Any

import ipywidgets as ipw
import numpy as np

from caching_kit import proofs
from caching_kit_widgets.controls import Stepper
from caching_kit_widgets.explorer import Explorer, View
from caching_kit_widgets.plot import Frame, Plot
from caching_kit_widgets.script import Script, Source, literal
from caching_kit_widgets.style import INK, PURPLE, WHITE, Pen
from caching_kit_widgets.words import number

_CODE = Script("""
    print(proofs.derivation(name).results)  # as SymPy equations
    plt.plot(sides.x, sides.left, "o", label=sides.left_label)
    plt.plot(sides.x, sides.right, label=sides.right_label)
    plt.gca().set(xlabel=sides.x_label, ylabel=sides.y_label)
    plt.legend()
""")


@functools.cache
def _verdict(name: str, index: int) -> str:
    step = proofs.derivation(name).steps[index]
    if not step.symbolic:
        return '<span class="ck-tag">an argument: not checked by SymPy</span>'
    try:
        step.check()
    except proofs.CheckFailed:
        return '<span class="ck-tag ck-wrong">✗ SymPy could not confirm this step</span>'
    verb = "found" if step.derived else "checked"
    return f'<span class="ck-tag ck-right">✓ formula {verb} by SymPy just now</span>'


def _reading(sides: proofs.Sides) -> str:
    pair = f"Circles: {sides.left_label}. Line: {sides.right_label}."
    if sides.relation == "=":
        gap = np.abs(sides.left - sides.right).max()
        agreement = "less than 10⁻¹²" if gap < 1e-12 else f"at most {number(gap, 2)}"
        return f"{pair} They differ by {agreement}."
    if sides.relation == "≤":
        room = (sides.right - sides.left).max()
        return f"{pair} The circles are never above the line, and up to {number(room)} below it."
    ends = f"{number(sides.left[-1], 4)}, against a limit of {number(sides.right[-1], 4)}"
    return f"{pair} The last circle is at {ends}."


def explorer(name: str, **controls: ipw.ValueWidget) -> Explorer:
    """The derivation `name`; `controls` set the parameters of `proofs.sides`."""
    derivation = proofs.derivation(name)
    searched: set[int] = set()

    def search(*, step: int) -> None:
        """Finding a formula can take a second, so the step is shown first."""
        for index in range(step):
            _verdict(name, index)
            searched.add(index)

    def step_html(index: int) -> str:
        step, tag = derivation.steps[index], '<span class="ck-tag">SymPy is working on it…</span>'
        if index in searched or not step.derived:
            tag = _verdict(name, index)
        return f"<li>{step.text} {tag} $${escape(step.latex)}$$</li>"

    def view(*, step: int, result: None = None, **parameters: Any) -> View:
        sides = proofs.sides(name, **parameters)
        left = Pen(colour=INK, width=1.2).dots(sides.left_label, fill=WHITE, size=5.5)
        right = Pen(sides.right_label, PURPLE, width=2.5)
        plot = Plot(
            Frame(
                "Both sides, as numbers",
                sides.x_label,
                sides.y_label,
                sides.x_limits,
                sides.y_limits,
                legend=(left, right),
                width=370,
            )
        )
        every = max(1, len(sides.x) // 25)
        plot.line(sides.x, sides.right, right)
        plot.line(sides.x[::every], sides.left[::every], left)
        steps = "".join(map(step_html, range(step)))
        claim = f"<b>To show</b> $${escape(derivation.statement)}$$"
        table = {sides.x_label: sides.x, left.label: sides.left, right.label: sides.right}
        return View([plot], _reading(sides), table, f"{claim}<ol>{steps}</ol>")

    def code(*, step: int, **parameters: Any) -> str:
        given = "".join(f", {key}={literal(value)}" for key, value in parameters.items())
        return _CODE(name=name, sides=Source(f"proofs.sides(name{given})"))

    stepper = Stepper(len(derivation.steps), first=0)
    shown = Explorer(
        derivation.title,
        view,
        {"step": stepper, **controls},
        reset="Start again",
        follow=search,
        typeset=True,
        code=code,
    )
    return shown.add_class("ck-derivation")
