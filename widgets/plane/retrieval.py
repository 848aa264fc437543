"""Lesson 1: one client fetches one message, under each strategy."""

import functools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from caching_kit import plane
from caching_kit_widgets.controls import slider, typed
from caching_kit_widgets.explorer import Explorer, View
from caching_kit_widgets.handles import snapped
from caching_kit_widgets.plane import code, paper, pictures
from caching_kit_widgets.plane.picking import street as street
from caching_kit_widgets.tables import html_table
from caching_kit_widgets.words import counted

SIDE = 1400
LONGEST_MESSAGE = 200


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


def _stand(x: float, y: float) -> dict[str, int]:
    return {"x": snapped(x, 0, SIDE, 10), "y": snapped(y, 0, SIDE, 10)}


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
    plots = [pictures.retrieval(retrieval, (-40, SIDE + 40)) for retrieval in got.values()]
    for plot in plots:
        plot.grip("The client", x, y, _stand, (20, 20), pen=None)
    return View(
        plots,
        " ".join(_outcome(*pair) for pair in got.items()),
        table,
        html_table(["Coded cache at", "Its coefficients", "The bytes it sends (hex)"], rows),
    )


def explorer() -> Explorer:
    """A map on which the reader moves the client."""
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
        point=lambda _, x, y: _stand(x, y),
        code=code.RETRIEVAL,
    )
