"""Lessons 5 and 7: the mean load on the backhaul (the paper's Figs 5 to 7)."""

import functools
from typing import Any

import numpy as np

from caching_kit import edge
from caching_kit.estimate import Estimate
from caching_kit_widgets.controls import choice
from caching_kit_widgets.edge import code, paper
from caching_kit_widgets.explorer import Explorer, View
from caching_kit_widgets.plot import Frame, Plot, ticks
from caching_kit_widgets.style import CURSOR, ECC, GUIDE, INK, MDS, Pen

LEGEND = (MDS, ECC, *paper.SIMULATED.values())
Simulated = dict[str, Estimate]


def _sampled(files: int) -> np.ndarray:
    return np.arange(0, files + 1, max(1, files // 10))


def _simulate(files: int, *, black: int, white: int, both: int) -> Simulated:
    users = paper.Users(black=black, white=white, both=both)
    return {
        scheme: edge.simulate_load(scheme, files=files, cache=_sampled(files), seed=1, **users)
        for scheme in paper.SCHEMES
    }


def _loads(files: int, users: dict[str, int]) -> dict[str, np.ndarray]:
    caches = np.arange(files + 1)
    return {s: edge.average_load(s, files=files, cache=caches, **users) for s in paper.SCHEMES}


def _draw(plot: Plot, loads: dict[str, np.ndarray], cache: int, result: Simulated | None) -> View:
    caches = np.arange(len(loads["mds"]))
    plot.upright(cache, CURSOR)
    table: dict[str, Any] = {"cache": caches}
    for scheme, pen in paper.SCHEMES.items():
        plot.line(caches, loads[scheme], pen)
        table[pen.label] = loads[scheme]
    table |= paper.draw_simulated(plot, _sampled(caches[-1]), result)
    mds, ecc = loads["mds"][cache], loads["ecc"][cache]
    saving = (
        f"saves {mds - ecc:.2f} files, or {1 - ecc / mds:.0%}"
        if mds - ecc > 1e-9
        else "saves nothing"
    )
    reading = f"At M = {cache} the mean load is {mds:.2f} files with MDS and {ecc:.2f} with ECC, "
    reading += f"which {saving}."
    return View([plot], reading, table)


def _small_view(*, cache: int, result: Simulated | None = None, **users: int) -> View:
    frame = Frame(
        "A library of 4 files",
        "cache M (files)",
        "mean load (files)",
        (-0.1, 4.1),
        (-0.1, 4.1),
        x_ticks=ticks(*range(5)),
        legend=LEGEND,
        width=420,
    )
    return _draw(Plot(frame), _loads(4, users), cache, result)


def small() -> Explorer:
    """The network of lesson 5, averaged over its requests."""
    controls = {"cache": paper.cache(1, most=4), **paper.users(2, 2, 0, most=6)}
    follow = functools.partial(_simulate, 4)
    return Explorer(
        "Average over all requests",
        _small_view,
        controls,
        reset="Reset",
        follow=follow,
        code=code.SMALL_LOAD,
    )


def _others(also: str, users: dict[str, int]) -> list[dict[str, int]]:
    """The users of the thin curves."""
    if also == "fewer":
        return [{group: round(size / by) for group, size in users.items()} for by in (2, 10)]
    return [{"black": 0, "white": 0, "both": sum(users.values())}] if also else []


def _code(*, cache: int, also: str, **users: int) -> str:
    return code.LOAD(others=_others(also, users), **users)


def _view(*, cache: int, also: str, result: Simulated | None = None, **users: int) -> View:
    plot = Plot(
        Frame(
            "Mean load (paper's Figs 5 to 7)",
            "cache M (files)",
            "mean load (files)",
            (-1, 101),
            (-1, 70 if sum(users.values()) <= 115 else 100),
            legend=LEGEND,
        )
    )
    thin: dict[str, Any] = {}
    for other in _others(also, users):
        label = f"{sum(other.values())} users" if also == "fewer" else "all on both"
        curves = _loads(paper.FILES, other)
        for scheme, pen in paper.SCHEMES.items():
            plot.line(paper.CACHES, curves[scheme], pen.but(width=1))
            thin[f"{pen.label}, {label}"] = curves[scheme]
        plot.text(1, curves["ecc"][2 * len(label)] - 3, label, INK, 10, "left")  # under its end
    loads = _loads(paper.FILES, users)
    view = _draw(plot, loads, cache, result)
    saving = Plot(
        Frame(
            "What XOR saves",
            "cache M (files)",
            "MDS load − ECC load (files)",
            (-1, 101),
            (-0.2, 13),
        )
    )
    saving.upright(cache, CURSOR)
    saving.line(paper.CACHES, loads["mds"] - loads["ecc"], Pen(colour=INK))
    return View([plot, saving], view.reading, {**view.table, **thin})


def explorer() -> Explorer:
    """Figs 5, 6 and 7."""
    also = {
        "a half and a tenth of the users": "fewer",
        "all users on both relays": "both",
        "none": "",
    }
    controls = {
        **paper.users(40, 40, 20, most=100),
        "cache": paper.cache(20),
        "also": choice("Thin curves", "fewer", also),
    }
    presets: dict[str, dict[str, Any]] = {
        "Fig. 5": {"cache": 50},
        "Fig. 6": {"black": 10, "white": 10, "both": 80, "cache": 50},
        "Fig. 7": {"black": 50, "white": 50, "both": 0, "cache": 50, "also": "both"},
    }
    follow = functools.partial(_simulate, paper.FILES)
    card = Explorer("The mean load", _view, controls, presets=presets, follow=follow, code=_code)
    return paper.captioned(card, "Some grey users", "Mostly grey", "No grey")


def _error_view(*, cache: int, **users: Any) -> View:
    exact, plots, errors = _loads(paper.FILES, users), [], {}
    for form in ("as printed", "normalised"):
        for scheme, pen in paper.SCHEMES.items():
            approximate = edge.approximate_load(
                scheme,
                files=paper.FILES,
                cache=paper.CACHES,
                normalised=form == "normalised",
                **users,
            )
            errors[f"{pen.label} error, {form}"] = approximate - exact[scheme]
    worst = np.abs([*errors.values()]).max()  # one scale for both panels
    top = next(top for top in (0.5, 2, 10, 50, 500, 5000) if top >= worst)
    for form, title in [("as printed", "not normalised"), ("normalised", "normalised")]:
        plot = Plot(
            Frame(
                f"Normal curves, {title}",
                "cache M (files)",
                "approximate − exact load (files)",
                (0, 100),
                (-top, top),
                legend=(MDS, ECC),
            )
        )
        plot.upright(cache, CURSOR)
        plot.level(0, GUIDE.but(dashes="-"))
        for pen in (MDS, ECC):
            plot.line(paper.CACHES, errors[f"{pen.label} error, {form}"], pen)
        plots.append(plot)
    reading = (
        f"At M = {cache} the exact ECC load is {exact['ecc'][cache]:.2f} files. The approximation "
        f"is out by {errors['ECC error, as printed'][cache]:+.2f}, or by "
        f"{errors['ECC error, normalised'][cache]:+.2f} when normalised."
    )
    return View(plots, reading, {"cache": paper.CACHES, **errors})


def approximation() -> Explorer:
    """The error of the paper's normal approximation of the load."""
    controls = {**paper.users(40, 40, 20, most=60), "cache": paper.cache(20)}
    presets = {
        "100 users": {},
        "50": {"black": 20, "white": 20, "both": 10},
        "10": {"black": 4, "white": 4, "both": 2},
    }
    return Explorer(
        "The approximation's error", _error_view, controls, presets=presets, code=code.APPROXIMATION
    )
