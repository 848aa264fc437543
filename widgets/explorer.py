"""The frame that every explorer shares: controls in, a view out, and never a traceback."""

from __future__ import annotations  # keeps the signatures in help() short

import asyncio
import contextlib
import functools
import inspect
import logging
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from typing import Any

import ipywidgets as ipw
from numpy.typing import ArrayLike

from caching_kit_widgets import render
from caching_kit_widgets.actions import Actions, Motion
from caching_kit_widgets.controls import (
    Held,
    Stepper,
    allowed,
    as_text,
    box,
    button,
    from_text,
    html,
    make,
)
from caching_kit_widgets.handles import Grip, Values
from caching_kit_widgets.kept import Kept, slug
from caching_kit_widgets.picture import Picture
from caching_kit_widgets.plot import Plot
from caching_kit_widgets.tables import csv_bytes, listing

log = logging.getLogger(__name__)
REST_SECONDS = 0.35


@dataclass(frozen=True)
class View:
    """What an explorer shows for one setting of its controls.

    Parameters
    ----------
    plots : sequence of Plot
        The panels, side by side where there is room.
    reading : str
        Plain text that reads the picture in live numbers. It is also the alt text.
    table : mapping of str to array_like
        The columns of "Download data". They may differ in length.
    note : str
        Your own HTML, shown with the picture. Escape any text that a reader gave.
    steps : int, optional
        The length of a `Stepper`, if that depends on the other controls.
    """

    plots: Sequence[Plot]
    reading: str
    table: Mapping[str, ArrayLike] = field(default_factory=dict)
    note: str = ""
    steps: int | None = None


