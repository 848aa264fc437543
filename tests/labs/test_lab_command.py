import json
import os
import signal
import socket
import sys

import nbformat
import pytest
from support import hosting

from caching_kit.app import lab
from caching_kit.app.cli import main
from caching_kit.app.folders import lab_masters, lessons_folder
from caching_kit.app.unsolved import unsolved


def copy(folder):
    return main(["lab", str(folder), "--copy-only"])


def test_the_copy_has_the_lessons_and_the_unsolved_labs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, "nbgrader", None)
    assert main(["lab", "--copy-only"]) == 0
    folder = tmp_path / "caching-kit-lab"
    for lesson in lessons_folder().glob("*.ipynb"):
        assert (folder / lesson.name).read_bytes() == lesson.read_bytes()
    assert len(lab_masters()) == 3
    for master in lab_masters():
        text = (folder / master.name).read_text(encoding="utf-8")
        nbformat.validate(json.loads(text))
        for secret in ("BEGIN SOLUTION", "HIDDEN TESTS", "model answer"):
            assert secret in master.read_text(encoding="utf-8") and secret not in text


def test_images_are_copied_and_python_files_are_not(tmp_path, monkeypatch):
    for name in ("images/map.png", "__init__.py", "__pycache__/a.pyc", ".ipynb_checkpoints/a"):
        (tmp_path / "lessons" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "lessons" / name).touch()
    monkeypatch.setattr(lab, "lessons_folder", lambda: tmp_path / "lessons")
    assert copy(tmp_path / "mine") == 0
    files = {path.name for path in (tmp_path / "mine").rglob("*")}
    assert files == {"images", "map.png", *(master.name for master in lab_masters())}


def test_the_folder_that_voila_serves_holds_no_master():
    assert not any(master.is_relative_to(lessons_folder()) for master in lab_masters())
    for notebook in lessons_folder().rglob("*.ipynb"):
        assert b"BEGIN SOLUTION" not in notebook.read_bytes()


def test_a_second_run_keeps_all_work_and_restores_what_is_missing(tmp_path):
    copy(tmp_path)
    edited, renamed, deleted = (tmp_path / master.name for master in lab_masters())
    fresh = deleted.read_bytes()
    edited.write_text("my work")
    renamed.write_text("more work")
    renamed.rename(tmp_path / "mine.ipynb")
    deleted.unlink()
    assert copy(tmp_path) == 0
    assert edited.read_text() == "my work"
    assert (tmp_path / "mine.ipynb").read_text() == "more work"
    assert renamed.exists() and deleted.read_bytes() == fresh


def test_a_dangling_link_is_reported_and_not_written_through(tmp_path, capsys):
    (tmp_path / "index.ipynb").symlink_to(tmp_path / "gone")
    assert copy(tmp_path) == 0
    assert "index.ipynb is a link that leads nowhere" in capsys.readouterr().out
    assert not (tmp_path / "gone").exists()


@pytest.mark.parametrize("command", [["lab", "--copy-only"], ["course"]])
@pytest.mark.parametrize(
    ("name", "reason"),
    [("file", "is a file"), ("file/below", "is a file"), ("link", "leads nowhere")],
)
def test_what_cannot_be_a_folder_is_refused(tmp_path, capsys, command, name, reason):
    (tmp_path / "file").write_text("my work")
    (tmp_path / "link").symlink_to(tmp_path / "gone")
    assert main([*command, str(tmp_path / name)]) == 2
    assert reason in capsys.readouterr().err
    assert (tmp_path / "file").read_text() == "my work"


def test_a_read_only_folder_is_refused(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(os, "access", lambda *_: False)  # chmod would not stop root
    assert copy(tmp_path) == 2
    assert "read-only" in capsys.readouterr().err


@pytest.mark.parametrize(
    "source", ["# BEGIN SOLUTION", "# END SOLUTION", "# BEGIN SOLUTION\n# END HIDDEN TESTS"]
)
def test_a_master_with_unmatched_markers_is_refused(tmp_path, source):
    hosting.write_notebook(tmp_path / "bad.ipynb", source)
    with pytest.raises(ValueError, match=r"bad\.ipynb has"):
        unsolved(tmp_path / "bad.ipynb")


def test_a_port_in_use_is_named(tmp_path, capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert main(["lab", str(tmp_path), "--no-browser", f"--port={port}"]) == 2
    assert f"port {port}" in capsys.readouterr().err


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_jupyterlab_opens_the_copy_with_this_python_and_stops(tmp_path, stop):
    other = tmp_path / "jupyter/kernels/python3"
    other.mkdir(parents=True)
    (other / "kernel.json").write_text('{"argv": ["other"], "display_name": "", "language": ""}')
    private = {f"JUPYTER_{name}_DIR": str(tmp_path / "jupyter") for name in ("CONFIG", "DATA")}
    env = os.environ | private | {"JUPYTER_TOKEN": "test", "JUPYTER_PREFER_ENV_PATH": "0"}
    port = hosting.free_port()
    command = [sys.executable, "-m", "caching_kit", "lab", "--no-browser", f"--port={port}"]
    with hosting.running(
        command,
        port,
        cwd=tmp_path,
        env=env,
        # A test run in the background would pass on its habit of ignoring Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as server:
        assert hosting.fetch(f"{server.url}api/contents/lab1-plane.ipynb?token=test")[0] == 200
        assert hosting.fetch(f"{server.url}api/contents")[0] == 403
        kernels = json.loads(hosting.fetch(f"{server.url}api/kernelspecs?token=test")[1])
        assert kernels["kernelspecs"]["python3"]["spec"]["argv"][0] == sys.executable
        assert f"127.0.0.1:{port}/lab/tree/index.ipynb" in server.log.read_text()
        server.process.send_signal(stop)
        assert server.process.wait(30) == 0
