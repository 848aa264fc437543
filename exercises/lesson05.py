"""Questions for lesson 5: how can one packet serve two relays?"""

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


def predict_packets() -> Choice:
    return Choice(
        title="Four users, four files",
        prompt="There are 4 files of 4 fragments, and each relay holds one fragment of each. The "
        "black users want A and B, and the white users want C and D. MDS sends 12 packets. How "
        "many does ECC send?",
        options=[
            Option(
                "6", "Only cached fragments can be cancelled. Two of each file are in no cache."
            ),
            Option(
                "8", "The 8 fragments that are in no cache are not all. Four more go as 2 XORs."
            ),
            Option(
                "10",
                "Each user lacks three fragments. One is at the other relay and can go in an XOR, "
                "so there are 2 XORs and 8 plain packets.",
                right=True,
            ),
            Option(
                "12", "The black relay holds C₁ and the white holds A₄, so A₄ ⊕ C₁ serves both."
            ),
        ],
        hints=["Now press “Next” until every user has its file."],
    )


def undo_xor(random: Random) -> Choice:
    # The fragments share a one, and each has a one of its own, so that the four options differ.
    held, wanted = random.choice(
        [(b, a) for b in range(16) for a in range(16) if a & b and a & ~b and b & ~a]
    )
    sent = held ^ wanted
    options = [
        Option(f"{wanted:04b}", "XORing with B₁ a second time cancels it.", right=True),
        Option(f"{sent | held:04b}", "That is OR. With XOR, two ones give a zero."),
        Option(f"{sent & held:04b}", "That is AND. XOR gives 1 where the two bits differ."),
        Option(f"{sent:04b}", "That is the packet as it arrived, with B₁ still mixed in."),
    ]
    bits = ", ".join(f"{sent >> n & 1} ⊕ {held >> n & 1} = {wanted >> n & 1}" for n in (3, 2, 1, 0))
    return Choice(
        title="be the relay",
        prompt=f"The black relay holds B₁ = {held:04b} and hears A₂ ⊕ B₁ = {sent:04b}. What is A₂?",
        options=random.sample(options, len(options)),
        hints=["Anything XORed with itself is zero.", "XOR the packet with B₁, bit by bit."],
        solution="B₁ ⊕ B₁ is zero, so (A₂ ⊕ B₁) ⊕ B₁ = A₂. XOR gives 1 where two bits differ. From "
        f"the left: {bits}. So A₂ = {wanted:04b}.",
    )


