"""Lesson 1: the reader is the client, and picks caches along a street."""

from functools import reduce
from operator import xor

import numpy as np

from caching_kit_widgets.controls import Held, choice
from caching_kit_widgets.explorer import Explorer, View
from caching_kit_widgets.handles import toggled
from caching_kit_widgets.plane import code, paper
from caching_kit_widgets.plane.pictures import CLIENT, TINTS
from caching_kit_widgets.plot import Frame, Plot
from caching_kit_widgets.style import GREY, GUIDE, INK, MUTED, PALE, WHITE, Pen
from caching_kit_widgets.words import listed, lowered
from caching_kit_widgets.xor import pieces, recipes

FILE = [0b0110, 0b0011, 0b1010]
CACHES = 7  # on a street. A pick is 0 to 6 on the uncoded street, and 7 to 13 on the coded.
STREETS = {
    2: {"uncoded": [1, 1, 1, 2, 1, 2, 2], "coded": [1, 3, 2, 1, 3, 3, 2]},
    3: {"uncoded": [1, 1, 2, 1, 2, 4, 2], "coded": [3, 6, 5, 7, 2, 3, 4]},
}


def _name(packet: int) -> str:
    return " ⊕ ".join(f"x{lowered(part + 1)}" for part in pieces(packet)) or "nothing"


def _bits(packet: int) -> str:
    return f"{reduce(xor, (FILE[part] for part in pieces(packet)), 0):04b}"


def _eliminate(rows: list[int], packet: int) -> tuple[list[int], int]:
    """Gauss's method: the rows that cancel a packet's parts in turn, and what is left of it.

    No two rows begin with the same part.
    """
    cancelling = []
    for row in sorted(rows, key=pieces):
        if pieces(row)[0] in pieces(packet):
            cancelling.append(row)
            packet ^= row
    return cancelling, packet


def _useful(street: list[int], picks: list[int]) -> list[int]:
    """The picked caches that told the client something new."""
    useful: list[int] = []
    for cache in picks:
        if street[cache] not in recipes(street[one] for one in useful):
            useful.append(cache)
    return useful


def _streets(parts: int, picked: tuple[int, ...], picks: dict[str, list[int]]) -> Plot:
    plot = Plot(Frame("Press a cache to fetch it", "", "", (0, 400), (0, 280), kind="drawing"))
    x = 54 + 53 * np.arange(CACHES)
    for row, (strategy, street) in enumerate(STREETS[parts].items()):
        y, pen = 207 - 142 * row, paper.STRATEGIES[strategy]
        useful = _useful(street, picks[strategy])
        useless = [cache for cache in picks[strategy] if cache not in useful]
        plot.text(2, y + 60, strategy.capitalize(), pen.colour, 14, "left")
        plot.line([12, x[-1]], [y, y], GUIDE)
        plot.line(12, y, CLIENT.but(size=20))
        for caches, look in [
            (range(CACHES), Pen(colour=GREY, fill=WHITE, width=1)),
            (useless, Pen(colour=GREY, fill=PALE, width=1)),
            (useful, Pen(colour=pen.colour, fill=TINTS[strategy])),
        ]:
            at = x[list(caches)]
            plot.boxes(at - 23, y - 32, at + 23, y + 32, look)
        plot.text(x, y - 44, [f"{100 * (cache + 1)} m" for cache in range(CACHES)], MUTED)
        plot.text(x[useful], y + 42, "useful", pen.colour, 12)
        plot.text(x[useless], y + 42, "useless", MUTED, 12)
        for cache, packet in enumerate(street):
            lines = _name(packet).replace(" ⊕", "\n⊕").split("\n")
            plot.text(
                x[cache], y + 9 * (len(lines) - 1) - 18 * np.arange(len(lines)), lines, size=15
            )
            pick, corners = row * CACHES + cache, (x[cache] - 25, y - 34, x[cache] + 25, y + 34)
            label = f"{strategy} cache at {100 * (cache + 1)} m, holding {_name(packet)}"
            plot.key(label, corners, {"picked": toggled(picked, pick)}, pick in picked)
    return plot


