"""A file, with all that its owner and its reader say about how to open it."""

import os
from collections.abc import Callable
from dataclasses import dataclass

from caching_kit._checks import count, refuse

Source = str | os.PathLike[str] | bytes | bytearray | memoryview

MAX_BYTES, MAX_ROWS = 2_000_000_000, 20_000_000


@dataclass
class File:
    source: Source
    encoding: str | None
    delimiter: str | None
    header_line: int | None
    key: str | None
    member: str | None
    max_rows: int
    max_bytes: int
    is_heading: Callable[[str], bool]  # whether a cell is a familiar name for a column
    is_value: Callable[[str], bool] = lambda line: False  # whether spaces belong to one value
    exact_names: bool = True  # whether a doubtful encoding is worth a question

    def __post_init__(self) -> None:
        if not isinstance(self.source, str | os.PathLike | bytes | bytearray | memoryview):
            refuse("source", "a path or the bytes of a file", self.source)
        self.max_rows = count("max_rows", self.max_rows)
        self.max_bytes = count("max_bytes", self.max_bytes)
        if self.header_line is not None:
            self.header_line = count("header_line", self.header_line, minimum=0, maximum=100)
        for name in ("encoding", "delimiter", "key", "member"):
            if not isinstance(getattr(self, name), str | None):
                refuse(name, "a string", getattr(self, name))
        if self.delimiter in ("", '"', "\r"):
            refuse("delimiter", "the text between two columns", self.delimiter)
