"""The reader's traffic: its Zipf fit, the backhaul that it needs, the copies that it deserves."""

import functools
from collections.abc import Callable
from html import escape
from typing import Any

import ipywidgets as ipw
import numpy as np
from numpy.typing import NDArray

from caching_kit import data, edge, grid, popularity
from caching_kit.estimate import Estimate
from caching_kit_widgets.controls import scale, slider
from caching_kit_widgets.edge import paper
from caching_kit_widgets.explorer import Explorer, View, sketch
from caching_kit_widgets.plot import Frame, Plot, ticks
from caching_kit_widgets.style import BLUE, GUIDE, INK, VERMILION, Pen
from caching_kit_widgets.upload import Upload
from caching_kit_widgets.words import counted

MOST_FILES = 20_000  # in the two models; the fit takes every item
OUTAGE = 0.01
YOURS, FITTED = Pen(colour=INK).dots("these counts", size=3.5), Pen("fitted Zipf law", BLUE)
GUESS = Pen("your exponent", VERMILION, "--")
Floats = NDArray[np.float64]


@functools.lru_cache(maxsize=2)
def _fit(traffic: data.PopularityData) -> popularity.ZipfFit:
    return popularity.fit_zipf(traffic.counts)


def _ranks(items: int) -> NDArray[np.int64]:
    """As many ranks as a logarithmic axis can tell apart."""
    return np.unique(np.geomspace(1, items, 120).round().astype(int))


def _decade(value: float) -> float:
    return float(10 ** np.ceil(np.log10(value) + 0.01))


def _top(traffic: data.PopularityData) -> tuple[Floats, str]:
    """The popularity of the top files, and a warning if that leaves some out."""
    kept = traffic.counts[:MOST_FILES]
    share = kept.sum() / traffic.counts.sum()
    warning = f" Only the top {len(kept):,} items are used. They get {share:.1%} of the requests."
    return kept / kept.sum(), warning * (len(kept) < len(traffic.counts))


def four_counts() -> ipw.Box:
    """A Zipf law is a straight line on logarithmic axes."""
    ranks, counts, plots = np.arange(1, 5), np.array([120, 60, 40, 30]), []
    for title, log in [("Ordinary axes", False), ("Logarithmic axes", True)]:
        plot = Plot(
            Frame(
                title,
                "rank",
                "requests",
                (0.85, 4.6),
                (25, 150) if log else (0, 150),
                x_log=log,
                y_log=log,
                x_ticks=ticks(*ranks),
                y_ticks=ticks(*counts),
                width=330,
            )
        )
        smooth = np.linspace(1, 4, 30)
        plot.line(smooth, 120 / smooth, FITTED)
        plot.line(ranks, counts, YOURS.but(size=7))
        plots.append(plot)
    return sketch(
        "Four items with 120, 60, 40 and 30 requests. Doubling the rank halves the count.", *plots
    )


def _fit_view(*, traffic: data.PopularityData, exponent: float) -> View:
    counts, fit, ranks = traffic.counts, _fit(traffic), _ranks(len(traffic.counts))
    total, x_limits = counts.sum(), (0.8, 1.3 * len(counts))
    guess = total * popularity.zipf(files=len(counts), exponent=exponent)
    series = {FITTED: fit.expected, GUESS: guess, YOURS: counts}
    plot = Plot(
        Frame(
            "Requests by rank",
            "rank",
            "requests",
            x_limits,
            (_decade(counts[-1]) / 30, 2 * _decade(counts[0])),
            x_log=True,
            y_log=True,
            legend=(YOURS, FITTED, GUESS),
        )
    )
    shares = Plot(
        Frame(
            "Share of the top items",
            "number of top items",
            "share of all requests",
            x_limits,
            (0, 1.02),
            x_log=True,
            legend=(YOURS, FITTED, GUESS),
        )
    )
    for pen, values in series.items():
        plot.line(ranks, values[ranks - 1], pen)
        shares.line(ranks, values.cumsum()[ranks - 1] / total, pen)
    reading = (
        f"The most likely exponent is {fit.exponent:.3f}. That law gives the top item "
        f"{fit.expected[0] / total:.1%} of the requests, and it really gets "
        f"{counts[0] / total:.1%}. In the right panel, law and data differ by up to "
        f"{100 * fit.distance:.1f} percentage points."
    )
    # Sampling alone seldom opens a gap of 1.36/√n, and a gap under 2 points hardly matters.
    broken = fit.distance > max(1.36 / np.sqrt(total), 0.02)
    verdict = "<b>breaks this</b>, so use the counts themselves" if broken else "is close to one"
    note = f"<p>The scaling laws of lesson 11 assume a Zipf law. This traffic {verdict}.</p>"
    return View(
        [plot, shares],
        reading,
        {"item": traffic.items, "requests": counts, "fitted": fit.expected},
        note,
    )


def fit(traffic: Upload) -> Explorer:
    """The rank plot, with the fitted law and one of the reader's own."""
    controls = {"exponent": slider("Your exponent", 0.5, 0, 3, 0.05)}
    return Explorer("Is it Zipf?", _fit_view, controls, reset="Reset", sources={"traffic": traffic})


