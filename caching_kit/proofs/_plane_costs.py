"""Theorem 3 and Corollary 1 of *Coding for Caches in the Plane*: the two mean costs."""

from sympy import Derivative, Expr, Integral, Limit, S, Sum, exp, gamma, oo, pi, sqrt
from sympy import lowergamma as lower
from sympy import uppergamma as upper

from caching_kit.proofs._derivation import Derivation, Fact, step
from caching_kit.proofs._methods import algebra
from caching_kit.proofs._notation import as_written, named
from caching_kit.proofs._plane_lemmas import lemma_3_lower, lemma_3_upper, lemma_4
from caching_kit.proofs._plane_symbols import (
    SAMPLES,
    a,
    argued,
    beta,
    c,
    d,
    delta,
    i,
    j,
    k,
    lam,
    m,
    s,
    u,
    x,
)

UNCODED, CODED = "W^p", r"W^c_{\min}"


def b() -> Expr:
    return named("b", a / 2 + 1)


def _cap() -> Expr:
    # The closed forms are in terms of d, so d is the symbol and δmax follows from it.
    return named(r"\delta_{\max}", sqrt(d / (lam * pi)))


def _abbreviations() -> tuple[Fact, Fact]:
    return Fact(b(), a / 2 + 1, algebra), Fact(d, lam * pi * _cap() ** 2, algebra)


def _from_tail(caches_beyond: Expr) -> Expr:
    """The mean cost as ∫ a δ^(a−1) E[contacts beyond δ] dδ.

    This uses neither a density nor a Gamma function, so it is an independent yardstick for the
    numerical checks.
    """
    return Integral(a * delta ** (a - 1) * caches_beyond, (delta, 0, _cap()))


def _near_part(index: Expr, rate: Expr) -> Fact:
    """Lemma 4 for the cache `index`, when a disc of radius δ holds `rate`·δ² on average."""
    return lemma_4()._results[0].at({i: index, beta: rate, u: _cap(), x: delta})


@as_written
def theorem_3_uncoded() -> Derivation:
    absent = exp(-(lam * pi * delta**2 / k))
    cost = named(UNCODED, k * _from_tail(absent))
    near = Integral(delta**a * Derivative(1 - absent, delta), (delta, 0, _cap()))
    far = _cap() ** a * exp(-(d / k))
    model = Fact(cost, k * near + k * far, argued)
    near_part = Fact(
        near,
        (k / (lam * pi)) ** (b() - 1) * lower(b(), d / k),
        algebra,
        (_near_part(S.One, lam * pi / k),),
    )
    far_part = Fact(far, (d / (lam * pi)) ** (b() - 1) * upper(1, d / k), algebra)
    result = Fact(cost, k * near_part.right + k * far_part.right, algebra, (model, near_part))
    steps = (
        step(
            r"One cache in $k$ holds a given part, so those caches form a Poisson process of "
            r"density $\lambda/k$, and none is within $\delta$ with probability "
            r"$e^{-\lambda\pi\delta^2/k}$. Each of the $k$ parts costs $\delta^a$ up to the cap "
            r"$\delta_{\max}$ and $\delta_{\max}^a$ beyond it; "
            r"$d = \lambda\pi\delta_{\max}^2$ is the mean number of caches within the cap.",
            model,
        ),
        step(
            r"The integral is Lemma 4 for the nearest cache: $i = 1$, $\beta = \lambda\pi/k$ and "
            r"$u = \delta_{\max}$. We write $b = a/2 + 1$ to keep it short.",
            near_part,
        ),
        step(
            r"The other term is the cost at the cap times the chance of paying it. Write "
            r"$\delta_{\max}$ in terms of $d$, and note that $\Gamma(1, x) = e^{-x}$.",
            far_part,
        ),
        step("Add the two terms for each of the $k$ parts to get the uncoded cost.", result),
    )
    return Derivation("Theorem 3: the uncoded cost", steps, (result, *_abbreviations()), SAMPLES)


