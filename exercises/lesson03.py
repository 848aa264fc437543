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
    mean = random.choice([2, 1.5, 2.5, 4])
    answer = float(plane.neighbour_cdf(order=3, density=mean / math.pi, distance=1))
    terms = [math.exp(-mean) * mean**j / math.factorial(j) for j in range(4)]
    return Number(
        title="from a distance to a count",
        prompt=f"A disc around the client holds {mean} caches on average. What is the probability "
        "that the third nearest cache lies inside it?",
        answer=answer,
        mistakes=[
            Mistake(terms[3], "That is the chance of exactly three. Four or more will do as well."),
            Mistake(1 - answer, "That is the chance that the third nearest lies outside."),
            Mistake(answer - terms[3], "That is the chance of more than three. Three is enough."),
        ],
        hints=[
            "The third nearest is inside when the disc holds at least three caches.",
            "Subtract from 1 the Poisson probabilities of 0, 1 and 2.",
        ],
        solution="The third nearest is inside unless the disc holds 0, 1 or 2 caches. The count is "
        f"Poisson with mean {mean}, so those have probability "
        f"$e^{{-{mean}}}(1 + {mean} + {mean}^2/2)$ = {terms[0]:.4f} + {terms[1]:.4f} + "
        f"{terms[2]:.4f}. Take that from 1, and {answer:.3f} is left.",
    )


def gamma_sum(random: Random) -> Number:
    k = random.choice([20, 12, 30, 50])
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
    a = random.choice([4, 6, 8])
    b = a // 2 + 1
    answer = round(float(plane.gain_limit(exponent=a)))
    return Number(
        title="the most that coding can gain",
        prompt=f"Suppose that the cost grows as $\\delta^{a}$, with no cap. What does the gain of "
        "coding tend to as the file is cut into more and more parts?",
        answer=answer,
        tolerance=0,
        mistakes=[
            Mistake(answer // b, "That is $\\Gamma(b)$. The limit has one more factor."),
            Mistake(answer * b, "Take care: $\\Gamma(b)$ is $(b-1)!$, not $b!$."),
        ],
        hints=["Use (16), with $b = 1 + a/2$.", "For a whole number, $\\Gamma(b) = (b-1)!$."],
        solution=f"By (16), the gain tends to $b\\,\\Gamma(b)$. Here $b = 1 + {a}/2 = {b}$, and "
        f"$\\Gamma({b}) = {b - 1}! = {answer // b}$. So the limit is "
        f"${b} \\times {answer // b} = {answer}$. The steeper the cost, the more the uncoded "
        "client suffers from its one far part.",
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
        Option("Lemma 2, the integral of the Gamma function", "That is calculus, true on any map."),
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
        prompt="Write the mean distance to the $k$-th nearest cache of a Poisson process. You can "
        "type <code>Gamma(…)</code>, <code>sqrt(…)</code>, <code>lambda</code> and "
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
