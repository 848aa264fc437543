"""Learners and instructors keep their copies of the notebooks, so those must run for ever.

released/folders-1.tar.xz holds what `caching-kit lab` and `caching-kit course` wrote in the first
release, without the pictures. Never change it.
"""

import tarfile
from pathlib import Path

import matplotlib
import matplotlib.pyplot as plt
import nbformat
import pytest
from support import lessons

from caching_kit_widgets import Exercise, Explorer

matplotlib.use("agg")
pytestmark = pytest.mark.filterwarnings("ignore:FigureCanvasAgg is non-interactive")

with tarfile.open(Path(__file__).parent / "released/folders-1.tar.xz") as archive:
    NOTEBOOKS = {
        member.name: nbformat.read(archive.extractfile(member), as_version=4)
        for member in archive
        if member.name.endswith(".ipynb")
    }


def named(start):
    names = sorted(name for name in NOTEBOOKS if name.startswith(start))
    assert names
    return names


@pytest.mark.parametrize("name", named(("learner/0", "learner/1")))
def test_a_released_lesson_draws_and_marks(name):
    shown = lessons.run_all(NOTEBOOKS[name])
    explorers = list(lessons.find(Explorer, shown))
    for explorer in explorers:
        explorer.settle()
        assert explorer.problem.value == "" and explorer.picture.marks, explorer.title
    exercises = list(lessons.find(Exercise, shown))
    for exercise in exercises:
        lessons.answer_rightly(exercise)
        assert "ck-right" in exercise.feedback.value, exercise.question.title
    assert explorers and exercises


@pytest.mark.parametrize("name", named("instructor/source/"))
def test_a_released_lab_passes_its_checks_when_solved(name, capsys):
    lessons.run_all(NOTEBOOKS[name])
    plt.close("all")
    assert capsys.readouterr().out


@pytest.mark.parametrize("name", named("learner/lab"))
def test_a_released_lab_starts_and_asks_for_its_first_task(name):
    with pytest.raises((NotImplementedError, AssertionError)):
        lessons.run_all(NOTEBOOKS[name])
