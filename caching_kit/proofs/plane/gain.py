"""Equations (15) to (19) and Theorem 4: how much coding gains."""

from itertools import product

import numpy as np
from sympy import Derivative, Expr, Integral, Limit, S, exp, gamma, oo, pi, polygamma, sqrt
from sympy import beta as beta_function

from caching_kit import plane

from ..machinery import search
from ..machinery.claim import Finding, Grade
from ..machinery.derivation import Derivation, Fact, Found, cite, require, step
from ..machinery.entry import Check, Entry, Says, listed, require_close
from ..machinery.methods import algebra, convexity, scaled
from ..machinery.notation import as_written, named, spelt_out, tex
from ..machinery.numeric import value, values
from .costs import corollary_1
from .symbols import COST, REACH, SAMPLES, a, b, k, s, t, x

CONTEXT = """Coding lets a client use nearer caches, so it lowers the mean cost. These results say
    by what factor. See lessons 2 and 3."""


def _cost_ratio() -> Expr:
    uncoded, coded = cite(corollary_1, "uncoded").right, cite(corollary_1, "coded").right
    return named(r"\bar W^p", uncoded) / named(r"\bar W^c_{\min}", coded)


def _gain(parts: Expr) -> Expr:
    return named(r"\text{gain}", b * parts**b * beta_function(parts, b), parts)


def _capped_gain(
    parts: np.ndarray, field_size: int | None, zero: bool, **changes: float
) -> np.ndarray:
    setting = COST | changes | {"parts": parts}
    coded = plane.coded_cost(**setting, field_size=field_size, allow_zero=zero)
    return plane.uncoded_cost(**setting) / coded


@as_written
def beta_form() -> Derivation:
    result = Fact(
        _cost_ratio(), (1 + a / 2) * k ** (1 + a / 2) * beta_function(k, 1 + a / 2), algebra
    )
    tangent = Fact(1 + b * t, (1 + t) ** b, convexity(t), at_most=True)
    at_k = (tangent.at({t: 1 / k}),)
    rises = Fact(_gain(k), _gain(k + 1), scaled(_gain(k) / (1 + b / k)), at_k, at_most=True)
    steps = (
        step(
            r"""The gain of coding is the uncoded cost over the coded cost, both from Corollary 1;
            write $b = 1 + a/2$. The density $\lambda$ cancels, so the gain is the same in a sparse
            network as in a dense one.""",
            Fact(_cost_ratio(), b * k**b * (gamma(k) * gamma(b) / gamma(k + b)), algebra),
        ),
        step(
            """This ratio of three Gamma functions is known as the Beta function $B(k, b)$. That
            gives equation (15).""",
            result,
        ),
        step(
            r"""Now let $k$ vary. A file in one part gains nothing, as we should expect, and the
            rule $\Gamma(s + 1) = s\,\Gamma(s)$ shows what one more part does.""",
            Fact(_gain(k), _cost_ratio(), algebra),
            Fact(_gain(S.One), S.One, algebra),
            Fact(_gain(k + 1) / _gain(k), (1 + 1 / k) ** b / (1 + b / k), algebra),
        ),
        step(
            """The curve $(1 + t)^b$ and the line $1 + bt$ start from $t = 0$ with the same height
            and slope. Since $b$ exceeds 1, the curve's second derivative is positive: it is convex,
            and bends up away from the line.""",
            Fact(Derivative((1 + t) ** b, t, 2), b * (b - 1) * (1 + t) ** (b - 2), algebra),
            tangent,
        ),
        step(
            """With $t = 1/k$, that says that the ratio in step 3 is at least 1. So each extra part
            raises the gain, which is the first half of Theorem 4.""",
            rises,
        ),
    )
    title = "Equation (15): the gain as a Beta function"
    return Derivation(title, steps, {"(15)": result, "rises": rises}, SAMPLES)


@as_written
def gain_limit() -> Derivation:
    factor = k**b * gamma(k) / gamma(k + b)
    result = Fact(Limit(_cost_ratio(), k, oo), (1 + a / 2) * gamma(1 + a / 2), Found(search.limit))
    steps = (
        step(
            r"""Write the gain of Corollary 1 as $b\,\Gamma(b)$, with $b = 1 + a/2$, times a factor
            that contains all the dependence on $k$.""",
            Fact(_cost_ratio(), b * gamma(b) * factor, algebra),
        ),
        step(
            r"""Try $a = 4$, so that $b = 3$. Then $\Gamma(k + 3)$ is $\Gamma(k)$ times three
            numbers close to $k$, and the factor is close to 1 when $k$ is large.""",
            Fact(factor, k / (k + 1) * (k / (k + 2)), algebra).at({b: 3}),
        ),
        step(
            r"""SymPy finds the same limit for every $b$, whole or not, by expanding $\Gamma$ in a
            series for large $k$.""",
            Fact(Limit(factor, k, oo), S.One, Found(search.limit)),
        ),
        step(
            r"""Only $b\,\Gamma(b)$ is left, which is equation (16). However finely the file is
            split, the gain stays below this value: for $a = 2$, coding at best halves the cost.""",
            result,
        ),
    )
    title = "Theorem 4, equation (16): the gain for many parts"
    return Derivation(title, steps, {"(16)": result}, SAMPLES)


