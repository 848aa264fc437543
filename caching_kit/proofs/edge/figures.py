"""Section VII: what the paper says of its figures. We have its text, but not the figures."""

from itertools import product
from typing import Any

import numpy as np

from caching_kit import edge
from caching_kit._checks import Floats
from caching_kit.papers import EDGE
from caching_kit.popularity import zipf

from ..machinery.claim import Finding, Grade
from ..machinery.derivation import require
from ..machinery.entry import Check, Entry, Says, listed, require_consistent, where
from .symbols import SCHEMES

FILES = EDGE.files
USERS = FEW, SOME, MANY = 10, 50, 100
FIG_5, FIG_6 = 0.2, 0.8  # the share of the users who reach both relays
CACHES = np.arange(FILES + 1)
CONTEXT = f"""A satellite serves two caching relays from a library of {FILES} files. The paper plots
    what it must send, and how often that overflows its link. See lessons 7 and 8."""
UNSEEN = Finding(Grade.DOUBTFUL, "We cannot see how closely the plotted approximation fits")
REBUILT = "We cannot see the figure, and can only try the approximation as we rebuilt it."


def _split(users: int, shared: float = FIG_5) -> dict[str, Any]:
    alone = round(users * (1 - shared) / 2)
    return {"black": alone, "white": alone, "both": users - 2 * alone}


def _loads(cache: Any = CACHES, **users: int) -> list[Floats]:
    return [edge.average_load(scheme, files=FILES, cache=cache, **users) for scheme in SCHEMES]


def _saving(cache: Any = CACHES, **users: int) -> Floats:
    return np.subtract(*_loads(cache, **users))


def _errors(scheme: str, users: dict[str, Any], normalised: bool = False) -> tuple[float, float]:
    """The approximation's largest error in files, and as a share of the load."""
    setting: dict[str, Any] = {"files": FILES, "cache": CACHES[:-1], **users}
    exact = edge.average_load(scheme, **setting)
    error = abs(edge.approximate_load(scheme, **setting, normalised=normalised) - exact)
    return error.max(), (error / exact).max()


@Entry
def ecc_wins() -> Check:
    best = FILES // 2
    yield Says(
        "Fig. 5, the gain",
        f"ECC sends less than MDS, and saves most at {where(M=best)}, half of the library.",
        note="The saving is counted in files. The schemes tie when the caches are empty or full.",
    )
    savings = np.array([_saving(**_split(users)) for users in USERS])
    require((savings[:, 1:-1] > 0).all(), "ECC does not win for some M from 1 to 99")
    require(abs(savings[:, [0, -1]]).max() < 1e-12, "the schemes differ at M = 0 or M = N")
    require((savings.argmax(axis=1) == best).all(), "the saving peaks elsewhere")
    return f"""For {listed(USERS)} users the largest savings are {listed(savings[:, best].round(2))}
        files."""


@Entry
def more_users() -> Check:
    yield Says(
        "Fig. 5, more users",
        f"With {listed(USERS)} users, ECC saves more when there are more users.",
        note="""That holds. We add that it does not go on for ever: in a large crowd most files are
        wanted at both relays, few pairs are left, and the saving falls.""",
        finding=Finding(Grade.REMARK, "Beyond the figure, the saving of ECC falls again"),
    )
    totals = np.arange(FEW, 401, 5)
    savings = np.array([_saving(50, **_split(users)) for users in totals.tolist()])
    require((np.diff(savings[totals <= MANY]) > 0).all(), "the saving does not rise")
    require(savings[-1] < 0.8 * savings.max(), "the saving keeps rising")
    return f"""At M = 50 it rises throughout the figure's range, peaks at {savings.max():.1f} files
        near {totals[savings.argmax()]} users, and is {savings[-1]:.1f} at 400."""


