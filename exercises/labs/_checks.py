"""Call a learner's function, compare what it returns, and explain a failure in a few lines."""

import copy
import dis
import inspect
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr
from dataclasses import dataclass
from types import CodeType
from typing import Any

import numpy as np

SEED = 2024
# A correct simulator strays this many standard errors about once in a million checks.
STANDARD_ERRORS = 5
_LIBRARY = ("caching_kit.plane", "caching_kit.edge", "caching_kit.grid")
# For these errors, the hint that goes with the case would mislead.
_WHATEVER_THE_CASE = {
    NameError: "Is that name spelt rightly, and have you run the cell that defines it?",
    TimeoutError: "Mend that function first. This one may well be right.",
}


class CheckFailed(AssertionError):
    """A failed check. It is an error to nbgrader, but Jupyter shows only its message."""

    def _render_traceback_(self) -> list[str]:
        return str(self).splitlines()


class _Wrong(CheckFailed):
    """The learner's code ran and went wrong, so there is a slip to look for."""

    hint = "Read the docstring again, and follow this case through your code."

    def __str__(self) -> str:
        return f"{super().__str__()}\nHint: {self.hint}"


@dataclass(frozen=True)
class Result:
    """The `value` that the call described in `case` returned."""

    case: str
    value: Any
    changed_its_arguments: bool = False

    def look_at(self, what: str, measure: Callable[[Any], Any]) -> "Result":
        """Go on with `measure(value)`, which messages call `what`."""
        return Result(self.case, self._apply(what, measure, self.value))._about(what)

    def look_at_each(self, what: str, measure: Callable[[Any], Any]) -> "Result":
        """The same, for each of the values that `repeat` collected."""
        values = [self._apply(what, measure, value) for value in self.value]
        return Result(self.case, values)._about(what)

    def equals(self, expected: Any, *, within: float = 0.0) -> None:
        """Require the same shape and numbers, up to `within` or to six digits."""
        actual, wanted = self._numbers(_show(expected)), np.asarray(expected, dtype=float)
        if actual.shape != wanted.shape:
            self._fail(
                f"{_show(expected)}, of shape {wanted.shape}",
                f"{_show(self.value)}, of shape {actual.shape}",
            )
        wrong = ~np.isclose(actual, wanted, rtol=1e-6, atol=within + 1e-12)
        if wrong.any() and wanted.size > 12:
            at = np.argwhere(wrong)[0].tolist()
            self._fail(f"{wanted[*at]:.7g} at index {at}", f"{actual[*at]:.7g}")
        if wrong.any():
            margin = f", give or take {within:.3g}" if within else ""
            self._fail(_show(expected) + margin, _show(self.value))

    def averages(self, expected: float) -> None:
        """Require a sample whose mean is `expected`, to within sampling error."""
        sample = self._numbers("one number a trial")
        if sample.ndim != 1 or sample.size < 2 or not np.isfinite(sample).all():
            self._fail("one finite number a trial", _show(self.value))
        margin = STANDARD_ERRORS * sample.std(ddof=1) / np.sqrt(sample.size)
        if abs(sample.mean() - expected) > margin + 1e-9 * abs(expected):
            same = " (every trial gave the same value)" if np.ptp(sample) == 0 else ""
            self._fail(
                f"a mean of {expected:.5g}, give or take {margin:.2g}",
                f"a mean of {sample.mean():.5g}{same}",
            )

    def keeps_its_arguments(self) -> None:
        """Require that the call left the lists and arrays that it was given as they were."""
        if self.changed_its_arguments:
            self._fail("the arguments, left as they were", "an argument was changed")

    def _about(self, what: str) -> "Result":
        return Result(f"{self.case}: {what}", self.value)

    def _apply(self, what: str, measure: Callable[[Any], Any], value: Any) -> Any:
        try:
            with redirect_stderr(sys.stdout):
                return measure(value)
        except (TypeError, ValueError, LookupError, AttributeError):
            raise self._failure(f"a result from which to read {what}", _show(value)) from None

    def _numbers(self, expected: str) -> np.ndarray:
        try:
            array = np.asarray(self.value)
            if array.dtype.kind in "US" or self.value is None:
                self._fail(expected, _show(self.value))
            return array.astype(float)
        except (TypeError, ValueError, OverflowError):
            raise self._failure(expected, _show(self.value)) from None

    def _failure(self, expected: str, actual: str) -> CheckFailed:
        return _Wrong(
            f"Not right yet.\n  case:     {self.case}\n  expected: {expected}\n  actual:   {actual}"
        )

    def _fail(self, expected: str, actual: str) -> None:
        raise self._failure(expected, actual)


