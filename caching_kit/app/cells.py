"""How a cell's tags change it on a page. Code without a tag runs, and stays hidden.

| Tag | On a page |
|---|---|
| `shown` | The code is printed, and runs while the page loads |
| `on-request` | The code is printed, and runs only when the reader asks, so it may be slow |
| `folded` | A run of such cells is folded, under the heading with which it begins |
| `jupyter-only` | The cell is left out |
"""

import json
from pathlib import Path
from typing import NamedTuple


class Cell(NamedTuple):
    """A cell of a notebook, with its `number` there."""

    number: int
    kind: str
    source: str
    tags: tuple[str, ...]

    @property
    def program(self) -> str:
        """What runs for a code cell. One that waits for the reader becomes a card."""
        if "on-request" in self.tags:
            return f"from caching_kit_widgets.cell import Cell\nCell({self.source!r}, globals())"
        return self.source


class Notebook(NamedTuple):
    """What a page needs of a notebook."""

    name: str
    title: str
    cells: list[Cell]

    @classmethod
    def read(cls, path: Path) -> "Notebook":
        """Plain JSON will do, and nbformat would validate the file for every visitor."""
        stored = json.loads(path.read_text(encoding="utf-8"))
        cells = [
            Cell(
                number,
                cell["cell_type"],
                "".join(cell["source"]),
                tuple(cell["metadata"].get("tags", ())),
            )
            for number, cell in enumerate(stored["cells"])
        ]
        kept = [cell for cell in cells if "jupyter-only" not in cell.tags]
        return cls(path.stem, stored["metadata"].get("title", path.stem), kept)

    @property
    def code(self) -> list[Cell]:
        """The cells that run."""
        return [cell for cell in self.cells if cell.kind == "code" and cell.source.strip()]
