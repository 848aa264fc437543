"""The ways in which the library can grow with the network."""

from __future__ import annotations  # keeps the signatures in help() short

from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from caching_kit._checks import LARGEST_COUNT, Ints, choice, count, counts, real, refuse
from caching_kit._display import Result

_LIMITS: dict[str, dict[str, Any]] = {
    "power": {"above": 0, "below": 1},
    "share": {"above": 0, "below": 1},
    "spare": {"minimum": 0, "below": 1},
    "log_spare": {"minimum": 1, "maximum": 1},
}


@dataclass(frozen=True, kw_only=True, repr=False)
class Growth(Result):
    """M as a function of N. Build one with the class method that `kind` names.

    `value` is that method's leading argument.

    Examples
    --------
    >>> Growth.power(0.5).files(nodes=[100, 10_000], cache=2)
    array([ 10, 100])
    >>> print(Growth.spare(0.5).files(nodes=100, cache=2))
    190
    """

    kind: str
    value: float
    factor: float = 1.0

    _shown: ClassVar = {
        "kind": "the class method that makes it",
        "value": "that method's leading argument",
        "factor": "in front of a power of N",
    }

    def __post_init__(self) -> None:
        if choice("kind", self.kind, ("fixed", *_LIMITS)) == "fixed":
            count("files", self.value)
        else:
            real("share" if self.kind == "share" else "power", self.value, **_LIMITS[self.kind])
        real("factor", self.factor, above=0, maximum=LARGEST_COUNT)

    @classmethod
    def fixed(cls, files: int) -> Growth:
        """M does not grow."""
        return cls(kind="fixed", value=files)

    @classmethod
    def power(cls, power: float, *, factor: float = 1.0) -> Growth:
        """M = factor · N^power, with 0 < power < 1."""
        return cls(kind="power", value=power, factor=factor)

    @classmethod
    def share(cls, share: float) -> Growth:
        """M = share · KN, with 0 < share < 1."""
        return cls(kind="share", value=share)

    @classmethod
    def spare(cls, power: float) -> Growth:
        """KN − M = N^power, with 0 ≤ power < 1. A power of 0 leaves one spare place."""
        return cls(kind="spare", value=power)

    @classmethod
    def log_spare(cls) -> Growth:
        """KN − M = KN/ln(KN), which is about M/ln M: the caches fill up, but very slowly."""
        return cls(kind="log_spare", value=1)

    def files(self, *, nodes: ArrayLike, cache: int) -> Ints:
        """M for each N, rounded, and kept from 1 to KN so that the library always fits."""
        n, cache = counts("nodes", nodes), count("cache", cache)
        if (most := int(n.max(initial=1)) * cache) > LARGEST_COUNT:
            refuse("nodes × cache", f"at most {LARGEST_COUNT:,}", most)
        places = n * float(cache)
        if self.kind == "fixed":
            wanted = np.full(n.shape, float(self.value))
        elif self.kind == "power":
            wanted = self.factor * n ** float(self.value)
        elif self.kind == "share":
            wanted = self.value * places
        elif self.kind == "spare":
            wanted = places - np.rint(n ** float(self.value))
        else:
            wanted = places - places / np.maximum(np.log(places), 1)
        return np.clip(np.rint(wanted), 1, places).astype(np.int64)
