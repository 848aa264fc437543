"""Run a simulation's batches, here or on an executor, with the same result either way.

Each batch carries its own seed, and results are taken in the order of the batches. So neither
the number of workers nor their speed can change a digit.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from typing import TypeVar

from caching_kit._checks import refuse

Batch = TypeVar("Batch")
Result = TypeVar("Result")
_AHEAD = 256  # batches in flight: enough for many workers, and a bound on the memory


def results(
    work: Callable[[Batch], Result], batches: Iterable[Batch], executor: Executor | None
) -> Iterator[Result]:
    """`work` on each batch, in order."""
    if executor is None:
        yield from map(work, batches)
        return
    if not callable(getattr(executor, "submit", None)):
        refuse("executor", "a concurrent.futures executor or None", executor)
    running: deque[Future[Result]] = deque()
    try:
        for batch in batches:
            running.append(executor.submit(work, batch))
            if len(running) == _AHEAD:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
    finally:
        for future in running:
            future.cancel()
