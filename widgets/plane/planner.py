"""Lesson 4: the reader places the stations, and sees why wide gaps are dear."""

import functools

import contourpy
import numpy as np
from numpy.typing import ArrayLike

from caching_kit import plane
from caching_kit_widgets.controls import Held, slider
from caching_kit_widgets.explorer import Explorer, View
from caching_kit_widgets.handles import Values, snapped
from caching_kit_widgets.plane import code
from caching_kit_widgets.plot import Frame, Plot
from caching_kit_widgets.style import BLUE, GUIDE, INK, KNOB, MUTED, PALE, VERMILION, WHITE, Pen

STATIONS, WIDTH, HEIGHT = 12, 880, 760  # the paper's density, in a window that fits a lattice
EAST, NORTH = np.arange(0, WIDTH + 1, 10), np.arange(0, HEIGHT + 1, 10)
LATTICE = tuple(
    round(value)
    for column in range(4)
    for row in range(3)
    for value in ((column + 0.5) * WIDTH / 4, (row + 0.25 + column % 2 / 2) * HEIGHT / 3)
)
CLUMPS = (
    *(150, 560, 220, 630, 220, 510, 290, 580),
    *(380, 170, 450, 240, 450, 120, 520, 190),
    *(580, 520, 650, 590, 650, 470, 720, 540),
)
# From these multiples of the lattice's mean cost upwards.
HEAT = {
    0: Pen("0 to ½", "#e4f0f8", width=8),
    0.5: Pen("½ to 1", "#b5d7ed", width=8),
    1: Pen("1 to 2", "#fde3a7", width=8),
    2: Pen("2 to 4", "#fbb454", width=8),
    4: Pen("4 to 8", "#e2701f", width=8),
    8: Pen("above 8", "#9c2f0c", width=8),
}
DEAREST = 4  # the end of the gauge


def _spots(stations: tuple[int, ...]) -> np.ndarray:
    return np.minimum(np.reshape(stations, (-1, 2)), [WIDTH, HEIGHT])


def _costs(stations: tuple[int, ...], parts: int) -> np.ndarray:
    """[north, east]: the squared distances to the k nearest, added up. The map wraps round."""
    x, y = _spots(stations).T
    across = (EAST[:, None] - x + WIDTH / 2) % WIDTH - WIDTH / 2
    up = (NORTH[:, None] - y + HEIGHT / 2) % HEIGHT - HEIGHT / 2
    squares = np.sort(across**2 + up[:, None] ** 2, axis=-1)
    return squares[..., :parts].sum(axis=-1)


def _mean(costs: np.ndarray) -> float:
    return float(costs[:-1, :-1].mean())  # the last row and column are the first ones again


@functools.cache
def _rivals(parts: int) -> tuple[float, float]:
    poisson = plane.coded_cost(parts=parts, density=STATIONS / (WIDTH * HEIGHT), exponent=2)
    return _mean(_costs(LATTICE, parts)), float(poisson)


def _paint(plot: Plot, heat: np.ndarray) -> None:
    contours = contourpy.contour_generator(
        EAST[::2], NORTH[::2], heat[::2, ::2], fill_type="OuterOffset"
    )
    for level, pen in HEAT.items():
        rings = [
            ring
            for points, offsets in zip(*contours.filled(level - 1e-9, 1e9), strict=True)
            for ring in np.split(points, offsets[1:-1])
        ]
        if rings:
            # One outline runs round every ring and back to its start, which leaves the holes open.
            plot.shapes([np.vstack([part for ring in rings for part in (ring, rings[0][0])])], pen)


def _gauge(plot: Plot, ratio: float, poisson: float) -> None:
    def at(value: float) -> float:
        return float(WIDTH * min(value, DEAREST) / DEAREST)

    plot.boxes(0, HEIGHT + 24, WIDTH, HEIGHT + 62, Pen(colour=PALE))
    plot.boxes(0, HEIGHT + 24, at(ratio), HEIGHT + 62, Pen(colour=BLUE))
    plot.text(12, HEIGHT + 43, f"yours: {ratio:.2f}", WHITE, 14, "left")
    x = np.array([at(1), at(poisson)])
    plot.segments(x, HEIGHT + 18, x, HEIGHT + 76, Pen())
    plot.text(x[0] + 8, HEIGHT + 94, "lattice: 1", INK, 13, "right")
    plot.text(x[1] - 8, HEIGHT + 94, f"Poisson: {poisson:.2f}", INK, 13, "left")


