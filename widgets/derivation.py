"""A derivation, a step at a time, beside a plot of both its sides. SymPy checks each step shown."""

import functools
from typing import Any

import ipywidgets as ipw
import numpy as np

from caching_kit import proofs
from caching_kit_widgets.controls import Stepper
from caching_kit_widgets.explorer import Explorer, View
from caching_kit_widgets.plot import Frame, Plot
from caching_kit_widgets.style import INK, PURPLE, WHITE, Pen
from caching_kit_widgets.words import number


@functools.cache
def _step_html(name: str, index: int) -> str:
    step = proofs.derivation(name).steps[index]
    tag = '<span class="ck-tag">an argument: not checked by SymPy</span>'
    if step.symbolic:
        try:
            step.check()
            tag = '<span class="ck-tag ck-right">✓ formula checked by SymPy just now</span>'
        except proofs.CheckFailed:
            tag = '<span class="ck-tag ck-wrong">✗ SymPy could not confirm this step</span>'
    return f"<li>{step.text} {tag} $${step.latex.replace('&', '&amp;')}$$</li>"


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

    def view(*, step: int, **parameters: Any) -> View:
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
        steps = "".join(_step_html(name, index) for index in range(step))
        claim = f"<b>To show</b> $${derivation.statement.replace('&', '&amp;')}$$"
        table = {sides.x_label: sides.x, left.label: sides.left, right.label: sides.right}
        return View([plot], _reading(sides), table, f"{claim}<ol>{steps}</ol>")

    stepper = Stepper(len(derivation.steps), first=0)
    shown = Explorer(
        derivation.title, view, {"step": stepper, **controls}, reset="Start again", typeset=True
    )
    return shown.add_class("ck-derivation")
