"""Run the lessons in this process, and find the widgets that they show."""

import functools

import ipywidgets as ipw
import nbformat

from caching_kit.app.folders import lessons_folder, pages
from caching_kit_widgets.cell import Cell, last_value
from caching_kit_widgets.controls import Held, Stepper

PAGES = [path.stem for path in pages(lessons_folder())]
LESSONS = [page for page in PAGES if page != "index"]


def read(page):
    return nbformat.read(lessons_folder() / f"{page}.ipynb", as_version=4)


@functools.cache
def outputs(page):
    """What each code cell shows on a served page."""
    namespace, values = {}, []
    for cell in read(page).cells:
        if cell.cell_type == "code":
            on_request = "on-request" in cell.metadata.get("tags", ())
            value = (Cell if on_request else last_value)(cell.source, namespace)
            values += [] if value is None else [value]
    return values


def run_all(notebook):
    """What the cells show in JupyterLab, where every one runs in its turn."""
    namespace = {"__name__": "notebook"}
    cells = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    return [last_value(source, namespace) for source in cells if source.strip()]


def answer_rightly(exercise):
    """Enter the right answer, and have it marked. A challenge's explorer is put back."""
    question, explorer = exercise.question, exercise.explorer
    if explorer is not None:
        opening = {name: control.value for name, control in explorer.controls.items()}
        given = {name: value for name, (value, _) in question.given.items()}
        explorer.set(**given, **question.answer)
    elif hasattr(question, "options"):
        exercise.answer.value = next(option.text for option in question.options if option.right)
    else:
        answer = question.answer
        exercise.answer.value = answer if isinstance(answer, str) else f"{answer:.8e}"
    exercise.check()
    if explorer is not None:
        explorer.set(**opening)


def find(kind, widgets):
    """Every widget of a kind, however deeply it is boxed."""
    for widget in widgets:
        if isinstance(widget, kind):
            yield widget
        elif isinstance(widget, ipw.Box):
            yield from find(kind, widget.children)


def ends(control):
    """The extreme values of a control; every value, if they are a few named ones."""
    if isinstance(control, Held) and control.lengths:
        fewest, most = control.lengths
        counting = [min(control.min + n, control.max) for n in range(most)]
        return [(control.min,) * fewest, (control.max,) * most, tuple(counting)]
    if isinstance(control, ipw.IntSlider | ipw.FloatSlider | Stepper | Held):
        return [control.min, control.max]
    if isinstance(control, ipw.SelectionSlider):
        return [control.options[0][1], control.options[-1][1]]
    if isinstance(control, ipw.RadioButtons | ipw.Dropdown):
        return [value for _, value in control.options]
    if isinstance(control, ipw.Checkbox):
        return [False, True]
    if isinstance(control, ipw.Text):
        return ["", "<b>$x$</b> λ 🛰" * 5]
    raise TypeError(f"no ends are known for {type(control).__name__}")
