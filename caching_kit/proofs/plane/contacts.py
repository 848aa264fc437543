"""Appendix A: the coded client passes over fewer caches."""

from itertools import product
from typing import Any

import numpy as np

from caching_kit import plane

from ..machinery.derivation import cite, require
from ..machinery.entry import Check, Entry, Says, require_close
from ..machinery.notation import tex
from ..machinery.numeric import value
from .comparison import CONTEXT as CONTEXT
from .comparison import FIELD_SIZES, ZERO_VECTOR, theorem_1


def _counted_useless(parts: int, prime: int) -> list[float]:
    """The share of non-zero vectors in a span of each rank, by listing the span."""
    basis = np.triu(np.ones((parts, parts), dtype=int))
    spans = (
        {tuple(np.dot(mix, basis[:rank]) % prime) for mix in product(range(prime), repeat=rank)}
        for rank in range(parts + 1)
    )
    *useless, every = (len(span) - 1 for span in spans)
    return [number / every for number in useless]


def _found_by(strategy: str, parts: int, **code: Any) -> np.ndarray:
    return plane.contact_pmf(strategy, parts=parts, caches=60, **code).cumsum(axis=1)


@Entry
def contacts_come_sooner() -> Check:
    useless = cite(theorem_1, "useless")
    yield Says(
        "Lemma 1",
        """Number the caches from the nearest. The numbers of those that a coded client uses tend
        to be no larger than for an uncoded client (they are smaller in the stochastic order).""",
        f"""The proof takes the nearest cache to be useful, which needs the all-zero mixture to be
        excluded. A client with $i$ packets then finds a coded cache useless with probability
        {tex(useless.left)}, against {tex(useless.right)} uncoded, and the lemma holds.""",
        """We check each contact on its own. Their joint order rests on a theorem that the paper
        cites.""",
        ZERO_VECTOR,
    )
    for parts, prime in product((2, 3, 4), (2, 3, 5)):
        formula = [value(useless.left, i=rank, k=parts, q=prime) for rank in range(parts)]
        library = plane.useless_probability("coded", parts=parts, field_size=prime)
        require_close([formula, library], _counted_useless(parts, prime), "a useless cache")
    for parts, size in product(range(1, 11), FIELD_SIZES):
        lead = _found_by("coded", parts, field_size=size) - _found_by("uncoded", parts)
        require((lead > -1e-12).all(), f"coding falls behind at k = {parts}, q = {size}")
    first = _found_by("coded", 3, field_size=2, allow_zero=True)[0, 0]
    require(first < _found_by("uncoded", 3)[0, 0], "the nearest cache is always useful")
    return f"""With the zero mixture, k = 3 and q = 2, the nearest cache is useful with probability
        {first:.3f}, not 1. Without it, listing all mixtures confirms the chance above, and the
        lemma holds for k up to 10 and five field sizes."""
