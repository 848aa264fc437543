"""A cache that must learn: whom to evict, and how often requests then hit.

This goes beyond the three papers. The sources are:

- L. A. Belady, A Study of Replacement Algorithms for a Virtual-Storage Computer, IBM Systems
  Journal 5(2), 1966, pp. 78-101.
- H. Che, Y. Tung and Z. Wang, Hierarchical Web Caching Systems: Modeling, Design and Experimental
  Results, IEEE Journal on Selected Areas in Communications 20(7), 2002, pp. 1305-1314.
"""

from __future__ import annotations  # keeps the signatures in help() short

import heapq
from collections import OrderedDict
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from caching_kit._checks import Floats, Ints, affordable, choice, count, counts, reals, refuse
from caching_kit._checks import probabilities as checked_probabilities

__all__ = ["characteristic_time", "hit_ratio", "hits", "replay"]
_POLICIES = ("lru", "fifo", "belady")


def hits(policy: str, requests: ArrayLike, *, cache: int) -> NDArray[np.bool_]:
    """Whether each request finds its item in a cache that starts empty and admits every miss.

    Parameters
    ----------
    policy : {"lru", "fifo", "belady"}
        A full cache evicts the item that was least recently used, the one that came in first, or
        the one whose next request is farthest away.
    requests : array_like
        The items asked for, in order, as whole numbers or as names.
    cache : int
        The number of items that the cache holds.

    Returns
    -------
    ndarray of bool
        One for each request.

    Examples
    --------
    >>> hits("lru", list("ABACB"), cache=2).astype(int)
    array([0, 0, 1, 0, 0])
    """
    policy, items = choice("policy", policy, _POLICIES), _items(requests)
    if count("cache", cache, minimum=0) == 0:
        return np.zeros(len(items), bool)
    found = _belady(items, cache) if policy == "belady" else _queue(items, cache, policy == "lru")
    return np.fromiter(found, bool, len(items))


def replay(policy: str, requests: ArrayLike, *, cache: ArrayLike) -> Ints:
    """The number of `hits`, for each size of cache. LRU gives all sizes from one pass.

    Parameters
    ----------
    policy : {"lru", "fifo", "belady"}
        As in `hits`.
    requests : array_like
        The items asked for, in order, as whole numbers or as names.
    cache : array_like
        The number of items that the cache holds.

    Returns
    -------
    int or ndarray
        Of the shape of `cache`.

    Examples
    --------
    Under FIFO, a larger cache can do worse:

    >>> replay("fifo", [1, 2, 3, 4, 1, 2, 5, 1, 2, 3, 4, 5], cache=[3, 4])
    array([3, 2])
    """
    policy, items = choice("policy", policy, _POLICIES), _items(requests)
    sizes = counts("cache", cache, minimum=0)
    if policy == "lru":
        # LRU still holds an item if fewer others than its size came since the last request for it.
        return np.searchsorted(np.sort(_others_between(items)), sizes)
    affordable("requests × sizes of cache", len(items) * sizes.size, limit=10**9)
    found = [hits(policy, items, cache=size).sum() for size in sizes.ravel().tolist()]
    return np.array(found, np.int64).reshape(sizes.shape)[()]


def characteristic_time(popularity: ArrayLike, *, cache: ArrayLike) -> Floats:
    """Che's T: the requests for which an untouched item stays in an LRU cache of size C.

    It solves Σ (1 − e^(−p·T)) = C, and is infinite if the cache holds all that is ever asked for.

    Parameters
    ----------
    popularity : array_like
        The probability that a request is for each item.
    cache : array_like
        The number of items that the cache holds.

    Returns
    -------
    float or ndarray
        Of the shape of `cache`.

    Examples
    --------
    >>> round(float(characteristic_time([0.25] * 4, cache=2)), 4)  # 4 ln 2
    2.7726
    """
    from scipy.optimize import brentq

    wanted = checked_probabilities("popularity", popularity)
    wanted, sizes = wanted[wanted > 0], reals("cache", cache, minimum=0)

    def solve(size: float) -> float:
        def excess(log_time: float) -> float:
            return -np.expm1(-wanted * np.exp(log_time)).sum() - size

        if size == 0 or size >= len(wanted) or excess(700) <= 0:
            return np.inf if size else 0.0
        return np.exp(brentq(excess, np.log(size) - 1, 700, xtol=1e-14))

    return np.reshape([solve(size) for size in sizes.flat], sizes.shape)[()]


