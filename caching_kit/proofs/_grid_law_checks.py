"""Checks of the grid paper's limits, against the exact optimum of ever larger networks."""

from collections.abc import Sequence
from itertools import product
from math import log
from typing import SupportsInt

import numpy as np
from scipy.special import zeta

from caching_kit import grid
from caching_kit._checks import Floats
from caching_kit.grid import Growth
from caching_kit.proofs import _grid_derivations as derivations
from caching_kit.proofs._derivation import require
from caching_kit.proofs._ledger import check_derivations, require_close

Case = tuple[float, Growth]

NODES, CACHE, HUGE = 10 ** np.arange(6, 16), 2, 10**15
# Over NODES, a factor N^0.05 changes by 2.8 and log N by 2.5. Both exceed DRIFT², so a law
# that passes would fail with either factor put in or taken out.
DRIFT = 1.5
TAUS = (0.5, 1, 1.25, 1.5, 2.5)  # one for each row of Table I
ROOMY = [(tau, Growth.power(0.9 if tau <= 1.5 else 0.5)) for tau in TAUS]
CROWDED = [(tau, Growth.share(0.8)) for tau in TAUS]
NEARLY_FULL = [(tau, Growth.spare(0.75)) for tau in TAUS]
FULL = [(tau, Growth.spare(0)) for tau in TAUS]
FIXED = [(tau, Growth.fixed(100)) for tau in TAUS]


def _best(files: float, tau: float, nodes: SupportsInt, cache: int = CACHE) -> grid.Optimum:
    return grid.zipf_replication(files=round(files), exponent=tau, nodes=int(nodes), cache=cache)


def _series(tau: float, growth: Growth) -> tuple[Floats, list[grid.Optimum]]:
    files = growth.files(nodes=NODES, cache=CACHE).astype(float)
    return files, [_best(m, tau, n) for m, n in zip(files, NODES, strict=True)]


def _drift(values: Sequence[float], law: Floats) -> float:
    ratio = np.divide(values, law)
    return float(ratio.max() / ratio.min())


def laws(cases: Sequence[Case], column: str = "") -> str:
    """The exact cost must keep in step with the law of each case."""
    drifts = []
    for tau, growth in cases:
        law = grid.scaling_law(exponent=tau, cache=CACHE, growth=growth)
        require(column in ("", law.column), f"τ = {tau} is in the column {law.column}")
        files, optima = _series(tau, growth)
        drifts.append(_drift([one.cost for one in optima], law.predict(nodes=NODES, files=files)))
        require(drifts[-1] < DRIFT, f"at τ = {tau}, C ÷ {law.formula} drifts by {drifts[-1]:.2f}")
    return (
        f"From N = 10⁶ to 10¹⁵, the exact C divided by the law varies by a factor of at most "
        f"{max(drifts):.2f}. A further factor of log N or N^0.05 would fail this check."
    )


