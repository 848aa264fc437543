"""The paper's two costs, as functions of the distances to the contacted caches."""

from __future__ import annotations  # keeps the signatures in help() short

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from caching_kit._checks import Floats, real, reals


def power_cost(*, exponent: float, max_distance: float = np.inf) -> Callable[[ArrayLike], Floats]:
    """The cost Σ min(δ_i, δmax)^a (Altman et al., 3), summed over the last axis.

    Parameters
    ----------
    exponent : float
        A packet from δ metres away costs δ^a.
    max_distance : float, optional
        The cap δmax on that distance, in metres.

    Returns
    -------
    callable
        From distances in metres to costs in metres to the power a.

    References
    ----------
    Altman, Avrachenkov and Goseling, equation (3). See `help(plane)`.

    Examples
    --------
    >>> print(power_cost(exponent=2, max_distance=10)([3, 4, np.inf]))
    125.0
    """
    return partial(
        _power,
        exponent=real("exponent", exponent, above=0),
        max_distance=real("max_distance", max_distance, minimum=0, infinite=True),
    )


def miss_cost(*, radius: float) -> Callable[[ArrayLike], Floats]:
    """The cost that is 1 if a distance exceeds `radius`, and 0 if none does (Altman et al., 5).

    A part that is nowhere, at an infinite distance, is a miss whatever the radius.

    Parameters
    ----------
    radius : float
        The client's range r, in metres.

    Returns
    -------
    callable
        From distances in metres to 0 or 1.

    References
    ----------
    Altman, Avrachenkov and Goseling, equation (5). See `help(plane)`.

    Examples
    --------
    >>> miss_cost(radius=5)([[3, 5], [3, 6]])
    array([0., 1.])
    """
    return partial(_miss, radius=real("radius", radius, minimum=0, infinite=True))


def _power(distances: ArrayLike, *, exponent: float, max_distance: float) -> Floats:
    checked = reals("distances", distances, minimum=0, infinite=True)
    return (np.minimum(checked, max_distance) ** exponent).sum(axis=-1)


def _miss(distances: ArrayLike, *, radius: float) -> Floats:
    farthest = reals("distances", distances, minimum=0, infinite=True).max(axis=-1, initial=0)
    return ((farthest > radius) | np.isinf(farthest)).astype(np.float64)
