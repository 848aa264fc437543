"""Lesson 6: balls go into bins one at a time, and the rounds pile up under the law."""

import functools
from collections.abc import Mapping
from typing import Any

import ipywidgets as ipw
import numpy as np

from caching_kit import edge
from caching_kit_widgets.actions import Motion
from caching_kit_widgets.controls import Held, scale, slider
from caching_kit_widgets.edge import code, paper
from caching_kit_widgets.explorer import Explorer, View, sketch
from caching_kit_widgets.handles import Values
from caching_kit_widgets.plot import Frame, Plot, ticks
from caching_kit_widgets.style import BLUE, CURSOR, INK, MUTED, ORANGE, PALE, WHITE, Pen
from caching_kit_widgets.words import counted, number

ROUNDS = 5000
NAMES = {"Y": "Y", "J": "J", "K_B": "Kʙ", "K_W": "Kᴡ", "K_2": "K₂", "Z": "Z"}
EXACT = Pen(colour=INK).dots("exact", size=4)
NORMALISED = Pen("normal, normalised", BLUE, width=1.6)
YOURS = Pen("your rounds", "#a9bccb", width=7)
Balls = Mapping[str, np.ndarray]  # for each colour, the bins that its balls fall in


def _members(files: int, balls: Balls) -> dict[str, np.ndarray]:
    """For each count, [round, bin]: whether it counts that bin. Z has a bin of each pair."""
    hit = {}
    for colour, bins in balls.items():
        hit[colour] = np.zeros((len(bins), files), bool)
        hit[colour][np.arange(len(bins))[:, None], bins] = True
    black, white, both = hit.values()
    only_black, only_white = black & ~white, white & ~black
    paired = only_black & (only_black.cumsum(axis=1) <= only_white.sum(axis=1, keepdims=True))
    rows = [black, black | white, only_black, only_white, both & ~black & ~white, paired]
    return dict(zip(NAMES, rows, strict=True))


def _bins(files: int, balls: Balls, lit: str = "", alone: bool = False) -> Plot:
    """One round's balls, over a row of marks for each count, or for the `lit` one `alone`."""
    plot = Plot(Frame("One round", "", "", (0, 400), (100 * alone, 310), kind="drawing"))
    pitch = 325 / files
    x = 72 + pitch * (np.arange(files) + 0.5)
    left, right = x - 0.45 * pitch, x + 0.45 * pitch
    plot.boxes(left, 150, right, 305, Pen(colour=PALE, fill="#f7f9fa", width=1))
    plot.text(x, 140, np.arange(1, files + 1), MUTED, 10)
    plot.text(2, 140, "file", MUTED, align="left")
    order = np.concatenate([*balls.values()])
    below = np.tril(order[:, None] == order, -1).sum(axis=1)  # earlier balls in the same bin
    spots = np.c_[x[order], 159 + below * min(14, 140 / (below.max(initial=0) + 1))]
    for colour, some in zip(
        balls, np.split(spots, np.cumsum([*map(len, balls.values())])), strict=False
    ):
        plot.points(some, paper.USERS[colour])
    if lit:
        plot.points(spots[-1:], Pen(colour=ORANGE).dots(size=18, fill="none"))
    members = _members(files, {colour: bins[None] for colour, bins in balls.items()})
    rows = {name: member[0] for name, member in members.items() if name == lit or not alone}
    for row, (name, member) in enumerate(rows.items()):
        y, count = 118 - 21 * row, member.sum()
        if name == lit:
            plot.boxes(0, y - 10, 400, y + 10, CURSOR)
        plot.text(2, y, f"{NAMES[name]} = {count}", size=12, align="left")
        partners = [np.flatnonzero(rows["K_W"])[:count]] if name == "Z" else []
        for side in [np.flatnonzero(member), *partners]:
            plot.boxes(left[side], y - 7, right[side], y + 7, Pen(colour=MUTED))
            if partners:
                plot.text(x[side], y, np.arange(1, count + 1), WHITE, 10)
    return plot


def example() -> ipw.Box:
    """Ten files and seventeen users, as in the paper's Example 4, with requests of our own."""
    balls = {"black": [0, 0, 1, 2, 2, 3], "white": [0, 1, 4, 4], "both": [0, 2, 2, 5, 5, 6, 4]}
    return sketch(
        "Each row marks the bins that one count counts. In the last row, the two bins marked 1 "
        "are a pair: one file wanted at the black relay alone, and one at the white.",
        _bins(10, {colour: np.array(bins) for colour, bins in balls.items()}),
    )


