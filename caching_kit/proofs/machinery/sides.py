"""Both sides of a result as curves, for the plot beside its derivation."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

from caching_kit._checks import Floats
from caching_kit._display import Result


@dataclass(frozen=True, eq=False, repr=False)
class Sides(Result):
    """`left` is found the long way and `right` from the closed form, both against `x`.

    `relation` is "=", "≤" or "→". The labels are plain text. The limits do not depend on the
    parameters, so one pair of axes serves them all.
    """

    x: Floats
    left: Floats
    right: Floats
    relation: str
    x_label: str
    y_label: str
    left_label: str
    right_label: str
    x_limits: tuple[float, float]
    y_limits: tuple[float, float]

    _shown: ClassVar = {
        "left_label": "what .left is",
        "relation": "between the two",
        "right_label": "what .right is",
    }

    def _columns(self) -> Mapping[str, Any]:
        return {self.x_label: self.x, "left": self.left, "right": self.right}


@dataclass(frozen=True)
class Parameters:
    """What a reader can vary in such a plot."""

    parts: int
    exponent: float
    field_size: int
    files: int
    tau: float
    radius: int
