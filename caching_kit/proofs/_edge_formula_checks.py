"""Checks of the edge paper's equations, against listed demands and exact whole numbers."""

from itertools import product
from math import comb, floor
from typing import Any

import numpy as np

from caching_kit import edge
from caching_kit._checks import Floats
from caching_kit.proofs import _edge_occupancy as derivations
from caching_kit.proofs import _edge_printed as printed
from caching_kit.proofs._derivation import require
from caching_kit.proofs._ledger import check_derivations, require_close

SMALL: dict[str, Any] = {"files": 4, "black": 2, "white": 2, "both": 1}
CROWDED: dict[str, Any] = {"files": 10, "black": 8, "white": 8, "both": 6}
FIG_5: dict[str, Any] = {"files": 100, "black": 20, "white": 20, "both": 10}


def _listed(name: str, network: dict[str, Any]) -> Floats:
    """The law of a count, by going through every demand."""
    values = [getattr(edge.count_requests(**one), name) for one in printed.demands(**network)]
    return np.bincount(values, minlength=network["files"] + 1) / len(values)


def occupancy() -> str:
    listed = _listed("J", SMALL | {"both": 0})
    require_close([printed.occupancy(4, j, 4) for j in range(5)], listed, "corrected (1)")
    exact = [printed.occupancy(100, j, 50) for j in range(101)]
    require_close(edge.occupancy_pmf(requests=50, files=100), exact, "occupancy_pmf")
    swapped = [comb(100, j) * printed.difference_of_zeros(50, j) for j in range(50)]
    require(not any(swapped), "the printed form is not 0 for j below d")
    return (
        "At N = 100 and d = 50 the printed form is 0 for every j below 50. The corrected form "
        "matches all 256 demands of 4 users for 4 files, and the library at N = 100."
    )


def two_colour() -> str:
    n, j, u = 5, 2, 4
    listed = np.zeros((j + 1, n - j + 1))
    for balls in product(range(n), repeat=u):
        counts = edge.count_requests(black=range(j), white=balls)
        listed[counts.K_B, counts.K_W] += n**-u
    formula = [[printed.two_colour(n, b, w, u, j) for w in range(n - j + 1)] for b in range(j + 1)]
    require_close(formula, listed, "equation (2)")
    require_close(edge.two_colour_pmf(files=n, occupied=j, requests=u), listed, "two_colour_pmf")
    return f"It matches all {n**u} throws of {u} white balls into {n} bins, {j} of them black."


def divisor() -> str:
    n, j, u = 100, 33, 40
    filled = edge.occupancy_pmf(requests=u, files=n)
    total = sum(
        comb(j, b) * comb(n - j, w) / comb(n, j) * filled[j - b + w]
        for b, w in product(range(j + 1), range(n - j + 1))
    )
    require(abs(total - 1) > 0.1, "the printed probabilities sum to 1")
    require_close(edge.two_colour_pmf(files=n, occupied=j, requests=u).sum(), 1, "corrected (3)")
    return (
        f"For N = {n}, j = {j} and {u} white balls the printed probabilities sum to {total:.2f}, "
        "and the corrected ones to 1. " + check_derivations(derivations.two_colour())
    )


def normal_mean() -> str:
    j = np.arange(101)
    exact = edge.occupancy_mean(requests=50, files=100)
    require_close(exact, edge.occupancy_pmf(requests=50, files=100) @ j, "the exact mean")
    limit = edge.normal_occupancy(requests=50, files=100) @ j
    require_close(limit, 100 * (1 - np.exp(-0.5)), "the mean of the normal values")
    return (
        f"For 50 requests and 100 files the mean is {exact:.2f}, and the limit gives {limit:.2f}. "
        + check_derivations(derivations.occupancy_mean(), derivations.occupancy_limit())
    )


