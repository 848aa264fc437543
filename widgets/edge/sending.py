"""Lesson 5: the reader is the satellite, and chooses what to XOR."""

import functools
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from caching_kit import edge
from caching_kit_widgets.controls import Held, choice
from caching_kit_widgets.edge import code, paper
from caching_kit_widgets.edge.pictures import LETTERS, piece
from caching_kit_widgets.explorer import Explorer, View
from caching_kit_widgets.handles import Values
from caching_kit_widgets.plot import Frame, Plot
from caching_kit_widgets.style import GREY, INK, MUTED, ORANGE, PALE, TINTS, VERMILION, WHITE, Pen
from caching_kit_widgets.tables import html_table
from caching_kit_widgets.words import counted, listed
from caching_kit_widgets.xor import pieces, recipes

PACKETS = 256  # mixtures of eight fragments. A control holds PACKETS × puzzle + packet.
MOST_SENT = 8  # in a puzzle
RELAYS = {"black": 107, "white": 333}  # and where they stand


class Puzzle(NamedTuple):
    """Black holds the first fragment of every file, and white the last."""

    files: int
    fragments: int
    wants: dict[str, list[int]]

    def name(self, fragment: int) -> str:
        return piece("ecc", divmod(fragment, self.fragments))

    def mixture(self, packet: int) -> str:
        return " ⊕ ".join(map(self.name, pieces(packet)))

    def cached(self, relay: str) -> list[int]:
        index = 0 if relay == "black" else self.fragments - 1
        return [file * self.fragments + index for file in range(self.files)]

    def known(self, relay: str, sent: list[int]) -> set[int]:
        """The fragments that a relay can work out, from its cache and all that it has heard."""
        can_make = recipes([*(1 << one for one in self.cached(relay)), *sent])
        return {one for one in range(self.files * self.fragments) if 1 << one in can_make}

    def wanted(self, relay: str) -> set[int]:
        return {f * self.fragments + n for f in self.wants[relay] for n in range(self.fragments)}


PUZZLES = {
    "1. Two users": Puzzle(2, 2, {"black": [0], "white": [1]}),
    "2. Smaller caches": Puzzle(2, 3, {"black": [0], "white": [1]}),
    "3. Four users": Puzzle(4, 2, {"black": [0, 1], "white": [2, 3]}),
    "4. Two against one": Puzzle(4, 2, {"black": [0, 1], "white": [2]}),
}


def _puzzle(number: int) -> Puzzle:
    return list(PUZZLES.values())[number]


@functools.cache
def fewest(number: int) -> int:
    """The packets that ECC sends. A test searches all mixtures, and finds no shorter delivery."""
    files, fragments, wants = _puzzle(number)
    library, cache = [b"file"] * files, files / fragments
    black, white = wants.values()
    done = edge.deliver(
        "ecc", library=library, cache=cache, fragments=fragments, black=black, white=white
    )
    return len(done.transmissions)


def _sent_in(number: int, sent: tuple[int, ...]) -> list[int]:
    puzzle = _puzzle(number)
    mixtures = 2 ** (puzzle.files * puzzle.fragments)
    return [one % PACKETS for one in sent if 0 < one - PACKETS * number < mixtures][:MOST_SENT]


def _effect(puzzle: Puzzle, relay: str, sent: list[int]) -> str:
    """What a relay makes of the last packet."""
    before, packet = puzzle.known(relay, sent[:-1]), pieces(sent[-1])
    gained = sorted(puzzle.known(relay, sent) - before)
    if gained:
        unwanted = "" if puzzle.wanted(relay) & set(gained) else " (unwanted)"
        return f"gets {listed(map(puzzle.name, gained))}{unwanted}"
    unknown = [one for one in packet if one not in before]
    return f"is stuck with {counted(len(unknown), 'unknown')}" if unknown else "had it already"


