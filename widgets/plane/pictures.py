"""Maps of stations, and of a client among them."""

from dataclasses import replace

import numpy as np

from caching_kit import data, plane
from caching_kit.papers import PLANE
from caching_kit_widgets.plane import paper
from caching_kit_widgets.plot import Frame, Plot
from caching_kit_widgets.style import GREY, GUIDE, INK, PALE, WHITE, Pen

CLIENT = Pen(colour=INK, width=1).dots("client", "*", size=17, fill="#f0e442")
TINTS = {"uncoded": "#f5b183", "coded": "#7fbde0"}  # pale enough to write on
IDLE = Pen(colour=PALE).dots("not needed", size=14)
SKIPPED = Pen(colour=GREY).dots("useless, passed over", size=14, fill=WHITE)
STATION = Pen(colour=INK, width=0.5).dots("station", "^", size=5.5)
AREA = Pen("where clients stand", "#fbeec1", width=8)
MOST_DRAWN = 3000
_SHOWN = 60  # stations round the client, or a few more than it looked at


def retrieval(got: plane.Retrieval, limits: tuple[float, float] | None = None) -> Plot:
    """Whom the client contacted. Both axes run over `limits`, or else round the client."""
    if got.strategy is None or got.positions is None or got.client is None:
        raise ValueError("this Retrieval has no map: draw one that plane.retrieve returned")
    stations, (x, y), pen = got.positions, got.client, paper.STRATEGIES[got.strategy]
    away = np.abs(stations - got.client).max(axis=1)
    if limits is None:
        nearest = np.sort(away)[: _SHOWN + len(got.contacted) + len(got.skipped)]
        reach = 1.1 * max([*nearest, *got.distances], default=0) or 1
        x_limits, y_limits = (x - reach, x + reach), (y - reach, y + reach)
    else:
        reach, x_limits, y_limits = np.inf, limits, limits
    used = pen.dots("contacted", size=15, fill=TINTS[got.strategy])
    titles = {"uncoded": "Uncoded: numbers name the parts", "coded": "Coded: all hold mixtures"}
    legend = (CLIENT.but(size=13), used.but(size=10), SKIPPED.but(size=10), IDLE.but(size=10))
    frame = Frame(titles[got.strategy], "east (m)", "north (m)", x_limits, y_limits, legend=legend)
    plot = Plot(replace(frame, kind="map", width=440))
    if got.message is not None:
        plot.circle((x, y), got.distances[-1], GUIDE)
    east, north = stations.T
    seen = away < 0.96 * reach
    plot.segments(x, y, east[got.contacted], north[got.contacted], pen.but(width=1.6))
    plot.points(stations[seen], IDLE)
    plot.points(stations[got.skipped], SKIPPED)
    plot.points(stations[got.contacted], used)
    if got.strategy == "uncoded":
        plot.text(east[seen], north[seen], got.vectors[seen].argmax(axis=1) + 1)
    plot.line(x, y, CLIENT)
    return plot


def layout_of(stations: data.StationData, client: str = "centre") -> plane.Stations:
    """An uploaded map as a layout."""
    return plane.Stations(
        stations.positions, width=stations.width, height=stations.height, client=client
    )


def stations(title: str, city: plane.Stations) -> Plot:
    """Fig. 5: the stations, and the area over which the client is averaged."""
    size = np.array([city.width, city.height]) / 1000
    every = -(-len(city.positions) // MOST_DRAWN)
    plot = Plot(
        Frame(
            title,
            "east (km)",
            "north (km)",
            (0, max(size[0], size[1] / 1.3)),  # a long, thin city must not make a long, thin panel
            (0, max(size[1], size[0] / 2)),
            legend=(STATION.but(label=f"one station in {every}") if every > 1 else STATION, AREA),
            kind="map",
            width=300,
        )
    )
    margin = size / 4 * (city.client == "centre")
    plot.boxes(margin[0], margin[1], size[0] - margin[0], size[1] - margin[1], AREA)
    plot.points(
        city.positions[::every] / 1000, STATION.but(size=5.5 if len(city.positions) < 300 else 2.5)
    )
    return plot


def layout(rule: plane.Layout, seed: int = 1) -> Plot:
    """A given map, or a square cut from an endless layout."""
    if isinstance(rule, plane.Stations):
        return stations("The stations", rule)
    if not isinstance(rule, plane.Poisson | plane.Clustered | plane.Lattice):
        raise ValueError(f"a {type(rule).__name__} gives distances, but no map to draw")
    size = rule.cluster_size if isinstance(rule, plane.Clustered) else 1
    count = max(PLANE.stations, round(8 * size))
    side = (count / rule.density) ** 0.5
    if isinstance(rule, plane.Poisson):
        spots = plane.uniform_positions(stations=count, width=side, height=side, seed=seed)
    elif isinstance(rule, plane.Lattice):
        spots = plane.lattice_positions(stations=count, width=side, height=side)
    else:
        spots = plane.clustered_positions(
            stations=count,
            clusters=round(count / size),
            spread=rule.spread,
            width=side,
            height=side,
            seed=seed,
        )
    sample = plane.Stations(spots, width=side, height=side, client="anywhere")
    return stations(f"{type(rule).__name__}: a synthetic sample", sample)
