"""A file of base stations as distinct sites on a flat map."""

from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np

from caching_kit._checks import Floats, choice
from caching_kit._display import Result
from caching_kit.data import _map
from caching_kit.data._angle_columns import join_angles
from caching_kit.data._coordinates import (
    NAMES,
    is_heading,
    is_pair,
    label_columns,
    name_opencellid,
    position_columns,
)
from caching_kit.data._file import MAX_BYTES, MAX_ROWS, File, Source
from caching_kit.data._reading import read
from caching_kit.data._report import Preview, Report, Skipped
from caching_kit.data._station_rows import position_reader, read_rows
from caching_kit.data._table import Table
from caching_kit.data._units import UNITS, find_units, standardise


@dataclass(frozen=True, eq=False, repr=False)
class StationData(Result):
    """What `read_stations` found.

    `positions`, shape (n, 2), are the distinct sites in metres east and north of the
    south-west corner of a map of `width` by `height` metres. `columns` maps each role to the
    column used for it. `rows` counts the rows of data, and `skipped` those left out, by reason.
    `radios` and `operators` are the values on the map that the filters accept, whether or not
    a filter was used. `notes` says what was assumed. `preview` has each column's first values.

    Examples
    --------
    >>> town = read_stations(b"x_m,y_m\\n100,500\\n400,900\\n400,900\\n")
    >>> town.positions.tolist(), town.width, town.height, town.rows
    ([[0.0, 0.0], [300.0, 400.0]], 300.0, 400.0, 3)
    """

    positions: Floats
    width: float
    height: float
    columns: dict[str, str]
    rows: int
    skipped: dict[str, Skipped]
    radios: tuple[str, ...]
    operators: tuple[str, ...]
    notes: tuple[str, ...]
    preview: Preview = field(default_factory=dict)

    _shown: ClassVar = {
        "positions": "metres east and north",
        "width": "of the map, in metres",
        "height": "of the map, in metres",
        "rows": "of data in the file",
        "skipped": "the rows left out, by reason",
        "columns": "that were used",
        "notes": "what was assumed",
    }
    _drawn: ClassVar = True


