"""Questions for lesson 7: how big must the backhaul be?"""

from collections.abc import Mapping
from random import Random
from typing import Any

from caching_kit import edge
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

_LABELS = {
    "cache": "M",
    "capacity": "the capacity",
    "black": "the black users",
    "white": "the white users",
    "both": "the grey users",
}


def _given(**values: int) -> dict[str, tuple[int, str]]:
    return {name: (value, f"{_LABELS[name]} to {value}") for name, value in values.items()}


def predict_best_crowd() -> Choice:
    def saved(black: int, white: int, both: int) -> float:
        users: dict[str, Any] = {"black": black, "white": white, "both": both}
        mds, ecc = (edge.average_load(s, files=100, cache=50, **users) for s in ("mds", "ecc"))
        return float(mds - ecc)

    best = saved(60, 60, 0)
    others = {users: saved(*users) for users in [(20, 100, 0), (100, 100, 0), (10, 10, 100)]}

    def saving(black: int, white: int, both: int) -> str:
        files = others[black, white, both]
        return f"That saves {files:.1f} files, against {best:.1f} with 60 black and 60 white."

    return Choice(
        title="Where XOR saves most",
        prompt="There are 100 files, and $M = 50$. With which users does ECC save the most files?",
        options=[
            Option(
                "20 black and 100 white", f"{saving(20, 100, 0)} The smaller side limits the pairs."
            ),
            Option(
                "60 black and 60 white",
                f"That saves {best:.1f} files, against {max(others.values()):.1f} for the next "
                "best. Each side has many files to itself.",
                right=True,
            ),
            Option(
                "100 black and 100 white",
                f"{saving(100, 100, 0)} Too many files are now wanted at both relays.",
            ),
            Option(
                "10 black, 10 white and 100 grey",
                f"{saving(10, 10, 100)} Grey users make no pairs.",
            ),
        ],
        hints=["Now try each, and watch the peak in the right panel."],
    )


def predict_outage() -> Choice:
    setting: dict[str, Any] = {"files": 100, "cache": 20, "capacity": 51, "black": 50, "white": 50}
    mds, ecc = (edge.outage(scheme, **setting) for scheme in ("mds", "ecc"))
    return Choice(
        title="A small saving in the mean",
        prompt=f"With 50 users at each relay and $M = 20$, a backhaul of 51 files fails {mds:.0%} "
        "of the time under MDS. ECC lowers the mean load by 9%. How often does it fail?",
        options=[
            Option(
                "About 40% of the time",
                f"It is {ecc:.1%}. The outage does not fall in step with the mean.",
            ),
            Option(
                "About 15%",
                f"It is {ecc:.1%}. The load's standard deviation is only about 2 files.",
            ),
            Option(
                "About 1%",
                f"It is {ecc:.1%}. The 9% is about two standard deviations of the load.",
                right=True,
            ),
        ],
        hints=["Now see how much of each law lies in the shade."],
    )


def mds_load(random: Random) -> Number:
    cache, users = random.randrange(5, 30, 5), random.randrange(40, 75, 5)
    answer = float(edge.average_load("mds", files=100, cache=cache, black=users, white=users))
    wanted = answer / (1 - cache / 100)
    return Number(
        title="the mean load by hand",
        prompt=f"There are 100 files, {users} users at each relay and none on both, and "
        f"$M = {cache}$. What is the mean MDS load, in files?",
        answer=answer,
        unit="files",
        mistakes=[
            Mistake(
                edge.average_load("mds", files=100, cache=cache, black=users, white=0),
                "That counts the users of one relay only.",
            ),
            Mistake(100 * answer, "You counted packets, not files."),
            Mistake(
                wanted, "That is the number of different files. Part of each is already cached."
            ),
            Mistake(
                2 * users * (1 - cache / 100), "That serves each user separately. Repeats are free."
            ),
        ],
        hints=[f"Find $E[J]$ for {2 * users} requests.", "Each of those files costs $1 - M/N$."],
        solution=f"The two relays make {2 * users} requests, and each skips a given file with "
        "probability 0.99. So the mean number of different files is "
        f"$E[J] = 100\\,(1 - 0.99^{{{2 * users}}}) = {wanted:.2f}$. A relay lacks "
        f"$1 - {cache}/100 = {1 - cache / 100:g}$ of each, so the load is "
        f"${1 - cache / 100:g} \\times {wanted:.2f} = {answer:.1f}$ files.",
    )


