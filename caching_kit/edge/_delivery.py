"""Placement and delivery on real bytes: every user rebuilds its file from what it can reach."""

from __future__ import annotations  # keeps the signatures in help() short

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache as remembered
from functools import reduce
from typing import Any, ClassVar

from numpy.typing import ArrayLike

from caching_kit._checks import amount, count, refuse
from caching_kit._display import Result
from caching_kit.edge._arguments import is_ecc, whole_numbers, within_reach
from caching_kit.edge._schemes import Ecc, Mds, Packet, Term, xor

MAX_FILES = 500  # also the most fragments of a file
_REACH = {"black": ("black",), "white": ("white",), "both": ("black", "white")}


@dataclass(frozen=True, repr=False)
class Receipt(Result):
    """One piece of its file, `term` = (file, index), that `relay` hands to a user.

    `transmission` is its place in `Delivery.transmissions`, or None if it came from the cache.
    `cancelled` is the cached term that the relay XORed out of that transmission, if any.
    """

    term: Term
    relay: str
    transmission: int | None = None
    cancelled: Term | None = None

    _shown: ClassVar = {
        "term": "the (file, index) of the piece",
        "relay": "which handed it over",
        "transmission": "its number, or None for a piece from the cache",
        "cancelled": "what the relay XORed out",
    }


@dataclass(frozen=True, repr=False)
class Delivery(Result):
    """One round of requests, served.

    `caches` maps "black" and "white" to their packets. `transmissions` are what the satellite
    sends, XORs first, and `load` is their size in files. `received` and `recovered` have one
    entry a user, in the order black, white, both: the pieces that it used, and its file.
    `requests` has its group and the file that it wanted, of the `files` in the library.
    """

    caches: dict[str, tuple[Packet, ...]]
    transmissions: tuple[Packet, ...]
    received: tuple[tuple[Receipt, ...], ...]
    recovered: tuple[bytes, ...]
    load: float
    scheme: str | None = None
    files: int = 0
    requests: tuple[tuple[str, int], ...] = ()

    _shown: ClassVar = {
        "scheme": "of placement and delivery",
        "load": "what the satellite sent, in files",
        "transmissions": "the packets that it sent",
        "recovered": "the file that each user rebuilt",
    }
    _drawn: ClassVar = True

    def _columns(self) -> Mapping[str, Any]:
        pieces = [" ⊕ ".join(map(str, packet.terms)) for packet in self.transmissions]
        payloads = [packet.payload for packet in self.transmissions]
        return {"packet": range(len(pieces)), "(file, index)": pieces, "payload": payloads}


