"""Questions for lesson 2: how much closer, and how often do we miss?"""

import math
from collections.abc import Mapping
from random import Random
from typing import Any

from caching_kit import plane
from caching_kit.papers import PLANE
from caching_kit_exercises.questions import (
    Challenge,
    Choice,
    Formula,
    Mistake,
    Number,
    Option,
    Verdict,
)

DENSITY = PLANE.density


def predict_gain() -> Choice:
    setting: dict[str, Any] = {"density": DENSITY, "exponent": 2, "max_distance": PLANE.reach}
    gains = plane.uncoded_cost(parts=range(1, 31), **setting) / plane.coded_cost(
        parts=range(1, 31), **setting
    )
    peak = f"It peaks at {gains.max():.2f} for $k = {gains.argmax() + 1}$."
    return Choice(
        title="The gain under a cap",
        prompt="No packet costs more than one from 700 m away, and about 28 caches lie within that "
        "distance. What happens to the gain of coding as $k$ grows from 1 to 30?",
        options=[
            Option("It keeps rising towards 2", f"Only without the cap. {peak}"),
            Option(
                "It rises, then falls",
                f"{peak} With more parts, both strategies pay the cap more and more often, and the "
                "cap is the same for both.",
                right=True,
            ),
            Option("It stays the same", f"With one part there is no gain at all. {peak}"),
        ],
        hints=["Now compare the two curves of the right panel."],
    )


def predict_parts() -> Choice:
    setting: dict[str, Any] = {"density": DENSITY, "radius": PLANE.reach, "target": 0.01}
    most = plane.max_parts("uncoded", **setting)
    return Choice(
        title="How many parts fit?",
        prompt="About 28 caches are in range, and the client may miss the file 1% of the time. A "
        f"coded file can then have {plane.max_parts('coded', **setting)} parts. And an uncoded "
        "file?",
        options=[
            Option(
                "About 4",
                f"The limit is {most}. With 5 parts, each has only 5.6 copies in range on average, "
                "and there are five chances for one to be absent.",
                right=True,
            ),
            Option("About 9", f"The limit is {most}. One absent part is enough for a miss."),
            Option(
                "About 14",
                f"The limit is {most}. With 14 parts, each has only two copies in range.",
            ),
        ],
        hints=["Now see where the dashed uncoded curve crosses the target."],
    )


def coded_cost(random: Random) -> Number:
    k, per_km2 = random.randint(4, 12), random.choice([10, 20, 40])
    setting: dict[str, Any] = {"parts": k, "density": per_km2 / 1e6, "exponent": 2}
    answer, unit = float(plane.coded_cost(**setting)), 1e6 / (per_km2 * math.pi)
    steps = k * (k + 1) // 2
    return Number(
        title="climb the staircase",
        prompt=f"There are {per_km2} caches per km², and a file has {k} parts. With $a = 2$, no "
        "cap and an ideal code, what is the mean cost in m²?",
        answer=answer,
        unit="m²",
        mistakes=[
            Mistake(plane.uncoded_cost(**setting), "That is the uncoded cost."),
            Mistake(
                answer * math.pi, "That is the area searched, $\\pi\\delta^2$. Divide by $\\pi$."
            ),
            Mistake(answer / 1e6, "That is in km². One km² is a million m²."),
            Mistake(k * unit, "That is the cost of the last packet only. Add all of them."),
        ],
        hints=[
            "The $i$-th nearest cache costs $i/(\\lambda\\pi)$ on average.",
            f"In metres, $\\lambda = {per_km2} \\times 10^{{-6}}$. Add up $1 + 2 + \\dots + {k}$.",
        ],
        solution=f"In metres, $\\lambda = {per_km2} \\times 10^{{-6}}$, so one step costs "
        f"$1/(\\lambda\\pi) = 10^6/({per_km2}\\pi)$ = {unit:,.1f} m². The $i$-th nearest cache "
        f"costs $i$ steps, so there are $1 + 2 + \\dots + {k} = {k} \\times {k + 1}/2 = {steps}$ "
        f"in all. That makes {steps} × {unit:,.1f} m², or about {round(answer, -2):,.0f} m².",
    )


def uncoded_miss(random: Random) -> Number:
    k, fewest, most = random.choice([(3, 6, 10), (4, 8, 13), (5, 12, 18), (6, 12, 19)])
    mean = random.randint(fewest, most)
    setting: dict[str, Any] = {"parts": k, "density": mean / math.pi, "radius": 1}
    answer, absent = float(plane.uncoded_miss(**setting)), math.exp(-mean / k)
    return Number(
        title="one absent part is enough",
        prompt=f"On average {mean} caches are in range. A file has {k} parts, stored uncoded. What "
        "is the probability of a miss?",
        answer=answer,
        mistakes=[
            Mistake(
                absent, "That is the chance that one given part is absent. Any of them may be."
            ),
            Mistake(k * absent, "Adding the chances counts twice the cases with two parts absent."),
            Mistake(plane.coded_miss(**setting), "That is the miss probability of an ideal code."),
            Mistake(1 - answer, "That is the chance of getting the file."),
        ],
        hints=[
            f"The copies of one part in range are a Poisson count with mean {mean}/{k}.",
            "A Poisson count with mean $m$ is zero with probability $e^{-m}$. The parts are "
            "independent, and all must be present.",
        ],
        solution=f"The copies of one part in range are a Poisson count with mean {mean}/{k}. It is "
        f"zero with probability $e^{{-{mean}/{k}}} = {absent:.4f}$. The parts are independent, so "
        f"all {k} are present with probability $(1 - {absent:.4f})^{k} = {1 - answer:.3f}$. A miss "
        f"is the opposite: $1 - {1 - answer:.3f} = {answer:.3f}$.",
    )


