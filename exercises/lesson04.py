"""Questions for lesson 4: is a city a Poisson process?"""

import math
from collections.abc import Mapping
from random import Random
from typing import Any

from caching_kit import plane
from caching_kit.papers import PLANE
from caching_kit_exercises import figures
from caching_kit_exercises.questions import (
    Challenge,
    Choice,
    Formula,
    Mistake,
    Number,
    Option,
    Verdict,
)


def predict_clustering() -> Choice:
    why = (
        "A client in a gap must reach the next cluster under either strategy. Coding's cost was "
        "lower to begin with, so the same detour is a larger share of it."
    )
    return Choice(
        title="Does clustering help?",
        prompt="Gather 62 stations into 8 clusters, and let the client stand anywhere. A file has "
        "10 parts, so a whole cluster is now of use. Compared with a Poisson layout of the same "
        "density, the mean cost is…",
        options=[
            Option("lower for both strategies", f"The gaps still win, for both. {why}"),
            Option("higher uncoded, but lower coded", f"It is higher for both. {why}"),
            Option(
                "higher for both strategies", f"And it rises more when coded. {why}", right=True
            ),
        ],
        hints=["Now try several cities. Which side of 1 is the last panel on, at k = 10?"],
    )


def clustering_index(random: Random) -> Number:
    per_km2, mean = random.choice([25, 16, 4]), random.randrange(35, 80, 5)
    poisson = 500 / math.sqrt(per_km2)
    return Number(
        title="measure a city",
        prompt=f"A city has {per_km2} stations per km². The mean distance from a station to its "
        f"nearest neighbour is {mean} m. What is its clustering index $R$?",
        answer=mean / poisson,
        mistakes=[
            Mistake(poisson / mean, "That is upside down. The city's own distance goes on top."),
            Mistake(mean / poisson / 2, "The Poisson distance is half of $1/\\sqrt{\\lambda}$."),
        ],
        hints=[
            "Divide the city's distance by the Poisson one, $1/(2\\sqrt{\\lambda})$.",
            "With $\\lambda$ per km², that distance comes out in km.",
        ],
        solution=f"For Poisson the distance is $1/(2\\sqrt{{{per_km2}}})$ km = {poisson:g} m. So "
        f"$R$ = {mean}/{poisson:g} = {mean / poisson:.2f}: well below 1, a clustered city.",
    )


def wide_gaps(random: Random) -> Number:
    short, long = random.randrange(100, 300, 50), random.randrange(500, 1300, 100)
    answer = (short**2 + long**2) / (4 * (short + long))
    return Number(
        title="clients fall into the wide gaps",
        prompt=f"Along a road, the gaps between stations are in turn {short} m and {long} m. A "
        "client stands at a random point. What is its mean distance to the nearest station?",
        figure=figures.road(short, long),
        answer=answer,
        unit="m",
        mistakes=[
            Mistake(
                (short + long) / 8,
                "You weighted the gaps equally. More clients are in the long one.",
            ),
            Mistake(2 * answer, "In a gap of length $g$, the mean distance is $g/4$, not $g/2$."),
        ],
        hints=[
            "Within a gap of length $g$, the distance is uniform from 0 to $g/2$.",
            "The chance of standing in a gap is proportional to its length.",
        ],
        solution=f"Of every {short + long} m of road, {short} m lie in a short gap and {long} m in "
        "a long one. Those shares are the chances of standing in each. In a gap of length $g$, the "
        "distance is uniform from 0 to $g/2$, with mean $g/4$. So the mean distance is "
        f"$\\frac{{{short}}}{{{short + long}}} \\cdot \\frac{{{short}}}{{4}} + "
        f"\\frac{{{long}}}{{{short + long}}} \\cdot \\frac{{{long}}}{{4}} = {answer:.1f}$ m. "
        f"Evenly spaced, the same stations would give {(short + long) // 2}/4 = "
        f"{(short + long) / 8:g} m.",
    )


