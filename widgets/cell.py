"""A notebook's cell on a served page: its code, the variants that its author offers, and Run.

Only the notebook's own text is ever run. A visitor chooses among it, and types nothing.
"""

import ast
import contextlib
import io
import logging
import re
from collections.abc import Mapping
from html import escape
from typing import Any

import ipywidgets as ipw

from caching_kit_widgets.controls import box, button, choice, from_text, html, make
from caching_kit_widgets.kept import Kept
from caching_kit_widgets.tables import listing

log = logging.getLogger(__name__)
_VARIANTS = re.compile(r"^(\w+) = (.+?)  # or: (.+)$", re.MULTILINE)


def last_value(source: str, namespace: dict[str, Any]) -> Any:
    """Run a cell as Jupyter would, and return the value of its last line if that has one."""
    code = ast.parse(source)
    last = code.body[-1]
    if isinstance(last, ast.Expr):
        code.body.pop()
    exec(compile(code, "<cell>", "exec"), namespace)
    if isinstance(last, ast.Expr):
        return eval(compile(ast.Expression(last.value), "<cell>", "eval"), namespace)
    return None


def _typeset(value: Any) -> str:
    import sympy as sp  # which most lessons never need

    return f'<p role="status">SymPy answers: $${escape(sp.latex(value))}$$</p>'


class Cell(Kept):
    """Shows `source`, and runs it on request in a copy of `namespace`.

    A line such as `term = i**2  # or: i**3; 1 / i` becomes a choice among three right sides.
    """

    def __init__(self, source: str, namespace: dict[str, Any]) -> None:
        self._source, self._namespace = source, dict(namespace)
        self.choices = {
            name: choice(
                f"Try another value of {name}", first, {v: v for v in [first, *others.split("; ")]}
            )
            for name, first, others in _VARIANTS.findall(source)
        }
        self.code, self.answer = make(ipw.HTML, "ck-code"), html("ck-reply")
        self.run_button = button("Run", self.run, "ck-primary")
        self._restoring = False
        entry = box("ck-entry", self.run_button, *self.choices.values())
        super().__init__([self.code, entry, self.answer], _dom_classes=["ck-card", "ck-cell"])
        for control in self.choices.values():
            control.observe(self._chosen, "value")
        self._show_code()

    @property
    def source(self) -> str:
        """The code with the chosen variants."""
        return _VARIANTS.sub(
            lambda line: f"{line[1]} = {self.choices[line[1]].value}", self._source
        )

    def run(self) -> None:
        """Run the code. Show what it prints, and typeset its value."""
        self._show_code()
        self.answer.value = '<p role="status">Working…</p>'
        try:
            with contextlib.redirect_stdout(io.StringIO()) as printed:
                value = last_value(self.source, dict(self._namespace))
            shown = f'<pre role="status" tabindex="0">{escape(printed.getvalue())}</pre>'
            self.answer.value = shown if value is None else _typeset(value)
        except Exception:
            log.exception("a cell could not be run")
            self.answer.value = '<p role="alert" class="ck-error">This cell could not be run.</p>'

    @property
    def name(self) -> str:
        return f"cell {' '.join(self.choices)}"

    def state(self) -> dict[str, Any]:
        return {name: control.value for name, control in self.choices.items()}

    def restore(self, state: Mapping[str, Any]) -> None:
        self._restoring = True  # running the code could delay the page
        try:
            for name in self.choices.keys() & state.keys():
                self.choices[name].value = from_text(name, self.choices[name], state[name])
        finally:
            self._restoring = False
            self._show_code()

    def _chosen(self, _: object) -> None:
        self.keep()
        if not self._restoring:
            self.run()

    def _show_code(self) -> None:
        self.code.value = listing(self.source)
