"""Lesson 10: real placements on the torus, and the load on each link."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from caching_kit import grid, popularity
from caching_kit.estimate import Estimate
from caching_kit_widgets.controls import choice, slider
from caching_kit_widgets.explorer import Explorer, View
from caching_kit_widgets.grid import code, paper, pictures
from caching_kit_widgets.grid.pictures import Links
from caching_kit_widgets.grid.placing import funnel as funnel
from caching_kit_widgets.plot import Frame, Plot
from caching_kit_widgets.style import GREY, Pen
from caching_kit_widgets.words import counted

Progress = Callable[[float], None]
POLICIES = {
    "optimal densities": "optimal",
    "proportional": "proportional",
    "uniform": "uniform",
    "random": "random",
    "one copy each": "single",
}
NETWORKS = {
    "16 × 16, M = 100, K = 2": (16, 100, 2),
    "32 × 32, M = 500, K = 4": (32, 500, 4),
    "16 × 16, M = 512, K = 2: full": (16, 512, 2),
}


def _bound(wanted: Any, side: int, cache: int) -> float:
    return grid.LINK_CONSTANT * grid.optimal_replication(wanted, nodes=side**2, cache=cache).cost


class _Network(NamedTuple):
    placement: grid.Placement
    traffic: grid.Traffic
    bound: float
    heat: Plot


def _build(
    *, policy: str, exponent: float, network: tuple[int, int, int], progress: Progress
) -> _Network:
    side, files, cache = network
    wanted = popularity.zipf(files=files, exponent=exponent)
    placement = grid.place(wanted, side=side, cache=cache, policy=policy, seed=1, progress=progress)
    # A torus can be cut open anywhere. Cut it so that a copy of the top file is in the middle.
    shift = side // 2 - np.argwhere(placement.holds[0])[0]
    placement = grid.Placement(holds=np.roll(placement.holds, shift, axis=(1, 2)))
    traffic = grid.route(placement, wanted)
    return _Network(placement, traffic, _bound(wanted, side, cache), pictures.traffic(traffic))


def _view(
    *, file: int, network: tuple[int, int, int], result: _Network | None = None, **_: Any
) -> View:
    if result is None:
        empty = [pictures.empty_cells(network[0]), pictures.empty_traffic(network[0])]
        return View(empty, f"Placing {network[1]} files, and routing every request…")
    served, traffic = grid.cells(result.placement, file=file - 1), result.traffic
    reading = (
        f"File {file} has {counted(len(served.sites), 'copy', 'copies')}, "
        f"{served.distance.mean():.2f} hops away on average. The average link carries "
        f"{traffic.average:.2f}, which is {traffic.average / result.bound:.2f} times the lower "
        f"bound. The worst carries {traffic.worst:.2f}, "
        f"or {traffic.worst / traffic.average:.1f} times the average."
    )
    start, step, load = Links.of(traffic)
    table = {"x": start[:, 0], "y": start[:, 1], "link is vertical": step[:, 1], "load": load}
    return View([pictures.cells(served), result.heat], reading, table)


def explorer() -> Explorer:
    """One file's cells, and the heat map of all the traffic."""
    controls = {
        "file": slider("File to show (top 100)", 3, 1, 100),
        "policy": choice("Replication", "optimal", POLICIES),
        "exponent": choice("Zipf exponent τ", 0.8, {str(tau): tau for tau in (0.8, 1.2, 2.0)}),
        "network": choice("Network", (16, 100, 2), NETWORKS),
    }
    return Explorer(
        "Walk the torus", _view, controls, reset="Reset", follow=_build, code=code.TORUS
    )


def _race(
    *, exponent: float, cache: int, progress: Progress
) -> list[tuple[grid.Traffic, Estimate]]:
    wanted, found = popularity.zipf(files=100, exponent=exponent), []
    for done, policy in enumerate(POLICIES.values(), start=1):
        placement = grid.place(wanted, side=16, cache=cache, policy=policy, seed=1)
        hops = grid.simulate_hops(placement, wanted, requests=1000, seed=1)
        found.append((grid.route(placement, wanted), hops))
        progress(done / len(POLICIES))
    return found


