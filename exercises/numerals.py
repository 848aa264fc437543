"""Read a number as people type it: 0.5, 0,5, 1/3, 2e-2, 5%, 12 500, 3×10^-4."""

import math
import re

MAX_LENGTH = 60
_HOW = "Type one number, such as 0.25, 1/4, 2.5e-1 or 25%."
_SIGNS = str.maketrans("−–×·*’", "--xxx'")
_RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_POWER = re.compile(r"(?:(.+?) ?x ?)?10 ?(?:\^|xx) ?\(?([-+]?\d{1,3})\)?|(.+?)e([-+]?\d{1,3})")


def _plain(text: str) -> float:
    """A decimal with any grouping of thousands."""
    sign, digits = (-1 if text.startswith("-") else 1), re.sub(r"^[-+] ?", "", text)
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        raise ValueError(
            f"Do you mean {digits.replace(',', '')} or {digits.replace(',', '.')}? "
            "A comma can mean either, so please type it in one of those two ways."
        )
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


def read_number(text: str, unit: str = "") -> float:
    """The value of `text`, which may end in `unit`. The ValueError is worded for the learner."""
    if len(text) > MAX_LENGTH:
        raise ValueError(f"That is more than {MAX_LENGTH} characters. {_HOW}")
    text = " ".join(text.lower().translate(_SIGNS).split()).lstrip("=≈~ ")
    if unit:
        text = text.removesuffix(unit.lower()).removesuffix(unit.lower().rstrip("s")).strip()
    text = re.sub("10(⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)", lambda m: f"10^{m[1].translate(_RAISED)}", text)
    share = 100 if text.endswith("%") else 1
    top, slash, bottom = text.removesuffix("%").partition("/")
    divisor = _scaled(bottom.strip()) if slash else 1
    if divisor == 0:
        raise ValueError("That fraction divides by zero.")
    value = _scaled(top.strip()) / divisor / share
    if not math.isfinite(value):
        raise ValueError("That number is too large.")
    return value
