"""Theorems 9 to 11: networks in which many files are down to one copy."""

import math
from itertools import product

from sympy import Expr, harmonic, log, sqrt, zeta

from caching_kit import grid
from caching_kit.grid import Growth

from ..machinery.claim import Finding, Grade
from ..machinery.derivation import require
from ..machinery.entry import Check, Entry, Says, require_close
from ..machinery.notation import shown, tex
from ..machinery.numeric import value
from .few_singles import CONSTANTS, FIRST_THRESHOLD
from .few_singles import CONTEXT as CONTEXT
from .growth import (
    CACHE,
    COLUMNS,
    DRIFT,
    HUGE,
    NEARLY_FULL,
    WITH_ROOM,
    best,
    check_laws,
    drift,
    first_with,
    in_words,
    series,
)
from .symbols import (
    ANY_TAU,
    AT_BORDER,
    AT_ONE,
    BELOW_BORDER,
    BETWEEN,
    FLAT,
    STEEP,
    K,
    M,
    N,
    S,
    l,
    r,
    s,
    tau,
    taus,
)

FULL_CACHES = "If first copies take up nearly all of the room, and"


def _at(formula: Expr, files: float, exponent: float, cache: int = CACHE) -> float:
    """A formula's value at the exact optimum of a network with N = 10¹⁵."""
    one, spare = best(files, exponent, cache=cache), cache * HUGE - round(files)
    return value(formula, M=round(files), N=HUGE, K=cache, S=spare, tau=exponent, l=one.l, r=one.r)


@Entry
def theorem_9() -> Check:
    ratios = {BELOW_BORDER: (r, S * (3 - 2 * tau) / (2 * tau)), AT_BORDER: (r * log(r), S)}
    cases = [tex(a, r"\approx", b) + f" if {tex(when)}" for when, (a, b) in ratios.items()]
    yield Says(
        "Theorem 9, Eqs (18), (19) and (25)",
        f"""With many single copies and a growing $S$, no file is at every node, and
        {" and ".join(cases)}.""",
        note="The theorem cites the threshold of Theorem 6. We read that as Theorem 7.",
    )
    error = 0.0
    for (condition, (left, right)), share in product(ratios.items(), (0.8, 0.99)):
        for exponent in taus(condition):
            files = share * CACHE * HUGE
            error = max(error, abs(_at(left / right, files, exponent) - 1))
            require(_at(l, files, exponent) == 1, "a file is at every node")
            require(
                condition == AT_BORDER or _at(r < FIRST_THRESHOLD, files, exponent), "(25) fails"
            )
    require(error < 0.02, f"the estimate of r is {error:.0%} out")
    return f"""At N = 10¹⁵, with 80% or 99% of the room taken by first copies, both are within
        {error:.1%}."""


@Entry
def equation_20() -> Check:
    estimate = (K + 1 - M / N) * (2 * tau - 3) / (2 * tau)
    rough, sharp = (K - 3 / (2 * tau - 3)) * N, (K - zeta(s)) * N
    yield Says(
        "Theorem 9, Eq. (20)",
        f"""With many single copies and {tex(STEEP)}, $l$ is about {tex(estimate)}. It falls to 1
        when $M$ passes about {tex(rough)}.""",
        note=f"""The paper calls this approximate, and points to (16) for the precise value. The
        estimate is good. We add the exact point at which $l$ falls to 1: it is {tex(sharp)}.""",
        finding=Finding(Grade.REMARK, "An approximate border has an exact form"),
    )
    for exponent in taus(STEEP):
        error = max(abs(_at(estimate - l, 2 * HUGE, exponent, cache)) for cache in (10, 37, 100))
        require(error <= 1.5, "(20) is far out")
        border = first_with(lambda one: one.l == 1, exponent, 4)
        require_close(
            value(sharp, K=4, N=HUGE, tau=exponent), border, "the exact border", within=0.01
        )
        require(
            0.5 < (value(rough, K=4, N=HUGE, tau=exponent) - border) / HUGE < 1, "the rough border"
        )
    return """At N = 10¹⁵ the estimate of l is within 1.5 of the exact value. With K = 4, l falls to
        1 within 1% of our value of M, which is less than N below the paper's."""


@Entry
def equations_21_22() -> Check:
    before, after = (K - M / N) * N ** (1 / s) * (2 * tau - 3) / (2 * tau), (s * S) ** (1 / s)
    sharp = ((N * (K - l + 1) - M) / zeta(s, l)) ** (1 / s)
    yield Says(
        "Theorem 9, Eqs (21) and (22)",
        f"""With many single copies and {tex(STEEP)}, $r$ approaches {tex(before)} while some file
        is at every node, and {tex(after)} after that.""",
        f"""Both have the right order, which is all that the laws use. Their constants are
        approximate, as the proof says: it puts an integral for a sum. In both cases $r$ approaches
        {shown(sharp)}""",
        """The statement's constants also differ from the proof's, which are nearer. Most of the gap
        in the evidence for (22) comes from that slip of the pen.""",
        finding=CONSTANTS,
    )
    for exponent, cache, share in product(taus(STEEP), (1, 8), (0.3, 0.9)):
        files = round(share * cache * HUGE)
        guess = grid.estimate_indices(files=files, exponent=exponent, nodes=HUGE, cache=cache).r
        found = [_at(sharp, files, exponent, cache), guess]
        require_close(found, _at(r, files, exponent, cache), "the sharp form", within=0.001)
    off = _at(before / r, HUGE, 3, 3), _at(after / r, 0.9 * HUGE, 2.5, 1)
    require(
        all(0.1 < abs(math.log(one)) < 1 for one in off),
        "a printed constant holds, or its order fails",
    )
    return f"""At N = 10¹⁵, (21) gives {off[0]:.2f} times the exact r (τ = 3, K = 3, M = N), and
        (22) {off[1]:.2f} times (τ = 2.5, K = 1, M = 0.9N). Our form is within 0.1% in 8
        networks."""


