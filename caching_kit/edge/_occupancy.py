"""Balls into bins: how many different files do some requests name?"""

from __future__ import annotations  # keeps the signatures in help() short

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammainc, xlog1py

from caching_kit._checks import Floats, count, counts, flag
from caching_kit._sweep import broadcasts
from caching_kit.edge._arguments import file_count, within_reach

MAX_REQUESTS = 200_000
_BLOCK = 64  # requests between two trims of the window
_NEGLIGIBLE = 1e-305  # arithmetic on smaller floats is slow, and loses digits


@broadcasts("requests", "files")
def occupancy_pmf(*, requests: ArrayLike, files: ArrayLike) -> Floats:
    """Element j, from 0 to N, is the probability that d requests name exactly j files.

    This is C(N, j)·j!·S(d, j)/N^d, where S is a Stirling number of the second kind (Recayte,
    equation 1, with its indices exchanged). That alternating sum is useless in floats, so we
    add one request at a time: it names a new file with probability 1 − j/N. Probabilities
    below about 1e-300 become 0. More than 200,000 requests are refused.

    Parameters
    ----------
    requests : array_like
        Requests for equally popular files, d.
    files : array_like
        Files in the library, N.

    Returns
    -------
    ndarray
        A probability for each number of files.

    References
    ----------
    Recayte, equation (1). See `help(edge)`.

    Examples
    --------
    >>> print(f"{occupancy_pmf(requests=50, files=100)[39]:.5f}")
    0.16459
    """
    files, requests = file_count(files), count("requests", requests, minimum=0)
    within_reach("requests", requests, MAX_REQUESTS, "normal_occupancy or occupancy_mean")
    return padded(exact_law(requests, files), files + 1)


@broadcasts("files", vectorised=["requests"])
def occupancy_mean(*, requests: ArrayLike, files: ArrayLike) -> Floats:
    """The mean number of different files that d requests name: N·(1 − (1 − 1/N)^d).

    Parameters
    ----------
    requests : array_like
        Requests for equally popular files, d.
    files : array_like
        Files in the library, N.

    Returns
    -------
    float or ndarray
        A number of files.

    References
    ----------
    Recayte, Section III. See `help(edge)`.

    Examples
    --------
    >>> occupancy_mean(requests=[0, 1, 50], files=100).round(2)
    array([ 0. ,  1. , 39.5])
    """
    files = file_count(files)
    return files * hit_chance(counts("requests", requests, minimum=0), 1 / files)


@broadcasts("requests", "files")
def normal_occupancy(*, requests: ArrayLike, files: ArrayLike, normalised: bool = False) -> Floats:
    """The normal approximation of `occupancy_pmf`, at j = 0 to N (Recayte, equation 4).

    With a = d/N the mean is N·(1 − e^−a) and the variance N·e^−a·(1 − e^−a) − d·e^−2a. When the
    variance is small these values do not sum to 1. `normalised` keeps the counts that can
    occur, 1 to min(d, N), and scales them so that they do. For d = 0, where the formula is
    undefined, the result is the exact law. Unless normalised, d may be at most 500·N.

    Parameters
    ----------
    requests : array_like
        Requests for equally popular files, d.
    files : array_like
        Files in the library, N.
    normalised : bool, optional
        Whether to scale the normal values to a sum of 1.

    Returns
    -------
    ndarray
        An approximate probability for each number of files.

    References
    ----------
    Recayte, equation (4). See `help(edge)`.

    Examples
    --------
    >>> print(f"{normal_occupancy(requests=50, files=100)[39]:.5f}")
    0.16869
    >>> print(f"{normal_occupancy(requests=2, files=100).sum():.2f}")
    2.84
    """
    files, requests = file_count(files), count("requests", requests, minimum=0)
    normalised = flag("normalised", normalised)
    if not normalised:  # the variance would underflow
        within_reach("requests", requests, 500 * files, "normalised=True")
    if requests == 0:
        return padded(np.ones(1), files + 1)
    a = requests / files
    # gammainc(2, a) is 1 − e^−a − a·e^−a, without the cancellation for small a.
    variance = max(files * np.exp(-a) * gammainc(2, a), 1e-280)
    exponent = -((np.arange(files + 1) + files * np.expm1(-a)) ** 2) / (2 * variance)
    if not normalised:
        return np.exp(exponent) / np.sqrt(2 * np.pi * variance)
    exponent[0] = exponent[requests + 1 :] = -np.inf
    weights = np.exp(exponent - exponent.max())
    return weights / weights.sum()


def hit_chance(requests: ArrayLike, probability: ArrayLike) -> Floats:
    """1 − (1 − p)^d: the chance that some request names a file of probability p."""
    return 0.0 - np.expm1(xlog1py(requests, np.negative(probability)))


def at_least(law: Floats) -> Floats:
    """P(X ≥ k) for each k, along the last axis. Summing from the far end keeps tiny tails exact."""
    return np.flip(np.flip(law, axis=-1).cumsum(axis=-1), axis=-1)


def padded(law: Floats, length: int) -> Floats:
    result = np.zeros(length)
    result[: len(law)] = law[:length]
    return result


def normal_law(requests: int, files: int, normalised: bool = True) -> Floats:
    """`normal_occupancy` on the counts that can occur, and as long as `exact_law`."""
    law = normal_occupancy(requests=requests, files=files, normalised=normalised)[: requests + 1]
    law[0] = requests == 0
    return law


@lru_cache(maxsize=32)
def exact_law(requests: int, files: int) -> Floats:
    """`occupancy_pmf` from 0 to min(d, N). The array is shared, so it is read-only."""
    j = np.arange(min(requests, files) + 1)
    repeats, adds = j / files, (files - j) / files
    law = padded(np.ones(1), len(j))
    low, high = 0, 1
    for done in range(0, requests, _BLOCK):
        # Only a window of about 75 standard deviations holds anything that a float can show.
        span = slice(low, high + _BLOCK)
        window, stay, move = law[span], repeats[span], adds[span][:-1]
        below, above = window[:-1], window[1:]
        for _ in range(min(_BLOCK, requests - done)):
            moved = below * move
            window *= stay
            above += moved
        window[window < _NEGLIGIBLE] = 0
        first, last = np.flatnonzero(window)[[0, -1]]
        low, high = low + int(first), low + int(last) + 1
    law.flags.writeable = False
    return law
