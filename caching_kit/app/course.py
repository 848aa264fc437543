"""An instructor's nbgrader course."""

import importlib.util
import re
import shlex
import shutil
import sys
from pathlib import Path

from caching_kit.app.folders import lab_masters
from caching_kit.app.lab import make_folder

CONFIG = '''\
"""nbgrader's settings for this course. Run nbgrader from this folder."""

from pathlib import Path

c = get_config()
here = Path(__file__).resolve().parent

c.CourseDirectory.course_id = "caching-kit"
c.CourseDirectory.root = str(here)

# On a shared server, point the exchange at a folder that the students can reach.
c.Exchange.root = str(here / "exchange")
c.Exchange.cache = str(here / ".exchange-cache")

# Seconds for one cell: room for a correct solution in plain loops.
c.Execute.timeout = 120
'''


def quoted(path: str) -> str:
    """A path for a printed command. Windows' shells take no single quotes."""
    if sys.platform != "win32":
        return shlex.quote(path)
    return path if re.fullmatch(r"[\w.:\\/-]+", path) else f'"{path}"'


def write_course(folder: Path) -> None:
    """Write the course in `folder`, which must be new or empty, and print the next steps."""
    if importlib.util.find_spec("nbgrader") is None:
        raise ValueError(
            "a course needs nbgrader. In the folder of your copy of caching-kit, "
            'run: python -m pip install ".[teach]"'
        )
    make_folder(folder)
    if found := sorted(path.name for path in folder.iterdir()):
        raise ValueError(
            f"{folder} already holds other work, such as {found[0]}: use a new or empty folder"
        )
    for master in lab_masters():
        source = folder / "source" / master.stem
        source.mkdir(parents=True)
        shutil.copyfile(master, source / master.name)
    (folder / "exchange").mkdir()
    (folder / "submitted").mkdir()
    (folder / "nbgrader_config.py").write_text(CONFIG, encoding="utf-8")
    print(
        f"Wrote an nbgrader course to {folder.resolve()}. The solutions are in source/.\n"
        f"To make the students' copies, in release/:\n\n    cd {quoted(str(folder))}"
    )
    for master in lab_masters():
        print(f"    nbgrader generate_assignment {master.stem}")
    print("\nThe steps from there to grades are in the project's docs/teaching.md.")
