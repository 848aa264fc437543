import numpy as np
import pytest

from caching_kit import plane
from caching_kit.coding import Field

POSITIONS = plane.uniform_positions(stations=60, width=100, height=100, seed=1)
RUN = {"message": "Coded caches, café".encode(), "parts": 5, "positions": POSITIONS, "seed": 1}


@pytest.mark.parametrize("strategy", ["uncoded", "coded"])
@pytest.mark.parametrize("q", [2, 8, 256, 65536])
def test_the_client_takes_the_nearest_useful_packets_and_decodes(strategy, q):
    got = plane.retrieve(strategy, client=(30, 70), field_size=q, **RUN)
    assert got.message == RUN["message"]
    distances = np.linalg.norm(POSITIONS - (30, 70), axis=1)
    contacted, skipped = [], []
    for station in np.argsort(distances):
        if len(contacted) < 5:
            useful = Field(q).rank(got.vectors[[*contacted, station]]) > len(contacted)
            (contacted if useful else skipped).append(station)
    assert (got.contacted.tolist(), got.skipped.tolist()) == (contacted, skipped)
    assert got.distances == pytest.approx(distances[contacted])


def test_contents_depend_on_the_seed_and_not_on_the_client():
    here, there = (plane.retrieve("coded", client=spot, **RUN) for spot in [(0, 0), (99, 99)])
    assert here.packets == there.packets
    assert set(here.contacted).isdisjoint(there.contacted)
    assert here.packets != plane.retrieve("coded", client=(0, 0), **RUN | {"seed": 2}).packets


def test_uncoded_packets_are_pieces_of_the_message():
    got = plane.retrieve("uncoded", client=(0, 0), **RUN)
    pieces = dict(zip(got.vectors.argmax(axis=1), got.packets, strict=True))
    assert b"".join(pieces[i] for i in range(5)).startswith(RUN["message"])


@pytest.mark.parametrize("allow_zero", [False, True])
def test_zero_vectors_appear_only_when_allowed(allow_zero):
    run = RUN | {"parts": 1, "field_size": 2, "allow_zero": allow_zero}
    assert (plane.retrieve("coded", client=(0, 0), **run).vectors == 0).any() == allow_zero


@pytest.mark.parametrize("stations", [0, 1, 4])
def test_too_few_stations_give_no_message(stations):
    got = plane.retrieve("uncoded", client=(0, 0), **RUN | {"positions": POSITIONS[:stations]})
    assert got.message is None
    assert sorted([*got.contacted, *got.skipped]) == list(range(stations))