def two_halves(random: Random) -> Number:
    few, many = random.choice([0.1, 0.2, 0.6, 0.8, 1]), random.choice([2.5, 3, 3.5, 4, 5, 6])
    mean = (few + many) / 2
    sparse, dense, even = (
        float(plane.uncoded_miss(parts=1, density=m / math.pi, radius=1)) for m in (few, many, mean)
    )
    answer = (sparse + dense) / 2
    return Number(
        title="two halves of a city",
        prompt=f"For half of a city's clients, the mean number of stations in range is {few}. For "
        f"the other half it is {many}. Both counts are Poisson. What share of all the clients has "
        "no station in range?",
        answer=answer,
        mistakes=[
            Mistake(even, "That is for an even city. Average the two chances, not the two means."),
            Mistake(2 * answer, "You added the two chances. Each is for only half of the clients."),
            Mistake(1 - answer, "That is the share that does have a station in range."),
        ],
        hints=[
            "A Poisson count with mean $m$ is zero with probability $e^{-m}$.",
            "Find that chance for each half. The answer is the middle of the chord.",
        ],
        solution=f"The first half finds no station with probability $e^{{-{few}}} = {sparse:.4f}$, "
        f"and the second with $e^{{-{many}}} = {dense:.4f}$. The share of all clients is "
        f"$({sparse:.4f} + {dense:.4f})/2 = {answer:.3f}$. Spread evenly, the same stations would "
        f"strand only $e^{{-{mean:g}}} = {even:.3f}$ of them, as Jensen's inequality says.",
    )


def lucky_city(random: Random) -> Challenge:
    window: dict[str, Any] = {"width": PLANE.width, "height": PLANE.height}
    setting: dict[str, Any] = {"parts": 10, "exponent": 2, "max_distance": PLANE.reach}
    poisson = plane.uncoded_cost(density=PLANE.stations / (PLANE.width * PLANE.height), **setting)

    def ratio(seed: int) -> float:
        positions = plane.clustered_positions(
            stations=PLANE.stations, clusters=8, spread=80, seed=seed, **window
        )
        city = plane.Stations(positions, client="centre", **window)
        cost = plane.layout_cost("uncoded", layout=city, clients=3000, seed=1, **setting)
        return float(cost.mean / poisson)

    def judge(values: Mapping[str, Any]) -> Verdict:
        found = ratio(values["seed"])
        now = f"City {values['seed']} costs {found:.2f} times as much as Poisson."
        if round(found, 2) > 0.8:
            return Verdict("wrong", f"{now} Look for one with more clusters in the middle.")
        return Verdict("right", f"{now} Now let the client stand anywhere: the saving is gone.")

    return Challenge(
        title="mislead a reader",
        prompt="In the explorer just above, find a clustered city in which a central client, with "
        "10 uncoded parts, pays at most 0.8 times the Poisson cost. Keep the spread at 80 m.",
        given={
            "layout": ("clustered", "the layout to clustered"),
            "spread": (80, "the spread to 80 m"),
            "client": ("centre", "the client to the centre"),
        },
        judge=judge,
        answer={"seed": 8},
        mistakes=[Mistake({"seed": 1}, "more clusters in the middle")],
        hints=[
            "Look for a map with more than its share of stations in or near the yellow area.",
            "The plot of sixty cities, further up, shows which numbers are cheap.",
        ],
        solution="Step through the cities, and read the uncoded cost under the plots. City 1 costs "
        f"{ratio(1):.2f} times the Poisson value, but city 8 only {ratio(8):.2f} times. Its "
        "clusters happen to lie near the middle, so the central client enjoys a higher density "
        "than the city's own. Comparing it with a Poisson layout at the city's density gives "
        "clustering the credit for that.",
    )


def stranded(random: Random) -> Formula:
    return Formula(
        title="two kinds of district",
        prompt="A share $s$ of a country's area is town, and all the stations are there, as a "
        "Poisson process. Over the whole country, a client has $\\mu$ stations in range on "
        "average. Ignoring borders, what is the chance that a client at a random spot has none?",
        typing="You can type <code>mu</code>.",
        answer="1 - s + s exp(-μ/s)",
        symbols={"s": (0.2, 0.9), "μ": (0.5, 3)},
        mistakes=[
            Mistake("exp(-μ)", "That is for stations spread over the whole country."),
            Mistake("1 - s + s exp(-μ)", "In town the stations are denser than the average."),
            Mistake("s exp(-μ/s)", "Add the clients outside the towns."),
        ],
        hints=[
            "Outside town there is no station.",
            "In town, the mean number in range is $\\mu/s$.",
        ],
        solution="A share $1 - s$ of the clients have no station in range. The others expect "
        "$\\mu/s$ stations, and find none with probability $e^{-\\mu/s}$. Together that is "
        "$(1 - s) + s\\,e^{-\\mu/s}$, which exceeds $e^{-\\mu}$ whenever $s$ is below 1.",
    )