def _view(
    *,
    files: int,
    rounds: int,
    balls: int,
    black: int,
    white: int = 0,
    both: int = 0,
    count: str = "Y",
    seed: int = 1,
    alone: bool = False,
) -> View:
    users: dict[str, Any] = {"black": black, "white": white, "both": both}
    total, name = black + white + both, NAMES[count]
    balls = min(balls, max(total - 1, 0))
    thrown = (np.random.default_rng(seed).random((rounds + 1, total)) * files).astype(int)

    def coloured(bins: np.ndarray) -> Balls:
        return dict(zip(users, np.split(bins, [black, black + white], axis=-1), strict=True))

    found = _members(files, coloured(thrown[:rounds]))[count].sum(axis=1)
    finished = rounds > 0 and not balls  # a round stays on show until the next ball
    shown = coloured(thrown[rounds - 1] if finished else thrown[rounds, :balls])
    exact, values = edge.count_pmf(count, files=files, **users), np.arange(files + 1)
    # Each of the first hundred rounds adds 0.01, so that the bars grow up to the law.
    heights = np.bincount(found, minlength=files + 1) / max(rounds, 100)
    law = Plot(
        Frame(
            "All the rounds",
            "occupied bins, Y" if alone else "value of the count",
            "probability",
            (-0.7, 16.7),
            (0, 0.6 if exact.max() < 0.5 else 1.02),
            x_ticks=ticks(*range(0, 17, 2)),
            legend=(YOURS, EXACT.but(label="exact law"), *[NORMALISED] * (not alone)),
        )
    )
    table = {name: values, "exact": exact, "simulated": heights}
    if finished:
        law.upright(found[-1], CURSOR)
        reading = (
            f"In round {rounds:,}, {name} = {found[-1]}, which has probability "
            f"{number(exact[found[-1]], 2)}. "
        )
    else:
        reading = f"Round {rounds + 1:,} has {balls} of its {counted(total, 'ball')}. "
    law.bars(values, heights, YOURS)
    if not alone:
        table["normal"] = edge.count_pmf(count, files=files, approximate=True, **users)
        law.line(values, table["normal"], NORMALISED)
    law.line(values, exact, EXACT.but(size=6))
    if rounds > 1:
        reading += f"Your {rounds:,} rounds average {found.mean():.2f}. "
    reading += f"The exact mean of {name} is {values @ exact:.2f}."
    return View([_bins(files, shown, count, alone), law], reading, table)


def _one_ball(*, rounds: int, balls: int, black: int, white: int = 0, both: int = 0) -> Values:
    if balls + 1 < black + white + both:
        return {"balls": balls + 1}
    return _one_round(rounds=rounds)


def _one_round(*, rounds: int) -> Values:
    return {"rounds": rounds % ROUNDS + 1, "balls": 0}


def _hundred(*, rounds: int) -> Motion:
    coming = range(rounds, rounds // 100 * 100 + 100)
    return Motion([_one_round(rounds=done) for done in coming])


ACTIONS: dict[str, Any] = {
    "Throw 1 ball": _one_ball,
    "Finish a round": _one_round,
    "Play 100 rounds": _hundred,
}


def one_colour() -> Explorer:
    """The first throws: one colour, and the number of occupied bins."""
    controls = {
        "black": slider("Requests in a round (balls)", 8, 1, 40),
        "files": slider("Library N (bins)", 10, 2, 16),
        "rounds": Held(0, 0, ROUNDS),
        "balls": Held(0, 0, 40),
    }
    return Explorer(
        "One ball, then a hundred rounds",
        functools.partial(_view, alone=True),
        controls,
        reset="Reset",
        actions=ACTIONS | {"Skip to 2,000 rounds": lambda: {"rounds": 2000, "balls": 0}},
        presets={"Show where it ends": {"rounds": 2000}},
        code=lambda **values: code.COUNTS(count="Y", white=0, both=0, seed=1, **values),
    )


def explorer() -> Explorer:
    """Three colours: one round beside the law of any count."""
    controls = {
        **paper.users(6, 4, 7, most=40),
        "count": scale("Count to follow", "Z", {label: name for name, label in NAMES.items()}),
        "files": slider("Library N (bins)", 10, 2, 16),
        "seed": slider("Run number (other throws)", 1, 1, 50),
        "rounds": Held(2000, 0, ROUNDS),
        "balls": Held(0, 0, 120),
    }
    return Explorer("Throw the balls", _view, controls, actions=ACTIONS, code=code.COUNTS)
