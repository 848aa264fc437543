"""Who gets a page: lessons up to a cap on kernels, and pages without code to everyone."""

import re
from pathlib import Path
from typing import Any

import nbformat
from jupyter_core.utils import ensure_async
from nbconvert.filters.markdown_mistune import markdown2html_mistune
from tornado.web import HTTPError
from voila.tornado.handler import TornadoVoilaHandler

from caching_kit.app import workarounds
from caching_kit.app.folders import pages

_KERNEL_ID = re.compile(r'"kernelId": "([0-9a-f-]+)"')


class Seats:
    """Counts the visitors who hold a kernel or are about to. Preheated kernels are extra."""

    def __init__(self, limit: int | None) -> None:
        self.limit = limit
        self.loading = 0
        self.kernels: set[str] = set()

    def full(self, manager: Any) -> bool:
        """Whether one more visitor would pass the limit."""
        self.kernels &= set(manager.list_kernel_ids())
        return self.limit is not None and self.loading + len(self.kernels) >= self.limit


class PageHandler(TornadoVoilaHandler):
    """Renders one notebook of the served folder."""

    _left = False

    def on_connection_close(self) -> None:
        self._left = True

    async def get(self, path: str = "") -> None:
        if not path.endswith(".ipynb"):
            self.redirect_to_file(path)
            return
        folder = Path(self.contents_manager.root_dir)
        if path not in {page.name for page in pages(folder)}:
            raise HTTPError(404)
        notebook = nbformat.read(folder / path, as_version=4)
        if all(cell.cell_type == "markdown" for cell in notebook.cells):
            prose = "".join(markdown2html_mistune(cell.source) for cell in notebook.cells)
            self.write(self.render_template("prose.html", prose=prose))
        elif self.settings["seats"].full(self.kernel_manager):
            self.set_status(503)
            self.set_header("Retry-After", "20")
            self.write(self.render_template("busy.html"))
        else:
            await self._render(path, self.settings["seats"])

    async def _render(self, path: str, seats: Seats) -> None:
        workarounds.allow_shutdown_beacon(self)
        kernel_id = None
        seats.loading += 1
        try:
            async for html in self.get_generator(path=path):
                if kernel_id is None and (named := _KERNEL_ID.search(html)):
                    kernel_id = named[1]
                if not self._left:
                    self.write(html)
                    self.flush()
        finally:
            seats.loading -= 1
            if kernel_id is not None:
                seats.kernels.add(kernel_id)
        # A tab that closed while loading had no script yet with which to give its kernel back.
        if self._left and kernel_id is not None and kernel_id in self.kernel_manager:
            await ensure_async(self.kernel_manager.shutdown_kernel(kernel_id))
