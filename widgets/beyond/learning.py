"""Lesson 14: hit ratios against the size of the cache, on steady, shifting and real requests."""

import functools
from typing import Any

import numpy as np

from caching_kit import eviction, popularity
from caching_kit_widgets import Explorer, Frame, Pen, Plot, Script, View, controls, style, upload

FILES, REQUESTS, WINDOW = 1000, 30_000, 1000
SIZES = np.array([1, 2, 5, 10, 20, 50, 100, 200, 300, 500, 700, 1000])
STATIC, CHE = Pen("fixed: the top files", style.GREEN), Pen("LRU, by Che", style.BLUE)
LRU = CHE.dots("LRU, simulated", fill=style.WHITE, size=5.5)
FIFO = Pen(colour=style.VERMILION).dots("FIFO, simulated", "x", size=5)
SIZING = Script(
    """
    wanted = popularity.zipf(files=files, exponent=exponent)
    for policy in ["static", "lru"]:
        plt.semilogx(sizes, eviction.hit_ratio(policy, wanted, cache=sizes), label=policy)
    requests = np.random.default_rng(1).choice(files, 30_000, p=wanted)
    for policy in ["lru", "fifo"]:
        # The first third warms the cache up, and does not count.
        found = [eviction.hits(policy, requests, cache=size)[10_000:].mean() for size in sizes]
        plt.plot(sizes, found, ".", label=f"{policy}, simulated")
    plt.gca().set(xlabel="cache C (files)", ylabel="hit ratio")
    plt.legend()
    """,
    files=FILES,
    sizes=SIZES.tolist(),
)
SHIFTING = Script("""
    rng, wanted = np.random.default_rng(1), popularity.zipf(files=1000, exponent=0.8)
    ranks, order, requests = rng.choice(1000, (30, 1000), p=wanted), np.arange(1000), []
    for window in ranks:
        requests.append(order[window])
        moved = rng.permutation(1000)[: 10 * shift]
        order[moved] = order[np.roll(moved, 1)]
    plt.plot((np.array(requests) < cache).mean(axis=1), label="fixed at the start")
    found = eviction.hits("lru", np.ravel(requests), cache=cache)
    plt.plot(found.reshape(30, 1000).mean(axis=1), label="LRU")
    plt.gca().set(xlabel="thousands of requests", ylabel="hit ratio")
    plt.legend()
""")
YOUR_LOG = Script("""
    requests = log.requests[:300_000]
    wanted = np.unique(requests, return_counts=True)[1] / len(requests)
    sizes = np.unique(np.geomspace(1, len(wanted), 30).round().astype(int))
    shuffled = np.random.default_rng(1).permutation(requests)
    for name, order in [("LRU", requests), ("LRU, shuffled", shuffled)]:
        plt.semilogx(sizes, eviction.replay("lru", order, cache=sizes) / len(order), label=name)
    # Each of the top items misses once, as it does under LRU.
    fixed = eviction.hit_ratio("static", wanted, cache=sizes) - sizes / len(requests)
    plt.plot(sizes, fixed, label="fixed, with hindsight")
    plt.gca().set(xlabel="cache C (items)", ylabel="hit ratio")
    plt.legend()
""")


@functools.lru_cache(maxsize=32)
def _ratios(exponent: float) -> list[np.ndarray]:
    wanted = popularity.zipf(files=FILES, exponent=exponent)
    return [eviction.hit_ratio(policy, wanted, cache=SIZES) for policy in ("static", "lru")]


