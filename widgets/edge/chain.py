"""Lesson 8: a chain of relays, and the two relays that it reduces to."""

from collections.abc import Sequence
from typing import Any

import ipywidgets as ipw
import numpy as np

from caching_kit import edge
from caching_kit.estimate import Estimate
from caching_kit_widgets.controls import choice, scale, slider
from caching_kit_widgets.edge import code, delivery, paper, pictures
from caching_kit_widgets.explorer import Explorer, View, sketch
from caching_kit_widgets.plot import Frame, Plot
from caching_kit_widgets.style import ECC, INK, MDS, WHITE, Pen
from caching_kit_widgets.words import listed

SHARES = np.linspace(0, 1, 5)
PATTERNS = {"alternating": "bw", "two by two": "bbww", "all black": "b"}
TWO = {"mds": MDS.but(label="MDS, two relays"), "ecc": ECC.but(label="ECC, two relays")}


def _colours(pattern: str, relays: int) -> list[str]:
    return [{"b": "black", "w": "white"}[letter] for letter in (pattern * relays)[:relays]]


def _chain(colours: Sequence[str], single: int, shared: int, height: int = 290) -> tuple[Plot, Any]:
    """The drawing, and where its relays stand."""
    plot = Plot(Frame("The chain", "", "", (0, 400), (290 - height, 290), kind="drawing"))
    x = 400 * (np.arange(len(colours)) + 0.5) / len(colours)
    plot.segments(200, 262, x, 190, paper.LINK.but(dashes="--"))
    paper.satellite(plot, 200, 274)
    between = (x[1:] + x[:-1]) / 2
    if shared:
        plot.segments(np.tile(between, 2), 135, np.r_[x[:-1], x[1:]], 162, paper.LINK)
        plot.line(between[:, None], 135 - 13 * np.arange(shared), paper.USERS["both"])
    for colour, fill in [("black", INK), ("white", WHITE)]:
        here = x[np.array(colours) == colour]
        if single:
            plot.segments(here, 162, here, 135, paper.LINK)
            plot.line(here[:, None], 135 - 13 * np.arange(single), paper.USERS[colour])
        plot.boxes(here - 15, 162, here + 15, 190, Pen(colour=INK, fill=fill, width=1.5))
    return plot, x


def example() -> ipw.Box:
    """Example 5: four relays, four users, four files."""
    plot, x = _chain(_colours("bw", 4), 1, 0, height=190)
    plot.text(x, 112, [f"wants {letter}" for letter in "ACBD"], size=12)
    done = edge.deliver(
        "ecc", library=delivery.LIBRARY, cache=2, fragments=2, black=[0, 1], white=[2, 3]
    )
    sent = listed(pictures.name("ecc", packet) for packet in done.transmissions)
    return sketch(
        f"Black relays hold the first half of every file, and white relays the second. The "
        f"satellite sends {sent}, and all four users are served.",
        plot,
    )


def _simulate(
    *, relays: int, single: int, shared: int, files: int, pattern: str
) -> dict[str, Estimate]:
    chain: dict[str, Any] = {"single": [single] * relays, "shared": [shared] * (relays - 1)}
    chain |= {"colours": _colours(pattern, relays), "files": files, "cache": SHARES * files}
    found = {s: edge.simulate_chain(s, trials=1000, seed=1, **chain) for s in paper.SCHEMES}
    return {
        s: Estimate(load.mean / files, load.standard_error / files) for s, load in found.items()
    }


def _view(
    *,
    relays: int,
    single: int,
    shared: int,
    files: int,
    pattern: str,
    result: dict[str, Estimate] | None = None,
) -> View:
    users: dict[str, Any] = edge.reduce_chain(
        single=[single] * relays, shared=[shared] * (relays - 1)
    )
    plot = Plot(
        Frame(
            "Two relays against the whole chain",
            "share of the library cached, M/N",
            "mean load ÷ N",
            (-0.02, 1.02),
            (-0.02, 1 if files < 100 else 0.8),
            legend=(
                *TWO.values(),
                *(p.but(label=f"{p.label[:3]}, chain") for p in paper.SIMULATED.values()),
            ),
        )
    )
    caches = np.arange(files + 1)
    table: dict[str, Any] = {"M/N": caches / files}
    for scheme, pen in TWO.items():
        table[pen.label] = edge.average_load(scheme, files=files, cache=caches, **users) / files
        plot.line(caches / files, table[pen.label], pen)
    table |= paper.draw_simulated(plot, SHARES, result)
    reading = (
        f"If the colours alternate, these {relays} relays act as two, with {users['black']} "
        f"black, {users['white']} white and {users['both']} grey users. At M = N/2 that predicts "
        f"an ECC load of {table[TWO['ecc'].label][files // 2] * files:.2f} files."
    )
    if result:
        reading += f" Simulated relay by relay, it is {result['ecc'].mean[2] * files:.2f}."
    return View([_chain(_colours(pattern, relays), single, shared)[0], plot], reading, table)


def _code(*, pattern: str, relays: int, **values: int) -> str:
    return code.CHAIN(colours=_colours(pattern, relays), **values)


def explorer() -> Explorer:
    """Section VI: the chain, simulated relay by relay."""
    controls = {
        "relays": slider("Relays T", 6, 2, 8),
        "single": slider("Users of each relay alone", 8, 0, 10),
        "shared": slider("Users between two neighbours", 4, 0, 10),
        "files": scale("Library N (files)", 100, {str(n): n for n in (4, 20, 100)}),
        "pattern": choice("Colours", "bw", PATTERNS),
    }
    presets = {"Example 5": {"relays": 4, "single": 1, "shared": 0, "files": 4}}
    card = Explorer(
        "Many relays", _view, controls, reset="Reset", presets=presets, follow=_simulate, code=_code
    )
    return paper.captioned(card, "Four relays")
