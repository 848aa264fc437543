"""Theorems 6 to 8: networks in which almost every file has several copies."""

from itertools import product

import sympy as sp
from sympy import Expr, Limit, harmonic, log, oo, sqrt, zeta
from sympy.core.parameters import evaluate

from ..machinery.algebra import is_zero, powers
from ..machinery.claim import Finding, Grade
from ..machinery.derivation import Argued, Derivation, Fact, define, require, step
from ..machinery.entry import Check, Entry, Says
from ..machinery.methods import algebra
from ..machinery.notation import as_written, named, shown, tex, unfold
from ..machinery.numeric import samples, value
from .borders import OFF_BY_TWO
from .growth import HUGE, WITH_ROOM, best, check_laws, first_with, in_words
from .symbols import (
    AT_BORDER,
    AT_ONE,
    BELOW_BORDER,
    BETWEEN,
    FLAT,
    STEEP,
    THREE_HALVES,
    TWO_THIRDS,
    K,
    M,
    N,
    W,
    l,
    p,
    s,
    tau,
    taus,
)

CONTEXT = """A grid of caching nodes and its library grow together. These results say how the best
    plan and the load on its links then grow. See lesson 11."""
CONSTANTS = Finding(Grade.ERROR, "For steep popularity, some constants are only approximate")
with evaluate(False):
    FIRST_THRESHOLD = (1 - s) * K * N


def threshold(exponent: float, cache: int) -> int:
    """The least library, at N = 10¹⁵, in which some file has only one copy."""
    return first_with(lambda one: one.once, exponent, cache)


@Entry
def theorem_6() -> Check:
    printed, right = K - l, K - l + 2
    first, second = (K - l + 1) * l**-s < zeta(s, l), printed * (l - 1) ** -s >= zeta(s, l - 1)
    mended = second.xreplace({printed: right})
    yield Says(
        "Theorem 6",
        f"""With few single copies and {tex(STEEP)}, $l$ tends to the whole number for which
        {tex(first)} and {tex(second)}, or to 1 if there is none.""",
        f"""The second condition comes from equation (10), and also needs {tex(right)} for
        {tex(printed)}.""",
        finding=OFF_BY_TWO,
    )

    def solutions(rule: Expr, exponent: float, cache: int) -> list[int]:
        points = {n: {"K": cache, "l": n, "tau": exponent} for n in range(2, cache + 2)}
        return [n for n, at in points.items() if value(first, **at) and value(rule, **at)]

    cases = list(product(taus(STEEP), (1, 2, 3, 5, 8, 10, 30)))
    for exponent, cache in cases:
        exact = best(10**6, exponent, cache=cache).l
        require((solutions(mended, exponent, cache) or [1]) == [exact], "the corrected (16) fails")
    require(not solutions(second, 3, 10), "the printed (16) has a solution")
    return f"""At K = 10 and τ = 3 the printed pair has no solution, while the optimum has l =
        {best(10**6, 3, cache=10).l}. The corrected pair gives the exact l in {len(cases)}
        networks."""


@Entry
def equation_17() -> Check:
    estimate = 1 + K * (2 * tau - 3) / (2 * tau)
    yield Says(
        "Eq. (17)",
        f"""With few single copies, large caches and {tex(STEEP)}, $l$ tends to about
        {tex(estimate)}.""",
        note="The result is right. The working before it looks damaged in the text we used.",
    )
    error = max(
        abs(value(estimate, K=cache, tau=exponent) - best(10**7, exponent, cache=cache).l)
        for exponent, cache in product(taus(STEEP), (10, 11, 57, 333, 1000))
    )
    require(error < 1, f"the estimate is {error:.1f} out")
    return f"For K from 10 to 1,000 and τ = 2.5 or 3, it is within {error:.1f} of the exact l."


@Entry
def theorem_7() -> Check:
    printed = M**s <= (K - l + 1) * (s - 1) * l ** (s - 1) * N
    rules = {
        BELOW_BORDER: M <= FIRST_THRESHOLD,
        AT_BORDER: M * log(M) <= K * N,
        STEEP: M**s <= (K - l + 1) * N / zeta(s, l),
    }
    as_printed, right = rules | {STEEP: printed}, rules[STEEP]
    yield Says(
        "Theorem 7",
        f"""In a large network, almost no file is stored once exactly when
        {in_words(as_printed)}.""",
        f"""The first two thresholds hold. The third has the right order, which is all that the laws
        use. Its constant is a little too large, since the proof openly approximates a sum by an
        integral. The exact threshold is {shown(right)}""",
        finding=CONSTANTS,
    )

    def passes(rule: Expr, exponent: float, cache: int, factor: float) -> float:
        files = threshold(exponent, cache)
        first = best(files, exponent, cache=cache).l
        return value(rule, M=factor * files, N=HUGE, K=cache, l=first, tau=exponent)

    for (condition, rule), cache in product(rules.items(), (1, 2, 5)):
        margin = 0.05 if condition == AT_BORDER else 0.01
        for exponent in taus(condition):
            verdicts = [passes(rule, exponent, cache, 1 + sign * margin) for sign in (-1, 1)]
            require(verdicts == [1, 0], f"the threshold is elsewhere at τ = {exponent}")
    files = 0.95 * HUGE**0.5
    once = best(files, 3, cache=1).once / files
    require(
        value(printed, M=files, N=HUGE, K=1, l=1, tau=3) and once > 0.1, "the printed rule holds"
    )
    return f"""At N = 10¹⁵ single copies appear within 1% of each threshold (5% for τ = 3/2), once
        it is corrected. At τ = 3 and K = 1, 5% below the printed one, {once:.0%} of the files have
        one copy."""


