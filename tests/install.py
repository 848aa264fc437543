"""Install the project into FOLDER/venv, outside the checkout, for check_install.py to try.

    python3 tests/install.py wheel|git FOLDER

It needs the network, and only the standard library, so CI runs it while .venv is being set up.
`git` installs the last commit.
"""

import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def install(route, folder):
    def run(*command):
        subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)

    folder.mkdir(parents=True, exist_ok=True)
    run(sys.executable, "-m", "venv", "venv")
    python = folder / "venv/bin/python"
    if route == "wheel":
        # A build writes in its source tree, and so does the set-up of .venv.
        clutter = shutil.ignore_patterns(".*", "*.egg-info", "build", "__pycache__")
        shutil.copytree(ROOT, folder / "tree", ignore=clutter)
        run(python, "-m", "pip", "install", "build")
        run(python, "-m", "build", "--outdir", folder, "tree")  # by way of an sdist
        source = next(folder.glob("*.whl")).as_uri()
    else:
        source = f"git+file://localhost{ROOT}"
    run(python, "-m", "pip", "install", f"caching-kit @ {source}")
    (folder / "source.txt").write_text(source)


if __name__ == "__main__":
    if len(sys.argv) != 3 or sys.argv[1] not in ("wheel", "git"):
        sys.exit(__doc__)
    install(sys.argv[1], Path(sys.argv[2]).resolve())
