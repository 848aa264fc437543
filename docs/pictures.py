"""Redraw the pictures of the course map in notebooks/images, from the lessons' own explorers."""

from dataclasses import replace
from pathlib import Path

from matplotlib.figure import Figure

from caching_kit_widgets import Explorer, ledger, render, upload
from caching_kit_widgets.beyond import evicting, mixing
from caching_kit_widgets.edge import bins, chain, delivery, outage
from caching_kit_widgets.grid import scaling, torus
from caching_kit_widgets.plane import cost, neighbours, planner, retrieval
from caching_kit_widgets.yours import traffic

FOLDER = Path(__file__).parents[1] / "notebooks/images"


def save(lesson: int, explorer: Explorer, panel: int = 0) -> None:
    """One panel's marks, without its axes."""
    explorer.settle()
    plot = explorer.shown.plots[panel]
    with render.look():
        figure = Figure()
        render.compose([replace(plot, frame=replace(plot.frame, title="", legend=()))], figure)
        figure.axes[0].set_axis_off()
        figure.savefig(
            FOLDER / f"{lesson:02}.png", dpi=80, bbox_inches="tight", metadata={"Software": None}
        )


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    save(1, retrieval.explorer())
    save(2, cost.miss_explorer())
    save(3, neighbours.explorer().set(order=10))
    save(4, planner.explorer())
    save(5, delivery.explorer().set(cache=2, step=4))
    save(6, bins.explorer().set(black=16, white=12, both=16))
    save(7, outage.explorer().set(cache=30))
    save(8, chain.explorer())
    save(9, torus.explorer())
    save(10, torus.explorer().set(policy="random"), panel=1)
    save(11, scaling.explorer())
    save(12, traffic.explorer(upload.traffic()))
    save(13, ledger.explorer().set(status="all"))
    save(14, evicting.explorer().set(favourites=(2, 2, 2)))
    save(15, mixing.explorer().choose("Show a solution"))
