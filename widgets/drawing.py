"""One call that draws a result of the library as the lessons do."""

from typing import Any

from matplotlib.axes import Axes

from caching_kit_widgets import render
from caching_kit_widgets.plot import Plot


def draw(result: Any, ax: Axes | None = None, **options: Any) -> Axes:
    """Draw a result with Matplotlib, as the lessons do.

    Parameters
    ----------
    result
        What the library returned, or a `Plot` of your own.

        ==========================================  ============================================
        `plane.Retrieval`                           the stations, and whom the client contacted
        `plane.Layout`, `data.StationData`          a map; of a random layout, one sample of it
        `edge.Delivery`                             the caches, the packets and the users
        `grid.Replication`                          each file's density, and the three sets
        `grid.Placement`, `Solution`, `Cells`       one file's copies, and the nodes they serve
        `grid.Traffic`                              the load of every link
        `popularity.ZipfFit`, `data.PopularityData` the counts by rank, and the fitted law
        ==========================================  ============================================
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, on a new pyplot figure.
    **options
        `file`, counted from 0, for a placement. `seed` for a random layout.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on, so that you can add to them.

    Examples
    --------
    ::

        wanted = popularity.zipf(files=100, exponent=0.8)
        placement = grid.place(wanted, side=16, cache=2, seed=1)
        figure, (left, right) = plt.subplots(1, 2, figsize=(10, 5))
        draw(placement, left, file=2)
        draw(grid.route(placement, wanted), right)
    """
    if ax is not None and not isinstance(ax, Axes):
        raise ValueError(f"ax must be one Matplotlib Axes, got {type(ax).__name__}")
    plot = picture(result, **options)
    if plot is None:
        raise ValueError(
            f"draw has no picture of a result of type {type(result).__name__}: help(draw) lists "
            "what it takes. For numbers, use plt.plot or explore."
        )
    return render.on_axes(plot, ax)


def picture(result: Any, **options: Any) -> Plot | None:
    """The lessons' picture of a result, if there is one."""
    # Imported here, so that a lesson loads only its own paper.
    from caching_kit import data, edge, grid, plane, popularity
    from caching_kit_widgets.edge import pictures as of_edge
    from caching_kit_widgets.grid import pictures as of_grid
    from caching_kit_widgets.plane import pictures as of_plane
    from caching_kit_widgets.yours import pictures as of_data

    pictures: list[tuple[type, Any, set[str]]] = [
        (Plot, lambda plot: plot, set()),
        (plane.Retrieval, of_plane.retrieval, set()),
        (plane.Layout, of_plane.layout, {"seed"}),
        (data.StationData, lambda found: of_plane.layout(of_plane.layout_of(found)), set()),
        (edge.Delivery, of_edge.delivery, set()),
        (grid.Replication, of_grid.replication, set()),
        (grid.Placement, of_grid.placement, {"file"}),
        (grid.Solution, lambda best, **k: of_grid.placement(best.placement, **k), {"file"}),
        (grid.Cells, of_grid.cells, set()),
        (grid.Traffic, of_grid.traffic, set()),
        (popularity.ZipfFit, of_data.fit, set()),
        (data.PopularityData, lambda log: of_data.fit(popularity.fit_zipf(log.counts)), set()),
    ]
    for kind, make, allowed in pictures:
        if isinstance(result, kind):
            if unknown := options.keys() - allowed:
                takes = f"only {min(allowed)}" if allowed else "no option"
                raise ValueError(f"a {kind.__name__} is drawn with {takes}, got {min(unknown)}")
            return make(result, **options)
    return None
