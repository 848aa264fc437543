"""The kinds of question, and how each marks an answer.

Prompts, hints and feedback are our own HTML, with formulas between dollar signs. A verdict never
repeats the learner's text, only the value that was read from it, or a word that could not be.
"""

import contextlib
import html
import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from random import Random
from typing import Any, Literal, NamedTuple

from caching_kit_exercises.numerals import readings


class Verdict(NamedTuple):
    """An "unclear" answer is not wrong: it could not be read, and the message asks again."""

    kind: Literal["right", "wrong", "unclear"]
    message: str


class Mistake(NamedTuple):
    """A likely wrong answer, and what to say to someone who gives it."""

    answer: Any
    feedback: str


class Option(NamedTuple):
    """One choice, in plain text, and the reason why it is right or wrong."""

    text: str
    reason: str
    right: bool = False


@dataclass(frozen=True, kw_only=True)
class Question:
    """What every kind has in common.

    `title` is plain text. `prompt`, `hints` and `solution` are HTML, with formulas between dollar
    signs. The hints are shown one at a time. `figure` is SVG, shown under the prompt.
    """

    title: str
    prompt: str
    hints: Sequence[str]
    solution: str = ""
    figure: str = ""

    @property
    def placeholder(self) -> str:
        """What an empty answer field shows."""
        return ""

    @property
    def instruction(self) -> str:
        """A sentence to follow the prompt, on the form that the answer should take."""
        return ""

    def mark(self, answer: Any) -> Verdict:
        """Judge an answer. No input makes this raise."""
        raise NotImplementedError

    @property
    def named_mistakes(self) -> list[str]:
        """The likely mistakes in words, for an instructor's report."""
        return [mistake.feedback for mistake in getattr(self, "mistakes", ())]

    def which_mistake(self, verdict: Verdict) -> int | None:
        """The place in `named_mistakes` of the one that earned a verdict, if one did."""
        said = [mistake.feedback for mistake in getattr(self, "mistakes", ())]
        found = [words for words in said if verdict.kind == "wrong" and words in verdict.message]
        return said.index(max(found, key=len)) if found else None


@dataclass(frozen=True, kw_only=True)
class Number(Question):
    """Answered by a number within a relative `tolerance`; 0 asks for a whole number exactly.

    `unit` may follow the number that is typed. Each of `mistakes` has feedback of its own.
    """

    answer: float
    unit: str = ""
    tolerance: float = 0.01
    mistakes: Sequence[Mistake] = ()

    @property
    def placeholder(self) -> str:
        return "a number or a calculation" + f" ({self.unit})" * bool(self.unit)

    @property
    def instruction(self) -> str:
        return (
            f"Answer to within {100 * self.tolerance:g}%." if self.tolerance else "Answer exactly."
        )

    @property
    def stated(self) -> str:
        """The answer with its unit."""
        exact = f"{self.answer:.4g}" if abs(self.answer) < 1e4 else f"{self.answer:,.0f}"
        return f"{exact} {self.unit}".strip()

    def _near(self, value: float, target: float, slack: float = 1) -> bool:
        return math.isclose(value, target, rel_tol=slack * self.tolerance + 1e-9)

    def mark(self, answer: str) -> Verdict:
        try:
            values = readings(answer, self.unit)
        except ValueError as error:
            return Verdict("unclear", str(error))
        # Of two readings, take the one that is right, or else the one that is nearer.
        value = min(
            values, key=lambda one: abs(one - self.answer) / (abs(one) + abs(self.answer) or 1)
        )
        kind, message = self._judge(value, answer)
        plain = len(values) == 1 and re.fullmatch(r"-?[\d.\s]+(e[-+]?\d+)?[a-z² ]*", answer)
        return Verdict(kind, message if plain else f"Read as {value:.6g}. {message}")

    def _judge(self, value: float, answer: str) -> Verdict:
        if self._near(value, self.answer):
            return Verdict("right", f"The answer is {self.stated}.")
        for mistake in sorted(self.mistakes, key=lambda one: abs(one.answer - value)):
            if self._near(value, mistake.answer):
                return Verdict("wrong", mistake.feedback)
        if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", answer.strip()) and self._near(
            1000 * value, self.answer
        ):
            return Verdict("unclear", f"Do you mean {1000 * value:.0f}? Type it without the point.")
        if 0 < self.answer < 1 and "%" not in answer and self._near(value / 100, self.answer):
            return Verdict("unclear", f"Do you mean {value:g}%? If so, add the % sign.")
        if self._near(value, self.answer, slack=5):
            return Verdict("wrong", "You are close. Keep more digits along the way.")
        return Verdict("wrong", f"{value:g} is too {'high' if value > self.answer else 'low'}.")


