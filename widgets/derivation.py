"""A derivation, a step at a time, beside a plot of both its sides. SymPy does each step shown."""

import functools
from html import escape
from typing import Any

import ipywidgets as ipw
import numpy as np

from caching_kit import proofs
from caching_kit_widgets.controls import Stepper, box
from caching_kit_widgets.explorer import Explorer, View
from caching_kit_widgets.plot import Frame, Plot
from caching_kit_widgets.script import Script, Source, literal
from caching_kit_widgets.style import INK, PURPLE, WHITE, Pen
from caching_kit_widgets.words import number

_ARGUED = '<span class="ck-tag">an argument: not checked by SymPy</span>'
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
        return _ARGUED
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


class _Derivation(Explorer):
    """The steps run down the left, with their buttons under the last one shown."""

    children: Any

    def __init__(self, name: str, controls: dict[str, ipw.ValueWidget]) -> None:
        self._name, self._derivation = name, proofs.derivation(name)
        self._searched: set[int] = set()
        stepper = Stepper(len(self._derivation.steps), first=0)
        super().__init__(
            self._derivation.title,
            self._view,
            {"step": stepper, **controls},
            reset="Start again",
            follow=self._search,
            typeset=True,
            code=self._script,
        )
        title, side, stage, note, tools = tuple(self.children)
        side.children = list(controls.values())
        self.children = [
            title,
            box("ck-proof", note, stepper),
            box("ck-beside", stage, side),
            tools,
        ]
        self.add_class("ck-derivation")

    def unfolded_steps(self) -> list[str]:
        def role(step: proofs.Step) -> str:
            verb = "finds this formula" if step.derived else "checks this step"
            return f'<span class="ck-tag">SymPy {verb}</span>' if step.symbolic else _ARGUED

        return [_item(step, role(step)) for step in self._derivation.steps]

    def _search(self, *, step: int) -> None:
        """Finding a formula can take a second, so the step is shown first."""
        for index in range(min(step, len(self._derivation.steps))):
            _verdict(self._name, index)
            self._searched.add(index)

    def _step(self, index: int) -> str:
        step = self._derivation.steps[index]
        if step.derived and index not in self._searched:
            return _item(step, '<span class="ck-tag">SymPy is working on it…</span>')
        return _item(step, _verdict(self._name, index))

    def _view(self, *, step: int, result: None = None, **parameters: Any) -> View:
        sides = proofs.sides(self._name, **parameters)
        steps = "".join(map(self._step, range(min(step, len(self._derivation.steps)))))
        claim = f"<b>To show</b> $${escape(self._derivation.statement)}$$"
        table = {
            sides.x_label: sides.x,
            sides.left_label: sides.left,
            sides.right_label: sides.right,
        }
        return View([_plot(sides)], _reading(sides), table, f"{claim}<ol>{steps}</ol>")

    def _script(self, *, step: int, **parameters: Any) -> str:
        given = "".join(f", {key}={literal(value)}" for key, value in parameters.items())
        return _CODE(name=self._name, sides=Source(f"proofs.sides(name{given})"))


def _item(step: proofs.Step, tag: str) -> str:
    return f"<li>{step.text} {tag} $${escape(step.latex)}$$</li>"


def _plot(sides: proofs.Sides) -> Plot:
    left = Pen(colour=INK, width=1.2).dots(sides.left_label, fill=WHITE, size=5.5)
    right = Pen(sides.right_label, PURPLE, width=2.5)
    axes = sides.x_label, sides.y_label, sides.x_limits, sides.y_limits
    plot = Plot(Frame("Both sides, as numbers", *axes, legend=(left, right), width=370))
    every = max(1, len(sides.x) // 25)
    plot.line(sides.x, sides.right, right)
    plot.line(sides.x[::every], sides.left[::every], left)
    return plot


def explorer(name: str, **controls: ipw.ValueWidget) -> Explorer:
    """The derivation `name`; `controls` set the parameters of `proofs.sides`."""
    return _Derivation(name, controls)
