"""Synthetic classes, through real nbgrader."""

import json
import subprocess
import sys
import tarfile
from pathlib import Path

import nbformat
import pytest
from nbgrader.api import Gradebook
from support.classroom import BLANK, LAB, LOOP, Work, exported, hand_in, nbgrader, right_but_damaged

from caching_kit.app.cli import main
from caching_kit.app.folders import lab_masters

FILE = f"{LAB}.ipynb"
TIMEOUT = 20  # room for right work on a busy machine


def unpack_first_release(folder):
    with tarfile.open(Path(__file__).parents[1] / "released/folders-1.tar.xz") as archive:
        for member in archive:
            if member.isfile():
                (folder / member.name).parent.mkdir(parents=True, exist_ok=True)
                (folder / member.name).write_bytes(archive.extractfile(member).read())
    return folder / "instructor", json.loads((folder / "learner" / FILE).read_bytes())


def new_course(folder, *settings):
    assert main(["course", str(folder)]) == 0
    with open(folder / "nbgrader_config.py", "a") as config:
        print(f"c.Execute.timeout = {TIMEOUT}", *settings, sep="\n", file=config)
    nbgrader(folder, "generate_assignment", LAB)
    return folder


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def scores(course):
    return {who: row["score"] for (who, lab), row in exported(course).items() if lab == LAB}


def report(log):
    """The doubts and the refusals with which a run ends, each by student."""
    graded, _, refused = log.partition("NOT GRADED")
    return [
        dict(line.strip().split(f", {LAB}: ") for line in part.splitlines() if f", {LAB}: " in line)
        for part in (graded.partition("worth a look")[2], refused)
    ]


@pytest.mark.slow
@pytest.mark.timeout(1800)
def test_a_class_of_thirty_gets_the_right_grades(tmp_path):
    _, released = unpack_first_release(tmp_path)
    course = new_course(tmp_path / "my course")
    slip = ("rng.integers(1, 2**parts,", "rng.integers(2**parts,")  # costs tasks 4 and 5
    cheat = Work().edit("task6", "return miss", "return 0").edit("check6", "call(", "print(")
    students = {name: ({FILE: work}, "20.0") for name, work in right_but_damaged().items()} | {
        "right": ({FILE: Work()}, "20.0"),
        "first-release": ({FILE: Work(released).duplicate("task1")}, "20.0"),
        "renamed": ({"lab1-plane (1).ipynb": Work()}, "20.0"),
        "renamed-beside-blank": ({FILE: json.dumps(BLANK), "lab1-plane (1).ipynb": Work()}, "20.0"),
        "slip": ({FILE: Work().edit("task4", *slip).strip(ids=True)}, "13.0"),
        "edited-check": ({FILE: cheat.set_metadata("check6", tags=["skip-execution"])}, "16.0"),
        "deleted-task": ({FILE: Work().delete("task6")}, "16.0"),
        "endless-loop": ({FILE: Work().edit("task3", *LOOP)}, "9.0"),
        "crash": ({FILE: Work().edit("task6", "return miss", "__import__('os')._exit(1)")}, "16.0"),
        "untouched": ({FILE: json.dumps(BLANK)}, "0.0"),
        "empty-file": ({FILE: ""}, ""),
        "cut-short": ({FILE: str(Work())[:5000]}, ""),
        "empty-folder": ({}, ""),
        "other-lab": ({FILE: lab_masters()[1].read_text(encoding="utf-8")}, ""),
        "two-files": ({"a.ipynb": Work(), "b.ipynb": Work().edit("task4", *slip)}, ""),
    }
    for student, (files, _) in students.items():
        hand_in(course, student, files)
    (course / "submitted/no-folder").mkdir()
    (course / "submitted/no-folder" / FILE).write_text(str(Work()))
    expected = {student: score for student, (_, score) in students.items()} | {"no-folder": ""}
    assert len(expected) == 30
    before = contents(course / "submitted")

    log = nbgrader(course, "autograde", LAB, status=1)

    rows = {student: row for (student, _), row in exported(course).items()}
    assert {student: row["score"] for student, row in rows.items()} == expected
    assert contents(course / "submitted") == before
    assert log.count("Timeout waiting for execute reply") == 1 and "Traceback" not in log
    doubts, refused = report(log)
    assert refused == {
        "empty-file": f"{FILE} is empty",
        "cut-short": f"{FILE} is cut short, or is not a notebook",
        "empty-folder": "the folder holds no notebook",
        "other-lab": f"{FILE} holds none of this lab's tasks",
        "two-files": f"a.ipynb and b.ipynb differ: name the one to grade {FILE}",
        "no-folder": f"the work is not in a folder named {LAB}: move it there",
    }
    assert doubts == {
        "draft-above": "task3 has 2 versions: graded number 2",
        "draft-below": "task3 has 2 versions: graded number 1",
        "typed-again": "conclusion is not in its cell: look for it when you mark",
        "no-metadata-or-ids": "conclusion is not in its cell: look for it when you mark",
        "slip": "conclusion is not in its cell: look for it when you mark",
        "renamed": "graded lab1-plane (1).ipynb",
        "renamed-beside-blank": f"graded lab1-plane (1).ipynb, not {FILE}",
        "deleted-task": "task6 is missing, and earns nothing",
        "endless-loop": f"check3 did not finish in {TIMEOUT} s",
        "crash": "check6 ended Python, or took over 2000 MB",
        "untouched": "no task was begun",
    }
    for student, row in rows.items():
        if student in refused:
            assert row["note"].startswith("not graded")
        elif student != "untouched":
            assert row["note"] == "no mark yet for conclusion and experiment"

    # A second run grades only what was put right, and names the rest again.
    hand_in(course, "empty-file", {FILE: Work()})
    log = nbgrader(course, "autograde", LAB, status=1)
    assert log.count("Autograding") == 1 and report(log)[1].keys() == refused.keys() - {
        "empty-file"
    }
    assert scores(course) == expected | {"empty-file": "20.0"}
    nbgrader(course, "generate_feedback", LAB, "--student=endless-loop")
    feedback = (course / "feedback/endless-loop" / LAB / f"{LAB}.html").read_text(encoding="utf-8")
    assert "Is there a loop that never ends?" in feedback


