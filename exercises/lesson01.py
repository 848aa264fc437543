"""Questions for lesson 1: why does coding bring data closer?"""

from random import Random

from caching_kit import plane
from caching_kit_exercises import figures
from caching_kit_exercises.questions import Choice, Formula, Mistake, Number, Option


def predict_search() -> Choice:
    mean = plane.mean_contacts("uncoded", parts=4)[-1]
    return Choice(
        title="The length of the search",
        prompt="A file has 4 parts, and each cache holds one of them at random. The client looks "
        "at caches, nearest first, until it has seen all 4. How many does it look at, on average?",
        options=[
            Option("4", "That needs the four nearest to be all different, which is rare: 9%."),
            Option("About 6", f"It is {mean:.2f}. The last part alone takes 4 caches on average."),
            Option(
                "About 8",
                f"It is {mean:.2f}. The first parts come easily, and the last takes 4 caches.",
                right=True,
            ),
            Option("About 16", f"It is {mean:.2f}. Only the last part takes 4 caches to find."),
        ],
        hints=["Now try a few places on the left map. Count the contacted and the white caches."],
    )


def predict_zero() -> Choice:
    return Choice(
        title="The zero vector",
        prompt="Let a cache draw coefficients that are all zero, so that it stores nothing of use. "
        "Take $q = 2$. For which numbers of parts is coding then dearer than not coding?",
        options=[
            Option(
                "For none",
                "With $k = 1$, half of the coded caches are empty, and no uncoded one is.",
            ),
            Option(
                "For k = 1 only",
                "At $k = 2$ the search for the second packet is a tie, and the coded search for "
                "the first is longer. So coding loses there too.",
            ),
            Option(
                "For k = 1 and k = 2",
                "From $k = 3$ on, the zero vector is rare enough for coding to win again.",
                right=True,
            ),
            Option("For every k", "Only one cache in $2^k$ draws it, which soon stops mattering."),
        ],
        hints=["Now tick “Allow the zero vector” and see where the curve lies above 1."],
    )


def read_a_street(random: Random) -> Number:
    first, second, third = random.sample([1, 2, 3], 3)
    labels = [first, first, second, random.choice([first, second]), third, second]
    distances = [10 * n for n in sorted(random.sample(range(5, 60), 6))]
    distances[4] += 5  # so that no two ways of going wrong give the same sum
    used = [distances[labels.index(part)] for part in (first, second, third)]
    caches = ", ".join(f"$x_{x}$ at {d} m" for x, d in zip(labels, distances, strict=True))
    return Number(
        title="read a street",
        prompt=f"A file has three parts, stored uncoded. The six nearest caches hold {caches}. "
        "What is the sum of the distances to the caches that the client contacts?",
        figure=figures.street(labels, distances),
        answer=sum(used),
        unit="m",
        tolerance=0,
        mistakes=[
            Mistake(sum(distances[:3]), "Those are the three nearest, but two hold the same part."),
            Mistake(
                sum(distances[:5]), "The client does not contact the caches that it passes over."
            ),
            Mistake(used[-1], "That is only the farthest contact. Add all three."),
        ],
        hints=["For each part, find the nearest cache that holds it.", "Exactly three count."],
        solution=f"The nearest copies of the three parts are at {used[0]}, {used[1]} and "
        f"{used[2]} m, which add up to {sum(used)} m.",
    )


def useless_cache(random: Random) -> Number:
    # With more vectors in hand, counting the zero vector would hardly change the answer.
    q, k, i = random.choice(
        [
            (q, k, i)
            for q in (2, 3, 4, 5)
            for k in range(3, 8)
            for i in range(2, k)
            if q**i < 30 and q**k <= 1024
        ]
    )
    answer = plane.useless_probability("coded", parts=k, field_size=q)[i]
    return Number(
        title="a useless cache",
        prompt=f"A file has $k = {k}$ parts, coded with $q = {q}$ and no zero vector. The client "
        f"has {i} useful packets. What is the probability that the next cache is useless?",
        answer=answer,
        mistakes=[
            Mistake(i / k, "That is the probability for an uncoded cache."),
            Mistake(q**i / q**k, "You counted the zero vector. Take it out, above and below."),
            Mistake(1 - answer, "That is the probability that the cache is useful."),
        ],
        hints=[
            f"How many different mixtures can the client make from its {i} packets?",
            f"Each packet gets one of {q} coefficients. Leave out the mixture in which all are "
            "zero, then divide by the number of vectors that a cache can hold.",
        ],
        solution=f"The client can make ${q}^{i} - 1 = {q**i - 1}$ non-zero vectors, out of "
        f"${q}^{k} - 1 = {q**k - 1}$. The probability is {q**i - 1}/{q**k - 1} = {answer:.3g}.",
    )


