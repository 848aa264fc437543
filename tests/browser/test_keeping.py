"""Every way of losing work, and none loses any."""

import json
import re
import shutil
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect
from support import hosting
from support.hosting import open_page, wait_until
from support.relay import Relay

from caching_kit.app.folders import lessons_folder

LESSON = "08-popular-and-many"
KEY = f"caching-kit:/:{LESSON}"
FIGURE = "favour-the-popular-files"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("one")
    for name in ("index", LESSON):
        shutil.copy(lessons_folder() / f"{name}.ipynb", folder)
    return folder


@pytest.fixture(scope="module")
def own(browser, folder):
    """A server whose kernels are all this module's."""
    with hosting.folder_server(folder) as server:
        yield server


def reading(page):
    return page.locator(".ck-live .ck-reading").first


def work(page):
    """Do some of everything, and return a check that it is all still there."""
    page.locator(".ck-prediction input").nth(1).check()
    page.get_by_role("button", name="Was I right?").click()
    page.locator(".noUi-handle").first.press("ArrowRight")
    expect(reading(page)).to_contain_text("At M = 25")
    first, second = page.locator(".ck-exercise").first, page.locator(".ck-exercise").nth(1)
    opening = first.locator(".ck-prompt").text_content()
    first.get_by_role("button", name="New numbers").click()
    expect(first.locator(".ck-prompt")).not_to_have_text(opening)
    first.get_by_role("textbox").fill("0.999")
    first.get_by_role("textbox").press("Enter")
    first.get_by_role("button", name="Hint").click()
    expect(first.locator(".ck-help")).to_contain_text("Hint 1.")
    second.get_by_role("textbox").fill("12.")  # and not yet sent
    prompt = first.locator(".ck-prompt").text_content()
    first.evaluate("card => card.scrollIntoView()")
    page.wait_for_function("key => JSON.parse(localStorage[key]).place", arg=KEY)
    page.wait_for_timeout(400)
    top = first.bounding_box()["y"]

    def all_there():
        page.wait_for_selector("body.ck-ready")
        assert first.bounding_box()["y"] == pytest.approx(top, abs=12)
        expect(page.locator(".ck-prediction input").nth(1)).to_be_checked()
        expect(page.locator(".ck-prediction .ck-reply b")).to_be_visible()
        expect(first.locator(".ck-prompt")).to_have_text(prompt)
        expect(first.get_by_role("textbox")).to_have_value("0.999")
        expect(first.locator(".ck-wrong")).to_be_visible()
        expect(first.locator(".ck-help")).to_contain_text("Hint 1.")
        expect(second.get_by_role("textbox")).to_have_value("12.")
        expect(reading(page)).to_contain_text("At M = 25")
        page.locator(".noUi-handle").first.press("ArrowRight")
        expect(reading(page)).to_contain_text("At M = 30")

    return all_there


def goes_still(page, words):
    expect(page.locator(".ck-status")).to_contain_text(words)
    expect(page.locator("body.ck-ready, main button:enabled")).to_have_count(0)


def test_a_reload(page, own):
    open_page(page, own.page(LESSON))
    all_there = work(page)
    page.reload()
    all_there()


def test_the_back_button(page, own):
    open_page(page, own.page(LESSON))
    all_there = work(page)
    page.goto(own.url)
    page.go_back()
    all_there()


def test_a_dead_kernel(page, own):
    others = set(own.kernels())
    open_page(page, own.page(LESSON))
    all_there = work(page)
    (kernel,) = set(own.kernels()) - others
    kernel.kill()
    wait_until(lambda: set(own.kernels()) - others - {kernel})
    all_there()


def test_a_server_restart(page, folder):
    port = hosting.free_port()
    with hosting.folder_server(folder, port) as server:
        open_page(page, server.page(LESSON))
        all_there = work(page)
    goes_still(page, "cannot be reached")
    with hosting.folder_server(folder, port):
        all_there()


def test_a_lost_connection(page, own):
    with Relay(own) as relay:
        open_page(page, relay.page(LESSON))
        all_there = work(page)
        relay.mode = "cut"
        goes_still(page, "cannot be reached")
        relay.mode = "open"
        all_there()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("mode", "words"), [("stall", "cannot be reached"), ("stall sockets", "stalled|WebSockets")]
)
def test_traffic_that_stalls_silently(page, own, mode, words):
    with Relay(own) as relay:
        open_page(page, relay.page(LESSON))
        all_there = work(page)
        relay.mode = mode
        goes_still(page, re.compile(words))
        relay.mode = "open"
        all_there()


@pytest.mark.slow
def test_a_proxy_without_websockets_is_named_and_holds_no_seat(page, own):
    others = set(own.kernels())
    with Relay(own) as relay:
        relay.mode = "no sockets"
        page.goto(relay.page(LESSON))
        goes_still(page, "does not let WebSockets through")
        assert wait_until(lambda: set(own.kernels()) <= others)


def test_an_idle_tab_gives_its_seat_back_and_wakes_on_a_touch(page, folder):
    with hosting.folder_server(folder, sleep_seconds=60) as server:
        page.clock.install()
        open_page(page, server.page(LESSON))
        all_there = work(page)
        page.clock.fast_forward(61_000)
        goes_still(page, "resting")
        assert wait_until(lambda: not server.kernels())
        page.keyboard.press("Shift")
        all_there()


