"""The exact results against quadrature, enumeration and each other."""

from itertools import product

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from caching_kit import plane

DENSITY = 1.8324e-5
COST = {"density": DENSITY, "exponent": 2, "max_distance": 700}
MISS = {"density": DENSITY, "radius": 700}


def close(value, rel=1e-9):
    return pytest.approx(value, rel=rel, abs=0)


@pytest.mark.parametrize(("k", "a", "cap"), [(1, 0.5, 90), (6, 3.5, 300), (12, 1, np.inf)])
def test_costs_match_quadrature(k, a, cap):
    def integral(still_wanted):
        def integrand(x):
            return a * x ** (a - 1) * still_wanted(DENSITY * mp.pi * x**2)

        with mp.workdps(25):
            return float(mp.quad(integrand, [x for x in (0, 250, 600, 2000) if x < cap] + [cap]))

    def coded(mean):
        return sum((k - n) * mp.exp(-mean) * mean**n / mp.factorial(n) for n in range(k))

    arguments = {"parts": k, "density": DENSITY, "exponent": a, "max_distance": cap}
    assert plane.uncoded_cost(**arguments) == close(integral(lambda mean: k * mp.exp(-mean / k)))
    assert plane.coded_cost(**arguments) == close(integral(coded))


@pytest.mark.parametrize("cap", [5000, 9300, 20000])
def test_thousands_of_parts_match_theorem_3_at_high_precision(cap):
    with mp.workdps(40):
        k, b, d = 5000, mp.mpf(2.5), DENSITY * mp.pi * cap**2
        top = mp.gammainc(k + b, 0, d) + b * d ** (b - 1) * mp.gammainc(k + 1, d)
        top -= (b - 1) * d**b * mp.gammainc(k, d)
        expected = float(top / ((DENSITY * mp.pi) ** (b - 1) * b * mp.gamma(k)))
    arguments = {"parts": k, "density": DENSITY, "exponent": 3, "max_distance": cap}
    assert plane.coded_cost(**arguments) == close(expected)
    assert plane.coded_cost(**arguments, field_size=2**32) == close(expected)


@pytest.mark.parametrize(
    ("k", "q", "mean"), [(3, 2, 900), (4, 256, 500), (90, 2, 300), (30, 9, 40)]
)
def test_finite_field_miss_matches_the_count_of_full_rank_matrices(k, q, mean):
    def deficient(n):
        if n < k:
            return 1
        return -mp.expm1(mp.fsum(mp.log1p(-(mp.mpf(q) ** (i - n))) for i in range(k)))

    terms = (
        mp.exp(-mean) * mp.mpf(mean) ** n / mp.factorial(n) * deficient(n)
        for n in range(2 * mean + 40)
    )
    miss = plane.coded_miss(parts=k, density=mean / np.pi, radius=1, field_size=q, allow_zero=True)
    assert 0 < miss == close(float(mp.fsum(terms)))


@pytest.mark.parametrize(
    ("strategy", "k", "q", "allow_zero"),
    [
        ("uncoded", 3, 2, False),
        ("coded", 3, 2, False),
        ("coded", 2, 3, False),
        ("coded", 2, 2, True),
    ],
)
def test_contact_pmf_matches_enumeration(strategy, k, q, allow_zero):
    vectors = [v for v in product(range(q), repeat=k) if allow_zero or any(v)]
    if strategy == "uncoded":
        vectors = [v for v in vectors if sum(v) == 1]
    tally = np.zeros((k, 4))
    for caches in product(vectors, repeat=4):
        span, rank = {(0,) * k}, 0
        for n, v in enumerate(caches):
            if v not in span:
                span = {
                    tuple((x + c * y) % q for x, y in zip(u, v, strict=True))
                    for u in span
                    for c in range(q)
                }
                tally[rank, n] += 1
                rank += 1
    code = {"parts": k, "field_size": q, "allow_zero": allow_zero}
    assert plane.contact_pmf(strategy, caches=4, **code) == close(tally / len(vectors) ** 4)
    means = plane.contact_pmf(strategy, caches=200, **code) @ np.arange(1, 201)
    assert plane.mean_contacts(strategy, **code) == close(means)


@pytest.mark.parametrize(("k", "q"), [(7, 3), (300, 2), (5000, 2)])
def test_square_law_cost_is_the_sum_of_mean_indices(k, q):
    cost = plane.coded_cost(parts=k, density=1 / np.pi, exponent=2, field_size=q)
    assert cost == close(plane.mean_contacts("coded", parts=k, field_size=q).sum(), rel=1e-12)


