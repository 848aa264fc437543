"""Synthetic files for the readers: the invented cases, and a writer for every format."""

import bz2
import csv
import gzip
import io
import json
import lzma
import zipfile
from datetime import datetime
from pathlib import Path
from xml.sax.saxutils import escape

import xlsxwriter

CASES = Path(__file__).parents[1] / "data" / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text())


def zipped(members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", method) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return buffer.getvalue()


def lines(texts):
    return "".join(f"{text}\n" for text in texts).encode()


def delimited(rows, delimiter=","):
    csv.writer(buffer := io.StringIO(), delimiter=delimiter).writerows(rows)
    return buffer.getvalue().encode()


def xlsx(**sheets):
    """As Excel writes it, with the texts in a shared list."""
    with xlsxwriter.Workbook(buffer := io.BytesIO(), {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2024, 1, 1)})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return buffer.getvalue()


def ods_of(tables):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>{tables}"
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": "<m/>", "content.xml": content})


def ods(**sheets):
    """As LibreOffice writes it: numbers are shown rounded, and empty cells fill the sheet."""

    def cell(value):
        if isinstance(value, str):
            return f"<table:table-cell><text:p>{escape(value)}</text:p></table:table-cell>"
        shown = f"<text:p>{value:.1f}</text:p>"
        return f'<table:table-cell office:value="{value}">{shown}</table:table-cell>'

    rest = '<table:table-cell table:number-columns-repeated="16000"/></table:table-row>'
    return ods_of(
        "".join(
            f'<table:table table:name="{name}">'
            + "".join(f"<table:table-row>{''.join(map(cell, row))}{rest}" for row in rows)
            + f'<table:table-row table:number-rows-repeated="1000000">{rest}</table:table>'
            for name, rows in sheets.items()
        )
    )


def kml(points):
    marks = "".join(
        f"<Placemark><Point><coordinates>\n {lon},{lat},30\n</coordinates></Point></Placemark>\n"
        for lat, lon in points
    )
    space = 'xmlns="http://www.opengis.net/kml/2.2"'
    return f"<kml {space}><Document><Folder>{marks}</Folder></Document></kml>".encode()


def access_log(items, tail=""):
    start = "192.0.2.1 - - [03/Mar/2024:09:15:01 +0000]"
    return lines(f'{start} "GET {item} HTTP/1.1" 200 512{tail}' for item in items)


def records(rows):
    return [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]


TABLES = {  # from rows, of which the first is the header
    "CSV": delimited,
    "tabs": lambda rows: delimited(rows, "\t"),
    "semicolons": lambda rows: delimited(rows, ";"),
    "spaces": lambda rows: delimited(rows, " "),
    "JSON": lambda rows: json.dumps(records(rows)).encode(),
    "JSON Lines": lambda rows: lines(map(json.dumps, records(rows))),
    "xlsx": lambda rows: xlsx(data=rows, empty=[]),
    "ods": lambda rows: ods(empty=[], data=rows),
}
LOGS = {  # from items without spaces
    "common": access_log,
    "combined": lambda items: access_log(items, r' "-" "Demo/1 (a; b, \"c\"; d)"'),
    "Squid": lambda items: lines(
        f"{10**9 + n}.123 {n % 999:6} 192.0.2.1 TCP_MISS/200 512 GET {item} - HIER_NONE/- text/html"
        for n, item in enumerate(items)
    ),
    "MovieLens": lambda items: lines(f"1::{item}::4.5::{n}" for n, item in enumerate(items)),
}
PACKINGS = {
    "plain": bytes,
    "gzip": gzip.compress,
    "bz2": bz2.compress,
    "xz": lzma.compress,
    "ZIP": lambda file: zipped({"a/": "", "a/data": file, "README": "Hi", "__MACOSX/._a": "x"}),
}
