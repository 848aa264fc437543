"""Checks of the edge paper's examples, its chain of relays, and what it says of its figures."""

from itertools import combinations, product
from math import comb
from typing import Any

import numpy as np

from caching_kit import edge
from caching_kit._checks import Floats
from caching_kit.popularity import zipf
from caching_kit.proofs import _edge_printed as printed
from caching_kit.proofs._derivation import require
from caching_kit.proofs._ledger import require_close, require_consistent

SCHEMES = ("mds", "ecc")
USERS = (10, 50, 100)
CACHES = np.arange(101)
LIBRARY = [b"moon", b"star", b"mars", b"nova"]


def _split(users: int, each: float = 0.4) -> dict[str, Any]:
    """The share `each` of the users on either relay, and the rest on both."""
    alone = round(users * each)
    return {"black": alone, "white": alone, "both": users - 2 * alone}


def _loads(cache: Any = CACHES, **users: int) -> list[Floats]:
    return [edge.average_load(scheme, files=100, cache=cache, **users) for scheme in SCHEMES]


def _gain(cache: Any = CACHES, **users: int) -> Floats:
    return np.subtract(*_loads(cache, **users))


def _error(scheme: str, users: dict[str, Any], normalised: bool = False) -> float:
    """The approximation's largest relative error, over the caches that leave a load."""
    setting: dict[str, Any] = {"files": 100, "cache": CACHES[:-1], **users}
    rough = edge.approximate_load(scheme, **setting, normalised=normalised)
    return float(abs(rough / edge.average_load(scheme, **setting) - 1).max())


def two_users(scheme: str, quoted: float) -> str:
    sent = []
    for demand in printed.demands(2, 1, 1):
        done = edge.deliver(scheme, library=LIBRARY[:2], cache=1, **demand)
        wanted = tuple(LIBRARY[file] for file in demand["black"] + demand["white"])
        require(done.recovered == wanted, f"a user cannot decode for {demand}")
        sent.append(len(done.transmissions))
    require_close(np.mean(sent), quoted, "the mean number of packets")
    exact = edge.average_load(scheme, files=2, cache=1, black=1, white=1)
    require_close(exact, quoted / 2, "average_load")
    return f"On real bytes the four demands take {sent} packets: {exact:g} files on average."


def different_files() -> str:
    def saved(black: list[int], white: list[int]) -> float:
        mds, ecc = (
            edge.deliver(s, library=LIBRARY, cache=2, black=black, white=white).load
            for s in SCHEMES
        )
        return mds - ecc

    require(saved([0, 1], [0]) == saved([0, 1], []) == 0, "ECC gains without a pair")
    require(saved([0, 1], [2]) > 0, "ECC gains nothing from a pair")
    return (
        "With 4 files and M = 2, let black users want files 1 and 2. ECC saves nothing if a white "
        f"user wants file 1, and {saved([0, 1], [2]):g} files if that user wants file 3."
    )


def example_3() -> str:
    swapped = comb(100, 39) * printed.difference_of_zeros(50, 39) / 100**50
    exact = edge.occupancy_pmf(requests=50, files=100)[39]
    normal = edge.normal_occupancy(requests=50, files=100)[39]
    require(swapped == 0, "the printed sum is not 0")
    require_close(exact, printed.occupancy(100, 39, 50), "the corrected sum")
    require(abs(exact - 0.165) < 0.001 and abs(normal - 0.168) < 0.001, "the quoted values differ")
    return (
        f"The printed sum is 0 and the corrected one {exact:.5f}. The normal value is {normal:.5f}."
    )


def example_4() -> str:
    single, sizes = {1, 2, 3, 4, 5}, set()
    for size in range(1, 8):
        for both in combinations(range(1, 11), size):
            if len(single - set(both)) == 3 and len(set(both) - single) == 2:
                sizes.add(size)
    require(sizes == {4}, "the users of both relays can want three files")
    counts = edge.count_requests(black=[1, 1, 2, 3, 4, 4], white=[1, 2, 5, 5], both=[1, 2, 6, 7])
    require(counts == edge.Counts(5, 4, 2, 1, 2, 1), f"the counts are {counts}")
    return (
        "Of all sets of up to 7 of the 10 files, only sets of 4 give the quoted j, k₁ and k₂. "
        "The set {1, 2, 6, 7} fits every other count."
    )


