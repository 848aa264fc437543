"""Real nbgrader, from the masters to the exported grades."""

import sys

import nbformat
import pytest
from support.classroom import exported, nbgrader

from caching_kit.app.cli import main
from caching_kit.app.folders import lab_masters
from caching_kit.app.unsolved import unsolved

MASTERS = {master.stem: master for master in lab_masters()}
# The right code, a likely slip, and the checks that it should cost.
SLIPS = {
    # The zero vector is allowed, as in the paper. Task 5 builds on task 4.
    "lab1-plane": ("rng.integers(1, 2**parts,", "rng.integers(2**parts,", {"check4", "check5"}),
    # Right only while M ≤ N/2. Tasks 5 and 6 build on task 2.
    "lab2-edge": ("min(cache, files - cache)", "cache", {"check2", "check5", "check6"}),
    # Two copies may land on one node.
    "lab3-grid": (
        "rng.permutation(side**2).reshape(side, side) < number",
        "np.isin(np.arange(side**2), rng.choice(side**2, number)).reshape(side, side)",
        {"check5"},
    ),
}


def read(path):
    return nbformat.read(path, as_version=4)


def points(notebook):
    """The points of each automatic check."""
    roles = [cell.metadata.get("nbgrader", {}) for cell in notebook.cells]
    return {r["grade_id"]: r["points"] for r in roles if r.get("grade") and not r["solution"]}


def errors(notebook):
    return {
        cell.metadata.get("nbgrader", {}).get("grade_id"): output
        for cell in notebook.cells
        for output in cell.get("outputs", [])
        if output.output_type == "error"
    }


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("teaching") / "my course"
    assert main(["course", str(folder)]) == 0
    nbgrader(folder, "generate_assignment", "lab*")
    return folder


@pytest.fixture(scope="module")
def grades(course):
    for lab, master in MASTERS.items():
        # Students start from the learner's copy, so the hidden tests must come from the course.
        for student in ("untouched", "right", "slip"):
            notebook = nbformat.reads(unsolved(master), as_version=4)
            for cell, solved in zip(notebook.cells, read(master).cells, strict=True):
                task = cell.metadata.get("nbgrader", {}).get("grade_id", "").startswith("task")
                if student == "right" and cell.metadata.get("nbgrader", {}).get("solution"):
                    cell.source = solved.source
                elif student == "slip" and task:
                    cell.source = solved.source.replace(*SLIPS[lab][:2])
            (course / "submitted" / student / lab).mkdir(parents=True)
            nbformat.write(notebook, course / "submitted" / student / lab / master.name)
    nbgrader(course, "autograde", "lab*")
    return exported(course)


def graded(course, student, lab):
    return read(course / "autograded" / student / lab / f"{lab}.ipynb")


@pytest.mark.slow
def test_the_learners_copy_is_nbgraders_release(course):
    def substance(notebook):
        for cell in notebook.cells:
            role = cell.metadata.get("nbgrader", {})
            role.pop("checksum", None)
            role.pop("cell_type", None)
        return [(cell.cell_type, cell.source.strip(), cell.metadata) for cell in notebook.cells]

    for lab, master in MASTERS.items():
        ours = nbformat.reads(unsolved(master), as_version=4)
        assert substance(ours) == substance(read(course / "release" / lab / master.name))


@pytest.mark.slow
def test_the_solutions_earn_every_automatic_point(course, grades):
    for lab, master in MASTERS.items():
        assert errors(graded(course, "right", lab)) == {}
        assert float(grades["right", lab]["score"]) == sum(points(read(master)).values()) == 20
        assert float(grades["right", lab]["max_score"]) == 25


@pytest.mark.slow
def test_an_untouched_lab_earns_nothing_and_is_told_why(course, grades):
    for lab, master in MASTERS.items():
        assert float(grades["untouched", lab]["score"]) == 0
        failures = errors(graded(course, "untouched", lab))
        assert failures.keys() == points(read(master)).keys()
        for failure in failures.values():
            assert len(failure.traceback) == 2 and "not written yet" in failure.traceback[0]


@pytest.mark.slow
def test_a_slip_loses_exactly_its_points(course, grades):
    for lab, (_, _, lost) in SLIPS.items():
        assert errors(graded(course, "slip", lab)).keys() == lost
        worth = points(read(MASTERS[lab]))
        assert float(grades["slip", lab]["score"]) == 20 - sum(worth[check] for check in lost)


@pytest.mark.slow
def test_the_exchange_is_inside_the_course(course):
    nbgrader(course, "release_assignment", "lab1-plane")
    assert (course / "exchange/caching-kit/outbound/lab1-plane/lab1-plane.ipynb").is_file()


def test_a_folder_with_other_work_is_refused(tmp_path, capsys):
    (tmp_path / "marks.csv").write_text("my work")
    assert main(["course", str(tmp_path)]) == 2
    assert "marks.csv" in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["marks.csv"]


def test_without_nbgrader_the_command_says_how_to_get_it(tmp_path, capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "nbgrader", None)
    assert main(["course", str(tmp_path / "new")]) == 2
    assert 'pip install ".[teach]"' in capsys.readouterr().err
    assert not (tmp_path / "new").exists()
