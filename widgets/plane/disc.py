"""Lessons 2 and 3: a disc grows round the client on a Poisson map, and the Gamma areas follow."""

import functools
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy.special import gamma, gammainc

from caching_kit_widgets.actions import Motion
from caching_kit_widgets.controls import Held, slider, switch
from caching_kit_widgets.explorer import Explorer, View
from caching_kit_widgets.handles import Values, snapped
from caching_kit_widgets.plane import code, paper
from caching_kit_widgets.plane.pictures import CLIENT
from caching_kit_widgets.plot import Frame, Plot, ceiling, ticks
from caching_kit_widgets.style import GREY, GUIDE, INK, MUTED, PURPLE, TINTS, WHITE, Pen
from caching_kit_widgets.words import counted

MAPS, SEED, WIDEST = 1000, 32, 400
UNIT = np.pi * paper.DENSITY  # caches in a disc of radius 1 m, on average
Z = np.linspace(0, 12, 121)
LOWER, UPPER = (
    Pen("γ, the left area", "#e3b3d0", width=8),
    Pen("Γ, the right area", "#dfe4e9", width=8),
)


class _Maps(NamedTuple):
    """For each map, its 60 nearest caches in order."""

    area: np.ndarray  # of the disc that reaches the cache, in units of 1/λ
    part: np.ndarray
    angle: np.ndarray


@functools.cache
def _maps() -> _Maps:
    rng, size = np.random.default_rng(SEED), (MAPS, 60)
    area, part = rng.exponential(size=size).cumsum(axis=1), rng.integers(3, size=size)
    return _Maps(area, part, rng.uniform(0, 2 * np.pi, size))


def _map(title: str, number: int, radius: int, labels: np.ndarray, lit: np.ndarray) -> Plot:
    """The caches with their labels. Those that are `lit` are coloured once inside the disc."""
    limits = (-WIDEST - 40, WIDEST + 40)
    plot = Plot(Frame(title, "", "", limits, limits, kind="drawing", width=330))
    distance, angle = np.sqrt(_maps().area[number - 1] / UNIT), _maps().angle[number - 1]
    x, y = distance * np.cos(angle), distance * np.sin(angle)
    seen, turn = np.maximum(abs(x), abs(y)) < WIDEST + 10, np.linspace(0, 2 * np.pi, 73)
    rim = radius * np.column_stack([np.cos(turn), np.sin(turn)])
    plot.shapes([rim], Pen(colour=PURPLE, fill="#faeff5"))
    plot.line([0, radius], [0, 0], Pen(colour=PURPLE, width=1))
    cache = Pen(colour=GREY).dots(size=19, fill=WHITE)
    plot.line(x[seen], y[seen], cache)
    found = lit & (distance <= radius)
    plot.line(x[found], y[found], cache.but(colour=INK, fill=TINTS[2]))
    plot.text(x[seen], y[seen], labels[seen], size=12)
    plot.line(0, 0, CLIENT.but(fill=INK, size=13))

    def move(x: float, y: float) -> Values:
        return {"radius": snapped(np.hypot(max(x, 0), y), 0, WIDEST, 5)}

    plot.grip("Edge of the disc", radius, 0, move, (10, 0))
    return plot