def chain() -> str:
    users: dict[str, Any] = {"single": [4, 3, 2, 4], "shared": [1, 0, 1]}
    reduced = edge.reduce_chain(**users)
    require(reduced == {"black": 6, "white": 7, "both": 2}, f"the totals are {reduced}")
    setting: dict[str, Any] = {"files": 10, "cache": [0, 2, 5, 8]}
    worst = max(
        require_consistent(
            edge.simulate_chain(scheme, **setting, **users, trials=10_000, seed=1),
            edge.average_load(scheme, **setting, **reduced),
            f"the {scheme} chain",
        )
        for scheme in SCHEMES
    )
    return (
        "The chain of Fig. 4 reduces to 6 + 7 + 2 users. Simulated relay by relay with 10 files, "
        f"both schemes are within {worst:.1f} standard errors of the two-relay load."
    )


def example_5() -> str:
    setting: dict[str, Any] = {"library": LIBRARY, "cache": 2, "fragments": 2}
    done = edge.deliver("ecc", **setting, black=[0, 1], white=[2, 3])
    terms = [packet.terms for packet in done.transmissions]
    require(terms == [((0, 1), (2, 0)), ((1, 1), (3, 0))], f"the packets are {terms}")
    require(done.recovered == tuple(LIBRARY), "a user cannot decode (20)")
    # Exchanging the names of the last two files turns (20) into (21).
    setting["library"] = [LIBRARY[i] for i in (0, 1, 3, 2)]
    other = edge.deliver("ecc", **setting, black=[0, 1], white=[3, 2])
    require(other.recovered == tuple(LIBRARY), "a user cannot decode (21)")
    stored = sum(len(packet.payload) for packet in done.caches["black"]) / len(LIBRARY[0])
    require(stored == 2, f"a cache holds {stored} files")
    return f"On real bytes either pair of XORs serves all users. A cache holds {stored:g} files."


def ecc_wins() -> str:
    gains = [_gain(**_split(users)) for users in USERS]
    for gain in gains:
        require((gain[1:-1] > 0).all(), "ECC does not win for some M from 1 to 99")
        require(abs(gain[[0, -1]]).max() < 1e-12, "the schemes differ at M = 0 or M = N")
        require(gain.argmax() == 50, f"the gain peaks at M = {gain.argmax()}")
    peaks = ", ".join(f"{gain[50]:.2f}" for gain in gains)
    return (
        f"For 10, 50 and 100 users ECC wins at every M from 1 to 99, most at M = 50: {peaks} files."
    )


def more_users() -> str:
    totals = np.arange(10, 401, 5)
    gains = np.array([_gain(50, **_split(users)) for users in totals.tolist()])
    require((np.diff(gains[totals <= 100]) > 0).all(), "the gain does not rise up to 100 users")
    require(gains[-1] < 0.8 * gains.max(), "the gain keeps rising")
    return (
        f"With the split of Fig. 5 and M = 50 the gain peaks at {gains.max():.1f} files near "
        f"{totals[gains.argmax()]} users, and is down to {gains[-1]:.1f} at 400."
    )


def approximation_fits() -> str:
    few, many = ([_error(scheme, _split(users)) for scheme in SCHEMES] for users in (10, 100))
    mended = max(_error(scheme, _split(users), True) for scheme, users in product(SCHEMES, USERS))
    require(few[0] > 0.1, "the MDS approximation is close even for 10 users")
    require(max(many) < 0.01 and mended < 0.02, "the approximation is not close where it should be")
    return (
        f"The largest errors for MDS and ECC are {few[0]:.0%} and {few[1]:.0%} with 10 users, and "
        f"{many[0]:.1%} and {many[1]:.1%} with 100. Normalised, none in Fig. 5 exceeds "
        f"{mended:.1%}."
    )


def smaller_gain() -> str:
    for users in USERS:
        before, after = (_gain(**_split(users, each))[1:-1] for each in (0.4, 0.1))
        require(
            ((after > 0) & (after < before)).all(), f"the gain is not smaller for {users} users"
        )
    return f"With 100 users and M = 50 it falls from {before[49]:.1f} files to {after[49]:.1f}."


def tighter() -> str:
    before, after = ([_error("ecc", _split(u, each)) for u in USERS] for each in (0.4, 0.1))
    require(np.greater(after, before).all(), "the approximation is tighter in Fig. 6")
    mended = max(_error("ecc", _split(users, 0.1), True) for users in USERS)
    require(mended < 0.02, f"the normalised approximation is {mended:.1%} out")
    first, second = (", ".join(f"{error:.1%}" for error in errors) for errors in (before, after))
    return (
        f"For 10, 50 and 100 users the largest ECC errors are {first} in Fig. 5 and {second} in "
        f"Fig. 6. Normalised, none in Fig. 6 exceeds {mended:.1%}."
    )


