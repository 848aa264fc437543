"""Lesson 8: Zipf popularity and a placement that favours popular files (the paper's Fig. 8)."""

import functools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from caching_kit import edge, popularity
from caching_kit.estimate import Estimate
from caching_kit_widgets.controls import slider
from caching_kit_widgets.edge import code, paper
from caching_kit_widgets.explorer import Explorer, View
from caching_kit_widgets.plot import Frame, Plot
from caching_kit_widgets.style import CURSOR, ECC, GUIDE, INK, MDS, MUTED, SKY, Pen

CACHES = np.arange(0, 101, 5)
FLAT = np.outer(CACHES / paper.FILES, np.ones(paper.FILES))
TOPS = [(10, 10), (50, 40), (100, 65), (400, 100)]  # of the axis, up to so many users
RANKS = np.arange(1, paper.FILES + 1)
SHARE, WANTED = (
    Pen("share cached", SKY, width=7),
    Pen("popularity ÷ that of file 1", INK, width=1.5),
)
TUNED = MDS.but(label="MDS")
SIMULATED = ECC.but(label="ECC, simulated", marker="o", size=3.5, width=1.4)


@functools.lru_cache(maxsize=32)
def _placements(exponent: float) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    wanted = popularity.zipf(files=paper.FILES, exponent=exponent)
    return wanted, edge.optimal_placement(wanted, cache=CACHES, both_share=0.2)


def _simulate(*, exponent: float, users: int) -> dict[str, Estimate]:
    wanted, placement = _placements(exponent)
    setting: dict[str, Any] = {"files": paper.FILES, "cache": CACHES, "popularity": wanted}
    setting |= {"trials": 1000, "seed": 1, **paper.split(users)}
    tuned = {s: edge.simulate_load(s, placement=placement, **setting) for s in paper.SCHEMES}
    return tuned | {"even": edge.simulate_load("ecc", placement=FLAT, **setting)}


def _view(
    *, exponent: float, cache: int, users: int, result: dict[str, Estimate] | None = None
) -> View:
    (wanted, placement), at = _placements(exponent), cache // 5
    shares = Plot(
        Frame(
            "What each relay stores",
            "file, most popular first",
            "share",
            (0, 101),
            (0, 1.04),
            legend=(SHARE, WANTED),
            width=290,
        )
    )
    shares.bars(RANKS, placement[at], SHARE, width=1)
    shares.line(RANKS, wanted / wanted[0], WANTED)
    tuned, even = (
        edge.placement_load("mds", wanted, placement=q, **paper.split(users))
        for q in (placement, FLAT)
    )
    load = Plot(
        Frame(
            "Mean load (paper's Fig. 8)",
            "cache M (files)",
            "mean load (files)",
            (-1, 101),
            (0, next(top for most, top in TOPS if users <= most)),
            legend=(TUNED, SIMULATED),
            width=290,
        )
    )
    reach = next(top for top in (5, 10, 20, 40, 100) if top > 1.05 * (even - tuned).max())
    lead = Plot(
        Frame(
            "Against even shares",
            "cache M (files)",
            "files saved by favouring the hits",
            (-1, 101),
            (-max(0.6 * reach, users / 50), reach),
            legend=(TUNED, SIMULATED),
            width=290,
        )
    )
    lead.level(0, GUIDE.but(dashes="-"))
    lead.text(
        3, 0.87 * lead.frame.y_limits[0], "below 0, even shares are better", MUTED, align="left"
    )
    for plot in (load, lead):
        plot.upright(cache, CURSOR)
    load.line(CACHES, tuned, TUNED)
    lead.line(CACHES, even - tuned, TUNED)
    table = {"cache": CACHES, "MDS, this placement": tuned, "MDS, even shares": even}
    if result:
        table |= {"ECC, simulated": result["ecc"].mean, "ECC, even shares": result["even"].mean}
        load.line(CACHES, result["ecc"].mean, SIMULATED)
        lead.line(CACHES, result["even"].mean - result["ecc"].mean, SIMULATED)
    table |= {"file": RANKS, "share cached": placement[at]}
    whole = np.count_nonzero(placement[at] == 1)
    partial = np.count_nonzero(placement[at]) - whole
    reading = (
        f"At M = {cache}, a relay stores {whole} files whole and {partial} in part. The MDS load "
        f"is {tuned[at]:.2f} files, against {even[at]:.2f} with even shares."
    )
    if result and tuned[at] > 0:
        mds, ecc = (result[scheme].mean[at] for scheme in paper.SCHEMES)
        reading += (
            f" ECC needs {ecc:.1f}, against {result['even'].mean[at]:.1f} with even shares. So "
            f"with this placement, ECC sends about {1 - ecc / mds if mds else 0:.0%} less than MDS."
        )
    return View([shares, load, lead], reading, table)


def explorer() -> Explorer:
    """Fig. 8, with the placement drawn."""
    controls = {
        "cache": slider("Cache M (files)", 20, 0, 100, 5),
        "exponent": slider("Zipf exponent α", 0.8, 0, 2, 0.1),
        "users": slider("Users (40% black, 40% white, 20% both)", 50, 10, 400, 10),
    }
    presets = {f"{users} users": {"users": users} for users in (10, 50, 100)}
    return Explorer(
        "Favour the popular files",
        _view,
        controls,
        presets=presets,
        follow=_simulate,
        code=code.POPULAR,
    )
