"""The still form of each notebook's outputs: made once, kept on disk, and never stale."""

import asyncio
import contextlib
import functools
import hashlib
import json
import logging
import os
import subprocess
import sys
from collections.abc import Iterator
from importlib import metadata, util
from pathlib import Path
from typing import Any

from caching_kit.app.cells import Notebook

log = logging.getLogger(__name__)
Still = dict[str, Any]  # as caching_kit_widgets.page.print_still gives it
_PACKAGES = ("caching_kit", "caching_kit_exercises", "caching_kit_widgets")
_DEPENDENCIES = (
    "anywidget",
    "ipywidgets",
    "jupyterlab_widgets",
    "latex2mathml",
    "matplotlib",
    "numpy",
    "scipy",
    "sympy",
    "voila",
)
_BUILD_SECONDS = 600


def _files(folder: str, depth: int) -> Iterator[tuple[str, int, int]]:
    with contextlib.suppress(OSError), os.scandir(folder) as entries:
        for entry in sorted(entries, key=lambda entry: entry.name):
            if entry.name.startswith((".", "__pycache__")) or entry.name.endswith(".ipynb"):
                continue
            if not entry.is_dir():
                yield entry.path, entry.stat().st_size, entry.stat().st_mtime_ns
            elif depth:
                yield from _files(entry.path, depth - 1)


@functools.cache
def _installation() -> tuple[list[str], list[str]]:
    specs = map(util.find_spec, _PACKAGES)
    folders = [os.path.dirname(spec.origin) for spec in specs if spec and spec.origin]
    return folders, list(map(metadata.version, _DEPENDENCIES))


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def code_version() -> str:
    """Changes whenever a file of the kit does, or a library that it draws with."""
    folders, versions = _installation()
    return _digest(versions, [list(_files(folder, 3)) for folder in folders])


def version(path: Path) -> str:
    """Changes with the code, the notebook, and any file beside it that it might read."""
    return _digest(code_version(), path.read_bytes(), list(_files(str(path.parent), 1)))


class Stills:
    """Each notebook runs in a process of its own, so the server holds no models."""

    def __init__(self, store: Path) -> None:
        self._store = store
        self._tasks: dict[Path, tuple[str, asyncio.Task[Still]]] = {}
        self._room = asyncio.Semaphore(2)
        self._running: set[subprocess.Popen[bytes]] = set()

    async def get(self, path: Path, current: str) -> Still:
        """The still form for the `current` version. Callers share one build."""
        if path not in self._tasks or self._tasks[path][0] != current:
            self._tasks[path] = current, asyncio.create_task(self._load(path, current))
        still = await asyncio.shield(self._tasks[path][1])
        if still["failed"]:
            self._tasks.pop(path, None)  # the cause may pass
        return still

    async def _load(self, path: Path, current: str) -> Still:
        if not Notebook.read(path).code:
            return self.build(path)  # which is instant, and need not queue
        kept = self._store / f"{path.stem}.json"
        with contextlib.suppress(OSError, ValueError, KeyError):
            if (still := json.loads(kept.read_bytes()))["version"] == current:
                return still
        async with self._room:
            still = await asyncio.to_thread(self.build, path)
        if not still["failed"]:
            with contextlib.suppress(OSError):  # it is only a cache
                draft = kept.with_suffix(f".{os.getpid()}")
                draft.write_text(json.dumps(still | {"version": current}), encoding="utf-8")
                draft.replace(kept)
        return still

    def build(self, path: Path, *, for_export: bool = False) -> Still:
        """Run the notebook now."""
        if not Notebook.read(path).code:
            return {"outputs": {}, "figures": {}, "style": "", "failed": False}
        call = (
            f"from caching_kit_widgets import page; page.print_still({str(path)!r}, {for_export})"
        )
        pipes: Any = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE}
        # In a session of its own, Ctrl-C does not make it print a traceback.
        process = subprocess.Popen(
            [sys.executable, "-c", call], cwd=path.parent, start_new_session=True, **pipes
        )
        self._running.add(process)
        try:
            return json.loads(process.communicate(timeout=_BUILD_SECONDS)[0].splitlines()[-1])
        except (ValueError, IndexError, subprocess.TimeoutExpired):
            if process in self._running:
                log.error("The figures of %s could not be made.", path.name)
            sorry = '<p class="ck-error">This part of the page could not be computed.</p>'
            outputs = {str(cell.number): sorry for cell in Notebook.read(path).code}
            return {"outputs": outputs, "figures": {}, "style": "", "failed": True}
        finally:
            self._running.discard(process)
            process.kill()

    def stop(self) -> None:
        """End any build."""
        while self._running:
            self._running.pop().kill()
