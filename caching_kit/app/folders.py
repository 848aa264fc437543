"""Where the course's notebooks are installed, and where the server may write."""

import contextlib
import os
import tempfile
from collections.abc import Iterator
from importlib import resources
from pathlib import Path

import platformdirs


def lessons_folder() -> Path:
    """The lessons. Voilà serves this folder, so it must hold no solutions."""
    return Path(str(resources.files("caching_kit_notebooks")))


def pages(folder: Path) -> list[Path]:
    """The notebooks that are served. The sandbox is all code to edit, so it is not one of them."""
    return sorted(path for path in folder.glob("*.ipynb") if path.stem != "sandbox")


def lab_masters() -> list[Path]:
    """The labs, with their solutions and hidden tests."""
    return sorted(Path(str(resources.files("caching_kit_exercises")), "labs").glob("*.ipynb"))


@contextlib.contextmanager
def own_cache() -> Iterator[Path]:
    """A folder that we can write in, which outlasts this run if the user has a writable home.

    The processes that we start keep IPython's files there, and so ignore the user's start-up
    scripts. Without a home, Jupyter's and Matplotlib's go there too.
    """
    with contextlib.ExitStack() as stack:
        try:
            folder = platformdirs.user_cache_path(
                "caching-kit", appauthor=False, ensure_exists=True
            )
            tempfile.TemporaryFile(dir=folder).close()
        except (OSError, RuntimeError):
            spare = tempfile.TemporaryDirectory(prefix="caching-kit-", ignore_cleanup_errors=True)
            folder = Path(stack.enter_context(spare))
            for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR", "MPLCONFIGDIR"):
                os.environ[name] = str(folder / name.lower())
        os.environ["IPYTHONDIR"] = str(folder / "ipython")
        os.environ["MPLBACKEND"] = "module://matplotlib_inline.backend_inline"  # as in any kernel
        yield folder
