"""Put a student's cells back into the frame of the lab.

The student's cells keep their order, and lose all their metadata. The lab then gives each of its
answers to one of them, and brings its own locked cells. So nbgrader sees only sound metadata.
"""

import copy
import re
from dataclasses import dataclass
from typing import Any

import nbformat
from nbformat import NotebookNode

_NEW = {
    "code": nbformat.v4.new_code_cell,
    "markdown": nbformat.v4.new_markdown_cell,
    "raw": nbformat.v4.new_raw_cell,
}


@dataclass(eq=False)
class Cell:
    """A student's cell, with the two `labels` that may say where it came from."""

    kind: str
    source: str
    labels: tuple[Any, Any] = (None, None)
    attachments: Any = None
    place: float = 0.0  # cells are sorted by this
    role: NotebookNode | None = None  # the lab's cell that this one stands for

    @classmethod
    def read(cls, stored: dict[str, Any]) -> "Cell":
        try:
            grade_id = stored["metadata"]["nbgrader"]["grade_id"]
        except (KeyError, TypeError):
            grade_id = None
        kind = stored["cell_type"] if stored.get("cell_type") in _NEW else "raw"
        source = "".join(stored.get("source") or "").replace("\r\n", "\n")
        return cls(kind, source, (grade_id, stored.get("id")), stored.get("attachments"))

    def came_from(self, given: NotebookNode) -> bool:
        grade_id, cell_id = self.labels
        if grade_id:
            return bool(grade_id == role(given).get("grade_id"))
        return cell_id == given.get("id", "") or self.source.split() == given.source.split()


def role(cell: NotebookNode) -> dict[str, Any]:
    return cell.metadata.get("nbgrader", {})


def is_lab(notebook: NotebookNode) -> bool:
    """Whether it is one of our labs, however edited. Other assignments are left to nbgrader."""
    ours = any("caching_kit_exercises.labs" in cell.source for cell in notebook.cells)
    return ours and any(functions(task.source) for task in tasks(notebook))


def is_check(cell: NotebookNode) -> bool:
    return bool(role(cell).get("grade") and not role(cell).get("solution"))


def tasks(lab: NotebookNode) -> list[NotebookNode]:
    """The answers that checks mark. A person marks the others."""
    return [c for c in lab.cells if role(c).get("solution") and not role(c).get("grade")]


def functions(source: str) -> list[str]:
    # Not by parsing: a cell with a syntax error is still the student's answer.
    return re.findall(r"^def +(\w+)", source, re.MULTILINE)


def defines(cell: Cell, given: NotebookNode) -> bool:
    return not set(functions(cell.source)).isdisjoint(functions(given.source))


def is_stub(cell: Cell, given: NotebookNode) -> bool:
    return cell.source.split() == given.source.split()


def mend(cells: list[Cell], lab: NotebookNode) -> tuple[NotebookNode, list[str]]:
    """The notebook to grade, and a note on each doubt that the instructor should look at."""
    for place, cell in enumerate(cells):
        cell.place = place
    frame = [given for given in lab.cells if role(given).get("grade_id")]
    notes: list[str] = []
    stood = _take_out_locked(cells, lab)
    last_check = max((stood.get(_name(c), -1) for c in frame if is_check(c)), default=-1)
    for given, following in zip(frame, [*frame[1:], None], strict=True):
        if role(given).get("solution"):
            checked_at = stood.get(_name(following)) if following else None
            notes += _choose_answer(cells, given, lab, checked_at, last_check)
    _put_in_frame(cells, frame, stood)
    notebook = nbformat.v4.new_notebook(metadata=copy.deepcopy(lab.metadata))
    notebook.cells = [_write(cell) for cell in sorted(cells, key=lambda cell: cell.place)]
    return notebook, notes


def _name(given: NotebookNode) -> str:
    return str(role(given)["grade_id"])


def _take_out_locked(cells: list[Cell], lab: NotebookNode) -> dict[str, float]:
    """Remove the student's copies of the locked cells, and say where the last of each stood."""
    stood = {}
    for given in lab.cells:
        if role(given).get("grade_id") and not role(given).get("solution"):
            for cell in [cell for cell in cells if cell.came_from(given)]:
                stood[_name(given)] = cell.place
                # Some editors ignore the lock, and students then add an import or a helper.
                added = set(cell.source.splitlines()) - set(given.source.splitlines())
                if is_check(given):
                    added = {line for line in added if re.match("(def|class|import|from) ", line)}
                if not added:
                    cells.remove(cell)
    return stood


