"""Equations (10) to (14): the two mean costs on a Poisson layout, with a cap and without."""

import numpy as np
from sympy import Derivative, Expr, Integral, Limit, S, Sum, exp, factorial, gamma, oo, pi, sqrt
from sympy import lowergamma as lower
from sympy import uppergamma as upper
from sympy.core.parameters import evaluate

from caching_kit import plane
from caching_kit.estimate import Estimate

from ..machinery import search
from ..machinery.derivation import Derivation, Fact, Found, by_definition, cite, define, step
from ..machinery.entry import Check, Entry, Says, require_close, require_consistent
from ..machinery.methods import algebra, induction
from ..machinery.notation import as_written, named, shown, spelt_out, tex
from ..machinery.numeric import value, values
from .lemmas import lemma_3_lower, lemma_3_upper, lemma_4
from .symbols import (
    DENSITY,
    IN_REACH,
    REACH,
    SAMPLES,
    a,
    b,
    beta,
    c,
    d,
    delta,
    i,
    j,
    k,
    lam,
    model,
    mu,
    n,
    s,
    u,
    x,
)

CONTEXT = """Caches are scattered at random, and a client pays for the distance to each one that it
    uses. These results lead to its mean cost, with plain parts and with a code. See lesson 3."""
UNCODED, CODED = "W^p", r"W^c_{\min}"
with evaluate(False):
    # The closed forms are in terms of d, so d is the symbol and δmax follows from it.
    CAP = named(r"\delta_{\max}", sqrt(d / (lam * pi)))
    _WHERE = {"b": define(b), "d": Fact(d, lam * pi * CAP**2, by_definition)}


@Entry
def poisson_tail() -> Check:
    total = Sum(exp(-mu) * mu**j / factorial(j), (j, 0, n - 1))
    closed = upper(n, mu) / gamma(n)
    yield Says(
        "Eq. (10)",
        rf"""A Poisson count of mean $\mu$ is below $n$ with probability
        {tex(total, "=", closed)}.""",
        proof=[Fact(total, closed, induction(n))],
    )
    require_close(value(total, n=7, mu=6.5), value(closed, n=7, mu=6.5), "the sum")
    return "SymPy proves it by induction on n, and numbers agree."


@Entry
def neighbour_distance() -> Check:
    chance = 1 - upper(n, lam * pi * delta**2) / gamma(n)
    yield Says(
        "Eq. (11)",
        rf"The $n$-th nearest cache is within $\delta$ with probability {tex(chance)}.",
        note="It follows from equation (10), since the number of caches in a disc is Poisson.",
    )
    orders, distance, clients = np.arange(1, 9), 280, 20_000
    nearest = plane.Poisson(density=DENSITY).nearest(count=8, clients=clients, seed=1)
    exact = values(chance.subs(lam, DENSITY), n=orders, delta=distance)
    require_close(
        plane.neighbour_cdf(order=orders, density=DENSITY, distance=distance), exact, "(11)"
    )
    worst = require_consistent(Estimate.of(nearest <= distance), exact, "equation (11)")
    return f"""On {clients:,} simulated layouts, for n = 1 to 8 and δ = {distance} m, the
        frequencies are within {worst:.1f} standard errors of the formula."""


def _from_tail(caches_beyond: Expr) -> Expr:
    """The mean cost as ∫ a δ^(a−1) E[contacts beyond δ] dδ.

    This uses neither a density nor a Gamma function, so it is an independent yardstick for the
    numerical checks.
    """
    return Integral(a * delta ** (a - 1) * caches_beyond, (delta, 0, CAP))


def _near_part(index: Expr, rate: Expr) -> Fact:
    """Lemma 4 for the cache `index`, when a disc of radius δ holds `rate`·δ² on average."""
    return cite(lemma_4, "(43)").at({i: index, beta: rate, u: CAP, x: delta})


