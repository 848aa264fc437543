"""Repairs to stock Voilà, each with its reason. The tests are in tests/browser.

More are in sockets.py and, for the browser, in template/voila.js. Voilà's own templates load Font
Awesome from a CDN, so the course has its own. And `voila index.ipynb` refuses links to other
notebooks, so the server serves the folder and redirects `/`.
"""

import contextlib
import functools
import logging
import re
import sys
import tempfile
from collections.abc import Callable
from typing import Any

import zmq
from jupyter_client.channels import AsyncZMQSocketChannel
from tornado.ioloop import PeriodicCallback
from traitlets.config import Config

# Tornado's default of 10 MiB drops a larger upload without a word, and the connection with it.
MAX_MESSAGE_BYTES = 64 * 2**20
_MOST_SOCKETS = 16_384
_LONGEST_TEMP_PATH = 30  # a Unix socket's whole path must fit in 107 bytes


def configure(config: Config, *, idle_seconds: int) -> None:
    """Set the options that stock Voilà leaves at harmful defaults."""
    config.Voila.tornado_settings = {
        "websocket_max_message_size": MAX_MESSAGE_BYTES,
        "websocket_compression_options": {"compression_level": 1},
    }
    # A tab that crashes or loses its network never asks for its kernel to be shut down.
    config.MappingKernelManager.cull_idle_timeout = idle_seconds
    config.MappingKernelManager.cull_interval = max(1, idle_seconds // 4)
    # Nor will it come back for the messages that it missed: it starts afresh from its record.
    config.MappingKernelManager.buffer_offline_messages = False
    # A restarted kernel has none of the page's widgets. Left dead, it makes the page ask anew.
    config.KernelRestarter.restart_limit = 0
    if sys.platform == "linux" and len(tempfile.gettempdir()) <= _LONGEST_TEMP_PATH:
        # Kernels that start together race for TCP ports. These sockets lie in a private folder.
        config.KernelManager.transport = "ipc"
    elif zmq.has("curve"):
        config.MappingKernelManager.transport_encryption = "auto"
    # Tornado complains of Jupyter's ping timeout, which Jupyter enforces itself and must keep,
    # and pyzmq of a message that was on its way when the visitor left.
    logging.getLogger("tornado.general").addFilter(
        lambda record: not re.search("ping_timeout|events for closed stream", str(record.msg))
    )
    # A full house, or a page that asks after a kernel that has gone, is no fault.
    logging.getLogger("tornado.access").addFilter(
        lambda record: not record.getMessage().startswith(("503 POST", "404 GET"))
    )
    _wake_after_send()


def repair(manager: Any, *, spare: Callable[[str], bool]) -> None:
    """Mend the kernels' manager. `spare` says whether a kernel is yet to be handed out."""
    # A kernel asked to stop may close its sockets before it has answered, and print a traceback.
    # A page's kernel holds nothing to save, so it is killed instead.
    manager.shutdown_kernel = functools.partial(manager.shutdown_kernel, now=True)
    manager.shutdown_all = functools.partial(manager.shutdown_all, now=True)

    cull = manager.cull_kernel_if_idle

    async def cull_unless_spare(kernel: str) -> None:
        if not spare(kernel):
            await cull(kernel)

    manager.cull_kernel_if_idle = cull_unless_spare

    # A visitor takes about 15 file descriptors and 7 sockets, and the usual limits are 1,024.
    manager.context.set(zmq.MAX_SOCKETS, _MOST_SOCKETS)
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = _MOST_SOCKETS if hard == resource.RLIM_INFINITY else min(_MOST_SOCKETS, hard)
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, wanted), hard))


def hear_ctrl_c() -> None:
    """On Windows a waiting event loop does not notice Ctrl-C, so wake it now and then."""
    PeriodicCallback(lambda: None, 500).start()


@functools.cache
def _wake_after_send() -> None:
    """Keep pages with `Output` widgets from hanging while they execute.

    A ZMQ socket signals readiness on an edge, and a send can swallow the edge of a reply that is
    already waiting. Reading EVENTS makes pyzmq look again. The lessons use no `Output` widget,
    but one `interact` added by an instructor does.
    """
    send = AsyncZMQSocketChannel.send

    def send_and_wake(channel: AsyncZMQSocketChannel, msg: dict[str, Any]) -> None:
        send(channel, msg)
        if channel.socket is not None:
            channel.socket.get(zmq.EVENTS)

    AsyncZMQSocketChannel.send = send_and_wake  # type: ignore[method-assign, assignment]
