"""Lesson 4: the paper's Figs 5 and 6 on synthetic cities."""

import functools
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import ipywidgets as ipw
import numpy as np
from numpy.typing import NDArray

from caching_kit import data, plane
from caching_kit.estimate import Estimate
from caching_kit.papers import PLANE
from caching_kit_widgets.controls import choice, scale, slider
from caching_kit_widgets.explorer import Explorer, View, sketch
from caching_kit_widgets.plane import code, paper, pictures
from caching_kit_widgets.plane.pictures import STATION, layout_of
from caching_kit_widgets.plot import Frame, Plot, ceiling, ticks
from caching_kit_widgets.style import GREEN, GUIDE, INK, WHITE, Pen
from caching_kit_widgets.upload import Upload
from caching_kit_widgets.words import counted

WINDOW: dict[str, Any] = {"width": PLANE.width, "height": PLANE.height}
STATIONS = PLANE.stations
PARTS = np.array([1, 2, 3, 4, 6, 8, 10, 13, 16, 20])
CITIES = 60
CLIENTS = {"in the centre, as in the paper": "centre", "anywhere": "anywhere"}
Costs = dict[str, Estimate]


def two_streets() -> ipw.Box:
    """Four stations on a ring road, evenly spread and in pairs."""
    plots, road = [], np.linspace(0, 400, 81)
    for title, stations in [("Spread out", [50, 150, 250, 350]), ("In pairs", [100, 300])]:
        plot = Plot(
            Frame(
                title,
                "client's position on the road (m)",
                "to the nearest station (m)",
                (0, 400),
                (-9, 110),
                x_ticks=ticks(0, 100, 200, 300, 400),
                width=370,
            )
        )
        distance = np.abs(road[:, None] - stations).min(axis=1)
        plot.line(road, distance, Pen(colour=GREEN))
        plot.level(distance.max() / 2, GUIDE)
        spots = stations if len(stations) == 4 else np.add.outer(stations, [-6, 6]).ravel()
        plot.line(spots, np.full(4, -3), STATION.but(size=10))
        plots.append(plot)
    return sketch(
        "Triangles are stations. The dotted line is the mean distance: 25 m, then 50 m.", *plots
    )


def measure(layout: plane.Layout, clients: int, seed: int = 1, reach: float = paper.REACH) -> Costs:
    """Both strategies' costs over `PARTS`, with the paper's a = 2 and q = 256."""
    return {
        strategy: plane.layout_cost(
            strategy,
            parts=PARTS,
            layout=layout,
            exponent=2,
            max_distance=reach,
            field_size=PLANE.field_size,
            clients=clients,
            seed=seed,
        )
        for strategy in paper.STRATEGIES
    }


@functools.lru_cache(maxsize=8)
def _poisson(density: float, reach: float = paper.REACH) -> dict[str, NDArray[np.float64]]:
    setting: dict[str, Any] = {"density": density, "exponent": 2, "max_distance": reach}
    return {
        "uncoded": plane.uncoded_cost(parts=PARTS, **setting),
        "coded": plane.coded_cost(parts=PARTS, field_size=PLANE.field_size, **setting),
    }


@functools.lru_cache(maxsize=8)
def _lattice(density: float, reach: float) -> Costs:
    return measure(plane.Lattice(density=density), 1000, reach=reach)


def compare(
    title: str, city: plane.Stations, costs: Costs | None, reach: float = paper.REACH
) -> View:
    """Figs 5 and 6 for any stations, against Poisson and lattice layouts of the same density."""
    density = len(city.positions) / (city.width * city.height)
    poisson, lattice = _poisson(density, reach), _lattice(density, reach)
    here = {name: pen.but(label=f"{name}, this city") for name, pen in paper.SIMULATED.items()}
    exact = {name: pen.but(label=f"{name}, Poisson") for name, pen in paper.STRATEGIES.items()}
    even = {
        name: pen.but(label=f"{name}, lattice", dashes=":", width=1.6, marker="x", size=4)
        for name, pen in paper.STRATEGIES.items()
    }
    top = ceiling(poisson["uncoded"][-1] / 1e6)
    cost = Plot(
        Frame(
            "Mean cost (paper's Fig. 6)",
            "parts k",
            "cost (km²)",
            (0, 21),
            (top / 2000, top),
            y_log=True,
            legend=(*here.values(), *exact.values()),
            width=300,
        )
    )
    ratio = Plot(
        Frame(
            "The same, against Poisson",
            "parts k",
            "cost ÷ Poisson cost",
            (0, 21),
            (0.25, 10),
            y_log=True,
            y_ticks=ticks(0.25, 0.5, 1, 2, 4, 8),
            legend=(*here.values(), *even.values()),
            width=300,
        )
    )
    ratio.level(1, GUIDE.but(dashes="-"))
    table: dict[str, Any] = {"parts": PARTS}
    for name in paper.STRATEGIES:
        cost.line(PARTS, poisson[name] / 1e6, exact[name])
        ratio.line(PARTS, lattice[name].mean / poisson[name], even[name])
        table |= {
            f"{name}, Poisson (m²)": poisson[name],
            f"{name}, lattice (m²)": lattice[name].mean,
        }
        if costs:
            mean, error = costs[name].mean, costs[name].standard_error
            cost.error_bars(PARTS, mean / 1e6, error / 1e6, here[name])
            ratio.error_bars(PARTS, mean / poisson[name], error / poisson[name], here[name])
            table |= {f"{name}, this city (m²)": mean, f"{name}, standard error (m²)": error}
    table |= {"station east (m)": city.positions[:, 0], "station north (m)": city.positions[:, 1]}
    index = plane.clark_evans(city.positions, width=city.width, height=city.height, wrap=False)
    reading = (
        f"{counted(len(city.positions), 'station')}, with a clustering index R of {index:.2f}. "
    )
    if costs:
        uncoded, coded = (costs[name].mean[6] / poisson[name][6] for name in paper.STRATEGIES)
        reading += (
            f"With {PARTS[6]} parts, the uncoded cost is {uncoded:.2f} times its Poisson value, "
            f"and the coded cost {coded:.2f} times its own."
        )
    else:
        reading += "Its costs appear when the controls rest."
    return View([pictures.stations(title, city), cost, ratio], reading, table)


