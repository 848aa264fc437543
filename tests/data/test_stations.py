import json
import pickle

import numpy as np
import pytest
from scipy.spatial.distance import pdist

from caching_kit import data, plane

CLEAN = data.read_stations(data.sample_stations())
POINTS = np.loadtxt(data.sample_stations(), delimiter=",", skiprows=1, usecols=(3, 4)).tolist()


def table(header, row, points=POINTS):
    lines = [header] * bool(header) + [row(*point) for point in points]
    return ("\n".join(lines) + "\n").encode()


def degrees(points):
    return table("lat,lon", "{},{}".format, points)


def dms(value, letters, form="{d}°{m}'{s:.4f}\"{h}"):
    minutes, s = divmod(abs(value) * 3600, 60)
    d, m = divmod(int(minutes), 60)
    return form.format(d=d, m=m, s=s, minutes=m + s / 60, h=letters[value < 0])


def geojson(points, **members):
    features = [{"geometry": {"type": "Point", "coordinates": [x, y]}} for y, x in points]
    return json.dumps({"features": features, **members}).encode()


def question(file, **arguments):
    with pytest.raises(data.Ambiguous) as caught:
        data.read_stations(file, **arguments)
    return caught.value


def same_map(read):
    np.testing.assert_allclose(read.positions, CLEAN.positions, atol=0.02)


def test_the_sample_is_a_clustered_town_that_the_plane_accepts():
    plane.Stations(CLEAN.positions, width=CLEAN.width, height=CLEAN.height)
    assert plane.clark_evans(CLEAN.positions, width=CLEAN.width, height=CLEAN.height) < 0.9
    assert (CLEAN.rows, CLEAN.skipped, CLEAN.columns["latitude"]) == (150, {}, "lat")


@pytest.mark.parametrize(
    "form",
    [
        "{d}°{m}'{s:.4f}\"{h}",
        "{d}º {m}′ {s:.4f}″ {h}",
        "{h} {d} {m} {s:.4f}",
        "{d}:{m}:{s:.4f}{h}",
        "{d}d{m}m{s:.4f}s{h}",
        "{h}{d}°{minutes:.6f}'",
    ],
)
@pytest.mark.parametrize("between", ["\t", ", ", " "])
def test_degrees_minutes_and_seconds(form, between):
    header = "id\tLatitude\tLongitude" if between == "\t" else "id\tplace"
    row = lambda a, b: f"1\t{dms(a, 'NS', form)}{between}{dms(b, 'EW', form)}"  # noqa: E731
    same_map(data.read_stations(table(header, row)))


@pytest.mark.parametrize(
    "file",
    [
        table("id;where", "1;{}, {}".format),
        table("id;where", lambda a, b: f"1;{a} {b}".replace(".", ",")),
        table("position", "{}, {}".format),
        table("id,lon_lat", '1,"{1},{0}"'.format),
        table("id,wkt", "1,POINT ({1} {0})".format),
        table("a;b", "{0}, {1};POINT ({1} {0})".format),
        table("lat,lon", lambda a, b: f"{-b}W,{a}N"),
        table("lat,lon", lambda a, b: f"{a},({-b})"),
        table("lat,lon", lambda a, b: f"{a},{b + 360}"),
        table("lat_error,lat,lon,lon_error", "0.1,{},{},0.2".format),
        table("", "LTE,1,1,1,1,,{1},{0},9,9,1,0,0,0".format),
        table("name,lat,lon", "a,{},{}".format) + b"Total,80,-30\n",
        geojson(POINTS),
    ],
    ids=range(13),
)
def test_ways_to_write_positions(file):
    same_map(data.read_stations(file))


@pytest.mark.parametrize(
    ("file", "answer"),
    [
        (table("", "{},{}".format), {"latitude": "column 1", "longitude": "column 2"}),
        (table("y,x", "{},{}".format), {"units": "degrees"}),
        (table("id;p", "1;[{1}, {0}]".format), {"order": "lon,lat"}),
        (table("a;b", "{0}, {1};1.5, 2.5".format), {"position": "a"}),
        (table("lat1,lat2,lon", "1.5,{},{}".format), {"latitude": "lat2", "longitude": "lon"}),
    ],
    ids=range(5),
)
def test_a_choice_settles_the_question(file, answer):
    error = question(file)
    assert answer in error.choices.values()
    assert all(f"{name}=" in str(error) for name in answer)
    assert "=" not in error.question
    assert pickle.loads(pickle.dumps(error)).choices == error.choices
    same_map(data.read_stations(file, **answer))


def test_web_mercator_is_not_taken_for_metres():
    latitude, longitude = np.radians(POINTS).T
    points = (6378137 * np.column_stack([np.arcsinh(np.tan(latitude)), longitude])).tolist()
    file = table("y,x", "{},{}".format, points)
    assert {"units": "web-mercator"} in question(file).choices.values()
    same_map(data.read_stations(file, units="web-mercator"))
    same_map(data.read_stations(geojson(points, crs={"properties": {"name": "EPSG:3857"}})))


@pytest.mark.parametrize(
    "file",
    [
        b"Easting,Northing\n390000,5800000\n390300.5,5800400\n0,0\n",
        b"x;y\n390.000,0;5.800.000,0\n390.300,5;5.800.400,0\n",
        b"x (km),y (km)\n0,0\n0.3005,0.4\n",
    ],
)
def test_projected_coordinates(file):
    np.testing.assert_allclose(data.read_stations(file).positions, [[0, 0], [300.5, 400]])


