"""`caching-kit progress`: who has solved what, from the files that learners hand in.

The files come from learners' browsers, so nothing in them is trusted. A mistake is stored as two
numbers, and its words come from our own recipe.
"""

import html
import json
import re
import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from caching_kit.app.spreadsheet import csv_bytes
from caching_kit_exercises import catalogue

FORMAT, VERSION, LARGEST = "caching-kit progress", 1, 3_000_000  # as in app/template/index.js
CAUTION = "These records are self-reported. A learner can edit them, so do not grade from them."
_LEARNER, _EXERCISE = "learner (self-reported)", "exercise (self-reported)"
_MOST_SLIPS, _COMMONEST = 30, 3


class Exercise(NamedTuple):
    """An exercise, and the name of the lesson in whose record it is."""

    lesson: catalogue.Lesson
    recipe: catalogue.Recipe
    title: str


class Attempt(NamedTuple):
    """One learner on one exercise. `status` is "solved", "stuck" or ""."""

    status: str
    mistakes: list[str]


def _printable(text: str) -> str:
    return " ".join("".join(one if one.isprintable() else " " for one in text).split())


def _read(path: Path) -> tuple[str, dict[str, Any]]:
    """The name in a file, and each lesson's cards."""
    try:
        with path.open("rb") as file:
            content = file.read(LARGEST + 1)
    except OSError as error:
        raise ValueError(f"it cannot be read ({error.strerror})") from None
    try:
        stored = json.loads(content) if len(content) <= LARGEST else None
    except (ValueError, RecursionError):
        stored = None
    if not isinstance(stored, dict) or stored.get("format") != FORMAT:
        raise ValueError("it is not a progress file of this course")
    version, lessons, name = stored.get("version"), stored.get("lessons"), stored.get("name")
    if type(version) is int and version > VERSION:
        raise ValueError("it is from a newer edition of the course")
    records = lessons.values() if isinstance(lessons, dict) else [None]
    sound = all(isinstance(one, dict) and isinstance(one.get("cards"), dict) for one in records)
    if version != VERSION or not sound:
        raise ValueError("it is damaged")
    cards = {lesson: record["cards"] for lesson, record in stored["lessons"].items()}
    return _printable(name)[:80] if isinstance(name, str) else "", cards


def _attempt(exercise: Exercise, cards: Mapping[str, Any]) -> Attempt:
    key = "exercise-" + exercise.recipe.__name__.replace("_", "-")
    state = cards.get(exercise.lesson.name, {}).get(key)
    if not isinstance(state, dict):
        return Attempt("", [])
    slips, mistakes = state.get("slips"), []
    for slip in slips[:_MOST_SLIPS] if isinstance(slips, list) else []:
        if isinstance(slip, list) and [type(one) for one in slip] == [int, int]:
            named = exercise.recipe(Random(slip[0])).named_mistakes
            mistakes += [named[slip[1]]] if 0 <= slip[1] < len(named) else []
    tried = any(state.get(sign) for sign in ("checked", "slips", "tries", "hints", "solution"))
    return Attempt("solved" if state.get("done") is True else "stuck" * tried, mistakes)


def _commonest(attempts: Sequence[Attempt]) -> list[tuple[str, int]]:
    """Mistakes with the number of learners who made each. Other numbers make no other mistake."""
    wording: dict[str, str] = {}
    learners = Counter[str]()
    for attempt in attempts:
        kinds = {re.sub(r"\d[\d.,]*", "#", words): words for words in attempt.mistakes}
        learners.update(kinds.keys())
        wording = kinds | wording
    return [(_plain(wording[kind]), count) for kind, count in learners.most_common(_COMMONEST)]


def _plain(markup: str) -> str:
    return html.unescape(re.sub(r"</?\w+>|\$", "", markup))


def _learners(paths: Sequence[Path]) -> dict[str, tuple[Path, dict[str, Any]]]:
    """Each file's cards, under the name in it, or else under the file's own."""
    found = []
    for path in dict.fromkeys(paths):
        try:
            name, cards = _read(path)
        except ValueError as error:
            print(f"Skipped {_printable(str(path))}: {error}.", file=sys.stderr)
        else:
            found.append((name or _printable(path.stem), path, cards))
    uses = Counter(name for name, _, _ in found)
    return {
        name if uses[name] == 1 else f"{name} ({_printable(str(path))})": (path, cards)
        for name, path, cards in sorted(found, key=lambda one: (one[0].casefold(), one[1]))
    }


def _print_learners(names: Sequence[str], attempts: Mapping[Exercise, list[Attempt]]) -> None:
    marks = {"solved": "+", "stuck": "x", "": "."}
    rows = ["Lesson", *names]
    width = max(map(len, rows))
    rows = [row.ljust(width) for row in rows]
    for number in dict.fromkeys(exercise.lesson.number for exercise in attempts):
        own = [some for exercise, some in attempts.items() if exercise.lesson.number == number]
        cells = ["".join(marks[one.status] for one in row) for row in zip(*own, strict=True)]
        cells = [str(number).ljust(len(own)), *cells]
        rows = [f"{row}  {cell}" for row, cell in zip(rows, cells, strict=True)]
    print("A mark for each exercise, in order: + solved, x tried but not solved, . not tried.\n")
    print("\n".join(row.rstrip() for row in rows))


def report(paths: Sequence[Path], *, out: Path) -> None:
    """Print the report, and write it as `out` and a second CSV file of mistakes beside it."""
    second = out.with_name(f"{out.stem}-mistakes.csv")
    for target, heading in [(out, _LEARNER), (second, _EXERCISE)]:
        if target.exists() and heading.encode() not in target.read_bytes()[:50]:
            raise ValueError(f"{target} is not an earlier report: choose another name with --csv")
    learners = _learners(paths)
    if not learners:
        raise ValueError("none of the files could be read, so there is no report")
    visited = {lesson for _, cards in learners.values() for lesson in cards}
    exercises = [
        Exercise(lesson, recipe, f"Lesson {lesson.number}: {recipe(Random(0)).title}")
        for lesson in catalogue.lessons()
        if lesson.name in visited
        for recipe in lesson.recipes
    ]
    attempts = {one: [_attempt(one, cards) for _, cards in learners.values()] for one in exercises}
    print(f"{CAUTION}\n")
    _print_learners(list(learners), attempts)

    rows = []
    for exercise, some in attempts.items():
        solved, stuck = ([one.status for one in some].count(word) for word in ("solved", "stuck"))
        mistakes = _commonest(some)
        if stuck or mistakes:
            print(f"\n{exercise.title}. Solved by {solved}, and {stuck} stuck.")
        for words, count in mistakes:
            print(f"  {count:3}  {words}")
        rows += [(exercise.title, solved, stuck, *one) for one in mistakes or [("", 0)]]

    statuses = {one.title: [attempt.status for attempt in some] for one, some in attempts.items()}
    totals = [[column[n] for column in statuses.values()] for n in range(len(learners))]
    table: dict[str, Any] = {
        _LEARNER: list(learners),
        "file": [_printable(str(path)) for path, _ in learners.values()],
        "solved": [row.count("solved") for row in totals],
        "stuck": [row.count("stuck") for row in totals],
    }
    out.write_bytes(csv_bytes(table | statuses))
    headings = [_EXERCISE, "solved by", "stuck", "mistake", "learners who made it"]
    second.write_bytes(csv_bytes({one: [row[n] for row in rows] for n, one in enumerate(headings)}))
    print(f"\nWrote {out} and {second}.")
