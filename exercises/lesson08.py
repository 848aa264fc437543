"""Questions for lesson 8: what changes with popular files and many relays?"""

from random import Random

import numpy as np

from caching_kit import edge, popularity
from caching_kit_exercises import figures
from caching_kit_exercises.questions import Choice, Formula, Mistake, Number, Option


def predict_xor() -> Choice:
    why = (
        "XOR needs files that are partly cached. This placement keeps "
        "most files whole or not at all."
    )
    return Choice(
        title="XOR and a tuned cache",
        prompt="With 100 equally popular files, 50 users and $M = 20$, ECC would save 9% of the "
        "load. Now files differ in popularity, and the caches favour the popular ones. The share "
        "that ECC saves is…",
        options=[
            Option("larger", f"It falls, to about 2%: the two savings do not add up. {why}"),
            Option("about the same", f"It would with even shares. Here it is about 2%. {why}"),
            Option("smaller", f"It falls to about 2%. {why}", right=True),
        ],
        hints=["Now read the sentence under the plots."],
    )


def zipf_share(random: Random) -> Number:
    files, exponent = random.randint(4, 8), random.choice([1, 2])
    rank, nth = random.choice([(2, "second"), (3, "third"), (4, "fourth")])
    law = popularity.zipf(files=files, exponent=exponent)
    answer, weight = law[rank - 1], 1 / rank**exponent
    terms = " + ".join(f"1/{j**exponent}" for j in range(2, files + 1))
    return Number(
        title="a small Zipf law",
        prompt=f"{files} files follow a Zipf law with $\\alpha = {exponent}$. What share of the "
        f"requests is for the {nth} most popular?",
        answer=answer,
        mistakes=[
            Mistake(weight, "That is its weight. Divide by the sum of all the weights."),
            Mistake(law[0], "That is the share of the most popular file."),
        ],
        hints=["File $j$ has weight $1/j^\\alpha$.", "The shares must add up to 1."],
        solution=f"File $j$ has weight $1/j^{exponent}$, and the weights add up to "
        f"$1 + {terms} = {1 / law[0]:.3f}$. The {nth} file's weight is "
        f"$1/{rank**exponent} = {weight:.4g}$, so its share is "
        f"${weight:.4g}/{1 / law[0]:.3f} = {answer:.3g}$.",
    )


def one_request(random: Random) -> Number:
    top, last = random.choice([55, 60, 65, 70]), random.choice([5, 10])
    g = random.choice([0.2, 0.3, 0.4, 0.6])
    wanted, shares = [top / 100, (100 - top - last) / 100, last / 100], [0.75, 0.25, 0]
    one, both = (
        float(edge.placement_load("mds", wanted, placement=shares, black=1 - n, white=0, both=n))
        for n in (0, 1)
    )
    answer, (p1, p2, p3) = (1 - g) * one + g * both, wanted
    return Number(
        title="what one request still needs",
        prompt=f"Three files get {p1:.0%}, {p2:.0%} and {p3:.0%} of the requests. Under MDS, each "
        "relay holds 3/4 of the first, 1/4 of the second and none of the third. A fraction "
        f"$g = {g}$ of the users reach both relays. How much of a file must the satellite send "
        "for one request, on average?",
        answer=answer,
        unit="files",
        mistakes=[
            Mistake(
                one, "That is for a user of one relay. A user of both finds twice as much cached."
            ),
            Mistake(
                answer - g * p1 / 2,
                "A user cannot need less than nothing. Where $1 - 2q$ is negative, take 0.",
            ),
            Mistake((2 - g / 2) / 3, "Weight each file by its popularity."),
        ],
        hints=[
            "A user of one relay lacks $1 - q$ of a file. A user of both lacks $(1 - 2q)^+$.",
            "Average over the files for each kind of user. Then mix the two by $1 - g$ and $g$.",
        ],
        solution=f"A user of one relay needs ${p1} \\times 0.25 + {p2} \\times 0.75 + {p3} = "
        f"{one:.4g}$. A user of both has all of the first file and half of the second, so it needs "
        f"${p2} \\times 0.5 + {p3} = {both:.4g}$. The mean is "
        f"${1 - g:g} \\times {one:.4g} + {g} \\times {both:.4g} = {answer:.4g}$ files.",
    )


