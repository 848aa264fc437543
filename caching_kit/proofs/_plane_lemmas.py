"""Lemmas 2 to 4 of *Coding for Caches in the Plane*: integrals and sums of Gamma functions."""

from collections.abc import Callable

from sympy import Derivative, Expr, Integral, Limit, S, Sum, exp, gamma, oo
from sympy import lowergamma as lower
from sympy import uppergamma as upper

from caching_kit.proofs._derivation import Derivation, Fact, Step, step
from caching_kit.proofs._methods import algebra, change_of_variable, induction, same_slope
from caching_kit.proofs._notation import as_written
from caching_kit.proofs._plane_symbols import SAMPLES, a, argued, beta, c, i, k, s, u, x, z


@as_written
def lemma_2() -> Derivation:
    integral = Integral(z**c * upper(k, z), (z, x, oo))
    first, second = upper(k + c + 1, x), x ** (c + 1) * upper(k, x)
    closed = (first - second) / (c + 1)
    vanishing = [Fact(Limit(tail, x, oo), S.Zero, argued) for tail in (integral, first, second)]
    result = Fact(integral, closed, same_slope(x, oo), tuple(vanishing))
    steps = (
        step(
            r"The upper incomplete Gamma function $\Gamma(s, x)$ is the area under "
            r"$z^{s-1} e^{-z}$ to the right of $x$. Moving $x$ to the right loses area at the "
            r"height of the curve, which gives its slope.",
            Fact(Derivative(upper(s, x), x), -(x ** (s - 1) * exp(-x)), algebra),
        ),
        step(
            "The plan is to show that both sides of the lemma have the same slope and end at the "
            "same value. The left side is also an area to the right of $x$, so the same rule "
            "gives its slope.",
            Fact(Derivative(integral, x), -(x**c * upper(k, x)), algebra),
        ),
        step(
            "Now differentiate the two terms on top of the right side, the second by the product "
            "rule. Subtracting cancels the exponentials, and dividing by $c + 1$ leaves the same "
            "slope as on the left.",
            Fact(Derivative(first, x), -(x ** (k + c) * exp(-x)), algebra),
            Fact(
                Derivative(second, x),
                (c + 1) * x**c * upper(k, x) - x ** (k + c) * exp(-x),
                algebra,
            ),
            Fact(Derivative(closed, x), -(x**c * upper(k, x)), algebra),
        ),
        step(
            r"Far to the right everything vanishes: the first two are tails of convergent "
            r"integrals. The third is at most the second, because $x^{c+1} \le z^{c+1}$ for every "
            r"$z$ in the integral that defines $\Gamma(k, x)$.",
            *vanishing,
        ),
        step(
            "Two functions with the same slope differ by a constant. Both tend to 0, so that "
            "constant is 0, and we have equation (28).",
            result,
        ),
    )
    return Derivation(
        "Lemma 2: an integral of the incomplete Gamma function", steps, (result,), SAMPLES
    )


def _sum_by_induction(
    title: str,
    term: Callable[[Expr], Expr],
    top: Callable[[Expr, Expr], Expr],
    recurrence: Step,
    tidying: str,
    equation: int,
) -> Derivation:
    """Prove Σ term(i)/Γ(i) = top(k, k + c + 1)/((c + 1) Γ(k)), the shape of all of Lemma 3."""

    def total(last: Expr) -> Expr:
        return Sum(term(i + c) / gamma(i), (i, 1, last))

    def closed(last: Expr, order: Expr) -> Expr:
        return top(last, order) / ((c + 1) * gamma(last))

    result = Fact(total(k), closed(k, k + c + 1), induction(k))
    only_term = term(c + 1)
    extended = result.right + term(k + c + 1) / gamma(k + 1)
    steps = (
        recurrence,
        step(
            r"Base case: for $k = 1$ the sum has one term, and $\Gamma(1) = 1$. The rule above, "
            r"with $s = c + 1$, shows that this term equals the formula at $k = 1$.",
            Fact(total(S.One), only_term, algebra),
            Fact(only_term, closed(S.One, c + 2), algebra),
        ),
        step(
            "Induction step: suppose that the formula is right for $k$ terms. The sum of $k + 1$ "
            "terms is then that formula plus one more term.",
            Fact(total(k + 1), extended, algebra, (result,)),
        ),
        step(
            r"Bring both fractions over $(c + 1)\,\Gamma(k + 1)$, using "
            rf"$\Gamma(k + 1) = k\,\Gamma(k)$. {tidying}",
            Fact(extended, closed(k + 1, k + c + 2), algebra),
            stacked=True,
        ),
        step(
            "That is the formula with $k + 1$ in place of $k$. It holds for $k = 1$ and passes "
            f"from each $k$ to the next, so equation ({equation}) holds for every $k$.",
            result,
        ),
    )
    return Derivation(title, steps, (result,), SAMPLES)