def buy_capacity(random: Random) -> Number:
    users, cache = random.randint(4, 6), random.randint(1, 5)
    target = random.choice([0.01, 0.05, 0.1])
    setting: dict[str, Any] = {"files": 10, "cache": cache, "black": users, "white": users}
    answer, lacks = float(edge.min_capacity("mds", target=target, **setting)), 1 - cache / 10
    law = edge.occupancy_pmf(requests=2 * users, files=10)
    chances = {j: round(float(chance), 3) for j, chance in enumerate(law) if chance >= 0.0005}
    most = round(answer / lacks)
    over, reach = (sum(p for j, p in chances.items() if j > n) for n in (most, most - 1))
    return Number(
        title="buy for the tail",
        prompt=f"There are 10 files, {users} users at each relay and none on both, and "
        f"$M = {cache}$. The number $J$ of different files wanted runs from {min(chances)} to "
        f"{max(chances)}, with the chances {', '.join(f'{p:.3f}' for p in chances.values())}. "
        "Other values are too rare to matter. What is the smallest capacity, in files, that keeps "
        f"the MDS outage at or below {target:.0%}?",
        figure=figures.bars("number J of different files", chances),
        answer=answer,
        unit="files",
        mistakes=[
            Mistake(
                edge.average_load("mds", **setting),
                "That is the mean load. Many evenings need more, so look at the tail.",
            ),
            Mistake(
                most, "That is the right $J$. Now allow for the part of each file in the cache."
            ),
            Mistake(answer - lacks, "One step too low. Add up all the chances above that load."),
        ],
        hints=[
            "Add the chances from the largest $J$ downwards, and stop before you pass the target.",
            "The load is $J(1 - M/N)$. A load equal to the capacity just fits.",
        ],
        solution=f"$J$ exceeds {most} with probability {over:.3f}, which meets the target. It "
        f"exceeds {most - 1} with probability {reach:.3f}, which does not. So the backhaul must "
        f"carry {most} different files. A relay lacks $1 - {cache}/10 = {lacks:g}$ of each, so the "
        f"capacity is ${most} \\times {lacks:g} = {answer:g}$ files.",
    )


def xor_saving(random: Random) -> Number:
    files, cache = random.choice([(n, m) for n in range(5, 11) for m in range(2, n - 1)])
    mds, ecc = (
        float(edge.average_load(scheme, files=files, cache=cache, black=2, white=2))
        for scheme in ("mds", "ecc")
    )
    answer, packets = mds - ecc, min(cache, files - cache)
    differ, pairs = 1 - 1 / files, answer * files / packets
    smaller = 1 + differ**2
    return Number(
        title="what XOR saves on average",
        prompt=f"There are {files} files, two users at each relay and none on both, and "
        f"$M = {cache}$. By how many files is the mean ECC load below the mean MDS load?",
        answer=answer,
        unit="files",
        mistakes=[
            Mistake(
                smaller * packets / files,
                "A file that both sides want makes no pair. Subtract $E[Y]\\,E[W]/N$.",
            ),
            Mistake(pairs, "That is $E[Z]$, the mean number of pairs. Each saves part of a file."),
            Mistake(answer * files, "You counted packets, not files."),
        ],
        hints=[
            "Each side wants one file or two. It wants two with probability $1 - 1/N$.",
            "Use $E[Z] = E[\\min(Y, W)] - E[Y]\\,E[W]/N$. The minimum is 2 only if both are.",
            "Each pair saves $\\min(M, N - M)/N$ of a file.",
        ],
        solution=f"A side wants two different files with probability $1 - 1/{files} = "
        f"{differ:.4g}$, and otherwise one. So $E[Y] = E[W] = {1 + differ:.4g}$, and "
        f"$E[\\min(Y, W)] = 1 + {differ:.4g}^2 = {smaller:.4g}$. That gives "
        f"$E[Z] = {smaller:.4g} - {1 + differ:.4g}^2/{files} = {pairs:.4g}$. A pair saves "
        f"$\\min({cache}, {files - cache}) = {packets}$ packets, so ECC saves "
        f"${pairs:.4g} \\times {packets}/{files} = {answer:.3f}$ files.",
    )


def cache_for_files(random: Random) -> Formula:
    return Formula(
        title="how much cache is enough?",
        prompt="Black and white users want $J$ different files, more than the capacity of $C$ "
        "files. There are no grey users. Write the smallest cache $M$ with which MDS has no "
        "outage. Do not round it.",
        answer="N(1 - C/J)",
        symbols={"C": (5, 30), "J": (35, 55), "N": (60, 100)},
        mistakes=[
            Mistake("N - C/J", "That takes the capacity in packets. It is in files."),
            Mistake("1 - C/J", "That is the share of the library, $M/N$."),
            Mistake(
                "J - C",
                "That would do if we knew the requests in advance. The cache must cover all $N$ "
                "files.",
            ),
        ],
        hints=[
            "Each different file adds $1 - M/N$ to the load.",
            "Set the load equal to $C$, and solve.",
        ],
        solution="A relay holds a share $M/N$ of each file, so the $J$ files make a load of "
        "$J(1 - M/N)$. That just fits when it equals $C$. Divide by $J$ to get $1 - M/N = C/J$, "
        "and so $M = N(1 - C/J)$.",
    )


