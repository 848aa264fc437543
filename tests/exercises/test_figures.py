"""What a printed sheet needs of the recipes: many versions, sound figures and right answers."""

import importlib
import inspect
import math
import re
from functools import cache
from itertools import product
from random import Random
from xml.etree import ElementTree

import pytest

from caching_kit import grid
from caching_kit_exercises import Challenge, Choice

LESSONS = range(1, 14)
RECIPES = {
    f"{lesson}.{name}": function
    for lesson in LESSONS
    for module in [importlib.import_module(f"caching_kit_exercises.lesson{lesson:02}")]
    for name, function in inspect.getmembers(module, inspect.isfunction)
    if function.__module__ == module.__name__ and not name.startswith(("_", "predict_"))
}
ILLUSTRATED = [
    "1.read_a_street",
    "4.wide_gaps",
    "5.count_packets",
    "5.grey_users",
    "7.buy_capacity",
    "8.chain_load",
    "10.follow_the_funnel",
    "12.slope_by_eye",
]


@cache
def versions(name):
    """The different questions among 200 draws. A challenge has none for paper."""
    if isinstance(RECIPES[name](Random(0)), Challenge):
        return []
    return list({q.prompt: q for q in (RECIPES[name](Random(n)) for n in range(200))}.values())


def read(name):
    """Each version, with the numbers that its prompt prints."""
    for question in versions(name):
        found = re.findall(r"\d+(?:,\d{3})*(?:\.\d+)?", question.prompt)
        yield question, [float(n) if "." in n else int(n.replace(",", "")) for n in found]


@pytest.mark.parametrize("lesson", LESSONS)
def test_a_lesson_has_three_recipes_that_vary(lesson):
    assert sum(len(versions(name)) > 1 for name in RECIPES if name.startswith(f"{lesson}.")) >= 3


@pytest.mark.parametrize("name", RECIPES)
def test_a_recipe_that_varies_has_twenty_versions_with_the_same_mistakes(name):
    questions = versions(name)
    assert not any("can type" in question.prompt for question in questions)
    assert all(bool(question.figure) == (name in ILLUSTRATED) for question in questions)
    if len(questions) > 1 and not isinstance(questions[0], Choice):
        assert len(questions) >= 20
        assert len({tuple(question.named_mistakes) for question in questions}) == 1
        assert len({f"{question.answer:.3g}" for question in questions}) > 1


@pytest.mark.parametrize("name", ILLUSTRATED)
def test_a_figure_is_plain_labelled_svg(name):
    for question in versions(name):
        svg = ElementTree.fromstring(question.figure)
        assert svg.get("role") == "img" and svg.get("aria-label") and "$" not in question.figure
        assert "max-width" in svg.get("style") and float(svg.get("font-size")) >= 13
        _, _, width, height = map(float, svg.get("viewBox").split())
        for text in svg.iter("text"):
            assert 0 < float(text.get("x")) < width and 13 <= float(text.get("y")) < height


def test_too_few_caches():
    for question, (per_km2, radius, parts) in read("2.too_few_caches"):
        mean = per_km2 * math.pi * radius**2 / 1e6
        miss = sum(math.exp(-mean) * mean**n / math.factorial(n) for n in range(parts))
        assert question.answer == pytest.approx(miss)


def test_two_halves():
    for question, (few, many) in read("4.two_halves"):
        assert question.answer == pytest.approx((math.exp(-few) + math.exp(-many)) / 2)


def test_grey_users():
    for question, (files, _, room) in read("5.grey_users"):
        alone = 2 if "and E" in question.prompt else 1
        assert question.answer == 3 * (files - room) + alone * (files - 2 * room)


def test_the_printed_chances_give_the_capacity():
    for question, (files, _, room, low, high, *chances, percent) in read("7.buy_capacity"):
        assert len(chances) == high - low + 1
        most = next(j for j in range(low, high + 1) if sum(chances[j - low + 1 :]) <= percent / 100)
        assert question.answer == pytest.approx(most * (1 - room / files))


def test_xor_saving_over_every_set_of_requests():
    for question, (files, room) in read("7.xor_saving"):
        sides = [set(requests) for requests in product(range(files), repeat=2)]
        pairs = sum(min(len(b - w), len(w - b)) for b, w in product(sides, sides)) / files**4
        assert question.answer == pytest.approx(pairs * min(room, files - room) / files)


def test_one_request():
    for question, (*percents, a, b, c, d, g) in read("8.one_request"):
        needs = [(1 - g) * (1 - q) + g * max(1 - 2 * q, 0) for q in (a / b, c / d, 0)]
        need = sum(p * lacks for p, lacks in zip(percents, needs, strict=True)) / 100
        assert question.answer == pytest.approx(need)


def test_the_next_copy_goes_where_it_saves_most():
    for question, (nodes, *numbers) in read("9.next_copy"):
        percents, copies = numbers[:3], numbers[3:]
        saves = [
            p / 100 * (math.sqrt(nodes / c) - math.sqrt(nodes / (c + 1)))
            for p, c in zip(percents, copies, strict=True)
        ]
        assert sum(copies) == nodes - 1 and question.answer == pytest.approx(max(saves))


def test_follow_the_funnel():
    def sent(x, y):
        """What a node with one request of its own sends along each of its ways."""
        arriving = sent(x + 1, y) if x < 2 else 0
        if y < 2:
            arriving += sent(x, y + 1) * (1 if y else 2)
        return (1 + arriving) / (2 if y else 1)

    for question, (*_, rate, x, y, _, _) in read("10.follow_the_funnel"):
        assert question.answer == pytest.approx(rate * sent(x, y))


def test_find_the_floor():
    for question, (_, _, files, room, *_) in read("10.find_the_floor"):
        assert question.answer == pytest.approx(2**0.5 / 6 * (math.sqrt(files / room) - 1))


def test_the_law_of_spare_room_matches_the_exact_cost_of_a_larger_network():
    for question, (nodes, room, tau, *libraries) in read("11.spare_room"):
        spares, larger = [10**6 * (room * nodes - files) for files in libraries], 10**9 * nodes
        before, after = (
            grid.zipf_replication(files=room * larger - n, exponent=tau, nodes=larger, cache=room)
            for n in spares
        )
        assert question.answer == pytest.approx(after.cost / before.cost, rel=0.01)
