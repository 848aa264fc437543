"""Every numeric argument of the exact functions broadcasts, and sizes need not be whole."""

from fractions import Fraction
from inspect import signature
from itertools import product

import mpmath
import numpy as np
import pytest
from scipy.optimize import brentq

from caching_kit import edge, grid, plane
from caching_kit.popularity import zipf

NET = {"files": 100, "black": 20, "white": 20, "both": 10}
FIXED = {"strategy": "coded", "scheme": "ecc", "name": "Z", "popularity": [0.5, 0.3, 0.15, 0.05]}
FIXED["placement"] = [1, 0.5, 0.25, 0]
VALUES = {
    **{"parts": [2, 5], "order": [1, 3], "caches": [6, 9], "field_size": [2, 16]},
    **{"density": [1e-5, 3e-5], "exponent": [1.5, 3], "max_distance": [300, np.inf]},
    **{"radius": [400, 600], "distance": [100, 200], "target": [0.3, 0.01]},
    **{"files": [5, 8], "cache": [1, 2.5], "capacity": [1.5, 3], "both_share": [0, 0.6]},
    **{"black": [1, 4], "white": [3, 2], "both": [0, 2], "requests": [2, 7], "occupied": [1, 3]},
    **{"nodes": [9, 50], "power": [0.5, 1]},
}
EXACT = {
    plane: """uncoded_cost coded_cost coded_cost_bound coding_gain gain_limit uncoded_miss
        coded_miss coded_miss_bound max_parts neighbour_cdf useless_probability contact_pmf
        mean_contacts""",
    edge: """occupancy_pmf occupancy_mean normal_occupancy two_colour_pmf count_pmf average_load
        approximate_load load_pmf outage min_cache min_capacity optimal_placement placement_load""",
    grid: "optimal_replication power_rule zipf_replication estimate_indices",
}
FUNCTIONS = [getattr(paper, name) for paper, names in EXACT.items() for name in names.split()]


def arrays_of(result):
    if isinstance(result, tuple):
        return list(result)
    return list(vars(result).values()) if hasattr(result, "cost") else [result]


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.__name__)
def test_a_sweep_over_all_arguments_at_once_equals_single_calls(function):
    wanted = signature(function).parameters
    fixed = {name: value for name, value in FIXED.items() if name in wanted}
    if function is edge.placement_load:
        fixed["scheme"] = "mds"
    names = [name for name in wanted if name in VALUES]
    assert set(wanted) - {*names, *fixed} <= {"allow_zero", "normalised", "approximate"}
    axes = np.ix_(*(VALUES[name] for name in names))
    swept = arrays_of(function(**fixed, **dict(zip(names, axes, strict=True))))
    for at in product((0, 1), repeat=len(names)):
        single = function(**fixed, **{n: VALUES[n][i] for n, i in zip(names, at, strict=True)})
        for whole, part in zip(swept, arrays_of(single), strict=True):
            assert whole[at + tuple(map(slice, np.shape(part)))] == pytest.approx(part, rel=1e-12)


def test_arrays_of_one_length_go_in_step():
    together = edge.average_load("ecc", files=[10, 20], cache=[1, 5], black=[2, 3], white=4)
    assert together.tolist() == [
        edge.average_load("ecc", files=10, cache=1, black=2, white=4),
        edge.average_load("ecc", files=20, cache=5, black=3, white=4),
    ]


def test_shorter_results_are_filled_up_with_what_is_true():
    assert edge.occupancy_pmf(requests=3, files=[1, 4]).sum(axis=1) == pytest.approx(1)
    assert plane.useless_probability("uncoded", parts=[1, 2]).tolist() == [[0, 1], [0, 0.5]]
    assert np.isnan(plane.mean_contacts("uncoded", parts=[1, 2])[0, 1])


def test_popularity_broadcasts_and_no_cache_is_a_sure_miss():
    assert zipf(files=2, exponent=[0, 1]) * 6 == pytest.approx(np.array([[3, 3], [4, 2]]))
    nothing = {"parts": 2, "density": 0, "radius": np.inf}
    assert plane.uncoded_miss(**nothing) == plane.coded_miss(**nothing) == 1


