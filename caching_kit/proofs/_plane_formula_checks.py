"""Checks of the plane paper's formulas: its numbered equations and Theorems 3 to 5."""

from math import comb

import numpy as np
import sympy as sp
from scipy.special import digamma, gammaln

from caching_kit import plane
from caching_kit.estimate import Estimate
from caching_kit.proofs import _plane_costs, _plane_gain
from caching_kit.proofs._derivation import Fact, require, step
from caching_kit.proofs._ledger import check_derivations, require_close, require_consistent
from caching_kit.proofs._methods import algebra, induction
from caching_kit.proofs._numeric import evaluate_at, holds_at
from caching_kit.proofs._plane_symbols import (
    DENSITY,
    REACH,
    SAMPLES,
    a,
    c,
    d,
    delta,
    i,
    k,
    lam,
    n,
    s,
    x,
    z,
)

IN_REACH = DENSITY * np.pi * REACH**2


def _prove(*facts: Fact) -> None:
    step("", *facts).check()


def transmit_power() -> str:
    rate = sp.Symbol("R", positive=True)
    power = (sp.exp(2 * rate) - 1) * delta**a
    _prove(Fact(sp.log(1 + power * delta**-a) / 2, rate, algebra))
    return "SymPy puts this power into equation (4) and gets back the rate R."


def poisson_tail() -> str:
    total = sp.Sum(sp.exp(-x) * x ** (i - 1) / sp.gamma(i), (i, 1, n))
    closed = sp.uppergamma(n, x) / sp.gamma(n)
    _prove(Fact(total, closed, induction(n)))
    require(all(holds_at(total, closed, at, digits=30) for at in SAMPLES), "mpmath disagrees")
    return "SymPy proves it by induction on n, and mpmath agrees to 30 digits."


def neighbour_distance() -> str:
    orders, distance, clients = np.arange(1, 9), 280, 20_000
    nearest = plane.Poisson(density=DENSITY).nearest(count=8, clients=clients, seed=1)
    exact = plane.neighbour_cdf(order=orders, density=DENSITY, distance=distance)
    worst = require_consistent(Estimate.of(nearest <= distance), exact, "equation (11)")
    return (
        f"On {clients:,} simulated layouts, for n = 1 to 8 and δ = {distance} m, the frequencies "
        f"are within {worst:.1f} standard errors of the formula."
    )


def vanishing_tail() -> str:
    tail = d**c * sp.uppergamma(k, d)
    values = [evaluate_at(tail, {k: 20, c: 3, d: far}) for far in (50, 200, 600)]
    _plane_costs.corollary_1().steps[0].check()
    require(values[0] > values[1] > values[2], "the tail does not fall")
    listed = ", ".join(f"{value:.0e}" for value in values)
    return f"For k = 20 and c = 3 the values at d = 50, 200 and 600 are {listed}."


def theorem_3() -> str:
    derivations = _plane_costs.theorem_3_uncoded(), _plane_costs.theorem_3_coded()
    for derivation, cost in zip(derivations, (plane.uncoded_cost, plane.coded_cost), strict=True):
        for parts in (5, 300):
            point = {k: parts, a: 3, lam: DENSITY, d: IN_REACH}
            found = cost(parts=parts, density=DENSITY, exponent=3, max_distance=REACH)
            require_close(found, evaluate_at(derivation._results[0].right, point), cost.__name__)
    return f"{check_derivations(*derivations)} The library matches both at k = 5 and k = 300."


def theorem_4() -> str:
    parts, exponents = np.arange(1, 2001), np.array([[0.5], [1], [2], [3], [4]])
    gains = plane.coding_gain(parts=parts, exponent=exponents)
    require((np.diff(gains) > 0).all(), "the gain does not always rise")
    require_close(gains[:, -1:], plane.gain_limit(exponent=exponents), "the limit", within=0.002)
    _plane_gain.beta_form().steps[2].check()
    capped = _capped_gain(parts[:100], 2, REACH, None, False)
    require(capped[-1] < capped.max(), "the gain with a cap does not fall")
    return (
        "For five exponents the gain rises at every k up to 2,000. With the paper's cap and a = 2 "
        f"it peaks at {capped.max():.2f} for k = {capped.argmax() + 1} and falls to "
        f"{capped[-1]:.2f} by k = 100."
    )


