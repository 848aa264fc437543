"""The paper's setting, and the controls and pens that its lessons share."""

from typing import Any

import ipywidgets as ipw

from caching_kit.papers import PLANE
from caching_kit_widgets.controls import scale, slider
from caching_kit_widgets.style import CODED, UNCODED, WHITE

DENSITY, REACH = PLANE.density, PLANE.reach
STRATEGIES = {"uncoded": UNCODED, "coded": CODED}
SIMULATED = {
    "uncoded": UNCODED.dots("uncoded, simulated", "s", fill=WHITE, size=5),
    "coded": CODED.dots("coded, simulated", "o", fill=WHITE, size=5.5),
}


def parts(value: int = 4, most: int = 12) -> ipw.ValueWidget:
    """The number of parts, k."""
    return slider("Parts k", value, 1, most)


def order() -> ipw.ValueWidget:
    """Which cache a lemma is about, counting from the nearest."""
    return slider("Which cache, i", 4, 1, 12)


def exponent() -> ipw.ValueWidget:
    """The exponent of the cost, a."""
    return slider("Cost exponent a", 2, 1, 4, 0.25)


def field_size(value: int = 256) -> ipw.ValueWidget:
    """The number of values that a coefficient can take, q."""
    return scale("Field size q", value, {str(q): q for q in (2, 4, 8, 16, 64, 256)})


def density() -> ipw.ValueWidget:
    """Shown per km², passed on per m²."""
    options: dict[str, Any] = {str(n): n / 1e6 for n in (4, 6, 8, 10, 12, 15)}
    options["18.3"] = DENSITY
    options |= {str(n): n / 1e6 for n in (22, 26, 30, 35, 40, 50)}
    return scale("Density λ (caches per km²)", DENSITY, options)
