import re
import subprocess
import sys
from dataclasses import replace

import mpmath
import pytest
import sympy as sp

from caching_kit.proofs import CheckFailed, derivation, derivation_names
from caching_kit.proofs._derivation import Fact, step
from caching_kit.proofs._methods import algebra, change_of_variable, induction, same_slope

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
    result = true._results[0]
    nudged = replace(result, right=result.right * (1 + sp.Rational(1, 10**25)))
    false = falsified(result)[0] if result.at_most else nudged
    with pytest.raises(CheckFailed):
        replace(true, _results=(false,)).check_numerically()


@pytest.mark.parametrize("name", NAMES)
def test_the_statement_is_reached_by_a_step(name):
    shown = [fact for one in derivation(name).steps for fact in one._facts]
    assert derivation(name)._results[0] in shown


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
    old, prove = sp.Integral(2 * x * sp.exp(-(x**2)), (x, 0, 3)), change_of_variable(x**2)
    verdicts = [prove(Fact(old, sp.Integral(sp.exp(-z), (z, 0, end)), prove)) for end in (9, 3)]
    assert verdicts == [True, False]


def test_a_vanishing_factor_does_not_make_a_product_vanish():
    known = Fact(sp.Limit(1 / (x + 1), x, sp.oo), sp.S.Zero, algebra)
    with pytest.raises(CheckFailed):
        step("", Fact(sp.Limit(x / (x + 1), x, sp.oo), sp.S.Zero, algebra, (known,))).check()


def test_only_the_arguments_in_words_are_not_symbolic():
    argued = {param.id for param in STEPS if not param.values[0].symbolic}
    assert argued == {
        "plane/lemma-2-4",
        "plane/theorem-3-uncoded-1",
        "plane/theorem-3-coded-1",
        "plane/corollary-1-1",
        "plane/beta-form-4",
        "plane/gain-limit-1",
        "plane/theorem-1-1",
        "plane/theorem-1-5",
        "edge/occupancy-mean-1",
        "edge/two-colour-4",
        "grid/harmonic-bounds-1",
        "grid/harmonic-bounds-2",
        "grid/harmonic-bounds-4",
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
