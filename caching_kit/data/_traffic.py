"""A file of requests, or of their counts, as a ranking of items."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from caching_kit._checks import LARGEST_COUNT, Ints, choice
from caching_kit._display import Result
from caching_kit.data._numbers import Numbers
from caching_kit.data._report import Ambiguous, Report, Skipped, is_total, quote, tidy
from caching_kit.data._table import Table, open_table
from caching_kit.data._text import MAX_BYTES, MAX_ROWS, Source
from caching_kit.data._traffic_columns import Column, count_choices, is_heading, traffic_columns


@dataclass(frozen=True, eq=False, repr=False)
class PopularityData(Result):
    """What `read_popularity` found.

    `counts` are positive and descending, and `items` are their names; ties are in the order
    of the names. `columns` maps "item" and "count" to the columns used. `rows` counts the rows
    of data, and `skipped` those left out, by reason. `notes` says what was assumed.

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
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    header_line: int | None = None,
    key: str | None = None,
    max_rows: int = MAX_ROWS,
    max_bytes: int = MAX_BYTES,
) -> PopularityData:
    """Read counts per item, or a log of one request a row, from delimited text or JSON.

    `source` is a path or the file's bytes, gzipped or not. Most files need no other argument,
    and `Ambiguous` names the one that is needed.

    `item` and `count` name columns; without a header these are "column 1", "column 2" and so
    on. `count=False` says that each row is one request, and `item=False` that each row is one
    item with no name. Counts of the same item are added up. Items with no requests and a row
    of totals are skipped. A fractional count is refused, and so is a file of mostly bad rows.

    `encoding` is a name such as "cp1251". `delimiter` is a comma, semicolon, tab, bar or space.
    `decimal` is "." or ",". `header_line` counts from 1, and 0 means no header. `key` names
    the part of a JSON object that holds the records. A file of more than `max_rows` rows, or
    of more than `max_bytes` bytes packed or unpacked, is refused.

    Parameters
    ----------
    source : path or bytes
        A path, or the file's bytes.
    item : str or False, optional
        Name of the column of items.
    count : str or False, optional
        Name of the column of counts.
    encoding : str, optional
        Of the text.
    delimiter : str, optional
        Between the columns.
    decimal : str, optional
        The decimal mark.
    header_line : int, optional
        The line that names the columns.
    key : str, optional
        Where the records lie in a JSON file.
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
    report = Report()
    with open_table(
        source,
        report,
        known=is_heading,
        exact_names=True,
        encoding=encoding,
        delimiter=delimiter,
        header_line=header_line,
        key=key,
        max_rows=max_rows,
        max_bytes=max_bytes,
    ) as table:
        names, numbers = traffic_columns(table, item, count, report)
        if numbers:
            totals = _add_counts(table, names, numbers, decimal, report)
        else:
            totals = _count_rows(table, str(names), report)
    if not numbers and count is None and len(totals) > 2 and max(totals.values()) == 1:
        choices = count_choices([name for name in table.names if name != names], names)
        if len(table.names) == 1 and delimiter is None and " " in next(iter(totals)):
            choices["Spaces separate the columns"] = {"delimiter": " "}
        raise Ambiguous("No item occurs twice, so which column counts the requests?", choices)
    if sum(totals.values()) >= 2**63:
        raise ValueError("The counts add up to more than 9 × 10¹⁸. Are they identifiers?")
    ranked = sorted(sorted(totals), key=totals.__getitem__, reverse=True)
    return PopularityData(
        counts=np.array([totals[name] for name in ranked], np.int64),
        items=tuple(ranked),
        columns={role: name for role, name in (("item", names), ("count", numbers)) if name},
        rows=report.rows,
        skipped=report.skipped(),
        notes=tuple(report.notes),
    )


def _count_rows(table: Table, item: str, report: Report) -> dict[str, int]:
    totals: dict[str, int] = {}
    index = table.names.index(item)
    for line, cells in table.rows:
        if name := tidy(cells[index]):
            totals[name] = totals.get(name, 0) + 1
        else:
            report.skip("the item is missing", line)
    report.require_most(sum(totals.values()))
    report.note("Each row was counted as one request.")
    return totals


def _add_counts(
    table: Table, item: Column, count: str, decimal: str | None, report: Report
) -> dict[str, int]:
    item_at, count_at = table.names.index(item) if item else None, table.names.index(count)
    mark, commas = decimal or table.decimal, table.delimiter == ","
    numbers = Numbers(table.sample(count), report, mark=mark, commas=commas, whole=True)
    totals: dict[str, int] = {}
    used = zeros = 0
    largest = last = (0, 0, "")  # count, line, name
    for line, cells in table.rows:
        name = f"line {line}" if item_at is None else tidy(cells[item_at])
        text = cells[count_at]
        value = int(text) if len(text) < 16 and text.isdecimal() else numbers.read(text)
        if not name:
            report.skip("the item is missing", line)
        elif value is None:
            # Skipping these would drop just the most popular items.
            if re.fullmatch(r"[\d.,]{1,20} ?(k|m|b|bn|mio\.?)", text.strip().lower()):
                raise ValueError(
                    f"The count {quote(text)} on line {line} is abbreviated. Write it in full."
                )
            reason = "not a number" if text.strip() else "missing"
            report.skip(f"the count is {reason}", line, text)
        elif value <= 0:
            zeros += value == 0
            report.skip(f"the count is {'negative' if value else 'zero'}", line, text)
        elif value > LARGEST_COUNT or value != int(value):
            fault = "too large" if value > LARGEST_COUNT else "not a whole number"
            raise ValueError(
                f"The count {quote(text)} on line {line} is {fault}. "
                "The column must hold numbers of requests, not shares, rates or identifiers."
            )
        else:
            used, last = used + 1, (int(value), line, name)
            largest = max(largest, last)
            totals[name] = totals.get(name, 0) + last[0]
    report.require_most(used + zeros if used else 0)
    if commas and "the row has too many fields" in report.skipped():
        report.note("Commas in large counts may have split some rows, losing the top items.")
    if used > len(totals):
        report.note("Some items have several rows, whose counts were added up.")
    top, line, name = largest
    rest = sum(totals.values()) - top
    if is_total(name) and top == totals[name] and top >= rest > 0:
        report.skip("it is a row of totals", line)
        del totals[name]
    elif is_total(name) or is_total(last[2]) or (top == rest and used > 3):
        suspect = last[2] if is_total(last[2]) else name
        report.note(f"{quote(suspect)} was kept as an item. If it is a total, delete its row.")
    return totals
