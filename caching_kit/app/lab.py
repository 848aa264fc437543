"""A learner's own copy of the lessons and labs, and JupyterLab to work on it."""

import os
import socket
from collections.abc import Iterator
from pathlib import Path

from caching_kit.app.folders import lab_masters, lessons_folder
from caching_kit.app.unsolved import unsolved

LOOPBACK = "127.0.0.1"


def make_folder(folder: Path) -> None:
    """Make sure that `folder` is a folder that we can write in, or say why it cannot be."""
    for path in (*reversed(folder.parents), folder):
        if path.is_symlink() and not path.exists():
            raise ValueError(f"{path} is a link that leads nowhere: mend it, or use another folder")
        if path.exists() and not path.is_dir():
            raise ValueError(f"{path} is a file, not a folder: move it, or use another folder")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ValueError(f"cannot create {folder} ({error.strerror}): use another folder") from None
    if not os.access(folder, os.W_OK | os.X_OK):
        raise ValueError(f"{folder} is read-only, so work could not be saved: use another folder")


def copy_course(folder: Path) -> None:
    """Add the files that `folder` lacks, and report. Nothing already there is touched."""
    make_folder(folder)
    added = kept = 0
    for name, content in _files():
        target = folder / name
        make_folder(target.parent)
        if not os.path.lexists(target):
            _write_new(target, content)
            added += 1
            continue
        kept += 1
        if not target.is_file():
            kind = "a folder" if target.is_dir() else "a link that leads nowhere"
            print(f"{target} is {kind}. Move it and run this again to get the course's file.")
    print(f"Copied {added} file{'s' * (added != 1)} to {folder.resolve()}.")
    if kept:
        print(f"Left {kept} as they were. For a fresh copy of one, rename it and run this again.")
    labs = ", ".join(master.name for master in lab_masters())
    print(f"The lessons start at index.ipynb. The labs are {labs}.")
    print("To explore on your own, open sandbox.ipynb.", flush=True)


def open_jupyterlab(folder: Path, *, port: int | None, open_browser: bool) -> None:
    """Run JupyterLab until it is stopped. With no `port`, it finds a free one."""
    from jupyterlab.labapp import LabApp

    options = [
        f"--ServerApp.root_dir={folder.resolve()}",
        f"--ServerApp.ip={LOOPBACK}",
        f"--ServerApp.open_browser={open_browser}",
        f"--LabApp.open_browser={open_browser}",
        "--ServerApp.allow_root=True",  # containers often have no other user
        "--ServerApp.answer_yes=True",  # one Ctrl-C is enough
        "--ServerApp.kernel_spec_manager_class=caching_kit.app.kernels.OwnPython",
        "--LabApp.default_url=/lab/tree/index.ipynb",
        "--LabApp.news_url=",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    if port is not None:
        _require_free(port)
        options += [f"--ServerApp.port={port}", "--ServerApp.port_retries=0"]
    # In this process, so that whatever stops the command stops the server and its kernels.
    LabApp.launch_instance(argv=options)


def _files() -> Iterator[tuple[Path, bytes]]:
    lessons = lessons_folder()
    for path in sorted(lessons.rglob("*")):
        name = path.relative_to(lessons)
        if path.is_file() and not any(part.startswith((".", "__")) for part in name.parts):
            yield name, path.read_bytes()
    for master in lab_masters():
        yield Path(master.name), unsolved(master).encode()


def _write_new(target: Path, content: bytes) -> None:
    file = target.open("xb")
    try:
        with file:
            file.write(content)
    except BaseException:
        target.unlink()  # the next run would take half a notebook for the learner's work
        raise


def _require_free(port: int) -> None:
    try:
        socket.create_server((LOOPBACK, port)).close()
    except OSError as error:
        raise ValueError(
            f"port {port} on {LOOPBACK} cannot be opened ({os.strerror(error.errno or 0)}): "
            "choose another with --port"
        ) from None
