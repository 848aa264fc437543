"""Both sides of each edge derivation, in floats fast enough to follow a slider."""

import numpy as np

from caching_kit import edge
from caching_kit._checks import Floats

from ..machinery.sides import Parameters, Sides

_SHARE = (0.0, 1.05)
_CROWD = 3  # the most requests a file


def _throw(files: int, occupied: int, balls: int) -> Floats:
    """[d, j]: the chance that j bins are occupied after d more balls, thrown one at a time."""
    laws = np.zeros((balls + 1, files + 1))
    laws[0, occupied] = 1
    repeat = np.arange(files + 1) / files
    for d in range(balls):
        laws[d + 1] = laws[d] * repeat
        laws[d + 1, 1:] += (laws[d] * (1 - repeat))[:-1]
    return laws


def occupancy_mean(p: Parameters) -> Sides:
    n, d = p.files, np.arange(_CROWD * p.files + 1)
    summed = _throw(n, 0, _CROWD * n) @ np.arange(n + 1)
    closed = edge.occupancy_mean(requests=d, files=n)
    labels = "requests ÷ files, d/N", "share of files wanted", "mean of the exact law", "formula"
    return Sides(d / n, summed / n, closed / n, "=", *labels, (0.0, _CROWD), _SHARE)


def occupancy_limit(p: Parameters) -> Sides:
    n, d = p.files, np.arange(_CROWD * p.files + 1)
    unwanted = 1 - edge.occupancy_mean(requests=d, files=n) / n
    labels = "requests ÷ files, a", "share of files not wanted", "exact, for N files", "limit e⁻ᵃ"
    return Sides(d / n, unwanted, np.exp(-d / n), "≤", *labels, (0.0, _CROWD), _SHARE)


def two_colour(p: Parameters) -> Sides:
    """Black balls occupy a third of the bins, and there are as many white balls as bins."""
    n, j = p.files, round(p.files / 3)
    thrown = _throw(n, j, n)[-1, j:].cumsum()
    closed = edge.two_colour_pmf(files=n, occupied=j, requests=n).sum(axis=0).cumsum()
    axes = "share of bins with only white balls", "chance of at most this share"
    labels = "one ball at a time", "corrected (3), summed"
    return Sides(np.arange(n - j + 1) / n, thrown, closed, "=", *axes, *labels, (0.0, 0.8), _SHARE)
