"""Questions for lesson 11: can the network grow for ever?"""

import math
from random import Random

from caching_kit import grid
from caching_kit_exercises.questions import Choice, Formula, Mistake, Number, Option


def predict_threshold() -> Choice:
    return Choice(
        title="How unequal is enough?",
        prompt="The library grows with the network, and first copies fill half of the caches. How "
        "large must $\\tau$ be for the cost to stay bounded?",
        options=[
            Option(
                "Any τ above 0",
                "Below $\\tau = 1$, the cost grows as fast as with no spare copies at all.",
            ),
            Option(
                "Above 1",
                "Then the hits keep a fixed share of the requests, but the rare files still cost "
                "too much.",
            ),
            Option("Above 3/2", "Only then does the sum of $p^{2/3}$ stay bounded.", right=True),
            Option(
                "No τ is enough", "For $\\tau$ above 3/2, the rare files are too rare to matter."
            ),
        ],
        hints=["Now raise τ until the yellow knob on the map reaches the green."],
    )


def hundredfold(random: Random) -> Number:
    tau, cost = random.randrange(110, 145, 5) / 100, random.choice([4, 5, 8, 12, 20])
    law = grid.scaling_law(exponent=tau, cache=2, growth=grid.Growth.share(0.5))
    factor = 100**law.power
    return Number(
        title="grow a hundredfold",
        prompt=f"A large network has $M = N$, $K = 2$ and $\\tau = {tau}$, and its average link "
        f"carries {cost} Mbit/s. It grows to 100 times as many nodes and files. What does the law "
        "say that the average link then carries, in Mbit/s?",
        answer=cost * factor,
        unit="Mbit/s",
        mistakes=[
            Mistake(10 * cost, "That uses $\\sqrt{M}$, the law for $\\tau$ below 1."),
            Mistake(cost, "The cost is bounded only for $\\tau$ above 3/2."),
            Mistake(cost * law.power, "You multiplied by the exponent. Raise 100 to it first."),
        ],
        hints=[
            "The load grows like $C$. Find the row and the column in the table.",
            "The law is $M^{3/2 - \\tau}$.",
        ],
        solution="The files take $M/(KN) = 1/2$ of the places, so a share of the room is spare. "
        "With $\\tau$ between 1 and 3/2, $C$ then grows like $M^{3/2 - \\tau}$. The power is "
        f"$1.5 - {tau} = {law.power:.2g}$, so the factor is "
        f"$100^{{{law.power:.2g}}} = {factor:.3f}$, and the load becomes "
        f"${cost} \\times {factor:.3f} = {cost * factor:.3g}$ Mbit/s. Links must be that much "
        "faster, or users that much slower.",
    )


def single_copies(random: Random) -> Number:
    tau, cache = random.choice([0.3, 0.6, 0.75, 0.9, 1.2]), random.randint(2, 5)
    nodes = random.choice([10_000, 20_000, 50_000])
    share, places = 1 - 2 * tau / 3, cache * nodes
    answer = share * places
    return Number(
        title="when single copies begin",
        prompt=f"There are {nodes:,} nodes with $K = {cache}$, and $\\tau = {tau}$. By Theorem 7, "
        "at about what library size do files with a single copy appear?",
        answer=answer,
        unit="files",
        mistakes=[
            Mistake(
                places,
                "That is where the caches are full. The rare files are squeezed long before.",
            ),
            Mistake(answer / cache, "There are $KN$ places, not $N$."),
        ],
        hints=["The threshold is a share of the $KN$ places.", "That share is $1 - 2\\tau/3$."],
        solution="By Theorem 7, the last file is down to one copy when $M = (1 - 2\\tau/3)\\,KN$. "
        f"The share is $1 - 2 \\times {tau}/3 = {share:.1f}$, and there are $KN$ = {cache} × "
        f"{nodes:,} = {places:,} places. So $M$ is about {share:.1f} × {places:,} = "
        f"{answer:,.0f} files.",
    )


def spare_room(random: Random) -> Number:
    cache, nodes = random.randint(2, 4), 1_000_000
    before, after = (
        random.choice([6000, 8000, 9000, 12_000]),
        random.choice([500, 1000, 1500, 2000]),
    )
    places, answer = cache * nodes, math.sqrt(before / after)
    return Number(
        title="the last of the spare room",
        prompt=f"There are {nodes:,} nodes with $K = {cache}$, and $\\tau = 2$. The library grows "
        f"from {places - before:,} files to {places - after:,}. By what factor does the law for "
        "nearly full caches say that $C$ grows?",
        answer=answer,
        mistakes=[
            Mistake(1, "The library hardly grows, but see what happens to the spare room."),
            Mistake(before / after, "The spare room shrinks by that factor. The law has a root."),
            Mistake(1 / answer, "That is upside down. Less spare room makes trips longer."),
        ],
        hints=[
            "Find the spare room, $KN - M$, before and after.",
            "For $\\tau$ above 3/2, $C$ grows like $\\sqrt{N/(KN - M)}$.",
        ],
        solution=f"There are $KN$ = {places:,} places, so the spare room falls from {before:,} to "
        f"{after:,}. With $\\tau$ above 3/2, $C$ grows like $\\sqrt{{N/(KN - M)}}$, and $N$ does "
        f"not change. The factor is $\\sqrt{{{before}/{after}}} = {answer:.3g}$, though the "
        f"library has grown by only {(before - after) / (places - before):.2%}.",
    )


def bigger_caches(random: Random) -> Formula:
    return Formula(
        title="let the caches grow too",
        prompt="Take $M$ equally popular files and caches of size $K$, with $K$ below $M$ and "
        "plenty of nodes. Write $C$ exactly.",
        answer="sqrt(M/K) - 1",
        symbols={"M": (20, 100), "K": (1, 10)},
        mistakes=[
            Mistake("sqrt(M/K)", "That is $C + 1$."),
            Mistake("M/K - 1", "Distance grows as the root of the area."),
            Mistake("sqrt(K/M) - 1", "That is upside down. The density is $K/M$."),
        ],
        hints=["All files get the same density.", "The densities add up to $K$."],
        solution="Equally popular files get equal densities. The $M$ densities add up to $K$, so "
        "each is $d = K/M$. Every request then costs $1/\\sqrt{d} - 1$, so $C = \\sqrt{M/K} - 1$. "
        "Even with equal popularity, the network scales if its caches grow in step with the "
        "library.",
    )


def will_it_scale(random: Random) -> Choice:
    options = [
        Option(
            "τ = 0.5, and a fixed library",
            "New nodes bring new room, and the densities stay as they are.",
            right=True,
        ),
        Option("τ = 1.4, and M = √N", "The cost grows as $M^{0.1}$: slowly, but without bound."),
        Option(
            "τ = 3, and M = KN − 1",
            "With no room for copies, popularity cannot help. The cost grows as $\\sqrt{M}$.",
        ),
        Option(
            "τ = 1.5, and M = KN/2",
            "This is the border itself, where the cost grows as $(\\log M)^{3/2}$.",
        ),
    ]
    return Choice(
        title="which one scales?",
        prompt="In which of these networks does $C$ stay bounded as $N$ grows?",
        options=random.sample(options, len(options)),
        hints=["Find each on the map of the laws."],
        solution="A network scales if its library is fixed, or if $\\tau$ exceeds 3/2 and a share "
        "of the room is spare. Neither 1.4 nor 1.5 exceeds 3/2. With $M = KN - 1$, the spare share "
        "is $1/(KN)$, which tends to zero. That leaves the fixed library, which scales at any "
        "$\\tau$.",
    )
