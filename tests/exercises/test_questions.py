"""Every question of every lesson, over many seeds."""

import importlib
import inspect
import pkgutil
from itertools import combinations
from random import Random

import pytest

import caching_kit_exercises
from caching_kit_exercises import Challenge, Choice, Formula, Number

MODULES = [
    importlib.import_module(f"caching_kit_exercises.{module.name}")
    for module in pkgutil.iter_modules(caching_kit_exercises.__path__)
    if module.name.startswith("lesson")
]
RECIPES = {
    f"{module.__name__.partition('.')[2]}.{name}": function
    for module in MODULES
    for name, function in inspect.getmembers(module, inspect.isfunction)
    if function.__module__ == module.__name__ and not name.startswith("_")
}


def variants(name):
    if ".predict_" in name:
        return [RECIPES[name]()]
    return {q.prompt: q for q in (RECIPES[name](Random(seed)) for seed in range(60))}.values()


@pytest.mark.parametrize("name", RECIPES)
def test_the_answer_passes_and_each_mistake_gets_its_own_feedback(name):
    for question in variants(name):
        assert question.hints and (question.solution or ".predict_" in name)
        for text in [question.prompt, question.solution, *question.hints]:
            assert text.count("$") % 2 == 0 and not set(text) & set("\t\f\r\a\b"), text
        match question:
            case Number():
                assert question.mark(str(float(question.answer))).kind == "right"
                if question.tolerance:
                    assert question.mark(f"{question.answer:.3g}").kind == "right"
                for mistake in question.mistakes:
                    verdict = question.mark(str(float(mistake.answer)))
                    assert verdict == ("wrong", mistake.feedback), question.prompt
                # No number may be within the tolerance of two of them.
                values = [question.answer, *(mistake.answer for mistake in question.mistakes)]
                for a, b in combinations(values, 2):
                    assert abs(a - b) > question.tolerance * (abs(a) + abs(b)), question.prompt
            case Formula():
                assert question.mark(question.answer).kind == "right"
                for mistake in question.mistakes:
                    verdict = question.mark(mistake.answer)
                    assert verdict.kind == "wrong" and verdict.message.endswith(mistake.feedback)
            case Choice():
                verdicts = [question.mark(option.text) for option in question.options]
                assert [verdict.kind for verdict in verdicts].count("right") == 1
                assert len({verdict.message for verdict in verdicts}) == len(verdicts)
                assert question.mark(None).kind == "unclear"
            case Challenge():
                given = {key: value for key, (value, _) in question.given.items()}
                won = given | dict(question.answer)
                assert question.mark(won).kind == "right"
                for mistake in question.mistakes:
                    verdict = question.mark(won | mistake.answer)
                    assert verdict.kind == "wrong" and mistake.feedback in verdict.message
                for key in given:
                    assert question.mark(won | {key: -1}).kind == "unclear"
            case _:
                pytest.fail(f"no test for {type(question).__name__}")
