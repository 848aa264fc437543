"""Lessons 9 and 10: the reader puts copies of one file on a small torus."""

import numpy as np

from caching_kit import grid
from caching_kit_widgets.controls import Held, choice
from caching_kit_widgets.explorer import Explorer, View
from caching_kit_widgets.grid import code, paper
from caching_kit_widgets.grid.pictures import COPY, HEAT, Links, heat
from caching_kit_widgets.handles import toggled
from caching_kit_widgets.plot import Plot
from caching_kit_widgets.style import GREY, INK, WHITE, Pen
from caching_kit_widgets.words import counted

SIDE = 8  # of lesson 9's grids
GRIDS = {"left": "Grid 1", "right": "Grid 2"}
WIDEST = 7  # of lesson 10's. A node is numbered on this grid, and smaller ones are its middle.
LOADS = [0.01, 1.01, 2.01, 4.01, 8.01]
PENS = tuple(
    pen.but(label=label)
    for pen, label in zip(
        HEAT, ["idle", "up to 1", "up to 2", "up to 4", "up to 8", "above 8"], strict=True
    )
)


def _keys(plot: Plot, name: str, nodes: np.ndarray, copies: tuple[int, ...]) -> None:
    """A button on each node. The last copy in sight cannot be taken away."""
    last = np.isin(nodes, copies).sum() == 1
    for (y, x), node in np.ndenumerate(nodes):
        held = node in copies
        values = {} if held and last else {name: toggled(copies, int(node))}
        plot.key(f"column {x + 1}, row {y + 1}", (x - 0.5, y - 0.5, x + 0.5, y + 0.5), values, held)


def _cells(name: str, copies: tuple[int, ...]) -> tuple[Plot, float]:
    nodes, (y, x) = np.arange(SIDE**2).reshape(SIDE, SIDE), np.mgrid[:SIDE, :SIDE]
    holds = np.isin(nodes, copies)
    served = grid.cells(grid.Placement(holds=holds[None]), file=0)
    apart = np.abs(np.dstack([y, x])[:, :, None] - np.argwhere(holds))
    hops = np.minimum(apart, SIDE - apart).sum(axis=-1)
    tied = (hops == served.distance[..., None]).sum(axis=-1) > 1
    plot = paper.torus(f"{GRIDS[name]}: press a node", SIDE, width=300)
    paper.tint(plot, np.where(tied, -1, served.owner))
    plot.text(x[~holds], y[~holds], served.distance[~holds], size=13)
    plot.line(x[holds], y[holds], Pen(colour=INK).dots(size=15))
    _keys(plot, name, nodes, copies)
    return plot, float(served.distance.mean())


def _diamonds_view(**grids: tuple[int, ...]) -> View:
    plots, means = zip(*(_cells(name, copies) for name, copies in grids.items()), strict=True)
    reading = " ".join(
        f"{GRIDS[name]} has {counted(len(set(copies)), 'copy', 'copies')} for 64 nodes: "
        f"{mean:.2f} hops on average."
        for (name, copies), mean in zip(grids.items(), means, strict=True)
    )
    return View(plots, reading, {"mean hops": means})


def diamonds() -> Explorer:
    """Hops to the nearest copy. It opens on evenly spread copies, at two densities."""
    y, x = np.divmod(np.arange(SIDE**2), SIDE)
    controls = {
        name: Held(
            np.flatnonzero(((x + y) % step == 0) & ((x - y) % step == 0)).tolist(),
            0,
            SIDE**2 - 1,
            (1, SIDE**2),
        )
        for name, step in [("left", 4), ("right", 8)]
    }
    return Explorer("Count the hops", _diamonds_view, controls, reset="Reset", code=code.DIAMONDS)


def _nodes(side: int) -> np.ndarray:
    cut = slice((WIDEST - side) // 2, (WIDEST + side) // 2)
    return np.arange(WIDEST**2).reshape(WIDEST, WIDEST)[cut, cut]


def _in_sight(side: int, copies: tuple[int, ...]) -> tuple[int, ...]:
    """With one in the middle, if all the copies lie outside a smaller torus."""
    copies = tuple(dict.fromkeys(copies))
    return copies if np.isin(_nodes(side), copies).any() else (*copies, WIDEST**2 // 2)


def _funnel_view(*, side: int, copies: tuple[int, ...]) -> View:
    nodes, copies = _nodes(side), _in_sight(side, copies)
    holds = np.isin(nodes, copies)
    traffic = grid.route(grid.Placement(holds=holds[None]), [1])
    start, step, load = Links.of(traffic)
    plot = paper.torus("Press a node to add or remove a copy", side, PENS, width=360)
    heat(plot, traffic, np.digitize(load, LOADS), PENS, width=9 - side / 2)
    if side <= 5:
        wraps = (start + step).max(axis=1) == side  # such a link has a label on each stub
        middle = np.minimum(start + step / 2, side - 0.7)
        middle = np.vstack([middle, (start - (side - 0.7) * step)[wraps]])
        # A label on a level stub would hide all of it, so it goes above.
        middle[(middle[:, 0] < 0) | (middle[:, 0] > side - 1), 1] += 0.04 * side
        labels = np.append(load, load[wraps])
        x, y = middle[labels > 0].T
        wide, high = 0.04 * side, 0.022 * side
        plot.boxes(x - wide, y - high, x + wide, y + high, Pen(colour=WHITE, alpha=0.9))
        plot.text(x, y, [f"{value:.3g}" for value in labels[labels > 0].round(2)], size=12)
    plot.points(start[: side**2], Pen(colour=GREY).dots(size=13, fill=WHITE))
    plot.points(np.argwhere(holds)[:, ::-1], COPY.but(size=18))
    _keys(plot, "copies", nodes, copies)
    reading = (
        f"With {counted(int(holds.sum()), 'copy', 'copies')}, the {side**2} requests make "
        f"{load.sum():.0f} hops in all. Shared among {len(load)} links, that is an average load of "
        f"{traffic.average:.2f}. The worst link carries {traffic.worst:.3g}."
    )
    return View([plot], reading, {"load": load})


def funnel() -> Explorer:
    """The load of every link, for copies of one file. It opens on one copy among nine nodes."""
    controls = {
        "side": choice("Torus", 3, {f"{side} × {side}": side for side in (3, 5, WIDEST)}),
        "copies": Held((WIDEST**2 // 2,), 0, WIDEST**2 - 1, (1, WIDEST**2)),
    }
    return Explorer(
        "Heat up the links",
        _funnel_view,
        controls,
        reset="Reset",
        code=lambda side, copies: code.FUNNEL(
            holds=np.isin(_nodes(side), _in_sight(side, copies)).astype(int).tolist()
        ),
    )
