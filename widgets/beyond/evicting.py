"""Lesson 14: the reader is the cache, and chooses whom to evict."""

import numpy as np

from caching_kit import eviction
from caching_kit_widgets import Explorer, Frame, Pen, Plot, Script, View, controls, style

SIZE = 3
STREAMS = {"favourites": "ABCADABEACABDAEB", "loop": "ABCDABCDABCDABCD"}
RULES = {"lru": "LRU", "fifo": "FIFO", "belady": "Belady"}
CODE = Script("""
    rules = ["lru", "fifo", "belady"]
    plt.bar(rules, [eviction.replay(rule, list(requests), cache=3) for rule in rules])
    plt.ylabel("hits on the whole stream")
""")


def _play(requests: str, evicted: tuple[int, ...]) -> tuple[list[str], list[bool]]:
    """The cache, and the hits so far. It stops at the first miss for which no choice is left."""
    held: list[str] = []
    found: list[bool] = []
    choices = list(evicted)
    for item in requests:
        hit = item in held
        if not hit and len(held) < SIZE:
            held.append(item)
        elif not hit and choices:
            held[choices.pop(0)] = item
        elif not hit:
            break
        found.append(hit)
    return held, found


def _tiles(plot: Plot, x: np.ndarray, y: float, items: str, half: float) -> None:
    for spot, item in zip(x, items, strict=True):
        colour = style.PALE if item == "?" else style.TINTS[ord(item) - ord("A")]
        plot.boxes(spot - half, y - half, spot + half, y + half, Pen(colour=colour))
    plot.text(x, y, list(items), size=1.4 * half)


def _view(*, stream: str, future: bool, **evictions: tuple[int, ...]) -> View:
    requests, evicted = STREAMS[stream], evictions[stream]
    held, found = _play(requests, evicted)
    now, x = len(found), 66 + 21 * np.arange(len(requests))
    plot = Plot(
        Frame("Press a file to evict it", "", "", (0, 420), (0, 250), kind="drawing", width=428)
    )
    plot.text(2, 226, "asked", size=13, align="left")
    shown = requests if future else requests[: now + 1].ljust(len(requests), "?")
    _tiles(plot, x, 226, shown, 9.5)
    plot.boxes(x[now : now + 1] - 11, 215, x[now : now + 1] + 11, 237, Pen(fill="none"))

    rivals = {name: eviction.hits(rule, list(requests), cache=SIZE) for rule, name in RULES.items()}
    rows = {"you": np.array(found)} | {name: one[:now] for name, one in rivals.items()}
    for row, (name, hit) in enumerate(rows.items()):
        y = 198 - 22 * row
        plot.text(2, y, name, size=13, align="left")
        plot.text(x[:now][hit], y, "✓", style.GREEN, 15)
        plot.text(x[:now][~hit], y, "·", style.MUTED, 15)
        plot.text(418, y, hit.sum(), size=14, align="right")

    slots = 140 + 70 * np.arange(SIZE)
    plot.boxes(98, 14, 322, 94, Pen(fill=style.WHITE, width=1.5))
    plot.text(88, 54, "your cache", size=13, align="right")
    _tiles(plot, slots, 54, "".join(held), 28)
    if now < len(requests):
        plot.text(372, 88, "must go in", size=13)
        _tiles(plot, np.array([372]), 54, requests[now], 20)
        reading = f"Request {now + 1} is for {requests[now]}, which is a miss. Whom do you evict?"
    else:
        scores = ", ".join(f"{name} {hit.sum()}" for name, hit in rows.items())
        best = sum(found) == rivals["Belady"].sum()
        reading = f"The stream is over. Hits: {scores}. "
        reading += "No choice of evictions could do better." if best else "Can you match Belady?"
    for slot, (spot, item) in enumerate(zip(slots.tolist(), held, strict=True)):
        playing = now < len(requests) and len(evicted) < len(requests)
        values = {stream: (*evicted, slot)} if playing else {}
        plot.key(f"Evict {item}", (spot - 32, 22, spot + 32, 86), values)
    table = {"rule": list(rivals), "hits": [one.sum() for one in rivals.values()]}
    return View([plot], reading, table)


def explorer() -> Explorer:
    """Two short streams, and a cache of three files."""

    def take_back(*, stream: str, favourites: tuple[int, ...], loop: tuple[int, ...]) -> dict:
        return {stream: (loop if stream == "loop" else favourites)[:-1]}

    return Explorer(
        "Be the cache",
        _view,
        {
            "stream": controls.choice(
                "Stream", "favourites", {"some favourites": "favourites", "a loop": "loop"}
            ),
            "future": controls.switch("Show the future"),
            **{
                name: controls.Held((), 0, SIZE - 1, (0, len(one))) for name, one in STREAMS.items()
            },
        },
        reset="Reset",
        actions={"Take one back": take_back},
        code=lambda stream, **_: CODE(requests=STREAMS[stream]),
    )