@as_written
def lemma_3_complete() -> Derivation:
    return _sum_by_induction(
        "Lemma 3, equation (35): a sum of Gamma functions",
        gamma,
        lambda _, order: gamma(order),
        step(
            r"The Gamma function $\Gamma(s)$, the whole area under $z^{s-1} e^{-z}$ for positive "
            r"$z$, extends the factorial: $\Gamma(n) = (n - 1)!$ for whole $n$. We need only the "
            r"rule that it shares with the factorial.",
            Fact(gamma(s + 1), s * gamma(s), algebra),
        ),
        r"The top becomes $(k + c + 1)\,\Gamma(k + c + 1)$, which the rule turns into one Gamma "
        "function.",
        35,
    )


@as_written
def lemma_3_upper() -> Derivation:
    return _sum_by_induction(
        "Lemma 3, equation (36): a sum of upper parts",
        lambda order: upper(order, x),
        lambda last, order: upper(order, x) - x ** (c + 1) * upper(last, x),
        step(
            r"$\Gamma(s, x)$ is the area under $z^{s-1} e^{-z}$ to the right of $x$, so "
            r"$\Gamma(1, x) = e^{-x}$. Integrating by parts gives a rule that lowers $s$ by one, "
            r"equation (29).",
            Fact(upper(s + 1, x), s * upper(s, x) + x**s * exp(-x), same_slope(x, S.Zero)),
        ),
        "Then use the rule with $s = k + c + 1$ and with $s = k$: the two extra terms "
        "$x^{k+c+1} e^{-x}$ cancel.",
        36,
    )


@as_written
def lemma_3_lower() -> Derivation:
    return _sum_by_induction(
        "Lemma 3, equation (37): a sum of lower parts",
        lambda order: lower(order, x),
        lambda last, order: lower(order, x) + x ** (c + 1) * upper(last, x),
        step(
            r"$\gamma(s, x)$ is the area under $z^{s-1} e^{-z}$ from 0 to $x$, and $\Gamma(s, x)$ "
            r"is the rest, with $\Gamma(1, x) = e^{-x}$. Integrating by parts gives each a rule "
            r"that lowers $s$ by one; only a sign differs.",
            Fact(lower(s + 1, x), s * lower(s, x) - x**s * exp(-x), same_slope(x, S.Zero)),
            Fact(upper(s + 1, x), s * upper(s, x) + x**s * exp(-x), same_slope(x, S.Zero)),
        ),
        r"Then use the rule for $\gamma$ with $s = k + c + 1$ and the rule for $\Gamma$ with "
        "$s = k$: the two extra terms $x^{k+c+1} e^{-x}$ cancel.",
        37,
    )


@as_written
def lemma_4() -> Derivation:
    slope = Derivative(1 - upper(i, beta * x**2) / gamma(i), x)
    density = 2 * beta**i * x ** (2 * i - 1) * exp(-(beta * x**2)) / gamma(i)
    in_x = Integral(x**a * density, (x, 0, u))
    scale = gamma(i) * beta ** (a / 2)
    area = Integral(z ** (i + a / 2 - 1) * exp(-z), (z, 0, beta * u**2))
    changed = Fact(in_x, 1 / scale * area, change_of_variable(beta * x**2))
    recognised = Fact(area, lower(i + a / 2, beta * u**2), same_slope(u, S.Zero))
    result = Fact(
        Integral(x**a * slope, (x, 0, u)), recognised.right / scale, algebra, (changed, recognised)
    )
    steps = (
        step(
            r"If a disc of radius $x$ holds $\beta x^2$ caches on average, the bracket below is "
            r"the chance that the $i$-th nearest lies within $x$, by equation (11). Its derivative "
            r"is the probability density of that distance. To find it, use the chain rule: the "
            r"area $\Gamma(i, z)$ has the slope $-z^{i-1} e^{-z}$.",
            Fact(slope, density, algebra),
        ),
        step(
            r"Weight the cost $x^a$ by this density, up to the distance $u$. Then change the "
            r"variable to $z = \beta x^2$, the mean number of caches within $x$, for which "
            r"$\mathrm{d}z = 2 \beta x\,\mathrm{d}x$.",
            changed,
        ),
        step(
            r"What remains is the area under $z^{s-1} e^{-z}$ from 0 to $\beta u^2$, with "
            r"$s = i + a/2$. That is the definition of the lower incomplete Gamma function.",
            recognised,
        ),
        step(
            r"Together these give equation (43): the part of the mean cost that comes from "
            r"distances up to $u$. The paper writes $b$ for our $\beta$.",
            result,
        ),
    )
    return Derivation("Lemma 4: the cost of the i-th nearest cache", steps, (result,), SAMPLES)
