"""JSON, JSON Lines and GeoJSON as a table of text."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from caching_kit.data._numbers import is_number
from caching_kit.data._report import Ambiguous, Report, column_choices, quote
from caching_kit.data._table import GEOMETRY, Table

PREAMBLE = re.compile(r"(?:\s+|```\w*|//.*)*+")  # a code fence or comments
OPENING = re.compile(r"""\{\s*(["'}]|$)|\[\s*([\[{"\]]|$|[-\d.]+\s*(,|\]\s*$|$))""")
SPACE = re.compile(r"(?:\s|```)*+")


def _skip(pattern: re.Pattern[str], text: str, start: int = 0) -> int:
    found = pattern.match(text, start)
    return found.end() if found else start


def is_json(start: str) -> bool:
    return bool(OPENING.match(start, _skip(PREAMBLE, start)))


def read_json(text: str, key: str | None, report: Report) -> Table:
    documents, decimal = _parse(text)
    top = documents[0] if len(documents) == 1 else documents
    records = _records(top, key, report)
    report.allow(len(records))
    geographic = any(_is_feature(record) for record in records)
    units = _units(top) if geographic else None

    def numbered() -> Iterator[tuple[int, dict[Any, str]]]:
        return _features(records) if geographic else enumerate(map(_flatten, records), 1)

    report.note("The file is JSON, so its line numbers here count records.")
    return Table.of_records(numbered(), numbered(), report, decimal=decimal, units=units)


def _parse(text: str) -> tuple[list[Any], str | None]:
    """Every document in the text, with numbers left as they are written."""
    decimal = None

    def fraction(digits: str) -> str:
        nonlocal decimal
        decimal = "."
        return digits

    decoder = json.JSONDecoder(
        parse_int=str, parse_float=fraction, parse_constant=str, object_pairs_hook=_distinct_keys
    )
    documents, place = [], _skip(PREAMBLE, text)
    try:
        while place < len(text):
            document, place = decoder.raw_decode(text, place)
            documents.append(document)
            place = _skip(SPACE, text, place)
    except json.JSONDecodeError as error:
        raise ValueError(
            f"The JSON is broken or cut short at line {error.lineno}, column {error.colno}, near "
            f"{quote(text[max(error.pos - 25, 0) : error.pos + 10])}. "
            "Look for a stray comma, or a missing bracket or double quotation mark."
        ) from None
    except RecursionError:
        raise ValueError("The JSON is nested too deeply to be a table.") from None
    return documents, decimal


def _distinct_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        repeated = Counter(name for name, _ in pairs).most_common(1)[0][0]
        raise ValueError(f"The key {quote(repeated)} occurs twice in one JSON object.")
    return members


def _records(top: Any, key: str | None, report: Report) -> list[Any]:
    """The list of records, wherever the file keeps it."""
    if key is not None:
        if not isinstance(top, dict) or not isinstance(top.get(key), list | dict):
            raise ValueError(f"The JSON has no list called {quote(key)}.")
        top = top[key]
    while isinstance(top, dict):
        if _is_feature(top):
            return [top]
        if top.get("type") in ("Point", "MultiPoint"):
            return [{"type": "Feature", GEOMETRY: top}]
        if isinstance(top.get("features"), list):
            return top["features"]
        nested: dict[str, Any] = {
            n: part for n, part in top.items() if isinstance(part, list | dict)
        }
        lists = {name: part for name, part in nested.items() if isinstance(part, list)}
        tables = [name for name, part in lists.items() if part and isinstance(part[0], list | dict)]
        if not nested:
            if 2 * sum(is_number(str(value)) for value in top.values()) <= len(top):
                return [top]  # one record, not a count for each name
            return [{"item": name, "count": value} for name, value in top.items()]
        if len(tables) == 1 or len(nested) == 1:
            part = next(iter(tables or nested))
            report.note(f"The data were taken from {quote(part)} in the JSON.")
            top = nested[part]
        elif not tables and len(lists) == len(top) and len(set(map(len, lists.values()))) == 1:
            return [dict(zip(lists, row, strict=True)) for row in zip(*lists.values(), strict=True)]
        elif not lists and len(nested) == len(top) and _share_keys(list(nested.values())):
            return [{"key": name, **record} for name, record in nested.items()]
        elif key is None:
            raise Ambiguous("Which part of the JSON holds the data?", column_choices("key", nested))
        else:
            raise ValueError("The JSON is nested too deeply to be a table.")
    return top


def _is_feature(record: Any) -> bool:
    record = _object(record)
    return record.get("type") == "Feature" or "coordinates" in _object(record.get(GEOMETRY))


def _share_keys(records: list[dict[str, Any]]) -> bool:
    """Whether these are a few fields of many records, and not many records of a few fields."""
    return bool(records[0].keys() & records[1].keys()) and not all(map(str.isdigit, records[0]))


def _cell(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(part for part in value[:3] if isinstance(part, str))}]"
    return "" if value is None or isinstance(value, dict) else str(value)


def _flatten(record: Any) -> dict[Any, str]:
    """One record's cells, by name, or by place if it has no names."""
    if not isinstance(record, dict):
        return dict(enumerate(map(_cell, record if isinstance(record, list) else [record])))
    cells = {}
    for name, value in record.items():
        if isinstance(value, dict):
            cells.update({f"{name}.{inner}": _cell(part) for inner, part in value.items()})
        else:
            cells[name] = _cell(value)
    return cells


def _features(features: list[Any]) -> Iterator[tuple[int, dict[Any, str]]]:
    """A row for each point, with its geometry as well-known text."""
    for number, feature in enumerate(features, 1):
        feature = _object(feature)
        geometry, cells = (
            _object(feature.get(GEOMETRY)),
            _flatten(_object(feature.get("properties"))),
        )
        kind, points = geometry.get("type"), geometry.get("coordinates")
        if kind not in ("Point", "MultiPoint") or not isinstance(points, list) or not points:
            yield number, {**cells, GEOMETRY: _cell(kind)}
            continue
        for point in [points] if kind == "Point" else points:
            text = " ".join(map(_cell, point[:2])) if isinstance(point, list) else ""
            yield number, {**cells, GEOMETRY: f"POINT ({text})"}


def _object(value: Any) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def _units(top: Any) -> str:
    """Degrees, unless an older file names another system; "" if that one is not familiar."""
    system = _cell(_object(_object(_object(top).get("crs")).get("properties")).get("name"))
    if not system or re.search(r"(CRS84|:4326|:4258|:4269)$", system):
        return "degrees"
    if re.search(r":(3857|900913|102100)$", system):
        return "web-mercator"
    return "metres" if re.search(r":(32[67]\d\d|258\d\d|27700|2154)$", system) else ""
