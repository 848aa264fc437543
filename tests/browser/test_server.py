"""The faults of stock Voilà stay mended."""

import signal
import subprocess
import sys
import time
from urllib.parse import urlsplit

import psutil
import pytest
from playwright.sync_api import expect
from support import hosting
from support.hosting import fetch, open_page, wait_until
from support.visitor import Visitor, run

ECHO = """
import ipywidgets as ipw
upload, size = ipw.FileUpload(), ipw.Label("no file")
upload.observe(lambda _: setattr(size, "value", f"{len(upload.value[0].content)} bytes"), "value")
ipw.VBox([upload, size])
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pages")
    hosting.write_notebook(folder / "echo.ipynb", ECHO)
    return folder


@pytest.fixture(scope="module")
def scratch(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("scratch")
    hosting.write_notebook(folder / "echo.ipynb", ECHO)
    hosting.write_notebook(folder / "broken.ipynb", "1 / 0")
    hosting.write_notebook(
        folder / "outputs.ipynb",
        "from ipywidgets import interact",
        *["_ = interact(lambda x: print(x), x=3)"] * 20,
        "print('the end')",
    )
    # A user's own "python3" kernel, which the server must not use.
    stranger = folder / "data/kernels/python3"
    stranger.mkdir(parents=True)
    (stranger / "kernel.json").write_text(
        '{"argv": ["false"], "display_name": "x", "language": "python"}'
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("JUPYTER_PATH", str(folder / "data"))
        with hosting.folder_server(folder) as server:
            patch.undo()
            yield server


def test_pages_with_output_widgets_do_not_hang(scratch):
    for _ in range(4):
        visitor = run(Visitor(scratch).open("outputs"))
        shown = [state["outputs"] for state in visitor.widgets.values() if "outputs" in state]
        assert [outputs[0]["text"] for outputs in shown] == ["3\n"] * 20
    assert "the end" in fetch(scratch.page("outputs"))[1]


def test_leaving_a_page_frees_its_kernel(page, scratch):
    others = set(scratch.kernels())
    open_page(page, scratch.page("echo"))
    (kernel,) = set(scratch.kernels()) - others
    page.goto("about:blank")
    assert wait_until(lambda: kernel not in scratch.kernels(), 100)
    assert "ZMQError" not in scratch.log.read_text()


def test_a_large_upload_arrives(page, scratch):
    open_page(page, scratch.page("echo"))
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Upload").click()
    size = 12 * 2**20
    chooser.value.set_files({"name": "big", "mimeType": "text/plain", "buffer": bytes(size)})
    expect(page.locator("main")).to_contain_text(f"{size} bytes")


def test_a_failing_cell_shows_no_traceback(page, scratch):
    open_page(page, scratch.page("broken"))
    expect(page.locator(".ck-error")).to_contain_text("could not be computed")
    assert "ZeroDivision" not in page.content()


def test_a_missing_page_is_ours_and_asks_for_nothing_outside(page, scratch):
    assert page.goto(scratch.page("nowhere")).status == 404
    expect(page.locator("h1")).to_have_text("There is no such page")


def test_an_abandoned_kernel_is_culled(browser, folder):
    with hosting.folder_server(folder, idle_seconds=20) as server:
        run(Visitor(server).take_seat("echo"))
        assert len(server.kernels()) == 1
        assert wait_until(lambda: not server.kernels(), 100)


def test_a_preheated_kernel_outlives_its_hand_out(browser, folder):
    with hosting.folder_server(folder, idle_seconds=12, preheat=True) as server:
        (pooled,) = wait_until(server.kernels)
        time.sleep(20)  # long enough in the pool to count as idle
        run(Visitor(server).take_seat("echo"))
        time.sleep(4)  # the culler has been round; a slow browser has not yet connected
        assert pooled in server.kernels()


def test_it_listens_on_loopback_only(server):
    listening = [
        connection.laddr.ip
        for connection in psutil.Process(server.process.pid).net_connections()
        if connection.status == psutil.CONN_LISTEN
    ]
    assert listening == ["127.0.0.1"]


def test_a_taken_port_is_named(server):
    port = str(urlsplit(server.url).port)
    command = [sys.executable, "-m", "caching_kit", "serve", "--no-browser", "--port", port]
    second = subprocess.run(command, capture_output=True, text=True, timeout=hosting.PATIENCE)
    assert second.returncode == 2
    assert f"port {port}" in second.stderr and "already in use" in second.stderr
    assert "Traceback" not in second.stderr


def test_ctrl_c_leaves_no_process(browser, folder):
    with hosting.folder_server(folder) as server:
        run(Visitor(server).take_seat("echo"))
        kernels = psutil.Process(server.process.pid).children(recursive=True)
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(hosting.PATIENCE) == 0
        assert kernels and wait_until(lambda: not any(map(hosting.is_alive, kernels)), 60)
        assert "Traceback" not in server.log.read_text()


STALL_WHILE_MODELS_ARE_MADE = """async () => {
  const manager = jupyterapp.widgetManager, register = manager.register_model;
  await manager.loadClass("VBoxModel", "@jupyter-widgets/controls", "2.0.0");
  manager.register_model = (...model) => {
    manager.register_model = register;
    for (const end = Date.now() + 2500; Date.now() < end; );
    return manager.register_model(...model);
  };
}"""


def test_a_browser_that_stalls_while_loading_still_finds_its_widgets(page, scratch):
    held = []

    def hold_back(link):
        kernel = link.connect_to_server()
        kernel.on_message(lambda m: link.send(m) if held is None else held.append((link, m)))

    page.route_web_socket("**/channels*", hold_back)
    page.goto(scratch.page("echo"))
    page.wait_for_function("window.jupyterapp?.widgetManager")
    page.evaluate(STALL_WHILE_MODELS_ARE_MADE)
    while held:
        link, message = held.pop(0)
        link.send(message)
    held = None
    page.wait_for_selector("body.ck-ready")
    assert "no file" in page.inner_text("main")
