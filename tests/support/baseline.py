"""An explorer's figure the usual way: `interact`, and a new pyplot figure for every move."""

import gc
import inspect

import ipywidgets as ipw
import matplotlib.pyplot as plt
from IPython.display import display

from caching_kit_widgets import Explorer, render
from caching_kit_widgets.style import RC

SLIDERS = ipw.IntSlider | ipw.FloatSlider | ipw.SelectionSlider


def _copy(slider):
    if isinstance(slider, ipw.SelectionSlider):
        return ipw.SelectionSlider(options=slider.options, value=slider.value)
    return type(slider)(value=slider.value, min=slider.min, max=slider.max, step=slider.step)


def _interactive(explorer):
    opening = explorer.values
    sliders = {name: _copy(c) for name, c in explorer.controls.items() if isinstance(c, SLIDERS)}
    wanted = inspect.signature(explorer.follow).parameters if explorer.follow else sliders
    if not sliders.keys() & wanted.keys():
        # No slider clears this result, so the explorer draws it on every move, and so must we.
        arguments = opening | {"progress": lambda _: None}
        opening["result"] = explorer.follow(**{name: arguments[name] for name in wanted})

    def draw(**values):
        with plt.rc_context(RC):
            # 72 dpi gives the figure the same size in pixels as it has in the explorer.
            render.compose(explorer.view(**opening | values).plots, plt.figure(dpi=72))
            plt.show()

    return ipw.interactive(draw, **sliders).add_class("baseline")


def show():
    """One `interact` for each title among this kernel's explorers, tagged with that title."""
    explorers = {found.title: found for found in gc.get_objects() if isinstance(found, Explorer)}
    for title, explorer in explorers.items():
        if not any(isinstance(control, SLIDERS) for control in explorer.controls.values()):
            continue
        display(ipw.VBox([ipw.Label(title), _interactive(explorer)]).add_class("pair"))
