"""Questions for lesson 15: how can one packet serve K users?"""

from math import comb
from random import Random

from caching_kit import multicast
from caching_kit_exercises.questions import Choice, Formula, Mistake, Number, Option


def predict_crowd() -> Choice:
    few, many = multicast.load(users=[10, 100], files=100, cache=10, demand="worst")
    return Choice(
        title="Ten times the users",
        prompt="Each user caches a tenth of the library, and all want different files. With XOR, "
        f"10 users need {few:g} files. How many do 100 users need?",
        options=[
            Option(
                "About 8",
                f"They need {many:.1f}. Each packet now serves 11 users, and not 2.",
                right=True,
            ),
            Option(
                "About 15", f"They need {many:.1f}. The load grows even more slowly than a root."
            ),
            Option(
                "About 45",
                f"They need {many:.1f}. The new users bring caches, so packets serve more.",
            ),
        ],
        hints=["Now follow the solid line in the second panel."],
    )


def finish_the_xor(random: Random) -> Choice:
    users = random.choice([6, 7])
    team = sorted([*random.sample(range(1, users), 2), users])
    last = random.choice(team)

    def piece(user: int, holders: list[int]) -> str:
        return "ABCDEFG"[user - 1] + "".join("₀₁₂₃₄₅₆₇"[one] for one in sorted(holders))

    first, second = others = [user for user in team if user != last]
    outsider = min(set(range(1, users + 1)) - set(team))
    begun = " ⊕ ".join(piece(user, [one for one in team if one != user]) for user in others)
    return Choice(
        title="finish the XOR",
        prompt=f"There are {users} users, and $t = 2$. User 1 wants A, user 2 wants B, and so on. "
        f"A packet begins {begun}. Which third piece makes it serve three users?",
        options=sorted(
            [
                Option(
                    piece(last, others),
                    "Its user lacks it and holds the other two, and both of the others hold it.",
                    right=True,
                ),
                Option(
                    piece(last, [first, last]),
                    "The user who wants that file has this piece already.",
                ),
                Option(
                    piece(last, [first, outsider]), "One of the first two users cannot cancel it."
                ),
                Option(
                    piece(outsider, others),
                    "The user who wants that file cannot cancel the first two.",
                ),
            ]
        ),
        hints=[
            "Which user holds both pieces so far?",
            "The other two users must hold the new piece.",
        ],
        solution=f"Only user {last} holds both pieces, so the third is for that user. Users "
        f"{first} and {second} must cancel it, so it is {piece(last, others)}.",
    )


def different_requests(random: Random) -> Number:
    users, t = random.choice([9, 10, 15, 30]), random.choice([2, 3, 4])
    each = random.choice([2, 5, 10])
    files, cache = users * each, t * each
    answer = float(multicast.load(users=users, files=files, cache=cache, demand="worst"))
    return Number(
        title="both gains",
        prompt=f"There are {files} files and {users} users, who each cache {cache} files' worth. "
        "All want different files. What is the coded load, in files?",
        answer=answer,
        unit="files",
        mistakes=[
            Mistake(users - t, "That has only the local gain. Each packet serves several users."),
            Mistake((users - t) / t, "A packet serves $t + 1$ users, not $t$."),
            Mistake(users / (t + 1), "That has only the global gain. Part of each file is cached."),
        ],
        hints=["First find $t = KM/N$.", "Each user lacks $1 - M/N$ of its file."],
        solution=f"$t = {users} \\times {cache}/{files} = {t}$. The users lack ${users}\\,(1 - "
        f"{cache}/{files}) = {users - t}$ files in all, and each packet serves {t + 1} of them. So "
        f"the load is ${users - t}/{t + 1} = {answer:.3g}$.",
    )


def repeated_requests(random: Random) -> Number:
    while True:
        users, t, different = random.randint(6, 9), random.choice([1, 2]), random.choice([2, 3])
        wants = [*range(different), *random.choices(range(different), k=users - different)]
        random.shuffle(wants)
        teams, idle = comb(users, t + 1), comb(users - different, t + 1)
        if len({teams, idle, teams - idle, different * comb(users - 1, t)}) == 4:
            break
    done = multicast.deliver(library=[b"file"] * users, cache=t, wants=wants)
    return Number(
        title="leave some packets out",
        prompt=f"With $t = {t}$, {users} users want {', '.join('ABC'[file] for file in wants)}. "
        "How many packets must be sent?",
        answer=len(done.packets),
        tolerance=0,
        mistakes=[
            Mistake(teams, "That is a packet for every team. Teams with no leader need none."),
            Mistake(idle, "That is the number of packets that can be left out."),
            Mistake(
                different * comb(users - 1, t), "That counts a team once for each leader in it."
            ),
        ],
        hints=["How many teams of $t + 1$ users are there?", "How many have no leader in them?"],
        solution=f"There are $\\binom{{{users}}}{{{t + 1}}} = {teams}$ teams. With {different} "
        f"different files there are {different} leaders, so $\\binom{{{users - different}}}"
        f"{{{t + 1}}} = {idle}$ teams have none. That leaves {teams - idle} packets.",
    )


def endless_crowd(random: Random) -> Formula:
    return Formula(
        title="the most that a crowd can cost",
        prompt="Each user caches a share $s = M/N$ of the library, which is always large enough "
        "for all to want different files. What does the coded load tend to as $K$ grows?",
        answer="(1 - s)/s",
        symbols={"s": (0.05, 0.45)},
        mistakes=[
            Mistake("1/s", "Nearly. You have left out the local gain."),
            Mistake(
                "1 - s", "That is what one user lacks. A packet serves only a share of the users."
            ),
        ],
        hints=["The load is $K(1 - s)/(1 + Ks)$.", "Divide above and below by $K$."],
        solution="$K(1 - s)/(1 + Ks) = (1 - s)/(1/K + s)$, and $1/K$ tends to 0. So the limit is "
        "$(1 - s)/s$, which is 9 files for $s = 0.1$.",
    )