def hit_ratio(policy: str, popularity: ArrayLike, *, cache: ArrayLike) -> Floats:
    """The share of independent requests that hit, once the cache has settled.

    Parameters
    ----------
    policy : {"static", "lru"}
        "static" holds the most popular items for good, and is exact. "lru" is Che's approximation,
        Σ p·(1 − e^(−p·T)), with the `characteristic_time` T.
    popularity : array_like
        The probability that a request is for each item, in any order.
    cache : array_like
        The number of items that the cache holds. It need not be whole.

    Returns
    -------
    float or ndarray
        Of the shape of `cache`.

    Examples
    --------
    >>> [hit_ratio(one, [0.6, 0.3, 0.1], cache=1).round(3).item() for one in ("static", "lru")]
    [0.6, 0.44]
    """
    policy = choice("policy", policy, ("static", "lru"))
    wanted, sizes = (
        checked_probabilities("popularity", popularity),
        reals("cache", cache, minimum=0),
    )
    if policy == "static":
        top = np.append(0, np.sort(wanted)[::-1].cumsum())
        return np.minimum(np.interp(sizes, np.arange(len(top)), top), 1)
    wanted, times = wanted[wanted > 0], np.ravel(characteristic_time(wanted, cache=sizes))
    found = [wanted @ -np.expm1(-wanted * time) for time in times]
    return np.minimum(np.reshape(found, sizes.shape), 1)


def _items(requests: ArrayLike) -> NDArray[np.generic]:
    try:
        items = np.asarray(requests)
    except ValueError:
        items = np.empty(())
    if items.ndim != 1 or (items.size and items.dtype.kind not in "iuUS"):
        refuse("requests", "a list of whole numbers, or of names", requests)
    return items


def _queue(items: NDArray[np.generic], cache: int, refresh: bool) -> Iterator[bool]:
    """LRU and FIFO differ in one thing: whether a hit sends the item to the back of the queue."""
    held: OrderedDict[object, None] = OrderedDict()
    for item in items.tolist():
        yield (hit := item in held)
        if not hit:
            held[item] = None
            if len(held) > cache:
                held.popitem(last=False)
        elif refresh:
            held.move_to_end(item)


def _previous(items: NDArray[np.generic]) -> Ints:
    """For each request, the time of the last one for its item, or −1."""
    order, previous = np.argsort(items, kind="stable"), np.full(len(items), -1)
    again = items[order[1:]] == items[order[:-1]]
    previous[order[1:][again]] = order[:-1][again]
    return previous


def _belady(items: NDArray[np.generic], cache: int) -> Iterator[bool]:
    # A held item is known by the time of its next request. "Never" is a time past the end.
    times, backwards = np.arange(len(items)), _previous(items[::-1])[::-1]
    following = np.where(backwards < 0, len(items) + times, len(items) - 1 - backwards)
    held: set[int] = set()
    farthest: list[int] = []  # a heap of −time. Times that have passed never come to its top.
    for now, then in enumerate(following.tolist()):
        yield (hit := now in held)
        if hit or len(held) == cache:
            held.remove(now if hit else -heapq.heappop(farthest))
        held.add(then)
        heapq.heappush(farthest, -then)


def _others_between(items: NDArray[np.generic]) -> NDArray[np.integer]:
    """For each repeated request, in no order: the different items since the last one for its item.

    That is the requests in between, less the repeats among them. Such a repeat is an earlier
    request with a later `previous`. We count those a bit of `previous` at a time, from the top, as
    a radix sort would. So the work is n log n, and all of it is in NumPy.
    """
    previous = _previous(items)
    (repeats,) = np.nonzero(previous >= 0)
    kind: Any = np.int32 if len(items) < 2**31 else np.int64  # less memory is less time
    others, value = (repeats - previous[repeats] - 1).astype(kind), previous[repeats].astype(kind)
    for bit in reversed(range(len(items).bit_length())):
        # Requests that agree in the higher bits lie together, in order of time.
        one, higher = (value >> bit & 1).astype(bool), value >> bit + 1
        ones_before = one.cumsum(dtype=kind) - one
        begins = np.append(True, higher[1:] != higher[:-1])[: len(higher)]
        others -= (ones_before - np.maximum.accumulate(ones_before * begins)) * ~one
        order = np.argsort(one, kind="stable")
        others, value = others[order], value[order]
    return others
