"""The exact law of the load, the outage probability, and the sizes that meet a target.

Let D = J + K_2 count all the files wanted. Both schemes send (N − 2M)⁺·D + min(M, N − M)·X
packets, where X = J for MDS and X = J − Z = max(Y, B) for ECC. So one table, the joint law of
X and D, serves every cache size and capacity.
"""

from __future__ import annotations  # keeps the signatures in help() short

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from caching_kit._checks import Floats, Ints, common_shape, reals
from caching_kit._sweep import broadcasts
from caching_kit.edge._arguments import Network, cache_sizes, is_ecc, packets_allowed
from caching_kit.edge._counts import larger_and_pairs, new_files, require_small
from caching_kit.edge._occupancy import at_least, exact_law

_BATCH = 2**14  # table entries looked up together
_MARGIN = 1e-10  # packets: keeps a load that equals the budget from rounding to just above it


@broadcasts("files", "cache", "black", "white", "both")
def load_pmf(
    scheme: str,
    *,
    files: ArrayLike,
    cache: ArrayLike,
    black: ArrayLike,
    white: ArrayLike,
    both: ArrayLike = 0,
) -> tuple[Floats, Floats]:
    """The loads that can occur, in files and in rising order, and the probability of each.

    The limits are those of `outage`. In a sweep, the shorter lists are filled up with zeros.

    Parameters
    ----------
    scheme : {"mds", "ecc"}
        Coded placement, or coded delivery.
    files : array_like
        Files in the library, N.
    cache : array_like
        Each relay's cache M, in files, from 0 to N. It need not be whole.
    black : array_like
        Users of the black relay alone.
    white : array_like
        Users of the white relay alone.
    both : array_like, optional
        Users who reach both relays.

    Returns
    -------
    (ndarray, ndarray)
        Loads in files, and their probabilities.

    References
    ----------
    Recayte, Section V. See `help(edge)`.

    Examples
    --------
    >>> load_pmf("mds", files=2, cache=1, black=1, white=1)
    (array([0.5, 1. ]), array([0.5, 0.5]))
    """
    ecc, network = is_ecc(scheme), _network(files, black, white, both)
    return _law(ecc, network, float(cache_sizes(cache, network.files)))


@broadcasts("files", "black", "white", "both", vectorised=["cache", "capacity"])
def outage(
    scheme: str,
    *,
    files: ArrayLike,
    cache: ArrayLike,
    capacity: ArrayLike,
    black: ArrayLike,
    white: ArrayLike,
    both: ArrayLike = 0,
) -> Floats:
    """The exact probability that the load exceeds `capacity` (Recayte, Section V).

    The paper leaves out the users of both relays, and needs Monte Carlo for ECC; this does
    neither. A load equal to the capacity is no outage. Tiny probabilities keep their digits
    down to about 1e-290. The smaller of `files` and the number of users
    may be at most 2,000; `simulate_outage` goes further.

    Parameters
    ----------
    scheme : {"mds", "ecc"}
        Coded placement, or coded delivery.
    files : array_like
        Files in the library, N.
    cache : array_like
        Each relay's cache M, in files, from 0 to N. It need not be whole.
    capacity : array_like
        Of the backhaul, C, in files.
    black : array_like
        Users of the black relay alone.
    white : array_like
        Users of the white relay alone.
    both : array_like, optional
        Users who reach both relays.

    Returns
    -------
    float or ndarray
        A probability.

    References
    ----------
    Recayte, Section V. See `help(edge)`.

    Examples
    --------
    >>> print(f"{outage('ecc', files=100, cache=20, capacity=40, black=35, white=35):.4f}")
    0.0224
    """
    ecc, network = is_ecc(scheme), _network(files, black, white, both)
    sizes, budget = cache_sizes(cache, network.files), packets_allowed(capacity, network.files)
    common_shape(cache=sizes, capacity=budget)
    return _exceeds(ecc, network, sizes, budget)[()]


@broadcasts("files", "black", "white", "both", vectorised=["capacity", "target"])
def min_cache(
    scheme: str,
    *,
    files: ArrayLike,
    capacity: ArrayLike,
    target: ArrayLike,
    black: ArrayLike,
    white: ArrayLike,
    both: ArrayLike = 0,
) -> Ints:
    """The smallest whole cache whose `outage` is at most `target`, which is above 0 and at most 1.

    There always is one, as M = N leaves nothing to send.

    Parameters
    ----------
    scheme : {"mds", "ecc"}
        Coded placement, or coded delivery.
    files : array_like
        Files in the library, N.
    capacity : array_like
        Of the backhaul, C, in files.
    target : array_like
        The highest outage probability allowed.
    black : array_like
        Users of the black relay alone.
    white : array_like
        Users of the white relay alone.
    both : array_like, optional
        Users who reach both relays.

    Returns
    -------
    int or ndarray
        A cache size, in files.

    References
    ----------
    Recayte, Section V. See `help(edge)`.

    Examples
    --------
    >>> print(min_cache("mds", files=2, capacity=0.5, target=[0.6, 0.4], black=1, white=1))
    [1 2]
    """
    ecc, network = is_ecc(scheme), _network(files, black, white, both)
    budget, allowed = packets_allowed(capacity, network.files), _targets(target)
    enough = np.full(common_shape(capacity=budget, target=allowed), network.files)
    return _smallest(lambda sizes: _exceeds(ecc, network, sizes, budget) <= allowed, enough)


