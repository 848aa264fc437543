import os
import shutil
import sys

from playwright.sync_api import expect
from support import hosting

from caching_kit.app.folders import lessons_folder


def test_a_lesson_runs_with_working_widgets(browser, tmp_path):
    shutil.copy(lessons_folder() / "01-why-coding.ipynb", tmp_path)
    port = hosting.free_port()
    command = [
        *(sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"),
        *(f"--port={port}", "--IdentityProvider.token=test", "--expose-app-in-browser"),
        "--LabApp.news_url=",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    # With windowing on, JupyterLab would attach only the cells in view.
    settings = tmp_path / ".jupyter/lab/user-settings/@jupyterlab/notebook-extension"
    settings.mkdir(parents=True)
    (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}')
    private = {f"JUPYTER{name}_DIR": str(tmp_path / ".jupyter") for name in ("_CONFIG", "_RUNTIME")}
    with hosting.running(command, port, cwd=tmp_path, env=os.environ | private) as lab:
        page = browser.new_page(viewport={"width": 1500, "height": 900})
        page.set_default_timeout(hosting.PATIENCE * 1000)
        page.goto(f"{lab.url}lab/tree/01-why-coding.ipynb?token=test")
        expect(page.get_by_text("| Idle")).to_be_visible()
        page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")
        expect(page.locator(".ck-exercise")).not_to_have_count(0)
        street = page.locator(".ck-explorer").first
        street.get_by_role("button", name="uncoded cache at 100").click()
        expect(street.locator(".ck-reading")).to_contain_text("which is new")
        card = page.locator(".ck-explorer", has_text="Whom does the client contact?")
        card.locator(".noUi-handle").nth(2).press("ArrowRight")
        expect(card.locator(".ck-note tr")).to_have_count(1 + 5)
        expect(card.locator("img").first).to_be_visible()
        expect(page.locator("[data-mime-type='application/vnd.jupyter.stderr']")).to_have_count(0)
        page.close()
