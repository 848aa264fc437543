"""Stage 3: which columns of a table hold the stations' positions, radios and operators."""

import re
from itertools import permutations
from math import isfinite

import numpy as np

from caching_kit.data._numbers import angle, is_number, mostly, pair
from caching_kit.data._report import (
    Ambiguous,
    Choices,
    Report,
    column_choices,
    listing,
    quote,
    vocabulary,
    words,
)
from caching_kit.data._table import GEOMETRY, Table

NAMES = {
    "latitude": vocabulary("lat latitude latitud latitudine breite breitengrad широта 纬度 緯度"),
    "longitude": vocabulary(
        "lon lng long longitude longitud longitudine länge laenge längengrad долгота 经度 経度"
    ),
    "x": vocabulary("x easting east rechtswert xcoord"),
    "y": vocabulary("y northing north hochwert ycoord"),
    "radio": vocabulary("radio technology technologie tech rat"),
    "operator": vocabulary("operator opérateur operador operatore betreiber carrier provider"),
    "network": vocabulary("net mnc"),
    "country": vocabulary("mcc"),
    "position": vocabulary(
        "position location coordinates coords coordonnées geometry geo wkt latlon latlng lonlat"
    ),
}
OPENCELLID = (
    "radio,mcc,net,area,cell,unit,lon,lat,range,samples,changeable,created,updated,averageSignal"
)
RADIOS = ("GSM", "UMTS", "LTE", "NR", "CDMA")
IDENTIFIER = re.compile(r"\bid|id\b|code|kod|\b(no|nr|num|number|zip|cell|site|station|year)\b")
SAMPLE = 30  # values of a column that show what it holds


def is_heading(cell: str) -> bool:
    found = words(cell)
    return len(found) <= 3 and any(not names.isdisjoint(found) for names in NAMES.values())


def name_opencellid(table: Table, report: Report) -> None:
    """Give OpenCelliD's names to a table that has its shape but no header."""
    names = OPENCELLID.split(",")
    if table.has_header or len(table.names) != len(names):
        return
    if mostly(lambda cell: cell.upper() in RADIOS, table.sample(table.names[0])):
        table.names = names
        report.note("The 14 columns were taken to be OpenCelliD's, with the longitude first.")


def _named(table: Table, role: str) -> list[str]:
    """The columns named just so, or failing that those whose name has the word in it."""
    found = {name: words(name) for name in table.names}
    holding = [name for name in found if NAMES[role].intersection(found[name])]
    return [name for name in holding if len(found[name]) == 1] or holding


def label_columns(table: Table) -> dict[str, str]:
    """The columns for the filters. A network's code is only unique within its country."""
    first = {role: names[0] for role in NAMES if (names := _named(table, role))}
    columns: dict[str, str] = {role: first[role] for role in ("radio", "operator") if role in first}
    if "operator" not in columns and len(words(first.get("network", ""))) == 1:
        columns["operator"] = first["network"]
        if "country" in first:
            columns["country"] = first["country"]
    return columns


def position_columns(table: Table, given: dict[str, str | None]) -> dict[str, str]:
    """Role -> name, for latitude and longitude, or x and y, or position."""
    chosen = {role: table.find(role, name) for role, name in given.items() if name is not None}
    if chosen:
        valid = ({"latitude", "longitude"}, {"x", "y"}, {"position"})
        if set(chosen) not in valid or len(set(chosen.values())) < len(chosen):
            raise ValueError(
                "Name two different columns as latitude and longitude, or as x and y, "
                "or one column as position."
            )
        return chosen
    if table.units is not None:
        return {"position": GEOMETRY}
    pairs = [name for name in table.names if mostly(is_pair, table.sample(name, SAMPLE))]
    for roles in (("latitude", "longitude"), ("x", "y")):
        firsts, seconds = ([n for n in _named(table, role) if n not in pairs] for role in roles)
        if roles[0] == "latitude" and len(firsts) * len(seconds) > 1:
            firsts, seconds = ([n for n in ns if _is_fine(table, n)] for ns in (firsts, seconds))
        options = [dict(zip(roles, (a, b), strict=True)) for a in firsts for b in seconds if a != b]
        if len(options) == 1:
            return options[0]
        if options:
            raise Ambiguous("Which columns hold the stations' positions?", _labelled(options))
    if pairs:
        return {"position": _one_of(table, pairs)}
    north, east = ([n for n in table.names if _is_fine(table, n, side)] for side in ("NS", "EW"))
    if len(north) == len(east) == 1:
        return {"latitude": north[0], "longitude": east[0]}
    raise _unnamed(table)


