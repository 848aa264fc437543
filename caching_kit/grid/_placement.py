"""Real placements: whole copies, at most K a node. The paper only says that good ones exist."""

from __future__ import annotations  # keeps the signatures in help() short

from functools import cache as remembered

import numpy as np
from numpy.typing import ArrayLike

from caching_kit._checks import Floats, Ints, affordable, choice, count, generator, probabilities
from caching_kit.grid._arguments import Progress, network, reporter
from caching_kit.grid._density import power_rule
from caching_kit.grid._torus import LARGEST_SIDE, Bools, Placement, distances, ring_distances

_POWERS = {"optimal": 2 / 3, "proportional": 1.0, "uniform": 0.0}
_LATTICES = 24  # tried for each number of copies; more gain under 1%


def place(
    popularity: ArrayLike,
    *,
    side: int,
    cache: int,
    policy: str = "optimal",
    seed: int,
    progress: Progress | None = None,
) -> Placement:
    """Store every file on a torus of `side` × `side` nodes, with at most `cache` files a node.

    "optimal", "proportional" and "uniform" round the densities of `power_rule` (2/3, 1 and 0)
    to whole copies. The most popular file goes first, and each is spread as a lattice as far as
    the free room allows. This is a heuristic: only the densities of "optimal" are optimal.
    "random" stores each file once and fills the caches by chance, blind to popularity and
    distance. "single" stores each file once and no more. `progress` gets the fraction done.

    Parameters
    ----------
    popularity : array_like
        Each file's share of the requests. They must sum to 1.
    side : int
        Nodes in a row of the torus, √N.
    cache : int
        Files that a node stores, K.
    policy : str, optional
        How to share out the copies: see above.
    seed : int
        Of the random numbers. The same seed gives the same result.
    progress : callable, optional
        Called with the fraction done, from 0 to 1.

    Returns
    -------
    Placement
        Which node holds which file.

    References
    ----------
    Gitzenis, Paschos and Tassiulas, Section IV. See `help(grid)`.

    Examples
    --------
    >>> place([27 / 36, 8 / 36, 1 / 36], side=4, cache=1, seed=1).copies
    array([10,  5,  1])
    """
    p = probabilities("popularity", popularity)
    side = count("side", side, minimum=2, maximum=LARGEST_SIDE)
    cache = count("cache", cache)
    nodes, _ = network(len(p), side * side, cache)
    choice("policy", policy, (*_POWERS, "random", "single"))
    affordable("files × side²", len(p) * nodes)
    rng, report, cache = generator(seed), reporter(progress), min(cache, len(p))

    if policy in _POWERS:
        wanted = nodes * power_rule(p, power=_POWERS[policy], nodes=nodes, cache=cache)
        holds = _spread_out(p, _whole(wanted, p), side, cache, rng, report)
    else:
        holds = np.zeros((len(p), nodes), dtype=bool)
        holds[np.arange(len(p)), rng.choice(nodes * cache, len(p), replace=False) % nodes] = True
    if policy != "single":
        # Under a power rule, room is left only where the last files already had a copy.
        free = cache - holds.sum(axis=0)
        for node in np.flatnonzero(free):
            lacking = np.flatnonzero(~holds[:, node])
            rank = rng.random(len(lacking)) if policy == "random" else -p[lacking]
            holds[lacking[np.argsort(rank)[: free[node]]], node] = True
    report(1.0)
    return Placement(holds.reshape(len(p), side, side))


def _whole(wanted: Floats, p: Floats) -> Ints:
    """Round down, and give the places left to the largest remainders; ties go by popularity."""
    copies = np.floor(wanted + 1e-9).astype(np.int64)
    copies[np.lexsort((-p, copies - wanted))[: round(wanted.sum()) - copies.sum()]] += 1
    return copies


def _spread_out(
    p: Floats, copies: Ints, side: int, cache: int, rng: np.random.Generator, report: Progress
) -> Bools:
    """Slide each file's lattice to where the caches are emptiest, and move what does not fit."""
    holds = np.zeros((len(p), side, side), dtype=bool)
    free, ring = np.full((side, side), cache), ring_distances(side)
    lattice = remembered(lambda size: _lattice(size, side, rng))
    for done, file in enumerate(np.argsort(-p, kind="stable")):
        points, spectrum = lattice(int(copies[file]))
        crowding = (cache - free) + 4 * cache * (free == 0)
        overlap = np.fft.irfft2(np.fft.rfft2(crowding) * spectrum, s=free.shape)
        # Overlaps are whole numbers, so the noise only breaks ties.
        shift = divmod(int((overlap + rng.random(free.shape) / 2).argmin()), side)
        ys, xs = ((points + shift) % side).T
        here, fits = holds[file], free[ys, xs] > 0
        here[ys[fits], xs[fits]] = True
        for y, x in zip(ys[~fits], xs[~fits], strict=True):
            vacant = (free > 0) & ~here
            if not vacant.any():
                break
            effort = ring[y][:, None] + ring[x] - free / (cache + 1)
            here.flat[np.where(vacant, effort, np.inf).argmin()] = True
        free -= here
        if done % 16 == 0:
            report(done / len(p))
    return holds.reshape(len(p), -1)


def _lattice(size: int, side: int, rng: np.random.Generator) -> tuple[Ints, np.ndarray]:
    """The best of some patterns of `size` evenly spread nodes, and its conjugate spectrum.

    Point i is at (i, i·step)/size of the way round the torus, rounded down to a node.
    """
    steps = 1 + rng.permutation(max(size // 2, 1))[:_LATTICES, None]
    index = np.arange(size)
    patterns = np.zeros((len(steps), side, side), dtype=bool)
    which = np.arange(len(steps))[:, None]
    patterns[which, index * side // size, index * steps % size * side // size] = True
    best = patterns[distances(patterns).sum(axis=(1, 2)).argmin()]
    # In a dense pattern some points round to the same node. They go where the gaps are widest.
    if missing := size - int(best.sum()):
        gaps = distances(best) + rng.random(best.shape)
        best.flat[np.argsort(-gaps, axis=None)[:missing]] = True
    return np.argwhere(best), np.fft.rfft2(best).conj()
