"""The simulators against the exact results, and the placement against a linear program."""

from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import linprog

from caching_kit import edge
from caching_kit.estimate import Estimate
from caching_kit.popularity import zipf

each_scheme = pytest.mark.parametrize("scheme", ["mds", "ecc"])
USERS = {"black": 9, "white": 6, "both": 4}
NETWORK = {"files": 20, **USERS}
CACHE = np.array([0, 4, 10, 15, 20])


def assert_consistent(estimate, exact):
    assert np.shape(estimate.mean) == np.shape(exact)
    assert (abs(estimate.mean - exact) <= 4 * estimate.standard_error + 1e-12).all()


@each_scheme
def test_load_and_outage(scheme):
    setting = NETWORK | {"cache": CACHE}
    estimate = edge.simulate_load(scheme, **setting, trials=20_000, seed=1)
    assert_consistent(estimate, edge.average_load(scheme, **setting))
    setting = NETWORK | {"cache": [4, 5], "capacity": [[8], [8.5], [9]]}
    estimate = edge.simulate_outage(scheme, **setting, trials=20_000, seed=1)
    assert_consistent(estimate, edge.outage(scheme, **setting))


def test_one_seed_gives_the_same_requests_everywhere():
    run, done = NETWORK | {"trials": 2500, "seed": 3}, []
    c = edge.sample_counts(**run)
    for scheme, saved in (("mds", 0), ("ecc", 4 * c.Z)):
        expected = Estimate.of((16 * c.J + 12 * c.K_2 - saved) / 20)
        alone = edge.simulate_load(scheme, **run, cache=4, progress=done.append)
        swept = edge.simulate_load(scheme, **run, cache=CACHE)
        assert_allclose([alone.mean, swept.mean[1]], expected.mean)
        assert_allclose([alone.standard_error, swept.standard_error[1]], expected.standard_error)
    assert done == [0.4, 0.8, 1] * 2


def test_sampled_counts_follow_their_laws():
    sample = edge.sample_counts(**NETWORK, trials=10_000, seed=1)
    for name, values in vars(sample).items():
        assert_consistent(Estimate.of(values), edge.count_pmf(name, **NETWORK) @ np.arange(21))


@pytest.mark.parametrize("popularity", [None, [0.5, 0, 0.2, 0.3, 0]])
def test_requests_follow_the_popularity_and_keep_their_prefix(popularity):
    few, many = (
        edge.draw_requests(files=5, users=users, seed=1, popularity=popularity)
        for users in (7, 9999)
    )
    assert few.tolist() == many[:7].tolist()
    assert_consistent(Estimate.of(many[:, None] == np.arange(5)), popularity or [0.2] * 5)


@pytest.mark.parametrize("share", [0, 0.2, 0.7, 1])
@pytest.mark.parametrize("law", [zipf(files=6, exponent=0.8), np.array([1, 0, 3, 3, 1, 2]) / 10])
def test_placement_against_linprog(law, share):
    # The variables are q, and then what a user of both relays still needs.
    cost = np.concatenate([-(1 - share) * law, share * law])
    rules = np.vstack([np.repeat([1, 0], 6), np.hstack([-2 * np.eye(6), -np.eye(6)])])
    for cache, q in enumerate(edge.optimal_placement(law, cache=range(7), both_share=share)):
        best = linprog(cost, A_ub=rules, b_ub=[cache] + [-1] * 6, bounds=(0, 1))
        assert cost @ np.append(q, np.maximum(1 - 2 * q, 0)) == pytest.approx(best.fun, abs=1e-9)
        assert q.sum() == pytest.approx(cache) and 0 <= q.min() <= q.max() <= 1


@pytest.mark.parametrize("share", [0, 0.2, 1])
def test_equal_popularity_shares_evenly(share):
    law = zipf(files=20, exponent=0)
    q = edge.optimal_placement(law, cache=CACHE, both_share=share)
    assert_allclose(q, np.repeat(CACHE[:, None] / 20, 20, axis=1))
    exact = edge.average_load("mds", **NETWORK, cache=CACHE)
    assert_allclose(edge.placement_load("mds", law, placement=q, **USERS), exact)


@pytest.mark.parametrize(("tenth", "load"), [(1, 4.046), (5, 18.081), (10, 31.698)])
def test_fig_8(tenth, load):
    law, users = zipf(files=100, exponent=0.8), {"black": 4, "white": 4, "both": 2}
    q = edge.optimal_placement(law, cache=20, both_share=0.2)
    users = {group: n * tenth for group, n in users.items()}
    assert edge.placement_load("mds", law, placement=q, **users) == pytest.approx(load, abs=5e-4)


@each_scheme
def test_uneven_placement_against_enumeration(scheme):
    law, q = np.array([0.4, 0.3, 0.2, 0.1]), np.array([0.9, 0.5, 0.4, 0.2])
    exact, pairable = 0, np.minimum(q, 1 - q)
    for demand in product(range(4), repeat=5):
        b, w, g = set(demand[:2]), set(demand[2:4]), set(demand[4:])
        load = sum(1 - q[j] for j in b | w) + sum(max(1 - 2 * q[j], 0) for j in g - b - w)
        if scheme == "ecc":
            load -= min(pairable[list(b - w)].sum(), pairable[list(w - b)].sum())
        exact += law[list(demand)].prod() * load
    setting = {"black": 2, "white": 2, "both": 1, "placement": q}
    run = {"files": 4, "cache": 2, "popularity": law, "trials": 40_000, "seed": 1}
    assert_consistent(edge.simulate_load(scheme, **setting, **run), exact)
    if scheme == "mds":
        assert_allclose(edge.placement_load(scheme, law, **setting), exact)


@each_scheme
@pytest.mark.parametrize(
    ("single", "shared", "colours", "equivalent"),
    [
        ([5], [], None, (5, 0, 0)),
        ([3, 0, 4, 6, 1], [2, 0, 1, 3], None, (8, 6, 6)),
        # Users between two relays of one colour are no better off than users of one of them.
        ([3, 1, 4, 2], [2, 5, 1], ["black", "black", "white", "white"], (6, 7, 5)),
    ],
)
def test_a_chain_has_the_load_of_two_relays(scheme, single, shared, colours, equivalent):
    users = dict(zip(USERS, equivalent, strict=True))
    if colours is None:
        assert edge.reduce_chain(single=single, shared=shared) == users
    chain = {"single": single, "shared": shared, "colours": colours, "trials": 10_000, "seed": 1}
    estimate = edge.simulate_chain(scheme, files=20, cache=CACHE, **chain)
    assert_consistent(estimate, edge.average_load(scheme, files=20, cache=CACHE, **users))
