from itertools import product

import numpy as np
import pytest

from caching_kit import grid
from caching_kit.popularity import zipf

POLICIES = ["optimal", "proportional", "uniform", "random", "single"]


def link_bound(p, side, cache):
    return grid.LINK_CONSTANT * grid.optimal_replication(p, nodes=side**2, cache=cache).cost


@pytest.mark.parametrize(
    ("side", "files", "cache", "exponent"), [(16, 100, 2, 0.8), (32, 500, 4, 1), (64, 2000, 4, 1.2)]
)
def test_placements_come_close_to_the_bound(side, files, cache, exponent):
    p = zipf(files=files, exponent=exponent)
    placement = grid.place(p, side=side, cache=cache, seed=1)
    traffic = grid.route(placement, p)
    assert placement.holds.sum(axis=0).max() <= cache
    assert 1 <= traffic.average / link_bound(p, side, cache) <= 1.3
    assert traffic.horizontal.sum() + traffic.vertical.sum() == pytest.approx(
        traffic.hops * side**2
    )


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize(
    ("side", "files", "cache"), [(2, 3, 1), (3, 18, 2), (4, 3, 5), (5, 7, 6), (6, 1, 1), (7, 30, 3)]
)
def test_every_policy_gives_a_legal_placement(policy, side, files, cache):
    p = np.random.default_rng(side).permutation(zipf(files=files, exponent=2))
    placement, again = (grid.place(p, side=side, cache=cache, policy=policy, seed=3) for _ in "ab")
    assert np.array_equal(placement.holds, again.holds)
    assert placement.copies.min() >= 1 and placement.holds.sum(axis=0).max() <= cache
    stored = files if policy == "single" else min(cache, files) * side**2
    assert placement.copies.sum() == stored
    traffic = grid.route(placement, p)
    assert traffic.hops == pytest.approx(2 * traffic.average)
    assert traffic.average >= link_bound(p, side, cache)


def test_the_policies_come_in_order_and_simulation_agrees():
    p, hops = zipf(files=100, exponent=0.8), []
    for policy in POLICIES:
        placement = grid.place(p, side=16, cache=2, policy=policy, seed=1)
        hops.append(grid.route(placement, p).hops)
        estimate = grid.simulate_hops(placement, p, requests=20_000, seed=2)
        assert abs(estimate.mean - hops[-1]) < 4 * estimate.standard_error
    assert hops == sorted(hops)


@pytest.mark.parametrize("side", [3, 6, 7])
def test_cells_and_links_against_walking_every_path(side):
    p = zipf(files=side + 2, exponent=1)
    placement = grid.place(p, side=side, cache=1, policy="random", seed=side)
    loads = np.zeros((2, side, side))

    def walk(distance, y, x, amount):
        steps = [(0, 1), (0, -1), (1, 0), (-1, 0)]
        ways = [
            (a, b) for a, b in steps if distance[(y + a) % side, (x + b) % side] < distance[y, x]
        ]
        for a, b in ways:
            loads[abs(a), (y + min(a, 0)) % side, (x + min(b, 0)) % side] += amount / len(ways)
            walk(distance, (y + a) % side, (x + b) % side, amount / len(ways))

    for file, rate in enumerate(p):
        found = grid.cells(placement, file=file)
        for y, x in product(range(side), repeat=2):
            gaps = abs(np.argwhere(placement.holds[file]) - (y, x))
            hops = np.minimum(gaps, side - gaps).sum(axis=1)
            assert (found.distance[y, x], found.owner[y, x]) == (hops.min(), hops.argmin())
            walk(found.distance, y, x, rate)
    traffic = grid.route(placement, p)
    np.testing.assert_allclose([traffic.horizontal, traffic.vertical], loads)


def test_progress_rises_to_one():
    p, placing, routing = zipf(files=40, exponent=1), [], []
    placement = grid.place(p, side=8, cache=1, seed=1, progress=placing.append)
    grid.route(placement, p, progress=routing.append)
    assert len(placing) > 2 and placing == sorted(placing) and placing[-1] == routing[-1] == 1


def test_exact_solutions_against_every_placement():
    p = [0.7, 0.3]
    masks = [np.array(bits).reshape(3, 3) for bits in product([False, True], repeat=9)][1:-1]
    routed = [grid.route(grid.Placement(np.array([mask, ~mask])), p) for mask in masks]
    total, average, worst = (grid.solve_exactly(x, p, side=3, cache=1) for x in ("TC", "AL", "WL"))
    assert average.cost == pytest.approx(min(traffic.average for traffic in routed))
    assert grid.route(average.placement, p).average == pytest.approx(average.cost)
    assert grid.route(total.placement, p).average == pytest.approx(total.cost)
    assert total.cost - 1e-6 <= average.cost <= worst.cost + 1e-6
    assert worst.cost <= min(traffic.worst for traffic in routed) + 1e-6


def test_the_worst_link_of_a_full_network_by_hand():
    # The only copy of file 1 serves 3 other nodes over 4 links.
    worst = grid.solve_exactly("WL", [1, 0, 0, 0], side=2, cache=1)
    assert worst.cost == pytest.approx(3 / 4)
