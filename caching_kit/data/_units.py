"""What the coordinates are measured in, and which of them cannot be places."""

import numpy as np
from numpy.typing import NDArray

from caching_kit._checks import Ints
from caching_kit.data._map import Points, from_web_mercator
from caching_kit.data._report import Ambiguous, Report, words

METRES_IN = {"metres": 1.0, "kilometres": 1000.0, "feet": 0.3048}
UNITS = {
    "degrees": "Degrees of longitude and latitude",
    "metres": "Metres, on a local or national grid",
    "kilometres": "Kilometres",
    "feet": "Feet",
    "web-mercator": "Web Mercator (EPSG:3857), as on web maps",
}
SUFFIXES = {"m": "metres", "metres": "metres", "meters": "metres", "km": "kilometres", "ft": "feet"}
FARTHEST = 1e9  # beyond any grid on Earth, in any of the units


def _typical(values: NDArray[np.float64]) -> float:
    return float(np.median(abs(values[values != 0]))) if values.any() else 0.0


def find_units(
    points: Points, columns: dict[str, str], declared: str | None, report: Report
) -> str:
    """The units, where the file leaves no real doubt. `declared` is "" for an unknown system."""
    points = points[:: len(points) // 10_000 + 1]
    points = np.clip(points.real, -FARTHEST, FARTHEST) + 1j * np.clip(
        points.imag, -FARTHEST, FARTHEST
    )
    north, east = _typical(points.real), _typical(points.imag)
    small = max(north, east) <= 360
    if "latitude" in columns:
        if 90 < north <= 360 and east <= 90:
            a, b = columns["latitude"], columns["longitude"]
            raise Ambiguous(
                "Most latitudes are beyond 90°, so are the two columns the wrong way round?",
                {"Yes, exchange them": {"latitude": b, "longitude": a}},
            )
        return "degrees"
    if "position" in columns:
        if declared == "degrees" and 90 < north <= 360:
            raise ValueError(
                "Most latitudes are beyond 90°. GeoJSON must give the longitude first."
            )
        if small and declared in (None, "degrees"):
            return "degrees"
        if declared and declared != "degrees":
            return declared
    else:
        for word in words(columns["x"]):
            if word in SUFFIXES:
                return SUFFIXES[word]
        # An easting of a national grid is rarely negative or over 1,000 km; Web Mercator's is.
        if not small and (north < 1e6 or 0 < np.median(points.imag) < 1e6):
            report.note("x and y were taken to be true metres, not feet or Web Mercator.")
            return "metres"
    options = ["degrees", "kilometres", "metres"] if small else ["metres", "web-mercator", "feet"]
    raise Ambiguous(
        "What are the coordinates measured in?", {UNITS[u]: {"units": u} for u in options}
    )


def standardise(
    points: Points, lines: Ints, units: str, report: Report
) -> tuple[Points, NDArray[np.bool_], bool]:
    """The points in metres or degrees, which of them are places, and whether they are degrees."""
    possible = (abs(points.real) < FARTHEST) & (abs(points.imag) < FARTHEST)
    points = np.where(possible, points, 0)
    degrees = units not in METRES_IN
    if degrees:
        if units == "web-mercator":
            points = from_web_mercator(points)
        possible &= (abs(points.real) <= 90) & (points.imag >= -180) & (points.imag <= 360)
    else:
        points *= METRES_IN[units]
    # On a local grid the origin is a place like any other.
    unknown = possible & (points == 0) & (degrees or _typical(np.abs(points)) > 100_000)
    report.skip_all("the coordinates are out of range", lines[~possible])
    report.skip_all("the position is (0, 0), which stands for unknown", lines[unknown])
    # Placeholders are common and harmless, so only a file of nothing else is refused for them.
    usable = possible & ~unknown
    report.require_most(int(possible.sum()) if usable.any() else 0)
    if degrees:  # one spelling for each place
        points.imag[points.imag > 180] = np.round(points.imag[points.imag > 180] - 360, 12)
        points.imag[points.imag == -180] = 180
        points.imag[abs(points.real) == 90] = 0
    return points, usable, degrees
