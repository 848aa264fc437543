"""Stage 1: from a path or bytes to the bytes inside, within the limit on size."""

import bz2
import gzip
import io
import lzma
import os
import re
import zipfile
import zlib
from collections.abc import Iterable
from contextlib import ExitStack
from typing import Any

from caching_kit.data._file import File
from caching_kit.data._report import Report, one_part, quote

PIECE = 2**16
COMPRESSED: dict[bytes, Any] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d(1AY|\x17rE)": bz2.open,
    rb"\xfd7zXZ": lzma.open,
}
WORKBOOKS = {"xl/workbook.xml", "META-INF/manifest.xml"}  # members that mark xlsx and ods
NO_TABLE = re.compile(
    r"(^|/)(\.[^./]|__MACOSX|(readme|licen[cs]e)(\.txt)?$)|(/|\.(pdf|md|html?|png|jpe?g|gif|docx?))$",
    re.I,
)
DAMAGE = (EOFError, zipfile.BadZipFile, zlib.error, lzma.LZMAError)
DAMAGED = "The archive or workbook is damaged or cut short. Fetch it again."


def size_text(size: int) -> str:
    return f"{size / 1e6:,g} MB" if size >= 100_000 else f"{size:,} bytes"


def peek(stream: Any) -> bytes:
    stream.seek(0)
    start = stream.read(PIECE)
    stream.seek(0)
    return start


def unpack(file: File, report: Report, stack: ExitStack) -> tuple[Any, int, int]:
    """A stream, or the ZipFile of a workbook; then the stream's size in bytes and in lines."""
    stream: Any
    if isinstance(file.source, str | os.PathLike):
        stream = stack.enter_context(open(file.source, "rb"))  # noqa: SIM115 (the stack closes it)
    else:
        stream = io.BytesIO(file.source)
    if stream.seek(0, os.SEEK_END) > file.max_bytes:
        raise ValueError(f"The file is larger than the limit of {size_text(file.max_bytes)}.")
    try:
        for _ in range(3):  # a ZIP may hold a packed table, but may also hold itself
            size, lines = _measure(stream, file.max_bytes)
            start = peek(stream)
            if start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
                archive = stack.enter_context(zipfile.ZipFile(stream))
                if WORKBOOKS.intersection(archive.namelist()):
                    _check(archive.infolist(), file.max_bytes)
                    return archive, size, 0
                stream = stack.enter_context(archive.open(_member(archive, file, report)))
            elif opener := next((o for s, o in COMPRESSED.items() if re.match(s, start)), None):
                stream = stack.enter_context(opener(stream))
            else:
                return stream, size, lines
    except (*DAMAGE, OSError, NotImplementedError, UnicodeError, MemoryError):
        raise ValueError(DAMAGED) from None
    raise ValueError("The file is an archive of archives. Unpack it, and use the table in it.")


def _too_large(limit: int) -> ValueError:
    return ValueError(f"Once unpacked, the file is larger than the limit of {size_text(limit)}.")


def _measure(stream: Any, max_bytes: int) -> tuple[int, int]:
    """A quick first pass, so that a huge or damaged file is refused before any row is parsed."""
    size = feeds = returns = 0
    stream.seek(0)
    while piece := stream.read(PIECE):
        size += len(piece)
        feeds, returns = feeds + piece.count(b"\n"), returns + piece.count(b"\r")
        if size > max_bytes:
            raise _too_large(max_bytes)
    return size, feeds or returns


def _check(members: Iterable[zipfile.ZipInfo], max_bytes: int) -> None:
    """Trust the declared sizes: zipfile stops at them, though only for the two usual methods."""
    size = 0
    for member in members:
        size += member.file_size
        if size > max_bytes:
            raise _too_large(max_bytes)
        if member.header_offset < 0:
            raise ValueError(DAMAGED)
        if member.flag_bits & 1 or member.compress_type not in (0, zipfile.ZIP_DEFLATED):
            raise ValueError("The ZIP has a password or an unusual compression. Unpack it first.")


def _member(archive: zipfile.ZipFile, file: File, report: Report) -> str:
    names = sorted(archive.namelist(), key=lambda name: -archive.getinfo(name).file_size)
    if file.member is None:
        names = [name for name in names if not NO_TABLE.search(name)]
        names = [name for name in names if name == "doc.kml"] or names  # a KMZ's main file
    name = one_part("member", file.member, names, "file of the ZIP")
    _check([archive.getinfo(name)], file.max_bytes)
    report.note(f"The data were taken from {quote(name)} in the ZIP.")
    return name