def _is_fine(table: Table, name: str, letters: str = "") -> bool:
    """Whether a column has fractions, as any real position in degrees does, and these letters."""
    angles = [one for one in map(angle, table.sample(name, SAMPLE)) if isfinite(one[0])]
    marked = not letters or all(letter and letter in letters for _, letter in angles)
    return marked and any(value % 1 for value, _ in angles)


def _is_identifier(table: Table, name: str) -> bool:
    steps = np.diff([angle(text)[0] for text in table.sample(name, SAMPLE)])
    counting = len(steps) > 2 and (steps == steps[0]).all() and abs(steps[0]) <= 1
    return bool(counting or IDENTIFIER.search(" ".join(words(name))))


def is_pair(text: str) -> bool:
    first, second, marked = pair(text)
    # Dates, fractions and numbers with a decimal comma also split in two.
    precise = len(re.findall(r"\d[.,]\d|[°º]", text)) > 1 and not is_number(text)
    return isfinite(first + second) and (marked or precise)


def _one_of(table: Table, names: list[str]) -> str:
    """Of columns that repeat the same positions, the one that shows its own order."""
    if len(names) == 1:
        return names[0]
    read = np.array(
        [[pair(cells[table.names.index(n)]) for _, cells in table.head[:SAMPLE]] for n in names]
    )
    values = np.sort(read[..., :2])
    if np.allclose(values, values[0], rtol=0, atol=1e-5, equal_nan=True):
        return names[read[..., 2].sum(axis=1).argmax()]
    raise Ambiguous("Which column holds the positions?", column_choices("position", names))


def _labelled(options: list[dict[str, str]]) -> Choices:
    return {
        ", ".join(f"{role} {quote(name)}" for role, name in option.items()): option
        for option in options
    }


def _unnamed(table: Table) -> ValueError:
    """The question, or the complaint, for a table whose names give nothing away."""
    sizes = {}
    for name in table.names:
        sample = table.sample(name, SAMPLE)
        values = [abs(value) for text in sample if isfinite(value := angle(text)[0])]
        if values and 2 * len(values) >= len(sample):
            sizes[name] = sorted(values)[len(values) // 2]
    fine = [name for name in sizes if _is_fine(table, name)][:6]
    # Whole numbers can be metres on a grid, but are more often identifiers or whole degrees.
    lengths = [n for n in sizes if n in fine or (sizes[n] > 360 and not _is_identifier(table, n))]
    if len(table.names) == 2:
        lengths = [name for name in sizes if not _is_identifier(table, name)]
    options = [
        {"latitude": a, "longitude": b}
        for a, b in permutations(fine, 2)
        if sizes[a] <= 90 and sizes[b] <= 360
    ] + [{"x": a, "y": b} for a, b in permutations(fine if len(fine) > 1 else lengths[:6], 2)]
    if options:
        return Ambiguous("Which columns hold the stations' positions?", _labelled(options))
    return ValueError(
        "No latitude and longitude, or x and y, were found. "
        f"The columns are {listing(table.names)}."
    )


def pair_order(table: Table, name: str, report: Report) -> str:
    """The order of two coordinates in one column, for cells that do not show it."""
    sample = table.sample(name)
    bare = [both for both in map(pair, sample) if isfinite(both[0]) and not both[2]]
    letters = "".join(words(name))
    if not bare or re.search("lat.*(lon|lng)", letters):
        return "lat,lon"
    if re.search("(lon|lng).*lat|xy", letters):
        return "lon,lat"
    first, second = np.median(np.abs(bare), axis=0)[:2]
    # Maps write the latitude first, but lists in square brackets often follow GeoJSON.
    if max(first, second) <= 90 and sample[0].startswith("["):
        raise Ambiguous(
            f"Which comes first in {quote(sample[0])}?",
            {"The latitude": {"order": "lat,lon"}, "The longitude": {"order": "lon,lat"}},
        )
    leading = "longitude" if first > 90 else "latitude"
    report.note(f"In {quote(name)} the {leading} was taken to come first.")
    return "lon,lat" if first > 90 else "lat,lon"
