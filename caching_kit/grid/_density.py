"""The Continuous Density problem (Problem 4), solved exactly for any popularity."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from caching_kit._checks import Floats, affordable, probabilities, reals, refuse
from caching_kit.grid._arguments import network

LINK_CONSTANT = math.sqrt(2) / 6
"""k_CD, which turns the cost C into an average link load. For hops it is twice as large."""

TIE = 1e-13  # a density this close to a limit is at the limit
_NEGLIGIBLE = 1e-250  # a smaller weight could overflow when it divides


@dataclass(frozen=True, eq=False)
class Optimum:
    """The three sets of the optimal replication, and its cost.

    `everywhere` files are at every node, `between` have several copies and `once` have one.
    `cost` is C of (5): `cost_between` (6) plus `cost_once` (7), less the popularity of the
    files in those two sets.
    """

    everywhere: int
    between: int
    once: int
    cost: float
    cost_between: float
    cost_once: float

    @property
    def l(self) -> int:  # noqa: E743
        """The rank, from 1, of the first file that is not at every node."""
        return self.everywhere + 1

    @property
    def r(self) -> int:
        """The rank of the first file with one copy, or M + 1 if there is none."""
        return self.l + self.between


@dataclass(frozen=True, eq=False)
class Replication(Optimum):
    """An `Optimum` with `density`, the share of the nodes that hold each file."""

    density: Floats


def optimal_replication(popularity: ArrayLike, *, nodes: int, cache: int) -> Replication:
    """Minimise C = Σ p (1/√d − 1) over densities 1/N ≤ d ≤ 1 with Σ d ≤ K.

    The answer is d ∝ p^(2/3), clipped to its limits (Gitzenis et al., equation 2). The files
    may come in any order, and `density` keeps it. KN ≥ M is needed. If K ≥ M, every file is
    everywhere. Files that nobody wants share evenly any room that the others cannot use.

    Examples
    --------
    >>> best = optimal_replication([1 / 36, 27 / 36, 8 / 36], nodes=100, cache=1)
    >>> print(best.density * 14, f"{best.cost:.3f}")
    [1. 9. 4.] 0.455
    """
    p = probabilities("popularity", popularity)
    nodes, cache = network(len(p), nodes, cache)
    order = np.argsort(-p, kind="stable")
    ranked = p[order]
    shares, top, end = _fill(ranked ** (2 / 3), nodes, cache)
    density = np.empty_like(p)
    density[order] = shares
    reach = 1 / np.sqrt(shares)
    return Replication(
        everywhere=top,
        between=end - top,
        once=len(p) - end,
        cost=float((ranked * (reach - 1)).sum()),
        cost_between=float((ranked * reach)[top:end].sum()),
        cost_once=float(math.sqrt(nodes) * ranked[end:].sum()),
        density=density,
    )


def power_rule(popularity: ArrayLike, *, power: ArrayLike, nodes: int, cache: int) -> Floats:
    """Densities proportional to p^power, clipped to [1/N, 1], that fill the caches.

    A power of 0 is uniform replication, 1 is proportional and 2/3 is the optimum. For an
    array of powers the files run along a new last axis.

    Examples
    --------
    >>> power_rule([0.7, 0.2, 0.1], power=[0, 1], nodes=10, cache=2).round(2)
    array([[0.67, 0.67, 0.67],
           [1.  , 0.67, 0.33]])
    """
    p = probabilities("popularity", popularity)
    powers = reals("power", power, minimum=0, maximum=10)
    nodes, cache = network(len(p), nodes, cache)
    affordable("powers × files", powers.size * len(p))
    order = np.argsort(-p, kind="stable")
    ranked = p[order] / p.max()
    density = np.empty((powers.size, len(p)))
    for row, one in zip(density, powers.flat, strict=True):
        row[order] = _fill(ranked**one, nodes, cache)[0]
    return density.reshape(*powers.shape, len(p))


def replication_cost(popularity: ArrayLike, *, density: ArrayLike) -> Floats:
    """C = Σ p (1/√d − 1), equation (5), for any densities above 0 and at most 1.

    The files run along the last axis of `density`. No cache size is checked.

    Examples
    --------
    >>> print(replication_cost([0.5, 0.5], density=[1, 0.25]))
    0.5
    """
    p = probabilities("popularity", popularity)
    d = reals("density", density, above=0, maximum=1)
    if d.shape[-1:] != p.shape:
        refuse("the shape of density", f"(..., {len(p)})", d.shape)
    return (p * (1 / np.sqrt(d) - 1)).sum(axis=-1)


def _fill(weights: Floats, nodes: int, cache: int) -> tuple[Floats, int, int]:
    """Clipped densities proportional to descending weights, with l − 1 and r − 1.

    The copies in use grow with the constant of proportionality. So a file's set follows from
    how many would be in use if the constant put that file exactly at a limit.
    """
    files, spare = len(weights), nodes * cache - len(weights)
    if cache >= files:
        return np.ones(files), files, files
    w = weights[: np.count_nonzero(weights > _NEGLIGIBLE)]
    if len(w) * (nodes - 1) <= spare:
        top, end = len(w), len(w) if len(w) * (nodes - 1) == spare else files
        weights = np.ones(files)
    else:
        rising = -w
        # Summed from the small end, so that differences of tails keep their digits.
        tail = np.zeros(len(w) + 1)
        w[::-1].cumsum(out=tail[-2::-1])

        def extra_copies(at_one: Floats, at_all: Floats) -> Floats:
            full = rising.searchsorted(-at_all, "right")
            several = rising.searchsorted(-at_one, "left")
            return full * (nodes - 1.0) + (tail[full] - tail[several]) / at_one - (several - full)

        # Clipping is needed only if plain proportion would reach a limit.
        top, end, scale = 0, len(w), (spare + len(w)) / tail[0]
        if scale * w[0] > 0.999 * nodes or scale * w[-1] < 1.001:
            head = w[:cache]
            used = extra_copies(
                np.concatenate([head / nodes, w]), np.concatenate([head, w * nodes])
            )
            top = int(np.count_nonzero(used[: len(head)] <= spare * (1 + TIE)))
            end = int(np.count_nonzero(used[len(head) :] < spare * (1 - TIE)))
    density = np.full(files, 1 / nodes)
    density[:top] = 1
    if end > top:
        room = ((cache - top) * nodes - (files - end)) / nodes
        middle = weights[top:end]
        density[top:end] = (room * (middle / middle.sum())).clip(1 / nodes, 1)
    return density, top, max(top, end)
