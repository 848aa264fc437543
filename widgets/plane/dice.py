"""Lesson 1: both clients search with the same rolls of a die (Lemma 1), for q = 2."""

import functools
from bisect import bisect_right
from typing import NamedTuple

import numpy as np

from caching_kit_widgets.actions import Motion
from caching_kit_widgets.controls import Held, choice
from caching_kit_widgets.explorer import Explorer, View
from caching_kit_widgets.plane import code, paper
from caching_kit_widgets.plot import Frame, Plot, ticks
from caching_kit_widgets.style import GUIDE, INK, KNOB, MUTED, PURPLE, WHITE, Pen
from caching_kit_widgets.words import counted

ROLLS, SEED, LONGEST = 3000, 8, 14


class _Search(NamedTuple):
    rolls: list[list[int]]  # for each packet
    looked: dict[str, int]
    end: int  # the number of rolls made by then


def _die(parts: int) -> tuple[int, dict[str, list[int]]]:
    """Its faces, and up to which face a cache is useless with i packets in hand."""
    vectors = 2**parts - 1
    return parts * vectors, {
        "uncoded": [i * vectors for i in range(parts)],
        "coded": [(2**i - 1) * parts for i in range(parts)],
    }


@functools.cache
def _searches(parts: int) -> list[_Search]:
    """All the searches that the rolls allow. The last one is unfinished."""
    faces, useless = _die(parts)
    found: list[_Search] = []
    rolls: list[list[int]] = [[]]
    throws = np.random.default_rng(SEED).integers(1, faces + 1, ROLLS).tolist()
    for count, face in enumerate(throws, start=1):
        rolls[-1].append(face)
        # The die rolls until each client has its packet, whichever of them is the slower.
        if face > max(limits[len(rolls) - 1] for limits in useless.values()):
            rolls.append([])
        if len(rolls) > parts:
            looked = {s: sum(map(_wait, rolls, limits)) for s, limits in useless.items()}
            found.append(_Search(rolls[:-1], looked, count))
            rolls = [[]]
    return [*found, _Search(rolls, {}, ROLLS + 1)]


def _wait(faces: list[int], limit: int) -> int:
    """Rolls up to the first above the limit, or all of them."""
    return next((n for n, face in enumerate(faces, start=1) if face > limit), len(faces))


def _finished(parts: int, rolls: int) -> int:
    return bisect_right(_searches(parts), rolls, key=lambda search: search.end)


def _one_search(parts: int, rolls: list[list[int]]) -> Plot:
    faces, useless = _die(parts)
    plot = Plot(Frame(f"A die with {faces} faces", "", "", (0, 400), (0, 300), kind="drawing"))
    for i in range(parts):
        top, thrown = 290 - 100 * i, rolls[i] if i < len(rolls) else []
        pitch = min(34, 225 / max(len(thrown), 1))
        x = 172 + pitch * (np.arange(len(thrown)) + 0.5)
        plot.text(2, top - 14, f"Packet {i + 1}", INK, 14, "left")
        plot.boxes(x - 0.42 * pitch, top - 28, x + 0.42 * pitch, top, Pen(fill=WHITE, width=1.2))
        plot.text(x, top - 14, thrown, size=min(15, 0.6 * pitch))
        for row, (strategy, pen) in enumerate(paper.STRATEGIES.items()):
            y, limit = top - 43 - 21 * row, useless[strategy][i]
            rule = f"useless on 1 to {limit}" if limit else "never useless"
            plot.text(2, y, f"{strategy}: {rule}", pen.colour, 13, "left")
            seen = thrown[: _wait(thrown, limit)]
            marks = ["✓" if face > limit else "✗" for face in seen]
            plot.text(x[: len(seen)], y, marks, pen.colour, 16)
    return plot


def _tally(looked: np.ndarray) -> Plot:
    marks = (*ticks(*range(2, LONGEST, 2)), (LONGEST, f"{LONGEST}+"))
    labels = "caches that the uncoded client looked at", "caches that the coded client looked at"
    limits = (1, LONGEST + 1)
    plot = Plot(Frame("Finished searches", *labels, limits, limits, x_ticks=marks, y_ticks=marks))
    plot.line(limits, limits, GUIDE)
    plot.text(1.5, 12.5, "above the line, coding would lose", MUTED, 12, "left")
    pairs, counts = np.unique(np.minimum(looked, LONGEST), axis=0, return_counts=True)
    (x, y), half = pairs.T, 0.48 * np.sqrt(counts / counts.max(initial=16))
    plot.boxes(x - 0.75 * half, y - half, x + 0.75 * half, y + half, Pen(colour=PURPLE))
    plot.points(np.minimum(looked[-1:], LONGEST), KNOB.but(fill="none", size=20))
    return plot


def _view(*, parts: int, rolls: int) -> View:
    searches, done = _searches(parts), _finished(parts, rolls)
    # A finished search stays on show until the next roll.
    at = _finished(parts, rolls - 1)
    left, shown = rolls - (searches[at - 1].end if at else 0), []
    for faces in searches[at].rolls:
        shown.append(faces[: max(left, 0)])
        left -= len(faces)
    looked = np.array([list(one.looked.values()) for one in searches[:done]]).reshape(-1, 2)
    uncoded, coded = looked.T
    reading = "Each roll is one more cache. A tick is a useful one, and a cross a useless one."
    if done:
        reading = (
            f"In the last finished search, the uncoded client looked at {uncoded[-1]} caches and "
            f"the coded client at {coded[-1]}. Over {counted(done, 'search', 'searches')}, coding "
            f"won {(coded < uncoded).sum()}, tied {(coded == uncoded).sum()} and lost "
            f"{(coded > uncoded).sum()}. The means are {uncoded.mean():.2f} and {coded.mean():.2f}."
        )
    table = {f"useless faces, {name}": limits for name, limits in _die(parts)[1].items()}
    table |= {"looked at, uncoded": uncoded, "looked at, coded": coded}
    return View([_one_search(parts, shown), _tally(looked)], reading, table)


def _hundred(*, parts: int, rolls: int) -> Motion:
    done = _finished(parts, rolls)
    coming = _searches(parts)[done : done // 100 * 100 + 100]
    return Motion([{"rolls": min(search.end, ROLLS)} for search in coming])


def explorer() -> Explorer:
    """The paired dice, a roll at a time and then by the hundred."""
    controls = {
        "parts": choice("Parts of the file", 3, {"two": 2, "three": 3}),
        "rolls": Held(0, 0, ROLLS),
    }
    return Explorer(
        "Roll the paired dice",
        _view,
        controls,
        reset="Reset",
        actions={
            "Roll the die": lambda rolls: {"rolls": rolls % ROLLS + 1},
            "Play 100 searches": _hundred,
        },
        presets={"Show 3,000 rolls": {"rolls": ROLLS}},
        code=lambda **values: code.DICE(seed=SEED, **values),
    )
