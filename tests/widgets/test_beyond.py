"""Lessons 14 and 15: what their prose promises, and that any author could have built them."""

import ast
import re
from itertools import combinations, product
from pathlib import Path

import numpy as np
import pytest

import caching_kit_widgets
from caching_kit import eviction, multicast
from caching_kit_widgets.beyond import evicting, gains, learning, mixing, staying


def numbers(reading):
    return [float(found) for found in re.findall(r"\d+(?:\.\d+)?", reading)]


@pytest.mark.parametrize("path", sorted(Path(evicting.__file__).parent.glob("*.py")), ids=str)
def test_they_import_only_public_names(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("caching_kit"):
            assert node.module in ("caching_kit", "caching_kit_widgets")
            if node.module == "caching_kit_widgets":
                assert {one.name for one in node.names} <= set(caching_kit_widgets.__all__)


@pytest.mark.parametrize("stream", evicting.STREAMS)
def test_the_best_play_matches_belady_and_lru_wins_or_fails_as_promised(stream):
    requests = evicting.STREAMS[stream]

    def best(evicted):
        found = evicting._play(requests, evicted)[1]
        over = len(found) == len(requests)
        return sum(found) if over else max(best((*evicted, slot)) for slot in range(3))

    lru, fifo, belady = (eviction.replay(rule, list(requests), cache=3) for rule in evicting.RULES)
    assert best(()) == belady > lru
    assert lru == 0 if stream == "loop" else lru > fifo


def test_the_stays_are_much_alike_and_near_ches_time():
    explorer = staying.explorer()
    for cache in staying.SPANS:
        stays, che = explorer.set(cache=cache, trials=300).shown.table.values()
        assert stays.std() < 0.1 * stays.mean()
        assert stays.mean() == pytest.approx(che, rel=0.03)


def test_knowing_wins_until_the_fashion_is_fast():
    explorer = learning.shifting()
    lru, start, _ = numbers(explorer.shown.reading)
    assert start > lru + 10
    for cache in (10, 30, 100, 300):
        lru, start, hindsight = numbers(
            explorer.choose("Fast fashion").set(cache=cache).shown.reading
        )
        assert lru > start and (cache != 100 or lru > hindsight)
    assert explorer.set(cache=100).shown.table["fixed at the start"][-10:].mean() < 0.15


@pytest.mark.parametrize("cache", [1, 2])
def test_no_packet_serves_more_than_t_plus_1_users(cache):
    explorer = mixing.explorer().set(cache=cache)
    mixes = [mix for size in range(1, 5) for mix in combinations(range(9), size)]
    served = [
        numbers(explorer.view(cache=cache, mix=mix, small_mix=mix).reading)[0] for mix in mixes
    ]
    assert max(served) == cache + 1
    assert "gives 3 of the 3" in explorer.choose("Show a solution").shown.reading


def test_the_loads_keep_within_the_takeaways_bounds():
    for users, files in product((2, 3, 10, 57, 100), (5, 100)):
        t = np.arange(1, users + 1)
        network = {"users": users, "files": files, "cache": np.minimum(t * files / users, files)}
        worst, bound = multicast.load(**network, demand="worst"), (users - t) / (t + 1)
        assert (multicast.load(**network) <= worst + 1e-9).all() and (worst <= bound + 1e-9).all()
        assert (bound < files / network["cache"]).all()


def test_a_thousand_times_the_pieces_raise_the_gain_by_about_a_half():
    explorer = gains.pieces()
    assert "groups of 24" in explorer.shown.reading
    loads = [explorer.set(limit=limit).shown.table["limited"][-1] for limit in (10**6, 10**9)]
    assert 1.4 < loads[0] / loads[1] < 1.7
