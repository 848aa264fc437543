"""Delimited text: what separates the fields."""

import csv
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import chain

from caching_kit.data._file import File
from caching_kit.data._header import find_header, fitted, numbers, usual_width
from caching_kit.data._numbers import is_number, mostly
from caching_kit.data._report import Ambiguous, Report, quote
from caching_kit.data._table import Row, Table

DELIMITERS = "\t;|,"  # the comma is last, as it may be a decimal mark
NO_DELIMITER = "\0"  # for a single column: the text has none left


def read_delimited(first: list[str], rest: Iterator[str], file: File, report: Report) -> Table:
    """The table in these lines, judged by the first of them."""
    delimiter = file.delimiter
    if first and (declared := re.match(r'"?sep=([\t;|,])"?\W*$', first[0], re.IGNORECASE)):
        delimiter, first[0] = delimiter or declared[1], "\n"
    delimiter = delimiter or _delimiter(first, file.is_heading)
    if delimiter == NO_DELIMITER and _is_spaced(first, file):
        delimiter = " "
        report.note("Spaces were taken to separate the columns.")
    if delimiter == " ":
        first = list(map(_uncommented, first))
    elif len(delimiter) > 1 or delimiter == "\n":  # csv takes one character, and not a line end
        wide, delimiter = delimiter, NO_DELIMITER
        if wide != "\n":
            first = [line.replace(wide, NO_DELIMITER) for line in first]
            rest = (line.replace(wide, NO_DELIMITER) for line in rest)
    header = find_header(_preview(first, delimiter), file, report)
    rows = _split(chain(first, rest), delimiter, header.line, report)
    return Table(header.names, fitted(rows, header, report), delimiter=delimiter)


def _preview(lines: list[str], delimiter: str) -> list[Row]:
    reader, rows, end = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), [], 0
    with suppress(csv.Error):  # the full reading reports it
        for cells in reader:
            if "".join(cells).strip():
                rows.append((end + 1, cells))
            end = reader.line_num
    return rows


def _delimiter(lines: list[str], known: Callable[[str], bool]) -> str:
    """The one that splits a familiar header, or else most rows into equally many fields."""
    scores = {}
    for delimiter in DELIMITERS:
        rows = _preview(lines, delimiter)
        split = [row for row in rows if len(row[1]) > 1]
        if split and 2 * len(split) >= min(
            len(rows), 2 * len(rows) - 10 * _any_known(split, known)
        ):
            width = usual_width(split)
            even = sum(len(cells) == width for _, cells in split) / len(rows)
            scores[delimiter] = (_any_known(split, known), even)
    best = max(scores, key=scores.__getitem__, default=NO_DELIMITER)
    whole, spaced = _preview(lines, NO_DELIMITER), _preview(lines, " ")
    if spaced and scores and not scores[best][0] and whole[0][1][0].islower():
        top = spaced[0][1]
        if all(known(c) and best not in c for c in top) and len(top) == usual_width(spaced) > 1:
            return NO_DELIMITER  # spaces split a familiar header, so `_is_spaced` decides
    # A familiar name alone, directly above the data: the commas below belong to the values.
    if len(whole) > 1 and whole[1][0] == whole[0][0] + 1 and best == "," and not scores[best][0]:
        name, below = whole[0][1][0], whole[1][1][0]
        wordy = not any(numbers(cells) for _, cells in _preview(lines, best))
        if best not in name and known(name) and (wordy or re.search(r"\d,\s*-?\d", below)):
            return NO_DELIMITER
    return best


def _any_known(rows: list[Row], known: Callable[[str], bool]) -> bool:
    return any(known(cell) for _, cells in rows[:8] if not numbers(cells) for cell in cells[:50])


def _uncommented(line: str) -> str:
    """A trace may give its header as a comment, whose mark would count as a column."""
    return re.sub(r"^#(Fields:)? +", "", line).rstrip() + "\n"


def _is_spaced(lines: list[str], file: File) -> bool:
    """Whether spaces separate columns, in lines that nothing else splits."""
    rows = _preview(list(map(_uncommented, lines)), " ")
    if not rows or (width := usual_width(rows)) == 1:
        return False
    even = [cells for _, cells in rows if len(cells) == width]
    if file.is_heading(top := " ".join(rows[0][1])) and re.fullmatch(r"\S+|[A-Z]\w+ [a-z]+", top):
        return False  # one name, such as "Page views", so one column
    texts = [" ".join(cells) for _, cells in rows[1:] or rows]
    regular = len(even) >= 0.9 * len(rows)
    headed = regular and all(map(file.is_heading, even[0]))
    # Titles have a digit here and there. Fields have digits or paths in every line.
    fields = sum(bool(re.search(r"[\d/]", text)) for text in texts) >= 0.9 * len(texts)
    titles = not fields and (not regular or mostly(lambda text: not text.islower(), texts))
    if titles or mostly(file.is_value, texts):
        return False
    if mostly(is_number, texts):  # 1 301 640 may be either, and "page views" one name or two
        if headed and width > 2:
            return True
    elif regular and fields and (headed or numbers(even[-1]) > 1):
        return True
    raise Ambiguous(
        f"Does a line such as {quote(texts[0])} hold several columns?",
        {"Spaces separate the columns": {"delimiter": " "}, "Whole lines": {"delimiter": "\n"}},
    )


def _split(lines: Iterator[str], delimiter: str, header: int, report: Report) -> Iterator[Row]:
    # Strict, or one stray quotation mark would swallow the rows below it unnoticed.
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    end = 0
    while True:
        try:
            for cells in reader:
                line, end = end + 1, reader.line_num
                yield line, cells
            return
        except csv.Error:
            line, end = end + 1, reader.line_num
            if end > line:
                raise ValueError(f"A quotation mark on line {line} is not closed.") from None
            if line > header:
                report.count_row()
                report.skip("a field is badly quoted or far too long", line)
