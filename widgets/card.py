"""Exercise and prediction cards. The questions and their marking live in the exercises package."""

import random
from collections.abc import Callable, Mapping
from html import escape
from typing import Any

import ipywidgets as ipw

from caching_kit_exercises import Challenge, Choice, Question, Verdict
from caching_kit_widgets.controls import box, button, choice, html, make, typed
from caching_kit_widgets.explorer import Explorer
from caching_kit_widgets.kept import Kept, field

Recipe = Callable[[random.Random], Question]
_HEADINGS = {"right": "Right.", "wrong": "Not yet.", "unclear": ""}
_LONGEST_KEPT = 1000  # characters of an answer
_MOST_SLIPS = 30


def _verdict_html(verdict: Verdict, heading: str) -> str:
    return f'<p role="status" class="ck-{verdict.kind}"><b>{heading}</b> {verdict.message}</p>'


def _options(question: Choice) -> dict[str, str]:
    return {option.text: option.text for option in question.options}


class Exercise(Kept):
    """A question that answers the learner, with hints in steps and a worked solution.

    `recipe` draws the question from a random generator. A challenge is answered by setting the
    controls of `explorer`.
    """

    def __init__(self, recipe: Recipe, explorer: Explorer | None = None) -> None:
        self._recipe, self.explorer = recipe, explorer
        self._draw = 0  # the seed: everyone in a class starts from the same numbers
        self.question = recipe(random.Random(self._draw))
        self._hints, self._solved, self._done = 0, False, False
        self._checked: Any = None  # what the feedback is about
        self._tries = 0  # wrong answers
        self._slips: list[list[int]] = []  # the draw, and which of its named mistakes was made
        self.prompt, self.feedback, self.help = html("ck-prompt"), html("ck-reply"), html("ck-help")
        self.answer: ipw.ValueWidget | None = None
        if isinstance(self.question, Challenge):
            if explorer is None:
                raise ValueError("a challenge needs the explorer on which it is answered")
            entry = [button("Check my settings", self.check, "ck-primary")]
        else:
            if isinstance(self.question, Choice):
                self.answer = choice("", None, _options(self.question))
            else:
                self.answer = typed("Your answer", placeholder=self.question.placeholder)
            self.answer.observe(self._answered, "value")
            entry = [self.answer, button("Check", self.check, "ck-primary")]
        self.hint_button = button("Hint", self.hint, "ck-quiet")
        self.solution_button = button("Worked solution", self.solve, "ck-quiet")
        tools = [self.hint_button, self.solution_button]
        if any(recipe(random.Random(seed)).prompt != self.question.prompt for seed in range(1, 6)):
            tools.append(button("New numbers", self.redraw, "ck-quiet"))
        super().__init__(
            [
                make(ipw.HTML, "ck-title", value=f"Exercise: {escape(self.question.title)}"),
                self.prompt,
                box("ck-entry", *entry),
                self.feedback,
                self.help,
                box("ck-tools", *tools),
            ],
            _dom_classes=["ck-card", "ck-exercise"],
        )
        self._present()

    @property
    def name(self) -> str:
        return f"exercise {getattr(self._recipe, '__name__', self.question.title)}"

    @property
    def solution(self) -> str:
        """The worked solution, as HTML."""
        text = self.question.solution
        if isinstance(self.question, Choice):
            right = next(option for option in self.question.options if option.right)
            text = f"“{escape(right.text)}” {text or right.reason}"
        return f"<p><b>Solution.</b> {text}</p>"

    def check(self) -> None:
        """Mark what is entered now."""
        if self.answer is not None:
            self._mark(self.answer.value or "")
        elif self.explorer is not None:
            self._mark(self.explorer.settings)
        self.keep()

    def hint(self) -> None:
        """Show one more hint."""
        self._hints = min(self._hints + 1, len(self.question.hints))
        self._show_help()

    def solve(self) -> None:
        """Show the worked solution."""
        self._solved = True
        self._show_help()

    def redraw(self) -> None:
        """Ask the same question with other numbers."""
        for draw in range(self._draw + 1, self._draw + 50):
            if (question := self._recipe(random.Random(draw))).prompt != self.question.prompt:
                self._draw, self.question = draw, question
                break
        self._present()

    def state(self) -> dict[str, Any]:
        answer = "" if self.answer is None else self.answer.value or ""
        checked = self._checked[:_LONGEST_KEPT] if isinstance(self._checked, str) else self._checked
        return {
            "draw": self._draw,
            "answer": answer[:_LONGEST_KEPT],
            "checked": checked,
            "hints": self._hints,
            "solution": self._solved,
            "done": self._done,
            "tries": self._tries,
            "slips": self._slips,
        }

    def restore(self, state: Mapping[str, Any]) -> None:
        draw, answer, hints = (
            field(state, "draw", 0),
            field(state, "answer", ""),
            field(state, "hints", 0),
        )
        solved, done, checked = (
            field(state, "solution", False),
            field(state, "done", False),
            state.get("checked"),
        )
        if not isinstance(checked, None | (dict if self.answer is None else str)):
            raise ValueError("checked is damaged")
        tries, slips = field(state, "tries", 0), field(state, "slips", list[Any]())[:_MOST_SLIPS]
        if not all(isinstance(one, list) and list(map(type, one)) == [int, int] for one in slips):
            raise ValueError("slips are damaged")
        self._draw, self.question = draw, self._recipe(random.Random(draw))
        self._present()
        if isinstance(self.question, Choice) and answer and answer not in _options(self.question):
            raise ValueError("that answer is not on offer")
        if self.answer is not None and answer:
            self.answer.value = answer[:_LONGEST_KEPT]
        self._checked, self.feedback.value, self._done = None, "", done
        if checked is not None:
            self._mark(checked)
        self._tries, self._slips = tries, slips  # marking again is not trying again
        self._hints, self._solved = max(0, min(hints, len(self.question.hints))), solved
        self._show_help()

    def _answered(self, change: Any) -> None:
        if change.new and not isinstance(self.question, Choice):
            self.check()
        self.keep()

    def _mark(self, entered: Any) -> None:
        answer = entered
        if self.explorer is not None and self.answer is None:
            answer = self.explorer.values | self.explorer.read_settings(entered)
        verdict = self.question.mark(answer)
        if verdict.kind == "wrong" and entered != self._checked:
            self._tries += 1
            mistake = self.question.which_mistake(verdict)
            if mistake is not None and [self._draw, mistake] not in self._slips:
                self._slips = [*self._slips, [self._draw, mistake]][:_MOST_SLIPS]
        self._checked, self._done = entered, self._done or verdict.kind == "right"
        self.feedback.value = _verdict_html(verdict, _HEADINGS[verdict.kind])

    def _present(self) -> None:
        self._hints, self._solved, self._checked = 0, False, None
        if self.answer is not None and isinstance(self.question, Choice):
            self.answer.options = list(_options(self.question).items())
            self.answer.value = None
        elif self.answer is not None:
            self.answer.value = ""
        words = f"{self.question.prompt} {self.question.instruction}".strip()
        self.prompt.value = words + self.question.figure
        self.feedback.value = ""
        self._show_help()

    def _show_help(self) -> None:
        hints = self.question.hints
        shown = [f"<p><b>Hint {n + 1}.</b> {hints[n]}</p>" for n in range(self._hints)]
        self.help.value = "".join(shown) + self.solution * self._solved
        left, control = len(hints) - self._hints, self.hint_button
        control.description = "Next hint" if self._hints and left else "Hint"
        (control.remove_class if left else control.add_class)("ck-spent")
        self.keep()