@Entry
def beta_gain() -> Check:
    gain = cite(beta_form, "(15)").right
    yield Says(
        "Eq. (15)", f"Without a cap, the ideal code's gain is {tex(gain)}.", proof=[beta_form()]
    )
    require_close(plane.coding_gain(parts=7, exponent=3), value(gain, k=7, a=3), "coding_gain")
    return "Our code matches it."


@Entry
def gain_rises() -> Check:
    yield Says(
        "Theorem 4",
        "Without a cap, the ideal code's gain rises with the number of parts.",
        note="With a cap, which the theorem does not cover, the gain rises and then falls.",
        proof=[beta_form()],
    )
    parts, exponents = np.arange(1, 2001), np.array([[0.5], [1], [2], [3], [4]])
    gains = plane.coding_gain(parts=parts, exponent=exponents)
    require((np.diff(gains) > 0).all(), "the gain does not always rise")
    require_close(gains[:, -1:], plane.gain_limit(exponent=exponents), "the limit", within=0.002)
    capped = _capped_gain(parts[:100], None, False)
    require(capped[-1] < capped.max(), "the gain with a cap does not fall")
    return f"""With the paper's cap and a = 2 the gain peaks at {capped.max():.2f} for
        k = {capped.argmax() + 1}, and is {capped[-1]:.2f} at k = 100."""


@Entry
def limit_of_gain() -> Check:
    limit = cite(gain_limit, "(16)").right
    yield Says("Eq. (16)", f"For many parts the gain tends to {tex(limit)}.", proof=[gain_limit()])
    require_close(plane.gain_limit(exponent=3), value(limit, a=3), "gain_limit")
    return "Our code matches it."


@Entry
def gain_bounds() -> Check:
    least, most = 1, cite(gain_limit, "(16)").right
    yield Says(
        "Eq. (17)",
        f"""The gain lies between {least} and {tex(most)}, and is {least} only for a file in one
        part.""",
        note="""This belongs to Theorem 4, about the ideal code, and there it holds. We find that it
        also holds with a cap, and for a real code if no cache stores the all-zero mixture.""",
        finding=Finding(Grade.REMARK, "The bounds on the gain hold for real codes too"),
    )
    parts, cases = (
        np.arange(1, 41),
        list(product((1, 2, 4), (50, 300, REACH, np.inf), (2, 256, None))),
    )
    for exponent, cap, size in cases:
        first, *others = _capped_gain(parts, size, False, exponent=exponent, max_distance=cap)
        require_close(
            [first, plane.gain_limit(exponent=exponent)], [least, value(most, a=exponent)], "(17)"
        )
        require(least < min(others) <= max(others) < value(most, a=exponent), "a bound fails")
    with_zero = _capped_gain(parts[:2], 2, True)
    require((with_zero < least).all(), "the lower bound holds even with the zero vector")
    return f"""Both bounds hold in all {len(cases) * len(parts):,} cases tried. With the zero
        mixture and q = 2, the gain would be {with_zero[1]:.2f} at k = 2."""


def _psi(at: Expr) -> Expr:
    return named(r"\psi", polygamma(0, at), at)


@Entry
def gain_slope() -> Check:
    gain, rate = _gain(k), b / k + _psi(k) - _psi(k + b)
    yield Says(
        "Eq. (18)",
        f"The slope of the gain in $k$ is the gain times {tex(rate)}, where {spelt_out(b)}.",
        proof=[Fact(Derivative(gain, k), gain * rate, algebra).at({k: x, b: s})],
    )
    return "SymPy differentiates equation (15) and gets this expression."


@Entry
def digamma_bound() -> Check:
    area = Integral(exp(-(k * t)) * ((1 - exp(-(b * t))) / (1 - exp(-t))), (t, 0, oo))
    difference, bound = _psi(k + b) - _psi(k), area <= b / k
    yield Says(
        "Eq. (19)",
        f"""With {spelt_out(b)}, {tex(difference, "=", bound)}. So the slope (18) of the
        gain is never negative.""",
    )
    ratios = []
    for parts, exponent in product((1, 5, 40), (0.5, 4)):
        found = value(area, k=parts, a=exponent)
        require_close(found, values(difference, k=parts, a=exponent), "the integral")
        require(value(bound, k=parts, a=exponent), "the bound fails")
        ratios.append(found / value(bound.rhs, k=parts, a=exponent))
    require(max(ratios) > 0.99, "the bound is not sharp for large k")
    return f"""By quadrature, in {len(ratios)} cases, the equality holds and the integral is
        {min(ratios):.2f} to {max(ratios):.3f} times the bound."""


@Entry
def quoted_limits() -> Check:
    exponents, rounded = [1, 2, 3], [1.3, 2, 3.3]
    exact, limit = [3 * sqrt(pi) / 4, S(2), 15 * sqrt(pi) / 8], cite(gain_limit, "(16)").right
    yield Says(
        f"Section III, gains {listed(rounded)}",
        f"""For $a$ = {listed(exponents)} the gain tends to {listed([*map(tex, exact)])}, which are
        about {listed(rounded)}.""",
        proof=[Fact(limit, v, algebra).at({a: at}) for at, v in zip(exponents, exact, strict=True)],
    )
    found = plane.gain_limit(exponent=exponents)
    require_close(found.round(1), rounded, "the rounded limits")
    return "SymPy confirms the exact forms, which are {:.4f}, {:.4f} and {:.4f}.".format(*found)
