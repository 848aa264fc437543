"""Checks of the plane paper's comparisons: Theorems 1 and 2, and the evaluation of Section IV."""

from itertools import product
from typing import Any

import numpy as np

from caching_kit import plane
from caching_kit.estimate import Estimate
from caching_kit.proofs import _plane_gain
from caching_kit.proofs._derivation import require
from caching_kit.proofs._ledger import check_derivations, require_close, require_consistent
from caching_kit.proofs._plane_symbols import DENSITY, REACH

COST: dict[str, Any] = {"density": DENSITY, "exponent": 2, "max_distance": REACH}
MISS: dict[str, Any] = {"density": DENSITY, "radius": REACH}
WINDOW: dict[str, Any] = {"width": 1950, "height": 1740}
FIELD_SIZES = (2, 3, 4, 16, 256)


def theorem_1() -> str:
    parts = np.arange(1, 31)
    for q, cap in product(FIELD_SIZES, (50, REACH)):
        setting: dict[str, Any] = COST | {"parts": parts, "max_distance": cap}
        excess = plane.coded_cost(**setting, field_size=q) / plane.uncoded_cost(**setting) - 1
        require((excess < 1e-12).all(), f"coding loses at q = {q} without the zero vector")
    # With a tiny cap only the nearest cache can save anything, and a zero vector wastes it.
    tiny: dict[str, Any] = COST | {"parts": np.arange(1, 7), "max_distance": 1}
    loses = plane.coded_cost(**tiny, field_size=3, allow_zero=True) > plane.uncoded_cost(**tiny)
    require(loses.all(), "coding wins under a tiny cap even with the zero vector")
    uncoded = plane.uncoded_cost(parts=2, **COST)
    printed = plane.coded_cost(parts=2, **COST, field_size=2, allow_zero=True)
    mended = plane.coded_cost(parts=2, **COST, field_size=2)
    require(printed > uncoded, "coding wins even with the zero vector")
    return (
        f"For k = q = a = 2 the uncoded cost is {uncoded:,.0f}; the coded cost is {printed:,.0f} "
        f"with the zero vector and {mended:,.0f} without. "
        + check_derivations(_plane_gain.theorem_1())
    )


def _counted_useless(parts: int, prime: int) -> list[float]:
    """The share of non-zero vectors in a span of each rank, by listing the span."""
    basis = np.triu(np.ones((parts, parts), dtype=int))
    spans = (
        {tuple(np.dot(mix, basis[:rank]) % prime) for mix in product(range(prime), repeat=rank)}
        for rank in range(parts + 1)
    )
    *useless, every = (len(span) - 1 for span in spans)
    return [number / every for number in useless]


def lemma_1() -> str:
    for parts, prime in product((2, 3, 4), (2, 3, 5)):
        formula = plane.useless_probability("coded", parts=parts, field_size=prime)
        require_close(formula, _counted_useless(parts, prime), "the chance of a useless cache")

    def found_by(strategy: str, parts: int, **code: Any) -> np.ndarray:
        return plane.contact_pmf(strategy, parts=parts, caches=60, **code).cumsum(axis=1)

    for parts, q in product(range(1, 11), FIELD_SIZES):
        lead = found_by("coded", parts, field_size=q) - found_by("uncoded", parts)
        require((lead > -1e-12).all(), f"coding falls behind at k = {parts}, q = {q}")
    first = found_by("coded", 3, field_size=2, allow_zero=True)[0, 0]
    require(first < found_by("uncoded", 3)[0, 0], "the nearest cache is always useful")
    return (
        f"With the zero vector, k = 3 and q = 2, the nearest cache is useful with probability "
        f"{first:.3f}, not 1. Without it, listing the spans confirms the corrected chance, and "
        "each coded contact comes no later in law for k up to 10 and five field sizes."
    )


def theorem_2() -> str:
    parts, used = np.arange(1, 31), []
    measures: tuple[tuple[Any, Any, dict[str, Any]], ...] = (
        (plane.coded_cost, plane.coded_cost_bound, COST),
        (plane.coded_miss, plane.coded_miss_bound, MISS),
    )
    for (exact, bound, setting), q, zero in product(measures, FIELD_SIZES, (True, False)):
        ideal = exact(parts=parts, **setting)
        excess = exact(parts=parts, **setting, field_size=q, allow_zero=zero) - ideal
        used.append(excess / (bound(parts=parts, **setting, field_size=q) - ideal))
    require(np.min(used) > -1e-9 and np.max(used) <= 1, "an exact value lies outside the bounds")
    return (
        f"In {np.size(used)} cases, for both costs and with and without the zero vector, the "
        f"exact value uses at most {np.max(used):.0%} of the allowance G₀."
    )


