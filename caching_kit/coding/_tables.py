"""Log and antilog tables, which turn a product in a finite field into a sum."""

from functools import lru_cache
from math import isqrt
from typing import Any

import numpy as np
from numpy.typing import NDArray

# Conway's polynomial for GF(2^m), one bit a coefficient. Each is primitive: the powers
# of x run through every non-zero element.
POLYNOMIALS = {
    2**degree: polynomial
    for degree, polynomial in enumerate(
        [
            *(0x3, 0x7, 0xB, 0x13, 0x25, 0x5B, 0x83, 0x11D),
            *(0x211, 0x46F, 0x805, 0x10EB, 0x201B, 0x40A9, 0x8035, 0x1002D),
        ],
        start=1,
    )
}


@lru_cache(maxsize=64)
def smallest_factor(number: int) -> int:
    """The smallest prime that divides `number`, which is at least 2."""
    return next((p for p in range(2, isqrt(number) + 1) if number % p == 0), number)


def _binary_powers(order: int) -> list[int]:
    powers = [1]
    for _ in range(order - 2):
        shifted = powers[-1] << 1
        powers.append(shifted ^ POLYNOMIALS[order] if shifted & order else shifted)
    return powers


def _prime_powers(order: int) -> list[int]:
    powers, root = [1], 1
    while len(powers) < order - 1:
        powers, root = [1], root + 1
        while (following := powers[-1] * root % order) != 1:
            powers.append(following)
    return powers


@lru_cache(maxsize=32)
def tables(order: int) -> tuple[NDArray[np.intp], NDArray[Any]]:
    """Tables for which a·b = antilog[log[a] + log[b]], with no test for zero or remainder.

    The antilog table holds two periods and then zeros, and log[0] points into the zeros.
    """
    powers = _binary_powers(order) if order in POLYNOMIALS else _prime_powers(order)
    period = order - 1
    log = np.full(order, 2 * period, dtype=np.intp)
    log[powers] = np.arange(period)
    antilog = np.zeros(4 * period + 1, dtype=np.uint8 if order <= 256 else np.uint16)
    antilog[: 2 * period] = powers * 2
    return log, antilog
