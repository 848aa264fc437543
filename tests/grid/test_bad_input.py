import numpy as np
import pytest

from caching_kit import grid

P = [0.5, 0.3, 0.2]
PLACED = {"placement": grid.place(P, side=3, cache=1, seed=1)}
SIZE = {"nodes": 9, "cache": 1}
ZIPF = {"files": 3, "exponent": 1, **SIZE}
TORUS = {"popularity": P, "side": 3, "cache": 1}
GROWTH = grid.Growth.share(0.5)
CALLS = [
    (grid.optimal_replication, {"popularity": P, **SIZE}),
    (grid.power_rule, {"popularity": P, "power": 1, **SIZE}),
    (grid.replication_cost, {"popularity": P, "density": P}),
    (grid.zipf_replication, ZIPF),
    (grid.estimate_indices, ZIPF),
    (grid.nearest_regime, ZIPF),
    (grid.scaling_law, {"exponent": 1, "cache": 1, "growth": GROWTH}),
    (grid.scaling_law(exponent=1, cache=1, growth=GROWTH).predict, {"nodes": 9, "files": 3}),
    (grid.Growth.fixed, {"files": 3}),
    (grid.Growth.power, {"power": 0.5, "factor": 1}),
    (grid.Growth.share, {"share": 0.5}),
    (grid.Growth.spare, {"power": 0.5}),
    (GROWTH.files, SIZE),
    (grid.Placement, {"holds": PLACED["placement"].holds}),
    (grid.place, {**TORUS, "policy": "random", "seed": 1, "progress": None}),
    (grid.route, {**PLACED, "popularity": P, "progress": None}),
    (grid.cells, {**PLACED, "file": 0}),
    (grid.simulate_hops, {**PLACED, "popularity": P, "requests": 9, "seed": 1}),
    (grid.solve_exactly, {"problem": "AL", **TORUS}),
]


@pytest.mark.parametrize(("function", "good"), CALLS, ids=[f.__name__ for f, _ in CALLS])
def test_each_bad_argument_is_named(function, good):
    for name in good:
        for bad in (np.nan, np.inf, "1", True, -1):
            with pytest.raises(ValueError, match=name):
                function(**good | {name: bad})


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: grid.optimal_replication(P, nodes=2, cache=1), "nodes × cache"),
        (lambda: grid.zipf_replication(**ZIPF | {"files": 10}), "nodes × cache"),
        (lambda: GROWTH.files(nodes=2**53, cache=2), "nodes × cache"),
        (lambda: grid.replication_cost(P, density=[1, 1]), "shape of density"),
        (lambda: grid.route(PLACED["placement"], [1]), "length of popularity"),
        (lambda: grid.cells(PLACED["placement"], file=3), "file"),
        (lambda: grid.Placement(np.zeros((1, 3, 3), dtype=bool)), "copies of each file"),
        (lambda: grid.place(np.full(10**4, 1e-4), side=128, cache=1, seed=1), "files × side²"),
        (lambda: grid.solve_exactly("WL", P, side=5, cache=1), "side"),
        (lambda: grid.solve_exactly("WL", [0.1] * 10, side=4, cache=1), "length of popularity"),
    ],
)
def test_sizes_that_do_not_fit(call, message):
    with pytest.raises(ValueError, match=message):
        call()
