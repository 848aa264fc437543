"""Every public result shows itself, and `draw` has the lessons' picture of the main ones."""

import inspect
import subprocess
import sys
from enum import Enum
from xml.etree import ElementTree

import matplotlib
import matplotlib.pyplot as plt
import numpy as np
import pytest

from caching_kit import data, edge, grid, plane, popularity, proofs
from caching_kit.estimate import Estimate
from caching_kit_widgets import draw

matplotlib.use("agg")
WANTED = popularity.zipf(files=100, exponent=0.8)
PLACED = grid.place(WANTED, side=16, cache=2, seed=1)
SPOTS = plane.uniform_positions(stations=500, width=900, height=900, seed=1)
DONE = edge.deliver("ecc", library=[b"<b>", b"c", b"d"], cache=1, black=[0], white=[1], both=[2])
LOG = data.read_popularity(b"item,count\n<script>,9\nB,n/a\nC,2\nD,1\n")
ZIPF = {"files": 50, "exponent": 1, "nodes": 100, "cache": 2}
DRAWN = [
    plane.retrieve("uncoded", message=b"hi", parts=3, positions=SPOTS, client=(9, 9), seed=1),
    plane.Poisson(density=1e-5),
    plane.Lattice(density=1e-5),
    plane.Clustered(density=1e-5, cluster_size=8, spread=80),
    plane.Stations(SPOTS, width=900, height=900),
    data.read_stations(data.sample_stations()),
    DONE,
    grid.optimal_replication(WANTED, nodes=256, cache=2),
    PLACED,
    grid.cells(PLACED, file=3),
    grid.route(PLACED, WANTED),
    grid.solve_exactly("AL", [0.8, 0.2], side=3, cache=1),
    popularity.fit_zipf([9, 0, 4, 2]),
    LOG,
]
OTHERS = [
    Estimate.of(np.arange(600.0).reshape(3, 200)),
    DONE.transmissions[0],
    DONE.received[0][0],
    edge.sample_counts(files=9, black=3, white=3, trials=500, seed=1),
    grid.zipf_replication(**ZIPF),
    grid.estimate_indices(**ZIPF),
    grid.nearest_regime(**ZIPF),
    grid.Growth.share(0.5),
    grid.scaling_law(exponent=1, cache=2, growth=grid.Growth.share(0.5)),
    grid.law_table(),
    *LOG.skipped.values(),
    data.read_requests(b"url\n<script>\n/b\n/b\n"),
    proofs.sides("plane/lemma-4"),
    proofs.derivation("plane/lemma-4"),
    proofs.derivation("plane/lemma-4").steps[0],
    *proofs.verify(proofs.ledger("plane")[:1]),
    proofs.ledger("plane")[1],
    proofs.ledger("plane")[1].finding,
]


def kind(result):
    return type(result).__name__


@pytest.fixture(autouse=True)
def no_figures_left():
    yield
    plt.close("all")


def test_every_public_class_is_here():
    public = {
        name
        for package in (plane, edge, grid, data, popularity, proofs)
        for name in package.__all__
        if inspect.isclass(found := getattr(package, name))
        and not issubclass(found, Exception | Enum)
    }
    assert public - set(map(kind, DRAWN + OTHERS)) == {"Layout"}


@pytest.mark.parametrize("result", DRAWN + OTHERS, ids=kind)
def test_a_short_repr_and_a_rich_display(result):
    assert kind(result) in repr(result) and len(repr(result)) < 260
    assert "np." not in repr(result) and "\n" not in repr(result)
    if hasattr(result, "_repr_markdown_"):
        assert len(result._repr_markdown_()) > 30
    else:
        page = ElementTree.fromstring(f"<div>{result._repr_html_()}</div>")
        assert page.findall(".//td") and not page.findall(".//script")
        assert ("draw" in [code.text[-4:] for code in page.iter("code")]) == any(
            result is one for one in DRAWN
        )


def test_an_estimate_prints_the_digits_that_it_has():
    assert repr(Estimate.of([1, 2, 3, 6])) == "Estimate(mean=3, standard_error=1.0801)"
    assert str(Estimate.of([1, 2, 3, 6])) == "3.0 ± 1.1" and str(Estimate.of([2, 2])) == "2 ± 0"


def test_displaying_imports_nothing_that_draws():
    program = """
import sys
from caching_kit import grid
assert "copies" in grid.place([0.5, 0.5], side=4, cache=1, seed=1)._repr_html_()
assert not {"matplotlib", "ipywidgets", "caching_kit_widgets"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", program], check=True)


@pytest.mark.parametrize("result", DRAWN, ids=kind)
def test_draw_on_the_users_axes_or_on_new_ones(result):
    figure, (untouched, mine) = plt.subplots(1, 2)
    assert draw(result, mine) is mine and mine.lines and not untouched.has_data()
    assert plt.get_fignums() == [figure.number] and not figure.legends
    new = draw(result)
    assert new.figure is not figure and new.get_title("left") == mine.get_title("left") != ""
    figure.canvas.draw()


def test_the_picture_is_of_the_result():
    copies = draw(PLACED, file=5).lines[-1].get_xydata()[:-1]
    assert sorted(map(tuple, copies)) == sorted((x, y) for y, x in np.argwhere(PLACED.holds[5]))
    words = " ".join(text.get_text() for text in draw(DONE).texts)
    assert "A₃ ⊕ B₁" in words and "wants C" in words


@pytest.mark.parametrize(
    ("result", "options", "words"),
    [
        (WANTED, {}, "no picture of a result of type ndarray"),
        (PLACED, {"seed": 1}, "only file, got seed"),
        (PLACED, {"file": 100}, "file must be"),
        (PLACED, {"ax": 3}, "ax must be"),
        (edge.deliver("ecc", library=[b"a"] * 9, cache=1, black=[0], white=[]), {}, "room for 8"),
        (grid.optimal_replication(WANTED, nodes=256, cache=[1, 2]), {}, "sweep"),
    ],
)
def test_what_cannot_be_drawn_says_why(result, options, words):
    with pytest.raises(ValueError, match=words):
        draw(result, **options)
