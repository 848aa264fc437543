"""The plane model on the reader's stations: how many parts can a file have?"""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from caching_kit import data, plane
from caching_kit.estimate import Estimate
from caching_kit_widgets.controls import scale
from caching_kit_widgets.explorer import Explorer, View
from caching_kit_widgets.plane import paper, pictures
from caching_kit_widgets.plot import Frame, Plot
from caching_kit_widgets.style import GUIDE
from caching_kit_widgets.upload import Upload
from caching_kit_widgets.words import counted
from caching_kit_widgets.yours import code

PARTS = np.arange(1, 25)
CLIENTS = 1000
RANGES = [50, 100, 150, *range(200, 800, 100), 850, 1000, 1250, 1500, 2000, 3000, 5000, 10000]


def _simulate(
    *, stations: data.StationData, radius: int, progress: Callable[[float], None]
) -> dict[str, Estimate]:
    found = {}
    for done, strategy in enumerate(paper.STRATEGIES, start=1):
        found[strategy] = plane.simulate(
            strategy,
            parts=PARTS,
            layout=pictures.layout_of(stations),
            cost=plane.miss_cost(radius=radius),
            layouts=CLIENTS,
            placements=1,
            seed=1,
        )
        progress(done / 2)
    return found


@functools.lru_cache(maxsize=2)
def _survey(stations: data.StationData) -> tuple[Plot, str]:
    index = plane.clark_evans(
        stations.positions, width=stations.width, height=stations.height, wrap=False
    )
    standard_error = 0.523 / np.sqrt(len(stations.positions))  # Clark and Evans's, under Poisson
    if len(stations.positions) < 20:
        verdict = "has too few sites to tell"
    elif abs(index - 1) < 2 * standard_error:
        verdict = "is consistent with that"
    else:
        verdict = f"<b>breaks this</b>: it is more {'clustered' if index < 1 else 'regular'}"
    centred = np.abs(stations.positions / [stations.width, stations.height] - 0.5)
    crowding = 4 * (centred.max(axis=1) <= 0.25).mean()
    note = (
        "<p>The formulas assume Poisson stations, whose clustering index R is 1. This map, with R "
        f"= {index:.2f}, {verdict}. Its shaded middle has {crowding:.1f} times its mean "
        "density.</p>"
    )
    return pictures.layout(pictures.layout_of(stations)), note


def _view(
    *,
    stations: data.StationData,
    radius: int,
    target: float,
    result: dict[str, Estimate] | None = None,
) -> View:
    setting: dict[str, Any] = {
        "density": len(stations.positions) / (stations.width * stations.height),
        "radius": radius,
    }
    pens = {name: pen.but(label=f"{name}, Poisson") for name, pen in paper.STRATEGIES.items()}
    here = {name: pen.but(label=f"{name}, this map") for name, pen in paper.SIMULATED.items()}
    plot = Plot(
        Frame(
            "Miss probability",
            "parts k",
            "probability of a miss",
            (0, 25),
            (5e-4, 1.5),
            y_log=True,
            legend=(*pens.values(), *here.values()),
        )
    )
    plot.level(target, GUIDE.but(dashes="-"))
    exact = {
        "uncoded": plane.uncoded_miss(parts=PARTS, **setting),
        "coded": plane.coded_miss(parts=PARTS, field_size=256, **setting),
    }

    def limits(misses: dict[str, Any]) -> str:
        # A simulated curve wobbles, so stop at its first failure.
        most = [int(np.cumprod(misses[name] <= target).sum()) for name in paper.STRATEGIES]
        uncoded, coded = (f"{n}{' or more' * (n == len(PARTS))}" for n in most)
        return f"{uncoded} uncoded and {coded} coded"

    table: dict[str, Any] = {"parts": PARTS}
    for name, pen in pens.items():
        plot.line(PARTS, exact[name], pen)
        table[pen.label] = exact[name]
    reading = (
        f"To miss at most {target:.0%} of the time, the Poisson model allows this many parts: "
        f"{limits(exact)}."
    )
    if result:
        for name, estimate in result.items():
            seen = estimate.mean > 0
            plot.error_bars(
                PARTS[seen], estimate.mean[seen], estimate.standard_error[seen], here[name]
            )
            table |= {
                here[name].label: estimate.mean,
                f"{name}, standard error": estimate.standard_error,
            }
        found = limits({name: estimate.mean for name, estimate in result.items()})
        reading += f" On this map, {counted(CLIENTS, 'simulated client')} allow about {found}."
    chart, note = _survey(stations)
    return View([chart, plot], reading, table, note)


def explorer(stations: Upload) -> Explorer:
    """Fig. 7 of the plane paper, for these stations."""
    controls = {
        "radius": scale("Range r (m)", 700, {f"{radius:,}": radius for radius in RANGES}),
        "target": scale(
            "Target miss probability", 0.05, {f"{t:.0%}": t for t in (0.01, 0.02, 0.05, 0.1)}
        ),
    }
    return Explorer(
        "How many parts?",
        _view,
        controls,
        reset="Reset",
        follow=_simulate,
        sources={"stations": stations},
        code=lambda **values: code.PARTS(**values | {"stations": stations.source}),
    )
