"""A visitor may leave at any moment, and the host's terminal shows no traceback for it."""

import re
import signal
import socket
import sys
import time
import uuid
from urllib.parse import urlsplit

import pytest
from support import hosting
from support.visitor import Visitor, run

pytestmark = pytest.mark.slow

TALKS = """
import ipywidgets, os, threading, time
label = ipywidgets.Label()
def talk():
    while True:
        label.value = os.urandom(50_000).hex()
        time.sleep(0.005)
threading.Thread(target=talk, daemon=True).start()
label
"""
GOODBYE = b"\x88\x82\0\0\0\0\x03\xe9"  # the frame that a browser sends as it leaves a page


@pytest.fixture
def folder(tmp_path):
    hosting.write_notebook(tmp_path / "talks.ipynb", TALKS)
    return tmp_path


def knock(server, kernel):
    """Ask for a kernel's WebSocket as a browser does. No library would leave so rudely."""
    address = urlsplit(server.url)
    link = socket.create_connection((address.hostname, address.port), hosting.PATIENCE)
    lines = [
        f"GET /api/kernels/{kernel}/channels?session_id={uuid.uuid4()} HTTP/1.1",
        f"Host: {address.netloc}",
        "Upgrade: websocket",
        "Connection: Upgrade",
        "Sec-WebSocket-Version: 13",
        f"Sec-WebSocket-Key: {'A' * 22}==",
        "Sec-WebSocket-Protocol: v1.kernel.websocket.jupyter.org",
    ]
    link.sendall("\r\n".join([*lines, "", ""]).encode())
    return link


def listen(link):
    with link.makefile("rb") as heard:
        assert b" 101 " in heard.readline() and len(heard.read(200_000)) == 200_000


def at_the_door(link):
    pass


def with_a_goodbye(link):
    listen(link)
    link.sendall(GOODBYE)
    time.sleep(0.1)


def with_messages_unread(link):
    listen(link)
    time.sleep(1)


@pytest.mark.parametrize("leave", [at_the_door, with_a_goodbye, with_messages_unread])
def test_leaving_while_the_kernel_talks(folder, leave):
    with hosting.folder_server(folder) as server:
        kernel = run(Visitor(server).take_seat("talks")).kernel
        for _ in range(20):
            with knock(server, kernel) as link:
                leave(link)
        with knock(server, kernel) as link:
            listen(link)
        assert not re.search("Traceback|Error|xception|closed", server.log.read_text())


def test_a_kernel_that_has_gone_is_not_found(folder):
    with hosting.folder_server(folder) as server:
        with knock(server, uuid.uuid4()) as link:
            assert b" 404 " in link.recv(100)
        assert "Traceback" not in server.log.read_text()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no process groups")
def test_a_kernel_is_killed_without_an_interrupt_first(folder):
    tell = "print('signal', int(number), flush=True) or kill(group, number)"
    before = f"import os; kill = os.killpg; os.killpg = lambda group, number: {tell}"
    with hosting.folder_server(folder, before=before) as server:
        kernel = run(Visitor(server).take_seat("talks")).kernel
        hosting.LOCAL.open(f"{server.url}voila/api/shutdown/{kernel}", data=b"").close()
        assert set(re.findall(r"signal (\d+)", server.log.read_text())) == {f"{signal.SIGKILL:d}"}
