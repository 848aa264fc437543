"""Seats: a page's script asks for a kernel, which runs the notebook, and gives it back."""

import asyncio
import contextlib
import json
import logging
import os
import uuid
from pathlib import Path
from typing import Any, NamedTuple

import nbformat
from jupyter_server._tz import utcnow
from jupyter_server.base.handlers import JupyterHandler
from tornado.web import HTTPError
from voila.execute import VoilaExecutor

from caching_kit.app import stills
from caching_kit.app.cells import Notebook
from caching_kit.app.folders import pages

log = logging.getLogger(__name__)
MAX_RECORD_BYTES = 200_000
_WIDGET = "application/vnd.jupyter.widget-view+json"
_CELL_SECONDS = 300


class Session(NamedTuple):
    """A kernel that has run a notebook. `outputs` are those of the cells that show widgets."""

    kernel: str
    version: str
    executor: VoilaExecutor
    outputs: dict[str, list[Any]]


class Seats:
    """Counts the visitors who hold a kernel or are about to. Spare kernels are extra."""

    def __init__(self, manager: Any, limit: int | None) -> None:
        self._manager, self._limit = manager, limit
        self._starting = 0
        self._taken: set[str] = set()
        self._spare: dict[Path, asyncio.Task[Session]] = {}
        # A crowd that arrives together is served in turn, or all would time out together.
        self._turns = asyncio.Semaphore(2 * (os.cpu_count() or 1))

    @property
    def full(self) -> bool:
        """Whether one more visitor would pass the limit."""
        self._taken &= set(self._manager.list_kernel_ids())
        return self._limit is not None and self._starting + len(self._taken) >= self._limit

    def preheat(self, folder: Path) -> None:
        """Keep a kernel ready for each notebook."""
        for path in pages(folder):
            if Notebook.read(path).code:
                self._spare[path] = asyncio.create_task(self._start(path))

    def is_waiting(self, kernel: str) -> bool:
        """Whether a kernel is spare, or still on its way to a visitor, and so only seems idle."""
        return kernel not in self._taken

    async def take(self, path: Path, record: str) -> dict[str, Any]:
        """A kernel with the notebook's widgets as the visitor's `record` left them."""
        self._starting += 1
        session = None
        try:
            session = await self._from_pool(path) or await self._start(path)
            models = [
                one["data"][_WIDGET]["model_id"]
                for cell in session.outputs.values()
                for one in cell
                if _WIDGET in one["data"]
            ]
            call = f"__import__('caching_kit_widgets').page.hand_over({models!r}, {record!r})"
            (printed,) = await _run(session.executor, call)
            self._taken.add(session.kernel)
            self._manager.get_kernel(session.kernel).last_activity = utcnow()
            return {
                "kernel": session.kernel,
                "outputs": session.outputs,
                **json.loads(printed.text),
            }
        except BaseException:
            if session is not None:
                await self.free(session.kernel)
            raise
        finally:
            self._starting -= 1
            if session is not None:
                session.executor.kc.stop_channels()

    async def free(self, kernel: str) -> None:
        """Shut a kernel down, if it is still there."""
        self._taken.discard(kernel)
        with contextlib.suppress(KeyError, HTTPError):
            await self._manager.shutdown_kernel(kernel)

    async def _from_pool(self, path: Path) -> Session | None:
        if path not in self._spare:
            return None
        waiting, self._spare[path] = self._spare[path], asyncio.create_task(self._start(path))
        with contextlib.suppress(Exception):  # a new kernel may do better
            session = await waiting
            alive = session.kernel in self._manager and await session.executor.km.is_alive()
            if alive and session.version == stills.version(path):
                return session
            session.executor.kc.stop_channels()
            await self.free(session.kernel)
        return None

    async def _start(self, path: Path) -> Session:
        async with self._turns:
            version, notebook, kernel = stills.version(path), Notebook.read(path), str(uuid.uuid4())
            executor = None
            try:
                await self._manager.start_kernel(kernel_id=kernel, kernel_name="python3", path="")
                executor = VoilaExecutor(
                    nbformat.v4.new_notebook(),
                    km=self._manager.get_kernel(kernel),
                    allow_errors=True,
                    record_timing=False,
                    timeout=_CELL_SECONDS,
                )
                executor.kc = await executor.async_start_new_kernel_client()
                await _run(executor, "import caching_kit_widgets.page as _; _.begin(); del _")
                outputs = {}
                for cell in notebook.code:
                    shown = [_for_page(one, path) for one in await _run(executor, cell.program)]
                    if any(_WIDGET in one["data"] for one in shown):
                        outputs[f"cell-{cell.number}"] = shown
                return Session(kernel, version, executor, outputs)
            except BaseException:
                if executor is not None and executor.kc is not None:
                    executor.kc.stop_channels()
                await self.free(kernel)
                raise


async def _run(executor: VoilaExecutor, source: str) -> list[Any]:
    cell = nbformat.from_dict(
        {"cell_type": "code", "source": source, "metadata": {}, "outputs": []}
    )
    executor.nb.cells.append(cell)
    await executor.async_execute_cell(cell, len(executor.nb.cells) - 1, store_history=False)
    return [output for output in cell.outputs if output.get("name") != "stderr"]


def _for_page(output: Any, path: Path) -> dict[str, Any]:
    if output.output_type == "error":
        log.error("%s: %s: %s", path.name, output.ename, output.evalue)
        return {
            "data": {"text/plain": "This part of the page could not be computed."},
            "metadata": {},
        }
    if output.output_type == "stream":
        return {"data": {"text/plain": output.text}, "metadata": {}}
    data = {_WIDGET: output.data[_WIDGET]} if _WIDGET in output.data else output.data
    return {"data": data, "metadata": output.metadata}


class _Handler(JupyterHandler):
    def check_xsrf_cookie(self) -> None:
        """A page in another site's frame gets no cookies. Each handler says why it needs none."""

    def write_error(self, status_code: int, **_: Any) -> None:
        self.finish({"status": status_code})


class StartHandler(_Handler):
    """POST voila/live/NAME.ipynb. Other sites cannot send JSON here: they fail a preflight."""

    _left = False

    def on_connection_close(self) -> None:
        self._left = True

    async def post(self, name: str) -> None:
        seats: Seats = self.settings["seats"]
        path = self.settings["site"].find(name)
        if self.request.headers.get("Content-Type") != "application/json":
            raise HTTPError(415)
        if seats.full:
            self.set_status(503)
            self.set_header("Retry-After", "3")
            self.finish({"busy": True})
            return
        too_long = len(self.request.body) > MAX_RECORD_BYTES
        record = "null" if too_long else self.request.body.decode(errors="replace")
        reply = await seats.take(path, record)
        if self._left:
            await seats.free(reply["kernel"])
        else:
            self.finish(reply | {"version": stills.version(path)})


class LeaveHandler(_Handler):
    """POST voila/api/shutdown/KERNEL. Whoever knows a kernel's random name could use it anyway."""

    async def post(self, kernel: str) -> None:
        await self.settings["seats"].free(kernel)
        self.set_status(204)
