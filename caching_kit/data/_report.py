"""What a reader tells its user: questions, skipped rows and assumptions."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from caching_kit._checks import Ints
from caching_kit._display import Result

LINES_KEPT = 100
MOST_CHOICES = 40

Choices = dict[str, dict[str, Any]]
Preview = dict[str, tuple[str, ...]]  # each column's name -> its values in the first rows


class Ambiguous(ValueError):
    """The file can be read in several ways, and only its owner knows which is right.

    `question` is one sentence. `choices` maps the label of each answer to the keyword
    arguments to add to the call, the likeliest first. `examples` maps a label to the first values
    that its answer would read. `columns` and `preview` are those of the first answer's result.
    If the question is about a window, `sites` is the number of distinct sites in the whole file
    (of the radio and operator asked for); otherwise None.

    Examples
    --------
    >>> from caching_kit.data import read_popularity
    >>> try:
    ...     read_popularity(b"title,views,downloads\\nA,9,2\\nB,4,3\\n")
    ... except Ambiguous as error:
    ...     print(error.choices["“views”"])
    {'count': 'views'}
    """

    def __init__(self, question: str, choices: Choices, sites: int | None = None) -> None:
        self.question = question
        self.choices = dict(list(choices.items())[:MOST_CHOICES])
        self.sites = sites
        self.examples: dict[str, str] = {}
        self.columns: dict[str, str] = {}
        self.preview: Preview = {}
        super().__init__(question, self.choices, sites)

    def __str__(self) -> str:
        answers = (
            f"  {label}: {', '.join(f'{name}={value!r}' for name, value in arguments.items())}"
            + (f"\n      reads {self.examples[label]}" if self.examples.get(label) else "")
            for label, arguments in self.choices.items()
        )
        return "\n".join([f"{self.question} Add one of these to the call:", *answers])


@dataclass(frozen=True, repr=False)
class Skipped(Result):
    """The rows left out for one reason: their `count`, and the `lines` of the first 100.

    Lines count from 1. In JSON and KML they are the numbers of the records.

    Examples
    --------
    >>> from caching_kit.data import read_popularity
    >>> read_popularity(b"item,count\\nA,9\\nB,n/a\\nC,2\\n").skipped
    {'the count is not a number': Skipped(count=1, lines=(3,))}
    """

    count: int
    lines: tuple[int, ...]

    _shown: ClassVar = {
        "count": "rows left out",
        "lines": "of the first 100",
    }


class Report:
    """Collects the remarks on one file while it is read."""

    def __init__(self, max_rows: int) -> None:
        self.rows, self._max_rows = 0, max_rows
        self.columns: dict[str, str] = {}
        self.preview: Preview = {}
        self.notes: list[str] = []
        self._counts: dict[str, int] = {}
        self._lines: dict[str, list[int]] = {}
        self._examples: dict[str, str] = {}

    def allow(self, rows: int) -> None:
        if rows > self._max_rows:
            raise ValueError(f"The file has more than the limit of {self._max_rows:,} rows.")

    def count_row(self) -> None:
        self.rows += 1
        self.allow(self.rows)

    def note(self, sentence: str) -> None:
        if sentence not in self.notes:
            self.notes.append(sentence)

    def skip(self, reason: str, line: int, text: str = "") -> None:
        self._counts[reason] = self._counts.get(reason, 0) + 1
        if self._counts[reason] <= LINES_KEPT:
            self._lines.setdefault(reason, []).append(line)
            self._examples.setdefault(reason, text)

    def skip_all(self, reason: str, lines: Ints) -> None:
        """Skip many rows at once, for a reason that has not been given before."""
        if len(lines):
            self._counts[reason], self._lines[reason] = len(lines), lines[:LINES_KEPT].tolist()

    def skipped(self) -> dict[str, Skipped]:
        return {why: Skipped(n, tuple(self._lines[why])) for why, n in self._counts.items()}

    def fields(self) -> dict[str, Any]:
        """What every reader's result has."""
        read = {"columns": self.columns, "preview": self.preview, "rows": self.rows}
        return read | {"skipped": self.skipped(), "notes": tuple(self.notes)}

    def require_most(self, usable: int) -> None:
        """Refuse a file of which most rows failed: the rest would not be a fair sample."""
        if not self.rows:
            raise ValueError("The file has no rows of data.")
        if 2 * usable < self.rows:
            reason = max(self._counts, key=self._counts.__getitem__)
            example = self._examples.get(reason)
            raise ValueError(
                f"Only {usable:,} of the {self.rows:,} rows can be used. Most often {reason}, "
                f"as on line {self._lines[reason][0]}{f': {quote(example)}' if example else ''}."
            )


def tidy(text: str) -> str:
    """One spelling for text that looks the same, and that can always be written as UTF-8."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.encode(errors="replace").decode())
        text = text.replace("\xa0", " ").replace("\ufeff", "")
    return text.strip()


def words(name: str) -> list[str]:
    """The words of a column's name, without case or accents: "movieId" has "movie" and "id"."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|ID)", " ", name[:200])
    letters = unicodedata.normalize("NFKD", spaced.casefold())
    return re.findall(r"[^\W\d_]+|\d+", "".join(c for c in letters if not unicodedata.combining(c)))


def vocabulary(text: str) -> frozenset[str]:
    return frozenset(words(text))


TOTALS = vocabulary("total totals totale totaal sum summe gesamt somme suma итого всего 合计 合計")


def is_total(text: str) -> bool:
    found = set(words(text)) - {"grand"}
    return bool(found) and found <= TOTALS


def quote(text: str, longest: int = 50) -> str:
    """A piece of the file, short and printable enough for a message."""
    shown = "".join(c if c.isprintable() else " " for c in text[:longest])
    return f"“{shown}{'…' * (len(text) > longest)}”"


def listing(texts: Sequence[str]) -> str:
    return ", ".join(map(quote, texts[:12])) + ", …" * (len(texts) > 12)


def column_choices(argument: str, names: Iterable[str]) -> Choices:
    choices: Choices = {}
    for name in names:
        label = quote(name)  # shortened, so two names may share one
        choices[f"{label} ({len(choices) + 1})" if label in choices else label] = {argument: name}
    return choices


def one_part(argument: str, given: str | None, names: list[str], kind: str) -> str:
    """The part of a file that `argument` names, or else the only one."""
    if not names:
        raise ValueError(f"No {kind} holds a table.")
    if given is None and len(names) > 1:
        raise Ambiguous(f"Which {kind} holds the data?", column_choices(argument, names))
    if given is not None and given not in names:
        raise ValueError(f"No {kind} is called {quote(given)}. There are {listing(names)}.")
    return names[0] if given is None else given
