"""Questions for lesson 9: how many copies does each file deserve?"""

import math
from collections.abc import Mapping
from random import Random
from typing import Any

from caching_kit import grid
from caching_kit_exercises.questions import (
    Challenge,
    Choice,
    Formula,
    Mistake,
    Number,
    Option,
    Verdict,
)


def predict_power() -> Choice:
    return Choice(
        title="The best rule",
        prompt="One file is 8 times as popular as another. How many times as many copies should "
        "it get?",
        options=[
            Option("The same number", "That ignores popularity. It is the rule $s = 0$."),
            Option(
                "About 4 times",
                "Copies should grow more slowly than popularity. Which power $s$ has $8^s = 4$?",
                right=True,
            ),
            Option(
                "8 times", "That is $s = 1$. But each extra copy saves less than the one before."
            ),
            Option(
                "More than 8 times", "That starves the rare files, whose trips then grow very long."
            ),
        ],
        hints=[
            "Now move your power s to the bottom of the right curve. The ratio is 8 to that power."
        ],
    )


def price_a_plan(random: Random) -> Number:
    share, width = random.choice([0.7, 0.75, 0.8, 0.9]), random.randint(2, 4)
    first, second = width**2, (width + random.randint(1, 3)) ** 2
    answer = float(grid.replication_cost([share, 1 - share], density=[1 / first, 1 / second]))
    return Number(
        title="price a plan",
        prompt=f"File 1 gets {share:.0%} of the requests and is at one node in {first}. File 2 "
        f"gets the rest and is at one node in {second}. What is $C$?",
        answer=answer,
        mistakes=[
            Mistake(
                answer + 1, "Subtract 1 for each file: a file that is everywhere costs nothing."
            ),
            Mistake(
                share * (first - 1) + (1 - share) * (second - 1),
                "Distance grows as the root of the area.",
            ),
            Mistake((first**0.5 + second**0.5) / 2 - 1, "Weight each file by its popularity."),
        ],
        hints=[
            "A file costs $1/\\sqrt{d} - 1$.",
            "Average the two costs, with the popularities as weights.",
        ],
        solution="A request costs $1/\\sqrt{d} - 1$. That is "
        f"$\\sqrt{{{first}}} - 1 = {first**0.5 - 1:g}$ for file 1, and "
        f"$\\sqrt{{{second}}} - 1 = {second**0.5 - 1:g}$ for file 2. Weight each by its share of "
        f"the requests: $C = {share} \\times {first**0.5 - 1:g} + {1 - share:.2g} \\times "
        f"{second**0.5 - 1:g} = {answer:.3g}$.",
    )


def clip_the_hit(random: Random) -> Number:
    b, c = random.choice([(2, 1), (3, 1), (3, 2), (4, 1), (4, 3), (5, 2)])
    a = random.randint(b + 2, 10)
    ratio, rest = [a**3, b**3, c**3], b**2 + c**2
    best = grid.optimal_replication([w / sum(ratio) for w in ratio], nodes=100, cache=2)
    answer, weights, total = best.density[1], f"{a**2} : {b**2} : {c**2}", a**2 + rest
    return Number(
        title="when the rule overflows",
        prompt=f"Three files are wanted in the ratio {a**3} : {b**3} : {c**3}. There are 100 "
        "nodes, and $K = 2$. What is the optimal density of the second file?",
        answer=answer,
        mistakes=[
            Mistake(
                2 * b**2 / total,
                "The same rule would give file 1 a density above 1. Cap it, and share again.",
            ),
            Mistake(
                b**3 / (b**3 + c**3),
                "That shares the remaining room in proportion to $p$, not $p^{2/3}$.",
            ),
            Mistake(
                100 * answer, "That is the number of copies. The density is the share of nodes."
            ),
        ],
        hints=[
            f"The weights $p^{{2/3}}$ are {weights}. Try sharing $K = 2$ by them.",
            "File 1 can use only 1.",
        ],
        solution=f"The weights $p^{{2/3}}$ are {weights}. Sharing $K = 2$ by them would give file "
        f"1 a density of $2 \\times {a**2}/{total} = {2 * a**2 / total:.2f}$. That is above 1, so "
        "file 1 gets 1 and goes everywhere. The other two share the remaining 1 in the ratio "
        f"{b**2} : {c**2}. The second gets ${b**2}/{rest} = {answer:.3g}$, however popular the "
        "first is.",
    )


