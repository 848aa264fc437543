"""Section IV: four problems, each simpler than the last, and the constant that links them."""

import numpy as np
from sympy import Expr, Integer, Limit, Sum, Symbol, oo, sqrt

from caching_kit import grid
from caching_kit.popularity import zipf

from ..machinery import search
from ..machinery.claim import Finding, Grade
from ..machinery.derivation import Derivation, Fact, Found, cite, define, require, step
from ..machinery.entry import Check, Entry, Says, require_close
from ..machinery.methods import algebra
from ..machinery.notation import as_written, named, tex
from ..machinery.numeric import value
from .symbols import SAMPLES, K, M, N, R, d, j, p

CONTEXT = """Nodes on a wrapped square grid store copies of files, and pass requests on to the
    nearest copy. The paper turns the search for the best placement into an easy problem. See lesson
    10."""


@Entry
def enough_room() -> Check:
    printed, right = K * N > M, K * N >= M
    yield Says(
        "Eq. (1)",
        f"Every file can be stored only if {tex(printed)}.",
        note=f"""{tex(right)} is enough: at equality each file is stored once. The paper's words say
        so too, and the sign may have lost a stroke in the text we used.""",
        finding=Finding(Grade.DOUBTFUL, "A strict inequality need not be strict"),
    )
    placed = grid.place(zipf(files=18, exponent=1), side=3, cache=2, seed=1)
    require((placed.copies == 1).all() and placed.holds.sum(axis=0).max() == 2, "no placement fits")
    verdicts = [
        value(rule, K=2, N=9, M=files) for rule in (printed, right) for files in (17, 18, 19)
    ]
    require(verdicts == [1, 0, 0, 1, 1, 0], "the two rules do not part at 18 files")
    return "With N = 9 and K = 2, a placement stores each of 18 files exactly once."


@as_written
def _busiest() -> Expr:
    """A file with c copies leaves them by at most 4c links, and N − c other nodes want it."""
    copies = Symbol("c", positive=True)
    return p * (N - copies) / (4 * copies)


@Entry
def total_cache() -> Check:
    yield Says(
        "Problem 3",
        """If only the total storage is limited, and not each node's, the best link load is at most
        the best average load of Problem 2.""",
        note="""This holds for the average link load. The text we used has “sup” here, the busiest
        link, but that is probably a misread “avg”: the one in Problem 2 came out as “arg”.""",
        finding=Finding(Grade.DOUBTFUL, "A “sup” is probably an “avg”"),
    )
    shares = zipf(files=8, exponent=2)
    total, average = (grid.solve_exactly(one, shares, side=3, cache=1).cost for one in ("TC", "AL"))
    worst = value(_busiest(), p=shares[0], N=9, c=2)  # one place is spare
    require(worst > average, "the worst link can be as light as the average")
    require(total <= average + 1e-6, "the total constraint costs more")
    return f"""With 9 nodes, K = 1, 8 files and τ = 2, the best average load is {average:.3f}, and
        {total:.3f} with shared storage. The busiest link would carry at least {worst:.3f}."""


@as_written
def diamond() -> Derivation:
    rings = Fact(Sum(4 * j, (j, 1, R)), 2 * R * (R + 1), Found(search.summation))
    walk = Fact(
        Sum(4 * j**2, (j, 1, R)), 2 * R * (R + 1) * (2 * R + 1) / 3, Found(search.summation)
    )
    nodes = named("n", 1 + rings.right)
    hops = named("h", walk.right / nodes)
    per_root = Fact(Limit(hops / sqrt(nodes), R, oo), sqrt(2) / 3, Found(search.limit))
    result = Fact(Limit(hops / (2 * sqrt(nodes)), R, oo), sqrt(2) / 6, Found(search.limit))
    steps = (
        step(
            """On the lattice, $4j$ nodes are exactly $j$ hops from a copy. So the nodes within $R$
            hops form a diamond, and no other cell of that size is closer to its copy. Add up its
            rings. With the centre, the diamond has $n$ nodes, which is 5 for $R = 1$.""",
            rings,
            define(nodes),
            Fact(named("n", nodes, R), Integer(5), algebra).at({R: 1}),
        ),
        step(
            """Each node of ring $j$ needs $j$ hops. Add these up in the same way, and divide by $n$
            to get the mean number of hops, $h$.""",
            walk,
            define(hops),
        ),
        step(
            r"""In a large diamond $n$ is about $2R^2$ and $h$ is about $2R/3$. A file of density
            $d$ has $n = 1/d$ nodes for each copy, so a request travels about $\sqrt{2}/(3\sqrt{d})$
            hops.""",
            per_root,
        ),
        step(
            r"""The $N$ nodes cause $Nh$ hops in unit time, and a torus has $2N$ links to carry
            them. So the average link carries $h/2$. This is where the paper's $\sqrt{2}/6$ belongs:
            it is the constant of the link load, and half that of the hops.""",
            result,
        ),
    )
    return Derivation(
        "The constants: √2/3 for hops, √2/6 for links",
        steps,
        {"hops": per_root, "load": result},
        SAMPLES,
    )


