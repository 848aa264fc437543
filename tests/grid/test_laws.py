import numpy as np
import pytest

from caching_kit import grid
from caching_kit.grid import Growth

GROWTHS = [
    Growth.fixed(50),
    Growth.power(0.5, factor=30),
    Growth.power(0.9),
    Growth.share(0.1),
    Growth.share(0.9),
    Growth.spare(0),
    Growth.spare(0.6),
    Growth.log_spare(),
]


@pytest.mark.parametrize("exponent", [0.4, 1, 1.2, 1.5, 2, 3])
@pytest.mark.parametrize("growth", GROWTHS, ids=lambda g: f"{g.kind}-{g.value}")
def test_law_matches_the_exact_optimum(exponent, growth):
    law, nodes = grid.scaling_law(exponent=exponent, cache=2, growth=growth), [10**12, 10**15]
    files = growth.files(nodes=nodes, cache=2)
    small, large = (
        grid.zipf_replication(files=m, exponent=exponent, nodes=n, cache=2)
        for m, n in zip(files, nodes, strict=True)
    )
    before, after = law.predict(nodes=nodes, files=files)
    rise = large.cost / small.cost
    assert rise == pytest.approx(after / before, rel=0.08)
    assert np.log10(rise) / 3 == pytest.approx(law.power, abs=0.07)
    assert law.scales == (rise < 1.05)
    assert (law.column in ("fixed", "roomy")) == (large.once == 0)
    assert grid.law_table().cells[law.row, law.column].formula == law.formula


def test_the_table_is_five_by_five():
    table = grid.law_table()
    assert len(table.rows) == len(table.columns) == 5
    assert list(table.cells) == [(row, column) for row in table.rows for column in table.columns]


def test_a_computed_exponent_finds_its_row():
    assert grid.scaling_law(exponent=sum([0.1] * 15), cache=1, growth=GROWTHS[0]).row == "at-3/2"


@pytest.mark.parametrize(("factor", "column"), [(0.77, "roomy"), (0.79, "crowded")])
def test_the_constant_decides_on_the_threshold(factor, column):
    growth = Growth.power(0.5, factor=factor)  # the threshold is 1/√ζ(2) = 0.78
    assert grid.scaling_law(exponent=3, cache=1, growth=growth).column == column


@pytest.mark.parametrize(
    ("files", "column"), [(100, "roomy"), (1500, "crowded"), (1950, "nearly-full"), (2000, "full")]
)
def test_nearest_regime(files, column):
    regime = grid.nearest_regime(files=files, exponent=1, nodes=1000, cache=2)
    assert (regime.row, regime.column) == ("at-1", column)


@pytest.mark.parametrize("growth", GROWTHS)
def test_the_library_always_fits(growth):
    nodes = np.arange(1, 60)
    files = growth.files(nodes=nodes, cache=1)
    assert ((files >= 1) & (files <= nodes)).all()
