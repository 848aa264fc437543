"""Lesson 15: the local and the global gain, and what becomes of the second when pieces are few."""

import functools
from math import comb

import numpy as np

from caching_kit import multicast
from caching_kit_widgets import Explorer, Frame, Pen, Plot, Script, View, controls, style

FILES = 100
USERS = np.array([1, 2, 3, 4, 6, 8, 10, 15, 20, 30, 40, 50, 60, 80, 100])
CACHES = np.arange(FILES + 1)
PLAIN, WORST = Pen("no XOR", style.VERMILION, "--"), Pen("coded", style.BLUE)
MEAN = Pen("coded, random requests", style.ORANGE, ":")
LIMITED = Pen("coded, within your limit", style.PURPLE, width=2.5)
GAINS = Script(
    """
    caches = np.arange(files + 1)
    plt.plot(caches, users * (1 - caches / files), "--", label="no XOR")
    for demand in ["worst", "average"]:
        load = multicast.load(users=users, files=files, cache=caches, demand=demand)
        plt.plot(caches, load, label=demand)
    plt.gca().set(xlabel="cache M (files)", ylabel="load (files)")
    plt.legend()
    """,
    files=FILES,
)
PIECES = Script("""
    from math import comb

    users = np.arange(step, 101, step)  # so that t = K/step is whole
    pieces = np.array([float(comb(k, k // step)) for k in users.tolist()])
    group = users[pieces <= limit].max()  # the most users that one code can serve

    def load(k):  # for different requests
        return k * (1 - 1 / step) / (1 + k / step)

    plt.plot(users, load(users), label="no limit")
    plt.plot(users, users // group * load(group) + load(users % group), label="within the limit")
    plt.gca().set(xlabel="users K", ylabel="load (files)")
    plt.legend()
""")


@functools.lru_cache(maxsize=128)
def _loads(users: int) -> dict[Pen, np.ndarray]:
    return {
        PLAIN: users * (1 - CACHES / FILES),
        WORST: multicast.load(users=users, files=FILES, cache=CACHES, demand="worst"),
        MEAN: multicast.load(users=users, files=FILES, cache=CACHES),
    }


def _gains_view(*, users: int, cache: int) -> View:
    loads, legend = _loads(users), (PLAIN, WORST, MEAN)
    top = next(top for top in (2, 10, 30, 100) if users <= top)
    words = "As the caches grow", "cache M (files)", "load (files)"
    by_cache = Plot(Frame(*words, (-1, 101), (0, 1.03 * top), legend=legend))
    words = "As the crowd grows", "users K", "load (files)"
    top = next(top for top in (30, 60, 103) if _loads(100)[WORST][cache] <= top)
    by_users = Plot(Frame(*words, (0, 101), (0, top), legend=legend))
    by_cache.upright(cache, style.CURSOR)
    by_users.upright(users, style.CURSOR)
    for pen, load in loads.items():
        by_cache.line(CACHES, load, pen)
        by_users.line(USERS, [_loads(k)[pen][cache] for k in USERS.tolist()], pen)
    plain, worst, mean = (load[cache] for load in loads.values())
    reading = (
        f"If all {users} users want different files, the caches alone cut the load to {plain:.3g}"
    )
    reading += (
        f", and XOR cuts that to {worst:.3g}: a global gain of {plain / worst:.2f}. "
        if worst
        else ". "
    )
    reading += f"For random requests the coded load averages {mean:.3g}."
    table = {"cache": CACHES} | {pen.label: load for pen, load in loads.items()}
    return View([by_cache, by_users], reading, table)


def explorer() -> Explorer:
    """A library of 100 files, against the cache and against the number of users."""
    return Explorer(
        "Two gains",
        _gains_view,
        {
            "users": controls.slider("Users K", 10, 2, 100),
            "cache": controls.slider("Cache M (files, of 100)", 10, 0, FILES),
        },
        reset="Reset",
        presets={"Two users, as in lesson 5": {"users": 2, "cache": 50}},
        code=GAINS,
    )


@functools.cache
def _worst(users: int, step: int) -> float:
    if not users:
        return 0
    return float(multicast.load(users=users, files=FILES, cache=FILES / step, demand="worst"))


def _power(value: float) -> str:
    """The nearest power of ten."""
    return "10" + "".join("⁰¹²³⁴⁵⁶⁷⁸⁹"[int(digit)] for digit in f"{np.log10(value):.0f}")


def _pieces_view(*, step: int, limit: int) -> View:
    users = list(range(step, 101, step))  # so that t is whole
    pieces = np.array([float(comb(k, k // step)) for k in users])
    group = users[np.count_nonzero(pieces <= limit) - 1]
    words = "Pieces of one file", "users K", "pieces"
    needed = Plot(Frame(*words, (0, 101), (1, 1e30), y_log=True))
    needed.line(users, pieces, WORST.but(marker="o", size=3))
    needed.level(limit, LIMITED)
    needed.text(100, limit * 8, "your limit", style.MUTED, 12, "right")
    free = [_worst(k, step) for k in users]
    limited = [k // group * _worst(group, step) + _worst(k % group, step) for k in users]
    words, unlimited = ("The load", "users K", "load (files)"), WORST.but(label="coded, no limit")
    top = 30 if max(limited) < 30 else 50
    load = Plot(Frame(*words, (0, 101), (0, top), legend=(PLAIN, unlimited, LIMITED)))
    load.line([0, 100], [0, 100 * (1 - 1 / step)], PLAIN)
    load.line(users, limited, LIMITED)
    load.line(users, free, unlimited)
    reading = (
        f"One code for 100 users needs about {_power(pieces[-1])} pieces, and has a load "
        f"of {free[-1]:.3g}. Your limit allows groups of {group} users, with a load of "
        f"{limited[-1]:.3g} in all. Without XOR it is {100 * (1 - 1 / step):.0f}."
    )
    return View(
        [needed, load],
        reading,
        {"users": users, "pieces": pieces, "no limit": free, "limited": limited},
    )


def pieces() -> Explorer:
    """The number of pieces, and the load when users must be split into groups."""
    limits = {_power(10**n): 10**n for n in (1, 2, 3, 6, 9, 12)}
    return Explorer(
        "Count the pieces",
        _pieces_view,
        {
            "limit": controls.scale("Most pieces of a file", 10**6, limits),
            "step": controls.scale(
                "Share of the library cached", 4, {f"1/{n}": n for n in (10, 5, 4, 2)}
            ),
        },
        reset="Reset",
        code=PIECES,
    )
