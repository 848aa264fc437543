"""What a finite field costs: the exact average over the contacts, and the paper's bound."""

from collections.abc import Callable

import numpy as np

from caching_kit._checks import Floats, Ints, affordable
from caching_kit.plane._contacts import coded_contacts


def average_over_contacts(
    value: Callable[[Ints], Floats],
    *,
    parts: Ints,
    geometry: tuple[int, ...],
    field_size: int,
    allow_zero: bool,
    last_only: bool,
) -> Floats:
    """Mean of value(n) at the last contacted index n, or of its sum over all of them.

    Contents are independent of positions, so one table of value(n), of shape
    (*geometry, n), serves every k.
    """
    result = np.zeros(np.broadcast_shapes(parts.shape, geometry))
    laws = {k: coded_contacts(k, field_size, allow_zero) for k in np.unique(parts).tolist()}
    caches = max((law.sure + len(law.last) for law in laws.values()), default=0)
    affordable("parts × the size of the other arrays", caches * int(np.prod(geometry)))
    table = value(np.arange(1, caches + 1))
    for k, law in laws.items():
        unsure = table[..., law.sure : law.sure + len(law.last)]
        mean = unsure @ (law.last if last_only else law.contacted)
        if not last_only:
            mean += table[..., : law.sure].sum(axis=-1)
        np.copyto(result, mean, where=parts == k)
    return result


def rank_failure_bound(parts: Ints, field_size: int | None) -> Floats:
    """1 − (1 − 1/q)^k, which bounds the chance that the k nearest caches lack full rank."""
    return -np.expm1(parts * np.log1p(-1 / (field_size or np.inf)))
