"""Live figures and exercises: those of the lessons, and the parts to make your own.

`explore` turns any function into a live plot, and `draw` gives the picture of a result. For full
control, build an `Explorer` from `controls` and a function that returns a `View` of some `Plot`
panels. `Exercise` and `Prediction` show the questions of `caching_kit_exercises`.
"""

from caching_kit_widgets import controls, style
from caching_kit_widgets.actions import Motion
from caching_kit_widgets.card import Exercise, Prediction
from caching_kit_widgets.drawing import draw
from caching_kit_widgets.explorer import Explorer, View
from caching_kit_widgets.exploring import explore
from caching_kit_widgets.handles import snapped, toggled
from caching_kit_widgets.plot import Frame, Plot
from caching_kit_widgets.script import Script
from caching_kit_widgets.style import Pen

__all__ = [
    "Exercise",
    "Explorer",
    "Frame",
    "Motion",
    "Pen",
    "Plot",
    "Prediction",
    "Script",
    "View",
    "controls",
    "draw",
    "explore",
    "snapped",
    "style",
    "toggled",
    "upload",
]
