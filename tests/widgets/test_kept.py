"""A card's state comes back whole, and no record or link can take a control out of its bounds."""

import contextlib
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import lessons

from caching_kit_exercises import lesson02
from caching_kit_widgets import Exercise, Explorer, Prediction
from caching_kit_widgets.kept import Kept
from caching_kit_widgets.plane import cost, retrieval


@pytest.mark.parametrize("page", lessons.LESSONS)
def test_every_card_comes_back_from_its_state(page):
    def cards():
        shown = lessons.run_all(lessons.read(page))
        return [
            *lessons.find(Explorer, shown),
            *lessons.find(Exercise, shown),
            *lessons.find(Prediction, shown),
        ]

    used = cards()
    for card in used:
        card.restore(card.state())  # untouched
    for card in used:
        if isinstance(card, Explorer):
            card.set(**{name: lessons.ends(one)[-1] for name, one in card.controls.items()})
        elif isinstance(card, Exercise):
            card.redraw()
            lessons.answer_rightly(card)
            card.hint()
        else:
            card.answer.index = 1
            card.check()
    for old, new in zip(used, cards(), strict=True):
        new.restore(json.loads(json.dumps(old.state())))
        assert new.state() == old.state()
        if isinstance(old, Explorer):
            assert [new.values[name] for name in new.controls] == [
                old.values[name] for name in old.controls
            ]
        else:
            assert new.feedback.value == old.feedback.value != ""


def test_version_1_of_a_record_still_opens():
    """Readers' browsers hold states like these. Never change them."""
    explorer = cost.miss_explorer()
    explorer.restore({"settings": {"radius": "500", "density": "30", "target": "5%"}})
    assert explorer.values == {"radius": 500, "density": 3e-5, "field_size": 256, "target": 0.05}
    card = Exercise(lesson02.uncoded_miss)
    card.restore(
        {"draw": 2, "answer": "7", "checked": "7", "hints": 1, "solution": False, "done": True}
    )
    assert "Not yet" in card.feedback.value and "Hint 1" in card.help.value and card.state()["done"]
    assert card.name == "exercise uncoded_miss"


TEXTS = st.sampled_from(["1", "256", "-5", "1e400", "nan", "703", "2.5", "\ud800", "x" * 2000, ""])
ANYTHING = st.recursive(
    TEXTS | st.none() | st.booleans() | st.integers() | st.floats(),
    lambda inner: (
        st.lists(inner, max_size=2)
        | st.dictionaries(st.sampled_from(["x", "parts", "message", "radius", "field_size"]), inner)
    ),
    max_leaves=4,
)
FIELDS = ["settings", "draw", "answer", "checked", "hints", "solution", "done"]
CARDS: list[Kept] = [
    retrieval.explorer(),
    Exercise(lesson02.saving),
    Exercise(lesson02.shortest_range, cost.miss_explorer()),
    Prediction(lesson02.predict_gain(), cost.cost_explorer()),
]


@settings(max_examples=300, deadline=None, derandomize=True)
@given(st.dictionaries(st.sampled_from(FIELDS), ANYTHING, max_size=2))
def test_a_hostile_state_is_refused_or_harmless(state):
    for card in CARDS:
        with contextlib.suppress(ValueError):
            card.restore(state)
        json.dumps(card.state(), ensure_ascii=False, allow_nan=False).encode()
    assert CARDS[0].values["x"] in range(0, 1401, 10) and "ck-error" not in CARDS[0].problem.value