@pytest.mark.slow
def test_loops_that_resist_an_interrupt_or_fill_the_memory_cost_only_their_points(tmp_path):
    course = new_course(tmp_path, "c.ExecuteLab.megabytes = 500")
    deaf = "while True:\n        try: print(miss, flush=True)\n        except: pass"
    hungry = "kept = []\n    while True: kept.append(np.ones(10**5))"
    trial = "\nfor _ in iter(int, 1): uncoded_contacts([1])"
    hand_in(course, "deaf", {FILE: Work().edit("task6", "return miss", deaf)})
    hand_in(course, "hungry", {FILE: Work().edit("task6", "return miss", hungry)})
    # The function is right, and only the student's own trials of it never end.
    work = Work().edit("task2", "values())", f"values()){trial}").add("task2", trial)
    hand_in(course, "trials", {FILE: work.add("check2", trial)})
    hunt = "coded_contacts([1, 1])"
    work = Work().edit("task3", *LOOP).add("task3", hunt).add("task3", hunt).add("check3", hunt)
    hand_in(course, "hunter", {FILE: work})
    log = nbgrader(course, "autograde", LAB)
    assert scores(course) == {"deaf": "16.0", "hungry": "16.0", "hunter": "9.0", "trials": "20.0"}
    assert report(log)[0] == {
        "deaf": f"check6 did not finish in {TIMEOUT} s",
        "hungry": "check6 ended Python, or took over 500 MB",
        "hunter": f"cell 11 did not finish in {TIMEOUT} s; check3 did not finish in {TIMEOUT} s",
        "trials": f"task2 did not finish in {TIMEOUT} s",
    }


