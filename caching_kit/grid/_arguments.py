"""Argument checks that several of the grid's functions share."""

from collections.abc import Callable

from caching_kit._checks import count, real, refuse

Progress = Callable[[float], object]


def network(files: int, nodes: object, cache: object) -> tuple[int, int]:
    """N and K, which must have room for one copy of every file."""
    n, k = count("nodes", nodes), count("cache", cache)
    if n * k < files:
        refuse("nodes × cache", f"at least the number of files, {files:,}", n * k)
    return n, k


def zipf_exponent(exponent: object) -> float:
    """τ. The limit keeps M^τ within a float."""
    return real("exponent", exponent, minimum=0, maximum=10)


def reporter(progress: Progress | None) -> Progress:
    """A function to call with the fraction done."""
    if progress is not None and not callable(progress):
        refuse("progress", "a function or None", progress)
    return (lambda done: None) if progress is None else progress
