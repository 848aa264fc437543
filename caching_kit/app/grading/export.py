"""`nbgrader export`, with a blank where nbgrader would give ungraded work 0."""

import csv
from pathlib import Path
from typing import Any

from nbgrader.api import Gradebook, MissingEntry
from nbgrader.plugins import ExportPlugin

from caching_kit.app.grading.handed_in import students
from caching_kit.app.spreadsheet import inert

# nbgrader's own columns, and one more.
COLUMNS = [
    *("assignment", "duedate", "timestamp", "student_id", "last_name", "first_name", "email"),
    *("raw_score", "late_submission_penalty", "score", "max_score", "note"),
]
NOT_GRADED = "not graded: nbgrader autograde says why"


class ExportWithNotes(ExportPlugin):
    def export(self, gradebook: Gradebook) -> None:
        rows = []
        known = {student.id: student for student in gradebook.students}
        for assignment in gradebook.assignments:
            if self.assignment and assignment.name not in map(str, self.assignment):
                continue
            handed_in = students(self.parent.coursedir, assignment.name)
            for name in sorted({*known, *handed_in}):
                if self.student and name not in map(str, self.student):
                    continue
                row = {"assignment": assignment.name, "student_id": name}
                row |= {"duedate": assignment.duedate, "max_score": assignment.max_score}
                for column in ("last_name", "first_name", "email"):
                    row[column] = getattr(known.get(name), column, None)
                rows.append(row | self._score(gradebook, assignment.name, name, name in handed_in))
        target = self.to or "grades.csv"
        with open(target, "w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, COLUMNS, lineterminator="\n")
            writer.writeheader()
            writer.writerows({name: inert(cell) for name, cell in row.items()} for row in rows)
        self.log.info("Exported grades to %s", target)
        for row in rows:
            if "score" not in row:
                self.log.warning("%(student_id)s, %(assignment)s: %(note)s", row)

    def _score(self, book: Gradebook, lab: str, student: str, handed_in: bool) -> dict[str, Any]:
        try:
            submission = book.find_submission(lab, student)
        except MissingEntry:
            if handed_in:
                return {"note": NOT_GRADED}
            zeros = dict.fromkeys(("raw_score", "late_submission_penalty", "score"), 0.0)
            return zeros | {"note": "nothing handed in"}
        course = self.parent.coursedir
        graded = Path(course.format_path(course.autograded_directory, student, lab))
        if handed_in and not graded.is_dir():  # any scores are those of an earlier file
            return {"timestamp": submission.timestamp, "note": NOT_GRADED}
        unscored = [
            grade.name
            for notebook in submission.notebooks
            for grade in notebook.grades
            if grade.auto_score is None and grade.manual_score is None
        ]
        penalty = submission.late_submission_penalty
        return {
            "timestamp": submission.timestamp,
            "raw_score": submission.score,
            "late_submission_penalty": penalty,
            "score": max(0.0, submission.score - penalty),
            "note": f"no mark yet for {' and '.join(sorted(unscored))}" if unscored else "",
        }