@Entry
def approximation_fits() -> Check:
    yield Says(
        "Fig. 5, the approximation",
        """In the plot, the MDS approximation coincides with the exact load, and ECC's is a good
        guide.""",
        note=f"""{REBUILT} Ours is very close for {MANY} users. For {FEW} it is close once
        the normal values are made to add up to 1.""",
        finding=UNSEEN,
        unseen=True,
    )
    few, many = ([_errors(s, _split(users))[1] for s in SCHEMES] for users in (FEW, MANY))
    mended = max(_errors(s, _split(users), True)[1] for s, users in product(SCHEMES, USERS))
    require(few[0] > 0.1, "our MDS approximation is close even for few users")
    require(max(many) < 0.01 and mended < 0.02, "the approximation is not close where it should be")
    return f"""Our largest errors for MDS and ECC are {many[0]:.1%} and {many[1]:.1%} with
        {MANY} users, and {few[0]:.0%} and {few[1]:.0%} with {FEW}. Normalised, none
        exceeds {mended:.1%}."""


@Entry
def smaller_saving() -> Check:
    yield Says(
        "Fig. 6, the gain",
        f"""If {FIG_6:.0%} of the users reach both relays, ECC still saves, but less than if
        {FIG_5:.0%} do.""",
    )
    for users in USERS:
        before, after = (_saving(**_split(users, shared))[1:-1] for shared in (FIG_5, FIG_6))
        require(
            ((after > 0) & (after < before)).all(), f"the saving is no smaller for {users} users"
        )
    return f"With {users} users and M = 50 it falls from {before[49]:.1f} files to {after[49]:.1f}."


@Entry
def tighter() -> Check:
    yield Says(
        "Fig. 6, the approximation",
        "With most users on both relays, the plotted approximation is tighter than in Fig. 5.",
        note=f"""{REBUILT} For {SOME} users its error in files is indeed smaller, which is what
        a plot shows. As a share of the load, which is smaller too, it is larger.""",
        finding=UNSEEN,
        unseen=True,
    )
    before, after = (_errors("ecc", _split(SOME, shared)) for shared in (FIG_5, FIG_6))
    require(after[0] < before[0] and after[1] > before[1], f"the errors are {before} and {after}")
    return f"""Our largest ECC error is {before[0]:.2f} files for Fig. 5 and {after[0]:.2f} for Fig.
        6. The largest shares are {before[1]:.1%} and {after[1]:.1%}."""


