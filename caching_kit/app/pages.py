"""The first response: a finished page, which takes no kernel."""

import gzip
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from jupyter_server.base.handlers import JupyterHandler
from tornado.web import HTTPError

from caching_kit.app import assets, layout, stills
from caching_kit.app.cells import Notebook
from caching_kit.app.folders import pages


class Site:
    """The pages of one folder, each kept compressed until its version changes."""

    def __init__(
        self,
        folder: Path,
        store: Path,
        *,
        base_url: str,
        voila: dict[str, Any],
        sleep_seconds: float,
        embed_origins: Sequence[str],
    ) -> None:
        self.folder, self.stills = folder, stills.Stills(store)
        self.base_url, self.embed_origins = base_url, embed_origins
        self._voila, self._sleep_seconds = voila, sleep_seconds
        self._pages: dict[tuple[str, str], tuple[str, bytes]] = {}

    def find(self, name: str) -> Path:
        """The notebook of this file name, if it is served."""
        if (path := next((page for page in pages(self.folder) if page.name == name), None)) is None:
            raise HTTPError(404)
        return path

    async def prepare(self) -> None:
        """Make every page, one at a time, so that no visitor waits for one."""
        for path in pages(self.folder):
            await self.page(path, "")

    async def page(self, path: Path, figure: str) -> bytes:
        """The gzipped page: the whole notebook, or one `figure` of it alone."""
        current = stills.version(path)
        version, page = self._pages.get((path.name, figure), ("", b""))
        if version == current:
            return page
        notebook, still = Notebook.read(path), await self.stills.get(path, current)
        if figure and figure not in still["figures"]:
            raise HTTPError(404)
        content = (
            layout.place("alone", still["figures"][figure])
            if figure
            else layout.body(notebook, still["outputs"])
        )
        live = {
            "lesson": notebook.name,
            "baseUrl": self.base_url,
            "sleepSeconds": self._sleep_seconds,
            "alone": figure,
            "version": current,
        }
        files = f"{self.base_url}voila/assets/{stills.code_version()}"
        places = {"fullStaticUrl": f"{files}/static", "fullLabextensionsUrl": f"{files}/extensions"}
        html = layout.page(
            notebook.title,
            content,
            home=self.base_url,
            files=f"{files}/course",
            style=still["style"],
            live=live if notebook.code else None,
            voila=self._voila | places,
            progress=notebook.name == "index",
        )
        page = gzip.compress(html.encode(), mtime=0)
        if not still["failed"]:
            self._pages[path.name, figure] = current, page
        return page


class PageHandler(JupyterHandler):
    """voila/render/NAME.ipynb, and with ?figure=KEY&alone one figure of it."""

    async def get(self, path: str = "") -> None:
        site: Site = self.settings["site"]
        if not path.endswith(".ipynb"):
            self.redirect(f"{self.base_url}voila/files/{path}")
            return
        figure = self.get_query_argument("figure", "") if "alone" in self.request.arguments else ""
        page = await site.page(site.find(path), figure)
        if figure:  # a whole lesson is never framed by another site
            ancestors = " ".join(["'self'", *site.embed_origins])
            self.set_header("Content-Security-Policy", f"frame-ancestors {ancestors}")
        self.set_header("Cache-Control", "no-cache")  # the browser asks if its copy still holds
        assets.send(self, page, "text/html")

    head = get

    def write_error(self, status_code: int, **_: Any) -> None:
        self.finish(error_page(status_code, self.base_url))


class Missing(PageHandler):
    """Any other address."""

    async def get(self, *_: str, **__: str) -> None:
        raise HTTPError(404)

    head = post = get


def error_page(status: int, home: str) -> str:
    """Voilà's own would load a style sheet from a CDN."""
    words = "<h1>There is no such page</h1>"
    if status not in (403, 404):
        words = f"<h1>This page could not be opened</h1><p>Error {status}. Please try again.</p>"
    back = f'<p><a href="{home}">Go to the list of lessons</a></p>'
    return layout.page("Sorry", f'<div class="ck-prose">{words}{back}</div>', home=home)
