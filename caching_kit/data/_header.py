"""Which row of a plain table names its columns, and the rows of data below it."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from caching_kit.data._file import File
from caching_kit.data._report import Ambiguous, Report, quote
from caching_kit.data._table import Row, check_width

FIRST_LINES, HEADER_WITHIN = 200, 30
NUMERIC = re.compile(
    r"""[-+−(\[ ]*[NSEW]? ?\d([-+\d\s.,:;/°º'’′"″)\]]|[eE][-+]?\d|[NSEW](\b|\d\d))*"""
)


class Header(NamedTuple):
    line: int  # 0 if there is none
    names: list[str]  # empty where there are none
    fewest: int  # cells in a row: some programs leave out empty ones at the end


def usual_width(rows: list[Row]) -> int:
    widths = Counter(len(cells) for _, cells in rows)
    return max(widths, key=lambda width: (widths[width], width))


def numbers(cells: Iterable[str]) -> int:
    return sum(bool(NUMERIC.fullmatch(cell.strip()[:100])) for cell in cells)


def find_header(rows: list[Row], file: File, report: Report) -> Header:
    """From the first rows that are not blank."""
    if not rows:
        raise ValueError("The file is empty, or does not begin with a table.")
    check_width(max(len(cells) for _, cells in rows))
    width, line = usual_width(rows), file.header_line
    if line is None:
        line = _header_line(rows, width, file.is_heading)
    if line:
        if line not in dict(rows):
            raise ValueError(f"Line {line} is empty, so it cannot be the header.")
        if rows[0][0] < line:
            report.note(f"The header is on line {line}. The lines above were left out.")
        names = [name.strip() for name in dict(rows)[line]]
        names += [""] * (width - len(names)) * (names.count("") > 1)  # it names only some
        rows = [row for row in rows if row[0] > line]
        while not names[-1] and 2 * _filled_at(rows, len(names) - 1) <= len(rows):
            names.pop()
    else:
        report.note("The file has no header: its first row was read as data.")
        names = [""] * width
    return Header(line, names, min(len(names), usual_width(rows)) if len(rows) > 2 else len(names))


def _filled_at(rows: list[Row], index: int) -> int:
    return sum(bool("".join(cells[index : index + 1]).strip()) for _, cells in rows)


def _header_line(rows: list[Row], width: int, known: Callable[[str], bool]) -> int:
    """The line of the header, or 0 if there is none."""
    filled = {line: sum(bool(cell.strip()) for cell in cells) for line, cells in rows}
    usual = sorted(filled.values())[len(rows) // 2]
    full = [(line, cells) for line, cells in rows if filled[line] >= min(usual, 2)]
    line, cells = rows[0]
    # One name among empty cells, straight above the data, is a header, unless it is a Title.
    lone = len(cells) > 2 and filled[line] == 1 and known("".join(cells)) and line + 1 in filled
    if lone and not cells[0][:1].isupper() and all(numbers(row) for _, row in rows[1:3]):
        return line
    scores = {}
    for place, (line, cells) in enumerate(full[:HEADER_WITHIN]):
        familiar = sum(map(known, cells))
        stands_out = (
            filled.get(line - 1, 0) < filled[line]
            or familiar > 1
            or any(numbers(below) for _, below in full[place + 1 : place + 2])
        )
        if familiar and stands_out and (familiar > 1 or not numbers(cells)):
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
    if len(gaps) == 1 and not numbers(full[gaps[0]][1]) and numbers(full[gaps[0] + 1][1]):
        return full[gaps[0]][0]
    (line, cells), below = full[0], [cells for _, cells in full[1:]]
    if numbers(cells):
        if not any(map(known, cells)):
            return 0
    elif 2 * sum(map(bool, map(numbers, below))) > len(below):
        return line
    elif any(a.strip() and a == b for row in below for a, b in zip(cells, row, strict=False)):
        return 0
    raise Ambiguous(
        f"Does line {line}, {quote(', '.join(cells))}, name the columns?",
        {"Yes, it is a header": {"header_line": line}, "No, it is data": {"header_line": 0}},
    )


def fitted(rows: Iterator[Row], header: Header, report: Report) -> Iterator[Row]:
    """The rows of data, each with a cell for every name."""
    top, names, fewest = header
    width = len(names)
    for line, cells in rows:
        if line <= top or not (cells and (cells[0].strip() or "".join(cells).strip())):
            continue
        report.count_row()
        if len(cells) != width:
            if len(cells) < fewest or "".join(cells[width:]).strip():
                amount = "few" if len(cells) < fewest else "many"
                report.skip(f"the row has too {amount} fields", line, ", ".join(cells))
                continue
            cells = (cells + [""] * width)[:width]
        if cells == names:
            report.skip("the header is repeated", line)
        else:
            yield line, cells
