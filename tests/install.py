"""Install the project into FOLDER/venv, outside the checkout, for check_install.py to try.

    python3 tests/install.py wheel|lowest|git FOLDER

It needs the network, and only the standard library, so CI runs it while .venv is being set up.
`lowest` is the wheel with every dependency at its lower bound, and `git` is the last commit.
"""

import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def lowest():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return [need.split(",")[0].replace(">=", "==") for need in project["dependencies"]]


def install(route, folder):
    def run(*command):
        subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)

    folder.mkdir(parents=True, exist_ok=True)
    run(sys.executable, "-m", "venv", "venv")
    python = folder / "venv/bin/python"
    if route != "git":
        # A build writes in its source tree, and so does the set-up of .venv.
        clutter = shutil.ignore_patterns(".*", "*.egg-info", "build", "__pycache__")
        shutil.copytree(ROOT, folder / "tree", ignore=clutter)
        run(python, "-m", "pip", "install", "build")
        run(python, "-m", "build", "--outdir", folder, "tree")  # by way of an sdist
        source = next(folder.glob("*.whl")).as_uri()
    else:
        source = f"git+file://localhost{ROOT}"
    run(python, "-m", "pip", "install", f"caching-kit @ {source}", *lowest() * (route == "lowest"))
    (folder / "source.txt").write_text(source)


if __name__ == "__main__":
    if len(sys.argv) != 3 or sys.argv[1] not in ("wheel", "lowest", "git"):
        sys.exit(__doc__)
    install(sys.argv[1], Path(sys.argv[2]).resolve())
