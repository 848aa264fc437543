"""Exact laws of the counts of Table I, for equally popular files.

Given their sizes, the sets of files that the groups want are independent and uniformly random.
So every law here is a mixture of hypergeometric ones, and is built from positive terms only.
"""

from __future__ import annotations  # keeps the signatures in help() short

import numpy as np
from numpy.typing import ArrayLike

from caching_kit._checks import Floats, affordable, choice, count, flag
from caching_kit._sweep import broadcasts
from caching_kit.edge._arguments import Network, file_count, within_reach
from caching_kit.edge._occupancy import MAX_REQUESTS, exact_law, normal_law, padded

MAX_WANTED = 2000  # the tables are squares of this side


@broadcasts("files", "occupied", "requests")
def two_colour_pmf(*, files: ArrayLike, occupied: ArrayLike, requests: ArrayLike) -> Floats:
    """Element [k_B, k_W] is the chance of k_B bins with only black balls and k_W with only white.

    Black balls occupy j bins, and then `requests` white balls are thrown. They fill
    b = j − k_B + k_W bins, and every set of b bins is as likely as any other. So the result is
    C(j, k_B)·C(N − j, k_W)/C(N, b) times the chance of filling b (Recayte, equation 3, with
    the divisor corrected). Its shape is (j + 1, N − j + 1).

    Parameters
    ----------
    files : array_like
        Files in the library, N.
    occupied : array_like
        Bins that hold a black ball, j.
    requests : array_like
        White balls.

    Returns
    -------
    ndarray
        A table of probabilities.

    References
    ----------
    Recayte, equation (3). See `help(edge)`.

    Examples
    --------
    >>> two_colour_pmf(files=2, occupied=1, requests=2)
    array([[0.25, 0.5 ],
           [0.  , 0.25]])
    """
    files, requests = file_count(files), count("requests", requests, minimum=0)
    occupied = count("occupied", occupied, minimum=0, maximum=files)
    within_reach("requests", requests, MAX_REQUESTS, "sample_counts")
    empty = files - occupied
    affordable("(occupied + 1) × (files − occupied + 1)", (occupied + 1) * (empty + 1), limit=10**7)
    filled = np.add.outer(np.arange(occupied, -1, -1), np.arange(empty + 1))
    ways = np.add.outer(_log_binomials(occupied, occupied + 1), _log_binomials(empty, empty + 1))
    share = np.exp(ways - _log_binomials(files, files + 1)[filled])
    return share * padded(exact_law(requests, files), files + 1)[filled]


@broadcasts("files", "black", "white", "both")
def count_pmf(
    name: str,
    *,
    files: ArrayLike,
    black: ArrayLike,
    white: ArrayLike,
    both: ArrayLike = 0,
    approximate: bool = False,
) -> Floats:
    """The law of "J", "Y", "K_B", "K_W", "K_2" or "Z", from 0 to N: see `Counts`.

    These are equations 1, 8, 13 and 14 of Recayte, averaged over their conditions and summed
    over the whole support. `approximate` replaces each occupancy law by the normalised
    `normal_occupancy`. The smaller of `files` and the number of users may be at most 2,000.

    Parameters
    ----------
    name : str
        Which count.
    files : array_like
        Files in the library, N.
    black : array_like
        Users of the black relay alone.
    white : array_like
        Users of the white relay alone.
    both : array_like, optional
        Users who reach both relays.
    approximate : bool, optional
        Whether to use the normal approximation.

    Returns
    -------
    ndarray
        A probability for each value of the count.

    References
    ----------
    Recayte, equations (1), (8), (13) and (14). See `help(edge)`.

    Examples
    --------
    >>> count_pmf("Z", files=2, black=1, white=1)
    array([0.5, 0.5, 0. ])
    """
    name = choice("name", name, ("J", "Y", "K_B", "K_W", "K_2", "Z"))
    network = Network.of(files, black, white, both)
    require_small(network, "sample_counts")
    law = normal_law if flag("approximate", approximate) else exact_law
    files, black, white, both = network
    if name in ("J", "Y"):
        result = law(network.single if name == "J" else black, files)
    elif name == "Z":
        result = larger_and_pairs(law(black, files), law(white, files), files).sum(axis=0)
    else:
        groups = {"K_B": (white, black), "K_W": (black, white), "K_2": (network.single, both)}
        first, second = (law(users, files) for users in groups[name])
        result = first @ new_files(second, files, len(first))
    return padded(result, files + 1)


def require_small(network: Network, alternative: str) -> None:
    wanted = min(network.files, network.users)
    within_reach("the smaller of files and black + white + both", wanted, MAX_WANTED, alternative)
    within_reach("black + white + both", network.users, MAX_REQUESTS, alternative)


def new_files(law: Floats, files: int, rows: int) -> Floats:
    """[j, k]: the chance that a set whose size follows `law` has k files outside j given ones."""
    stay, move = _one_more_given(files, rows, len(law))
    table = np.empty((rows, len(law)))
    table[0] = law
    for j in range(rows - 1):
        table[j + 1] = table[j] * stay[j]
        table[j + 1, :-1] += table[j, 1:] * move[j]
    return table


def larger_and_pairs(black: Floats, white: Floats, files: int) -> Floats:
    """[m, z]: the chance that max(Y, B) = m and Z = z, given the laws of Y and B.

    B counts the files wanted at the white relay. Z counts those of the smaller set that lie
    outside the larger, so J = m + z. Letting m grow one file at a time takes N² steps in all.
    """
    rows, width = max(len(black), len(white)), min(len(black), len(white))
    laws = np.stack([padded(black, rows), padded(white, rows)], axis=1)[:, :, None]
    sizes = np.arange(rows)
    ways = _log_binomials(sizes, width) + _log_binomials(files - sizes, width)
    tied = np.exp(ways - _log_binomials(files, rows)[:, None])  # Z, when both sets have m files
    joining = laws * tied[:, None, :]
    stay, move = _one_more_given(files, rows, width)
    # [m, colour, z]: that colour wants fewer than m files, and z of them are outside m given ones.
    smaller = np.zeros((rows, 2, width))
    for m in range(rows - 1):
        at_most = smaller[m] + joining[m]
        smaller[m + 1] = at_most * stay[m]
        smaller[m + 1, :, :-1] += at_most[:, 1:] * move[m]
    return laws[:, 0] * (smaller[:, 1] + joining[:, 1]) + laws[:, 1] * smaller[:, 0]


def _one_more_given(files: int, rows: int, width: int) -> tuple[Floats, Floats]:
    """A file joins j given ones: the chances that it is not, and is, one of k files outside."""
    outside, k = files - np.arange(rows - 1)[:, None], np.arange(width)
    return np.maximum(outside - k, 0) / outside, k[1:] / outside


def _log_binomials(n: ArrayLike, width: int) -> Floats:
    """log C(n, k) for k below `width`, along a new last axis. Unlike gammaln, good for large n."""
    k = np.arange(width - 1)
    logs = np.zeros((*np.shape(n), width))
    with np.errstate(divide="ignore"):
        logs[..., 1:] = np.log(np.maximum(np.subtract.outer(n, k), 0) / (k + 1)).cumsum(axis=-1)
    return logs
