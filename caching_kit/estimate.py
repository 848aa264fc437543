"""What a simulation returns: a mean with its standard error."""

from __future__ import annotations  # keeps the signatures in help() short

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from caching_kit._display import Result


@dataclass(frozen=True, repr=False)
class Estimate(Result):
    """A sample mean and its standard error; arrays when a parameter is swept."""

    mean: NDArray[np.float64]
    standard_error: NDArray[np.float64]

    _shown: ClassVar = {
        "mean": "the average of the samples",
        "standard_error": "the truth is within two of these about 19 times in 20",
    }

    @classmethod
    def of(cls, samples: ArrayLike) -> Estimate:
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

    def __str__(self) -> str:
        """8.33 ± 0.12: as many digits as the error leaves meaningful."""
        if np.ndim(self.mean) or not 0 < self.standard_error < np.inf:
            return repr(self) if np.ndim(self.mean) else f"{self.mean:g} ± {self.standard_error:g}"
        decimals = max(0, 1 - int(np.floor(np.log10(self.standard_error))))
        return f"{self.mean:.{decimals}f} ± {self.standard_error:.{decimals}f}"

    def _columns(self) -> Mapping[str, Any]:
        if np.ndim(self.mean) != 1 or len(self.mean) < 2:
            return {}
        return {"mean": self.mean, "standard error": self.standard_error}
