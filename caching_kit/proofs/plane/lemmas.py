"""Lemmas 2 to 4: integrals and sums of Gamma functions, which SymPy finds from their left sides."""

from collections.abc import Callable

from sympy import Derivative, Expr, Integral, Limit, S, Sum, exp, gamma, oo, sqrt
from sympy import lowergamma as lower
from sympy import uppergamma as upper

from ..machinery import search
from ..machinery.claim import Finding, Grade
from ..machinery.derivation import Derivation, Fact, Found, Step, cite, require, step
from ..machinery.entry import Check, Entry, Says, require_close
from ..machinery.methods import algebra, same_slope
from ..machinery.notation import as_written, shown, tex
from ..machinery.numeric import value
from .symbols import SAMPLES, a, beta, c, i, k, s, u, x, z

CONTEXT = """The mean cost of fetching a file is a sum of integrals, one for each cache used. These
    lemmas put such sums and integrals in closed form. See lesson 3."""


@as_written
def lemma_2() -> Derivation:
    integral, by_parts = Integral(z**c * upper(k, z), (z, x, oo)), search.by_parts(z**c)
    rest, end = Integral(z ** (k + c) * exp(-z), (z, x, oo)), x ** (c + 1) * upper(k, x)
    closed = (upper(k + c + 1, x) - end) / (c + 1)
    result = Fact(integral, closed, Found(lambda left: search.integrate(by_parts(left))))
    steps = (
        step(
            r"""The upper incomplete Gamma function $\Gamma(s, x)$ is the area under
            $z^{s-1} e^{-z}$ to the right of $x$. Moving $x$ to the right loses area at the height
            of the curve, which gives its slope.""",
            Fact(Derivative(upper(s, x), x), -(x ** (s - 1) * exp(-x)), algebra),
        ),
        step(
            r"""That slope is simpler than the function, so integrate by parts: differentiate
            $\Gamma(k, z)$ and integrate $z^c$. The product of the two vanishes far to the right,
            since an exponential beats any power.""",
            Fact(Limit(end, x, oo), S.Zero, Found(search.limit)),
            Fact(integral, (rest - end) / (c + 1), Found(by_parts)),
        ),
        step(
            """The integral that is left is itself an upper incomplete Gamma function. That gives
            equation (28).""",
            Fact(rest, upper(k + c + 1, x), Found(search.integrate)),
            result,
        ),
    )
    title = "Lemma 2: an integral of the incomplete Gamma function"
    return Derivation(title, steps, {"(28)": result}, SAMPLES)


@Entry
def integral_of_gamma() -> Check:
    yield Says("Lemma 2", f"For any cut-off $x$, {shown(cite(lemma_2, '(28)'))}", proof=[lemma_2()])
    return None


@Entry
def equation_30() -> Check:
    left = cite(lemma_2, "(28)").left
    printed = Integral(z ** (c + k - 1) * exp(-z), (z, x, oo))
    missing = Integral((k - 1) * z**c * upper(k - 1, z), (z, x, oo))
    yield Says(
        "Eq. (30)",
        f"""The proof of Lemma 2 begins with {tex(left, "=", printed)}.""",
        f"""The right side lacks {tex(missing)}. The next line has it, and the lemma is not
        affected.""",
        finding=Finding(Grade.MISPRINT, "One line of a proof lacks a term"),
    )
    whole, part, rest = (value(term, k=3, c=1, x=1) for term in (left, printed, missing))
    require(part < 0.99 * whole, "equation (30) holds as printed")
    require_close(part + rest, whole, "equation (31)")
    return f"""At k = 3 and c = x = 1 the left side is {whole:.4f} and the printed right side
        {part:.4f}; the missing term is {rest:.4f}."""


def _lemma_3(
    title: str, term: Callable[[Expr], Expr], top: Expr, rule: Step, finder: search.Search, how: str
) -> Derivation:
    """Find Σ term(i + c)/Γ(i) = top/((c + 1) Γ(k)), and then show by hand why it is right."""
    result = Fact(Sum(term(i + c) / gamma(i), (i, 1, k)), top / ((c + 1) * gamma(k)), Found(finder))
    first, following = result.at({k: 1}), result.at({k: k + 1})
    extended = result.right + term(k + c + 1) / gamma(k + 1)
    steps = (
        rule,
        step(how, result),
        step(
            r"""You can confirm it by induction. For $k = 1$ the sum has one term, and
            $\Gamma(1) = 1$. Step 1, with $s = c + 1$, shows that this term equals the formula.""",
            Fact(first.left, term(c + 1), algebra),
            Fact(term(c + 1), first.right, algebra),
        ),
        step(
            r"""Now add one more term to the formula for $k$. Bring both over
            $(c + 1)\,\Gamma(k + 1)$, using $\Gamma(k + 1) = k\,\Gamma(k)$, and apply step 1 again.
            Out comes the formula for $k + 1$, so it holds for every $k$.""",
            Fact(extended, following.right, algebra),
            stacked=True,
        ),
    )
    return Derivation(f"Lemma 3, equation {title}", steps, {"sum": result}, SAMPLES)


