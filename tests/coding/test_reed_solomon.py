from itertools import combinations

import numpy as np
import pytest

from caching_kit.coding import Field, decode, encode, reed_solomon


@pytest.mark.parametrize(("order", "parts"), [(2, 1), (2, 2), (7, 3), (8, 4), (16, 3)])
def test_every_choice_of_k_packets_is_independent(order, parts):
    field = Field(order)
    vectors = reed_solomon(parts=parts, packets=order, field=field)
    assert (field.rank(vectors[list(combinations(range(order), parts))]) == parts).all()


def test_rows_are_powers():
    expected = [[pow(x, k, 7) for k in range(4)] for x in range(6)]
    assert reed_solomon(parts=4, packets=6, field=Field(7)).tolist() == expected


def test_a_long_code_repairs_real_bytes():
    field, random = Field(2**16), np.random.default_rng(1)
    vectors, message = reed_solomon(parts=20, packets=400, field=field), random.bytes(333)
    packets, kept = encode(message, vectors=vectors, field=field), random.permutation(400)[:20]
    assert decode([packets[i] for i in kept], vectors=vectors[kept], field=field) == message


@pytest.mark.parametrize(
    ("name", "value"), [("parts", 0), ("packets", 2), ("packets", 257), ("field", 256)]
)
def test_refuses(name, value):
    with pytest.raises(ValueError, match=f"{name} must be"):
        reed_solomon(**{"parts": 3, "packets": 5, "field": Field(256), name: value})
