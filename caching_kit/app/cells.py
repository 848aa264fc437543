"""How a cell's tags change it on a served page. Code without a tag runs, and stays hidden.

| Tag | On a served page |
|---|---|
| `shown` | The code is printed, and runs while the page loads |
| `on-request` | The code is printed, and runs only when the reader asks, so it may be slow |
| `folded` | A run of such cells is folded, under the heading with which it begins |
| `jupyter-only` | The cell is left out |
"""

from typing import Any

from nbconvert.preprocessors import Preprocessor
from nbformat import NotebookNode


class OnRequest(Preprocessor):
    """Puts a card that can run the cell in the place of the cell."""

    def preprocess_cell(self, cell: NotebookNode, resources: Any, index: int) -> tuple[Any, Any]:
        if cell.cell_type == "code" and "on-request" in cell.metadata.get("tags", ()):
            card = f"Cell({cell.source!r}, globals())"
            cell.source = f"from caching_kit_widgets.cell import Cell\n{card}"
        return cell, resources
