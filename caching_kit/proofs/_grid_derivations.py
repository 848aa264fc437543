"""The grid paper's optimum, its constant, its bounds on sums, and the exponents of Theorem 8."""

import sympy as sp
from sympy import Derivative, Expr, Integral, Limit, Rational, S, Sum, oo

from caching_kit.proofs._derivation import Argued, Derivation, Fact, step
from caching_kit.proofs._methods import algebra, induction, same_slope
from caching_kit.proofs._notation import as_written, named
from caching_kit.proofs._numeric import Sample

M, R, j, m, n = sp.symbols("M R j m n", integer=True, positive=True)
K, W, a, b, d, p, t, x, price, tau = sp.symbols("K W a b d p t x lambda tau", positive=True)
HALF, THIRD, TWO_THIRDS, THREE_HALVES = S.Half, Rational(1, 3), Rational(2, 3), Rational(3, 2)

_COLUMNS = (M, j, m, n, K, W, p, tau)
_ROWS = (
    (50, 3, 2, 9, "2", "3.1", "0.2", "0.8"),
    (7, 2, 0, 5, "0.7", "1.4", "0.05", "0.3"),
    (900, 8, 4, 40, "5", "2.5", "0.11", "2.5"),
)
SAMPLES: tuple[Sample, ...] = tuple(dict(zip(_COLUMNS, row, strict=True)) for row in _ROWS)
argued = Argued(SAMPLES[0])


def _ln(value: Expr) -> Expr:
    return named(r"\ln", sp.log(value), value)


def _lagrangian(density: Expr) -> Expr:
    return p * (1 / density**HALF - 1) + price * density


@as_written
def two_thirds() -> Derivation:
    def term(density: Expr) -> Expr:
        return named("L", _lagrangian(density), density)

    best = named("d_{0}", (p / (2 * price)) ** TWO_THIRDS)
    room = named(r"K_{\mathrm{mid}}", K)
    fitted = named(r"\lambda", (W / K) ** THREE_HALVES / 2)
    density = named("d_{0}", (p / (2 * fitted)) ** TWO_THIRDS)
    total = named(r"\sum_{j=l}^{r-1} p_j^{2/3}", W)
    result = Fact(density, room * p**TWO_THIRDS / total, algebra)
    steps = (
        step(
            r"The files compete for room, so charge a rent $\lambda$ for each unit of density. A "
            "file of popularity $p$ and density $d$ then costs $L(d)$, its travel plus its rent, "
            "and each file can pick its own best $d$. (The rent is known as a Lagrange "
            "multiplier, and the sum of these costs as the Lagrangian.)",
            Fact(term(d), _lagrangian(d), algebra),
            Fact(
                named("L'", Derivative(term(d), d), d), price - p / (2 * d**THREE_HALVES), algebra
            ),
        ),
        step(
            r"The slope is zero where $d^{3/2} = p/(2\lambda)$. Call that density $d_0$. The power "
            "2/3 appears because distance falls as $d^{-1/2}$, so its slope falls as $d^{-3/2}$.",
            Fact(best, (p / (2 * price)) ** TWO_THIRDS, algebra),
            Fact(price - p / (2 * best**THREE_HALVES), S.Zero, algebra),
        ),
        step(
            "Any other density is $t^2 d_0$ for some positive $t$. Its extra cost is never "
            "negative, and grows as $t$ moves away from 1. So $d_0$ is the minimum. If it lies "
            "outside the range from $1/N$ to 1, the nearer limit is best. This makes three sets of "
            "files: stored everywhere, stored several times, and stored once.",
            Fact(
                term(t**2 * best) - term(best), price * best * (t - 1) ** 2 * (t + 2) / t, algebra
            ),
        ),
        step(
            r"Raise the rent until the copies just fit. Files $l$ to $r - 1$ form the middle set. "
            r"The other two sets leave them the room $K_{\mathrm{mid}} = K - (l-1) - (M-r+1)/N$. "
            r"Their densities add up to $W/(2\lambda)^{2/3}$, where $W$ is the sum of their "
            r"$p^{2/3}$. Set that equal to the room, solve for the rent, and you have the paper's "
            "equation (2).",
            Fact(W / (2 * fitted) ** TWO_THIRDS, room, algebra),
            Fact(fitted, (W / room) ** THREE_HALVES / 2, algebra),
            result,
        ),
    )
    return Derivation("The two-thirds rule", steps, (result,), SAMPLES)


@as_written
def diamond() -> Derivation:
    size, walk = 2 * R**2 + 2 * R + 1, 2 * R * (R + 1) * (2 * R + 1) / 3
    nodes = named("n", size)
    hops = named("h", walk / size)
    result = Fact(Limit(hops / (2 * nodes**HALF), R, oo), S(2) ** HALF / 6, algebra)
    steps = (
        step(
            "On the lattice, $4j$ nodes are exactly $j$ hops from a copy. So the nodes within $R$ "
            "hops form a diamond, and no other cell of that size is closer to its copy. Count "
            "its rings: the formula holds for $R = 1$, and passes from $R$ to $R + 1$. With the "
            "centre, the diamond has $n$ nodes.",
            Fact(Sum(4 * j, (j, 1, R)), 2 * R * (R + 1), induction(R)),
            Fact(nodes, 1 + 2 * R * (R + 1), algebra),
        ),
        step(
            "Each node of ring $j$ needs $j$ hops. Add these up in the same way, and divide by $n$ "
            "to get the mean number of hops, $h$.",
            Fact(Sum(4 * j**2, (j, 1, R)), walk, induction(R)),
            Fact(hops, 2 * R * (R + 1) * (2 * R + 1) / (3 * nodes), algebra),
        ),
        step(
            r"In a large diamond $n$ is about $2R^2$ and $h$ "
            r"is about $2R/3$. A file of density $d$ "
            r"has $n = 1/d$ nodes for each copy, so a request travels about $\sqrt{2}/(3\sqrt{d})$ "
            "hops.",
            Fact(Limit(hops / nodes**HALF, R, oo), S(2) ** HALF / 3, algebra),
        ),
        step(
            "The $N$ nodes cause $Nh$ hops in unit time, and a torus has $2N$ links to carry them. "
            r"So the average link carries $h/2$. This is where the paper's $\sqrt{2}/6$ belongs: "
            "it is the constant of the link load, and half that of the hops.",
            result,
        ),
    )
    return Derivation("The constant √2/6", steps, (result,), SAMPLES)


