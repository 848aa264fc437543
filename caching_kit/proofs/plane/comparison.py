"""Equation (4) and Theorems 1 and 2: coding costs no more than storing plain parts."""

from itertools import product
from typing import Any

import numpy as np
from sympy import Expr, S, Sum, Symbol, exp, log

from caching_kit import plane

from ..machinery.claim import Finding, Grade
from ..machinery.derivation import Derivation, Fact, require, step
from ..machinery.entry import Check, Entry, Says, require_close, where
from ..machinery.methods import algebra, signs
from ..machinery.notation import as_written, named, tex
from ..machinery.numeric import values
from .symbols import COST, MISS, REACH, SAMPLES, a, argued, delta, i, j, k, model, n, q

CONTEXT = """Each cache holds one part of a file (uncoded) or a random mixture of its parts (coded).
    A client collects the file from caches nearby, and pays for distance. See lessons 1 and 2."""
FIELD_SIZES = (2, 3, 4, 16, 256)
ZERO_VECTOR = Finding(
    Grade.ERROR,
    "A cache may store the all-zero mixture",
    """Never let a cache draw coefficients that are all zero. Coding then never loses, as the
    paper says. With the paper's own field of 256 values the difference is slight.""",
)


@Entry
def transmit_power() -> Check:
    rate, power = Symbol("R", positive=True), Symbol("P", positive=True)
    achieved, needed = log(1 + power * delta**-a) / 2, (exp(2 * rate) - 1) * delta**a
    yield Says(
        "Eq. (4)",
        f"""A power $P$ gives the rate {tex(achieved)}. So the rate $R$ takes the power
        {tex(needed)}.""",
        note="The formula for the rate is the paper's model, and is taken as given.",
        proof=[Fact(achieved.xreplace({power: needed}), rate, algebra)],
    )
    return "SymPy puts this power into the formula for the rate, and gets back R."


@as_written
def theorem_1() -> Derivation:
    def average(size: Expr) -> Expr:
        return named("A", (q**size - 1) / size, size)

    def lines(rank: Expr) -> Expr:
        """The lines through the origin in a span: a second count, for the spot check."""
        return Sum(q**j, (j, 0, rank - 1))

    coded, uncoded = (q**i - 1) / (q**k - 1), i / k
    surplus = q**n * (n * (q - 1) - 1) + 1
    result = Fact(coded, uncoded, argued, at_most=True)
    steps = (
        step(
            """A client that has $i$ of the $k$ parts finds the next uncoded cache useless if it
            holds one of them. A coded cache holds one of the $q^k - 1$ combinations that are not
            zero, and is useless if that is among the $q^i - 1$ which the client can already form
            from its $i$ packets.""",
            Fact(named(r"P_{\text{uncoded}}", Sum(1 / k, (j, 1, i))), uncoded, model),
            Fact(named(r"P_{\text{coded}}", lines(i) / lines(k)), coded, model),
        ),
        step(
            """To compare the two chances, write $A(n) = (q^n - 1)/n$. Their difference then has the
            sign of $A(k) - A(i)$.""",
            Fact(uncoded - coded, i / (q**k - 1) * (average(k) - average(i)), algebra),
        ),
        step(
            """So coding wins if $A$ never falls. Look at one step of $A$, over a common
            denominator.""",
            Fact(average(n + 1) - average(n), surplus / (n * (n + 1)), algebra),
        ),
        step(
            r"""A field has $q \ge 2$ elements and $n \ge 1$, so $n(q - 1)$ is at least 1. The top
            of the fraction is then at least 1, and $A$ rises at every step.""",
            Fact(S.One, surplus, signs({q: 2, n: 1}), at_most=True),
        ),
        step(
            r"""Climbing from $i$ to $k$ gives $A(i) \le A(k)$, which is the inequality. At every
            stage the coded client is then no more likely to pass over a cache, so the two searches
            can be paired with the coded one never behind, and Theorem 1 follows for any cost that
            grows with distance.""",
            result,
        ),
    )
    title = "Theorem 1: a coded cache is less often useless"
    return Derivation(title, steps, {"useless": result}, SAMPLES)


@Entry
def coding_wins() -> Check:
    zero, parts, size = q**-k, 2, 2
    yield Says(
        "Theorem 1",
        """For any layout, any field size and any bounded cost that grows with distance, coding
        costs no more on average than storing plain parts.""",
        f"""It holds once no cache may store the mixture whose coefficients are all zero. The paper
        draws each coefficient freely, so a cache stores that one with probability {tex(zero)}.
        Coding can then lose, for instance if {where(k=parts, q=size)}.""",
        "Counting the mixtures and pairing the two searches are arguments in words.",
        ZERO_VECTOR,
        proof=[theorem_1()],
    )
    wasted = plane.useless_probability("coded", parts=3, field_size=4, allow_zero=True)[0]
    require_close(wasted, values(zero, q=4.0, k=3), "the chance of the zero vector")
    for field_size, cap in product(FIELD_SIZES, (50, REACH)):
        setting: dict[str, Any] = COST | {"parts": np.arange(1, 31), "max_distance": cap}
        ratio = plane.coded_cost(**setting, field_size=field_size) / plane.uncoded_cost(**setting)
        require((ratio < 1 + 1e-12).all(), f"coding loses at q = {field_size} without zero vectors")
    uncoded = plane.uncoded_cost(parts=parts, **COST)
    printed, mended = (
        plane.coded_cost(parts=parts, **COST, field_size=size, allow_zero=allowed)
        for allowed in (True, False)
    )
    require(printed > uncoded, "coding wins even with the zero vector")
    return f"""In that case, with the paper's density and cap and a = 2, the uncoded cost is
        {uncoded:,.0f}; the coded cost is {printed:,.0f} with the zero mixture and {mended:,.0f}
        without."""


@Entry
def near_ideal() -> Check:
    share = 1 - (1 - 1 / q) ** k
    yield Says(
        "Theorem 2",
        f"A real code costs more than the ideal code by at most {tex(share)} times the worst cost.",
        note="Checked for the paper's two costs on a Poisson layout, not for every cost.",
    )
    parts, used = np.arange(1, 31), []
    measures: tuple[tuple[Any, ...], ...] = (
        (plane.coded_cost, plane.coded_cost_bound, COST, parts * REACH ** COST["exponent"]),
        (plane.coded_miss, plane.coded_miss_bound, MISS, 1),
    )
    for (exact, bound, setting, worst), size, zero in product(measures, FIELD_SIZES, (True, False)):
        ideal, allowance = exact(parts=parts, **setting), worst * values(share, k=parts, q=size)
        require_close(
            bound(parts=parts, **setting, field_size=size), ideal + allowance, "the bound"
        )
        excess = exact(parts=parts, **setting, field_size=size, allow_zero=zero) - ideal
        used.append(excess / allowance)
    require(np.min(used) > -1e-9 and np.max(used) <= 1, "an exact value lies outside the bounds")
    return f"""In {np.size(used)} cases, with and without the zero mixture, the exact cost uses at
        most {np.max(used):.0%} of this allowance."""
