"""Seconds to the first usable slider: the course, preheated and cold, against stock Voilà."""

import contextlib
import shutil
import sys
import tempfile
import time
from statistics import median

import psutil
from support import hosting

from caching_kit.app.folders import lessons_folder

LESSONS = ["01-why-coding", "03-derivations"]  # the first, and the one with most formulas
RUNS, TARGET = 3, 0.5
SHOWN = "selector => document.querySelector(selector)?.offsetWidth > 0"


def quiet(server):
    """Wait for kernels that are being preheated, so that no run pays for another."""

    def work():
        seconds = 0
        for kernel in server.kernels():
            with contextlib.suppress(psutil.NoSuchProcess):  # the last visit's is shutting down
                seconds += sum(kernel.cpu_times()[:2])
        return seconds

    def idle():
        before = work()
        time.sleep(1.5)
        return abs(work() - before) < 0.1

    hosting.wait_until(idle, 120)


def first_control(browser, server, name):
    """The median seconds to the heading and to a slider. Each visit has an empty browser cache."""
    times = []
    for _ in range(RUNS):
        page = browser.new_page()
        quiet(server)
        start, marks = time.perf_counter(), []
        page.goto(server.page(name), wait_until="commit")
        for selector in ["h1", ".noUi-handle"]:
            page.wait_for_function(SHOWN, arg=selector, polling=25, timeout=120_000)
            marks.append(time.perf_counter() - start)
        times.append(marks)
        page.goto("about:blank")
        page.close()
    return [median(column) for column in zip(*times, strict=True)]


def main():
    with tempfile.TemporaryDirectory() as folder, hosting.chromium() as browser:
        for name in LESSONS:
            shutil.copy(lessons_folder() / f"{name}.ipynb", folder)
        port = hosting.free_port()
        stock = [sys.executable, "-m", "voila", folder, "--no-browser", "--Voila.ip=127.0.0.1"]
        servers = {
            "stock": hosting.running([*stock, f"--port={port}"], port),
            "cold": hosting.folder_server(folder),
            "preheated": hosting.folder_server(folder, preheat=True),
        }
        found = {}
        for label, starting in servers.items():
            with starting as server:
                found[label] = {name: first_control(browser, server, name) for name in LESSONS}
    ratios = [found["preheated"][name][1] / found["stock"][name][1] for name in LESSONS]
    for name, ratio in zip(LESSONS, ratios, strict=True):
        times = "; ".join(
            f"{label} {found[label][name][0]:.1f} s, {found[label][name][1]:.1f} s"
            for label in found
        )
        print(
            f"{name}, heading and slider: {times}. Preheated ÷ stock: {ratio:.2f} (target {TARGET})"
        )
    return max(ratios) <= TARGET
