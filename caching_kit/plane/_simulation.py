"""Monte Carlo: draw a layout, fill its caches many times, and measure the cost."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import ArrayLike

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
    return np.concatenate(list(batches))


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
) -> Estimate:
    """Estimate the mean of `cost` over the trials of `sample_distances`, for each k in `parts`.

    The defaults are those of Altman et al. (Section IV). `cost` maps distances of shape
    (..., k) to costs of shape (...): see `power_cost` and `miss_cost`. Placements on one
    layout share its distances, so the standard error counts layouts, not trials. Each k has
    random numbers of its own, whatever else is in `parts`. If a cost is infinite, so are the
    mean and its error. `progress` is called after each batch with the fraction done.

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

    means = np.empty((layouts, ks.size))
    done, total = 0, layouts * int(ks.sum())
    for column, placement in zip(means.T, rules, strict=True):
        start = 0
        for distances in _batches(placement, layout, layouts, placements, seed):
            column[start : start + len(distances)] = _costs(cost, distances).mean(axis=1)
            start += len(distances)
            done += len(distances) * placement.parts
            if progress is not None:
                progress(done / total)
    with np.errstate(invalid="ignore"):
        estimate = Estimate.of(means.reshape(layouts, *ks.shape))
    error = np.where(np.isinf(estimate.mean), np.inf, estimate.standard_error)
    return Estimate(estimate.mean, error[()])


def _batches(
    placement: Placement, layout: Layout, layouts: int, placements: int, seed: int
) -> Iterator[Floats]:
    k = placement.parts
    step = max(1, _BATCH // (placements * k))
    seeds = np.random.SeedSequence(seed, spawn_key=(k,))
    for start in range(0, layouts, step):
        size = min(step, layouts - start)
        contents, geometry = seeds.spawn(2)
        contacts = placement.contacts(size * placements, np.random.default_rng(contents))
        # Contents do not depend on positions. Drawing them first tells how far to look.
        nearest = layout.nearest(
            count=contacts.max() + 1, clients=size, seed=geometry.generate_state(1, np.uint64)[0]
        )
        distances = np.take_along_axis(nearest, contacts.reshape(size, -1), axis=1)
        yield distances.reshape(size, placements, k)


def _layout(layout: Layout) -> Layout:
    if not isinstance(layout, Layout):
        refuse("layout", "a Poisson, Clustered, Lattice or Stations object", layout)
    return layout


def _costs(cost: Callable[[Floats], ArrayLike], distances: Floats) -> Floats:
    costs = np.asarray(cost(distances))
    if costs.shape != distances.shape[:-1]:
        refuse("the shape that cost returns", str(distances.shape[:-1]), costs.shape)
    if costs.dtype.kind not in "biuf" or np.isnan(costs).any():
        refuse("what cost returns", "real numbers, and no NaN", costs)
    return costs.astype(np.float64)
