import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from caching_kit import edge

REACH = {"black": {"black"}, "white": {"white"}, "both": {"black", "white"}}
FOUR = [b"moon", b"", b"zeros\0\0", b"a longer file"]


@st.composite
def networks(draw):
    library = draw(st.lists(st.binary(max_size=20), min_size=1, max_size=6))
    requests = st.lists(st.integers(0, len(library) - 1), max_size=4)
    return library, draw(st.integers(0, len(library))), {group: draw(requests) for group in REACH}


def check(scheme, library, cache, demand):
    done = edge.deliver(scheme, library=library, cache=cache, **demand)
    users = [(group, file) for group, row in demand.items() for file in row]
    assert done.recovered == tuple(library[file] for _, file in users)

    n, c = len(library), edge.count_requests(**demand)
    saved = min(cache, n - cache) * c.Z if scheme == "ecc" else 0
    assert len(done.transmissions) == (n - cache) * c.J + max(n - 2 * cache, 0) * c.K_2 - saved
    assert done.load == len(done.transmissions) / n
    widths = [len(packet.terms) for packet in done.transmissions]
    assert widths == sorted(widths, reverse=True)

    stored = {relay: {p.terms[0] for p in packets} for relay, packets in done.caches.items()}
    assert [len(terms) for terms in stored.values()] == [n * cache] * 2
    for (group, file), receipts in zip(users, done.received, strict=True):
        assert len({receipt.term for receipt in receipts}) == len(receipts) == n
        for receipt in receipts:
            assert receipt.term[0] == file and receipt.relay in REACH[group]
            if receipt.transmission is None:
                assert receipt.term in stored[receipt.relay]
            else:
                others = set(done.transmissions[receipt.transmission].terms) - {receipt.term}
                assert others == {receipt.cancelled} - {None}
                assert others <= stored[receipt.relay]


@pytest.mark.parametrize("scheme", ["mds", "ecc"])
@settings(derandomize=True, deadline=None, max_examples=120)
@given(networks())
@example((FOUR, 0, {"black": [0, 1], "white": [1, 2], "both": [3]}))
@example((FOUR, 3, {"black": [0, 1], "white": [1, 2], "both": [3, 0]}))
@example((FOUR, 4, {"black": [0], "white": [1], "both": [2]}))
@example((FOUR, 1, {"black": [], "white": [1, 2], "both": [2, 3]}))
@example((FOUR, 2, {"black": [], "white": [], "both": []}))
def test_everyone_decodes_from_the_papers_count_of_packets(scheme, network):
    check(scheme, *network)


@pytest.mark.parametrize(
    ("scheme", "files", "cache"),
    [("mds", 100, 99), ("mds", 128, 128), ("mds", 200, 60), ("ecc", 200, 60)],
)
def test_large_libraries(scheme, files, cache):
    random = np.random.default_rng(1)
    library = [random.bytes(files + 50) for _ in range(files)]
    check(scheme, library, cache, {"black": [0, 7], "white": [7, 99], "both": [3]})


def test_example_1_numbers_the_coded_packets():
    done = edge.deliver("mds", library=[b"moon", b"star"], cache=1, black=[0], white=[0])
    assert [packet.terms for packet in done.caches["black"]] == [((0, 0),), ((1, 0),)]
    assert [packet.terms for packet in done.caches["white"]] == [((0, 1),), ((1, 1),)]
    assert [packet.terms for packet in done.transmissions] == [((0, 2),)]


def test_example_2_sends_the_xor_of_two_halves():
    done = edge.deliver("ecc", library=[b"moon", b"star"], cache=1, black=[0], white=[1])
    assert [packet.payload for packet in done.caches["white"]] == [b"on", b"ar"]
    assert done.transmissions[0].payload == bytes(a ^ b for a, b in zip(b"on", b"st", strict=True))
    assert done.received[0] == (
        edge.Receipt((0, 0), "black"),
        edge.Receipt((0, 1), "black", transmission=0, cancelled=(1, 0)),
    )
