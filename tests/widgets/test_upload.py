import gzip

import pytest
from support import files

from caching_kit import data
from caching_kit_widgets import upload
from caching_kit_widgets.plane import city
from caching_kit_widgets.tables import csv_bytes
from caching_kit_widgets.yours import backhaul, copies, parts, traffic

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


@pytest.fixture(scope="module")
def page():
    stations, requests = upload.stations(), upload.traffic()
    explorers = [
        city.your_city(stations),
        parts.explorer(stations),
        traffic.explorer(requests),
        backhaul.explorer(requests),
        copies.explorer(stations, requests),
    ]
    return stations, requests, explorers


def assert_drawn(explorers):
    for explorer in explorers:
        explorer.settle()
        assert explorer.problem.value == "" and "nan" not in explorer.picture.reading, (
            explorer.title
        )


@pytest.mark.parametrize(
    "content",
    [
        b"",
        bytes(range(256)) * 9,
        gzip.compress(b"lat,lon\n1,2\n" * 99)[:30],
        b"lat,lon\n1,2\n",
        gzip.compress(b"1,2\n" * 6_000_000),
    ],
    ids=["empty", "binary", "truncated", "one row", "unpacks too large"],
)
def test_a_bad_file_is_explained_and_loses_nothing(page, content):
    for card in page[:2]:
        before = card.value
        card.load("bad", content)
        assert 'role="alert"' in card.problem.value and card.value is before


@pytest.mark.parametrize(
    ("stations", "counts"),
    [
        (b"x_m,y_m\n0,0\n500,900\n", b"item,count\na,5\nb,5\n"),
        (b"x_m,y_m\n0,0\n50000,20\n30000,5\n", b"item,count\na,9000000000000\nb,1\nc,1\n"),
    ],
    ids=["smallest", "lopsided"],
)
def test_extreme_files_are_drawn(page, stations, counts):
    page[0].load("stations", stations, x="x_m", y="y_m", units="metres")
    page[1].load("counts", counts)
    assert page[0].problem.value == page[1].problem.value == ""
    assert_drawn(page[2])


def test_a_question_is_answered_from_the_menu(page):
    card = page[1]
    card.load("two counts", b"item,monday,friday\na,9,1\nb,4,30\nc,2,7\n")
    assert "A question about" in card.problem.value
    card.menu.label = next(label for label, _ in card.menu.options if "friday" in label)
    assert card.value.counts.tolist() == [30, 7, 1] and card.problem.value == ""


def test_a_filter_narrows_the_map_and_can_be_undone(page):
    card = page[0]
    card.use_sample()
    everything = len(card.value.positions)
    card.filters["radio"].value = "LTE"
    assert 2 < len(card.value.positions) < everything
    card.filters["radio"].label = "all"
    assert len(card.value.positions) == everything


def test_the_files_text_stays_text(page):
    page[1].load("<i>.csv", b"<b>item</b>,count\n=1+1,9\nb,4\n", item="<b>item</b>")
    assert "&lt;i&gt;.csv" in page[1].report.value and "&lt;b&gt;item" in page[1].report.value
    assert b"\n'=1+1," in csv_bytes(page[2][-1].shown.table)
    assert "<b>item" not in page[1].columns.table.value


def pick(card, **columns):
    for role, value in columns.items():
        card.columns.menus[role].value = value
    card.columns.button.click()


def test_columns_are_picked_under_the_first_rows_and_a_bad_pick_can_be_mended():
    card = upload.traffic()
    card.load("“t.txt”", b"1 301 640\n2 302 640\n3 301 512\n4 303 640\n")
    assert "“301”, “302”, “301”" in card.menu.options[1][0]
    assert "column 2 <mark>item</mark>" in card.columns.table.value
    pick(card, item="column 3", count="column 3")
    assert "must be different" in card.problem.value
    pick(card, count=False)
    assert card.value.items == ("640", "512") and "<td>3</td><td>640</td>" in card.report.value
    assert card.source == (
        "data.read_popularity('t.txt', delimiter=' ', item='column 3', count=False)"
    )
    card.load("empty", b"")
    assert card.columns.table.value == ""


def test_positions_are_picked_in_any_units():
    card = upload.stations()
    card.load("map", b"a;b;c\n1.5;2.5;1.5, 2.5\n1.6;2.7;1.6, 2.7\n")
    width = card.value.width
    pick(card, north="a", east="b")
    assert card.value.columns == {"latitude": "a", "longitude": "b"} and card.value.width == width
    pick(card, units="kilometres")
    assert (card.value.width, card.value.height) == pytest.approx((200, 100))
    pick(card, north="c", east="c", units="degrees")
    assert card.value.width == width and card.report.value.count("h0") == 2


def test_running_totals_are_pointed_out_and_can_be_combined():
    card = upload.traffic()
    assert card.filters["combine"].options == ()
    card.load("totals", (files.CASES / "running-totals.csv").read_bytes(), item="title")
    assert '<p class="ck-wrong">Warning' in card.report.value
    card.filters["combine"].label = "max"
    assert card.value.counts.tolist() == [5000, 2600, 900, 300]
    assert "Warning" not in card.report.value and "combine='max'" in card.source


def test_the_card_of_requests_keeps_their_order_and_refuses_counts():
    card = upload.requests()
    assert eval(card.source, {"data": data}).requests.tolist() == card.value.requests.tolist()
    assert "synthetic" in card.report.value
    card.load("log", files.access_log(["/a", "/b", "/b"]))
    card.load("counts", data.sample_popularity().read_bytes())
    assert "has no order" in card.problem.value
    assert (card.value.requests.tolist(), card.value.names) == ([1, 0, 0], ("/b", "/a"))
