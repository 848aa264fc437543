from pathlib import Path

import pytest
from playwright.sync_api import expect
from support import files
from support.hosting import open_page

from caching_kit import data
from caching_kit_widgets.upload import MAX_BYTES

BERLIN = Path(__file__).parents[3] / "shared/data/stations/berlin_tu_mls_enodebs.csv"


def send(card, name, content):
    card.locator("input[type=file]").set_input_files(
        {"name": name, "mimeType": "text/csv", "buffer": content}
    )


@pytest.mark.parametrize("real", [False, True], ids=["synthetic", "Berlin"])
def test_a_city_runs_through_lesson_4(page, server, real):
    if real and not BERLIN.exists():
        pytest.skip("the third-party files are not beside this checkout")
    content = (
        BERLIN.read_bytes()
        if real
        else b"".join(data.sample_stations().read_bytes().splitlines(True)[:43])
    )
    open_page(page, server.page("04-cities"))
    send(page.locator(".ck-upload"), "city.csv", content)
    expect(page.locator(".ck-upload")).to_contain_text("42 sites")
    reading = page.locator(".ck-explorer", has_text="Your city against").locator(".ck-reading")
    expect(reading).to_contain_text("42 stations")
    expect(reading).to_contain_text("times its Poisson value")


def test_lesson_12_survives_bad_files_and_keeps_text_as_text(page, server, tmp_path):
    open_page(page, server.page("12-your-data"))
    card = page.locator(".ck-upload").last
    for name, content in [("empty.csv", b""), ("binary.csv", bytes(range(256)))]:
        send(card, name, content)
        expect(card.get_by_role("alert")).to_contain_text(f"Could not use “{name}”")
    with open(tmp_path / "huge.csv", "wb") as huge:
        huge.truncate(5 * MAX_BYTES)
    card.locator("input[type=file]").set_input_files(tmp_path / "huge.csv")
    expect(card.get_by_role("alert")).to_contain_text("this page takes 20 MB")

    send(card, "<img src=x>.csv", b"item,<u>$a$</u>,friday\n=1+1,90,1\nb,40,30\nc,2,7\n")
    expect(card.get_by_role("alert")).to_contain_text("A question about “<img src=x>.csv”")
    menu = card.get_by_label("Your answer")
    menu.select_option(label=menu.locator("option", has_text="<u>$a$</u>").text_content())
    expect(card).to_contain_text("132 requests for 3 items")
    expect(card).to_contain_text("<u>$a$</u>")
    expect(card.locator("img, u, mjx-container")).to_have_count(0)

    copies = page.locator(".ck-explorer", has_text="How many copies?")
    expect(copies.locator(".ck-reading")).to_contain_text("“=1+1”")
    with page.expect_download() as download:
        copies.get_by_role("button", name="Download data").click()
    assert "\n'=1+1," in download.value.path().read_text(encoding="utf-8-sig")


@pytest.mark.slow
def test_every_case_is_read_in_lesson_12_after_at_most_one_answer(page, server):
    open_page(page, server.page("12-your-data"))
    for name, expected in files.EXPECTED.items():
        card = page.locator(".ck-upload").nth(int("counts" in expected))
        card.locator("input[type=file]").set_input_files(files.CASES / name)
        expect(card).to_contain_text(f"“{name}”")
        if card.get_by_role("alert").count():
            card.get_by_label("Your answer").select_option(index=1)
        expect(card).to_contain_text(f"Showing “{name}”")
        if "arguments" in expected:
            card.get_by_label("Combine by").select_option(label="max")
        if "counts" in expected:
            top = card.get_by_role("group", name="The top items").locator("td:first-child")
            expect(top).to_have_text([f"{count:,}" for count in expected["counts"][:5]])
        else:
            expect(card).to_contain_text(f"{expected['sites']} sites")
            expect(card.get_by_role("img", name="A map of the sites")).to_be_visible()


@pytest.mark.slow
def test_columns_are_picked_on_a_phone(page, server):
    page.set_viewport_size({"width": 375, "height": 650})
    open_page(page, server.page("12-your-data"))
    card = page.locator(".ck-upload").last
    card.locator("input[type=file]").set_input_files(files.CASES / "combined-log.log")
    expect(card).to_contain_text("11 requests for 4 items")
    card.get_by_label("item", exact=True).select_option(label="“bytes”")
    expect(card.locator("th:has(mark)")).to_have_text("bytes item")
    card.get_by_role("button", name="Use these columns").click()
    expect(card).to_contain_text("11 requests for 3 items")
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
