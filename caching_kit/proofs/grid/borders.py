"""Equations (5) to (15) and Lemmas 2 to 4: the cost and the borders of the three sets."""

from collections.abc import Iterable
from itertools import product
from typing import Any

from sympy import Expr, harmonic, sqrt, zeta
from sympy.core.parameters import evaluate

from caching_kit.grid import Growth

from ..machinery.claim import Finding, Grade
from ..machinery.derivation import require
from ..machinery.entry import Check, Entry, Says, listed, require_close
from ..machinery.notation import named, shown, spelt_out, tex
from ..machinery.numeric import value, values
from .growth import COLUMNS, DRIFT, HUGE, best, drift, series
from .optimum import CONTEXT as CONTEXT
from .optimum import THREE_SETS, solved
from .symbols import ANY_TAU, FLAT, THREE_HALVES, K, M, N, l, r, s, tau, taus

OFF_BY_TWO = Finding(Grade.ERROR, "A condition for the border $l$ is out by two")
with evaluate(False):
    ROOM = named(r"K_{\mathrm{mid}}", K - l + 1 - (M - r + 1) / N)
    WEIGHT = named("W", harmonic(r - 1, s) - harmonic(l - 1, s))
    TOP, BOTTOM = l**s * WEIGHT, (r - 1) ** s * WEIGHT  # what the two ends of the middle set need
    _WHERE = f"{spelt_out(ROOM)} and {spelt_out(WEIGHT)}"


def _optima(networks: Iterable[tuple[int, float, int, int]] = THREE_SETS) -> list[dict[str, Any]]:
    """Each network in the paper's symbols, with its exact borders and its costs."""
    found = [(network, solved(*network)) for network in networks]
    return [
        dict(zip(("M", "tau", "N", "K"), network, strict=True))
        | {name: getattr(one, name) for name in ("l", "r", "cost", "cost_between", "cost_once")}
        for network, one in found
    ]


@Entry
def cost_parts() -> Check:
    middle = WEIGHT**THREE_HALVES / (sqrt(ROOM) * harmonic(M, tau))
    once = sqrt(N) * ((harmonic(M, tau) - harmonic(r - 1, tau)) / harmonic(M, tau))
    both, less = middle + once, 1 - harmonic(l - 1, tau) / harmonic(M, tau)
    yield Says(
        "Eqs (5) to (8)",
        f"""$C$ is the cost of the middle set plus that of the single copies, {shown(both)}
        less {tex(less)}. Here {_WHERE}.""",
    )
    for one in _optima():
        expected = [value(part, **one) for part in (middle, once, both - less)]
        require_close([one["cost_between"], one["cost_once"], one["cost"]], expected, "(5) to (8)")
    return (
        f"They match the cost added file by file in {len(THREE_SETS)} networks with all three sets."
    )


@Entry
def index_conditions() -> Check:
    shared = N * (K - l + 1)
    conditions = [TOP > ROOM, BOTTOM < N * ROOM, r**s * WEIGHT >= N * ROOM, shared > BOTTOM]
    yield Says(
        "Eqs (9), (12), (13) and (24)",
        f"At the best borders, {listed([*map(tex, conditions)])}. Here {_WHERE}.",
    )
    for one in _optima():
        require(all(value(condition, **one) for condition in conditions), f"one fails at {one}")
        require_close(value(shared - N * ROOM, **one), one["M"] - one["r"] + 1, "the single copies")
        others = (one | {"l": one["l"] - 1}, one | {"r": one["r"] + 1}, one | {"r": one["r"] - 1})
        for condition, other in zip(conditions, others, strict=False):
            require(not value(condition, **other), "a condition holds for a wrong border too")
    return f"All four hold at the exact l and r of {len(THREE_SETS)} networks with all three sets."


@Entry
def lower_index() -> Check:
    printed, right = K - l, K - l + 2
    rule = printed - (M - r + 1) / N >= (l - 1) ** s * (harmonic(r - 1, s) - harmonic(l - 2, s))
    mended = rule.xreplace({printed: right})
    yield Says(
        "Eq. (10)",
        f"If some file is at every node, then {shown(rule)}",
        f"""{tex(printed)} should be {tex(right)}. Moving a file into the middle set adds one place
        to that set's room, and does not take one away. The scaling laws are not affected.""",
        finding=OFF_BY_TWO,
    )
    optima = _optima()
    for one in optima:
        wider = [value(side, **one | {"l": one["l"] - 1}) for side in (ROOM, TOP)]
        require_close([value(side, **one) for side in mended.args], wider, "the wider set")
        require(value(mended, **one), "the corrected (10) fails")
    failures = sum(not value(rule, **one) for one in optima)
    require(failures, "the printed (10) holds")
    return f"""At the exact l and r, the printed form fails in {failures} of {len(optima)} networks,
        and the corrected form in none."""