def collect_all(random: Random) -> Number:
    k, held = random.choice([(k, held) for k in range(3, 10) for held in range(k - 2)])
    looks = [0, *plane.mean_contacts("uncoded", parts=k)]
    answer, left = looks[k] - looks[held], k - held
    terms = " + ".join(rf"\tfrac{{{k}}}{{{k - i}}}" for i in range(held, k))
    start = f"The client already has {held} of them. How many more" if held else "How many"
    return Number(
        title="collect them all",
        prompt=f"A file has {k} parts, stored uncoded. {start} caches does "
        f"{'it' if held else 'the client'} look at, on average, up to and including the one that "
        "completes the file?",
        answer=answer,
        unit="caches",
        mistakes=[
            Mistake(left, "The client contacts that many, but it also looks at the useless ones."),
            Mistake(answer - left, "Those are the useless ones. Count the useful ones too."),
            Mistake(left * k, "Only the last part is that hard to find. The others come sooner."),
        ],
        hints=[
            f"With $i$ parts in hand, a cache is useful with probability $({k} - i)/{k}$.",
            "An event of probability $p$ takes $1/p$ tries on average. Add the waits.",
        ],
        solution=f"With $i$ parts in hand, a cache is useful with probability $({k} - i)/{k}$, so "
        f"the next part takes ${k}/({k} - i)$ caches on average. For $i$ from {held} to {k - 1}, "
        f"the waits add up to ${terms} = {answer:.2f}$.",
    )


def what_theorem_1_says(random: Random) -> Choice:
    options = [
        Option(
            "Coding is cheaper for every client, however the caches happen to be filled.",
            "A lucky uncoded filling can beat an unlucky coded one. The theorem compares means.",
        ),
        Option(
            "Coding is no dearer on average, wherever the caches stand.",
            "The proof only compares places in the list of caches, so positions never enter.",
            right=True,
        ),
        Option(
            "Coding is no dearer on average, but only if the caches are scattered at random.",
            "Look at the proof again: it never uses the positions.",
        ),
        Option(
            "Coding is no dearer on average, but only if the field is large.",
            "A large field helps, but the inequality holds even for $q = 2$.",
        ),
    ]
    return Choice(
        title="what exactly was proved?",
        prompt="With the zero vector excluded, which statement says what Theorem 1 proves?",
        options=random.sample(options, len(options)),
        hints=["Go through the three steps of the proof. Which use positions? Which use $q$?"],
        solution="The inequality between the two chances of a useless cache holds for every "
        "$q \\ge 2$, and has no positions in it. It is about chances, so it gives a statement "
        "about the mean cost, on any map.",
    )


def last_packet(random: Random) -> Formula:
    return Formula(
        title="the last packet",
        prompt="A coded client has $k - 1$ useful packets, and no cache holds the zero vector. "
        "Write the mean number of caches that it looks at to find the last one.",
        answer="(q^k - 1)/(q^k - q^(k-1))",
        symbols={"k": (2, 6), "q": (2, 8)},
        mistakes=[
            Mistake("k", "That is the wait of an uncoded client."),
            Mistake("q/(q-1)", "That lets caches hold the zero vector. It is right for large $k$."),
            Mistake(
                "(q^k - q^(k-1))/(q^k - 1)", "That is the chance of a useful cache. Invert it."
            ),
        ],
        hints=[
            "Put $i = k - 1$ into the chance that a coded cache is useless.",
            "If a cache is useless with probability $g$, the wait is $1/(1 - g)$.",
        ],
        solution="A cache holds one of $q^k - 1$ vectors. The client can already make "
        "$q^{k-1} - 1$ of them, so the other $q^k - q^{k-1}$ are useful. The mean wait is 1 over "
        "the chance of a useful cache, which is $(q^k - 1)/(q^k - q^{k-1})$. That is below 2 for "
        "every $k$, where an uncoded client waits $k$.",
    )
