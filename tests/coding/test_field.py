"""Field arithmetic against galois, an independent implementation."""

from functools import cache

import galois
import numpy as np
import pytest

from caching_kit.coding import Field

ORDERS = [2**m for m in range(1, 17)] + [3, 7, 251, 257, 65521]


@cache
def oracle(order):
    return galois.GF(order, compile="python-calculate")  # compiling takes seconds a field


@pytest.mark.parametrize("order", [2, 4, 16, 256, 1024, 65536, 3, 251, 65521])
def test_arithmetic_matches_galois(order):
    field, gf = Field(order), oracle(order)
    a, b = np.random.default_rng(order).integers(order, size=(2, 200))
    a[:4], b[:4] = [0, 0, order - 1, order - 1], [0, order - 1, 0, order - 1]
    assert field.add(a, b).tolist() == (gf(a) + gf(b)).tolist()
    assert field.subtract(a, b).tolist() == (gf(a) - gf(b)).tolist()
    assert field.multiply(a, b).tolist() == (gf(a) * gf(b)).tolist()
    assert field.inverse(a[a > 0]).tolist() == (gf(a[a > 0]) ** -1).tolist()


@pytest.mark.parametrize("degree", range(2, 17))
def test_binary_fields_use_conways_polynomial(degree):
    x_to_the_degree = int(Field(2**degree).multiply(2, 2 ** (degree - 1)))
    assert 2**degree + x_to_the_degree == int(galois.conway_poly(2, degree))


@pytest.mark.parametrize("order", ORDERS)
def test_field_axioms(order):
    field, every = Field(order), np.arange(1, order)
    assert (field.multiply(every, field.inverse(every)) == 1).all()
    a, b, c = np.random.default_rng(order).integers(order, size=(3, 1000))
    expanded = field.add(field.multiply(a, b), field.multiply(a, c))
    assert (field.multiply(a, field.add(b, c)) == expanded).all()


@pytest.mark.parametrize("order", [2, 3, 256, 65536])
@pytest.mark.parametrize("shape", [(6, 4), (3, 5)])
def test_independent_rows_match_galois(order, shape):
    field, rng = Field(order), np.random.default_rng(order)
    # Sparse mixtures of a few rows, so that large fields have dependent rows too.
    weights = rng.integers(order, size=(12, shape[0], 4)) * rng.integers(2, size=(12, shape[0], 4))
    matrices = field.matmul(weights, rng.integers(order, size=(12, 4, shape[1])))
    matrices[::3, :, 1] = 0
    ranks = [
        [np.linalg.matrix_rank(oracle(order)(matrix[: n + 1].tolist())) for n in range(shape[0])]
        for matrix in matrices
    ]
    assert field.independent_rows(matrices).cumsum(axis=1).tolist() == ranks
    assert field.rank(matrices).tolist() == [row[-1] for row in ranks]


@pytest.mark.parametrize("order", [2, 3, 256, 65536])
def test_matmul_matches_galois_and_solve_undoes_it(order):
    field, gf, rng = Field(order), oracle(order), np.random.default_rng(order)
    a, x = rng.integers(order, size=(40, 4, 4)), rng.integers(order, size=(4, 3))
    a[:, 0, 0] = 0  # forces a swap of rows
    a = a[field.rank(a) == 4]
    b = field.matmul(a, x)
    assert b[0].tolist() == (gf(a[0])[:, :, None] * gf(x)).sum(axis=1).tolist()
    assert (field.solve(a, b) == x).all()


def test_every_binary_4_by_4_matrix():
    matrices = (np.arange(2**16)[:, None] >> np.arange(16) & 1).reshape(256, 256, 4, 4)
    assert np.bincount(Field(2).rank(matrices).ravel()).tolist() == [1, 225, 7350, 37800, 20160]


def test_inputs_are_left_alone_and_may_be_empty():
    matrix = np.array([[1, 2], [3, 4]], dtype=np.uint8)
    assert Field(256).rank(matrix) == 2
    assert Field(256).solve(matrix, matrix).tolist() == [[1, 0], [0, 1]]
    assert matrix.tolist() == [[1, 2], [3, 4]]
    assert Field(2).rank(np.zeros((0, 3), dtype=int)) == 0


@pytest.mark.parametrize("order", [0, 1, 6, 9, 2**17, 2.5, "256", True, None])
def test_bad_order(order):
    with pytest.raises(ValueError, match="order must be"):
        Field(order)


@pytest.mark.parametrize(
    ("method", "arguments", "complaint"),
    [
        ("add", (4, 1), "a must be a whole number from 0 to 3, got 4"),
        ("add", (np.array([4], dtype=np.uint8), 1), "a must be a whole number"),
        ("multiply", (1, -1), "b must be"),
        ("multiply", ([1, 2], [1, 2, 3]), "broadcast"),
        ("inverse", ([1, 0],), "non-zero"),
        ("rank", ([1, 2],), "a matrix"),
        ("matmul", ([[1, 2]], [[1, 2]]), "b must be of shape"),
        ("solve", ([[1, 2]], [[1]]), "a must be of shape"),
        ("solve", ([[1, 1], [1, 1]], [[1], [1]]), "invertible"),
    ],
)
def test_bad_operands(method, arguments, complaint):
    with pytest.raises(ValueError, match=complaint):
        getattr(Field(4), method)(*arguments)
