"""Monte Carlo: draw the requests, and add up file by file what the satellite must send."""

from __future__ import annotations  # keeps the signatures in help() short

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from caching_kit._batches import results
from caching_kit._checks import Floats, affordable, common_shape, count, refuse
from caching_kit.edge._arguments import (
    Network,
    cache_sizes,
    cached_shares,
    is_ecc,
    packets_allowed,
    request_law,
)
from caching_kit.edge._requests import Batch, Wanted, request_batches
from caching_kit.estimate import Estimate

MAX_POINTS = 20_000  # cache sizes, or pairs of cache size and capacity, in one call


def simulate_load(
    scheme: str,
    *,
    files: int,
    cache: ArrayLike,
    black: int,
    white: int,
    both: int = 0,
    popularity: ArrayLike | None = None,
    placement: ArrayLike | None = None,
    trials: int = 2000,
    seed: int,
    progress: Callable[[float], object] | None = None,
    executor: Executor | None = None,
) -> Estimate:
    """Estimate the mean load, in files, for each size in `cache`.

    Files are equally popular and a relay holds M/N of each, unless `popularity` and `placement`
    say otherwise. `placement` has one row of shares q_j for each cache size, and must fit in
    it. ECC pairs fragments: it saves the smaller of the two relays' sums of min(q_j, 1 − q_j)
    over the files wanted there alone. One seed gives the same requests for both schemes and
    all caches. `progress` is called after each batch with the fraction done. An `executor`
    runs the batches in parallel, and gives the same numbers.

    Parameters
    ----------
    scheme : {"mds", "ecc"}
        Coded placement, or coded delivery.
    files : int
        Files in the library, N.
    cache : array_like
        Each relay's cache M, in files, from 0 to N. It need not be whole.
    black : int
        Users of the black relay alone.
    white : int
        Users of the white relay alone.
    both : int, optional
        Users who reach both relays.
    popularity : array_like, optional
        Each file's share of the requests. They must sum to 1.
    placement : array_like, optional
        The share of each file that a relay holds, along the last axis.
    trials : int, optional
        Independent rounds to draw.
    seed : int
        Of the random numbers. The same seed gives the same result.
    progress : callable, optional
        Called with the fraction done, from 0 to 1.
    executor : Executor, optional
        Runs the batches in parallel, with the same result.

    Returns
    -------
    Estimate
        In files, with the shape of `cache`.

    References
    ----------
    Recayte, Section VII. See `help(edge)`.

    Examples
    --------
    >>> estimate = simulate_load("mds", files=2, cache=1, black=1, white=1, seed=1)
    >>> print(abs(estimate.mean - 0.75) < 3 * estimate.standard_error)
    True
    """
    ecc, network = is_ecc(scheme), Network.of(files, black, white, both)
    sizes, trials = cache_sizes(cache, network.files), count("trials", trials, minimum=2)
    batches = _packets(ecc, network, sizes, popularity, placement, trials, seed, executor)
    return average((packets / network.files for packets in batches), trials, progress)


