"""How results show themselves: a line in a terminal, and a table in a notebook."""

from collections.abc import Mapping, Sequence
from html import escape
from itertools import islice
from typing import Any, ClassVar

import numpy as np

_FEW = 6  # values of an array that a line has room for
_ROWS = 10
_LEFT = ' style="text-align: left"'  # notebooks align every cell to the right


def brief(value: Any) -> str:
    """A value in a few characters: about five digits, or the size of something long."""
    if isinstance(value, np.ndarray | np.generic) and value.ndim == 0:
        value = value.item()
    if isinstance(value, float):
        return f"{value:.0f}" if 1e5 <= abs(value) < 1e9 else f"{value:.5g}"
    if isinstance(value, np.ndarray):
        if value.ndim > 1 or value.size > _FEW:
            return f"<array of {' × '.join(map(str, value.shape))}>"
        return f"[{', '.join(map(brief, value))}]"
    text = repr(value)
    if len(text) <= 70:
        return text
    return f"<{len(value)} items>" if isinstance(value, tuple | list | dict) else f"{text[:69]}…"


def card(title: str, facts: Sequence[tuple[str, Any, str]], columns: Mapping[str, Any]) -> str:
    """HTML with a row for each fact (attribute, value, meaning), and the top of some columns."""
    rows = [(f".{name}", brief(value), meaning) for name, value, meaning in facts]
    html = f"<p><b>{escape(title)}</b></p>" + _table([], rows, _LEFT)
    if columns:
        top = islice(zip(*columns.values(), strict=True), _ROWS)
        cells = [[cell if isinstance(cell, str) else brief(cell) for cell in row] for row in top]
        html += _table(list(columns), cells, "")
        if (length := len(next(iter(columns.values())))) > _ROWS:
            html += f"<p>The first {_ROWS} of {length:,} rows.</p>"
    return f"<div>{html}</div>"


def _table(header: Sequence[str], rows: Sequence[Sequence[str]], style: str) -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        return (
            f"<tr>{''.join(f'<{tag}{style}>{escape(cell[:200])}</{tag}>' for cell in cells)}</tr>"
        )

    head = f"<thead>{line('th', header)}</thead>" if header else ""
    return f"<table>{head}<tbody>{''.join(line('td', row) for row in rows)}</tbody></table>"


class Result:
    """Shows the attributes that `_shown` names and explains, and the top of its `_columns`."""

    _shown: ClassVar[Mapping[str, str]] = {}
    _drawn: ClassVar[bool] = False  # whether the widgets' `draw` has a picture of it

    def _columns(self) -> Mapping[str, Any]:
        return {}

    def __repr__(self) -> str:
        shown = ", ".join(f"{name}={brief(getattr(self, name))}" for name in self._shown)
        return f"{type(self).__name__}({shown})"

    def _repr_html_(self) -> str:
        facts = [(name, getattr(self, name), meaning) for name, meaning in self._shown.items()]
        hint = "<p>For a picture, pass it to <code>caching_kit_widgets.draw</code>.</p>"
        return card(type(self).__name__, facts, self._columns()) + hint * self._drawn
