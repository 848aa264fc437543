import re
import subprocess
import sys
from dataclasses import replace

import mpmath
import pytest
import sympy as sp

from caching_kit.proofs import CheckFailed, derivation, derivation_names
from caching_kit.proofs.machinery import search
from caching_kit.proofs.machinery.derivation import Fact, Found, by_definition
from caching_kit.proofs.machinery.methods import algebra, convexity, induction, same_slope, scaled
from caching_kit.proofs.machinery.notation import unfold

NAMES = derivation_names()
STEPS = [
    pytest.param(one, id=f"{name}-{number}")
    for name in NAMES
    for number, one in enumerate(derivation(name).steps, 1)
]
x, z = sp.symbols("x z", positive=True)
i, n = sp.symbols("i n", integer=True, positive=True)


def falsified(fact):
    """False versions of a true fact."""
    if fact.at_most:
        return [replace(fact, left=fact.right, right=fact.left)]
    shifted = replace(fact, right=fact.right + sp.Rational(1, 100))
    scaled = replace(fact, right=fact.right * sp.Rational(101, 100))
    return [shifted] if fact.right == 0 else [shifted, scaled]


@pytest.mark.parametrize("one", STEPS)
def test_step_passes_and_each_false_version_fails(one):
    one.check()
    for fact in one._facts:
        for false in falsified(fact):
            with pytest.raises(CheckFailed):
                replace(one, _facts=(false,)).check()


@pytest.mark.parametrize("name", NAMES)
def test_numerical_check_passes_and_sees_the_25th_digit(name):
    true = derivation(name)
    assert "30 digits" in true.check_numerically()
    for result in true._results.values():
        if result.by is by_definition:  # it only names an abbreviation
            continue
        nudged = replace(result, right=result.right * (1 + sp.Rational(1, 10**25)))
        false = falsified(result)[0] if result.at_most else nudged
        with pytest.raises(CheckFailed):
            replace(true, _results={"false": false}).check_numerically()


@pytest.mark.parametrize("name", NAMES)
def test_the_statement_is_reached_by_a_step(name):
    shown = [fact for one in derivation(name).steps for fact in one._facts]
    results = derivation(name)._results.values()
    assert all(fact in shown for fact in results if fact.by is not by_definition)


@pytest.mark.parametrize("name", ["plane/theorem-3-uncoded", "plane/theorem-3-coded"])
def test_theorem_3_depends_on_every_fact_that_it_cites(name):
    citing = [fact for one in derivation(name).steps for fact in one._facts if fact.given]
    assert citing
    for fact in citing:
        for cited in fact.given:
            wrong = tuple(falsified(cited)[1] if one is cited else one for one in fact.given)
            assert not fact.by(replace(fact, given=wrong))


def test_induction_needs_both_its_base_and_its_step():
    total, closed = sp.Sum(i, (i, 1, n)), n * (n + 1) / 2
    verdicts = [induction(n)(Fact(total, right, algebra)) for right in (closed, closed + 1, n)]
    assert verdicts == [True, False, False]


def test_same_slope_needs_both_the_slope_and_the_meeting_point():
    area, prove = sp.Integral(2 * z, (z, 0, x)), same_slope(x, sp.S.Zero)
    verdicts = [prove(Fact(area, right, prove)) for right in (x**2, x**2 + 1, x**3)]
    assert verdicts == [True, False, False]


def test_a_change_of_variable_must_change_the_limits():
    old = sp.Integral(2 * x * sp.exp(-(x**2)), (x, 0, 3))
    prove = Found(search.substitution(sp.sqrt(z), z))
    verdicts = [prove(Fact(old, sp.Integral(sp.exp(-z), (z, 0, end)), prove)) for end in (9, 3)]
    assert verdicts == [True, False]


def test_a_vanishing_factor_does_not_make_a_product_vanish():
    assert search.limit(sp.Limit(x / (x + 1), x, sp.oo)) == 1
    assert search.limit(sp.Limit(sp.exp(x) * sp.uppergamma(z, x) / x ** (z - 1), x, sp.oo)) != 0


def test_convexity_needs_the_height_the_slope_and_the_bend():
    curves = [(1 + x) ** 2, 2 + 2 * x + x**2, 1 + x + x**2, 1 + 2 * x - x**2]
    verdicts = [convexity(x)(Fact(1 + 2 * x, curve, algebra, at_most=True)) for curve in curves]
    assert verdicts == [True, False, False, False]


def test_an_inequality_is_scaled_only_by_what_is_positive():
    given = (Fact(x, x + 1, algebra, at_most=True),)
    for factor, verdict in [(z, True), (-z, False), (z - 1, False)]:
        fact = Fact(factor * x, factor * (x + 1), algebra, given, at_most=True)
        assert scaled(factor)(fact) is verdict


