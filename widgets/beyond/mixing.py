"""Lesson 15: the reader builds one XOR for three users, and then sees all the XORs for more."""

from itertools import combinations
from typing import Any

import numpy as np

from caching_kit import multicast
from caching_kit_widgets import Explorer, Frame, Pen, Plot, Script, View, controls, style, toggled

LIBRARY = [b"moon landing", b"star cluster", b"wave breaker", b"tree planter", b"snow monkeys"]
Piece = tuple[int, tuple[int, ...]]
CODE = Script("""
    done = multicast.deliver(library=library, cache=cache, wants=wants)
    print(done.recovered)
    for mixed in done.packets:  # each piece is (file, the users who cache it), counted from 0
        print(mixed)
    sizes = np.linspace(0, len(library), len(wants) + 1)
    worst = multicast.load(users=len(wants), files=len(library), cache=sizes, demand="worst")
    plt.plot(sizes, worst, "o-", label="the worst requests")
    plt.plot(cache, done.load, "k*", markersize=14, label="these requests")
    plt.gca().set(xlabel="cache M (files)", ylabel="load (files)")
    plt.legend()
""")


def _name(piece: Piece) -> str:
    """A₂₃ is the piece of file A that users 2 and 3 cache."""
    return "ABCDE"[piece[0]] + "".join("₁₂₃₄₅"[user] for user in piece[1])


def _tiles(plot: Plot, pieces: list[Piece], x: Any, y: Any, half: float = 16) -> None:
    x, y = np.broadcast_arrays(x, y)
    for file in {file for file, _ in pieces}:
        own = np.array([one[0] == file for one in pieces])
        plot.boxes(
            x[own] - half, y[own] - 10, x[own] + half, y[own] + 10, Pen(colour=style.TINTS[file])
        )
    plot.text(x, y, list(map(_name, pieces)), size=14)


