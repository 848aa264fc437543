import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from caching_kit import grid
from caching_kit.grid._zipf import PowerSums
from caching_kit.popularity import zipf

seeded = settings(derandomize=True, deadline=None, max_examples=150)


@st.composite
def networks(draw):
    weight = st.sampled_from([0, 1, 1, 8, 27]) | st.floats(1e-30, 100)
    weights = np.array(draw(st.lists(weight, min_size=1, max_size=25).filter(any)), dtype=float)
    nodes = draw(st.integers(1, 30) | st.just(10**12))
    return weights / weights.sum(), nodes, -(-len(weights) // nodes) + draw(st.integers(0, 5))


@seeded
@given(networks())
def test_optimality_conditions(network):
    p, nodes, cache = network
    best = grid.optimal_replication(p, nodes=nodes, cache=cache)
    d = best.density
    assert 1 / nodes <= d.min() <= d.max() <= 1
    assert d.sum() == pytest.approx(min(cache, len(p)), rel=1e-10)
    gain = p / d**1.5
    can_grow, can_shrink = gain[d < 1 - 1e-9], gain[d * nodes > 1 + 1e-9]
    assert can_grow.max(initial=0) <= can_shrink.min(initial=np.inf) * (1 + 1e-8)
    assert best.cost == pytest.approx(grid.replication_cost(p, density=d))
    ranked = np.sort(d)[::-1]
    assert (ranked[: best.l - 1] == 1).all() and (ranked[best.r - 1 :] == 1 / nodes).all()
    rest = np.sort(p)[::-1][best.l - 1 :].sum()
    assert best.cost_between + best.cost_once - rest == pytest.approx(best.cost)


@seeded
@given(networks())
def test_power_rules_fill_the_caches_and_two_thirds_wins(network):
    p, nodes, cache = network
    d = grid.power_rule(p, power=[2 / 3, 0, 0.6, 1, 10], nodes=nodes, cache=cache)
    np.testing.assert_allclose(d.sum(axis=1), min(cache, len(p)))
    np.testing.assert_allclose(d[1], min(cache / len(p), 1))
    costs = grid.replication_cost(p, density=d)
    assert costs[0] <= costs.min() * (1 + 1e-9) + 1e-12


@seeded
@given(st.integers(1, 3000), st.integers(0, 100), st.integers(1, 2000), st.integers(0, 12))
def test_the_two_solvers_agree(files, tenths, nodes, extra):
    size = {"nodes": nodes, "cache": -(-files // nodes) + extra}
    listed = grid.optimal_replication(zipf(files=files, exponent=tenths / 10), **size)
    summed = grid.zipf_replication(files=files, exponent=tenths / 10, **size)
    for name, value in vars(summed).items():
        assert value == pytest.approx(getattr(listed, name), rel=1e-9, abs=1e-13)


@pytest.mark.parametrize("exponent", [0, 1e-300, 1, 3])
def test_no_spare_room(exponent):
    best = grid.zipf_replication(files=200, exponent=exponent, nodes=100, cache=2)
    assert (best.l, best.r, best.once, best.cost) == (1, 1, 200, pytest.approx(9))


@pytest.mark.parametrize("s", [0, 0.3, 1 - 1e-12, 1, 1.7, 10])
def test_power_sums(s):
    for first, last in [(1, 5), (3, 700), (200, 201), (10**15, 10**15 + 3), (9, 8)]:
        direct = mpmath.fsum(mpmath.mpf(j) ** -s for j in range(first, last + 1))
        assert PowerSums(s)(first, last) == pytest.approx(float(direct), rel=1e-13, abs=0)


@pytest.mark.parametrize("exponent", [0, 0.5, 1, 1.5, 2.5, 3])
@pytest.mark.parametrize("files", [10**4, 9 * 10**12])
def test_estimates_approach_the_exact_indices(exponent, files):
    size = {"files": files, "exponent": exponent, "nodes": 10**12, "cache": 12}
    guess, best = grid.estimate_indices(**size), grid.zipf_replication(**size)
    assert guess.r == pytest.approx(best.r, rel=0.03)
    assert abs(guess.l - best.l) <= (1 if files == 10**4 else 0)  # the limit needs a large M
