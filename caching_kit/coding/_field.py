"""Arithmetic and linear algebra over a finite field, on whole stacks of matrices at once."""

from __future__ import annotations  # keeps the signatures in help() short

from dataclasses import dataclass
from math import prod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from caching_kit._checks import Ints, common_shape, count, counts, refuse
from caching_kit.coding._tables import POLYNOMIALS, smallest_factor, tables

Elements = NDArray[Any]  # uint8 up to order 256, uint16 above

_BLOCK = 2**19  # matrix entries eliminated together: few enough to stay in the CPU's cache
_SWEEP = 2**14  # short columns are updated several at a time, up to this many entries


@dataclass(frozen=True)
class Field:
    """The finite field GF(q), where q = `order` is 2^m with m ≤ 16, or a prime below 2^16.

    Elements are the integers 0 to q − 1. In GF(2^m) their bits are the coefficients of a
    polynomial, reduced by Conway's polynomial (0x11D for GF(256)). Every method
    broadcasts; a matrix is the last two axes of an array.

    Examples
    --------
    >>> field = Field(256)
    >>> print(field.add(5, 3), field.multiply(2, 128))
    6 29
    >>> field.rank([[[1, 2], [2, 4]], [[1, 2], [3, 4]]])
    array([1, 2])
    """

    order: int

    def __post_init__(self) -> None:
        object.__setattr__(self, "order", field_order("order", self.order))

    def add(self, a: ArrayLike, b: ArrayLike, /) -> Elements:
        """a + b, element by element: XOR in GF(2^m)."""
        return self._add(*self._pair(a, b))

    def subtract(self, a: ArrayLike, b: ArrayLike, /) -> Elements:
        """a − b, element by element: the same as a + b in GF(2^m)."""
        return self._subtract(*self._pair(a, b))

    def multiply(self, a: ArrayLike, b: ArrayLike, /) -> Elements:
        """a·b, element by element."""
        return self._multiply(*self._pair(a, b))

    def inverse(self, a: ArrayLike, /) -> Elements:
        """1/a, element by element. Zero is refused."""
        elements = self._elements("a", a)
        if not elements.all():
            refuse("a", "non-zero to have an inverse", 0)
        return self._inverse(elements)

    def matmul(self, a: ArrayLike, b: ArrayLike, /) -> Elements:
        """The matrix product of shapes (..., n, k) and (..., k, m).

        Examples
        --------
        >>> print(Field(3).matmul([[1, 2]], [[2], [2]]))
        [[0]]
        """
        left, right = self._matrices("a", a), self._matrices("b", b)
        if left.shape[-1] != right.shape[-2]:
            refuse("b", f"of shape (..., {left.shape[-1]}, m)", right.shape)
        stack = common_shape(a=left[..., :0, :0], b=right[..., :0, :0])[:-2]
        total = np.zeros((*stack, left.shape[-2], right.shape[-1]), dtype=left.dtype)
        for i in range(left.shape[-1]):
            total = self._add(total, self._multiply(left[..., i, None], right[..., None, i, :]))
        return total

    def independent_rows(self, matrices: ArrayLike, /) -> NDArray[np.bool_]:
        """For shape (..., n, k), whether each row is independent of the rows above it.

        Examples
        --------
        >>> Field(2).independent_rows([[0, 0], [1, 1], [1, 1], [0, 1], [1, 0]])
        array([False,  True, False,  True, False])
        """
        checked = self._matrices("matrices", matrices)
        *stack, rows, columns = checked.shape
        flat = checked.reshape(prod(stack), rows, columns)
        found = np.zeros(flat.shape[:2], dtype=bool)
        if flat.size:
            step = max(1, _BLOCK // (rows * columns))
            for start in range(0, len(flat), step):
                found[start : start + step] = self._pivot_rows(flat[start : start + step])
        return found.reshape(*stack, rows)

    def rank(self, matrices: ArrayLike, /) -> Ints:
        """The rank of each matrix in an array of shape (..., n, k), by Gaussian elimination."""
        return self.independent_rows(matrices).sum(axis=-1)

    def solve(self, a: ArrayLike, b: ArrayLike, /) -> Elements:
        """The x with a·x = b, for shapes (..., k, k) and (..., k, m). A singular a is refused.

        Examples
        --------
        >>> print(Field(2).solve([[1, 1], [0, 1]], [[0], [1]]).ravel())
        [1 1]
        """
        left, right = self._matrices("a", a), self._matrices("b", b)
        size, width = right.shape[-2:]
        if left.shape[-2:] != (size, size):
            refuse("a", f"of shape (..., {size}, {size}) to match b", left.shape)
        stack = common_shape(a=left[..., :0, :0], b=right[..., :0, :0])[:-2]
        work = np.empty((*stack, size, size + width), dtype=left.dtype)
        work[..., :size], work[..., size:] = left, right
        work = work.reshape(prod(stack), size, size + width)
        each = np.arange(len(work))
        for i in range(size):
            pivot = i + (work[:, i:, i] != 0).argmax(axis=1)
            row = work[each, pivot, i:]
            if not row[:, 0].all():
                refuse("a", "invertible", left)
            row = self._multiply(row, self._inverse(row[:, :1]))
            work[each, pivot] = work[:, i]
            multiples = self._multiply(work[:, :, i, None], row[:, None, :])
            work[:, :, i:] = self._subtract(work[:, :, i:], multiples)
            work[:, i, i:] = row
        return work[:, :, size:].reshape(*stack, size, width)

    def _pivot_rows(self, matrices: Elements) -> NDArray[np.bool_]:
        """Clear each column with the topmost row that is non-zero there.

        A row is then only ever changed by rows above it, so the pivots are exactly the
        rows that raise the rank. A pivot row clears itself too, and needs no swap.
        """
        log, antilog = tables(self.order)
        work = matrices.transpose(2, 1, 0).copy()  # the long axis last, for NumPy's inner loop
        each = np.arange(len(matrices))
        found = np.zeros(matrices.shape[:2], dtype=bool)
        for j, column in enumerate(work):
            pivot = (column != 0).argmax(axis=0)
            lead = column[pivot, each]
            exists = lead != 0
            if not exists.any():
                continue
            found[each, pivot] |= exists
            top = pivot[exists].min()
            factors = log.take(self._multiply(column[top:], self._inverse(lead)))
            entries = log.take(work[j:, pivot, each])[:, None, :]
            step = max(1, _SWEEP // factors.size)
            for start in range(j + 1, len(work), step):
                later = work[start : start + step, top:]
                multiples = antilog.take(factors + entries[start - j : start - j + step])
                later[:] = self._subtract(later, multiples)
        return found

    def _add(self, a: Elements, b: Elements) -> Elements:
        if self.order in POLYNOMIALS:
            return a ^ b
        return (np.add(a, b, dtype=np.int32) % self.order).astype(a.dtype)

    def _subtract(self, a: Elements, b: Elements) -> Elements:
        if self.order in POLYNOMIALS:
            return a ^ b
        return (np.subtract(a, b, dtype=np.int32) % self.order).astype(a.dtype)

    def _multiply(self, a: Elements, b: Elements) -> Elements:
        log, antilog = tables(self.order)
        return antilog.take(log.take(a) + log.take(b))

    def _inverse(self, a: Elements) -> Elements:
        """1/a; zero wraps round to the end of the table, and gives zero."""
        log, antilog = tables(self.order)
        return antilog.take(self.order - 1 - log.take(a))

    def _elements(self, name: str, value: ArrayLike) -> Elements:
        dtype = tables(self.order)[1].dtype
        # The simulator's stacks are large and already in range: spare them a 64-bit copy.
        native = isinstance(value, np.ndarray) and value.dtype == dtype
        if native and np.max(value, initial=0) < self.order:
            return np.asarray(value)
        return counts(name, value, minimum=0, maximum=self.order - 1).astype(dtype)

    def _pair(self, a: ArrayLike, b: ArrayLike) -> tuple[Elements, Elements]:
        left, right = self._elements("a", a), self._elements("b", b)
        common_shape(a=left, b=right)
        return left, right

    def _matrices(self, name: str, value: ArrayLike) -> Elements:
        elements = self._elements(name, value)
        if elements.ndim < 2:
            refuse(name, "a matrix or a stack of matrices", value)
        return elements


def field_order(name: str, value: object) -> int:
    """Check that `Field` can do arithmetic with this many elements."""
    order = count(name, value, minimum=2, maximum=max(POLYNOMIALS))
    if order not in POLYNOMIALS and smallest_factor(order) != order:
        refuse(name, "a power of 2 or a prime", value)
    return order
