"""Equation (4): a sum of powers lies between two integrals."""

from itertools import combinations

from sympy import Expr, Integral, Sum, log

from ..machinery.claim import Finding, Grade
from ..machinery.derivation import Derivation, Fact, cite, require, step
from ..machinery.entry import Check, Entry, Says
from ..machinery.methods import same_slope
from ..machinery.notation import as_written, named, shown, tex
from ..machinery.numeric import value
from .symbols import AT_ONE, SAMPLES, a, argued, b, j, m, n, tau, taus, x

CONTEXT = """With Zipf's law of popularity, the cost is made of sums of powers. To see how they
    grow, the paper compares them with integrals. See lesson 11."""


def _total() -> Expr:
    return named(r"H_{\tau}(n) - H_{\tau}(m)", Sum(j**-tau, (j, m + 1, n)))


@as_written
def harmonic_bounds() -> Derivation:
    def area(start: Expr, stop: Expr) -> Expr:
        return Integral(x**-tau, (x, start, stop))

    def closed(start: Expr, stop: Expr) -> Expr:
        return (stop ** (1 - tau) - start ** (1 - tau)) / (1 - tau)

    def at_most(left: Expr, right: Expr) -> Fact:
        return Fact(left, right, argued, at_most=True)

    lower, upper = at_most(closed(m + 1, n + 1), _total()), at_most(_total(), 1 + closed(m + 1, n))
    steps = (
        step(
            r"""Let $H_\tau(n)$ be the sum of $j^{-\tau}$ for $j$ from 1 to $n$. Draw each term as a
            bar of width 1. The curve $x^{-\tau}$ never rises, so a bar has at least the area under
            the curve just after $j$, and at most the area just before $j$.""",
            at_most(area(j, j + 1), j**-tau),
            at_most(j**-tau, area(j - 1, j)),
        ),
        step(
            """Add the bars from $j = m + 1$ to $n$. For the upper bound, treat the first bar
            separately: its height is at most 1.""",
            at_most(area(m + 1, n + 1), _total()),
            at_most(_total(), 1 + area(m + 1, n)),
        ),
        step(
            r"""For $\tau \ne 1$ the area is a difference of powers. Both sides have the same slope
            in $b$, and both are 0 at $b = a$.""",
            Fact(area(a, b), closed(a, b), same_slope(b, a)),
        ),
        step(
            r"""Put in the limits to get (4). As $n$ grows, the sum grows like $n^{1-\tau}$ if
            $\tau$ is below 1, and stays bounded if $\tau$ is above 1.""",
            lower,
            upper,
        ),
        step(
            r"""For $\tau = 1$ the area is a logarithm. So the sum lies between $\ln((n+1)/(m+1))$
            and $1 + \ln(n/(m+1))$. The text we used has a misprint in this upper bound.""",
            Fact(Integral(1 / x, (x, a, b)), log(b) - log(a), same_slope(b, a)),
        ),
    )
    title = "Sums between integrals: equation (4)"
    return Derivation(title, steps, {"lower": lower, "upper": upper}, SAMPLES)


def _require_sharp(lower: Expr, upper: Expr, exponent: float) -> None:
    """A looser bound would be true too, so each must also come close somewhere."""
    cases = [{"m": low, "n": high, "tau": exponent} for low, high in combinations(range(25), 2)]
    for gap in _total() - lower, upper - _total():
        least = min(value(gap, **case) for case in cases)
        require(-1e-20 < least < 0.01, "a bound fails, or is loose")
    require(max(value(upper - lower, **case) for case in cases) <= 1, "the bounds are far apart")


@Entry
def sums() -> Check:
    lower, upper = cite(harmonic_bounds, "lower").left, cite(harmonic_bounds, "upper").right
    yield Says(
        "Eq. (4), τ ≠ 1",
        f"""Unless {tex(AT_ONE)}, the sum {tex(_total())} lies between {shown(lower)} and
        {shown(upper)}""",
        note="SymPy confirms the integrals. Comparing the sum with them is argued in words.",
        proof=[harmonic_bounds()],
    )
    _require_sharp(lower, upper, 0.7)
    return None


@Entry
def sums_at_one() -> Check:
    lower, printed, upper = log((n + 1) / (m + 1)), log((n + 1) / (m + 2)), 1 + log(n / (m + 1))
    yield Says(
        "Eq. (4), τ = 1",
        f"If {tex(AT_ONE)}, the sum {tex(_total())} lies between {tex(lower)} and {tex(printed)}.",
        f"""The upper bound should be {tex(upper)}, as the paper's line above gives. No law is
        affected.""",
        finding=Finding(Grade.MISPRINT, "An upper bound is below its lower bound"),
    )
    _require_sharp(lower, upper, *taus(AT_ONE))
    low, total, wrong, high = (
        value(one, m=0, n=10, tau=1) for one in (lower, _total(), printed, upper)
    )
    require(wrong < low, "the printed bound is above the lower one")
    return f"""At m = 0 and n = 10 the sum is {total:.3f}, the printed upper bound {wrong:.3f} and
        the corrected one {high:.3f}. The corrected bounds hold for every m below n up to 24."""
