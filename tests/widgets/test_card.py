import pytest

from caching_kit_exercises import lesson01, lesson02
from caching_kit_widgets import Exercise


def test_hints_come_in_steps_and_then_the_solution():
    card = Exercise(lesson01.useless_cache)
    card.hint()
    assert "Hint 1" in card.help.value and "Hint 2" not in card.help.value
    for _ in range(3):
        card.hint()
    assert card.help.value.count("Hint") == 2 and "Solution" not in card.help.value
    card.solve()
    assert card.question.solution in card.help.value


def test_new_numbers_start_afresh():
    card = Exercise(lesson01.collect_all)
    first = card.question
    card.answer.value = str(first.answer)
    assert "ck-right" in card.feedback.value
    card.solve()
    card.redraw()
    assert (
        card.question.answer != first.answer
        and card.prompt.value == f"{card.question.prompt} Answer to within 1%."
    )
    assert card.answer.value == card.feedback.value == card.help.value == ""


def test_what_is_typed_never_reaches_the_page():
    card = Exercise(lesson01.collect_all)
    card.answer.value = "<img src=x>"
    assert "ck-unclear" in card.feedback.value and "img" not in card.feedback.value


def test_a_challenge_needs_an_explorer():
    with pytest.raises(ValueError, match="needs the explorer"):
        Exercise(lesson02.shortest_range)