def _capped_gain(
    parts: np.ndarray, exponent: float, cap: float, field_size: int | None, allow_zero: bool
) -> np.ndarray:
    uncoded = plane.uncoded_cost(parts=parts, density=DENSITY, exponent=exponent, max_distance=cap)
    return uncoded / plane.coded_cost(
        parts=parts,
        density=DENSITY,
        exponent=exponent,
        max_distance=cap,
        field_size=field_size,
        allow_zero=allow_zero,
    )


def gain_bounds() -> str:
    parts, cases = np.arange(1, 41), 0
    for exponent in (1, 2, 4):
        for cap in (50, 300, REACH, np.inf):
            for field_size in (2, 256, None):
                gains = _capped_gain(parts, exponent, cap, field_size, False)
                require_close(gains[0], 1, "the gain at k = 1")
                inside = (gains[1:] > 1) & (gains[1:] < plane.gain_limit(exponent=exponent))
                require(inside.all(), f"(17) fails at a = {exponent}, cap {cap}, q = {field_size}")
                cases += len(parts)
    printed = _capped_gain(parts[:2], 2, REACH, 2, True)
    require((printed < 1).all(), "the lower bound holds even with the zero vector")
    return (
        f"With the zero vector and q = 2 the ratio is {printed[0]:.2f} at k = 1 and "
        f"{printed[1]:.2f} at k = 2. Without it both bounds hold in all {cases:,} cases tried, "
        "with and without a cap."
    )


def gain_slope() -> str:
    # Here x stands for k, taken as real, and s for b.
    gain = s * x**s * sp.beta(x, s)
    slope = gain * (s / x + sp.polygamma(0, x) - sp.polygamma(0, x + s))
    _prove(Fact(sp.Derivative(gain, x), slope, algebra))
    return "SymPy differentiates equation (15) and gets this expression."


def digamma_bound() -> str:
    integral = sp.Integral(sp.exp(-k * z) * (1 - sp.exp(-s * z)) / (1 - sp.exp(-z)), (z, 0, sp.oo))
    ratios = []
    for parts in (1, 5, 40):
        for b in (1.25, 3):
            value = evaluate_at(integral, {k: parts, s: b})
            require_close(value, digamma(parts + b) - digamma(parts), "the integral")
            ratios.append(value / (b / parts))
    require(max(ratios) <= 1, "the integral exceeds b/k")
    return (
        f"By quadrature the integral equals ψ(k + b) − ψ(k), and is {min(ratios):.2f} to "
        f"{max(ratios):.3f} times b/k, in {len(ratios)} cases."
    )


def quoted_limits() -> str:
    limit = _plane_gain.gain_limit()._results[0].right
    exact = 3 * sp.sqrt(sp.pi) / 4, sp.S(2), 15 * sp.sqrt(sp.pi) / 8
    _prove(*(Fact(limit, value, algebra).at({a: at}) for at, value in enumerate(exact, 1)))
    values = plane.gain_limit(exponent=[1, 2, 3])
    require_close(values.round(1), [1.3, 2, 3.3], "the rounded limits")
    return "SymPy confirms the exact forms, which are {:.4f}, {:.4f} and {:.4f}.".format(*values)


