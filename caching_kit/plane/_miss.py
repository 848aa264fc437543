"""The chance that the caches within reach do not hold the whole file (Poisson process)."""

from __future__ import annotations  # keeps the signatures in help() short

from bisect import bisect_right

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammainc, gammaincc

from caching_kit._checks import Floats, Ints, common_shape, counts, real, reals, refuse
from caching_kit._sweep import broadcasts
from caching_kit.plane._arguments import MAX_PARTS, code, is_coded
from caching_kit.plane._finite_field import average_over_contacts, rank_failure_bound


def neighbour_cdf(*, order: ArrayLike, density: ArrayLike, distance: ArrayLike) -> Floats:
    """Probability that the n-th nearest cache, n = `order`, lies within `distance`.

    It is 1 − Γ(n, λπδ²)/Γ(n) (Altman et al., 11).

    Parameters
    ----------
    order : array_like
        Which cache, n. The nearest is 1.
    density : array_like
        Caches a square metre, λ.
    distance : array_like
        From the client, in metres.

    Returns
    -------
    float or ndarray
        A probability.

    References
    ----------
    Altman, Avrachenkov and Goseling, equation (11). See `help(plane)`.

    Examples
    --------
    >>> print(f"{neighbour_cdf(order=1, density=1 / np.pi, distance=1):.4f}")
    0.6321
    """
    return gammainc(*_checked(order, density, distance, names=("order", "distance")))


def uncoded_miss(*, parts: ArrayLike, density: ArrayLike, radius: ArrayLike) -> Floats:
    """Probability that some part of the file has no cache within `radius`.

    The caches that hold one part form a Poisson process of intensity λ/k, so the
    result is 1 − (1 − exp(−λπr²/k))^k (Altman et al., 20).

    Parameters
    ----------
    parts : array_like
        Parts of the file, k.
    density : array_like
        Caches a square metre, λ.
    radius : array_like
        The client's range r, in metres.

    Returns
    -------
    float or ndarray
        A probability.

    References
    ----------
    Altman, Avrachenkov and Goseling, Theorem 5. See `help(plane)`.

    Examples
    --------
    >>> print(f"{uncoded_miss(parts=4, density=1.8324e-5, radius=700):.4f}")
    0.0035
    """
    k, in_reach = _checked(parts, density, radius)
    with np.errstate(divide="ignore"):  # radius 0 gives log 0, and rightly a miss of 1
        return -np.expm1(k * np.log1p(-np.exp(-in_reach / k)))


@broadcasts("field_size", vectorised=["parts", "density", "radius"])
def coded_miss(
    *,
    parts: ArrayLike,
    density: ArrayLike,
    radius: ArrayLike,
    field_size: ArrayLike | None = None,
    allow_zero: bool = False,
) -> Floats:
    """Probability that the caches within `radius` hold fewer than k independent packets.

    For the ideal code it is Γ(k, λπr²)/Γ(k) (Altman et al., 21). Over a field of q
    elements, k in that formula becomes the random index of the last contacted cache, and
    the result is the exact mean. `allow_zero` lets a cache hold the zero vector.

    Parameters
    ----------
    parts : array_like
        Parts of the file, k.
    density : array_like
        Caches a square metre, λ.
    radius : array_like
        The client's range r, in metres.
    field_size : array_like, optional
        Values of a coefficient, q. None is the ideal code.
    allow_zero : bool, optional
        Whether a cache may hold the zero vector.

    Returns
    -------
    float or ndarray
        A probability.

    References
    ----------
    Altman, Avrachenkov and Goseling, Theorem 5. See `help(plane)`.

    Examples
    --------
    >>> paper = dict(parts=17, density=1.8324e-5, radius=700)
    >>> print(f"{coded_miss(**paper):.3f} {coded_miss(**paper, field_size=256):.3f}")
    0.009 0.009
    """
    k, in_reach = _checked(parts, density, radius)
    q, allow_zero = code(field_size, allow_zero)
    if q is None:
        return gammaincc(k, in_reach)
    miss = average_over_contacts(
        lambda n: gammaincc(n, in_reach[..., None]),
        parts=k,
        geometry=in_reach.shape,
        field_size=q,
        allow_zero=allow_zero,
        last_only=True,
    )
    return np.minimum(miss, 1)  # the weights sum to 1 only up to rounding


