"""From coordinates to local metres, and the search for a dense window.

A point is the complex number north + i·east, in degrees or metres. NumPy sorts such numbers
by their real part, so distinct sites come in order from south to north.
"""

import numpy as np
from numpy.typing import NDArray

from caching_kit._checks import Floats, reals, refuse
from caching_kit.data._report import Ambiguous, Choices

Points = NDArray[np.complex128]
Window = tuple[float, float, float, float]  # its centre, then width and height in metres

RADIUS, ECCENTRICITY_SQUARED = 6_378_137.0, 6.69437999014e-3  # the WGS 84 ellipsoid
SHORTEST_DEGREE = 110_000  # of latitude, in metres, rounded down
CITY, LARGEST_WINDOW = 60_000, 200_000
SIDES = (10_000, 2_000, 5_000, 20_000)  # of the windows on offer


def check_window(window: object) -> Window:
    values = reals("window", window)
    if values.shape != (4,) or not ((values[2:] >= 1) & (values[2:] <= LARGEST_WINDOW)).all():
        rule = "(latitude, longitude, width, height) or (x, y, width, height)"
        refuse("window", f"{rule}, with sides from 1 to {LARGEST_WINDOW:,} metres", window)
    return tuple(values.tolist())


def from_web_mercator(points: Points) -> Points:
    latitude = np.arctan(np.sinh(np.clip(points.real / RADIUS, -50, 50)))
    return np.degrees(latitude) + 1j * np.degrees(points.imag / RADIUS)


def _in_space(points: Points) -> Floats:
    """Metres from the centre of the Earth, where neither pole nor antimeridian is special."""
    latitude, longitude = np.radians(points.real), np.radians(points.imag)
    normal = RADIUS / np.sqrt(1 - ECCENTRICITY_SQUARED * np.sin(latitude) ** 2)
    ring = normal * np.cos(latitude)
    height = normal * (1 - ECCENTRICITY_SQUARED) * np.sin(latitude)
    return np.column_stack([ring * np.cos(longitude), ring * np.sin(longitude), height])


def middle(points: Points, degrees: bool) -> complex:
    if not degrees:
        return complex(points.mean())
    x, y, z = _in_space(points).mean(axis=0)
    latitude = np.arctan2(z, (1 - ECCENTRICITY_SQUARED) * np.hypot(x, y))
    return complex(np.degrees(latitude), np.degrees(np.arctan2(y, x)))


def offsets(points: Points, centre: complex, degrees: bool) -> Floats:
    """Metres east and north of the centre, on the plane that touches the Earth there.

    At a distance d the scale is off by at most 1 − cos(d/R): 0.03% in the largest window.
    """
    if not degrees:
        return np.column_stack([points.imag - centre.imag, points.real - centre.real])
    turn = np.radians([centre.real, centre.imag])
    (sin_lat, sin_lon), (cos_lat, cos_lon) = np.sin(turn), np.cos(turn)
    x, y, z = (_in_space(points) - _in_space(np.array([centre]))).T
    outward = x * cos_lon + y * sin_lon
    flat = np.column_stack([y * cos_lon - x * sin_lon, z * cos_lat - outward * sin_lat])
    flat[outward * cos_lat + z * sin_lat < -RADIUS / 2] = RADIUS  # the far side would fold back
    return flat


def centre_of(window: Window, degrees: bool) -> complex:
    if degrees and not (abs(window[0]) <= 90 and abs(window[1]) <= 360):
        refuse("window", "centred on a latitude and a longitude in degrees", window)
    return complex(window[0], window[1]) if degrees else complex(window[1], window[0])


def inside(points: Points, window: Window, degrees: bool) -> NDArray[np.bool_]:
    centre, size = centre_of(window, degrees), np.array(window[2:])
    near = abs(points.real - centre.real) <= size.max() / (SHORTEST_DEGREE if degrees else 1)
    near[near] = (abs(offsets(points[near], centre, degrees)) <= size / 2).all(axis=1)
    return near


def _window(centre: complex, side: float, degrees: bool) -> Window:
    if degrees:
        return round(centre.real, 5), round(centre.imag, 5), side, side
    return round(centre.imag), round(centre.real), side, side


def _densest(sites: Points, side: int, degrees: bool) -> Window:
    """Start from the fullest cells of a grid, and move each window to its sites' mean."""
    space = _in_space(sites) if degrees else offsets(sites, 0j, degrees)
    cells = np.zeros(len(sites), np.int64)
    for axis in space.T:
        cells = cells * 2**21 + (axis // (side / 2)).astype(np.int64)
    _, first, counts = np.unique(cells, return_index=True, return_counts=True)
    found: dict[Window, int] = {}
    reach = 3 * side / (SHORTEST_DEGREE if degrees else 1)
    for start in sites[first[np.argsort(-counts, kind="stable")[:20]]]:
        low, high = np.searchsorted(sites, [start - reach, start + reach])
        band, window = sites[low:high], _window(complex(start), side, degrees)
        held = band[inside(band, window, degrees)]
        for _ in range(4):
            if not len(held):  # rounding the centre can lose sites on the very edge
                break
            window = _window(middle(held, degrees), side, degrees)
            held = band[inside(band, window, degrees)]
            found[window] = len(held)
    return max(reversed(found), key=found.__getitem__)


def place_name(centre: complex, degrees: bool) -> str:
    if not degrees:
        return f"x = {centre.imag:,.0f} m, y = {centre.real:,.0f} m"
    north, east = centre.real, centre.imag
    return f"{abs(north):.3f}° {'NS'[north < 0]}, {abs(east):.3f}° {'EW'[east < 0]}"


def ask_for_window(sites: Points, reach: float, degrees: bool) -> Ambiguous:
    """The question for sites that lie up to `reach` metres along an axis from their middle."""
    city = _densest(sites, SIDES[0], degrees)
    around = sites[inside(sites, (*city[:2], 2 * max(SIDES), 2 * max(SIDES)), degrees)]
    windows = [city, *(_densest(around, side, degrees) for side in SIDES[1:])]
    if (side := 1000 * int(reach / 500 + 2)) <= LARGEST_WINDOW:
        windows.append(_window(middle(sites, degrees), side, degrees))
    choices: Choices = {}
    for window in windows:
        held, km = inside(sites, window, degrees).sum(), f"{window[2] / 1000:g}"
        where = place_name(centre_of(window, degrees), degrees)
        choices[f"{km} × {km} km at {where} ({held:,} of the sites)"] = {"window": window}
    return Ambiguous(
        f"The file's {len(sites):,} distinct sites spread over more than {CITY // 1000} km, "
        "so which window should be used?",
        choices,
        len(sites),
    )
