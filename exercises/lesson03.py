"""Questions for lesson 3: where do the formulas come from?"""

import math
from random import Random

from caching_kit import plane
from caching_kit_exercises.questions import Choice, Formula, Mistake, Number, Option


def predict_distance() -> Choice:
    return Choice(
        title="The distance to the n-th cache",
        prompt="Half of all clients find their nearest cache within 110 m. Within what distance do "
        "half of them find their 16th nearest?",
        options=[
            Option("About 250 m", "It is about 520 m. A disc of 250 m holds only 3.6 caches."),
            Option(
                "About 500 m",
                "The number of caches grows with the area of the disc, so the distance grows "
                "roughly as $\\sqrt{n}$.",
                right=True,
            ),
            Option(
                "About 1,800 m",
                "That is 16 × 110 m. But the count grows with area, so it is only 520 m.",
            ),
        ],
        hints=["Now move n to 16 and see where the curve passes 0.5."],
    )


def count_the_disc(random: Random) -> Number:
    n, nth, means = random.choice(
        [
            (2, "second", [0.5, 0.8, 1, 1.2, 1.4, 2, 3, 3.5]),
            (3, "third", [1, 1.2, 1.5, 1.8, 2, 2.5, 4, 4.5]),
            (4, "fourth", [1.5, 2, 2.5, 2.8, 3, 3.5, 5, 6]),
        ]
    )
    mean = random.choice(means)
    answer = float(plane.neighbour_cdf(order=n, density=mean / math.pi, distance=1))
    terms = [math.exp(-mean) * mean**j / math.factorial(j) for j in range(n + 1)]
    fewer = ", ".join(map(str, range(n - 1))) + f" or {n - 1}"
    series = " + ".join(["1", f"{mean}", f"{mean}^2/2", f"{mean}^3/6"][:n])
    return Number(
        title="from a distance to a count",
        prompt=f"The mean number of caches in a disc around the client is {mean}. What is the "
        f"probability that the {nth} nearest cache lies inside it?",
        answer=answer,
        mistakes=[
            Mistake(terms[n], "That is the chance of exactly that many. More will do as well."),
            Mistake(1 - answer, "That is the chance that this cache lies outside."),
            Mistake(
                answer - terms[n], "That asks for one cache too many. The $n$-th needs only $n$."
            ),
        ],
        hints=[
            f"The {nth} nearest is inside when the disc holds at least {n} caches.",
            f"Subtract from 1 the Poisson probability of {fewer}.",
        ],
        solution=f"The {nth} nearest is inside unless the disc holds {fewer} caches. The count is "
        f"Poisson with mean {mean}, so those have probability $e^{{-{mean}}}({series})$ = "
        f"{' + '.join(f'{term:.4f}' for term in terms[:n])}. Take that from 1, and {answer:.3g} "
        "is left.",
    )


def gamma_sum(random: Random) -> Number:
    k = random.randint(10, 50)
    answer = float(plane.coded_cost(parts=k, density=1 / math.pi, exponent=4))
    return Number(
        title="use Lemma 3",
        prompt="With $a = 4$ and $\\lambda\\pi = 1$, the $i$-th nearest cache costs "
        f"$\\Gamma(i+2)/\\Gamma(i) = i(i+1)$ on average. What do the {k} nearest cost together?",
        answer=round(answer),
        tolerance=0,
        mistakes=[
            Mistake(3 * round(answer), "You left out the divisor $c + 1$."),
            Mistake(k * (k + 1), "That is the last term only."),
            Mistake(
                (k - 1) * k * (k + 1) // 3, "One term short: $\\Gamma(n)$ is $(n-1)!$, not $n!$."
            ),
        ],
        hints=[
            "This is the sum (35) with $c = 2$.",
            "Cancel the factorials: $\\Gamma(k+3)/\\Gamma(k) = k(k+1)(k+2)$.",
        ],
        solution="With $c = 2$, the sum (35) is $\\Gamma(k+3)/(3\\,\\Gamma(k))$. Since "
        f"$\\Gamma(n) = (n-1)!$, the factorials cancel to leave $k(k+1)(k+2)/3$. For $k = {k}$, "
        f"that is ${k} \\cdot {k + 1} \\cdot {k + 2} / 3 = {answer:.0f}$.",
    )


