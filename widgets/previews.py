"""What an upload card shows of a file: its first rows, and what was understood."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape

import numpy as np

from caching_kit import data
from caching_kit._checks import Floats, Ints

_TOP, _DOTS, _LONGEST = 5, 1500, 60


def _short(text: str) -> str:
    return escape(text if len(text) <= _LONGEST else f"{text[: _LONGEST - 1]}…")


def _table(caption: str, heads: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    """`heads` are HTML, and the cells are text. A wide table scrolls, also by keyboard."""
    head = "".join(f'<th scope="col">{one}</th>' for one in heads)
    body = "".join(f"<tr>{''.join(f'<td>{_short(c)}</td>' for c in row)}</tr>" for row in rows)
    return (
        f'<div class="ck-rows" tabindex="0" role="group" aria-label="{caption}"><table>'
        f"<caption>{caption}</caption><thead><tr>{head}</tr></thead><tbody>{body}</tbody>"
        "</table></div>"
    )


def first_rows(preview: Mapping[str, Sequence[str]], picked: Mapping[str, object]) -> str:
    """The top of the file, with each picked column marked by its role."""
    heads = [
        _short(name) + "".join(f" <mark>{role}</mark>" for role in picked if picked[role] == name)
        for name in preview
    ]
    return _table("The first rows", heads, zip(*preview.values(), strict=True))


def understood(found: data.StationData | data.PopularityData | data.RequestData) -> str:
    """The map or the top items, in which a wrong column shows at a glance."""
    if isinstance(found, data.StationData):
        return _map(found.positions, found.width, found.height)
    if isinstance(found, data.RequestData):
        return _top_items(found.names, np.bincount(found.requests))
    return _top_items(found.items, found.counts)


def _top_items(names: Sequence[str], counts: Ints) -> str:
    rows = [(f"{count:,}", name) for name, count in zip(names, counts[:_TOP], strict=False)]
    return _table("The top items", ["requests", "item"], rows)


def _map(positions: Floats, width: float, height: float) -> str:
    scale = min(280 / width, 140 / height)
    dots = positions[:: len(positions) // _DOTS + 1] * [scale, -scale] + [5, 5 + height * scale]
    path = "".join(f"M{x:g} {y:g}h0" for x, y in np.round(dots, 1))
    return (
        f'<svg class="ck-sites" role="img" aria-label="A map of the sites, with north at the top" '
        f'width="{width * scale + 10:.0f}" height="{height * scale + 10:.0f}">'
        f'<path d="{path}"/></svg>'
    )
