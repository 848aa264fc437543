"""What a reader can take hold of in a picture. The browser lays a real button over each.

So they work by mouse, by finger and by keyboard alike. A handle draws nothing: its plot does.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

Values = Mapping[str, Any]  # new values for some of an explorer's controls


@dataclass(frozen=True)
class Grip:
    """A point to drag. `move(x, y)` gives the values, and an arrow key moves it by `step`."""

    label: str
    x: float
    y: float
    move: Callable[[float, float], Values]
    step: tuple[float, float]


@dataclass(frozen=True)
class Key:
    """A rectangle to press, which sets `values`. `down` says whether it is on, if it can be."""

    label: str
    corners: tuple[float, float, float, float]
    values: Values
    down: bool | None = None


Handle = Grip | Key


def snapped(value: float, low: int, high: int, step: int = 1) -> int:
    """The nearest multiple of `step` from `low` to `high`."""
    return round(min(max(value, low), high) / step) * step


def toggled(chosen: tuple[int, ...], item: int) -> tuple[int, ...]:
    """`chosen` without the item if it is there, and otherwise with it at the end."""
    return tuple(one for one in chosen if one != item) if item in chosen else (*chosen, item)
