"""One view of every kind of file: named columns, and rows of text read once."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import chain, islice

from caching_kit._checks import choice, count, refuse
from caching_kit.data._delimited import DELIMITERS, Row, read_delimited
from caching_kit.data._json import is_json, read_json
from caching_kit.data._report import Report, listing, quote, tidy
from caching_kit.data._text import Source, open_text, size_text, split_lines, too_many_rows

HEAD = 1000  # rows from which the meaning of a column is judged
MAX_JSON_BYTES = 100_000_000  # JSON is parsed whole, in about ten times its size
SPARE_LINES = 1000  # titles and blank lines, beyond the limit on rows


class Table:
    """`rows` gives (line, cells), a cell for each of `names`. `head` is a copy of the first few.

    `decimal` and `units` are what the format itself declares, if anything.
    """

    def __init__(
        self,
        names: list[str],
        rows: Iterator[Row],
        *,
        delimiter: str | None = None,
        decimal: str | None = None,
        units: str | None = None,
    ) -> None:
        self.head = list(islice(rows, HEAD))
        self.rows = chain(self.head, rows)
        self.delimiter, self.decimal, self.units = delimiter, decimal, units
        self.has_header = any(names)
        self.names: list[str] = []
        for number, name in enumerate(map(tidy, names), 1):
            name = name or f"column {number}"
            while name in self.names:
                name = f"{name} (column {number})"
            self.names.append(name)

    def sample(self, name: str, rows: int = HEAD) -> list[str]:
        """The column's first values that are not empty."""
        index = self.names.index(name)
        return list(islice(filter(None, (cells[index].strip() for _, cells in self.head)), rows))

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


@contextmanager
def open_table(
    source: Source,
    report: Report,
    *,
    known: Callable[[str], bool],
    exact_names: bool,
    encoding: str | None,
    delimiter: str | None,
    header_line: int | None,
    key: str | None,
    max_rows: int,
    max_bytes: int,
) -> Iterator[Table]:
    """Open a file of any supported kind. `known` tells whether a cell is a familiar heading."""
    max_rows, max_bytes = count("max_rows", max_rows), count("max_bytes", max_bytes)
    if delimiter is not None:
        choice("delimiter", delimiter, [*DELIMITERS, " "])
    if header_line is not None:
        header_line = count("header_line", header_line, minimum=0, maximum=100)
    if not isinstance(key, str | None):
        refuse("key", "the name of a list in the JSON file", key)

    def limited(rows: Iterator[Row]) -> Iterator[Row]:
        for row in rows:
            if report.rows > max_rows:
                break
            yield row
        if report.rows > max_rows:
            raise too_many_rows(max_rows)

    with open_text(
        source, report, encoding=encoding, max_bytes=max_bytes, exact_names=exact_names
    ) as (pieces, size, lines):
        start = next(pieces, "")
        pieces = chain([start], pieces)
        if is_json(start):
            if size > MAX_JSON_BYTES:
                raise ValueError(
                    f"The limit for JSON is {size_text(MAX_JSON_BYTES)}. Save the table as CSV."
                )
            names, rows, decimal, units = read_json("".join(pieces), report, key, max_rows)
            table = Table(names, limited(rows), decimal=decimal, units=units)
        elif lines > max_rows + SPARE_LINES:
            raise too_many_rows(max_rows)
        else:
            names, rows, delimiter = read_delimited(
                split_lines(pieces, report), report, known, delimiter, header_line
            )
            table = Table(names, limited(rows), delimiter=delimiter)
        if not table.head:
            report.require_most(0)
        yield table
