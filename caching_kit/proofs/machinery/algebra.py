"""One normal form, in which equal means identical. Unlike `simplify`, it takes a steady time."""

import sympy as sp

from caching_kit.proofs.machinery.notation import Named


def standard(expr: sp.Expr) -> sp.Expr:
    """Undo the abbreviations, take the derivatives, and give sums and integrals a standard form."""
    if isinstance(expr, Named):
        return standard(expr.args[1])
    if not expr.args:
        return expr
    expr = expr.func(*map(standard, expr.args))
    if isinstance(expr, sp.Derivative):
        return expr.expr.diff(*expr.variables)
    if isinstance(expr, sp.Integral | sp.Sum):
        variable, start, stop = expr.limits[0]
        if isinstance(expr, sp.Sum) and stop == start:
            return expr.function.subs(variable, start)
        if isinstance(expr, sp.Sum) and (stop + 1 - start).as_coeff_Add()[0].is_positive:
            shorter = standard(sp.Sum(expr.function, (variable, start, stop - 1)))
            return shorter + expr.function.subs(variable, stop)
        constant, body = powers(expr.function).as_independent(variable, as_Add=False)
        return constant * expr.func(body, expr.limits[0])
    return expr


def powers(expr: sp.Expr) -> sp.Expr:
    """Give each base one exponent."""
    merged = sp.powsimp(sp.expand_power_base(expr), combine="exp")
    return merged.replace(lambda part: part.is_Pow, lambda p: p.base ** sp.expand(p.exp))


def in_gammas(expr: sp.Expr) -> sp.Expr:
    """Write n!, B(s, t) and γ(s, x) in terms of Γ(s) and Γ(s, x)."""
    expr = expr.replace(sp.factorial, lambda n: sp.gamma(n + 1))
    expr = expr.replace(sp.beta, lambda s, t: sp.gamma(s) * sp.gamma(t) / sp.gamma(s + t))
    return expr.replace(sp.lowergamma, lambda s, x: sp.gamma(s) - sp.uppergamma(s, x))


def _lowest_order(order: sp.Expr, x: sp.Expr) -> sp.Expr:
    """Lower the order by Γ(s + 1, x) = s Γ(s, x) + x^s e^(−x), a rule that SymPy does not apply."""
    if order.as_coeff_Add()[0] >= 1:
        return (order - 1) * _lowest_order(order - 1, x) + x ** (order - 1) * sp.exp(-x)
    return sp.uppergamma(order, x)


def numerator(expr: sp.Expr) -> sp.Expr:
    """The top of `expr` over one denominator, multiplied out."""
    expr = powers(sp.expand_func(in_gammas(expr).replace(sp.uppergamma, _lowest_order)))
    return sp.expand(sp.together(expr).as_numer_denom()[0])


def is_zero(expr: sp.Expr) -> bool:
    return bool(numerator(expr) == 0)