def theorem_5() -> str:
    parts, radius = np.array([2, 4, 6]), 280
    mean = DENSITY * np.pi * radius**2
    chances = [np.exp(-mean + m * np.log(mean) - gammaln(m + 1)) for m in range(60)]

    def all_labels_seen(labels: int, caches: int) -> float:
        ways = sum((-1) ** j * comb(labels, j) * (labels - j) ** caches for j in range(labels + 1))
        return ways / labels**caches

    uncoded = plane.uncoded_miss(parts=parts, density=DENSITY, radius=radius)
    coded = plane.coded_miss(parts=parts, density=DENSITY, radius=radius)
    hits = [sum(p * all_labels_seen(t, m) for m, p in enumerate(chances)) for t in parts.tolist()]
    require_close(uncoded, 1 - np.array(hits), "equation (20)")
    require_close(coded, [sum(chances[:t]) for t in parts], "equation (21)")
    return (
        "Both match a sum over the number of caches in reach, to 9 digits. For k = 4 and "
        f"r = {radius} m they are {uncoded[1]:.4f} uncoded and {coded[1]:.4f} coded."
    )


def _hit_over_printed(parts: int) -> float:
    """The uncoded chance of a hit over (λπr²/k)^k; both are far too small for a float."""
    ratio = (1 - sp.exp(-d / k)) ** k / (d / k) ** k
    return evaluate_at(ratio, {k: parts, d: IN_REACH})


def uncoded_asymptote() -> str:
    ratio = _hit_over_printed(10**6)
    require(ratio < 0.5, "the printed form is right after all")
    require_close(ratio, np.exp(-IN_REACH / 2), "the missing factor", within=1e-4)
    return (
        f"At the paper's λ and r, and k = 1,000,000, the true chance of a hit is {ratio:.3g} "
        f"times the printed one; exp(−λπr²/2) is {np.exp(-IN_REACH / 2):.3g}."
    )


def coded_asymptote() -> str:
    ratio = sp.lowergamma(k, d) / sp.gamma(k) / (sp.exp(-d) * d**k / sp.gamma(k + 1))
    ratios = [evaluate_at(ratio, {k: parts, d: IN_REACH}) for parts in (100, 1000, 100_000)]
    require_close(ratios[-1], 1, "the ratio for large k", within=1e-3)
    return (
        "At the paper's λ and r the true chance of a hit is {:.3f}, {:.3f} and {:.4f} times the "
        "printed one, for k = 100, 1,000 and 100,000."
    ).format(*ratios)


def equation_30() -> str:
    left = sp.Integral(z**c * sp.uppergamma(k, z), (z, x, sp.oo))
    printed = sp.Integral(z ** (c + k - 1) * sp.exp(-z), (z, x, sp.oo))
    missing = sp.Integral((k - 1) * z**c * sp.uppergamma(k - 1, z), (z, x, sp.oo))
    whole, part, rest = (evaluate_at(term, {k: 3, c: 1, x: 1}) for term in (left, printed, missing))
    require(part < 0.99 * whole, "equation (30) holds as printed")
    require_close(part + rest, whole, "equation (31)")
    return (
        f"At k = 3 and c = x = 1 the left side is {whole:.4f} and the printed right side "
        f"{part:.4f}; the missing term is {rest:.4f}."
    )


def min_for_max() -> str:
    from scipy.integrate import quad

    parts, rate = 5, DENSITY * np.pi / 5

    def weighted(distance: float, choose: np.ufunc) -> float:
        density = 2 * rate * distance * np.exp(-rate * distance**2)
        return parts * choose(distance, REACH) ** 2 * density

    with_max, with_min = (
        quad(weighted, 0, 10 * REACH, args=(choose,), points=[REACH])[0]
        for choose in (np.maximum, np.minimum)
    )
    theorem = plane.uncoded_cost(parts=parts, density=DENSITY, exponent=2, max_distance=REACH)
    require(with_max > 1.01 * theorem, "the integral is right as printed")
    require_close(with_min, theorem, "the integral with min")
    return (
        f"For k = 5 and a = 2 the integral is {with_max:,.0f} with max and {with_min:,.0f} with "
        f"min; Theorem 3 gives {theorem:,.0f}."
    )
