"""Table I and Example 4: the counts on which the load depends."""

from sympy import Expr, Min

from caching_kit import edge

from ..machinery.claim import Finding, Grade
from ..machinery.derivation import require
from ..machinery.entry import Check, Entry, Says, listed, require_close, where
from ..machinery.notation import tex
from .occupancy import CONTEXT as CONTEXT
from .sums import CROWDED, LAST_K_2, LAST_K_W, at, ecc_load, shared_load
from .symbols import N, u_1, u_2, u_B, u_W

EARLY_END = Finding(Grade.ERROR, "Some sums end too early if users outnumber files")


def printed_last(new: Expr, old: Expr) -> Expr:
    return Min(new, N - Min(old, N))


@Entry
def table_limits() -> Check:
    last_w, last_2 = printed_last(u_W, u_B), printed_last(u_2, u_1)
    yield Says(
        "Table I",
        f"""$k_W$ is at most {tex(last_w)}, and $k_2$ at most {tex(last_2)}. The load's sums end
        there.""",
        f"""The limits are {tex(LAST_K_W)} and {tex(LAST_K_2)}, where $y$ and $j$ count the files
        already wanted. It matters only if users outnumber files, which is so in none of the paper's
        plots of the load.""",
        finding=EARLY_END,
    )

    def load(files: int, last_w: Expr = LAST_K_W, last_2: Expr = LAST_K_2) -> float:
        return at((ecc_load(last_w) + shared_load(last_2)) / N, CROWDED | {"files": files}, M=1)

    exact, cut = edge.average_load("ecc", cache=1, **CROWDED), load(5, last_w, last_2)
    require_close(load(5), exact, "the sums with the corrected limits")
    require(
        max(load(5, last_w=last_w), load(5, last_2=last_2)) < exact - 0.1, "the limits lose nothing"
    )
    require_close(
        load(11, last_w, last_2), load(11), "the printed limits with as many files as users"
    )
    return f"""With 5 files, 4 + 4 + 3 users and M = 1, the ECC load is {exact:.2f} files, and the
        printed limits give {cut:.2f}. With 11 files they lose nothing."""


@Entry
def example_4() -> Check:
    black, white, both = [1, 2, 3, 4], [3, 4, 5], [1, 2, 6, 7]
    quoted = {"J": 5, "y": 4, "k_B": 2, "k_W": 1, "k_2": 2, "z": 1}
    yield Says(
        "Example 4",
        f"""The users of both relays want files {listed(white)}. A later sentence gives them files
        {listed(both)}. The counts are {where(**quoted)}.""",
        f"""The first sentence must mean the white users. If black users want
        files {listed(black)}, every count is then right.""",
        """The text we used lacks the example's figure, so this is only a reading that fits these
        counts. It also fits the example's count of white bins, but not which bins they are.""",
        Finding(Grade.MISPRINT, "An example names the wrong group of users"),
    )
    counts = edge.count_requests(black=black, white=white, both=both)
    require(counts == edge.Counts(*quoted.values()), f"the counts are {counts}")
    other = edge.count_requests(black=black, white=white, both=white).K_2
    require(other != quoted["k_2"], "the first sentence fits the counts too")
    return f"""These sets give all six counts. Taken as it stands, the first sentence gives k₂ =
        {other}."""
