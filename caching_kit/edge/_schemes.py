"""What the satellite does in each scheme: fill the caches, and answer the requests."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import ClassVar

import numpy as np

from caching_kit._display import Result
from caching_kit.coding import Field, reed_solomon

Term = tuple[int, int]  # a file, and the number of one of its fragments or coded packets


@dataclass(frozen=True, repr=False)
class Packet(Result):
    """`payload` is the XOR of one or two `terms`, each a pair (file, index).

    The index numbers a fragment in ECC and a coded packet in MDS, from 0.
    """

    terms: tuple[Term, ...]
    payload: bytes

    _shown: ClassVar = {
        "terms": "the (file, index) of each piece in it",
        "payload": "their XOR",
    }


def xor(first: bytes, second: bytes) -> bytes:
    return (int.from_bytes(first) ^ int.from_bytes(second)).to_bytes(len(first))


def _cut(library: Sequence[bytes], fragments: int, symbol: int) -> list[list[bytes]]:
    """Cut the files into fragments of one length, in whole symbols, padding with zeros."""
    size = symbol * max(1, -(-max(map(len, library)) // (fragments * symbol)))
    padded = (file.ljust(fragments * size, b"\0") for file in library)
    return [[file[i * size : (i + 1) * size] for i in range(fragments)] for file in padded]


class Mds:
    """Black caches the first coded packets, white the next, and the satellite keeps the rest."""

    def __init__(self, library: Sequence[bytes], fragments: int, held: int) -> None:
        packets = fragments + held  # 2·held in the caches, and fragments − held to send
        self.holds = {"black": range(held), "white": range(held, 2 * held)}
        self._fresh = range(2 * held, packets)
        self._field = Field(2**8 if packets <= 2**8 else 2**16)
        self._symbol = np.dtype("u1" if packets <= 2**8 else ">u2")
        self._vectors = reed_solomon(parts=fragments, packets=packets, field=self._field)
        cut = _cut(library, fragments, self._symbol.itemsize)
        parts = np.stack([self._symbols(file) for file in cut])
        coded = self._field.matmul(self._vectors, parts).astype(self._symbol)
        self.pieces = [[packet.tobytes() for packet in file] for file in coded]

    def plan(self, black: set[int], white: set[int], both: set[int]) -> list[tuple[Term, ...]]:
        single = black | white
        fewer = self._fresh[: max(len(self._fresh) - len(self.holds["white"]), 0)]
        terms = _terms(single, self._fresh) + _terms(both - single, fewer)
        return [(term,) for term in terms]

    def decode(self, pieces: dict[int, bytes]) -> bytes:
        parts = self._field.solve(self._vectors[list(pieces)], self._symbols(pieces.values()))
        return parts.astype(self._symbol).tobytes()

    def _symbols(self, pieces: Iterable[bytes]) -> np.ndarray:
        rows = list(pieces)
        symbols = np.frombuffer(b"".join(rows), dtype=self._symbol)
        return symbols.astype(self._vectors.dtype).reshape(len(rows), -1)


class Ecc:
    """Black caches the first fragments of each file, and white the last."""

    def __init__(self, library: Sequence[bytes], fragments: int, held: int) -> None:
        self.holds = {"black": range(held), "white": range(fragments - held, fragments)}
        self.pieces = _cut(library, fragments, 1)

    def plan(self, black: set[int], white: set[int], both: set[int]) -> list[tuple[Term, ...]]:
        at_black, at_white = set(self.holds["black"]), set(self.holds["white"])
        uncached = set(range(len(self.pieces[0]))) - at_black - at_white
        # A file wanted at both relays is paired with itself, so that the other pairs are Z.
        for_black, for_white = (
            _terms(black & white, lacking) + _terms(alone, lacking)
            for alone, lacking in (
                (black - white, at_white - at_black),
                (white - black, at_black - at_white),
            )
        )
        paired = [tuple(filter(None, pair)) for pair in zip_longest(for_black, for_white)]
        return paired + [(term,) for term in _terms(black | white | both, uncached)]

    def decode(self, pieces: dict[int, bytes]) -> bytes:
        return b"".join(pieces[index] for index in sorted(pieces))


def _terms(files: Iterable[int], indices: Iterable[int]) -> list[Term]:
    ordered = sorted(indices)
    return [(file, index) for file in sorted(files) for index in ordered]
