from itertools import product

import numpy as np
import pytest

from caching_kit import plane
from caching_kit.proofs import derivation_names, sides

RANGES = {
    "grid": {"tau": (0, 1, 1.5, 3), "radius": (10, 30)},
    "plane": {"parts": (1, 2, 7, 12), "exponent": (0.5, 0.6, 2, 4), "field_size": (2, 2**53)},
    "edge": {"files": (2, 3, 4, 7, 50, 100)},
}


@pytest.mark.parametrize("name", derivation_names())
def test_sides_obey_their_relation_within_steady_axes(name):
    usual = sides(name)
    ranges = RANGES[name.split("/")[0]]
    for values in product(*ranges.values()):
        both = sides(name, **dict(zip(ranges, values, strict=True)))
        if name == "plane/lemma-3-complete":  # one scale for all would flatten the growing sum
            assert both.y_limits[1] in (100, 300, 800) and (np.diff(both.left) > 0).all()
        else:
            assert both.y_limits == usual.y_limits
        assert both.x_limits == usual.x_limits
        assert both.x.shape == both.left.shape == both.right.shape
        assert both.x_limits[0] <= both.x.min() < both.x.max() <= both.x_limits[1]
        for side in (both.left, both.right):
            assert both.y_limits[0] - 1e-12 <= side.min() <= side.max() <= both.y_limits[1]
        if both.relation == "=":
            np.testing.assert_allclose(both.left, both.right, atol=1e-7)
        else:
            assert (both.left <= both.right + 1e-7).all()
        if both.relation == "→":
            assert both.left[-1] == pytest.approx(both.right[-1], rel=0.02)


@pytest.mark.parametrize(
    ("name", "cost"),
    [("plane/theorem-3-uncoded", plane.uncoded_cost), ("plane/theorem-3-coded", plane.coded_cost)],
)
def test_cost_curves_are_scaled_as_their_label_says(name, cost):
    both = sides(name, parts=5, exponent=3)
    setting = {"parts": 5, "density": 1.8324e-5, "exponent": 3}
    expected = cost(**setting, max_distance=both.x) / plane.uncoded_cost(**setting)
    np.testing.assert_allclose(both.left, expected, atol=1e-9)


def test_useless_chances_by_hand():
    both = sides("plane/theorem-1", parts=3, field_size=2)
    np.testing.assert_allclose(both.left, [0, 1 / 7, 3 / 7, 1])


@pytest.mark.parametrize(
    ("argument", "value"),
    [
        *(("parts", value) for value in (0, 13, 2.5, True, "3")),
        *(("exponent", value) for value in (0.4, 4.1, np.nan)),
        ("field_size", 1),
        *(("files", value) for value in (1, 101)),
    ],
)
def test_bad_parameters(argument, value):
    with pytest.raises(ValueError, match=argument):
        sides("plane/lemma-2", **{argument: value})
