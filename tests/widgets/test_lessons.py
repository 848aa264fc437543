"""The notebooks as files, and every explorer that they show."""

import re
from xml.etree import ElementTree

import nbformat
import pytest
from support import lessons

from caching_kit_widgets import Exercise, Explorer, render
from caching_kit_widgets.tables import csv_bytes

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")


def assert_drawn(explorer):
    explorer.settle()
    where = f"{explorer.title} at {explorer.values}"
    assert explorer.problem.value == "", where
    assert not re.search(r"\b(nan|inf|None)\b", explorer.picture.reading), where
    assert explorer.picture.reading and explorer.picture.marks, where
    for panel, plot in zip(explorer.picture.marks, explorer.shown.plots, strict=True):
        assert plot.marks and ElementTree.fromstring(panel).tag.endswith("svg"), where
        assert not re.search(r"\bnan\b", panel), where


@pytest.mark.parametrize("page", lessons.LESSONS)
def test_every_explorer_draws_at_both_ends_of_every_control(page):
    for explorer in lessons.find(Explorer, lessons.outputs(page)):
        opening = {name: control.value for name, control in explorer.controls.items()}
        for name, control in explorer.controls.items():
            for end in lessons.ends(control):
                assert_drawn(explorer.set(**{name: end}))
            explorer.set(**opening)
        for corner in (0, -1):
            values = {name: lessons.ends(c)[corner] for name, c in explorer.controls.items()}
            assert_drawn(explorer.set(**values))
        for preset in explorer.presets.values():
            assert_drawn(explorer.set(**explorer.start | dict(preset)))
        assert_drawn(explorer.set(**opening))
        assert render.png(explorer.shown.plots).startswith(b"\x89PNG")
        assert len(csv_bytes(explorer.shown.table).splitlines()) > 1, explorer.title


@pytest.mark.parametrize("page", lessons.LESSONS)
def test_a_lesson_has_three_exercises_and_each_can_be_won(page):
    exercises = list(lessons.find(Exercise, lessons.outputs(page)))
    assert len(exercises) >= 3
    for exercise in exercises:
        lessons.answer_rightly(exercise)
        assert "ck-right" in exercise.feedback.value, exercise.question.title


@pytest.mark.parametrize("page", lessons.PAGES)
def test_a_notebook_is_clean_and_its_links_lead_somewhere(page):
    notebook = lessons.read(page)
    nbformat.validate(notebook)
    assert "widgets" not in notebook.metadata
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in notebook.cells)
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    linked = set(re.findall(r"([\w-]+)\.ipynb", prose))
    linked -= {"sandbox"}
    assert linked <= set(lessons.PAGES)


def test_the_course_has_45_exercises_of_all_four_kinds():
    shown = [output for page in lessons.LESSONS for output in lessons.outputs(page)]
    kinds = [type(exercise.question).__name__ for exercise in lessons.find(Exercise, shown)]
    assert len(kinds) >= 45 and set(kinds) == {"Number", "Formula", "Choice", "Challenge"}
