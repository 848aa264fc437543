"""The still form of a card: plain HTML, made from the same widgets that later take over.

It has ipywidgets' own class names, so that widgets.css gives both forms the same size. What needs
no kernel works through <details> and radio buttons. `data-replay` names the live button that has
the same effect, which the page presses when the card comes alive.
"""

import itertools
import re
from html import escape
from typing import Any
from urllib.parse import quote

import ipywidgets as ipw

from caching_kit.app import mathml
from caching_kit_exercises import Choice
from caching_kit_widgets.card import Exercise, Prediction
from caching_kit_widgets.cell import Cell
from caching_kit_widgets.controls import as_text, labelled_options
from caching_kit_widgets.explorer import Explorer
from caching_kit_widgets.picture import Picture
from caching_kit_widgets.tables import listing

SORRY = '<p class="ck-error">This part of the page could not be computed.</p>'


def _div(widget: Any, kinds: str, inside: str, tag: str = "div", more: str = "") -> str:
    classes = escape(" ".join(["jupyter-widgets", kinds, *widget._dom_classes]))
    return f'<{tag} class="{classes}"{more}>{inside}</{tag}>'


def _label(widget: Any) -> str:
    text = escape(widget.description)
    return f'<span class="widget-label">{text}</span>' if text else ""


def _folded(button: ipw.Button, html: str, label: str = "") -> str:
    """A button that unfolds something."""
    words = escape(label or button.description)
    summary = _div(button, "jupyter-button", words, "summary")
    return f'<details class="ck-unfolds" data-replay="{words}">{summary}{html}</details>'


def _help(html: str) -> str:
    return f'<div class="ck-help">{mathml.typeset(html)}</div>'


