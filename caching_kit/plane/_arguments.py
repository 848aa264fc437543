"""Checks of the arguments that several of this package's modules take."""

from caching_kit._checks import Floats, choice, count, flag, real, reals, refuse
from caching_kit.coding._tables import smallest_factor

MAX_PARTS = 10**6


def is_coded(strategy: object) -> bool:
    return choice("strategy", strategy, ("uncoded", "coded")) == "coded"


def code(field_size: object, allow_zero: object) -> tuple[int | None, bool]:
    """A prime power, as only those are sizes of fields, or None; and the flag."""
    zero = flag("allow_zero", allow_zero)
    if field_size is None:
        return None, zero
    size = rest = count("field_size", field_size, minimum=2, maximum=2**32)
    prime = smallest_factor(size)
    while rest % prime == 0:
        rest //= prime
    if rest != 1:
        refuse("field_size", "a prime power", field_size)
    return size, zero


def window(width: object, height: object) -> tuple[float, float]:
    return real("width", width, above=0), real("height", height, above=0)


def points(positions: object, *, minimum: int = 1) -> Floats:
    array = reals("positions", positions)
    if array.ndim != 2 or array.shape[1] != 2 or len(array) < minimum:
        refuse("the shape of positions", f"(n, 2) with n at least {minimum}", array.shape)
    return array


def points_inside(positions: object, size: tuple[float, float], *, minimum: int = 1) -> Floats:
    array = points(positions, minimum=minimum)
    outside = ((array < 0) | (array > size)).any(axis=1)
    if outside.any():
        refuse("positions", f"inside [0, {size[0]:g}] × [0, {size[1]:g}]", array[outside][0])
    return array
