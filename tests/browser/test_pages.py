"""Every page, as a reader meets it under Voilà."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from support import lessons
from support.hosting import open_page

from caching_kit_widgets import Exercise, Explorer

RAW_LATEX = re.compile(r"\$|\\[a-zA-Z]{2,}")
SPOKEN_AND_SHOWN = """sliders => sliders.map(slider => [
  slider.querySelector(".noUi-handle").ariaLabel, slider.querySelector("label").textContent,
])"""


def assert_clean(page):
    expect(page.locator("main")).not_to_contain_text(RAW_LATEX, use_inner_text=True)
    expect(page.locator("main")).not_to_contain_text(re.compile("Traceback|Error displaying"))
    expect(page.locator(".ck-error, .ck-problem p, merror")).to_have_count(0)


def assert_fits_a_phone_and_is_accessible(page):
    page.set_viewport_size({"width": 375, "height": 700})
    for _ in range(5):  # a new control gets its name within a second
        page.wait_for_timeout(1200)
        # The marks are hidden behind their picture's alt text.
        found = Axe().run(page, context={"exclude": [".ck-marks"]}).response
        serious = [v for v in found["violations"] if v["impact"] in ("serious", "critical")]
        if not serious:
            break
    assert [(fault["id"], fault["nodes"][0]["html"][:200]) for fault in serious] == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


def move_a_control(card):
    """Change the first slider, or else the first choice, grip or key, as a keyboard user would."""
    handles = card.locator(".noUi-handle")
    if handles.count():
        handle = handles.first
        at_top = handle.get_attribute("aria-valuenow") == handle.get_attribute("aria-valuemax")
        handle.press("ArrowLeft" if at_top else "ArrowRight")
    elif (choices := card.locator("input[type=radio]:not(:checked)")).count():
        choices.first.check()
    elif (grips := card.locator(".ck-grip")).count():
        grips.first.press("ArrowUp")
    else:
        card.locator(".ck-press").nth(1).press("Enter")


@pytest.mark.parametrize(
    "name",
    [*lessons.LESSONS[:2], *(pytest.param(n, marks=pytest.mark.slow) for n in lessons.LESSONS[2:])],
)
def test_every_explorer_answers_its_control(page, server, name):
    logged = len(server.log.read_text())
    open_page(page, server.page(name))
    page.locator(".ck-fold").evaluate_all("folds => folds.forEach(fold => fold.open = true)")
    cards = page.locator(".ck-explorer")
    expect(cards).to_have_count(len(list(lessons.find(Explorer, lessons.outputs(name)))))
    for card in cards.all():
        card.scroll_into_view_if_needed()
        expect(card.locator(".ck-waiting")).to_have_count(0)
        marks = card.locator(".ck-panels").element_handle()
        before = marks.inner_html()
        move_a_control(card)
        page.wait_for_function(
            "([marks, before]) => marks.innerHTML !== before", arg=[marks, before]
        )
        for image in card.locator("img").all():
            expect(image).to_be_visible()
            expect(image).not_to_have_js_property("naturalWidth", 0)
            assert len(image.get_attribute("alt")) > 20
    for label in ["Next →", "Hint", "Worked solution"]:
        buttons = page.locator("button", has_text=re.compile(f"^{label}$"))
        buttons.evaluate_all("buttons => buttons.forEach(button => button.click())")
    expect(page.locator(".ck-help", has_text="Solution.")).to_have_count(
        page.locator(".ck-exercise").count()
    )
    assert_clean(page)
    assert_fits_a_phone_and_is_accessible(page)
    names = page.locator(".ck-slider").evaluate_all(SPOKEN_AND_SHOWN)
    assert names and [pair for pair in names if pair[0] != pair[1]] == []
    # The server is shared, so a fault on an earlier page must not fail this one.
    assert "Traceback" not in server.log.read_text()[logged:]


def test_a_reader_goes_from_the_index_to_the_next_lesson(page, server):
    open_page(page, server.url)
    assert_clean(page)
    assert_fits_a_phone_and_is_accessible(page)
    page.get_by_role("link", name="Start with lesson 1").click()
    expect(page.locator("h1")).to_contain_text("Why does coding")
    page.wait_for_selector("body.ck-ready")
    page.get_by_role("link", name="Lesson 2:").click()
    expect(page.locator("h1")).to_contain_text("How much closer")


def test_predicting_pointing_typing_and_downloading(page, server):
    open_page(page, server.page("01-why-coding"))
    card = page.locator(".ck-explorer", has_text="Whom does the client contact?")
    expect(card.locator("img").first).to_be_hidden()
    page.get_by_label("About 8").check()
    page.get_by_role("button", name="Was I right?").first.click()
    expect(page.locator(".ck-prediction").first).to_contain_text("Yes.")

    card.locator(".ck-pointable").first.click(position={"x": 100, "y": 100})
    expect(card.locator(".widget-readout").first).to_have_text(re.compile(r"^[12]\d0$"))

    card.get_by_role("textbox").fill("<b>$x$</b>")
    card.get_by_role("textbox").press("Enter")
    expect(card.locator(".ck-reading")).to_contain_text("reads “<b>$x$</b>”")

    for label, start in [("Download figure", b"\x89PNG"), ("Download data", b"\xef\xbb\xbfeast")]:
        with page.expect_download() as download:
            card.get_by_role("button", name=label).click()
        assert download.value.path().read_bytes().startswith(start)


def test_the_papers_trials_run_on_a_button_with_progress(page, server):
    open_page(page, server.page("02-cost-and-miss"))
    card = page.locator(".ck-explorer", has_text="What does a file cost?")
    card.scroll_into_view_if_needed()
    expect(card.locator(".ck-reading")).to_contain_text("150 maps")
    card.get_by_role("button", name="500 × 100").click()
    expect(card.locator(".ck-progress")).to_be_visible()
    expect(card.locator(".ck-reading")).to_contain_text("500 maps × 100")
    expect(card.locator(".ck-progress")).to_be_hidden()


def test_an_exercise_is_answered_wrongly_and_then_rightly(page, server):
    question = next(lessons.find(Exercise, lessons.outputs("01-why-coding"))).question
    open_page(page, server.page("01-why-coding"))
    card = page.locator(".ck-exercise").first
    card.get_by_role("textbox").fill(str(question.mistakes[0].answer))
    card.get_by_role("textbox").press("Enter")
    expect(card.locator(".ck-wrong")).to_contain_text(question.mistakes[0].feedback)
    card.get_by_role("textbox").fill(f"{question.answer} m")
    card.get_by_role("button", name="Check").click()
    expect(card.locator(".ck-right")).to_contain_text("Right.")


@pytest.mark.parametrize("name", ["index", "01-why-coding"])
def test_a_keyboard_reaches_every_control(page, server, name):
    open_page(page, server.page(name))
    buttons = "button:visible:not(.ck-press[tabindex='-1'])"  # the arrows reach the other keys
    stops = f"a[href]:visible, {buttons}, .noUi-handle, input[type=text], input[type=checkbox]"
    wanted = page.locator("main").locator(stops)
    wanted.evaluate_all("all => all.forEach(one => one.onfocus = () => one.dataset.reached = 1)")
    for _ in range(wanted.count() + 60):
        page.keyboard.press("Tab")
    assert wanted.count() > 10
    assert (
        wanted.evaluate_all(
            "all => all.filter(one => !one.dataset.reached).map(one => one.outerHTML)"
        )
        == []
    )


def test_a_formula_is_echoed_typeset_and_a_challenge_reads_its_explorer(page, server):
    open_page(page, server.page("02-cost-and-miss"))
    card = page.locator(".ck-exercise", has_text="the saving, in symbols")
    for formula, reply in [("k(k+1)/(2 lambda pi)", "the coded cost"), ("(k^2-k)/2/λ/π", "Right.")]:
        card.get_by_role("textbox").fill(formula)
        card.get_by_role("textbox").press("Enter")
        expect(card.locator(".ck-reply")).to_contain_text(reply)
        expect(card.locator(".ck-reply mfrac").first).to_be_visible()

    card = page.locator(".ck-exercise", has_text="design the radio")
    card.get_by_role("button", name="Check my settings").click()
    expect(card.locator(".ck-reply")).to_contain_text("First set q to 256")
    page.locator(".ck-explorer").last.get_by_role("slider", name="Field size").press("End")
    expect(page.locator(".ck-explorer").last.locator(".ck-reading")).to_contain_text("q = 256")
    card.get_by_role("button", name="Check my settings").click()
    expect(card.locator(".ck-reply")).to_contain_text("At 700 m")


def test_a_button_does_not_overtake_a_slider_while_the_kernel_is_slow_to_answer(page, server):
    held, slow = [], False

    def hold_back(link):
        kernel = link.connect_to_server()
        kernel.on_message(lambda m: held.append((link, m)) if slow else link.send(m))

    page.route_web_socket("**/channels*", hold_back)
    open_page(page, server.page("02-cost-and-miss"))
    field = page.locator(".ck-explorer").last.get_by_role("slider", name="Field size")
    card = page.locator(".ck-exercise", has_text="design the radio")
    slow = True
    field.press("ArrowRight")
    field.press("End")
    card.get_by_role("button", name="Check my settings").click()
    while held:
        link, message = held.pop(0)
        link.send(message)
    slow = False
    expect(card.locator(".ck-reply")).to_contain_text("Not yet")
    assert "At 700 m" in card.locator(".ck-reply").inner_text()


def test_sympy_runs_only_on_request_and_on_another_sum(page, server):
    open_page(page, server.page("03-derivations"))
    page.get_by_text("Ask SymPy for other sums").click()
    expect(page.locator(".ck-prose pre").first).to_contain_text("import sympy")
    expect(page.locator(".ck-cell .ck-reply p")).to_have_count(0)
    card = page.locator(".ck-cell", has_text="sp.summation")
    card.get_by_role("button", name="Run").click()
    expect(card.locator(".ck-reply mfrac")).to_be_visible()
    card.get_by_label("i**3").check()
    expect(card.locator("pre")).to_contain_text("term = i**3")
    expect(card.locator(".ck-reply msup").first).to_be_visible()

    lemma = page.locator(".ck-derivation", has_text="Lemma 4:").first
    for _ in range(2):
        lemma.get_by_role("button", name="Next").click()
    expect(lemma).to_contain_text("found by SymPy just now")


def test_the_model_unfolds_and_runs_and_an_explorer_offers_its_code(page, server):
    open_page(page, server.page("05-one-packet"))
    expect(page.locator("main")).not_to_contain_text("Run All Cells")
    expect(page.get_by_text("def files_sent")).to_be_hidden()
    page.get_by_text("The model in Python").click()
    expect(page.get_by_text("def files_sent")).to_be_visible()
    page.locator(".ck-fold").get_by_role("button", name="Run").click()
    expect(page.locator(".ck-fold .ck-reply")).to_contain_text("ecc: model 2.5, library 2.5")

    card = page.locator(".ck-explorer", has_text="Average over all requests").first
    card.get_by_role("button", name="Show the code").click()
    card.get_by_role("slider", name="Users of the black relay").press("ArrowRight")
    expect(card.locator(".ck-listing")).to_contain_text("black = 3")


def test_a_list_slider_takes_no_typing_and_reset_returns_to_the_opening(page, server):
    open_page(page, server.page("02-cost-and-miss"))
    card = page.locator(".ck-explorer").last
    field = card.locator(".ck-slider", has_text="Field size")
    expect(field.locator(".widget-readout")).not_to_have_attribute("contenteditable", "true")
    field.get_by_role("slider").press("ArrowRight")
    expect(card.locator(".ck-reading")).to_contain_text("q = 4")
    # A page has no Jupyter theme, from which ipywidgets would take a focused knob's colour.
    expect(field.get_by_role("slider")).to_have_css("background-color", "rgb(0, 90, 140)")
    card.get_by_role("button", name="Reset").click()
    expect(card.locator(".ck-reading")).to_contain_text("q = 2.")


def test_the_ledger_is_searched_and_a_mark_opens_its_claim(page, server):
    open_page(page, server.page("13-ledger"))
    card = page.locator(".ck-explorer").first
    card.get_by_role("textbox").fill("17 parts")
    card.get_by_role("textbox").press("Enter")
    expect(card.locator(".ck-claim")).to_contain_text(["0.0092 for 17 parts"])
    chart = card.locator(".ck-pointable")
    size = chart.bounding_box()
    chart.click(position={"x": 0.165 * size["width"], "y": 0.087 * size["width"]})
    expect(card.get_by_role("textbox")).to_have_value("plane, Theorem 1")
    expect(card.locator(".ck-claim")).to_contain_text(["correction confirmed"])
    assert_clean(page)
