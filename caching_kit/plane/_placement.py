"""Fill caches at random, then walk outwards from the client until the file is complete."""

from dataclasses import dataclass
from math import ceil, log2

import numpy as np

from caching_kit._checks import Ints, affordable, count, flag, generator
from caching_kit.coding._field import Elements, Field, field_order
from caching_kit.plane._arguments import is_coded

MAX_SIMULATED_PARTS = 2000  # one elimination takes k³/3 steps

_BLOCK = 2**21  # labels or coefficients held at a time


@dataclass(frozen=True)
class Placement:
    """A checked rule for what each cache stores."""

    coded: bool
    parts: int
    field: Field
    allow_zero: bool

    @classmethod
    def of(cls, strategy: str, parts: int, field_size: int, allow_zero: bool) -> "Placement":
        return cls(
            is_coded(strategy),
            count("parts", parts, maximum=MAX_SIMULATED_PARTS),
            Field(field_order("field_size", field_size)),
            flag("allow_zero", allow_zero),
        )

    def vectors(self, caches: int, rng: np.random.Generator) -> Elements:
        """A coefficient vector for each cache: a unit vector when uncoded."""
        q, k = self.field.order, self.parts
        dtype = np.min_scalar_type(q - 1)
        if not self.coded:
            return np.eye(k, dtype=dtype)[rng.integers(k, size=caches)]
        vectors = rng.integers(q, size=(caches, k), dtype=dtype)
        if not self.allow_zero:
            zero = np.flatnonzero(vectors[:, 0] == 0)
            while len(zero := zero[~vectors[zero].any(axis=1)]):
                vectors[zero] = rng.integers(q, size=(len(zero), k), dtype=dtype)
        return vectors

    def contacts(self, trials: int, rng: np.random.Generator) -> Ints:
        """Indices of the contacted caches, shape (trials, k)."""
        search = self._raise_rank if self.coded else self._collect_labels
        step = max(1, _BLOCK // (self.parts * (self.parts + 8 if self.coded else 4)))
        return np.concatenate(
            [search(min(step, trials - start), rng) for start in range(0, trials, step)]
        )

    def _collect_labels(self, trials: int, rng: np.random.Generator) -> Ints:
        k, unseen = self.parts, np.iinfo(np.int64).max
        first = np.full(trials * k, unseen)
        searching, caches = np.arange(trials), np.arange(2 * k)
        while len(searching):
            labels = rng.integers(k, size=(len(searching), len(caches)))
            slots = (k * searching[:, None] + labels).ravel()
            np.minimum.at(first, slots, np.tile(caches, len(searching)))
            searching = searching[(first.reshape(trials, k)[searching] == unseen).any(axis=1)]
            caches = caches + len(caches)
        return np.sort(first.reshape(trials, k), axis=1)

    def _raise_rank(self, trials: int, rng: np.random.Generator) -> Ints:
        k = self.parts
        spare = ceil(4 / log2(self.field.order))  # enough for most trials; only speed depends on it
        contacts = np.empty((trials, k), dtype=np.int64)
        searching = np.arange(trials)
        seen = self.vectors(trials * (k + spare - 1), rng).reshape(trials, -1, k)
        while True:
            useful = self.field.independent_rows(seen)
            done = useful.sum(axis=1) == k
            contacts[searching[done]] = np.nonzero(useful[done])[1].reshape(-1, k)
            searching = searching[~done]
            if not len(searching):
                return contacts
            # Unlucky trials keep their caches and look further: a fresh start would bias them.
            further = self.vectors(len(searching) * spare, rng).reshape(-1, spare, k)
            seen = np.concatenate([seen[~done], further], axis=1)


def sample_contacts(
    strategy: str,
    *,
    parts: int,
    trials: int,
    field_size: int = 256,
    allow_zero: bool = False,
    seed: int,
) -> Ints:
    """Simulate which caches are contacted: shape (trials, k), with 0 for the nearest cache.

    These are I^p − 1 and I^c − 1 of Altman et al. (Section II-B). Each cache draws a label
    or a coefficient vector, ranks come from Gaussian elimination, and the search goes on
    for as long as it takes. `field_size` is a power of 2 or a prime, up to 65,536.

    Parameters
    ----------
    strategy : {"uncoded", "coded"}
        What a cache holds: one part, or a mixture of all.
    parts : int
        Parts of the file, k.
    trials : int
        Independent rounds to draw.
    field_size : int, optional
        Values of a coefficient, q: a prime, or a power of 2.
    allow_zero : bool, optional
        Whether a cache may hold the zero vector.
    seed : int
        Of the random numbers. The same seed gives the same result.

    Returns
    -------
    ndarray
        Shape (trials, parts): places in the list of caches, from 0.

    References
    ----------
    Altman, Avrachenkov and Goseling, Section II-B. See `help(plane)`.

    Examples
    --------
    >>> contacts = sample_contacts("uncoded", parts=2, trials=10_000, seed=1)
    >>> contacts.mean(axis=0).round(1)
    array([0., 2.])
    """
    placement = Placement.of(strategy, parts, field_size, allow_zero)
    trials = count("trials", trials)
    affordable("trials × parts", trials * placement.parts)
    return placement.contacts(trials, generator(seed))
