"""A formula exercise's answer is typed text, so each is checked against the library at a point."""

from random import Random

import numpy as np
import pytest

from caching_kit import edge, grid, plane
from caching_kit_exercises import (
    algebra,
    lesson01,
    lesson02,
    lesson03,
    lesson05,
    lesson06,
    lesson07,
    lesson08,
    lesson09,
    lesson10,
    lesson11,
)


def answer(recipe, **point):
    question = recipe(Random(0))
    return float(
        algebra.evaluate(algebra.parse(question.answer, question.symbols).expression, point)
    )


@pytest.mark.parametrize("left", ["p1/p2 >", "p_1/p_2 ≥", "ratio >=", ""])
def test_an_answer_may_have_a_left_side(left):
    assert lesson08.tipping_point(Random(0)).mark(f"{left} (1 + g)/(1 − g)").kind == "right"


def test_plane():
    waits = np.diff(plane.mean_contacts("coded", parts=4, field_size=2))
    assert answer(lesson01.last_packet, k=4, q=2) == pytest.approx(waits[-1])
    setting = {"parts": 5, "density": 0.3, "exponent": 2}
    saving = plane.uncoded_cost(**setting) - plane.coded_cost(**setting)
    assert answer(lesson02.saving, k=5, λ=0.3) == pytest.approx(saving)
    fifth = np.diff(plane.coded_cost(parts=[4, 5], density=0.3, exponent=1))[0]
    assert answer(lesson03.mean_distance, k=5, λ=0.3) == pytest.approx(fifth)


def test_edge():
    done = edge.deliver("ecc", library=[b""] * 7, cache=2, black=[0], white=[1])
    assert answer(lesson05.pair_load, M=2, N=7) == pytest.approx(done.load)
    law = edge.count_pmf("K_B", files=9, black=5, white=3)
    assert answer(lesson06.black_alone, N=9, x=5, w=3) == pytest.approx(np.arange(10) @ law)
    cache = round(answer(lesson07.cache_for_files, N=10, C=2, J=5))
    done = edge.deliver("mds", library=[b""] * 10, cache=cache, black=range(5), white=[])
    assert done.load == 2
    tipping = answer(lesson08.tipping_point, g=0.3)
    for ratio, shares in [(1.01 * tipping, [1, 0]), (0.99 * tipping, [0.5, 0.5])]:
        wanted = np.array([ratio, 1]) / (ratio + 1)
        assert edge.optimal_placement(wanted, cache=1, both_share=0.3).tolist() == shares


def test_grid():
    first, second = grid.optimal_replication([0.75, 0.25], nodes=100, cache=1).density
    assert 3 ** answer(lesson09.on_a_line, n=2) == pytest.approx(first / second)
    holds = np.zeros((1, 5, 5), bool)
    holds[0, 2, 2] = True
    worst = grid.route(grid.Placement(holds=holds), [1]).worst
    assert answer(lesson10.bottleneck, p=1, c=1, N=25) == pytest.approx(worst)
    best = grid.zipf_replication(files=50, exponent=0, nodes=1000, cache=5)
    assert answer(lesson11.bigger_caches, M=50, K=5) == pytest.approx(best.cost)
