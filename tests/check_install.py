"""Try every command of the installation that install.py made.

    .venv/bin/python tests/check_install.py FOLDER

It needs the network, so it is a step of CI and not a test.
"""

import json
import re
import subprocess
import sys
from pathlib import Path

from support import hosting, lessons


def check(folder):
    def run(*command):
        return subprocess.run(
            command, cwd=folder, check=True, stdout=subprocess.PIPE, text=True
        ).stdout

    pip, kit = folder / "venv/bin/pip", folder / "venv/bin/caching-kit"
    source = (folder / "source.txt").read_text()

    port = hosting.free_port()
    with hosting.running(
        [kit, "serve", "--no-browser", f"--port={port}"], port, cwd=folder
    ) as server:
        assert "Start with lesson 1" in hosting.fetch(server.url)[1]
        assert hosting.fetch(f"{server.url}voila/render/images/01.png")[0] == 200
        for name in ["01-why-coding", "12-your-data"]:  # between them, every kind of packaged file
            page = hosting.fetch(server.page(name))[1]
            assert "<math" in page and "ck-marks" in page and "could not be computed" not in page
            for file in re.findall(r'="/(voila/assets/[^"]+)"', page):
                assert hosting.fetch(server.url + file)[0] == 200, file
        with hosting.chromium() as browser:
            for name in lessons.LESSONS:
                tab = browser.new_page()
                hosting.open_page(tab, server.page(name))
                tab.locator(".noUi-handle:visible").first.press("ArrowLeft")
                assert tab.locator(".ck-live").count() and not tab.locator(".ck-error").count(), (
                    name
                )
                tab.goto("about:blank")
        assert "Traceback" not in server.log.read_text(), server.log.read_text()
    print("serve works")

    print("export works:", run(kit, "export", "site").splitlines()[-1])

    port = hosting.free_port()
    with hosting.running(
        [kit, "lab", "mine", "--no-browser", f"--port={port}"], port, cwd=folder
    ) as lab:
        assert hosting.fetch(f"{lab.url}api")[0] == 200
    assert {path.stem for path in (folder / "mine").rglob("*.ipynb")} > set(lessons.PAGES)
    print("lab works")

    print("verify works:", run(kit, "verify").splitlines()[-1])

    run(kit, "sheet", "sheets", "--lessons=1,6", "--seed=1", "--copies=2")
    assert "<math" in (folder / "sheets/key.html").read_text(encoding="utf-8")
    print("sheet works")

    record = {"cards": {"exercise-collect-all": {"done": True}}}
    handed_in = {
        "format": "caching-kit progress",
        "version": 1,
        "lessons": {"01-why-coding": record},
    }
    (folder / "learner.json").write_text(json.dumps(handed_in))
    assert "learner  ..+" in run(kit, "progress", "learner.json")
    print("progress works")

    run(pip, "install", "--quiet", "--no-compile", f"caching-kit[teach] @ {source}")
    run(kit, "course", "class")
    assert len(list((folder / "class/source").glob("*/*.ipynb"))) == 3
    print("course works")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    check(Path(sys.argv[1]).resolve())
