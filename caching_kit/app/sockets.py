"""The WebSocket between a page and its kernel. A visitor may leave at any moment of its life."""

import asyncio
from typing import Any

from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection
from tornado.web import Finish, HTTPError
from tornado.websocket import WebSocketClosedError
from voila.tornado.kernel_websocket_handler import VoilaKernelWebsocketHandler


class Connection(ZMQChannelsWebsocketConnection):
    """The kernel's side of the socket."""

    def request_kernel_info(self) -> asyncio.Future[None]:
        """Do not ask which protocol the kernel speaks: it has just run the notebook for us.

        A kernel that was shut down before it answered would cause a traceback a minute later.
        """
        known = asyncio.get_running_loop().create_future()
        known.set_result(None)
        return known


class KernelSocket(VoilaKernelWebsocketHandler):
    """Voilà's socket, without its delay, and without a traceback for each visitor who has gone."""

    async def pre_get(self) -> None:
        """Wait for the kernel, and go no further if either end has gone meanwhile."""
        try:
            await super().pre_get()
        except TimeoutError:
            if self.kernel_id in self.kernel_manager:
                raise
        if self.connection is None:
            raise Finish
        if self.kernel_id not in self.kernel_manager:
            self.connection.disconnect()
            raise HTTPError(404)

    async def open(self, kernel_id: str) -> None:
        """Turn off Nagle's algorithm.

        The kernel says "busy" before each picture. In a drag the browser delays its acknowledgement
        of that, and TCP would hold the picture back for 40 ms to wait for it.
        """
        self.set_nodelay(True)
        await super().open(kernel_id)

    def write_message(self, message: Any, binary: bool = False) -> None:
        """Drop what is sent to a closed page. Tornado reports that at once, or after the write."""
        try:
            sending = super().write_message(message, binary)
        except WebSocketClosedError:
            return
        if sending is not None:  # Voilà withholds some messages
            sending.add_done_callback(_allow_closed)

    def write_error(self, status_code: int, **_: Any) -> None:
        """Send the status alone: Jupyter's error page cannot be rendered under Voilà."""
        self.finish()


def _allow_closed(sending: asyncio.Future[None]) -> None:
    if not sending.cancelled() and not isinstance(sending.exception(), WebSocketClosedError):
        sending.result()