def _user(plot: Plot, user: int, pieces: list[Piece], packet: list[Piece]) -> str:
    """Draw what a user holds and cancels, and say how it fares."""
    middle, own = 70 + 140 * user, [one for one in pieces if user in one[1]]
    left = [one for one in packet if one not in own]
    if len(left) != 1:
        outcome = f"{len(left)} unknowns left" if left else "learns nothing"
    else:
        outcome = (
            f"gets {_name(left[0])} ✓" if left[0][0] == user else f"{_name(left[0])} is no use"
        )
    edge = style.GREEN if outcome.endswith("✓") else style.GREY
    plot.boxes(middle - 66, 3, middle + 66, 200, Pen(colour=edge, fill=style.WHITE))
    plot.text(middle, 186, f"User {user + 1} wants {'ABC'[user]}", size=14)
    plot.text(middle, 167, "and holds", style.MUTED, 12)
    column, row = np.divmod(np.arange(len(own)), len(own) // 3)
    _tiles(plot, own, middle + 38 * (column - 1), 147 - 23 * row)
    if packet:
        row, column = np.divmod(np.arange(len(packet)), 3)
        x, y = middle + 38 * (column - (min(len(packet), 3) - 1) / 2), 82 - 21 * row
        _tiles(plot, packet, x, y)
        gone = np.array([one in own for one in packet])
        x, y = x[gone], y[gone]
        words = "Cancels what it holds" if gone.any() else "Can cancel none of"
        plot.text(middle, 102, words, style.MUTED, 12)
        plot.boxes(x - 17, y - 11, x + 17, y + 11, Pen(colour=style.WHITE, alpha=0.55))
        plot.segments(x - 15, y + 4, x + 15, y + 4, Pen(colour=style.VERMILION, width=1.5))
        plot.text(middle, 17, outcome, size=14)
    return outcome


def _mixing_view(*, cache: int, **packets: tuple[int, ...]) -> View:
    name = "mix" if cache == 2 else "small_mix"  # other caches mean other pieces
    mix = packets[name]
    pieces = [(file, group) for file in range(3) for group in combinations(range(3), cache)]
    packet = [pieces[place] for place in sorted(set(mix))]
    title = "Press pieces to XOR them"
    plot = Plot(Frame(title, "", "", (0, 420), (0, 300), kind="drawing", width=428))
    for place, piece in enumerate(pieces):
        x, chosen = 28 + 43.5 * place + 8 * piece[0], place in mix
        edge = Pen(colour=style.INK, width=3.5) if chosen else Pen(colour=style.GREY, width=1)
        plot.boxes(x - 19, 258, x + 19, 296, edge.but(fill=style.TINTS[piece[0]]))
        plot.text(x, 277, _name(piece), size=16)
        plot.key(_name(piece), (x - 21, 255, x + 21, 299), {name: toggled(mix, place)}, chosen)
    mixture = " ⊕ ".join(map(_name, packet))
    plot.boxes(4, 213, 416, 243, Pen(colour=style.ORANGE, fill=style.WHITE))
    plot.text(210, 228, mixture or "the packet is empty", size=16 if len(packet) < 8 else 13)
    served = sum(_user(plot, user, pieces, packet).endswith("✓") for user in range(3))
    reading = f"Your packet gives {served} of the 3 users a piece that it lacks. "
    reading += "No packet can serve more." if served == cache + 1 else "You can serve more."
    done = multicast.deliver(library=LIBRARY[:3], cache=cache, wants=[0, 1, 2])
    return View([plot], reading, {"least load (files)": done.load})


def explorer() -> Explorer:
    """Three users, three files, and one packet."""
    return Explorer(
        "One packet for three",
        _mixing_view,
        {
            "cache": controls.choice(
                "Each cache holds", 2, {"2 files' worth": 2, "1 file's worth": 1}
            ),
            "mix": controls.Held((), 0, 8, (0, 9)),
            "small_mix": controls.Held((), 0, 8, (0, 9)),
        },
        reset="Reset",
        presets={"Show a solution": {"mix": (2, 4, 6)}},
        code=lambda cache, **_: CODE(library=LIBRARY[:3], cache=cache, wants=[0, 1, 2]),
    )


def _call(users: int, copies: int, wants: tuple[int, ...]) -> dict[str, Any]:
    cache = min(copies, users) * len(LIBRARY) / users
    return {"library": LIBRARY, "cache": cache, "wants": list(wants[:users])}


def _teams_view(*, users: int, copies: int, wants: tuple[int, ...]) -> View:
    done, t = multicast.deliver(**_call(users, copies, wants)), min(copies, users)
    title = "Press a user to change its request"
    plot = Plot(Frame(title, "", "", (0, 420), (0, 300), kind="drawing", width=428))
    x = 52 + 64 * np.arange(users)
    for user, (spot, file) in enumerate(zip(x.tolist(), wants, strict=False)):
        plot.boxes(
            spot - 29, 256, spot + 29, 297, Pen(colour=style.GREY, fill=style.TINTS[file], width=1)
        )
        plot.text(spot, [286, 268], [f"user {user + 1}", f"wants {'ABCDE'[file]}"], size=13)
        other = (*wants[:user], (file + 1) % len(LIBRARY), *wants[user + 1 :])
        label = f"user {user + 1} wants {'ABCDE'[file]}"
        plot.key(label, (spot - 31, 254, spot + 31, 299), {"wants": other})
    teams = list(combinations(range(users), t + 1))
    if not teams:
        plot.text(210, 200, "Everyone holds everything, so nothing is sent.", style.MUTED, 14)
    for row, team in enumerate(teams):
        mixed = [(wants[user], tuple(u for u in team if u != user)) for user in team]
        y, sent, at = 236 - 24 * row, tuple(mixed) in done.packets, x[list(team)]
        plot.line([at[0], at[-1]], [y, y], Pen(colour=style.GREY, width=1))
        _tiles(plot, mixed, at, y, half=22)
        plot.text(at[:-1] + 32, y, "⊕", size=14)
        if not sent:
            plot.boxes(20, y - 11, x[-1] + 30, y + 11, Pen(colour=style.WHITE, alpha=0.65))
        plot.text(x[-1] + 40, y, "sent" if sent else "not needed", size=13, align="left")
    pieces = len(list(combinations(range(users), t)))
    plain, read = len(set(wants[:users])) * (1 - t / users), dict.fromkeys(done.recovered)
    reading = (
        f"Pieces of a file: {pieces}. Packets sent: {len(done.packets)} of {len(teams)}, a load of "
        f"{done.load:.3g}. With identical caches and no XOR, it would be {plain:.3g}. "
        f"The users read {', '.join(f'“{file.decode()}”' for file in read)}."
    )
    return View([plot], reading, {"load (files)": done.load})


def teams() -> Explorer:
    """Every XOR of a delivery on real bytes, with a column for each user."""
    return Explorer(
        "A packet for every team",
        _teams_view,
        {
            "users": controls.slider("Users K", 4, 2, 5),
            "copies": controls.slider("Copies of each piece, t (at most K)", 1, 0, 5),
            "wants": controls.Held((0, 1, 2, 3, 4), 0, len(LIBRARY) - 1, (5, 5)),
        },
        reset="Reset",
        presets={"Three want one file": {"users": 3, "wants": (0,) * 5}},
        code=lambda **values: CODE(**_call(**values)),
    )