@dataclass(frozen=True, kw_only=True)
class Formula(Question):
    """Answered by any formula equivalent to `answer`. `symbols` gives each symbol's range.

    SymPy compares the two at eight points of those ranges. Unlike `simplify`, that always ends,
    and it does not miss an identity for want of the right rewriting. `typing` says how to type
    any unusual symbol, and is left off a printed sheet.
    """

    answer: str
    symbols: Mapping[str, tuple[float, float]]
    mistakes: Sequence[Mistake] = ()
    typing: str = ""

    @property
    def instruction(self) -> str:
        return self.typing

    @property
    def placeholder(self) -> str:
        return f"a formula in {', '.join(self.symbols)}"

    def mark(self, answer: str) -> Verdict:
        from caching_kit_exercises import algebra  # SymPy would slow the opening of every page

        random = Random(0)
        points = [{s: random.uniform(*span) for s, span in self.symbols.items()} for _ in range(8)]

        def values(text: str, long_divisors: bool = False) -> list[Any]:
            expression = algebra.parse(text, self.symbols, long_divisors=long_divisors).expression
            return [algebra.evaluate(expression, point) for point in points]

        def same(these: list[Any], those: list[Any]) -> bool:
            return all(abs(a - b) <= 1e-9 * abs(b) for a, b in zip(these, those, strict=True))

        try:
            echo = f"Read as $\\displaystyle {algebra.parse(answer, self.symbols).latex}$."
            found = values(answer)
        except ValueError as error:
            return Verdict("unclear", str(error))
        right = values(self.answer)
        if same(found, right):
            return Verdict("right", echo)
        with contextlib.suppress(ValueError):
            if same(values(answer, long_divisors=True), right):
                ask = "Did you mean that? If not, put brackets round the whole divisor."
                return Verdict("unclear", f"{echo} {ask}")
        general = "That differs from the answer. Try it on a small case that you can work out."
        feedback = next(
            (m.feedback for m in self.mistakes if same(found, values(m.answer))), general
        )
        return Verdict("wrong", f"{echo} {feedback}")


@dataclass(frozen=True, kw_only=True)
class Choice(Question):
    """Answered by one option. As a prediction, its first hint says where to look."""

    options: Sequence[Option]

    @property
    def named_mistakes(self) -> list[str]:
        return [f"Chose “{html.escape(option.text)}”" for option in self.options]

    def which_mistake(self, verdict: Verdict) -> int | None:
        reasons = [option.reason for option in self.options]
        return reasons.index(verdict.message) if verdict.kind == "wrong" else None

    def mark(self, answer: str | None) -> Verdict:
        for option in self.options:
            if option.text == answer:
                return Verdict("right" if option.right else "wrong", option.reason)
        return Verdict("unclear", "Choose one of the answers first.")


@dataclass(frozen=True, kw_only=True)
class Challenge(Question):
    """Answered by setting an explorer's controls.

    `given` are the settings that the prompt fixes, each with the words that name it. `judge`
    marks the rest. `answer` is one setting that wins, and the mistakes are some that do not.
    """

    given: Mapping[str, tuple[Any, str]]
    judge: Callable[[Mapping[str, Any]], Verdict]
    answer: Mapping[str, Any]
    mistakes: Sequence[Mistake] = ()

    @property
    def named_mistakes(self) -> list[str]:
        return [f"Was told “… {mistake.feedback} …”" for mistake in self.mistakes]

    def mark(self, answer: Mapping[str, Any]) -> Verdict:
        unset = [
            words
            for name, (value, words) in self.given.items()
            if not (
                math.isclose(answer[name], value)
                if isinstance(value, float)
                else answer[name] == value
            )
        ]
        if unset:
            return Verdict("unclear", f"First set {' and '.join(unset)} in the explorer.")
        return self.judge(answer)
