"""The lines that an explorer offers for pasting into a notebook."""

import re
import textwrap
from typing import Any

_PACKAGES = ("data", "edge", "eviction", "grid", "multicast", "plane", "popularity", "proofs")


class Source(str):
    """Python text, to stand in a script as it is, and not as a quoted string."""

    def __repr__(self) -> str:
        return str(self)


def literal(value: Any) -> str:
    """A control's value as Python. A reader's text is quoted, so it stays text."""
    if isinstance(value, float):
        return f"{value:.12g}".replace("inf", "np.inf") if value % 1 else repr(float(value))
    return repr(value)


class Script:
    """Python that uses an explorer's controls, and any `constants`, as variables.

    Called with the controls' values, it gives a whole program: the imports that the body needs, a
    line for each variable that it uses, and the body.
    """

    def __init__(self, body: str, **constants: Any) -> None:
        self.body, self.constants = textwrap.dedent(body).strip(), constants

    def __call__(self, **values: Any) -> str:
        used = set(re.findall(r"\w+", self.body))
        settings = [
            f"{name} = {literal(value)}"
            for name, value in (self.constants | values).items()
            if name in used
        ]
        program = "\n".join([*settings, "", self.body, "plt.show()"]).lstrip()

        def needs(name: str) -> bool:
            return re.search(rf"(?<![\w.]){name}(\.\w|\()", program) is not None

        imports = ["import matplotlib.pyplot as plt", *["import numpy as np"] * needs("np")]
        if packages := ", ".join(filter(needs, _PACKAGES)):
            imports.append(f"from caching_kit import {packages}")
        if needs("draw"):
            imports.append("from caching_kit_widgets import draw")
        return "\n".join([*imports, "", program])
