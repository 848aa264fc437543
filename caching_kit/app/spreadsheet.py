"""CSV files in which text stays text."""

import csv
import io
import re
from collections.abc import Mapping
from itertools import zip_longest

import numpy as np
from numpy.typing import ArrayLike


def inert(cell: object) -> object:
    """The cell, with an apostrophe before text that a spreadsheet would take for a formula."""
    risky = isinstance(cell, str) and re.match(r"\s*[=+\-@]|[\t\r]", cell)
    return f"'{cell}" if risky else cell


def csv_bytes(table: Mapping[str, ArrayLike]) -> bytes:
    """Columns of any lengths as CSV. A spreadsheet will not take any text in it for a formula."""
    text = io.StringIO()
    columns = [np.atleast_1d(np.asarray(column, dtype=object)) for column in table.values()]
    rows = [list(table), *zip_longest(*columns, fillvalue="")]
    csv.writer(text).writerows(map(inert, row) for row in rows)
    return text.getvalue().encode("utf-8-sig")
