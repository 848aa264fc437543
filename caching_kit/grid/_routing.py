"""The traffic that a placement causes: exactly, link by link, and by random requests."""

from __future__ import annotations  # keeps the signatures in help() short

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from caching_kit._checks import Floats, count, generator
from caching_kit._display import Result
from caching_kit.estimate import Estimate
from caching_kit.grid._arguments import Progress, reporter
from caching_kit.grid._torus import Placement, demand, distances, ring_distances

_BATCH = 200_000  # elements worked on at once


@dataclass(frozen=True, eq=False, repr=False)
class Traffic(Result):
    """The load of each link, both ways together, when each node makes one request in unit time.

    `horizontal[y, x]` joins node (y, x) to (y, x + 1), and `vertical[y, x]` joins it to
    (y + 1, x). `hops` is the mean length of a request's path. There are 2N links for N nodes,
    so it is twice the `average`.
    """

    horizontal: Floats
    vertical: Floats
    hops: float

    _shown: ClassVar = {
        "average": "load of a link",
        "worst": "load of the busiest link",
        "hops": "of a request, on average",
        "horizontal": "[y, x]: load of the link to the right",
        "vertical": "[y, x]: load of the link upwards",
    }
    _drawn: ClassVar = True

    @property
    def average(self) -> float:
        """The mean load of a link, which Problem 2 minimises."""
        return float(self.horizontal.mean() + self.vertical.mean()) / 2

    @property
    def worst(self) -> float:
        """The load of the busiest link, which Problem 1 minimises."""
        return float(max(self.horizontal.max(), self.vertical.max()))


def route(
    placement: Placement, popularity: ArrayLike, *, progress: Progress | None = None
) -> Traffic:
    """Send every request along shortest paths to the nearest copies.

    Each node splits its traffic evenly among the neighbours that are one hop nearer to a copy.
    No routing has a lower average load, but another may have a lower worst load. `progress`
    gets the fraction done.

    Parameters
    ----------
    placement : Placement
        Which node holds which file.
    popularity : array_like
        Each file's share of the requests. They must sum to 1.
    progress : callable, optional
        Called with the fraction done, from 0 to 1.

    Returns
    -------
    Traffic
        Link loads, in files in unit time.

    References
    ----------
    Gitzenis, Paschos and Tassiulas, Problems 1 and 2. See `help(grid)`.

    Examples
    --------
    >>> one_copy = Placement(np.arange(9).reshape(1, 3, 3) == 4)
    >>> traffic = route(one_copy, [1])
    >>> print(traffic.horizontal[1], traffic.worst, f"{traffic.hops:.3f}")
    [2. 2. 0.] 2.0 1.333
    """
    p, report, side = demand(placement, popularity), reporter(progress), placement.side
    nodes = side * side
    index = np.arange(nodes).reshape(side, side)
    moves = ((-1, -1), (1, -1), (-1, -2), (1, -2))  # rolls that fetch right, left, above, below
    offsets = [(np.roll(index, *move) - index).ravel() for move in moves]
    sent, hops, batch = np.zeros((4, side, side)), 0.0, max(_BATCH // nodes, 1)
    for start in range(0, len(p), batch):
        rates, far = p[start : start + batch], distances(placement.holds[start : start + batch])
        hops += float((rates * far.mean(axis=(1, 2))).sum())
        nearer = np.array([np.roll(far, *move) < far for move in moves]).reshape(4, -1)
        ways = np.maximum(nearer.sum(axis=0, dtype=np.int8), 1)
        flow = np.repeat(rates, nodes)
        # The farthest nodes go first, so that each has all of its traffic before passing it on.
        order = np.argsort(far, axis=None, kind="stable")
        for level in np.split(order, np.bincount(far.ravel()).cumsum()[:-1])[:0:-1]:
            share, node = flow[level] / ways[level], level % nodes
            for offset, allowed in zip(offsets, nearer, strict=True):
                flow[level + offset[node]] += share * allowed[level]
        flow /= ways
        for total, allowed in zip(sent, nearer, strict=True):
            total += (flow * allowed).reshape(-1, side, side).sum(axis=0)
        report(min((start + batch) / len(p), 1.0))
    right, left, up, down = sent
    return Traffic(right + np.roll(left, -1, 1), up + np.roll(down, -1, 0), hops)


def simulate_hops(
    placement: Placement, popularity: ArrayLike, *, requests: int = 2000, seed: int
) -> Estimate:
    """Estimate the mean hops: draw a node and a file, and measure the way to each copy.

    Parameters
    ----------
    placement : Placement
        Which node holds which file.
    popularity : array_like
        Each file's share of the requests. They must sum to 1.
    requests : int, optional
        Random requests to draw.
    seed : int
        Of the random numbers. The same seed gives the same result.

    Returns
    -------
    Estimate
        In hops.

    References
    ----------
    Gitzenis, Paschos and Tassiulas, Section IV. See `help(grid)`.

    Examples
    --------
    >>> diagonal = Placement(np.eye(3, dtype=bool)[None])
    >>> print(f"{simulate_hops(diagonal, [1], requests=10_000, seed=1).mean:.1f}")
    0.7
    """
    p, rng = demand(placement, popularity), generator(seed)
    requests = count("requests", requests, minimum=2, maximum=1_000_000)
    ring, hops = ring_distances(placement.side), []
    asked = rng.multinomial(requests, p)
    for file in np.flatnonzero(asked):
        ys, xs = np.nonzero(placement.holds[file])
        batch = max(_BATCH // len(ys), 1)
        for start in range(0, asked[file], batch):
            y, x = rng.integers(placement.side, size=(2, min(batch, asked[file] - start), 1))
            hops.append((ring[y, ys] + ring[x, xs]).min(axis=1))
    return Estimate.of(np.concatenate(hops))
