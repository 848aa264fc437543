"""Scripts, styles and the font: compressed once, and cached for good under a versioned path."""

import functools
import gzip
from collections.abc import Mapping, Sequence
from pathlib import Path

from tornado.web import HTTPError, RequestHandler

# Not from `mimetypes`: on some Windows machines it calls a script plain text, and it is refused.
TYPES = {
    ".js": "text/javascript",
    ".css": "text/css",
    ".svg": "image/svg+xml",
    ".png": "image/png",
    ".woff": "font/woff",
    ".woff2": "font/woff2",
    ".ttf": "font/ttf",
}


def send(handler: RequestHandler, compressed: bytes, kind: str) -> None:
    """Finish a reply with gzipped content, unpacked if the client cannot do that."""
    handler.set_header("Content-Type", f"{kind}; charset=utf-8" if "text" in kind else kind)
    handler.set_header("Vary", "Accept-Encoding")
    if "gzip" in handler.request.headers.get("Accept-Encoding", ""):
        handler.set_header("Content-Encoding", "gzip")
        handler.finish(compressed)
    else:
        handler.finish(gzip.decompress(compressed))


@functools.lru_cache(maxsize=512)
def _compressed(path: Path, changed: int) -> bytes:
    return gzip.compress(path.read_bytes(), mtime=0)


class AssetHandler(RequestHandler):
    """Serves assets/VERSION/KIND/FILE from the folders of that kind. The version is only a name."""

    def initialize(self, folders: Mapping[str, Sequence[str]]) -> None:
        self._folders = folders

    def get(self, kind: str, name: str) -> None:
        parts = name.split("/")
        if any(not part or part.startswith(".") or {"\\", ":", "\0"} & set(part) for part in parts):
            raise HTTPError(404)
        for folder in self._folders.get(kind, ()):
            path = Path(folder, *parts)
            if path.suffix in TYPES and path.is_file():
                self.set_header("Cache-Control", "public, max-age=31536000, immutable")
                return send(self, _compressed(path, path.stat().st_mtime_ns), TYPES[path.suffix])
        raise HTTPError(404)

    def compute_etag(self) -> None:
        return None
