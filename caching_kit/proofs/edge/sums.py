"""What the MDS and ECC halves of Section IV share: the paper's sums, and ways to test them."""

from collections.abc import Callable
from itertools import product
from typing import Any

import numpy as np
from sympy import Expr, Max, Min, Sum, binomial, exp, pi, sqrt
from sympy.core.parameters import evaluate

from caching_kit import edge
from caching_kit._checks import Floats

from ..machinery.derivation import require
from ..machinery.entry import require_close
from ..machinery.notation import named
from ..machinery.numeric import value, values
from .symbols import LIBRARY, M, N, b, d, j, k_1, k_2, k_B, k_W, p_m, p_o, u_1, u_2, u_B, u_W, y, z

SMALL: dict[str, Any] = {"files": 4, "black": 2, "white": 2, "both": 1}
CROWDED: dict[str, Any] = {"files": 5, "black": 4, "white": 4, "both": 3}
FIG_5: dict[str, Any] = {"files": 100, "black": 40, "white": 40, "both": 20}

with evaluate(False):
    LAST_K_2, LAST_K_W, LAST_PAIR = Min(u_2, N - j), Min(u_W, N - y), Min(u_W - y + z, N - y)
    LAW_K_2 = named("p_{2}", Sum(p_m(k_1, k_2, u_2, j), (k_1, 0, j)), k_2, j)
    LAW_K_W = named("p_{W}", Sum(p_m(k_B, k_W, u_W, y), (k_B, 0, y)), k_W, y)
    _MISSED = exp(-(d / N))
    MEAN = named(r"\mu", N * (1 - _MISSED))
    VARIANCE = named(r"\sigma^2", N * _MISSED * (1 - _MISSED) - d * exp(-(2 * d / N)))
    BELL = exp(-((j - MEAN) ** 2) / (2 * VARIANCE)) / sqrt(2 * pi * VARIANCE)
    PRINTED_DIVISOR, DIVISOR = binomial(N, j), binomial(N, b)


def law_z(last: Expr = LAST_PAIR) -> Expr:
    """Equation (14), where `last` ends the first sum."""
    first = Sum(p_m(z, k_W, u_W, y), (k_W, z, last))
    return named("p_{Z}", first + Sum(p_m(k_B, z, u_W, y), (k_B, z + 1, y)), z, y)


def shared_load(last: Expr = LAST_K_2) -> Expr:
    """Equation (9): the packets for the users of both relays."""
    return Max(N - 2 * M, 0) * Sum(p_o(j, u_1) * Sum(k_2 * LAW_K_2, (k_2, 0, last)), (j, 0, N))


def wanted(last: Expr = LAST_K_W) -> Expr:
    """The mean number of files wanted at either relay, if the black one wants y."""
    return named("w", y + Sum(k_W * LAW_K_W, (k_W, 0, last)), y)


def ecc_load(last: Expr = LAST_K_W) -> Expr:
    """Equation (15): the packets for the users of one relay."""
    saved = Min(M, N - M) * Sum(z * law_z(), (z, 0, y))
    return Sum(p_o(y, u_B) * ((N - M) * wanted(last) - saved), (y, 0, N))


def at(expr: Expr, network: dict[str, Any], **others: float) -> float:
    """The value of a formula for a network, given in the library's terms."""
    files, black, white, both = network.values()
    return value(expr, N=files, u_B=black, u_W=white, u_1=black + white, u_2=both, **others)


def demands(files: int, black: int, white: int, both: int = 0) -> list[dict[str, Any]]:
    """Every way in which the users can choose their files. All are equally likely."""
    groups = (product(range(files), repeat=users) for users in (black, white, both))
    return [dict(zip(("black", "white", "both"), one, strict=True)) for one in product(*groups)]


def listed_law(name: str, network: dict[str, Any]) -> Floats:
    """The law of a count, by going through every demand."""
    counts = [getattr(edge.count_requests(**one), name) for one in demands(**network)]
    return np.bincount(counts, minlength=network["files"] + 1) / len(counts)


def check_law(name: str, chance: Expr, count: Expr) -> str:
    """`chance` is that of the count called `name` taking the value `count`."""
    listed = listed_law(name, SMALL)
    require_close(
        [at(chance, SMALL, **{str(count): n}) for n in range(5)], listed, f"the law of {name}"
    )
    require_close(edge.count_pmf(name, **SMALL), listed, "count_pmf")
    return "It matches a count over all 1,024 ways for 5 users to choose among 4 files."