def count_packets(random: Random) -> Number:
    files, cache = random.choice([(n, m) for n in range(6, 15) for m in range(2, (n + 1) // 2)])
    done = edge.deliver("ecc", library=[b""] * files, cache=cache, black=[0, 0, 1, 2], white=[2, 3])
    mds = 4 * (files - cache)
    return Number(
        title="count the packets",
        prompt=f"There are $N = {files}$ files of {files} fragments, and $M = {cache}$. The black "
        "users want A, A, B and C. The white users want C and D. How many packets does ECC send?",
        figure=figures.relays(black="AABC", white="CD"),
        answer=len(done.transmissions),
        unit="packets",
        tolerance=0,
        mistakes=[
            Mistake(mds, "That is the count for MDS. Subtract what XOR saves."),
            Mistake(
                mds - 2 * cache, "Only one pair saves: D is the only file wanted at white alone."
            ),
            Mistake(
                6 * (files - cache) - cache,
                "You counted users. One broadcast serves all who want a file.",
            ),
            Mistake(done.load, "You counted files, not packets."),
        ],
        hints=[
            "Find $J$, $K_B$ and $K_W$.",
            "Start from $(N - M)\\,J$, and subtract $M$ for each pair.",
        ],
        solution=f"A relay lacks $N - M = {files} - {cache} = {files - cache}$ fragments of each "
        f"file. Four different files are wanted, so MDS sends $4 \\times {files - cache} = {mds}$ "
        "packets. A and B are wanted at black alone and D at white alone, which makes one pair. It "
        f"saves $\\min({cache}, {files - cache}) = {cache}$ packets, so ECC sends "
        f"${mds} - {cache} = {len(done.transmissions)}$.",
    )


def grey_users(random: Random) -> Number:
    alone = random.randint(1, 2)
    # At N = (K₂ + 2)M, the first two mistakes would give the same count.
    files, cache = random.choice(
        [(n, m) for n in range(7, 13) for m in range(2, (n + 1) // 2) if n != (alone + 2) * m]
    )
    grey = [0, 3, 4][: alone + 1]
    done = edge.deliver(
        "mds", library=[b""] * files, cache=cache, black=[0, 1], white=[1, 2], both=grey
    )
    answer, one, two = len(done.transmissions), files - cache, files - 2 * cache
    wants, own = ("A and D", "D") if alone == 1 else ("A, D and E", "D and E")
    return Number(
        title="users of both relays",
        prompt=f"There are $N = {files}$ files of {files} fragments, and $M = {cache}$. The black "
        "users want A and B, and the white users B and C. The grey users, who reach both relays, "
        f"want {wants}. How many packets does MDS send?",
        figure=figures.relays(black="AB", white="BC", grey="ADE"[: alone + 1]),
        answer=answer,
        unit="packets",
        tolerance=0,
        mistakes=[
            Mistake(one * (3 + alone), "A grey user has two caches to draw on, so it lacks less."),
            Mistake(answer + two, "The grey user who wants A overhears what is sent for black."),
            Mistake(
                3 * one, "The two caches do not hold a whole file, so grey users need some too."
            ),
        ],
        hints=[
            "Find $J$, and then $K_2$, the number of files that only grey users want.",
            "Each of the $J$ takes $N - M$ packets. A grey user already has $2M$.",
        ],
        solution="Black and white users want A, B and C, so $J = 3$. Each takes "
        f"${files} - {cache} = {one}$ packets, and the grey user who wants A overhears them. Only "
        f"grey users want {own}, so $K_2 = {alone}$. Such a file takes "
        f"${files} - 2 \\times {cache} = {two}$. In all, MDS sends "
        f"$3 \\times {one} + {alone} \\times {two} = {answer}$ packets.",
    )


def pair_load(random: Random) -> Formula:
    return Formula(
        title="one pair, small caches",
        prompt="One black user and one white user want different files, and $M \\le N/2$. Write "
        "the ECC load, in files.",
        answer="2 - 3M/N",
        symbols={"M": (1, 5), "N": (10, 20)},
        mistakes=[
            Mistake("2N - 3M", "You counted packets, not files. A file is $N$ packets."),
            Mistake("2 - 2M/N", "That is the MDS load."),
            Mistake(
                "1 - M/N",
                "Not every packet can be an XOR: only $M$ fragments are at the other relay.",
            ),
        ],
        hints=["Each user lacks $N - M$ fragments.", "$M$ of each user's travel in shared XORs."],
        solution="Each user lacks $N - M$ packets, and the one pair saves $M$. That leaves "
        "$2(N - M) - M$ packets, or $2 - 3M/N$ files. At $N = 2$, $M = 1$ this is the "
        "half file of Example 2.",
    )


def halve_the_load(random: Random) -> Challenge:
    def judge(values: Mapping[str, Any]) -> Verdict:
        black, both, white = (
            [values[f"user{user}"] for user in group if values[f"user{user}"] >= 0]
            for group in ([1, 2], [3], [4, 5])
        )
        asked: dict[str, Any] = {"black": black, "white": white, "both": both}
        mds, ecc = (
            len(edge.deliver(s, library=[b""] * 4, cache=values["cache"], **asked).transmissions)
            for s in ("mds", "ecc")
        )
        now = f"MDS sends {mds} packets, and ECC {ecc}."
        if mds == 0:
            return Verdict("wrong", f"{now} Give the satellite something to do.")
        if 2 * ecc > mds:
            return Verdict("wrong", f"{now} Some packet is not an XOR of two different files.")
        if mds < 8:
            return Verdict("wrong", f"{now} That is half, but the saving can be larger.")
        return Verdict("right", f"{now} Every packet does the work of two.")

    requests = {"user1": 0, "user2": 1, "user3": -1, "user4": 2, "user5": 3}
    return Challenge(
        title="make XOR shine",
        prompt="In the explorer “Follow every packet”, keep $N = 4$. Several choices of the "
        "requests and of $M$ make ECC send half as many packets as MDS. Find one that saves the "
        "most packets.",
        given={"files": (4, "the library to 4 files")},
        judge=judge,
        answer=requests | {"cache": 2},
        mistakes=[
            Mistake({"cache": 1}, "not an XOR"),
            Mistake({"cache": 3}, "can be larger"),
            Mistake({"cache": 4}, "something to do"),
        ],
        hints=[
            "The saving is $\\min(M, N - M)$ packets for each pair.",
            "How many pairs can 4 files make?",
        ],
        solution="Each pair saves $\\min(M, 4 - M)$ packets, which is largest at $M = 2$. Four "
        "files make at most two pairs: let the black users want A and B, and the white users C and "
        "D. MDS then sends $4 \\times (4 - 2) = 8$ packets. The pairs save $2 \\times 2 = 4$, so "
        "ECC sends $8 - 4 = 4$.",
    )
