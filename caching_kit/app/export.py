"""`caching-kit export`: the pages as a static site, for any web host or for reading from disk."""

import re
import shutil
from concurrent.futures import ThreadPoolExecutor
from html import escape
from pathlib import Path

from caching_kit.app import layout
from caching_kit.app.cells import Notebook
from caching_kit.app.folders import lessons_folder, own_cache, pages
from caching_kit.app.lab import make_folder
from caching_kit.app.stills import Stills

_MARK = "caching-kit-export.txt"
_FONT = ("math.woff2", "math-licence.txt")


def export(folder: Path, *, live_url: str | None = None, source: Path | None = None) -> None:
    """Write the site to `folder`, which must be new, empty, or an earlier export."""
    source = source or lessons_folder()
    make_folder(folder)
    others = sorted(path.name for path in folder.iterdir() if not path.name.startswith("."))
    if others and _MARK not in others:
        raise ValueError(
            f"{folder} already holds other work, such as {others[0]}: use a new or empty folder"
        )
    print("Running the lessons. This takes a minute or so.", flush=True)
    with own_cache() as store, ThreadPoolExecutor(2) as pool:
        stills = Stills(store)
        try:
            # Nothing is written until all are made, so a failure leaves an earlier export whole.
            made = list(pool.map(lambda path: _page(path, stills, live_url), pages(source)))
        except BaseException:
            pool.shutdown(wait=False, cancel_futures=True)
            stills.stop()
            raise
    (folder / _MARK).write_text("Version 1. `caching-kit export` may overwrite the pages here.\n")
    for name, html in made:
        (folder / f"{name}.html").write_text(html, encoding="utf-8")
    for name in _FONT:
        shutil.copyfile(layout.TEMPLATE / name, folder / name)
    for picture in source.glob("images/*"):
        (folder / "images").mkdir(exist_ok=True)
        shutil.copyfile(picture, folder / "images" / picture.name)
    print(f"Wrote {len(made)} pages. Open {(folder / 'index.html').resolve()}")


def _page(path: Path, stills: Stills, live_url: str | None) -> tuple[str, str]:
    notebook = Notebook.read(path)
    still = stills.build(path, for_export=True)
    if still["failed"]:
        raise ValueError(f"a cell of {path.name} failed, as shown above, so nothing was written")
    content = layout.body(notebook, still["outputs"])
    content = re.sub(r'href="([\w-]+)\.ipynb', r'href="\1.html', content)
    live = f"{live_url.rstrip('/')}/voila/render/{path.name}" if live_url else ""

    def link(found: re.Match[str]) -> str:
        address = escape(f"{live}?figure={found[1]}")
        return f'<a class="ck-link" href="{address}">Open the live figure</a>' if live else ""

    content = re.sub(r'<span class="ck-links" data-figure="([\w-]+)">.*?</span>', link, content)
    settings = {"home": "index.html", "files": ".", "style": still["style"], "live_url": live}
    return notebook.name, layout.page(notebook.title, content, exported=True, **settings)