def call(function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Result:
    """Call `function` once. If it has a parameter `rng`, it gets a seeded generator."""
    runs = _run(function, args, kwargs, times=1)
    return Result(runs.case, runs.value[0], runs.changed_its_arguments)


def repeat(times: int, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Result:
    """Call `function` many times with one seeded generator, and collect what it returns."""
    runs = _run(function, args, kwargs, times=times)
    return Result(f"{times:,} runs of {runs.case}", runs.value)


@contextmanager
def hint(text: str) -> Iterator[None]:
    """If a check in this block fails, point the learner to the likely slip with `text`."""
    try:
        yield
    except _Wrong as failure:
        failure.hint = text
        raise


def passed() -> None:
    """End a cell of checks."""
    print("All of these checks passed.")


@contextmanager
def once_written() -> Iterator[None]:
    """Skip the rest of a block, with a note, if it needs a function that is not written yet."""
    try:
        yield
    except NotImplementedError as error:
        print(f"This cell will work once you have written `{_raised_in(error).name}`.")


def _run(
    function: Callable[..., Any], args: tuple[Any, ...], kwargs: dict[str, Any], *, times: int
) -> Result:
    shown = _show_arguments(args, kwargs)
    case = f"{getattr(function, '__name__', 'your function')}({shown})"
    _require_own_work(function)
    # A function that changes its arguments must not spoil the values it is compared with.
    args, kwargs = copy.deepcopy((args, kwargs))
    try:
        takes_rng = "rng" in inspect.signature(function).parameters
        given = {"rng": np.random.default_rng(SEED), **kwargs} if takes_rng else kwargs
        # nbgrader gives no points to a cell that writes to stderr, even a harmless warning.
        with redirect_stderr(sys.stdout):
            values = [function(*args, **given) for _ in range(times)]
        return Result(case, values, _show_arguments(args, kwargs) != shown)
    except NotImplementedError as error:
        raise CheckFailed(
            f"`{_raised_in(error).name}` is not written yet. Put your code in place of its line\n"
            "`raise NotImplementedError()`, run that cell, and then run this one again."
        ) from None
    except Exception as error:
        frame = _raised_in(error, namespace=getattr(function, "__globals__", None))
        said = (
            f"Your code raised an error.\n  case:  {case}\n"
            f"  error: {type(error).__name__}: {error}\n"
            f"  where: `{frame.name}`, line {frame.lineno}: {frame.line}"
        )
        for kind, advice in _WHATEVER_THE_CASE.items():
            if isinstance(error, kind):
                raise CheckFailed(f"{said}\nHint: {advice}") from None
        raise _Wrong(said) from None


def _require_own_work(function: Callable[..., Any]) -> None:
    """Catch the plain case of a function that hands its task to the library."""
    if inspect.isfunction(function):
        for name in _globals_read(function.__code__):
            used = function.__globals__.get(name)
            home = used.__name__ if inspect.ismodule(used) else getattr(used, "__module__", "")
            if str(home).startswith(_LIBRARY):
                raise CheckFailed(
                    f"`{function.__name__}` uses `{name}` from the course's library.\n"
                    "The checks compare your work with that library, so please do without it."
                )


def _globals_read(code: CodeType) -> Iterator[str]:
    """Not `co_names`, which also holds attributes, such as the `grid` of `plt.grid`."""
    yield from (step.argval for step in dis.get_instructions(code) if step.opname == "LOAD_GLOBAL")
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _globals_read(constant)


def _raised_in(error: Exception, namespace: Any = None) -> traceback.FrameSummary:
    """The innermost frame of the code in `namespace`, or failing that the innermost of all."""
    summaries = traceback.extract_tb(error.__traceback__)
    frames = zip(traceback.walk_tb(error.__traceback__), summaries, strict=True)
    own = [summary for (frame, _), summary in frames if frame.f_globals is namespace]
    return (own or summaries)[-1]


def _show_arguments(args: tuple[Any, ...], kwargs: dict[str, Any]) -> str:
    return ", ".join([*map(_show, args), *(f"{name}={_show(it)}" for name, it in kwargs.items())])


def _show(value: Any) -> str:
    if value is None:
        return "None (is a `return` missing?)"
    text = " ".join(repr(_plain(value)).split())
    return text if len(text) <= 160 else f"{text[:150]} …"


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return (list if isinstance(value, list) else tuple)(map(_plain, value[:80]))
    return float(f"{value:.7g}") if isinstance(value, float) else value
