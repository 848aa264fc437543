"""Theorems 1 and 4 of *Coding for Caches in the Plane*: coding wins, and by how much."""

from sympy import Expr, Limit, S, Sum, exp, gamma, oo, pi, sqrt
from sympy import beta as beta_function

from caching_kit.proofs._derivation import Derivation, Fact, step
from caching_kit.proofs._methods import algebra, signs
from caching_kit.proofs._notation import as_written, named
from caching_kit.proofs._plane_costs import b, corollary_1
from caching_kit.proofs._plane_symbols import SAMPLES, a, argued, i, j, k, n, q


def _cost_ratio() -> Expr:
    uncoded, coded = corollary_1()._results
    return named(r"\bar W^p", uncoded.right) / named(r"\bar W^c_{\min}", coded.right)


@as_written
def beta_form() -> Derivation:
    def gain(parts: Expr) -> Expr:
        return named(r"\text{gain}", b() * parts ** b() * beta_function(parts, b()), parts)

    gammas = gamma(k) * gamma(b()) / gamma(k + b())
    result = Fact(
        _cost_ratio(), (1 + a / 2) * k ** (1 + a / 2) * beta_function(k, 1 + a / 2), algebra
    )
    growth = (1 + 1 / k) ** b() / (1 + b() / k)
    steps = (
        step(
            r"The gain of coding is the uncoded cost over the coded cost, both from Corollary 1; "
            r"write $b = 1 + a/2$. The density $\lambda$ cancels, so the gain is the same in a "
            r"sparse network as in a dense one.",
            Fact(_cost_ratio(), b() * k ** b() * gammas, algebra),
        ),
        step(
            "This ratio of three Gamma functions is known as the Beta function $B(k, b)$. That "
            "gives equation (15).",
            result,
        ),
        step(
            r"Now let $k$ vary. A file in one part gains nothing, as we should expect, and "
            r"the rule $\Gamma(s + 1) = s\,\Gamma(s)$ shows what one more part does.",
            Fact(gain(S.One), S.One, algebra),
            Fact(gain(k + 1) / gain(k), growth, algebra),
        ),
        step(
            r"Since $b$ exceeds 1, the curve $(1 + t)^b$ is convex and lies above its tangent "
            r"$1 + bt$; take $t = 1/k$. So each extra part raises the gain, which is the first "
            r"half of Theorem 4.",
            Fact(1 + b() / k, (1 + 1 / k) ** b(), argued, at_most=True),
            Fact(gain(k), gain(k + 1), argued, at_most=True),
        ),
    )
    return Derivation("Equation (15): the gain as a Beta function", steps, (result,), SAMPLES)


@as_written
def gain_limit() -> Derivation:
    def stirling(at: Expr) -> Expr:
        return named("S", sqrt(2 * pi) * at ** (at - S.Half) * exp(-at), at)

    close = Fact(Limit(gamma(k) / stirling(k), k, oo), S.One, argued)
    close_later = Fact(Limit(stirling(k + b()) / gamma(k + b()), k, oo), S.One, argued)
    rest = k ** b() * stirling(k) / stirling(k + b())
    elementary = exp(b()) * (k / (k + b())) ** (k + b() - S.Half)
    settles = Fact(Limit(elementary, k, oo), S.One, algebra)
    ratio = Fact(
        Limit(k ** b() * gamma(k) / gamma(k + b()), k, oo),
        S.One,
        algebra,
        (close, close_later, settles),
    )
    result = Fact(Limit(_cost_ratio(), k, oo), (1 + a / 2) * gamma(1 + a / 2), algebra, (ratio,))
    steps = (
        step(
            r"By equation (15) the gain is $b\,\Gamma(b)$ times $k^b\,\Gamma(k)/\Gamma(k + b)$, "
            r"with $b = 1 + a/2$, so we need $\Gamma$ at large arguments. We quote Stirling's "
            r"formula $S$, whose relative error tends to 0.",
            Fact(stirling(k), stirling(k).args[1], algebra),
            close,
            close_later,
        ),
        step(
            "Put $S$ in place of both Gamma functions in the factor that depends on $k$. Only "
            "powers and an exponential remain.",
            Fact(rest, elementary, algebra),
        ),
        step(
            "This is the compound-interest limit: $(1 + b/k)^k$ tends to $e^b$. So the power "
            "tends to $e^{-b}$ and cancels the exponential in front.",
            settles,
        ),
        step(
            "The true factor is this one times the two ratios of the first step. All three tend "
            "to 1, so their product does too.",
            ratio,
        ),
        step(
            r"Only $b\,\Gamma(b)$ is left, which is equation (16). However finely the file is "
            r"split, the gain stays below this value: for $a = 2$, coding at best halves the "
            r"cost.",
            result,
        ),
    )
    return Derivation(
        "Theorem 4, equation (16): the gain for many parts", steps, (result,), SAMPLES
    )


@as_written
def theorem_1() -> Derivation:
    def average(size: Expr) -> Expr:
        return named("A", (q**size - 1) / size, size)

    def lines(rank: Expr) -> Expr:
        """The lines through the origin in a span: a second count, for the spot check."""
        return Sum(q**j, (j, 0, rank - 1))

    coded = (q**i - 1) / (q**k - 1)
    surplus = q**n * (n * (q - 1) - 1) + 1
    result = Fact(coded, i / k, argued, at_most=True)
    steps = (
        step(
            r"A client that has $i$ of the $k$ parts finds the next uncoded cache useless if it "
            r"holds one of them. A coded cache holds one of the $q^k - 1$ combinations that are "
            r"not zero, and is useless if that is among the $q^i - 1$ which the client can "
            r"already form from its $i$ packets.",
            Fact(named(r"P_{\text{uncoded}}", Sum(1 / k, (j, 1, i))), i / k, argued),
            Fact(named(r"P_{\text{coded}}", lines(i) / lines(k)), coded, argued),
        ),
        step(
            r"To compare the two chances, write $A(n) = (q^n - 1)/n$. Their difference then has "
            r"the sign of $A(k) - A(i)$.",
            Fact(i / k - coded, i / (q**k - 1) * (average(k) - average(i)), algebra),
        ),
        step(
            r"So coding wins if $A$ never falls. Look at one step of $A$, over a common "
            r"denominator.",
            Fact(average(n + 1) - average(n), surplus / (n * (n + 1)), algebra),
        ),
        step(
            r"A field has $q \ge 2$ elements and $n \ge 1$, so $n(q - 1)$ is at least 1. The top "
            r"of the fraction is then at least 1, and $A$ rises at every step.",
            Fact(S.One, surplus, signs({q: 2, n: 1}), at_most=True),
        ),
        step(
            r"Climbing from $i$ to $k$ gives $A(i) \le A(k)$, which is the inequality. At every "
            r"stage the coded client is then no more likely to pass over a cache, so the two "
            r"searches can be paired with the coded one never behind, and Theorem 1 follows for "
            r"any cost that grows with distance.",
            result,
        ),
    )
    return Derivation("Theorem 1: a coded cache is less often useless", steps, (result,), SAMPLES)
