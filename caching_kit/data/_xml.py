"""Workbooks (xlsx, ods) and KML as rows.

They are streamed. Libraries that load a sheet as a grid allocate its whole rectangle, so one
stray cell in a far corner can take gigabytes.
"""

import posixpath
import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain, islice
from typing import Any
from xml.etree.ElementTree import Element, ParseError
from zipfile import ZipFile

from caching_kit.data._report import Report, one_part, quote
from caching_kit.data._table import GEOMETRY, HEAD, Row, Table, check_width
from caching_kit.data._unpack import DAMAGE, DAMAGED

Sheets = dict[str, Callable[[], Iterator[Row]]]


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _attributes(element: Element) -> dict[str, str]:
    return {_local(name): value for name, value in element.items()}


def _elements(stream: Any, tag: str) -> Iterator[tuple[Element, list[Element]]]:
    """Each element of this name, with its ancestors. All that has been read is let go."""
    from defusedxml import DefusedXmlException, ElementTree

    above: list[Element] = []
    wanted: Any = None
    try:
        for event, element in ElementTree.iterparse(stream, ("start", "end")):
            if event == "start":
                above.append(element)
                if wanted is None and _local(element.tag) == tag:
                    wanted = element
                continue
            above.pop()
            if element is wanted:
                yield element, above
                wanted = None
            if wanted is None and above:
                above[-1].remove(element)
    except DefusedXmlException:
        raise ValueError("The XML defines entities, which are not expanded here.") from None
    except (ParseError, LookupError, ValueError) as error:
        raise ValueError(f"The XML is broken, cut short or not in UTF-8 ({error}).") from None


def read_kml(stream: Any, report: Report) -> Table:
    def records() -> Iterator[tuple[int, dict[str, str]]]:
        for number, (mark, _) in enumerate(_elements(stream, "Placemark"), 1):
            cells = {"name": mark.findtext("{*}name", "")}
            for field in mark.findall(".//{*}Data") + mark.findall(".//{*}SimpleData"):
                cells[field.get("name", "")] = field.findtext("{*}value", field.text or "").strip()
            points = [point.text or "" for point in mark.findall(".//{*}Point/{*}coordinates")]
            for point in points:
                east_north = " ".join(part.strip() for part in point.split(",")[:2])
                yield number, {**cells, GEOMETRY: f"POINT ({east_north})"}
            if not points:
                yield number, {**cells, GEOMETRY: "not a point"}

    report.note("The file is KML, so its line numbers here count placemarks.")
    first = list(islice(rest := records(), HEAD))
    return Table.of_records(first, chain(first, rest), report, units="degrees")


def sheet_rows(book: ZipFile, key: str | None, report: Report) -> Iterator[Row]:
    """The rows of the one sheet with anything in it, or of the one that `key` names."""
    try:
        sheets = _xlsx(book) if "xl/workbook.xml" in book.namelist() else _ods(book)
        filled = [name for name, rows in sheets.items() if next(rows(), None)]
        name = one_part("key", key, filled, "sheet of the workbook")
        report.note(f"The data were taken from the sheet {quote(name)}.")
        yield from sheets[name]()
    except (*DAMAGE, LookupError, NotImplementedError, UnicodeError):
        raise ValueError(DAMAGED) from None


def _whole(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,9}", text):
        raise ValueError(DAMAGED)
    return int(text)


def _put(cells: list[str], column: int, text: str, times: int = 1) -> None:
    """Empty cells take no room until something follows them: a row may declare thousands."""
    if text.strip():
        check_width(max(column, len(cells)) + times)
        cells += [""] * (column - len(cells)) + [text] * times


def _xlsx(book: ZipFile) -> Sheets:
    def each(path: str, tag: str) -> Iterator[Element]:
        with book.open(posixpath.join("xl", path).lstrip("/")) as stream:
            yield from (element for element, _ in _elements(stream, tag))

    def text_of(element: Element) -> str:
        runs = element.findall("{*}t") + element.findall("{*}r/{*}t")
        return "".join(run.text or "" for run in runs)

    def rows(path: str) -> Iterator[Row]:
        line = 0
        for row in each(path, "row"):
            cells: list[str] = []
            line, column = _whole(row.get("r", str(line + 1))), 0
            for cell in row:
                letters = cell.get("r", "").rstrip("0123456789")[:4][::-1]
                column = sum((ord(c) - 64) * 26**i for i, c in enumerate(letters)) or column + 1
                parts = {_local(part.tag): part for part in cell}
                text = parts["v"].text or "" if "v" in parts else text_of(parts.get("is", cell))
                _put(cells, column - 1, shared[_whole(text)] if cell.get("t") == "s" else text)
            if cells:
                yield line, cells

    links = [link.attrib for link in each("_rels/workbook.xml.rels", "Relationship")]
    paths = {link["Id"]: link["Target"] for link in links}
    strings = [link["Target"] for link in links if link["Type"].endswith("/sharedStrings")]
    shared = [text_of(string) for path in strings[:1] for string in each(path, "si")]
    sheets = map(_attributes, each("workbook.xml", "sheet"))
    return {sheet["name"]: partial(rows, paths[sheet["id"]]) for sheet in sheets}


def _ods(book: ZipFile) -> Sheets:
    def each() -> Iterator[tuple[str, Element]]:
        with book.open("content.xml") as stream:
            for row, above in _elements(stream, "table-row"):
                # The document, its body and the spreadsheet lie above each sheet.
                yield _attributes(above[3])["name"], row

    def rows(sheet: str) -> Iterator[Row]:
        line = 1
        for row in (row for name, row in each() if name == sheet):
            cells: list[str] = []
            column = 0
            for cell in row:
                given = _attributes(cell)
                shown = ("".join(p.itertext()) for p in cell if _local(p.tag) == "p")
                times = _whole(given.get("number-columns-repeated", "1"))
                _put(cells, column, given.get("value") or " ".join(shown), times)
                column += times
            times = _whole(_attributes(row).get("number-rows-repeated", "1"))
            yield from ((line + copy, cells) for copy in range(times if cells else 0))
            line += times

    return {name: partial(rows, name) for name, row in each() if any(map(len, row))}
