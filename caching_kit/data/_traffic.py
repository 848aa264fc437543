"""A file of requests, or of their counts, as a ranking of items."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np

from caching_kit._checks import Ints, choice
from caching_kit._display import Result
from caching_kit.data._file import MAX_BYTES, MAX_ROWS, File, Source
from caching_kit.data._numbers import is_number
from caching_kit.data._reading import read
from caching_kit.data._report import Preview, Skipped
from caching_kit.data._traffic_columns import Column, is_heading
from caching_kit.data._traffic_rows import COMBINE, ranked, read_totals


@dataclass(frozen=True, eq=False, repr=False)
class PopularityData(Result):
    """What `read_popularity` found.

    `counts` are positive and descending, and `items` are their names; ties are in the order
    of the names. `columns` maps "item" and "count" to the columns used. `rows` counts the rows
    of data, and `skipped` those left out, by reason. `notes` says what was assumed, and
    `preview` has each column's first values.

    Examples
    --------
    >>> log = read_popularity(b"url\\n/b\\n/a\\n/b\\n")
    >>> log.items, log.counts.tolist(), log.columns
    (('/b', '/a'), [2, 1], {'item': 'url'})
    """

    counts: Ints
    items: tuple[str, ...]
    columns: dict[str, str]
    rows: int
    skipped: dict[str, Skipped]
    notes: tuple[str, ...]
    preview: Preview = field(default_factory=dict)

    _shown: ClassVar = {
        "counts": "requests for each item, most first",
        "rows": "of data in the file",
        "skipped": "the rows left out, by reason",
        "columns": "that were used",
        "notes": "what was assumed",
    }
    _drawn: ClassVar = True

    def _columns(self) -> Mapping[str, Any]:
        return {"item": self.items, "requests": self.counts}


def read_popularity(
    source: Source,
    *,
    item: Column | None = None,
    count: Column | None = None,
    combine: str = "sum",
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    header_line: int | None = None,
    key: str | None = None,
    member: str | None = None,
    max_rows: int = MAX_ROWS,
    max_bytes: int = MAX_BYTES,
) -> PopularityData:
    """Read counts per item, or a log of one request a row.

    The file may be delimited text, a workbook, JSON, a web server's or Squid's log, Wikimedia's
    pageviews or MovieLens ratings, packed or not. Most need no other argument, and `Ambiguous`
    lists those that are needed.

    `item` and `count` name columns; without a header these are "column 1", "column 2" and so
    on. `count=False` says that each row is one request, and `item=False` that each row is one
    item with no name. Counts of the same item are added up; for running totals, `combine` them
    by "max" or "last". Items with no requests and a row of totals are skipped. A fractional count
    is refused, and so is a file of mostly bad rows.

    `encoding` is a name such as "cp1251". `delimiter` is any text; a line end means that there is
    one column. `decimal` is "." or ",". `header_line` counts from 1, and 0 means no header. A file
    of more than `max_rows` rows, or of more than `max_bytes` bytes packed or unpacked, is refused.

    Parameters
    ----------
    source : path or bytes
        A path, or the file's bytes.
    item : str or False, optional
        Name of the column of items.
    count : str or False, optional
        Name of the column of counts.
    combine : {"sum", "max", "last"}, optional
        What to make of several counts for one item.
    encoding : str, optional
        Of the text.
    delimiter : str, optional
        Between the columns.
    decimal : str, optional
        The decimal mark.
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
    PopularityData
        Counts of requests, and a report of what was read.

    Examples
    --------
    >>> from caching_kit.data import sample_popularity
    >>> traffic = read_popularity(sample_popularity())
    >>> len(traffic.items), int(traffic.counts.sum())
    (300, 50000)
    """
    if decimal is not None:
        choice("decimal", decimal, [".", ","])
    choice("combine", combine, list(COMBINE))
    opening = source, encoding, delimiter, header_line, key, member, max_rows, max_bytes
    given = {"item": item, "count": count, "combine": combine, "decimal": decimal}
    # With no column of items, a line such as 1 301 640 is the count.
    file = File(*opening, is_heading, lambda line: item is False and is_number(line))
    totals, report = read(file, read_totals, **given)
    if sum(totals.values()) >= 2**63:
        raise ValueError("The counts add up to more than 9 × 10¹⁸. Are they identifiers?")
    items = ranked(totals, report)
    return PopularityData(np.array([totals[n] for n in items], np.int64), items, **report.fields())