def normal() -> str:
    two, four = (edge.normal_occupancy(requests=d, files=100).sum() for d in (2, 4))
    require(min(two, four) > 1.3, "the normal values of few requests sum to about 1")
    setting: dict[str, Any] = {"requests": 50, "files": 100}
    gap = abs(edge.normal_occupancy(**setting) - edge.occupancy_pmf(**setting)).max()
    require(gap < 0.015, f"the normal values are {gap:.3f} out at d = 50")
    mended = edge.normal_occupancy(requests=2, files=100, normalised=True)
    require_close(mended.sum(), 1, "the normalised values")
    return (
        f"At N = 100 the values sum to {two:.2f} for d = 2 and {four:.2f} for d = 4. "
        f"For d = 50 none is more than {gap:.3f} from the exact probability."
    )


def table_limits() -> str:
    def gaps(network: dict[str, Any], table: bool) -> Floats:
        cache = np.arange(network["files"] + 1)
        exact = [edge.average_load(scheme, cache=cache, **network) for scheme in ("mds", "ecc")]
        return abs(np.subtract(printed.loads(*network.values(), table_limits=table), exact))

    cut = gaps(CROWDED, True).max(axis=1)
    require(cut.min() > 0.1, "the printed limits lose nothing")
    require(gaps(CROWDED, False).max() < 1e-9, "the sums over the whole support are wrong")
    require(gaps(CROWDED | {"files": 22}, True).max() < 1e-9, "the limits matter even for u = N")
    return (
        "With 10 files and 8 + 8 + 6 users the printed limits put the load out by up to "
        f"{cut[0]:.2f} files for MDS and {cut[1]:.2f} for ECC. With 22 files they lose nothing."
    )


def packets(scheme: str) -> str:
    library = [b"north", b"south", b"east", b"west"]
    rounds = list(product(printed.demands(**SMALL)[::41], range(5)))
    for demand, m in rounds:
        done = edge.deliver(scheme, library=library, cache=m, **demand)
        c = edge.count_requests(**demand)
        saved = min(m, 4 - m) * c.Z if scheme == "ecc" else 0
        expected = (4 - m) * c.J + max(4 - 2 * m, 0) * c.K_2 - saved
        require(len(done.transmissions) == expected, f"the count is wrong for {demand}, M = {m}")
        wanted = tuple(library[file] for group in demand.values() for file in group)
        require(done.recovered == wanted, f"a user cannot decode for {demand}, M = {m}")
    return (
        f"In {len(rounds)} deliveries of real bytes, with M from 0 to N = 4, exactly this many "
        "packets were sent and every user recovered its file."
    )


def new_files(name: str) -> str:
    first, second = (4, 1) if name == "K_2" else (2, 2)
    formula = [
        sum(
            printed.occupancy(4, j, first) * printed.new_files(4, k, second, j)
            for j in range(5 - k)
        )
        for k in range(5)
    ]
    return _matches_listing(name, formula)


def pairs() -> str:
    def law(n: int, users: int, table: bool) -> Floats:
        result = np.zeros(n + 1)
        for y in range(min(users, n) + 1):
            for z in range(y + 1):
                last = min(users, n - min(users, n)) - y + z if table else min(users - y + z, n - y)
                result[z] += printed.occupancy(n, y, users) * printed.pairs(n, z, users, y, last)
        return result

    cut = law(10, 8, True).sum()
    require(cut < 0.99, "the printed probabilities sum to 1")
    require_close(law(10, 8, False), edge.count_pmf("Z", **CROWDED), "corrected (14)")
    return (
        f"With 10 files and 8 users a relay the printed probabilities sum to {cut:.2f}. "
        + _matches_listing("Z", law(4, 2, False).tolist())
    )


def _matches_listing(name: str, formula: list[float]) -> str:
    listed = _listed(name, SMALL)
    require_close(formula, listed, f"the law of {name}")
    require_close(edge.count_pmf(name, **SMALL), listed, "count_pmf")
    return "Summed over its whole support, it matches all 1,024 demands of 5 users for 4 files."