@as_written
def lemma_3_complete() -> Derivation:
    rule = step(
        r"""The Gamma function $\Gamma(s)$, the whole area under $z^{s-1} e^{-z}$ for positive $z$,
        extends the factorial: $\Gamma(n) = (n - 1)!$ for whole $n$. We need only the rule that it
        shares with the factorial.""",
        Fact(gamma(s + 1), s * gamma(s), algebra),
    )
    how = """By that rule, term $i + 1$ is term $i$ times a simple fraction, $(i + c)/i$. For
        such sums SymPy has Gosper's algorithm, which finds a closed form whenever there is one."""
    title = "(35): a sum of Gamma functions"
    return _lemma_3(title, gamma, gamma(k + c + 1), rule, search.summation, how)


def _capped_sum(
    title: str, part: Callable[[Expr, Expr], Expr], top: Expr, rule: Step
) -> Derivation:
    shapes = upper(k + c + 1, x), lower(k + c + 1, x), x ** (c + 1) * upper(k, x), gamma(k)
    how = r"""Equation (35) suggests a guess: a mixture of $\Gamma(k + c + 1, x)$,
        $\gamma(k + c + 1, x)$ and $x^{c+1}\,\Gamma(k, x)$, over $\Gamma(k)$, plus a constant. The
        guess must start with the first term, and grow by each next one. SymPy solves those
        conditions for the unknown weights."""
    finder = search.telescope(*(shape / gamma(k) for shape in shapes))
    return _lemma_3(title, lambda order: part(order, x), top, rule, finder, how)


def _upper_rule() -> Fact:
    return Fact(upper(s + 1, x), s * upper(s, x) + x**s * exp(-x), same_slope(x, S.Zero))


@as_written
def lemma_3_upper() -> Derivation:
    rule = step(
        r"""$\Gamma(s, x)$ is the area under $z^{s-1} e^{-z}$ to the right of $x$, so
        $\Gamma(1, x) = e^{-x}$. Integrating by parts gives a rule that lowers $s$ by one, equation
        (29).""",
        _upper_rule(),
    )
    top = upper(k + c + 1, x) - x ** (c + 1) * upper(k, x)
    return _capped_sum("(36): a sum of upper parts", upper, top, rule)


@as_written
def lemma_3_lower() -> Derivation:
    rule = step(
        r"""$\gamma(s, x)$ is the area under $z^{s-1} e^{-z}$ from 0 to $x$, and $\Gamma(s, x)$ is
        the rest, with $\Gamma(1, x) = e^{-x}$. Integrating by parts gives each a rule that lowers
        $s$ by one; only a sign differs.""",
        Fact(lower(s + 1, x), s * lower(s, x) - x**s * exp(-x), same_slope(x, S.Zero)),
        _upper_rule(),
    )
    top = lower(k + c + 1, x) + x ** (c + 1) * upper(k, x)
    return _capped_sum("(37): a sum of lower parts", lower, top, rule)


@Entry
def sums_of_gammas() -> Check:
    sums = lemma_3_complete, lemma_3_upper, lemma_3_lower
    statement = " ".join(shown(cite(one, "sum")) for one in sums)
    yield Says("Lemma 3", f"For any cut-off $x$, {statement}", proof=[one() for one in sums])
    return None


@as_written
def lemma_4() -> Derivation:
    slope = Derivative(1 - upper(i, beta * x**2) / gamma(i), x)
    density = 2 * beta**i * x ** (2 * i - 1) * exp(-(beta * x**2)) / gamma(i)
    cost, scale = Integral(x**a * slope, (x, 0, u)), gamma(i) * beta ** (a / 2)
    area = Integral(z ** (i + a / 2 - 1) * exp(-z), (z, 0, beta * u**2))
    part, in_z = lower(i + a / 2, beta * u**2), search.substitution(sqrt(z / beta), z)
    result = Fact(cost, part / scale, Found(lambda left: search.integrate(in_z(left))))
    steps = (
        step(
            r"""If a disc of radius $x$ holds $\beta x^2$ caches on average, the bracket below is
            the chance that the $i$-th nearest lies within $x$, by equation (11). Its derivative is
            the probability density of that distance. To find it, use the chain rule: the area
            $\Gamma(i, z)$ has the slope $-z^{i-1} e^{-z}$.""",
            Fact(slope, density, algebra),
        ),
        step(
            r"""Weight the cost $x^a$ by this density, up to the distance $u$. Then change the
            variable to $z = \beta x^2$, the mean number of caches within $x$, for which
            $\mathrm{d}z = 2 \beta x\,\mathrm{d}x$.""",
            Fact(Integral(x**a * density, (x, 0, u)), 1 / scale * area, Found(in_z)),
        ),
        step(
            r"""What remains is the area under $z^{s-1} e^{-z}$ from 0 to $\beta u^2$, with
            $s = i + a/2$. That is the definition of the lower incomplete Gamma function.""",
            Fact(area, part, Found(search.integrate)),
        ),
        step(
            r"""Together these give equation (43): the part of the mean cost that comes from
            distances up to $u$. The paper writes $b$ for our $\beta$.""",
            result,
        ),
    )
    return Derivation(
        "Lemma 4: the cost of the i-th nearest cache", steps, {"(43)": result}, SAMPLES
    )


@Entry
def cost_of_one_cache() -> Check:
    yield Says(
        "Lemma 4",
        rf"""Let a disc of unit radius hold $\beta$ caches on average. Then distances up to $u$ add
        {tex(cite(lemma_4, "(43)").right)} to the mean cost of the $i$-th nearest cache.""",
        proof=[lemma_4()],
    )
    return None
