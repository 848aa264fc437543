"""Numbers, angles and pairs of coordinates, as people write them."""

import re
import unicodedata
from collections.abc import Callable
from decimal import Decimal
from math import isnan, nan

from caching_kit.data._report import Ambiguous, Report, quote

SYMBOLS = str.maketrans("−–º˚′’‘´″”“", "--°°''''\"\"\"")
NUMBER = {
    mark: re.compile(
        rf"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}(?P<gap>[{group} '])(?:\d{{2,3}}(?P=gap))*\d{{3}})"
        rf"(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d{{1,3}})?",
        re.ASCII,
    )
    for mark, group in (".,", ",.")
}
PART = r"(\d+(?:\.\d*)?)"
ANGLE = re.compile(
    rf"([NSEW]?) ?([-+]?){PART}(?:(?: ?[°D:] ?|[ -]){PART}(?:(?: ?['M:] ?|[ -]){PART})?)?"
    r""" ?(?:''|[°'"M])? ?([NSEW]?)""",
    re.ASCII,
)
LETTER_INSIDE = re.compile(r"""(\d{1,3})([NSEW]) ?(\d\d?(?=')|\d\d(?=\d\d))'? ?([\d.]*)['"]*""")
PLAIN = r"([-+]?[\d.]+(?:[eE][-+]?\d+)?)"
POINT = re.compile(
    rf"(?:SRID=\d+;)?POINT ?Z? ?\( ?{PLAIN} {PLAIN}[ )]|\{{.*coordinates\W+?\[ ?{PLAIN}, ?{PLAIN}",
    re.IGNORECASE,
)
SEPARATORS = [re.compile(s) for s in (r"[;/|]", r", ", r" ", r",", r"(?<=[NSEW])(?=\d)")]


def _plain(text: str) -> str:
    """ASCII digits, signs and spaces, with an accountant's minus sign moved to the front."""
    if len(text) > 200:
        return ""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.translate(SYMBOLS))
    text = " ".join(text.split())
    if text.endswith(("-", ")")) and (negative := re.fullmatch(r"\(([\d.,]+)\)|([\d.,]+)-", text)):
        return f"-{negative[1] or negative[2]}"
    return text


def number(text: str, mark: str) -> Decimal | None:
    """The exact value of the text with this decimal mark, or None."""
    text = _plain(text)
    if not NUMBER[mark].fullmatch(text):
        return None
    return Decimal(re.sub(rf"[^-+\deE{mark}]", "", text).replace(",", "."))


def is_number(text: str) -> bool:
    return number(text, ".") is not None or number(text, ",") is not None


def mostly(test: Callable[[str], object], texts: list[str]) -> bool:
    return bool(texts) and 2 * sum(bool(test(text)) for text in texts) >= len(texts)


class Numbers:
    """Reads one column, settling its decimal mark when the first value depends on it."""

    def __init__(
        self, sample: list[str], report: Report, *, mark: str | None, commas: bool, whole: bool
    ) -> None:
        self.sample, self.report, self.mark = sample, report, mark
        self.commas, self.whole = commas, whole  # between the fields; whole numbers expected

    def read(self, text: str) -> Decimal | None:
        if self.mark is None:
            if (value := number(text, ".")) == number(text, ","):
                return value
            self.mark = self._settle(text)
        return number(text, self.mark)

    def _settle(self, text: str) -> str:
        sample = [*self.sample, text]
        point, comma = (sum(number(t, mark) is not None for t in sample) for mark in ".,")
        if point != comma:
            return "." if point > comma else ","
        # All the marks stand before three digits. Beside bare whole numbers, they group them.
        if self.whole and any(t.isdigit() for t in sample):
            mark = "." if "," in text else ","
        elif self.commas and not (self.whole and "." in text):
            mark = "."
        else:
            readings = {mark: number(text, mark) for mark in ".,"}
            raise Ambiguous(
                f"Which is the decimal mark in numbers such as {quote(text)}?",
                {
                    f"The {word}" + (f": this is {value}" if value else ""): {"decimal": mark}
                    for word, (mark, value) in zip(
                        ("point", "comma"), readings.items(), strict=True
                    )
                },
            )
        if mark not in text:
            self.report.note(f"Numbers such as {quote(text)} were read as thousands.")
        return mark


def angle(text: str) -> tuple[float, str]:
    """Degrees (NaN if unreadable), and the letter of the hemisphere if there is one."""
    text = _plain(text).replace(",", ".")
    if inside := LETTER_INSIDE.fullmatch(text):  # before float, to which 20E0040 is a number
        text = "{0}°{2}'{3}{1}".format(*inside.groups())
    try:
        return float(text), ""
    except ValueError:
        pass
    # In 52d30m44s the last letter means seconds, not south.
    found = ANGLE.fullmatch(re.sub(r"(M ?[\d.]+)S", r'\1"', text.upper()))
    if not found:
        return nan, ""
    before, sign, *parts, after = found.groups()
    given, letter = [part for part in parts if part], before + after
    if (
        len(letter) > 1
        or (sign == "-" and letter in ("N", "E"))
        or any("." in part for part in given[:-1])
        or any(float(part) > 60 for part in given[1:])
    ):
        return nan, ""
    degrees = sum(float(part) / 60**place for place, part in enumerate(given))
    return -degrees if sign == "-" or letter in ("S", "W") else degrees, letter


def orient(first: tuple[float, str], second: tuple[float, str]) -> tuple[float, float, bool]:
    """Two angles, and whether letters showed which is the latitude. If so, it comes first."""
    north, east = ("N", "S"), ("E", "W")
    straight, turned = (
        first[1] in north or second[1] in east,
        first[1] in east or second[1] in north,
    )
    if straight and turned:
        return nan, nan, False
    return (second[0], first[0], True) if turned else (first[0], second[0], straight)


def pair(text: str) -> tuple[float, float, bool]:
    """Both coordinates from one cell, as `orient` gives them."""
    text = _plain(text)
    if point := POINT.match(text):
        x, y = filter(None, point.groups())
        return angle(y)[0], angle(x)[0], True
    text = text.strip("()[] ")
    if not isnan(angle(text)[0]):  # N 52 30 44 is one angle, though it splits in two
        return nan, nan, False
    for separator in SEPARATORS:
        parts = separator.split(text)
        if len(parts) % 2 == 0:
            glue, half = "," if separator.pattern == "," else " ", len(parts) // 2
            if parts[half - 1].endswith(","):
                continue
            both = orient(angle(glue.join(parts[:half])), angle(glue.join(parts[half:])))
            if not isnan(both[0] + both[1]):
                return both
    return nan, nan, False
