"""The mean of the cost Σ min(δ_i, δmax)^a when the caches form a Poisson process."""

from __future__ import annotations  # keeps the signatures in help() short

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betaln, gamma, gammainc, gammaincc, poch

from caching_kit._checks import Floats, Ints, common_shape, counts, reals, refuse
from caching_kit._sweep import broadcasts
from caching_kit.plane._arguments import MAX_PARTS, code
from caching_kit.plane._finite_field import average_over_contacts, rank_failure_bound

# Overflow is caught once, in the result, by `_finite`.
_quiet = np.errstate(over="ignore", invalid="ignore", divide="ignore")


@_quiet
def uncoded_cost(
    *, parts: ArrayLike, density: ArrayLike, exponent: ArrayLike, max_distance: ArrayLike = np.inf
) -> Floats:
    """Mean cost W^p of fetching each part from the nearest cache that holds it.

    With d = λπδmax², it is k·(k/λπ)^(a/2)·γ(1 + a/2, d/k) + k·δmax^a·exp(−d/k)
    (Altman et al., Theorem 3), and their (13) when δmax is infinite.

    Parameters
    ----------
    parts : array_like
        Parts of the file, k.
    density : array_like
        Caches a square metre, λ.
    exponent : array_like
        A packet from δ metres away costs δ^a.
    max_distance : array_like, optional
        The cap δmax on that distance, in metres.

    Returns
    -------
    float or ndarray
        The mean cost, in metres to the power a.

    References
    ----------
    Altman, Avrachenkov and Goseling, Theorem 3. See `help(plane)`.

    Examples
    --------
    >>> print(f"{uncoded_cost(parts=5, density=1.8324e-5, exponent=2, max_distance=700):.0f}")
    432739
    """
    k, density, a, cap = _checked(parts, density, exponent, max_distance)
    return _finite(k * _neighbour_cost(1, density / k, a, cap), a)


@_quiet
@broadcasts("field_size", vectorised=["parts", "density", "exponent", "max_distance"])
def coded_cost(
    *,
    parts: ArrayLike,
    density: ArrayLike,
    exponent: ArrayLike,
    max_distance: ArrayLike = np.inf,
    field_size: ArrayLike | None = None,
    allow_zero: bool = False,
) -> Floats:
    """Mean cost of fetching k independent combinations from the nearest caches.

    For the ideal code it is W^c_min of Theorem 3 of Altman et al.: with b = 1 + a/2 and
    d = λπδmax², [γ(k + b, d) + b·d^(b−1)·Γ(k + 1, d) − (b − 1)·d^b·Γ(k, d)] divided by
    (λπ)^(b−1)·b·Γ(k), and their (14) when δmax is infinite. Over a field of q elements it
    is the exact sum over n of P(the n-th nearest cache is contacted)·E[min(D_n, δmax)^a].
    `allow_zero` lets a cache hold the zero vector.

    Parameters
    ----------
    parts : array_like
        Parts of the file, k.
    density : array_like
        Caches a square metre, λ.
    exponent : array_like
        A packet from δ metres away costs δ^a.
    max_distance : array_like, optional
        The cap δmax on that distance, in metres.
    field_size : array_like, optional
        Values of a coefficient, q. None is the ideal code.
    allow_zero : bool, optional
        Whether a cache may hold the zero vector.

    Returns
    -------
    float or ndarray
        The mean cost, in metres to the power a.

    References
    ----------
    Altman, Avrachenkov and Goseling, Theorem 3. See `help(plane)`.

    Examples
    --------
    >>> paper = dict(parts=5, density=1.8324e-5, exponent=2, max_distance=700)
    >>> print(f"{coded_cost(**paper):.0f} {coded_cost(**paper, field_size=3):.0f}")
    260568 275689
    """
    k, density, a, cap = _checked(parts, density, exponent, max_distance)
    q, allow_zero = code(field_size, allow_zero)
    if q is None:
        return _finite(_ideal_cost(k, density, a, cap), a)
    cost = average_over_contacts(
        lambda n: _neighbour_cost(n, density[..., None], a[..., None], cap[..., None]),
        parts=k,
        geometry=np.broadcast(density, a, cap).shape,
        field_size=q,
        allow_zero=allow_zero,
        last_only=False,
    )
    return _finite(cost, a)


