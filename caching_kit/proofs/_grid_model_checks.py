"""Checks of Sections IV and V of the grid paper: the four problems and the optimum."""

from itertools import combinations, product

import numpy as np
from scipy.optimize import minimize

from caching_kit import grid
from caching_kit.popularity import zipf
from caching_kit.proofs import _grid_derivations as derivations
from caching_kit.proofs._derivation import require
from caching_kit.proofs._grid_sides import bounds
from caching_kit.proofs._ledger import check_derivations, require_close

# (M, τ, N, K) whose optimum has files in all three sets.
THREE_SETS = ((40, 2.0, 16, 6), (60, 3.0, 50, 10), (50, 1.4, 9, 11))


def _solved(files: int, tau: float, nodes: int, cache: int) -> grid.Replication:
    return grid.optimal_replication(zipf(files=files, exponent=tau), nodes=nodes, cache=cache)


def _sum(s: float, first: int, last: int) -> float:
    return sum(j**-s for j in range(first, last + 1))


def enough_room() -> str:
    placed = grid.place(zipf(files=18, exponent=1), side=3, cache=2, seed=1)
    require((placed.copies == 1).all(), "some file is not stored once")
    require(placed.holds.sum(axis=0).max() == 2, "a cache overflows")
    return "With N = 9 and K = 2, a placement stores each of 18 files exactly once."


def link_constant() -> str:
    # Diamonds of radius 7 tile a torus of side 113 exactly.
    y, x = np.indices((113, 113))
    traffic = grid.route(grid.Placement(((x + 15 * y) % 113 == 0)[None]), [1])
    hops, load = traffic.hops / 113**0.5, traffic.average / 113**0.5
    require(hops > 1.9 * grid.LINK_CONSTANT, "the hops have the printed constant")
    require_close(load, grid.LINK_CONSTANT, "the constant of the link load", within=0.02)
    return (
        f"On a torus tiled by diamonds of 113 nodes, hops are {hops:.3f}/√d and the average link "
        f"load is {load:.3f}/√d; √2/6 is {grid.LINK_CONSTANT:.3f}. "
    ) + check_derivations(derivations.diamond())


def _busiest_at_least(top_share: float, nodes: int) -> float:
    """With one spare place, file 1 has at most 2 copies, and leaves them by 8 links."""
    return top_share * (nodes - 2) / 8


def total_cache() -> str:
    p = zipf(files=8, exponent=2)
    total, average = (grid.solve_exactly(name, p, side=3, cache=1).cost for name in ("TC", "AL"))
    worst = _busiest_at_least(p[0], 9)
    require(worst > average, "the worst link can be as light as the average")
    require(total <= average + 1e-6, "the total constraint costs more")
    return (
        f"With 9 nodes, K = 1, 8 files and τ = 2, some link carries at least {worst:.3f} however "
        f"the storage is shared, above C_AL = {average:.3f}. With the average, C_TC = {total:.3f}."
    )


def chain() -> str:
    rings = np.arange(1, 71)
    walked = np.append(0, np.repeat(rings, 4 * rings)).cumsum()
    n = np.arange(1, len(walked) + 1)
    bounded = walked / n / 2 >= grid.LINK_CONSTANT * (np.sqrt(n) - 1)
    require(bounded.all(), "some cell beats the continuous formula")
    p = zipf(files=3, exponent=1)
    costs = [grid.LINK_CONSTANT * _solved(3, 1, 9, 1).cost]
    costs += [grid.solve_exactly(name, p, side=3, cache=1).cost for name in ("TC", "AL", "WL")]
    require(np.diff(costs).min() > -1e-6, f"the costs {costs} are out of order")
    return (
        "With 9 nodes, K = 1, 3 files and τ = 1 the four optima are "
        f"{' ≤ '.join(f'{cost:.4f}' for cost in costs)}. No cell of up to {len(n):,} nodes, "
        "whatever its shape, causes less load than the continuous formula gives."
    )


def worst_link() -> str:
    p = zipf(files=63, exponent=2)
    routed = grid.route(grid.place(p, side=8, cache=1, seed=1), p).worst
    require(routed >= _busiest_at_least(p[0], 64), "a placement beats the lower bound")
    ratios = []
    for nodes in (10**2, 10**4, 10**6):
        best = grid.zipf_replication(files=nodes - 1, exponent=2, nodes=nodes, cache=1)
        least = _busiest_at_least(zipf(files=nodes - 1, exponent=2)[0], nodes)
        ratios.append(least / (grid.LINK_CONSTANT * best.cost))
    require(ratios[2] > 8 * ratios[1] > 64 * ratios[0], "the ratio does not grow like √N")
    return (
        "With K = 1, τ = 2 and one spare place, C_WL/C_CD is at least "
        f"{ratios[0]:.1f}, {ratios[1]:.0f} and {ratios[2]:.0f} for N = 100, 10,000 and 1,000,000."
    )


