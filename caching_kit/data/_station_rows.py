"""Each row of a table of stations as a point, a radio and an operator."""

import unicodedata
from array import array
from collections.abc import Callable, Iterator
from math import isfinite, nan
from operator import itemgetter

import numpy as np
from numpy.typing import NDArray

from caching_kit._checks import Ints, refuse
from caching_kit.data._coordinates import pair_order
from caching_kit.data._map import Points
from caching_kit.data._numbers import Numbers, angle, orient, pair
from caching_kit.data._report import Report, is_total, listing, quote, tidy
from caching_kit.data._table import Row, Table

Reader = Callable[[list[str]], tuple[float, float]]  # a row's cells -> north, east


def position_reader(
    table: Table, columns: dict[str, str], order: str | None, decimal: str | None, report: Report
) -> Reader:
    at = {role: table.names.index(name) for role, name in columns.items()}
    if "position" in at:
        turned = (order or pair_order(table, columns["position"], report)) == "lon,lat"

        def from_one_cell(cells: list[str]) -> tuple[float, float]:
            first, second, marked = pair(cells[at["position"]])
            return (second, first) if turned and not marked else (first, second)

        return from_one_cell
    if "latitude" in at:
        north, east = at["latitude"], at["longitude"]

        def from_degrees(cells: list[str]) -> tuple[float, float]:
            try:
                return float(cells[north]), float(cells[east])
            except ValueError:
                return orient(angle(cells[north]), angle(cells[east]))[:2]

        return from_degrees
    sample = table.sample(columns["x"]) + table.sample(columns["y"])
    mark = decimal or table.decimal
    numbers = Numbers(sample, report, mark=mark, commas=table.delimiter == ",", whole=False)

    def from_lengths(cells: list[str]) -> tuple[float, float]:
        y, x = numbers.read(cells[at["y"]]), numbers.read(cells[at["x"]])
        return (nan, nan) if x is None or y is None else (float(y), float(x))

    return from_lengths


class Labels:
    """The radio or the operator of every row, kept as small numbers."""

    def __init__(self, role: str, spellings: list[str], codes: NDArray[np.int32]) -> None:
        self.role, self.codes = role, codes
        first: dict[str, str] = {}
        self.names = [first.setdefault(_key(text), text) for text in spellings]

    def among(self, rows: NDArray[np.bool_]) -> tuple[str, ...]:
        return tuple(sorted({self.names[code] for code in np.unique(self.codes[rows])} - {""}))

    def matching(self, wanted: object) -> NDArray[np.bool_]:
        if isinstance(wanted, bool) or not isinstance(wanted, str | int):
            refuse(self.role, "a name or a code", wanted)
        available = sorted(set(self.names) - {""})
        if not available:
            raise ValueError(f"The file does not say which {self.role} a station has.")
        matches = np.array([_key(name) == _key(str(wanted)) for name in self.names])
        if not matches.any():
            raise ValueError(
                f"No station has the {self.role} {quote(str(wanted))}. "
                f"The file has {listing(available)}."
            )
        return matches[self.codes]


def _key(label: str) -> str:
    return unicodedata.normalize("NFKC", label).casefold().strip(" .")


def _without_totals(rows: Iterator[Row], report: Report) -> Iterator[Row]:
    last = next(rows)
    for row in rows:
        yield last
        last = row
    # "Total" is also a firm's name, but its row would have as much text as the others.
    texts = [cell for cell in last[1] if any(map(str.isalpha, cell))]
    if len(texts) == 1 and is_total(texts[0]):
        report.skip("it is a row of totals", last[0])
    else:
        yield last


def read_rows(
    table: Table, columns: dict[str, str], position: Reader, report: Report
) -> tuple[Points, Ints, Labels, Labels]:
    """The rows that have a position: their points, lines, radios and operators."""
    at = {role: table.names.index(name) for role, name in columns.items()}
    roles = [role for role in ("radio", "country", "operator") if role in at]
    places = [index for role, index in at.items() if role not in roles]
    labels_of = itemgetter(*(at[role] for role in roles)) if roles else lambda cells: ()
    values, lines, codes = array("d"), array("q"), array("i")
    kinds: dict[object, int] = {}
    for line, cells in _without_totals(table.rows, report):
        north, east = point = position(cells)
        if isfinite(north + east):
            values.extend(point)
            lines.append(line)
            codes.append(kinds.setdefault(labels_of(cells), len(kinds)))
        elif all(cells[index].strip() for index in places):
            text = " ".join(cells[index] for index in places)
            report.skip("the position cannot be read as a point", line, text)
        else:
            report.skip("the position is missing", line)
    report.require_most(len(lines))
    radios, operators = [], []
    for kind in kinds:
        texts = kind if isinstance(kind, tuple) else (kind,)
        label = {role: tidy(text) for role, text in zip(roles, texts, strict=True)}
        radios.append(_key(label.get("radio", "")).upper())
        parts = [label.get(role, "") for role in ("country", "operator")]
        operators.append("-".join(part.removesuffix(".0") for part in parts if part))
    kind_of_row = np.frombuffer(codes, np.int32)
    return (
        np.frombuffer(values, np.complex128),
        np.frombuffer(lines, np.int64),
        Labels("radio", radios, kind_of_row),
        Labels("operator", operators, kind_of_row),
    )
