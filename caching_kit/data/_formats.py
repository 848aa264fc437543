"""Stage 2: recognise a named format, or else make a plain table."""

import re
from collections.abc import Iterator
from contextlib import ExitStack
from itertools import chain, islice
from zipfile import ZipFile

from caching_kit.data._delimited import read_delimited
from caching_kit.data._file import File
from caching_kit.data._header import FIRST_LINES, find_header, fitted
from caching_kit.data._json import is_json, read_json
from caching_kit.data._report import Report
from caching_kit.data._table import Row, Table
from caching_kit.data._text import decode, split_lines
from caching_kit.data._unpack import peek, size_text, unpack
from caching_kit.data._xml import read_kml, sheet_rows

MAX_JSON_BYTES = 100_000_000  # JSON is parsed whole, in about ten times its size
SPARE_LINES = 1000  # titles and blank lines, beyond the limit on rows

# To add a format, give the pattern of its lines. Each named group is a column, and the item and
# the count are found by their names, as in any table. Do not make a group possessive, as in
# (...)++, for Python before 3.11.5 matches those wrongly.
LINE_FORMATS = {
    "a web server's log": (
        r'(?P<host>\S++) [^\["]*+\[(?P<time>[^\]]++)\] "(?P<method>[A-Z]++) '
        r'(?P<url>(?:[^"\\ ]++|\\.| (?!HTTP/))+)(?: HTTP/[\d.]++)?" '
        r"(?P<status>\d{3}) (?P<bytes>\d++|-)"
        r'(?:[^"]++|"(?:[^"\\]++|\\.)*")*'  # further fields, with their quotation marks closed
    ),
    "Squid's log": (
        r"(?P<time>\d++\.\d++) ++-?\d++ (?P<client>\S++) (?P<status>\w++/\d{3}) (?P<bytes>\d++) "
        r"(?P<method>\S++) (?P<url>\S++) \S++ ++\w++/\S*+ \S.*"
    ),
    "Wikimedia's pageviews": (
        r'(?!(?:get|set|put|del) )(?P<wiki>""|[a-z]{2,3}(?:-[a-z-]++)?|simple|[a-z-]++\.[a-z.]'
        r"{1,5}) (?P<page>\S++) (?P<views>\d++) 0"
    ),
    "MovieLens ratings": r"(?P<user>\d++)::(?P<movie>\d++)::(?P<rating>[\d.]++)::(?P<time>\d++)",
}


def open_table(file: File, report: Report, stack: ExitStack) -> Table:
    """The table in a file of any kind. It can be read until `stack` closes."""
    stream, size, length = unpack(file, report, stack)
    if isinstance(stream, ZipFile):
        return _sheet(sheet_rows(stream, file.key, report), file, report)
    if re.match(rb"(?s)[\s\x80-\xff]*+(<[?!].*?)?<(\w+:)?kml\b", peek(stream).replace(b"\0", b"")):
        return read_kml(stream, report)
    pieces = decode(stream, file, report, stack)
    pieces = chain([opening := next(pieces, "")], pieces)
    if is_json(opening):
        if size > MAX_JSON_BYTES:
            limit = size_text(MAX_JSON_BYTES)
            raise ValueError(f"The limit for JSON is {limit}. Save the table as CSV.")
        return read_json("".join(pieces), file.key, report)
    report.allow(length - SPARE_LINES)
    lines = split_lines(pieces, report)
    first = list(islice(lines, FIRST_LINES))
    if file.delimiter is None and not file.header_line:
        filled = [line.strip() for line in first if line.strip()]
        for name, pattern in LINE_FORMATS.items():
            form = re.compile(pattern)
            if 2 * sum(bool(form.fullmatch(line)) for line in filled) > len(filled):
                report.note(f"The file was read as {name}.")
                rows = _matches(form, chain(first, lines), report)
                return Table(list(form.groupindex), rows, named=True)
    return read_delimited(first, lines, file, report)


def _matches(form: re.Pattern[str], lines: Iterator[str], report: Report) -> Iterator[Row]:
    for number, line in enumerate(map(str.strip, lines), 1):
        if line:
            report.count_row()
            if found := form.fullmatch(line):
                yield number, list(found.groups())
            else:
                report.skip("the line is cut off or in another form", number, line)


def _sheet(rows: Iterator[Row], file: File, report: Report) -> Table:
    def padded(rows: Iterator[Row], width: int) -> Iterator[Row]:
        return ((line, (cells + [""] * width)[:width]) for line, cells in rows)

    first = list(islice(rows, FIRST_LINES))
    widest = max(len(cells) for _, cells in first)
    header = find_header(list(padded(iter(first), widest)), file, report)
    body = fitted(padded(chain(first, rows), len(header.names)), header, report)
    return Table(header.names, body, decimal=".")
