"""Table I and Section VI-C: the laws gathered, and the paper's discussion of them."""

from itertools import product

import sympy as sp
from sympy import harmonic, sqrt

from ..machinery.claim import Finding, Grade
from ..machinery.derivation import require
from ..machinery.entry import Check, Entry, Says, require_close
from ..machinery.notation import tex
from ..machinery.numeric import value
from .few_singles import CONTEXT as CONTEXT
from .few_singles import FIRST_THRESHOLD, threshold
from .growth import (
    CACHE,
    COLUMNS,
    DRIFT,
    HUGE,
    NEARLY_FULL,
    NODES,
    WITH_ROOM,
    best,
    check_laws,
    drift,
    series,
)
from .symbols import ANY_TAU, BELOW_BORDER, THREE_HALVES, K, M, N, s, tau, taus


@Entry
def table() -> Check:
    fixed, full = sp.S.One, sqrt(M)
    yield Says(
        "Table I",
        f"""The table gathers Theorems 8, 10 and 11. It adds that $C$ grows like {tex(fixed)} for a
        fixed library, so stays bounded, and like {tex(full)} if $S$ is bounded.""",
        note="We check a growing network in every cell, with Theorem 11 as corrected.",
    )
    for column, laws in ("roomy", WITH_ROOM), ("crowded", WITH_ROOM), ("nearly-full", NEARLY_FULL):
        check_laws(laws, column)
    check_laws({ANY_TAU: fixed}, "fixed")
    return f"Take one spare place. {check_laws({ANY_TAU: full}, 'full')}"


@Entry
def heading() -> Check:
    printed = K * N * (3 - 2 * tau) / (2 * tau)
    yield Says(
        "Table I(a), heading",
        f"If {tex(BELOW_BORDER)}, single copies become common when $M$ passes {tex(printed)}.",
        f"The threshold is {tex(FIRST_THRESHOLD)}, as the paper's Theorem 7 has it.",
        finding=Finding(Grade.MISPRINT, "A heading of the table differs from its theorem"),
    )
    found = threshold(1, CACHE)
    wrong, right = (value(one, K=CACHE, N=HUGE, tau=1) for one in (printed, FIRST_THRESHOLD))
    require(wrong > 1.1 * found, "the printed heading holds")
    require_close(found, right, "the corrected heading", within=0.01)
    return f"""At τ = 1 and N = 10¹⁵, single copies first appear at M = {found / (CACHE * HUGE):.3f}
        KN. The heading gives {wrong / (CACHE * HUGE):.3f} KN."""


@Entry
def fixed_library() -> Check:
    condition, everywhere = tau <= THREE_HALVES, harmonic(M, s) <= K
    yield Says(
        "Table I, l for a fixed library",
        f"If $M$ is fixed and {tex(condition)}, a large network stores no file at every node.",
        f"""That value holds only for a growing library. A fixed one keeps its first file at
        every node if {tex(everywhere)}. The column's law for the cost is right.""",
        finding=Finding(Grade.MISPRINT, "An entry of the table needs a growing library"),
    )
    require(1.25 in taus(condition), "the case below is not covered")
    for exponent, cache in product(taus(condition), range(1, 11)):
        expected = value(everywhere, K=cache, M=20, tau=exponent)
        require(
            (best(20, exponent, cache=cache).l > 1) == expected, f"the rule fails at K = {cache}"
        )
    found = {best(20, 1.25, nodes, 10).l for nodes in NODES}
    require(len(found) == 1 and min(found) > 1, "l tends to 1")
    return f"""With M = 20, K = 10 and τ = 1.25, {min(found) - 1} files are at every node, for N
        from 10⁶ to 10¹⁵."""


@Entry
def last_columns() -> Check:
    law, steep = sqrt(M), tau > 1
    yield Says(
        "Section VI-C, nearly full caches",
        f"When the caches are nearly full of first copies, $C$ essentially grows like {tex(law)}.",
        note=f"""This is a summary in words, and Theorem 11 has the exact orders. It is exact if $S$
        is bounded. If {tex(steep)}, a growing $S$ lowers the order.""",
        finding=Finding(Grade.REMARK, "A growing number of spare places still helps"),
    )
    check_laws({ANY_TAU: law}, "full")
    least = min(drift(series(one, COLUMNS["nearly-full"]), "cost", law) for one in taus(steep))
    require(least > DRIFT, "spare places do not lower the order")
    return f"""With one spare place the law holds for every τ tried. With S = N^0.75 and τ from 1.25
        up, C divided by it falls at least {least:.0f}-fold from N = 10⁶ to 10¹⁵."""