@Entry
def link_constant() -> Check:
    load, hops = cite(diamond, "load").right, cite(diamond, "hops").right
    trip = 1 / sqrt(d) - 1
    yield Says(
        "Section IV, the constant",
        f"A request for a file travels {tex(load)} times {tex(trip)} hops on average.",
        f"""That is the load on an average link, which is how the paper goes on to use it. The hops
        have the constant {tex(hops)}, since there are twice as many links as nodes. Large
        diamond-shaped cells approach both values from above.""",
        finding=Finding(Grade.MISPRINT, "A link load is called a number of hops"),
        proof=[diamond()],
    )
    y, x = np.indices((113, 113))  # diamonds of radius 7 tile this torus exactly
    traffic = grid.route(grid.Placement(((x + 15 * y) % 113 == 0)[None]), [1])
    found = np.array([traffic.hops, traffic.average]) / value(trip, d=1 / 113)
    require_close(grid.LINK_CONSTANT, value(load), "LINK_CONSTANT")
    excess = found / [value(hops), value(load)]
    require(((excess > 1) & (excess < 1.1)).all(), f"the constants are {found}")
    return f"""On a torus tiled by diamonds of 113 nodes, the constants are {found[0]:.3f} for hops
        and {found[1]:.3f} for link load; √2/6 is {value(load):.3f}."""


@Entry
def chain() -> Check:
    order = {
        "CD": "with fractional copies",
        "TC": "with only the total storage limited",
        "AL": "for the average link",
        "WL": "for the busiest link",
    }
    yield Says(
        "Section IV, the four problems",
        f"Each of these least loads is at most the next: {'; '.join(order.values())}.",
        note="We read Problem 3 as minimising the average link load.",
    )
    rings = np.arange(1, 71)
    walked = np.append(0, np.repeat(rings, 4 * rings)).cumsum()
    n = np.arange(1, len(walked) + 1)
    require(
        (walked / n / 2 >= grid.LINK_CONSTANT * (np.sqrt(n) - 1)).all(), "a cell beats the formula"
    )
    shares = zipf(files=3, exponent=1)
    costs = {
        name: grid.solve_exactly(name, shares, side=3, cache=1).cost for name in ("TC", "AL", "WL")
    }
    costs["CD"] = grid.LINK_CONSTANT * grid.optimal_replication(shares, nodes=9, cache=1).cost
    require(np.diff([costs[name] for name in order]).min() > -1e-6, f"{costs} are out of order")
    return f"""With 9 nodes, K = 1, 3 files and τ = 1 they are
        {", ".join(f"{costs[c]:.4f}" for c in order)}. No cell of up to {len(n):,} nodes causes less
        load than the fractional formula gives."""


@Entry
def worst_link() -> Check:
    yield Says(
        "Section IV, the worst link",
        "The least load of the busiest link grows no faster than $C$.",
        f"""This can fail when the caches are nearly full. A file with $c$ copies leaves each by
        four links, so some link carries at least {tex(_busiest())}. If $S$ is bounded and one file
        is very popular, that outgrows $C$. The laws for the average link are not affected.""",
        """The proof is in the longer version, arXiv:1201.3095, which we have not checked. We have
        no counterexample in which a fixed share of the room stays spare.""",
        Finding(
            Grade.ERROR,
            "With nearly full caches, the busiest link can outgrow the laws",
            """If almost no room is spare, read the scaling laws as laws for the average link. The
            links next to a popular file's few copies then carry far more.""",
        ),
    )
    alone = grid.route(grid.Placement(np.arange(25).reshape(1, 5, 5) == 0), [1]).worst
    require_close(alone, value(_busiest(), p=1, N=25, c=1), "the links next to a single copy")
    shares = zipf(files=63, exponent=2)
    routed = grid.route(grid.place(shares, side=8, cache=1, seed=1), shares).worst
    require(
        1 <= routed / value(_busiest(), p=shares[0], N=64, c=2) < 1.5,
        "the bound is not met closely",
    )
    ratios = []
    for nodes in (10**2, 10**4, 10**6):
        cost = grid.zipf_replication(files=nodes - 1, exponent=2, nodes=nodes, cache=1).cost
        least = value(_busiest(), p=zipf(files=nodes - 1, exponent=2)[0], N=nodes, c=2)
        ratios.append(least / (grid.LINK_CONSTANT * cost))
    require(ratios[2] > 8 * ratios[1] > 64 * ratios[0], "the ratio does not grow like √N")
    return """With K = 1, τ = 2 and one spare place, the busiest link carries at least {:.1f},
        {:.0f} and {:.0f} times the fractional optimum, for N = 100, 10,000 and
        1,000,000.""".format(*ratios)
