import functools
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from caching_kit import eviction
from caching_kit.popularity import zipf

POLICIES = ["lru", "fifo", "belady"]
streams = st.lists(st.integers(-2, 4), max_size=30)
seeded = settings(derandomize=True, deadline=None)


def most_hits(requests, cache):
    """By trying every choice of whom to evict."""

    @functools.cache
    def best(time, held):
        if time == len(requests):
            return 0
        item = requests[time]
        if item in held or len(held) < cache:
            return (item in held) + best(time + 1, held | {item})
        return max(best(time + 1, held - {victim} | {item}) for victim in held)

    return best(0, frozenset()) if cache else 0


@seeded
@given(streams)
def test_one_pass_gives_lrus_hits_at_every_size(requests):
    one_by_one = [eviction.hits("lru", requests, cache=size).sum() for size in range(9)]
    assert eviction.replay("lru", requests, cache=range(9)).tolist() == one_by_one


@seeded
@given(streams, st.integers(0, 5))
def test_no_choices_beat_beladys(requests, cache):
    lru, fifo, belady = (eviction.replay(policy, requests, cache=cache) for policy in POLICIES)
    assert belady == most_hits(requests, cache) >= max(lru, fifo)


@pytest.mark.skipif(sys.platform == "win32", reason="libcachesim does not run on Windows")
@pytest.mark.parametrize("policy", POLICIES)
def test_replay_agrees_with_libcachesim(policy, tmp_path):
    from support import oracle

    requests = np.random.default_rng(1).choice(500, 20_000, p=zipf(files=500, exponent=0.8))
    oracle.write_trace(tmp_path / "trace.bin", requests)
    sizes = [1, 2, 10, 100, 499, 600]
    expected = [oracle.hits(policy, tmp_path / "trace.bin", size) for size in sizes]
    assert eviction.replay(policy, requests, cache=sizes).tolist() == expected


@pytest.mark.parametrize("policy", POLICIES)
def test_names_serve_as_items_and_the_result_has_the_shape_of_cache(policy):
    found = eviction.replay(policy, ["/a", "/b", "/a"], cache=[[1], [2]])
    assert found.tolist() == [[0], [1]] and np.ndim(eviction.replay(policy, [1], cache=1)) == 0


@pytest.mark.parametrize("exponent", [0, 0.4, 0.8, 1.2, 2])
def test_che_is_near_a_replay_and_never_above_the_top_files(exponent):
    wanted, sizes = zipf(files=1000, exponent=exponent), [10, 100, 500]
    requests = np.random.default_rng(1).choice(1000, 200_000, p=wanted)
    settled = eviction.replay("lru", requests, cache=sizes)
    settled -= eviction.replay("lru", requests[:100_000], cache=sizes)
    assert eviction.hit_ratio("lru", wanted, cache=sizes) == pytest.approx(settled / 1e5, abs=0.01)
    every = np.arange(0, 1001, 50)
    static, lru = (eviction.hit_ratio(one, wanted, cache=every) for one in ("static", "lru"))
    assert (lru <= static + 1e-12).all()
    assert static[2] == pytest.approx(wanted[:100].sum())


@pytest.mark.parametrize("policy", ["static", "lru"])
def test_an_empty_cache_never_hits_and_one_with_room_for_all_always_does(policy):
    found = eviction.hit_ratio(policy, [0.2, 0, 0.8, 1e-320], cache=[0, 2.5, 3, 9])
    assert found == pytest.approx([0, 1, 1, 1])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: eviction.replay("lfu", [1], cache=1), "policy"),
        (lambda: eviction.replay("lru", "ABC", cache=1), "requests"),
        (lambda: eviction.replay("lru", [[1], [1, 2]], cache=1), "requests"),
        (lambda: eviction.replay("lru", [1.5], cache=1), "requests"),
        (lambda: eviction.replay("fifo", [1], cache=-1), "cache"),
        (lambda: eviction.hits("lru", [1], cache=[1, 2]), "cache"),
        (lambda: eviction.hit_ratio("fifo", [1], cache=1), "policy"),
        (lambda: eviction.hit_ratio("lru", [3, 1], cache=1), "popularity"),
        (lambda: eviction.hit_ratio("lru", [1], cache=np.nan), "cache"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(ValueError, match=f"^{cause} must be"):
        call()
