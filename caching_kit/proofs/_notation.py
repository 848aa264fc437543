"""Formulas that keep the shape they were written in, and their LaTeX.

SymPy reorders and merges terms as it builds an expression, which suits a check but not a reader.
Derivations are therefore written with evaluation off, printed as they stand, and evaluated only
when they are checked.
"""

from collections.abc import Callable
from functools import cache, wraps
from typing import TypeVar

import sympy as sp
from sympy.core.parameters import evaluate

T = TypeVar("T")

_FUNCTIONS = {
    sp.gamma: r"\Gamma",
    sp.uppergamma: r"\Gamma",
    sp.lowergamma: r"\gamma",
    sp.beta: "B",
}


class Named(sp.Function):
    """`Named(label, value)` prints as its label and is checked as its value."""


def named(label: str, value: sp.Expr, *arguments: sp.Expr) -> sp.Expr:
    """Abbreviate `value` by the LaTeX `label`, followed by any arguments in brackets."""
    return Named(sp.Function(label)(*arguments) if arguments else sp.Symbol(label), value)


def as_written(build: Callable[[], T]) -> Callable[[], T]:
    """Run `build` once, on first use, with SymPy's automatic rewriting off."""

    @wraps(build)
    def unevaluated() -> T:
        with evaluate(False):
            return build()

    return cache(unevaluated)


def latex(expr: sp.Expr, inline: bool = False) -> str:
    """Typeset `expr` in the order written; `inline` asks for a/b in place of a stacked fraction."""
    if isinstance(expr, Named):
        return latex(expr.args[0], inline)
    if expr.is_Atom:
        return f"{expr.p}/{expr.q}" if expr.is_Rational and expr.q > 1 else sp.latex(expr)
    if expr.is_Add:
        first, *rest = (latex(term, inline) for term in expr.args)
        return first + "".join(f" - {t[1:]}" if t[0] == "-" else f" + {t}" for t in rest)
    if expr.is_Mul or _is_reciprocal(expr):
        return _product(sp.Mul.make_args(expr), inline)
    if expr.is_Pow:
        if expr.exp is sp.S.Half:
            return rf"\sqrt{{{latex(expr.base, inline)}}}"
        base = latex(expr.base, inline)
        simple = expr.base.is_Atom or isinstance(expr.base, Named)
        return f"{base if simple else _bracket(base)}^{{{latex(expr.exp, True)}}}"
    if isinstance(expr, sp.exp):
        return f"e^{{{latex(expr.exp, True)}}}"
    if isinstance(expr, sp.Integral | sp.Sum):
        variable, start, stop = (latex(part, True) for part in expr.limits[0])
        if isinstance(expr, sp.Sum):
            return rf"\sum_{{{variable}={start}}}^{{{stop}}} {_factor(expr.function)}"
        return rf"\int_{{{start}}}^{{{stop}}} {_factor(expr.function)}\,\mathrm{{d}}{variable}"
    if isinstance(expr, sp.Derivative):
        variable = latex(expr.variables[0])
        product = expr.expr.is_Mul and not _is_reciprocal(expr.expr.args[-1])
        body = _bracket(latex(expr.expr)) if product else _factor(expr.expr)
        return rf"\frac{{\mathrm{{d}}}}{{\mathrm{{d}}{variable}}} {body}"
    if isinstance(expr, sp.Limit):
        body, variable, point, _ = expr.args
        return rf"\lim_{{{latex(variable)} \to {latex(point)}}} {_factor(body)}"
    name = _FUNCTIONS.get(expr.func, expr.func.__name__)
    return name + _bracket(", ".join(latex(argument, True) for argument in expr.args))


def _is_reciprocal(expr: sp.Expr) -> bool:
    return bool(expr.is_Pow and expr.exp == -1)


def _bracket(text: str) -> str:
    return rf"\left({text}\right)" if r"\frac" in text else f"({text})"


def _factor(expr: sp.Expr, inline: bool = False) -> str:
    """Typeset one factor of a product, in brackets if it needs them."""
    # Sum and Integral multiply their body by 1 each time they are built.
    while expr.is_Mul and expr.args[0] == 1 and len(expr.args) == 2:
        expr = expr.args[1]
    text = latex(expr, inline)
    return _bracket(text) if expr.is_Add or text[0] == "-" else text


def _product(factors: tuple[sp.Expr, ...], inline: bool) -> str:
    if factors[0].is_Number and factors[0] < 0:
        rest = factors[1:] if factors[0] == -1 else (-factors[0], *factors[1:])
        return "-" + _product(rest, inline)
    *above, last = factors
    if _is_reciprocal(last):
        top = sp.Mul(*above, evaluate=False)
        if not inline:
            return rf"\frac{{{latex(top)}}}{{{latex(last.base)}}}"
        bottom = _factor(last.base, True)
        return f"{_factor(top, True)}/{_bracket(bottom) if last.base.is_Mul else bottom}"
    first, *others = factors
    text = latex(first, inline) if first.is_Mul else _factor(first, inline)
    for factor in others:
        following = _factor(factor, inline)
        if following[0].isdigit():
            text += r" \cdot"
        elif following.startswith((r"\Gamma", r"\gamma", "B", "e^", "S")) or first.is_Pow:
            text += r"\,"
        text += " " + following
    return text