@as_written
def theorem_3_coded() -> Derivation:
    mean = lam * pi * delta**2
    # With j − 1 caches inside the disc, k − j + 1 of the k nearest are outside.
    beyond = Sum((k - j + 1) * exp(-mean) * mean ** (j - 1) / gamma(j), (j, 1, k))
    cost = named(CODED, _from_tail(beyond))
    lemma = _near_part(i, lam * pi)
    near = named(r"W_{\text{near}}", Sum(lemma.left, (i, 1, k)))
    far = named(r"W_{\text{far}}", _cap() ** a * Sum(upper(i, d) / gamma(i), (i, 1, k)))
    model = Fact(cost, near + far, argued)
    scale = (lam * pi) ** (b() - 1)
    integrated = Fact(
        near, 1 / scale * Sum(lower(i + a / 2, d) / gamma(i), (i, 1, k)), algebra, (lemma,)
    )
    near_part = Fact(
        near,
        (lower(k + b(), d) + d ** b() * upper(k, d)) / (scale * b() * gamma(k)),
        algebra,
        (integrated, lemma_3_lower()._results[0].at({c: a / 2, x: d})),
    )
    far_part = Fact(
        far,
        (d / (lam * pi)) ** (b() - 1) * ((upper(k + 1, d) - d * upper(k, d)) / gamma(k)),
        algebra,
        (lemma_3_upper()._results[0].at({c: 0, x: d}),),
    )
    top = (
        lower(k + b(), d)
        + b() * d ** (b() - 1) * upper(k + 1, d)
        - (b() - 1) * d ** b() * upper(k, d)
    )
    result = Fact(cost, top / (scale * b() * gamma(k)), algebra, (model, near_part, far_part))
    steps = (
        step(
            r"With an ideal code the $k$ nearest caches suffice, and the $i$-th lies beyond "
            r"$\delta$ with probability $\Gamma(i, \lambda\pi\delta^2)/\Gamma(i)$, by equation "
            r"(11). It costs $\delta^a$ up to the cap $\delta_{\max}$ and $\delta_{\max}^a$ beyond "
            r"it; $d = \lambda\pi\delta_{\max}^2$ is the mean number of caches within the cap.",
            model,
            Fact(near, near.args[1], algebra),
            Fact(far, far.args[1], algebra),
        ),
        step(
            r"Each integral is Lemma 4 with $\beta = \lambda\pi$ and $u = \delta_{\max}$. We "
            r"write $b = a/2 + 1$ to keep it short.",
            integrated,
        ),
        step(
            "This sum is equation (37) of Lemma 3, with $c = a/2$ and $x = d$.",
            near_part,
        ),
        step(
            r"The sum for the caches beyond the cap is equation (36) of Lemma 3, with $c = 0$ and "
            r"$x = d$. We also write $\delta_{\max}$ in terms of $d$.",
            far_part,
        ),
        step(
            r"Add the two over a common denominator, and collect the terms in $d^b\,\Gamma(k, d)$. "
            r"No scheme can do better than the $k$ nearest caches, hence the label min.",
            result,
        ),
    )
    return Derivation("Theorem 3: the coded cost", steps, (result, *_abbreviations()), SAMPLES)


@as_written
def corollary_1() -> Derivation:
    vanishes = Fact(Limit(d**c * upper(s, d / m), d, oo), S.Zero, argued)
    fills = Fact(Limit(lower(s, d / m), d, oo), gamma(s), argued)
    uncoded = Fact(
        Limit(named(UNCODED, theorem_3_uncoded()._results[0].right), d, oo),
        k * (k / (lam * pi)) ** (a / 2) * gamma(1 + a / 2),
        algebra,
        (fills.at({s: b(), m: k}), vanishes.at({c: b() - 1, s: 1, m: k})),
    )
    coded = Fact(
        Limit(named(CODED, theorem_3_coded()._results[0].right), d, oo),
        gamma(k + 1 + a / 2) / ((1 + a / 2) * (lam * pi) ** (a / 2) * gamma(k)),
        algebra,
        (
            fills.at({s: k + b(), m: 1}),
            vanishes.at({c: b() - 1, s: k + 1, m: 1}),
            vanishes.at({c: b(), s: k, m: 1}),
        ),
    )
    steps = (
        step(
            r"Removing the cap sends $d = \lambda\pi\delta_{\max}^2$ to infinity. Theorem 3 cuts "
            r"its areas at $d/m$, where $m$ is 1 or $k$. As the cut moves right, the lower area "
            r"becomes the whole area. The upper one shrinks like an exponential, which beats any "
            r"power $d^c$.",
            fills,
            vanishes,
        ),
        step(
            r"Apply both limits, with $m = k$, to the uncoded cost of Theorem 3. Its second term "
            r"vanishes, and $\gamma(b, d/k)$ becomes $\Gamma(b)$ with $b = 1 + a/2$. That is "
            r"equation (13).",
            uncoded,
        ),
        step(
            r"Do the same, with $m = 1$, to the coded cost. Only the term $\gamma(k + b, d)$ "
            r"survives: equation (14).",
            coded,
        ),
        step(
            r"A bar marks these limits; try them at $a = 2$. In units of "
            r"$1/(\lambda\pi)$, each of $k$ uncoded parts costs $k$, while the coded parts cost "
            r"$1, 2, \dots, k$: for large $k$, about half as much in all.",
            Fact(named(r"\bar W^p", uncoded.right.xreplace({a: S(2)})), k**2 / (lam * pi), algebra),
            Fact(
                named(r"\bar W^c_{\min}", coded.right.xreplace({a: S(2)})),
                k * (k + 1) / (2 * lam * pi),
                algebra,
            ),
        ),
    )
    return Derivation("Corollary 1: the costs without a cap", steps, (uncoded, coded), SAMPLES)