def mean_load(scheme: str) -> str:
    for network in (SMALL, CROWDED, FIG_5):
        sums = printed.loads(*network.values())[scheme == "ecc"]
        exact = edge.average_load(scheme, cache=np.arange(network["files"] + 1), **network)
        require_close(exact, sums, f"the {scheme} load for {network}")
    return (
        "The nested sums, in whole numbers, equal the library's short form for every M in three "
        f"networks. With 50 users in Fig. 5 and M = 20 both give {sums[20]:.3f} files."
    )


def approximation(scheme: str) -> str:
    network: dict[str, Any] = {"files": 100, "black": 40, "white": 40, "both": 20}
    cache = np.arange(100)
    exact = edge.average_load(scheme, cache=cache, **network)
    error = abs(edge.approximate_load(scheme, cache=cache, **network) / exact - 1).max()
    require(error < 0.01, f"the approximation is {error:.1%} out")
    # The same sum as in (10) and (16): the mean number of new files, given 33 occupied bins.
    normal = edge.normal_occupancy(requests=40, files=100)
    terms = [
        (w * comb(33, b) * comb(67, w) * normal[33 - b + w], 33 - b + w)
        for b, w in product(range(34), range(41))
    ]
    as_printed = sum(term / comb(100, 33) for term, _ in terms)
    mended = sum(term / comb(100, filled) for term, filled in terms)
    true = 67 * (1 - 0.99**40)
    require(abs(as_printed / true - 1) > 0.5, "the printed divisor does no harm")
    require_close(mended, true, "the inner sum", within=0.01)
    return (
        f"Given 33 files, 40 more requests add {true:.1f} on average; the inner sum gives "
        f"{as_printed:.1f} as printed and {mended:.1f} corrected. With 100 users in Fig. 5 the "
        f"corrected approximation is within {error:.1%} of the exact load."
    )


def final_form(scheme: str) -> str:
    """(11) and (17) are meant to be in files, yet one has a factor N − M and the other no 1/N."""
    network: dict[str, Any] = {"files": 100, "cache": 60, "black": 40, "white": 40}
    rebuilt = edge.approximate_load(scheme, **network)
    require_close(rebuilt, edge.average_load(scheme, **network), "the rebuilt form", within=0.01)
    j = np.arange(101)
    if scheme == "mds":  # above M = N/2 this is the whole of (11)
        part = "the printed form gives"
        value = 40 * edge.normal_occupancy(requests=80, files=100) @ j * (1 - 60 / 100)
    else:
        part = "the first term of the printed form alone is"
        value = 40 * edge.normal_occupancy(requests=40, files=100) @ j
    require(value > 100, "the printed form is within the size of the library")
    return (
        f"For N = 100, M = 60 and 40 users a relay {part} {value:,.0f}, though the library has "
        f"only 100 files. The rebuilt form gives {rebuilt:.2f}, within 1% of the exact load."
    )


def outage(scheme: str) -> str:
    network: dict[str, Any] = {"files": 4, "black": 3, "white": 2}
    counts = [edge.count_requests(**one) for one in printed.demands(**network)]
    j, z = np.array([(c.J, c.Z) for c in counts]).T
    for m, capacity in product((1, 2, 3), (0.5, 1, 1.6, 2.25)):
        eta = floor(4 * capacity / (4 - m))
        served = sum(printed.occupancy(4, k, 5) for k in range(1, min(eta, 4) + 1))
        if scheme == "ecc":
            gamma = (j * (4 - m) - 4 * capacity) / min(m, 4 - m)
            served += float(np.mean((j > eta) & (z >= gamma)))
        exact = edge.outage(scheme, cache=m, capacity=capacity, **network)
        require(abs(1 - served - exact) < 1e-12, f"the outage at M = {m}, C = {capacity} differs")
    return "It equals the library's exact outage for 4 files and 5 users at 12 pairs of M and C."
