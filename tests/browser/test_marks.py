"""The page's SVG and the download's Matplotlib figure show the same picture."""

import io

import matplotlib as mpl
import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image
from scipy.ndimage import uniform_filter

from caching_kit_widgets import render
from caching_kit_widgets.plot import Frame, Plot
from caching_kit_widgets.style import CODED, RC, UNCODED, WHITE


def sample(log, shift=0.0):
    plot = Plot(Frame("", x_limits=(1, 10), y_limits=(1, 10), x_log=log, y_log=log))
    plot.line([1, 4, 12], [2, 5 + shift, 3], CODED)
    plot.bars([2, 3], [3, 4], CODED)
    plot.error_bars([5, 6], [7, 8], [0.3, 0.5], CODED.dots(fill=WHITE))
    for x, marker in enumerate("s^*xD_", start=3):
        plot.line(x, 1.5, UNCODED.dots(marker=marker, size=12))
    return plot


@pytest.mark.parametrize("log", [False, True])
def test_both_ways_of_drawing_agree(page, log):
    def difference(plot):
        layers = [render.frame_svg(plot.frame), render.marks_svg(plot)]
        page.set_content("".join(f"<div style='position: absolute'>{svg}</div>" for svg in layers))
        seen = Image.open(io.BytesIO(page.locator("svg").first.screenshot()))
        inside = np.s_[32:274, 62:392]
        gap = np.asarray(seen.convert("L"), float)[inside] - expected[inside]
        return np.abs(uniform_filter(gap, 9)).max()

    with mpl.rc_context(RC):
        figure, png = Figure(), io.BytesIO()
        render.compose([sample(log)], figure)
        figure.savefig(png, dpi=72)
    expected = np.asarray(Image.open(png).convert("L"), float)
    assert difference(sample(log)) < 30 < difference(sample(log, shift=1))
