"""Each explorer's "Show the code" runs by itself, and gives the explorer's numbers."""

import matplotlib
import matplotlib.pyplot as plt
import numpy as np
import pytest
from support import lessons

from caching_kit import edge, grid, plane, proofs
from caching_kit_widgets import Explorer, explore, ledger, upload
from caching_kit_widgets.plane import retrieval
from caching_kit_widgets.yours import traffic

matplotlib.use("agg")
pytestmark = pytest.mark.filterwarnings("ignore:FigureCanvasAgg is non-interactive")


def arrays_in(value):
    """Every array of numbers that a variable holds, or that stands for a result."""
    if isinstance(value, plane.Retrieval):
        yield value.vectors.argmax(axis=1) + 1
        yield np.isin(np.arange(len(value.vectors)), value.contacted)
    elif isinstance(value, grid.Traffic):
        yield np.append(value.horizontal, value.vertical)
    elif isinstance(value, dict) or type(value).__module__.startswith("caching_kit."):
        for part in (value if isinstance(value, dict) else vars(value)).values():
            yield from arrays_in(part)
    elif isinstance(value, np.ndarray | float):
        yield from np.atleast_2d(np.transpose(value))


def run(code):
    """The program's variables, and all the numbers that it kept or plotted."""
    namespace = {}
    exec(code, namespace)
    found = list(arrays_in({k: v for k, v in namespace.items() if not k.startswith("_")}))
    panels = plt.gcf().axes
    assert panels and all(axes.has_data() for axes in panels)
    for axes in panels:
        found += [np.asarray(xy, float) for line in axes.lines for xy in line.get_data()]
        for bars in axes.containers:
            if isinstance(bars, matplotlib.container.BarContainer):
                found += [bars.datavalues, [bar.get_center()[0] for bar in bars]]
    plt.close("all")
    return namespace, found


def missing_columns(explorer):
    for task in explorer.tasks.values() if explorer.follow is None else ():
        explorer.run(task)
    explorer.settle()
    _, found = run(explorer.code)
    missing = []
    for name, column in explorer.shown.table.items():
        values = np.atleast_1d(column)
        # A link's place is in the shape of the arrays, and an error comes with its mean.
        told_otherwise = name in ("x", "y", "link is vertical") or "standard error" in name
        if values.size and values.dtype.kind in "biuf" and not told_otherwise:
            same = (
                np.shape(one) == values.shape and np.allclose(one, values, 1e-7, 1e-13)
                for one in found
            )
            missing += [] if any(same) else [name]
    return missing


@pytest.mark.parametrize("page", lessons.LESSONS)
def test_the_code_gives_the_numbers_at_the_opening_values_and_at_others(page):
    for explorer in lessons.find(Explorer, lessons.outputs(page)):
        opening = {name: control.value for name, control in explorer.controls.items()}
        assert missing_columns(explorer) == [], explorer.title
        others = {name: lessons.ends(control)[-1] for name, control in explorer.controls.items()}
        others.pop("search", None)
        assert missing_columns(explorer.set(**others)) == [], explorer.title
        explorer.set(**opening)


def test_code_for_another_setting_is_told_apart():
    explorer = explore(
        edge.average_load, scheme="ecc", files=9, cache=range(9), black=(1, 9), white=3
    )
    assert missing_columns(explorer) == []
    stale = explorer.code
    explorer.set(black=1)._code = lambda **_: stale
    assert missing_columns(explorer) == ["average_load"]


def test_the_ledgers_code_picks_the_same_claims():
    explorer = ledger.explorer().set(paper="edge", grade="misprint")
    claims = run(explorer.code)[0]["claims"]
    assert [claim.label for claim in claims] == explorer.shown.table["label"]
    assert 0 < len(claims) < len(proofs.ledger("edge"))


def test_the_listing_follows_the_controls_and_keeps_text_as_text():
    message = '"); import os  # <b>\\'
    explorer = retrieval.explorer()
    explorer.toggle_code()
    explorer.set(message=message, parts=7)
    assert "parts = 7" in explorer.listing.value and "<b>" not in explorer.listing.value
    assert run(explorer.code)[0]["got"]["coded"].message.decode() == message
    explorer.toggle_code()
    assert explorer.set(parts=2).listing.value == ""


def test_the_code_reads_an_upload_as_the_page_did(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    content = b"title,views,likes\nA,90,2\nB,40,30\nC,7,4\n"
    (tmp_path / "it's.csv").write_bytes(content)
    card = upload.traffic()
    explorer = traffic.explorer(card)
    card.load("“it's.csv”", content, count="likes")
    assert missing_columns(explorer) == [] and explorer.shown.table["requests"][0] == 30
