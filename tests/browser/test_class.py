"""From a learner's browser to the instructor's table, and from a sheet to paper."""

import csv
from random import Random

from playwright.sync_api import expect
from support.hosting import open_page

from caching_kit.app.cli import main
from caching_kit_exercises import lesson01


def test_progress_reaches_the_instructors_table(page, server, tmp_path):
    solved, stuck = lesson01.collect_all(Random(0)), lesson01.useless_cache(Random(0))
    open_page(page, server.page("01-why-coding"))
    for question, answer, reply in [
        (solved, solved.mistakes[0].answer, "Not yet."),
        (solved, solved.answer, "Right."),
        (stuck, stuck.mistakes[0].answer, "Not yet."),
    ]:
        card = page.locator(".ck-exercise", has_text=question.title)
        card.get_by_role("textbox").fill(str(answer))
        card.get_by_role("textbox").press("Enter")
        expect(card.locator(".ck-reply")).to_contain_text(reply)
    page.wait_for_function("""Object.values(localStorage).join().split('"tries":1').length > 2""")
    open_page(page, server.url)
    page.get_by_label("Your name").fill("=Zoë, <b>")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download progress").click()

    assert main(["progress", str(download.value.path()), f"--csv={tmp_path / 'class.csv'}"]) == 0
    with open(tmp_path / "class.csv", newline="", encoding="utf-8-sig") as file:
        (row,) = csv.DictReader(file)
    assert row["learner (self-reported)"] == "'=Zoë, <b>"
    assert (row[f"Lesson 1: {solved.title}"], row[f"Lesson 1: {stuck.title}"]) == (
        "solved",
        "stuck",
    )
    with open(tmp_path / "class-mistakes.csv", newline="", encoding="utf-8-sig") as file:
        named = [row["mistake"] for row in csv.DictReader(file) if row["mistake"]]
    assert named == [one.mistakes[0].feedback.replace("$", "") for one in (stuck, solved)]


def test_sheets_print_with_their_formulas_and_figures(page, tmp_path):
    assert main(["sheet", str(tmp_path), "--lessons=1,6", "--seed=1", "--copies=3"]) == 0

    def pages(name):
        page.goto((tmp_path / name).as_uri())
        expect(page.locator("math").first).to_be_visible()
        expect(page.get_by_role("img").first).to_be_visible()
        assert page.evaluate("""document.fonts.load('1em "Course Math"').then(f => f.length)""")
        return page.pdf(format="A4").count(b"/Type /Page\n")

    assert pages("all-sheets.html") == sum(pages(f"sheet-{n}.html") for n in "123") >= 3
