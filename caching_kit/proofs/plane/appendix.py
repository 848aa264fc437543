"""Appendix B, after the lemmas: the first line of the proof of Theorem 3."""

from sympy import Integral, Max, Min, exp, oo, pi

from caching_kit import plane

from ..machinery.claim import Finding, Grade
from ..machinery.derivation import require
from ..machinery.entry import Check, Entry, Says, require_close
from ..machinery.notation import tex
from ..machinery.numeric import precise
from .costs import CAP
from .costs import CONTEXT as CONTEXT
from .symbols import COST, DENSITY, IN_REACH, a, delta, k, lam


@Entry
def min_for_max() -> Check:
    printed, right = Max(delta**a, CAP**a), Min(delta**a, CAP**a)
    yield Says(
        "Appendix B, max",
        f"An uncoded part costs the mean of {tex(printed)}.",
        f"It is {tex(right)}, as in equation (3) and in the next line. Theorem 3 is not affected.",
        finding=Finding(Grade.MISPRINT, "A proof has max for min"),
    )
    rate, point = lam * pi / k, {"k": 5, "a": 2, "d": IN_REACH, "lambda": DENSITY}
    density = 2 * rate * delta * exp(-rate * delta**2)
    ranges = (delta, 0, CAP), (delta, CAP, oo)
    with_max, with_min = (
        sum(float(precise(k * Integral(cost * density, part), point, 15)) for part in ranges)
        for cost in (printed, right)
    )
    require(with_max > 1.01 * with_min, "the integral is right as printed")
    require_close(with_min, plane.uncoded_cost(parts=5, **COST), "the integral with min")
    return f"""For k = 5 and a = 2 all the parts together cost {with_max:,.0f} with max, and
        {with_min:,.0f} with min, as Theorem 3 gives."""
