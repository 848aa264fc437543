"""Linear coding of real bytes: any coefficient vectors, random or designed."""

from __future__ import annotations  # keeps the signatures in help() short

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from caching_kit._checks import Ints, counts, refuse
from caching_kit.coding._field import Elements, Field

_END = b"\x80"  # marks where the message stops and the zero padding starts


def encode(message: bytes, *, vectors: ArrayLike, field: Field) -> list[bytes]:
    """One packet Σ c_i·M_i for each row c of `vectors`, which has shape (n, k).

    The message is cut into k equal parts M_i (Altman et al., equation 2), after padding
    with one byte 0x80 and then zeros. So the packets carry its length, and it may be empty.
    A unit vector stores a part as it is; uniform vectors give a random linear code.
    The field must be GF(2^m), since a symbol is m bits of the message.

    Parameters
    ----------
    message : bytes
        What to encode.
    vectors : array_like
        One row of coefficients for each packet.
    field : Field
        In which the coefficients lie.

    Returns
    -------
    list of bytes
        A packet for each vector.

    References
    ----------
    Altman, Avrachenkov and Goseling, equation (2). The full citation is in `caching_kit.plane`.

    Examples
    --------
    >>> encode(b"cache", vectors=[[1, 0], [0, 1], [1, 1]], field=Field(256))
    [b'cac', b'he\\x80', b'\\x0b\\x04\\xe3']
    """
    if not isinstance(message, bytes | bytearray):
        refuse("message", "bytes", message)
    bits = _symbol_bits(field)
    matrix = _vectors(vectors, field)
    parts = matrix.shape[1]
    marked = bytes(message) + _END
    padded = marked + bytes(-len(marked) % (parts * _whole_symbols(bits)))
    coded = field.matmul(matrix, _to_symbols(padded, parts, bits))
    return [row.tobytes() for row in _to_octets(coded, bits)]


def decode(packets: Sequence[bytes], *, vectors: ArrayLike, field: Field) -> bytes:
    """The message behind `packets`, given the vector with which `encode` made each one.

    The first k independent packets are used, and vectors of lower rank are refused.
    The code repairs missing packets; it does not look for damaged ones.

    Parameters
    ----------
    packets : list of bytes
        The coded packets, in the order of the vectors.
    vectors : array_like
        One row of coefficients for each packet.
    field : Field
        In which the coefficients lie.

    Returns
    -------
    bytes
        The message.

    Examples
    --------
    >>> vectors = np.random.default_rng(1).integers(256, size=(5, 3))
    >>> packets = encode(b"any three will do", vectors=vectors, field=Field(256))
    >>> decode(packets[2:], vectors=vectors[2:], field=Field(256))
    b'any three will do'
    """
    bits = _symbol_bits(field)
    matrix = _vectors(vectors, field)
    rows, parts = matrix.shape
    listed = isinstance(packets, Sequence) and len(packets) == rows
    if not listed or not all(isinstance(packet, bytes | bytearray) for packet in packets):
        refuse("packets", f"a list of {rows} bytes objects, one for each vector", packets)
    useful = np.flatnonzero(field.independent_rows(matrix))
    if len(useful) < parts:
        refuse("the rank of vectors", str(parts), len(useful))
    lengths = sorted({len(packet) for packet in packets})
    if len(lengths) > 1 or lengths[0] % _whole_symbols(bits):
        refuse("the lengths of packets", f"equal, and hold whole {bits}-bit symbols", lengths)
    coded = _to_symbols(b"".join(packets[i] for i in useful.tolist()), parts, bits)
    marked = _to_octets(field.solve(matrix[useful], coded), bits).tobytes().rstrip(b"\0")
    if not marked.endswith(_END):
        refuse("packets", "made by encode with these vectors", packets)
    return marked.removesuffix(_END)


def _symbol_bits(field: Field) -> int:
    if not isinstance(field, Field) or field.order.bit_count() != 1:
        refuse("field", "a Field whose order is a power of 2", field)
    return field.order.bit_length() - 1


def _vectors(vectors: ArrayLike, field: Field) -> Ints:
    matrix = counts("vectors", vectors, minimum=0, maximum=field.order - 1)
    if matrix.ndim != 2 or matrix.shape[1] == 0:
        refuse("the shape of vectors", "(packets, parts) with at least one part", matrix.shape)
    return matrix


def _whole_symbols(bits: int) -> int:
    """The fewest bytes that hold a whole number of symbols."""
    return int(np.lcm(bits, 8)) // 8


def _to_symbols(data: bytes, rows: int, bits: int) -> Elements:
    digits = np.unpackbits(np.frombuffer(data, dtype=np.uint8))
    weights = (1 << np.arange(bits)[::-1]).astype(np.uint16)
    return digits.reshape(rows, len(digits) // (rows * bits), bits) @ weights


def _to_octets(symbols: Elements, bits: int) -> Elements:
    digits = (symbols[..., None] >> np.arange(bits, dtype=np.uint8)[::-1]) & 1
    return np.packbits(digits.reshape(len(symbols), symbols.shape[1] * bits), axis=1)