def _row(plot: Plot, puzzle: Puzzle, fragments: list[int], x: float, y: float) -> np.ndarray:
    """Small tiles, centred on x."""
    at = x + 26 * (np.arange(len(fragments)) - (len(fragments) - 1) / 2)
    for spot, one in zip(at, fragments, strict=True):
        plot.boxes(spot - 12, y - 11, spot + 12, y + 11, Pen(colour=TINTS[one // puzzle.fragments]))
    plot.text(at, y, [puzzle.name(one) for one in fragments], size=14)
    return at


def _keyboard(plot: Plot, number: int, mix: int) -> None:
    puzzle = _puzzle(number)
    count = puzzle.files * puzzle.fragments
    for one in range(count):
        file, chosen = one // puzzle.fragments, one in pieces(mix)
        x = 220 + 48 * (one - (count - 1) / 2) + 12 * (file - (puzzle.files - 1) / 2)
        look = Pen(colour=INK if chosen else GREY, fill=TINTS[file], width=3.5 if chosen else 1)
        plot.boxes(x - 21, 316, x + 21, 354, look)
        plot.text(x, 335, puzzle.name(one), size=17)
        values = {"mix": PACKETS * number + (mix ^ 1 << one)}
        plot.key(puzzle.name(one), (x - 24, 312, x + 24, 358), values, chosen)


def _relay(plot: Plot, puzzle: Puzzle, relay: str, sent: list[int]) -> None:
    x, dark, known = RELAYS[relay], relay == "black", puzzle.known(relay, sent)
    ink = WHITE if dark else INK
    plot.boxes(x - 105, 86, x + 105, 216, Pen(fill=INK if dark else WHITE, width=1.5))
    plot.text(x, 203, f"The {relay} relay holds", ink, 13)
    _row(plot, puzzle, puzzle.cached(relay), x, 179)
    if sent:
        heard, before = pieces(sent[-1]), puzzle.known(relay, sent[:-1])
        at = _row(plot, puzzle, heard, x, 127)[[one in before for one in heard]]
        plot.text(x, 151, "It cancels what it knows in" if len(at) else "It hears", ink, 13)
        plot.segments(at - 12, 116, at + 12, 138, Pen(colour=VERMILION, width=2.5))
        plot.text(x, 100, f"and {_effect(puzzle, relay, sent)}", ink, 13)
    files = puzzle.wants[relay]
    for seat, file in enumerate(files):
        spot = x + 104 * (seat - (len(files) - 1) / 2)
        plot.line([x, spot], [86, 62], paper.LINK)
        plot.line(spot, 62, paper.USERS[relay].but(size=15))
        own = list(range(file * puzzle.fragments, (file + 1) * puzzle.fragments))
        served = known >= set(own)
        plot.text(
            spot, 41, f"has {LETTERS[file]} ✓" if served else f"wants {LETTERS[file]}", size=13
        )
        at = _row(plot, puzzle, own, spot, 16)[[one not in known for one in own]]
        plot.boxes(at - 12, 5, at + 12, 27, Pen(colour=GREY, fill=WHITE, width=1))
        plot.text(at, 16, [puzzle.name(one) for one in own if one not in known], GREY, 14)


def _view(*, puzzle: int, mix: int, sent: tuple[int, ...]) -> View:
    case, packets = _puzzle(puzzle), _sent_in(puzzle, sent)
    mix = sum(_sent_in(puzzle, (mix,)))  # nothing, if it was mixed for another puzzle
    title = "Press fragments to XOR them, then Send"
    plot = Plot(Frame(title, "", "", (0, 440), (0, 360), kind="drawing", width=448))
    _keyboard(plot, puzzle, mix)
    plot.segments(220, 240, list(RELAYS.values()), 216, paper.LINK.but(dashes="--"))
    paper.satellite(plot, 220, 291)
    half = max(80, 21 * len(pieces(mix)))
    plot.boxes(220 - half, 240, 220 + half, 270, Pen(colour=ORANGE if mix else PALE, fill=WHITE))
    plot.text(220, 255, case.mixture(mix) or "the next packet", INK if mix else MUTED, 15)
    plot.text(438, 291, f"sent: {len(packets)}", size=14, align="right")
    for relay in RELAYS:
        _relay(plot, case, relay, packets)

    rows = [
        (case.mixture(packets[n]), *(_effect(case, relay, packets[: n + 1]) for relay in RELAYS))
        for n in range(len(packets))
    ]
    lacking = {relay: sorted(case.wanted(relay) - case.known(relay, packets)) for relay in RELAYS}
    reading = "You sent {}. Black {}, and white {}. ".format(*rows[-1]) if rows else ""
    gained = [case.known(relay, packets) - case.known(relay, packets[:-1]) for relay in RELAYS]
    if packets and not set().union(*gained) <= set(pieces(packets[-1])):
        reading += "This packet has unlocked an earlier one. "
    if any(lacking.values()):
        reading += " ".join(
            f"{relay.capitalize()} still needs {listed(map(case.name, fragments))}."
            for relay, fragments in lacking.items()
            if fragments
        )
    else:
        best = len(packets) == fewest(puzzle)
        reading += f"All are served, with {counted(len(packets), 'packet')}. "
        reading += "No delivery is shorter." if best else f"It can be done with {fewest(puzzle)}."
    note = html_table(["Packet", "The black relay", "The white relay"], rows) if rows else ""
    table: dict[str, ArrayLike] = {
        "you sent": [row[0] for row in rows],
        "fewest packets": [fewest(puzzle)],
    }
    return View([plot], reading, table, note)


def _send(*, puzzle: int, mix: int, sent: tuple[int, ...]) -> Values:
    if not _sent_in(puzzle, (mix,)):
        raise ValueError("The packet is empty. Press a fragment at the top of the picture first.")
    if len(_sent_in(puzzle, sent)) == MOST_SENT:
        raise ValueError(f"That is {MOST_SENT} packets already. Take some back.")
    return {"sent": (*sent, mix), "mix": 0}


def _take_back(*, puzzle: int, sent: tuple[int, ...]) -> Values:
    last = [place for place, one in enumerate(sent) if one // PACKETS == puzzle][-1:]
    return {"sent": [one for place, one in enumerate(sent) if place not in last], "mix": 0}


def _code(*, puzzle: int, **_: object) -> str:
    files, fragments, wants = _puzzle(puzzle)
    return code.SENDING(files=files, fragments=fragments, **wants)


def explorer() -> Explorer:
    """Four small deliveries to finish in the fewest packets."""
    controls = {
        "puzzle": choice("Puzzle", 0, {name: number for number, name in enumerate(PUZZLES)}),
        "mix": Held(0, 0, PACKETS * len(PUZZLES) - 1),
        "sent": Held((), 1, PACKETS * len(PUZZLES) - 1, (0, MOST_SENT * len(PUZZLES))),
    }
    return Explorer(
        "Be the satellite",
        _view,
        controls,
        reset="Reset",
        actions={"Send": _send, "Take one back": _take_back},
        code=_code,
    )
