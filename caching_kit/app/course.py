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
c.Execute.timeout = 60
'''
GRADING = """
# Mend damaged labs before grading them, and name those that cannot be graded.
import caching_kit.app.grading

caching_kit.app.grading.configure(get_config())
"""


def quoted(path: str) -> str:
    """A path for a printed command. Windows' shells take no single quotes."""
    if sys.platform != "win32":
        return shlex.quote(path)
    return path if re.fullmatch(r"[\w.:\\/-]+", path) else f'"{path}"'


def _require_nbgrader() -> None:
    if importlib.util.find_spec("nbgrader") is None:
        raise ValueError(
            "a course needs nbgrader. In the folder of your copy of caching-kit, "
            'run: python -m pip install ".[teach]"'
        )


def write_course(folder: Path) -> None:
    """Write the course in `folder`, which must be new or empty, and print the next steps."""
    _require_nbgrader()
    make_folder(folder)
    if (folder / "nbgrader_config.py").is_file():
        raise ValueError(
            f"{folder} already holds a course: add --upgrade to bring its grading up to date, "
            "or use a new or empty folder"
        )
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
    (folder / "nbgrader_config.py").write_text(CONFIG + GRADING, encoding="utf-8")
    print(
        f"Wrote an nbgrader course to {folder.resolve()}. The solutions are in source/.\n"
        f"To make the students' copies, in release/:\n\n    cd {quoted(str(folder))}"
    )
    for master in lab_masters():
        print(f"    nbgrader generate_assignment {master.stem}")
    print("\nThe steps from there to grades are in the project's docs/teaching.md.")


def upgrade_course(folder: Path) -> None:
    """Give an earlier course today's grading. Only its settings change, by lines at their end."""
    _require_nbgrader()
    config = folder / "nbgrader_config.py"
    if not config.is_file():
        raise ValueError(f"{folder} is not a course: it has no {config.name}")
    settings = config.read_bytes()
    try:
        compile(settings, config.name, "exec")
    except SyntaxError as error:
        raise ValueError(f"{config} has an error in line {error.lineno}: {error.msg}") from None
    if re.search(rb"^caching_kit\.app\.grading\.configure\(", settings, re.MULTILINE):
        print(f"{config} is up to date.")
        return
    with config.open("a", encoding="utf-8") as file:
        file.write("\n" * (not settings.endswith(b"\n")) + GRADING)
    print(
        f"Added caching-kit's grading to the end of {config}. Nothing else was changed.\n"
        "To grade a lab again, keeping your own marks and comments:\n\n"
        f"    cd {quoted(str(folder))}\n    nbgrader autograde LAB --force"
    )
