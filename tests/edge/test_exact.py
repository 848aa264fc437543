"""The exact results against every demand of small networks, and against whole-number sums."""

from collections import Counter
from fractions import Fraction
from itertools import product
from math import comb, exp, pi, sqrt

import numpy as np
import pytest
from numpy.testing import assert_allclose

from caching_kit import edge

SCHEMES = ("mds", "ecc")
NAMES = ("J", "Y", "K_B", "K_W", "K_2", "Z")
NETWORKS = [
    dict(zip(("files", "black", "white", "both"), row, strict=True))
    for row in [
        *((1, 2, 1, 1), (2, 1, 1, 0), (2, 4, 3, 2), (3, 3, 2, 2), (4, 2, 3, 1), (5, 1, 2, 2)),
        *((7, 2, 2, 0), (4, 0, 3, 1), (4, 3, 0, 0), (3, 0, 0, 3), (3, 0, 0, 0)),
    ]
]
each_network = pytest.mark.parametrize("network", NETWORKS, ids=lambda n: str(list(n.values())))


def listed(files, black, white, both):
    """The probability of each (J, Y, K_B, K_W, K_2, Z)."""
    groups = (map(set, product(range(files), repeat=users)) for users in (black, white, both))
    tally = Counter(
        (len(b | w), len(b), len(b - w), len(w - b), len(g - b - w), min(len(b - w), len(w - b)))
        for b, w, g in product(*groups)
    )
    return {counts: Fraction(ways, tally.total()) for counts, ways in tally.items()}


def packets(scheme, n, m, j, k_2, z):
    return (n - m) * j + max(n - 2 * m, 0) * k_2 - (scheme == "ecc") * min(m, n - m) * z


def onto(bins, balls):
    return sum((-1) ** i * comb(bins, i) * (bins - i) ** balls for i in range(bins + 1))


@each_network
def test_counts_against_enumeration(network):
    demands = listed(**network)
    for column, name in enumerate(NAMES):
        expected = np.zeros(network["files"] + 1)
        for counts, chance in demands.items():
            expected[counts[column]] += chance
        assert_allclose(edge.count_pmf(name, **network), expected, rtol=1e-12)
        rough = edge.count_pmf(name, **network, approximate=True)
        assert rough.sum() == pytest.approx(1) and not rough[expected == 0].any()


@each_network
@pytest.mark.parametrize("scheme", SCHEMES)
def test_loads_against_enumeration(scheme, network):
    n, demands = network["files"], listed(**network)
    budgets = np.arange(0, n * n + 1, 0.5)
    for m in range(n + 1):
        law = Counter()
        for (j, _, _, _, k_2, z), chance in demands.items():
            law[packets(scheme, n, m, j, k_2, z)] += chance
        sent, chances = np.array(sorted(law.items()), dtype=float).T
        setting = network | {"cache": m}
        assert_allclose(edge.load_pmf(scheme, **setting), (sent / n, chances), rtol=1e-12)
        assert_allclose(edge.average_load(scheme, **setting), sent @ chances / n, rtol=1e-12)
        tails = (sent > budgets[:, None]) @ chances
        assert_allclose(edge.outage(scheme, **setting, capacity=budgets / n), tails, rtol=1e-12)


@pytest.mark.parametrize(("files", "requests"), [(100, 0), (100, 200), (150, 129), (10**6, 70)])
def test_occupancy_against_whole_numbers(files, requests):
    law, top = edge.occupancy_pmf(requests=requests, files=files), min(files, requests) + 1
    exact = [comb(files, j) * onto(j, requests) / files**requests for j in range(top)]
    assert_allclose(law[:top], exact, rtol=1e-10, atol=1e-290)
    assert len(law) == files + 1 and not law[top:].any()


def test_a_trimmed_occupancy_keeps_its_total_and_mean():
    law = edge.occupancy_pmf(requests=8000, files=5000)
    mean = edge.occupancy_mean(requests=8000, files=5000)
    assert_allclose([law.sum(), law @ np.arange(5001)], [1, mean], rtol=1e-10)


def test_results_are_not_shared_between_calls():
    edge.occupancy_pmf(requests=3, files=3)[:] = 0
    assert edge.occupancy_pmf(requests=3, files=3).sum() == pytest.approx(1)


