"""The ways in which SymPy proves a fact.

Each method takes a `Fact` and says whether it could prove it. None calls `simplify`, whose time
is unpredictable: both sides are brought to one normal form, where equal means identical.
"""

from collections.abc import Callable, Mapping, Sequence
from itertools import combinations

import sympy as sp

from caching_kit.proofs._derivation import Fact
from caching_kit.proofs._notation import Named

Method = Callable[[Fact], bool]


def algebra(fact: Fact) -> bool:
    """Substitute the given facts; what is left must cancel."""
    return _is_zero(_substitute(_gap(fact), fact.given))


def induction(index: sp.Symbol) -> Method:
    """The fact holds at 1, and passes from `index` to `index + 1`."""

    def prove(fact: Fact) -> bool:
        passed_on = _substitute(_gap(fact.at({index: index + 1})), [fact])
        return _is_zero(_gap(fact.at({index: 1}))) and _is_zero(passed_on)

    return prove


def same_slope(variable: sp.Symbol, meeting_at: sp.Expr) -> Method:
    """Both sides have the same derivative, and they meet at one point or at infinity."""

    def prove(fact: Fact) -> bool:
        gap = _gap(fact)
        if meeting_at is sp.oo:
            there = _limit(sp.Limit(gap, variable, sp.oo), fact.given)
        else:
            there = gap.subs(variable, meeting_at).doit()
        return _is_zero(gap.diff(variable)) and _is_zero(there)

    return prove


def change_of_variable(value: sp.Expr) -> Method:
    """Writing `value` for the right integral's variable turns it into the left integral."""

    def prove(fact: Fact) -> bool:
        old_factor, old = _evaluate(fact.left).as_independent(sp.Integral, as_Add=False)
        new_factor, new = _evaluate(fact.right).as_independent(sp.Integral, as_Add=False)
        if not (isinstance(old, sp.Integral) and isinstance(new, sp.Integral)):
            return False
        (x, *old_ends), (z, *new_ends), image = old.limits[0], new.limits[0], _evaluate(value)
        changed = new_factor * new.function.subs(z, image) * image.diff(x)
        ends_match = [image.subs(x, end) for end in old_ends] == new_ends
        return ends_match and _is_zero(old_factor * old.function - changed)

    return prove


def signs(at_least: Mapping[sp.Symbol, int]) -> Method:
    """Write each symbol as its least value plus a surplus; no term may then have the wrong sign."""

    def prove(fact: Fact) -> bool:
        shift = {symbol: low + sp.Dummy(nonnegative=True) for symbol, low in at_least.items()}
        return bool(sp.expand_mul(-_gap(fact).subs(shift)).is_nonnegative)

    return prove


def _gap(fact: Fact) -> sp.Expr:
    return _evaluate(fact.left) - _evaluate(fact.right)


def _evaluate(expr: sp.Expr) -> sp.Expr:
    """Undo the abbreviations, take the derivatives, and give sums and integrals a standard form."""
    if isinstance(expr, Named):
        return _evaluate(expr.args[1])
    if not expr.args:
        return expr
    expr = expr.func(*map(_evaluate, expr.args))
    if isinstance(expr, sp.Derivative):
        return expr.expr.diff(*expr.variables)
    if isinstance(expr, sp.Integral | sp.Sum):
        variable, start, stop = expr.limits[0]
        if isinstance(expr, sp.Sum) and stop == start:
            return expr.function.subs(variable, start)
        if isinstance(expr, sp.Sum) and stop.as_coeff_Add()[0].is_positive:
            shorter = _evaluate(sp.Sum(expr.function, (variable, start, stop - 1)))
            return shorter + expr.function.subs(variable, stop)
        constant, body = _powers(expr.function).as_independent(variable, as_Add=False)
        return constant * expr.func(body, expr.limits[0])
    return expr


def _powers(expr: sp.Expr) -> sp.Expr:
    """Give each base one exponent."""
    merged = sp.powsimp(sp.expand_power_base(expr), combine="exp")
    return merged.replace(lambda part: part.is_Pow, lambda p: p.base ** sp.expand(p.exp))


def _substitute(expr: sp.Expr, given: Sequence[Fact]) -> sp.Expr:
    """Replace the left side of each given equation by its right side, in order."""
    for fact in given:
        if not fact.at_most and not isinstance(fact.left, sp.Limit):
            left, right = _evaluate(fact.left), _evaluate(fact.right)
            # Constants move in and out of sums and integrals, so match without them.
            constant, core = left.as_independent(sp.Integral, sp.Sum, as_Add=False)
            rule = {left: right} if core == 1 else {core: right / constant}
            expr = _evaluate(expr.xreplace(rule))
    return expr.replace(lambda part: isinstance(part, sp.Limit), lambda part: _limit(part, given))


def _limit(limit: sp.Limit, given: Sequence[Fact]) -> sp.Expr:
    """Ask SymPy, or if limits are given, write each term as a constant times a product of them."""
    body, variable, point, _ = limit.args
    known = [
        (_evaluate(fact.left.args[0]), _evaluate(fact.right))
        for fact in given
        if isinstance(fact.left, sp.Limit) and fact.left.args[1:3] == (variable, point)
    ]
    if not known:
        return sp.limit(body, variable, point)
    products = [group for size in range(len(known) + 1) for group in combinations(known, size)]

    def limit_of(term: sp.Expr) -> sp.Expr:
        for group in products:
            constant = _powers(term / sp.Mul(*(piece for piece, _ in group)))
            if not constant.has(variable):
                return constant * sp.Mul(*(value for _, value in group))
        return sp.nan

    flat = sp.Add(*(sp.expand_mul(term, deep=False) for term in sp.Add.make_args(body)))
    return sp.Add(*map(limit_of, sp.Add.make_args(flat)))


def _upper_gamma(order: sp.Expr, x: sp.Expr) -> sp.Expr:
    """Lower the order by Γ(s + 1, x) = s Γ(s, x) + x^s e^(−x), a rule that SymPy does not apply."""
    if order.as_coeff_Add()[0] >= 1:
        return (order - 1) * _upper_gamma(order - 1, x) + x ** (order - 1) * sp.exp(-x)
    return sp.uppergamma(order, x)


def _is_zero(expr: sp.Expr) -> bool:
    expr = expr.replace(sp.beta, lambda s, t: sp.gamma(s) * sp.gamma(t) / sp.gamma(s + t))
    expr = expr.replace(sp.lowergamma, lambda s, x: sp.gamma(s) - sp.uppergamma(s, x))
    expr = _powers(sp.expand_func(expr.replace(sp.uppergamma, _upper_gamma)))
    numerator, _ = sp.together(expr).as_numer_denom()
    return bool(sp.expand(numerator) == 0)
