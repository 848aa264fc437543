"""Repairs to stock Voilà, each with its reason. Each has a test in tests/browser/test_server.py.

Three more faults are avoided elsewhere. Voilà's templates load Font Awesome from a CDN, so the
course has its own. A slow browser loses widgets, so template/page.js renders the outputs itself.
And `voila index.ipynb` refuses links to other notebooks, so the server serves the folder and
redirects `/`.
"""

import functools
from typing import Any

import zmq
from jupyter_client.channels import AsyncZMQSocketChannel
from jupyter_core.utils import ensure_async
from jupyter_server._tz import utcnow
from tornado.web import RequestHandler
from traitlets.config import Config

# Tornado's default of 10 MiB drops a larger upload without a word, and the connection with it.
MAX_MESSAGE_BYTES = 64 * 2**20


def configure(config: Config, *, idle_seconds: int) -> None:
    """Set the options that stock Voilà leaves at harmful defaults."""
    config.Voila.tornado_settings = {
        "websocket_max_message_size": MAX_MESSAGE_BYTES,
    }
    # A tab that crashes or loses its network never asks for its kernel to be shut down.
    config.MappingKernelManager.cull_idle_timeout = idle_seconds
    config.MappingKernelManager.cull_interval = max(1, idle_seconds // 4)
    # A restarted kernel has none of the page's widgets. Left dead, it makes the page say "reload".
    config.KernelRestarter.restart_limit = 0


def allow_shutdown_beacon(handler: RequestHandler) -> None:
    """Set the `_xsrf` cookie, without which a closing tab may not shut its kernel down."""
    handler.xsrf_token  # noqa: B018 (reading the token is what sets the cookie)


@functools.cache
def wake_after_send() -> None:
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


def refresh_pooled_kernels(manager: Any) -> None:
    """Keep a preheated kernel, idle since the server started, from being culled on hand-out."""
    take = manager.get_rendered_notebook

    async def take_and_refresh(*args: Any, **kwargs: Any) -> Any:
        task, rendered, kernel_id = await ensure_async(take(*args, **kwargs))
        manager.get_kernel(kernel_id).last_activity = utcnow()
        return task, rendered, kernel_id

    manager.get_rendered_notebook = take_and_refresh


def stop_kernels_at_once(manager: Any) -> None:
    """A kernel asked to stop may close its sockets before it has answered, and print a traceback.

    A page's kernel holds nothing to save, so it is killed instead.
    """
    manager.shutdown_kernel = functools.partial(manager.shutdown_kernel, now=True)
    manager.shutdown_all = functools.partial(manager.shutdown_all, now=True)
