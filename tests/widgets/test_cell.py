import pytest
import sympy as sp
from support import lessons

from caching_kit import proofs
from caching_kit_widgets.cell import Cell, last_value


def test_a_cell_waits_for_its_button_and_leaves_the_notebook_alone():
    namespace = {"ran": []}
    cell = Cell("n = 2  # or: 3; 1 < 2\nran.append(n)\nn + n", namespace)
    assert namespace["ran"] == [] and cell.answer.value == ""
    cell.run()
    cell.choices["n"].value = "3"
    assert "$$6$$" in cell.answer.value and "n = 3\n" in cell.code.value
    assert namespace == {"ran": [2, 3]}


def test_a_failing_cell_shows_no_traceback():
    cell = Cell("1 / 0", {})
    cell.run()
    assert "could not be run" in cell.answer.value and "Zero" not in cell.answer.value


def cells():
    found = lessons.find(Cell, lessons.outputs("03-derivations"))
    return [cell for cell in found if "print(" not in cell.source]  # all but the model's


def test_every_variant_in_lesson_3_has_a_closed_answer():
    for cell in cells():
        for control in cell.choices.values():
            for _, variant in control.options[::-1]:
                control.value = variant
                assert "SymPy answers" in cell.answer.value
                assert not any(sign in cell.answer.value for sign in (r"\int", r"\sum", r"\lim"))


@pytest.mark.parametrize(
    ("call", "name"),
    [
        ("mean.transform", "plane/lemma-4"),
        ("sp.summation", "plane/lemma-3-complete"),
        ("guess", "plane/lemma-3-upper"),
        ("left_over", "plane/lemma-2"),
        ("sp.limit", "plane/gain-limit"),
        ("sp.rsolve", "edge/occupancy-mean"),
    ],
)
def test_a_cell_finds_the_result_of_its_derivation(call, name):
    (cell,) = [cell for cell in cells() if call in cell.source]
    found = last_value(cell._source, dict(cell._namespace))
    point = {"i": 2, "k": 3, "d": 4, "N": 7, "a": 2.5, "c": 0.7, "u": 1.1, "x": 1.7, "beta": 0.8}
    found = found.subs({symbol: point[symbol.name] for symbol in found.free_symbols})
    (result,) = proofs.derivation(name).results
    assert sp.N(found) == pytest.approx(sp.N(result.rhs.subs(point)))
