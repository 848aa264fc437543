"""Which caches the client contacts: a Markov chain on the rank, with no geometry in it."""

from __future__ import annotations  # keeps the signatures in help() short

from functools import lru_cache
from math import ceil, log2
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from caching_kit._checks import Floats, affordable, count
from caching_kit._sweep import broadcasts
from caching_kit.plane._arguments import MAX_PARTS, code, is_coded


@broadcasts("parts", "field_size", pad=1)
def useless_probability(
    strategy: str,
    *,
    parts: ArrayLike,
    field_size: ArrayLike | None = None,
    allow_zero: bool = False,
) -> Floats:
    """Chance that the next cache adds nothing, when the client has rank i = 0, ..., k − 1.

    It is i/k uncoded and (q^i − 1)/(q^k − 1) coded, which is never larger: the heart of
    Lemma 1 of Altman et al. With `allow_zero` a cache may hold the zero vector, and the
    chance is q^i/q^k as in their (26). For the ideal code it is 0.

    Parameters
    ----------
    strategy : {"uncoded", "coded"}
        What a cache holds: one part, or a mixture of all.
    parts : array_like
        Parts of the file, k.
    field_size : array_like, optional
        Values of a coefficient, q. None is the ideal code.
    allow_zero : bool, optional
        Whether a cache may hold the zero vector.

    Returns
    -------
    ndarray
        A probability for each rank. In a sweep, 1 past the last.

    References
    ----------
    Altman, Avrachenkov and Goseling, Lemma 1. See `help(plane)`.

    Examples
    --------
    >>> useless_probability("coded", parts=3, field_size=2) * 7
    array([0., 1., 3.])
    """
    coded = is_coded(strategy)
    k = count("parts", parts, maximum=MAX_PARTS)
    q, allow_zero = code(field_size, allow_zero)
    rank = np.arange(k)
    if not coded:
        return rank / k
    if q is None:
        return np.zeros(k)
    in_span = float(q) ** (rank - k)
    zero_vector = 0.0 if allow_zero else in_span[0]
    return (in_span - zero_vector) / (1 - zero_vector)


@broadcasts("parts", "caches", "field_size")
def contact_pmf(
    strategy: str,
    *,
    parts: ArrayLike,
    caches: ArrayLike,
    field_size: ArrayLike | None = None,
    allow_zero: bool = False,
) -> Floats:
    """Element [i, n]: P(the (i + 1)-th contacted cache is the (n + 1)-th nearest).

    The gaps between contacts are independent and geometric (Altman et al., 26 and 27).
    The shape is (parts, caches). What a row lacks of 1 lies beyond the first `caches`.

    Parameters
    ----------
    strategy : {"uncoded", "coded"}
        What a cache holds: one part, or a mixture of all.
    parts : array_like
        Parts of the file, k.
    caches : array_like
        How many of the nearest caches to consider.
    field_size : array_like, optional
        Values of a coefficient, q. None is the ideal code.
    allow_zero : bool, optional
        Whether a cache may hold the zero vector.

    Returns
    -------
    ndarray
        Probabilities, of shape (parts, caches).

    References
    ----------
    Altman, Avrachenkov and Goseling, equations (26) and (27). See `help(plane)`.

    Examples
    --------
    >>> contact_pmf("uncoded", parts=2, caches=4)
    array([[1.   , 0.   , 0.   , 0.   ],
           [0.   , 0.5  , 0.25 , 0.125]])
    """
    useless = useless_probability(
        strategy, parts=parts, field_size=field_size, allow_zero=allow_zero
    )
    caches = count("caches", caches, maximum=10**6)
    affordable("parts × caches", len(useless) * caches)
    pmf = np.empty((caches, len(useless)))
    at_rank = np.zeros(len(useless))
    at_rank[0] = 1
    for step_up in pmf:
        step_up[:] = at_rank * (1 - useless)
        at_rank *= useless
        at_rank[1:] += step_up[:-1]
    return pmf.T


@broadcasts("parts", "field_size", pad=np.nan)
def mean_contacts(
    strategy: str,
    *,
    parts: ArrayLike,
    field_size: ArrayLike | None = None,
    allow_zero: bool = False,
) -> Floats:
    """Mean index of each of the k contacted caches, where the nearest cache has index 1.

    It is the running sum of 1/(1 − g_i), with g_i from `useless_probability`.

    Parameters
    ----------
    strategy : {"uncoded", "coded"}
        What a cache holds: one part, or a mixture of all.
    parts : array_like
        Parts of the file, k.
    field_size : array_like, optional
        Values of a coefficient, q. None is the ideal code.
    allow_zero : bool, optional
        Whether a cache may hold the zero vector.

    Returns
    -------
    ndarray
        A mean place in the list for each contact. In a sweep, NaN past the last.

    References
    ----------
    Altman, Avrachenkov and Goseling, Lemma 1. See `help(plane)`.

    Examples
    --------
    >>> mean_contacts("uncoded", parts=3)
    array([1. , 2.5, 5.5])
    """
    useless = useless_probability(
        strategy, parts=parts, field_size=field_size, allow_zero=allow_zero
    )
    return np.cumsum(1 / (1 - useless))


class CodedContacts(NamedTuple):
    """The nearest `sure` caches are all contacted; the arrays describe the ones after them."""

    sure: int
    contacted: Floats  # the chance that the cache is contacted
    last: Floats  # the chance that it completes the file


def coded_contacts(parts: int, field_size: int, allow_zero: bool) -> CodedContacts:
    """The law of the coded contacts, in arrays whose length does not grow with k.

    A cache is useless with chance at most q^−j when j ranks are missing. Below 2^−64 that
    is lost in rounding, so a long file ends just as a short one does.
    """
    uncertain = min(parts, ceil(64 / log2(field_size)) + 1)
    return CodedContacts(parts - uncertain, *_endgame(uncertain, field_size, allow_zero))


@lru_cache(maxsize=512)
def _endgame(parts: int, field_size: int, allow_zero: bool) -> tuple[Floats, Floats]:
    # Tiny miss probabilities come from the far tail, so follow it until it underflows.
    caches = parts + ceil(1080 / log2(field_size))
    pmf = contact_pmf(
        "coded", parts=parts, caches=caches, field_size=field_size, allow_zero=allow_zero
    )
    return pmf.sum(axis=0), pmf[-1].copy()
