"""Lesson 5: placement and delivery on real bytes, a packet at a time."""

from typing import Any

import ipywidgets as ipw

from caching_kit import edge
from caching_kit_widgets.controls import Stepper, choice, scale, slider
from caching_kit_widgets.edge import code, paper, pictures
from caching_kit_widgets.edge.pictures import FIRST_PACKET, LETTERS, name, piece
from caching_kit_widgets.explorer import Explorer, View, sketch
from caching_kit_widgets.tables import html_table
from caching_kit_widgets.words import counted, listed

LIBRARY = [b"moon landing", b"star cluster", b"wave breaker", b"tree planter"]
GROUPS = {1: "black", 2: "black", 3: "both", 4: "white", 5: "white"}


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
        _, done = _serve(scheme, 2, 1, {1: 0, 5: 1})
        last = FIRST_PACKET + len(done.transmissions) - 1
        plots.append(pictures.network(title, done, last, {1: 1, 2: 5}))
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
        [pictures.network(paper.SCHEMES[scheme].label, done, step, {user: user for user in wants})],
        reading,
        {"packet": sent, "bytes (hex)": payloads, "load (files)": done.load},
        html_table(["Sent", "Packet", "Its bytes (hex)"], rows) if rows else "",
        steps,
    )


def _code(*, scheme: str, files: int, cache: int, step: int, **asked: int) -> str:
    lists: dict[str, list[int]] = {group: [] for group in paper.USERS}
    for user, group in GROUPS.items():
        lists[group] += [file] if 0 <= (file := asked[f"user{user}"]) < files else []
    return code.DELIVERY(scheme=scheme, library=LIBRARY[:files], cache=min(cache, files), **lists)


def explorer() -> Explorer:
    """The reader picks the requests and steps through the delivery."""
    options = {"none": -1} | {letter: file for file, letter in enumerate(LETTERS[: len(LIBRARY)])}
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
    card = Explorer(
        "Follow every packet", _view, controls, reset="Reset", presets=presets, code=_code
    )
    return paper.captioned(card, "Two files, MDS", "Two files, ECC")
