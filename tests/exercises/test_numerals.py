import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from caching_kit_exercises import Number
from caching_kit_exercises.numerals import read_number


@pytest.mark.parametrize(
    ("value", "texts"),
    [
        (0.5, ["0.5", "0,5", ".5", "1/2", " 1 / 2 ", "50%", "50 %", "5e-1", "5E-1", "= 0.5"]),
        (0.125, ["0,125", "12,5%", "1.25×10^-1", "1,25 x 10⁻¹", "1.25*10**-1"]),
        (-2, ["-2", "−2", "- 2", "4/-2"]),
        (1000, ["1000", "1 000", "1'000", "10^3", "1,000.0", "1.000,0", "1000 m"]),
        (1234567, ["1,234,567", "1.234.567", "1 234 567"]),
        (965, ["240+350+375", "240 + 350 + 375 metres", "1 000 − 35", "193 x 5", "9.6e2+5 m"]),
        (24, ["4!", "2*3*4", "2**3×3", "sqrt(576) meters", "max(3, 24)"]),
        (15 * (1 - 0.95**30), ["15*(1-0.95^30)", "15(1 − 0,95^30)"]),
        (1 - 13 * math.exp(-4), ["1-13e^-4", "1 - 13 exp(-4)"]),
    ],
)
def test_numbers_are_read_as_people_type_them(value, texts):
    assert [read_number(text, "m") for text in texts] == pytest.approx([value] * len(texts))


@pytest.mark.parametrize(
    ("text", "reply"),
    [
        ("", "Type one number"),
        ("nan", "“nan” could not be read"),
        ("1 2", "Type one number"),
        ("1,2,3", "Type one number"),
        ("5 km", "“km” could not be read"),
        ("2 <b>", "One of the signs|missing"),
        ("(1+2", "not closed"),
        ("9^9^9", "huge power"),
        ("1/0", "divides by zero"),
        ("1e999", "too large"),
        ("1" * 100, "more than 60 characters"),
    ],
)
def test_the_rest_gets_a_reason(text, reply):
    with pytest.raises(ValueError, match=reply):
        read_number(text, "m")


@settings(derandomize=True, deadline=None, max_examples=500)
@given(st.text(max_size=80) | st.text("0123456789.,/%e^x -⁻²", max_size=12))
def test_any_text_is_read_or_refused(text):
    try:
        assert math.isfinite(read_number(text))
    except ValueError as error:
        assert str(error).endswith(".") and "could not convert" not in str(error)


@pytest.mark.parametrize("text", ["7 m2", "7m^2", "7 m²", "7 square metres", "3+4 sq m"])
def test_a_unit_as_it_is_typed(text):
    assert read_number(text, "m²") == 7


@pytest.mark.parametrize("answer", [44200, 44.2])
def test_a_comma_is_read_in_the_way_that_is_right_and_echoed(answer):
    question = Number(title="", prompt="", hints=[], answer=answer)
    kind, message = question.mark("44,200")
    assert kind == "right" and message.startswith(f"Read as {answer}.")
    assert (
        question.mark("45,200").kind == "wrong" and question.instruction == "Answer to within 1%."
    )


@pytest.mark.parametrize(("answer", "text"), [(1250, "1.250"), (0.25, "25")])
def test_a_doubt_about_notation_is_a_question_and_no_wrong_mark(answer, text):
    verdict = Number(title="", prompt="", hints=[], answer=answer).mark(text)
    assert verdict.kind == "unclear" and verdict.message.startswith("Do you mean")
