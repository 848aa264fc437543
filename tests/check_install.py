"""Install the project into a new environment outside the checkout, and try every command.

    .venv/bin/python tests/check_install.py wheel|git

It needs the network, so it is a step of CI and not a test. `git` installs the last commit.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from support import hosting, lessons

ROOT = Path(__file__).resolve().parents[1]


def check(route, folder):
    def run(*command):
        return subprocess.run(
            command, cwd=folder, check=True, stdout=subprocess.PIPE, text=True
        ).stdout

    if route == "wheel":
        run(sys.executable, "-m", "build", "--outdir", folder, ROOT)  # by way of an sdist
        source = next(folder.glob("*.whl")).as_uri()
    else:
        source = f"git+file://localhost{ROOT}"
    run(sys.executable, "-m", "venv", "venv")
    pip, kit = folder / "venv/bin/pip", folder / "venv/bin/caching-kit"
    run(pip, "install", "--quiet", "--no-compile", f"caching-kit @ {source}")

    port = hosting.free_port()
    with hosting.running(
        [kit, "serve", "--no-browser", f"--port={port}"], port, cwd=folder
    ) as server:
        assert "Start with lesson 1" in hosting.fetch(server.url)[1]
        assert hosting.fetch(f"{server.url}voila/render/images/01.png")[0] == 200
        for name in ["01-why-coding", "12-your-data"]:  # between them, every kind of packaged file
            page = hosting.fetch(server.page(name))[1]
            assert "widget-view+json" in page and "could not be computed" not in page
    print("serve works")

    port = hosting.free_port()
    with hosting.running(
        [kit, "lab", "mine", "--no-browser", f"--port={port}"], port, cwd=folder
    ) as lab:
        assert hosting.fetch(f"{lab.url}api")[0] == 200
    assert {path.stem for path in (folder / "mine").rglob("*.ipynb")} > set(lessons.PAGES)
    print("lab works")

    print("verify works:", run(kit, "verify").splitlines()[-1])

    run(pip, "install", "--quiet", "--no-compile", f"caching-kit[teach] @ {source}")
    run(kit, "course", "class")
    assert len(list((folder / "class/source").glob("*/*.ipynb"))) == 3
    print("course works")


if __name__ == "__main__":
    if sys.argv[1:] not in (["wheel"], ["git"]):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        check(sys.argv[1], Path(scratch))
