"""The paper's symbols, its setting, and values at which to try its formulas."""

from typing import Any

import sympy as sp
from sympy.core.parameters import evaluate

from caching_kit.papers import PLANE

from ..machinery.derivation import Argued
from ..machinery.notation import named
from ..machinery.numeric import samples

i, j, k, n, q = sp.symbols("i j k n q", integer=True, positive=True)
a, d, s, t, u, x, z = sp.symbols("a d s t u x z", positive=True)
beta, delta, lam, mu = sp.symbols("beta delta lambda mu", positive=True)
c = sp.Symbol("c", nonnegative=True)
with evaluate(False):
    b = named("b", a / 2 + 1)

DENSITY, REACH = PLANE.density, PLANE.reach
IN_REACH = DENSITY * float(sp.pi) * REACH**2
COST: dict[str, Any] = {"density": DENSITY, "exponent": 2, "max_distance": REACH}
MISS: dict[str, Any] = {"density": DENSITY, "radius": REACH}

SAMPLES = samples(
    "i  k  n  q    a    c     d     s    u    x    beta  delta  lambda",
    "2  3  4  2    2.5  1.25  4.2   2.3  1.1  1.7  0.8   0.9    0.6",
    "1  1  1  3    1    0     0.3   0.6  2.5  0.2  1.9   0.4    2.5",
    "4  5  7  256  3.7  2.6   28.2  7.5  0.7  6.5  3.1   150    0.000018324",
)
argued, model = Argued(SAMPLES), Argued(SAMPLES[:1], model=True)

GLOSSARY = {
    "$k$": "the number of parts in the file",
    "$q$": "the number of values that a coefficient of the code can take",
    "$a$": "the cost of a packet is its distance to this power",
    r"$\delta$": "a distance from the client",
    r"$\delta_{\max}$": "the cap: a packet from farther away costs no more",
    r"$\lambda$": "caches per square metre",
    "$r$": "the client's range",
    r"$\mu$": "the mean number of caches in a disc",
    "$d$": "the mean number of caches within the cap",
    "$c$": "any number from 0 up",
    r"$\Gamma$ and $\gamma$": r"$\Gamma(s)$ is the area under $z^{s-1} e^{-z}$; $\gamma(s, x)$ is "
    r"its part left of $x$, and $\Gamma(s, x)$ the rest",
    "$B$": r"the Beta function, $B(k, b) = \Gamma(k)\,\Gamma(b)/\Gamma(k + b)$",
    r"$\psi$": r"the slope of $\ln \Gamma$",
    "ideal code": "a code for which the $k$ nearest caches always suffice",
    "Poisson layout": "caches scattered completely at random",
    "gain": "the uncoded cost divided by the coded cost",
    "miss probability": "the chance that the caches in range do not hold the whole file",
}
