"""Invented files in the forms of real ones. Each is read after at most one question."""

import numpy as np
import pytest
from scipy.spatial.distance import pdist
from support import files

from caching_kit import data

ASKED = {"space-trace.tr", "space-numbers.txt"}


def counts(file, **arguments):
    read = data.read_popularity(file.encode() if isinstance(file, str) else file, **arguments)
    return dict(zip(read.items, read.counts.tolist(), strict=True))


def question(reader, file, **arguments):
    with pytest.raises(data.Ambiguous) as caught:
        reader(file, **arguments)
    return caught.value


def likeliest(doubt):
    return next(iter(doubt.choices.values()))


@pytest.mark.parametrize("name", files.EXPECTED)
def test_each_case_gives_its_answer(name):
    expected, path = files.EXPECTED[name], files.CASES / name
    reader, arguments = getattr(data, expected["reader"]), expected.get("arguments", {})
    read = reader(path, **(likeliest(question(reader, path)) if name in ASKED else arguments))
    assert read.skipped == {} and not any("Warning" in note for note in read.notes)
    if "counts" in expected:
        assert read.counts.tolist() == expected["counts"]
    else:
        assert len(read.positions) == expected["sites"]
        # The expected distances are on a sphere, and ours on the ellipsoid.
        assert pdist(read.positions).max() == pytest.approx(expected["greatest_distance_m"], 4e-3)


@pytest.mark.parametrize(
    ("reader", "file"),
    [
        *((data.read_popularity, (files.CASES / name).read_bytes()) for name in sorted(ASKED)),
        (data.read_popularity, "вид;один;два\nНовости;1.000;7\nСпорт;2.000;3\n".encode("cp1251")),
        (data.read_popularity, files.xlsx(a=[["p", "q", "r"], [1, 5, 6], [2, 5, 9]], b=[["Hi"]])),
        (data.read_stations, b"1 45.1 8.1 30\n2 45.2 8.2 35\n3 45.1 8.3 20\n"),
    ],
    ids=range(5),
)
def test_every_answer_is_complete_and_shows_what_it_reads(reader, file):
    doubt = question(reader, file)
    assert len(doubt.choices) > 1
    for label, answer in doubt.choices.items():
        read = reader(file, **answer)
        for column in read.columns.values():
            assert f"“{read.preview[column][0]}”" in doubt.examples[label]
        assert doubt.examples[label] in str(doubt)
    assert doubt.preview == reader(file, **likeliest(doubt)).preview


@pytest.mark.parametrize(
    "text",
    [
        "time id size\n1 7 640\n2 301 640\n3 7 100\n",
        "# time id size\n1 7 640\n2 301 640\n3 7 100\n",
        "  1   7 640 \n  2 301 640\n  3   7 100\n",
        "100 7\n101 301\n102 7\n",
        "1,GET,7\n2,GET,301\n3,GET,7\n",
    ],
)
def test_the_likeliest_item_of_a_trace(text):
    assert counts(text, **likeliest(question(counts, text))) == {"7": 2, "301": 1}


def test_a_line_of_fields_is_not_taken_for_a_number():
    text = "1 301 640\n2 302 640\n3 301 512\n"
    doubt = question(counts, text)
    assert counts(text, **likeliest(doubt)) == {"301": 2, "302": 1}
    whole = {"delimiter": "\n", "item": False, "count": "column 1"}
    assert whole in doubt.choices.values() and max(counts(text, **whole).values()) == 3_301_512


def test_a_line_of_plain_words_is_asked_about():
    text = "ann home\nbob home\nann news\n"
    answer = {"delimiter": " ", "item": "column 2"}
    assert answer in question(counts, text).choices.values()
    assert counts(text, **answer) == {"home": 2, "news": 1}


def test_spaces_within_one_column_stay_there():
    assert counts("title\nPart 1\nPart 2\nPart 1\n") == {"Part 1": 2, "Part 2": 1}
    assert counts("Red Sky\nBlue Kettle\nRed Sky\n") == {"Red Sky": 2, "Blue Kettle": 1}
    assert list(counts("Page views\n301 640\n12 000\n").values()) == [301_640, 12_000]
    assert list(counts("1 301\n1 200\n", item=False, count="column 1").values()) == [1301, 1200]
    assert len(data.read_stations(b"45.1 8.1\n45.2 8.2\n").positions) == 2


@pytest.mark.parametrize("delimiter", ["::", ":", "~|~", "¦", "\x1f"])
def test_any_delimiter(delimiter):
    text = 'item,count\n"a",3\nb c,1\n'.replace(",", delimiter)
    assert counts(text, delimiter=delimiter) == {"a": 3, "b c": 1}


@pytest.mark.parametrize(
    ("form", "cut"), [("common", 8), ("common", 30), ("combined", 4), ("Squid", 25)]
)
def test_a_cut_off_line_is_skipped_and_reported(form, cut):
    whole = files.LOGS[form](["/a", "/b", "/a"])
    read = data.read_popularity(whole + files.LOGS[form](["/c"])[:-cut] + b"\n" + whole)
    assert (read.items, read.counts.tolist()) == (("/a", "/b"), [4, 2])
    assert read.skipped == {"the line is cut off or in another form": data.Skipped(1, (4,))}


