import gzip
import json
import zipfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import files

from caching_kit import data, plane

READERS = [data.read_stations, data.read_popularity]
BOTH = b"item,count,lat,lon\n" + b"a,2,50.1,8.1\nb,1,50.2,8.2\n" * 5
FEATURE = {"type": "Feature", "geometry": {"type": "Point", "coordinates": [8.1, 50.1]}}
SEEDS = [
    BOTH,
    gzip.compress(BOTH, mtime=0),
    BOTH.decode().encode("utf-16"),
    b"x;y\n1.000,5;2000\n90000;3,5\n",
    b'url,place\n/a,"50.1, 8.1"\n/a,"50\xb06\'N 8\xb07\'E"\n',
    json.dumps({"features": [FEATURE] * 2}).encode(),
    *((files.CASES / name).read_bytes() for name in files.EXPECTED),
    files.zipped({"a.csv": BOTH}, zipfile.ZIP_STORED),
    files.ods(a=[["item", "count"], ["a", 2]]),
]
ENTITY = b'<!DOCTYPE kml [<!ENTITY a "45.1">]>' + files.kml([("&a;", 8.1)])
REPEATED = (
    '<table:table table:name="a"><table:table-row table:number-rows-repeated="{}">'
    '<table:table-cell office:value="1" table:number-columns-repeated="{}"><text:p/>'
    "</table:table-cell></table:table-row></table:table>"
)
TOKENS = [*',;\t\n\n"[]{}:-.°NE 015', "lat", "lon", "x", "y", "url", "count", "1e308", "nan", "\0"]
KEYS = ["type", "features", "geometry", "coordinates", "properties", "lat", "lon", "count", ""]
JSON = st.recursive(
    st.sampled_from([None, True, 0, 3, 50.5, -1e308, "Feature", "Point", "MultiPoint", "\ud800"]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(KEYS), inner),
    max_leaves=10,
)
SOUP = st.lists(st.sampled_from(TOKENS), max_size=30).map(lambda parts: "".join(parts).encode())


@st.composite
def damaged(draw):
    file = draw(st.sampled_from(SEEDS))
    cut = draw(st.integers(0, len(file)))
    return file[:cut] + draw(st.binary(max_size=4) | SOUP) + file[cut + draw(st.integers(0, 200)) :]


def attempt(reader, file, arguments, depth=0):
    try:
        result = reader(file, **arguments)
    except data.Ambiguous as error:
        assert error.choices
        assert depth < 4, "the questions never end"
        str(error).encode()
        attempt(reader, file, arguments | next(iter(error.choices.values())), depth + 1)
    except ValueError as error:
        # Our messages are sentences; one that leaked from a library would not be.
        assert type(error) is ValueError
        assert str(error).encode().endswith((b".", b"?"))
    else:
        if reader is data.read_stations:
            plane.Stations(result.positions, width=result.width, height=result.height)
        elif reader is data.read_requests:
            assert set(result.requests) == set(range(len(result.names)))
        else:
            assert result.counts.min() > 0
            assert (np.diff(result.counts) <= 0).all()


@pytest.mark.filterwarnings("error")
@settings(derandomize=True, deadline=None, max_examples=500)
@given(damaged() | SOUP | st.binary() | JSON.map(lambda value: json.dumps(value).encode()))
def test_any_bytes_give_a_result_or_a_message(file):
    for reader in [*READERS, data.read_requests]:
        attempt(reader, file, {})


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize(
    ("file", "limits", "message"),
    [
        (b"", {}, "empty"),
        (BOTH[:19], {}, "no rows"),
        (b"[]", {}, "no rows"),
        (np.random.default_rng(1).bytes(5000), {}, "binary"),
        (b"PK\x03\x04", {}, "workbook"),
        (b"<!DOCTYPE html>", {}, "web page"),
        (SEEDS[1][:-9], {}, "cut short"),
        (SEEDS[2][:-1], {}, "cut short"),
        (SEEDS[5][:-9], {}, "cut short"),
        (b"[" * 100_000, {}, "nested too deeply"),
        (b"a" * 2_000_000, {}, "million characters"),
        (b"a," * 2000, {}, "1,000 columns"),
        (BOTH, {"max_bytes": 100}, "limit of 100 bytes"),
        (gzip.compress(BOTH * 99), {"max_bytes": 1000}, "unpacked"),
        (BOTH, {"max_rows": 9}, "limit of 9 rows"),
        (b"\n" * 5000, {"max_rows": 9}, "limit of 9 rows"),
        (SEEDS[5], {"max_rows": 1}, "limit of 1 rows"),
        (None, {}, "source must be"),
        (BOTH, {"delimiter": ""}, "delimiter must be"),
        *((pack(BOTH * 99)[:-20], {}, "cut short") for pack in [*files.PACKINGS.values()][2:]),
        *(
            (pack(BOTH * 99), {"max_bytes": 999}, "unpacked")
            for pack in [*files.PACKINGS.values()][2:]
        ),
        (files.ods(a=[["a"]] * 999), {"max_bytes": 9999}, "unpacked"),
        (files.ods(a=[]), {}, "No sheet"),
        (files.ods_of(REPEATED.format(1, 10**8)), {}, "1,000 columns"),
        (files.ods_of(REPEATED.format(10**8, 2)), {"max_rows": 9}, "limit of 9 rows"),
        (files.zipped({"xl/workbook.xml": "<a/>"}), {}, "damaged"),
        (files.zipped({"a.pdf": BOTH}), {}, "No file of the ZIP"),
        (files.zipped({"a.csv": BOTH}, zipfile.ZIP_BZIP2), {}, "unusual compression"),
        (gzip.compress(gzip.compress(SEEDS[1])), {}, "archive of archives"),
        (ENTITY, {}, "entities"),
        (files.kml([(1, 2)])[:-9], {}, "cut short"),
        (files.kml([]), {}, "no rows"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_message_names_the_cause(reader, file, limits, message):
    with pytest.raises(ValueError, match=message):
        reader(file, **limits)


@pytest.mark.parametrize("reader", READERS)
def test_a_file_at_the_limits_is_read(reader):
    assert reader(memoryview(BOTH), max_rows=10, max_bytes=len(BOTH)).rows == 10


@pytest.mark.parametrize("reader", READERS)
def test_a_cut_in_the_last_number_is_noted(reader):
    assert any("cut short" in note for note in reader(BOTH[:-2]).notes)


def test_a_missing_path(tmp_path):
    with pytest.raises(FileNotFoundError):
        data.read_stations(tmp_path / "absent.csv")