def geodesic(a, b):
    """Lambert's formula for the distance on the ellipsoid, which uses no projection."""
    f = 1 / 298.257223563
    u, v = np.arctan((1 - f) * np.tan(np.radians([a[0], b[0]])))
    p, q, turn = (u + v) / 2, (v - u) / 2, np.radians(a[1] - b[1])
    arc = 2 * np.arcsin(np.sqrt(np.sin(q) ** 2 + np.cos(u) * np.cos(v) * np.sin(turn / 2) ** 2))
    x = (arc - np.sin(arc)) * (np.sin(p) * np.cos(q) / np.cos(arc / 2)) ** 2
    y = (arc + np.sin(arc)) * (np.cos(p) * np.sin(q) / np.sin(arc / 2)) ** 2
    return 6378137 * (arc - f / 2 * (x + y))


@pytest.mark.parametrize(
    ("latitude", "longitude", "spread"),
    [(0, 0, 0.2), (52, 13, 0.3), (-17, 180, 0.2), (78, -180, 1), (89.8, 0, 180), (-89.8, 9, 180)],
)
def test_distances_anywhere_on_earth(latitude, longitude, spread):
    points = [latitude, longitude] + np.random.default_rng(1).uniform(-1, 1, (9, 2)) * [
        0.05,
        spread,
    ]
    points[:, 1] = (points[:, 1] + 180) % 360 - 180
    points = sorted(points.tolist())
    read = data.read_stations(degrees(points))
    np.testing.assert_allclose(pdist(read.positions), pdist(points, geodesic), rtol=1e-4)


def test_north_is_up_and_east_is_right_across_the_antimeridian():
    first, second = data.read_stations(degrees([(10, 179.99), (10.01, -179.99)])).positions
    np.testing.assert_allclose(second - first, [2193, 1106], atol=1)


@pytest.mark.parametrize("points", [[(90, 10), (90, 20)], [(5, 180), (5, -180)]])
def test_two_spellings_of_one_place_are_one_site(points):
    read = data.read_stations(degrees(points))
    assert (len(read.positions), read.width, read.height) == (1, 1, 1)


def test_exchanged_columns_are_noticed():
    file = degrees([(139.7, 35.6), (139.71, 35.61)])
    (answer,) = question(file).choices.values()
    assert "35.605° N, 139.705° E" in data.read_stations(file, **answer).notes[-1]
    with pytest.raises(ValueError, match="longitude first"):
        data.read_stations(geojson([(139.7, 35.6), (139.71, 35.61)]))


def test_every_bad_row_is_reported():
    bad = b"0,0\n91,5\n,5\nnan,5\n45 61,5\n45\n45,0,30\n45N,30N\n" + b"x,y\n" * 120
    read = data.read_stations(degrees(POINTS) + bad)
    same_map(read)
    assert {why: (rows.count, rows.lines[0]) for why, rows in read.skipped.items()} == {
        "the position is (0, 0), which stands for unknown": (1, 152),
        "the coordinates are out of range": (1, 153),
        "the position is missing": (1, 154),
        "the position cannot be read as a point": (123, 155),
        "the row has too few fields": (1, 157),
        "the row has too many fields": (1, 158),
    }
    assert (read.rows, max(len(rows.lines) for rows in read.skipped.values())) == (278, 100)


def test_a_world_needs_a_window_and_the_densest_comes_first():
    world = np.random.default_rng(2).uniform([-90, -180], [90, 180], (400, 2)).tolist()
    file = degrees([*world, *POINTS, *POINTS, (-45.01, 150.02)])  # the last is the antipode
    error = question(file)
    assert error.sites == 551
    assert "551 distinct sites" in error.question
    reads = [data.read_stations(file, **answer) for answer in error.choices.values()]
    assert [read.width for read in reads] == [10_000, 2_000, 5_000, 20_000]
    np.testing.assert_allclose(pdist(reads[0].positions), pdist(CLEAN.positions), atol=0.01)
    for label, read in zip(error.choices, reads, strict=True):
        plane.Stations(read.positions, width=read.width, height=read.height)
        assert f"({len(read.positions)} of" in label


def test_a_window_in_metres():
    file = b"x_m,y_m\n1000,5000\n1100,5020\n90000,5000\n"
    assert question(file).sites == 3
    read = data.read_stations(file, window=(1000, 5000, 400, 100))
    assert read.positions.tolist() == [[200, 50], [300, 70]]
    assert read.skipped == {"the station is outside the window": data.Skipped(1, (4,))}


def test_filters():
    text = data.sample_stations().read_text()
    read = data.read_stations(text.encode(), radio="lte", operator="NETWORK B")
    assert len(read.positions) == text.count("LTE,Network B")
    assert (read.radios, read.operators) == (CLEAN.radios, CLEAN.operators)
    assert len(read.positions) + sum(rows.count for rows in read.skipped.values()) == 150


def test_a_network_code_belongs_to_its_country():
    file = b"mcc,net,lat,lon\n262,1,47.5,7.6\n228,1,47.51,7.61\n"
    assert data.read_stations(file).operators == ("228-1", "262-1")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"radio": "CDMA"}, "The file has “GSM”"),
        ({"operator": 1.5}, "operator must be"),
        ({"window": (0, 0, 100, 100)}, "holds no station"),
        ({"window": (45, -30, 0, 100)}, "window must be"),
        ({"window": (95, -30, 100, 100)}, "window must be"),
        ({"window": "town"}, "window must be"),
        ({"latitude": "lat"}, "two different columns"),
        ({"position": "place"}, "no column “place”"),
        ({"units": "miles"}, "units must be"),
        ({"encoding": "hex"}, "encoding must be"),
        ({"max_rows": True}, "max_rows must be"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(ValueError, match=message):
        data.read_stations(data.sample_stations(), **arguments)
