import functools
import math

import ipywidgets as ipw
import numpy as np
import pytest

from caching_kit import edge, grid, plane, popularity
from caching_kit.estimate import Estimate
from caching_kit_widgets import Explorer, explore

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def column(explorer, name="f"):
    assert explorer.problem.value == ""
    return explorer.shown.table[name].tolist()


def frame(explorer):
    return explorer.shown.plots[0].frame


def test_each_kind_of_argument():
    explorer = explore(
        edge.average_load, scheme=["mds", "ecc"], files=9, cache=range(10), black=(0, 7), white=3
    )
    assert isinstance(explorer, Explorer) and explorer.values == {"scheme": "mds", "black": 3}
    exact = edge.average_load("ecc", files=9, cache=range(10), black=5, white=3)
    assert column(explorer.set(scheme="ecc", black=5), "average_load") == exact.tolist()
    assert (frame(explorer).x_label, frame(explorer).y_label) == ("cache", "average_load")


def test_sliders_suit_their_ranges_and_start_at_a_default():
    def f(x, tiny, stepped, usual=0.25):
        return x * tiny * stepped * usual

    explorer = explore(f, x=range(3), tiny=(1e-6, 5e-5), stepped=(0, 10, 5), usual=(0.0, 1.0))
    assert explorer.values == {"tiny": 2.5e-5, "stepped": 5, "usual": 0.25}
    assert explorer.controls["tiny"].step == pytest.approx(1e-6)


@pytest.mark.parametrize(
    "function",
    [
        math.factorial,
        lambda x: 1 if x > 2 else 0,
        lambda x: 7**x,  # overflows NumPy's integers
        lambda x: np.sum(x),
        lambda x: 5,
    ],
)
def test_a_function_that_is_not_vectorised(function):
    explorer = explore({"f": lambda x: function(x)}, x=range(30))
    assert column(explorer) == [float(function(x)) for x in range(30)]


def test_a_vectorised_function_is_called_once_a_move():
    calls = []
    explorer = explore(lambda x, a: calls.append(x) or a * x, x=np.linspace(0, 1, 50), a=(1, 9))
    calls.clear()
    assert column(explorer.set(a=2))[-1] == 2 and len(calls) == 1


def test_true_or_false_is_a_choice_and_a_list_of_numbers_gets_a_hint():
    assert column(explore(lambda x, on: x * on, x=range(2), on=[False, True])) == [0, 0]
    assert "give x as np.array" in explore(lambda x: 1 - x, x=[1, 2]).problem.value


def test_built_in_functions_and_partials():
    assert column(explore(math.sqrt, x=range(5)), "sqrt")[-1] == 2
    assert column(explore(np.cos, x=range(5)), "cos")[0] == 1
    gain = functools.partial(plane.coding_gain, exponent=2)
    assert column(explore(gain, parts=range(1, 4)), "coding_gain")[-1] == pytest.approx(1.5)


def test_several_functions_take_their_own_arguments():
    explorer = explore(plane.coding_gain, plane.gain_limit, parts=range(1, 9), exponent=(1, 4))
    assert column(explorer, "gain_limit") == [2] * 8
    assert [pen.label for pen in frame(explorer).legend] == ["coding_gain", "gain_limit"]
    assert len(explore([lambda x: x, lambda x: -x], x=range(3)).shown.table) == 3
    assert column(explore(lambda x: {"up": x, "down": -x}, x=range(3)), "down") == [0, -1, -2]


def test_an_estimate_gets_error_bars_that_fit_the_axes():
    explorer = explore(lambda x: Estimate.of([x - 30, x + 30]), x=range(4))
    assert column(explorer, "f, standard error") == pytest.approx([30] * 4)
    bars = explorer.shown.plots[0].marks[0].points
    assert bars[0, :, 1].tolist() == pytest.approx([-60, 60]) and frame(explorer).y_limits[1] >= 63


