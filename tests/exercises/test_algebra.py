import contextlib
import sys

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from caching_kit_exercises import Formula, algebra

SYMBOLS = {"k": (1, 9), "λ": (0.1, 2)}


def mark(text, answer="2k/(k+1)"):
    return Formula(title="", prompt="", hints=[], answer=answer, symbols=SYMBOLS).mark(text)


@pytest.mark.parametrize(
    ("answer", "same", "different"),
    [
        ("2k/(k+1)", ["2 - 2/(k+1)", "k^2/(k(k+1)/2)", "G = 2*k / [1 + k]"], ["2k/k+1", "2"]),
        ("k^2", ["k**2", "k²", "kk", "k·k", "--k^2", "exp(2 ln k)", "k^{2}"], ["2k", "-k^2"]),
        ("Gamma(k)", ["(k-1)!", "Γ(k+1)/k", r"\Gamma(k)"], ["k!"]),
        ("1/(λπ)", ["1/(lambda*pi)", "(pi λ)^-1", "1/λ/π"], ["π/λ", "1/(3.14λ)"]),
        ("k/2", ["0.5k", "0,5 k", "√(k²/4)"], ["1/(2k)"]),
        ("min(k, 5)", ["(k + 5 - sqrt((k-5)^2))/2", "min(5,k)"], ["k", "5", "max(k,5)"]),
        ("2^(k^0.5)", ["2^k^.5"], ["(2^k)^0.5"]),
    ],
)
def test_equivalent_forms_pass_and_others_fail(answer, same, different):
    assert [mark(text, answer).kind for text in same] == ["right"] * len(same)
    assert [mark(text, answer).kind for text in different] == ["wrong"] * len(different)


def test_the_echo_shows_how_the_text_was_read():
    assert r"\frac{2 \, k}{k + 1}" in mark("2k/(k+1)").message


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("9^9^9^9", "huge power"),
        ("(10^9)!", "huge power"),
        ("exp(exp(exp(k)))", "huge power"),
        ("(" * 30 + "k" + ")" * 30, "nested"),
        ("k+" * 100 + "k", "more than 120 characters"),
        ("__import__('os')", "Use only k, λ"),
        ("k.real", "Use only"),
        ("K", "Capital letters matter"),
        ("tau", "Use only"),
        ("(k", "not closed"),
        ("k)", "stray"),
        ("k+", "missing"),
        ("", "Type a formula"),
        ("Gamma(k, 2)", "take one"),
        ("1/(k-k)", "no real value"),
        ("sqrt(-k)", "no real value"),
        ("Gamma(0)", "no real value"),
    ],
)
def test_the_rest_is_refused_with_its_reason(text, reason):
    verdict = mark(text)
    assert verdict.kind == "unclear" and reason in verdict.message


PIECES = [*"kλe019+-*/^!(),² ", "pi", "99", ".5", "sqrt", "exp", "log", "Gamma", "min", "max"]
FORMULAS = st.recursive(
    st.sampled_from(["k", "λ", "0", "1", "999", "0.001", "e"]),
    lambda inner: (
        st.builds("({}){}({})".format, inner, st.sampled_from("+-*/^"), inner)
        | st.builds("{}({})".format, st.sampled_from(["exp", "Gamma", "log", "sqrt", "-"]), inner)
        | st.builds("max({},{})".format, inner, inner)
    ),
    max_leaves=12,
)


@contextlib.contextmanager
def counted_calls():
    """Counts Python calls, as a measure of work that no clock affects, and lists compilers used."""
    seen = {"calls": 0, "executed": []}

    def watch(frame, event, function):
        seen["calls"] += 1
        if event == "c_call" and function in (eval, exec, compile):
            seen["executed"].append(frame.f_code.co_filename)

    sys.setprofile(watch)
    try:
        yield seen
    finally:
        sys.setprofile(None)


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.text(max_size=200) | st.lists(st.sampled_from(PIECES)).map("".join) | FORMULAS)
@example("((((((999^999)^999)^999)^999)^999)^999)")
@example("max(9^9^9^9, 1)")
@example("sqrt(9^9^9^9)")
@example("Gamma(Gamma(Gamma(999)))")
def test_any_text_is_answered_or_refused_with_bounded_work_and_never_executed(text):
    mark(text)  # SymPy imports some of its modules on first use, and an import is an exec
    with counted_calls() as seen:
        verdict = mark(text)
    assert verdict.kind in ("right", "wrong", "unclear") and "<" not in verdict.message
    assert seen["executed"] == [] and seen["calls"] < 2_000_000


def test_the_watch_would_see_an_eval():
    with counted_calls() as seen:
        eval("1")
    assert seen["executed"] and algebra.parse("k", SYMBOLS).latex == "k"


def test_a_divisor_without_its_brackets_gets_a_question_and_no_wrong_mark():
    question = Formula(
        title="", prompt="", hints=[], answer="k/(4c) + 1", symbols={"k": (1, 9), "c": (2, 9)}
    )
    verdict = question.mark("k/4c + 1")
    assert verdict.kind == "unclear" and "brackets round the whole divisor" in verdict.message
    assert question.mark("k/4*c + 1").kind == question.mark("k/2c + 1").kind == "wrong"
    assert mark("1/λπ", "1/(λπ)").kind == "unclear"
