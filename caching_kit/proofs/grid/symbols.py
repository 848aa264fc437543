"""The paper's symbols, its ranges of the Zipf exponent, and values at which to try its formulas."""

import sympy as sp
from sympy.core.parameters import evaluate

from ..machinery.derivation import Argued
from ..machinery.notation import named
from ..machinery.numeric import samples, value

M, N, R, j, l, m, n, r = sp.symbols("M N R j l m n r", integer=True, positive=True)  # noqa: E741
K, S, W, a, b, d, p, t, x, price, tau = sp.symbols("K S W a b d p t x lambda tau", positive=True)
TWO_THIRDS, THREE_HALVES = sp.Rational(2, 3), sp.Rational(3, 2)
with evaluate(False):
    s = named("s", 2 * tau / 3)
    FLAT, AT_ONE, AT_BORDER = tau < 1, sp.Eq(tau, 1), sp.Eq(tau, THREE_HALVES)
    BELOW_BORDER, STEEP = tau < THREE_HALVES, tau > THREE_HALVES
    ANY_TAU = tau > 0
    BETWEEN = sp.And(tau > 1, BELOW_BORDER)

SAMPLES = samples(
    "M    j  m  n   K    W    p     tau",
    "50   3  2  9   2    3.1  0.2   0.8",
    "7    2  0  5   0.7  1.4  0.05  0.3",
    "900  8  4  40  5    2.5  0.11  2.5",
)
argued = Argued(SAMPLES)


def taus(condition: sp.Basic) -> list[float]:
    """The Zipf exponents at which to try a claim that is made under this condition."""
    return [one for one in (0.5, 1, 1.25, 1.5, 2.5, 3) if value(condition, tau=one)]


GLOSSARY = {
    "$N$": "nodes",
    "$M$": "files",
    "$K$": "files that a node can store",
    "$S$": "the places that are spare once every file has one copy, $KN - M$",
    r"$\tau$": r"Zipf's exponent: the file of rank $j$ is wanted in proportion to $j^{-\tau}$",
    "$s$": r"short for $2\tau/3$",
    "$p$": "a file's share of the requests",
    "$d$": "a file's density, the share of the nodes that hold it",
    "$C$": "the least average load of a link, up to a constant factor",
    "$l$": "the first file, by popularity, that is not at every node",
    "$r$": "the first file that has only one copy",
    "$H$": r"$H_\tau(n)$ is the sum of $j^{-\tau}$ for $j$ from 1 to $n$",
    r"$\zeta$": r"$\zeta(s, l)$ is the sum of $j^{-s}$ from $j = l$ on, and $\zeta(s)$ from 1 on",
    "middle set": "the files with several copies, but not one at every node",
    "grows like": "equals, in a large network, to within a constant factor",
}