def next_copy(random: Random) -> Number:
    percents = random.choice([(60, 30, 10), (55, 35, 10), (50, 40, 10), (65, 30, 5), (60, 35, 5)])
    side, second, third = random.choice([6, 7]), random.choice([5, 6]), random.choice([3, 4])
    nodes, wanted = side**2, [percent / 100 for percent in percents]
    copies = [nodes - 1 - second - third, second, third]

    def cost(extra: int | None) -> float:
        density = [(count + (file == extra)) / nodes for file, count in enumerate(copies)]
        return float(grid.replication_cost(wanted, density=density))

    saves = [cost(None) - cost(file) for file in range(3)]
    working = ", ".join(
        f"${p} \\times {side}\\,(1/\\sqrt{{{count}}} - 1/\\sqrt{{{count + 1}}}) = {saved:.3g}$"
        for p, count, saved in zip(wanted, copies, saves, strict=True)
    )
    return Number(
        title="who gets the next copy?",
        prompt=f"There are {nodes} nodes with one place each. Three files get {percents[0]}%, "
        f"{percents[1]}% and {percents[2]}% of the requests, and have {copies[0]}, {second} and "
        f"{third} copies. Give the one free place to the file for which it lowers $C$ most. By how "
        "much does $C$ fall?",
        answer=saves[1],
        mistakes=[
            Mistake(
                saves[0], "That is for the top file. It has so many that one more saves little."
            ),
            Mistake(saves[2], "That is for the file with fewest copies. But few requests gain."),
            Mistake(saves[1] / wanted[1], "That is the right file. Weight it by its popularity."),
        ],
        hints=[
            "With $c$ copies, a file adds $p\\,(\\sqrt{N/c} - 1)$ to $C$.",
            "For each file, find how much that falls from $c$ to $c + 1$. Keep five digits.",
        ],
        solution="One more copy saves $p\\sqrt{N}\\,(1/\\sqrt{c} - 1/\\sqrt{c + 1})$, and "
        f"$\\sqrt{{N}} = {side}$. The three savings are {working}. So the second file gets the "
        f"place, and $C$ falls by {saves[1]:.3g}.",
    )


def on_a_line(random: Random) -> Formula:
    return Formula(
        title="another dimension",
        prompt="On a grid with $n$ dimensions, a file of density $d$ is about $d^{-1/n}$ hops "
        "away. The best densities are then proportional to $p^s$. Write $s$.",
        answer="n/(n + 1)",
        symbols={"n": (1, 5)},
        mistakes=[
            Mistake(
                "(n + 1)/n", "That is the power of $d$ that is proportional to $p$. Invert it."
            ),
            Mistake("1/n", "Differentiate first: the slope has one more power of $d$."),
            Mistake("2/3", "That is right for $n = 2$ only."),
        ],
        hints=[
            "The slope of $p\\,d^{-1/n}$ must be the same for every file.",
            "So $p\\,d^{-1/n - 1}$ is constant.",
        ],
        solution="A file adds $p\\,d^{-1/n}$ to the cost. Its slope in $d$ is "
        "$-(p/n)\\,d^{-(n+1)/n}$. At the optimum all files have the same slope, or moving room "
        "between two would help. So $d^{(n+1)/n}$ is proportional to $p$, and $s = n/(n+1)$. A "
        "grid with $n = 2$ gives 2/3, and a line gives a square root.",
    )


def everywhere_and_once(random: Random) -> Challenge:
    def judge(values: Mapping[str, Any]) -> Verdict:
        setting: dict[str, Any] = {name: values[name] for name in ("files", "nodes", "cache")}
        best, before = (
            grid.zipf_replication(exponent=max(tau, 0), **setting)
            for tau in (values["exponent"], values["exponent"] - 0.1)
        )
        now = f"Files stored everywhere: {best.everywhere}. Files stored once: {best.once}."
        if not (best.everywhere and best.once):
            return Verdict("wrong", f"{now} The popularities must be further apart.")
        if before.everywhere and before.once:
            return Verdict("wrong", f"{now} A smaller τ has all three sets too.")
        return Verdict("right", f"{now} The densities span the whole range from 1 to 1/N.")

    given: dict[str, Any] = {"files": 200, "nodes": 256, "cache": 5}
    laws = ((n / 10, grid.zipf_replication(exponent=n / 10, **given)) for n in range(31))
    first = next(tau for tau, best in laws if best.everywhere and best.once)
    short, enough = (grid.zipf_replication(exponent=tau, **given) for tau in (first - 0.1, first))
    return Challenge(
        title="open all three sets",
        prompt="In the explorer “The three sets”, take 200 files, "
        "$16^2$ nodes and $K = 5$. Find the smallest $\\tau$ at which one file is everywhere "
        "while another is stored once.",
        given={"files": (200, "M to 200"), "nodes": (256, "N to 16²"), "cache": (5, "K to 5")},
        judge=judge,
        answer={"exponent": first},
        mistakes=[
            Mistake({"exponent": 0.5}, "further apart"),
            Mistake({"exponent": 3.0}, "smaller τ"),
        ],
        hints=[
            "Watch for the green band at the left edge.",
            "It needs $(p_1/p_M)^{2/3}$ to be at least $N$, so start from 1.6 and go up.",
        ],
        solution="The densities must span a factor of $N = 256$. The rule spreads them by "
        "$(p_1/p_M)^{2/3} = 200^{2\\tau/3}$, so $\\tau$ must be at least "
        f"$1.5 \\ln 256/\\ln 200 = {1.5 * math.log(256) / math.log(200):.2f}$. That alone is not "
        f"enough, so go up from there. At $\\tau = {first - 0.1:.1f}$, the numbers of files stored "
        f"everywhere and once are {short.everywhere} and {short.once}. At $\\tau = {first}$ they "
        f"are {enough.everywhere} and {enough.once}, so that is the answer.",
    )