def optimum() -> str:
    p, nodes, cache = zipf(files=14, exponent=2.5), 9, 4
    searched = minimize(
        lambda d: p @ (d**-0.5 - 1),
        np.full(len(p), cache / len(p)),
        jac=lambda d: -p * d**-1.5 / 2,
        bounds=[(1 / nodes, 1)] * len(p),
        constraints={"type": "ineq", "fun": lambda d: cache - d.sum()},
        options={"ftol": 1e-14, "maxiter": 500},
    )
    best = grid.optimal_replication(p, nodes=nodes, cache=cache)
    require_close(searched.x, best.density, "the densities", within=1e-3)
    return check_derivations(derivations.two_thirds()) + (
        f" A general optimiser finds the same densities, with {best.everywhere}, {best.between} "
        f"and {best.once} files in the three sets."
    )


def uniqueness() -> str:
    for files, tau, nodes, cache in THREE_SETS:
        p, costs = zipf(files=files, exponent=tau), {}
        for top, end in combinations(range(files + 1), 2):
            w = p[top:end] ** (2 / 3)
            d = (cache - top - (files - end) / nodes) * w / w.sum()
            if 1 / nodes < d[-1] and d[0] < 1:
                density = np.concatenate([np.ones(top), d, np.full(files - end, 1 / nodes)])
                costs[top + 1, end + 1] = p @ density**-0.5
        best, (first, second, *_) = _solved(files, tau, nodes, cache), sorted(costs.values())
        require(costs.get((best.l, best.r)) == first < second, "l and r are not the only best")
        wider = {(best.l - 1, best.r), (best.l, best.r + 1)}
        require(not wider & set(costs), "the middle set can be widened")
    return (
        f"In {len(THREE_SETS)} networks we tried every pair (l, r). One pair is best, and it is "
        "the solver's. Lowering its l or raising its r breaks a limit."
    )


def sums() -> str:
    return check_derivations(derivations.harmonic_bounds())


def sums_at_one() -> str:
    for m, n in combinations(range(41), 2):
        (lower, upper), total = bounds(1, n, m), _sum(1, m + 1, n)
        require(lower <= total <= upper, f"the corrected bounds fail at m = {m}, n = {n}")
        require(np.log((n + 1) / (m + 2)) < total, "the printed bound holds")
    return (
        f"At m = 0 and n = 10 the sum is {_sum(1, 1, 10):.3f}, the printed upper bound "
        f"{np.log(11 / 2):.3f} and the corrected one {bounds(1, 10)[1]:.3f}. For every m below n "
        "up to 40, the printed bound fails and the corrected one holds."
    )


def cost_parts() -> str:
    for files, tau, nodes, cache in THREE_SETS:
        best, total = _solved(files, tau, nodes, cache), _sum(tau, 1, files)
        room = cache - best.l + 1 - (files - best.r + 1) / nodes
        middle = _sum(2 * tau / 3, best.l, best.r - 1) ** 1.5 / room**0.5 / total
        once = nodes**0.5 * _sum(tau, best.r, files) / total
        cost = middle + once - _sum(tau, best.l, files) / total
        found = best.cost_between, best.cost_once, best.cost
        require_close(found, (middle, once, cost), "equations (5) to (8)")
    return (
        f"They match the cost added file by file in {len(THREE_SETS)} networks with all three sets."
    )


def index_conditions() -> str:
    for files, tau, nodes, cache in THREE_SETS:
        best, s = _solved(files, tau, nodes, cache), 2 * tau / 3
        first, r = best.l, best.r
        copies, middle = (cache - first + 1) * nodes - files + r - 1, _sum(s, first, r - 1)
        require(copies / nodes < first**s * middle, "(9) fails")
        require(copies > (r - 1) ** s * middle, "(12) fails")
        require(copies + 1 <= r**s * _sum(s, first, r), "(13) fails")
        require((cache - first + 1) * nodes > (r - 1) ** s * middle, "(24) fails")
    return f"All four hold at the exact l and r of {len(THREE_SETS)} networks with all three sets."


def lower_index() -> str:
    printed = []
    for files, tau, nodes, cache in THREE_SETS:
        best, s = _solved(files, tau, nodes, cache), 2 * tau / 3
        left = cache - best.l - best.once / nodes
        right = (best.l - 1) ** s * _sum(s, best.l - 1, best.r - 1)
        require(left + 2 >= right, "the corrected (10) fails")
        printed.append(left >= right)
    require(not all(printed), "the printed (10) holds")
    return (
        f"At the exact l and r, the printed form fails in {printed.count(False)} of "
        f"{len(printed)} networks. The corrected form holds in all."
    )


def near_equalities() -> str:
    errors = []
    for tau, cache in product((2, 3), (200, 400)):
        files, nodes, s = 25_000, 400, 2 * tau / 3
        best = _solved(files, tau, nodes, cache)
        room, middle = best.density[best.l - 1 : best.r - 1].sum(), _sum(s, best.l, best.r - 1)
        ratios = (
            room / (best.l**s * middle),
            room * nodes / ((best.r - 1) ** s * middle),
            best.l * nodes ** (1 / s) / best.r,
        )
        errors.append(max(abs(ratio - 1) for ratio in ratios))
    require(max(errors) < 0.05, "an approximation is over 5% out")
    return f"With K = 200 or 400 and τ = 2 or 3, all three are right to within {max(errors):.1%}."
