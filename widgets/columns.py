"""The part of an upload card in which the reader picks a file's columns."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import ipywidgets as ipw

from caching_kit_widgets import previews
from caching_kit_widgets.controls import box, button, make

_UNITS = ["degrees", "metres", "kilometres", "feet", "web-mercator"]


def dropdown(label: str) -> ipw.Dropdown:
    return make(ipw.Dropdown, "ck-menu", description=label)


def _show(widget: ipw.DOMWidget, shown: object) -> None:
    (widget.remove_class if shown else widget.add_class)("ck-hidden")


def fill(menu: ipw.Dropdown, options: Mapping[str, Any], value: Any = None) -> None:
    """Give a menu its options, and hide it if there are none."""
    menu.options, values = list(options.items()), list(options.values())
    if options:
        menu.index = values.index(value) if value in values else 0
    _show(menu, options)


class Columns(ipw.Box):
    """The first rows of a file, and a menu for each role that a column can play."""

    def __init__(self, roles: Sequence[str], use: Callable[[dict[str, Any]], None]) -> None:
        self.table, self._preview = make(ipw.HTML), dict[str, Any]()
        self.menus = {role: dropdown(role) for role in roles}
        self.button = button("Use these columns", lambda: use(self._arguments()))
        for menu in self.menus.values():
            menu.observe(self._mark, "value")
        entry = box("ck-entry", *self.menus.values(), self.button)
        super().__init__([self.table, entry], _dom_classes=["ck-columns", "ck-hidden"])

    def show(self, preview: Mapping[str, Any], chosen: Mapping[str, Any]) -> None:
        """Open on the reader's arguments `chosen`. Without a `preview` there is nothing to show."""
        self._preview, names = dict(preview), {f"“{name}”": name for name in preview}
        both = chosen.get("position")
        start = {
            **chosen,
            "north": chosen.get("latitude") or chosen.get("y") or both,
            "east": chosen.get("longitude") or chosen.get("x") or both,
            "units": chosen.get("units") or ("metres" if "x" in chosen else "degrees"),
        }
        options = {"count": {"none: one request a row": False} | names}
        options["units"] = {unit: unit for unit in _UNITS}
        if "count" in self.menus:
            options["item"] = {"none: one item a row": False} | names
        for role, menu in self.menus.items():
            fill(menu, options.get(role, names) if preview else {}, start.get(role))
        self._mark()
        _show(self, preview)

    def _mark(self, _: object = None) -> None:
        picked = {role: menu.value for role, menu in self.menus.items() if role != "units"}
        self.table.value = previews.first_rows(self._preview, picked) if self._preview else ""

    def _arguments(self) -> dict[str, Any]:
        picked = {role: menu.value for role, menu in self.menus.items()}
        if "north" not in picked:
            return picked
        north, east, units = picked.values()
        if north == east:
            return {"position": north, "units": units}
        if units == "degrees":
            return {"latitude": north, "longitude": east}
        return {"x": east, "y": north, "units": units}
