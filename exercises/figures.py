"""Small pictures for the questions, as inline SVG in black, white and grey.

A picture repeats what its prompt says, so the question can be answered without it.
"""

from collections.abc import Sequence
from html import escape

Node = tuple[int, int]
_GREY = "#aaa"


def _svg(label: str, height: int, marks: Sequence[str]) -> str:
    return (
        f'<svg role="img" aria-label="{escape(label)}" viewBox="0 0 400 {height}" '
        'style="width: 100%; max-width: 400px" font-family="sans-serif" font-size="15" '
        f'text-anchor="middle">{"".join(marks)}</svg>'
    )


def _text(x: float, y: float, words: object, colour: str = "#000") -> str:
    return f'<text x="{x:g}" y="{y + 5:g}" fill="{colour}">{escape(str(words))}</text>'


def _line(x1: float, y1: float, x2: float, y2: float, width: float = 1, pen: str = "#000") -> str:
    return f'<path d="M{x1:g} {y1:g}L{x2:g} {y2:g}" stroke="{pen}" stroke-width="{width:g}"/>'


def _dot(x: float, y: float, radius: float, fill: str = "#fff") -> str:
    return f'<circle cx="{x:g}" cy="{y:g}" r="{radius:g}" fill="{fill}" stroke="#000"/>'


def _box(x: float, y: float, width: float, height: float, fill: str = "#fff") -> str:
    """A rectangle round its centre."""
    corner = f'x="{x - width / 2:g}" y="{y - height / 2:g}"'
    return f'<rect {corner} width="{width:g}" height="{height:g}" fill="{fill}" stroke="#000"/>'


def street(parts: Sequence[int], distances: Sequence[int]) -> str:
    """A client, and its nearest caches in order. They are evenly spaced, so that labels fit."""
    marks = [_line(25, 20, 395, 20), _dot(25, 20, 7, "#000"), _text(25, 48, "client")]
    for place, (part, distance) in enumerate(zip(parts, distances, strict=True), start=1):
        x = 25 + 348 * place / len(parts)
        marks += [_box(x, 20, 30, 28), _text(x, 19, f"x{'₀₁₂₃₄₅₆₇₈₉'[part]}")]
        marks.append(_text(x, 48, f"{distance} m"))
    marks.append(_text(200, 72, "not to scale"))
    return _svg("The client and the caches along a street, nearest first.", 84, marks)


def road(short: int, long: int) -> str:
    """Stations whose gaps are in turn short and long, to scale."""
    marks, x = [_line(0, 35, 400, 35, 2)], 30.0
    for gap in (short, long, short, long):
        width = 170 * gap / (short + long)
        marks += [
            _box(x, 35, 7, 16, "#000"),
            _text(x + width / 2, 12 + 46 * (gap == long), f"{gap} m"),
        ]
        x += width
    marks.append(_box(x, 35, 7, 16, "#000"))
    return _svg(f"Stations on a road, with gaps of {short} m and {long} m in turn.", 70, marks)


def relays(black: str, white: str, grey: str = "") -> str:
    """Two relays and their users. Each letter is one user, and names the file that it wants."""
    marks, said = [], []
    for name, files, middle, reached, fill, ink in [
        ("Black", black, 85, [110], "#000", "#fff"),
        ("Grey", grey, 200, [110, 290], "#ccc", "#000"),
        ("White", white, 315, [290], "#fff", "#000"),
    ]:
        for place, file in enumerate(files):
            x = middle + 34 * (place - (len(files) - 1) / 2)
            marks += [_line(relay, 34, x, 82) for relay in reached]
            marks += [_dot(x, 95, 13, fill), _text(x, 95, file, ink)]
        if files:
            said.append(f"{name} users want {', '.join(files)}.")
    marks += [_box(110, 19, 100, 30, "#000"), _text(110, 19, "black relay", "#fff")]
    marks += [_box(290, 19, 100, 30), _text(290, 19, "white relay")]
    return _svg(" ".join(["Two relays.", *said]), 112, marks)


def chain(users: Sequence[int]) -> str:
    """Relays in a row, not yet coloured, each with its own users."""
    marks = []
    for place, count in enumerate(users):
        x = 400 * (place + 0.5) / len(users)
        for user in range(count):
            spot = x + 10 * (user - (count - 1) / 2)
            marks += [_line(x, 30, spot, 62, pen=_GREY), _dot(spot, 62, 3.5)]
        marks += [_box(x, 17, 62, 26), _text(x, 17, f"relay {place + 1}")]
        marks.append(_text(x, 82, f"{count} users"))
    return _svg(f"A row of relays, with {', '.join(map(str, users))} users.", 94, marks)


def bars(name: str, chances: dict[int, float]) -> str:
    """The chance of each value of a count."""
    marks = [_line(5, 100, 395, 100), _text(200, 135, name)]
    for place, (value, chance) in enumerate(chances.items()):
        x, height = 400 * (place + 0.5) / len(chances), 75 * chance / max(chances.values())
        marks += [_box(x, 100 - height / 2, 30, height, "#ccc"), _text(x, 113, value)]
        marks.append(_text(x, 88 - height, f"{chance:.3f}"))
    return _svg(f"A bar chart of the chances for the {name}.", 146, marks)


def torus(side: int, start: Node, end: Node) -> str:
    """A torus of odd side with one copy at (0, 0), in the middle, and one link drawn thick."""

    def spot(x: float, y: float) -> tuple[float, float]:
        return 200 + 170 * x / side, 88 - 170 * y / side

    marks, steps, rim = [], range(-(side // 2), side // 2 + 1), side / 2
    for n in steps:
        marks += [_line(*spot(n, -rim), *spot(n, rim), pen=_GREY)]
        marks += [_line(*spot(-rim, n), *spot(rim, n), pen=_GREY)]
        name = str(n).replace("-", "−")
        marks += [_text(spot(n, 0)[0], 186, name), _text(100, spot(0, n)[1], name)]
    marks += [_text(300, 186, "x"), _text(76, 88, "y"), _line(*spot(*start), *spot(*end), 5)]
    marks += [_dot(*spot(x, y), 4.5) for x in steps for y in steps]
    marks.append(_dot(*spot(0, 0), 9, "#000"))
    label = f"A torus with one copy at (0, 0). The link from {start} to {end} is marked."
    return _svg(label, 198, marks)


def rank_plot(first: tuple[int, int], second: tuple[int, int]) -> str:
    """A sketch of a straight rank plot through two points, each a rank and its requests."""
    marks = [_line(40, 22, 40, 130), _line(40, 130, 390, 130), _line(55, 34, 320, 119, 2)]
    for x, y, (rank, count) in [(80, 42, first), (280, 106, second)]:
        marks += [_line(x, y, x, 135, pen=_GREY), _dot(x, y, 5, "#000"), _text(x, 145, rank)]
        marks.append(_text(x + 32, y - 11, f"{count:,}"))
    marks += [_text(75, 9, "requests (log scale)"), _text(180, 152, "rank (log scale)")]
    marks.append(_text(340, 35, "not to scale"))
    return _svg("A rank plot: a falling straight line through the two points.", 164, marks)