def find_the_users(random: Random) -> Challenge:
    def judge(values: Mapping[str, Any]) -> Verdict:
        if values["black"] != values["white"]:
            return Verdict("wrong", "The paper gives both relays the same number of users.")
        users: dict[str, Any] = {"black": values["black"], "white": values["white"]}
        mds, ecc = (
            edge.outage(s, files=100, cache=20, capacity=40, **users) for s in ("mds", "ecc")
        )
        now = f"The outages are {mds:.3g} and {ecc:.3g}."
        if (f"{mds:.1g}", f"{ecc:.1g}") == ("0.5", "0.02"):
            return Verdict("right", f"{now} That fits, though other settings come close too.")
        return Verdict("wrong", f"{now} Try {'fewer' if mds > 0.5 else 'more'} users.")

    return Challenge(
        title="referee the paper",
        prompt="For $M = 20$ and $C = 40$, the paper quotes outages of 0.5 for MDS and 0.02 for "
        "ECC. With its stated 50 users at each relay, both are nearly 1. In the explorer above, "
        "set the black and the white users to one number, and find one that gives those outages.",
        given=_given(cache=20, capacity=40, both=0),
        judge=judge,
        answer={"black": 35, "white": 35},
        mistakes=[
            Mistake({"black": 50, "white": 50}, "fewer"),
            Mistake({"black": 25, "white": 25}, "more"),
            Mistake({"black": 50, "white": 20}, "same number"),
        ],
        hints=[
            "An outage of one half means that the mean load is about the capacity.",
            "Solve $0.8\\,E[J] = 40$.",
        ],
        solution="An outage of one half puts the mean MDS load near the capacity. So "
        "$0.8\\,E[J] = 40$, and $E[J] = 50$. With $d$ requests, $100\\,(1 - 0.99^d) = 50$ gives "
        "$d = \\ln 0.5/\\ln 0.99 = 69$, or about 35 a relay. The outages are then 0.504 and "
        "0.0224. That is only the best fit: 50 users with $C = 50$ give 0.61 and 0.031, so we "
        "cannot tell which parameter is misquoted.",
    )


def smallest_cache(random: Random) -> Challenge:
    black, white, capacity = random.choice([(50, 50, 40), (80, 20, 40), (60, 60, 45), (40, 40, 30)])
    setting: dict[str, Any] = {"files": 100, "capacity": capacity, "black": black, "white": white}
    best, mds = (int(edge.min_cache(s, target=0.01, **setting)) for s in ("ecc", "mds"))

    def judge(values: Mapping[str, Any]) -> Verdict:
        cache = values["cache"]
        outage = edge.outage("ecc", cache=cache, **setting)
        now = f"At M = {cache} the ECC outage is {f'{outage:.2%}' if outage > 1e-4 else 'tiny'}."
        if cache == best:
            return Verdict("right", f"{now} MDS would need M = {mds}.")
        if cache == mds:
            return Verdict("wrong", f"{now} That is the answer for MDS.")
        return Verdict(
            "wrong", f"{now} {'That is too often.' if cache < best else 'A smaller cache will do.'}"
        )

    before, after = (edge.outage("ecc", cache=cache, **setting) for cache in (best - 1, best))
    return Challenge(
        title="size the cache",
        prompt=f"You have {black} black users, {white} white users, none on both, and a backhaul "
        f"of {capacity} files. In the outage explorer, set the smallest cache that keeps the ECC "
        "outage under 1%.",
        given=_given(black=black, white=white, both=0, capacity=capacity),
        judge=judge,
        answer={"cache": best},
        mistakes=[
            Mistake({"cache": best - 1}, "too often"),
            Mistake({"cache": mds}, "for MDS"),
            Mistake({"cache": 90}, "smaller cache"),
        ],
        hints=["Set the users and the capacity first.", "Find where the solid curve crosses 0.01."],
        solution="The outage falls as the cache grows, so raise $M$ until the ECC curve first "
        f"drops below 1%. At $M = {best - 1}$ the outage is {before:.2%}, and at $M = {best}$ it "
        f"is {after:.2%}. So the answer is {best}. MDS needs {mds}.",
    )
