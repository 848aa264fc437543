"""Synthetic students: lab 1 done rightly, and the ways in which its notebook gets damaged."""

import copy
import csv
import json
import os
import subprocess
import sys

from caching_kit.app.folders import lab_masters
from caching_kit.app.unsolved import unsolved

LAB = "lab1-plane"
MASTER = next(master for master in lab_masters() if master.stem == LAB)
BLANK = json.loads(unsolved(MASTER))
LOOP = ("rest ^= basis[rest.bit_length()]", "pass")  # in task 3, which tasks 4 and 5 call


def nbgrader(course, *arguments, status=0):
    """Run the real command, and return its log."""
    done = subprocess.run(
        [sys.executable, "-m", "nbgrader", *arguments],
        cwd=course,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == status, done.stderr
    return done.stderr


def exported(course):
    nbgrader(course, "export")
    with open(course / "grades.csv", newline="", encoding="utf-8") as file:
        return {(row["student_id"], row["assignment"]): row for row in csv.DictReader(file)}


def hand_in(course, student, files):
    folder = course / "submitted" / student / LAB
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / name).write_text(str(content), encoding="utf-8")


def grade_id(cell):
    return cell["metadata"].get("nbgrader", {}).get("grade_id")


def new_cell(source, kind="code"):
    run = {"outputs": [], "execution_count": None} if kind == "code" else {}
    return {"cell_type": kind, "metadata": {}, "source": source, **run}


class Work:
    """A solved notebook. Each method damages it, and `str` gives the file's text."""

    def __init__(self, blank=BLANK):
        self.notebook = copy.deepcopy(blank)
        self.cells = self.notebook["cells"]
        solved = {grade_id(cell): cell for cell in json.loads(MASTER.read_bytes())["cells"]}
        for cell in self.cells:
            answer = cell["metadata"].get("nbgrader", {}).get("solution")
            cell["source"] = "".join((solved[grade_id(cell)] if answer else cell)["source"])
        self.cell("experiment")["source"] = "def experiment():\n    print('A synthetic result.')"
        self.cell("conclusion")["source"] = "A synthetic conclusion."

    def __str__(self):
        return json.dumps(self.notebook)

    def at(self, name):
        return [grade_id(cell) for cell in self.cells].index(name)

    def cell(self, name):
        return self.cells[self.at(name)]

    def edit(self, name, old, new):
        assert old in self.cell(name)["source"]
        self.cell(name)["source"] = self.cell(name)["source"].replace(old, new)
        return self

    def add(self, after, source, kind="code"):
        self.cells.insert(self.at(after) + 1, new_cell(source, kind))
        return self

    def duplicate(self, name, *, after=None, source=None):
        twin = copy.deepcopy(self.cell(name))
        twin["source"] = source or twin["source"]
        self.cells.insert(self.at(after or name) + 1, twin)
        return self

    def delete(self, *names):
        for name in names:
            del self.cells[self.at(name)]
        return self

    def move(self, name, *, after):
        cell = self.cells.pop(self.at(name))
        self.cells.insert(self.at(after) + 1, cell)
        return self

    def reverse(self):
        self.cells.reverse()
        return self

    def change_type(self, name, kind):
        old = self.cell(name)
        self.cells[self.at(name)] = new_cell(old["source"], kind) | {"metadata": old["metadata"]}
        return self

    def type_again(self, name):
        old = self.cell(name)
        self.cells[self.at(name)] = new_cell(old["source"], old["cell_type"])
        return self

    def set_metadata(self, name, **metadata):
        self.cell(name)["metadata"].update(metadata)
        return self

    def strip(self, *, ids):
        self.notebook["metadata"] = {}
        for cell in self.cells:
            cell["metadata"] = {}
            if ids:
                del cell["id"]
        return self


def stub(name):
    return "".join(next(cell for cell in BLANK["cells"] if grade_id(cell) == name)["source"])


def right_but_damaged():
    """Notebooks that deserve all 20 automatic points."""
    draft = "def coded_contacts(vectors):\n    return []"
    return {
        "copied-task": Work().duplicate("task2"),
        "copied-check": Work().duplicate("check3"),
        "copied-stub": Work().duplicate("task3", source=stub("task3")),
        "draft-above": Work().duplicate("task3", after="check2", source=draft),
        "draft-below": Work().duplicate("task3", after="check3", source=draft),
        "deleted-checks": Work().delete("setup", "check1", "check6"),
        "check-first": Work().move("check4", after="setup").move("task1", after="conclusion"),
        "reversed": Work().reverse(),
        "changed-types": Work()
        .change_type("task1", "markdown")
        .change_type("task2", "raw")
        .change_type("check3", "raw")
        .change_type("conclusion", "code"),
        "typed-again": Work().type_again("task4").type_again("check4").type_again("conclusion"),
        "no-metadata": Work().strip(ids=False),
        "no-metadata-or-ids": Work().strip(ids=True),
        "odd-metadata": Work()
        .set_metadata("task1", nbgrader={}, tags=["skip-execution"])
        .set_metadata("task2", nbgrader={"grade_id": "task2", "schema_version": 9}),
        "own-helpers": Work()
        .edit("setup", "import numpy", "import math\nimport numpy")
        .edit("task1", "np.pi * radius**2", "area(radius)")
        .add("conclusion", "sum = 0\nTWO = 2\ndef area(r):\n    return math.pi * r**TWO"),
    }
