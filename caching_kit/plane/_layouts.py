"""Where the caches are, as a random client sees them. No layout has a hidden edge."""

from __future__ import annotations  # keeps the signatures in help() short

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from math import ceil, pi, sqrt
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from caching_kit import _checks
from caching_kit._checks import Floats, Ints, affordable, choice, generator, real
from caching_kit._display import Result
from caching_kit.plane._arguments import points_inside, window

_BLOCK = 2**20  # caches drawn at a time
_REACH = 8  # a cache strays this many spreads from its centre with chance exp(−32)


class Layout(Result, ABC):
    """What the simulator needs of a layout: the distances from a random client."""

    def nearest(self, *, count: int, clients: int, seed: int) -> Floats:
        """Sorted distances to the `count` nearest caches: one independent row for each client.

        Examples
        --------
        >>> Poisson(density=1e-5).nearest(count=3, clients=2, seed=1).shape
        (2, 3)
        """
        count, clients = _checks.count("count", count), _checks.count("clients", clients)
        affordable("count × clients", count * clients)
        return self._nearest(count, clients, generator(seed))

    @abstractmethod
    def _nearest(self, count: int, clients: int, rng: np.random.Generator) -> Floats: ...


@dataclass(frozen=True, kw_only=True, repr=False)
class Poisson(Layout):
    """A Poisson process of `density` caches a square metre, over the whole plane."""

    density: float

    _shown: ClassVar = {
        "density": "caches a square metre",
    }
    _drawn: ClassVar = True

    def __post_init__(self) -> None:
        object.__setattr__(self, "density", real("density", self.density, above=0))

    def _nearest(self, count: int, clients: int, rng: np.random.Generator) -> Floats:
        def ring(inner: float, outer: float, clients: int) -> tuple[Ints, Floats]:
            return _scatter(1.0, inner, outer, clients, rng)

        return _search_rings(ring, count, clients, margin=0) / sqrt(self.density)


@dataclass(frozen=True, kw_only=True, repr=False)
class Clustered(Layout):
    """A Thomas process of `density` caches a square metre, over the whole plane.

    Cluster centres form a Poisson process. Each has a Poisson number of caches with mean
    `cluster_size`, at Gaussian offsets of standard deviation `spread` metres on each axis.
    """

    density: float
    cluster_size: float
    spread: float

    _shown: ClassVar = {
        "density": "caches a square metre",
        "cluster_size": "caches in a cluster, on average",
        "spread": "the standard deviation of a cache from its centre, in metres",
    }
    _drawn: ClassVar = True

    def __post_init__(self) -> None:
        size = real("cluster_size", self.cluster_size, minimum=0.1, maximum=10**4)
        object.__setattr__(self, "density", real("density", self.density, above=0))
        object.__setattr__(self, "cluster_size", size)
        object.__setattr__(self, "spread", real("spread", self.spread, minimum=0))
        affordable("density × spread²", self.density * self.spread * self.spread, limit=1000)

    def _nearest(self, count: int, clients: int, rng: np.random.Generator) -> Floats:
        spread = self.spread * sqrt(self.density)

        def ring(inner: float, outer: float, clients: int) -> tuple[Ints, Floats]:
            owners, centres = _scatter(1 / self.cluster_size, inner, outer, clients, rng)
            sizes = rng.poisson(self.cluster_size, len(centres))
            # Only distances matter, so every centre may be turned onto the x axis.
            x, y = rng.normal(0, spread, (2, sizes.sum()))
            return owners.repeat(sizes), np.hypot(centres.repeat(sizes) + x, y)

        margin = _REACH * spread
        return _search_rings(ring, count, clients, margin, self.cluster_size) / sqrt(self.density)