def station_density() -> str:
    width, height = WINDOW["width"], WINDOW["height"]
    # The sides are quoted to the nearest 10 m.
    low, high = (62 / ((width + error) * (height + error)) for error in (5, -5))
    require(low < DENSITY < high, "62 stations do not give this density")
    return (
        f"λ times the area is {DENSITY * width * height:.2f} stations. Given the rounding of the "
        f"sides, 62 stations mean a density from {low:.4g} to {high:.4g}."
    )


def figure_4() -> str:
    parts, few = np.arange(1, 21), np.array([2, 5, 10])
    ratio = plane.coded_cost(parts=parts, **COST, field_size=256, allow_zero=True)
    ratio = ratio / plane.coded_cost(parts=parts, **COST)
    require(ratio.max() < 1.005, "the coded cost is not close to its lower bound")
    layout, cost = plane.Poisson(density=DENSITY), plane.power_cost(exponent=2, max_distance=REACH)
    worst = 0.0
    for strategy, exact in (("uncoded", plane.uncoded_cost), ("coded", plane.coded_cost)):
        estimate = plane.simulate(
            strategy, parts=few, layout=layout, cost=cost, layouts=4000, placements=2, seed=4
        )
        worst = max(worst, require_consistent(estimate, exact(parts=few, **COST), strategy))
    return (
        f"At q = 256 the exact coded cost is at most {ratio.max() - 1:.2%} above the lower bound "
        f"for k up to 20. Simulations of both strategies are within {worst:.1f} standard errors "
        "of Theorem 3."
    )


def clustering() -> str:
    maps, parts = 40, 5
    cost = plane.power_cost(exponent=2, max_distance=REACH)
    poisson = [exact(parts=parts, **COST) for exact in (plane.uncoded_cost, plane.coded_cost)]

    def ratios(client: str, seed: int) -> np.ndarray:
        city = plane.clustered_positions(stations=62, clusters=10, spread=100, **WINDOW, seed=seed)
        layout = plane.Stations(city, **WINDOW, client=client)
        trials: dict[str, Any] = {"layouts": 300, "placements": 2, "seed": seed}
        means = [
            plane.simulate(strategy, parts=parts, layout=layout, cost=cost, **trials).mean
            for strategy in ("uncoded", "coded")
        ]
        return np.divide(means, poisson)

    anywhere, centre = (
        np.array([ratios(client, seed) for seed in range(maps)])
        for client in ("anywhere", "centre")
    )
    average = Estimate.of(anywhere)
    require((average.mean - 4 * average.standard_error > 1).all(), "clustering is no dearer")
    cheaper = (centre < 1).all(axis=1).sum()
    require(0 < cheaper < maps, "all the maps agree for a client in the centre")
    return (
        f"On {maps} synthetic clustered maps with k = {parts}, the uncoded and coded costs average "
        f"{average.mean[0]:.2f} and {average.mean[1]:.2f} times the Poisson ones with the client "
        f"anywhere, and {centre[:, 0].mean():.2f} and {centre[:, 1].mean():.2f} times with it in "
        f"the centre, where {cheaper} of the maps beat Poisson under both strategies."
    )


def _most_parts(strategy: str, expected: int) -> str:
    miss: Any = plane.coded_miss if strategy == "coded" else plane.uncoded_miss
    met, missed = miss(parts=[expected, expected + 1], **MISS)
    require(met <= 0.01 < missed, f"the limit is not {expected} parts")
    require(plane.max_parts(strategy, **MISS, target=0.01) == expected, "max_parts disagrees")
    return (
        f"The {strategy} miss probability is {met:.4f} for {expected} parts and {missed:.4f} "
        f"for {expected + 1}."
    )


def uncoded_parts() -> str:
    return _most_parts("uncoded", 4)


def coded_parts() -> str:
    finite = plane.max_parts("coded", **MISS, target=0.01, field_size=256, allow_zero=True)
    require(finite == 17, f"the limit at q = 256 is {finite} parts")
    return f"{_most_parts('coded', 17)} The exact limit at q = 256 is also {finite}."
