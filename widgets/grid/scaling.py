"""Lesson 11: the scaling laws of Table I, against the exact optimum."""

import functools
import re
from collections.abc import Callable
from html import escape
from typing import Any

import ipywidgets as ipw
import numpy as np
from numpy.typing import NDArray

from caching_kit import grid, popularity
from caching_kit.estimate import Estimate
from caching_kit_widgets.controls import scale, slider
from caching_kit_widgets.explorer import Explorer, View, sketch
from caching_kit_widgets.grid import code, paper
from caching_kit_widgets.handles import Values, snapped
from caching_kit_widgets.marks import Mark
from caching_kit_widgets.plot import Frame, Plot, ticks
from caching_kit_widgets.script import Source
from caching_kit_widgets.style import CURSOR, GUIDE, INK, KNOB, VERMILION, Pen
from caching_kit_widgets.words import number, power_of_ten

GROWTHS = {
    "50": grid.Growth.fixed(50),
    "4 · ⁴√N": grid.Growth.power(0.25, factor=4),
    "√N": grid.Growth.power(0.5),
    "⁴√N³": grid.Growth.power(0.75),
    "0.1 KN": grid.Growth.share(0.1),
    "0.5 KN": grid.Growth.share(0.5),
    "0.9 KN": grid.Growth.share(0.9),
    "KN − ⁴√N³": grid.Growth.spare(0.75),
    "KN − √N": grid.Growth.spare(0.5),
    "KN − ⁴√N": grid.Growth.spare(0.25),
    "KN − 1": grid.Growth.spare(0),
}
NAMES = list(GROWTHS)
STEP = 0.025  # of τ between two columns of the map, so that its borders fall where the laws' do
TAUS = np.arange(STEP / 2, 3, STEP)
NODES = 10 ** np.arange(2, 13)
SIDES = np.array([4, 6, 8, 12, 16, 20])
EXACT, LAW = paper.OPTIMUM.dots("exact optimum", size=5), Pen("the law", VERMILION, "--")
ROOT = GUIDE.but(label="√N")
PHASES = (
    Pen("bounded", "#9fd8c3", width=8),
    Pen("logarithmic", "#56b4e9", width=8),
    Pen("up to ⁴√N", "#fde3a7", width=8),
    Pen("⁴√N to √N", "#fbb454", width=8),
    Pen("√N", "#d55e00", width=8),
)


def tilings() -> ipw.Box:
    """Two ways for a network with K = 1 to grow."""
    plots = []
    for title, side, period in [
        ("N = 16, M = 4", 4, 2),
        ("N = 64, M = 4", 8, 2),
        ("N = 64, M = 64", 8, 8),
    ]:
        y, x = np.mgrid[:side, :side]
        held = (side - 1 - y) % period * period + x % period
        plot = paper.torus(title, side, width=250)
        paper.tint(plot, np.where(held == 0, 0, 6))
        plot.text(x, y, held + 1, size=12)
        plots.append(plot)
    return sketch(
        "Each node holds one file, and file 1 is lit. With 4 files, a copy is never more than 2 "
        "hops away. With a file for every node, the one copy recedes as the network grows.",
        *plots,
    )


def _law(exponent: float, growth: int, cache: int = 2) -> grid.Law:
    return grid.scaling_law(exponent=exponent, cache=cache, growth=GROWTHS[NAMES[growth]])


@functools.cache
def _phases() -> list[Mark]:
    def phase(law: grid.Law) -> int:
        return 0 if law.scales else 1 + int(np.digitize(law.power, [1e-9, 0.25 + 1e-9, 0.5 - 1e-9]))

    found = np.array([[phase(_law(tau, growth)) for tau in TAUS] for growth in range(len(NAMES))])
    plot = Plot(Frame(""))
    for kind, pen in enumerate(PHASES):
        # Runs of equal cells along a row become one box.
        row, edge = np.nonzero(np.diff(np.pad(found == kind, [(0, 0), (1, 1)]), axis=1))
        plot.boxes(edge[::2] * STEP, row[::2] - 0.47, edge[1::2] * STEP, row[::2] + 0.47, pen)
    # The logarithmic law holds on a line, which needs some width to be seen.
    rows = np.flatnonzero([phase(_law(1.5, growth)) == 1 for growth in range(len(NAMES))])
    plot.boxes(1.5 - STEP, rows - 0.47, 1.5 + STEP, rows + 0.47, PHASES[1])
    for border in (1, 1.5):
        plot.line([border, border], [-0.5, len(NAMES)], Pen(colour=INK, dashes=":", width=1))
    return plot.marks


def _costs(exponent: float, files: NDArray[np.int64], nodes: NDArray[np.int64], cache: int) -> Any:
    pairs = zip(files.tolist(), nodes.tolist(), strict=True)
    return np.array(
        [
            grid.zipf_replication(files=m, exponent=exponent, nodes=n, cache=cache).cost
            for m, n in pairs
        ]
    )


@functools.lru_cache(maxsize=32)
def _table(row: str, column: str) -> str:
    table = grid.law_table()
    head = "".join(
        f'<th scope="col">{escape(words)}</th>' for words in ["C grows as", *table.columns.values()]
    )
    body = ""
    for key, words in table.rows.items():
        body += f'<tr><th scope="row">{escape(words)}</th>'
        for other in table.columns:
            lit = ' class="ck-lit" aria-current="true"' * ((key, other) == (row, column))
            formula = re.sub(
                r"\^\((.*?)\)", r"<sup>\1</sup>", escape(table.cells[key, other].formula)
            )
            # On a phone a formula may wrap, but only between its factors.
            factors = " ".join(f"<span>{one}</span>" for one in re.split(" (?=[·/] )", formula))
            body += f"<td{lit}>{factors}</td>"
        body += "</tr>"
    return f'<table class="ck-laws"><tr>{head}</tr>{body}</table>'