def test_the_searches_find_what_nobody_typed():
    assert search.summation(sp.Sum(i**3, (i, 1, n))).factor() == n**2 * (n + 1) ** 2 / 4
    mixture = search.telescope(n * 2**n, 2**n, sp.S.One)(sp.Sum(i * 2**i, (i, 1, n)))
    assert [mixture.subs(n, last) for last in (1, 2, 3)] == [2, 10, 34]
    by_parts = search.by_parts(z)(sp.Integral(z * sp.uppergamma(n, z), (z, x, sp.oo)))
    assert search.integrate(by_parts).subs({n: 1, x: 1}).evalf() == pytest.approx(2 / sp.E.evalf())


FOUND = [f"plane/lemma-{n}" for n in ("2", "3-complete", "3-upper", "3-lower", "4")]
FOUND += ["plane/gain-limit", "grid/two-thirds", "edge/occupancy-mean"]


@pytest.mark.parametrize("name", FOUND)
def test_sympy_finds_the_result_from_its_left_side_alone(name):
    (result,) = derivation(name)._results.values()
    assert isinstance(result.by, Found) and not result.given
    assert any(one.derived for one in derivation(name).steps)


@pytest.mark.parametrize("name", NAMES)
def test_no_result_has_a_factor_that_could_be_wrong_on_both_sides(name):
    for fact in derivation(name)._results.values():
        left, right = (set(sp.Mul.make_args(unfold(side))) for side in (fact.left, fact.right))
        shared = {factor for factor in left & right if factor.has(sp.Function)}
        assert not shared or fact.by is by_definition or fact.at_most


@pytest.mark.parametrize("name", NAMES)
def test_results_are_relations_in_plain_symbols_that_display_themselves(name):
    for owner in (derivation(name), *derivation(name).steps):
        assert isinstance(owner.results, tuple) and owner.results
        for relation in owner.results:
            assert isinstance(relation, sp.Eq | sp.Le)
            assert all(one == sp.Symbol(one.name) for one in relation.free_symbols)
        assert owner._repr_latex_().startswith("$$") and "$$" in owner._repr_markdown_()
        assert "Named" not in owner.results._repr_latex_()


def test_results_take_subs_lambdify_and_series():
    a, c, k, y = sp.symbols("a c k x")
    (total,) = derivation("plane/lemma-3-complete").results
    assert total.lhs.subs({c: 1, k: 4}).doit() == total.rhs.subs({"c": 1, "k": 4}) == 10
    (capped,) = derivation("plane/lemma-3-lower").results
    left, right = (sp.lambdify((k, c, y), side)(3, 0.5, 2.0) for side in capped.args)
    assert left == pytest.approx(right)
    (moment,) = derivation("plane/lemma-4").results
    names = sp.symbols("i a beta u")
    left, right = (sp.lambdify(names, side)(2, 3.0, 0.7, 1.5) for side in moment.args)
    assert left == pytest.approx(right)
    (limit,) = derivation("plane/gain-limit").results
    assert sp.series(limit.rhs, a, 0, 2).removeO().expand() == 1 + a / 2 - sp.EulerGamma * a / 2
    (rule,) = derivation("grid/two-thirds").results
    assert rule.lhs == sp.Symbol("d") and rule.rhs.subs({"p": 8, "K": 1, "W": 5}) == sp.S(4) / 5


def test_only_the_arguments_in_words_are_not_symbolic():
    argued = {param.id for param in STEPS if not param.values[0].symbolic}
    assert argued == {
        "plane/theorem-3-uncoded-1",
        "plane/theorem-3-coded-1",
        "plane/theorem-1-1",
        "plane/theorem-1-5",
        "edge/occupancy-mean-1",
        "edge/two-colour-2",
        "edge/two-colour-4",
        "grid/harmonic-bounds-1",
        "grid/harmonic-bounds-2",
        "grid/harmonic-bounds-4",
        "grid/theorem-8-2",
    }


@pytest.mark.parametrize("one", STEPS)
def test_text_and_formulas_can_go_straight_into_a_page(one):
    assert not re.search("[<>&]", one.text)
    assert one.text.count("$") % 2 == 0
    assert not re.search(r"[$<>]|Named|\+ -| 1 \\delta", one.latex)
    assert one.latex.count("{") == one.latex.count("}")


def test_checks_leave_sympy_and_mpmath_as_they_were():
    digits = mpmath.mp.dps
    derivation("plane/gain-limit").check_numerically()
    assert mpmath.mp.dps == digits
    assert x + x == 2 * x


def test_a_derivation_is_built_once():
    assert derivation("plane/lemma-2") is derivation("plane/lemma-2")


@pytest.mark.parametrize("name", ["lemma-2", "", None, ["plane/lemma-2"]])
def test_unknown_name(name):
    with pytest.raises(ValueError, match="name must be"):
        derivation(name)


def test_importing_does_not_bring_in_scipy():
    code = "import sys, caching_kit.proofs; print('scipy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"