def test_the_index_shows_downloads_erases_and_loads_progress(page, own, tmp_path):
    open_page(page, own.page(LESSON))
    card = page.locator(".ck-exercise:has(input[type=radio])").first
    for option in card.locator("input").all():
        option.check()
        card.get_by_role("button", name="Check").click()
        expect(card.locator(".ck-reply p")).to_be_visible()
    page.wait_for_function("key => localStorage[key].includes('\"done\":true')", arg=KEY)
    page.goto(own.url)
    done = page.locator(".ck-done")
    expect(done).to_have_text("1 of 5 exercises done")
    expect(page.get_by_role("link", name="Resume lesson 8")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download progress").click()
    saved = json.loads(download.value.path().read_text())
    assert saved["version"] == 1 and list(saved["lessons"]) == [LESSON]

    for content, words in [
        ("<b>", "not a progress file"),
        (json.dumps(saved | {"version": 2}), "newer edition"),
        (json.dumps(saved | {"lessons": {LESSON: []}}), "damaged"),
    ]:
        (tmp_path / "bad.json").write_text(content)
        page.locator("input[type=file]").set_input_files(tmp_path / "bad.json")
        expect(page.locator(".ck-notice")).to_contain_text(words)
        expect(done).to_have_text("1 of 5 exercises done")

    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Erase progress").click()
    expect(done).to_have_count(0)
    assert page.evaluate("localStorage.length") == 0
    page.locator("input[type=file]").set_input_files(download.value.path())
    expect(done).to_have_text("1 of 5 exercises done")


HOSTILE = {
    FIGURE: {"settings": {"users": "1e9"}},
    "exercise-zipf-share": {"answer": "<img src=x onerror=alert(1)>", "checked": "<img src=x>"},
    "exercise-chain-load": {"hints": "many"},
    "many-relays": 7,
}


def stored(text):
    return f"localStorage[{KEY!r}] = {json.dumps(text)}"


@pytest.mark.parametrize(
    ("script", "words"),
    [
        (stored('{"version": 1, "ca'), "damaged"),
        (stored('{"version": 2}'), "newer edition"),
        (stored(json.dumps({"version": 1, "cards": HOSTILE, "place": 3})), "no longer fits"),
        ("Object.defineProperty(window, 'localStorage', {get() { throw new Error() }})", "blocked"),
        (
            "for (let n = 0, size = 1 << 22; size; n++) "
            "try { localStorage[n] = 'x'.repeat(size) } catch { size >>= 1 }",
            "full",
        ),
    ],
    ids=["damaged", "newer", "hostile", "blocked", "full"],
)
def test_bad_storage_gives_a_working_page_and_a_plain_message(page, own, script, words):
    page.add_init_script(f"if (location.port) {{ {script} }}")
    open_page(page, own.page(LESSON))
    expect(page.locator(".ck-notice")).to_contain_text(words)
    page.locator(".noUi-handle").first.press("ArrowRight")
    expect(reading(page)).to_contain_text("At M = 25")
    expect(page.locator("img[src=x], .ck-error")).to_have_count(0)
    if words == "newer edition":
        assert page.evaluate("key => localStorage[key]", KEY) == '{"version": 2}'


def test_a_link_carries_settings_within_their_bounds(page, own, browser):
    open_page(page, own.page(LESSON))
    page.locator(".noUi-handle").first.press("ArrowRight")
    copy = page.get_by_role("link", name="Copy link").first
    expect(copy).to_have_attribute("href", f"?figure={FIGURE}&cache=25&exponent=0.8&users=50")
    with browser.new_context() as context:
        friend = context.new_page()
        open_page(friend, own.page(LESSON) + copy.get_attribute("href"))
        expect(reading(friend)).to_contain_text("At M = 25")
        expect(friend.locator(".ck-explorer").first).to_be_in_viewport()
        open_page(friend, f"{own.page(LESSON)}?figure={FIGURE}&cache=500")
        expect(friend.locator(".ck-notice")).to_contain_text("from 0 to 100")
        expect(reading(friend)).to_contain_text("At M = 25")
        friend.goto("about:blank")


def test_a_figure_alone_is_not_veiled_and_keeps_its_settings_in_its_address(page, own):
    open_page(page, f"{own.page(LESSON)}?figure={FIGURE}&alone")
    expect(page.locator("img").first).to_be_visible()
    page.locator(".noUi-handle").first.press("ArrowRight")
    expect(page).to_have_url(re.compile("cache=25"))
    page.reload()
    expect(reading(page)).to_contain_text("At M = 25")
    assert page.evaluate("localStorage.length") == 0


def test_one_figure_in_another_sites_frame(page, folder):
    class CourseSite(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.end_headers()
            self.wfile.write(f'<iframe width=1100 height=600 src="{framed}"></iframe>'.encode())

    # To a browser 127.0.0.2 is another site, which gets no cookies of the course's.
    with ThreadingHTTPServer(("127.0.0.2", 0), CourseSite) as site:
        threading.Thread(target=site.serve_forever, daemon=True).start()
        origin = f"http://127.0.0.2:{site.server_port}"
        with hosting.folder_server(folder, embed_origins=[origin]) as server:
            framed = f"{server.page(LESSON)}?figure={FIGURE}&cache=40&alone"
            page.goto(origin)
            frame = page.frame_locator("iframe")
            expect(frame.locator("body.ck-ready .ck-reading")).to_contain_text("At M = 40")
            expect(frame.locator(".ck-card")).to_have_count(1)
            frame.locator(".noUi-handle").first.press("ArrowRight")
            expect(frame.locator(".ck-reading")).to_contain_text("At M = 45")
            assert len(server.kernels()) == 1
            page.goto("about:blank")
            assert wait_until(lambda: not server.kernels(), 100)

            for address, allowed in [(framed, f"'self' {origin}"), (server.page(LESSON), "'self'")]:
                with hosting.LOCAL.open(address) as reply:
                    policy = reply.headers["Content-Security-Policy"]
                assert policy.split(";")[0] == f"frame-ancestors {allowed}"
            assert hosting.fetch(f"{server.page(LESSON)}?figure=none&alone")[0] == 404
        site.shutdown()