class Form:
    """Writes widgets as HTML. `for_export` also works out what would wait for a kernel."""

    def __init__(self, for_export: bool = False) -> None:
        self._for_export = for_export
        self._instead: dict[Any, str] = {}  # widgets whose still form their card has decided
        self._ids = (f"still-{n}" for n in itertools.count())

    def of(self, widget: Any) -> str:
        """A widget, and all that is inside it."""
        if widget in self._instead:
            return self._instead.pop(widget)
        forms: list[tuple[Any, Any]] = [
            (Explorer, self._explorer),
            (Exercise, self._exercise),
            (Prediction, self._prediction),
            (Cell, self._cell),
            (ipw.Box, self._box),
            (Picture, self._picture),
            (ipw.HTML | ipw.HTMLMath | ipw.Label, self._text),
            (ipw.Button, self._button),
            (ipw.IntSlider | ipw.FloatSlider | ipw.SelectionSlider, self._slider),
            (ipw.RadioButtons, self._choice),
            (ipw.Checkbox, self._switch),
            (ipw.Text, self._typed),
            (ipw.Dropdown, self._menu),
            (ipw.FloatProgress, lambda bar: _div(bar, "widget-inline-hbox", "")),
            (object, self._other),
        ]
        return next(form(widget) for kind, form in forms if isinstance(widget, kind))

    def _explorer(self, explorer: Explorer) -> str:
        """One card for the opening values, and one for each preset. Radio buttons pick one."""
        opening = {name: control.value for name, control in explorer.controls.items()}
        veiled = "ck-veiled" in explorer._dom_classes
        group, ids = next(self._ids), {name: next(self._ids) for name in explorer.presets}
        cards = [self._variant(explorer, ids)]
        if not explorer.presets:
            return cards[0]
        for name in explorer.presets:
            cards.append(self._variant(explorer.choose(name), ids))
        explorer.set(**opening)
        if veiled:
            explorer.add_class("ck-veiled")
        labels = [escape(button.description) for button in explorer.preset_buttons.values()]
        radios = [f'id="{group}" checked aria-label="Opening values"'] + [
            f'id="{id_}" aria-label="{label}" data-replay="{label}"'
            for label, id_ in zip(labels, ids.values(), strict=True)
        ]
        pairs = zip(radios, cards, strict=True)
        variants = "".join(
            f'<input type="radio" name="{group}" {one}>{card}' for one, card in pairs
        )
        return f'<div class="ck-variants">{variants}</div>'

    def _variant(self, explorer: Explorer, ids: dict[str, str]) -> str:
        explorer.settle()
        for name, preset in explorer.preset_buttons.items():
            self._instead[preset] = _div(
                preset, "jupyter-button", escape(preset.description), "label", f' for="{ids[name]}"'
            )
        if code := explorer.code:
            shown = f'<div class="ck-listing">{listing(code)}</div>'
            self._instead[explorer.code_button] = _folded(explorer.code_button, shown)
        if steps := explorer.unfolded_steps():
            stepper, nested = explorer.controls["step"], ""
            for number, step in reversed(list(enumerate(steps, start=1))):
                item = (
                    f'<div class="ck-note"><ol start="{number}">{mathml.typeset(step)}</ol></div>'
                )
                nested = _folded(stepper.forward, item + nested)
            self._instead[stepper] = _div(stepper, "ck-nested", nested)
        return self._box(explorer)

    def _exercise(self, card: Exercise) -> str:
        question, hints = card.question, ""
        for number, hint in reversed(list(enumerate(question.hints, start=1))):
            text = _help(f"<p><b>Hint {number}.</b> {hint}</p>")
            hints = _folded(card.hint_button, text + hints, "Next hint" if number > 1 else "")
        self._instead[card.hint_button] = hints
        self._instead[card.solution_button] = _folded(card.solution_button, _help(card.solution))
        return self._box(card)

    def _prediction(self, card: Prediction) -> str:
        """Any guess lifts the veil, through the style sheet, and the button gives its reason."""
        question: Choice = card.question
        self._instead[card.answer] = self._choice(card.answer, enabled=True)
        reasons = "".join(
            f"<p><b>{escape(one.text)}: {'yes' if one.right else 'no'}.</b> {one.reason}</p>"
            for one in question.options
        )
        self._instead[card.check_button] = _folded(card.check_button, _help(reasons))
        return self._box(card)

    def _cell(self, card: Cell) -> str:
        if self._for_export:
            card.run()
            self._instead[card.run_button] = _folded(card.run_button, self._text(card.answer))
            card.answer.value = ""
        return self._box(card)

    def _box(self, box: ipw.Box) -> str:
        kinds = "widget-box widget-vbox" if isinstance(box, ipw.VBox) else "widget-box"
        return _div(box, kinds, "".join(map(self.of, box.children)))

    def _picture(self, picture: Picture) -> str:
        reading, panels = escape(picture.reading), ""
        for frame, marks in zip(picture.frames, picture.marks, strict=True):
            width, height = re.findall(r'width="(\d+)" height="(\d+)"', frame)[0]
            source = escape(quote(frame, safe=" /:=;,()'-.<>\""), quote=False).replace(
                '"', "&quot;"
            )
            panels += (
                f'<div style="--width: {width}; --height: {height}">'
                f'<img width="{width}" height="{height}" '
                f'alt="{reading}" src="data:image/svg+xml,{source}">'
                f'<div class="ck-marks" aria-hidden="true">{marks}</div></div>'
            )
        scrolls = ' tabindex="0"' * (len(picture.frames) > 1)  # on a phone
        inside = f'<div class="ck-panels"{scrolls}>{panels}</div>'
        inside += f'<p class="ck-reading">{reading}</p>'
        return f'<div class="ck-picture">{inside}</div>'

    def _text(self, text: Any) -> str:
        html = (
            escape(text.value) if isinstance(text, ipw.Label) else text.get_state("value")["value"]
        )
        return _div(text, "widget-html", f'<div class="widget-html-content">{html}</div>')

    def _button(self, button: ipw.Button) -> str:
        return _div(button, "jupyter-button", escape(button.description), "button", " disabled")

    def _slider(self, slider: Any) -> str:
        if isinstance(slider, ipw.SelectionSlider):
            share, readout = slider.index / max(len(slider.options) - 1, 1), as_text(slider)
        else:
            share = (slider.value - slider.min) / (slider.max - slider.min or 1)
            readout = format(slider.value, slider.readout_format.replace("d", ".0f"))
        track = f'<span class="slider-container ck-track" style="--at: {share:.1%}"></span>'
        inside = f'{_label(slider)}{track}<span class="widget-readout">{escape(readout)}</span>'
        return _div(slider, "widget-inline-hbox", inside)

    def _choice(self, choice: Any, enabled: bool = False) -> str:
        group = f'name="{next(self._ids)}"' if enabled else "disabled"
        options = ""
        for index, (label, _) in enumerate(labelled_options(choice)):
            button = f'<input type="radio" {group}{" checked" * (index == choice.index)}>'
            options += f"<label>{escape(label)}{button}</label>"
        name = f'role="radiogroup" aria-label="{escape(choice.description or "Answers")}"'
        inside = f'{_label(choice)}<div class="widget-radio-box" {name}>{options}</div>'
        return _div(choice, "widget-inline-hbox", inside)

    def _switch(self, switch: ipw.Checkbox) -> str:
        box = f'<input type="checkbox" disabled{" checked" * switch.value}>'
        words = f"<span>{escape(switch.description)}</span>"
        inside = f'<label class="widget-label-basic">{box}{words}</label>'
        return _div(switch, "widget-inline-hbox", inside)

    def _typed(self, field: ipw.Text) -> str:
        words = {
            "value": field.value,
            "placeholder": field.placeholder,
            "aria-label": field.description,
        }
        attributes = " ".join(f'{name}="{escape(text)}"' for name, text in words.items())
        return _div(
            field, "widget-inline-hbox", f'{_label(field)}<input type="text" {attributes} disabled>'
        )

    def _menu(self, menu: ipw.Dropdown) -> str:
        name, chosen = escape(menu.description), escape(menu.label or "")
        select = f'<select disabled aria-label="{name}"><option>{chosen}</option></select>'
        return _div(menu, "widget-inline-hbox", _label(menu) + select)

    def _other(self, widget: Any) -> str:
        """A widget may have its own `still` method. Any other appears when the page is live."""
        return widget.still() if hasattr(widget, "still") else ""
