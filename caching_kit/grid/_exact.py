"""Problems 1 to 3 on tiny tori, as mixed-integer linear programmes."""

from __future__ import annotations  # keeps the signatures in help() short

from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from caching_kit._checks import choice, count, probabilities, refuse
from caching_kit._display import Result
from caching_kit.grid._arguments import network
from caching_kit.grid._torus import Placement, ring_distances

_MOST_FILES = {2: 12, 3: 9, 4: 6}  # by side
_SECONDS = 30


@dataclass(frozen=True, eq=False, repr=False)
class Solution(Result):
    """The least link load, and a placement that reaches it."""

    cost: float
    placement: Placement

    _shown: ClassVar = {
        "cost": "the least link load",
        "placement": "one that reaches it",
    }
    _drawn: ClassVar = True


def solve_exactly(problem: str, popularity: ArrayLike, *, side: int, cache: int) -> Solution:
    """The best of all placements and routings, to about six decimals.

    "WL" minimises the worst link load (Problem 1) and "AL" the average (Problem 2). "TC"
    (Problem 3) minimises the average with only the total storage limited, so a node may hold
    more than `cache` files. The costs are link loads, to compare with `LINK_CONSTANT` × C.
    "WL" may split traffic over any paths, so `route` can find a higher worst load for the same
    placement.

    A side of 2, 3 or 4 takes at most 12, 9 or 6 files. "WL" can be slow even so, and a search
    that has not ended after 30 seconds raises ValueError.

    Parameters
    ----------
    problem : {"WL", "AL", "TC"}
        What to minimise, and under which limit.
    popularity : array_like
        Each file's share of the requests. They must sum to 1.
    side : int
        Nodes in a row of the torus, √N.
    cache : int
        Files that a node stores, K.

    Returns
    -------
    Solution
        A link load, in files in unit time, and its placement.

    References
    ----------
    Gitzenis, Paschos and Tassiulas, Problems 1 to 3. See `help(grid)`.

    Examples
    --------
    >>> print(f"{solve_exactly('AL', [0.8, 0.2], side=3, cache=1).cost:.3f}")
    0.178
    """
    from scipy.optimize import Bounds, LinearConstraint, milp

    choice("problem", problem, ("TC", "AL", "WL"))
    p, side = probabilities("popularity", popularity), count("side", side, minimum=2, maximum=4)
    files = count("the length of popularity", len(p), maximum=_MOST_FILES[side])
    cache = count("cache", cache)
    nodes, _ = network(files, side * side, cache)
    ring, each = ring_distances(side), np.eye(files)
    apart = (ring[:, None, :, None] + ring[None, :, None, :]).reshape(nodes, nodes)
    within = np.concatenate([apart <= radius for radius in range(apart.max())])

    # holds: file × node. beyond: file × radius × node, 1 if no copy is that near, so that its
    # sum is the distance. flow: file × direction × link. worst: the busiest link's load.
    sizes = {"holds": files * nodes, "beyond": files * len(within)}
    if problem == "WL":
        sizes |= {"flow": files * 4 * nodes, "worst": 1}

    def row(**blocks: Any) -> np.ndarray:
        height = len(next(iter(blocks.values())))
        return np.hstack([blocks.get(name, np.zeros((height, n))) for name, n in sizes.items()])

    def per_file(width: int) -> np.ndarray:
        return np.kron(each, np.ones(width))

    stored = np.tile(np.eye(nodes), files)
    rules = [
        LinearConstraint(row(holds=per_file(nodes)), lb=1),
        LinearConstraint(row(holds=np.kron(each, within), beyond=np.eye(sizes["beyond"])), lb=1),
        LinearConstraint(row(holds=stored.sum(axis=0)[None]), ub=cache * nodes)
        if problem == "TC"
        else LinearConstraint(row(holds=stored), ub=cache),
    ]
    if problem == "WL":
        step = np.roll(np.eye(side), 1, axis=0) - np.eye(side)
        links = np.hstack([np.kron(np.eye(side), step), np.kron(step, np.eye(side))])
        arrivals = np.kron(each, np.hstack([links, -links]))
        loads = np.kron(p, np.tile(np.eye(2 * nodes), 2))
        rules += [
            # A node without a copy takes in one unit more than it passes on.
            LinearConstraint(row(holds=nodes * np.eye(sizes["holds"]), flow=arrivals), lb=1),
            LinearConstraint(row(flow=loads, worst=-np.ones((2 * nodes, 1))), ub=0),
            # Flow is at least distance. Whole solutions obey this anyway; it shortens the search.
            LinearConstraint(row(flow=per_file(4 * nodes), beyond=-per_file(len(within))), lb=0),
        ]
        objective = row(worst=np.ones((1, 1)))[0]
    else:
        objective = row(beyond=np.repeat(p, len(within))[None] / (2 * nodes))[0]

    whole = np.arange(len(objective)) < sizes["holds"]
    lower = np.zeros(len(objective))
    lower[p.argmin() * nodes] = 1  # the torus looks the same from every node
    result = milp(
        objective,
        constraints=rules,
        integrality=whole,
        bounds=Bounds(lower, np.where(whole, 1, np.inf)),
        options={"mip_rel_gap": 0, "time_limit": _SECONDS},
    )
    if not result.success:
        rule = f"small enough to solve {problem} in {_SECONDS} seconds"
        refuse("side and the length of popularity", rule, (side, files))
    holds = result.x[whole].reshape(files, side, side) > 0.5
    return Solution(max(float(result.fun), 0.0), Placement(holds))
