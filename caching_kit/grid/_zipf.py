"""The optimum for Zipf's law, from sums of powers alone, and the paper's estimates of l and r."""

from __future__ import annotations  # keeps the signatures in help() short

import math
from bisect import bisect_left
from collections.abc import Callable
from typing import NamedTuple

from numpy.typing import ArrayLike
from scipy.special import lambertw, zeta

from caching_kit._checks import count
from caching_kit._display import brief, card
from caching_kit._sweep import broadcasts
from caching_kit.grid._arguments import network, zipf_exponent
from caching_kit.grid._density import TIE, Optimum


class PowerSums:
    """Σ j^(−s) over any range of whole numbers, in constant time (Euler–Maclaurin)."""

    def __init__(self, s: float) -> None:
        self.s = s
        # From `start` on, the first neglected correction is below the rounding error.
        self.start = 24 + int(8 * s)
        self.head = [j**-s for j in range(1, self.start)]
        third = s * (s + 1) * (s + 2)
        fifth = third * (s + 3) * (s + 4)
        self.terms = s / 12, -third / 720, fifth / 30240, -fifth * (s + 5) * (s + 6) / 1209600

    def __call__(self, first: int, last: int) -> float:
        total = sum(self.head[first - 1 : last])
        first = max(first, self.start)
        if last < first:
            return total
        rise, span = 1 - self.s, math.log1p((last + 1 - first) / first)
        integral = first**rise * (math.expm1(rise * span) / rise if rise else span)
        return total + integral + self._end(first) - self._end(last + 1)

    def _end(self, j: int) -> float:
        (a, b, c, d), x = self.terms, 1 / j
        y = x * x
        return x**self.s * (0.5 + x * (a + y * (b + y * (c + y * d))))


@broadcasts("files", "exponent", "nodes", "cache")
def zipf_replication(
    *, files: ArrayLike, exponent: ArrayLike, nodes: ArrayLike, cache: ArrayLike
) -> Optimum:
    """`optimal_replication` for Zipf's law (3), without an array of files.

    A search finds l and r, and (5) to (8) give the cost. Counts may reach 2^53, and the
    exponent 10. The results have about 13 correct digits, so a larger r is not exact.

    Parameters
    ----------
    files : array_like
        Files in the library, M.
    exponent : array_like
        Of Zipf's law, τ.
    nodes : array_like
        Nodes in the network, N.
    cache : array_like
        Files that a node stores, K. It need not be whole.

    Returns
    -------
    Optimum
        The three sets and the cost C, which has no unit.

    References
    ----------
    Gitzenis, Paschos and Tassiulas, equations (5) to (8). See `help(grid)`.

    Examples
    --------
    >>> best = zipf_replication(files=10**12, exponent=2, nodes=10**12, cache=10)
    >>> print(best.l, f"{best.r:.3g} {best.cost:.3f}")
    3 2.38e+09 0.511
    """
    library, tau = count("files", files), zipf_exponent(exponent)
    return _optimum(library, tau, *network(library, nodes, cache))


