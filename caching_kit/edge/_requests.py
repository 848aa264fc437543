"""Drawing requests, and counting the files that they name."""

from __future__ import annotations  # keeps the signatures in help() short

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from caching_kit._checks import (
    LARGEST_COUNT,
    Floats,
    Ints,
    affordable,
    count,
    generator,
    seed_value,
)
from caching_kit._display import Result
from caching_kit.edge._arguments import Network, file_count, request_law, whole_numbers

Wanted = NDArray[np.bool_]  # [trial, file]
T = TypeVar("T")

MAX_USERS = 10**7
_BATCH = 2**18  # requests and flags in a batch, unless one trial alone has more


@dataclass(frozen=True, repr=False)
class Counts(Result, Generic[T]):
    """Numbers of different files (Recayte, Table I): whole numbers, or arrays of them.

    `J` are wanted by users of one relay, and `Y` by users of the black relay alone. `K_B` are
    wanted by black users and no white user, and `K_W` the other way round. `K_2` are wanted
    only by users of both relays. `Z` = min(K_B, K_W) pairs of files can share transmissions.
    """

    J: T
    Y: T
    K_B: T
    K_W: T
    K_2: T
    Z: T

    _shown: ClassVar = {
        "J": "files wanted by users of one relay",
        "Y": "files wanted by black users",
        "K_B": "files wanted by black users and no white user",
        "K_W": "files wanted by white users and no black user",
        "K_2": "files wanted only by users of both relays",
        "Z": "pairs of files that can share packets",
    }


def count_requests(*, black: ArrayLike, white: ArrayLike, both: ArrayLike = ()) -> Counts[int]:
    """The counts for given requests. Each group lists the file that each of its users wants.

    Parameters
    ----------
    black : array_like
        The file, from 0, that each user of the black relay alone wants.
    white : array_like
        The file, from 0, that each user of the white relay alone wants.
    both : array_like, optional
        The file, from 0, that each user of both relays wants.

    Returns
    -------
    Counts
        Numbers of different files.

    References
    ----------
    Recayte, Table I. See `help(edge)`.

    Examples
    --------
    >>> count_requests(black=[0, 0, 1, 2], white=[2, 3], both=[3, 4])
    Counts(J=4, Y=3, K_B=2, K_W=1, K_2=1, Z=1)
    """
    groups = {"black": black, "white": white, "both": both}
    b, w, g = (set(whole_numbers(name, row, maximum=LARGEST_COUNT)) for name, row in groups.items())
    k_b, k_w = len(b - w), len(w - b)
    return Counts(len(b | w), len(b), k_b, k_w, len(g - b - w), min(k_b, k_w))


def draw_requests(
    *, files: int, users: int, seed: int, popularity: ArrayLike | None = None
) -> Ints:
    """The file, from 0 to N − 1, that each user wants. All are equally likely by default.

    With the same seed, more users leave the earlier ones' requests as they were.

    Parameters
    ----------
    files : int
        Files in the library, N.
    users : int
        How many requests to draw.
    seed : int
        Of the random numbers. The same seed gives the same result.
    popularity : array_like, optional
        Each file's share of the requests. They must sum to 1.

    Returns
    -------
    ndarray
        A file for each user.

    Examples
    --------
    >>> print(draw_requests(files=10, users=3, seed=1), draw_requests(files=10, users=4, seed=1))
    [5 9 1] [5 9 1 9]
    """
    files, users = file_count(files), count("users", users, minimum=0, maximum=MAX_USERS)
    return _files_at(generator(seed).random(users), files, request_law(popularity, files))


def sample_counts(
    *,
    files: int,
    black: int,
    white: int,
    both: int = 0,
    trials: int,
    seed: int,
    popularity: ArrayLike | None = None,
) -> Counts[Ints]:
    """The counts in each of `trials` random sets of requests: those that `simulate_load` draws.

    Parameters
    ----------
    files : int
        Files in the library, N.
    black : int
        Users of the black relay alone.
    white : int
        Users of the white relay alone.
    both : int, optional
        Users who reach both relays.
    trials : int
        Independent rounds to draw.
    seed : int
        Of the random numbers. The same seed gives the same result.
    popularity : array_like, optional
        Each file's share of the requests. They must sum to 1.

    Returns
    -------
    Counts
        An array of `trials` values for each count.

    References
    ----------
    Recayte, Table I. See `help(edge)`.

    Examples
    --------
    >>> sample_counts(files=1, black=2, white=1, trials=3, seed=1).J
    array([1, 1, 1])
    """
    files, *groups = Network.of(files, black, white, both)
    trials, law = count("trials", trials, maximum=5 * 10**6), request_law(popularity, files)
    batches = [
        np.sum([b | w, b, b & ~w, w & ~b, g & ~(b | w)], axis=2)
        for b, w, g in map(Batch.wanted, request_batches(files, groups, trials, seed, law))
    ]
    j, y, k_b, k_w, k_2 = np.concatenate(batches, axis=1)
    return Counts(j, y, k_b, k_w, k_2, np.minimum(k_b, k_w))


@dataclass(frozen=True)
class Batch:
    """Some trials whose requests are yet to be drawn: small enough to send to a worker."""

    files: int
    groups: Sequence[int]
    trials: int
    seed: np.random.SeedSequence
    law: Floats | None

    def wanted(self) -> list[Wanted]:
        """The files that each group of users wants."""
        random, rows, drawn = np.random.default_rng(self.seed), np.arange(self.trials)[:, None], []
        for users in self.groups:
            wanted = np.zeros((self.trials, self.files), dtype=bool)
            wanted[rows, _files_at(random.random((self.trials, users)), self.files, self.law)] = (
                True
            )
            drawn.append(wanted)
        return drawn


def request_batches(
    files: int, groups: Sequence[int], trials: int, seed: int, law: Floats | None = None
) -> Iterator[Batch]:
    """The trials in batches of bounded memory, each with a seed of its own."""
    affordable("the number of users", sum(groups), limit=MAX_USERS)
    size = sum(groups) + len(groups) * files
    affordable("users + groups of users × files", size)
    affordable("trials × (users + groups of users × files)", trials * size, limit=10**11)
    seeds = np.random.SeedSequence(seed_value(seed))
    step = min(max(1, _BATCH // size), 1000)
    for start in range(0, trials, step):
        yield Batch(files, groups, min(step, trials - start), seeds.spawn(1)[0], law)


def _files_at(uniform: Floats, files: int, law: Floats | None) -> Ints:
    if law is None:
        return (uniform * files).astype(np.int64)
    edges = law.cumsum()
    return np.searchsorted(edges / edges[-1], uniform, side="right")