@broadcasts("files", "black", "white", "both", vectorised=["cache", "target"])
def min_capacity(
    scheme: str,
    *,
    files: ArrayLike,
    cache: ArrayLike,
    target: ArrayLike,
    black: ArrayLike,
    white: ArrayLike,
    both: ArrayLike = 0,
) -> Floats:
    """The smallest capacity whose `outage` is at most `target`: a quantile of the load.

    Parameters
    ----------
    scheme : {"mds", "ecc"}
        Coded placement, or coded delivery.
    files : array_like
        Files in the library, N.
    cache : array_like
        Each relay's cache M, in files, from 0 to N. It need not be whole.
    target : array_like
        The highest outage probability allowed.
    black : array_like
        Users of the black relay alone.
    white : array_like
        Users of the white relay alone.
    both : array_like, optional
        Users who reach both relays.

    Returns
    -------
    float or ndarray
        A capacity, in files.

    References
    ----------
    Recayte, Section V. See `help(edge)`.

    Examples
    --------
    >>> min_capacity("ecc", files=2, cache=[0, 1, 2], target=0.01, black=1, white=1)
    array([2. , 0.5, 0. ])
    """
    ecc, network = is_ecc(scheme), _network(files, black, white, both)
    library = network.files
    sizes, allowed = cache_sizes(cache, library), _targets(target)
    shape = common_shape(cache=sizes, target=allowed)
    enough = np.full(shape, library * min(library, network.users))
    packets = _smallest(lambda budget: _exceeds(ecc, network, sizes, budget) <= allowed, enough)
    capacities = np.array(packets / library)
    # A fractional cache has loads between the whole packets, so look at its law itself.
    sizes, allowed = np.broadcast_arrays(sizes, allowed)
    for at in map(tuple, np.argwhere(sizes % 1 > 0)):
        loads, chances = _law(ecc, network, sizes[at])
        above = np.append(at_least(chances)[1:], 0)
        capacities[at] = loads[np.argmax(above <= allowed[at])]
    return capacities[()]


def _network(files: object, black: object, white: object, both: object) -> Network:
    network = Network.of(files, black, white, both)
    require_small(network, "simulate_outage")
    return network


def _targets(target: ArrayLike) -> Floats:
    # An outage of exactly 0 cannot be told from one that underflows.
    allowed = reals("target", target, above=0, maximum=1)
    return np.minimum(allowed * (1 + 1e-12), 1)  # rounding must not turn a tie into a miss


def _law(ecc: bool, network: Network, cache: float) -> tuple[Floats, Floats]:
    joint, files = _joint_law(ecc, network), network.files
    x, d = np.nonzero(joint)
    sent = max(files - 2 * cache, 0) * d + min(cache, files - cache) * x
    # Loads that differ only by rounding are one load.
    _, first, which = np.unique(sent.round(8), return_index=True, return_inverse=True)
    return sent[first] / files, np.bincount(which, weights=joint[x, d]).astype(float)


def _smallest(meets: Callable[[Ints], NDArray[np.bool_]], enough: Ints) -> Ints:
    """Bisect for the least whole number that `meets` accepts; it accepts `enough`."""
    low, high = np.zeros_like(enough), enough
    while (low < high).any():
        middle = (low + high) // 2
        good = meets(middle)
        low, high = np.where(good, low, middle + 1), np.where(good, middle, high)
    return high[()]


def _exceeds(ecc: bool, network: Network, cache: Floats | Ints, budget: Floats | Ints) -> Floats:
    """The chance of needing more than `budget` packets."""
    tails, files = _tails(ecc, network), network.files
    rows, width = tails.shape
    x = np.arange(rows)
    shape = np.broadcast_shapes(cache.shape, budget.shape)
    sizes, budgets = (np.broadcast_to(array, shape).reshape(-1, 1) for array in (cache, budget))
    result, step = np.empty(len(sizes)), _BATCH // rows
    for start in range(0, len(sizes), step):
        part = slice(start, start + step)
        slack = budgets[part] - np.minimum(sizes[part], files - sizes[part]) * x
        # Where a file costs nothing, a tiny cost sends the threshold to one end or the other.
        each = np.maximum(files - 2 * sizes[part], 1e-100)
        too_many = np.floor((slack + _MARGIN) / each + 1).clip(0, width - 1).astype(np.intp)
        result[part] = tails.take(too_many + x * width).sum(axis=1)
    return np.minimum(result, 1).reshape(shape)


@lru_cache(maxsize=4)
def _tails(ecc: bool, network: Network) -> Floats:
    """[x, d]: the chance that X = x and D ≥ d."""
    joint = _joint_law(ecc, network)
    tails = np.zeros((joint.shape[0], joint.shape[1] + 1))
    tails[:, :-1] = at_least(joint)
    return tails


@lru_cache(maxsize=2)
def _joint_law(ecc: bool, network: Network) -> Floats:
    """[x, d]: the chance that X = x and D = d."""
    files, black, white, both = network
    total = _total_given_single(files, network.single, both)
    if not ecc:
        return exact_law(network.single, files)[:, None] * total
    pairs = larger_and_pairs(exact_law(black, files), exact_law(white, files), files)
    with_single = _add_row_number(pairs, len(total))
    return with_single @ total if both else with_single


@lru_cache(maxsize=2)
def _total_given_single(files: int, single: int, both: int) -> Floats:
    """[j, d]: the chance that D = d, given J = j."""
    new = new_files(exact_law(both, files), files, min(single, files) + 1)
    return _add_row_number(new, min(single + both, files) + 1)


def _add_row_number(table: Floats, width: int) -> Floats:
    """Move entry [i, k] to [i, i + k]."""
    i, k = np.nonzero(table)
    moved = np.zeros((len(table), width))
    moved[i, i + k] = table[i, k]
    return moved
