"""Argument checks shared by the whole library.

Each takes the argument's name and value, and returns the value in the type that the
mathematics needs, or raises ValueError naming the argument, the rule and the value.
A plural name (`counts`, `reals`) accepts arrays; the singular wants one number.
"""

import reprlib
from collections.abc import Sequence
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

LARGEST_COUNT = 2**53  # beyond this a float cannot tell one whole number from the next
LARGEST_ARRAY = 50_000_000  # elements: 400 MB of floats


def refuse(name: str, rule: str, value: object) -> NoReturn:
    """Raise the library's one form of complaint."""
    if isinstance(value, np.generic | np.ndarray) and value.size <= 100:
        value = value.tolist()
    raise ValueError(f"{name} must be {rule}, got {reprlib.repr(value)}")


def _numbers(name: str, value: Any, rule: str) -> NDArray[Any]:
    try:
        array = np.asarray(value)
    except (TypeError, ValueError):
        refuse(name, rule, value)
    # NumPy would quietly read [1, True] as [1, 1].
    hides_bool = isinstance(value, list | tuple) and any(
        isinstance(item, bool | np.bool_) for item in np.asarray(value, dtype=object).flat
    )
    if array.dtype.kind not in "iuf" or hides_bool:
        refuse(name, rule, value)
    return array


def _single(name: str, array: NDArray[Any]) -> Any:
    if array.ndim:
        refuse(name, "a single number", array)
    return array.item()


def counts(name: str, value: object, *, minimum: int = 1, maximum: int = LARGEST_COUNT) -> Ints:
    """Whole numbers from `minimum` to `maximum`; 3.0 passes as 3."""
    rule = f"a whole number from {minimum} to {maximum:,}"
    array = _numbers(name, value, rule)
    good = (array >= minimum) & (array <= maximum)
    if array.dtype.kind == "f":
        good &= array == np.floor(array)
    if not good.all():
        refuse(name, rule, array[~good][0])
    return array.astype(np.int64)


def count(name: str, value: object, *, minimum: int = 1, maximum: int = LARGEST_COUNT) -> int:
    """One whole number from `minimum` to `maximum`."""
    return _single(name, counts(name, value, minimum=minimum, maximum=maximum))


def reals(
    name: str,
    value: object,
    *,
    above: float | None = None,
    minimum: float | None = None,
    below: float | None = None,
    maximum: float | None = None,
    infinite: bool = False,
) -> Floats:
    """Real numbers within the limits; `above` and `below` are strict. NaN never passes."""
    limits = [
        (words, test, limit)
        for words, test, limit in (
            ("above", np.greater, above),
            ("at least", np.greater_equal, minimum),
            ("below", np.less, below),
            ("at most", np.less_equal, maximum),
        )
        if limit is not None
    ]
    kind = "a number" if infinite else "a finite number"
    rule = f"{kind} {' and '.join(f'{words} {limit:.10g}' for words, _, limit in limits)}".strip()
    array = _numbers(name, value, rule).astype(np.float64)
    good = ~np.isnan(array) if infinite else np.isfinite(array)
    for _, test, limit in limits:
        good &= test(array, limit)
    if not good.all():
        refuse(name, rule, array[~good][0])
    return array


def real(name: str, value: object, **limits: Any) -> float:
    """One real number, with the limits of `reals`."""
    return _single(name, reals(name, value, **limits))


def amounts(name: str, value: object, **limits: Any) -> Floats:
    """`reals` as they were meant, for sizes at which a last digit decides a tie.

    A float32 0.7 is 0.7 and not 0.69999999, and 0.07 × 100 is 7 and not 7.000000000000001.
    """
    array = _numbers(name, value, "a number")
    if array.dtype.kind == "f":
        meant = array.astype(str).astype(float) if array.itemsize < 8 else array
        whole = np.rint(meant)
        value = np.where(np.isclose(meant, whole, rtol=1e-15, atol=0), whole, meant)
    return reals(name, value, **limits)


def amount(name: str, value: object, **limits: Any) -> float:
    """One of `amounts`."""
    return _single(name, amounts(name, value, **limits))


def probabilities(name: str, value: object) -> Floats:
    """A vector of probabilities that sum to 1, with any rounding error divided out."""
    array = reals(name, value, minimum=0, maximum=1)
    if array.ndim != 1:
        refuse(f"the shape of {name}", "(n,)", array.shape)
    total = array.sum()
    if abs(total - 1) > 1e-6:
        refuse(f"the sum of {name}", "1", total)
    return array / total


def flag(name: str, value: object) -> bool:
    """True or False, and nothing that merely looks like them."""
    if not isinstance(value, bool | np.bool_):
        refuse(name, "True or False", value)
    return bool(value)


def choice(name: str, value: object, options: Sequence[str]) -> str:
    """One of a few words."""
    if not isinstance(value, str) or value not in options:
        refuse(name, " or ".join(map(repr, options)), value)
    return value


def seed_value(seed: object) -> int:
    """A seed. None is refused, so that every run can be repeated."""
    if isinstance(seed, bool) or not isinstance(seed, int | np.integer) or seed < 0:
        refuse("seed", "a whole number, at least 0", seed)
    return int(seed)


def generator(seed: object) -> np.random.Generator:
    """The random generator of a seed."""
    return np.random.default_rng(seed_value(seed))


def common_shape(**arrays: NDArray[Any]) -> tuple[int, ...]:
    """The shape to which the named arrays broadcast."""
    shapes = {name: array.shape for name, array in arrays.items()}
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        refuse(", ".join(shapes), "of shapes that broadcast together", list(shapes.values()))


def affordable(name: str, size: float, *, limit: int = LARGEST_ARRAY) -> None:
    """Refuse work that would fill the memory; `name` says which product is too large."""
    if not size <= limit:
        refuse(name, f"at most {limit:,}", size)