@broadcasts("field_size", vectorised=["parts", "density", "radius"])
def coded_miss_bound(
    *, parts: ArrayLike, density: ArrayLike, radius: ArrayLike, field_size: ArrayLike | None
) -> Floats:
    """Upper bound F^c_min + 1 − (1 − 1/q)^k on `coded_miss` (Altman et al., Theorem 2).

    It holds with or without the zero vector. It is not clipped, so it can exceed 1.

    Parameters
    ----------
    parts : array_like
        Parts of the file, k.
    density : array_like
        Caches a square metre, λ.
    radius : array_like
        The client's range r, in metres.
    field_size : array_like
        Values of a coefficient, q. None is the ideal code.

    Returns
    -------
    float or ndarray
        A bound on the miss probability.

    References
    ----------
    Altman, Avrachenkov and Goseling, Theorem 2. See `help(plane)`.

    Examples
    --------
    >>> print(f"{coded_miss_bound(parts=2, density=1.8324e-5, radius=700, field_size=2):.2f}")
    0.75
    """
    k, in_reach = _checked(parts, density, radius)
    q, _ = code(field_size, False)
    return gammaincc(k, in_reach) + rank_failure_bound(k, q)


@broadcasts("density", "radius", "target", "field_size")
def max_parts(
    strategy: str,
    *,
    density: ArrayLike,
    radius: ArrayLike,
    target: ArrayLike,
    field_size: ArrayLike | None = None,
    allow_zero: bool = False,
) -> int:
    """The largest k whose miss probability is at most `target`, or 0 if there is none.

    The target lies strictly between 0 and 1. An answer of a million or more is refused.

    Parameters
    ----------
    strategy : {"uncoded", "coded"}
        What a cache holds: one part, or a mixture of all.
    density : array_like
        Caches a square metre, λ.
    radius : array_like
        The client's range r, in metres.
    target : array_like
        The highest miss probability allowed.
    field_size : array_like, optional
        Values of a coefficient, q. None is the ideal code.
    allow_zero : bool, optional
        Whether a cache may hold the zero vector.

    Returns
    -------
    int or ndarray
        A number of parts.

    References
    ----------
    Altman, Avrachenkov and Goseling, Section IV. See `help(plane)`.

    Examples
    --------
    >>> paper = dict(density=1.8324e-5, radius=700, target=0.01)
    >>> max_parts("uncoded", **paper), max_parts("coded", **paper)
    (4, 17)
    """
    coded = is_coded(strategy)
    density, radius = real("density", density, minimum=0), real("radius", radius, minimum=0)
    target = real("target", target, above=0, below=1)
    q, zero = code(field_size, allow_zero)

    def miss(k: int) -> float:
        if not coded:
            return float(uncoded_miss(parts=k, density=density, radius=radius))
        return float(
            coded_miss(parts=k, density=density, radius=radius, field_size=q, allow_zero=zero)
        )

    too_many = 1
    while miss(too_many) <= target:
        if too_many == MAX_PARTS:
            refuse("radius", f"small enough to allow fewer than {MAX_PARTS:,} parts", radius)
        too_many = min(2 * too_many, MAX_PARTS)
    return bisect_right(range(1, too_many), target, key=miss)


def _checked(
    number: ArrayLike,
    density: ArrayLike,
    radius: ArrayLike,
    names: tuple[str, str] = ("parts", "radius"),
) -> tuple[Ints, Floats]:
    """The count, and the mean number λπr² of caches within reach."""
    k = counts(names[0], number, maximum=MAX_PARTS)
    intensity = reals("density", density, minimum=0)
    r = reals(names[1], radius, minimum=0, infinite=True)
    common_shape(**{names[0]: k, "density": intensity, names[1]: r})
    with np.errstate(over="ignore", invalid="ignore"):  # no range finds a cache where there is none
        return k, np.where(intensity > 0, np.pi * r**2 * intensity, 0)
