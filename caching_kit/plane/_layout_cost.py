"""The cost on any layout: clients are sampled, and the caches' contents averaged exactly."""

from __future__ import annotations  # keeps the signatures in help() short

import functools

import numpy as np
from numpy.typing import ArrayLike

from caching_kit._checks import Floats, choice, count, counts, real, refuse
from caching_kit.estimate import Estimate
from caching_kit.plane._contacts import contact_pmf
from caching_kit.plane._layouts import Layout

_MAX_PARTS = 200
_NEGLIGIBLE = 1e-9  # expected contacts beyond the caches that were looked at


@functools.lru_cache(maxsize=64)
def _contacted(strategy: str, ks: tuple[int, ...], caches: int, field_size: int | None) -> Floats:
    """[n, j]: the chance that the (n+1)-th nearest cache is contacted, with ks[j] parts."""
    laws = [contact_pmf(strategy, parts=k, caches=caches, field_size=field_size) for k in ks]
    return np.column_stack([law.sum(axis=0) for law in laws])


def layout_cost(
    strategy: str,
    *,
    parts: ArrayLike,
    layout: Layout,
    exponent: float,
    max_distance: float,
    field_size: int | None = None,
    clients: int = 2000,
    seed: int,
) -> Estimate:
    """Estimate the mean cost (3) on `layout`, for each k in `parts`, from the same clients.

    Which caches are contacted does not depend on where they are (Altman et al., Lemma 1). So a
    client's mean cost is Σ_n P(the n-th nearest is contacted)·min(D(n), δmax)^a, and only the
    distances need sampling. That is far quicker than `simulate`, which checks it. A part that no
    station holds costs δmax^a.

    Parameters
    ----------
    strategy : {"uncoded", "coded"}
        What a cache holds: one part, or a mixture of all.
    parts : array_like
        Parts of the file, k.
    layout : Layout
        Where the caches are.
    exponent : float
        A packet from δ metres away costs δ^a.
    max_distance : float
        The cap δmax on that distance, in metres.
    field_size : int, optional
        Values of a coefficient, q. None is the ideal code.
    clients : int, optional
        Random clients to average over.
    seed : int
        Of the random numbers. The same seed gives the same result.

    Returns
    -------
    Estimate
        The mean cost, in metres to the power a.

    References
    ----------
    Altman, Avrachenkov and Goseling, equation (3) and Lemma 1. See `help(plane)`.

    Examples
    --------
    >>> from caching_kit.plane import Lattice
    >>> cost = layout_cost("coded", parts=5, layout=Lattice(density=1.8324e-5), exponent=2,
    ...                    max_distance=700, seed=1)
    >>> print(f"{cost.mean:.1g}")
    2e+05
    """
    strategy = choice("strategy", strategy, ("uncoded", "coded"))
    ks = counts("parts", parts, maximum=_MAX_PARTS)
    if not ks.size:
        refuse("parts", "at least one number", parts)
    if not isinstance(layout, Layout):
        refuse("layout", "a Poisson, Clustered, Lattice or Stations object", layout)
    exponent = real("exponent", exponent, above=0, maximum=20)
    cap = real("max_distance", max_distance, above=0, maximum=1e12)
    clients = count("clients", clients, minimum=2)
    field_size = None if field_size is None else count("field_size", field_size, minimum=2)

    caches = 64 if strategy == "uncoded" else 32
    while True:
        chances = _contacted(strategy, tuple(ks.ravel().tolist()), caches, field_size)
        beyond = ks.ravel() - chances.sum(axis=0)
        distances = layout.nearest(count=caches, clients=clients, seed=seed)
        if distances[:, -1].min() >= cap or beyond.max() < _NEGLIGIBLE:
            break
        caches *= 2
    each = np.minimum(distances, cap) ** exponent
    costs = each @ chances + each[:, -1:] * beyond
    return Estimate.of(costs.reshape(clients, *ks.shape))