def simulate_outage(
    scheme: str,
    *,
    files: int,
    cache: ArrayLike,
    capacity: ArrayLike,
    black: int,
    white: int,
    both: int = 0,
    popularity: ArrayLike | None = None,
    placement: ArrayLike | None = None,
    trials: int = 2000,
    seed: int,
    progress: Callable[[float], object] | None = None,
    executor: Executor | None = None,
) -> Estimate:
    """Estimate the chance that the load exceeds `capacity`, over the trials of `simulate_load`.

    `cache` and `capacity` broadcast. If no trial has an outage, the estimate and its error are
    both 0, which shows only that the probability is below about 3/`trials`.

    Parameters
    ----------
    scheme : {"mds", "ecc"}
        Coded placement, or coded delivery.
    files : int
        Files in the library, N.
    cache : array_like
        Each relay's cache M, in files, from 0 to N. It need not be whole.
    capacity : array_like
        Of the backhaul, C, in files.
    black : int
        Users of the black relay alone.
    white : int
        Users of the white relay alone.
    both : int, optional
        Users who reach both relays.
    popularity : array_like, optional
        Each file's share of the requests. They must sum to 1.
    placement : array_like, optional
        The share of each file that a relay holds, along the last axis.
    trials : int, optional
        Independent rounds to draw.
    seed : int
        Of the random numbers. The same seed gives the same result.
    progress : callable, optional
        Called with the fraction done, from 0 to 1.
    executor : Executor, optional
        Runs the batches in parallel, with the same result.

    Returns
    -------
    Estimate
        Of a probability.

    References
    ----------
    Recayte, Section V. See `help(edge)`.

    Examples
    --------
    >>> print(simulate_outage("ecc", files=2, cache=1, capacity=0.5, black=1, white=1, seed=1).mean)
    0.0
    """
    ecc, network = is_ecc(scheme), Network.of(files, black, white, both)
    sizes, trials = cache_sizes(cache, network.files), count("trials", trials, minimum=2)
    budget = packets_allowed(capacity, network.files)
    shape = common_shape(cache=sizes, capacity=budget)
    affordable("the size of cache × capacity", int(np.prod(shape)), limit=MAX_POINTS)
    aligned = (1,) * (len(shape) - sizes.ndim) + sizes.shape
    batches = _packets(ecc, network, sizes, popularity, placement, trials, seed, executor)
    return average(
        (sent.reshape(len(sent), *aligned) > budget for sent in batches), trials, progress
    )


def average(
    batches: Iterable[ArrayLike], trials: int, progress: Callable[[float], object] | None = None
) -> Estimate:
    """`Estimate.of` for samples that arrive in batches, and are not kept."""
    if progress is not None and not callable(progress):
        refuse("progress", "a function or None", progress)
    done, total, squares = 0, np.zeros(()), np.zeros(())
    for batch in batches:
        values = np.asarray(batch, dtype=float)
        if not done:
            origin = values[0].copy()  # measuring from one sample keeps the squares from cancelling
        offsets = values - origin
        total, squares = total + offsets.sum(axis=0), squares + (offsets**2).sum(axis=0)
        done += len(values)
        if progress is not None:
            progress(done / trials)
    variance = np.maximum(squares - total**2 / trials, 0) / (trials - 1)
    return Estimate(origin + total / trials, np.sqrt(variance / trials))


def _packets(
    ecc: bool,
    network: Network,
    cache: Floats,
    popularity: ArrayLike | None,
    placement: ArrayLike | None,
    trials: int,
    seed: int,
    executor: Executor | None,
) -> Iterator[Floats]:
    """The packets sent in each trial, a batch at a time: shape (trials, *cache.shape)."""
    files, *groups = network
    affordable("the size of cache", cache.size, limit=MAX_POINTS)
    work = partial(_sent, ecc, _held(cache, placement, files), cache.shape)
    law = request_law(popularity, files)
    return results(work, request_batches(files, groups, trials, seed, law), executor)


def _sent(ecc: bool, held: Floats, shape: tuple[int, ...], batch: Batch) -> Floats:
    lacking, lacking_both = batch.files - held, np.maximum(batch.files - 2 * held, 0)
    black, white, both = batch.wanted()
    single = black | white
    sent = _total(single, lacking) + _total(both & ~single, lacking_both)
    if ecc:
        at_other_relay = lacking - lacking_both
        sides = _total(black & ~white, at_other_relay), _total(white & ~black, at_other_relay)
        sent -= np.minimum(*sides)
    return sent.reshape(len(sent), *shape)


def _held(cache: Floats, placement: ArrayLike | None, files: int) -> Floats:
    """[file, cache size]: the packets that a relay holds. One row stands for files all alike."""
    if placement is None:
        return cache.reshape(1, -1)
    shares = cached_shares(placement, files)
    if shares.shape[:-1] != cache.shape:
        refuse("the shape of placement", f"{(*cache.shape, files)} to match cache", shares.shape)
    used = shares.sum(axis=-1)
    if (used > cache + 1e-6).any():
        refuse("the sum of each row of placement", "at most its cache", used)
    return shares.reshape(-1, files).T * files


def _total(wanted: Wanted, packets: Floats) -> Floats:
    if len(packets) == 1:
        return np.count_nonzero(wanted, axis=1, keepdims=True) * packets
    return wanted.astype(float) @ packets
