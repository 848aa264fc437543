"""Synthetic station maps in a window [0, width] × [0, height], and a measure of clustering."""

from __future__ import annotations  # keeps the signatures in help() short

from math import sqrt

import numpy as np
from numpy.typing import ArrayLike

from caching_kit._checks import Floats, affordable, count, flag, generator, real
from caching_kit.plane._arguments import points_inside, window

MAX_STATIONS = 10**6


def poisson_positions(*, density: float, width: float, height: float, seed: int) -> Floats:
    """A Poisson process: a Poisson number of uniform points, perhaps none. Shape (n, 2).

    Parameters
    ----------
    density : float
        Caches a square metre, λ.
    width : float
        Of the window, in metres.
    height : float
        Of the window, in metres.
    seed : int
        Of the random numbers. The same seed gives the same result.

    Returns
    -------
    ndarray
        Shape (n, 2): metres east and north.

    Examples
    --------
    >>> 900 < len(poisson_positions(density=0.1, width=100, height=100, seed=1)) < 1100
    True
    """
    size, rng = window(width, height), generator(seed)
    mean = real("density", density, above=0) * size[0] * size[1]
    affordable("density × width × height", mean, limit=MAX_STATIONS)
    return rng.random((rng.poisson(mean), 2)) * size


def uniform_positions(*, stations: int, width: float, height: float, seed: int) -> Floats:
    """Independent uniform points: a Poisson process, given its number of points.

    Parameters
    ----------
    stations : int
        How many to place.
    width : float
        Of the window, in metres.
    height : float
        Of the window, in metres.
    seed : int
        Of the random numbers. The same seed gives the same result.

    Returns
    -------
    ndarray
        Shape (n, 2): metres east and north.

    Examples
    --------
    >>> uniform_positions(stations=62, width=1950, height=1740, seed=1).shape
    (62, 2)
    """
    stations = count("stations", stations, maximum=MAX_STATIONS)
    return generator(seed).random((stations, 2)) * window(width, height)


def clustered_positions(
    *, stations: int, clusters: int, spread: float, width: float, height: float, seed: int
) -> Floats:
    """Points dealt in turn to uniform centres, with Gaussian offsets of s.d. `spread`.

    A point that leaves the window comes back on the opposite side. For one seed, `spread`
    only scales the offsets, so the points move smoothly as it changes.

    Parameters
    ----------
    stations : int
        How many to place.
    clusters : int
        How many centres they gather round.
    spread : float
        Standard deviation from the centre along each axis, in metres.
    width : float
        Of the window, in metres.
    height : float
        Of the window, in metres.
    seed : int
        Of the random numbers. The same seed gives the same result.

    Returns
    -------
    ndarray
        Shape (n, 2): metres east and north.

    Examples
    --------
    >>> city = clustered_positions(stations=62, clusters=8, spread=0, width=9, height=9, seed=1)
    >>> len(city), len(np.unique(city, axis=0))
    (62, 8)
    """
    stations = count("stations", stations, maximum=MAX_STATIONS)
    clusters = count("clusters", clusters, maximum=MAX_STATIONS)
    spread, size = real("spread", spread, minimum=0, maximum=1e12), window(width, height)
    for_centres, for_offsets = generator(seed).spawn(2)
    centres = for_centres.random((clusters, 2)) * size
    offsets = spread * for_offsets.standard_normal((stations, 2))
    return (centres[np.arange(stations) % clusters] + offsets) % size


def lattice_positions(*, stations: int, width: float, height: float) -> Floats:
    """Exactly `stations` points, as near to hexagonal as a lattice that tiles the window can be.

    Such a lattice has equal rows, each shifted along from the one below. Of all of them,
    this is the one whose closest points are farthest apart.

    Parameters
    ----------
    stations : int
        How many to place.
    width : float
        Of the window, in metres.
    height : float
        Of the window, in metres.

    Returns
    -------
    ndarray
        Shape (n, 2): metres east and north.

    Examples
    --------
    >>> lattice_positions(stations=2, width=4, height=4)
    array([[1., 1.],
           [3., 3.]])
    """
    n = count("stations", stations, maximum=10**5)
    width, height = window(width, height)

    def spacing(candidate: tuple[int, int]) -> float:
        rows, shift = candidate
        return _shortest_vector(complex(rows / n), complex(shift / n, height / width / rows))

    candidates = ((rows, s) for rows in range(1, n + 1) if n % rows == 0 for s in range(rows))
    rows, shift = max(candidates, key=spacing)
    place, row = np.divmod(np.arange(n), rows)
    x = (place * rows + row * shift) % n + np.gcd(rows, shift) / 2
    return np.column_stack([x / n * width, (row + 0.5) / rows * height])


def clark_evans(positions: ArrayLike, *, width: float, height: float, wrap: bool = True) -> float:
    """Mean distance to the nearest other station, over its value ½·√(area/n) for Poisson.

    The Clark-Evans index is near 1 for a Poisson process, lower for clusters, and 2.15 for
    a hexagonal lattice. With `wrap`, opposite edges are joined. Without it, stations near
    an edge lack neighbours, and Donnelly's correction (0.0514 + 0.041/√n)·perimeter/n is
    added to the Poisson value. At least two stations are needed.

    Parameters
    ----------
    positions : array_like
        Shape (n, 2): metres east and north.
    width : float
        Of the window, in metres.
    height : float
        Of the window, in metres.
    wrap : bool, optional
        Whether opposite edges of the window are joined.

    Returns
    -------
    float
        The index R, a ratio of two distances.

    References
    ----------
    Clark and Evans, Ecology 35 (1954).

    Examples
    --------
    >>> clark_evans([[1, 1], [1, 3], [3, 1], [3, 3]], width=4, height=4)
    2.0
    """
    from scipy.spatial import KDTree

    size = window(width, height)
    stations = points_inside(positions, size, minimum=2)
    n = len(stations)
    expected = sqrt(size[0] * size[1] / n) / 2
    if flag("wrap", wrap):
        tree = KDTree(stations % size, boxsize=size)
    else:
        tree = KDTree(stations)
        expected += (0.0514 + 0.041 / sqrt(n)) * 2 * sum(size) / n
    return float(tree.query(tree.data, k=2)[0][:, 1].mean() / expected)


def _shortest_vector(u: complex, v: complex) -> float:
    """Length of the shortest vector of the lattice with basis u, v, by Lagrange's reduction."""
    while True:
        v -= round((v / u).real) * u
        if abs(v) >= abs(u):
            return abs(u)
        u, v = v, u