def _network(files: int, share: float, users: int) -> dict[str, Any]:
    groups = {"black": users * 2 // 5, "white": users * 2 // 5, "both": users // 5}
    return {
        "files": files,
        "cache": round(share * files),
        "capacity": np.arange(users + 1),
        **groups,
    }


def _simulate(
    *, traffic: data.PopularityData, share: float, users: int, progress: Callable[[float], None]
) -> dict[str, Estimate]:
    wanted, found = _top(traffic)[0], {}
    network = _network(len(wanted), share, users)
    placement = edge.optimal_placement(wanted, cache=network["cache"], both_share=0.2)
    for done, scheme in enumerate(paper.SCHEMES, start=1):
        found[scheme] = edge.simulate_outage(
            scheme, popularity=wanted, placement=placement, trials=2000, seed=1, **network
        )
        progress(done / 2)
    return found


def _backhaul_view(
    *,
    traffic: data.PopularityData,
    share: float,
    users: int,
    result: dict[str, Estimate] | None = None,
) -> View:
    wanted, warning = _top(traffic)
    network = _network(len(wanted), share, users)
    pens = {
        scheme: pen.but(label=f"{pen.label}, equal popularity")
        for scheme, pen in paper.SCHEMES.items()
    }
    plot = Plot(
        Frame(
            "Outage against capacity",
            "capacity C (files)",
            "outage probability",
            (0, users),
            (3e-4, 1.5),
            y_log=True,
            legend=(*pens.values(), *paper.SIMULATED.values()),
            width=500,
        )
    )
    plot.level(OUTAGE, GUIDE.but(dashes="-"))
    table: dict[str, Any] = {"capacity": network["capacity"]}
    for scheme, pen in pens.items():
        table[pen.label] = edge.outage(scheme, **network)
        plot.line(network["capacity"], table[pen.label], pen)
    table |= paper.draw_simulated(plot, network["capacity"], result)

    def needs(mds: Floats, ecc: Floats) -> str:
        return f"{np.argmax(mds <= OUTAGE)} files with MDS and {np.argmax(ecc <= OUTAGE)} with ECC"

    reading = (
        f"Each relay caches {counted(network['cache'], 'file')}. For 1% outage, equally popular "
        f"files would need a backhaul of {needs(*(table[pen.label] for pen in pens.values()))}."
    )
    if result:
        reading += (
            " This traffic, with a tuned placement, needs about "
            f"{needs(result['mds'].mean, result['ecc'].mean)}."
        )
    top = -(-len(wanted) // 10)
    verdict = (
        "<b>breaks this</b>" if wanted[:top].sum() > 1.5 * top / len(wanted) else "is close to that"
    )
    note = (
        f"<p>The formulas assume equally popular files. This traffic {verdict}: its top "
        f"{counted(top, 'item')} of {len(wanted):,} get {wanted[:top].sum():.0%} of the "
        f"requests.{warning}</p>"
    )
    return View([plot], reading, table, note)


def backhaul(traffic: Upload) -> Explorer:
    """The edge model, with the paper's split of users."""
    shares = {f"{share:.0%}": share for share in (0, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7)}
    controls = {
        "share": scale("Share of the library cached", 0.2, shares),
        "users": scale(
            "Users at one time", 100, {str(users): users for users in (10, 20, 50, 100, 150)}
        ),
    }
    return Explorer(
        "How large a backhaul?",
        _backhaul_view,
        controls,
        reset="Reset",
        follow=_simulate,
        sources={"traffic": traffic},
    )


def _copies_view(*, stations: data.StationData, traffic: data.PopularityData, room: float) -> View:
    (wanted, warning), nodes, exponent = (
        _top(traffic),
        len(stations.positions),
        _fit(traffic).exponent,
    )
    network: dict[str, Any] = {"nodes": nodes, "cache": int(np.ceil(room * len(wanted) / nodes))}
    best = grid.optimal_replication(wanted, **network)
    by_law = grid.optimal_replication(
        popularity.zipf(files=len(wanted), exponent=exponent), **network
    )
    ranks, copies = _ranks(len(wanted)), nodes * best.density
    plot = Plot(
        Frame(
            "Copies of each item",
            "rank",
            "copies",
            (0.8, 1.3 * len(traffic.counts)),
            (0.7, 1.5 * nodes),
            x_log=True,
            y_log=True,
            legend=(YOURS, FITTED),
            width=500,
        )
    )
    plot.line(ranks, nodes * by_law.density[ranks - 1], FITTED)
    plot.line(ranks, copies[ranks - 1], YOURS)
    by_law_cost = grid.replication_cost(wanted, density=by_law.density)
    excess = max(by_law_cost / best.cost - 1, 0) if best.cost else 0
    reading = (
        f"With {nodes:,} nodes that hold {network['cache']:,} each, the top item, "
        f"“{traffic.items[0][:60]}”, deserves {copies[0]:,.1f} copies, and "
        f"{counted(best.once, 'item')} only one. The cost of lesson 9 is {best.cost:.2f}. "
        f"Planning by the fitted law would cost {excess:.1%} more."
    )
    regime = grid.nearest_regime(files=len(wanted), exponent=min(exponent, 10), **network)
    note = (
        "<p>The model assumes nodes on a square torus, which real stations <b>always break</b>: "
        "we use only their number. In the nearest regime of lesson 11, the cost for M items has "
        f"the order {escape(regime.formula)}.{warning}</p>"
    )
    table = {"item": traffic.items[: len(wanted)], "share of requests": wanted, "copies": copies}
    return View([plot], reading, table, note)


def copies(stations: Upload, traffic: Upload) -> Explorer:
    """The grid model, with a node for each station."""
    rooms = {f"{room:g}×": room for room in (1.2, 1.5, 2, 3, 4, 6, 10, 20)}
    controls = {"room": scale("All the caches ÷ the library, at least", 3, rooms)}
    return Explorer(
        "How many copies?",
        _copies_view,
        controls,
        reset="Reset",
        sources={"stations": stations, "traffic": traffic},
    )
