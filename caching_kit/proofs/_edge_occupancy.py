"""Section III of *Edge Caching*: the occupancy mean, its limit, and balls of two colours."""

import sympy as sp
from sympy import Expr, Limit, S, Sum, exp, gamma, oo

from caching_kit.proofs._derivation import Argued, Derivation, Fact, step
from caching_kit.proofs._methods import algebra, induction
from caching_kit.proofs._notation import as_written, latex, named
from caching_kit.proofs._numeric import Sample

N, b, d, i, j, k_B, k_W, u = sp.symbols("N b d i j k_B k_W u", integer=True, positive=True)
a, r = sp.symbols("a r", positive=True)

_COLUMNS = (N, b, d, j, k_B, k_W, u, a, r)
_ROWS = (
    (7, 2, 4, 3, 1, 2, 5, "0.5", "0.3"),
    (2, 1, 2, 1, 1, 1, 3, "1", "0.5"),
    (10, 3, 12, 4, 2, 1, 4, "2.7", "0.9"),
)
SAMPLES: tuple[Sample, ...] = tuple(dict(zip(_COLUMNS, row, strict=True)) for row in _ROWS)
argued = Argued(SAMPLES[0])


def _choose(n: Expr, k: Expr) -> Expr:
    label = rf"\binom{{{latex(n)}}}{{{latex(k)}}}"
    return named(label, gamma(n + 1) / (gamma(k + 1) * gamma(n - k + 1)))


def _onto(bins: Expr, balls: Expr) -> Expr:
    """The ways to throw the balls into these bins and leave none empty."""
    ways = Sum(S.NegativeOne**i * _choose(bins, i) * (bins - i) ** balls, (i, 0, bins))
    return named(rf"\Delta^{{{latex(bins)}}} 0^{{{latex(balls)}}}", ways)


def _occupancy(bins: Expr, balls: Expr) -> Expr:
    return named("P_o", _choose(N, bins) * _onto(bins, balls) / N**balls, bins, balls)


@as_written
def occupancy_mean() -> Derivation:
    mean = named(r"\mathrm{E}[J]", Sum(j * _occupancy(j, d), (j, 1, N)))
    missed = 1 - 1 / N
    one_by_one = Fact(mean, Sum(missed ** (i - 1), (i, 1, d)), argued)
    series = Fact(Sum(r ** (i - 1), (i, 1, d)), (1 - r**d) / (1 - r), induction(d))
    result = Fact(mean, N * (1 - missed**d), algebra, (one_by_one, series.at({r: missed})))
    steps = (
        step(
            "Let $J$ count the different files among $d$ requests for $N$ equally popular files. "
            "Request $i$ adds 1 to $J$ if each of the $i - 1$ earlier requests named some other "
            "file. Each does so with probability $1 - 1/N$, independently. The mean of a sum is "
            "the sum of the means.",
            one_by_one,
        ),
        step(
            "This is a geometric series. Its formula holds for $d = 1$, and adding the next term "
            "$r^d$ turns the formula for $d$ into the one for $d + 1$. By induction it holds for "
            r"every $d$, as long as $r \ne 1$.",
            Fact(series.right + r**d, (1 - r ** (d + 1)) / (1 - r), algebra),
            series,
        ),
        step(
            "Put $r = 1 - 1/N$, so that dividing by $1 - r$ multiplies by $N$. The result has a "
            "meaning of its own: each of the $N$ files counts unless all $d$ requests miss it.",
            result,
        ),
    )
    return Derivation("The mean number of different files", steps, (result,), SAMPLES)


@as_written
def occupancy_limit() -> Derivation:
    missed = (1 - 1 / N) ** (a * N)
    share = named(r"\mathrm{E}[J]", N * (1 - missed)) / N
    unwanted = Fact(Limit(missed, N, oo), exp(-a), algebra)
    result = Fact(Limit(share, N, oo), 1 - exp(-a), algebra, (unwanted,))
    steps = (
        step(
            "Let the library and the crowd grow together, with $d = aN$ requests for $N$ files. "
            "Dividing the exact mean by $N$ gives the share of the library that is wanted.",
            Fact(share, 1 - missed, algebra),
        ),
        step(
            "The power is the chance that nobody wants a given file. Its logarithm is "
            r"$aN \ln(1 - 1/N)$, and $\ln(1 - x)$ is close to $-x$ when $x$ is small.",
            unwanted,
        ),
        step(
            r"So in a large library the mean is close to $N(1 - e^{-d/N})$. This is the $\mu_d$ "
            r"of the paper's normal approximation (4). It is a little too small for every finite "
            r"$N$, because $1 - 1/N$ is below $e^{-1/N}$.",
            result,
        ),
    )
    return Derivation("The share of a large library that is wanted", steps, (result,), SAMPLES)


@as_written
def two_colour() -> Derivation:
    filled = named("b", j - k_B + k_W)
    sets = _choose(j, k_B) * _choose(N - j, k_W)
    one_set = _onto(filled, u) / N**u
    joint = named(r"P_m(k_{B}, k_{W}, u \mid j)", sets * one_set)
    result = Fact(joint, sets / _choose(N, filled) * _occupancy(filled, u), algebra)
    steps = (
        step(
            r"Throw $u$ white balls into $N$ bins. Of the $N^u$ ways they can fall, let "
            r"$\Delta^b 0^u$ count those that fill one given set of $b$ bins and no other bin. "
            r"Every set of $b$ bins is equally likely. So each has an equal part of "
            "$P_o(b, u)$, the chance of filling exactly $b$ bins. This is equation (1).",
            Fact(one_set, _occupancy(filled, u) / _choose(N, filled), algebra),
        ),
        step(
            "Black balls already occupy $j$ bins. Choose the $k_B$ of them that get no white "
            "ball, and the $k_W$ empty bins that get one. Each choice fixes one set of "
            "$b = j - k_B + k_W$ bins for the white balls to fill. Adding over the choices gives "
            "equation (2).",
            Fact(joint, sets * one_set, algebra),
        ),
        step(
            r"Substitute the first step into the second. The divisor counts the sets that the "
            r"white balls could fill, so it is $\binom{N}{b}$. As printed in the text we used, "
            r"equation (3) has $\binom{N}{j}$, which agrees only if $b = j$ or $b = N - j$.",
            result,
        ),
        step(
            "As a check, sort all the sets of $b$ bins by the number $i$ of black bins in them. "
            "Each set is counted once. So with this divisor the fractions for one $b$ add up to "
            "1, and so do all the probabilities.",
            Fact(Sum(_choose(j, i) * _choose(N - j, b - i), (i, 0, b)), _choose(N, b), argued),
        ),
    )
    return Derivation("Balls of two colours: equation (3), corrected", steps, (result,), SAMPLES)