@settings(derandomize=True, deadline=None)
@given(
    k=st.integers(1, 120),
    q=st.sampled_from([2, 3, 4, 256]),
    a=st.floats(0.1, 6),
    reach=st.floats(1, 3000),
)
def test_theorems_1_and_2(k, q, a, reach):
    cost = {"parts": k, "density": DENSITY, "exponent": a, "max_distance": reach}
    miss = {"parts": k, "density": DENSITY, "radius": reach}
    for uncoded, coded, bound, arguments in [
        (plane.uncoded_cost, plane.coded_cost, plane.coded_cost_bound, cost),
        (plane.uncoded_miss, plane.coded_miss, plane.coded_miss_bound, miss),
    ]:
        exact, slack = coded(**arguments, field_size=q), 1 + 1e-10
        with_zero = coded(**arguments, field_size=q, allow_zero=True)
        assert coded(**arguments) <= exact * slack
        assert exact <= min(uncoded(**arguments), with_zero) * slack
        assert with_zero <= bound(**arguments, field_size=q) * slack


@pytest.mark.parametrize(("k", "q"), [(1, 2), (1, 256), (2, 2)])
def test_the_zero_vector_breaks_theorem_1(k, q):
    coded = plane.coded_cost(parts=k, field_size=q, allow_zero=True, **COST)
    assert coded > 1.001 * plane.uncoded_cost(parts=k, **COST)


def test_bounds_by_hand():
    gap = plane.coded_cost_bound(parts=2, field_size=2, **COST) - plane.coded_cost(parts=2, **COST)
    assert gap == close(2 * 700**2 * 0.75)
    assert plane.coded_miss_bound(parts=2, field_size=2, density=1, radius=0) == close(1.75)
    assert (
        plane.coded_cost_bound(parts=2, field_size=2, **COST | {"max_distance": np.inf}) == np.inf
    )


@pytest.mark.parametrize("a", [0.5, 1, 2, 3, 6])
def test_gain_is_the_ratio_of_costs_and_rises_to_its_limit(a):
    k = np.array([1, 2, 10, 500, 10**6])
    gain, free = plane.coding_gain(parts=k, exponent=a), {"parts": k, "density": 3, "exponent": a}
    assert gain == close(plane.uncoded_cost(**free) / plane.coded_cost(**free))
    assert gain[0] == close(1)
    assert (np.diff(gain) > 0).all()
    assert gain[-1] == close(plane.gain_limit(exponent=a), rel=1e-5)


@pytest.mark.parametrize("q", [None, 2])
@pytest.mark.parametrize(
    ("function", "fixed"), [(plane.coded_cost, COST), (plane.coded_miss, MISS)]
)
def test_broadcasting_agrees_with_single_calls(function, fixed, q):
    def call(k, density):
        return function(**fixed | {"density": density}, parts=k, field_size=q)

    parts, densities = [80, 1, 5], [1e-5, 1e-4]
    expected = np.array([[call(k, density) for k in parts] for density in densities])
    assert call(parts, np.array(densities)[:, None]) == close(expected)
    assert isinstance(call(3, 1e-5), np.float64)


@pytest.mark.parametrize("q", [None, 2])
def test_no_reach_and_endless_reach(q):
    reach = {"parts": 3, "density": 1, "radius": [0, np.inf]}
    assert plane.uncoded_miss(**reach).tolist() == [1, 0]
    assert plane.coded_miss(**reach, field_size=q) == close([1, 0])
    assert plane.coded_cost(parts=3, density=1, exponent=2, max_distance=0, field_size=q) == 0


def test_neighbour_cdf_is_a_poisson_tail():
    cdf = plane.neighbour_cdf(order=[1, 2, 3], density=1 / np.pi, distance=2)
    assert cdf == close(1 - np.exp(-4) * np.cumsum([1, 4, 8]))


@pytest.mark.parametrize("target", [1e-15, 1e-9, 0.01, 0.9])
def test_max_parts_matches_a_scan(target):
    parts = np.arange(1, 60)
    for strategy, q, miss in [
        ("uncoded", None, plane.uncoded_miss(parts=parts, **MISS)),
        ("coded", None, plane.coded_miss(parts=parts, **MISS)),
        ("coded", 2, plane.coded_miss(parts=parts, field_size=2, **MISS)),
    ]:
        found = plane.max_parts(strategy, target=target, field_size=q, **MISS)
        assert found == parts[miss <= target].max(initial=0)