def test_unusual_lines_of_a_web_log():
    file = (
        b'example.org:80 ::1 - jo [03/Mar/2024:09:15:01 +0000] "GET /a b HTTP/2.0" 304 - 0.002\n'
        b'192.0.2.1 - - [03/Mar/2024:09:15:01 +0000] "GET /a b" 200 5\n'
        b'192.0.2.1 - - [03/Mar/2024:09:15:01 +0000] "-" 408 0\n'
    )
    assert counts(file) == {"/a b": 2}


@pytest.mark.parametrize("header", [",,,,,,url,,,", ",,,,,,url"])
def test_a_header_may_name_only_one_column(header):
    log = (files.CASES / "common-log.log").read_text()
    assert counts(f"{header}\n" + log.replace('"', "").replace(" ", ",")) == counts(log)


def test_running_totals():
    text = "item,views\na,10\nb,1\na,20\nb,2\na,30\na,40\n"
    assert "cumulative" in data.read_popularity(text.encode()).notes[-1]
    assert "cumulative" in data.read_popularity(files.CASES / "running-totals.csv").notes[-1]
    text += "a,25\n"
    assert "cumulative" not in data.read_popularity(text.encode()).notes[-1]
    for combine, a, b in [("sum", 125, 3), ("max", 40, 2), ("last", 25, 2)]:
        assert counts(text, combine=combine) == {"a": a, "b": b}
    with pytest.raises(ValueError, match="combine must be"):
        counts(text, combine="mean")


@pytest.mark.parametrize("reader", [data.read_popularity, data.read_requests])
def test_items_that_nearly_all_occur_once_get_a_warning(reader):
    assert (
        "19 of the 20 items occur only once" in reader(files.access_log([0, *range(20)])).notes[-1]
    )


@pytest.mark.parametrize(
    "file",
    [
        b"id,lat_deg,lon_deg,lat_min,lon_min\n1,46,-3,58.2,57.5\n2,47,-4,0.5,1\n",
        b"lat,min,sec,lon,min,sec\n46,58,12,-3,57,30\n47,0,30,-4,1,0\n",
        b"ew,lon_s,lon_m,lon_d,ns,lat_s,lat_m,lat_d\nW,30,57,3,N,12,58,46\nW,0,1,4,N,30,0,47\n",
        b"1,46,58,12,N,3,57,30,W\n2,47,0,30,N,4,1,0,W\n",
        b"1,W,3,57,30,N,46,58,12\n2,W,4,1,0,N,47,0,30\n",
        b"a;b\n3W5730;46N5812\n4W0100;47N0030\n",
    ],
    ids=range(6),
)
def test_angles_in_parts(file):
    clean = data.read_stations(b"lat,lon\n46.97,-3.95833333\n47.00833333,-4.01666667\n")
    read = data.read_stations(file)
    np.testing.assert_allclose(read.positions, clean.positions, atol=0.01)
    assert read.notes[-1] == clean.notes[-1]


@pytest.mark.parametrize(
    "file",
    [
        b"name,p,q\na,46,3\nb,47,4\n",
        b"name,IdStacji,TERYT\na,4100,1234011\nb,4470,1234911\n",
        b"n,lat_a,lat_b,lon_a,lon_b\na,46,58,3,57\nb,47,1,4,2\n",
    ],
)
def test_whole_degrees_and_identifiers_are_not_offered(file):
    with pytest.raises(ValueError, match="No latitude and longitude"):
        data.read_stations(file)


def test_kml_has_labels_and_skips_what_is_not_a_point():
    field = b'<ExtendedData><Data name="radio"><value>LTE</value></Data></ExtendedData><Point>'
    file = files.kml([(45.1, 8.1), (45.2, 8.2)]).replace(b"<Point>", field)
    line = b"<Placemark><LineString><coordinates>1,2 3,4</coordinates></LineString></Placemark>"
    read = data.read_stations(file.replace(b"</Folder>", line + b"</Folder>"))
    assert (read.radios, len(read.positions)) == (("LTE",), 2)
    assert [rows.lines for rows in read.skipped.values()] == [(3,)]


@pytest.mark.parametrize("write", [files.xlsx, files.ods])
def test_sheets_are_asked_for_and_their_rows_keep_their_numbers(write):
    rows = [["Synthetic"], [], ["item", "", "count"], ["a", "", 3], ["b", "", "n/a"], ["c", "", 1]]
    file = write(may=rows, june=[["item", "count"], ["a", 5], ["b", 2]])
    assert list(question(counts, file).choices.values()) == [{"key": "may"}, {"key": "june"}]
    assert counts(file, key="june") == {"a": 5, "b": 2}
    assert data.read_popularity(file, key="may").skipped["the count is not a number"].lines == (5,)
    with pytest.raises(ValueError, match="There are “may”, “june”"):
        counts(file, key="july")


def test_a_stray_cell_in_a_far_corner_costs_nothing():
    rows = [["item", "count"], *[["a", 1]] * 300, *[[]] * 99_000, [None] * 900 + ["x"]]
    assert counts(files.xlsx(data=rows)) == {"a": 300}


def test_a_zip_of_several_files_offers_those_that_can_be_read():
    file = files.zipped(
        {"notes.txt": "Our masts\n" * 9, "masts.csv": "lat,lon\n1.1,2.1\n1.2,2.2\n"}
    )
    assert list(question(data.read_stations, file).choices.values()) == [{"member": "masts.csv"}]
