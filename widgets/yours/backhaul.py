"""The edge model on the reader's traffic: how large must the backhaul be?"""

from collections.abc import Callable
from typing import Any

import numpy as np

from caching_kit import data, edge
from caching_kit.estimate import Estimate
from caching_kit_widgets.controls import scale
from caching_kit_widgets.edge import paper
from caching_kit_widgets.explorer import Explorer, View
from caching_kit_widgets.plot import Frame, Plot
from caching_kit_widgets.style import GUIDE
from caching_kit_widgets.upload import Upload
from caching_kit_widgets.words import counted
from caching_kit_widgets.yours import code
from caching_kit_widgets.yours.traffic import Floats, top_items

OUTAGE = 0.01


def _network(files: int, share: float, users: int) -> dict[str, Any]:
    most = min(users, files)  # no load is larger
    return {
        "files": files,
        "cache": round(share * files),
        "capacity": np.arange(most + 1) if most > 10 else np.arange(10 * most + 1) / 10,
        **paper.split(users),
    }


def _simulate(
    *, traffic: data.PopularityData, share: float, users: int, progress: Callable[[float], None]
) -> dict[str, Estimate]:
    wanted, found = top_items(traffic)[0], {}
    network = _network(len(wanted), share, users)
    placement = edge.optimal_placement(wanted, cache=network["cache"], both_share=0.2)
    for done, scheme in enumerate(paper.SCHEMES, start=1):
        found[scheme] = edge.simulate_outage(
            scheme, popularity=wanted, placement=placement, trials=2000, seed=1, **network
        )
        progress(done / 2)
    return found


def _view(
    *,
    traffic: data.PopularityData,
    share: float,
    users: int,
    result: dict[str, Estimate] | None = None,
) -> View:
    wanted, warning = top_items(traffic)
    network = _network(len(wanted), share, users)
    pens = {
        scheme: pen.but(label=f"{pen.label}, equal popularity")
        for scheme, pen in paper.SCHEMES.items()
    }
    markers = {
        scheme: pen.but(label=f"{paper.SCHEMES[scheme].label}, this traffic")
        for scheme, pen in paper.SIMULATED.items()
    }
    plot = Plot(
        Frame(
            "Outage against capacity",
            "capacity C (files)",
            "outage probability",
            (0, float(network["capacity"][-1])),
            (3e-4, 1.5),
            y_log=True,
            legend=(*pens.values(), *markers.values()),
            width=420,
        )
    )
    plot.level(OUTAGE, GUIDE.but(dashes="-"))
    table: dict[str, Any] = {"capacity": network["capacity"]}
    for scheme, pen in pens.items():
        table[pen.label] = edge.outage(scheme, **network)
        plot.line(network["capacity"], table[pen.label], pen)
    table |= paper.draw_simulated(plot, network["capacity"], result, markers)

    def needs(mds: Floats, ecc: Floats) -> str:
        least = [network["capacity"][np.argmax(outage <= OUTAGE)] for outage in (mds, ecc)]
        return "{:g} files with MDS and {:g} with ECC".format(*least)

    reading = (
        f"Each relay caches {counted(network['cache'], 'file')}. For 1% outage, equally popular "
        f"files would need a backhaul of {needs(*(table[pen.label] for pen in pens.values()))}."
    )
    if result:
        reading += (
            " This traffic, cached as in lesson 8, needs about "
            f"{needs(result['mds'].mean, result['ecc'].mean)}."
        )
    if users >= 5 * len(wanted):
        reading += (
            f" With {users} users for {counted(len(wanted), 'item')}, nearly every item is always "
            "wanted, so the load hardly varies. Try fewer users."
        )
    top = -(-len(wanted) // 10)
    verdict = (
        "<b>breaks this</b>" if wanted[:top].sum() > 1.5 * top / len(wanted) else "is close to that"
    )
    note = (
        f"<p>The formulas assume equally popular files. This traffic {verdict}: "
        f"{wanted[:top].sum():.0%} of the requests are for the top {top:,} of its "
        f"{len(wanted):,} items.{warning}</p>"
    )
    return View([plot], reading, table, note)


def explorer(traffic: Upload) -> Explorer:
    """The edge model, with the paper's split of users."""
    shares = {f"{share:.0%}": share for share in (0, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7)}
    controls = {
        "share": scale("Share of the library cached", 0.2, shares),
        "users": scale(
            "Users at one time", 100, {str(users): users for users in (5, 10, 20, 50, 100, 150)}
        ),
    }
    return Explorer(
        "How large a backhaul?",
        _view,
        controls,
        reset="Reset",
        follow=_simulate,
        sources={"traffic": traffic},
        code=lambda **values: code.BACKHAUL(**values | {"traffic": traffic.source}),
    )
