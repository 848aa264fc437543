"""Other people's machines, and kernels that are forked or are not."""

import itertools
import json
import os
import re
import shutil
import subprocess
import sys

import pytest
import websocket
from playwright.sync_api import expect
from support import hosting
from support.hosting import fetch, open_page, wait_until
from support.visitor import Visitor, run

from caching_kit.app.folders import lessons_folder

LESSON = "08-popular-and-many"
pytestmark = pytest.mark.slow
linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks, and has /proc")


@pytest.fixture
def folder(browser, tmp_path):
    (tmp_path / "pages").mkdir()
    shutil.copy(lessons_folder() / f"{LESSON}.ipynb", tmp_path / "pages")
    return tmp_path / "pages"


def works(page, server):
    open_page(page, server.page(LESSON))
    page.locator(".noUi-handle").first.press("ArrowRight")
    expect(page.locator(".ck-reading").first).to_contain_text("At M = 25")
    assert not re.search("Traceback|Error|Warning", server.log.read_text())


@linux
def test_no_writable_home(page, folder):
    # Not even root can write under /proc.
    names = ["HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"]
    with hosting.folder_server(folder, env=dict.fromkeys(names, "/proc/nobody")) as server:
        works(page, server)


def test_a_matplotlibrc_that_is_dark_and_wants_latex(page, folder, tmp_path):
    settings = "text.usetex: True\nfigure.facecolor: black\naxes.facecolor: black\n"
    (tmp_path / "matplotlibrc").write_text(settings + "legend.labelcolor: yellow\n")
    env = {"MATPLOTLIBRC": str(tmp_path / "matplotlibrc")}
    with hosting.folder_server(folder, env=env) as server:
        works(page, server)
        frame = page.locator(".ck-live img").first.get_attribute("src")
        assert "What%20each%20relay" in frame and "ffff00" not in frame and "%23ffffff" in frame
        assert "ffff00" not in fetch(server.page(LESSON))[1]


def test_scripts_that_the_system_calls_plain_text(page, folder):
    before = "import mimetypes; mimetypes.add_type('text/plain', '.js')"
    with hosting.folder_server(folder, before=before) as server:
        works(page, server)


DRAWS = """
import ipywidgets, numpy, random, caching_kit
caching_kit.visits = getattr(caching_kit, "visits", 0) + 1
ipywidgets.Label(f"{caching_kit.visits} {numpy.random.random()} {random.random()}")
"""


@linux
def test_forked_kernels_share_nothing_and_outlast_the_loss_of_the_warm_process(folder):
    def visit():
        others = set(server.kernels())
        visitor = run(Visitor(server).open("draws"))
        (kernel,) = set(server.kernels()) - others
        (label,) = [state["value"] for state in visitor.widgets.values() if "value" in state]
        return kernel.name(), label.split()

    hosting.write_notebook(folder / "draws.ipynb", DRAWS)
    with hosting.folder_server(folder) as server:
        warm = wait_until(server.warm)
        (name, first), (_, second) = visit(), visit()
        assert name == hosting.KERNEL_NAME and first[0] == second[0] == "1"
        assert first[1] != second[1] and first[2] != second[2]
        warm.kill()
        name, third = visit()
        assert name != hosting.KERNEL_NAME and third[0] == "1"
        assert wait_until(server.warm) != warm and visit()[0] == hosting.KERNEL_NAME


def test_ordinary_kernels_over_tcp_as_on_other_systems(page, folder, tmp_path):
    deep = tmp_path / ("too-long-for-a-unix-socket" * 2)
    deep.mkdir()
    with hosting.folder_server(folder, fork=False, env={"TMPDIR": str(deep)}) as server:
        works(page, server)
        (kernel,) = server.kernels()
        assert "ipykernel_launcher" in kernel.cmdline() and kernel.net_connections("tcp")


def test_a_lesson_in_firefox(server, tmp_path):
    """Playwright needs its own build of Firefox, so this speaks WebDriver BiDi to the system's."""
    firefox = shutil.which("firefox-esr") or shutil.which("firefox")
    if firefox is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Firefox is not installed")
    port, ids = hosting.free_port(), itertools.count()
    # Anything but loopback goes to a proxy that is not there.
    offline = {"type": 1, "http": '"127.0.0.1"', "ssl": '"127.0.0.1"', "failover_direct": "false"}
    offline |= dict.fromkeys(["http_port", "ssl_port"], hosting.free_port())
    prefs = [f'user_pref("network.proxy.{name}", {value});' for name, value in offline.items()]
    (tmp_path / "user.js").write_text("\n".join(prefs))
    command = [firefox, "--headless", "--profile", tmp_path, "--remote-debugging-port", str(port)]

    def ask(method, **params):
        number = next(ids)
        link.send(json.dumps({"id": number, "method": method, "params": params}))
        while (reply := json.loads(link.recv())).get("id") != number:
            pass
        assert reply["type"] == "success", reply
        return reply["result"]

    def value(script):
        done = ask("script.evaluate", expression=script, target=tab, awaitPromise=False)
        return done.get("result", {}).get("value")

    with hosting.running(command, port, env=os.environ | {"HOME": str(tmp_path)}) as browser:
        wait_until(lambda: "WebDriver BiDi listening" in browser.log.read_text())
        link = websocket.create_connection(
            f"ws://127.0.0.1:{port}/session",
            timeout=hosting.PATIENCE,
            suppress_origin=True,
            http_no_proxy=["127.0.0.1"],
        )
        ask("session.new", capabilities={})
        tab = {"context": ask("browsingContext.create", type="tab")["context"]}
        keys = [{"type": kind, "value": "\ue014"} for kind in ("keyDown", "keyUp")]  # right arrow
        for expected in ["At M = 25", "At M = 30"]:  # the second visit goes on from the first
            ask("browsingContext.navigate", url=server.page(LESSON), wait="complete", **tab)
            wait_until(lambda: value("document.body.matches('.ck-ready')"))
            value("document.querySelector('.noUi-handle').focus()")
            ask(
                "input.performActions", actions=[{"type": "key", "id": "k", "actions": keys}], **tab
            )
            script = f"document.querySelector('.ck-reading').textContent.includes('{expected}')"
            wait_until(lambda: value(script))  # noqa: B023
        assert value("document.querySelector('mfrac').getBoundingClientRect().height") > 30
        ask("browsingContext.close", **tab)
        link.close()


def test_verify_in_a_windows_code_page():
    done = subprocess.run(
        [sys.executable, "-m", "caching_kit", "verify", "edge"],
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
        capture_output=True,
    )
    assert done.returncode == 0 and rb"\u2082" in done.stdout


def test_a_printed_path_suits_the_shell(monkeypatch):
    from caching_kit.app.course import quoted

    monkeypatch.setattr(sys, "platform", "win32")
    assert [quoted(r"C:\class"), quoted(r"C:\my class")] == [r"C:\class", r'"C:\my class"']
    monkeypatch.setattr(sys, "platform", "linux")
    assert quoted("my class") == "'my class'"
