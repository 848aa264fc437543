"""The course in public: behind a base URL, under a cap, and with visitors who do as they please."""

import json
import socket
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect
from support import hosting
from support.hosting import fetch, open_page, wait_until
from support.visitor import Visitor, message, run

LESSON = "08-popular-and-many"


def slider_answers(page):
    card = page.locator(".ck-explorer").first
    card.locator(".noUi-handle").first.press("ArrowRight")
    expect(card.locator(".ck-reading")).to_contain_text("At M = 25")


def test_one_seat_behind_a_base_url(page):
    with hosting.course(
        "--base-url", "a/course", "--max-kernels", "1", path="/a/course/"
    ) as server:
        open_page(page, server.url.rstrip("/"))
        expect(page.locator("main img").first).not_to_have_js_property("naturalWidth", 0)
        assert server.kernels() == []  # the index takes no seat
        page.get_by_role("link", name="What changes with popular files").click()
        page.wait_for_selector("body.ck-ready:has(.ck-explorer)")

        second = page.context.new_page()
        assert second.goto(server.page(LESSON)).status == 200
        expect(second.locator(".ck-status")).to_contain_text("Every seat is taken")
        expect(second.locator(".ck-reading").first).to_contain_text("At M = 20")
        slider_answers(page)
        assert len(server.kernels()) == 1

        page.goto("about:blank")
        second.wait_for_selector("body.ck-ready:has(.ck-status:empty)")
        second.locator(".noUi-handle").first.press("ArrowRight")
        expect(second.locator(".ck-reading").first).to_contain_text("At M = 30")
        page = second
        page.goto("about:blank")
        assert wait_until(lambda: not server.kernels(), 100)


@pytest.fixture(scope="module")
def small(browser, tmp_path_factory):
    root = tmp_path_factory.mktemp("site")
    (root / "pages").mkdir()
    for private in ["secret.png", "pages/notes.txt"]:
        (root / private).write_text("top secret")
    hosting.write_notebook(root / "secret.ipynb", "print('top secret')")
    hosting.write_notebook(
        root / "pages/slow.ipynb", "import time; time.sleep(1); import ipywidgets  # top secret"
    )
    with hosting.folder_server(root / "pages") as server:
        yield server


def test_a_tab_closed_while_loading_frees_its_kernel(small):
    others = set(small.kernels())
    with socket.create_connection(("127.0.0.1", urlsplit(small.url).port)) as tab:
        tab.sendall(
            b"POST /voila/live/slow.ipynb HTTP/1.1\r\nHost: 127.0.0.1\r\n"
            b"Content-Type: application/json\r\nContent-Length: 2\r\n\r\n{}"
        )
        assert wait_until(lambda: set(small.kernels()) - others)
    assert wait_until(lambda: set(small.kernels()) <= others, 100)


@pytest.mark.parametrize(
    "path",
    [
        "voila/files/notes.txt",
        "voila/files/slow.ipynb",
        "voila/files/..%2Fsecret.png",
        "voila/render/..%2Fsecret.ipynb",
        "voila/api/contents/notes.txt",
        "voila/assets/1/course/..%2Fserver.py",
        "voila/assets/1/course/page.html",
        "voila/render/sandbox.ipynb",
        "api/contents",
        "api/kernels",
    ],
)
def test_a_visitor_cannot_read_files(small, path):
    status, body = fetch(small.url + path)
    assert status in (403, 404) and "top secret" not in body


def test_a_visitor_cannot_run_code(small, tmp_path):
    assert "top secret" not in fetch(small.page("slow"))[1]

    async def visit():
        visitor = await Visitor(small).open("slow")
        code = {"code": f"open({str(tmp_path / 'ran')!r}, 'w')", "silent": False}
        await visitor.link.write_message(json.dumps(message("execute_request", code)))
        # The shell works in order, so after this answer the code would have run.
        await visitor.ask("comm_info_request", {})
        await visitor.leave()

    run(visit())
    assert not (tmp_path / "ran").exists()
