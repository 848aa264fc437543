"""Exercise and prediction cards. The questions and their marking live in the exercises package."""

import random
from collections.abc import Callable
from html import escape

import ipywidgets as ipw

from caching_kit_exercises import Challenge, Choice, Question, Verdict
from caching_kit_widgets.controls import box, button, choice, html, make, typed
from caching_kit_widgets.explorer import Explorer

Recipe = Callable[[random.Random], Question]
_HEADINGS = {"right": "Right.", "wrong": "Not yet.", "unclear": ""}


def _verdict_html(verdict: Verdict, heading: str) -> str:
    return f'<p role="status" class="ck-{verdict.kind}"><b>{heading}</b> {verdict.message}</p>'


def _options(question: Choice) -> dict[str, str]:
    return {option.text: option.text for option in question.options}


class Exercise(ipw.Box):
    """A question that answers the learner, with hints in steps and a worked solution.

    `recipe` draws the question from a random generator. A challenge is answered by setting the
    controls of `explorer`.
    """

    def __init__(self, recipe: Recipe, explorer: Explorer | None = None) -> None:
        self._recipe, self.explorer = recipe, explorer
        self._random = random.Random(0)  # everyone in a class starts from the same numbers
        self.question = recipe(self._random)
        self._hints, self._solved = 0, False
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
                self.answer.observe(lambda change: self.check() if change.new else None, "value")
            entry = [self.answer, button("Check", self.check, "ck-primary")]
        self._hint = button("Hint", self.hint, "ck-quiet")
        tools = [self._hint, button("Worked solution", self.solve, "ck-quiet")]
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

    def check(self) -> None:
        """Mark what is entered now."""
        if self.answer is not None:
            verdict = self.question.mark(self.answer.value)
        else:
            verdict = self.question.mark(self.explorer and self.explorer.values)
        self.feedback.value = _verdict_html(verdict, _HEADINGS[verdict.kind])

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
        drawn = (self._recipe(self._random) for _ in range(50))
        self.question = next((q for q in drawn if q.prompt != self.question.prompt), self.question)
        self._present()

    def _present(self) -> None:
        self._hints, self._solved = 0, False
        if self.answer is not None and isinstance(self.question, Choice):
            self.answer.options = list(_options(self.question).items())
            self.answer.value = None
        elif self.answer is not None:
            self.answer.value = ""
        self.prompt.value, self.feedback.value = self.question.prompt, ""
        self._show_help()

    def _show_help(self) -> None:
        hints = self.question.hints
        shown = [f"<p><b>Hint {n + 1}.</b> {hints[n]}</p>" for n in range(self._hints)]
        if self._solved:
            shown.append(f"<p><b>Solution.</b> {self.question.solution}</p>")
        self.help.value = "".join(shown)
        left = len(hints) - self._hints
        self._hint.description = "Next hint" if self._hints and left else "Hint"
        (self._hint.remove_class if left else self._hint.add_class)("ck-spent")


class Prediction(ipw.Box):
    """A guess to commit to, above an explorer that stays veiled until then."""

    def __init__(self, question: Choice, explorer: Explorer) -> None:
        self.question, self.explorer = question, explorer
        self.answer = choice("", None, _options(question))
        self.answer.observe(self._guessed, "value")
        self.feedback = html("ck-reply")
        card = box(
            "ck-card",
            make(ipw.HTML, "ck-title", value="Predict first"),
            html("ck-prompt", question.prompt),
            box("ck-entry", self.answer, button("Was I right?", self.check)),
            self.feedback,
        )
        card.add_class("ck-prediction")
        explorer.add_class("ck-veiled")
        super().__init__([card, explorer], _dom_classes=["ck-stack"])

    def check(self) -> None:
        """Say whether the guess holds, and why."""
        verdict = self.question.mark(self.answer.value)
        heading = {"right": "Yes.", "wrong": "No.", "unclear": ""}[verdict.kind]
        self.feedback.value = _verdict_html(verdict, heading)

    def _guessed(self, _: object) -> None:
        self.explorer.remove_class("ck-veiled")
        self.feedback.value = f'<p class="ck-unclear">{self.question.hints[0]}</p>'
