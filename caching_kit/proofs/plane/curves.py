"""Both sides of each derivation as curves: the left the long way, the right from its formula."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.special import gamma, gammainc, gammaincc, poch

from caching_kit._checks import Floats

from ..machinery.derivation import Derivation, Fact, cite
from ..machinery.numeric import values
from ..machinery.sides import Parameters, Sides
from . import costs, gain, lemmas
from .symbols import DENSITY

Curve = Callable[[Floats], Floats]
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(16)
_POINTS = 61


def _running_integral(integrand: Curve, stops: Floats) -> Floats:
    """The integral from `stops[0]` to each stop, by one Gauss rule between neighbours.

    The rule runs in t = z^(1/10), which smooths the fractional powers of z at 0.
    """
    roots = stops**0.1
    half = np.diff(roots)[:, None] / 2
    t = roots[:-1, None] + half * (1 + _NODES)
    panels = (integrand(t**10) * 10 * t**9 * half) @ _WEIGHTS
    return np.concatenate([[0.0], np.cumsum(panels)])


def _equation(x: Floats, left: Floats, right: Floats, *labels: str, top: float = 1.05) -> Sides:
    x_label, y_label, left_label, right_label = labels
    limits = (0.0, float(x[-1])), (0.0, top)
    return Sides(x, left, right, "=", x_label, y_label, left_label, right_label, *limits)


def lemma_2(p: Parameters) -> Sides:
    k, c, x = p.parts, p.exponent / 2, np.linspace(0, 25, _POINTS)
    # Beyond z = 80 the integrand is below rounding error for every k and c on offer.
    stops = np.concatenate([x, np.arange(30.0, 81, 5)])
    area = _running_integral(lambda z: z**c * gamma(k) * gammaincc(k, z), stops)
    closed = values(cite(lemmas.lemma_2, "(28)").right, k=k, c=c, x=x)
    labels = "lower limit x", "value ÷ value at x = 0", "integral, numerically", "formula (28)"
    return _equation(x, (area[-1] - area[: len(x)]) / closed[0], closed / closed[0], *labels)


def lemma_3_complete(p: Parameters) -> Sides:
    k, c = np.arange(1.0, 13), p.exponent / 2
    total = np.cumsum(gamma(k + c) / gamma(k))
    closed = values(cite(lemmas.lemma_3_complete, "sum").right, k=k, c=c)
    labels = "number of terms k", "the sum", "sum, term by term", "formula (35)"
    top = next((top for top in (100, 300, 800) if top > total[-1]), 1.1 * total[-1])
    sides = _equation(k, total, closed, *labels, top=top)
    return replace(sides, x_limits=(0.5, 12.5))


def _capped_sum(p: Parameters, share: Callable, lemma: Callable[[], Derivation], n: int) -> Sides:
    k, c, x = p.parts, p.exponent / 2, np.linspace(0, 25, _POINTS)
    total = sum(poch(i, c) * share(i + c, x) for i in range(1, k + 1))
    closed, whole = values(cite(lemma, "sum").right, k=k, c=c, x=x), poch(k, c + 1) / (c + 1)
    labels = "cut-off x", "value ÷ complete sum (35)", "sum, term by term", f"formula ({n})"
    return _equation(x, total / whole, closed / whole, *labels)


def lemma_3_upper(p: Parameters) -> Sides:
    return _capped_sum(p, gammaincc, lemmas.lemma_3_upper, 36)


def lemma_3_lower(p: Parameters) -> Sides:
    return _capped_sum(p, gammainc, lemmas.lemma_3_lower, 37)


def lemma_4(p: Parameters) -> Sides:
    i, a, u = p.parts, p.exponent, np.linspace(0, 6, _POINTS)
    area = _running_integral(lambda x: x**a * 2 * x ** (2 * i - 1) * np.exp(-(x**2)) / gamma(i), u)
    closed, whole = (
        values(cite(lemmas.lemma_4, "(43)").right, i=i, a=a, u=u, beta=1),
        poch(i, a / 2),
    )
    axes = "upper limit u (with β = 1)", "value ÷ value at u = ∞"
    return _equation(
        u, area / whole, closed / whole, *axes, "integral, numerically", "formula (43)"
    )


def _cost(
    p: Parameters, beyond: Curve, result: Fact, name: str, largest_cap: float = 1500
) -> Sides:
    """`beyond` counts the contacts outside a disc that holds z caches. Units make λπ = 1."""
    c, cap = p.exponent / 2, np.linspace(0, largest_cap, _POINTS)
    d, uncapped = DENSITY * np.pi * cap**2, p.parts ** (c + 1) * gamma(c + 1)
    cost = _running_integral(lambda z: c * z ** (c - 1) * beyond(z), d)
    closed = values(result.right, k=p.parts, a=p.exponent, d=d, **{"lambda": 1 / np.pi})
    axes = "cap δmax (m), at the paper's density", "cost ÷ uncoded cost without a cap"
    return _equation(cap, cost / uncapped, closed / uncapped, *axes, "mean cost, numerically", name)


def _nearest_beyond(k: int) -> Curve:
    inside = np.arange(k)
    weights = (k - inside) / gamma(inside + 1)
    return lambda z: np.exp(-z) * np.polynomial.polynomial.polyval(z, weights)


def theorem_3_uncoded(p: Parameters) -> Sides:
    result = cite(costs.theorem_3_uncoded, "cost")
    return _cost(p, lambda z: p.parts * np.exp(-z / p.parts), result, "Theorem 3, uncoded")


def theorem_3_coded(p: Parameters) -> Sides:
    return _cost(
        p, _nearest_beyond(p.parts), cite(costs.theorem_3_coded, "cost"), "Theorem 3, coded"
    )


def corollary_1(p: Parameters) -> Sides:
    sides = _cost(p, _nearest_beyond(p.parts), cite(costs.corollary_1, "coded"), "limit (14)", 900)
    return replace(sides, relation="→", left_label="coded cost, numerically")


def _gain(a: float, largest: int, result: Fact, name: str) -> Sides:
    k = np.arange(1.0, largest + 1)
    uncoded = k * k ** (a / 2) * gamma(a / 2 + 1)
    coded = np.cumsum(poch(k, a / 2))  # the mean costs of the nearest cache, the second, ...
    labels = "parts k", "gain: uncoded cost ÷ coded cost", "ratio of summed costs", name
    return _equation(k, uncoded / coded, values(result.right, k=k, a=a), *labels, top=6.3)


def beta_form(p: Parameters) -> Sides:
    sides = _gain(p.exponent, 30, cite(gain.beta_form, "(15)"), "formula (15)")
    return replace(sides, x_limits=(0.0, 31.0))


def gain_limit(p: Parameters) -> Sides:
    return replace(
        _gain(p.exponent, 200, cite(gain.gain_limit, "(16)"), "limit (16)"), relation="→"
    )


def theorem_1(p: Parameters) -> Sides:
    k, q = p.parts, float(p.field_size)
    # A span of rank i holds 1 + q + ... + q^(i−1) lines through the origin.
    lines, share = np.concatenate([[0.0], np.cumsum(q ** np.arange(k))]), np.arange(k + 1) / k
    axes = "share of the file in hand, i/k", "chance that the next cache is useless"
    labels = "coded, (qⁱ − 1)/(qᵏ − 1)", "uncoded, i/k"
    return Sides(share, lines / lines[-1], share, "≤", *axes, *labels, (-0.02, 1.02), (-0.02, 1.05))
