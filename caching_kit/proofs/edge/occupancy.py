"""Equations (1) to (3): requests as balls of two colours, thrown into bins."""

from collections import Counter
from functools import cache
from itertools import product

import numpy as np
from sympy import Expr, Sum, binomial
from sympy.core.parameters import evaluate
from sympy.utilities.lambdify import implemented_function

from caching_kit import edge

from ..machinery.claim import Finding, Grade
from ..machinery.derivation import Derivation, Fact, cite, define, require, step
from ..machinery.entry import Check, Entry, Says, require_close
from ..machinery.methods import algebra
from ..machinery.notation import as_written, named, shown, spelt_out, tex
from ..machinery.numeric import value
from .sums import DIVISOR, PRINTED_DIVISOR, SMALL, listed_law
from .symbols import SAMPLES, N, argued, b, d, filled, i, j, k_B, k_W, model, onto, p_m, p_o, u

CONTEXT = """Each user asks for one of the files at random, like a ball thrown into one of several
    bins. The satellite's work depends on how many bins are hit, and by whom. See lesson 6."""
with evaluate(False):
    AS_PRINTED = binomial(N, j) * onto(d, j) / N**d  # equation (1)
EXCHANGED = Finding(Grade.MISPRINT, "Two indices have changed places")
WRONG_DIVISOR = Finding(
    Grade.ERROR,
    "A probability has the wrong divisor",
    """Before you code the fast approximations of the load, correct the divisor that they take from
    equation (3). The exact sums do not have this fault. They have a smaller one,
    only when the users outnumber the files: some of their limits then drop terms.""",
)


@cache
def _throws(bins: int, black: int, balls: int) -> Counter[tuple[int, int]]:
    """How many throws of the white balls leave each pair (only black, only white)."""
    occupied = set(range(black))
    hits = map(set, product(range(bins), repeat=balls))
    return Counter((len(occupied - hit), len(hit - occupied)) for hit in hits)


def _counted(only_black: float, only_white: float, balls: float, black: float, bins: float) -> int:
    return _throws(int(bins), int(black), int(balls))[int(only_black), int(only_white)]


def _equation_3(divisor: Expr) -> Expr:
    sets = binomial(j, k_B) * binomial(N - j, k_W)
    return sets / divisor.xreplace({b: filled()}) * p_o(filled(), u)


@as_written
def two_colour() -> Derivation:
    # The left side counts every throw, so no slip in the formulas can cancel against it.
    throws = implemented_function("throws", _counted)(k_B, k_W, u, j, N)
    joint = named(r"P_m(k_{B}, k_{W}, u \mid j)", throws / N**u)
    one_set, divisor = onto(filled(), u) / N**u, DIVISOR.xreplace({b: filled()})
    counted = Fact(joint, p_m(k_B, k_W, u, j).args[1], model)
    result = Fact(joint, _equation_3(DIVISOR), algebra, (counted,))
    steps = (
        step(
            r"""Throw $u$ white balls into $N$ bins. Of the $N^u$ ways they can fall, let
            $\Delta^b 0^u$ count those that fill one given set of $b$ bins and no other bin. Every
            set of $b$ bins is equally likely. So each has an equal part of $P_o(b, u)$, the chance
            of filling exactly $b$ bins. This is equation (1).""",
            Fact(one_set, p_o(filled(), u) / divisor, algebra),
        ),
        step(
            """Black balls already occupy $j$ bins. Choose the $k_B$ of them that get no white ball,
            and the $k_W$ empty bins that get one. Each choice fixes one set of $b$ bins for the
            white balls to fill. Adding over the choices gives equation (2).""",
            define(filled()),
            counted,
        ),
        step(
            r"""Substitute the first step into the second. The divisor counts the sets that the
            white balls could fill, so it is $\binom{N}{b}$. In the text we used, equation (3) has
            $\binom{N}{j}$, which agrees only if $b = j$ or $b = N - j$.""",
            result,
        ),
        step(
            """As a check, sort all the sets of $b$ bins by the number $i$ of black bins in them.
            Each set is counted once. So with this divisor the fractions for one $b$ add up to 1,
            and so do all the probabilities.""",
            Fact(Sum(binomial(j, i) * binomial(N - j, b - i), (i, 0, b)), DIVISOR, argued),
        ),
    )
    title = "Balls of two colours: equation (3), corrected"
    return Derivation(title, steps, {"(3)": result}, SAMPLES)


@Entry
def occupancy() -> Check:
    printed, right = AS_PRINTED, p_o(j, d).args[1]
    yield Says(
        "Eq. (1)",
        f"Exactly $j$ different files are named by $d$ requests with probability {tex(printed)}.",
        f"""It is {tex(right)}. Equation (2), and the value quoted in Example 3, have the right
        order.""",
        finding=EXCHANGED,
    )
    listed = listed_law("J", SMALL | {"both": 0})
    require_close([value(right, N=4, d=4, j=n) for n in range(5)], listed, "corrected (1)")
    require_close(edge.occupancy_pmf(requests=4, files=4), listed, "occupancy_pmf")
    require(not any(value(printed, N=4, d=4, j=n) for n in range(4)), "the printed form is not 0")
    return """For 4 requests and 4 files, the printed form is 0 for every j below 4. The corrected
        form matches a count over all 256 ways to ask."""


@Entry
def joint_law() -> Check:
    chance = p_m(k_B, k_W, u, j).args[1]
    yield Says(
        "Eq. (2)",
        f"""Let black users want $j$ different files, and let $u$ white users ask. The chance of the
        counts $k_B$ and $k_W$ is {shown(chance)} where {spelt_out(filled())}.""",
    )
    cases = list(product(range(3), range(4)))
    listed = [_counted(left, new, 4, 2, 5) / 5**4 for left, new in cases]
    formula = [value(chance, N=5, j=2, u=4, k_B=left, k_W=new) for left, new in cases]
    library = edge.two_colour_pmf(files=5, occupied=2, requests=4).ravel()
    require_close([formula, library], listed, "equation (2)")
    return "It matches all 625 throws of 4 white balls into 5 bins, 2 of them black."


@Entry
def divisor() -> Check:
    printed, right = _equation_3(PRINTED_DIVISOR), cite(two_colour, "(3)").right
    yield Says(
        "Eqs (3) and (5), Section III",
        f"""If black users want $j$ files and $u$ white users ask, the chance of the counts $k_B$
        and $k_W$ is {shown(printed)} where {spelt_out(filled())}. Equation (5) approximates
        this.""",
        f"""The divisor should be {tex(DIVISOR)}, the number of sets of $b$ files that the white
        users could want. With {tex(PRINTED_DIVISOR)} the probabilities do not add up to 1.""",
        "SymPy derives the corrected (3) from (1) and (2). The counting is argued in words.",
        WRONG_DIVISOR,
        proof=[two_colour()],
    )
    cases = list(product(range(3), range(4)))
    wrong, mended = (
        np.array([value(form, N=5, j=2, u=1, k_B=left, k_W=new) for left, new in cases])
        for form in (printed, right)
    )
    require(abs(wrong.sum() - 1) > 0.1, "the printed probabilities sum to 1")
    require_close(edge.two_colour_pmf(files=5, occupied=2, requests=1).ravel(), mended, "(3)")
    return f"""For N = 5, j = 2 and one white user, the printed probabilities add up to
        {wrong.sum():g}, and the corrected ones to {mended.sum():g}."""
