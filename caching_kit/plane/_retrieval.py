"""One client fetches one real message from one map of stations."""

from __future__ import annotations  # keeps the signatures in help() short

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from caching_kit._checks import Floats, Ints, affordable, generator, reals, refuse
from caching_kit._display import Result
from caching_kit.coding import decode, encode
from caching_kit.plane._arguments import points
from caching_kit.plane._placement import Placement


@dataclass(frozen=True, eq=False, repr=False)
class Retrieval(Result):
    """What the stations hold, and what the client did. Stations are rows of `positions`.

    Attributes
    ----------
    vectors : every station's coefficient vector, shape (n, k); unit vectors when uncoded.
    packets : every station's stored bytes.
    contacted : the stations that raised the client's rank, nearest first.
    skipped : the useless stations passed on the way, nearest first. If the search fails,
        that is every station not contacted.
    distances : from the client to each contacted station.
    message : decoded from the contacted stations' packets; None if their rank is below k.
    strategy, positions, client : as they were given to `retrieve`.
    """

    vectors: Ints
    packets: tuple[bytes, ...]
    contacted: Ints
    skipped: Ints
    distances: Floats
    message: bytes | None
    strategy: str | None = None
    positions: Floats | None = None
    client: Floats | None = None

    _shown: ClassVar = {
        "message": "what the client decoded",
        "contacted": "the stations that it used, nearest first",
        "skipped": "the useless stations that it passed",
        "distances": "to the stations that it used, in metres",
    }
    _drawn: ClassVar = True

    def _columns(self) -> Mapping[str, Any]:
        return {
            "station": self.contacted,
            "distance (m)": self.distances,
            "coefficients": self.vectors[self.contacted],
            "packet": [self.packets[station] for station in self.contacted],
        }


def retrieve(
    strategy: str,
    *,
    message: bytes,
    parts: int,
    positions: ArrayLike,
    client: ArrayLike,
    field_size: int = 256,
    allow_zero: bool = False,
    seed: int,
) -> Retrieval:
    """Store `message` in stations at `positions`, then fetch it from the point `client`.

    The client takes a packet from each station, nearest first, unless it could work that
    packet out from those it has (Altman et al., Section II-B). What the stations hold
    depends on the seed and not on the client. `field_size` must be a power of 2.

    Parameters
    ----------
    strategy : {"uncoded", "coded"}
        What a cache holds: one part, or a mixture of all.
    message : bytes
        The file.
    parts : int
        Parts of the file, k.
    positions : array_like
        Shape (n, 2): metres east and north.
    client : array_like
        Its position (x, y), in metres.
    field_size : int, optional
        Values of a coefficient, q: a power of 2.
    allow_zero : bool, optional
        Whether a cache may hold the zero vector.
    seed : int
        Of the random numbers. The same seed gives the same result.

    Returns
    -------
    Retrieval
        What the stations hold, and what the client did.

    References
    ----------
    Altman, Avrachenkov and Goseling, Section II-B. See `help(plane)`.

    Examples
    --------
    >>> street = [[x, 0] for x in range(10)]
    >>> got = retrieve("coded", message=b"hello", parts=3, positions=street, client=(9, 0), seed=1)
    >>> got.contacted, got.message
    (array([9, 8, 7]), b'hello')
    """
    placement = Placement.of(strategy, parts, field_size, allow_zero)
    field = placement.field
    if field.order.bit_count() != 1:
        refuse("field_size", "a power of 2 to carry bytes", field_size)
    if not isinstance(message, bytes | bytearray):
        refuse("message", "bytes", message)
    stations, spot = points(positions, minimum=0), reals("client", client)
    if spot.shape != (2,):
        refuse("client", "a point (x, y)", client)
    affordable("stations × (parts + message)", len(stations) * (placement.parts + len(message)))

    vectors = placement.vectors(len(stations), generator(seed))
    packets = encode(message, vectors=vectors, field=field)
    distances = np.hypot(*(stations - spot).T)
    order = np.argsort(distances, kind="stable")
    useful = field.independent_rows(vectors[order])
    contacted = order[useful]
    decoded, passed = None, len(order)
    if len(contacted) == placement.parts:
        decoded = decode([packets[i] for i in contacted], vectors=vectors[contacted], field=field)
        passed = np.flatnonzero(useful)[-1]
    return Retrieval(
        vectors=vectors.astype(np.int64),
        packets=tuple(packets),
        contacted=contacted,
        skipped=order[:passed][~useful[:passed]],
        distances=distances[contacted],
        message=decoded,
        strategy=strategy,
        positions=stations,
        client=spot,
    )
