"""Lesson 5: placement and delivery on real bytes, a packet at a time."""

from collections.abc import Sequence
from typing import Any

import ipywidgets as ipw
import numpy as np

from caching_kit import edge
from caching_kit_widgets.controls import Stepper, choice, scale, slider
from caching_kit_widgets.edge import paper
from caching_kit_widgets.explorer import Explorer, View, sketch
from caching_kit_widgets.plot import Frame, Plot
from caching_kit_widgets.style import GREY, INK, ORANGE, PALE, WHITE, Pen
from caching_kit_widgets.tables import html_table
from caching_kit_widgets.words import counted, listed, lowered

LIBRARY = [b"moon landing", b"star cluster", b"wave breaker", b"tree planter"]
LETTERS = "ABCD"
TINTS = ["#fbd9a5", "#bfe0f5", "#b7e4d3", "#efc9de"]
GROUPS = {1: "black", 2: "black", 3: "both", 4: "white", 5: "white"}
RELAY_X = {"black": 95, "white": 365}
FIRST_PACKET = 3  # steps 1 and 2 are the placement and the caches' own delivery
Term = tuple[int, int]


def piece(scheme: str, term: Term) -> str:
    """A₁ is a fragment of file A, and a₁ a coded packet of it."""
    letter = LETTERS[term[0]]
    return f"{letter.lower() if scheme == 'mds' else letter}{lowered(term[1] + 1)}"


def name(scheme: str, packet: edge.Packet) -> str:
    """A₂ ⊕ B₁."""
    return " ⊕ ".join(piece(scheme, term) for term in packet.terms)


def _tiles(plot: Plot, scheme: str, tiles: Sequence[tuple[float, float, Term]]) -> None:
    for file in {term[0] for _, _, term in tiles}:
        x, y = np.array([(x, y) for x, y, term in tiles if term[0] == file]).T
        plot.boxes(x - 10, y - 9, x + 10, y + 9, Pen(colour=TINTS[file]))
    if tiles:
        xs, ys, terms = zip(*tiles, strict=True)
        plot.text(xs, ys, [piece(scheme, term) for term in terms], size=12)


def _draw(
    title: str, scheme: str, files: int, wants: dict[int, int], done: edge.Delivery, step: int
) -> Plot:
    plot = Plot(Frame(title, "", "", (0, 460), (0, 335), kind="drawing", width=468))
    now = step - FIRST_PACKET
    sending = 0 <= now < len(done.transmissions)
    beam = Pen(colour=ORANGE, width=3) if sending else paper.LINK.but(dashes="--")
    plot.segments(230, 305, list(RELAY_X.values()), 222, beam)
    paper.satellite(plot, 230, 318)
    if sending:
        plot.boxes(185, 258, 275, 286, Pen(colour=ORANGE, fill=WHITE, width=2))
        plot.text(230, 272, name(scheme, done.transmissions[now]), size=15)
    spots = {user: 92 * user - 46 for user in wants}
    links = [
        (spots[u], x) for u in wants for relay, x in RELAY_X.items() if GROUPS[u] in (relay, "both")
    ]
    below, above = np.reshape(links, (-1, 2)).T
    plot.segments(below, 70, above, 112, paper.LINK)
    for group, pen in paper.USERS.items():
        plot.line([spots[user] for user in wants if GROUPS[user] == group], 64, pen.but(size=15))
    labels = [f"user {user} wants {LETTERS[file]}" for user, file in wants.items()]
    plot.text(list(spots.values()), 44, labels, size=12)
    slots = np.add.outer(list(spots.values()), 21.5 * (np.arange(files) - (files - 1) / 2)).ravel()
    receipts = [receipt for received in done.received for receipt in received]
    arrives = np.array(
        [2 if r.transmission is None else FIRST_PACKET + r.transmission for r in receipts]
    )
    plot.boxes(slots - 10, 11, slots + 10, 29, Pen(colour=PALE, fill=WHITE, width=1))
    fresh = slots[arrives == step]
    plot.boxes(fresh - 11, 10, fresh + 11, 30, Pen(colour=INK, fill=WHITE, width=2))
    tiles = [(slots[n], 20, receipts[n].term) for n in np.flatnonzero(arrives <= step)]
    for relay, x in RELAY_X.items():
        dark = relay == "black"
        plot.boxes(
            x - 62, 112, x + 62, 222, Pen(colour=INK, fill=INK if dark else WHITE, width=1.5)
        )
        plot.text(x, 210, f"{relay} relay", WHITE if dark else INK, 12)
        held = len(done.caches[relay]) // files
        for number, packet in enumerate(done.caches[relay]):
            row, column = divmod(number, held)
            tiles.append((x + 24 * (column - (held - 1) / 2), 188 - 21 * row, packet.terms[0]))
    _tiles(plot, scheme, tiles)
    plot.text(284, 318, "satellite", GREY, align="left")
    return plot


