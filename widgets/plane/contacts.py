"""Lesson 1: how far down the list of caches a client must go, and the zero vector."""

from typing import Any

import numpy as np

from caching_kit import plane
from caching_kit.estimate import Estimate
from caching_kit_widgets.controls import switch
from caching_kit_widgets.explorer import Explorer, View
from caching_kit_widgets.plane import code, paper
from caching_kit_widgets.plot import Frame, Plot, ticks
from caching_kit_widgets.style import CODED, CURSOR, GREY, UNCODED
from caching_kit_widgets.words import counted, number

CACHES = np.arange(1, 31)
PARTS = np.arange(1, 9)
CLIENTS = 2000


def _simulate_search(*, parts: int, field_size: int) -> dict[str, Estimate]:
    found = {}
    for strategy in paper.STRATEGIES:
        contacts = plane.sample_contacts(
            strategy, parts=parts, trials=CLIENTS, field_size=field_size, seed=1
        )
        found[strategy] = Estimate.of(contacts[:, -1:] < CACHES)
    return found


def _search_view(*, parts: int, field_size: int, result: dict[str, Estimate] | None = None) -> View:
    pens = {"uncoded": UNCODED.but(marker="s", size=5), "coded": CODED.but(marker="o", size=5)}
    useless = Plot(
        Frame(
            "Is the next cache useless?",
            "useful packets in hand, i",
            "probability",
            (-0.3, 8.3),
            (-0.03, 1.03),
            x_ticks=ticks(*range(9)),
            legend=(*pens.values(),),
        )
    )
    done = Plot(
        Frame(
            "Are the n nearest caches enough?",
            "caches looked at, n",
            "probability",
            (0, 30.5),
            (-0.03, 1.03),
            legend=(UNCODED, CODED, *paper.SIMULATED.values()),
        )
    )
    table: dict[str, Any] = {"caches n": CACHES}
    means = {}
    for strategy, pen in paper.STRATEGIES.items():
        chances = plane.useless_probability(strategy, parts=parts, field_size=field_size)
        # With the whole file in hand, every cache is useless.
        useless.line(np.arange(parts + 1), np.append(chances, 1), pens[strategy])
        law = plane.contact_pmf(strategy, parts=parts, caches=len(CACHES), field_size=field_size)
        enough = law[-1].cumsum()
        done.line(CACHES, enough, pen)
        table[f"enough, {strategy}"] = enough
        means[strategy] = plane.mean_contacts(strategy, parts=parts, field_size=field_size)[-1]
        if result:
            mean, error = result[strategy].mean, result[strategy].standard_error
            done.error_bars(CACHES, mean, error, paper.SIMULATED[strategy].but(size=4))
            table |= {f"simulated, {strategy}": mean, f"standard error, {strategy}": error}
    reading = (
        f"To collect {counted(parts, 'part')}, an uncoded client looks at {means['uncoded']:.2f} "
        f"caches on average, and a coded client at {means['coded']:.2f} (q = {field_size}). "
        f"No client can manage with fewer than {parts}."
    )
    return View([useless, done], reading, table)


def explorer() -> Explorer:
    """Lemma 1: the length of the search, exact and simulated."""
    controls = {"parts": paper.parts(4, most=8), "field_size": paper.field_size(2)}
    return Explorer(
        "How long is the search?",
        _search_view,
        controls,
        reset="Reset",
        follow=_simulate_search,
        code=code.SEARCH,
    )


def _simulate_cost(*, field_size: int, allow_zero: bool) -> Estimate:
    return plane.simulate(
        "coded",
        parts=PARTS,
        layout=plane.Poisson(density=paper.DENSITY),
        cost=plane.power_cost(exponent=2, max_distance=paper.REACH),
        layouts=CLIENTS,
        placements=1,
        field_size=field_size,
        allow_zero=allow_zero,
        seed=1,
    )


def _zero_view(
    *, parts: int, field_size: int, allow_zero: bool, result: Estimate | None = None
) -> View:
    setting: dict[str, Any] = {
        "parts": PARTS,
        "density": paper.DENSITY,
        "exponent": 2,
        "max_distance": paper.REACH,
    }
    uncoded = plane.uncoded_cost(**setting)
    coded = plane.coded_cost(**setting, field_size=field_size, allow_zero=allow_zero)
    plot = Plot(
        Frame(
            "Coded cost as a multiple of uncoded cost",
            "parts k",
            "coded ÷ uncoded",
            (0.7, 8.3),
            (0.4, 2.2),
            legend=(UNCODED, CODED, paper.SIMULATED["coded"]),
            width=420,
        )
    )
    plot.upright(parts, CURSOR)
    plot.level(1, UNCODED)
    plot.text(8.2, 1.08, "above this line, coding loses", GREY, align="right")
    plot.line(PARTS, coded / uncoded, CODED)
    table = {"parts": PARTS, "uncoded cost (m²)": uncoded, "coded cost (m²)": coded}
    if result:
        error = result.standard_error
        plot.error_bars(PARTS, result.mean / uncoded, error / uncoded, paper.SIMULATED["coded"])
        table |= {"simulated coded cost (m²)": result.mean, "standard error (m²)": error}
    ratio = coded[parts - 1] / uncoded[parts - 1]
    verdict = (
        "the two tie" if np.isclose(ratio, 1) else f"coding {'loses' if ratio > 1 else 'wins'}"
    )
    reading = (
        f"With k = {parts}, q = {field_size} and the zero vector "
        f"{'allowed' if allow_zero else 'excluded'}, the mean cost is {number(coded[parts - 1])} "
        f"m² coded and {number(uncoded[parts - 1])} m² uncoded: {verdict}."
    )
    return View([plot], reading, table)


def zero_vector() -> Explorer:
    """Theorem 1 fails when a cache may draw the zero vector."""
    controls = {
        "allow_zero": switch("Allow the zero vector"),
        "parts": paper.parts(2, most=8),
        "field_size": paper.field_size(2),
    }
    return Explorer(
        "With and without the zero vector",
        _zero_view,
        controls,
        reset="Reset",
        follow=_simulate_cost,
        code=code.ZERO_VECTOR,
    )
