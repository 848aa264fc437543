"""Lesson 1: one client fetches one message, under each strategy."""

import functools
from typing import Any

import ipywidgets as ipw
import numpy as np
from numpy.typing import NDArray

from caching_kit import plane
from caching_kit_widgets.controls import slider, typed
from caching_kit_widgets.explorer import Explorer, View, sketch
from caching_kit_widgets.plane import code, paper, pictures
from caching_kit_widgets.plane.pictures import CLIENT
from caching_kit_widgets.plot import Frame, Plot
from caching_kit_widgets.style import GREY, GUIDE, INK, WHITE, Pen
from caching_kit_widgets.tables import html_table
from caching_kit_widgets.words import counted

SIDE = 1400
LONGEST_MESSAGE = 200


def street() -> ipw.Box:
    """Two parts and four caches along a street."""
    plots = []
    for strategy, stored, used in [
        ("uncoded", ["x₁", "x₁", "x₁", "x₂"], [0, 3]),
        ("coded", ["x₁", "x₁ ⊕ x₂", "x₂", "x₁"], [0, 1]),
    ]:
        pen, spots = paper.STRATEGIES[strategy], np.arange(100, 500, 100)
        plot = Plot(Frame(strategy.capitalize(), "", "", (-30, 450), (-65, 125), kind="drawing"))
        plot.line([0, 400], [0, 0], GUIDE)
        for cache in used:
            along = np.linspace(0, 1, 30)
            rise = 25 + (60 + 0.7 * spots[cache]) * along * (1 - along)
            plot.line(along * spots[cache], rise, pen)
        plot.boxes(spots - 38, -22, spots + 38, 22, Pen(colour=GREY, fill=WHITE, width=1))
        plot.boxes(spots[used] - 38, -22, spots[used] + 38, 22, pen.but(dashes="-"))
        for cache, (spot, words) in enumerate(zip(spots.tolist(), stored, strict=True)):
            plot.text(spot, 0, words, WHITE if cache in used else INK, 14)
            plot.text(spot, -42, f"{spot} m")
        plot.line(0, 0, CLIENT.but(size=22))
        plot.text(0, -42, "client")
        plots.append(plot)
    return sketch(
        "Uncoded, the caches at 200 m and 300 m only repeat x₁, so the client reaches 400 m for "
        "x₂. Coded, the two nearest caches are enough.",
        *plots,
    )


@functools.lru_cache(maxsize=4)
def _stations(seed: int) -> NDArray[np.float64]:
    return plane.poisson_positions(density=paper.DENSITY, width=SIDE, height=SIDE, seed=seed)


def _outcome(strategy: str, got: plane.Retrieval) -> str:
    if got.message is None:
        return f"{strategy.capitalize()}: the whole map lacks part of the file."
    return (
        f"{strategy.capitalize()}: the client passes over {counted(len(got.skipped), 'cache')}, "
        f"reaches {got.distances[-1]:.0f} m and reads “{got.message.decode()}”."
    )


def _view(*, x: int, y: int, parts: int, field_size: int, seed: int, message: str) -> View:
    if len(message) > LONGEST_MESSAGE:
        raise ValueError(
            f"Your message has {len(message):,} characters. Please keep it to {LONGEST_MESSAGE}."
        )
    stations = _stations(seed)
    got = {
        strategy: plane.retrieve(
            strategy,
            message=message.encode(errors="replace"),
            parts=parts,
            positions=stations,
            client=(x, y),
            field_size=field_size,
            seed=seed,
        )
        for strategy in paper.STRATEGIES
    }
    coded = got["coded"]
    rows = [
        (
            f"{distance:.0f} m",
            ", ".join(map(str, coded.vectors[station])),
            coded.packets[station][:8].hex(" ") + " …" * (len(coded.packets[station]) > 8),
        )
        for station, distance in zip(coded.contacted, coded.distances, strict=True)
    ]
    table: dict[str, Any] = {"east (m)": stations[:, 0], "north (m)": stations[:, 1]}
    table["part held, uncoded"] = got["uncoded"].vectors.argmax(axis=1) + 1
    for strategy, retrieval in got.items():
        table[f"contacted, {strategy}"] = np.isin(np.arange(len(stations)), retrieval.contacted)
    return View(
        [pictures.retrieval(retrieval, (-40, SIDE + 40)) for retrieval in got.values()],
        " ".join(_outcome(*pair) for pair in got.items()),
        table,
        html_table(["Coded cache at", "Its coefficients", "The bytes it sends (hex)"], rows),
    )


def explorer() -> Explorer:
    """A map on which the reader moves the client."""

    def point(_: int, x: float, y: float) -> dict[str, int]:
        return {"x": int(np.clip(round(x, -1), 0, SIDE)), "y": int(np.clip(round(y, -1), 0, SIDE))}

    controls = {
        "x": slider("Client, east (m)", 700, 0, SIDE, 10),
        "y": slider("Client, north (m)", 700, 0, SIDE, 10),
        "parts": paper.parts(4, most=8),
        "field_size": paper.field_size(),
        "seed": slider("Synthetic map number", 29, 1, 30),
        "message": typed("Your message (press Enter)", "Meet me by the river at noon"),
    }
    return Explorer(
        "Whom does the client contact?",
        _view,
        controls,
        reset="Reset",
        point=point,
        code=code.RETRIEVAL,
    )
