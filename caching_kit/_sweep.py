"""Broadcasting for the arguments that a formula can take only one value at a time."""

import math
from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import numpy as np

from caching_kit._checks import affordable, common_shape, refuse

P = ParamSpec("P")
R = TypeVar("R")
MAX_CALLS = 100_000


def broadcasts(
    *looped: str, vectorised: Sequence[str] = (), pad: float | Sequence[float] = 0
) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Let the `looped` keyword arguments be arrays, by calling the function for each value.

    They broadcast with the `vectorised` ones, which the function takes as arrays by itself. If one
    call gives a vector or a table, its axes come last, and short ones are filled up with `pad`.
    """

    def decorate(function: Callable[..., Any]) -> Any:
        @wraps(function)
        def swept(*args: Any, **kwargs: Any) -> Any:
            loops = _arrays(kwargs, looped, object)  # each value reaches the checks as it was given
            if not loops:
                return function(*args, **kwargs)
            whole = _arrays(kwargs, vectorised, None)
            shape = common_shape(**loops, **whole)
            steps = np.broadcast_shapes((1,) * len(shape), *(one.shape for one in loops.values()))
            affordable(f"the size of {' × '.join(loops)}", math.prod(steps), limit=MAX_CALLS)
            places, results = [], []
            for step in np.ndindex(steps):
                # Along an axis that no loop runs over, one call gives all the values.
                place = tuple(
                    i if n == size else slice(None)
                    for i, n, size in zip(step, steps, shape, strict=True)
                )
                here = {name: np.broadcast_to(one, steps)[step] for name, one in loops.items()}
                here |= {name: np.broadcast_to(one, shape)[place] for name, one in whole.items()}
                places.append(place)
                results.append(function(*args, **kwargs | here))
            return _join(results, places, shape, pad)

        return swept

    return decorate


def _arrays(arguments: dict[str, Any], names: Sequence[str], dtype: type | None) -> dict[str, Any]:
    found = {}
    for name in names:
        value = arguments.get(name)
        if value is None or isinstance(value, int | float):
            continue
        try:
            shape = np.shape(value)
        except ValueError:
            refuse(name, "a number, or a rectangular array of numbers", value)
        if 0 in shape:
            refuse(name, "at least one number", value)
        if shape:
            found[name] = np.asarray(value, dtype=dtype)
    return found


def _join(results: list[Any], places: list[Any], shape: tuple[int, ...], pad: Any) -> Any:
    """One array from the results of the calls. A result with fields gets an array for each."""
    first = results[0]
    if hasattr(first, "__dataclass_fields__"):
        columns = {name: [vars(one)[name] for one in results] for name in vars(first)}
        return type(first)(**{k: _join(v, places, shape, pad) for k, v in columns.items()})
    if isinstance(first, tuple):
        pads = np.broadcast_to(pad, len(first))
        joined = [
            _join([one[i] for one in results], places, shape, pads[i]) for i in range(len(first))
        ]
        return getattr(first, "_make", tuple)(joined)
    arrays = [np.asarray(one) for one in results]
    swept_axes = sum(isinstance(index, slice) for index in places[0])
    own_shapes = [array.shape[swept_axes:] for array in arrays]
    own = tuple(map(max, zip(*own_shapes, strict=True)))
    affordable("the size of the sweep's result", math.prod(shape + own))
    whole = np.full(shape + own, pad, dtype=np.result_type(*{array.dtype for array in arrays}))
    for place, own_shape, array in zip(places, own_shapes, arrays, strict=True):
        whole[place + tuple(map(slice, own_shape))] = array
    return whole