def _simulate(*, exponent: float) -> dict[Pen, list[float]]:
    wanted = popularity.zipf(files=FILES, exponent=exponent)
    requests = np.random.default_rng(1).choice(FILES, REQUESTS, p=wanted)
    return {
        pen: [eviction.hits(policy, requests, cache=c)[REQUESTS // 3 :].mean() for c in SIZES]
        for pen, policy in [(LRU, "lru"), (FIFO, "fifo")]
    }


def _sizing_view(*, cache: int, exponent: float, result: dict[Pen, Any] | None = None) -> View:
    (static, che), at = _ratios(exponent), SIZES.tolist().index(cache)
    label, limits = "cache C (files)", (0.85, 1.2 * FILES)
    legend = (STATIC, CHE, LRU, FIFO)
    hits = Plot(Frame("Hits", label, "hit ratio", limits, (-0.02, 1.02), x_log=True, legend=legend))
    words = "The price of not knowing", label, "fixed − LRU (percentage points)"
    price = Plot(Frame(*words, limits, (-1, 25), x_log=True))
    for plot in (hits, price):
        plot.upright(cache, style.CURSOR)
    price.line(SIZES, 100 * (static - che), Pen())
    table: dict[str, Any] = {"cache": SIZES}
    for pen, ratio in ({STATIC: static, CHE: che} | (result or {})).items():
        hits.line(SIZES, ratio, pen)
        table[pen.label] = ratio
    reading = (
        f"With C = {cache}, the top files would give {static[at]:.1%} hits. By Che, LRU gives "
        f"{che[at]:.1%}."
    )
    if result:
        reading += f" Simulated, LRU gives {result[LRU][at]:.1%} and FIFO {result[FIFO][at]:.1%}."
    return View([hits, price], reading, table)


def explorer() -> Explorer:
    """A library of 1,000 files with steady Zipf popularity."""
    return Explorer(
        "How large a cache?",
        _sizing_view,
        {
            "cache": controls.scale("Read off at C", 100, {str(c): c for c in SIZES.tolist()}),
            "exponent": controls.slider("Zipf exponent τ", 0.8, 0, 2, 0.1),
        },
        reset="Reset",
        follow=_simulate,
        code=SIZING,
    )


@functools.cache
def _draws() -> tuple[np.ndarray, list[np.ndarray]]:
    """For each window, the ranks asked for, and an order in which to choose those that move."""
    rng, wanted = np.random.default_rng(1), popularity.zipf(files=FILES, exponent=0.8)
    ranks = rng.choice(FILES, (REQUESTS // WINDOW, WINDOW), p=wanted)
    return ranks, [rng.permutation(FILES) for _ in ranks]


def _shifting_view(*, shift: int, cache: int) -> View:
    order, windows = np.arange(FILES), []  # order[rank] is the file that has that rank now
    for ranks, chosen in zip(*_draws(), strict=True):
        windows.append(order[ranks])
        moved = chosen[: FILES * shift // 100]
        order[moved] = order[np.roll(moved, 1)]
    requests, time = np.array(windows), np.arange(1, len(windows) + 1)
    fixed = (requests < cache).mean(axis=1)
    lru = eviction.hits("lru", requests.ravel(), cache=cache).reshape(requests.shape).mean(axis=1)
    pens = STATIC.but(label="fixed: the top files at the start"), CHE.but(label="LRU")
    words = "As the fashion changes", "thousands of requests", "hit ratio"
    plot = Plot(Frame(*words, (0, 31), (-0.04, 0.75), legend=pens, width=420))
    plot.level(cache / FILES, style.GUIDE)
    plot.text(0.5, cache / FILES - 0.025, "any files at all", style.MUTED, 12, "left")
    for pen, ratio in zip(pens, (fixed, lru), strict=True):
        plot.line(time, ratio, pen)
    hindsight = np.sort(np.bincount(requests.ravel()))[-cache:].sum() / requests.size
    reading = (
        f"Over the whole run, LRU gets {lru.mean():.0%} hits, and the files chosen at the start "
        f"{fixed.mean():.0%}. The best fixed choice, made with hindsight, gets {hindsight:.0%}."
    )
    return View([plot], reading, {"fixed at the start": fixed, "LRU": lru})


def shifting() -> Explorer:
    """The same law of popularity, but the files trade ranks."""
    return Explorer(
        "When popularity shifts",
        _shifting_view,
        {
            "shift": controls.slider("Files that trade ranks, per 1,000 requests (%)", 0, 0, 40),
            "cache": controls.scale(
                "Cache C (files)", 100, {str(c): c for c in (10, 30, 100, 300)}
            ),
        },
        reset="Reset",
        presets={"Fast fashion": {"shift": 30}},
        code=SHIFTING,
    )


@functools.lru_cache(maxsize=1)
def _curves(log: Any) -> tuple[np.ndarray, dict[Pen, np.ndarray]]:
    requests = log.requests[:300_000]
    wanted = np.unique(requests, return_counts=True)[1] / len(requests)
    sizes = np.unique(np.geomspace(1, len(wanted), 30).round().astype(int))
    shuffled = np.random.default_rng(1).permutation(requests)
    # Each of the top items misses once, as it does under LRU.
    fixed = eviction.hit_ratio("static", wanted, cache=sizes) - sizes / len(requests)
    return sizes, {
        CHE.but(label="LRU"): eviction.replay("lru", requests, cache=sizes) / len(requests),
        Pen("LRU, shuffled", style.PURPLE, "--"): eviction.replay("lru", shuffled, cache=sizes)
        / len(requests),
        STATIC.but(label="fixed, with hindsight"): fixed,
    }


def _log_view(*, log: Any, share: float) -> View:
    sizes, curves = _curves(log)
    at = int(np.abs(np.log(sizes / (share * sizes[-1]))).argmin())
    words, limits = ("Your log, replayed", "cache C (items)", "hit ratio"), (0.85, 1.2 * sizes[-1])
    few = tuple((size, str(size)) for size in sizes.tolist()) if sizes[-1] < 10 else None
    frame = Frame(*words, limits, (-0.02, 1.02), x_log=True, x_ticks=few, legend=tuple(curves))
    plot = Plot(frame)
    plot.upright(sizes[at], style.CURSOR)
    for pen in sorted(curves, key=lambda pen: pen.dashes):  # dashes on top
        plot.line(sizes, curves[pen], pen)
    lru, shuffled, fixed = (ratio[at] for ratio in curves.values())
    reading = (
        f"With room for {sizes[at]:,} of the {sizes[-1]:,} items, LRU gets {lru:.1%} hits, and "
        f"{shuffled:.1%} on the same requests shuffled. The best fixed choice gets {fixed:.1%}."
    )
    reading += " So short a log cannot tell them apart." * (len(log.requests) < 500)
    reading += " Only the first 300,000 requests are used." * (len(log.requests) > 300_000)
    return View([plot], reading, {"cache": sizes} | {pen.label: one for pen, one in curves.items()})


def your_log(card: upload.Upload) -> Explorer:
    """The reader's requests, in their own order and shuffled."""
    shares = {f"{share:.0%}": share for share in (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1)}
    return Explorer(
        "Replay your log",
        _log_view,
        {"share": controls.scale("Read off near this share of the items", 0.1, shares)},
        reset="Reset",
        sources={"log": card},
        code=lambda **_: YOUR_LOG(log=card.source),
    )
