"""Argument checks that several of the grid's functions share."""

from collections.abc import Callable

from caching_kit._checks import LARGEST_COUNT, amount, count, real, refuse

Progress = Callable[[float], object]


def network(files: int, nodes: object, cache: object) -> tuple[int, float]:
    """N and the places KN, which must hold one copy of every file. K need not be whole."""
    n, k = count("nodes", nodes), amount("cache", cache, above=0, maximum=LARGEST_COUNT)
    # Python's integers stay exact past 2^53, where a float would lose the few spare places.
    places = n * int(k) if k.is_integer() else amount("nodes × cache", n * k)
    if places < files:
        refuse("nodes × cache", f"at least the number of files, {files:,}", places)
    return n, places


def zipf_exponent(exponent: object) -> float:
    """τ. The limit keeps M^τ within a float."""
    return real("exponent", exponent, minimum=0, maximum=10)


def reporter(progress: Progress | None) -> Progress:
    """A function to call with the fraction done."""
    if progress is not None and not callable(progress):
        refuse("progress", "a function or None", progress)
    return (lambda done: None) if progress is None else progress