def too_few_caches(random: Random) -> Number:
    k, per_km2 = random.randint(2, 4), random.choice([12, 14, 16, 18, 20])
    radius = random.choice([350, 400])
    setting: dict[str, Any] = {"density": per_km2 / 1e6, "radius": radius}
    answer = float(plane.coded_miss(parts=k, **setting))
    mean = per_km2 * math.pi * (radius / 1000) ** 2
    terms = [mean**n / math.factorial(n) for n in range(k)]
    series = " + ".join(["1", "\\mu", "\\mu^2/2", "\\mu^3/6"][:k])
    return Number(
        title="too few caches in range",
        prompt=f"There are {per_km2} caches per km², and the client's range is {radius} m. A file "
        f"has {k} parts, stored with an ideal code. What is the probability of a miss?",
        answer=answer,
        mistakes=[
            Mistake(
                plane.coded_miss(parts=k + 1, **setting),
                "One term too many. With exactly $k$ caches in range, the client gets the file.",
            ),
            Mistake(
                math.exp(-mean) * terms[-1],
                "That is the chance of being just one cache short. Add the smaller counts too.",
            ),
            Mistake(math.exp(-mean), "That is the chance of no cache at all. Too few also miss."),
        ],
        hints=[
            "The number of caches in range is Poisson, with mean $\\mu = \\lambda\\pi r^2$.",
            f"Any {k} caches will do. Add the chances of all the counts below {k}.",
        ],
        solution=f"The mean number in range is $\\mu = {per_km2} \\times \\pi \\times "
        f"{radius / 1000:g}^2 = {mean:.3f}$. The client misses if there are fewer than {k}. By "
        f"(21), that has probability $e^{{-\\mu}}({series})$, which is "
        f"$e^{{-{mean:.3f}}} \\times {sum(terms):.2f} = {answer:.3g}$.",
    )


def shortest_range(random: Random) -> Challenge:
    k = random.choice([10, 8, 12, 15, 20])

    def miss(radius: float) -> float:
        return float(plane.coded_miss(parts=k, density=DENSITY, radius=radius, field_size=256))

    best = next(radius for radius in range(200, 1201, 10) if miss(radius) <= 0.01)

    def judge(values: Mapping[str, Any]) -> Verdict:
        now = (
            f"At {values['radius']} m the file is missed {miss(values['radius']):.2%} of the time."
        )
        if values["radius"] < best:
            return Verdict("wrong", f"{now} That is too often.")
        if values["radius"] > best:
            return Verdict("wrong", f"{now} That meets the target, but a shorter range does too.")
        return Verdict("right", f"{now} At {best - 10} m it would be {miss(best - 10):.2%}.")

    return Challenge(
        title="design the radio",
        prompt=f"A coded file has {k} parts. In the explorer just above, set $q$ back to 256 and "
        "keep the density at 18.3. Then set the shortest range at which at most 1% of clients "
        "miss the file.",
        given={"density": (DENSITY, "the density to 18.3"), "field_size": (256, "q to 256")},
        judge=judge,
        answer={"radius": best},
        mistakes=[
            Mistake({"radius": best - 10}, "too often"),
            Mistake({"radius": 1200}, "shorter"),
        ],
        hints=[
            "With the target at 1%, the sentence under the plot tells you how many parts fit.",
            "Click the range slider and use the arrow keys for steps of 10 m.",
        ],
        solution=f"The client misses when fewer than {k} caches are in range, or, rarely, when "
        f"their packets are not independent. Misses fall as the range grows, so raise it until {k} "
        f"parts fit. At {best - 10} m the chance is {miss(best - 10):.3%}, and at {best} m it is "
        f"{miss(best):.3%}. So the range is {best} m. It holds ${DENSITY * 1e6:.1f} \\times \\pi "
        f"\\times {best / 1000:g}^2 = {DENSITY * math.pi * best**2:.1f}$ caches on average. That "
        f"is well over {k}, because the number in range varies from client to client.",
    )


def saving(random: Random) -> Formula:
    return Formula(
        title="the saving, in symbols",
        prompt="Take $a = 2$, no cap and an ideal code. Write the mean uncoded cost minus the mean "
        "coded cost.",
        typing="You can type <code>lambda</code> and <code>pi</code>.",
        answer="k(k-1)/(2λπ)",
        symbols={"k": (2, 20), "λ": (0.1, 2)},
        mistakes=[
            Mistake("k(k+1)/(2λπ)", "That is the coded cost. Subtract it from the uncoded cost."),
            Mistake("2k/(k+1)", "That is the ratio of the costs, not their difference."),
            Mistake("k(k-1)/2", "That counts the blocks. Now give each its price."),
            Mistake(
                "k(k-1)λπ/2", "A denser network is cheaper. Put $\\lambda\\pi$ below, in brackets."
            ),
        ],
        hints=["Take the staircase from the square.", "Each block costs $1/(\\lambda\\pi)$."],
        solution="Uncoded, each of the $k$ parts takes $k$ blocks, which makes $k^2$. Coded, the "
        "$k$ nearest caches take $1 + 2 + \\dots + k = k(k+1)/2$. The difference is "
        "$k^2 - k(k+1)/2 = k(k-1)/2$ blocks. Each costs $1/(\\lambda\\pi)$, so the saving is "
        "$k(k-1)/(2\\lambda\\pi)$.",
    )
