"""`nbgrader autograde` for a whole class: grade what can be graded, and name the rest."""

from collections import defaultdict
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

import nbformat
from nbconvert.exporters import NotebookExporter
from nbformat import NotebookNode
from nbgrader.converters import Autograde, NbGraderException
from nbgrader.preprocessors import Execute

from caching_kit.app.grading.execute import STOPPED, ExecuteLab
from caching_kit.app.grading.handed_in import NotGraded, find_work, handed_out, students
from caching_kit.app.grading.mend import mend, role


class _MendedReader(NotebookExporter):
    """Hands nbgrader the mended notebook when it asks for the student's file."""

    def from_filename(self, filename: str, resources: Any = None, **options: Any) -> Any:
        grader: Any = self.parent
        if grader.mended and filename in grader.notebooks:
            return self.from_notebook_node(grader.mended, resources, **options)
        return super().from_filename(filename, resources, **options)


class AutogradeLabs(Autograde):
    """nbgrader's own steps, on a mended copy of each lab. Other assignments pass unchanged."""

    autograde_preprocessors: list[Any]

    def start(self) -> None:
        self.exporter_class = _MendedReader
        self.stock_steps = list(self.autograde_preprocessors)
        self.mended: NotebookNode | None = None
        self.notes: dict[str, list[str]] = defaultdict(list)
        self.not_graded: dict[str, str] = {}
        try:
            super().start()
        finally:
            self._report()
        if self.not_graded:
            raise NbGraderException(f"Not graded: {', '.join(self.not_graded)}")

    def init_notebooks(self) -> None:
        """nbgrader passes over a folder with no notebook in it. We want to name it."""
        course, expected = self.coursedir, {}
        for source in Path(course.root, course.source_directory).glob(course.assignment_id):
            lab = source.name
            if fnmatchcase(lab, course.notebook_id) and handed_out(course, lab):
                for student in students(course, lab):
                    if fnmatchcase(student, course.student_id):
                        folder = self._format_source(lab, student)
                        expected[folder] = [str(Path(folder, f"{lab}.ipynb"))]
        try:
            super().init_notebooks()
        except NbGraderException:
            if not expected:
                raise
        self.assignments.update(expected)

    def init_destination(self, assignment_id: str, student_id: str) -> bool:
        self.who, self.mended = f"{student_id}, {assignment_id}", None
        self.autograde_preprocessors = self.stock_steps
        if not super().init_destination(assignment_id, student_id):
            return False
        self.not_graded[self.who] = "nbgrader failed: see its error above"  # until it succeeds
        if lab := handed_out(self.coursedir, assignment_id):
            folder = Path(self._format_source(assignment_id, student_id))
            try:
                cells, choice = find_work(folder, lab)
            except NotGraded as reason:
                self.not_graded[self.who] = str(reason)
                return False
            self.mended, doubts = mend(cells, lab)
            self.notes[self.who] += choice + doubts
            self.notebooks = [str(folder / f"{assignment_id}.ipynb")]
            self.autograde_preprocessors = [
                ExecuteLab if step is Execute else step for step in self.stock_steps
            ]
        return True

    def convert_single_notebook(self, notebook_filename: str) -> None:
        super().convert_single_notebook(notebook_filename)
        graded = Path(self.writer.build_directory, Path(notebook_filename).name)
        for number, cell in enumerate(nbformat.read(graded, as_version=4).cells, start=1):
            for output in cell.get("outputs", []):
                if output.get("ename") == STOPPED:
                    name = role(cell).get("grade_id", f"cell {number}")
                    self.notes[self.who].append(f"{name} {output.evalue}")

    def run_post_convert_hook(self) -> None:
        del self.not_graded[self.who]
        super().run_post_convert_hook()

    def _report(self) -> None:
        doubts = [
            f"  {who}: {'; '.join(notes)}"
            for who, notes in self.notes.items()
            if notes and who not in self.not_graded
        ]
        if doubts:
            self.log.warning("Graded, but worth a look:\n%s", "\n".join(doubts))
        if self.not_graded:
            self.log.error(
                "NOT GRADED, and left blank by `nbgrader export`:\n%s\n"
                "Put each right, and run this command again.",
                "\n".join(f"  {who}: {reason}" for who, reason in self.not_graded.items()),
            )