class Explorer(Kept):
    """Controls beside a live picture.

    Parameters
    ----------
    title : str
    view : callable
        Takes the controls' values by name, and returns a `View`. The message of a ValueError
        that it raises is shown on the card.
    controls : mapping of str to widget
        Any ipywidgets that have a `value`. Those of `controls` match the lessons' look.
    reset : str
        The label of the button that returns to the opening values.
    presets : mapping of str to mapping, optional
        Buttons that set some controls, on top of the controls' own first values.
    follow : callable, optional
        Work too slow for a slider, which runs once the controls rest. It takes the controls that
        it names, and `progress` if it names that. The view gets its return value as `result`,
        until one of those controls moves.
    tasks : mapping of str to callable, optional
        Like `follow`, but each runs when its button is pressed.
    actions : mapping of str to callable, optional
        Buttons that make a move. Each takes the controls that it names, and returns new values
        for some of them, or a `Motion` through several.
    point : callable, optional
        `point(panel, x, y)` turns a click on the picture into new values of the controls.
    sources : mapping of str to widget, optional
        Widgets shown elsewhere, such as uploads, whose `value` the view also takes.
    typeset : bool
        Whether the view's note has formulas between dollar signs.
    code : callable, optional
        Takes what the view takes, and returns Python that reproduces the picture. See `Script`.

    Attributes
    ----------
    shown : View
        What is on the card now.
    """

    def __init__(
        self,
        title: str,
        view: Callable[..., View],
        controls: Mapping[str, ipw.ValueWidget],
        *,
        reset: str = "Reset to the paper's values",
        presets: Mapping[str, Mapping[str, Any]] | None = None,
        follow: Callable[..., Any] | None = None,
        tasks: Mapping[str, Callable[..., Any]] | None = None,
        actions: Mapping[str, Callable[..., Values | Motion]] | None = None,
        point: Callable[[int, float, float], Mapping[str, Any]] | None = None,
        sources: Mapping[str, ipw.Widget] | None = None,
        typeset: bool = False,
        code: Callable[..., str] | None = None,
    ) -> None:
        self.title, self.view, self.controls = title, view, dict(controls)
        self.presets, self.tasks = dict(presets or {}), dict(tasks or {})
        self.follow, self._point, self._code = follow, point, code
        self._inputs = {**self.controls, **(sources or {})}
        self.start = {name: control.value for name, control in self.controls.items()}
        self._defaults = dict(self.start)  # presets build on these, whatever a notebook opens on
        self.shown = View([], "")
        self._setting = self._seen = False
        self._result: tuple[dict[str, Any], Any] | None = None  # its arguments, and its value
        self._timer: asyncio.TimerHandle | None = None

        self.picture = make(Picture, pointable=point is not None, waiting=follow is not None)
        self.picture.on_msg(lambda _, message, __: self._hear(message))
        self.note = html("ck-note") if typeset else make(ipw.HTML, "ck-note")
        self.problem = make(ipw.HTML, "ck-problem")
        side = [control for control in self.controls.values() if not isinstance(control, Held)]
        side += map(self._task_button, self.tasks)
        if follow or tasks:
            self.progress = make(ipw.FloatProgress, "ck-progress", max=1)
            side.append(self.progress)
        self.preset_buttons = {
            name: button(name, functools.partial(self.choose, name)) for name in self.presets
        }
        if self.presets:
            side.insert(0, box("ck-presets", *self.preset_buttons.values()))
        moves = {label: functools.partial(self._act, one) for label, one in (actions or {}).items()}
        self.actions = Actions(moves, self._apply)
        if actions:
            side.insert(0, self.actions.box)
        self.listing = make(ipw.HTML, "ck-listing")
        self.code_button = button("Show the code", self.toggle_code, "ck-quiet")
        self._reset = button(reset, lambda: self._start_from(self.start), "ck-quiet")
        self._tools = box(
            "ck-tools",
            self._reset,
            button("Download figure", self.download_figure, "ck-quiet"),
            button("Download data", self.download_data, "ck-quiet"),
            *([self.code_button, self.listing] if code else []),
        )
        super().__init__(
            [
                make(ipw.HTML, "ck-title", value=escape(title)),
                box("ck-controls", *side),
                box("ck-stage", self.problem, self.picture),
                self.note,
                self._tools,
            ],
            _dom_classes=["ck-card", "ck-explorer"],
        )
        for control in self._inputs.values():
            control.observe(self._moved, "value")
        self._draw()

    @property
    def values(self) -> dict[str, Any]:
        """The controls' and the sources' values by name."""
        return {name: control.value for name, control in self._inputs.items()}

    @property
    def code(self) -> str:
        """Python that gives the present numbers and plot, or "" if none is offered."""
        return self._code(**self.values) if self._code else ""

    def toggle_code(self) -> None:
        """Show the code under the picture, where it follows the controls, or hide it."""
        with self._guard():
            self.listing.value = "" if self.listing.value else listing(self.code)
            self.code_button.description = (
                "Hide the code" if self.listing.value else "Show the code"
            )

    def set(self, **values: Any) -> Explorer:
        """Move several controls and draw once. Nothing moves if a value is not allowed."""
        if unknown := values.keys() - self.controls.keys():
            raise ValueError(f"the controls are {list(self.controls)}, got {sorted(unknown)}")
        values = {name: allowed(name, self.controls[name], value) for name, value in values.items()}
        self._setting = True
        try:
            for name, value in values.items():
                self.controls[name].value = value
        finally:
            self._setting = False
        self._moved()
        return self

    def opening(self, **values: Any) -> Explorer:
        """Like `set`, but Reset then returns to these values."""
        self.set(**values)
        self.start |= {name: self.controls[name].value for name in values}
        self._reset.description = "Reset"
        return self

    def choose(self, preset: str) -> Explorer:
        """Move the controls to one of the presets."""
        return self._start_from({**self._defaults, **self.presets[preset]})

    def run(self, work: Callable[..., Any]) -> None:
        """Do slow work, with a progress bar if it reports progress, and draw its result."""
        arguments = self._named_by(work)
        with self._guard(), contextlib.ExitStack() as running:
            if "progress" in inspect.signature(work).parameters:
                self.progress.value = 0
                self.add_class("ck-running")
                running.callback(self.remove_class, "ck-running")
                work = functools.partial(work, progress=self._advance)
            self._result = arguments, work(**arguments)
            self._draw()

    def settle(self) -> None:
        """Run `follow`, unless the picture already has a result."""
        if self.follow is not None and self._result is None:
            self.run(self.follow)
        self.picture.waiting = False

    def download_figure(self) -> None:
        """Send the picture to the browser as a PNG file."""
        with self._guard():
            self.picture.download(f"{slug(self.title)}.png", render.png(self.shown.plots))

    def download_data(self) -> None:
        """Send the plotted numbers to the browser as a CSV file."""
        with self._guard():
            self.picture.download(f"{slug(self.title)}.csv", csv_bytes(self.shown.table))

    @property
    def name(self) -> str:
        return self.title

    @property
    def settings(self) -> dict[str, str]:
        """The controls' values as text, for a link or the reader's record."""
        return {name: as_text(control) for name, control in self.controls.items()}

    def read_settings(self, texts: Mapping[str, Any]) -> dict[str, Any]:
        """The values for some `settings`, checked against the controls. Others are ignored."""
        return {
            name: from_text(name, control, texts[name])
            for name, control in self.controls.items()
            if name in texts
        }

    def state(self) -> dict[str, Any]:
        return {"settings": self.settings}

    def restore(self, state: Mapping[str, Any]) -> None:
        if not isinstance(texts := state.get("settings"), dict):
            raise ValueError("settings are damaged")
        self.set(**self.read_settings(texts))

    def offer_links(self) -> None:
        """On a served page, add links to these settings and to the figure alone."""
        links = (
            f'<span class="ck-links" data-figure="{self.key}">'
            f'<a class="ck-link ck-copy" href="?figure={self.key}">Copy link</a> '
            f'<a class="ck-link ck-alone" href="?figure={self.key}&amp;alone">Show alone</a></span>'
        )
        buttons = [tool for tool in self._tools.children if tool is not self.listing]
        self._tools.children = [*buttons, make(ipw.HTML, value=links), self.listing]

    def unfolded_steps(self) -> list[str]:
        """List items that a page without a kernel unfolds, in place of the control `step`."""
        return []

    def _named_by(self, function: Callable[..., Any]) -> dict[str, Any]:
        wanted = inspect.signature(function).parameters
        return {name: value for name, value in self.values.items() if name in wanted}

    def _start_from(self, values: Values) -> Explorer:
        self.actions.pause()
        return self.set(**values)

    def _act(self, action: Callable[..., Values | Motion]) -> Values | Motion:
        with self._guard():
            return action(**self._named_by(action))
        return Motion([])  # the card says why

    def _apply(self, values: Values) -> None:
        with self._guard():
            self.set(**values)

    def _advance(self, fraction: float) -> None:
        self.progress.value = round(fraction, 2)

    def _task_button(self, label: str) -> ipw.Button:
        def start() -> None:
            self.remove_class("ck-veiled")
            self.run(self.tasks[label])

        return button(label, start, "ck-primary")

    def _hear(self, message: Mapping[str, Any]) -> None:
        # Slow work waits until its picture is in sight, so that the page opens without it.
        if message.get("seen"):
            self._seen = True
            self.settle()
        elif "calm" in message:
            self.actions.calm = bool(message["calm"])
        else:
            with self._guard():
                self.set(**self._meant_by(message))

    def _meant_by(self, message: Mapping[str, Any]) -> Values:
        """The new values for a press, a drag, an arrow key or a click on the bare picture."""
        panel = message["panel"]
        plot = self.shown.plots[panel]
        if "across" in message:
            x, y = render.locate(plot.frame, message["across"], message["down"])
        if "handle" not in message:
            return self._point(panel, x, y) if self._point else {}
        if message["handle"] >= len(plot.handles):  # it went while the message was on its way
            return {}
        handle = plot.handles[message["handle"]]
        if not isinstance(handle, Grip):
            return handle.values
        if "steps" in message:
            right, up = message["steps"]
            x, y = handle.x + right * handle.step[0], handle.y + up * handle.step[1]
        return handle.move(x, y)

    def _moved(self, change: object = None) -> None:
        if self._setting:
            return
        self.remove_class("ck-veiled")
        values = self.values
        if self._result and any(values[name] != was for name, was in self._result[0].items()):
            self._result = None
        self._draw()
        if self.key:  # a reader has moved it, and not the notebook
            self.picture.waiting = False
            self.keep()
        if self._timer is not None:
            self._timer.cancel()
        with contextlib.suppress(RuntimeError):  # outside a kernel there is no loop to wait on
            if self._seen or change:  # what a notebook or a record sets can wait to be seen
                self._timer = asyncio.get_running_loop().call_later(REST_SECONDS, self.settle)

    def _draw(self) -> None:
        with self._guard():
            extra = {"result": self._result[1]} if self._result else {}
            view = self.view(**self.values, **extra)
            self.picture.show(view.plots, view.reading)
            self.note.value, self.problem.value, self.shown = view.note, "", view
            if self.listing.value:
                self.listing.value = listing(self.code)
            for control in self.controls.values():
                if isinstance(control, Stepper) and view.steps is not None:
                    control.max = view.steps

    @contextlib.contextmanager
    def _guard(self) -> Iterator[None]:
        """Say what went wrong. ipywidgets would swallow it, and leave a stale picture."""
        try:
            yield
        except ValueError as error:
            self.problem.value = f'<p role="alert">{escape(str(error))}</p>'
        except Exception:
            # Not the values: they may hold what a visitor typed or uploaded.
            log.exception("%s could not be drawn", self.title)
            self.problem.value = (
                '<p role="alert" class="ck-error">This setting could not be drawn, '
                "through no fault of yours. Please try another.</p>"
            )


def sketch(reading: str, *plots: Plot) -> ipw.Box:
    """A picture without controls, for a case that the reader works out on paper."""
    picture = make(Picture)
    picture.show(plots, reading)
    return box("ck-card", picture).add_class("ck-sketch")
