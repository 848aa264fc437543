"""Questions for lesson 13: which of the papers' claims hold?"""

import math
from random import Random

from caching_kit import grid
from caching_kit_exercises.questions import Choice, Mistake, Number, Option


def add_it_up(random: Random) -> Number:
    files, j = random.choice([(n, j) for j in (2, 3, 4) for n in range(j + 2, 14)])
    divisor = math.comb(files, j)
    total = (
        sum(math.comb(j, b) * math.comb(files - j, w) for b, w in [(j - 1, 0), (j, 1)]) / divisor
    )
    return Number(
        title="do the probabilities add up?",
        prompt=f"Black balls occupy $j = {j}$ of $N = {files}$ bins, and one white ball is thrown, "
        "so $b = 1$. The paper's form of equation (3) of lesson 6 is "
        "$\\binom{j}{k_B}\\binom{N-j}{k_W} P_o(b, 1) / \\binom{N}{j}$. What does that add up to, "
        "over the possible outcomes?",
        answer=total,
        mistakes=[
            Mistake(1, "That is what they should add up to. Use the printed divisor."),
            Mistake(
                j / divisor, "That is one outcome. The white ball can also land in an empty bin."
            ),
        ],
        hints=[
            f"The outcomes are $(k_B, k_W) = ({j - 1}, 0)$ and $({j}, 1)$.",
            "One ball surely fills one bin: $P_o(1, 1) = 1$.",
        ],
        solution="One ball fills one bin, so $P_o(1, 1) = 1$. If it lands on black, "
        f"$(k_B, k_W) = ({j - 1}, 0)$ and the top is "
        f"$\\binom{{{j}}}{{{j - 1}}}\\binom{{{files - j}}}{{0}} = {j}$. "
        f"Otherwise $(k_B, k_W) = ({j}, 1)$ and the top is "
        f"$\\binom{{{j}}}{{{j}}}\\binom{{{files - j}}}{{1}} = {files - j}$. The divisor is "
        f"$\\binom{{{files}}}{{{j}}} = {divisor}$, so the total is "
        f"$({j} + {files - j})/{divisor} = {total:.3g}$, and not 1. The right divisor is "
        f"$\\binom{{N}}{{b}} = {files}$.",
    )


def read_an_exponent(random: Random) -> Number:
    tau = random.choice([2, 2.2, 2.4, 2.5, 2.6, 2.8, 3])
    low, high = random.choice([(6, 9), (6, 10), (7, 10), (5, 9)])
    tens = high - low
    costs = (
        grid.zipf_replication(files=10**12 - spare, exponent=tau, nodes=10**12, cache=1).cost
        for spare in (10**low, 10**high)
    )
    small, large = (float(f"{cost:.3g}") for cost in costs)
    answer = math.log10(small / large) / tens
    return Number(
        title="let the numbers decide",
        prompt=f"With $\\tau = {tau}$ and the caches nearly full, the exact cost is {small:,g} "
        f"with $10^{low}$ spare places, and {large:,g} with $10^{{{high}}}$. If it falls as the "
        "spare room to the power $-x$, what is $x$? Theorem 11 states $x = 3(\\tau - 1)/(2\\tau)$, "
        "and its proof gives another value.",
        answer=answer,
        tolerance=0.03,
        mistakes=[
            Mistake(
                3 * (tau - 1) / (2 * tau),
                "That is $3(\\tau - 1)/(2\\tau)$, as printed in Theorem 11. What do the numbers "
                "say?",
            ),
            Mistake(tens * answer, "The spare room grew by several factors of ten, not one."),
        ],
        hints=[
            "Take logarithms.",
            "Divide the logarithm of the ratio of costs by that of the ratio of room.",
        ],
        solution=f"The spare room grows by a factor of $10^{tens}$, so the cost falls by "
        f"$10^{{{tens}x}}$ = {small:,g}/{large:,g} = {small / large:.1f}. Take logarithms to base "
        f"10: ${tens}x = {tens * answer:.3f}$, so $x = {answer:.3f}$. The proof of Theorem 11 "
        "gives 1/2, and its statement gives "
        f"$3(\\tau - 1)/(2\\tau) = {3 * (tau - 1) / (2 * tau):.2f}$. The proof is right.",
    )


def weigh_the_evidence(random: Random) -> Choice:
    options = [
        Option(
            "One case, computed exactly, in which it fails",
            "A claim about all cases falls to one counterexample.",
            right=True,
        ),
        Option(
            "A thousand cases in which it holds",
            "That makes it likely, but the next case may fail.",
        ),
        Option(
            "A simulation that is one standard error away from it",
            "A true formula is that far out about one time in three.",
        ),
        Option("A gap in its printed proof", "The claim may be true for another reason."),
    ]
    return Choice(
        title="what settles a claim?",
        prompt="A paper says that a formula holds for all values of its symbols. Which finding "
        "settles the matter?",
        options=random.sample(options, len(options)),
        hints=["Which of these leaves no room for doubt, either way?"],
        solution="Numbers can refute a general claim, but only a proof can establish it. That is "
        "why the ledger keeps “checked numerically” apart from “proved symbolically”.",
    )


_CASES = {
    "remark": (
        "A paper offers an approximation “for a large number of users”. You find that it is 40% "
        "out for four users.",
        "It was never claimed for four users. You have found its limit, which is worth a remark.",
    ),
    "misprint": (
        "One line of a proof has max where its definition has min. The next line has min again, "
        "and the theorem is true.",
        "The line is wrong, but nothing inherits the slip.",
    ),
    "error": (
        "A theorem is stated for every field size. You compute a case with a field of two values, "
        "under the paper's own assumptions, in which it fails.",
        "The stated result is false, and you can show a case. It may still be easy to mend.",
    ),
    "doubtful text": (
        "A paper says that two curves in its figure coincide. Your copy has no figures, and the "
        "curves that you rebuild from its formulas differ a little.",
        "You are judging your own reconstruction, and not their figure.",
    ),
}


def grade_a_finding(random: Random) -> Choice:
    grade = random.choice(list(_CASES))
    case, reason = _CASES[grade]
    otherwise = {
        "error": "An error needs a stated result that is false under the paper's own assumptions.",
        "misprint": "A misprint is a slip of the pen, which the next lines do not inherit.",
        "remark": "A remark is for a paper that you can see is right as meant.",
        "doubtful text": "That is for when your copy may be at fault. Here you can read it all.",
    }
    return Choice(
        title="grade a finding",
        prompt=f"{case} What is the fair grade?",
        options=[
            Option(name.capitalize(), reason if name == grade else why, right=name == grade)
            for name, why in otherwise.items()
        ],
        hints=["What exactly did the authors claim, and can you see all of it?"],
        solution=reason,
    )
