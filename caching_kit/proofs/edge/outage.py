"""Section V: the chance that the load exceeds the capacity."""

from itertools import product

import numpy as np
from sympy import Expr, Min

from caching_kit import edge

from ..machinery.derivation import require
from ..machinery.entry import Check, Entry, Says
from ..machinery.notation import tex
from ..machinery.numeric import values
from .sums import demands
from .symbols import C, J, M, N, Z

CONTEXT = """The satellite's link has a limited capacity, and what the users ask for is random. So
    now and then the link cannot carry it all. See lesson 7."""


def _check(scheme: str, overflow: Expr) -> str:
    counts = [edge.count_requests(**one) for one in demands(4, 3, 2)]
    j, z = np.array([(one.J, one.Z) for one in counts]).T
    for cache, capacity in product((1, 2, 3), (0.5, 1, 1.6, 2.25)):
        listed = values(overflow, N=4, M=cache, C=capacity, J=j, Z=z).mean()
        exact = edge.outage(scheme, files=4, black=3, white=2, cache=cache, capacity=capacity)
        require(abs(listed - exact) < 1e-12, f"the outage at M = {cache}, C = {capacity} differs")
    return """Counted over all ways for 5 users to ask for 4 files, this gives our code's exact
        outage at 12 pairs of M and C."""


@Entry
def mds_outage() -> Check:
    overflow = J > C / (1 - M / N)
    yield Says(
        "Section V, MDS outage",
        f"If no user reaches both relays, MDS is in outage when {tex(overflow)}.",
    )
    return _check("mds", overflow)


@Entry
def ecc_outage() -> Check:
    overflow = J * (1 - M / N) - Z * Min(M, N - M) / N > C
    yield Says(
        "Section V, ECC outage",
        f"If no user reaches both relays, ECC is in outage when {tex(overflow)}.",
        note="The paper finds its chance by simulation. Our code computes it exactly.",
    )
    return _check("ecc", overflow)