def _race_view(
    *, exponent: float, cache: int, result: list[tuple[grid.Traffic, Estimate]] | None = None
) -> View:
    bound = _bound(popularity.zipf(files=100, exponent=exponent), 16, cache)
    bar, floor = (
        Pen("exact", "#bfe0f5", width=8),
        paper.OPTIMUM.but(label="lower bound"),
    )
    sampled, x = paper.MEASURED.but(label="1,000 requests: hops ÷ 2"), np.arange(len(POLICIES))
    names = tuple(enumerate(["optimal", "proport.", "uniform", "random", "one copy"]))
    average = Plot(
        Frame(
            "Average link",
            "",
            "load",
            (-0.6, 4.6),
            (0, 4.8),
            x_ticks=names,
            legend=(bar, floor, sampled),
        )
    )
    top = 15 if exponent <= 0.9 else 60
    worst = Plot(
        Frame("Worst link", "", "load", (-0.6, 4.6), (0, top), x_ticks=names, legend=(bar, floor))
    )
    table: dict[str, Any] = {"replication": list(POLICIES), "lower bound": bound}
    reading = f"No placement can bring the average link below {bound:.2f}."
    if result:
        table |= {"average": [t.average for t, _ in result], "worst": [t.worst for t, _ in result]}
        average.bars(x, table["average"], bar)
        mean, error = np.array([(hops.mean, hops.standard_error) for _, hops in result]).T / 2
        average.error_bars(x, mean, error, sampled)
        average.text(
            x, np.add(table["average"], 0.25), [f"{load:.2f}" for load in table["average"]]
        )
        worst.bars(x, table["worst"], bar)
        worst.text(x, np.add(table["worst"], top / 24), [f"{load:.1f}" for load in table["worst"]])
        reading += (
            f" The optimal densities reach {table['average'][0]:.2f}, proportional copies "
            f"{table['average'][1]:.2f}, and one copy of each file {table['average'][-1]:.2f}."
        )
    for plot in (average, worst):
        plot.level(bound, floor)
    return View([average, worst], reading, table)


def race() -> Explorer:
    """Five ways to fill a 16 × 16 torus with 100 files."""
    controls = {"exponent": paper.tau(0.8), "cache": slider("Cache K (files a node)", 2, 1, 6)}
    return Explorer(
        "Five ways to replicate", _race_view, controls, reset="Reset", follow=_race, code=code.RACE
    )


def _solve(*, files: int, exponent: float, progress: Progress) -> dict[str, grid.Solution]:
    wanted, solved = popularity.zipf(files=files, exponent=exponent), {}
    for done, problem in enumerate(["TC", "AL", "WL"], start=1):
        solved[problem] = grid.solve_exactly(problem, wanted, side=3, cache=1)
        progress(done / 3)
    return solved


def _exact_view(
    *, files: int, exponent: float, result: dict[str, grid.Solution] | None = None
) -> View:
    costs = {"CD": _bound(popularity.zipf(files=files, exponent=exponent), 3, 1)}
    costs |= {problem: solution.cost for problem, solution in (result or {}).items()}
    bars = Plot(
        Frame(
            "Four problems, each at its best",
            "",
            "link load",
            (-0.6, 3.6),
            (0, 0.7),
            x_ticks=tuple(enumerate(["CD", "TC", "AL", "WL"])),
        )
    )
    x, heights = np.arange(len(costs)), np.array([*costs.values()])
    bars.bars(x, heights, Pen(colour="#bfe0f5"))
    bars.text(x, heights + 0.03, [f"{cost:.3f}" for cost in heights])
    best = paper.torus("The best placement for WL", 3, width=270)
    reading = " ≤ ".join(f"{cost:.3f} ({problem})" for problem, cost in costs.items()) + "."
    if result:
        holds = result["WL"].placement.holds
        held = np.where(holds.any(axis=0), holds.argmax(axis=0), -1)
        paper.tint(best, held)
        y, column = np.nonzero(held >= 0)
        best.text(column, y, [f"file {file + 1}" for file in held[held >= 0]], size=14)
    else:
        best.text(1, 1, "not solved yet", GREY, 13)
        reading += " The other three need a search: press the button."
    return View([bars, best], f"Least load: {reading}", {"problem": list(costs), "load": heights})


def exact() -> Explorer:
    """Problems 1 to 4, solved exactly on a 3 × 3 torus with K = 1."""
    controls = {
        "exponent": slider("Zipf exponent τ", 1, 0, 2, 0.5),
        "files": slider("Files M", 3, 2, 4),
    }
    return Explorer(
        "Nine nodes, solved exactly",
        _exact_view,
        controls,
        reset="Reset",
        tasks={"Solve exactly": _solve},
        code=code.EXACT,
    )
