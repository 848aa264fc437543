"""The value of a formula in mpmath, found without any of SymPy's algebra."""

from collections.abc import Mapping
from functools import cache
from typing import Any

import mpmath
import sympy as sp

from caching_kit.proofs._notation import Named

# A number may be text, such as "0.7", which mpmath reads to full precision.
Sample = Mapping[sp.Symbol, float | str]


def holds_at(
    left: sp.Expr, right: sp.Expr, sample: Sample, *, digits: int, at_most: bool = False
) -> bool:
    """Whether `left = right` (or `left ≤ right`) at `sample`, to `digits` significant digits."""
    mp = _context(digits + 6)
    point = {symbol: mp.mpf(number) for symbol, number in sample.items()}
    lower, upper = _value(left, point, mp), _value(right, point, mp)
    tolerance = (abs(upper) or 1) * mp.mpf(10) ** -digits
    return bool((lower - upper if at_most else abs(lower - upper)) <= tolerance)


def evaluate_at(expr: sp.Expr, sample: Sample) -> float:
    """The value of `expr` at `sample`. Intermediate values may be too large for a float."""
    mp = _context(30)
    return float(_value(expr, {symbol: mp.mpf(number) for symbol, number in sample.items()}, mp))


@cache
def _context(digits: int) -> Any:
    """A private mpmath, so that the precision of the caller's own is left alone."""
    mp = mpmath.MPContext()
    mp.dps = digits
    return mp


def _value(expr: sp.Expr, point: dict[sp.Symbol, Any], mp: Any) -> Any:
    def value(part: sp.Expr) -> Any:
        return _value(part, point, mp)

    def function_of(variable: sp.Symbol, body: sp.Expr) -> Any:
        return lambda at: _value(body, {**point, variable: mp.mpf(at)}, mp)

    if isinstance(expr, Named):
        return value(expr.args[1])
    if expr.is_Symbol:
        return point[expr]
    if expr.is_Rational:
        return mp.mpf(expr.p) / expr.q
    if expr.is_Atom:
        return +{sp.pi: mp.pi, sp.oo: mp.inf}[expr]
    if isinstance(expr, sp.Integral):
        variable, start, stop = expr.limits[0]
        return mp.quad(function_of(variable, expr.function), [value(start), value(stop)])
    if isinstance(expr, sp.Sum):
        variable, start, stop = expr.limits[0]
        indices = range(int(value(start)), int(value(stop)) + 1)
        return mp.fsum(map(function_of(variable, expr.function), indices))
    if isinstance(expr, sp.Derivative):
        variable = expr.variables[0]
        return mp.diff(function_of(variable, expr.expr), point[variable], direction=1)
    if isinstance(expr, sp.Limit) and expr.args[2] is sp.oo:
        # An error of order 1/x falls below the precision here; adding to such an x needs more.
        far = mp.mpf(10) ** mp.dps
        with mp.workdps(2 * mp.dps + 5):
            return function_of(expr.args[1], expr.args[0])(far)
    operations = {
        sp.Add: lambda *terms: mp.fsum(terms),
        sp.Mul: lambda *factors: mp.fprod(factors),
        sp.Pow: mp.power,
        sp.exp: mp.exp,
        sp.gamma: mp.gamma,
        sp.beta: mp.beta,
        sp.uppergamma: mp.gammainc,
        sp.lowergamma: lambda s, x: mp.gammainc(s, 0, x),
    }
    return operations[expr.func](*map(value, expr.args))
