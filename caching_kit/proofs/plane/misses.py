"""Theorem 5: the chance that the caches in range do not hold the file."""

import numpy as np
from sympy import Expr, Sum, binomial, exp, factorial, gamma, lowergamma, uppergamma
from sympy.core.parameters import evaluate

from caching_kit import plane

from ..machinery.claim import Finding, Grade
from ..machinery.derivation import require
from ..machinery.entry import Check, Entry, Says, require_close
from ..machinery.notation import tex, unfold
from ..machinery.numeric import value
from .symbols import DENSITY, IN_REACH, j, k, mu, n

CONTEXT = """A client can reach only the caches in a disc around it. It suffers a miss if they do
    not hold the whole file. See lesson 2."""
with evaluate(False):
    UNCODED, CODED = 1 - (1 - exp(-(mu / k))) ** k, uppergamma(k, mu) / gamma(k)


@Entry
def miss_probabilities() -> Check:
    yield Says(
        "Theorem 5",
        f"The miss probability is {tex(UNCODED)} uncoded, and {tex(CODED)} for the ideal code.",
    )
    radius, count = 280, exp(-mu) * mu**n / factorial(n)
    all_parts_seen = Sum((-1) ** j * binomial(k, j) * (1 - j / k) ** n, (j, 0, k))
    counted = 1 - Sum(count * all_parts_seen, (n, 0, 60)), Sum(count, (n, 0, k - 1))
    for parts in (2, 6, 4):
        found = [
            miss(parts=parts, density=DENSITY, radius=radius)
            for miss in (plane.uncoded_miss, plane.coded_miss)
        ]
        for forms in (UNCODED, CODED), counted:
            expected = [value(form, k=parts, mu=DENSITY * np.pi * radius**2) for form in forms]
            require_close(found, expected, "equations (20) and (21)")
    return f"""Both match a sum over the number of caches in range, to 9 digits. For k = {parts} and
        r = {radius} m they are {found[0]:.4f} and {found[1]:.4f}."""


def _hits(true: Expr, miss: Expr, parts: int) -> float:
    """The true chance of a hit over that left by an estimate of the miss. Both are tiny."""
    return value(true / (1 - unfold(miss)), k=parts, mu=IN_REACH)


@Entry
def uncoded_asymptote() -> Check:
    printed, right = 1 - (mu / k) ** k, 1 - exp(-(mu / 2)) * (mu / k) ** k
    yield Says(
        "After Theorem 5, uncoded",
        f"For large $k$ the uncoded miss probability is about {tex(printed)}.",
        note=f"""This is right for the miss probability, and gives the order of the small chance of
        a hit. For the size of that chance too, use {tex(right)}.""",
        finding=Finding(Grade.REMARK, "An estimate for many parts can be sharpened"),
    )
    ratio, mended = (_hits(1 - unfold(UNCODED), one, 10**6) for one in (printed, right))
    require(ratio < 0.5, "the printed form is already sharp")
    require_close(mended, 1, "the sharper form", within=1e-4)
    return f"""At the paper's λ and r, and k = 1,000,000, the true chance of a hit is {ratio:.3g}
        times the printed one, and equals the sharper one to four digits."""


@Entry
def coded_asymptote() -> Check:
    estimate = 1 - exp(-mu) * mu**k / factorial(k)
    yield Says(
        "After Theorem 5, coded",
        f"For large $k$ the ideal code's miss probability is about {tex(estimate)}.",
        note=r"Here large means much larger than $\mu$.",
    )
    true = lowergamma(k, mu) / gamma(k)  # 1 − CODED, which would round to 0
    ratios = [_hits(true, estimate, parts) for parts in (100, 1000, 100_000)]
    require_close(ratios[-1], 1, "the ratio for large k", within=1e-3)
    return """At the paper's λ and r the true chance of a hit is {:.3f}, {:.3f} and {:.4f} times the
        estimate, for k = 100, 1,000 and 100,000.""".format(*ratios)