@Entry
def equation_23() -> Check:
    low, high = S + r - 1 > (r - 1) ** s * harmonic(r - 1, s), S + r <= r**s * harmonic(r, s)
    yield Says(
        "Theorem 9, Eq. (23)",
        f"""If $S$ is bounded, no file is at every node, and $r$ is fixed by {tex(low)} and
        {tex(high)}.""",
        note="This needs unequal popularity. Equally popular files all share the spare places.",
    )
    cases = list(product(taus(ANY_TAU), (1, 4, 49)))
    for exponent, spare in cases:
        one = best(CACHE * HUGE - spare, exponent)
        fits = [
            n
            for n in (one.r - 1, one.r, one.r + 1)
            if n > 1 and all(value(rule, S=spare, r=n, tau=exponent) for rule in (low, high))
        ]
        require(one.l == 1 and fits == [one.r], f"(23) fails at τ = {exponent} and S = {spare}")
    return f"""They single out the exact r in {len(cases)} networks with N = 10¹⁵ and up to 49 spare
        places."""


@Entry
def theorem_10() -> Check:
    yield Says(
        "Theorem 10",
        f"""With many single copies, while a fixed share of the room stays spare, $C$ still grows
        like {in_words(WITH_ROOM)}.""",
        note="""Where a logarithm is raised to a power, the paper takes that of $r$, of the same
        order.""",
    )
    return check_laws(WITH_ROOM, "crowded")


@Entry
def theorem_11() -> Check:
    laws = {condition: NEARLY_FULL[condition] for condition in (FLAT, BETWEEN, AT_BORDER)}
    yield Says(
        "Theorem 11",
        f"If first copies take up nearly all of the room, $C$ grows like {in_words(laws)}.",
        note="""Where a logarithm is raised to a power, the paper takes that of $r$, of the same
        order.""",
    )
    return check_laws(laws, "nearly-full")


def _printed_fails(condition: Expr, printed: Expr, growth: Growth) -> str:
    evidence = check_laws({condition: NEARLY_FULL[condition]}, "nearly-full", growth)
    factor = drift(series(taus(condition)[0], growth), "cost", printed)
    require(factor > DRIFT, "the printed law holds")
    return f"""{evidence} The ratio to the printed law, at τ = {taus(condition)[0]}, varies by a
        factor of {factor:.3g} from N = 10⁶ to 10¹⁵."""


@Entry
def theorem_11_at_one() -> Check:
    printed, right = sqrt(M), NEARLY_FULL[AT_ONE]
    yield Says(
        "Theorem 11, τ = 1",
        f"{FULL_CACHES} {tex(AT_ONE)}, then $C$ grows like {tex(printed)}.",
        f"""It grows like {tex(right)}. That is the printed law if $S$ grows like a smaller power of
        $M$, and is less only when the spare share of the room shrinks very slowly.""",
        finding=Finding(Grade.ERROR, "One law misses a logarithm when the caches fill very slowly"),
    )
    check_laws({AT_ONE: right}, "nearly-full")
    require(
        drift(series(1, COLUMNS["nearly-full"]), "cost", printed) < DRIFT,
        "the printed law never holds",
    )
    return f"Let S be about M/ln M. {_printed_fails(AT_ONE, printed, Growth.log_spare())}"


@Entry
def theorem_11_steep() -> Check:
    printed, right = sqrt(M) / S ** (3 * (tau - 1) / (2 * tau)), NEARLY_FULL[STEEP]
    yield Says(
        "Theorem 11 and Table I(c), τ above 3/2",
        f"{FULL_CACHES} {tex(STEEP)}, then $C$ grows like {tex(printed)}.",
        f"""That is the cost of the single copies alone. The middle set costs more, and the paper's
        own proof ends with the right law, {tex(right)}.""",
        finding=Finding(
            Grade.MISPRINT,
            "A theorem states a different law from the one that it proves",
            """For steep popularity and nearly full caches, take the law from the end of the proof
            of Theorem 11, and not from its statement or from Table I.""",
        ),
    )
    growth = COLUMNS["nearly-full"]
    require(
        drift(series(2.5, growth), "cost_once", printed) < DRIFT,
        "the single copies follow another law",
    )
    return f"Let S = N^{growth.value}. {_printed_fails(STEEP, printed, growth)}"