@as_written
def theorem_3_uncoded() -> Derivation:
    absent = exp(-(lam * pi * delta**2 / k))
    cost = named(UNCODED, k * _from_tail(absent))
    near = Integral(delta**a * Derivative(1 - absent, delta), (delta, 0, CAP))
    far = CAP**a * exp(-(d / k))
    split, lemma = Fact(cost, k * near + k * far, model), _near_part(S.One, lam * pi / k)
    near_part = Fact(near, (k / (lam * pi)) ** (b - 1) * lower(b, d / k), algebra, (lemma,))
    far_part = Fact(far, (d / (lam * pi)) ** (b - 1) * upper(1, d / k), algebra)
    result = Fact(cost, k * near_part.right + k * far_part.right, algebra, (split, near_part))
    steps = (
        step(
            r"""One cache in $k$ holds a given part, so those caches form a Poisson process of
            density $\lambda/k$, and none is within $\delta$ with probability
            $e^{-\lambda\pi\delta^2/k}$. Each of the $k$ parts costs $\delta^a$ up to the cap
            $\delta_{\max}$ and $\delta_{\max}^a$ beyond it; $d = \lambda\pi\delta_{\max}^2$ is the
            mean number of caches within the cap.""",
            split,
        ),
        step(
            r"""The integral is Lemma 4 for the nearest cache: $i = 1$, $\beta = \lambda\pi/k$ and
            $u = \delta_{\max}$. We write $b = a/2 + 1$ to keep it short.""",
            near_part,
        ),
        step(
            r"""The other term is the cost at the cap times the chance of paying it. Write
            $\delta_{\max}$ in terms of $d$, and note that $\Gamma(1, x) = e^{-x}$.""",
            far_part,
        ),
        step("Add the two terms for each of the $k$ parts to get the uncoded cost.", result),
    )
    return Derivation("Theorem 3: the uncoded cost", steps, {"cost": result} | _WHERE, SAMPLES)


@as_written
def theorem_3_coded() -> Derivation:
    mean = lam * pi * delta**2
    # With j − 1 caches inside the disc, k − j + 1 of the k nearest are outside.
    beyond = Sum((k - j + 1) * exp(-mean) * mean ** (j - 1) / gamma(j), (j, 1, k))
    cost, lemma = named(CODED, _from_tail(beyond)), _near_part(i, lam * pi)
    near = named(r"W_{\text{near}}", Sum(lemma.left, (i, 1, k)))
    far = named(r"W_{\text{far}}", CAP**a * Sum(upper(i, d) / gamma(i), (i, 1, k)))
    split, scale = Fact(cost, near + far, model), (lam * pi) ** (b - 1)
    integrated = Fact(
        near, 1 / scale * Sum(lower(i + a / 2, d) / gamma(i), (i, 1, k)), algebra, (lemma,)
    )
    near_part = Fact(
        near,
        (lower(k + b, d) + d**b * upper(k, d)) / (scale * b * gamma(k)),
        algebra,
        (integrated, cite(lemma_3_lower, "sum").at({c: a / 2, x: d})),
    )
    far_part = Fact(
        far,
        (d / (lam * pi)) ** (b - 1) * ((upper(k + 1, d) - d * upper(k, d)) / gamma(k)),
        algebra,
        (cite(lemma_3_upper, "sum").at({c: 0, x: d}),),
    )
    top = lower(k + b, d) + b * d ** (b - 1) * upper(k + 1, d) - (b - 1) * d**b * upper(k, d)
    result = Fact(cost, top / (scale * b * gamma(k)), algebra, (split, near_part, far_part))
    steps = (
        step(
            r"""With an ideal code the $k$ nearest caches suffice, and the $i$-th lies beyond
            $\delta$ with probability $\Gamma(i, \lambda\pi\delta^2)/\Gamma(i)$, by equation (11).
            It costs $\delta^a$ up to the cap $\delta_{\max}$ and $\delta_{\max}^a$ beyond it;
            $d = \lambda\pi\delta_{\max}^2$ is the mean number of caches within the cap.""",
            split,
            define(near),
            define(far),
        ),
        step(
            r"""Each integral is Lemma 4 with $\beta = \lambda\pi$ and $u = \delta_{\max}$. We write
            $b = a/2 + 1$ to keep it short.""",
            integrated,
        ),
        step("This sum is equation (37) of Lemma 3, with $c = a/2$ and $x = d$.", near_part),
        step(
            r"""The sum for the caches beyond the cap is equation (36) of Lemma 3, with $c = 0$ and
            $x = d$. We also write $\delta_{\max}$ in terms of $d$.""",
            far_part,
        ),
        step(
            r"""Add the two over a common denominator, and collect the terms in $d^b\,\Gamma(k, d)$.
            No scheme can do better than the $k$ nearest caches, hence the label min.""",
            result,
        ),
    )
    return Derivation("Theorem 3: the coded cost", steps, {"cost": result} | _WHERE, SAMPLES)


