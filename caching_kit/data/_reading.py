"""The three stages in a row, and the one question for a file that leaves doubts.

1. `_unpack` and `_text` turn a file into text.
2. `_formats` turns that into a `Table`.
3. Each reader picks its columns, and reads their values.

Any stage may raise `Ambiguous`. Each answer is then tried on the first rows, and so is each
answer to a doubt that follows from it. The user is offered those that lead to a result.
"""

import copy
import heapq
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from typing import Any, TypeVar

from caching_kit.data._file import File
from caching_kit.data._formats import open_table
from caching_kit.data._report import MOST_CHOICES, Ambiguous, Choices, Report, quote
from caching_kit.data._table import Table

T = TypeVar("T")
MOST_TRIALS, MOST_OPENINGS = 150, 16  # a trial reads a few rows, but an opening the whole file


def read(file: File, pick: Callable[..., T], **given: Any) -> tuple[T, Report]:
    """What `pick(table, report, **given)` makes of the file."""
    report = Report(file.max_rows)
    try:
        with ExitStack() as stack:
            return pick(_opened(file, report, stack), report, **given), report
    except Ambiguous as error:
        doubt = error.with_traceback(None)  # lets go of all that was read
    raise _one_question(doubt, _trial(file, pick, given))


def _opened(file: File, report: Report, stack: ExitStack) -> Table:
    table = open_table(file, report, stack)
    if not table.head:
        report.require_most(0)
    return table


def _trial(file: File, pick: Callable[..., Any], given: dict[str, Any]) -> Callable[..., Report]:
    """A function that reads the first rows with some more arguments."""
    tables: dict[str, Table] = {}
    openings = 0

    def attempt(**answer: Any) -> Report:
        nonlocal openings
        opening = {name: value for name, value in answer.items() if name not in given}
        report, key = Report(file.max_rows), repr(sorted(opening.items()))
        if key not in tables:
            if (openings := openings + 1) > MOST_OPENINGS:
                return report  # the answer is offered untried
            with ExitStack() as stack:
                tables[key] = _opened(replace(file, **opening), report, stack)
            tables[key].rows = iter(())  # lets go of the file
        table, report = copy.copy(tables[key]), Report(file.max_rows)
        table.rows, report.rows = iter(table.head), len(table.head)
        pick(table, report, **{name: answer.get(name, given[name]) for name in given})
        return report

    return attempt


def _clause(label: str, answer: dict[str, Any]) -> str:
    """A label that makes sense without its question."""
    if label.startswith("“"):
        return f"{next(iter(answer))} {label}"
    return label.removeprefix("None: ")


def _one_question(doubt: Ambiguous, attempt: Callable[..., Report]) -> Ambiguous:
    # The likeliest ending of every first answer comes before the second likeliest of any.
    waiting = [(0, [n], label, answer) for n, (label, answer) in enumerate(doubt.choices.items())]
    choices: Choices = {}
    reports, question = {}, doubt.question
    for _ in range(MOST_TRIALS):
        if not waiting or len(choices) == MOST_CHOICES:
            break
        cost, path, label, answer = heapq.heappop(waiting)
        try:
            reports[label], choices[label] = attempt(**answer), answer
        except Ambiguous as further:
            question = "How should the file be read?"
            for n, (words, more) in enumerate(further.choices.items()):
                both = f"{_clause(label, answer)}; {_clause(words, more)}"
                heapq.heappush(waiting, (cost + n, [*path, n], both, answer | more))
        except ValueError:
            continue
    if not choices:  # any answer will then show what is wrong with the file
        return doubt
    asked = Ambiguous(question, choices)
    likeliest = next(iter(reports.values()))
    asked.columns, asked.preview = likeliest.columns, likeliest.preview
    for label, report in reports.items():
        asked.examples[label] = "; ".join(
            f"{role} {', '.join(quote(value, 24) for value in report.preview[name][:3])}"
            for role, name in report.columns.items()
            if role not in ("radio", "operator", "country")
        )
    return asked
