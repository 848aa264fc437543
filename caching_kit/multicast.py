"""Coded caching for K users on one broadcast link.

This goes beyond the three papers. The sources are:

- M. A. Maddah-Ali and U. Niesen, Fundamental Limits of Caching, IEEE Transactions on Information
  Theory 60(5), 2014, pp. 2856-2867.
- Q. Yu, M. A. Maddah-Ali and A. S. Avestimehr, The Exact Rate-Memory Tradeoff for Caching with
  Uncoded Prefetching, IEEE Transactions on Information Theory 64(2), 2018, pp. 1281-1296.
"""

from __future__ import annotations  # keeps the signatures in help() short

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from caching_kit._checks import Floats, affordable, amount, amounts, choice, count, counts, refuse
from caching_kit._display import Result
from caching_kit._sweep import broadcasts
from caching_kit.edge import occupancy_pmf

__all__ = ["Broadcast", "deliver", "load"]
Piece = tuple[int, tuple[int, ...]]  # a file, and the users who cache this piece of it


@broadcasts("users", "files", vectorised=["cache"])
def load(
    *, users: ArrayLike, files: ArrayLike, cache: ArrayLike, demand: str = "average"
) -> Floats:
    """What the server sends, in files, when each user asks for one file.

    With t = KM/N whole, and e different files asked for, it is
    [C(K, t + 1) − C(K − e, t + 1)]/C(K, t). Between two whole values of t it is linear.

    Parameters
    ----------
    users : array_like
        Users K, at most 2,000.
    files : array_like
        Files N in the library.
    cache : array_like
        Each user's cache M, in files, from 0 to N. It need not be whole.
    demand : {"average", "worst"}
        The mean over equally likely requests, or the most that any requests need.

    Returns
    -------
    float or ndarray
        The load in files.

    References
    ----------
    Yu, Maddah-Ali and Avestimehr. See `help(multicast)`.

    Examples
    --------
    >>> load(users=3, files=3, cache=[0, 1, 2], demand="worst") * 3
    array([9., 3., 1.])
    """
    k, n = count("users", users, maximum=2000), count("files", files)
    sizes, most = amounts("cache", cache, minimum=0, maximum=n), min(k, n)
    # The e-th different file adds C(K − e, t)/C(K, t). As a running product, that never overflows.
    t, before = np.arange(k + 1)[:, None], np.arange(most)
    by_files = np.cumprod(np.maximum(k - t - before, 0) / (k - before), axis=1).cumsum(axis=1)
    if choice("demand", demand, ("average", "worst")) == "worst":
        corners = by_files[:, -1]
    else:
        corners = by_files @ occupancy_pmf(requests=k, files=n)[1 : most + 1]
    return np.interp(k * sizes / n, t[:, 0], corners)


@dataclass(frozen=True, repr=False)
class Broadcast(Result):
    """One round of requests, served.

    A piece is (file, the users who cache it), with both counted from 0. `caches` has each user's
    pieces, and `packets` maps the pieces in each XOR to its bytes. `load` is their size in files.
    """

    caches: tuple[dict[Piece, bytes], ...]
    packets: dict[tuple[Piece, ...], bytes]
    recovered: tuple[bytes, ...]
    load: float

    _shown: ClassVar = {
        "load": "what the server sent, in files",
        "recovered": "the file that each user rebuilt",
    }

    def _columns(self) -> Mapping[str, Any]:
        mixed = [" ⊕ ".join(map(str, pieces)) for pieces in self.packets]
        return {"(file, users who cache it)": mixed, "payload": list(self.packets.values())}


def deliver(*, library: Sequence[bytes], cache: float, wants: ArrayLike) -> Broadcast:
    """Fill the caches, broadcast the XORs, and let each user decode from those two alone.

    Each file has a piece for every set of t = KM/N users, who all cache it. Every set of t + 1
    users gets one XOR, unless none of them is the first to ask for its file: the other XORs then
    imply it. Files are padded with zeros to one length, and users know the true lengths.

    Parameters
    ----------
    library : list of bytes
        The contents of the files.
    cache : float
        Each user's cache M, in files. KM/N must be whole.
    wants : array_like
        The file, from 0, that each user wants. There may be up to 12 users.

    Returns
    -------
    Broadcast
        The caches, the packets sent, and what each user rebuilt.

    Examples
    --------
    >>> done = deliver(library=[b"moon", b"star", b"wave"], cache=2, wants=[0, 1, 2])
    >>> list(done.packets), done.recovered
    ([((0, (1, 2)), (1, (0, 2)), (2, (0, 1)))], (b'moon', b'star', b'wave'))
    """
    listed = isinstance(library, Sequence) and len(library) > 0
    if not listed or not all(isinstance(file, bytes | bytearray) for file in library):
        refuse("library", "a list of one or more bytes objects", library)
    asked = counts("wants", wants, minimum=0, maximum=len(library) - 1)
    if asked.ndim != 1 or not 1 <= len(asked) <= 12:
        refuse("wants", "a list of 1 to 12 files, one for each user", asked)
    users, wanted = range(len(asked)), asked.tolist()
    share = len(users) * amount("cache", cache, minimum=0, maximum=len(library)) / len(library)
    if not math.isclose(share, t := round(share)):
        refuse("users × cache ÷ files", "a whole number", share)

    groups = list(combinations(users, t))
    size = -(-max(map(len, library)) // len(groups))
    affordable("files × pieces × users", len(library) * len(groups) * len(users), limit=2_000_000)
    pieces = {
        (file, group): bytes(content[n * size : (n + 1) * size]).ljust(size, b"\0")
        for file, content in enumerate(library)
        for n, group in enumerate(groups)
    }
    caches = tuple({key: one for key, one in pieces.items() if user in key[1]} for user in users)

    first_to_ask, packets = {wanted.index(file) for file in wanted}, {}
    for team in combinations(users, t + 1):
        if first_to_ask.intersection(team):
            mixed = tuple((wanted[user], tuple(u for u in team if u != user)) for user in team)
            total = 0
            for piece in mixed:
                total ^= int.from_bytes(pieces[piece])
            packets[mixed] = total.to_bytes(size)

    def rebuild(own: dict[Piece, bytes], file: int) -> bytes:
        values = _solve(own, packets, [(file, group) for group in groups])
        return b"".join(value.to_bytes(size) for value in values)[: len(library[file])]

    return Broadcast(
        caches, packets, tuple(map(rebuild, caches, wanted)), len(packets) / len(groups)
    )


def _solve(
    own: Mapping[Piece, bytes], packets: Mapping[tuple[Piece, ...], bytes], wanted: Sequence[Piece]
) -> list[int]:
    """Gaussian elimination over GF(2), from one user's cache and the broadcast."""
    rows: dict[Piece, tuple[set[Piece], int]] = {}  # by their first piece

    def eliminate(unknown: set[Piece], value: int) -> tuple[set[Piece], int]:
        while unknown and min(unknown) in rows:
            others, known = rows[min(unknown)]
            unknown, value = unknown ^ others, value ^ known
        return unknown, value

    for pieces, payload in [*(((piece,), one) for piece, one in own.items()), *packets.items()]:
        unknown, value = eliminate(set(pieces), int.from_bytes(payload))
        if unknown:
            rows[min(unknown)] = unknown, value
    return [eliminate({piece}, 0)[1] for piece in wanted]
