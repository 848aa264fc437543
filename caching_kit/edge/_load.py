"""The average backhaul load for equally popular files: exact, and as the paper approximates it."""

from __future__ import annotations  # keeps the signatures in help() short

import numpy as np
from numpy.typing import ArrayLike

from caching_kit._checks import Floats, flag
from caching_kit._sweep import broadcasts
from caching_kit.edge._arguments import Network, cache_sizes, is_ecc, within_reach
from caching_kit.edge._occupancy import MAX_REQUESTS, at_least, exact_law, hit_chance, normal_law


@broadcasts("files", "black", "white", "both", vectorised=["cache"])
def average_load(
    scheme: str,
    *,
    files: ArrayLike,
    cache: ArrayLike,
    black: ArrayLike,
    white: ArrayLike,
    both: ArrayLike = 0,
) -> Floats:
    """The exact mean load on the backhaul, in files (Recayte, equations 9 and 15).

    MDS sends (N − M)·J + (N − 2M)⁺·K_2 packets of 1/N file each, and ECC saves min(M, N − M)·Z
    of them. Only means are needed, so the paper's nested sums collapse. If Y and B files are
    wanted at the two relays, E[Z] = E[min(Y, B)] − E[Y]·E[B]/N. ECC takes at most 200,000
    users a relay; MDS has no limit.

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
    float or ndarray
        The mean load, in files.

    References
    ----------
    Recayte, equations (9) and (15). See `help(edge)`.

    Examples
    --------
    >>> average_load("mds", files=2, cache=[0, 1, 2], black=1, white=1)
    array([1.5 , 0.75, 0.  ])
    >>> average_load("ecc", files=2, cache=[0, 1, 2], black=1, white=1)
    array([1.5, 0.5, 0. ])
    """
    ecc, network = is_ecc(scheme), Network.of(files, black, white, both)
    files, black, white, both = network
    sizes = cache_sizes(cache, files)
    single, shared = hit_chance([network.single, both], 1 / files)
    pairs = 0.0
    if ecc and black and white:
        alternative = "approximate_load or simulate_load"
        within_reach("the larger of black and white", max(black, white), MAX_REQUESTS, alternative)
        pairs = _mean_pairs(exact_law(black, files), exact_law(white, files), files)
    return _load(files, sizes, files * single, files * shared * (1 - single), pairs)


@broadcasts("files", "black", "white", "both", vectorised=["cache"])
def approximate_load(
    scheme: str,
    *,
    files: ArrayLike,
    cache: ArrayLike,
    black: ArrayLike,
    white: ArrayLike,
    both: ArrayLike = 0,
    normalised: bool = False,
) -> Floats:
    """The paper's approximation of `average_load` (Recayte, equations 6, 10 and 16).

    Each occupancy law in the exact sums is replaced by `normal_occupancy`, over the counts
    that can occur. The divisor of equation 3 is corrected, (16) is bracketed like (15), and an
    empty group of users is exact. With few users the normal values do not sum to 1, and the
    result can be several times too large. `normalised` mends that.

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
    normalised : bool, optional
        Whether to scale the normal values to a sum of 1.

    Returns
    -------
    float or ndarray
        The approximate mean load, in files.

    References
    ----------
    Recayte, equations (6), (10) and (16). See `help(edge)`.

    Examples
    --------
    >>> users = {"black": 40, "white": 40, "both": 20}
    >>> print(f"{approximate_load('mds', files=100, cache=20, **users):.1f}")
    48.8
    """
    ecc, network = is_ecc(scheme), Network.of(files, black, white, both)
    files, black, white, both = network
    sizes, normalised = cache_sizes(cache, files), flag("normalised", normalised)
    if not normalised:
        within_reach("black + white + both", network.users, 500 * files, "normalised=True")
    single, shared = (normal_law(users, files, normalised) for users in (network.single, both))
    extra = _mean_new(single, shared, files)
    if not ecc:
        return _load(files, sizes, _mean(single), extra, 0)
    at_black, at_white = (normal_law(users, files, normalised) for users in (black, white))
    wanted = _mean(at_black) + _mean_new(at_black, at_white, files)
    return _load(files, sizes, wanted, extra, _mean_pairs(at_black, at_white, files))


def _load(files: int, cache: Floats, j: float, k_2: float, z: float) -> Floats:
    saved = np.minimum(cache, files - cache) * z
    return ((files - cache) * j - saved + np.maximum(files - 2 * cache, 0) * k_2) / files


# The laws below may be the paper's normal values, so none of these sums assumes a total of 1.


def _mean(law: Floats) -> float:
    return float(law @ np.arange(len(law)))


def _mean_new(first: Floats, second: Floats, files: int) -> float:
    """The mean number of files in the second set and not in the first."""
    return _mean(second) * float(first @ (files - np.arange(len(first)))) / files


def _mean_pairs(black: Floats, white: Floats, files: int) -> float:
    """E[Z], using E[min(Y, B)] = Σ P(Y ≥ k)·P(B ≥ k) over k ≥ 1."""
    shortest = min(len(black), len(white))
    smaller = at_least(black)[1:shortest] @ at_least(white)[1:shortest]
    in_common = _mean(black) * _mean(white) / files
    return max(float(smaller) - in_common, 0)
