"""Opening a lesson on a slow phone's network, against stock Voilà's time to its first control."""

import shutil
import sys
import tempfile
import time

from support import hosting
from support.relay import Relay

from caching_kit.app.folders import lessons_folder

LESSONS = ["01-why-coding", "03-derivations", "07-backhaul"]
NETWORK = {"bits": 1.6e6, "delay": 0.15}
WHOLE, LIVE = 0.1, 0.35
CONTROL = """() => [...document.querySelectorAll(".noUi-handle")].some(
  (handle) => handle.checkVisibility({ visibilityProperty: true }))"""
# The whole page has come, with its font, and every figure is decoded.
SHOWN = """() => document.readyState !== "loading" && document.querySelector("math")
  && [...document.fonts].some((font) => font.family.includes("Course") && font.status === "loaded")
  && [...document.images].every((image) => image.complete)"""
SCRIPTS = """() => performance.getEntriesByType("resource")
  .filter((one) => one.name.includes(".js") && one.transferSize).length"""


def visit(page, relay, name, *signs):
    """Seconds until each sign, and the megabytes that came."""
    start, before, marks = time.perf_counter(), relay.received, []
    page.goto(relay.page(name), wait_until="commit")
    for sign in signs:
        page.wait_for_function(sign, polling=50, timeout=300_000)
        marks.append(time.perf_counter() - start)
    return *marks, (relay.received - before) / 1e6


def main():
    met = True
    with tempfile.TemporaryDirectory() as folder, hosting.chromium() as browser:
        for name in LESSONS:
            shutil.copy(lessons_folder() / f"{name}.ipynb", folder)
        port = hosting.free_port()
        stock = [sys.executable, "-m", "voila", folder, "--no-browser", "--Voila.ip=127.0.0.1"]
        with (
            hosting.running([*stock, f"--port={port}"], port) as plain,
            hosting.course() as ours,
            Relay(plain, **NETWORK) as to_plain,
            Relay(ours, **NETWORK) as to_ours,
        ):
            ours.until_ready()
            for name in LESSONS:
                with browser.new_page() as page:  # each with an empty cache
                    baseline, heavy = visit(page, to_plain, name, CONTROL)
                    page.goto("about:blank")
                with browser.new_page() as page:
                    whole, live, light = visit(page, to_ours, name, SHOWN, CONTROL)
                    page.wait_for_selector("body.ck-ready")
                    _, second, _ = visit(page, to_ours, "02-cost-and-miss", SHOWN, CONTROL)
                    again = page.evaluate(SCRIPTS)
                    page.goto("about:blank")
                print(
                    f"{name}: stock {baseline:.1f} s, {heavy:.1f} MB. Whole at {whole:.1f} s, "
                    f"{whole / baseline:.3f} of that (target {WHOLE}); live at {live:.1f} s, "
                    f"{live / baseline:.2f} (target {LIVE}), {light:.1f} MB. "
                    f"Lesson 2 next: live at {second:.1f} s, {again} scripts fetched.",
                    flush=True,
                )
                met &= whole <= WHOLE * baseline and live <= LIVE * baseline and not again
    return met