@Entry
def best_split() -> Check:
    users = MANY
    yield Says(
        "Fig. 7, the best split",
        f"""ECC saves nothing if all {users} users reach both relays, and most if each relay alone
        serves half of them.""",
    )
    require(
        not _saving(black=0, white=0, both=users).any(), "ECC saves with all users on both relays"
    )
    splits = [(b, w) for b, w in product(range(0, users + 1, 5), repeat=2) if b + w <= users]
    savings = {(b, w): float(_saving(50, black=b, white=w, both=users - b - w)) for b, w in splits}
    best = savings[users // 2, users // 2]
    require(best == max(savings.values()), "another split is better")
    return f"Of {len(splits)} splits in fives, the even one saves most: {best:.1f} files at M = 50."


@Entry
def ten_per_cent() -> Check:
    share, users, cache = 0.1, 50, 50
    yield Says(
        f"Fig. 7, more than {share:.0%}",
        f"With {users} users a relay and {where(M=cache)}, ECC gains more than {share:.0%}.",
        note="""That is so as a share of the library. As a share of the MDS load, the gain is larger
        still.""",
    )
    mds, ecc = _loads(cache, black=users, white=users)
    require(share < (mds - ecc) / FILES < 1.2 * share, f"the saving is {mds - ecc:.1f} files")
    return f"""The loads are {mds:.2f} and {ecc:.2f} files. The saving is {(mds - ecc) / FILES:.0%}
        of the library, and {1 - ecc / mds:.0%} of the MDS load."""


@Entry
def popular_files() -> Check:
    exponent = 0.8
    yield Says(
        "Fig. 8",
        f"""If requests follow Zipf's law with exponent {exponent}, and the caches favour popular
        files, both loads are lower than with equal popularity. ECC still saves, but less.""",
        note="""The paper only cites its placement. Ours minimises what a single request still
        needs. It ignores XOR, so for ECC even shares can do better.""",
    )
    law, cache = zipf(files=FILES, exponent=exponent), CACHES[10:-1:10]
    placement = edge.optimal_placement(law, cache=cache, both_share=FIG_5)
    for users in map(_split, USERS):
        setting: dict[str, Any] = {"files": FILES, "cache": cache, "popularity": law, **users}
        mds, ecc = (edge.simulate_load(s, **setting, placement=placement, seed=1) for s in SCHEMES)
        exact = edge.placement_load("mds", law, placement=placement, **users)
        require_consistent(mds, exact, "the MDS load")
        uniform, saving = _loads(cache, **users), mds.mean - ecc.mean
        require(np.less([exact, ecc.mean], uniform).all(), "Zipf's law does not lower the load")
        require(
            ((saving > 0) & (saving < _saving(cache, **users))).all(), "the saving is no smaller"
        )
    even = edge.simulate_load("ecc", **setting, seed=1)
    require(even.mean[4] < ecc.mean[4], "even shares do not help ECC at M = 50")
    return f"""It holds for {listed(USERS)} users and M = 10, 20, …, 90. With 100 users and M = 50,
        ECC sends {ecc.mean[4]:.1f} files with our placement and {even.mean[4]:.1f} with even
        shares."""


def _outage_falls(label: str, black: int, white: int) -> Check:
    yield Says(
        label,
        f"""With {black} users at one relay and {white} at the other, outage gets rarer as the cache
        or the capacity grows. ECC meets a target for it with a smaller cache than MDS.""",
    )
    network: dict[str, Any] = {"files": FILES, "black": black, "white": white}
    network["capacity"] = np.arange(10, 61, 10)
    mds, ecc = (edge.outage(scheme, **network, cache=CACHES[:, None]) for scheme in SCHEMES)
    require((ecc <= mds * (1 + 1e-9)).all(), "ECC has the higher outage somewhere")
    for table, axis in product((mds, ecc), (0, 1)):
        require((np.diff(table, axis=axis) < 1e-12).all(), "the outage rises with M or C")
    sizes = [edge.min_cache(scheme, **network, target=0.01) for scheme in SCHEMES]
    require((sizes[1] < sizes[0]).all(), "ECC does not need the smaller cache")
    return f"""It holds for every M and for C = 10, 20, …, 60. For an outage of at most 1% at C =
        40, MDS needs M = {sizes[0][3]} and ECC needs M = {sizes[1][3]}."""


even_outage = Entry(lambda: _outage_falls("Fig. 9, the trend", 50, 50))


@Entry
def quoted_outages() -> Check:
    users, cache, capacity = 50, 20, 40
    quoted = mds, ecc = 0.5, 0.02
    fewer, wider = 35, 50
    yield Says(
        "Fig. 9, the quoted outages",
        f"""With {users} users a relay, {where(N=FILES, M=cache, C=capacity)}, the chance of an
        outage is {mds} for MDS and {ecc} for ECC.""",
        f"""At that setting both schemes are nearly always in outage. Values like the quoted ones
        arise nearby, with {fewer} users a relay or with {where(C=wider)}, so one parameter may be
        misquoted. We cannot tell which. The point stands: ECC can cut the outage more than
        tenfold.""",
        finding=Finding(Grade.MISPRINT, "Two quoted outages do not fit their stated setting"),
    )

    def outages(users: int, capacity: int) -> list[float]:
        setting: dict[str, Any] = {
            "cache": cache,
            "black": users,
            "white": users,
            "capacity": capacity,
        }
        return [float(edge.outage(scheme, files=FILES, **setting)) for scheme in SCHEMES]

    stated, *near = outages(users, capacity), outages(fewer, capacity), outages(users, wider)
    require(min(stated) > 0.99, "the stated setting is not nearly always in outage")
    require(np.allclose(near[0], quoted, rtol=0.15, atol=0), f"{fewer} users give {near[0]}")
    require(np.allclose(near[1], quoted, rtol=0.6, atol=0), f"C = {wider} gives {near[1]}")
    return f"""The stated setting gives {stated[0]:.5f} and {stated[1]:.3f}. With {fewer} users a
        relay they are {near[0][0]:.2f} and {near[0][1]:.3f}; with C = {wider}, {near[1][0]:.2f} and
        {near[1][1]:.3f}."""


uneven_outage = Entry(lambda: _outage_falls("Fig. 10", 80, 20))
