"""Formulas that keep the shape they were written in, and their LaTeX.

SymPy reorders and merges terms as it builds an expression, which suits a check but not a reader.
Derivations are therefore written with evaluation off, printed as they stand, and evaluated only
when they are checked.
"""

import re
from collections.abc import Callable
from functools import cache, wraps
from typing import TypeVar

import sympy as sp
from sympy.core.parameters import evaluate
from sympy.core.relational import Relational

T = TypeVar("T")

_FUNCTIONS = {
    sp.gamma: r"\Gamma",
    sp.uppergamma: r"\Gamma",
    sp.lowergamma: r"\gamma",
    sp.beta: "B",
    sp.log: r"\ln",
    sp.zeta: r"\zeta",
    sp.Min: r"\min",
    sp.Max: r"\max",
}
# The signs < and > would not be safe in HTML.
_RELATIONS = {"==": "=", "!=": r"\ne", "<": r"\lt", "<=": r"\le", ">": r"\gt", ">=": r"\ge"}


class Named(sp.Function):
    """`Named(label, value)` prints as its label and is checked as its value."""


class Root(sp.Function):
    """`Root(expr, x)` is the positive x at which `expr` is 0."""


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


def unfold(expr: sp.Expr) -> sp.Expr:
    """`expr` as SymPy would have built it, without the abbreviations."""
    if isinstance(expr, Named):
        return unfold(expr.args[1])
    return expr.func(*map(unfold, expr.args)) if expr.args else expr


def tex(*parts: sp.Expr | float | str) -> str:
    """Formulas for use in a sentence, with any LaTeX signs between them."""
    return f"${' '.join(p if isinstance(p, str) else latex(sp.S(p), True) for p in parts)}$"


def shown(expr: object) -> str:
    """A formula, or a fact, that is wide enough to need a line of its own."""
    return f"$${latex(expr) if isinstance(expr, sp.Basic) else expr}$$"


def spelt_out(abbreviation: Named) -> str:
    """An abbreviation with its meaning, for use in a sentence."""
    return tex(abbreviation, "=", abbreviation.args[1])


def latex(expr: sp.Expr, inline: bool = False) -> str:
    """Typeset `expr` in the order written; `inline` asks for a/b in place of a stacked fraction."""
    if isinstance(expr, Named):
        return latex(expr.args[0], inline)
    if expr.is_Float:
        return re.sub(r"e([-+]\d+)", lambda e: rf" \times 10^{{{int(e[1])}}}", f"{float(expr):g}")
    if expr.is_Atom:
        return f"{expr.p}/{expr.q}" if expr.is_Rational and expr.q > 1 else sp.latex(expr)
    if isinstance(expr, Relational):
        return f"{latex(expr.lhs, inline)} {_RELATIONS[expr.rel_op]} {latex(expr.rhs, inline)}"
    if isinstance(expr, sp.And):  # a range of one symbol
        above, below = sorted(expr.args, key=lambda part: part.rel_op, reverse=True)
        return rf"{latex(above.rhs)} \lt {latex(below, inline)}"
    if expr.is_Add:
        first, *rest = (latex(term, inline) for term in expr.args)
        return first + "".join(f" - {t[1:]}" if t[0] == "-" else f" + {t}" for t in rest)
    if expr.is_Mul or _is_reciprocal(expr):
        return _product(sp.Mul.make_args(expr), inline)
    if expr.is_Pow:
        if expr.exp is sp.S.Half:
            return rf"\sqrt{{{latex(expr.base, inline)}}}"
        base = latex(expr.base, inline)
        simple = isinstance(expr.base, sp.Atom | Named | sp.harmonic) and base[0] != "-"
        return f"{base if simple else _bracket(base)}^{{{latex(expr.exp, True)}}}"
    if isinstance(expr, sp.exp):
        return f"e^{{{latex(expr.exp, True)}}}"
    if isinstance(expr, sp.binomial):
        return r"\binom{{{}}}{{{}}}".format(*map(latex, expr.args))
    if isinstance(expr, sp.harmonic):
        return "H_{{{1}}}({0})".format(*(latex(part, True) for part in expr.args))
    if isinstance(expr, sp.factorial):
        return f"{_factor(expr.args[0])}!"
    if isinstance(expr, sp.log) and expr.args[0].is_Atom:
        return rf"\ln {latex(expr.args[0])}"
    if isinstance(expr, sp.Integral | sp.Sum):
        variable, start, stop = (latex(part, True) for part in expr.limits[0])
        if isinstance(expr, sp.Sum):
            return rf"\sum_{{{variable}={start}}}^{{{stop}}} {_factor(expr.function)}"
        return rf"\int_{{{start}}}^{{{stop}}} {_factor(expr.function)}\,\mathrm{{d}}{variable}"
    if isinstance(expr, sp.Derivative):
        variable, order = latex(expr.variables[0]), len(expr.variables)
        power = f"^{order}" * (order > 1)
        product = expr.expr.is_Mul and not _is_reciprocal(expr.expr.args[-1])
        body = _bracket(latex(expr.expr)) if product else _factor(expr.expr)
        return rf"\frac{{\mathrm{{d}}{power}}}{{\mathrm{{d}}{variable}{power}}} {body}"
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


def _storey(expr: sp.Expr) -> str:
    """The top or the bottom of a fraction. A stacked fraction inside one would be too small."""
    text = latex(expr)
    return latex(expr, True) if r"\frac" in text else text


def _product(factors: tuple[sp.Expr, ...], inline: bool) -> str:
    if factors[0].is_Number and factors[0] < 0:
        rest = factors[1:] if factors[0] == -1 else (-factors[0], *factors[1:])
        return "-" + _product(rest, inline)
    *above, last = factors
    if _is_reciprocal(last):
        top = sp.Mul(*above, evaluate=False)
        if not inline:
            return rf"\frac{{{_storey(top)}}}{{{_storey(last.base)}}}"
        bottom = _factor(last.base, True)
        return f"{_factor(top, True)}/{_bracket(bottom) if last.base.is_Mul else bottom}"
    first, *others = factors
    text = latex(first, inline) if first.is_Mul else _factor(first, inline)
    previous = first
    for factor in others:
        following = _factor(factor, inline)
        if inline and _is_reciprocal(sp.Mul.make_args(previous)[-1]):
            text = _bracket(text)  # or a/b c would read as a/(b c)
        previous = factor
        if following[0].isdigit():
            text += r" \cdot"
        elif following.startswith((r"\Gamma", r"\gamma", "B", "e^")) or first.is_Pow:
            text += r"\,"
        text += " " + following
    return text