@_quiet
@broadcasts("field_size", vectorised=["parts", "density", "exponent", "max_distance"])
def coded_cost_bound(
    *,
    parts: ArrayLike,
    density: ArrayLike,
    exponent: ArrayLike,
    max_distance: ArrayLike,
    field_size: ArrayLike | None,
) -> Floats:
    """Upper bound W^c_min + k·δmax^a·(1 − (1 − 1/q)^k) on `coded_cost`.

    This is Theorem 2 of Altman et al. It holds with or without the zero vector. It needs a
    bounded cost, so for an infinite δmax and a finite field it is infinite.

    Parameters
    ----------
    parts : array_like
        Parts of the file, k.
    density : array_like
        Caches a square metre, λ.
    exponent : array_like
        A packet from δ metres away costs δ^a.
    max_distance : array_like
        The cap δmax on that distance, in metres.
    field_size : array_like
        Values of a coefficient, q. None is the ideal code.

    Returns
    -------
    float or ndarray
        A bound on the mean cost, in metres to the power a.

    References
    ----------
    Altman, Avrachenkov and Goseling, Theorem 2. See `help(plane)`.

    Examples
    --------
    >>> paper = dict(density=1.8324e-5, exponent=2, max_distance=700, field_size=256)
    >>> print(f"{coded_cost_bound(parts=1, **paper) - coded_cost(parts=1, **paper):.0f}")
    1914
    """
    k, density, a, cap = _checked(parts, density, exponent, max_distance)
    q, _ = code(field_size, False)
    ideal = _finite(_ideal_cost(k, density, a, cap), a)
    return ideal if q is None else ideal + k * cap**a * rank_failure_bound(k, q)


@_quiet
def coding_gain(*, parts: ArrayLike, exponent: ArrayLike) -> Floats:
    """Uncoded cost over ideal coded cost with no δmax: b·k^b·B(k, b), where b = 1 + a/2.

    This is (15) of Altman et al. It does not depend on the density, is 1 at k = 1, and
    rises with k towards `gain_limit`.

    Parameters
    ----------
    parts : array_like
        Parts of the file, k.
    exponent : array_like
        A packet from δ metres away costs δ^a.

    Returns
    -------
    float or ndarray
        A ratio of two costs.

    References
    ----------
    Altman, Avrachenkov and Goseling, equation (15). See `help(plane)`.

    Examples
    --------
    >>> coding_gain(parts=[1, 3, 9], exponent=2)
    array([1. , 1.5, 1.8])
    """
    k, a = counts("parts", parts), reals("exponent", exponent, above=0)
    common_shape(parts=k, exponent=a)
    b = 1 + a / 2
    gain = gamma(1 + b) * (k**b / poch(k, b))
    # The powers can overflow where their ratio does not. Logarithms cost a few digits.
    by_logs = np.exp(np.log(b) + b * np.log(k) + betaln(k, b))
    return _finite(np.where(np.isfinite(gain) & (gain > 0), gain, by_logs), a)


def gain_limit(*, exponent: ArrayLike) -> Floats:
    """The limit (1 + a/2)·Γ(1 + a/2) of `coding_gain` for many parts (Altman et al., 16).

    Parameters
    ----------
    exponent : array_like
        A packet from δ metres away costs δ^a.

    Returns
    -------
    float or ndarray
        A ratio of two costs.

    References
    ----------
    Altman, Avrachenkov and Goseling, equation (16). See `help(plane)`.

    Examples
    --------
    >>> gain_limit(exponent=[2, 4])
    array([2., 6.])
    """
    a = reals("exponent", exponent, above=0)
    return _finite(gamma(2 + a / 2), a)


def _neighbour_cost(order: Ints | int, density: Floats, a: Floats, cap: Floats) -> Floats:
    """E[min(D_n, δmax)^a] for the distance D_n to the n-th nearest cache (Lemma 4)."""
    d = np.pi * density * cap**2
    within = poch(order, a / 2) * gammainc(order + a / 2, d) / (np.pi * density) ** (a / 2)
    beyond = gammaincc(order, d)
    return within + np.where(beyond > 0, cap**a * beyond, 0)


def _ideal_cost(k: Ints, density: Floats, a: Floats, cap: Floats) -> Floats:
    """Theorem 3 in regularised Gamma functions, as Γ(k) alone overflows past k = 171."""
    b, d = 1 + a / 2, np.pi * density * cap**2
    within = poch(k, b) / b * gammainc(k + b, d) / (np.pi * density) ** (a / 2)
    beyond = k * gammaincc(k + 1, d) - (b - 1) / b * d * gammaincc(k, d)
    return within + np.where(beyond > 0, cap**a * beyond, 0)


def _checked(
    parts: ArrayLike, density: ArrayLike, exponent: ArrayLike, max_distance: ArrayLike
) -> tuple[Ints, Floats, Floats, Floats]:
    k = counts("parts", parts, maximum=MAX_PARTS)
    intensity = reals("density", density, above=0)
    a = reals("exponent", exponent, above=0)
    cap = reals("max_distance", max_distance, minimum=0, infinite=True)
    common_shape(parts=k, density=intensity, exponent=a, max_distance=cap)
    return k, intensity, a, cap


def _finite(result: Floats, exponent: Floats) -> Floats:
    if not np.isfinite(result).all():
        refuse("exponent", "small enough for the result to fit in a float", exponent)
    return result[()]
