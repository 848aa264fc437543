"""Files of unequal popularity: how much of each to cache, and the load that results."""

from __future__ import annotations  # keeps the signatures in help() short

import numpy as np
from numpy.typing import ArrayLike

from caching_kit._checks import (
    Floats,
    affordable,
    common_shape,
    counts,
    probabilities,
    real,
    refuse,
)
from caching_kit._sweep import broadcasts
from caching_kit.edge._arguments import cache_sizes, cached_shares, is_ecc
from caching_kit.edge._occupancy import hit_chance


@broadcasts("both_share", vectorised=["cache"])
def optimal_placement(popularity: ArrayLike, *, cache: ArrayLike, both_share: ArrayLike) -> Floats:
    """The share q_j of each file that a relay should cache: one row for each size in `cache`.

    Recayte only cites a placement for Fig. 8, so this one is our choice. With γ = `both_share`
    of the users reaching both relays, it minimises what one request still needs,
    Σ p_j·((1 − γ)·(1 − q_j) + γ·(1 − 2q_j)⁺), subject to Σ q_j ≤ M. Space given to the first
    half of a file saves p_j·(1 + γ), and to the second p_j·(1 − γ), so the best halves go in
    first. Ties share evenly. The objective ignores repeated requests and XOR, so another
    placement may give a lower load.

    Parameters
    ----------
    popularity : array_like
        Each file's share of the requests. They must sum to 1.
    cache : array_like
        Each relay's cache M, in files, from 0 to N. It need not be whole.
    both_share : array_like
        The share of the users who reach both relays.

    Returns
    -------
    ndarray
        Shares from 0 to 1, with the files along the last axis.

    References
    ----------
    Recayte, Fig. 8. See `help(edge)`.

    Examples
    --------
    >>> optimal_placement([0.5, 0.3, 0.2], cache=[1, 2], both_share=0.5)
    array([[0.5, 0.5, 0. ],
           [1. , 0.5, 0.5]])
    """
    law = probabilities("popularity", popularity)
    sizes = cache_sizes(cache, len(law))
    share = real("both_share", both_share, minimum=0, maximum=1)
    affordable("the size of cache × the length of popularity", sizes.size * len(law), limit=10**7)
    savings = np.concatenate([law * (1 + share), law * (1 - share)])
    _, rank, tied = np.unique(-savings, return_inverse=True, return_counts=True)
    better = tied.cumsum() - tied
    filled = np.clip((2 * sizes[..., None] - better) / tied, 0, 1)
    return (filled[..., rank[: len(law)]] + filled[..., rank[len(law) :]]) / 2


def placement_load(
    scheme: str,
    popularity: ArrayLike,
    *,
    placement: ArrayLike,
    black: ArrayLike,
    white: ArrayLike,
    both: ArrayLike = 0,
) -> Floats:
    """The exact mean load of MDS, in files, for each row of cached shares in `placement`.

    File j costs 1 − q_j if a user of one relay wants it, and (1 − 2q_j)⁺ if only users of both
    do. What ECC saves is the smaller of two dependent sums, whose mean has no such form. So
    "ecc" is refused: use `simulate_load`.

    Parameters
    ----------
    scheme : {"mds", "ecc"}
        Coded placement, or coded delivery.
    popularity : array_like
        Each file's share of the requests. They must sum to 1.
    placement : array_like
        The share of each file that a relay holds, along the last axis.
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
    Recayte, Fig. 8. See `help(edge)`.

    Examples
    --------
    >>> print(placement_load("mds", [0.75, 0.25], placement=[1, 0], black=1, white=0).round(2))
    0.25
    """
    if is_ecc(scheme):
        refuse("scheme", "'mds' (for 'ecc', use simulate_load)", scheme)
    law = probabilities("popularity", popularity)
    shares = cached_shares(placement, len(law))
    groups = {"black": black, "white": white, "both": both}
    users = {name: counts(name, size, minimum=0) for name, size in groups.items()}
    shape = common_shape(placement=shares[..., 0], **users)
    affordable("the size of the sweep × the length of popularity", int(np.prod(shape)) * len(law))
    single = hit_chance((users["black"] + users["white"])[..., None], law)
    only_both = (1 - single) * hit_chance(users["both"][..., None], law)
    return ((1 - shares) * single + np.maximum(1 - 2 * shares, 0) * only_both).sum(axis=-1)
