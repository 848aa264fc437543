"""Find a lab as it was handed out, and the file in which a student did it. Nothing is written."""

import json
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbgrader.coursedir import CourseDirectory

from caching_kit.app.grading.mend import Cell, defines, is_lab, is_stub, tasks
from caching_kit.app.unsolved import unsolved


class NotGraded(Exception):
    """Why a submission can have no score."""


def handed_out(course: CourseDirectory, lab: str) -> NotebookNode | None:
    """The students' copy of `lab`, or None for an assignment of another kind."""
    release, source = (
        list(Path(course.format_path(step, ".", lab)).glob("*.ipynb"))
        for step in (course.release_directory, course.source_directory)
    )
    if [path.stem for path in release or source] != [lab]:
        return None
    text = release[0].read_text(encoding="utf-8") if release else unsolved(source[0])
    notebook = nbformat.reads(text, as_version=4)
    return notebook if is_lab(notebook) else None


def students(course: CourseDirectory, lab: str) -> list[str]:
    """Those who handed in something for `lab`, even outside its folder."""
    assignments = {path.name for path in Path(course.root, course.source_directory).glob("*")}
    return [
        home.name
        for home in sorted(Path(course.root, course.submitted_directory).glob("*/"))
        if (home / lab).exists()
        or any(path.relative_to(home).parts[0] not in assignments for path in home.rglob(f"{lab}*"))
    ]


def find_work(folder: Path, lab: NotebookNode) -> tuple[list[Cell], list[str]]:
    """The cells of the notebook to grade, and what the instructor should know of that choice."""
    if not folder.is_dir():
        raise NotGraded(f"the work is not in a folder named {folder.name}: move it there")
    usual, found, faults = f"{folder.name}.ipynb", {}, []
    for path in sorted(folder.rglob("*.ipynb*")):
        name = path.relative_to(folder)
        if path.is_file() and not any(part.startswith(".") for part in name.parts):
            try:
                found[str(name)] = _read(path, lab)
            except NotGraded as fault:
                faults.append(f"{name} {fault}")
    if not found:
        raise NotGraded("; ".join(faults) or "the folder holds no notebook")
    begun = {name: cells for name, cells in found.items() if _begun(cells, lab)} or found
    versions = {tuple(cell.source for cell in cells) for cells in begun.values()}
    if usual not in begun and len(versions) > 1:
        raise NotGraded(f"{' and '.join(begun)} differ: name the one to grade {usual}")
    chosen = usual if usual in begun else next(iter(begun))
    others = [name for name in found if name != chosen]
    if chosen != usual or others:
        faults.append(f"graded {chosen}" + "".join(f", not {name}" for name in others))
    if not _begun(found[chosen], lab):
        faults.append("no task was begun")
    return found[chosen], faults


def _read(path: Path, lab: NotebookNode) -> list[Cell]:
    """Take only what grading needs, so that no fault in the rest of the file matters."""
    try:
        content = path.read_bytes()
        if not content.strip():
            raise NotGraded("is empty")
        cells = [Cell.read(cell) for cell in json.loads(content)["cells"]]
    except OSError as error:
        raise NotGraded(f"cannot be read ({error.strerror})") from None
    except (ValueError, LookupError, TypeError, AttributeError):
        raise NotGraded("is cut short, or is not a notebook") from None
    if not any(defines(cell, task) for cell in cells for task in tasks(lab)):
        raise NotGraded("holds none of this lab's tasks")
    return cells


def _begun(cells: list[Cell], lab: NotebookNode) -> bool:
    return any(
        defines(cell, task) and not is_stub(cell, task) for cell in cells for task in tasks(lab)
    )
