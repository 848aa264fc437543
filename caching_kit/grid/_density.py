"""The Continuous Density problem (Problem 4), solved exactly for any popularity."""

from __future__ import annotations  # keeps the signatures in help() short

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from caching_kit._checks import Floats, affordable, probabilities, reals, refuse
from caching_kit._display import Result
from caching_kit._sweep import broadcasts
from caching_kit.grid._arguments import network

LINK_CONSTANT = math.sqrt(2) / 6
"""k_CD, which turns the cost C into an average link load. For hops it is twice as large."""

TIE = 1e-13  # a density this close to a limit is at the limit
_NEGLIGIBLE = 1e-250  # a smaller weight could overflow when it divides


@dataclass(frozen=True, eq=False, repr=False)
class Optimum(Result):
    """The three sets of the optimal replication, and its cost.

    `everywhere` files are at every node, `between` have several copies and `once` have one.
    `cost` is C of (5): `cost_between` (6) plus `cost_once` (7), less the popularity of the
    files in those two sets. After a sweep, each field is an array.
    """

    everywhere: int
    between: int
    once: int
    cost: float
    cost_between: float
    cost_once: float

    _shown: ClassVar = {
        "cost": "C of equation (5)",
        "everywhere": "files at every node",
        "between": "files with several copies",
        "once": "files with one copy",
    }

    @property
    def l(self) -> int:  # noqa: E743
        """The rank, from 1, of the first file that is not at every node."""
        return self.everywhere + 1

    @property
    def r(self) -> int:
        """The rank of the first file with one copy, or M + 1 if there is none."""
        return self.l + self.between


@dataclass(frozen=True, eq=False, repr=False)
class Replication(Optimum):
    """An `Optimum` with `density`, the share of the nodes that hold each file."""

    density: Floats

    _shown: ClassVar = {
        **Optimum._shown,
        "density": "the share of the nodes that hold each file",
    }
    _drawn: ClassVar = True

    def _columns(self) -> Mapping[str, Any]:
        if self.density.ndim > 1:  # a sweep
            return {}
        return {"file": range(len(self.density)), "density": self.density}


@broadcasts("nodes", "cache")
def optimal_replication(
    popularity: ArrayLike, *, nodes: ArrayLike, cache: ArrayLike
) -> Replication:
    """Minimise C = Σ p (1/√d − 1) over densities 1/N ≤ d ≤ 1 with Σ d ≤ K.

    The answer is d ∝ p^(2/3), clipped to its limits (Gitzenis et al., equation 2). The files
    may come in any order, and `density` keeps it. KN ≥ M is needed. If K ≥ M, every file is
    everywhere. Files that nobody wants share evenly any room that the others cannot use.

    Parameters
    ----------
    popularity : array_like
        Each file's share of the requests. They must sum to 1.
    nodes : array_like
        Nodes in the network, N.
    cache : array_like
        Files that a node stores, K. It need not be whole.

    Returns
    -------
    Replication
        The densities, the three sets and the cost C, which has no unit.

    References
    ----------
    Gitzenis, Paschos and Tassiulas, Problem 4 and equation (2). See `help(grid)`.

    Examples
    --------
    >>> best = optimal_replication([1 / 36, 27 / 36, 8 / 36], nodes=100, cache=1)
    >>> print(best.density * 14, f"{best.cost:.3f}")
    [1. 9. 4.] 0.455
    """
    p = probabilities("popularity", popularity)
    n, places = network(len(p), nodes, cache)
    order = np.argsort(-p, kind="stable")
    ranked = p[order]
    shares, top, end = _fill(ranked ** (2 / 3), n, places)
    density = np.empty_like(p)
    density[order] = shares
    reach = 1 / np.sqrt(shares)
    return Replication(
        everywhere=top,
        between=end - top,
        once=len(p) - end,
        cost=float((ranked * (reach - 1)).sum()),
        cost_between=float((ranked * reach)[top:end].sum()),
        cost_once=float(math.sqrt(n) * ranked[end:].sum()),
        density=density,
    )


