"""Numbers as a sentence or an axis would print them."""

import math
from collections.abc import Iterable
from typing import Any

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def raised(whole: int) -> str:
    """-3 as ⁻³."""
    return str(whole).translate(_RAISED)


def lowered(whole: int) -> str:
    """12 as ₁₂."""
    return str(whole).translate(_LOWERED)


def power_of_ten(value: float) -> str:
    """A tick of a logarithmic axis: 0.01, 1000, 10⁶."""
    exponent = round(math.log10(value))
    return f"{value:g}" if -2 <= exponent <= 3 else f"10{raised(exponent)}"


def number(value: Any, digits: int = 3) -> str:
    """About three significant digits: 0.0176, 69,485, 2.34 × 10⁻⁹."""
    size = abs(float(value))
    if size == 0 or 1e-4 <= size < 10**digits - 0.5:
        return f"{value:.{digits}g}"
    if 1 <= size < 1e7:
        return f"{value:,.0f}"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{mantissa} × 10{raised(int(exponent))}"


def probability(value: Any) -> str:
    """Like `number`, but 0.99998 is not rounded to a certainty."""
    return number(value, 5 if value > 0.999 else 3)


def counted(count: int, noun: str, plural: str = "") -> str:
    """1 part, 3 parts."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(items: Iterable[object]) -> str:
    """1, 2 and 5."""
    *others, last = map(str, items)
    return f"{', '.join(others)} and {last}" if others else last