def check_packets(scheme: str, packets: Expr) -> str:
    rounds = list(product(demands(**SMALL)[::41], range(5)))
    for demand, cache in rounds:
        done = edge.deliver(scheme, library=LIBRARY, cache=cache, **demand)
        c = edge.count_requests(**demand)
        expected = value(packets, N=4, M=cache, J=c.J, K_2=c.K_2, Z=c.Z)
        require(
            len(done.transmissions) == expected, f"the count is wrong for {demand}, M = {cache}"
        )
        asked = tuple(LIBRARY[file] for group in demand.values() for file in group)
        require(done.recovered == asked, f"a user cannot decode for {demand}, M = {cache}")
    return f"""In {len(rounds)} deliveries of real bytes, with M from 0 to N = 4, exactly this many
        packets were sent and every user recovered its file."""


def check_mean(scheme: str, packets: Expr) -> str:
    for network, cache in product((SMALL, CROWDED), (1, 3)):
        exact = edge.average_load(scheme, cache=cache, **network)
        require_close(at(packets / N, network, M=cache), exact, f"the {scheme} load for {network}")
    return "The sums equal our code's short form in two networks, with small and large caches."


def approximate(scheme: str, divisor: Expr, cache: int) -> float:
    """Equations (6), (10) and (16) for `FIG_5`, in files, with either divisor."""
    files, black, white, both = FIG_5.values()

    def mean(users: int) -> float:
        counts = np.arange(1, users + 1)
        return counts @ values(BELL, N=files, d=users, j=counts)

    def joint_mean(first: int, second: int, of: Callable[[Any, Any], Any]) -> float:
        was, left, new = np.indices((first + 1, first + 1, second + 1)).reshape(3, -1)
        now = was - left + new
        was, left, new, now = (
            n[(was > 0) & (left <= was) & (now > 0) & (now <= second)]
            for n in (was, left, new, now)
        )
        sets = binomial(j, k_B) * binomial(N - j, k_W) / divisor
        weight = values(sets, N=files, j=was, k_B=left, k_W=new, b=now)
        bells = values(BELL, N=files, d=first, j=was) * values(BELL, N=files, d=second, j=now)
        return (weight * bells) @ of(left, new)

    single, pairs = mean(black + white), 0.0
    if scheme == "ecc":
        single = mean(black) + joint_mean(black, white, lambda _, new: new)
        pairs = joint_mean(black, white, np.minimum)
    shared = max(files - 2 * cache, 0) * joint_mean(black + white, both, lambda _, new: new)
    return ((files - cache) * single - min(cache, files - cache) * pairs + shared) / files


def check_divisor(scheme: str, cache: int) -> str:
    exact = edge.average_load(scheme, cache=cache, **FIG_5)
    printed, mended = (approximate(scheme, one, cache) for one in (PRINTED_DIVISOR, DIVISOR))
    require(abs(printed / exact - 1) > 0.03, "the printed divisor does no harm")
    require_close(mended, exact, "the corrected approximation", within=0.01)
    require_close(edge.approximate_load(scheme, cache=cache, **FIG_5), mended, "approximate_load")
    return f"""With 100 files, 40 + 40 + 20 users and M = {cache}, the exact {scheme.upper()} load
        is {exact:.2f} files. The sums give {printed:.2f} with the printed divisor, and {mended:.2f}
        with the right one."""


def check_gathered(scheme: str, first_term: Expr, users: int) -> str:
    """The first term of (11) or (17) is `first_term` times a sum of the normal values."""
    counts, cache = np.arange(1, users + 1), 60
    found = values(first_term * BELL, N=100, M=cache, d=users, j=counts).sum()
    require(found > 100, "the first term is within the size of the library")
    rebuilt = approximate(scheme, DIVISOR, cache)
    require_close(rebuilt, edge.average_load(scheme, cache=cache, **FIG_5), "the sum over N", 0.01)
    return f"""With 100 files, 40 + 40 + 20 users and M = {cache}, that term alone is {found:,.0f}.
        Its definition gives {rebuilt:.2f} files (with the divisor of (3) corrected), within 1% of
        the exact load."""
