"""Section IV-A: the mean load of MDS."""

from sympy import Expr, Max, Sum

from ..machinery.claim import Finding, Grade
from ..machinery.derivation import define
from ..machinery.entry import Check, Entry, Says
from ..machinery.notation import shown, tex
from . import sums
from .occupancy import WRONG_DIVISOR
from .sums import DIVISOR, LAW_K_2, PRINTED_DIVISOR
from .symbols import K_2, J, M, N, j, k_2, p_o, u_1

CONTEXT = """A satellite sends two relays whatever their caches lack. Each file is cut into as many
    packets as there are files. These results lead to the mean number sent. See lessons 5 and 7."""
DAMAGED = Finding(Grade.DOUBTFUL, "Two wide formulas are damaged in the text we used")


def packets() -> Expr:
    return (N - M) * J + Max(N - 2 * M, 0) * K_2


@Entry
def count_of_packets() -> Check:
    yield Says(
        "Eqs (4) and (5), Section IV",
        f"MDS sends {tex(packets())} packets.",
        note="The code must have enough different packets for both caches and the satellite.",
    )
    return sums.check_packets("mds", packets())


@Entry
def further_files() -> Check:
    yield Says(
        "Eq. (8)",
        f"""If users of one relay want $j$ files, users of both add $k_2$ more with probability
        {shown(define(LAW_K_2))}""",
    )
    return sums.check_law("K_2", Sum(p_o(j, u_1) * LAW_K_2, (j, 0, N)), k_2)


@Entry
def mean_load() -> Check:
    single, shared = (N - M) * Sum(j * p_o(j, u_1), (j, 0, N)), sums.shared_load()
    yield Says(
        "Eqs (7) and (9)",
        f"""On average MDS sends {tex(single)} packets for the users of one relay. With the law (8),
        those of both relays add {shown(shared)}""",
        note="Shown and checked with equation (1) and the limits of Table I corrected.",
    )
    return sums.check_mean("mds", single + shared)


@Entry
def approximation() -> Check:
    yield Says(
        "Eqs (6) and (10)",
        f"""A normal curve in place of each exact law approximates the mean MDS load. Equation (10)
        takes the divisor {tex(PRINTED_DIVISOR)} from (3).""",
        f"With the divisor {tex(DIVISOR)} it is close for many users. Equation (6) is right.",
        "The paper reports close agreement, so its plots may well use the right divisor.",
        WRONG_DIVISOR,
    )
    return sums.check_divisor("mds", cache=0)


@Entry
def gathered() -> Check:
    first = (N - M) * j * (1 - M / N)
    yield Says(
        "Eq. (11), MDS",
        "One wide formula adds (6) and (10) and divides by $N$, to give the MDS load in files.",
        note=f"""The line before it says so, and is right. In the text we used, the formula itself
        is visibly damaged, and its first term is the mean of {tex(first)}, with one factor too
        many. The extraction may be to blame, so we do not judge it.""",
        finding=DAMAGED,
    )
    return sums.check_gathered("mds", first, users=80)
