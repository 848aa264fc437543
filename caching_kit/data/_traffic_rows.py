"""The rows of a table of traffic as requests, or as a total for each item."""

import operator
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping

from caching_kit._checks import LARGEST_COUNT
from caching_kit.data._numbers import Numbers
from caching_kit.data._report import Ambiguous, Report, is_total, quote, tidy
from caching_kit.data._table import Table
from caching_kit.data._traffic_columns import Column, count_choices, rises, traffic_columns

COMBINE: dict[str, tuple[Callable[[int, int], int], str]] = {
    "sum": (operator.add, "whose counts were added up"),
    "max": (max, "of which the largest count was kept"),
    "last": (lambda _, new: new, "of which the last count was kept"),
}


def requested(table: Table, item: str, report: Report) -> Iterator[str]:
    """The item of each row of a log."""
    index, used = table.names.index(item), 0
    for line, cells in table.rows:
        if name := tidy(cells[index]):
            used += 1
            yield name
        else:
            report.skip("the item is missing", line)
    report.require_most(used)
    report.note("Each row was counted as one request.")


def ranked(totals: Mapping[str, int], report: Report) -> tuple[str, ...]:
    """The items, most requested first, with a warning if there is hardly anything to rank."""
    once = sum(total == 1 for total in totals.values())
    if once > 2 and once >= 0.9 * len(totals):
        report.note(
            f"Warning: {once:,} of the {len(totals):,} items occur only once. "
            "The column may hold times or row numbers, or the log may be too short."
        )
    return tuple(sorted(sorted(totals), key=totals.__getitem__, reverse=True))


def read_totals(
    table: Table,
    report: Report,
    item: Column | None,
    count: Column | None,
    combine: str,
    decimal: str | None,
) -> dict[str, int]:
    names, numbers = traffic_columns(table, item, count, report)
    report.columns = {role: name for role, name in (("item", names), ("count", numbers)) if name}
    report.preview = table.preview()
    if numbers:
        return _add_counts(table, names, numbers, combine, decimal, report)
    totals = Counter(requested(table, str(names), report))
    if count is None and not table.named and len(totals) > 2 and max(totals.values()) == 1:
        choices = count_choices([name for name in table.names if name != names], names)
        raise Ambiguous("No item occurs twice, so which column counts the requests?", choices)
    return totals


def _add_counts(
    table: Table, item: Column, count: str, combine: str, decimal: str | None, report: Report
) -> dict[str, int]:
    item_at, count_at = table.names.index(item) if item else None, table.names.index(count)
    mark, commas = decimal or table.decimal, table.delimiter == ","
    numbers = Numbers(table.sample(count), report, mark=mark, commas=commas, whole=True)
    totals: dict[str, int] = {}
    latest: dict[str, int] = {}  # of the items that have several rows
    merge, merged = COMBINE[combine]
    used = zeros = ups = downs = 0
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
            if name in totals:
                before, latest[name] = latest.get(name, totals[name]), last[0]
                ups, downs = ups + (last[0] > before), downs + (last[0] < before)
            totals[name] = merge(totals[name], last[0]) if name in totals else last[0]
    report.require_most(used + zeros if used else 0)
    if commas and "the row has too many fields" in report.skipped():
        report.note("Commas in large counts may have split some rows, losing the top items.")
    if latest:
        report.note(f"Some items have several rows, {merged}.")
    if rises(table.sample(count)[::-1]):
        downs = 0  # a ranking falls anyway; other files may have the newest day first
    if combine == "sum" and max(ups, downs) >= max(3, 10 * min(ups, downs)):
        report.note(
            "Warning: each item's counts move one way, like running totals. "
            "If they are cumulative, combine them by “max” or “last”, and not by “sum”."
        )
    top, line, name = largest
    rest = sum(totals.values()) - top
    if is_total(name) and top == totals[name] and top >= rest > 0:
        report.skip("it is a row of totals", line)
        del totals[name]
    elif is_total(name) or is_total(last[2]) or (top == rest and used > 3):
        suspect = last[2] if is_total(last[2]) else name
        report.note(f"{quote(suspect)} was kept as an item. If it is a total, delete its row.")
    return totals