def _working(strategy: str, parts: int, packets: list[int]) -> Plot:
    """The last packet against the equations in hand, and those equations afterwards."""
    plot = Plot(
        Frame("The client's working", "", "", (0, 330), (0, 280), kind="drawing", width=338)
    )

    def equation(y: float, words: str, packet: int) -> None:
        x = 150 + 40 * np.array(pieces(packet))
        plot.text(124, y, words, MUTED, 12, "right")
        plot.boxes(x - 12, y - 11, x + 12, y + 11, Pen(colour=TINTS[strategy]))
        plot.text(x, y, [_name(1 << part) for part in pieces(packet)], size=14)
        plot.text(x[1:] - 20, y, "⊕", size=12)
        plot.text(190, y, "" if packet else "nothing", size=14)
        plot.text(258, y, f"= {_bits(packet)}", size=14, align="left")

    if not packets:
        plot.text(165, 150, "Nothing has been fetched yet.", MUTED, 14)
        return plot
    rows: list[int] = []
    for packet in packets:
        cancelling, left = _eliminate(rows, packet)
        rows += [left] if left else []
    plot.text(2, 267, f"The newest {strategy} packet", INK, 14, "left")
    equation(240, "fetched", packets[-1])
    for number, row in enumerate(cancelling, start=1):
        equation(240 - 26 * number, "XOR with one in hand", row)
    if cancelling:
        y = 240 - 26 * len(cancelling)
        plot.line([134, 312], [y - 15, y - 15], Pen(width=1))
        equation(y - 30, "leaves", left)
    heading = "Now in hand"
    if len(rows) == parts:
        heading, rows = "XOR those in hand, to get the file", [1 << part for part in range(parts)]
    plot.text(2, 96, heading, INK, 14, "left")
    for number, row in enumerate(sorted(rows, key=pieces)):
        equation(69 - 26 * number, "solved" if len(pieces(row)) == 1 else "still mixed", row)
    return plot


def _verdict(street: list[int], picks: list[int]) -> str:
    *earlier, last = picks
    said = f"The cache at {100 * (last + 1)} m holds {_name(street[last])}"
    recipe = recipes(street[cache] for cache in earlier).get(street[last])
    if recipe is None:
        return f"{said}, which is new."
    sources = listed(f"{100 * (earlier[place] + 1)} m" for place in recipe)
    how = "repeats the packet" if len(recipe) == 1 else "is just the XOR of the packets"
    return f"{said}. That is useless: it {how} from {sources}."


def _view(*, parts: int, picked: tuple[int, ...]) -> View:
    streets, last = STREETS[parts], "coded"
    picks: dict[str, list[int]] = {"uncoded": [], "coded": []}
    for pick in dict.fromkeys(picked):
        last = "coded" if pick >= CACHES else "uncoded"
        picks[last].append(pick % CACHES)
    sentences = [_verdict(streets[last], picks[last]) if picked else "The star is you."]
    for strategy, street in streets.items():
        useful = _useful(street, picks[strategy])
        sentences.append(
            f"{strategy.capitalize()}: the whole file, within {100 * (max(useful) + 1)} m."
            if len(useful) == parts
            else f"{strategy.capitalize()}: {len(useful)} of {parts} useful packets."
        )
    working = _working(last, parts, [streets[last][cache] for cache in picks[last]])
    table = {f"{name} packet (a bit for each part)": held for name, held in streets.items()}
    return View([_streets(parts, picked, picks), working], " ".join(sentences), table)


def street() -> Explorer:
    """Seven caches along a street, filled in both ways. It opens on two parts, solved."""
    controls = {
        "parts": choice("Parts of the file", 2, {"two": 2, "three": 3}),
        "picked": Held((0, 3, 7, 8), 0, 2 * CACHES - 1, (0, 2 * CACHES)),
    }
    return Explorer(
        "Fetch the file yourself",
        _view,
        controls,
        reset="Reset",
        presets={"Show a solution": {"parts": 3, "picked": (0, 2, 5, 7, 8, 9, 10)}},
        code=lambda parts, picked: code.STREET(streets=STREETS[parts]),
    )