def test_the_ideal_code_can_be_one_of_the_fields():
    setting = {"parts": 5, "density": 1e-5, "radius": 500}
    assert plane.coded_miss(field_size=[2, None], **setting)[1] == plane.coded_miss(**setting)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"black": [1, 2], "cache": [1, 2, 3]}, "broadcast"),
        ({"black": []}, "black must be at least one number"),
        ({"black": range(10**6)}, "size of black must be at most"),
        ({"files": [100, 5]}, "cache must be .* at most 5"),
    ],
)
def test_a_bad_sweep_says_why(changes, message):
    with pytest.raises(ValueError, match=message):
        edge.average_load("mds", **NET | {"cache": 10} | changes)


def test_values_that_were_refused_or_wrong():
    assert edge.average_load("mds", cache=0.07 * 100, **NET) == pytest.approx(36.286676, rel=1e-7)
    assert edge.average_load("mds", cache=12.5, **NET) == pytest.approx(33.762398, rel=1e-7)
    best = grid.optimal_replication(zipf(files=30, exponent=1), nodes=100, cache=2.5)
    assert best.cost == pytest.approx(1.8854348, rel=1e-7)
    assert edge.outage("ecc", cache=0, capacity=np.inf, **NET) == 0
    tie = {"files": 100, "cache": 30, "capacity": np.float32(0.7), "black": 1, "white": 0}
    assert edge.outage("mds", **tie) == edge.simulate_outage("mds", seed=1, **tie).mean == 0


@pytest.mark.parametrize(("parts", "exponent"), [(10**6, 110), (2, 900), (10**12, 60)])
def test_the_gain_survives_powers_that_overflow(parts, exponent):
    with mpmath.workdps(40):
        b = 1 + mpmath.mpf(exponent) / 2
        true = float(b * parts**b * mpmath.beta(parts, b))
    assert plane.coding_gain(parts=parts, exponent=exponent) == pytest.approx(true, rel=1e-8)


@pytest.mark.parametrize("scheme", ["mds", "ecc"])
@pytest.mark.parametrize("held", range(11))
def test_a_fractional_cache_agrees_with_real_deliveries(scheme, held):
    """Three files in ten fragments, so the cache is a multiple of 0.3 files."""
    cache, library = 0.3 * held, [b"a", b"b", b"c"]
    sent = [
        edge.deliver(
            scheme, library=library, cache=cache, fragments=10, black=[a, b], white=[c], both=[d]
        )
        for a, b, c, d in product(range(3), repeat=4)
    ]
    loads = np.array([Fraction(len(one.transmissions), 10) for one in sent])
    network = {"files": 3, "cache": cache, "black": 2, "white": 1, "both": 1}
    assert edge.average_load(scheme, **network) == pytest.approx(float(loads.mean()))
    possible = sorted(set(loads))
    assert edge.load_pmf(scheme, **network)[0] == pytest.approx(list(map(float, possible)))
    for load in possible:
        outage = np.mean(loads > load)
        assert edge.outage(scheme, capacity=float(load), **network) == pytest.approx(outage)
        needed = edge.min_capacity(scheme, target=max(outage, 1e-9), **network)
        assert needed == pytest.approx(float(load))


@pytest.mark.parametrize(("exponent", "cache"), list(product([0.5, 1, 3], [0.35, 0.9, 2.5, 11.7])))
def test_a_fractional_cache_on_the_grid_agrees_with_a_search_for_the_rent(exponent, cache):
    p = zipf(files=30, exponent=exponent)

    def density(log_scale):
        return (np.exp(log_scale) * p ** (2 / 3)).clip(0.01, 1)

    found = density(brentq(lambda log_scale: density(log_scale).sum() - cache, -20, 20, xtol=1e-14))
    assert grid.optimal_replication(p, nodes=100, cache=cache).density == pytest.approx(found)
    by_sums = grid.zipf_replication(files=30, exponent=exponent, nodes=100, cache=cache)
    assert by_sums.cost == pytest.approx(p @ (found**-0.5 - 1))


def test_a_cache_that_just_fits_is_not_lost_to_rounding():
    assert grid.zipf_replication(files=29, exponent=1, nodes=100, cache=0.29).once == 29
