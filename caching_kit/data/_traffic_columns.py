"""Stage 3: which column of a table names the items, and which, if any, counts their requests."""

from typing import Literal

from caching_kit.data._numbers import mostly
from caching_kit.data._report import (
    Ambiguous,
    Choices,
    Report,
    column_choices,
    quote,
    vocabulary,
    words,
)
from caching_kit.data._table import Table

Column = str | Literal[False]

ITEMS = vocabulary(
    "item url uri path file filename title video movie film song track page article object content "
    "resource project package product asset request key datei titel fichier titre archivo título"
)
WEAK_ITEMS = vocabulary("name nom nombre id")  # these also name users and rows
COUNTS = vocabulary(
    "count counts cnt requests views pageviews viewcount hits downloads plays playcount streams "
    "visits clicks accesses frequency freq occurrences anzahl aufrufe vues requêtes visitas"
)
FILLERS = vocabulary("of number num no n nb total view download play hit access")
NOT_COUNTS = vocabulary(
    "time timestamp ts date datetime year month day hour bytes size length duration status "
    "response code port id user client host ip rank index rating method"
)
LOG = "None: each row is one request"


def is_count(name: str) -> bool:
    found = set(words(name))
    return bool(found & COUNTS) and found <= COUNTS | FILLERS | ITEMS


def _is_item(name: str) -> bool:
    found = set(words(name))
    # A request's identifier differs in every row.
    return bool(found & ITEMS) and found <= ITEMS | WEAK_ITEMS and found != {"request", "id"}


def is_heading(cell: str) -> bool:
    found = set(words(cell))
    if not cell.strip()[:1].isalpha() or "/" in cell:
        return False
    return is_count(cell) or (bool(found) and found <= ITEMS | WEAK_ITEMS | NOT_COUNTS)


def traffic_columns(
    table: Table, item: Column | None, count: Column | None, report: Report
) -> tuple[Column, Column]:
    """The item's column and the count's. False stands for none."""
    if item is not None and item is not False:
        item = table.find("item", item)
    if count is not None and count is not False:
        count = table.find("count", count)
    if item is not None and item == count:
        raise ValueError("The item and the count must be different columns, and one is needed.")
    free = [name for name in table.names if name not in (item, count)]
    counted = [name for name in free if is_count(name)]
    used = [name for name in free if table.sample(name, 1)]
    numeric = [name for name in used if table.is_numeric(name)]
    if item is None:
        if count is None and len(used) == 1 and numeric and not counted and not _is_item(used[0]):
            raise Ambiguous(
                f"Are the numbers in {quote(used[0])} counts, or the identifiers of items?",
                {
                    "Counts: each row is one item": {"item": False, "count": used[0]},
                    "Identifiers: each row is one request": {"item": used[0], "count": False},
                },
            )
        others = [n for n in used if count is False or n not in counted or n not in numeric]
        item = _item_column(table, others, numeric)
    if count is None:
        counted = [name for name in counted if name != item]
        numeric = [name for name in numeric if name != item]
        count = _count_column(table, item, counted, numeric, report)
    if item is False and count is False:
        raise ValueError("The file has no column of items or of counts that can be used.")
    return item, count


def _item_column(table: Table, names: list[str], numeric: list[str]) -> Column:
    if named := [name for name in table.names if _is_item(name)]:
        if not set(named) & set(names):
            raise ValueError(f"The column {quote(named[0])} names no items.")
        named = [name for name in named if name in names]
    if len(names) <= 1:
        return names[0] if names else False
    texts = [name for name in names if name not in numeric]
    if not named and len(texts) == 1 and not NOT_COUNTS.intersection(words(texts[0])):
        named = texts if len(names) == 2 or WEAK_ITEMS.issuperset(words(texts[0])) else []
    if len(named) == 1 or (named and _same_items(table, named)):
        return named[0]

    def promise(name: str) -> tuple[int, ...]:
        values = table.sample(name)
        kinds, other = len(set(values)), bool((NOT_COUNTS - {"id"}).intersection(words(name)))
        clock = rises(values) and values[0][0].isdigit()
        paths = mostly(lambda value: value.startswith(("/", "http")), values)
        worded = name in texts and kinds > min(10, len(values) / 2) and not values[0][0].isdigit()
        key = (name in named) * (1 + ("id" in words(name)))  # titles change, and identifiers stay
        return key, not other, paths, not clock, worded, kinds < len(values), kinds

    ordered = sorted(names, key=promise, reverse=True)
    raise Ambiguous("Which column names the items?", column_choices("item", ordered))


def _same_items(table: Table, names: list[str]) -> bool:
    """Whether these columns repeat together, as an identifier and its title do."""
    columns = [table.sample(name) for name in names]
    kinds = len(set(zip(*columns, strict=False)))
    return all(len(set(column)) == kinds < len(column) == len(table.head) for column in columns)


def rises(values: list[str]) -> bool:
    """Whether these never fall, like the times in a log."""
    try:
        return values == sorted(values, key=float)
    except ValueError:
        return values == sorted(values, key=lambda value: (len(value), value))


def _count_column(
    table: Table, item: Column, counted: list[str], numeric: list[str], report: Report
) -> Column:
    if len(counted) == 1:
        return counted[0]
    possible = counted or [
        name for name in numeric if COUNTS & set(words(name)) or not NOT_COUNTS & set(words(name))
    ]
    items = table.sample(item) if item else []
    repeats = len(set(items)) < len(items)
    if repeats and table.has_header and 2 * len(table.unnamed) > len(table.names):
        possible = [name for name in possible if name not in table.unnamed]  # left so on purpose
    if not possible:
        return False
    # Times in a log rise from row to row, and items come back.
    possible = sorted(possible[:30], key=lambda name: rises(table.sample(name)))
    bare_pair = item and not table.has_header and len(table.names) == 2
    if bare_pair and not repeats and not rises(table.sample(possible[0])):
        report.note("The numbers were taken to be counts of requests.")
        return possible[0]
    choices = count_choices(possible, item)
    if repeats and not counted:
        choices = {LOG: choices[LOG]} | choices
    raise Ambiguous("Which column counts the requests?", choices)


def count_choices(names: list[str], item: Column) -> Choices:
    choices = column_choices("count", names[:30])
    return choices | {LOG: {"count": False}} if item else choices
