"""The learner's copy of a lab: what nbgrader would release, made without nbgrader."""

import json
import re
from pathlib import Path

_STUBS = {
    "code": ["# YOUR CODE HERE", "raise NotImplementedError()"],
    "markdown": ["YOUR ANSWER HERE"],
}
_MARKER = re.compile("(BEGIN|END) (SOLUTION|HIDDEN TESTS)")


def unsolved(master: Path) -> str:
    """The text of the notebook `master`, less its solutions, hidden tests and outputs."""
    notebook = json.loads(master.read_text(encoding="utf-8"))
    for cell in notebook["cells"]:
        role, source = cell["metadata"].get("nbgrader", {}), "".join(cell["source"])
        stub = _STUBS.get(cell["cell_type"], _STUBS["markdown"])
        if role.get("solution") and "BEGIN SOLUTION" not in source:
            source = "\n".join(stub)
        cell["source"] = _strip(source, stub, master.name).splitlines(keepends=True)
        if cell["cell_type"] == "code":
            cell.update(outputs=[], execution_count=None)
        if role:
            cell["metadata"]["deletable"] = False
            if not role.get("solution"):
                cell["metadata"]["editable"] = False
    return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"


def _strip(source: str, stub: list[str], name: str) -> str:
    kept, inside = [], None
    for line in source.split("\n"):
        marker = _MARKER.search(line)
        if not marker:
            if not inside:
                kept.append(line)
        elif marker[1] == "BEGIN" and not inside:
            inside = marker[2]
            if inside == "SOLUTION":
                kept += [line.removesuffix(line.lstrip()) + text for text in stub]
        elif marker[1] == "END" and marker[2] == inside:
            inside = None
        else:
            raise ValueError(f"{name} has a stray {marker[0]}")
    if inside:
        raise ValueError(f"{name} has BEGIN {inside} without END {inside}")
    return "\n".join(kept)