def tipping_point(random: Random) -> Formula:
    return Formula(
        title="whole files or halves?",
        prompt="A fraction $g$ of the users reach both relays. A relay holds half of file 1, and "
        "has room for one more half. Above what ratio $p_1/p_2$ should it complete file 1 rather "
        "than start file 2?",
        answer="(1 + g)/(1 - g)",
        symbols={"g": (0.1, 0.8)},
        mistakes=[
            Mistake(
                "(1 - g)/(1 + g)", "That is upside down. Completing a file is the less useful step."
            ),
            Mistake("1/(1 - g)", "A first half helps a grey user twice, once at each relay."),
        ],
        hints=[
            "Compare the two savings in the lesson's table.",
            "Solve $p_1(1 - g) = p_2(1 + g)$.",
        ],
        solution="Completing file 1 saves $p_1(1 - g)$, and starting file 2 saves $p_2(1 + g)$. "
        "The first is larger when $p_1/p_2$ exceeds $(1 + g)/(1 - g)$. With $g = 0.2$ that is 1.5, "
        "and as $g$ nears 1 no file is worth completing.",
    )


def chain_load(random: Random) -> Number:
    single: list[int] = []
    while not 20 <= sum(single) <= 24:  # with other totals, two mistakes can give the same load
        single = [random.randint(2, 7) for _ in range(5)]
    users = edge.reduce_chain(single=single, shared=np.zeros(4, int))
    black, white = users["black"], users["white"]

    def load(black: int, white: int) -> float:
        return float(edge.average_load("mds", files=20, cache=5, black=black, white=white))

    black_sum, white_sum = (" + ".join(map(str, single[first::2])) for first in (0, 1))
    wanted = float(edge.occupancy_mean(requests=black + white, files=20))
    return Number(
        title="reduce a chain",
        prompt=f"Five relays in a row have {', '.join(map(str, single))} users, and no user "
        "reaches two. There are 20 equally popular files, and $M = 5$. What is the mean MDS load, "
        "in files?",
        figure=figures.chain(single),
        answer=load(black, white),
        unit="files",
        tolerance=0.005,
        mistakes=[
            Mistake(
                sum(load(n, 0) for n in single),
                "That serves each relay separately. All hear one broadcast.",
            ),
            Mistake(
                load(black, 0) + load(0, white),
                "That serves each colour separately. An MDS packet helps both.",
            ),
            Mistake(
                15 * (1 - np.exp(-(black + white) / 20)),
                "That is the form for a large library. With 20 files, use $(1 - 1/N)^d$.",
            ),
            Mistake(
                load(black, white) / 0.75,
                "That is the number of different files wanted. The caches hold a quarter of each.",
            ),
            Mistake(20 * load(black, white), "You counted packets, not files."),
        ],
        hints=["The chain acts as two relays.", "For MDS, only the total number of users matters."],
        solution=f"Colour the relays in turn. The chain then acts as two relays, with {black_sum} "
        f"= {black} black users and {white_sum} = {white} white. Each of the {black + white} "
        "requests skips a given file with probability $1 - 1/20 = 0.95$, so "
        f"$E[J] = 20\\,(1 - 0.95^{{{black + white}}}) = {wanted:.2f}$. A relay lacks "
        "$1 - 5/20 = 0.75$ of each file, so the load is "
        f"$0.75 \\times {wanted:.2f} = {load(black, white):.2f}$ files.",
    )


def odd_ring(random: Random) -> Choice:
    options = [
        Option("A ring of 6 relays", "An even ring can be coloured in turn, all the way round."),
        Option(
            "A ring of 5 relays",
            "Two neighbours must share a colour, and a user between them sees the same packets "
            "twice.",
            right=True,
        ),
        Option("A chain of 5 relays", "A chain can alternate whatever its length."),
        Option(
            "A chessboard of relays, with users on the sides of the squares",
            "Its own colouring will do.",
        ),
    ]
    return Choice(
        title="where the reduction stops",
        prompt="Users reach one relay, or two neighbours. Which network cannot be reduced to two "
        "relays?",
        options=random.sample(options, len(options)),
        hints=[
            "The reduction needs every pair of neighbours to differ in colour. Try colouring each."
        ],
        solution="The reduction needs all neighbours to differ in colour. Go round a ring of 5: "
        "black, white, black, white, black. The fifth relay is next to the first, and both are "
        "black. A ring of 6 ends on white, a chain has no join, and a chessboard already "
        "alternates.",
    )