def _uses(scheme: str, wants: dict[int, int], done: edge.Delivery, number: int) -> str:
    """What the relays do with one transmission."""
    served: dict[edge.Receipt, list[int]] = {}
    for user, receipts in zip(wants, done.received, strict=True):
        for receipt in receipts:
            if receipt.transmission == number:
                served.setdefault(receipt, []).append(user)
    return " ".join(
        f"The {receipt.relay} relay "
        + (f"XORs it with its {piece(scheme, receipt.cancelled)} and " if receipt.cancelled else "")
        + f"gives {piece(scheme, receipt.term)} to user{'s' * (len(users) > 1)} {listed(users)}."
        for receipt, users in served.items()
    )


def _serve(
    scheme: str, files: int, cache: int, requests: dict[int, int]
) -> tuple[dict[int, int], edge.Delivery]:
    # `deliver` answers its users in this order.
    groups = {g: [u for u in requests if GROUPS[u] == g] for g in ("black", "white", "both")}
    asked: dict[str, Any] = {g: [requests[user] for user in users] for g, users in groups.items()}
    wants = {user: requests[user] for users in groups.values() for user in users}
    return wants, edge.deliver(scheme, library=LIBRARY[:files], cache=cache, **asked)


def example() -> ipw.Box:
    """Examples 1 and 2 at their last packet."""
    plots = []
    for scheme, title in [
        ("mds", "MDS: the second of two packets"),
        ("ecc", "ECC: the only packet"),
    ]:
        wants, done = _serve(scheme, 2, 1, {1: 0, 5: 1})
        plots.append(
            _draw(title, scheme, 2, wants, done, FIRST_PACKET + len(done.transmissions) - 1)
        )
    return sketch(
        "The users want different files. MDS sends a₃ for one and b₃ for the other. ECC sends "
        "A₂ ⊕ B₁ once, and each relay cancels the fragment that it already holds.",
        *plots,
    )


def _view(*, scheme: str, files: int, cache: int, step: int, **asked: int) -> View:
    requests = {user: asked[f"user{user}"] for user in GROUPS}
    absent = sorted({LETTERS[file] for file in requests.values() if file >= files})
    requests = {user: file for user, file in requests.items() if 0 <= file < files}
    cache = min(cache, files)
    wants, done = _serve(scheme, files, cache, requests)
    sent = [name(scheme, packet) for packet in done.transmissions]
    steps = FIRST_PACKET + len(sent)
    step = min(step, steps)
    now, kind = step - FIRST_PACKET, "coded packet" if scheme == "mds" else "fragment"
    if step == 1:
        reading = f"Placement. Each relay stores {counted(cache, kind)} of every file."
    elif step == 2:
        reading = "Delivery. Each user first takes what its relays hold of its file."
    elif now < len(sent):
        reading = f"The satellite sends {sent[now]}. {_uses(scheme, wants, done, now)}"
    else:
        read = sorted(zip(wants, done.recovered, strict=True))
        reading = f"Done, with {counted(len(sent), 'packet')}: a load of {done.load:.3g} files. "
        reading += " ".join(f"User {user} reads “{file.decode()}”." for user, file in read)
    if absent:
        reading += f" (A library of {files} files has no {listed(absent)}: raise N.)"
    payloads = [packet.payload.hex(" ") for packet in done.transmissions]
    rows = list(zip(range(1, now + 2), sent, payloads, strict=False))
    return View(
        [_draw(paper.SCHEMES[scheme].label, scheme, files, wants, done, step)],
        reading,
        {"packet": sent, "bytes (hex)": payloads, "load (files)": done.load},
        html_table(["Sent", "Packet", "Its bytes (hex)"], rows) if rows else "",
        steps,
    )


def explorer() -> Explorer:
    """The reader picks the requests and steps through the delivery."""
    options = {"none": -1} | {letter: file for file, letter in enumerate(LETTERS)}
    controls = {
        "step": Stepper(1),
        "scheme": choice("Scheme", "ecc", {"MDS": "mds", "ECC": "ecc"}),
        "cache": slider("Cache M (files, at most N)", 1, 0, 4),
        "files": slider("Library N (files)", 4, 2, 4),
    } | {
        f"user{user}": scale(f"User {user} ({group.replace('both', 'grey')}) wants", file, options)
        for (user, group), file in zip(GROUPS.items(), [0, 1, -1, 2, 3], strict=True)
    }
    paper_case: dict[str, Any] = {"files": 2, "user2": -1, "user4": -1, "user5": 1}
    presets = {"Example 1": paper_case | {"scheme": "mds"}, "Example 2": paper_case}
    return Explorer("Follow every packet", _view, controls, reset="Reset", presets=presets)