def _view(*, stations: tuple[int, ...], parts: int) -> View:
    costs, (lattice, poisson) = _costs(stations, parts), _rivals(parts)
    limits = (-20, WIDTH + 20), (-20, HEIGHT + 112)
    title, legend = "Cost, as a multiple of the lattice's mean", tuple(HEAT.values())
    plot = Plot(Frame(title, "", "", *limits, legend=legend, kind="drawing", width=450))
    _paint(plot, costs / lattice)
    ratio = _mean(costs) / lattice
    _gauge(plot, ratio, poisson / lattice)

    def move(first: int, x: float, y: float) -> Values:
        spot = snapped(x, 0, WIDTH), snapped(y, 0, HEIGHT)
        return {"stations": (*stations[:first], *spot, *stations[first + 2 :])}

    spots = _spots(stations)
    plot.points(spots, KNOB)
    for n, (x, y) in enumerate(spots.tolist()):
        plot.grip(f"Station {n + 1}", x, y, functools.partial(move, 2 * n), (10, 10), pen=None)
    if ratio < 0.995:
        verdict = "You have beaten the lattice."
    elif ratio < 1.03:
        verdict = "That is within 3% of the lattice."
    else:
        side = "cheaper" if _mean(costs) < poisson else "dearer"
        verdict = f"That is {side} than a Poisson layout. Move a station into the darkest patch."
    reading = (
        f"With k = {parts}, the mean cost is {ratio:.2f} times the lattice's, and the worst spot "
        f"pays {costs.max() / lattice:.1f} times. {verdict}"
    )
    table: dict[str, ArrayLike] = {
        "east (m)": spots[:, 0],
        "north (m)": spots[:, 1],
        "mean cost (m²)": _mean(costs),
    }
    return View([plot], reading, table)


def explorer() -> Explorer:
    """Twelve stations to drag, over the cost that a client pays at each spot."""
    controls = {
        "parts": slider("Parts k", 1, 1, 4),
        "stations": Held(CLUMPS, 0, WIDTH, (2 * STATIONS, 2 * STATIONS)),
    }
    return Explorer(
        "Beat the lattice",
        _view,
        controls,
        reset="Reset",
        presets={"Show the lattice": {"stations": LATTICE}},
        code=lambda **values: code.PLANNER(width=WIDTH, height=HEIGHT, **values),
    )


def _chord_view(*, sparse: float, dense: float) -> View:
    m, ends = np.linspace(0, 5, 51), np.array([sparse, dense])
    mean, mixed = ends.mean(), np.exp(-ends).mean()
    halves = Pen(colour=VERMILION).dots("half the clients at each knob", size=9)
    alike = Pen(colour=BLUE).dots("all clients at the mean m", "s", size=8)
    labels = "stations expected in reach, m", "chance of finding none, e⁻ᵐ"
    limits = (-0.2, 5.6), (-0.05, 1.12)
    plot = Plot(Frame("A chord over a curve", *labels, *limits, legend=(halves, alike), width=420))
    plot.line(m, np.exp(-m), Pen(colour=BLUE))
    plot.line(ends, np.exp(-ends), Pen(colour=VERMILION))
    plot.line([mean, mean], [-1, mixed], GUIDE)
    plot.line(mean, np.exp(-mean), alike)
    plot.line(mean, mixed, halves)
    plot.text(mean + 0.1, mixed + 0.06, f"{mixed:.0%}", MUTED, 13, "left")

    def move(name: str, x: float, _: float) -> Values:
        return {name: snapped(10 * x, 0, 50) / 10}

    for name, end, label in [("sparse", sparse, "One half"), ("dense", dense, "The other half")]:
        plot.grip(
            f"{label} of the clients", end, np.exp(-end), functools.partial(move, name), (0.1, 0)
        )
    reading = (
        f"If half the clients have m = {sparse:g} and half {dense:g}, then {mixed:.1%} find no "
        f"station. If all had the mean, m = {mean:g}, it would be {np.exp(-mean):.1%}."
    )
    return View([plot], reading, {"m": m, "chance of none": np.exp(-m)})


def chord() -> Explorer:
    """Jensen's inequality for the chance of finding no station."""
    controls = {
        "sparse": slider("m for one half of the clients", 1, 0, 5, 0.1),
        "dense": slider("m for the other half", 3, 0, 5, 0.1),
    }
    return Explorer("Jensen's chord", _chord_view, controls, reset="Reset", code=code.CHORD)
