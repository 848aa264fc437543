import os
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect
from support import hosting

expect.set_options(timeout=hosting.PATIENCE * 1000)


@pytest.fixture(scope="session")
def browser():
    with hosting.chromium() as found:
        if found is None:
            (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
        yield found


@pytest.fixture(scope="session")
def server(browser):
    with hosting.course() as running:
        yield running


@pytest.fixture
def page(browser, request):
    """A tab that fails its test on a script error, or on a request that would leave loopback."""
    faults = []

    def watch(request):
        if request.url.startswith("http") and not urlsplit(request.url).hostname.startswith("127."):
            faults.append(f"outside request: {request.url}")

    device = {"viewport": {"width": 1280, "height": 900}} | getattr(request, "param", {})
    context = browser.new_context(**device)
    context.on("request", watch)
    context.set_default_timeout(hosting.PATIENCE * 1000)
    tab = context.new_page()
    tab.on("pageerror", lambda error: faults.append(str(error)))
    yield tab
    found = list(faults)
    if not tab.is_closed():
        tab.goto("about:blank")  # lets the page give back its kernel
    context.close()
    assert found == []