def _choose_answer(
    cells: list[Cell],
    given: NotebookNode,
    lab: NotebookNode,
    checked_at: float | None,
    last_check: float,
) -> list[str]:
    """Give the role of `given` to the student's answer, if there is one."""
    name = _name(given)
    copies = [cell for cell in cells if defines(cell, given) or cell.came_from(given)]
    stubs = [cell for cell in copies if is_stub(cell, given) and not cell.role]
    written = [cell for cell in copies if cell not in stubs and cell.source.strip()]
    written = [cell for cell in written if defines(cell, given)] or [
        cell for cell in written if not cell.role
    ]
    # A draft that was turned into text is switched off, unless it is all that there is.
    written = [cell for cell in written if cell.kind == given.cell_type] or written
    for stub in stubs if written else stubs[1:]:
        cells.remove(stub)  # it would undo the answer
    if not written:
        return _no_answer(cells, given, lab, stubs[0] if stubs else None)

    # The version that the student's own check saw.
    answer = ([c for c in written if checked_at is None or c.place <= checked_at] or written)[-1]
    for draft in written:
        # Run a draft first, so that later tasks use the answer. The open question may vary it.
        if not draft.role and answer.place < draft.place < last_check:
            draft.place = answer.place - 0.5
    differ = len({tuple(cell.source.split()) for cell in written}) > 1
    number = written.index(answer) + 1
    if answer.role:
        shared = f"# This answer is in the cell of {_name(answer.role)}."
        answer = Cell("code", shared, place=answer.place)
        cells.append(answer)
    answer.role = given
    return [f"{name} has {len(written)} versions: graded number {number}"] if differ else []


def _no_answer(
    cells: list[Cell], given: NotebookNode, lab: NotebookNode, stub: Cell | None
) -> list[str]:
    """nbgrader gives an untouched open question 0 unseen, so keep that for when it is sure."""
    name, marked_by_hand = _name(given), role(given).get("grade")
    if stub is None:
        stub = Cell(given.cell_type, given.source, place=-1)
        cells.append(stub)
    stub.role = given
    if not marked_by_hand:
        return [f"{name} is missing, and earns nothing"] if stub.place < 0 else []
    question = lab.cells[lab.cells.index(given) - 1]
    asked_at = min((cell.place for cell in cells if cell.came_from(question)), default=stub.place)
    written_nearby = any(
        cell.place > asked_at
        and cell.kind == given.cell_type
        and cell.source.strip()
        and not any(map(cell.came_from, lab.cells))
        for cell in cells
    )
    if stub.place >= 0 and not written_nearby:
        return []
    comment = "# " * (given.cell_type == "code")
    stub.source = f"{comment}No answer is in this cell. It may be in one nearby."
    return [f"{name} is not in its cell: look for it when you mark"]


def _put_in_frame(cells: list[Cell], frame: list[NotebookNode], stood: dict[str, float]) -> None:
    """Add the locked cells, each after all that comes before it in the lab."""
    answers = {_name(cell.role): cell for cell in cells if cell.role}
    # The set-up goes before any code. Ties are sorted in the order of `cells`.
    code = [c.place for c in cells if c.place >= 0 and (c.kind == "code" or c.role)]
    reached = min([*code, stood.get(_name(frame[0]), len(cells))]) - 0.25
    for at, given in enumerate(frame):
        if cell := answers.get(_name(given)):
            if cell.place < 0:
                cell.place = reached
                cells.append(cells.pop(cells.index(cell)))
            reached = max(reached, cell.place)
            continue
        # A check stays where it stood, below any helpers, unless it strayed past a later answer.
        later = [answers[_name(c)].place for c in frame[at:] if _name(c) in answers]
        limit = min((place for place in later if place > reached), default=float("inf"))
        if at and reached < stood.get(_name(given), -1) < limit:
            reached = stood[_name(given)]
        cells.append(Cell(given.cell_type, given.source, place=reached, role=given))


def _write(cell: Cell) -> NotebookNode:
    kind = cell.role.cell_type if cell.role else cell.kind
    written = _NEW[kind](cell.source)
    if cell.role:
        written.metadata = copy.deepcopy(cell.role.metadata)
        if is_stub(cell, cell.role):
            written.source = cell.role.source  # nbgrader knows an untouched cell by its checksum
    if cell.attachments and kind != "code":
        written.attachments = nbformat.from_dict(cell.attachments)
    return written
