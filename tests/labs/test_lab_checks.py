import sys

import matplotlib.figure
import numpy as np
import pytest

from caching_kit import edge, grid
from caching_kit_exercises.labs import CheckFailed, call, hint, once_written, repeat


def message(check):
    with pytest.raises(CheckFailed) as caught:
        check()
    return "\n".join(caught.value._render_traceback_())


def echo(value):
    return value


def unwritten():
    raise NotImplementedError()


def test_a_failure_names_the_case_and_both_values():
    said = message(lambda: call(echo, value=np.array([1, 2])).equals([1, 3]))
    assert said.splitlines()[1:] == [
        "  case:     echo(value=[1, 2])",
        "  expected: [1, 3]",
        "  actual:   [1, 2]",
        "Hint: Read the docstring again, and follow this case through your code.",
    ]


def test_a_large_array_is_reported_by_its_first_wrong_entry():
    said = message(lambda: call(echo, np.eye(50)).equals(np.ones((50, 50))))
    assert "1 at index [0, 1]" in said and len(said) < 350


@pytest.mark.parametrize("value", [None, "1", [1], [[1], [1, 2]], {1}, np.nan, np.inf, 1.001])
def test_what_is_not_the_number_fails(value):
    assert "expected: 1" in message(lambda: call(echo, value).equals(1))


@pytest.mark.parametrize("value", [(1, 2), [1.0, 2 + 1e-9], np.array([1, 2]), range(1, 3)])
def test_values_are_compared_and_not_types(value):
    call(echo, value).equals([1, 2])


def test_an_unwritten_helper_is_named(capsys):
    def outer():
        return unwritten()

    assert "`unwritten` is not written yet" in message(lambda: call(outer))
    with once_written():
        outer()
    assert "once you have written `unwritten`" in capsys.readouterr().out


def test_an_exception_points_at_the_learners_line():
    def spread(values):
        return np.max(values)

    said = message(lambda: call(spread, []))
    assert "spread([])" in said and "ValueError" in said and "return np.max(values)" in said


def test_a_result_of_the_wrong_kind_is_explained():
    said = message(lambda: repeat(3, echo, 7).look_at_each("the length", len))
    assert "from which to read the length" in said and "actual:   7" in said


def test_a_mean_is_judged_by_its_sampling_error():
    def die(rng):
        return rng.integers(1, 7)

    repeat(2000, die).averages(3.5)
    assert "2,000 runs of die()" in message(lambda: repeat(2000, die).averages(3))
    assert "the same value" in message(lambda: repeat(9, echo, 1).averages(2))
    assert "finite" in message(lambda: repeat(9, echo, np.nan).averages(2))


def test_a_warning_does_not_reach_stderr(capsys):
    def noisy():
        print("careful", file=sys.stderr)
        return 1

    call(noisy).equals(1)
    printed = capsys.readouterr()
    assert "careful" in printed.out and not printed.err


def test_the_library_is_not_a_solution():
    def borrowed():
        return edge.occupancy_pmf(requests=1, files=1)

    assert "uses `edge`" in message(lambda: call(borrowed))


def test_the_library_is_found_inside_a_comprehension():
    def borrowed():
        return [grid.replication_cost([1], density=[d]) for d in (1, 0.5)]

    assert "uses `grid`" in message(lambda: call(borrowed))


def test_a_method_named_like_the_library_is_the_learners_own():
    def plotted():
        matplotlib.figure.Figure().gca().grid(True)
        return 1

    call(plotted).equals(1)


def test_a_hint_follows_a_wrong_value_or_an_error_but_not_an_unwritten_task():
    def hinted(function, *args):
        with hint("Mind the gap."):
            call(function, *args).equals(1)

    assert message(lambda: hinted(echo, 2)).endswith("actual:   2\nHint: Mind the gap.")
    assert message(lambda: hinted(len, 2)).endswith("\nHint: Mind the gap.")
    assert message(lambda: hinted(eval, "misspelt")).endswith("the cell that defines it?")
    assert "Hint" not in message(lambda: hinted(unwritten))


def test_a_changed_argument_is_noticed_and_the_original_is_safe():
    def doubled(values):
        values *= 2

    values = np.ones(3)
    call(echo, values).keeps_its_arguments()
    assert "was changed" in message(call(doubled, values=values).keeps_its_arguments)
    assert values.tolist() == [1, 1, 1]
