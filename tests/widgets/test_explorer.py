import pytest

from caching_kit_widgets import Explorer, View, render
from caching_kit_widgets.controls import Stepper, slider
from caching_kit_widgets.plot import Frame, Plot, ceiling
from caching_kit_widgets.style import CODED
from caching_kit_widgets.tables import csv_bytes, html_table
from caching_kit_widgets.words import number


def view(*, x, y, result=None):
    if x == 8:
        raise ValueError("x must not be <8>")
    plot = Plot(Frame("A line", x_limits=(0, 10), y_limits=(0, 10)))
    plot.line([0, x], [0, 1 / (9 - x)], CODED)
    return View([plot], f"x = {x}, y = {y}, result = {result}")


def explorer(**options):
    controls = {"x": slider("x", 1, 0, 9), "y": slider("y", 1, 0, 9)}
    return Explorer("Test", view, controls, **options)


def test_a_control_changes_the_picture_and_the_same_value_restores_it():
    shown = explorer()
    before = shown.picture.marks
    shown.controls["x"].value = 2
    assert shown.picture.marks != before
    assert shown.set(x=1).picture.marks == before


def test_bad_input_is_explained_as_text_until_it_is_mended():
    shown = explorer().set(x=8)
    assert "x must not be &lt;8&gt;" in shown.problem.value
    assert shown.set(x=2).problem.value == ""


def test_a_fault_is_logged_and_the_reader_sees_no_traceback(caplog):
    shown = explorer().set(x=9)
    assert "could not be drawn" in shown.problem.value and "Zero" not in shown.problem.value
    assert "ZeroDivisionError" in caplog.text


def test_a_result_lasts_until_a_control_that_it_used_moves():
    shown = explorer(follow=lambda *, x, progress: progress(1) or 10 * x)
    shown.settle()
    assert shown.progress.value == 1
    assert shown.set(y=5).picture.reading.endswith("result = 10")
    assert shown.set(x=2).picture.reading.endswith("result = None")


def test_an_unknown_control_is_named():
    with pytest.raises(ValueError, match=r"\['x', 'y'\], got \['z'\]"):
        explorer().set(z=1)


def test_pointing_finds_the_corners_of_the_axes():
    frame = Frame("", x_limits=(0, 100), y_limits=(0, 50), kind="drawing", width=408)
    assert render.locate(frame, 4 / 408, 28 / 240) == pytest.approx((0, 50), abs=1e-6)
    assert render.locate(frame, 404 / 408, 228 / 240) == pytest.approx((100, 0), abs=1e-6)


def test_a_view_sets_the_length_of_its_stepper():
    controls = {"step": Stepper(1), "n": slider("n", 3, 1, 9)}
    explorer = Explorer("Steps", lambda *, step, n: View([], f"{step}", steps=n), controls)
    assert controls["step"].max == 3
    assert explorer.set(n=7).controls["step"].max == 7


def test_a_stepper_stops_at_its_ends():
    stepper = Stepper(2)
    back, _, forward = stepper.children
    back.click()
    assert stepper.value == 1
    forward.click()
    forward.click()
    assert stepper.value == 2


def test_text_stays_text():
    hostile = "<script>$x^$</script>"
    plot = Plot(Frame(hostile))
    plot.text(0, 0, hostile)
    for svg in [render.frame_svg(plot.frame), render.marks_svg(plot)]:
        assert "&lt;script&gt;$x^$" in svg
    assert render.png([plot]).startswith(b"\x89PNG")
    assert "<script>" not in html_table([hostile], [[hostile]])
    rows = csv_bytes({"=a": ["=1+1", "ok"], "n": [-1]}).decode("utf-8-sig").splitlines()
    assert rows == ["'=a,n", "'=1+1,-1", "ok,"]


def test_numbers_read_well():
    values = [0, 0.01761, 999.7, 69484.8, 2.341e-9, 1.4e8]
    assert list(map(number, values)) == [
        "0",
        "0.0176",
        "1,000",
        "69,485",
        "2.34 × 10⁻⁹",
        "1.40 × 10⁸",
    ]
    assert [ceiling(value) for value in (0.07, 1, 2.1, 19.4)] == pytest.approx([0.1, 1, 3, 20])


def test_the_browser_cannot_widen_a_control():
    control = slider("x", 1, 0, 9)
    control.set_state({"max": 10**9, "value": 10**9})
    assert (control.max, control.value) == (9, 9)
