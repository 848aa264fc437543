"""Delimited text: which character separates the fields, and which line names them."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice

from caching_kit.data._report import Ambiguous, Report, quote

Row = tuple[int, list[str]]  # the line on which it starts, and its cells

DELIMITERS = "\t;|,"  # the comma is last, as it may be a decimal mark
NO_DELIMITER = "\0"  # for a single column: the text has none left
MAX_COLUMNS = 1000
FIRST_LINES, HEADER_WITHIN = 200, 30
NUMERIC = re.compile(r"""[-+−(\[ ]*[NSEW]? ?\d([-+\d\s.,:;/°º'’′"″)\]]|[eE][-+]?\d|[NSEW]\b)*""")


def read_delimited(
    lines: Iterator[str],
    report: Report,
    known: Callable[[str], bool],
    delimiter: str | None,
    header_line: int | None,
) -> tuple[list[str], Iterator[Row], str]:
    """The names (empty where there are none), the rows below them, and the delimiter."""
    first = list(islice(lines, FIRST_LINES))
    if first and (declared := re.match(r'"?sep=([\t;|,])"?\W*$', first[0], re.IGNORECASE)):
        delimiter, first[0] = delimiter or declared[1], "\n"
    delimiter = delimiter or _delimiter(first, known)
    rows = _preview(first, delimiter)
    if not rows:
        raise ValueError("The file is empty, or does not begin with a table.")
    if max(len(cells) for _, cells in rows) > MAX_COLUMNS:
        raise ValueError(f"The file has more than the limit of {MAX_COLUMNS:,} columns.")
    width = _usual_width(rows)
    if header_line is None:
        header_line = _header_line(rows, width, known)
    if header_line:
        if header_line not in dict(rows):
            raise ValueError(f"Line {header_line} is empty, so it cannot be the header.")
        if rows[0][0] < header_line:
            report.note(f"The header is on line {header_line}. The lines above were left out.")
        names = [name.strip() for name in dict(rows)[header_line]]
        rows = [row for row in rows if row[0] > header_line]
        while not names[-1] and 2 * _filled_at(rows, len(names) - 1) <= len(rows):
            names.pop()
    else:
        report.note("The file has no header: its first row was read as data.")
        names = [""] * width
    # Some programs leave out empty fields at the end of every row.
    fewest = min(len(names), _usual_width(rows)) if len(rows) > 2 else len(names)
    body = _rows(chain(first, lines), delimiter, header_line, names, fewest, report)
    return names, body, delimiter


def _preview(lines: list[str], delimiter: str) -> list[Row]:
    reader, rows, end = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), [], 0
    with suppress(csv.Error):  # the full reading reports it
        for cells in reader:
            if "".join(cells).strip():
                rows.append((end + 1, cells))
            end = reader.line_num
    return rows


def _usual_width(rows: list[Row]) -> int:
    widths = Counter(len(cells) for _, cells in rows)
    return max(widths, key=lambda width: (widths[width], width))


def _filled_at(rows: list[Row], index: int) -> int:
    return sum(bool("".join(cells[index : index + 1]).strip()) for _, cells in rows)


def _delimiter(lines: list[str], known: Callable[[str], bool]) -> str:
    """The one that splits a familiar header, or else most rows into equally many fields."""
    scores = {}
    for delimiter in DELIMITERS:
        rows = _preview(lines, delimiter)
        split = [row for row in rows if len(row[1]) > 1]
        if split and 2 * len(split) >= min(
            len(rows), 2 * len(rows) - 10 * _any_known(split, known)
        ):
            width = _usual_width(split)
            even = sum(len(cells) == width for _, cells in split) / len(rows)
            scores[delimiter] = (_any_known(split, known), even)
    best = max(scores, key=scores.__getitem__, default=NO_DELIMITER)
    whole = _preview(lines, NO_DELIMITER)
    # A familiar name alone, directly above the data: the commas below belong to the values.
    if len(whole) > 1 and whole[1][0] == whole[0][0] + 1 and best == "," and not scores[best][0]:
        name, below = whole[0][1][0], whole[1][1][0]
        wordy = not any(_numbers(cells) for _, cells in _preview(lines, best))
        if best not in name and known(name) and (wordy or re.search(r"\d,\s*-?\d", below)):
            return NO_DELIMITER
    return best


def _any_known(rows: list[Row], known: Callable[[str], bool]) -> bool:
    return any(known(cell) for _, cells in rows[:8] if not _numbers(cells) for cell in cells[:50])


def _numbers(cells: Iterable[str]) -> int:
    return sum(bool(NUMERIC.fullmatch(cell.strip()[:100])) for cell in cells)


def _header_line(rows: list[Row], width: int, known: Callable[[str], bool]) -> int:
    """The line of the header, or 0 if there is none."""
    filled = {line: sum(bool(cell.strip()) for cell in cells) for line, cells in rows}
    usual = sorted(filled.values())[len(rows) // 2]
    full = [(line, cells) for line, cells in rows if filled[line] >= min(usual, 2)]
    scores = {}
    for place, (line, cells) in enumerate(full[:HEADER_WITHIN]):
        familiar = sum(map(known, cells))
        stands_out = (
            filled.get(line - 1, 0) < filled[line]
            or familiar > 1
            or any(_numbers(below) for _, below in full[place + 1 : place + 2])
        )
        if familiar and stands_out and (familiar > 1 or not _numbers(cells)):
            scores[line] = (familiar, filled[line], line > 1 and line - 1 not in filled)
    if scores:
        best = max(scores, key=scores.__getitem__)
        above = [cells for line, cells in full if line < best and len(cells) == width]
        # Many rows above one familiar word suggest that the word is just an item.
        if scores[best][0] > 1 or len(above) <= 5:
            return best
    full = [row for row in full if len(row[1]) >= width] or full
    # A few lines and a gap before the table are a title.
    gaps = [i for i in range(1, min(6, len(full) - 2)) if full[i][0] - 1 not in filled]
    if len(gaps) == 1 and not _numbers(full[gaps[0]][1]) and _numbers(full[gaps[0] + 1][1]):
        return full[gaps[0]][0]
    (line, cells), below = full[0], [cells for _, cells in full[1:]]
    if _numbers(cells):
        if not any(map(known, cells)):
            return 0
    elif 2 * sum(map(bool, map(_numbers, below))) > len(below):
        return line
    elif any(a.strip() and a == b for row in below for a, b in zip(cells, row, strict=False)):
        return 0
    raise Ambiguous(
        f"Does line {line}, {quote(', '.join(cells))}, name the columns?",
        {"Yes, it is a header": {"header_line": line}, "No, it is data": {"header_line": 0}},
    )


def _rows(
    lines: Iterator[str], delimiter: str, header: int, names: list[str], fewest: int, report: Report
) -> Iterator[Row]:
    # Strict, or one stray quotation mark would swallow the rows below it unnoticed.
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    width, end = len(names), 0
    while True:
        try:
            for cells in reader:
                line, end = end + 1, reader.line_num
                if line <= header or not (cells and (cells[0].strip() or "".join(cells).strip())):
                    continue
                report.rows += 1
                if len(cells) != width:
                    if len(cells) < fewest or "".join(cells[width:]).strip():
                        amount = "few" if len(cells) < fewest else "many"
                        report.skip(f"the row has too {amount} fields", line, delimiter.join(cells))
                        continue
                    cells = (cells + [""] * width)[:width]
                if cells == names:
                    report.skip("the header is repeated", line)
                else:
                    yield line, cells
            return
        except csv.Error:
            line, end = end + 1, reader.line_num
            if end > line:
                raise ValueError(f"A quotation mark on line {line} is not closed.") from None
            if line > header:
                report.rows += 1
                report.skip("a field is badly quoted or far too long", line)