@broadcasts("nodes", "cache", vectorised=["power"])
def power_rule(
    popularity: ArrayLike, *, power: ArrayLike, nodes: ArrayLike, cache: ArrayLike
) -> Floats:
    """Densities proportional to p^power, clipped to [1/N, 1], that fill the caches.

    A power of 0 is uniform replication, 1 is proportional and 2/3 is the optimum. For an
    array of powers the files run along a new last axis.

    Parameters
    ----------
    popularity : array_like
        Each file's share of the requests. They must sum to 1.
    power : array_like
        Of the popularity.
    nodes : array_like
        Nodes in the network, N.
    cache : array_like
        Files that a node stores, K. It need not be whole.

    Returns
    -------
    ndarray
        Densities, with the files along the last axis.

    References
    ----------
    Gitzenis, Paschos and Tassiulas, equation (2). See `help(grid)`.

    Examples
    --------
    >>> power_rule([0.7, 0.2, 0.1], power=[0, 1], nodes=10, cache=2).round(2)
    array([[0.67, 0.67, 0.67],
           [1.  , 0.67, 0.33]])
    """
    p = probabilities("popularity", popularity)
    powers = reals("power", power, minimum=0, maximum=10)
    n, places = network(len(p), nodes, cache)
    affordable("powers × files", powers.size * len(p))
    order = np.argsort(-p, kind="stable")
    ranked = p[order] / p.max()
    density = np.empty((powers.size, len(p)))
    for row, one in zip(density, powers.flat, strict=True):
        row[order] = _fill(ranked**one, n, places)[0]
    return density.reshape(*powers.shape, len(p))


def replication_cost(popularity: ArrayLike, *, density: ArrayLike) -> Floats:
    """C = Σ p (1/√d − 1), equation (5), for any densities above 0 and at most 1.

    The files run along the last axis of `density`. No cache size is checked.

    Parameters
    ----------
    popularity : array_like
        Each file's share of the requests. They must sum to 1.
    density : array_like
        The share of the nodes that hold each file.

    Returns
    -------
    float or ndarray
        C. Times 2 × `LINK_CONSTANT`, it is a lower bound on the mean hops.

    References
    ----------
    Gitzenis, Paschos and Tassiulas, equation (5). See `help(grid)`.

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


def _fill(weights: Floats, nodes: int, places: float) -> tuple[Floats, int, int]:
    """Densities in proportion to falling weights, clipped to [1/N, 1], with l − 1 and r − 1."""
    files, wanted = len(weights), int(np.count_nonzero(weights > _NEGLIGIBLE))
    spare = places - files  # once every file has its first copy
    if spare >= files * (nodes - 1):
        return np.ones(files), files, files
    left_over = spare - wanted * (nodes - 1)  # once every wanted file is everywhere
    if left_over < 0:
        top, end = _borders(weights[:wanted], nodes, spare)
    else:  # the files that nobody wants share what is left
        top, end, weights = wanted, files if left_over else wanted, np.ones(files)
    density = np.full(files, 1 / nodes)
    density[:top] = 1
    if end > top:
        room = (places - top * nodes - (files - end)) / nodes
        middle = weights[top:end]
        density[top:end] = (room * (middle / middle.sum())).clip(1 / nodes, 1)
    return density, top, max(top, end)


def _borders(weights: Floats, nodes: int, spare: float) -> tuple[int, int]:
    """How many files are everywhere, and how many have more than one copy.

    A file gets a copy for each `unit` of its weight, within the limits. The smaller the unit, the
    more places are used. So ask of each file: if the unit put it exactly at a limit, would the
    spare places be enough?
    """
    unit = weights.sum() / (spare + len(weights))
    if weights[0] < 0.999 * nodes * unit and weights[-1] > 1.001 * unit:
        return 0, len(weights)  # plain proportion reaches neither limit
    # tail[m] is the weight of file m and all later ones. Summed from the small end, the
    # difference of two tails keeps its digits.
    tail = np.append(np.flip(np.flip(weights).cumsum()), 0)

    def spare_used(unit: Floats, for_all: Floats) -> Floats:
        """`for_all` is N units, given apart so that a file at that limit is exactly at it."""
        everywhere = np.searchsorted(-weights, -for_all, "right")
        several = np.searchsorted(-weights, -unit, "left")
        copies_between = (tail[everywhere] - tail[several]) / unit
        return everywhere * (nodes - 1.0) + copies_between - (several - everywhere)

    heads = weights[: int(spare // (nodes - 1)) + 1]  # no later file can be everywhere
    top = np.count_nonzero(spare_used(heads / nodes, heads) <= spare * (1 + TIE))
    end = np.count_nonzero(spare_used(weights, weights * nodes) < spare * (1 - TIE))
    return int(top), int(end)