def test_a_grid_solver_plots_its_cost_and_a_picture_is_drawn():
    wanted = popularity.zipf(files=10, exponent=1)
    swept = explore(grid.optimal_replication, popularity=wanted, nodes=64, cache=range(1, 11))
    assert column(swept, "optimal_replication.cost")[-1] == 0
    placed = explore(grid.place, popularity=wanted, side=(4, 8), cache=1, seed=1)
    assert frame(placed.set(side=5)).x_limits == (-0.5, 4.5)


def test_without_an_axis():
    law = explore(edge.occupancy_pmf, requests=(1, 5), files=3)
    assert column(law, "occupancy_pmf") == pytest.approx([0, 3 / 27, 18 / 27, 6 / 27])
    assert "gain_limit = 2." in explore(plane.gain_limit, exponent=(1, 3)).picture.reading


def test_axes_hold_still_until_the_curve_leaves_them():
    explorer = explore(lambda x, a: a * x, x=range(11), a=(1, 100)).set(a=50)
    limits = frame(explorer).y_limits
    assert frame(explorer.set(a=30)).y_limits == limits
    assert frame(explorer.set(a=100)).y_limits[1] >= 1000
    assert 10 <= frame(explorer.set(a=1)).y_limits[1] < 20


def test_logarithmic_axes():
    explorer = explore(lambda x: x - 1, x=np.geomspace(1, 1e4, 9), y_log=True)
    assert frame(explorer).x_log and frame(explorer).y_limits[0] > 0
    assert "nan" not in explorer.picture.marks[0]
    assert not frame(explore(lambda x: x, x=range(1, 200))).x_log
    assert "above 0" in explore(lambda x: -x, x=range(3), y_log=True).problem.value


def test_the_users_exception_is_shown_as_text_and_the_explorer_recovers():
    def fragile(x, a):
        return {1: x}[a if a == 1 else "<b>"]

    explorer = explore(fragile, x=range(3), a=(1, 2)).set(a=2)
    shown = explorer.problem.value
    assert "fragile raised KeyError" in shown and "return {1: x}" in shown and "<b>" not in shown
    assert column(explorer.set(a=1), "fragile") == [0, 1, 2]


def test_a_point_that_fails_leaves_a_gap_and_a_remark():
    explorer = explore(lambda x: 1 / float(x), x=range(-2, 3))
    assert "At x = 0, f raised ZeroDivisionError" in explorer.note.value
    assert explorer.picture.marks[0].count('fill="none"') == 2


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda x: None, "returned nothing"),
        (lambda x: "a", "a str"),
        (lambda x: [1, 2], "2 numbers"),
    ],
)
def test_what_cannot_be_plotted_is_named(function, words):
    assert words in explore(function, x=range(5)).problem.value


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"x": range(3), "y": np.ones(3)}, "x and y are ranges"),
        ({"x": range(0)}, "at least one"),
        ({"x": (5, 1)}, "low below high"),
        ({"z": 1}, "no function here takes z: they take x, y"),
    ],
)
def test_a_wrong_call_says_why(arguments, words):
    with pytest.raises(ValueError, match=words):
        explore(lambda x, y: x, **arguments)
    with pytest.raises(ValueError, match="needs a function itself"):
        explore(plane.gain_limit(exponent=2))


def test_fixed_and_own_widgets_and_an_argument_named_like_an_option():
    def f(x, weights, on, title):
        return x * weights.sum() * on * title

    explorer = explore(f, x=range(2), weights=ipw.fixed(np.ones(3)), on=ipw.Checkbox(True), title=2)
    assert column(explorer) == [0, 6] and column(explorer.set(on=False)) == [0, 0]


def test_set_lists_what_a_control_allows_and_moves_nothing():
    explorer = explore(lambda x, a, b: x, x=range(2), a=(1, 5), b=["one", "two"])
    with pytest.raises(ValueError, match="b must be one of 'one', 'two', got 'three'"):
        explorer.set(a=1, b="three")
    with pytest.raises(ValueError, match="a must be a whole number from 1 to 5, got 9"):
        explorer.set(a=9)
    assert explorer.values == {"a": 3, "b": "one"}
