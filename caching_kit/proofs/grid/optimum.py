"""Equation (2) and Theorem 1: the two-thirds rule, and the three sets of files."""

from itertools import combinations

import numpy as np
from scipy.optimize import minimize
from sympy import Derivative, S, sqrt

from caching_kit import grid
from caching_kit.popularity import zipf

from ..machinery import search
from ..machinery.derivation import Derivation, Fact, Found, cite, define, require, step
from ..machinery.entry import Check, Entry, Says, require_close
from ..machinery.methods import algebra, signs
from ..machinery.notation import Root, as_written, named, tex
from .symbols import SAMPLES, THREE_HALVES, TWO_THIRDS, K, W, d, p, price

CONTEXT = """A popular file deserves more copies, so that its requests travel less far, but the
    nodes have limited room. These results describe the best way to share it out. See lesson 9."""
# (M, τ, N, K) whose optimum has files in all three sets.
THREE_SETS = ((40, 2.0, 16, 6), (60, 3.0, 50, 10), (50, 1.4, 9, 11))


def solved(files: int, tau: float, nodes: int, cache: int) -> grid.Replication:
    return grid.optimal_replication(zipf(files=files, exponent=tau), nodes=nodes, cache=cache)


@as_written
def two_thirds() -> Derivation:
    lagrangian = named("L", p * (1 / sqrt(d) - 1) + price * d, d)
    slope, bend = (Derivative(lagrangian, d, order) for order in (1, 2))
    best = Fact(
        named("d_{0}", Root(slope, d)), (p / (2 * price)) ** TWO_THIRDS, Found(search.solve)
    )
    room = named(r"K_{\mathrm{mid}}", K)
    rent = named(r"\lambda", Root(W * best.at({p: 1}).right - room, price))
    result = Fact(best.at({price: rent}).left, room * p**TWO_THIRDS / W, Found(search.solve))
    steps = (
        step(
            r"""The files compete for room, so charge a rent $\lambda$ for each unit of density. A
            file of popularity $p$ and density $d$ then costs $L(d)$, its travel plus its rent, and
            each file can pick its own best $d$. A file at every node pays only rent. (The rent is
            known as a Lagrange multiplier, and the sum of these costs as the Lagrangian.)""",
            define(lagrangian),
            Fact(lagrangian, price, algebra).at({d: 1}),
            Fact(named("L'", slope, d), price - p / (2 * d**THREE_HALVES), algebra),
        ),
        step(
            """Solve for the density $d_0$ at which the slope is zero. The power 2/3 appears because
            distance falls as $d^{-1/2}$, so its slope falls as $d^{-3/2}$.""",
            best,
        ),
        step(
            """The slope always rises, so $d_0$ is the minimum, and the cost grows on either side.
            If $d_0$ lies outside the range from $1/N$ to 1, the nearer limit is therefore best.
            This makes three sets of files: stored everywhere, stored several times, and stored
            once.""",
            Fact(S.Zero, named("L''", bend, d), signs({}), at_most=True),
        ),
        step(
            r"""Raise the rent until the copies just fit. Files $l$ to $r - 1$ form the middle set.
            The other two sets leave them the room $K_{\mathrm{mid}} = K - (l-1) - (M-r+1)/N$. Their
            densities add up to $W/(2\lambda)^{2/3}$, where $W$ is the sum of their $p^{2/3}$. Set
            that equal to the room, solve for the rent, and you have the paper's equation (2).""",
            Fact(rent, (W / room) ** THREE_HALVES / 2, Found(search.solve)),
            result,
        ),
    )
    return Derivation("The two-thirds rule", steps, {"(2)": result}, SAMPLES)


@Entry
def densities() -> Check:
    rule = cite(two_thirds, "(2)").right
    yield Says(
        "Eq. (2)",
        rf"""The most popular files may be at every node, and the least popular stored once. The
        middle set shares the room $K_{{\mathrm{{mid}}}}$ that is left by the rule
        {tex(d, "=", rule)}, where $W$ makes the densities add up.""",
        note="""That a rent lets us treat each file alone is Lagrange's method, which we take as
        known.""",
        proof=[two_thirds()],
    )
    shares, nodes, cache = zipf(files=14, exponent=2.5), 9, 4
    searched = minimize(
        lambda density: shares @ (density**-0.5 - 1),
        np.full(len(shares), cache / len(shares)),
        jac=lambda density: -shares * density**-1.5 / 2,
        bounds=[(1 / nodes, 1)] * len(shares),
        constraints={"type": "ineq", "fun": lambda density: cache - density.sum()},
        options={"ftol": 1e-14, "maxiter": 500},
    )
    best = grid.optimal_replication(shares, nodes=nodes, cache=cache)
    require_close(searched.x, best.density, "the densities", within=1e-3)
    return f"""A general optimiser finds our code's densities, with {best.everywhere},
        {best.between} and {best.once} files in the three sets."""


@Entry
def uniqueness() -> Check:
    yield Says(
        "Theorem 1",
        """The borders $l$ and $r$ of the middle set are unique. Widening that set would give some
        file more copies than there are nodes, or less than one.""",
    )
    for files, tau, nodes, cache in THREE_SETS:
        shares, costs = zipf(files=files, exponent=tau), {}
        for top, end in combinations(range(files + 1), 2):
            weights = shares[top:end] ** (2 / 3)
            middle = (cache - top - (files - end) / nodes) * weights / weights.sum()
            if 1 / nodes < middle[-1] and middle[0] < 1:
                density = np.concatenate([np.ones(top), middle, np.full(files - end, 1 / nodes)])
                costs[top + 1, end + 1] = shares @ density**-0.5
        best, (first, second, *_) = solved(files, tau, nodes, cache), sorted(costs.values())
        require(costs.get((best.l, best.r)) == first < second, "l and r are not the only best")
        require(
            not {(best.l - 1, best.r), (best.l, best.r + 1)} & set(costs), "the set can be widened"
        )
    return f"""In {len(THREE_SETS)} networks we tried every pair (l, r). One pair is best, and it is
        the solver's. Lowering its l or raising its r breaks a limit."""