@pytest.mark.parametrize(("files", "black", "white"), [(100, 50, 50), (10**6, 30, 25)])
def test_a_tiny_ecc_outage_against_whole_numbers(files, black, white):
    cache, ways = files * 3 // 10, Counter()
    at_black, at_white = ([onto(k, users) for k in range(users + 1)] for users in (black, white))
    for y, b in product(range(black + 1), range(white + 1)):
        for shared in range(min(y, b) + 1):
            sets = comb(files, y) * comb(y, shared) * comb(files - y, b - shared)
            sent = packets("ecc", files, cache, y + b - shared, 0, min(y, b) - shared)
            ways[sent] += sets * at_black[y] * at_white[b]
    budget = sorted(ways)[-4]
    exact = sum(n for sent, n in ways.items() if sent > budget) / files ** (black + white)
    setting = {"files": files, "cache": cache, "black": black, "white": white}
    assert_allclose(edge.outage("ecc", **setting, capacity=budget / files), exact, rtol=1e-10)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_the_law_of_a_large_network_has_the_right_mean(scheme):
    setting = {"files": 600, "cache": 170, "black": 500, "white": 300, "both": 200}
    loads, chances = edge.load_pmf(scheme, **setting)
    expected = [1, edge.average_load(scheme, **setting)]
    assert_allclose([chances.sum(), loads @ chances], expected, rtol=1e-10)


def test_a_load_equal_to_the_capacity_is_no_outage():
    cache = np.arange(100)
    setting = {"files": 100, "cache": cache, "black": 1, "white": 0}
    load = (100 - cache) / 100
    assert not edge.outage("mds", **setting, capacity=load).any()
    assert_allclose(edge.outage("mds", **setting, capacity=load - 1e-9), 1)
    assert not edge.simulate_outage("mds", **setting, capacity=load, trials=2, seed=1).mean.any()
    assert not edge.outage("mds", **setting, capacity=1e308).any()


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("target", [1e-12, 0.01, 0.6, 1])
def test_smallest_sizes_against_a_full_search(scheme, target):
    network = {"files": 20, "black": 9, "white": 12, "both": 5}
    cache, capacity = np.arange(21), np.arange(401) / 20
    meets = edge.outage(scheme, **network, cache=cache[:, None], capacity=capacity) <= target
    found = edge.min_cache(scheme, **network, capacity=capacity, target=target)
    assert found.tolist() == meets.argmax(axis=0).tolist()
    found = edge.min_capacity(scheme, **network, cache=cache, target=target)
    assert found.tolist() == capacity[meets.argmax(axis=1)].tolist()


def test_an_outage_equal_to_the_target_meets_it():
    assert edge.min_cache("mds", files=10, capacity=1, target=0.9, black=1, white=1) == 0


def normal(n, j, d):
    mean = n * (1 - exp(-d / n))
    variance = mean * exp(-d / n) - d * exp(-2 * d / n)
    density = exp(-((j - mean) ** 2) / (2 * variance)) / sqrt(2 * pi * variance)
    return density if 1 <= j <= d else 0


@pytest.mark.parametrize("cache", [0, 3, 8])
def test_the_approximation_against_its_nested_sums(cache):
    n, black, white, both = 12, 7, 9, 3

    def mean(first, second, value):
        return sum(
            normal(n, j, first)
            * (comb(j, left) * comb(n - j, new) / comb(n, j - left + new))
            * normal(n, j - left + new, second)
            * value(left, new)
            for j in range(n + 1)
            for left, new in product(range(j + 1), range(n - j + 1))
        )

    j, y = (sum(k * normal(n, k, d) for k in range(n + 1)) for d in (black + white, black))
    k_2, k_w = (mean(*users, lambda _, k: k) for users in ((black + white, both), (black, white)))
    for scheme, wanted in (("mds", j), ("ecc", y + k_w)):
        found = edge.approximate_load(scheme, files=n, cache=cache, black=7, white=9, both=3)
        assert_allclose(found * n, packets(scheme, n, cache, wanted, k_2, mean(7, 9, min)))


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("users", [(0, 0, 0), (0, 40, 0), (40, 0, 0), (0, 0, 40)])
def test_the_approximation_takes_empty_groups(scheme, users):
    setting = dict(zip(("black", "white", "both"), users, strict=True), files=100, cache=[0, 30])
    exact = edge.average_load(scheme, **setting)
    assert_allclose(edge.approximate_load(scheme, **setting), exact, rtol=0.01)


def test_the_normalised_values_survive_a_vanishing_variance():
    assert edge.normal_occupancy(requests=10**6, files=2, normalised=True).tolist() == [0, 0, 1]