def _city(layout: str, spread: int, seed: int, client: str) -> plane.Stations:
    if layout == "clustered":
        positions = plane.clustered_positions(
            stations=STATIONS, clusters=8, spread=spread, seed=seed, **WINDOW
        )
    elif layout == "Poisson":
        positions = plane.uniform_positions(stations=STATIONS, seed=seed, **WINDOW)
    else:
        positions = plane.lattice_positions(stations=STATIONS, **WINDOW)
    return plane.Stations(positions, client=client, **WINDOW)


def explorer() -> Explorer:
    """One synthetic city of 62 stations in the paper's window."""

    def follow(*, layout: str, spread: int, seed: int, client: str) -> Costs:
        return measure(_city(layout, spread, seed, client), 3000)

    def view(*, result: Costs | None = None, **setting: Any) -> View:
        return compare("A synthetic city", _city(**setting), result)

    layouts = ["clustered", "Poisson", "lattice"]
    controls = {
        "layout": choice("Layout", "clustered", {name: name for name in layouts}),
        "spread": slider("Spread, if clustered (m)", 80, 20, 400, 10),
        "seed": slider("City number", 1, 1, CITIES),
        "client": choice("The client stands", "centre", CLIENTS),
    }
    return Explorer(
        "One city against the model", view, controls, reset="Reset", follow=follow, code=code.city
    )


def your_city(upload: Upload) -> Explorer:
    """Figs 5 and 6 for the reader's stations."""

    def reach(stations: data.StationData) -> float:
        """The cap that holds as many stations as 700 m does at the paper's density."""
        density = len(stations.positions) / (stations.width * stations.height)
        return float(paper.REACH * np.sqrt(paper.DENSITY / density))

    def follow(*, stations: data.StationData, client: str) -> Costs:
        return measure(layout_of(stations, client), 3000, reach=reach(stations))

    def view(*, stations: data.StationData, client: str, result: Costs | None = None) -> View:
        shown = compare("The stations", layout_of(stations, client), result, reach(stations))
        return replace(shown, reading=f"{shown.reading} The cap is {reach(stations):,.0f} m.")

    controls = {"client": choice("The client stands", "centre", CLIENTS)}
    return Explorer(
        "Your city against the model",
        view,
        controls,
        follow=follow,
        sources={"stations": upload},
        code=lambda stations, client: code.YOUR_CITY(stations=upload.source, client=client),
    )


Census = dict[tuple[str, str], NDArray[np.float64]]  # (client, strategy): cities × parts


def _census(*, progress: Callable[[float], None]) -> Census:
    ratios: dict[tuple[str, str], list[Any]] = {}
    for seed in range(1, CITIES + 1):
        for client in CLIENTS.values():
            city = _city("clustered", 80, seed, client)
            poisson = _poisson(STATIONS / (city.width * city.height))
            for strategy, cost in measure(city, 600, seed).items():
                ratios.setdefault((client, strategy), []).append(cost.mean / poisson[strategy])
        progress(seed / CITIES)
    return {key: np.array(rows) for key, rows in ratios.items()}


def _census_view(*, column: int, strategy: str, result: Census | None = None) -> View:
    seeds, sentences, plots = np.arange(1, CITIES + 1), [], []
    pen = paper.STRATEGIES[strategy].dots("a city", size=5)
    cheap, mean = pen.but(label="cheaper than Poisson", fill=WHITE), Pen("mean", INK, width=1.4)
    poisson = GUIDE.but(label="Poisson", dashes="--")
    table: dict[str, Any] = {"city": seeds}
    for client, where in [("centre", "in the centre"), ("anywhere", "anywhere")]:
        plot = Plot(
            Frame(
                f"Client {where}",
                "city number",
                "cost ÷ Poisson cost",
                (0, CITIES + 1),
                (0.4, 10 if PARTS[column] < 8 else 3),
                y_log=True,
                y_ticks=ticks(0.5, 0.7, 1, 1.5, 2, 3, 5, 8),
                legend=(pen, cheap, mean, poisson),
            )
        )
        plot.level(1, poisson)
        if result:
            ratio = table[f"cost ÷ Poisson, client {where}"] = result[client, strategy][:, column]
            plot.line(seeds, ratio, pen)
            plot.line(seeds[ratio < 1], ratio[ratio < 1], cheap)
            plot.level(ratio.mean(), mean)
            sentences.append(
                f"With the client {where}, {(ratio < 1).sum()} of {CITIES} cities beat Poisson, "
                f"and the mean cost is {ratio.mean():.2f} times Poisson's."
            )
        plots.append(plot)
    waiting = f"Measuring {CITIES} synthetic cities for k = {PARTS[column]}…"
    return View(plots, " ".join(sentences) or waiting, table)


def census() -> Explorer:
    """Sixty clustered cities, each measured from its centre and from everywhere."""
    controls = {
        "column": scale("Parts k", 6, {str(k): column for column, k in enumerate(PARTS)}),
        "strategy": choice("Strategy", "uncoded", {name: name for name in paper.STRATEGIES}),
    }
    return Explorer(
        "Sixty clustered cities",
        _census_view,
        controls,
        reset="Reset",
        follow=_census,
        code=lambda column, strategy: code.CENSUS(parts=int(PARTS[column]), strategy=strategy),
    )
