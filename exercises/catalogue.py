"""The exercises of each lesson, read from the notebooks, so that there is no second list."""

import importlib
import re
from collections.abc import Callable
from random import Random
from typing import NamedTuple

from caching_kit.app.cells import Notebook
from caching_kit.app.folders import lessons_folder, pages
from caching_kit_exercises.questions import Question

Recipe = Callable[[Random], Question]


class Lesson(NamedTuple):
    """A lesson's number, its file's name without the ending, and its recipes in order."""

    number: int
    name: str
    title: str
    recipes: tuple[Recipe, ...]


def lessons() -> list[Lesson]:
    """Every numbered lesson."""
    found = []
    for path in pages(lessons_folder()):
        if path.stem[:2].isdecimal():
            notebook = Notebook.read(path)
            module = importlib.import_module(f"caching_kit_exercises.lesson{path.stem[:2]}")
            code = "\n".join(cell.source for cell in notebook.code)
            names = re.findall(r"Exercise\(questions\.(\w+)", code)
            recipes = tuple(getattr(module, name) for name in names)
            found.append(Lesson(int(path.stem[:2]), path.stem, notebook.title, recipes))
    return found