def _leading_term(files: Expr, power: Expr, size: float) -> Expr:
    """How the sum of j^(−power) grows, if `power` is about `size`."""
    if size == 1:
        return log(files)
    return files ** (1 - power) / (1 - power) if size < 1 else zeta(power)


def _by_leading_terms(fact: Fact) -> bool:
    """With each sum replaced by its leading term, M must cancel and leave the constant."""
    case = {tau: sp.nsimplify(taus(fact.when)[0])}
    ratio = unfold(fact.left.args[0]).replace(
        harmonic, lambda files, power: _leading_term(files, power, float(power.subs(case)))
    )
    gap = sp.powdenest(sp.expand_power_base(ratio, force=True), force=True)  # all are positive
    gap -= unfold(fact.right)
    return is_zero(powers(gap.subs(case) if isinstance(fact.when, sp.Eq) else gap))


@as_written
def theorem_8() -> Derivation:
    cases = samples("tau", "0.3", "0.8", "1", "1.25", "1.5", "2.5")
    cost = named("G", harmonic(M, s) ** THREE_HALVES / harmonic(M, tau))

    def sum_grows(when: sp.Basic) -> Fact:
        ratio = harmonic(M, tau) / _leading_term(M, tau, min(taus(when)))
        return Fact(Limit(ratio, M, oo), sp.S.One, Argued(cases), when=when)

    def law(when: sp.Basic, constant: Expr) -> Fact:
        ratio = cost if WITH_ROOM[when] == 1 else cost / WITH_ROOM[when]
        return Fact(Limit(ratio, M, oo), constant, _by_leading_terms, when=when)

    top = (1 - s) ** THREE_HALVES
    laws = {
        "below 1": law(FLAT, (1 - tau) / top),
        "at 1": law(AT_ONE, 3 * sqrt(3)),
        "between": law(BETWEEN, 1 / (top * zeta(tau))),
        "at 3/2": law(AT_BORDER, 1 / zeta(tau)),
        "above 3/2": law(STEEP, zeta(s) ** THREE_HALVES / zeta(tau)),
    }
    steps = (
        step(
            r"""Suppose that every file is in the middle set, so that $d = K p^{2/3}/W$, where $W$
            is the sum of the $p^{2/3}$. Adding $p/\sqrt{d}$ over the files gives
            $C + 1 = W^{3/2}/\sqrt{K}$. For Zipf's law that is $G/\sqrt{K}$, so $C$ grows like $G$.
            A few files in the other two sets change the constant, but not the order.""",
            Fact(p / sqrt(K * p**TWO_THIRDS / W), p**TWO_THIRDS * sqrt(W / K), algebra),
            define(cost),
            define(s),
        ),
        step(
            r"""A sum $H_\tau(M)$ is within 1 of the area under $x^{-\tau}$ from 1 to $M$. So it
            grows like a power of $M$, grows like a logarithm, or settles at a number, called
            $\zeta(\tau)$. The same goes for $H_s(M)$, so the law changes at $\tau = 1$ and at
            $s = 1$, which is $\tau = 3/2$.""",
            *map(sum_grows, (FLAT, AT_ONE, tau > 1)),
        ),
        step(
            r"""For $\tau$ below 1 both sums grow like powers, and $\tau$ cancels from the exponent.
            Popularity changes only the constant. At $\tau = 1$ the denominator is a logarithm.""",
            laws["below 1"],
            laws["at 1"],
        ),
        step(
            r"""Past 1 the denominator settles, and only the numerator grows. At $\tau = 3/2$ that
            one is a power of a logarithm. Beyond 3/2 it settles too, and $C$ stays bounded.""",
            laws["between"],
            laws["at 3/2"],
            laws["above 3/2"],
        ),
    )
    results = {"G": define(cost), "s": define(s), **laws}
    return Derivation("The exponents of Theorem 8", steps, results, cases)


@Entry
def laws_with_few_singles() -> Check:
    yield Says(
        "Theorem 8",
        f"With few single copies, $C$ grows like {in_words(WITH_ROOM)}.",
        note="""The derivation has every file in the middle set. That the other two sets leave the
        order alone is checked on numbers.""",
        proof=[theorem_8()],
    )
    return check_laws(WITH_ROOM, "roomy")
