"""Section IV-B: the mean load of ECC."""

from sympy import Min, Sum

from caching_kit import edge

from ..machinery.derivation import define, require
from ..machinery.entry import Check, Entry, Says, require_close
from ..machinery.notation import named, shown, spelt_out, tex
from . import mds, sums
from .counts import EARLY_END, printed_last
from .mds import CONTEXT as CONTEXT
from .occupancy import WRONG_DIVISOR
from .sums import CROWDED, DIVISOR, LAST_PAIR, LAW_K_W, PRINTED_DIVISOR, at, law_z
from .symbols import M, N, Z, j, k_W, p_o, u_B, u_W, y, z


@Entry
def count_of_packets() -> Check:
    saved = Min(M, N - M) * Z
    yield Says("Eqs (11) and (12), ECC", f"ECC sends {tex(saved)} packets fewer than MDS.")
    return sums.check_packets("ecc", mds.packets() - saved)


@Entry
def further_files() -> Check:
    yield Says(
        "Eq. (13)",
        f"""If black users want $y$ files, white users add $k_W$ more with probability
        {shown(define(LAW_K_W))}""",
    )
    return sums.check_law("K_W", Sum(p_o(y, u_B) * LAW_K_W, (y, 0, N)), k_W)


@Entry
def pairs() -> Check:
    last = named("L", printed_last(u_W, u_B) - y + z)
    yield Says(
        "Eq. (14)",
        f"""If black users want $y$ files, ECC finds $z$ pairs with probability
        {shown(define(law_z(last)))} where {spelt_out(last)}.""",
        f"""The first sum should end at {tex(LAST_PAIR)}. The printed limit drops terms only if the
        black and white users together outnumber the files.""",
        finding=EARLY_END,
    )
    printed, right = (Sum(p_o(y, u_B) * law, (y, z, N)) for law in (law_z(last), law_z()))
    cut, whole = (sum(at(printed, CROWDED | {"files": n}, z=m) for m in range(5)) for n in (5, 8))
    require(cut < 0.99, "the printed probabilities sum to 1")
    require_close(whole, 1, "(14) with 8 files")
    require_close(
        [at(right, CROWDED, z=n) for n in range(6)], edge.count_pmf("Z", **CROWDED), "(14)"
    )
    sums.check_law("Z", right, z)
    return f"""With 5 files and 4 users a relay, the printed probabilities, averaged over y, add up
        to {cut:.2f}; with 8 files, to 1. The corrected ones match a count over all ways for 5 users
        to ask for 4 files."""


@Entry
def mean_load() -> Check:
    yield Says(
        "Eq. (15)",
        f"""With the laws (13) and (14), the mean number of packets that ECC sends for the users of
        one relay is {shown(sums.ecc_load())} where {shown(define(sums.wanted()))}""",
        note="Shown and checked with equations (1) and (14) and the limits of Table I corrected.",
    )
    return sums.check_mean("ecc", sums.ecc_load() + sums.shared_load())


@Entry
def approximation() -> Check:
    yield Says(
        "Eq. (16)",
        f"""A normal curve in place of each exact law in (15) approximates the mean ECC load. It
        uses equation (5), and so the divisor {tex(PRINTED_DIVISOR)}.""",
        f"With the divisor {tex(DIVISOR)} it is a close approximation for many users.",
        "We read its brackets as those of (15). The paper's plots may well use the right divisor.",
        WRONG_DIVISOR,
    )
    return sums.check_divisor("ecc", cache=60)


@Entry
def gathered() -> Check:
    first = (N - M) * j
    yield Says(
        "Eq. (17)",
        "One wide formula adds (10) and (16) and divides by $N$, to give the ECC load in files.",
        note=f"""The line that defines it is right. In the text we used, the formula itself is
        visibly damaged, and its first term is the mean of {tex(first)}, with no division by $N$.
        The extraction may be to blame, so we do not judge it.""",
        finding=mds.DAMAGED,
    )
    return sums.check_gathered("ecc", first, users=40)
