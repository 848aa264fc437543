"""Tables for the page and for download. Text stays text in both."""

import csv
import io
import re
from collections.abc import Iterable, Mapping
from html import escape
from itertools import zip_longest

import numpy as np
from numpy.typing import ArrayLike


def csv_bytes(table: Mapping[str, ArrayLike]) -> bytes:
    """Columns of any lengths as CSV. A spreadsheet will not take any text in it for a formula."""

    def inert(cell: object) -> object:
        risky = isinstance(cell, str) and re.match(r"\s*[=+\-@]|[\t\r]", cell)
        return f"'{cell}" if risky else cell

    text = io.StringIO()
    columns = [np.atleast_1d(np.asarray(column, dtype=object)) for column in table.values()]
    rows = [list(table), *zip_longest(*columns, fillvalue="")]
    csv.writer(text).writerows(map(inert, row) for row in rows)
    return text.getvalue().encode("utf-8-sig")


def listing(code: str) -> str:
    """Python as a block, which a keyboard can scroll."""
    return f'<pre tabindex="0"><code>{escape(code)}</code></pre>'


def html_table(header: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    """A table with every cell escaped."""

    def line(tag: str, cells: Iterable[object]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(str(cell))}</{tag}>" for cell in cells) + "</tr>"

    return f"<table>{line('th', header)}{''.join(line('td', row) for row in rows)}</table>"