@Entry
def mean_costs() -> Check:
    uncoded, coded = cite(theorem_3_uncoded, "cost").right, cite(theorem_3_coded, "cost").right
    yield Says(
        "Theorem 3",
        f"""On a Poisson layout the mean cost is {shown(uncoded)} without coding, and
        {shown(coded)} with the ideal code, where {spelt_out(b)}.""",
        note="Writing each cost as an integral is an argument in words, checked on numbers.",
        proof=[theorem_3_uncoded(), theorem_3_coded()],
    )
    for formula, cost in (uncoded, plane.uncoded_cost), (coded, plane.coded_cost):
        for parts in (5, 300):
            found = cost(parts=parts, density=DENSITY, exponent=3, max_distance=REACH)
            expected = value(formula, k=parts, a=3, d=IN_REACH, **{"lambda": DENSITY})
            require_close(found, expected, cost.__name__)
    return "Our code matches both at k = 5 and k = 300."


@as_written
def _vanishing() -> Fact:
    return Fact(Limit(d**s * upper(k, d), d, oo), S.Zero, Found(search.limit))


@Entry
def vanishing_tail() -> Check:
    yield Says("Eq. (12)", f"For any power $s$, {shown(_vanishing())}", proof=[_vanishing()])
    return "SymPy finds this limit for every positive s. Any other power is smaller for large d."


@as_written
def corollary_1() -> Derivation:
    def uncapped(label: str, cost: Fact, closed: Expr) -> Fact:
        return Fact(Limit(named(label, cost.right), d, oo), closed, Found(search.limit))

    plain = k * (k / (lam * pi)) ** (a / 2) * gamma(1 + a / 2)
    ideal = gamma(k + 1 + a / 2) / ((1 + a / 2) * (lam * pi) ** (a / 2) * gamma(k))
    uncoded = uncapped(UNCODED, cite(theorem_3_uncoded, "cost"), plain)
    coded = uncapped(CODED, cite(theorem_3_coded, "cost"), ideal)
    steps = (
        step(
            r"""Removing the cap sends $d = \lambda\pi\delta_{\max}^2$ to infinity. As the cut at
            $d$ moves right, the lower area becomes the whole area. The upper one shrinks like an
            exponential, which beats any power $d^s$.""",
            Fact(Limit(lower(s, d), d, oo), gamma(s), Found(search.limit)),
            _vanishing(),
        ),
        step(
            r"""So in the uncoded cost of Theorem 3 the second term vanishes, and $\gamma(b, d/k)$
            becomes $\Gamma(b)$ with $b = 1 + a/2$. That is equation (13).""",
            uncoded,
        ),
        step(r"In the coded cost only the term $\gamma(k + b, d)$ survives: equation (14).", coded),
        step(
            r"""A bar marks these limits; try them at $a = 2$. In units of $1/(\lambda\pi)$, each of
            $k$ uncoded parts costs $k$, while the coded parts cost $1, 2, \dots, k$: for large $k$,
            about half as much in all.""",
            Fact(named(r"\bar W^p", plain), k**2 / (lam * pi), algebra).at({a: 2}),
            Fact(named(r"\bar W^c_{\min}", ideal), k * (k + 1) / (2 * lam * pi), algebra).at(
                {a: 2}
            ),
        ),
    )
    title = "Corollary 1: the costs without a cap"
    return Derivation(title, steps, {"uncoded": uncoded, "coded": coded}, SAMPLES)


@Entry
def costs_without_a_cap() -> Check:
    uncoded, coded = cite(corollary_1, "uncoded").right, cite(corollary_1, "coded").right
    yield Says(
        "Corollary 1",
        f"""With no cap on the distance, the mean cost is {shown(uncoded)} without coding, and
        {shown(coded)} with the ideal code.""",
        proof=[corollary_1()],
    )
    for formula, cost in (uncoded, plane.uncoded_cost), (coded, plane.coded_cost):
        expected = value(formula, k=5, a=3, **{"lambda": DENSITY})
        require_close(cost(parts=5, density=DENSITY, exponent=3), expected, cost.__name__)
    return "Our code matches both."
