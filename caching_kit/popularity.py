"""How often each file of a library is asked for."""

import numpy as np

from caching_kit._checks import LARGEST_ARRAY, Floats, count, real

__all__ = ["zipf"]


def zipf(*, files: int, exponent: float) -> Floats:
    """Zipf's law: the file of rank j has a probability proportional to j^(−exponent).

    The most popular file comes first. An exponent of 0 makes all files equally popular.

    Examples
    --------
    >>> zipf(files=3, exponent=1) * 11
    array([6., 3., 2.])
    """
    weights = np.arange(1.0, count("files", files, maximum=LARGEST_ARRAY) + 1)
    weights **= -real("exponent", exponent, minimum=0)
    weights /= weights.sum()
    return weights
