import numpy as np
import pytest

from caching_kit.coding import Field, decode, encode

MESSAGES = [b"", b"\0", b"\x80", b"ends like padding\x80\0\0", bytes(range(256))]


@pytest.mark.parametrize("bits", range(1, 17))
@pytest.mark.parametrize("parts", [1, 3, 8])
def test_round_trip(bits, parts):
    field = Field(2**bits)
    vectors = np.random.default_rng(bits).integers(field.order, size=(parts + 20, parts))
    for message in MESSAGES:
        packets = encode(message, vectors=vectors, field=field)
        assert len(packets[0]) <= len(message) // parts + bits
        assert decode(packets[3:], vectors=vectors[3:], field=field) == message


@pytest.mark.parametrize("bits", range(1, 17))
def test_unit_vectors_store_the_parts_and_ones_store_their_xor(bits):
    vectors = [[1, 0], [0, 1], [1, 1]]
    first, second, both = encode(bytes(range(99)), vectors=vectors, field=Field(2**bits))
    assert (first + second).startswith(bytes(range(99)))
    assert both == bytes(a ^ b for a, b in zip(first, second, strict=True))


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"message": "text"}, "message must be bytes"),
        ({"vectors": [1, 2]}, "shape of vectors"),
        ({"vectors": [[256]]}, "vectors must be"),
        ({"field": Field(3)}, "power of 2"),
        ({"field": 256}, "field must be"),
    ],
)
def test_encode_refuses(change, complaint):
    with pytest.raises(ValueError, match=complaint):
        encode(**{"message": b"", "vectors": [[1]], "field": Field(256)} | change)


@pytest.mark.parametrize(
    ("packets", "vectors", "complaint"),
    [
        ([b"a", b"a"], [[1, 1], [2, 2]], "rank of vectors must be 2, got 1"),
        ([b"a"], [[1, 0], [0, 1]], "one for each vector"),
        (["a"], [[1]], "bytes objects"),
        ([b"a", b"bc"], [[1, 0], [0, 1]], "lengths of packets"),
        ([b"a"], [[1]], "made by encode"),
        ([b""], [[1]], "made by encode"),
    ],
)
def test_decode_refuses(packets, vectors, complaint):
    with pytest.raises(ValueError, match=complaint):
        decode(packets, vectors=vectors, field=Field(256))