def best_split() -> str:
    require(not _gain(black=0, white=0, both=100).any(), "ECC gains with all users on both relays")
    splits = [(b, w) for b, w in product(range(0, 101, 5), repeat=2) if b + w <= 100]
    gains = [float(_gain(50, black=b, white=w, both=100 - b - w)) for b, w in splits]
    best = splits[int(np.argmax(gains))]
    require(best == (50, 50), f"the best split is {best}")
    return (
        f"Of {len(splits)} splits of 100 users in fives, 50/50 gains most: {max(gains):.1f} files."
    )


def ten_per_cent() -> str:
    mds, ecc = _loads(50, black=50, white=50)
    require(10 < mds - ecc < 12, f"the gain is {mds - ecc:.1f} files")
    return (
        f"The loads are {mds:.2f} and {ecc:.2f} files. The gain is {(mds - ecc) / 100:.0%} of the "
        f"library, and {1 - ecc / mds:.0%} of the MDS load."
    )


def popular_files() -> str:
    law, cache = zipf(files=100, exponent=0.8), CACHES[10:-1:10]
    placement = edge.optimal_placement(law, cache=cache, both_share=0.2)
    at_20 = []
    for users in map(_split, USERS):
        setting: dict[str, Any] = {"files": 100, "cache": cache, "popularity": law, **users}
        mds, ecc = (edge.simulate_load(s, **setting, placement=placement, seed=1) for s in SCHEMES)
        exact = edge.placement_load("mds", law, placement=placement, **users)
        require_consistent(mds, exact, "the MDS load")
        uniform, gain = _loads(cache, **users), mds.mean - ecc.mean
        require(np.less([exact, ecc.mean], uniform).all(), "Zipf's law does not lower the load")
        require(((gain > 0) & (gain < _gain(cache, **users))).all(), "the gain is not smaller")
        at_20.append(f"{exact[1]:.3f}")
    even = edge.simulate_load("ecc", **setting, seed=1)
    require(even.mean[4] < ecc.mean[4], "even shares do not help ECC at M = 50")
    return (
        f"It holds for M = 10, 20, …, 90. At M = 20 the MDS loads are {', '.join(at_20)} files for "
        f"10, 50 and 100 users. With 100 users and M = 50, ECC sends {ecc.mean[4]:.1f} files with "
        f"this placement and {even.mean[4]:.1f} with even shares (simulated)."
    )


def quoted_outages() -> str:
    def outages(users: int) -> list[float]:
        setting: dict[str, Any] = {"files": 100, "cache": 20, "black": users, "white": users}
        return [float(edge.outage(scheme, **setting, capacity=40)) for scheme in SCHEMES]

    fitting = [n for n in range(20, 61) if np.allclose(outages(n), [0.5, 0.02], rtol=0.15, atol=0)]
    require(fitting == [35], f"the quoted outages fit {fitting} users a relay")
    stated, found = outages(50), outages(35)
    return (
        f"With 50 users a relay the outages are {stated[0]:.5f} and {stated[1]:.3f}. From 20 to 60 "
        f"users a relay only 35 fits the quoted values, with {found[0]:.3f} and {found[1]:.4f}."
    )


def outage_falls(black: int, white: int) -> str:
    network: dict[str, Any] = {"files": 100, "black": black, "white": white}
    capacity = np.arange(10, 61, 10)
    grid: dict[str, Any] = {"cache": CACHES[:, None], "capacity": capacity}
    mds, ecc = (edge.outage(scheme, **network, **grid) for scheme in SCHEMES)
    require((ecc <= mds * (1 + 1e-9)).all(), "ECC has the higher outage somewhere")
    for table, axis in product((mds, ecc), (0, 1)):
        require((np.diff(table, axis=axis) < 1e-12).all(), "the outage rises with M or C")
    sizes = [edge.min_cache(s, **network, capacity=capacity, target=0.01) for s in SCHEMES]
    require((sizes[1] < sizes[0]).all(), "ECC does not need the smaller cache")
    return (
        "It holds for every M and for C = 10, 20, …, 60. For an outage of at most 1% at C = 40, "
        f"MDS needs M = {sizes[0][3]} and ECC needs M = {sizes[1][3]}."
    )
