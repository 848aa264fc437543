"""The value of a formula in numbers, found without any of SymPy's algebra."""

import operator
from collections.abc import Callable, Mapping
from functools import cache, partial
from typing import Any

import mpmath
import numpy as np
import sympy as sp
from sympy.core.relational import Relational

from caching_kit.proofs.machinery.notation import Named, Root, unfold

# Values by the symbols' names. One may be text, such as "0.7", which mpmath reads in full.
Sample = Mapping[str, Any]
_RELATIONS = {sp.Eq: "eq", sp.Ne: "ne", sp.Lt: "lt", sp.Le: "le", sp.Gt: "gt", sp.Ge: "ge"}


def samples(names: str, *rows: str) -> tuple[Sample, ...]:
    """A table of sample cases, with spaces between its columns."""
    return tuple(dict(zip(names.split(), row.split(), strict=True)) for row in rows)


@cache
def context(digits: int) -> Any:
    """A private mpmath, so that the precision of the caller's own is left alone."""
    mp = mpmath.MPContext()
    mp.dps = digits
    return mp


def precise(expr: sp.Expr, sample: Sample, digits: int = 40) -> Any:
    """The value of `expr` as an mpmath number, which cannot overflow."""
    mp = context(digits)
    return _value(expr, {name: mp.convert(number) for name, number in sample.items()}, mp)


def value(expr: sp.Expr, **sample: Any) -> float:
    """The value of `expr` as a float. A relation has the value 1 if it holds, and 0 if not."""
    return float(precise(expr, sample))


def holds_at(
    left: sp.Expr, right: sp.Expr, sample: Sample, *, digits: int, at_most: bool = False
) -> bool:
    """Whether `left = right` (or `left ≤ right`) at `sample`, to `digits` significant digits."""
    lower, upper = (precise(side, sample, digits + 6) for side in (left, right))
    return bool(
        (lower - upper if at_most else abs(lower - upper)) * 10**digits <= (abs(upper) or 1)
    )


def values(expr: sp.Expr, **arrays: Any) -> Any:
    """The value of `expr` over arrays, in floats, and fast enough to follow a slider."""
    result = _compiled(expr, tuple(arrays))(*arrays.values())
    return result + np.zeros(np.broadcast_shapes(*map(np.shape, arrays.values())))


@cache
def _compiled(expr: sp.Expr, names: tuple[str, ...]) -> Callable[..., Any]:
    from scipy.special import comb

    formula = unfold(expr)
    symbols = {symbol.name: symbol for symbol in formula.free_symbols}
    arguments = [symbols.get(name, sp.Dummy()) for name in names]
    return sp.lambdify(arguments, formula, [{"binomial": comb}, "scipy"], docstring_limit=0)


def power_sum(mp: Any, s: Any, first: Any, last: Any) -> Any:
    """Σ j^(−s) from `first` to `last`, which may be astronomical, by Hurwitz's zeta function."""
    if s == 1:
        return mp.harmonic(last) - mp.harmonic(first - 1)
    start, stop = (mp.zeta(s, n) if n < 1e30 else n ** (1 - s) / (s - 1) for n in (first, last + 1))
    return start - stop


def crossing(mp: Any, function: Callable[[Any], Any], low: Any, high: Any, halvings: int) -> Any:
    """Where a monotonic function of a positive number changes sign, by bisecting its logarithm."""
    sign_at_low = function(low) > 0
    for _ in range(halvings):
        middle = mp.sqrt(low * high)
        low, high = (middle, high) if (function(middle) > 0) == sign_at_low else (low, middle)
    return low


def _value(expr: sp.Expr, point: dict[str, Any], mp: Any) -> Any:
    of = partial(_value, point=point, mp=mp)

    def function_of(variable: sp.Symbol, body: sp.Expr) -> Any:
        return lambda at: _value(body, {**point, variable.name: mp.mpf(at)}, mp)

    if isinstance(expr, Named):
        return of(expr.args[1])
    if expr.is_Symbol:
        return point[expr.name]
    if expr.is_Rational:
        return mp.mpf(expr.p) / expr.q
    if expr.is_Atom:
        return +{sp.pi: mp.pi, sp.oo: mp.inf}[expr]
    if isinstance(expr, Relational):
        return getattr(operator, _RELATIONS[expr.func])(of(expr.lhs), of(expr.rhs))
    if isinstance(expr, Root):
        body, variable = map(unfold, expr.args)
        inner = {root: sp.Symbol(str(root)) for root in body.atoms(Root)}  # each is found once
        point = point | {symbol.name: of(root) for root, symbol in inner.items()}
        function = function_of(variable, body.xreplace(inner))
        return crossing(mp, function, mp.mpf(1e-9), mp.mpf(1e9), mp.prec)
    if isinstance(expr, sp.Integral):
        variable, start, stop = expr.limits[0]
        return mp.quad(function_of(variable, expr.function), [of(start), of(stop)])
    if isinstance(expr, sp.Sum):
        variable, start, stop = expr.limits[0]
        indices = range(int(of(start)), int(of(stop)) + 1)
        return mp.fsum(map(function_of(variable, expr.function), indices))
    if isinstance(expr, sp.Derivative):
        variable, order = expr.variable_count[0]
        at = point[variable.name]
        return mp.diff(function_of(variable, expr.expr), at, int(order), direction=1)
    if isinstance(expr, sp.Limit) and expr.args[2] is sp.oo:
        # An error of order 1/x falls below the precision here; adding to such an x needs more.
        far = mp.mpf(10) ** mp.dps
        with mp.workdps(2 * mp.dps + 5):
            slow = expr.has(sp.harmonic)  # then the error may be of order 1/ln x
            return function_of(expr.args[1], expr.args[0])(mp.exp(far) if slow else far)
    arguments = list(map(of, expr.args))
    if expr.func in (sp.Add, sp.Mul, sp.Min, sp.Max, sp.And):
        gather = {sp.Add: mp.fsum, sp.Mul: mp.fprod, sp.Min: min, sp.Max: max, sp.And: all}
        return gather[expr.func](arguments)
    renamed = {
        sp.Pow: mp.power,
        sp.uppergamma: mp.gammainc,
        sp.lowergamma: lambda s, x: mp.gammainc(s, 0, x),
        sp.harmonic: lambda n, s: power_sum(mp, s, 1, n),
    }
    # `_imp_` is the Python function behind one of SymPy's `implemented_function`s.
    function = renamed.get(expr.func) or getattr(expr, "_imp_", None)
    return mp.convert((function or getattr(mp, expr.func.__name__))(*arguments))