@Entry
def near_equalities() -> Check:
    pairs = (ROOM, TOP), (N * ROOM, BOTTOM), (l, r / N ** (1 / s))
    formulas = [tex(left, r"\approx", right) for left, right in pairs]
    yield Says(
        "Eqs (11), (14) and (15)",
        f"The middle set spans nearly all densities, so {listed(formulas)}. Here {_WHERE}.",
        note="This needs files in all three sets, and is rough unless $l$ is large.",
    )
    optima = _optima(
        (25_000, exponent, 400, cache) for exponent, cache in product((2, 3), (200, 400))
    )
    error = max(abs(value(left / right, **one) - 1) for one in optima for left, right in pairs)
    require(error < 0.05, "an approximation is over 5% out")
    return f"With K = 200 or 400 and τ = 2 or 3, all three are right to within {error:.1%}."


@Entry
def lemma_2() -> Check:
    condition = tau <= THREE_HALVES
    yield Says(
        "Lemma 2",
        f"If {tex(condition)}, a large enough network stores no file at every node.",
        note="The library must grow too. With a large $K$ the limit is reached very slowly.",
    )
    cases = list(product(taus(condition), (Growth.power(0.9), Growth.share(0.8))))
    for exponent, growth in cases:
        files = int(growth.files(nodes=HUGE // 10, cache=10))
        require(best(files, exponent, HUGE // 10, 10).l == 1, f"l is above 1 at τ = {exponent}")
    return f"It holds in {len(cases)} networks with K = 10 and N = 10¹⁴."


def _below(field: str, bound: Expr) -> str:
    found = [series(one, growth) for one, growth in product(taus(ANY_TAU), COLUMNS.values())]
    largest = max((one[field] / values(bound, **one))[-1] for one in found)
    require(0.1 < largest <= 1 + 1e-9, f"{field} exceeds the bound, or never comes near it")
    require(
        all((one[field] <= values(bound, **one)).all() for one in found),
        f"{field} exceeds the bound",
    )
    return f"In {len(found)} growing networks, from N = 10⁶ to 10¹⁵, it never exceeds this bound."


@Entry
def lemma_3() -> Check:
    bound = sqrt(N)
    yield Says("Lemma 3", f"The cost of the middle set grows no faster than {tex(bound)}.")
    return _below("cost_between", bound)


@Entry
def lemma_4() -> Check:
    bound, steep = sqrt(N), tau > 1
    general, apart = bound * (r ** (1 - tau) - M ** (1 - tau)), bound / r ** (tau - 1)
    yield Says(
        "Lemma 4",
        f"""The cost of the single copies grows no faster than {tex(bound)}. If {tex(steep)}, it
        grows like {tex(general)}. If $r$ stays a fixed share below $M$, it grows like {tex(bound)}
        for {tex(FLAT)}, and like {tex(apart)} for {tex(steep)}.""",
        note="The minus sign is lost from the statement in the text we used, but the proof has it.",
    )
    worst = max(
        drift(series(exponent, COLUMNS[column]), "cost_once", law)
        for condition, law in ((FLAT, bound), (steep, general), (steep, apart))
        for exponent, column in product(taus(condition), ("crowded", "nearly-full"))
    )
    require(worst < DRIFT, f"the cost of single copies drifts by {worst:.2f}")
    found = series(1.25, Growth.share(0.3))  # here r is close enough to M for both terms to count
    scaled = found["cost_once"] * 0.25 * value(zeta(tau), tau=1.25)
    require_close(scaled[-1], values(general, **found)[-1], "the law's constant", within=0.01)
    return f"{_below('cost_once', bound)} Its ratio to each law varies by at most {worst:.2f}."


@Entry
def corollary_5() -> Check:
    bound = sqrt(N)
    yield Says("Corollary 5", f"The whole cost $C$ grows no faster than {tex(bound)}.")
    return _below("cost", bound)
