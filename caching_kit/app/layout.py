"""A whole page, from a notebook's prose and the still form of its outputs."""

import re
from collections.abc import Mapping
from html import escape
from itertools import groupby
from pathlib import Path
from typing import Any

import jinja2
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath

from caching_kit.app import mathml
from caching_kit.app.cells import Cell, Notebook

TEMPLATE = Path(__file__).with_name("template")
_TEMPLATES = jinja2.Environment(loader=jinja2.FileSystemLoader(TEMPLATE), autoescape=True)


class _Prose(IPythonRenderer):
    def inline_math(self, body: str) -> str:
        return mathml.formula(body, display=False)

    def block_math(self, body: str) -> str:
        return mathml.formula(body, display=True)


def prose(markdown: str) -> str:
    """Markdown as Jupyter reads it, with the formulas set."""
    renderer = _Prose(escape=False, exclude_anchor_links=False)
    html = re.sub(r'<a class="anchor-link".*?</a>', "", MarkdownWithMath(renderer).render(markdown))
    return mathml.keep_punctuation(html)


def _block(cell: Cell, outputs: Mapping[str, str]) -> str:
    if cell.kind == "markdown":
        return f'<div class="ck-prose" id="cell-{cell.number}">{prose(cell.source)}</div>'
    listing = f'<pre tabindex="0"><code>{escape(cell.source)}</code></pre>'
    code = f'<div class="ck-prose ck-source">{listing}</div>'
    output = outputs.get(str(cell.number), "")
    return code * ("shown" in cell.tags) + place(f"cell-{cell.number}", output) * bool(output)


def place(name: str, still: str) -> str:
    """Where live widgets will take over from their still form."""
    return f'<div class="ck-output" id="{name}"><div class="ck-still">{still}</div></div>'


def body(notebook: Notebook, outputs: Mapping[str, str]) -> str:
    """The notebook's cells in order, with the folded ones folded."""
    blocks: list[str] = []
    for folded, group in groupby(notebook.cells, key=lambda cell: "folded" in cell.tags):
        if not folded:
            blocks += [_block(cell, outputs) for cell in group]
            continue
        # Each heading begins a fold of its own.
        folds: list[list[Cell]] = []
        for cell in group:
            if not folds or (cell.kind == "markdown" and cell.source.startswith("#")):
                folds.append([])
            folds[-1].append(cell)
        blocks += [_fold(cells, outputs) for cells in folds]
    return "\n".join(blocks)


def _fold(cells: list[Cell], outputs: Mapping[str, str]) -> str:
    first, heading = cells[0], "More"
    if first.kind == "markdown" and first.source.startswith("#"):
        heading, _, rest = first.source.partition("\n")
        cells = [first._replace(source=rest), *cells[1:]]
    inside = "".join(_block(cell, outputs) for cell in cells)
    summary = f"<summary>{escape(heading.lstrip('# '))}</summary>"
    return f'<details class="ck-fold" id="fold-{first.number}">{summary}{inside}</details>'


def page(title: str, content: str, **settings: Any) -> str:
    """`content` in the frame of template/page.html, which names the `settings`."""
    headings = re.findall(r'<h2 id="(.*?)">(.*?)</h2>', content)
    contents = headings if len(headings) > 1 else []
    template = _TEMPLATES.get_template("page.html")
    return template.render(title=title, content=content, contents=contents, **settings)
