"""The models in the lessons, and the sandbox, as a learner runs them in JupyterLab."""

import re

import matplotlib
import matplotlib.pyplot as plt
import numpy as np
import pytest
from support import lessons

from caching_kit_widgets import Explorer
from caching_kit_widgets.cell import Cell, last_value

matplotlib.use("agg")
pytestmark = pytest.mark.filterwarnings("ignore:FigureCanvasAgg is non-interactive")
NUMBER = r"([\d.]+)(?: ± ([\d.]+))?"


def disagreements(printed):
    pairs = re.findall(f"model {NUMBER}, library {NUMBER}", printed)
    assert pairs, printed
    return [
        (model, library)
        for model, error, library, other in pairs
        if abs(float(model) - float(library)) > 4 * np.hypot(float(error or 0), float(other or 0))
    ]


def model_of(page):
    cells = lessons.read(page).cells
    (at,) = [n for n, cell in enumerate(cells) if cell.source.startswith("### The model in Python")]
    return cells[at : at + 4]


@pytest.mark.parametrize("page", lessons.LESSONS[:11] + lessons.LESSONS[13:])
def test_a_model_is_short_and_agrees_with_the_library_in_every_variant(page):
    cells = _, model, comparison, change = model_of(page)
    assert all("folded" in cell.metadata.tags for cell in cells)
    assert 5 <= len(model.source.splitlines()) <= 15 and change.source.startswith("**Change it")
    assert not re.search(r"\b(plane|edge|grid|eviction|multicast)\.", model.source), (
        "it must not use the library"
    )
    (cell,) = [
        c for c in lessons.find(Cell, lessons.outputs(page)) if c._source == comparison.source
    ]
    (control,) = cell.choices.values()
    for _, variant in control.options[::-1]:
        control.value = variant
        assert disagreements(cell.answer.value) == []


def test_a_wrong_model_would_be_seen(capsys):
    namespace = {}
    last_value(
        next(c for c in lessons.read("01-why-coding").cells if c.cell_type == "code").source,
        namespace,
    )
    _, model, comparison, _ = model_of("01-why-coding")
    last_value(model.source.replace("integers(1, 2", "integers(0, 2"), namespace)
    last_value(comparison.source, namespace)
    assert len(disagreements(capsys.readouterr().out)) == 1


@pytest.mark.parametrize("page", [*lessons.LESSONS, "sandbox"])
def test_run_all_cells_works_and_a_lesson_says_so(page):
    notebook = lessons.read(page)
    explorers = list(lessons.find(Explorer, lessons.run_all(notebook)))
    plt.close("all")
    assert explorers and [one.problem.value for one in explorers if one.problem.value] == []
    assert page == "sandbox" or "Run All Cells" in notebook.cells[1].source
