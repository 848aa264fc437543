"""Where the course's notebooks are installed."""

from importlib import resources
from pathlib import Path


def lessons_folder() -> Path:
    """The lessons. Voilà serves this folder, so it must hold no solutions."""
    return Path(str(resources.files("caching_kit_notebooks")))


def lab_masters() -> list[Path]:
    """The labs, with their solutions and hidden tests."""
    return sorted(Path(str(resources.files("caching_kit_exercises")), "labs").glob("*.ipynb"))
