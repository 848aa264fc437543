"""Set up .venv when it is missing or out of date, then run the course or its checks.

python3 run.py                 open the course
python3 run.py COMMAND ...     any `caching-kit` command, such as `verify`
python3 run.py test ...        the tests; further arguments go to pytest
python3 run.py lint            ruff and mypy
python3 run.py bench [NAME]    the benchmarks
"""

import hashlib
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = str(VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
CHECKS = {
    # Each worker takes a run of neighbouring tests, so that few slow fixtures are built twice.
    "test": [["-m", "pytest", "-n", "2", "--dist", "worksteal"]],
    "lint": [
        ["-m", "ruff", "check"],
        ["-m", "ruff", "format", "--check"],
    ],
    "bench": [["tests/benchmarks"]],
}


def set_up(extras: str = "") -> None:
    """Install the project, unless it was installed with these extras from this pyproject.toml."""
    recipe = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()[:16]
    if Path(PYTHON).exists() and any(VENV.glob(f"installed-{recipe}-{extras}*")):
        return
    target = f".[{extras}]" if extras else "."
    print(f"Setting up {VENV}. This needs the network, and takes a minute or two.", flush=True)
    if subprocess.call([sys.executable, "-m", "venv", str(VENV)]):
        sys.exit("Python could not make a virtual environment. On Debian, install python3-venv.")
    install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-e", target]
    if subprocess.call([PYTHON, *install], cwd=ROOT):
        sys.exit("The installation failed: see pip's message above, then run this command again.")
    (VENV / f"installed-{recipe}-{extras}").touch()


def call(arguments: "list[str]", folder: Path) -> int:
    """Run the environment's Python. Ctrl-C and SIGTERM reach it, and it gets time to clean up."""
    path = os.pathsep.join([str(Path(PYTHON).parent), os.environ.get("PATH", "")])
    process = subprocess.Popen([PYTHON, *arguments], cwd=folder, env={**os.environ, "PATH": path})
    signal.signal(signal.SIGTERM, lambda *_: process.terminate())
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:
            continue


def check_types() -> int:
    """mypy takes a folder's name for its package's, so it gets copies under the installed names."""
    copies = VENV / "typed"
    shutil.rmtree(copies, ignore_errors=True)
    shutil.copytree(ROOT / "caching_kit", copies / "caching_kit")
    for folder in ("exercises", "widgets"):
        shutil.copytree(ROOT / folder, copies / f"caching_kit_{folder}")
    shutil.copy(__file__, copies)
    options = ["--config-file", ROOT / "pyproject.toml", "--cache-dir", ROOT / ".mypy_cache"]
    return call(["-m", "mypy", *map(str, options), "."], copies)


def main(arguments: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this script is how an old Python finds out)
        sys.exit(f"caching-kit needs Python 3.11 or later. This is {sys.version.split()[0]}.")
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    if not arguments or arguments[0].startswith("-"):
        arguments = ["serve", *arguments]
    command, *rest = arguments
    if command in CHECKS:
        set_up("dev,bench" if command == "bench" else "dev")
        statuses = [call([*step, *rest], ROOT) for step in CHECKS[command]]
        if command == "lint":
            statuses.append(check_types())
        return next(filter(None, statuses), 0)
    set_up()
    return call(["-m", "caching_kit", *arguments], Path.cwd())


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
