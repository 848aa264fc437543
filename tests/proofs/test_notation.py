import pytest
import sympy as sp

from caching_kit.proofs import derivation
from caching_kit.proofs.machinery.notation import as_written, latex, named

a, b, c = sp.symbols("a b c", positive=True)


@pytest.mark.parametrize(
    ("build", "expected"),
    [
        (lambda: c + a + 1, "c + a + 1"),
        (lambda: a - (b - c), "a - (b - c)"),
        (lambda: a - (b + c) * a, "a - (b + c) a"),
        (lambda: -(a + b), "-(a + b)"),
        (lambda: a * -b, "a (-b)"),
        (lambda: a - 2 * b, "a - 2 b"),
        (lambda: a * 2, r"a \cdot 2"),
        (lambda: a / b * c, r"\frac{a}{b} c"),
        (lambda: (a / b) ** c, r"\left(\frac{a}{b}\right)^{c}"),
        (lambda: a / (b / c), r"\frac{a}{b/c}"),
        (lambda: (a**b) ** c, "(a^{b})^{c}"),
        (lambda: a ** (1 / (b * c)), "a^{1/(b c)}"),
        (lambda: sp.exp(-((a + b) / c)), "e^{-(a + b)/c}"),
        (lambda: sp.lowergamma(1, a / 2), r"\gamma(1, a/2)"),
        (lambda: sp.Sum(a + b, (a, 1, c)), r"\sum_{a=1}^{c} (a + b)"),
        (lambda: named("G", a + b, a) * c, "G(a) c"),
        (lambda: sp.binomial(a - b, c), r"\binom{a - b}{c}"),
        (lambda: sp.harmonic(a, b / 2) ** c, "H_{b/2}(a)^{c}"),
        (lambda: sp.log(a) ** c, r"(\ln a)^{c}"),
        (lambda: (-1) ** a, "(-1)^{a}"),
        (lambda: sp.factorial(a - 1), "(a - 1)!"),
        (lambda: a * b > c, r"a b \gt c"),
        (lambda: sp.And(a > 1, a < 2), r"1 \lt a \lt 2"),
    ],
)
def test_formulas_print_as_written(build, expected):
    assert latex(as_written(build)()) == expected


def test_a_fraction_in_a_sentence_does_not_swallow_the_next_factor():
    assert latex(as_written(lambda: a / b * c)(), inline=True) == "(a/b) c"


def test_a_statement_is_in_the_notation_of_the_paper():
    assert derivation("plane/lemma-3-lower").statement == (
        r"\sum_{i=1}^{k} \frac{\gamma(i + c, x)}{\Gamma(i)} = "
        r"\frac{\gamma(k + c + 1, x) + x^{c + 1}\, \Gamma(k, x)}{(c + 1)\, \Gamma(k)}"
    )
