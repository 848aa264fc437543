"""Monte Carlo: draw a layout, fill its caches many times, and measure the cost."""

from __future__ import annotations  # keeps the signatures in help() short

from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from caching_kit._batches import results
from caching_kit._checks import Floats, affordable, count, counts, refuse, seed_value
from caching_kit.estimate import Estimate
from caching_kit.plane._layouts import Layout
from caching_kit.plane._placement import MAX_SIMULATED_PARTS, Placement

_BATCH = 2**17  # distances in a batch, unless one layout alone has more


def sample_distances(
    strategy: str,
    *,
    parts: int,
    layout: Layout,
    layouts: int = 500,
    placements: int = 100,
    field_size: int = 256,
    allow_zero: bool = False,
    seed: int,
) -> Floats:
    """Simulate the distances to the contacted caches: shape (layouts, placements, k).

    Each of the `layouts` draws gives a client and the caches round it. Those caches are
    then filled `placements` times, as in `sample_contacts`. Distances rise along the last
    axis. Where a finite set of stations lacks part of the file, the last ones are infinite.

    Parameters
    ----------
    strategy : {"uncoded", "coded"}
        What a cache holds: one part, or a mixture of all.
    parts : int
        Parts of the file, k.
    layout : Layout
        Where the caches are.
    layouts : int, optional
        Draws of a client and the caches round it.
    placements : int, optional
        Fillings of the caches in each of those.
    field_size : int, optional
        Values of a coefficient, q: a prime, or a power of 2.
    allow_zero : bool, optional
        Whether a cache may hold the zero vector.
    seed : int
        Of the random numbers. The same seed gives the same result.

    Returns
    -------
    ndarray
        In metres.

    References
    ----------
    Altman, Avrachenkov and Goseling, Section IV. See `help(plane)`.

    Examples
    --------
    >>> from caching_kit.plane import Poisson
    >>> sample_distances("coded", parts=3, layout=Poisson(density=1e-5), seed=1).shape
    (500, 100, 3)
    """
    placement = Placement.of(strategy, parts, field_size, allow_zero)
    layouts, placements = count("layouts", layouts), count("placements", placements)
    affordable("layouts × placements × parts", layouts * placements * placement.parts)
    batches = _batches(placement, _layout(layout), layouts, placements, seed_value(seed))
    return np.concatenate([batch.distances() for batch in batches])


