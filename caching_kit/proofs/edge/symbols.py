"""The paper's symbols, the two laws on which it builds, and values at which to try them."""

import sympy as sp
from sympy import Expr, S, Sum, binomial

from ..machinery.derivation import Argued
from ..machinery.notation import latex, named
from ..machinery.numeric import samples

N, M, b, d, i, j, u, y, z = sp.symbols("N M b d i j u y z", integer=True, positive=True)
k_B, k_W, k_1, k_2 = sp.symbols("k_B k_W k_1 k_2", integer=True, positive=True)
u_B, u_W, u_1, u_2 = sp.symbols("u_B u_W u_1 u_2", integer=True, positive=True)
C, J, K_2, Z, a = sp.symbols("C J K_2 Z a", positive=True)

SAMPLES = samples(
    "N   b  d   j  k_B  k_W  u  a",
    "7   2  4   3  1    2    5  0.5",
    "2   1  2   1  1    1    3  1",
    "10  3  12  4  2    1    4  2.7",
)
argued, model = Argued(SAMPLES), Argued(SAMPLES, model=True)
LIBRARY = [b"moon", b"star", b"mars", b"nova"]
SCHEMES = ("mds", "ecc")


def onto(bins: Expr, balls: Expr) -> Expr:
    """The ways to throw the balls into these bins and leave none empty."""
    ways = Sum(S.NegativeOne**i * binomial(bins, i) * (bins - i) ** balls, (i, 0, bins))
    return named(rf"\Delta^{{{latex(bins)}}} 0^{{{latex(balls)}}}", ways)


def p_o(bins: Expr, balls: Expr) -> Expr:
    """Equation (1), corrected."""
    return named("P_o", binomial(N, bins) * onto(bins, balls) / N**balls, bins, balls)


def filled(only_black: Expr = k_B, only_white: Expr = k_W, black: Expr = j) -> Expr:
    """The number of bins that hold a white ball."""
    return named("b", black - only_black + only_white)


def p_m(only_black: Expr, only_white: Expr, balls: Expr, black: Expr) -> Expr:
    """Equation (2)."""
    sets = binomial(black, only_black) * binomial(N - black, only_white)
    chance = sets * onto(filled(only_black, only_white, black), balls) / N**balls
    return named("P_m", chance, only_black, only_white, balls, black)


GLOSSARY = {
    "MDS": "the scheme that fills the caches with coded packets",
    "ECC": "the scheme that sends the XOR of two wanted packets, to serve both relays at once",
    "load": "what the satellite must send",
    "outage": "a load above the capacity of the satellite's link",
    "$N$": "files in the library",
    "$M$": "files' worth that each relay stores",
    "$C$": "the capacity of the link, in files",
    "$u_B$ and $u_W$": "users of the black relay alone, and of the white",
    "$u_1$ and $u_2$": "users who reach one relay, and who reach both",
    "$J$": "different files wanted by users of one relay",
    "$y$": "different files wanted at the black relay",
    "$k_B$ and $k_W$": "files wanted only at the black relay, and only at the white",
    "$K_2$ or $k_2$": "further files wanted by users of both relays",
    "$b$": "different files wanted by the second of two groups of users",
    "$k_1$": "files wanted by users of one relay, and by no user of both",
    "$Z$ or $z$": "pairs of files that ECC can XOR: the smaller of $k_B$ and $k_W$",
    r"$\Delta$": r"$\Delta^m 0^n$ counts the ways for $n$ balls to fill $m$ given bins",
    "$P_o(j, d)$": "the chance that $d$ requests name exactly $j$ files",
    "$P_m(k_B, k_W, u, j)$": "the chance of these two counts, if black users want $j$ files and "
    "$u$ white users ask",
}
