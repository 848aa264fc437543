"""A chain of relays, simulated one relay at a time (Recayte, Section VI)."""

from __future__ import annotations  # keeps the signatures in help() short

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from caching_kit._batches import results
from caching_kit._checks import Floats, affordable, choice, count, refuse
from caching_kit.edge._arguments import cache_sizes, file_count, is_ecc, whole_numbers
from caching_kit.edge._requests import MAX_USERS, Batch, Wanted, request_batches
from caching_kit.edge._simulation import MAX_POINTS, average
from caching_kit.estimate import Estimate

_COLOURS = ("black", "white")


def reduce_chain(*, single: ArrayLike, shared: ArrayLike) -> dict[str, int]:
    """The users of the two-relay network that has the same load (Recayte, equations 18, 19).

    `single[i]` users reach relay i alone, and `shared[i]` reach relays i and i + 1. The colours
    alternate, starting with black.

    Parameters
    ----------
    single : array_like
        For each relay, the users who reach it alone.
    shared : array_like
        For each two neighbours, the users who reach both.

    Returns
    -------
    dict
        `black`, `white` and `both`, ready to pass to `average_load`.

    References
    ----------
    Recayte, equations (18) and (19). See `help(edge)`.

    Examples
    --------
    >>> reduce_chain(single=[4, 3, 2, 4], shared=[1, 0, 1])
    {'black': 6, 'white': 7, 'both': 2}
    """
    alone, between = _users(single, shared)
    return {"black": sum(alone[::2]), "white": sum(alone[1::2]), "both": sum(between)}


def simulate_chain(
    scheme: str,
    *,
    files: int,
    cache: ArrayLike,
    single: ArrayLike,
    shared: ArrayLike,
    colours: Sequence[str] | None = None,
    trials: int = 2000,
    seed: int,
    executor: Executor | None = None,
) -> Estimate:
    """Estimate the mean load of a chain, in files, from what each relay's users lack.

    `single` and `shared` are as in `reduce_chain`, which this does not use. Relays of one
    colour hold the same packets, and all hear the satellite. `colours` alternate by default.
    Any list of "black" and "white" is allowed: a user between two relays of one colour then
    reaches only M different packets of a file.

    Parameters
    ----------
    scheme : {"mds", "ecc"}
        Coded placement, or coded delivery.
    files : int
        Files in the library, N.
    cache : array_like
        Each relay's cache M, in files, from 0 to N. It need not be whole.
    single : array_like
        For each relay, the users who reach it alone.
    shared : array_like
        For each two neighbours, the users who reach both.
    colours : list of str, optional
        "black" or "white" for each relay.
    trials : int, optional
        Independent rounds to draw.
    seed : int
        Of the random numbers. The same seed gives the same result.
    executor : Executor, optional
        Runs the batches in parallel, with the same result.

    Returns
    -------
    Estimate
        In files, with the shape of `cache`.

    References
    ----------
    Recayte, Section VI. See `help(edge)`.

    Examples
    --------
    >>> chain = {"files": 4, "cache": 2, "single": [0, 0], "shared": [1], "seed": 1}
    >>> print(simulate_chain("mds", **chain).mean)
    0.0
    >>> print(simulate_chain("mds", **chain, colours=["black", "black"]).mean)
    0.5
    """
    packets = _ecc_packets if is_ecc(scheme) else _mds_packets
    files, trials = file_count(files), count("trials", trials, minimum=2)
    sizes = cache_sizes(cache, files)
    affordable("the size of cache", sizes.size, limit=MAX_POINTS)
    alone, between = _users(single, shared)
    relays = _colours(colours, len(alone))
    reach = [{colour} for colour in relays] + [set(relays[i : i + 2]) for i in range(len(between))]
    batches = request_batches(files, alone + between, trials, seed)
    loads = results(partial(_loads, packets, sizes, reach), batches, executor)
    return average(loads, trials)


def _loads(
    packets: Callable[..., Floats], cache: Floats, reach: list[set[str]], batch: Batch
) -> Floats:
    return packets(batch.files, cache, reach, batch.wanted()) / batch.files


def _mds_packets(files: int, cache: Floats, reach: list[set[str]], wanted: list[Wanted]) -> Floats:
    """Fresh coded packets help everyone, so a file costs what its worst-placed user lacks."""
    fewest = np.full(wanted[0].shape, np.iinfo(np.int8).max, dtype=np.int8)
    for colours, here in zip(reach, wanted, strict=True):
        np.minimum(fewest, len(colours), out=fewest, where=here)
    one, two = (
        np.multiply.outer((fewest == caches).sum(axis=1), np.maximum(files - caches * cache, 0))
        for caches in (1, 2)
    )
    return one + two


def _ecc_packets(files: int, cache: Floats, reach: list[set[str]], wanted: list[Wanted]) -> Floats:
    """Sort the missing fragments by who holds them, and XOR those of opposite colours."""
    at_both = np.maximum(2 * cache - files, 0)  # black holds the first M, and white the last M
    at_one = cache - at_both
    fragments = {"black": at_one, "white": at_one, "nobody": files - 2 * at_one - at_both}
    missing = {holder: np.zeros_like(wanted[0]) for holder in fragments}
    for colours, here in zip(reach, wanted, strict=True):
        for holder in fragments.keys() - colours:
            missing[holder] |= here
    black, white, nobody = (
        np.multiply.outer(missing[holder].sum(axis=1), size) for holder, size in fragments.items()
    )
    return np.maximum(black, white) + nobody


def _users(single: ArrayLike, shared: ArrayLike) -> tuple[list[int], list[int]]:
    alone = whole_numbers("single", single, maximum=MAX_USERS)
    between = whole_numbers("shared", shared, maximum=MAX_USERS)
    if not alone:
        refuse("single", "a list with at least one relay", single)
    if len(between) != len(alone) - 1:
        refuse("the length of shared", f"{len(alone) - 1}, one less than single", len(between))
    return alone, between


def _colours(colours: Sequence[str] | None, relays: int) -> list[str]:
    if colours is None:
        return [_COLOURS[i % 2] for i in range(relays)]
    if not isinstance(colours, list | tuple) or len(colours) != relays:
        refuse("colours", f"a list of {relays} colours, one for each relay", colours)
    return [choice("colours", colour, _COLOURS) for colour in colours]