def _choose(x: float, y: float) -> Values:
    return {"exponent": snapped(10 * x, 0, 30) / 10, "growth": snapped(y, 0, len(NAMES) - 1)}


def _view(*, exponent: float, growth: int, cache: int) -> View:
    law, files = (
        _law(exponent, growth, cache),
        GROWTHS[NAMES[growth]].files(nodes=NODES, cache=cache),
    )
    diagram = Plot(
        Frame(
            "How fast does C grow? (files M at left)",
            "Zipf exponent τ",
            "",
            (-0.05, 3.05),
            (-0.5, len(NAMES) - 0.5),
            x_ticks=ticks(0, 0.5, 1, 1.5, 2, 2.5, 3),
            y_ticks=tuple(enumerate(NAMES)),
            legend=PHASES,
        ),
        list(_phases()),
    )
    diagram.grip("Your network", exponent, growth, _choose, (0.1, 1), KNOB.but(size=13))
    cost, predicted = _costs(exponent, files, NODES, cache), law.predict(nodes=NODES, files=files)
    predicted = (
        predicted * cost[-1] / predicted[-1]
    )  # a law gives no constant, so match the last point
    plot = Plot(
        Frame(
            "The exact cost and the law",
            "nodes N",
            "cost C",
            (50, 2e12),
            (0.01, 1e7),
            x_log=True,
            y_log=True,
            legend=(EXACT, LAW, ROOT),
        )
    )
    plot.line(NODES, np.sqrt(NODES), ROOT)
    plot.line(NODES, predicted, LAW)
    plot.line(NODES, cost, EXACT)
    verdict = "stays bounded: the network scales" if law.scales else f"grows as {law.formula}"
    reading = (
        f"With τ = {exponent:.1f} and M = {NAMES[growth]}, {law.regime}, and C {verdict}. It is "
        f"{number(cost[4])} at a million nodes, and {number(cost[-1])} at 10¹²."
    )
    table = {
        "nodes": NODES,
        "files": files,
        "exact cost": cost,
        "law, matched at the end": predicted,
    }
    return View([diagram, plot], reading, table, _table(law.row, law.column))


def _code(*, growth: int, **values: float) -> str:
    return code.LAW(growth=Source(f"grid.{GROWTHS[NAMES[growth]]!r}"), **values)


def explorer() -> Explorer:
    """The phase diagram, tied to the exact cost and to Table I."""

    def point(panel: int, x: float, y: float) -> Values:
        return _choose(x, y) if panel == 0 else {}

    controls = {
        "exponent": paper.tau(0.8),
        "growth": scale("Files M", 5, {name: index for index, name in enumerate(NAMES)}),
        "cache": slider("Cache K (files a node)", 2, 1, 5),
    }
    return Explorer("The map of the laws", _view, controls, reset="Reset", point=point, code=_code)


def _measure(*, exponent: float, progress: Callable[[float], None]) -> Estimate:
    found = []
    for done, side in enumerate(SIDES.tolist(), start=1):
        wanted = popularity.zipf(files=side**2, exponent=exponent)
        placement = grid.place(wanted, side=side, cache=2, seed=1)
        found.append(grid.simulate_hops(placement, wanted, requests=2000, seed=1))
        progress(done / len(SIDES))
    mean, error = np.array([(hops.mean, hops.standard_error) for hops in found]).T / 2
    return Estimate(mean, error)


def _finite_view(*, exponent: float, result: Estimate | None = None) -> View:
    bound, sizes = paper.OPTIMUM.but(label="lower bound"), SIDES**2
    small = Plot(
        Frame(
            "Networks that we can build",
            "nodes N",
            "average link load",
            (0, 420),
            (0, 4),
            legend=(bound, paper.MEASURED),
        )
    )
    floor = grid.LINK_CONSTANT * _costs(exponent, sizes, sizes, 2)
    small.line(sizes, floor, bound)
    table: dict[str, Any] = {"small N": sizes, "lower bound": floor}
    if result:
        small.error_bars(sizes, result.mean, result.standard_error, paper.MEASURED)
        table |= {"simulated load": result.mean, "standard error": result.standard_error}
    slope, law = (
        np.diff(np.log10(_costs(exponent, NODES, NODES, 2))),
        _law(exponent, NAMES.index("0.5 KN")),
    )
    slopes = Plot(
        Frame(
            "Slope of log C against log N",
            "nodes N",
            "slope over the last factor of 10",
            (500, 2e12),
            (-0.02, 0.6),
            x_log=True,
            legend=(EXACT, LAW.but(label="the law's power of N")),
        )
    )
    slopes.upright(NODES[2], CURSOR)
    slopes.level(law.power, LAW)
    slopes.line(NODES[1:], slope, EXACT)
    near = grid.nearest_regime(files=NODES[2], exponent=exponent, nodes=NODES[2], cache=2)
    growth = "is bounded" if near.formula == "1" else f"grows as {near.formula}"
    reading = (
        f"At {power_of_ten(NODES[2])} nodes, the nearest regime says that C {growth}, "
        f"so the slope should tend to {law.power:.2f}. It is {slope[1]:.2f} there, and "
        f"{abs(slope[-1]):.2f} at 10¹² nodes."
    )
    return View([small, slopes], reading, table | {"large N": NODES[1:], "slope": slope})


def finite() -> Explorer:
    """M = N and K = 2: real small networks, and how slowly the laws set in."""
    controls = {"exponent": paper.tau(1.6)}
    return Explorer(
        "How large is large?",
        _finite_view,
        controls,
        reset="Reset",
        follow=_measure,
        code=code.FINITE,
    )
