"""Cards whose state a served page keeps in the reader's browser, and gives back."""

import re
from collections.abc import Mapping
from typing import Any, TypeVar

import ipywidgets as ipw
import traitlets

T = TypeVar("T")


def slug(text: str) -> str:
    """The words of a text, fit for a file name or an address."""
    return "-".join(re.findall(r"[a-z0-9]+", text.lower()))


def field(state: Mapping[str, Any], name: str, default: T) -> T:
    """An entry of a stored state, which must have the type of its default."""
    value = state.get(name, default)
    if type(value) is not type(default):
        raise ValueError(f"{name} is damaged")
    return value


class Kept(ipw.Box):
    """A card that reports its state, as plain JSON, whenever the reader changes it.

    `key` names the card in the reader's record. Only a served page sets one, so in JupyterLab
    nothing is reported.
    """

    kept = traitlets.Dict().tag(sync=True)
    key = ""

    @property
    def name(self) -> str:
        """What the key is made from. Changing it loses what readers have done on the card."""
        raise NotImplementedError

    def state(self) -> dict[str, Any]:
        """All that `restore` needs."""
        raise NotImplementedError

    def restore(self, state: Mapping[str, Any]) -> None:
        """Go back to a state. It may be damaged or hostile: then raise ValueError."""
        raise NotImplementedError

    def keep(self) -> None:
        """Report the present state."""
        if self.key:
            self.kept = self.state()
