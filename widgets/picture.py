"""The picture of an explorer: its panels, the sentence that reads them, and downloads."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from caching_kit_widgets import render
from caching_kit_widgets.plot import Plot

_HERE = Path(__file__).parent


class Picture(anywidget.AnyWidget):
    """What `ipywidgets.Image` lacks: alt text, pointing, and files sent only when asked for."""

    _esm = (_HERE / "picture.js").read_text(encoding="utf-8")
    _css = (_HERE / "widgets.css").read_text(encoding="utf-8")

    frames = traitlets.List(traitlets.Unicode()).tag(sync=True)
    marks = traitlets.List(traitlets.Unicode()).tag(sync=True)
    reading = traitlets.Unicode().tag(sync=True)
    pointable = traitlets.Bool(False).tag(sync=True)
    # True until slow work has completed the opening picture. A page shows its still one meanwhile.
    waiting = traitlets.Bool(False).tag(sync=True)

    def __init__(self, **traits: Any) -> None:
        # The class tells a page which empty elements are yet to be drawn in.
        super().__init__(**traits | {"_dom_classes": ["ck-drawn"]})

    def show(self, plots: Sequence[Plot], reading: str) -> None:
        """Draw the panels and their sentence, in one message that leaves out what is unchanged."""
        frames = [render.frame_svg(plot.frame) for plot in plots]
        marks = [render.marks_svg(plot) for plot in plots]
        with self.hold_sync():
            self.frames, self.marks, self.reading = frames, marks, reading

    def download(self, name: str, content: bytes) -> None:
        """Have the browser save a file."""
        self.send({"download": name}, buffers=[content])