@dataclass(frozen=True, kw_only=True, repr=False)
class Lattice(Layout):
    """An endless hexagonal lattice of `density` caches a square metre; the client is anywhere."""

    density: float

    _shown: ClassVar = {
        "density": "caches a square metre",
    }
    _drawn: ClassVar = True

    def __post_init__(self) -> None:
        object.__setattr__(self, "density", real("density", self.density, above=0))

    def _nearest(self, count: int, clients: int, rng: np.random.Generator) -> Floats:
        cell = np.array([1, sqrt(3)]) * sqrt(2 / sqrt(3))  # a rectangle of area 2
        caches = np.array([0 * cell, cell / 2])
        return _search_tiles(caches, cell, count, rng.random((clients, 2))) / sqrt(self.density)


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Stations(Layout):
    """Caches at given `positions`, shape (n, 2), in the window [0, width] × [0, height].

    With `client="centre"` the client is uniform over the central half of each side, as in
    Altman et al. (Section IV). Only the n stations exist; further ones are infinitely far.

    With `client="anywhere"` the client is uniform over the window, and copies of the window
    tile the plane. A copy repeats the positions, but its caches are filled independently.
    So the file can always be found, as on the endless Poisson plane.

    Examples
    --------
    >>> layout = Stations([[50, 50]], width=100, height=100, client="centre")
    >>> np.isinf(layout.nearest(count=2, clients=1, seed=1))
    array([[False,  True]])
    """

    positions: Floats
    width: float
    height: float
    client: str

    _shown: ClassVar = {
        "positions": "metres east and north",
        "width": "of the map, in metres",
        "height": "of the map, in metres",
        "client": "where the client may stand",
    }
    _drawn: ClassVar = True

    def __init__(
        self, positions: ArrayLike, *, width: float, height: float, client: str = "centre"
    ) -> None:
        size = window(width, height)
        object.__setattr__(self, "positions", points_inside(positions, size))
        object.__setattr__(self, "width", size[0])
        object.__setattr__(self, "height", size[1])
        object.__setattr__(self, "client", choice("client", client, ("centre", "anywhere")))
        self.positions.flags.writeable = False

    def _key(self) -> tuple[bytes, float, float, str]:
        return self.positions.tobytes(), self.width, self.height, self.client

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Stations) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _nearest(self, count: int, clients: int, rng: np.random.Generator) -> Floats:
        size, spots = np.array([self.width, self.height]), rng.random((clients, 2))
        if self.client == "anywhere":
            return _search_tiles(self.positions, size, count, spots)
        return _search(self.positions, count, (0.25 + spots / 2) * size)


def _scatter(
    density: float, inner: float, outer: float, clients: int, rng: np.random.Generator
) -> tuple[Ints, Floats]:
    """Poisson points in a ring round each client: whose they are, and how far away."""
    numbers = rng.poisson(density * pi * (outer**2 - inner**2), clients)
    distances = np.sqrt(rng.uniform(inner**2, outer**2, numbers.sum()))
    return np.arange(clients).repeat(numbers), distances


def _search_rings(
    ring: Callable[[float, float, int], tuple[Ints, Floats]],
    count: int,
    clients: int,
    margin: float,
    clump: float = 1,
) -> Floats:
    """Add rings of a process of density 1 until no later ring could hold a nearer cache.

    A ring's caches may lie up to `margin` inside it, and come about `clump` at a time.
    """
    first = sqrt((count + clump) / pi) + margin
    step = max(1, int(_BLOCK / (pi * first**2)))
    best = np.full((clients, count), np.inf)
    for start in range(0, clients, step):
        searching = np.arange(start, min(start + step, clients))
        inner, outer = 0.0, first
        while len(searching):
            owners, distances = ring(inner, outer, len(searching))
            numbers = np.bincount(owners, minlength=len(searching))
            found = np.full((len(searching), numbers.max()), np.inf)
            found[np.arange(numbers.max()) < numbers[:, None]] = distances
            best[searching] = np.sort(np.hstack([best[searching], found]), axis=1)[:, :count]
            searching = searching[best[searching, -1] > outer - margin]
            inner, outer = outer, 1.25 * outer
    return best


def _search_tiles(caches: Floats, size: Floats, count: int, spots: Floats) -> Floats:
    """Surround the window with copies until every client's search stays inside them."""
    margin = 1.5 * sqrt(count * size.prod() / (pi * len(caches)))
    while True:
        across, up = (ceil(margin / side) for side in size)
        affordable("the number of tiled stations", (2 * across + 1) * (2 * up + 1) * len(caches))
        shifts = np.mgrid[-across : across + 1, -up : up + 1].reshape(2, -1).T * size
        tiled = (shifts[:, None] + caches).reshape(-1, 2)
        tiled = tiled[((tiled >= -margin) & (tiled <= size + margin)).all(axis=1)]
        distances = _search(tiled, count, spots * size)
        if distances.max() <= margin:
            return distances
        margin *= 2


def _search(caches: Floats, count: int, clients: Floats) -> Floats:
    from scipy.spatial import KDTree

    return KDTree(caches).query(clients, k=count)[0].reshape(len(clients), count)
