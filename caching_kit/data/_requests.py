"""A log as its requests, in order."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Literal

import numpy as np

from caching_kit._checks import Ints, refuse
from caching_kit._display import Result
from caching_kit.data._file import MAX_BYTES, MAX_ROWS, File, Source
from caching_kit.data._reading import read
from caching_kit.data._report import Preview, Report, Skipped, quote
from caching_kit.data._table import Table
from caching_kit.data._traffic_columns import is_count, is_heading, traffic_columns
from caching_kit.data._traffic_rows import ranked, requested

NO_ORDER = "A table of counts has no order, so use a log with one request in each row."


@dataclass(frozen=True, eq=False, repr=False)
class RequestData(Result):
    """What `read_requests` found.

    `requests` has an item's number for each request, in the order of the file. `names[i]` is the
    name of item i, and item 0 is the most requested. The rest is as in `PopularityData`.

    Examples
    --------
    >>> log = read_requests(b"url\\n/a\\n/b\\n/b\\n")
    >>> log.requests.tolist(), log.names
    ([1, 0, 0], ('/b', '/a'))
    """

    requests: Ints
    names: tuple[str, ...]
    columns: dict[str, str]
    rows: int
    skipped: dict[str, Skipped]
    notes: tuple[str, ...]
    preview: Preview

    _shown: ClassVar = {
        "requests": "the item of each request, in order",
        "names": "of the items, most requested first",
        "skipped": "the rows left out, by reason",
        "columns": "that were used",
        "notes": "what was assumed",
    }

    def _columns(self) -> Mapping[str, Any]:
        return {"item": self.requests, "name": np.array(self.names, object)[self.requests]}


def read_requests(
    source: Source,
    *,
    item: str | None = None,
    count: Literal[False] | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    header_line: int | None = None,
    key: str | None = None,
    member: str | None = None,
    max_rows: int = MAX_ROWS,
    max_bytes: int = MAX_BYTES,
) -> RequestData:
    """Read a log of one request a row, and keep its order.

    The formats and the arguments are those of `read_popularity`. A table of counts has no order,
    and is refused.

    Parameters
    ----------
    source : path or bytes
        A path, or the file's bytes.
    item : str, optional
        Name of the column of items.
    count : False, optional
        Says that each row is one request, although the file looks like a table of counts.
    encoding : str, optional
        Of the text.
    delimiter : str, optional
        Between the columns.
    header_line : int, optional
        The line that names the columns.
    key : str, optional
        The sheet of a workbook, or where the records lie in a JSON file.
    member : str, optional
        The file to read in a ZIP.
    max_rows : int, optional
        A longer file is refused.
    max_bytes : int, optional
        A larger file is refused.

    Returns
    -------
    RequestData
        The requests as numbers, the items' names, and a report of what was read.

    Examples
    --------
    >>> from caching_kit.data import sample_requests
    >>> len(read_requests(sample_requests()).requests)
    20000
    """
    if count is not None and count is not False:
        refuse("count", "False or None, since a table of counts has no order", count)
    opening = source, encoding, delimiter, header_line, key, member, max_rows, max_bytes
    found, report = read(File(*opening, is_heading), _numbered, item=item, count=count)
    requests, numbers, has_numbers = found
    if count is None and has_numbers and len(numbers) == len(requests) > 1:
        raise ValueError(f"No item occurs twice, so the file seems to hold counts. {NO_ORDER}")
    names = ranked(dict(zip(numbers, np.bincount(requests).tolist(), strict=True)), report)
    ranks = np.argsort([numbers[name] for name in names]).astype(np.int64)
    return RequestData(ranks[requests], names, **report.fields())


def _numbered(
    table: Table, report: Report, item: str | None, count: Literal[False] | None
) -> tuple[Ints, dict[str, int], bool]:
    """The requests, each item's number, and whether another column could hold counts."""
    numeric = [name for name in table.names if table.is_numeric(name)]
    for name in numeric if count is None else ():
        if is_count(name) and set(table.sample(name)) != {"1"}:
            raise ValueError(f"The column {quote(name)} holds counts. {NO_ORDER}")
    column = str(traffic_columns(table, item, False, report)[0])
    report.columns, report.preview = {"item": column}, table.preview()
    for name in numeric:
        if name.casefold() in ("time", "timestamp", "ts"):
            times = [float(text) for text in table.sample(name) if text.isdecimal()]
            if (np.diff(times) < 0).sum() > len(times) / 10:
                report.note(f"Warning: the rows are not sorted by {quote(name)}. Sort them first.")
    numbers: dict[str, int] = {}
    codes = (numbers.setdefault(name, len(numbers)) for name in requested(table, column, report))
    return np.fromiter(codes, np.int64), numbers, not table.named and bool(set(numeric) - {column})
