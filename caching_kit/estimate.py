"""What a simulation returns: a mean with its standard error."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray


@dataclass(frozen=True)
class Estimate:
    """A sample mean and its standard error; arrays when a parameter is swept."""

    mean: NDArray[np.float64]
    standard_error: NDArray[np.float64]

    @classmethod
    def of(cls, samples: ArrayLike) -> "Estimate":
        """Average independent samples, which run along the first axis.

        Examples
        --------
        >>> estimate = Estimate.of([1, 2, 3, 6])
        >>> print(f"{estimate.mean:.2f} ± {estimate.standard_error:.2f}")
        3.00 ± 1.08
        """
        values = np.atleast_1d(np.asarray(samples, dtype=float))
        if len(values) < 2:
            raise ValueError(f"samples must hold at least 2 values, got {len(values)}")
        return cls(values.mean(axis=0), values.std(axis=0, ddof=1) / np.sqrt(len(values)))
