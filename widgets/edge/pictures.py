"""The satellite, the two relays and their users, at any step of a delivery."""

import string
from collections.abc import Mapping, Sequence

import numpy as np

from caching_kit import edge
from caching_kit_widgets.edge import paper
from caching_kit_widgets.plot import Frame, Plot
from caching_kit_widgets.style import GREY, INK, ORANGE, PALE, TINTS, WHITE, Pen
from caching_kit_widgets.words import counted, lowered

LETTERS = string.ascii_uppercase
FIRST_PACKET = 3  # steps 1 and 2 are the placement and the caches' own delivery
MOST = 8  # files, fragments of a file, and users, that a picture has room for
_PITCH = 21.5  # of the tiles
_PACKETS_IN_A_ROW = 6
Term = tuple[int, int]
Tile = tuple[float, float, Term]


def piece(scheme: str | None, term: Term) -> str:
    """A₁ is a fragment of file A, and a₁ a coded packet of it."""
    letter = LETTERS[term[0]]
    return f"{letter.lower() if scheme == 'mds' else letter}{lowered(term[1] + 1)}"


def name(scheme: str | None, packet: edge.Packet) -> str:
    """A₂ ⊕ B₁."""
    return " ⊕ ".join(piece(scheme, term) for term in packet.terms)


def tiles(plot: Plot, scheme: str | None, placed: Sequence[Tile]) -> None:
    """Pieces of files, each in its file's colour."""
    for file in {term[0] for _, _, term in placed}:
        x, y = np.array([(x, y) for x, y, term in placed if term[0] == file]).T
        plot.boxes(x - 10, y - 9, x + 10, y + 9, Pen(colour=TINTS[file]))
    if placed:
        xs, ys, terms = zip(*placed, strict=True)
        plot.text(xs, ys, [piece(scheme, term) for term in terms], size=12)


def network(
    title: str,
    done: edge.Delivery,
    step: int,
    seats: Mapping[int, int],
    room: int = 5,
    below: int = 0,
) -> Plot:
    """The delivery at a step. `seats` maps each user's number to its seat, from 1 to `room`.

    `below` is blank height to leave under the users.
    """
    fragments = max(map(len, done.received), default=0)
    seat = max(92, _PITCH * fragments + 6)
    width, top = seat * room, 138 + 21 * max(done.files, 4)  # top: of the relays
    relays = {"black": 0.21 * width, "white": 0.79 * width}
    limits = (0, width), (-below, top + 113)
    plot = Plot(Frame(title, "", "", *limits, kind="drawing", width=round(width) + 8))

    now = step - FIRST_PACKET
    sending, middle = 0 <= now < len(done.transmissions), width / 2
    beam = Pen(colour=ORANGE, width=3) if sending else paper.LINK.but(dashes="--")
    plot.segments(middle, top + 83, list(relays.values()), top, beam)
    paper.satellite(plot, middle, top + 96)
    plot.text(middle + 54, top + 96, "satellite", GREY, align="left")
    if sending:
        plot.boxes(middle - 45, top + 36, middle + 45, top + 64, Pen(colour=ORANGE, fill=WHITE))
        plot.text(middle, top + 50, name(done.scheme, done.transmissions[now]), size=15)

    spots = seat * (np.array([*seats.values()]) - 0.5)
    _users(plot, done, spots, list(seats), relays)
    slots = np.add.outer(spots, _PITCH * (np.arange(fragments) - (fragments - 1) / 2)).ravel()
    receipts = [receipt for received in done.received for receipt in received]
    arrives = np.array(
        [2 if r.transmission is None else FIRST_PACKET + r.transmission for r in receipts]
    )
    plot.boxes(slots - 10, 11, slots + 10, 29, Pen(colour=PALE, fill=WHITE, width=1))
    fresh = slots[arrives == step]
    plot.boxes(fresh - 11, 10, fresh + 11, 30, Pen(colour=INK, fill=WHITE, width=2))
    placed = [(slots[n], 20.0, receipts[n].term) for n in np.flatnonzero(arrives <= step)]
    for relay, x in relays.items():
        dark, held = relay == "black", len(done.caches[relay]) // done.files
        half = max(62, 12 * held + 4)
        plot.boxes(
            x - half, 112, x + half, top, Pen(colour=INK, fill=INK if dark else WHITE, width=1.5)
        )
        plot.text(x, top - 12, f"{relay} relay", WHITE if dark else INK, 12)
        for number, packet in enumerate(done.caches[relay]):
            row, column = divmod(number, held)
            placed.append(
                (x + 24 * (column - (held - 1) / 2), top - 34 - 21 * row, packet.terms[0])
            )
    tiles(plot, done.scheme, placed)
    return plot


def _users(
    plot: Plot,
    done: edge.Delivery,
    spots: np.ndarray,
    numbers: Sequence[int],
    relays: Mapping[str, float],
) -> None:
    groups = np.array([group for group, _ in done.requests], dtype=str)
    for relay, x in relays.items():
        plot.segments(spots[np.isin(groups, [relay, "both"])], 70, x, 112, paper.LINK)
    for group, pen in paper.USERS.items():
        plot.line(spots[groups == group], 64, pen.but(size=15))
    wishes = zip(numbers, done.requests, strict=True)
    plot.text(spots, 44, [f"user {n} wants {LETTERS[file]}" for n, (_, file) in wishes], size=12)


def delivery(done: edge.Delivery) -> Plot:
    """A finished delivery, over a list of all that was sent."""
    if done.scheme is None:
        raise ValueError("this Delivery has no requests: draw one that edge.deliver returned")
    users, held = len(done.requests), len(done.caches["black"]) // done.files
    if max(done.files, users, held, *map(len, done.received)) > MOST:
        raise ValueError(
            f"a picture has room for {MOST} files, {MOST} fragments of each and {MOST} users: "
            "deliver a smaller case, or display this one as a table"
        )
    # Black users sit on the left, white ones on the right, and the others between them.
    room, groups = max(users, 5), [group for group, _ in done.requests]
    black, both = groups.count("black"), groups.count("both")
    first = {
        "black": 1,
        "both": black + 1 + (room - users) // 2,
        "white": black + both + 1 + room - users,
    }
    seats = {n + 1: first[group] + groups[:n].count(group) for n, group in enumerate(groups)}
    sent = [name(done.scheme, packet) for packet in done.transmissions]
    rows = [sent[n : n + _PACKETS_IN_A_ROW] for n in range(0, len(sent), _PACKETS_IN_A_ROW)]
    title = f"{done.scheme.upper()}: {counted(len(sent), 'packet')}, a load of {done.load:.3g}"
    plot = network(title, done, FIRST_PACKET + len(sent), seats, room, below=18 * len(rows) + 8)
    lines = [("Sent: " if n == 0 else "") + ",  ".join(row) for n, row in enumerate(rows)]
    plot.text(plot.frame.x_limits[1] / 2, -10 - 18 * np.arange(len(rows)), lines, size=12)
    return plot
