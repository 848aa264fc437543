"""An explorer's figure the usual way: `interact`, and a new pyplot figure for every move."""

import gc
import inspect

import ipywidgets as ipw
import matplotlib.pyplot as plt
from IPython.display import display

from caching_kit_widgets import Explorer, render
from caching_kit_widgets.handles import Grip
from caching_kit_widgets.style import RC

SLIDERS = ipw.IntSlider | ipw.FloatSlider | ipw.SelectionSlider


def _copy(slider):
    if isinstance(slider, ipw.SelectionSlider):
        return ipw.SelectionSlider(options=slider.options, value=slider.value)
    return type(slider)(value=slider.value, min=slider.min, max=slider.max, step=slider.step)


def _steps(slider):
    if isinstance(slider, ipw.SelectionSlider):
        return len(slider.options)
    return (slider.max - slider.min) / slider.step


def _interactive(explorer, sliders, moved):
    """`moved` turns the sliders' values into the controls'."""
    opening, names = explorer.values, moved(**{n: s.value for n, s in sliders.items()})
    wanted = inspect.signature(explorer.follow).parameters if explorer.follow else names
    if not names.keys() & wanted.keys():
        # No slider clears this result, so the explorer draws it on every move, and so must we.
        arguments = opening | {"progress": lambda _: None}
        opening["result"] = explorer.follow(**{name: arguments[name] for name in wanted})

    def draw(**values):
        with plt.rc_context(RC):
            # 72 dpi gives the figure the same size in pixels as it has in the explorer.
            render.compose(explorer.view(**opening | moved(**values)).plots, plt.figure(dpi=72))
            plt.show()

    return ipw.interactive(draw, **sliders)


def _show(title, kind, interactive):
    display(ipw.VBox([ipw.Label(title), interactive]).add_class(kind))


def show():
    """For each title among this kernel's explorers, an `interact` for its sliders and its grip.

    `interact` has no grips, so there a slider moves the first one.
    """
    every = [found for found in gc.get_objects() if isinstance(found, Explorer)]
    for explorer in every:
        own = [c for c in explorer.controls.values() if isinstance(c, SLIDERS)]
        for slider in sorted(own, key=_steps)[-1:]:
            slider.add_class("finest")
    for title, explorer in {found.title: found for found in every}.items():
        sliders = {n: _copy(c) for n, c in explorer.controls.items() if isinstance(c, SLIDERS)}
        if sliders:
            sorted(sliders.values(), key=_steps)[-1].add_class("finest")
            _show(title, "for-sliders", _interactive(explorer, sliders, dict))
        handles = [one for plot in explorer.shown.plots for one in plot.handles]
        for grip in [one for one in handles if isinstance(one, Grip)][:1]:

            def moved(*, steps, grip=grip):
                return grip.move(grip.x + steps * grip.step[0], grip.y + steps * grip.step[1])

            slider = ipw.IntSlider(max=20).add_class("finest")
            _show(title, "for-grip", _interactive(explorer, {"steps": slider}, moved))
