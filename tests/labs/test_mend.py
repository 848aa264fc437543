"""Finding and mending a submission, with no kernel. test_class.py takes it on to grades."""

import json
import random

import nbformat
import pytest
from nbgrader.nbgraderformat import MetadataValidator
from support.classroom import BLANK, LAB, Work, grade_id, right_but_damaged, stub

from caching_kit.app.grading.handed_in import NotGraded, find_work
from caching_kit.app.grading.mend import Cell, mend

HANDED_OUT = nbformat.reads(json.dumps(BLANK), as_version=4)
FRAME = list(filter(None, map(grade_id, BLANK["cells"])))
DAMAGED = right_but_damaged()


def mended(work):
    notebook, notes = mend([Cell.read(cell) for cell in work.cells], HANDED_OUT)
    nbformat.validate(notebook)
    MetadataValidator().validate_nb(notebook)
    return notebook, notes


def answers(notebook):
    return {grade_id(cell): cell.source for cell in notebook.cells}


def assert_gradable(work):
    """Every cell of the lab is there once, and each check follows all that it builds on."""
    notebook, _ = mended(work)
    order = list(filter(None, map(grade_id, notebook.cells)))
    assert sorted(order) == sorted(FRAME) and order[0] == "setup"
    for n in range(1, 7):
        assert answers(notebook)[f"task{n}"].endswith(Work().cell(f"task{n}")["source"][-40:])
        assert set(FRAME[: FRAME.index(f"check{n}")]) <= set(order[: order.index(f"check{n}")])


def test_a_sound_notebook_is_left_as_it_is():
    work = Work().add("task2", "helper = 1").add("check2", "My notes.", "markdown")
    notebook, notes = mended(work)
    assert [cell.source for cell in notebook.cells] == [cell["source"] for cell in work.cells]
    assert notes == []


@pytest.mark.parametrize("damage", DAMAGED)
def test_damage_leaves_the_answers_before_their_checks(damage):
    assert_gradable(DAMAGED[damage])


@pytest.mark.parametrize("seed", range(20))
def test_any_mixture_of_damage_leaves_the_answers_before_their_checks(seed):
    rng, work = random.Random(seed), Work()
    for name in rng.sample(FRAME, 8):
        harms = [work.duplicate, work.type_again, lambda n: work.change_type(n, "raw")]
        rng.choice(harms + [work.delete] * (not name.startswith("task")))(name)
    rng.shuffle(work.cells)
    assert_gradable(work)


def test_two_answers_in_one_cell_both_count():
    work = Work()
    work.cell("task1")["source"] += "\n" + work.cell("task2")["source"]
    work.cell("task2")["source"] = stub("task2")
    notebook, notes = mended(work)
    assert "in the cell of task1" in answers(notebook)["task2"] and notes == []
    assert not any("NotImplementedError" in c.source for c in notebook.cells if grade_id(c))


def test_a_variant_for_the_open_question_stays_below_the_checks():
    notebook, _ = mended(Work().add("experiment", "def fetch(weight): ..."))
    sources = [cell.source for cell in notebook.cells]
    assert sources.index("def fetch(weight): ...") > sources.index(answers(notebook)["experiment"])
    assert "strategy" in answers(notebook)["task4"]


def test_a_conclusion_beside_its_cell_is_left_for_a_person_to_mark():
    work = Work().edit("conclusion", "A synthetic conclusion.", stub("conclusion"))
    assert answers(mended(work)[0])["conclusion"] == stub("conclusion")  # nbgrader's sure 0
    notebook, notes = mended(work.add("conclusion", "It is here.", "markdown"))
    assert answers(notebook)["conclusion"] != stub("conclusion")
    assert notes == ["conclusion is not in its cell: look for it when you mark"]


@pytest.fixture
def folder(tmp_path):
    (tmp_path / LAB).mkdir()
    return tmp_path / LAB


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("name", ["Lab 1.ipynb", f"{LAB}.ipynb.json", f"unzipped/{LAB}.ipynb"])
def test_the_work_is_found_under_any_name_and_not_in_a_checkpoint(folder, name, encoding):
    for path, work in [(name, Work()), (".ipynb_checkpoints/a.ipynb", Work().delete("task1"))]:
        (folder / path).parent.mkdir(exist_ok=True)
        (folder / path).write_text(str(work), encoding=encoding)
    cells, notes = find_work(folder, HANDED_OUT)
    assert len(cells) == len(BLANK["cells"]) and notes == [f"graded {name}"]


def test_the_usual_name_wins_and_the_other_file_is_named(folder):
    (folder / f"{LAB}.ipynb").write_text(str(Work()))
    (folder / "a.ipynb").write_text(str(Work().delete("task1")))
    assert find_work(folder, HANDED_OUT)[1] == [f"graded {LAB}.ipynb, not a.ipynb"]


@pytest.mark.parametrize(
    "content",
    [b"<html>", b"\xff\x00\x9c", b"[]", b"{}", b'{"cells": 1}', b'{"cells": [1]}', b"null"],
)
def test_what_is_no_notebook_is_named(folder, content):
    (folder / "a.ipynb").write_bytes(content)
    with pytest.raises(NotGraded, match=r"a\.ipynb is cut short, or is not a notebook"):
        find_work(folder, HANDED_OUT)
