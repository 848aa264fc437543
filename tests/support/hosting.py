"""Start the course and a browser, on loopback."""

import contextlib
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
import urllib.error
import urllib.request
from dataclasses import dataclass
from pathlib import Path

import nbformat
import psutil

from caching_kit.app.folders import lessons_folder, pages
from caching_kit.app.warm import KERNEL_NAME

PATIENCE = int(
    os.environ.get("PATIENCE", 180)
)  # seconds: only there to end a hang, so ample for a slow, busy machine
LOCAL = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition, seconds=PATIENCE):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"still false after {seconds} s")
        time.sleep(0.1)
    return value


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.Error:
        return False


def fetch(url):
    """The status and the body."""
    try:
        with LOCAL.open(url, timeout=PATIENCE) as reply:
            return reply.status, reply.read().decode(errors="replace")
    except urllib.error.HTTPError as error:
        return error.code, error.read().decode(errors="replace")


@dataclass
class Server:
    url: str
    process: subprocess.Popen
    log: Path

    def page(self, name):
        return f"{self.url}voila/render/{name}.ipynb"

    def kernels(self):
        found = []
        for child in psutil.Process(self.process.pid).children(recursive=True):
            with contextlib.suppress(psutil.Error):
                is_kernel = "ipykernel_launcher" in child.cmdline() or child.name() == KERNEL_NAME
                if is_kernel and is_alive(child):
                    found.append(child)
        return found

    def until_ready(self, forks=True):
        """Wait until every page is made, and the server has nothing left to do."""
        for path in pages(lessons_folder()):
            assert fetch(self.page(path.stem))[0] == 200
        wait_until(self.warm if forks else lambda: True)

    def warm(self):
        """The warm process, once it is ready to fork: it then ignores its children's ends."""
        for child in psutil.Process(self.process.pid).children():
            with contextlib.suppress(psutil.Error, OSError):
                status = Path(f"/proc/{child.pid}/status").read_text()
                ignored = int(re.search(r"SigIgn:\s*(\w+)", status)[1], 16)
                if "caching_kit.app.warm" in child.cmdline() and ignored >> signal.SIGCHLD - 1 & 1:
                    return child
        return None


@contextlib.contextmanager
def running(command, port, path="/", **popen):
    """A server process, from when it listens until it has been interrupted."""

    def listening():
        assert process.poll() is None, log.read_text()
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    with tempfile.TemporaryDirectory() as folder, open(Path(folder, "log"), "w") as output:
        log = Path(output.name)
        process = subprocess.Popen(command, stdout=output, stderr=subprocess.STDOUT, **popen)
        try:
            wait_until(listening)
            yield Server(f"http://127.0.0.1:{port}{path}", process, log)
        finally:
            process.send_signal(signal.SIGTERM)
            try:
                process.wait(30)
            except subprocess.TimeoutExpired:
                process.kill()


def course(*flags, path="/", port=None, **popen):
    """`caching-kit serve` with these flags."""
    port = port or free_port()
    command = [sys.executable, "-m", "caching_kit", "serve", "--no-browser", "--port", str(port)]
    return running([*command, *flags], port, path, **popen)


def folder_server(folder, port=None, env=None, before="", **options):
    """The course's server, on other notebooks. `before` is Python to run first."""
    port = port or free_port()
    call = f"serve(port={port}, open_browser=False, folder={str(folder)!r}, **{options!r})"
    program = f"{before}\nfrom caching_kit.app.server import serve; {call}"
    return running([sys.executable, "-c", program], port, env=os.environ | (env or {}))


def write_notebook(path, *sources):
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel}), path)


@contextlib.contextmanager
def chromium():
    """A browser: $CHROMIUM, one on the PATH, or Playwright's own. None if there is none."""
    from playwright.sync_api import sync_playwright

    names = ["chromium", "chromium-browser", "google-chrome"]
    path = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, names)), None)
    with sync_playwright() as playwright:
        path = path or playwright.chromium.executable_path
        if not Path(path).exists():
            yield None
            return
        offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE 127.0.0.2"
        browser = playwright.chromium.launch(executable_path=path, args=[offline])
        with contextlib.closing(browser):
            yield browser


def open_page(page, url):
    page.goto(url, timeout=PATIENCE * 1000)
    page.wait_for_selector("body.ck-ready", timeout=PATIENCE * 1000)