def simulate(
    strategy: str,
    *,
    parts: ArrayLike,
    layout: Layout,
    cost: Callable[[Floats], ArrayLike],
    layouts: int = 500,
    placements: int = 100,
    field_size: int = 256,
    allow_zero: bool = False,
    seed: int,
    progress: Callable[[float], object] | None = None,
    executor: Executor | None = None,
) -> Estimate:
    """Estimate the mean of `cost` over the trials of `sample_distances`, for each k in `parts`.

    The defaults are those of Altman et al. (Section IV). `cost` maps distances of shape
    (..., k) to costs of shape (...): see `power_cost` and `miss_cost`. Placements on one
    layout share its distances, so the standard error counts layouts, not trials. Each k has
    random numbers of its own, whatever else is in `parts`. If a cost is infinite, so are the
    mean and its error. `progress` is called after each batch with the fraction done. An
    `executor` runs the batches in parallel, and gives the same numbers; `cost` must suit it, so
    for processes it cannot be a lambda.

    Parameters
    ----------
    strategy : {"uncoded", "coded"}
        What a cache holds: one part, or a mixture of all.
    parts : array_like
        Parts of the file, k.
    layout : Layout
        Where the caches are.
    cost : callable
        From distances in metres, of shape (..., k), to costs.
    layouts : int, optional
        Draws of a client and the caches round it.
    placements : int, optional
        Fillings of the caches in each of those.
    field_size : int, optional
        Values of a coefficient, q: a prime, or a power of 2.
    allow_zero : bool, optional
        Whether a cache may hold the zero vector.
    seed : int
        Of the random numbers. The same seed gives the same result.
    progress : callable, optional
        Called with the fraction done, from 0 to 1.
    executor : Executor, optional
        Runs the batches in parallel, with the same result.

    Returns
    -------
    Estimate
        In the units of `cost`, with the shape of `parts`.

    References
    ----------
    Altman, Avrachenkov and Goseling, Section IV. See `help(plane)`.

    Examples
    --------
    >>> from caching_kit.plane import Poisson, power_cost
    >>> layout, cost = Poisson(density=1 / np.pi), power_cost(exponent=2)
    >>> estimate = simulate("uncoded", parts=3, layout=layout, cost=cost, seed=1)
    >>> print(abs(estimate.mean - 9) < 3 * estimate.standard_error)
    True
    """
    ks = counts("parts", parts, maximum=MAX_SIMULATED_PARTS)
    if not ks.size:
        refuse("parts", "at least one number", parts)
    rules = [Placement.of(strategy, k, field_size, allow_zero) for k in ks.ravel().tolist()]
    layouts, placements = count("layouts", layouts, minimum=2), count("placements", placements)
    affordable("layouts × the size of parts", layouts * ks.size)
    affordable("placements × parts", placements * int(ks.max()), limit=10**7)
    layout, seed = _layout(layout), seed_value(seed)
    if not callable(cost):
        refuse("cost", "a function of the distances", cost)
    if progress is not None and not callable(progress):
        refuse("progress", "a function or None", progress)

    batches = [b for rule in rules for b in _batches(rule, layout, layouts, placements, seed)]
    found, done = [], 0
    for batch, batch_means in zip(
        batches, results(partial(_mean_costs, cost), batches, executor), strict=True
    ):
        found.append(batch_means)
        done += batch.layouts * batch.placement.parts
        if progress is not None:
            progress(done / (layouts * int(ks.sum())))
    means = np.concatenate(found).reshape(ks.size, layouts).T
    with np.errstate(invalid="ignore"):
        estimate = Estimate.of(means.reshape(layouts, *ks.shape))
    error = np.where(np.isinf(estimate.mean), np.inf, estimate.standard_error)
    return Estimate(estimate.mean, error[()])


class _Batch(NamedTuple):
    placement: Placement
    layout: Layout
    layouts: int
    placements: int
    contents: np.random.SeedSequence
    geometry: np.random.SeedSequence

    def distances(self) -> Floats:
        random = np.random.default_rng(self.contents)
        contacts = self.placement.contacts(self.layouts * self.placements, random)
        # Contents do not depend on positions. Drawing them first tells how far to look.
        seed = self.geometry.generate_state(1, np.uint64)[0]
        nearest = self.layout.nearest(count=contacts.max() + 1, clients=self.layouts, seed=seed)
        distances = np.take_along_axis(nearest, contacts.reshape(self.layouts, -1), axis=1)
        return distances.reshape(self.layouts, self.placements, self.placement.parts)


def _batches(
    placement: Placement, layout: Layout, layouts: int, placements: int, seed: int
) -> Iterator[_Batch]:
    step = max(1, _BATCH // (placements * placement.parts))
    seeds = np.random.SeedSequence(seed, spawn_key=(placement.parts,))
    for start in range(0, layouts, step):
        yield _Batch(placement, layout, min(step, layouts - start), placements, *seeds.spawn(2))


def _layout(layout: Layout) -> Layout:
    if not isinstance(layout, Layout):
        refuse("layout", "a Poisson, Clustered, Lattice or Stations object", layout)
    return layout


def _mean_costs(cost: Callable[[Floats], ArrayLike], batch: _Batch) -> Floats:
    distances = batch.distances()
    costs = np.asarray(cost(distances))
    if costs.shape != distances.shape[:-1]:
        refuse("the shape that cost returns", str(distances.shape[:-1]), costs.shape)
    if costs.dtype.kind not in "biuf" or np.isnan(costs).any():
        refuse("what cost returns", "real numbers, and no NaN", costs)
    return costs.astype(np.float64).mean(axis=1)
