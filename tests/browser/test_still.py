"""The first response is the finished lesson, and coming alive moves nothing."""

import gzip
import os
import re
import shutil
import urllib.request

import pytest
from playwright.sync_api import expect
from support import hosting, lessons
from support.hosting import fetch, open_page

from caching_kit.app.folders import lessons_folder
from caching_kit_widgets import Exercise, Explorer

HEIGHTS = """() => Object.fromEntries([...document.querySelectorAll("main [id^=cell-]")].map(
  (block) => [block.id, block.getBoundingClientRect().height]))"""


def hold_back_the_kernel(page):
    """Returns a function that lets the page have its kernel."""
    held = []
    page.route("**/voila/live/*", lambda route: held.append(route))

    def release():
        while not held:
            page.wait_for_timeout(50)
        held[0].continue_()
        page.wait_for_selector("body.ck-ready")

    return release


@pytest.mark.parametrize("name", lessons.LESSONS)
def test_without_scripts_a_lesson_is_whole(browser, server, name):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(server.page(name), timeout=hosting.PATIENCE * 1000)
        shown = lessons.outputs(name)
        for fold in page.locator(".ck-fold > summary").all():
            fold.click()
        figures = page.locator(".ck-explorer:visible")
        assert figures.count() == len(list(lessons.find(Explorer, shown)))
        for figure in figures.all():
            assert figure.locator("img").first.is_visible()
            assert figure.locator(".ck-marks path").count()
            assert not figure.locator(".ck-reading").inner_text().endswith("…")
        assert page.locator(".ck-exercise").count() == len(list(lessons.find(Exercise, shown)))
        text = page.locator("main").text_content()
        assert page.locator("math").count() and not re.search(r"\\[a-zA-Z]{2,}|\$", text)
        assert not page.locator(".ck-error").count()
        solution = page.locator(".ck-exercise").last.get_by_text("Solution.")
        assert solution.is_hidden()
        page.get_by_text("Worked solution").last.click()
        assert solution.is_visible()


@pytest.mark.parametrize(
    ("name", "width"),
    [
        pytest.param(name, width, marks=[pytest.mark.slow] * (name[:2] not in ("01", "03")))
        for name in lessons.LESSONS
        for width in (1366, 375)
    ],
)
def test_live_widgets_take_the_same_room(page, server, name, width):
    release = hold_back_the_kernel(page)
    page.set_viewport_size({"width": width, "height": 700})
    page.goto(server.page(name))
    page.evaluate("document.fonts.ready")
    expect(page.locator(".noUi-handle, main button:enabled")).to_have_count(0)
    still = page.evaluate(HEIGHTS)
    release()
    live = page.evaluate(HEIGHTS)
    # The ledger adds its evidence when it comes into sight.
    changed = {cell for cell in still if abs(live[cell] - still[cell]) > 2}
    assert not [cell for cell in changed if not page.locator(f"#{cell} .ck-claim").count()]


def test_what_was_done_on_the_still_page_carries_over(page, server):
    release = hold_back_the_kernel(page)
    page.goto(server.page("07-backhaul"))
    figure = page.locator(".ck-explorer:visible", has_text="The mean load").first
    expect(figure.locator("img").first).to_be_hidden()
    page.locator(".ck-prediction input").first.check()
    figure.locator(".ck-presets > *").nth(1).click()
    expect(figure.locator(".ck-reading")).to_contain_text("46%")
    exercise = page.locator(".ck-exercise").last
    exercise.get_by_text("Hint", exact=True).click()
    top = exercise.bounding_box()["y"]
    release()
    expect(page.locator(".ck-prediction input").first).to_be_checked()
    expect(figure.locator(".ck-reading")).to_contain_text("46%")
    expect(exercise.locator(".ck-help")).to_contain_text("Hint 1.")
    assert exercise.bounding_box()["y"] == pytest.approx(top, abs=3)


def test_a_print_has_the_figures_and_the_steps(page, server):
    hold_back_the_kernel(page)
    page.goto(server.page("09-copies"))
    page.emulate_media(media="print")
    for part in [".ck-veiled img", ".ck-nested li", ".ck-fold pre"]:
        assert page.locator(part).last.evaluate(
            "e => e.checkVisibility({visibilityProperty: true})"
        )
    expect(page.locator("main button:visible")).to_have_count(0)


