"""`caching-kit sheet`: problem sheets to print, each with its own numbers, and their key."""

import base64
from collections.abc import Sequence
from dataclasses import replace
from html import escape
from pathlib import Path
from random import Random

from caching_kit.app import mathml
from caching_kit.app.lab import make_folder
from caching_kit.app.layout import TEMPLATE
from caching_kit_exercises import catalogue
from caching_kit_exercises.questions import Challenge, Choice, Formula, Number, Question

MOST_COPIES = 500
_DRAWS = 300  # of a recipe, at the least, in search of different numbers
_NUMERALS = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii"]  # letters would pass for files
_STYLE = Path(__file__).with_name("sheets.css")
Sheet = list[tuple[catalogue.Lesson, list[Question]]]


def _versions(recipe: catalogue.Recipe, seed: int, copies: int) -> list[Question]:
    """A question for each copy. None comes twice before all the recipe's versions have come."""
    random, different = Random(f"{seed} {recipe.__name__}"), dict[str, Question]()
    for _ in range(max(_DRAWS, 3 * copies)):
        question = recipe(Random(random.random()))
        different.setdefault(question.prompt, question)
        if len(different) == copies:
            break
    dealt = list(different.values())
    while len(dealt) < copies:
        # A new order for each round, or copies that share one problem would share the others too.
        dealt += random.sample(list(different.values()), len(different))
    shuffles = Random(f"{seed} {recipe.__name__} options")
    return [
        replace(one, options=shuffles.sample(list(one.options), len(one.options)))
        if isinstance(one, Choice)
        else one
        for one in dealt[:copies]
    ]


def deal(lessons: Sequence[int], seed: int, copies: int) -> list[Sheet]:
    """The problems of each copy. Those that need a live explorer are left out."""
    known = {lesson.number: lesson for lesson in catalogue.lessons()}
    if unknown := [number for number in lessons if number not in known]:
        raise ValueError(f"there is no lesson {unknown[0]}: they run from 1 to {max(known)}")
    if not 1 <= copies <= MOST_COPIES:
        raise ValueError(f"the number of copies must be from 1 to {MOST_COPIES}, got {copies}")
    sheets: list[Sheet] = [[] for _ in range(copies)]
    for lesson in (known[number] for number in dict.fromkeys(lessons)):
        on_paper = [one for one in lesson.recipes if not isinstance(one(Random(0)), Challenge)]
        dealt = [_versions(recipe, seed, copies) for recipe in on_paper]
        for sheet, questions in zip(sheets, zip(*dealt, strict=True), strict=True):
            sheet.append((lesson, list(questions)))
    return sheets


def _problem(question: Question) -> str:
    precision = question.instruction if isinstance(question, Number) else ""
    html = f"<p><b>{_title(question)}.</b> {question.prompt} {precision}</p>{question.figure}"
    if isinstance(question, Choice):
        options = "".join(f"<li>{escape(option.text)}</li>" for option in question.options)
        html += f'<ol type="i">{options}</ol>'
    return html


def _title(question: Question) -> str:
    return escape(question.title[0].upper() + question.title[1:].rstrip("?."))


def _blank(question: Question) -> str:
    if isinstance(question, Choice):
        return _problem(question)
    unit = escape(question.unit) if isinstance(question, Number) else ""
    return f'{_problem(question)}<p class="space">Answer: <span></span> {unit}</p>'


def _solved(question: Question) -> str:
    working, answer = question.solution, ""
    if isinstance(question, Choice):
        place = [option.right for option in question.options].index(True)
        answer = f"({_NUMERALS[place]}) {escape(question.options[place].text)}"
        working = working or question.options[place].reason
    elif isinstance(question, Number):
        answer = escape(question.stated)
    elif isinstance(question, Formula):
        from caching_kit_exercises import algebra  # SymPy is slow to import

        answer = (
            f"$\\displaystyle {escape(algebra.parse(question.answer, question.symbols).latex)}$"
        )
    return f'{_problem(question)}<p class="answer"><b>Answer:</b> {answer}</p><p>{working}</p>'


def _section(sheet: Sheet, label: str, *, key: bool) -> str:
    name = "" if key else '<p class="name">Name: <span></span></p>'
    html, first = f"<h1>{'Key' if key else 'Problems'}: caching in wireless networks</h1>", 1
    html += f"<p>{label}</p>{name}"
    for lesson, questions in sheet:
        items = "".join(f"<li>{_solved(one) if key else _blank(one)}</li>" for one in questions)
        html += f"<h2>Lesson {lesson.number}: {escape(lesson.title)}</h2>"
        html += f'<ol class="problems" start="{first}">{items}</ol>'
        first += len(questions)
    return f"<section>{mathml.typeset(html)}</section>"


def _page(title: str, sections: Sequence[str]) -> str:
    """One file with its font inside, so that it can be mailed."""
    font = base64.b64encode((TEMPLATE / "math.woff2").read_bytes()).decode()
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        f'<meta name="viewport" content="width=device-width, '
        f'initial-scale=1"><title>{title}</title><style>@font-face '
        f'{{ font-family: "Course Math"; src: url(data:font/woff2;base64,{font}) }}'
        f"\n{_STYLE.read_text(encoding='utf-8')}</style></head>\n"
        f"<body><main>{''.join(sections)}</main></body></html>\n"
    )


def write_sheets(folder: Path, *, lessons: Sequence[int], seed: int, copies: int) -> None:
    """Write the sheets and the key in `folder`, which must be new or empty, and report."""
    sheets = deal(lessons, seed, copies)
    make_folder(folder)
    if found := sorted(path.name for path in folder.iterdir() if not path.name.startswith(".")):
        raise ValueError(f"{folder} already holds {found[0]}: use a new or empty folder")
    # The seed would let a student print the key, so only the key shows it.
    blank = [_section(one, f"Copy {n}", key=False) for n, one in enumerate(sheets, start=1)]
    keys = [_section(one, f"Copy {n}, seed {seed}", key=True) for n, one in enumerate(sheets, 1)]
    files = {
        f"sheet-{n:0{len(str(copies))}}.html": _page(f"Problems, copy {n}", [section])
        for n, section in enumerate(blank, start=1)
    }
    if copies > 1:
        files["all-sheets.html"] = _page("Problems, all copies", blank)
    files["key.html"] = _page("Key", keys)
    for name, html in files.items():
        (folder / name).write_text(html, encoding="utf-8")

    prompts = [tuple(one.prompt for _, some in sheet for one in some) for sheet in sheets]
    fixed = sum(len(set(versions)) == 1 for versions in zip(*prompts, strict=True))
    print(f"Wrote {copies} sheet{'s' * (copies > 1)} of {len(prompts[0])} problems to {folder}.")
    if copies > 1:
        print(f"Print all-sheets.html. On every copy, {fixed} of the problems are the same.")
    if twins := copies - len(set(prompts)):
        print(f"{twins} of the copies repeat another's numbers. Add a lesson to avoid that.")
    print("The worked solutions are in key.html. Keep it apart.")
