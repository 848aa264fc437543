"""Checks of the arguments that several of this package's modules take."""

from typing import NamedTuple

import numpy as np

from caching_kit._checks import Floats, amounts, choice, count, counts, probabilities, reals, refuse

MAX_FILES = 10**6


class Network(NamedTuple):
    """The size of the library, and the users of each group."""

    files: int
    black: int
    white: int
    both: int

    @classmethod
    def of(cls, files: object, black: object, white: object, both: object) -> "Network":
        groups = {"black": black, "white": white, "both": both}
        return cls(file_count(files), *(count(name, n, minimum=0) for name, n in groups.items()))

    @property
    def single(self) -> int:
        return self.black + self.white

    @property
    def users(self) -> int:
        return self.single + self.both


def is_ecc(scheme: object) -> bool:
    return choice("scheme", scheme, ("mds", "ecc")) == "ecc"


def file_count(files: object) -> int:
    return count("files", files, maximum=MAX_FILES)


def cache_sizes(cache: object, files: int) -> Floats:
    return amounts("cache", cache, minimum=0, maximum=files)


def packets_allowed(capacity: object, files: int) -> Floats:
    """The capacity in packets. A load equal to it is no outage, so rounding gets a margin."""
    limit = np.minimum(amounts("capacity", capacity, minimum=0, infinite=True), files)
    return limit * files * (1 + 1e-13)


def whole_numbers(name: str, value: object, *, maximum: int) -> list[int]:
    """A flat list of whole numbers from 0, which may be empty."""
    array = counts(name, value, minimum=0, maximum=maximum)
    if array.ndim != 1:
        refuse(name, "a list of whole numbers", value)
    return array.tolist()


def request_law(popularity: object, files: int) -> Floats | None:
    """One probability a file, or None for equally popular files."""
    if popularity is None:
        return None
    law = probabilities("popularity", popularity)
    if len(law) != files:
        refuse("the length of popularity", f"{files}, the number of files", len(law))
    return law


def cached_shares(placement: object, files: int) -> Floats:
    shares = reals("placement", placement, minimum=0, maximum=1)
    if shares.shape[-1:] != (files,):
        refuse("the shape of placement", f"(..., {files})", shares.shape)
    return shares


def within_reach(name: str, size: int, limit: int, alternative: str) -> None:
    """Refuse an exact calculation that is too large, and say what to call."""
    if size > limit:
        refuse(name, f"at most {limit:,} (beyond that, use {alternative})", size)
