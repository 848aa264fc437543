"""The picture of an explorer: its panels, the sentence that reads them, and downloads."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from caching_kit_widgets import render
from caching_kit_widgets.handles import Grip, Handle
from caching_kit_widgets.plot import Frame, Plot

_HERE = Path(__file__).parent


def _placed(handle: Handle, frame: Frame) -> dict[str, Any]:
    """A grip's centre, or a key's corner and size, in per cent of the panel."""
    if isinstance(handle, Grip):
        return {"label": handle.label, "place": render.percent(frame, handle.x, handle.y)}
    x0, y0, x1, y1 = handle.corners
    (left, top), (right, bottom) = render.percent(frame, x0, y1), render.percent(frame, x1, y0)
    place = [left, top, round(right - left, 2), round(bottom - top, 2)]
    return {"label": handle.label, "place": place, "down": handle.down}


class Picture(anywidget.AnyWidget):
    """What `ipywidgets.Image` lacks: alt text, pointing, and files sent only when asked for."""

    _esm = "".join((_HERE / js).read_text(encoding="utf-8") for js in ["handles.js", "picture.js"])
    _css = (_HERE / "widgets.css").read_text(encoding="utf-8")

    frames = traitlets.List(traitlets.Unicode()).tag(sync=True)
    marks = traitlets.List(traitlets.Unicode()).tag(sync=True)
    handles: Any = traitlets.List().tag(sync=True)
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
            self.handles = [[_placed(one, plot.frame) for one in plot.handles] for plot in plots]

    def download(self, name: str, content: bytes) -> None:
        """Have the browser save a file."""
        self.send({"download": name}, buffers=[content])
