"""Both sides of each grid derivation, in floats fast enough to follow a slider."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import boxcox

from caching_kit import grid
from caching_kit._checks import Floats
from caching_kit.popularity import zipf

from ..machinery.sides import Parameters, Sides


def bounds(tau: float, n: ArrayLike, m: int = 0) -> tuple[Floats, Floats]:
    """The corrected (4). Box and Cox's transform is the integral of x^(−τ) from 1."""
    start = boxcox(m + 1, 1 - tau)
    return boxcox(np.add(n, 1.0), 1 - tau) - start, 1 + boxcox(n, 1 - tau) - start


def two_thirds(p: Parameters) -> Sides:
    """30 files on 50 nodes with K = 3. The long way tries prices until the caches are full."""
    popularity, low, high = zipf(files=30, exponent=p.tau), 1e-6, 1e3
    for _ in range(45):
        price = (low * high) ** 0.5
        priced = ((popularity / (2 * price)) ** (2 / 3)).clip(1 / 50, 1)
        low, high = (price, high) if priced.sum() > 3 else (low, price)
    closed = grid.optimal_replication(popularity, nodes=50, cache=3).density
    labels = "rank of the file, m", "density d", "search for the rent λ", "equation (2)"
    return Sides(np.arange(1.0, 31), priced, closed, "=", *labels, (1.0, 30.0), (0.0, 1.05))


def diamond(p: Parameters) -> Sides:
    across = abs(np.arange(-p.radius, p.radius + 1))
    rings = np.bincount((across[:, None] + across).ravel())[: p.radius + 1]
    radii = np.arange(p.radius + 1.0)
    load = (rings * radii).cumsum() / rings.cumsum() ** 1.5 / 2
    limit = np.full(len(radii), grid.LINK_CONSTANT)
    labels = "radius of the diamond, R (hops)", "link load ÷ √n", "counted node by node", "√2/6"
    return Sides(radii, load, limit, "→", *labels, (0.0, 30.0), (0.0, 0.25))


def harmonic_bounds(p: Parameters) -> Sides:
    n = np.arange(1.0, 51)
    total, (lower, upper) = (n**-p.tau).cumsum(), bounds(p.tau, n)
    labels = "terms in the sum, n", "bound ÷ sum", "lower bound", "upper bound"
    return Sides(n, lower / total, upper / total, "≤", *labels, (1.0, 50.0), (0.0, 1.5))


def theorem_8(p: Parameters) -> Sides:
    """K = 1, and so many nodes that every file is in the middle set."""
    files = np.array([round(10 ** (k / 2)) for k in range(2, 15)])
    costs = [
        grid.zipf_replication(files=m, exponent=p.tau, nodes=10**15, cache=1).cost for m in files
    ]
    bound = bounds(2 * p.tau / 3, files)[1] ** 1.5 / bounds(p.tau, files)[0]
    curves = np.log10(files), np.log10(np.add(costs, 1)), np.log10(bound)
    labels = "log₁₀ of the files, M", "log₁₀(C + 1)", "exact optimum", "bound from the areas"
    return Sides(*curves, "≤", *labels, (1.0, 7.0), (0.0, 4.0))
