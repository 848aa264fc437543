"""How often each file of a library is asked for."""

from __future__ import annotations  # keeps the signatures in help() short

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from caching_kit._checks import LARGEST_ARRAY, Floats, count, real, refuse
from caching_kit._checks import counts as whole_numbers
from caching_kit._display import Result
from caching_kit._sweep import broadcasts

__all__ = ["ZipfFit", "fit_zipf", "zipf"]


@broadcasts("files", "exponent")
def zipf(*, files: ArrayLike, exponent: ArrayLike) -> Floats:
    """Zipf's law: the file of rank j has a probability proportional to j^(−exponent).

    The most popular file comes first. An exponent of 0 makes all files equally popular.

    Parameters
    ----------
    files : array_like
        Files in the library.
    exponent : array_like
        At least 0. The larger, the more the top files dominate.

    Returns
    -------
    ndarray
        A probability for each file, along the last axis.

    References
    ----------
    Gitzenis, Paschos and Tassiulas, equation (3). The full citation is in `caching_kit.grid`.

    Examples
    --------
    >>> zipf(files=3, exponent=1) * 11
    array([6., 3., 2.])
    """
    weights = np.arange(1.0, count("files", files, maximum=LARGEST_ARRAY) + 1)
    weights **= -real("exponent", exponent, minimum=0)
    weights /= weights.sum()
    return weights


@dataclass(frozen=True, eq=False, repr=False)
class ZipfFit(Result):
    """The result of `fit_zipf`.

    `observed` holds the counts by rank, and `expected` the fitted ones, with the same total.
    `distance` is the largest gap between the observed and fitted shares of the j most popular
    items, over all j. So it is the worst error in the hit rate of a cache of the top items.

    Examples
    --------
    >>> fit_zipf([2, 6, 3]).expected.round(6)
    array([6., 3., 2.])
    """

    exponent: float
    standard_error: float
    expected: Floats
    distance: float
    observed: Floats | None = None

    _shown: ClassVar = {
        "exponent": "of the Zipf law that fits best",
        "standard_error": "of that exponent",
        "distance": "the worst error in the share of the top items",
    }
    _drawn: ClassVar = True

    def _columns(self) -> Mapping[str, Any]:
        observed = {} if self.observed is None else {"observed": self.observed}
        return {"rank": range(1, len(self.expected) + 1), **observed, "expected": self.expected}


def fit_zipf(counts: ArrayLike) -> ZipfFit:
    """Fit Zipf's law, truncated to the number of items, by maximum likelihood.

    The counts are sorted, and n_j is the one of rank j. The likelihood is greatest where the
    law's mean of ln j equals Σ n_j ln j / N, for N requests in all. The standard error is
    1/√(N·Var ln j). It assumes independent requests that follow the law, and ranks known in
    advance. Sorting makes the exponent too large when most items have only a few requests.

    Equal counts give 0. A count of 0 is an item that nobody asked for, and keeps its rank.
    At least two items must have requests, or no single finite exponent fits best.

    Parameters
    ----------
    counts : array_like
        Requests for each item, in any order.

    Returns
    -------
    ZipfFit
        The exponent, its standard error, and how well the law fits.

    Examples
    --------
    >>> fit = fit_zipf([600, 300, 200])
    >>> round(fit.exponent, 6), round(fit.standard_error, 3)
    (1.0, 0.068)
    """
    from scipy.optimize import brentq

    checked = whole_numbers("counts", counts, minimum=0)
    if checked.ndim != 1 or np.count_nonzero(checked) < 2:
        refuse("counts", "a list in which at least two items have requests", checked)
    observed = np.sort(checked)[::-1].astype(float)  # the total may not fit in 64 bits
    total, logs = observed.sum(), np.log(np.arange(1, len(observed) + 1))
    target = observed @ logs / total

    def excess(exponent: float) -> float:
        return zipf(files=len(logs), exponent=exponent) @ logs - target

    flat = observed[0] == observed[-1] or excess(0) <= 0
    # No counts that pass the check are steeper than 2^53 against 1, far below this bound.
    exponent = 0.0 if flat else float(brentq(excess, 0, 128))
    law = zipf(files=len(logs), exponent=exponent)
    return ZipfFit(
        exponent=exponent,
        standard_error=float((total * (law @ (logs - law @ logs) ** 2)) ** -0.5),
        expected=total * law,
        distance=float(abs(np.cumsum(observed / total - law)).max()),
        observed=observed,
    )
