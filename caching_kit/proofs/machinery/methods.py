"""The ways in which SymPy confirms a fact. Each takes a `Fact`, and says if it could prove it."""

from collections.abc import Callable, Mapping, Sequence

import sympy as sp

from caching_kit.proofs.machinery.algebra import in_gammas, is_zero, standard
from caching_kit.proofs.machinery.derivation import Fact

Method = Callable[[Fact], bool]


def algebra(fact: Fact) -> bool:
    """Substitute the given facts; what is left must cancel."""
    return is_zero(_substitute(_gap(fact), fact.given))


def induction(index: sp.Symbol) -> Method:
    """The fact holds at 1, and passes from `index` to `index + 1`."""

    def prove(fact: Fact) -> bool:
        passed_on = _substitute(_gap(fact.at({index: index + 1})), [fact])
        return is_zero(_gap(fact.at({index: 1}))) and is_zero(passed_on)

    return prove


def same_slope(variable: sp.Symbol, meeting_at: sp.Expr) -> Method:
    """Both sides have the same derivative, and they meet at one point."""

    def prove(fact: Fact) -> bool:
        gap = _gap(fact)
        return is_zero(gap.diff(variable)) and is_zero(gap.subs(variable, meeting_at).doit())

    return prove


def signs(at_least: Mapping[sp.Symbol, int]) -> Method:
    """Write each symbol as its least value plus a surplus; no term may then have the wrong sign."""

    def prove(fact: Fact) -> bool:
        shift = {symbol: low + sp.Dummy(nonnegative=True) for symbol, low in at_least.items()}
        return bool(sp.expand_mul(-_gap(fact).subs(shift)).is_nonnegative)

    return prove


def convexity(variable: sp.Symbol) -> Method:
    """The right side leaves the left with the same value and slope at 0, and then bends up."""

    def prove(fact: Fact) -> bool:
        lead = -_gap(fact)
        touches = all(is_zero(lead.diff(variable, n).subs(variable, 0)) for n in (0, 1))
        return touches and bool(sp.factor(lead.diff(variable, 2)).is_nonnegative)

    return prove


def scaled(factor: sp.Expr) -> Method:
    """The inequality is the given one, multiplied by a positive factor."""

    def prove(fact: Fact) -> bool:
        (given,), scale = fact.given, in_gammas(standard(factor))
        return (
            given.at_most and bool(scale.is_positive) and is_zero(_gap(fact) - scale * _gap(given))
        )

    return prove


def _gap(fact: Fact) -> sp.Expr:
    return standard(fact.left) - standard(fact.right)


def _substitute(expr: sp.Expr, given: Sequence[Fact]) -> sp.Expr:
    """Replace the left side of each given equation by its right side, in order."""
    for fact in given:
        if not fact.at_most:
            left, right = standard(fact.left), standard(fact.right)
            # Constants move in and out of sums and integrals, so match without them.
            constant, core = left.as_independent(sp.Integral, sp.Sum, as_Add=False)
            expr = standard(expr.xreplace({left: right} if core == 1 else {core: right / constant}))
    return expr
