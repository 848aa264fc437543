"""Questions for lesson 14: what if the cache must learn?"""

from math import exp
from random import Random

from caching_kit import eviction, popularity
from caching_kit_exercises.questions import Choice, Formula, Mistake, Number, Option


def predict_price() -> Choice:
    wanted = popularity.zipf(files=1000, exponent=0.8)
    static, lru = (eviction.hit_ratio(policy, wanted, cache=100) for policy in ("static", "lru"))
    return Choice(
        title="The price of not knowing",
        prompt="There are 1,000 files, with a steady Zipf popularity of exponent 0.8. A cache that "
        f"keeps the top 100 gets {static:.0%} hits. What does an LRU cache of that size get?",
        options=[
            Option("About 10%", f"It is {lru:.0%}. LRU holds popular files far more often."),
            Option(
                "About 40%",
                f"It is {lru:.0%}. It keeps the very top files, but wastes room on rare ones.",
                right=True,
            ),
            Option(
                "About 50%", f"It is {lru:.0%}. Every miss brings a file in, however unpopular."
            ),
            Option(
                "About 60%",
                f"It is {lru:.0%}. With independent requests, the past says nothing that the "
                "popularity does not.",
            ),
        ],
        hints=["Now compare the two lines at the yellow band."],
    )


def count_hits(random: Random) -> Number:
    while True:
        stream = random.choices("ABCDE", weights=[4, 3, 2, 2, 1], k=11)
        lru, fifo, best = (eviction.hits(p, stream, cache=3) for p in ("lru", "fifo", "belady"))
        if len({lru.sum(), fifo.sum(), best.sum(), (~lru).sum()}) == 4:
            break
    queue: list[str] = []
    steps = []
    for item, hit in zip(stream, lru, strict=True):
        queue = [*(other for other in queue if other != item), item][-3:]
        steps.append(f"{item} {'<b>hits</b>' if hit else 'misses'} ({''.join(queue)})")
    return Number(
        title="run LRU by hand",
        prompt=f"An LRU cache of 3 files starts empty. The requests are {', '.join(stream)}. How "
        "many of them hit?",
        answer=int(lru.sum()),
        tolerance=0,
        mistakes=[
            Mistake(
                int(fifo.sum()), "That is FIFO's count. Under LRU, a hit makes a file fresh again."
            ),
            Mistake(int((~lru).sum()), "That is the number of misses."),
            Mistake(int(best.sum()), "That is Belady's count, which needs the future."),
        ],
        hints=[
            "Keep a list of the files in the cache, with the most recently used last.",
            "After every request, hit or miss, move its file to the end of the list.",
        ],
        solution="After each request we list the cache, with the stalest file first: "
        f"{', '.join(steps)}. That is {lru.sum()} hits.",
    )


def know_the_future(random: Random) -> Choice:
    soon, later, last, new = random.sample("ABCDE", 4)
    coming = [soon, *random.choice([[soon, later], [later, soon], [new, later]]), last, last, last]
    return Choice(
        title="Belady's choice",
        prompt=f"A full cache holds {', '.join(sorted([soon, later, last]))}, and {new} misses. "
        f"The requests after that will be {', '.join(coming)}. Whom does Belady's rule evict?",
        options=sorted(
            [
                Option(soon, f"{soon} is wanted at once, so evicting it makes the very next miss."),
                Option(
                    later, f"{later} is wanted least often, but the rule asks when, not how often."
                ),
                Option(last, f"The next request for {last} is the farthest away.", right=True),
            ]
        ),
        hints=["For each file in the cache, find only its next request."],
        solution=f"{soon} is next wanted 1 request from now, {later} {coming.index(later) + 1}, "
        f"and {last} {coming.index(last) + 1}. So {last} goes. It is wanted three times, but only "
        "the first of those will miss.",
    )


def che_by_hand(random: Random) -> Number:
    hot, cold = random.choice([5, 8, 10]), random.choice([200, 400, 500])
    share, cache = random.choice([0.6, 0.7, 0.8]), hot + random.choice([-2, -1, 0])
    top, tail = share / hot, (1 - share) / cold
    wanted = [top] * hot + [tail] * cold
    time = round(float(eviction.characteristic_time(wanted, cache=cache)), 1)
    held, rare = 1 - exp(-top * time), 1 - exp(-tail * time)
    answer = float(eviction.hit_ratio("lru", wanted, cache=cache))
    return Number(
        title="Che by hand",
        prompt=f"There are {hot} popular files, which share {share:.0%} of the requests equally, "
        f"and {cold} others, which share the rest equally. An LRU cache has $T = {time:g}$. What "
        "is its hit ratio?",
        answer=answer,
        mistakes=[
            Mistake(held, "That is the hit ratio of the popular files alone."),
            Mistake(
                cache / (hot + cold),
                "That is the share of the files in the cache. Weigh each by its popularity.",
            ),
            Mistake(
                float(eviction.hit_ratio("static", wanted, cache=cache)),
                "That would need the popular files to stay for good.",
            ),
        ],
        hints=[
            f"One popular file has $p = {share:g}/{hot}$, and is in the cache with probability "
            "$1 - e^{-pT}$.",
            "Do the same for one of the others. Weigh the two by their shares of the requests.",
        ],
        solution=f"A popular file has $p = {top:.4g}$, so it is in the cache with probability "
        f"$1 - e^{{-{top * time:.3f}}} = {held:.4f}$. Another has $p = {tail:.4g}$, which gives "
        f"{rare:.4f}. The hit ratio is ${share:g} \\times {held:.4f} + {1 - share:g} \\times "
        f"{rare:.4f} = {share * held + (1 - share) * rare:.3f}$.",
    )


def equal_files(random: Random) -> Formula:
    return Formula(
        title="the stay, in symbols",
        prompt="There are $N$ equally popular files, and an LRU cache holds $C$ of them, with $C$ "
        "below $N$. Write Che's $T$.",
        typing="You can type <code>ln(…)</code>.",
        answer="N ln(N/(N - C))",
        symbols={"C": (5, 40), "N": (50, 100)},
        mistakes=[
            Mistake("C", "That holds only if no request repeats. Repeats make the stay longer."),
            Mistake("N ln(1 - C/N)", "That is negative. Check the sign."),
            Mistake("ln(N/(N - C))", "That is $pT$. Each file has $p = 1/N$."),
        ],
        hints=["All $N$ terms of the sum are equal.", "Solve $N(1 - e^{-T/N}) = C$."],
        solution="With $p = 1/N$, the equation is $N(1 - e^{-T/N}) = C$. So $e^{-T/N} = 1 - C/N$, "
        "and $T = -N\\ln(1 - C/N)$. The hit ratio is then $C/N$, the same as for any fixed choice.",
    )
