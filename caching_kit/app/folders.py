"""Where the course's notebooks are installed."""

from importlib import resources
from pathlib import Path


def lessons_folder() -> Path:
    """The lessons. Voilà serves this folder, so it must hold no solutions."""
    return Path(str(resources.files("caching_kit_notebooks")))


def pages(folder: Path) -> list[Path]:
    """The notebooks that are served. The sandbox is all code to edit, so it is not one of them."""
    return sorted(path for path in folder.glob("*.ipynb") if path.stem != "sandbox")


def lab_masters() -> list[Path]:
    """The labs, with their solutions and hidden tests."""
    return sorted(Path(str(resources.files("caching_kit_exercises")), "labs").glob("*.ipynb"))
