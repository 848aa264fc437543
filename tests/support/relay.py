"""A network between the browser and a server on loopback, which can be slow or can fail."""

import asyncio
import contextlib
import threading
import time
from urllib.parse import urlsplit


class Relay:
    """`mode` is "open", "cut", "stall", "stall sockets" or "no sockets".

    `bits` a second are shared by all that comes down, and `delay` is the round trip in seconds.
    Unlike the browser's own throttling, this slows WebSockets too.
    """

    def __init__(self, server, bits=None, delay=0):
        self.mode, self.received = "open", 0
        self._target, self._bits, self._delay = urlsplit(server.url).port, bits, delay
        self._free_at = 0

    def page(self, name):
        return f"http://127.0.0.1:{self.port}/voila/render/{name}.ipynb"

    def __enter__(self):
        ready = threading.Event()

        async def serve():
            self._loop, self._stop = asyncio.get_running_loop(), asyncio.Event()
            server = await asyncio.start_server(self._join, "127.0.0.1", 0)
            self.port = server.sockets[0].getsockname()[1]
            ready.set()
            await self._stop.wait()
            server.close()

        self._thread = threading.Thread(target=asyncio.run, args=[serve()])
        self._thread.start()
        ready.wait()
        return self

    def __exit__(self, *_):
        self._loop.call_soon_threadsafe(self._stop.set)
        self._thread.join()

    async def _join(self, browser_in, browser_out):
        with contextlib.suppress(OSError, asyncio.CancelledError), contextlib.ExitStack() as ends:
            ends.callback(browser_out.close)
            await asyncio.sleep(self._delay)  # TCP's handshake
            server_in, server_out = await asyncio.open_connection("127.0.0.1", self._target)
            ends.callback(server_out.close)
            link = {"socket": False}
            jobs = [
                asyncio.create_task(job)
                for job in (
                    self._carry(browser_in, server_out, link, down=False),
                    self._carry(server_in, browser_out, link, down=True),
                    self._until_cut(),
                )
            ]
            for job in jobs:
                ends.callback(job.cancel)
            await asyncio.wait(jobs, return_when=asyncio.FIRST_COMPLETED)
            await asyncio.sleep(self._delay)  # for what is still on its way

    async def _until_cut(self):
        while self.mode != "cut":
            await asyncio.sleep(0.05)

    async def _carry(self, source, sink, link, down):
        with contextlib.suppress(OSError):
            while (data := await source.read(4096)) and self.mode != "cut":
                if not down and b"Upgrade: websocket" in data:
                    link["socket"] = True
                    if self.mode == "no sockets":
                        data = data.replace(b"Upgrade: websocket\r\n", b"")
                while self.mode == "stall" or (self.mode == "stall sockets" and link["socket"]):
                    await asyncio.sleep(0.05)
                self.received += len(data) * down
                if down and self._bits:
                    self._free_at = (
                        max(self._free_at, time.monotonic()) + 8 * len(data) / self._bits
                    )
                    await asyncio.sleep(self._free_at - time.monotonic())
                if self._delay:
                    self._loop.call_later(self._delay / 2, sink.write, data)
                else:
                    sink.write(data)
