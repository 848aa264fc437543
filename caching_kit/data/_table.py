"""One view of every kind of file: named columns, and rows of text read once."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any

from caching_kit._checks import refuse
from caching_kit.data._numbers import is_number, mostly
from caching_kit.data._report import Preview, Report, listing, quote, tidy

Row = tuple[int, list[str]]  # the line on which it starts, and its cells
Records = Iterable[tuple[int, dict[Any, str]]]

HEAD = 1000  # rows from which the meaning of a column is judged
MAX_COLUMNS = 1000
GEOMETRY = "geometry"  # the column in which a map format's points are put


def check_width(columns: int) -> None:
    if columns > MAX_COLUMNS:
        raise ValueError(f"The file has more than the limit of {MAX_COLUMNS:,} columns.")


class Table:
    """`rows` gives (line, cells), a cell for each of `names`. `head` is a copy of the first few.

    `decimal` and `units` are what the format itself declares, if anything. A `named` format
    leaves no doubt about what its columns mean.
    """

    def __init__(
        self,
        names: list[str],
        rows: Iterator[Row],
        *,
        delimiter: str | None = None,
        decimal: str | None = None,
        units: str | None = None,
        named: bool = False,
    ) -> None:
        self.head = list(islice(rows, HEAD))
        self.rows: Iterator[Row] = chain(self.head, rows)
        self.delimiter, self.decimal, self.units, self.named = delimiter, decimal, units, named
        self._numeric: dict[str, bool] = {}
        self.has_header = any(names)
        self.names: list[str] = []
        for number, name in enumerate(map(tidy, names), 1):
            name = name or f"column {number}"
            while name in self.names:
                name = f"{name} (column {number})"
            self.names.append(name)
        self.unnamed = {name for name, given in zip(self.names, names, strict=True) if not given}

    @classmethod
    def of_records(cls, keyed: Records, records: Records, report: Report, **more: Any) -> "Table":
        """A table of `records`, with a column for each key that occurs in `keyed`."""
        keys = list(dict.fromkeys(key for _, record in keyed for key in record))
        check_width(len(keys))

        def rows() -> Iterator[Row]:
            for number, record in records if keys else ():
                report.count_row()
                yield number, [record.get(key, "") for key in keys]

        return cls([key if isinstance(key, str) else "" for key in keys], rows(), **more)

    def sample(self, name: str, rows: int = HEAD) -> list[str]:
        """The column's first values that are not empty."""
        index = self.names.index(name)
        return list(islice(filter(None, (cells[index].strip() for _, cells in self.head)), rows))

    def is_numeric(self, name: str) -> bool:
        if name not in self._numeric:  # remembered, since every answer to a question asks again
            self._numeric[name] = mostly(is_number, self.sample(name, 100))
        return self._numeric[name]

    def preview(self) -> Preview:
        columns = zip(*(map(tidy, cells) for _, cells in self.head[:5]), strict=True)
        return dict(zip(self.names, columns, strict=True))

    def find(self, argument: str, name: object) -> str:
        """The column that an argument names, in any letter case."""
        if not isinstance(name, str):
            refuse(argument, "the name of a column", name)
        if name in self.names:
            return name
        for candidate in self.names:
            if candidate.casefold() == tidy(name).casefold():
                return candidate
        raise ValueError(
            f"There is no column {quote(name)} for the {argument}. "
            f"The columns are {listing(self.names)}."
        )
