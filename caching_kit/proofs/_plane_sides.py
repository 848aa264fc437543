"""Both sides of each plane derivation, in floats fast enough to follow a slider."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.special import beta, gamma, gammainc, gammaincc, poch

from caching_kit._checks import Floats
from caching_kit.proofs._plane_symbols import DENSITY
from caching_kit.proofs._sides import Parameters, Sides

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(16)
_POINTS = 61


def _running_integral(integrand: Callable[[Floats], Floats], stops: Floats) -> Floats:
    """The integral from `stops[0]` to each stop, by one Gauss rule between neighbours.

    The rule runs in t = z^(1/10), which smooths the fractional powers of z at 0.
    """
    roots = stops**0.1
    half = np.diff(roots)[:, None] / 2
    t = roots[:-1, None] + half * (1 + _NODES)
    panels = (integrand(t**10) * 10 * t**9 * half) @ _WEIGHTS
    return np.concatenate([[0.0], np.cumsum(panels)])


def _upper(order: Floats | float, x: Floats | float) -> Floats:
    return gamma(order) * gammaincc(order, x)


def _lower(order: Floats | float, x: Floats | float) -> Floats:
    return gamma(order) * gammainc(order, x)


def _equation(
    x: Floats, left: Floats, right: Floats, labels: tuple[str, str, str, str], top: float = 1.05
) -> Sides:
    """`labels` are those of the x axis, the y axis, the left side and the right side."""
    return Sides(x, left, right, "=", *labels, (0.0, float(x[-1])), (0.0, top))


def lemma_2(p: Parameters) -> Sides:
    k, c, x = p.parts, p.exponent / 2, np.linspace(0, 25, _POINTS)
    # Beyond z = 80 the integrand is below rounding error for every k and c on offer.
    stops = np.concatenate([x, np.arange(30.0, 81, 5)])
    area = _running_integral(lambda z: z**c * _upper(k, z), stops)
    closed = (_upper(k + c + 1, x) - x ** (c + 1) * _upper(k, x)) / (c + 1)
    labels = "lower limit x", "value ÷ value at x = 0", "integral, numerically", "formula (28)"
    return _equation(x, (area[-1] - area[: len(x)]) / closed[0], closed / closed[0], labels)


def lemma_3_complete(p: Parameters) -> Sides:
    k, c = np.arange(1.0, 13), p.exponent / 2
    total = np.cumsum(gamma(k + c) / gamma(k))
    closed = gamma(k + c + 1) / ((c + 1) * gamma(k))
    labels = "number of terms k", "value ÷ kᶜ⁺¹", "sum, term by term", "formula (35)"
    sides = _equation(k, total / k ** (c + 1), closed / k ** (c + 1), labels, top=2.1)
    return replace(sides, x_limits=(0.5, 12.5))


def _incomplete_sum(p: Parameters, part: Callable[..., Floats], sign: int, equation: int) -> Sides:
    k, c, x = p.parts, p.exponent / 2, np.linspace(0, 25, _POINTS)
    total = sum(part(i + c, x) / gamma(i) for i in range(1, k + 1))
    closed = (part(k + c + 1, x) + sign * x ** (c + 1) * _upper(k, x)) / ((c + 1) * gamma(k))
    whole = poch(k, c + 1) / (c + 1)
    labels = "cut-off x", "value ÷ complete sum (35)", "sum, term by term", f"formula ({equation})"
    return _equation(x, total / whole, closed / whole, labels)


def lemma_3_upper(p: Parameters) -> Sides:
    return _incomplete_sum(p, _upper, -1, 36)


def lemma_3_lower(p: Parameters) -> Sides:
    return _incomplete_sum(p, _lower, +1, 37)


def lemma_4(p: Parameters) -> Sides:
    i, a, u = p.parts, p.exponent, np.linspace(0, 6, _POINTS)
    area = _running_integral(lambda x: x**a * 2 * x ** (2 * i - 1) * np.exp(-(x**2)) / gamma(i), u)
    closed, whole = _lower(i + a / 2, u**2) / gamma(i), poch(i, a / 2)
    labels = (
        "upper limit u (with β = 1)",
        "value ÷ value at u = ∞",
        "integral, numerically",
        "formula (43)",
    )
    return _equation(u, area / whole, closed / whole, labels)


def _cost_against_cap(
    p: Parameters,
    contacts_beyond: Callable[[Floats], Floats],
    closed: Callable[[Floats], Floats],
    result: str,
    largest_cap: float = 1500,
) -> Sides:
    """Costs in units of (λπ)^(−a/2), as functions of the mean number of caches in a disc."""
    c, cap = p.exponent / 2, np.linspace(0, largest_cap, _POINTS)
    d = DENSITY * np.pi * cap**2
    cost = _running_integral(lambda z: c * z ** (c - 1) * contacts_beyond(z), d)
    uncapped = p.parts ** (c + 1) * gamma(c + 1)
    labels = (
        "cap δmax (m), at the paper's density",
        "cost ÷ uncoded cost without a cap",
        "mean cost, numerically",
        result,
    )
    return _equation(cap, cost / uncapped, closed(d) / uncapped, labels)


def _nearest_beyond(k: int) -> Callable[[Floats], Floats]:
    """How many of the k nearest caches lie outside a disc that holds z on average."""
    inside = np.arange(k)
    return lambda z: (
        np.exp(-z) * np.polynomial.polynomial.polyval(z, (k - inside) / gamma(inside + 1))
    )


def theorem_3_uncoded(p: Parameters) -> Sides:
    k, b = p.parts, p.exponent / 2 + 1

    def closed(d: Floats) -> Floats:
        return k**b * _lower(b, d / k) + k * d ** (b - 1) * _upper(1, d / k)

    return _cost_against_cap(p, lambda z: k * np.exp(-z / k), closed, "Theorem 3, uncoded")


def theorem_3_coded(p: Parameters) -> Sides:
    k, b = p.parts, p.exponent / 2 + 1

    def closed(d: Floats) -> Floats:
        top = _lower(k + b, d) + b * d ** (b - 1) * _upper(k + 1, d) - (b - 1) * d**b * _upper(k, d)
        return top / (b * gamma(k))

    return _cost_against_cap(p, _nearest_beyond(k), closed, "Theorem 3, coded")


def corollary_1(p: Parameters) -> Sides:
    k, b = p.parts, p.exponent / 2 + 1
    limit = gamma(k + b) / (b * gamma(k))
    sides = _cost_against_cap(
        p, _nearest_beyond(k), lambda d: np.full_like(d, limit), "limit (14)", largest_cap=900
    )
    return replace(sides, relation="→", left_label="coded cost, numerically")


def _gain(exponent: float, largest: int) -> Sides:
    k, b = np.arange(1.0, largest + 1), exponent / 2 + 1
    uncoded = k * k ** (b - 1) * gamma(b)
    coded = np.cumsum(poch(k, b - 1))  # the mean costs of the nearest cache, the second, ...
    labels = "parts k", "gain: uncoded cost ÷ coded cost", "ratio of summed costs", "formula (15)"
    return _equation(k, uncoded / coded, b * k**b * beta(k, b), labels, top=6.3)


def beta_form(p: Parameters) -> Sides:
    return replace(_gain(p.exponent, 30), x_limits=(0.0, 31.0))


def gain_limit(p: Parameters) -> Sides:
    sides, b = _gain(p.exponent, 200), p.exponent / 2 + 1
    limit = np.full_like(sides.x, b * gamma(b))
    return replace(sides, right=limit, relation="→", right_label="limit (16)")


def theorem_1(p: Parameters) -> Sides:
    k, q = p.parts, float(p.field_size)
    # A span of rank i holds 1 + q + ... + q^(i−1) lines through the origin.
    lines = np.concatenate([[0.0], np.cumsum(q ** np.arange(k))])
    share = np.arange(k + 1) / k
    labels = (
        "share of the file in hand, i/k",
        "chance that the next cache is useless",
        "coded, (qⁱ − 1)/(qᵏ − 1)",
        "uncoded, i/k",
    )
    return Sides(share, lines / lines[-1], share, "≤", *labels, (-0.02, 1.02), (-0.02, 1.05))


CURVES = {
    "plane/lemma-2": lemma_2,
    "plane/lemma-3-complete": lemma_3_complete,
    "plane/lemma-3-upper": lemma_3_upper,
    "plane/lemma-3-lower": lemma_3_lower,
    "plane/lemma-4": lemma_4,
    "plane/theorem-3-uncoded": theorem_3_uncoded,
    "plane/theorem-3-coded": theorem_3_coded,
    "plane/corollary-1": corollary_1,
    "plane/beta-form": beta_form,
    "plane/gain-limit": gain_limit,
    "plane/theorem-1": theorem_1,
}