@pytest.mark.slow
def test_a_course_of_the_first_release_is_upgraded_and_keeps_its_marks_and_edits(tmp_path):
    course, released = unpack_first_release(tmp_path)
    config, master = course / "nbgrader_config.py", course / "source" / LAB / FILE
    config.write_text(config.read_text() + "c.Execute.timeout = 99  # my own, with no newline")
    master.write_bytes(master.read_bytes().replace(b'"points": 2,', b'"points": 12,', 1))
    nbgrader(course, "generate_assignment", LAB)
    hand_in(course, "a-marked", {FILE: Work(released).delete("check6")})
    hand_in(course, "b-copied", {FILE: Work(released).duplicate("task2")})
    hand_in(course, "c-after", {FILE: Work(released)})
    assert "old version" in nbgrader(course, "autograde", LAB, status=1)
    url = f"sqlite:///{course / 'gradebook.db'}"
    with Gradebook(url) as book:
        book.find_grade("conclusion", LAB, LAB, "a-marked").manual_score = 2.5
        book.find_grade("check1", LAB, LAB, "a-marked").manual_score = 1
        book.find_comment("conclusion", LAB, LAB, "a-marked").manual_comment = "Well argued."
        book.db.commit()
    assert scores(course) == {"a-marked": "26.5", "b-copied": "0.0"}

    before = contents(course)
    assert main(["course", str(course), "--upgrade"]) == 0
    after = contents(course)
    assert after.pop(config).startswith(before.pop(config)) and after == before
    assert scores(course) == {"a-marked": "26.5", "b-copied": "", "c-after": ""}

    nbgrader(course, "autograde", LAB, "--force")
    assert scores(course) == {"a-marked": "30.5", "b-copied": "30.0", "c-after": "30.0"}
    with Gradebook(url) as book:
        assert book.find_comment("conclusion", LAB, LAB, "a-marked").comment == "Well argued."

    # A broken file in place of a graded one shows no stale score, and loses no mark.
    hand_in(course, "a-marked", {FILE: "{"})
    nbgrader(course, "autograde", LAB, "--force", "--student=a-marked", status=1)
    assert scores(course)["a-marked"] == ""
    with Gradebook(url) as book:
        assert book.find_grade("conclusion", LAB, LAB, "a-marked").manual_score == 2.5


@pytest.mark.slow
def test_the_formgrader_mends_a_lab_and_other_assignments_are_left_to_nbgrader(tmp_path):
    course = new_course(tmp_path)
    check = {"grade": True, "solution": False, "locked": True, "grade_id": "q", "points": 7}
    cell = nbformat.v4.new_code_cell(
        "assert 1", metadata={"nbgrader": check | {"schema_version": 3}}
    )
    for folder in ("source/quiz", "submitted/copied/quiz"):
        (course / folder).mkdir(parents=True)
        quiz = nbformat.v4.new_notebook(cells=[cell], metadata=BLANK["metadata"])
        nbformat.write(quiz, course / folder / "part.ipynb")
    nbgrader(course, "generate_assignment", "quiz")
    nbgrader(course, "autograde", "quiz")
    assert exported(course)["copied", LAB]["note"] == "nothing handed in"

    hand_in(course, "copied", {"mine.ipynb": Work().duplicate("task1")})
    button = (
        "from nbgrader.apps import NbGrader, NbGraderAPI\n"
        "app = NbGrader()\napp.load_config_file()\n"
        f"assert NbGraderAPI(config=app.config).autograde({LAB!r}, 'copied')['success']"
    )
    subprocess.run([sys.executable, "-c", button], cwd=course, check=True)
    grades = exported(course)
    assert (grades["copied", "quiz"]["score"], grades["copied", LAB]["score"]) == ("7.0", "20.0")


@pytest.mark.slow
def test_a_name_in_the_grades_is_not_taken_for_a_formula(tmp_path):
    course = new_course(tmp_path / "course")
    with Gradebook(f"sqlite:///{course}/gradebook.db") as book:
        book.add_student("=1+1", first_name="@sum", last_name="Smith-Jones")
    row = exported(course)["'=1+1", LAB]
    assert (row["first_name"], row["last_name"], row["score"]) == ("'@sum", "Smith-Jones", "0.0")


def test_an_upgrade_happens_once_and_a_new_course_needs_none(tmp_path, capsys):
    old, _ = unpack_first_release(tmp_path)
    assert main(["course", str(old)]) == 2 and "--upgrade" in capsys.readouterr().err
    assert main(["course", str(old), "--upgrade"]) == 0
    assert main(["course", str(tmp_path / "new")]) == 0
    before = contents(tmp_path)
    for course in (old, tmp_path / "new"):
        assert main(["course", str(course), "--upgrade"]) == 0
        assert "up to date" in capsys.readouterr().out
    assert contents(tmp_path) == before


def test_an_upgrade_refuses_what_is_no_course_and_settings_that_are_broken(tmp_path, capsys):
    assert main(["course", str(tmp_path), "--upgrade"]) == 2
    assert "not a course" in capsys.readouterr().err and not contents(tmp_path)
    (tmp_path / "nbgrader_config.py").write_text("c = (")
    assert main(["course", str(tmp_path), "--upgrade"]) == 2
    assert "line 1" in capsys.readouterr().err
    assert (tmp_path / "nbgrader_config.py").read_text() == "c = ("
