"""Random tables, written in every format and packing, are read back as they were."""

from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import files

from caching_kit import data

seeded = settings(derandomize=True, deadline=None, max_examples=15)
PACKINGS = st.sampled_from(list(files.PACKINGS)).map(files.PACKINGS.get)
NAMES = st.text("abé日 ,;\"'<&|07", max_size=8).map(lambda text: f"/{text}".strip())
URLS = st.text("abé,;?=&%/07", max_size=8).map("/{}".format)
# Whole seconds of arc, within some 20 km of a centre that may be in any hemisphere.
SECONDS = st.builds(
    lambda lat, lon, steps: [(lat + north, lon + east) for north, east in steps],
    st.integers(-80 * 3600, 80 * 3600),
    st.integers(-179 * 3600, 179 * 3600),
    st.lists(st.tuples(st.integers(1, 600), st.integers(1, 600)), min_size=3, unique=True),
)


def logs(names):
    pools = st.lists(names, min_size=1, max_size=8)
    return pools.flatmap(lambda pool: st.lists(st.sampled_from(pool), min_size=9, max_size=40))


def assert_log(file, log):
    read, ranking = data.read_requests(file), data.read_popularity(file)
    assert [read.names[item] for item in read.requests] == log
    assert dict(zip(ranking.items, ranking.counts, strict=True)) == Counter(log)
    assert read.names == ranking.items


@pytest.mark.parametrize("form", files.TABLES)
@seeded
@given(st.dictionaries(NAMES, st.integers(1, 10**12), min_size=1), PACKINGS)
def test_counts(form, counts, pack):
    read = data.read_popularity(pack(files.TABLES[form]([("item", "count"), *counts.items()])))
    assert dict(zip(read.items, read.counts, strict=True)) == counts


@pytest.mark.parametrize("form", files.TABLES)
@seeded
@given(logs(NAMES), PACKINGS)
def test_logs_in_tables(form, log, pack):
    assert_log(pack(files.TABLES[form]([("time", "url"), *enumerate(log)])), log)


@pytest.mark.parametrize("form", files.LOGS)
@seeded
@given(st.data(), PACKINGS)
def test_named_logs(form, source, pack):
    log = source.draw(logs(st.integers(1, 9999).map(str) if form == "MovieLens" else URLS))
    assert_log(pack(files.LOGS[form](log)), log)


@seeded
@given(st.dictionaries(URLS, st.integers(1, 10**6), min_size=1), PACKINGS)
def test_pageviews(counts, pack):
    read = data.read_popularity(pack(files.lines(f"en.m {p} {n} 0" for p, n in counts.items())))
    assert dict(zip(read.items, read.counts, strict=True)) == counts


def parts(seconds, letters):
    size = abs(seconds)
    return size // 3600, size // 60 % 60, size % 60, letters[seconds < 0]


def in_degrees(points):
    return [(north / 3600, east / 3600) for north, east in points]


MAPS = {
    **{
        form: lambda points, write=write: write([("lat", "lon"), *in_degrees(points)])
        for form, write in files.TABLES.items()
    },
    "KML": lambda points: files.kml(in_degrees(points)),
    "KMZ": lambda points: files.zipped({"doc.kml": files.kml(in_degrees(points)), "a.dae": "x"}),
    "four columns each": lambda points: files.delimited(
        [
            [f"{part}_{axis}" for axis in ("LAT", "LON") for part in ("DG", "MN", "SC", "CD")],
            *(parts(north, "NS") + parts(east, "EW") for north, east in points),
        ]
    ),
    "letter inside": lambda points: files.delimited(
        [
            ("lon", "lat"),
            *(
                ["{0}{3}{1:02}'{2:02}\"".format(*one) for one in (parts(e, "EW"), parts(n, "NS"))]
                for n, e in points
            ),
        ]
    ),
}


@pytest.mark.parametrize("form", MAPS)
@seeded
@given(SECONDS, PACKINGS)
def test_stations(form, points, pack):
    clean, read = (
        data.read_stations(MAPS["CSV"](points)),
        data.read_stations(pack(MAPS[form](points))),
    )
    np.testing.assert_allclose(read.positions, clean.positions, atol=1e-3)
    assert (read.rows, read.notes[-1]) == (len(points), clean.notes[-1])
