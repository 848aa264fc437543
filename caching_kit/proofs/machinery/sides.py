"""Both sides of a result as curves, for the plot beside its derivation."""

from dataclasses import dataclass

from caching_kit._checks import Floats


@dataclass(frozen=True, eq=False)
class Sides:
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


@dataclass(frozen=True)
class Parameters:
    """What a reader can vary in such a plot."""

    parts: int
    exponent: float
    field_size: int
    files: int
    tau: float
    radius: int
