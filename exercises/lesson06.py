"""Questions for lesson 6: how many different files will be asked for?"""

from random import Random

from caching_kit import edge
from caching_kit_exercises.questions import Choice, Formula, Mistake, Number, Option


def predict_pairs() -> Choice:
    why = "With many users nearly every file is wanted at both relays, and none at one alone."
    return Choice(
        title="More users, more pairs?",
        prompt="Keep 10 files, and give each relay more and more users. What happens to $Z$, the "
        "number of pairs that XOR can serve?",
        options=[
            Option("It keeps rising, to 5", f"That needs a perfect split of the files. {why}"),
            Option("It rises, then falls towards 0", why, right=True),
            Option(
                "It falls from the start",
                f"With no users there is no pair, so it rises first. {why}",
            ),
        ],
        hints=["Now try 1, 7, 16 and 40 users at each relay, and watch the mean of Z."],
    )


def read_a_throw(random: Random) -> Number:
    pairs, (more, shared) = random.randint(1, 4), random.choice([(1, 2), (2, 1), (1, 3)])
    files = random.sample(range(1, 16), 2 * pairs + more + shared)
    both, only_white, only_black = files[:shared], files[shared:][:pairs], files[shared + pairs :]
    black, white = both + only_black + only_black[:2], both + only_white

    def listed(some: list[int]) -> str:
        return ", ".join(map(str, sorted(some)))

    return Number(
        title="read a throw",
        prompt=f"The black users want files {listed(black)}. The white users want "
        f"{listed(white)}. What is $Z$?",
        answer=int(edge.count_requests(black=black, white=white).Z),
        tolerance=0,
        mistakes=[
            Mistake(pairs + more, "That is $K_B$. Each pair needs a file from the white side too."),
            Mistake(pairs + shared, "Leave out the files that are wanted at both relays."),
            Mistake(len(files), "That is $J$, the number of different files."),
        ],
        hints=[
            "Cross out the files that are in both lists.",
            "Count the different files left on each side.",
        ],
        solution=f"Cross out what is wanted at both relays: {listed(both)}. Black alone wants "
        f"{listed(only_black)}, so $K_B = {pairs + more}$. White alone wants {listed(only_white)}, "
        f"so $K_W = {pairs}$. A pair takes one file from each side, so "
        f"$Z = \\min({pairs + more}, {pairs}) = {pairs}$.",
    )


def distinct_files(random: Random) -> Number:
    files = random.choice([20, 40, 50, 80, 100, 200])
    requests = files * random.choice([5, 8, 10, 12, 15, 20]) // 10
    answer = float(edge.occupancy_mean(requests=requests, files=files))
    return Number(
        title="how many different files?",
        prompt=f"{requests} users each pick one of {files} files at random. How many different "
        "files do they pick, on average?",
        answer=answer,
        unit="files",
        mistakes=[
            Mistake(
                min(files, requests), "That is the most possible. Some users pick the same file."
            ),
            Mistake(files - answer, "That is the number of files that nobody picks."),
            Mistake(answer / files, "That is the chance for one file. Add it over all the files."),
        ],
        hints=[
            "Find the chance that nobody picks file 1.",
            "Means add, even for dependent events.",
        ],
        solution=f"One user skips a given file with probability $1 - 1/{files}$. All {requests} "
        f"skip it with probability $(1 - 1/{files})^{{{requests}}} = {1 - answer / files:.4f}$, so "
        f"it is picked with probability {answer / files:.4f}. Means add over the files, which "
        f"gives ${files} \\times {answer / files:.4f} = {answer:.1f}$.",
    )


def three_requests(random: Random) -> Number:
    files, evenings = random.choice([4, 6, 7, 8, 9, 10, 12]), random.choice([50, 100, 200, 500])
    law = edge.occupancy_pmf(requests=3, files=files)
    answer, pairs = evenings * law[2], files * (files - 1) // 2
    return Number(
        title="three requests",
        prompt=f"Every evening, three users each pick one of {files} files at random. On how many "
        f"of {evenings} evenings do they pick exactly two different files, on average?",
        answer=answer,
        unit="evenings",
        mistakes=[
            Mistake(evenings * law[3], "Those are the evenings with three different files."),
            Mistake(answer / 3, "Any of the three users can be the odd one out."),
            Mistake(
                evenings * (1 - law[3]),
                "That includes the case in which all three pick the same file.",
            ),
            Mistake(law[2], "That is the chance for one evening. Add it over all the evenings."),
        ],
        hints=[
            "Take one evening. Choose the two files, then count the ways to use both.",
            "Three requests fill two bins in $2^3 - 2$ ways.",
        ],
        solution=f"There are ${files}^3 = {files**3}$ equally likely ways to pick. Choose the two "
        f"files, in $\\binom{{{files}}}{{2}} = {pairs}$ ways. The three requests can fall on them "
        "in $2^3 - 2 = 6$ ways that use both. So the chance is "
        f"${pairs} \\times 6 / {files**3} = {law[2]:.4g}$, which makes "
        f"${evenings} \\times {law[2]:.4g} = {answer:.1f}$ evenings.",
    )


def black_alone(random: Random) -> Formula:
    return Formula(
        title="wanted at black alone",
        prompt="There are $N$ files, $x$ black users and $w$ white users. Write the exact mean of "
        "$K_B$.",
        answer="N (1 - (1 - 1/N)^x) (1 - 1/N)^w",
        symbols={"N": (5, 30), "x": (2, 20), "w": (2, 20)},
        mistakes=[
            Mistake(
                "N (1 - (1 - 1/N)^x)", "That is the mean of $Y$. No white ball may land in the bin."
            ),
            Mistake(
                "(1 - (1 - 1/N)^x) (1 - 1/N)^w", "That is the chance for one bin. There are $N$."
            ),
            Mistake(
                "N (1 - exp(-x/N)) exp(-w/N)",
                "That is the limit for a large library. Give the exact form.",
            ),
        ],
        hints=[
            "Look at one bin. It needs some black ball and no white ball.",
            "The two colours are independent.",
        ],
        solution="One bin gets a black ball with probability $1 - (1 - 1/N)^x$, and no white ball "
        "with probability $(1 - 1/N)^w$. The two are independent, and there are $N$ bins, so the "
        "mean is $N\\,(1 - (1 - 1/N)^x)\\,(1 - 1/N)^w$. "
        "The last factor is why XOR runs out of pairs in a crowd.",
    )