class Prediction(Kept):
    """A guess to commit to, above an explorer that stays veiled until then."""

    def __init__(self, question: Choice, explorer: Explorer) -> None:
        self.question, self.explorer = question, explorer
        self._checked = False
        self.answer = choice("", None, _options(question))
        self.answer.observe(self._guessed, "value")
        self.feedback = html("ck-reply")
        self.check_button = button("Was I right?", self.check)
        card = box(
            "ck-card",
            make(ipw.HTML, "ck-title", value="Predict first"),
            html("ck-prompt", question.prompt),
            box("ck-entry", self.answer, self.check_button),
            self.feedback,
        )
        card.add_class("ck-prediction")
        explorer.add_class("ck-veiled")
        super().__init__([card, explorer], _dom_classes=["ck-stack"])

    @property
    def name(self) -> str:
        return f"prediction {self.question.title}"

    def check(self) -> None:
        """Say whether the guess holds, and why."""
        verdict = self.question.mark(self.answer.value)
        heading = {"right": "Yes.", "wrong": "No.", "unclear": ""}[verdict.kind]
        self.feedback.value, self._checked = _verdict_html(verdict, heading), True
        self.keep()

    def state(self) -> dict[str, Any]:
        return {"answer": self.answer.value or "", "checked": self._checked}

    def restore(self, state: Mapping[str, Any]) -> None:
        answer, checked = field(state, "answer", ""), field(state, "checked", False)
        if answer and answer not in _options(self.question):
            raise ValueError("that answer is not on offer")
        self.answer.value = answer or None
        if checked:
            self.check()

    def _guessed(self, _: object) -> None:
        self.explorer.remove_class("ck-veiled")
        self.feedback.value = f'<p class="ck-unclear">{self.question.hints[0]}</p>'
        self._checked = False
        self.keep()
