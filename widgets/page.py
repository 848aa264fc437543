"""What the server asks of a process that runs a notebook for a page, still or live."""

import base64
import contextlib
import io
import json
import sys
import traceback
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from html import escape
from pathlib import Path
from typing import Any

import ipywidgets as ipw
from IPython.core.interactiveshell import InteractiveShell
from IPython.display import display
from IPython.utils.capture import capture_output
from traitlets.config import Config

from caching_kit.app import mathml
from caching_kit.app.cells import Notebook
from caching_kit_widgets import controls, still
from caching_kit_widgets.cell import last_value
from caching_kit_widgets.explorer import Explorer
from caching_kit_widgets.kept import Kept, slug
from caching_kit_widgets.picture import Picture

_WIDGET = "application/vnd.jupyter.widget-view+json"
_STYLE = Path(__file__).with_name("widgets.css").read_text(encoding="utf-8")


def begin() -> None:
    """Prepare this process, before the notebook's first cell."""
    # A message passes through three of the kernel's threads. Each may otherwise wait 5 ms to run.
    sys.setswitchinterval(0.0005)
    ipw.register_comm_target()  # in a forked kernel, ipywidgets was imported too early to do so
    controls.set_formulas_with(mathml.typeset)  # the same as on the still page, so nothing moves
    Picture._css = ""  # the page has it already


def _widget(model: str) -> Any:
    return ipw.widget_serialization["from_json"](f"IPY_MODEL_{model}", None)


def _within(widgets: Iterable[Any]) -> Iterator[Any]:
    for widget in widgets:
        yield widget
        yield from _within(getattr(widget, "children", ()))


def _name_cards(shown: Iterable[Any]) -> dict[str, Kept]:
    """Give each card a key that stays the same when other cards come and go."""
    cards, seen = {}, Counter[str]()
    for card in _within(shown):
        if isinstance(card, Kept) and not card.key:
            name = slug(card.name) or "card"
            seen[name] += 1
            card.key = name if seen[name] == 1 else f"{name}--{seen[name]}"
            cards[card.key] = card.add_class(f"ck-key-{card.key}")
            if isinstance(card, Explorer):
                card.offer_links()
    return cards


def hand_over(models: list[str], record: str) -> None:
    """Restore the cards from the visitor's record, and print what the page needs to know."""
    cards, remarks = _name_cards(map(_widget, models)), []
    try:
        given = json.loads(record)
        saved, link = dict(given.get("cards", {})), dict(given.get("link", {}))
    except (ValueError, TypeError, AttributeError, RecursionError):
        saved, link = {}, {}
        remarks.append("Your saved work on this page could not be read, so it starts afresh.")
    # Explorers come last, because restoring one lifts its veil or not.
    for key, card in sorted(cards.items(), key=lambda entry: isinstance(entry[1], Explorer)):
        try:
            if key in saved:
                if not isinstance(saved[key], dict):
                    raise ValueError("not a state")
                card.restore(saved[key])
        except ValueError:
            remarks.append("Some of your saved work no longer fits this page, and was left out.")
    if link:
        remarks += _follow(link, cards)
    answer = {
        "cards": {key: card.model_id for key, card in cards.items()},
        "remarks": list(dict.fromkeys(remarks)),
    }
    print(json.dumps(answer), end="")


def _follow(link: Mapping[str, Any], cards: Mapping[str, Kept]) -> list[str]:
    settings = dict(link)
    figure = cards.get(str(settings.pop("figure", "")))
    if not isinstance(figure, Explorer):
        return ["The link names a figure that this page does not have."]
    try:
        figure.set(**figure.read_settings(settings))
    except ValueError as error:
        return [f"The link's settings were left out: {str(error)[:300]}."]
    return []


class _Shell(InteractiveShell):
    """IPython with no terminal, which leaves a cell's value and its errors to its caller."""

    def init_displayhook(self) -> None:
        super().init_displayhook()
        self.display_trap.hook = lambda value: value is None or display(value)

    def enable_gui(self, gui: object = None) -> None:
        pass

    def showtraceback(self, *_: Any, **__: Any) -> None:
        pass


def print_still(path: str, for_export: bool) -> None:
    """Run a notebook, and print the still form of its outputs as one line of JSON."""
    shell = _Shell.instance(config=Config({"HistoryManager": {"enabled": False}}))
    begin()
    outputs: dict[str, list[Any]] = {}
    failed = False
    for cell in Notebook.read(Path(path)).code:
        with capture_output(stderr=False) as captured:
            result = shell.run_cell(cell.program)
        shown: list[Any] = [{"text/plain": captured.stdout}] if captured.stdout else []
        shown += [output.data for output in captured.outputs]
        if error := result.error_before_exec or result.error_in_exec:
            traceback.print_exception(error)
            shown.append({"text/html": still.SORRY})
            failed = True
        outputs[str(cell.number)] = [
            _widget(data[_WIDGET]["model_id"]) if _WIDGET in data else data for data in shown
        ]
    cards = _name_cards(one for shown in outputs.values() for one in shown)
    form = still.Form(for_export)
    answer = {
        "outputs": {
            number: "".join(
                _output(one) if isinstance(one, dict) else form.of(one) for one in shown
            )
            for number, shown in outputs.items()
        },
        "figures": {
            key: form.of(card.remove_class("ck-veiled"))
            for key, card in cards.items()
            if isinstance(card, Explorer) and not for_export
        },
        "style": _STYLE,
        "failed": failed,
    }
    print(f"\n{json.dumps(answer)}")


def _base_64(content: bytes | str) -> str:
    """IPython gives a picture as bytes, or encoded already."""
    return base64.b64encode(content).decode() if isinstance(content, bytes) else content.strip()


def _output(data: Mapping[str, Any]) -> str:
    """Any output but a widget."""
    if "image/png" in data:
        picture = f"data:image/png;base64,{_base_64(data['image/png'])}"
        html = f'<img src="{picture}" alt="{escape(data.get("text/plain", ""))}">'
    elif "text/html" in data or "image/svg+xml" in data:
        html = data.get("text/html") or data["image/svg+xml"]
    elif "text/markdown" in data:
        from caching_kit.app.layout import prose  # slow to import, and seldom needed

        html = prose(data["text/markdown"])
    elif "text/latex" in data:
        html = mathml.typeset(escape(data["text/latex"]))
    else:
        html = f"<pre>{escape(data.get('text/plain', ''))}</pre>"
    return f'<div class="ck-prose">{html}</div>'


def warm_up(lessons: Iterable[Path]) -> None:
    """Run the lessons, for their imports and their cached frames, and leave no widget behind."""
    controls.set_formulas_with(mathml.typeset)
    for path in lessons:
        namespace: dict[str, Any] = {}
        with contextlib.suppress(Exception), contextlib.redirect_stdout(io.StringIO()):
            for cell in Notebook.read(path).code:
                last_value(cell.program, namespace)
    ipw.Widget.close_all()
    controls.forget_shared()
