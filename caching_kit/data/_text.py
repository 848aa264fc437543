"""Stage 1: from bytes to text, a piece at a time."""

import codecs
import io
import re
from collections.abc import Iterator
from contextlib import ExitStack
from typing import Any

from caching_kit._checks import refuse
from caching_kit.data._file import File
from caching_kit.data._report import Ambiguous, Report, quote
from caching_kit.data._unpack import PIECE, peek

LONGEST_LINE = 2**20

MARKS = {  # UTF-32 comes first, as its mark begins with that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
FOREIGN = {
    rb"\xd0\xcf\x11\xe0": "an old or locked Excel workbook",
    rb"%PDF": "a PDF document",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "a picture",
    rb"7z\xbc\xaf|\x28\xb5\x2f\xfd|(?s:.{257})ustar[\0 ]": "an archive",
    rb"(?i)(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html)": "a web page or an XML document",
}
CODE_PAGES = {
    "cp1251": "Cyrillic",
    "gbk": "Chinese, simplified",
    "cp950": "Chinese, traditional",
    "cp932": "Japanese",
    "cp949": "Korean",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp874": "Thai",
    "cp1250": "Central European",
    "cp1252": "Western European",
}
# Python's "surrogateescape" turns a byte b that is not UTF-8 into the character 0xDC00 + b.
ESCAPED = re.compile("[\udc80-\udcff]")
WESTERN = {0xDC00 + b: bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(128, 256)}


def decode(stream: Any, file: File, report: Report, stack: ExitStack) -> Iterator[str]:
    """The text in pieces, with every line end as "\\n"."""
    start = peek(stream)
    codec = _codec(start, file.encoding)
    guessed = codec == "utf-8" and file.encoding is None
    if guessed and file.exact_names:
        _ask_for_code_page(start)
    try:
        text = io.TextIOWrapper(stream, codec, "surrogateescape" if guessed else "strict")
    except LookupError:
        refuse("encoding", "the name of a text encoding", file.encoding)
    return _pieces(stack.enter_context(text), file.delimiter or "", report)


def _codec(start: bytes, encoding: str | None) -> str:
    for signature, kind in FOREIGN.items():
        if re.match(signature, start):
            raise ValueError(f"The file is {kind}. Save the table in it as CSV, and use that.")
    if encoding is not None:
        return encoding
    for mark, codec in MARKS.items():
        if start.startswith(mark):
            return codec
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 > 10 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def _is_binary(text: str) -> bool:
    return len(re.findall("[\0-\x08\x0e-\x19\x1c-\x1f]", text)) > 1 + len(text) / 30


def _ask_for_code_page(start: bytes) -> None:
    text = codecs.getincrementaldecoder("utf-8")("surrogateescape").decode(start)
    if not ESCAPED.search(text) or _is_binary(text):
        return
    # Western words have accents here and there; other scripts have them in every byte.
    word = re.search(rb"[\x80-\xff]{4}[^\0-\x3f]{0,16}|([\x81-\x9f][\x40-\xff]){3,8}", start)
    if word and ESCAPED.search(word[0][:-1].decode("utf-8", "surrogateescape")[:-2]):
        choices = {}
        for codec, script in CODE_PAGES.items():
            if "\ufffd" not in start.decode(codec, "replace")[:-1]:
                choices[f"{script}: {quote(word[0].decode(codec, 'ignore'))}"] = {"encoding": codec}
        if choices:
            raise Ambiguous("The file is not UTF-8, so which encoding reads correctly?", choices)


def _pieces(text: io.TextIOWrapper, delimiter: str, report: Report) -> Iterator[str]:
    try:
        piece = text.read(PIECE).lstrip("\ufeff")
        if _is_binary(piece.replace(delimiter, "")):
            raise ValueError("The file is binary, not text. Save the table as CSV, and use that.")
        while piece:
            if not piece.isascii() and ESCAPED.search(piece):
                report.note("Text that is not UTF-8 was read as Western European (Windows-1252).")
                piece = piece.translate(WESTERN)
            yield piece.replace("\0", "").replace("\x1a", "")  # padding, and DOS's end of file
            piece = text.read(PIECE)
    except UnicodeError:
        raise ValueError(
            f"The file is not valid {text.encoding} text: it is cut short, or in another encoding."
        ) from None


def split_lines(pieces: Iterator[str], report: Report) -> Iterator[str]:
    """The lines with their ends. The fence round text copied from a README counts as blank."""
    rest = ""
    for piece in pieces:
        text, end, rest = (rest + piece).rpartition("\n")
        if len(rest) > LONGEST_LINE:
            raise ValueError("A line has over a million characters, so the file is not a table.")
        if "```" in text:
            text = re.sub(r"(?m)^```\w*$", "", text)
        yield from io.StringIO(text + end)
    if rest.strip("` "):
        report.note("The last line has no line end. If the file was cut short, it may be wrong.")
        yield rest