@as_written
def harmonic_bounds() -> Derivation:
    def area(start: Expr, stop: Expr) -> Expr:
        return Integral(x**-tau, (x, start, stop))

    def closed(start: Expr, stop: Expr) -> Expr:
        return (stop ** (1 - tau) - start ** (1 - tau)) / (1 - tau)

    def at_most(left: Expr, right: Expr) -> Fact:
        return Fact(left, right, argued, at_most=True)

    total = named(r"H_{\tau}(n) - H_{\tau}(m)", Sum(j**-tau, (j, m + 1, n)))
    results = at_most(closed(m + 1, n + 1), total), at_most(total, 1 + closed(m + 1, n))
    steps = (
        step(
            r"Let $H_\tau(n)$ be the sum of $j^{-\tau}$ for $j$ from 1 to $n$. Draw each term as a "
            r"bar of width 1. The curve $x^{-\tau}$ never rises, so a bar has at least the area "
            r"under the curve just after $j$, and at most the area just before $j$.",
            at_most(area(j, j + 1), j**-tau),
            at_most(j**-tau, area(j - 1, j)),
        ),
        step(
            "Add the bars from $j = m + 1$ to $n$. For the upper bound, treat the first bar "
            "separately: its height is at most 1.",
            at_most(area(m + 1, n + 1), total),
            at_most(total, 1 + area(m + 1, n)),
        ),
        step(
            r"For $\tau \ne 1$ the area is a difference of powers. Both sides have the same slope "
            "in $b$, and both are 0 at $b = a$.",
            Fact(area(a, b), closed(a, b), same_slope(b, a)),
        ),
        step(
            r"Put in the limits to get (4). As $n$ grows, the sum grows like $n^{1-\tau}$ if "
            r"$\tau$ is below 1, and stays bounded if $\tau$ is above 1.",
            *results,
        ),
        step(
            r"For $\tau = 1$ the area is a logarithm. So the sum lies between $\ln((n+1)/(m+1))$ "
            r"and $1 + \ln(n/(m+1))$. As printed in the text we used, the upper bound is "
            r"$\ln((n+1)/(m+2))$, which is below the lower one.",
            Fact(Integral(1 / x, (x, a, b)), _ln(b) - _ln(a), same_slope(b, a)),
        ),
    )
    return Derivation("Sums between integrals: equation (4)", steps, results, SAMPLES)


@as_written
def theorem_8() -> Derivation:
    top = (M ** (1 - 2 * tau / 3)) ** THREE_HALVES
    flat = Fact(top / M ** (1 - tau), M**HALF, algebra)
    steep = Fact(top, M ** (THREE_HALVES - tau), algebra)
    steps = (
        step(
            r"Suppose that every file is in the middle set, "
            r"so that $d = K p^{2/3}/W$, where $W$ is "
            r"the sum of the $p^{2/3}$. Adding $p/\sqrt{d}$ over the files gives "
            r"$C + 1 = W^{3/2}/\sqrt{K}$. For Zipf's law this is "
            r"$H_{2\tau/3}(M)^{3/2}/(\sqrt{K}\,H_\tau(M))$. A few files in the other two sets "
            "change the constant, but not the order.",
            Fact(p / (K * p**TWO_THIRDS / W) ** HALF, p**TWO_THIRDS * (W / K) ** HALF, algebra),
        ),
        step(
            r"A sum $H_s(M)$ is within 1 of the area under $x^{-s}$ from 1 to $M$. For "
            r"$s = 1 - a$, below 1, that area is $(M^a - 1)/a$, which grows like $M^a$. For "
            r"$s = 1$ it is $\ln M$. "
            r"For $s = 1 + a$, above 1, it is $(1 - M^{-a})/a$, which stays bounded. The "
            r"three limits below say that adding the 1 changes none of this. Our two sums have "
            r"$s = \tau$ and $s = 2\tau/3$, so the law changes at $\tau = 1$ and at $\tau = 3/2$.",
            Fact(Limit((1 + (M**a - 1) / a) / M**a, M, oo), 1 / a, algebra),
            Fact(Limit((1 + _ln(M)) / _ln(M + 1), M, oo), S.One, algebra),
            Fact(Limit(1 + (1 - M**-a) / a, M, oo), 1 + 1 / a, algebra),
        ),
        step(
            r"For $\tau$ below 1 both sums grow like powers, "
            r"and $\tau$ cancels. Popularity changes "
            "only the constant in front.",
            flat,
        ),
        step(
            r"At $\tau = 1$ the denominator is a logarithm.",
            Fact((M**THIRD) ** THREE_HALVES / _ln(M), M**HALF / _ln(M), algebra),
        ),
        step(
            r"Between 1 and 3/2 the denominator is bounded, and only the numerator "
            r"grows. At $\tau = 3/2$ that one is a logarithm, which gives $(\ln M)^{3/2}$. Beyond "
            "3/2 both are bounded, and so is $C$.",
            steep,
        ),
    )
    return Derivation("The exponents of Theorem 8", steps, (flat, steep), SAMPLES)
