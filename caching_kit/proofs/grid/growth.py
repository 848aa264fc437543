"""The paper's scaling laws, and the ever larger networks on which we try them."""

from bisect import bisect_left
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, SupportsInt

import numpy as np
import sympy as sp
from sympy import Expr, log, sqrt
from sympy.core.parameters import evaluate

from caching_kit import grid
from caching_kit._checks import Floats
from caching_kit.grid import Growth

from ..machinery.derivation import require
from ..machinery.entry import require_close
from ..machinery.notation import tex
from ..machinery.numeric import context, crossing, power_sum, precise, values
from .symbols import AT_BORDER, AT_ONE, BETWEEN, FLAT, STEEP, THREE_HALVES, M, S, tau, taus

Laws = Mapping[sp.Basic, Expr]  # from a condition on τ to the order of C
with evaluate(False):
    WITH_ROOM: Laws = {
        FLAT: sqrt(M),
        AT_ONE: sqrt(M) / log(M),
        BETWEEN: M ** (THREE_HALVES - tau),
        AT_BORDER: log(M) ** THREE_HALVES,
        STEEP: sp.S.One,
    }
    NEARLY_FULL: Laws = {
        FLAT: sqrt(M),
        AT_ONE: sqrt(M) * log(M / S) / log(M),
        BETWEEN: sqrt(M) / S ** (tau - 1),
        AT_BORDER: sqrt(M / S) * log(S) ** THREE_HALVES,
        STEEP: sqrt(M / S),
    }

NODES, CACHE, HUGE = 10 ** np.arange(6, 16), 2, 10**15
# Over NODES the lower-order terms still show. So each law is also tried from N = 10^(10^10) to
# 10^(10^20), where even a stray (ln N)^0.01 is a factor of 1.26.
DRIFT, FAR_DRIFT = 1.5, 1.1
COLUMNS = {
    "fixed": Growth.fixed(100),
    "roomy": Growth.power(0.9),
    "crowded": Growth.share(0.8),
    "nearly-full": Growth.spare(0.75),
    "full": Growth.spare(0),
}


def best(files: float, tau: float, nodes: SupportsInt = HUGE, cache: int = CACHE) -> grid.Optimum:
    return grid.zipf_replication(files=round(files), exponent=tau, nodes=int(nodes), cache=cache)


def series(tau: float, growth: Growth) -> dict[str, Floats]:
    """The optimum's fields over `NODES`, with the paper's N, M, S, r and τ."""
    files = growth.files(nodes=NODES, cache=CACHE)
    optima = [best(m, tau, n) for m, n in zip(files.tolist(), NODES, strict=True)]
    fields = ("r", "cost", "cost_between", "cost_once")
    found = {name: [getattr(one, name) for one in optima] for name in fields}
    sizes = {"N": NODES, "M": files, "S": CACHE * NODES - files, "tau": tau}
    return {name: np.asarray(column, float) for name, column in (found | sizes).items()}


def drift(found: Mapping[str, Floats], field: str, law: Expr) -> float:
    """By how much the ratio of a field to its law varies."""
    ratio = found[field] / values(law, **found)
    return float(ratio.max() / ratio.min())


@cache
def far_optimum(tau: float, growth: Growth, digits: int) -> tuple[Any, Any, Any]:
    """M, S and C for K = 1 and N = 10^digits, from equations (5) to (8) and (14) in mpmath."""
    mp = context(50)
    nodes, size, s = mp.mpf(10) ** digits, mp.mpf(growth.value), 2 * mp.mpf(tau) / 3
    if growth.kind in ("spare", "log_spare"):
        spare = nodes**size if growth.kind == "spare" else nodes / mp.log(nodes)
        files = nodes - spare
    else:
        files = {"fixed": size, "power": nodes**size, "share": size * nodes}[growth.kind]
        spare = nodes - files

    def shortfall(last: Any) -> Any:  # of places, if the middle set ends with this file
        return last**s * power_sum(mp, s, 1, last) - last - spare

    last = files if shortfall(files) < 0 else crossing(mp, shortfall, mp.one, files, 85)
    middle = power_sum(mp, s, 1, last) ** 1.5 * mp.sqrt(nodes / (spare + last))
    once = mp.sqrt(nodes) * power_sum(mp, mp.mpf(tau), last + 1, files) if last < files else 0
    return files, spare, (middle + once) / power_sum(mp, mp.mpf(tau), 1, files) - 1


def far_drift(tau: float, growth: Growth, law: Expr) -> Any:
    optima = (far_optimum(tau, growth, digits) for digits in (10**10, 10**20))
    ratios = [cost / precise(law, {"M": m, "S": s, "tau": tau}, 50) for m, s, cost in optima]
    return max(ratios) / min(ratios)


def in_words(laws: Laws) -> str:
    return "; ".join(f"{tex(law)} if {tex(condition)}" for condition, law in laws.items())


def check_laws(laws: Laws, column: str, other: Growth | None = None) -> str:
    """The library must state each law, and the exact cost must keep in step with it."""
    near = far = 1.0
    for exponent, law in ((one, law) for row, law in laws.items() for one in taus(row)):
        growth = other or COLUMNS[column]
        if column == "roomy" and exponent > 1.5:  # Theorem 7 then allows only a smaller library
            growth = Growth.power(0.45)
        found = series(exponent, growth)
        stated = grid.scaling_law(exponent=exponent, cache=CACHE, growth=growth)
        require(stated.column == column, f"τ = {exponent} is in the column {stated.column}")
        predicted = stated.predict(nodes=NODES, files=found["M"])
        require_close(predicted, values(law, **found), f"the library's law {stated.formula}")
        near, far = max(near, drift(found, "cost", law)), max(far, far_drift(exponent, growth, law))
        require(near < DRIFT and far < FAR_DRIFT, f"at τ = {exponent}, C ÷ {stated.formula} drifts")
    return f"""The exact C divided by the law varies by a factor of at most {near:.2f} from N = 10⁶
        to 10¹⁵. In vastly larger networks, which would show up a stray logarithm, the factor is
        {float(far):.2f}."""


def first_with(feature: Callable[[grid.Optimum], object], tau: float, cache: int) -> int:
    """The least library whose optimum has a feature, at N = 10¹⁵."""
    return bisect_left(
        range(cache * HUGE), True, lo=1000, key=lambda m: bool(feature(best(m, tau, cache=cache)))
    )
