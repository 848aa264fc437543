"""Call a user's function along an axis, whatever it returns and whether or not it is vectorised."""

import inspect
import time
import traceback
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from caching_kit.estimate import Estimate

Floats = NDArray[np.float64]
_QUICK_SECONDS = 0.02


class Curve(NamedTuple):
    """Values, and their standard errors if they were simulated."""

    values: Floats
    errors: Floats | None = None


class Failure(ValueError):
    """What went wrong in the user's function, in words for its author."""


def curves_in(result: Any, label: str) -> dict[str, Curve]:
    """The numbers in a result, by their names in the legend."""
    if isinstance(result, Estimate):
        return {
            label: Curve(np.asarray(result.mean, float), np.asarray(result.standard_error, float))
        }
    if isinstance(result, Mapping):
        return {k: v for key, part in result.items() for k, v in curves_in(part, str(key)).items()}
    if hasattr(result, "cost"):  # the grid's solvers
        return curves_in(result.cost, f"{label}.cost")
    try:
        array = np.asarray(result)
        if result is None or array.dtype.kind not in "biufO":
            raise TypeError
        return {label: Curve(array.astype(float))}
    except (TypeError, ValueError, OverflowError):
        raise Failure(
            f"{label} returned {'nothing' if result is None else f'a {type(result).__name__}'}, "
            "which cannot be plotted. Return a real number, an Estimate, or a dict of them."
        ) from None


class Function:
    """One of the functions given to `explore`. It gets only the arguments that it names."""

    def __init__(self, label: str, function: Callable[..., Any]) -> None:
        self.label, self.function = label, function
        try:
            self.parameters = dict(inspect.signature(function).parameters)
        except ValueError:  # some built-in functions have no signature
            self.parameters = {}
        kinds = {parameter.kind for parameter in self.parameters.values()}
        self._takes_all = not self.parameters or inspect.Parameter.VAR_KEYWORD in kinds
        self._vectorised: bool | None = None  # not known yet
        self.seconds = 0.0  # spent in the function since this was last set to 0

    def takes(self, name: str) -> bool:
        """Whether the function has an argument of this name."""
        return self._takes_all or name in self.parameters

    def __call__(self, arguments: Mapping[str, Any]) -> Any:
        own = {name: value for name, value in arguments.items() if self.takes(name)}
        by_place = [
            n for n, p in self.parameters.items() if p.kind is p.POSITIONAL_ONLY and n in own
        ]
        if not self.parameters and inspect.isbuiltin(self.function) | isinstance(
            self.function, np.ufunc
        ):
            by_place = list(own)
        positional = [own.pop(name) for name in by_place]
        started = time.perf_counter()
        try:
            with np.errstate(all="ignore"):  # what is not finite shows as a gap
                return self.function(*positional, **own)
        except Exception as error:
            words = self._explain(error)
            lists = [name for name, value in own.items() if isinstance(value, list)]
            if lists and isinstance(error, TypeError):
                words += f". A list is passed as it is: for an x axis, give {lists[0]} as np.array"
            raise Failure(words) from error
        finally:
            self.seconds += time.perf_counter() - started

    def _explain(self, error: Exception) -> str:
        words = f"{self.label} raised {type(error).__name__}: {error}"
        own_file = getattr(getattr(self.function, "__code__", None), "co_filename", None)
        lines = [
            f.line for f in traceback.extract_tb(error.__traceback__) if f.filename == own_file
        ]
        ours = getattr(self.function, "__module__", "").startswith("caching_kit.")
        return words if ours or not lines or not lines[-1] else f"{words}, in “{lines[-1]}”"

    def along(
        self, name: str, x: NDArray[Any], others: Mapping[str, Any]
    ) -> tuple[dict[str, Curve], str]:
        """The curves over `x`, and a remark if some points failed."""
        if not self.takes(name):  # a level to compare the others with
            level = self._single(others)
            return _stack([level] * len(x)), ""
        if self._vectorised is not False and (curves := self._at_once(name, x, others)):
            return curves, ""
        points, failures = [], []
        for value in x.tolist():
            try:
                points.append(self._single({**others, name: value}))
            except Failure as failure:
                points.append({})
                failures.append(f"At {name} = {value:g}, {failure}")
        if len(failures) == len(x):
            raise Failure(failures[0])
        more = f" It fails at {len(failures)} points in all." * (len(failures) > 1)
        return _stack(points), failures[0].rstrip(".") + "." + more if failures else ""

    def _single(self, arguments: Mapping[str, Any]) -> dict[str, Curve]:
        curves = curves_in(self(arguments), self.label)
        for curve in curves.values():
            if curve.values.size != 1:
                raise Failure(
                    f"{self.label} returned {curve.values.size} numbers, where a curve needs one. "
                    "To plot them all, give no range: use a slider or a number in its place."
                )
        return curves

    def _at_once(self, name: str, x: NDArray[Any], others: Mapping[str, Any]) -> dict[str, Curve]:
        """The curves from one call with the whole array, or nothing if that cannot be trusted."""
        try:
            curves = curves_in(self({**others, name: x.copy()}), self.label)
        except Failure:
            return {}
        if any(curve.values.shape != x.shape for curve in curves.values()):
            self._vectorised = False
            return {}
        # An array can give the right shape and the wrong numbers: 2**k overflows in NumPy's
        # integers, and one random draw may serve every point. So compare with a single call.
        exact = all(curve.errors is None for curve in curves.values())
        recheck = x.dtype.kind != "f" and self.seconds < _QUICK_SECONDS
        if exact and (self._vectorised is None or recheck):
            try:
                last = self._single({**others, name: x[-1].item()})
            except Failure:  # it may need an array
                last = {}
            for label in last.keys() & curves.keys():
                if not np.allclose(
                    last[label].values, curves[label].values[-1], atol=0, equal_nan=True
                ):
                    self._vectorised = False
                    return {}
        self._vectorised = True
        return curves


def _stack(points: list[dict[str, Curve]]) -> dict[str, Curve]:
    """Curves from their points. A missing point is NaN."""
    curves = {}
    for label in dict.fromkeys(label for point in points for label in point):
        found = [point.get(label, Curve(np.array(np.nan))) for point in points]
        values = np.array([one.values.item() for one in found])
        errors = np.array([np.nan if one.errors is None else one.errors.item() for one in found])
        curves[label] = Curve(values, None if np.isnan(errors).all() else errors)
    return curves
