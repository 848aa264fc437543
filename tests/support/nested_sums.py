"""The sums of *Edge Caching* term by term, in plain Python with exact whole numbers."""

from functools import lru_cache
from math import comb


@lru_cache(maxsize=1024)
def difference_of_zeros(m: int, n: int) -> int:
    """Δ^m 0^n: the ways to throw n balls into m bins and leave none empty."""
    return sum((-1) ** i * comb(m, i) * (m - i) ** n for i in range(m + 1))


def occupancy(n: int, j: int, d: int) -> float:
    """Equation (1), with its indices exchanged."""
    return comb(n, j) * difference_of_zeros(j, d) / n**d


def two_colour(n: int, k_b: int, k_w: int, u: int, j: int) -> float:
    """Equation (2)."""
    return comb(j, k_b) * comb(n - j, k_w) * difference_of_zeros(j - k_b + k_w, u) / n**u


def new_files(n: int, k: int, u: int, j: int) -> float:
    """Equations (8) and (13)."""
    return sum(two_colour(n, left, k, u, j) for left in range(max(0, j - u + k), j + 1))


def pairs(n: int, z: int, u: int, y: int, last: int) -> float:
    """Equation (14), where `last` ends the first sum."""
    first = sum(two_colour(n, z, k_w, u, y) for k_w in range(z, last + 1))
    return first + sum(two_colour(n, k_b, z, u, y) for k_b in range(z + 1, y + 1))


def loads(n: int, black: int, white: int, both: int) -> tuple[list[float], list[float]]:
    """The mean loads of MDS and ECC for M = 0 to N, in files, by equations (9) and (15)."""
    single = black + white
    mean_j = mean_k_2 = wanted = mean_z = 0.0
    for j in range(min(single, n) + 1):
        last = min(both, n - j)
        chance = occupancy(n, j, single)
        mean_j += chance * j
        mean_k_2 += chance * sum(k * new_files(n, k, both, j) for k in range(last + 1))
    for y in range(min(black, n) + 1):
        last = min(white, n - y)
        chance = occupancy(n, y, black)
        wanted += chance * (y + sum(k * new_files(n, k, white, y) for k in range(last + 1)))
        for z in range(y + 1):
            end = min(white - y + z, n - y)
            mean_z += chance * z * pairs(n, z, white, y, end)
    shared = [max(n - 2 * m, 0) * mean_k_2 for m in range(n + 1)]
    mds = [((n - m) * mean_j + shared[m]) / n for m in range(n + 1)]
    ecc = [((n - m) * wanted - min(m, n - m) * mean_z + shared[m]) / n for m in range(n + 1)]
    return mds, ecc
