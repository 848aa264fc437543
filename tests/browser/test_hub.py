"""The shipped configuration, on a real JupyterHub on loopback."""

import os
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect
from support import hosting, lessons

SHIPPED = Path(__file__).parents[2] / "deploy/jupyterhub_config.py"


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="JupyterHub does not run on Windows")
def test_a_student_gets_the_pages_and_a_lab_copy(page, tmp_path):
    port = hosting.free_port()
    local = f"""
c.JupyterHub.bind_url = "http://127.0.0.1:{port}"
c.JupyterHub.hub_bind_url = "http://127.0.0.1:{hosting.free_port()}"
c.ConfigurableHTTPProxy.api_url = "http://127.0.0.1:{hosting.free_port()}"
# This Python proxy drops a reply after 20 s, and the hub's waiting page would then never move on.
c.ConfigurableHTTPProxy.command = [
    str(programs / "configurable-http-proxy"), "--proxy-timeout=300000"
]
c.JupyterHub.authenticator_class = "dummy"
c.Authenticator.allow_all = True
c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = "{tmp_path}/{{username}}"
c.Spawner.args = ["--allow-root"]
"""
    (tmp_path / "config.py").write_text(SHIPPED.read_text() + local)
    command = [sys.executable, "-m", "jupyterhub", "-f", "config.py"]
    with hosting.running(command, port, cwd=tmp_path) as hub:
        hosting.wait_until(lambda: hosting.fetch(f"{hub.url}hub/login")[0] == 200)
        page.goto(hub.url)
        page.get_by_label("Username").fill("student")
        page.get_by_label("Password").fill("any")
        page.get_by_label("Password").press("Enter")
        page.get_by_role("link", name="What changes with popular files").click()
        page.wait_for_selector("body.ck-ready:has(.ck-explorer)")
        assert "/user/student/course/" in page.url

        card = page.locator(".ck-explorer").first
        card.locator(".noUi-handle").first.press("ArrowRight")
        expect(card.locator(".ck-reading")).to_contain_text("At M = 25")
        copied = {path.stem for path in (tmp_path / "student/caching-kit-lab").rglob("*.ipynb")}
        assert copied > set(lessons.PAGES)  # the lessons, and the labs besides

        (kernel,) = hub.kernels()
        page.goto("about:blank")
        assert hosting.wait_until(lambda: not hosting.is_alive(kernel), 100)
