"""Questions for lesson 11: can the network grow for ever?"""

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
    tau = random.choice([1.2, 1.1, 1.3, 1.4])
    law = grid.scaling_law(exponent=tau, cache=2, growth=grid.Growth.share(0.5))
    return Number(
        title="grow a hundredfold",
        prompt=f"A very large network has $M = N$, $K = 2$ and $\\tau = {tau}$. It grows to 100 "
        "times as many nodes and files. By what factor does the law say that $C$ grows?",
        answer=100**law.power,
        mistakes=[
            Mistake(10, "That is $\\sqrt{M}$, the law for $\\tau$ below 1."),
            Mistake(1, "The cost is bounded only for $\\tau$ above 3/2."),
            Mistake(law.power, "That is the exponent. Raise 100 to it."),
        ],
        hints=["Find the row and the column in the table.", "The law is $M^{3/2 - \\tau}$."],
        solution="The files take $M/(KN) = 1/2$ of the places, so a share of the room is spare. "
        "With $\\tau$ between 1 and 3/2, $C$ then grows like $M^{3/2 - \\tau}$. The power is "
        f"$1.5 - {tau} = {law.power:.1f}$, so the factor is "
        f"$100^{{{law.power:.1f}}} = {100**law.power:.2f}$. Links must be that much faster, or "
        "users that much slower.",
    )


def single_copies(random: Random) -> Number:
    tau, nodes = random.choice([0.6, 0.9, 1.2]), random.choice([10_000, 50_000])
    answer = (1 - 2 * tau / 3) * 3 * nodes
    return Number(
        title="when single copies begin",
        prompt=f"There are {nodes:,} nodes with $K = 3$, and $\\tau = {tau}$. By Theorem 7, at "
        "about what library size do files with a single copy appear?",
        answer=answer,
        unit="files",
        mistakes=[
            Mistake(
                3 * nodes,
                "That is where the caches are full. The rare files are squeezed long before.",
            ),
            Mistake(answer / 3, "There are $KN$ places, not $N$."),
        ],
        hints=["The threshold is a share of the $KN$ places.", "That share is $1 - 2\\tau/3$."],
        solution="By Theorem 7, the last file is down to one copy when $M = (1 - 2\\tau/3)\\,KN$. "
        f"The share is $1 - 2 \\times {tau}/3 = {1 - 2 * tau / 3:.1f}$, and there are $KN$ = 3 × "
        f"{nodes:,} = {3 * nodes:,} places. So $M$ is about {1 - 2 * tau / 3:.1f} × {3 * nodes:,} "
        f"= {answer:,.0f} files.",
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
