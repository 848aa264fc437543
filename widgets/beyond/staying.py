"""Lesson 14: how long an untouched file stays in an LRU cache, and why that is nearly fixed."""

import functools

import numpy as np

from caching_kit import eviction, popularity
from caching_kit_widgets import Explorer, Frame, Motion, Pen, Plot, Script, View, controls, style

FILES, EXPONENT, TRIALS = 1000, 0.8, 300
WANTED = popularity.zipf(files=FILES, exponent=EXPONENT)
SPANS = {3: 8, 10: 22, 30: 70, 100: 260, 300: 1100}  # for each cache, about twice the usual stay
TRIAL, MEAN = Pen("this trial", style.VERMILION), Pen("mean", style.BLUE)
CHE = Pen("Che's T", style.INK, "--", width=1.4)
CODE = Script(
    """
    wanted, stays = popularity.zipf(files=files, exponent=exponent), []
    for trial in range(trials):
        requests = np.random.default_rng(trial).choice(files, 3 * span, p=wanted)
        first_times = np.sort(np.unique(requests, return_index=True)[1]) + 1
        stays.append(first_times[cache - 1])
    stays, che = np.array(stays), eviction.characteristic_time(wanted, cache=cache)
    plt.hist(stays, bins=np.linspace(0, span, 45))
    plt.axvline(che, color="black")
    plt.xlabel("requests until it is evicted")
    """,
    files=FILES,
    exponent=EXPONENT,
)


@functools.cache
def _first_times(cache: int, trial: int) -> np.ndarray:
    """When the first, second, … different file is asked for."""
    requests = np.random.default_rng(trial).choice(FILES, 3 * SPANS[cache], p=WANTED)
    return np.sort(np.unique(requests, return_index=True)[1])[:cache].astype(np.int16) + 1


def _view(*, cache: int, law: bool, trials: int) -> View:
    span, last = SPANS[cache], _first_times(cache, trials - 1)
    stays = np.array([_first_times(cache, trial)[-1] for trial in range(trials)])
    labels = "requests since it was last used", "different files asked for"
    climb = Plot(
        Frame(
            "One file's stay", *labels, (0, span), (0, 1.3 * cache), legend=(TRIAL, MEAN)[: 1 + law]
        )
    )
    climb.level(cache, style.GUIDE.but(dashes="-"))
    climb.text(span / 50, 1.06 * cache, "evicted at this line", style.MUTED, 12, "left")
    steps = np.repeat(np.arange(cache + 1), 2)[:-1]
    climb.line(np.append(0, np.repeat(last, 2)), steps, TRIAL)
    climb.line(last[-1], cache, TRIAL.dots(size=9))

    labels = "requests until it is evicted", "trials in a hundred"
    pile = Plot(
        Frame("All the stays", *labels, (0, span), (0, 100), legend=(CHE if law else style.BLANK,))
    )
    width = max(round(span / 22), 1)
    heights = np.bincount(np.rint(stays / width).astype(int)) * 100 / max(trials, 100)
    pile.bars(width * np.arange(len(heights)), heights, Pen(colour=style.VERMILION), 0.9 * width)
    reading = f"This time the file stays for {last[-1]} requests."
    if trials > 1:
        reading += (
            f" In {trials} trials it stays for {stays.mean():.1f} on average, with a standard "
            f"deviation of {stays.std() / stays.mean():.0%} of that."
        )
    che = eviction.characteristic_time(WANTED, cache=cache)
    if law:
        time = np.linspace(0, span, 30)
        climb.line(time, -np.expm1(-np.outer(time, WANTED)).sum(axis=1), MEAN)
        for plot in (climb, pile):
            plot.upright(float(che), CHE)
        reading += f" Che's T is {che:.1f}."
    return View([climb, pile], reading, {"stay (requests)": stays, "Che's T": che})


def _hundred(*, trials: int) -> Motion:
    coming = range(trials, trials // 100 * 100 + 100)
    return Motion([{"trials": done % TRIALS + 1} for done in coming])


def explorer() -> Explorer:
    """One stay, then a hundred, and then the mean curve that predicts them."""
    return Explorer(
        "How long does a file stay?",
        _view,
        {
            "cache": controls.scale("Cache C (files)", 30, {str(size): size for size in SPANS}),
            "law": controls.switch("Show the mean, and Che's T"),
            "trials": controls.Held(1, 1, TRIALS),
        },
        reset="Reset",
        actions={
            "Another trial": lambda trials: {"trials": trials % TRIALS + 1},
            "Play 100 trials": _hundred,
        },
        presets={"Skip to a large cache": {"trials": TRIALS, "cache": 300, "law": True}},
        code=lambda **values: CODE(span=SPANS[values["cache"]], **values),
    )