def gain_limit(random: Random) -> Number:
    a, coded = random.choice([4, 6, 8]), random.choice([2, 3, 4, 5, 8, 10, 12, 15, 20, 25])
    b = a // 2 + 1
    gain = round(float(plane.gain_limit(exponent=a)))
    answer = gain * coded
    return Number(
        title="the most that coding can gain",
        prompt=f"Suppose that the cost grows as $\\delta^{a}$, with no cap. A file has so many "
        "parts that we can take the gain of coding at its limit. With an ideal code, the mean "
        f"cost is {coded}. What is the mean uncoded cost?",
        answer=answer,
        tolerance=0,
        mistakes=[
            Mistake(answer // b, "That takes $\\Gamma(b)$ for the gain. It has one more factor."),
            Mistake(answer * b, "Take care: $\\Gamma(b)$ is $(b-1)!$, not $b!$."),
        ],
        hints=[
            "The gain is the uncoded cost over the coded. Use (16), with $b = 1 + a/2$.",
            "For a whole number, $\\Gamma(b) = (b-1)!$.",
        ],
        solution=f"By (16), the gain tends to $b\\,\\Gamma(b)$. Here $b = 1 + {a}/2 = {b}$, and "
        f"$\\Gamma({b}) = {b - 1}! = {gain // b}$. So the limit is ${b} \\times {gain // b} = "
        f"{gain}$, and the uncoded cost is ${gain} \\times {coded} = {answer}$. The steeper the "
        "cost, the more the uncoded client suffers from its one far part.",
    )


def which_step_fails(random: Random) -> Choice:
    options = [
        Option(
            "Equation (11), the law of the distance to the n-th cache",
            "It needs the count in a disc to be Poisson. Lemma 4 is still a true integral, but no "
            "longer the one that we need.",
            right=True,
        ),
        Option("Lemma 3, the sums of Gamma functions", "These sums have no caches in them."),
        Option("Lemma 4, as an integral", "That is calculus, true on any map."),
        Option(
            "The inequality behind Theorem 1", "It is about what caches hold, not where they are."
        ),
    ]
    return Choice(
        title="find the weak link",
        prompt="The caches are moved onto a regular lattice. Which statement stops being true?",
        options=random.sample(options, len(options)),
        hints=["Which of them says anything about positions?"],
        solution="Of these, only (11) is about positions. The costs that are built on it change on "
        "a lattice, and Theorem 1 does not.",
    )


def mean_distance(random: Random) -> Formula:
    return Formula(
        title="use Lemma 4",
        prompt="Write the mean distance to the $k$-th nearest cache of a Poisson process.",
        typing="You can type <code>Gamma(…)</code>, <code>sqrt(…)</code>, <code>lambda</code> and "
        "<code>pi</code>.",
        answer="Gamma(k + 1/2)/(Gamma(k) sqrt(λπ))",
        symbols={"k": (1, 12), "λ": (0.1, 2)},
        mistakes=[
            Mistake("k/(λπ)", "That is the mean of the squared distance. Use $a = 1$."),
            Mistake(
                "sqrt(k/(λπ))", "That is the root of the mean square, which is a little larger."
            ),
            Mistake(
                "Gamma(k + 1/2)/Gamma(k)", "Right for $\\lambda\\pi = 1$. Now put the unit back."
            ),
        ],
        hints=[
            "A distance is a cost with $a = 1$.",
            "Let $u$ grow, so that $\\gamma$ becomes $\\Gamma$.",
        ],
        solution="By Lemma 4, the $i$-th nearest cache costs "
        "$\\gamma(i + a/2, \\beta u^2)/(\\beta^{a/2}\\,\\Gamma(i))$, counting distances up to $u$. "
        "Let $u$ grow, and the top becomes $\\Gamma(i + a/2)$. A distance is a cost with $a = 1$. "
        "With $i = k$ and $\\beta = \\lambda\\pi$, that gives "
        "$\\Gamma(k + 1/2)/(\\Gamma(k)\\sqrt{\\lambda\\pi})$.",
    )