def _other_maps(**also: int) -> dict[str, Any]:
    def hundred(*, maps: int) -> Motion:
        coming = range(maps + 1, min(maps // 100 * 100 + 100, MAPS) + 1)
        return Motion([{"maps": number, **also} for number in coming])

    return {
        "New map": lambda maps: {"maps": maps % MAPS + 1},
        "Play 100 maps": hundred,
        "Skip to 500 maps": lambda: {"maps": 500, **also},
    }


def _cost_view(*, radius: int, maps: int, blocks: bool) -> View:
    area, part = _maps().area[:maps], _maps().part[:maps]
    first = np.stack([(part == one).argmax(axis=1) for one in range(3)], axis=1)
    searches = {"uncoded": np.take_along_axis(area, first, axis=1), "coded": area[:, :3]}
    disc, names = UNIT * radius**2, ["part 1", "part 2", "part 3", "1st", "2nd", "3rd"]
    places = {"uncoded": np.arange(3.0), "coded": np.arange(3.0) + 3.5}
    average, block = Pen().dots("mean of your maps", "D", fill=WHITE), Pen("exact mean", width=1)
    plot = Plot(
        Frame(
            "The area searched for each packet",
            "",
            "area (units of 1/λ)",
            (-0.6, 6.1),
            (0, 11),
            x_ticks=tuple(zip(np.append(*places.values()).tolist(), names, strict=True)),
            y_ticks=ticks(0, 1, 2, 3, 6, 9),
            legend=(GUIDE.but(label="the disc", colour=PURPLE), average, block),
        )
    )
    plot.level(disc, GUIDE.but(colour=PURPLE))
    sentences = [f"The disc holds {counted(int((area[-1] <= disc).sum()), 'cache')}."]
    for strategy, pen in paper.STRATEGIES.items():
        x, needed = places[strategy], searches[strategy][-1]
        paid, found = np.minimum(needed, disc), needed <= disc
        plot.bars(x, paid, pen.but(alpha=0.25))
        plot.bars(x[found], paid[found], pen.but(alpha=0.7))
        plot.text(x[1], 10.2, f"{strategy}: {paid.sum():.1f} units", pen.colour, 14)
        if blocks:
            heights = [3, 3, 3] if strategy == "uncoded" else [1, 2, 3]
            at, floor = np.repeat(x, heights), np.concatenate([np.arange(h) for h in heights])
            plot.boxes(at - 0.4, floor, at + 0.4, floor + 1, block.but(fill="none"))
        if maps > 1:
            plot.line(x, searches[strategy].mean(axis=0), average)
        state = "done, for" if found.all() else f"{found.sum()} of 3 found, and so far"
        sentences.append(f"{strategy.capitalize()}: {state} {paid.sum():.1f} units.")
    if maps > 1:
        means = [f"{one.sum(axis=1).mean():.1f} {name}" for name, one in searches.items()]
        sentences.append(f"Over {maps:,} maps, a whole search averages {' and '.join(means)}.")
    lit = np.isin(np.arange(area.shape[1]), first[-1])
    chart = _map("Numbers are the uncoded parts", maps, radius, part[-1] + 1, lit)
    table = {f"mean area, {name}": one.mean(axis=0) for name, one in searches.items()}
    return View([chart, plot], " ".join(sentences), table)


def staircase() -> Explorer:
    """Three parts: what each strategy pays as the disc grows, and the blocks of its mean."""
    controls = {
        "radius": slider("Radius of the disc (m)", WIDEST, 0, WIDEST, 5),
        "blocks": switch("Show the exact means, as blocks", True),
        "maps": Held(1, 1, MAPS),
    }
    return Explorer(
        "Grow the disc",
        _cost_view,
        controls,
        reset="Reset",
        actions=_other_maps(radius=WIDEST),
        presets={"Show the answer": {"maps": 500}},
        code=lambda maps, **_: code.STAIRCASE(maps=maps, seed=SEED),
    )


def _areas(title: str, s: float, x: float, move: Callable[[float, float], Values]) -> Plot:
    def curve(z: Any) -> Any:
        return z ** (s - 1) * np.exp(-z)

    top = ceiling(1.15 * curve(Z).max())
    plot = Plot(Frame(title, "z", "", (-0.4, 12), (0, top), legend=(LOWER, UPPER)))
    for pen, z in [(LOWER, np.linspace(0, x, 60)), (UPPER, np.linspace(x, 12, 60))]:
        plot.shapes([np.c_[[z[0], *z, z[-1]], [0, *curve(z), 0]]], pen)
    plot.line(Z, curve(Z), Pen())
    plot.upright(x, Pen(colour=PURPLE, width=1.5))
    plot.boxes(6.6, 0.57 * top, 12, 0.85 * top, Pen(colour=WHITE))  # the cut passes behind the text
    left = gamma(s) * gammainc(s, x)
    lines = [f"γ({s:g}, {x:.1f}) = {left:.2f}", f"Γ({s:g}, {x:.1f}) = {gamma(s) - left:.2f}"]
    plot.text(11.8, top * np.array([0.8, 0.71]), lines, INK, 14, "right")
    plot.text(11.8, top * 0.62, f"together Γ({s:g}) = {gamma(s):.2f}", MUTED, 14, "right")
    plot.grip("Cut between the areas", x, 0.94 * top, move, (0.3, 0))
    return plot


def _areas_view(*, s: float, x: float) -> View:
    title = f"The curve zˢ⁻¹e⁻ᶻ, for s = {s:g}"
    plot = _areas(title, s, x, lambda z, _: {"x": snapped(10 * z, 0, 100) / 10})
    share = gammainc(s, x)
    reading = (
        f"The whole area is Γ({s:g}) = {gamma(s):.2f}. The cut at x = {x:g} leaves {share:.0%} of "
        f"it on the left, which is γ(s, x), and {1 - share:.0%} on the right, which is Γ(s, x)."
    )
    return View([plot], reading, {"z": Z, "height": Z ** (s - 1) * np.exp(-Z)})


def areas() -> Explorer:
    """γ and Γ as the two areas under one curve."""
    controls = {"x": slider("Cut at x", 2, 0, 10, 0.1), "s": slider("Shape s", 3, 1, 5, 0.5)}
    return Explorer("Two areas, one curve", _areas_view, controls, reset="Reset", code=code.AREAS)


def _count_view(*, radius: int, order: int, maps: int) -> View:
    area, mean = _maps().area[:maps], UNIT * radius**2
    counts, ranks = (area <= mean).sum(axis=1), np.arange(1, area.shape[1] + 1)

    def move(z: float, _: float) -> Values:
        return {"radius": snapped(np.sqrt(max(z, 0) / UNIT), 0, WIDEST, 5)}

    sign = "≤" if counts[-1] >= order else ">"
    reading = (
        f"With δ = {radius} m, this disc holds {counted(int(counts[-1]), 'cache')}, so "
        f"D({order}) {sign} δ. The mean count is μ = {mean:.1f}. "
    )
    if maps > 1:
        reading += f"In {maps:,} maps, {(counts >= order).mean():.0%} held {order} or more. "
    reading += f"The left area is {gammainc(order, mean):.0%} of the whole."
    chart = _map("Numbered by distance", maps, radius, ranks, ranks == order)
    curve = _areas(f"The curve zⁿ⁻¹e⁻ᶻ, for n = {order}, cut at μ", order, mean, move)
    return View([chart, curve], reading, {"caches in the disc": counts})


def discs() -> Explorer:
    """A statement about a distance is one about a count, and its chance is an area."""
    controls = {
        "radius": slider("Radius δ (m)", 150, 0, WIDEST, 5),
        "order": slider("Which cache, n", 3, 1, 5),
        "maps": Held(1, 1, MAPS),
    }
    return Explorer(
        "Count the disc",
        _count_view,
        controls,
        reset="Reset",
        actions=_other_maps(),
        code=lambda **values: code.DISCS(seed=SEED, **values),
    )