def test_a_second_lesson_fetches_no_script_again(browser, server):
    with browser.new_context() as context:
        page = context.new_page()
        open_page(page, server.page("08-popular-and-many"))
        open_page(page, server.page("07-backhaul"))
        sizes = page.evaluate(
            """performance.getEntriesByType("resource").filter((one) => one.name.includes(".js"))
                 .map((one) => one.transferSize)"""
        )
        page.goto("about:blank")
    assert len(sizes) > 20 and set(sizes) == {0}


def test_a_reader_takes_no_kernel_and_a_page_is_never_stale(browser, tmp_path):
    hosting.write_notebook(tmp_path / "one.ipynb", "print('first', open('data.txt').read())")
    (tmp_path / "data.txt").write_text("red")
    with hosting.folder_server(tmp_path) as server:
        request = urllib.request.Request(server.page("one"), headers={"Accept-Encoding": "gzip"})
        with hosting.LOCAL.open(request) as reply:
            assert b"first red" in gzip.decompress(reply.read())
            request.add_header("If-None-Match", reply.headers["ETag"])
        assert fetch(request)[0] == 304
        (tmp_path / "data.txt").write_text("green")
        assert "first green" in fetch(server.page("one"))[1]
        hosting.write_notebook(tmp_path / "one.ipynb", "print('second')")
        assert "second" in fetch(server.page("one"))[1]
        assert server.kernels() == []


def test_a_change_to_the_kit_makes_a_new_version(tmp_path, monkeypatch):
    from caching_kit.app import stills

    (tmp_path / "kit").mkdir()
    (tmp_path / "kit/style.py").write_text("a")
    monkeypatch.setattr(stills, "_installation", lambda: ([str(tmp_path / "kit")], ["1.0"]))
    lesson = lessons_folder() / "09-copies.ipynb"
    before = stills.version(lesson)
    assert stills.version(lesson) == before
    (tmp_path / "kit/style.py").write_text("ab")
    assert stills.version(lesson) != before


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):
    from caching_kit.app.export import export

    source, folder = tmp_path_factory.mktemp("source"), tmp_path_factory.mktemp("site")
    for name in ["index", "07-backhaul", "09-copies"]:
        shutil.copy(lessons_folder() / f"{name}.ipynb", source)
    shutil.copytree(lessons_folder() / "images", source / "images")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(os, "environ", os.environ.copy())
        export(folder, live_url="http://127.0.0.1:1/course/", source=source)
    return folder


@pytest.mark.parametrize("scripts", [True, False])
def test_the_exported_site_works_from_disk(browser, site, scripts):
    with browser.new_context(java_script_enabled=scripts) as context:
        page, asked = context.new_page(), []
        page.on("request", lambda request: asked.append(request.url))
        page.on("requestfailed", lambda request: asked.append("failed"))
        page.goto((site / "index.html").as_uri())
        page.get_by_role("link", name="How many copies").click()
        proof = page.locator(".ck-derivation")
        for step in range(2):
            assert proof.locator("li").nth(step).is_hidden()
            proof.get_by_text("Next →").nth(step).click()
            assert proof.locator("li").nth(step).locator("math").last.is_visible()
        page.get_by_text("The model in Python").click()
        page.locator(".ck-cell").get_by_text("Run").click()
        assert "cost C: model" in page.locator(".ck-cell").inner_text()
        link = proof.get_by_role("link", name="Open the live figure").get_attribute("href")
        assert link.startswith("http://127.0.0.1:1/course/voila/render/09-copies.ipynb?figure=")

        page.goto((site / "07-backhaul.html").as_uri())
        figure = page.locator(".ck-explorer:visible", has_text="The mean load").first
        page.locator(".ck-prediction input").first.check()
        assert "saves 10.51 files" in figure.locator(".ck-reading").inner_text()
        figure.locator(".ck-presets > *").nth(1).click()
        assert "46%" in figure.locator(".ck-reading").inner_text()
        page.get_by_text("Hint", exact=True).first.click()
        assert page.get_by_text("Hint 1.").first.is_visible()
    assert all(url.startswith(("file:", "data:")) for url in asked)


def test_an_export_leaves_other_work_alone(tmp_path, capsys):
    from caching_kit.app.cli import main

    (tmp_path / "index.html").write_text("mine")
    assert main(["export", str(tmp_path)]) == 2
    assert "already holds other work" in capsys.readouterr().err
    assert (tmp_path / "index.html").read_text() == "mine"