def deliver(
    scheme: str,
    *,
    library: Sequence[bytes],
    cache: float,
    black: ArrayLike,
    white: ArrayLike,
    both: ArrayLike = (),
    fragments: int | None = None,
) -> Delivery:
    """Fill the caches, serve the requests, and let each user decode (Recayte, Section II).

    `black`, `white` and `both` list the file, from 0, that each user wants. A file is cut into
    `fragments` pieces, N by default, and a relay holds cache·fragments/N of them, which must be
    whole. MDS uses a Reed-Solomon code over GF(2^8), or GF(2^16) if it needs more than 256
    packets. Files are padded with zeros to one length, and users know the true lengths.
    There may be at most 500 files of 500 fragments.

    Parameters
    ----------
    scheme : {"mds", "ecc"}
        Coded placement, or coded delivery.
    library : list of bytes
        The contents of the files.
    cache : float
        Each relay's cache M, in files, from 0 to N. It need not be whole.
    black : array_like
        The file, from 0, that each user of the black relay alone wants.
    white : array_like
        The file, from 0, that each user of the white relay alone wants.
    both : array_like, optional
        The file, from 0, that each user of both relays wants.
    fragments : int, optional
        Pieces into which a file is cut.

    Returns
    -------
    Delivery
        The caches, the packets sent, and what each user rebuilt.

    References
    ----------
    Recayte, Section II. See `help(edge)`.

    Examples
    --------
    >>> done = deliver("ecc", library=[b"moon", b"star"], cache=1, black=[0], white=[1])
    >>> [packet.terms for packet in done.transmissions], done.load
    ([((0, 1), (1, 0))], 0.5)
    >>> done.recovered
    (b'moon', b'star')
    """
    ecc, contents = is_ecc(scheme), _library(library)
    files = len(contents)
    parts = files if fragments is None else count("fragments", fragments, maximum=MAX_FILES)
    stored = amount("cache", cache, minimum=0, maximum=files) * parts
    held = round(stored / files)
    if not math.isclose(held * files, stored):
        refuse("cache × fragments", f"a multiple of the {files} files", stored)
    groups = {"black": black, "white": white, "both": both}
    wanted = {name: whole_numbers(name, row, maximum=files - 1) for name, row in groups.items()}
    # Coding takes about `parts` operations a byte, on files padded to at least `parts` bytes.
    work = files * max(parts, *map(len, contents)) * (1 if ecc else parts)
    name = "the bytes in library" if ecc else "the bytes in library × fragments"
    within_reach(name, work, 200_000_000, "shorter files, or count_requests")

    code = (Ecc if ecc else Mds)(contents, parts, held)

    def packet(terms: tuple[Term, ...]) -> Packet:
        return Packet(terms, reduce(xor, (code.pieces[file][index] for file, index in terms)))

    caches = {
        relay: tuple(packet(((file, index),)) for file in range(files) for index in indices)
        for relay, indices in code.holds.items()
    }
    sent = tuple(map(packet, code.plan(*map(set, wanted.values()))))
    offers = {relay: _offers(relay, packets, sent) for relay, packets in caches.items()}

    @remembered
    def serve(group: str, file: int) -> tuple[tuple[Receipt, ...], bytes]:
        offered = [offer for relay in _REACH[group] for offer in offers[relay][file]]
        receipts: list[Receipt] = []
        pieces: dict[int, bytes] = {}
        for receipt, payload in sorted(
            offered, key=lambda offer: offer[0].transmission is not None
        ):
            if len(pieces) < parts and receipt.term[1] not in pieces:
                pieces[receipt.term[1]] = payload
                receipts.append(receipt)
        return tuple(receipts), code.decode(pieces)[: len(contents[file])]

    requests = tuple((group, file) for group, row in wanted.items() for file in row)
    served = [serve(group, file) for group, file in requests]
    received, recovered = tuple(user[0] for user in served), tuple(user[1] for user in served)
    return Delivery(caches, sent, received, recovered, len(sent) / parts, scheme, files, requests)


def _offers(
    relay: str, cache: Sequence[Packet], sent: Sequence[Packet]
) -> dict[int, list[tuple[Receipt, bytes]]]:
    """The pieces of each file that a relay can work out from its own cache and the backhaul."""
    stored = {packet.terms[0]: packet.payload for packet in cache}
    offers = defaultdict(list)
    for term, payload in stored.items():
        offers[term[0]].append((Receipt(term, relay), payload))
    for number, packet in enumerate(sent):
        unknown = [term for term in packet.terms if term not in stored]
        if len(unknown) == 1:
            known = next((term for term in packet.terms if term in stored), None)
            payload = packet.payload if known is None else xor(packet.payload, stored[known])
            offers[unknown[0][0]].append((Receipt(unknown[0], relay, number, known), payload))
    return offers


def _library(library: Sequence[bytes]) -> list[bytes]:
    listed = isinstance(library, Sequence) and len(library) > 0
    if not listed or not all(isinstance(file, bytes | bytearray) for file in library):
        refuse("library", "a list of one or more bytes objects", library)
    within_reach("the length of library", len(library), MAX_FILES, "count_requests")
    return [bytes(file) for file in library]
