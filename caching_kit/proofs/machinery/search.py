"""The ways in which SymPy finds a closed form. Each is given a definition, and never the answer."""

from collections import defaultdict
from collections.abc import Callable
from functools import cache

import sympy as sp

from caching_kit.proofs.machinery.algebra import in_gammas, numerator, powers, standard
from caching_kit.proofs.machinery.derivation import Fact
from caching_kit.proofs.machinery.notation import Named, Root, unfold

Search = Callable[[sp.Expr], sp.Expr]
_REAL = sp.Dummy(positive=True)


def summation(total: sp.Sum) -> sp.Expr:
    return sp.summation(total.function, *total.limits)


def telescope(*shapes: sp.Expr) -> Search:
    """Find the mixture of `shapes` that starts with the sum's first term and grows by each next."""

    def search(total: sp.Sum) -> sp.Expr:
        term, (index, first, last) = total.function, total.limits[0]
        weights = sp.symbols(f"w:{len(shapes)}", cls=sp.Dummy)
        guess = sp.Add(*(weight * unfold(one) for weight, one in zip(weights, shapes, strict=True)))
        start = guess.subs(last, first) - term.subs(index, first)
        growth = guess.subs(last, last + 1) - guess - term.subs(index, last + 1)
        # Both must vanish, so the terms of each kind must cancel among themselves.
        equations: defaultdict[object, sp.Expr] = defaultdict(int)
        for gap in (start, growth):
            for piece in sp.Add.make_args(numerator(gap)):
                weight, kind = piece.as_independent(last, sp.Function, as_Add=False)
                equations[gap, kind] += weight
        return guess.subs(sp.solve(list(equations.values()), weights))

    return search


def integrate(expr: sp.Expr) -> sp.Expr:
    # Meijer's method is the one that succeeds. The others would first be tried for seconds.
    return sp.gammasimp(standard(expr).doit(meijerg=True))


def by_parts(rising: sp.Expr) -> Search:
    """Integrate the factor `rising` of an integral to infinity, and differentiate the rest."""

    def search(integral: sp.Integral) -> sp.Expr:
        ((z, start, stop),), v = integral.limits, sp.integrate(unfold(rising), integral.variables)
        u = integral.function / unfold(rising)
        ends = limit(sp.Limit(u * v, z, stop)) - (u * v).subs(z, start)
        return ends - sp.Integral(v * u.diff(z), *integral.limits)

    return search


def substitution(old: sp.Expr, new: sp.Symbol) -> Search:
    """Change an integral's variable to `new`, in whose terms the present one is `old`."""
    return lambda integral: integral.func(standard(integral.function), *integral.limits).transform(
        integral.variables[0], (unfold(old), new)
    )


def limit(expr: sp.Limit) -> sp.Expr:
    """A limit at infinity, term by term. SymPy takes limits only over a real variable."""
    body, variable, _, _ = expr.args
    terms = sp.Add.make_args(sp.expand_mul(in_gammas(body).subs(variable, _REAL)))
    parts = (powers(term).as_independent(_REAL, as_Add=False) for term in terms)
    return sp.Add(*(constant * _far_out(rest) for constant, rest in parts))


@cache
def _far_out(term: sp.Expr) -> sp.Expr:
    factor, tail = term.as_independent(sp.uppergamma, as_Add=False)
    if tail != 1 and tail.subs(_REAL, sp.oo) == 0:
        if factor == 1:
            return sp.S.Zero
        if sp.limit(1 / factor, _REAL, sp.oo) == 0:  # SymPy cannot expand Γ(s, x): use L'Hôpital
            term = powers(tail.diff(_REAL) / (1 / factor).diff(_REAL))
    elif term.has(sp.gamma):  # the limit of the logarithm takes a fraction of the time
        s = sp.Wild("s")
        logs = sp.expand_log(sp.log(term)).replace(sp.log(sp.gamma(s)), sp.loggamma(s))
        return sp.exp(sp.limit(logs, _REAL, sp.oo))
    return sp.limit(term, _REAL, sp.oo)


def solve(expr: sp.Expr) -> sp.Expr:
    """Solve for every `Root`, from the inside out. Each must be the only one."""

    def only(body: sp.Expr, variable: sp.Symbol) -> sp.Expr:
        roots = sp.solve(standard(body), variable)
        return roots[0] if len(roots) == 1 else sp.nan

    return expr.replace(Root, only)


def recurrence(sequence: Named, *facts: Fact) -> Search:
    """Solve for `sequence`, given its first value and the rule that leads to the next."""

    def search(_: sp.Expr) -> sp.Expr:
        def labels(side: sp.Expr) -> sp.Expr:
            return unfold(side.xreplace({part: part.args[0] for part in side.atoms(Named)}))

        (first, start), (following, rule) = ((labels(f.left), labels(f.right)) for f in facts)
        return sp.rsolve(following - rule, labels(sequence), {first: start})

    return search
