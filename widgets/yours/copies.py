"""The grid model on the reader's files: how many copies does each item deserve?"""

from html import escape
from typing import Any

import numpy as np

from caching_kit import data, grid, popularity
from caching_kit_widgets.controls import scale
from caching_kit_widgets.explorer import Explorer, View
from caching_kit_widgets.plot import Frame, Plot, log_spaced, log_ticks
from caching_kit_widgets.upload import Upload
from caching_kit_widgets.yours import code
from caching_kit_widgets.yours.pictures import FITTED, YOURS
from caching_kit_widgets.yours.traffic import fitted, top_items


def _view(*, stations: data.StationData, traffic: data.PopularityData, room: float) -> View:
    (wanted, warning), nodes, exponent = (
        top_items(traffic),
        len(stations.positions),
        fitted(traffic).exponent,
    )
    network: dict[str, Any] = {"nodes": nodes, "cache": int(np.ceil(room * len(wanted) / nodes))}
    best = grid.optimal_replication(wanted, **network)
    by_law = grid.optimal_replication(
        popularity.zipf(files=len(wanted), exponent=exponent), **network
    )
    ranks, copies = log_spaced(len(wanted)), nodes * best.density
    # With few items, even the last has many copies.
    x_limits, fewest = (
        (0.8, 1.3 * len(traffic.counts)),
        10.0 ** np.floor(np.log10(copies.min() + 1e-9)),
    )
    y_limits = 0.7 * float(fewest), 1.5 * nodes
    plot = Plot(
        Frame(
            "Copies of each item",
            "rank",
            "copies",
            x_limits,
            y_limits,
            x_log=True,
            y_log=True,
            x_ticks=log_ticks(*x_limits),
            y_ticks=log_ticks(*y_limits),
            legend=(YOURS, FITTED),
            width=420,
        )
    )
    plot.line(ranks, nodes * by_law.density[ranks - 1], FITTED)
    plot.line(ranks, copies[ranks - 1], YOURS)
    by_law_cost = grid.replication_cost(wanted, density=by_law.density)
    excess = max(by_law_cost / best.cost - 1, 0) if best.cost else 0
    reading = (
        f"With {nodes:,} nodes that hold {network['cache']:,} each, the top item, "
        f"“{traffic.items[0][:60]}”, deserves {copies[0]:,.1f} copies, and the last "
        f"{copies[-1]:,.1f}. The mean price of a request, as in lesson 9, is "
        f"{best.cost:.2f}. Planning by the fitted law would cost {excess:.1%} more."
    )
    regime = grid.nearest_regime(files=len(wanted), exponent=min(exponent, 10), **network)
    note = (
        "<p>The model assumes nodes on a square torus, which real stations <b>always break</b>: "
        "we use only their number. In the cell of lesson 11's table that these numbers are closest "
        f"to, the price has the order {escape(regime.formula)}, where M is the number of "
        f"items.{warning}</p>"
    )
    table: dict[str, Any] = {
        "item": traffic.items[: len(wanted)],
        "share of requests": wanted,
        "copies": copies,
    }
    return View([plot], reading, table, note)


def explorer(stations: Upload, traffic: Upload) -> Explorer:
    """The grid model, with a node for each station."""
    rooms = {f"{room:g}×": room for room in (1.2, 1.5, 2, 3, 4, 6, 10, 20)}
    controls = {"room": scale("Total cache space, in whole libraries (at least)", 3, rooms)}
    return Explorer(
        "How many copies?",
        _view,
        controls,
        reset="Reset",
        sources={"stations": stations, "traffic": traffic},
        code=lambda room, **_: code.COPIES(
            stations=stations.source, traffic=traffic.source, room=room
        ),
    )