def read_stations(
    source: Source,
    *,
    latitude: str | None = None,
    longitude: str | None = None,
    x: str | None = None,
    y: str | None = None,
    position: str | None = None,
    order: str | None = None,
    units: str | None = None,
    window: _map.Window | None = None,
    radio: str | None = None,
    operator: str | int | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    header_line: int | None = None,
    key: str | None = None,
    member: str | None = None,
    max_rows: int = MAX_ROWS,
    max_bytes: int = MAX_BYTES,
) -> StationData:
    """Read stations from delimited text, a workbook, JSON, GeoJSON or KML, packed or not.

    Most files need no other argument, and `Ambiguous` names the one that is needed.

    Name the columns as `latitude` and `longitude`, or `x` and `y`, or `position` if one holds
    both; its `order` is "lat,lon" or "lon,lat". `units` is "degrees", "metres", "kilometres",
    "feet" or "web-mercator". Degrees are projected on the plane that touches the WGS 84
    ellipsoid at the middle of the map, which keeps distances to within 0.03%.

    `window` is (latitude, longitude, width, height): a centre in degrees and sides in metres.
    For a file in lengths it is (x, y, width, height), all in metres. Without it the map is the
    sites' bounding box, which may be up to 60 km across. `radio` and `operator` keep the rows
    with that value. OpenCelliD's operators are written "262-1": country, then network.

    `encoding`, `delimiter`, `decimal`, `header_line`, `key`, `member` and the limits are as for
    `read_popularity`. A file in which most rows have no usable position is refused.

    Parameters
    ----------
    source : path or bytes
        A path, or the file's bytes.
    latitude : str, optional
        Name of that column.
    longitude : str, optional
        Name of that column.
    x : str, optional
        Name of the column of eastings.
    y : str, optional
        Name of the column of northings.
    position : str, optional
        Name of a column that holds both coordinates.
    order : str, optional
        Which of the two comes first there.
    units : str, optional
        Of x and y.
    window : tuple or str, optional
        The part of the map to keep.
    radio : str, optional
        Keep only this technology, such as "LTE".
    operator : str or int, optional
        Keep only this operator.
    encoding : str, optional
        Of the text.
    delimiter : str, optional
        Between the columns.
    decimal : str, optional
        The decimal mark.
    header_line : int, optional
        The line that names the columns.
    key : str, optional
        The sheet of a workbook, or where the records lie in a JSON file.
    member : str, optional
        The file to read in a ZIP.
    max_rows : int, optional
        A longer file is refused.
    max_bytes : int, optional
        A larger file is refused.

    Returns
    -------
    StationData
        Positions in metres, and a report of what was read.

    Examples
    --------
    >>> from caching_kit.data import sample_stations
    >>> town = read_stations(sample_stations())
    >>> len(town.positions), town.radios
    (150, ('GSM', 'LTE', 'NR'))
    """
    for name, value, options in (
        ("order", order, ["lat,lon", "lon,lat"]),
        ("units", units, list(UNITS)),
        ("decimal", decimal, [".", ","]),
    ):
        if value is not None:
            choice(name, value, options)
    if window is not None:
        window = _map.check_window(window)
    opening = source, encoding, delimiter, header_line, key, member, max_rows, max_bytes
    file = File(*opening, is_heading, is_pair, exact_names=False)
    given = {"latitude": latitude, "longitude": longitude, "x": x, "y": y, "position": position}
    found, report = read(file, _points, order=order, units=units, decimal=decimal, **given)
    points, on_map, degrees, lines, radios, operators = found
    if window is not None:
        within = _map.inside(points, window, degrees)
        report.skip_all("the station is outside the window", lines[on_map & ~within])
        on_map &= within
    kept = on_map.copy()
    for labels, wanted in ((radios, radio), (operators, operator)):
        if wanted is not None:
            matches = labels.matching(wanted)
            report.skip_all(f"the station has another {labels.role}", lines[kept & ~matches])
            kept &= matches
    if not kept.any():
        which = "with that radio and operator" if on_map.any() else "at all"
        raise ValueError(f"The {'window' if window else 'file'} holds no station {which}.")
    sites = np.unique(points[kept])
    if len(sites) < kept.sum():
        report.note(f"Rows at one position are one site: {kept.sum():,} became {len(sites):,}.")
    positions, size = _lay_out(sites, window, degrees, report)
    return StationData(
        positions=positions,
        width=float(size[0]),
        height=float(size[1]),
        radios=radios.among(on_map),
        operators=operators.among(on_map),
        **report.fields(),
    )


def _points(
    table: Table,
    report: Report,
    order: str | None,
    units: str | None,
    decimal: str | None,
    **given: str | None,
) -> tuple[Any, ...]:
    """What `standardise` returns, then each point's line, radio and operator."""
    name_opencellid(table, report)
    join_angles(table, NAMES, report)
    columns = position_columns(table, given) | label_columns(table)
    report.columns, report.preview = columns, table.preview()
    reader = position_reader(table, columns, order, decimal, report)
    points, lines, radios, operators = read_rows(table, columns, reader, report)
    units = units or find_units(points, columns, table.units, report)
    return *standardise(points, lines, units, report), lines, radios, operators


def _lay_out(
    sites: _map.Points, window: _map.Window | None, degrees: bool, report: Report
) -> tuple[Floats, Floats]:
    """The sites from the south-west corner of the map, and the map's size."""
    if window is not None:
        centre, size = _map.centre_of(window, degrees), np.array(window[2:])
        flat = _map.offsets(sites, centre, degrees) + size / 2
    else:
        centre = _map.middle(sites, degrees)
        flat = _map.offsets(sites, centre if degrees else 0j, degrees)
        size = np.ptp(flat, axis=0)
        reach = float(abs(_map.offsets(sites, centre, degrees)).max())
        if max(size.max(), reach) > _map.CITY:
            del flat
            doubt = _map.ask_for_window(sites, reach, degrees)
            doubt.columns, doubt.preview = report.columns, report.preview
            raise doubt
        flat -= flat.min(axis=0)
        core = np.ptp(np.quantile(flat, [0.05, 0.95], axis=0), axis=0)
        if size.min() < 1:
            size = np.maximum(size, 1)
            report.note("The sites cover no area, so the map was widened to 1 m. Give a window.")
        elif core.prod() < size.prod() / 10:
            report.note("A few remote sites make the map far larger than the rest need.")
    if degrees:  # lets the reader notice a latitude and longitude that are exchanged
        report.note(f"The map lies around {_map.place_name(centre, degrees)}.")
    return np.clip(flat, 0, size), size