def _optimum(files: int, tau: float, nodes: int, places: float) -> Optimum:
    if places >= files * nodes:
        return Optimum(files, 0, 0, 0.0, 0.0, 0.0)
    s, spare = 2 * tau / 3, places - files
    weights, requests = PowerSums(s), PowerSums(tau)
    # A file's rank times `stretch` is the rank of the file with N times fewer copies.
    stretch = math.exp(min(math.log(nodes) / s, 100)) if s else math.inf

    def extra_copies(full: int, several: int, scale: float) -> float:
        return full * (nodes - 1) + (scale * weights(full + 1, several) - (several - full))

    def not_everywhere(m: int) -> bool:
        return extra_copies(m, int(min(files, m * stretch)), nodes * m**s) > spare * (1 + TIE)

    def used_if_once(m: int) -> float:
        return extra_copies(min(int(m / stretch), m - 1), m - 1, m**s)

    top = bisect_left(range(1, int(places // nodes) + 1), True, key=not_everywhere)
    end = files
    if spare == 0:
        end = 0
    elif s:
        end = _last_below(used_if_once, spare * (1 - TIE), top, files)

    total, room = requests(1, files), (places - top * nodes - (files - end)) / nodes
    between = weights(top + 1, end) ** 1.5 / math.sqrt(room) / total if end > top else 0.0
    single = math.sqrt(nodes) * requests(end + 1, files) / total
    cost = max(between + single - requests(top + 1, files) / total, 0.0)
    return Optimum(top, end - top, files - end, cost, between, single)


def _last_below(rising: Callable[[int], float], target: float, low: int, high: int) -> int:
    """The last m above `low` and up to `high` with rising(m) < target, or else `low`.

    The function is close to a power of m, so secants on log-log axes need few steps. If they
    stall, bisection finishes the search.
    """
    m, high, slope, last = high, high + 1, 1.0, None
    for _ in range(12):
        if high - low < 2:
            break
        m = min(max(m, low + 1), high - 1)
        value = rising(m)
        low, high = (m, high) if value < target else (low, m)
        gap = math.log((target + 1) / (max(value, 0) + 1))
        if last is not None:
            slope = min(max((last[1] - gap) / math.log1p((m - last[0]) / (last[0] + 1)), 0.5), 10)
        m, last = round(m * math.exp(gap / slope)), (m, gap)
    return low + bisect_left(range(low + 1, high), target, key=rising)


class Indices(NamedTuple):
    """Estimates of l and r. The second need not be a whole number."""

    l: int  # noqa: E741
    r: float

    def __repr__(self) -> str:
        return f"Indices(l={brief(self.l)}, r={brief(self.r)})"

    def _repr_html_(self) -> str:
        first = "l", self.l, "the first file that is not at every node"
        return card("Indices", [first, ("r", self.r, "the first file with one copy")], {})


@broadcasts("files", "exponent", "nodes", "cache")
def estimate_indices(
    *, files: ArrayLike, exponent: ArrayLike, nodes: ArrayLike, cache: ArrayLike
) -> Indices:
    """The values that l and r approach in a large network (Theorems 6, 7 and 9, sharpened).

    For τ < 3/2, l = 1 and r = (3 − 2τ)(KN − M)/(2τ). For τ = 3/2, l = 1 and r ln r = KN − M.
    For τ > 3/2, l solves the corrected (16) with K − M/N for K, and with Hurwitz's ζ,
    r = [(N(K − l + 1) − M)/ζ(2τ/3, l)]^(3/(2τ)). Always l ≤ r ≤ M + 1. The estimates need M
    and KN − M to be large, and larger still when τ is near 3/2.

    Parameters
    ----------
    files : array_like
        Files in the library, M.
    exponent : array_like
        Of Zipf's law, τ.
    nodes : array_like
        Nodes in the network, N.
    cache : array_like
        Files that a node stores, K. It need not be whole.

    Returns
    -------
    Indices
        Ranks of files, from 1.

    References
    ----------
    Gitzenis, Paschos and Tassiulas, Theorems 6, 7 and 9. See `help(grid)`.

    Examples
    --------
    >>> guess = estimate_indices(files=900_000, exponent=2.5, nodes=10**6, cache=1)
    >>> print(guess.l, round(guess.r))
    1 636
    """
    library, tau = count("files", files), round(zipf_exponent(exponent), 9)
    return _estimate(library, tau, *network(library, nodes, cache))


def _estimate(files: int, tau: float, nodes: int, places: float) -> Indices:
    if places >= files * nodes:
        return Indices(files + 1, files + 1.0)
    s, spare, first = 2 * tau / 3, places - files, 1
    if spare == 0:
        r = 1.0
    elif tau < 1.5:
        r = (1 - s) / s * spare if s else math.inf
    elif tau == 1.5:
        r = spare / lambertw(float(spare)).real
    else:
        first = limit_of_l(s, spare / nodes)
        r = ((spare - (first - 1) * nodes) / zeta(s, first)) ** (1 / s)
    return Indices(first, float(min(max(r, first), files + 1)))


def limit_of_l(s: float, room: float) -> int:
    """The least l with (room − l + 1) l^(−s) < ζ(s, l): the first line of (16), for s = 2τ/3."""
    ranks = range(1, int(room) + 2)
    return 1 + bisect_left(ranks, True, key=lambda m: (room - m + 1) * m**-s < zeta(s, m))
