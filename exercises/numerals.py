"""Read a number as people type it: 0,5, 1/3, 2e-2, 5%, 12 500, 3×10^-4, 4!, 15*(1-0.95^30)."""

import math
import re

MAX_LENGTH = 60
_HOW = "Type one number, such as 0.25, 1/4 or 25%, or a calculation such as 1 - 0.9^3."
_UNITS = {
    "m": r"m|met(re|er)s?",
    "m²": r"m²|m ?(\^|xx)? ?2|(sq\.?|square) ?(m|met(re|er)s?)",
    "copies": r"cop(y|ies)",
}
_EITHER = re.compile(r"(?<![\d.,])([1-9]\d{0,2}),(\d{3})(?![\d.,])")  # thousands, or a decimal
_SIGNS = str.maketrans("−–×·*’", "--xxx'")
_RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_POWER = re.compile(r"(?:(.+?) ?x ?)?10 ?(?:\^|xx) ?\(?([-+]?\d{1,3})\)?|(.+?)e([-+]?\d{1,3})")


def _plain(text: str) -> float:
    """A decimal with any grouping of thousands."""
    sign, digits = (-1 if text.startswith("-") else 1), re.sub(r"^[-+] ?", "", text)
    if re.fullmatch(r"\d+[.,]?\d*|[.,]\d+", digits):
        return sign * float(digits.replace(",", "."))
    grouped = re.fullmatch(r"([1-9]\d{0,2}([ ,.'_])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?", digits)
    if grouped is None:
        raise ValueError(_HOW)
    return sign * float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")


def _scaled(text: str) -> float:
    power = _POWER.fullmatch(text)
    if power is None:
        return _plain(text)
    return _plain(power[1] or power[3] or "1") * float(f"1e{power[2] or power[4]}")


def _calculated(text: str) -> float:
    """Arithmetic, through the grammar of formulas."""
    from caching_kit_exercises import algebra  # SymPy would slow the opening of every page

    text = re.sub(r"(?<=\d)[ '](?=\d{3}\b)", "", text)
    if not re.search(r"[\da-zπ]", text) or re.search(r"\d \.?\d|[.,]\d*[.,]\d", text):
        raise ValueError(_HOW)
    text = re.sub(r"(\d*\.?\d+)e([-+]?\d+)", r"(\1*10^(\2))", text)  # but 13e^-4 is 13·e⁻⁴
    text = re.sub(r"(?<![ea])x", "*", text.replace("xx", "^"))  # not the x of exp or max
    return float(algebra.evaluate(algebra.parse(text, ()).expression, {}))


def _value(text: str) -> float:
    share = 100 if text.endswith("%") else 1
    text = text.removesuffix("%").strip()
    top, slash, bottom = text.partition("/")
    try:
        value, divisor = _scaled(top.strip()), _scaled(bottom.strip()) if slash else 1
    except ValueError:
        value, divisor = _calculated(text), 1
    if divisor == 0:
        raise ValueError("That fraction divides by zero.")
    if not math.isfinite(value / divisor):
        raise ValueError("That number is too large.")
    return value / divisor / share


def readings(text: str, unit: str = "") -> list[float]:
    """What `text` may mean: 44,200 has two values. The ValueError is worded for the learner."""
    if len(text) > MAX_LENGTH:
        raise ValueError(f"That is more than {MAX_LENGTH} characters. {_HOW}")
    text = " ".join(text.lower().translate(_SIGNS).split()).lstrip("=≈~ ")
    if unit:
        spellings = _UNITS.get(unit, re.escape(unit.lower().removesuffix("s")) + "s?")
        text = re.sub(rf"(?<![a-z]) ?({spellings})$", "", text).strip()
    text = re.sub("10(⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)", lambda m: f"10^{m[1].translate(_RAISED)}", text)
    forms = dict.fromkeys(_EITHER.sub(joined, text) for joined in (r"\1\2", r"\1.\2"))
    return list(map(_value, forms))


def read_number(text: str, unit: str = "") -> float:
    """The first of the `readings`, in which a comma before three digits marks thousands."""
    return readings(text, unit)[0]
