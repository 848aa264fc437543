"""Tables for the page and for download. Text stays text in both."""

from collections.abc import Iterable
from html import escape

from caching_kit.app.spreadsheet import csv_bytes as csv_bytes


def listing(code: str) -> str:
    """Python as a block, which a keyboard can scroll."""
    return f'<pre tabindex="0"><code>{escape(code)}</code></pre>'


def html_table(header: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    """A table with every cell escaped."""

    def line(tag: str, cells: Iterable[object]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(str(cell))}</{tag}>" for cell in cells) + "</tr>"

    return f"<table>{line('th', header)}{''.join(line('td', row) for row in rows)}</table>"
