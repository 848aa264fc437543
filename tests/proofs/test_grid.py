from dataclasses import replace
from math import log, sqrt

import numpy as np
import pytest

from caching_kit import grid
from caching_kit.grid import Growth
from caching_kit.proofs import CheckFailed, derivation_names, ledger, sides
from caching_kit.proofs.grid.growth import far_optimum

GRID = {claim.label: claim for claim in ledger() if claim.paper == "grid"}
FACTORS = {
    "higher power": lambda n: n**0.05,
    "lower power": lambda n: n**-0.05,
    "extra log": log,
    "missing log": lambda n: 1 / log(n),
}


def distort(monkeypatch, field, change):
    true = grid.zipf_replication

    def false(**size):
        best = true(**size)
        return replace(best, **{field: change(getattr(best, field), size["nodes"])})

    monkeypatch.setattr(grid, "zipf_replication", false)


def test_each_numbered_result_has_an_entry():
    numbered = ["Lemma 2", "Lemma 3", "Lemma 4", "Corollary 5", "Table I"]
    numbered += [f"Theorem {n}" for n in (1, 6, 7, 8, 9, 10, 11)]
    assert set(numbered) <= {label.split(",")[0] for label in GRID}


@pytest.mark.parametrize("factor", FACTORS)
@pytest.mark.parametrize(
    "label", [x for x in GRID if x.startswith(("Theorem 8", "Theorem 10", "Theorem 11"))]
)
def test_a_wrong_exponent_is_rejected(monkeypatch, label, factor):
    distort(monkeypatch, "cost", lambda cost, nodes: cost * FACTORS[factor](nodes))
    with pytest.raises(CheckFailed, match="drifts"):
        GRID[label].check()


@pytest.mark.parametrize(
    ("label", "field"),
    [
        *((label, "everywhere") for label in ("Lemma 2", "Theorem 6", "Eq. (17)")),
        ("Theorem 9, Eq. (20)", "everywhere"),
        ("Theorem 9, Eqs (18), (19) and (25)", "between"),
        ("Theorem 9, Eqs (21) and (22)", "between"),
        ("Theorem 9, Eq. (23)", "between"),
        ("Theorem 7", "once"),
        ("Table I(a), heading", "once"),
        ("Lemma 4", "cost_once"),
        ("Corollary 5", "cost"),
    ],
)
def test_a_wrong_optimum_is_rejected(monkeypatch, label, field):
    distort(monkeypatch, field, lambda value, nodes: value + value // 10 + 2)
    with pytest.raises(CheckFailed):
        GRID[label].check()


@pytest.mark.parametrize(
    "label", ["Theorem 1", "Eqs (5) to (8)", "Eqs (9), (12), (13) and (24)", "Eq. (2)"]
)
def test_a_wrong_power_is_rejected(monkeypatch, label):
    true = grid.optimal_replication
    monkeypatch.setattr(
        grid, "optimal_replication", lambda p, **size: true(p**1.5 / (p**1.5).sum(), **size)
    )
    with pytest.raises(CheckFailed):
        GRID[label].check()


@pytest.mark.parametrize("name", [x for x in derivation_names() if x.startswith("grid/")])
def test_sides_hold_at_every_slider_position(name):
    usual = sides(name)
    for step in range(31):
        both = sides(name, tau=step / 10, radius=max(step, 1))
        assert (both.x_limits, both.y_limits) == (usual.x_limits, usual.y_limits)
        assert both.y_limits[0] <= both.left.min() <= both.right.max() <= both.y_limits[1]
        assert (both.left <= both.right + 1e-9).all()
        assert both.relation != "=" or np.allclose(both.left, both.right)


@pytest.mark.parametrize(("argument", "value"), [("tau", 3.1), ("tau", "1"), ("radius", 0)])
def test_bad_parameters(argument, value):
    with pytest.raises(ValueError, match=argument):
        sides("grid/diamond", **{argument: value})


@pytest.mark.parametrize("tau", [0.5, 1, 1.25, 1.5, 2.5])
@pytest.mark.parametrize("growth", [Growth.power(0.5), Growth.share(0.8), Growth.spare(0.75)])
def test_the_solver_for_astronomical_networks_agrees_with_the_librarys(tau, growth):
    files, _, cost = far_optimum(tau, growth, 14)
    exact = grid.zipf_replication(files=round(files), exponent=tau, nodes=10**14, cache=1)
    assert float(cost) == pytest.approx(exact.cost, rel=1e-4)


@pytest.mark.parametrize("cell", grid.law_table().cells.values(), ids=lambda cell: cell.formula)
def test_a_laws_text_is_the_formula_that_it_computes(cell):
    text = cell.formula.replace("KN − M", "S").replace("√M", "√(M)").replace("log M", "log(M)")
    text = text.translate(str.maketrans({"√": "sqrt", "−": "-", "·": "*", "^": "**", "τ": "t"}))
    written = eval(text, {"sqrt": sqrt, "log": log, "M": 10**6, "S": 1000, "t": 1.2})
    law = grid.Law(**vars(cell), power=0, exponent=1.2, cache=1)
    assert law.predict(nodes=10**6 + 1000, files=10**6) == pytest.approx(written)