def lemma_2() -> str:
    small = _best(100, 1.4, 10**4, 10).l
    for tau, growth in product((0.5, 1, 1.4, 1.5), (Growth.power(0.9), Growth.share(0.8))):
        files = int(growth.files(nodes=HUGE // 10, cache=10))
        require(_best(files, tau, HUGE // 10, 10).l == 1, f"l is above 1 at τ = {tau}")
    return (
        "With K = 10 and N = 10¹⁴, l = 1 in 8 networks with τ from 0.5 to 1.5. With only 100 "
        f"files, τ = 1.4 has l = {small}."
    )


def below_root(part: str) -> str:
    """`part` names a field of the optimum."""
    largest = max(
        getattr(one, part) / nodes**0.5
        for case in ROOMY + CROWDED + NEARLY_FULL + FULL
        for one, nodes in zip(_series(*case)[1], NODES, strict=True)
    )
    require(largest <= 1 + 1e-9, f"{part} exceeds √N")
    return f"In 20 growing networks, from N = 10⁶ to 10¹⁵, it is at most {largest:.3f} √N."


def lemma_4() -> str:
    drifts = []
    for tau, growth in CROWDED + NEARLY_FULL:
        if tau != 1:
            files, optima = _series(tau, growth)
            r = np.array([one.r for one in optima], dtype=float)
            forms = [r ** (1 - tau) - files ** (1 - tau), r ** (1 - tau)] if tau > 1 else [r**0]
            costs = [one.cost_once for one in optima]
            drifts += [_drift(costs, np.sqrt(NODES) * form) for form in forms]
    require(max(drifts) < DRIFT, f"the cost of single copies drifts by {max(drifts):.2f}")
    return below_root("cost_once") + f" Its ratio to each law varies by at most {max(drifts):.2f}."


def _solutions_of_16(tau: float, cache: int, added: int) -> list[int]:
    s = 2 * tau / 3
    return [
        m
        for m in range(2, cache + 2)
        if (cache - m + 1) * m**-s < zeta(s, m)
        and (cache - m + added) * (m - 1) ** -s >= zeta(s, m - 1)
    ]


def theorem_6() -> str:
    for tau, cache in product((2.2, 2.5, 3), (1, 2, 5, 10, 30)):
        exact = _best(10**6, tau, HUGE, cache).l
        require((_solutions_of_16(tau, cache, 2) or [1]) == [exact], "the corrected (16) fails")
    require(not _solutions_of_16(3, 10, 0), "the printed (16) has a solution")
    return (
        "At K = 10 and τ = 3 the printed pair has no solution, while the optimum has "
        f"l = {_best(10**6, 3, HUGE, 10).l}. The corrected pair gives the exact l in 15 networks."
    )


def equation_17() -> str:
    errors = [
        abs(1 + (2 * tau - 3) / (2 * tau) * cache - _best(10**7, tau, HUGE, cache).l)
        for tau, cache in product((2.5, 3), (10, 11, 57, 333, 1000))
    ]
    require(max(errors) < 1.5, f"the estimate is {max(errors):.1f} out")
    return (
        f"For K from 10 to 1,000 and τ = 2.5 or 3, it is within {max(errors):.1f} of the exact l."
    )


def _is_threshold(files: float, tau: float, nodes: int, cache: int, margin: float) -> bool:
    below, above = (_best(files * (1 + sign * margin), tau, nodes, cache) for sign in (-1, 1))
    return below.once == 0 and above.once > margin * files / 2


def theorem_7() -> str:
    for tau in (0.3, 1, 1.2):
        edge = (1 - 2 * tau / 3) * CACHE * HUGE
        require(_is_threshold(edge, tau, HUGE, CACHE, 0.01), f"no threshold at τ = {tau}")
    edge = CACHE * HUGE / log(HUGE)
    for _ in range(5):
        edge = CACHE * HUGE / log(edge)
    require(_is_threshold(edge, 1.5, HUGE, CACHE, 0.05), "no threshold at τ = 3/2")
    for tau, cache in product((2.5, 3), (1, 10)):
        s, first = 2 * tau / 3, (_solutions_of_16(tau, cache, 2) or [1])[0]
        edge = ((cache - first + 1) * HUGE / zeta(s, first)) ** (1 / s)
        require(_is_threshold(edge, tau, HUGE, cache, 0.01), "the corrected threshold fails")
    files = 0.95 * HUGE**0.5  # the printed threshold is √N at τ = 3 and K = 1
    once = _best(files, 3, HUGE, 1).once / files
    require(once > 0.1, "the printed threshold holds")
    return (
        "At N = 10¹⁵ single copies appear within 1% of each threshold (5% for τ = 3/2), once it is "
        f"corrected. At τ = 3 and K = 1, 5% below the printed one, {once:.0%} of the files have "
        "one copy."
    )


def theorem_8() -> str:
    return f"{check_derivations(derivations.theorem_8())} {laws(ROOMY, 'roomy')}"


def theorem_9() -> str:
    for tau, share in product((0.5, 1, 1.2), (0.8, 0.99)):
        files, spare = share * CACHE * HUGE, (1 - share) * CACHE * HUGE
        best = _best(files, tau, HUGE)
        require_close([best.l, best.r], [1, (3 - 2 * tau) / (2 * tau) * spare], "(18)", 0.01)
        require(best.r < (1 - 2 * tau / 3) * CACHE * HUGE < files, "(25) fails")
    best = _best(HUGE, 1.5, HUGE)
    ratio = best.r * log(best.r) / HUGE
    require_close([best.l, ratio], [1, 1], "(19)", within=0.03)
    return f"At N = 10¹⁵, (18) is within 1% in 6 networks, and r ln r/(KN − M) is {ratio:.3f}."


def equation_20() -> str:
    for tau, cache in product((2.5, 3), (10, 100)):
        guess = (2 * tau - 3) / (2 * tau) * (cache + 1 - 2)
        require(abs(_best(2 * HUGE, tau, HUGE, cache).l - guess) <= 1.5, "(20) is far out")
    for tau in (2.5, 3, 4):
        edge = (4 - zeta(2 * tau / 3)) * HUGE
        found = [_best(edge * factor, tau, HUGE, 4).l for factor in (0.99, 1.01)]
        require(found == [2, 1], "l does not fall to 1 at the corrected border")
        printed = (4 - 3 / (2 * tau - 3)) * HUGE
        require(_best(0.9 * printed, tau, HUGE, 4).l == 1, "the printed border holds")
    return (
        "At N = 10¹⁵ the estimate of l is within 1.5 of the exact value. With K = 4 and τ = 2.5, 3 "
        "or 4, l falls to 1 within 1% of the corrected border, over 10% before the printed one."
    )


def equations_21_22() -> str:
    for tau, cache, share in product((2.5, 3), (1, 10), (0.3, 0.9)):
        nodes = HUGE // 10
        files = round(share * cache * nodes)
        guess = grid.estimate_indices(files=files, exponent=tau, nodes=int(nodes), cache=cache)
        require_close(guess.r, _best(files, tau, nodes, cache).r, "the sharp form", within=0.001)
    off_21 = 0.5 * (3 - 1) * HUGE**0.5 / _best(HUGE, 3, HUGE, 3).r
    off_22 = (5 / 3 * 0.1 * HUGE) ** 0.6 / _best(0.9 * HUGE, 2.5, HUGE, 1).r
    require(min(abs(off_21 - 1), abs(off_22 - 1)) > 0.1, "a printed constant holds")
    return (
        f"At N = 10¹⁵, (21) gives {off_21:.2f} times the exact r (τ = 3, K = 3, M = N), and (22) "
        f"{off_22:.2f} times (τ = 2.5, K = 1, M = 0.9N). The sharp form is within 0.1% in 8 "
        "networks."
    )


def equation_23() -> str:
    ranks = np.arange(1.0, 1000)
    for tau, spare in product((0.4, 1, 1.4, 2.5), (1, 5, 50)):
        needed = ranks ** (2 * tau / 3) * (ranks ** (-2 * tau / 3)).cumsum()
        best = _best(CACHE * HUGE - spare, tau, HUGE)
        r = best.r
        require(best.l == 1, "l is above 1")
        require(spare + r - 1 > needed[r - 2] and spare + r <= needed[r - 1], "(23) fails")
    return (
        "The exact r satisfies both lines in 12 networks with N = 10¹⁵ and up to 50 spare places."
    )


def _printed_fails(case: Case, printed: Floats) -> str:
    drift = _drift([one.cost for one in _series(*case)[1]], printed)
    require(drift > DRIFT, "the printed law holds")
    return f"{laws([case], 'nearly-full')} With the printed law the factor is {drift:.3g}."


def theorem_11_at_one() -> str:
    laws([NEARLY_FULL[1]])
    files = Growth.log_spare().files(nodes=NODES, cache=CACHE)
    return "Let KN − M be about M/log M. " + _printed_fails((1, Growth.log_spare()), np.sqrt(files))


def theorem_11_steep() -> str:
    tau, growth = NEARLY_FULL[-1]
    files = growth.files(nodes=NODES, cache=CACHE)
    printed = np.sqrt(files) / (CACHE * NODES - files) ** (1.5 * (tau - 1) / tau)
    return "Let τ = 2.5 and KN − M = N^0.75. " + _printed_fails((tau, growth), printed)


def table_heading() -> str:
    files = 0.45 * CACHE * HUGE  # at τ = 1, between the thresholds 1/3 and 1/2
    once = _best(files, 1, HUGE).once / files
    require(once > 0.1, "the printed heading holds")
    require(_is_threshold(CACHE * HUGE / 3, 1, HUGE, CACHE, 0.01), "the corrected heading fails")
    return (
        f"At τ = 1 the printed threshold is KN/2, yet at M = 0.45 KN, {once:.0%} of the files have "
        "one copy. Single copies first appear within 1% of KN/3."
    )


def table_fixed() -> str:
    found = {_best(20, 1.25, nodes, 10).l for nodes in NODES}
    require(len(found) == 1 and min(found) > 1, "l tends to 1")
    return f"With M = 20, K = 10 and τ = 1.25, l = {min(found)} for every N from 10⁶ to 10¹⁵."


def last_columns() -> str:
    laws(FULL, "full")
    files, optima = _series(2.5, Growth.spare(0.75))
    slope = np.polyfit(np.log(files), np.log([one.cost for one in optima]), 1)[0]
    require_close(slope, (1 - 0.75) / 2, "the exponent of M", within=0.1)
    return (
        f"With τ = 2.5 and KN − M = N^0.75, the exact C grows as M^{slope:.2f}. With one spare "
        "place it grows as √M in all five rows."
    )
