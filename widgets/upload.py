"""A card that takes the reader's file, asks what it must, and reports what it read."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from html import escape
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as ipw
import traitlets

from caching_kit import data, popularity
from caching_kit_widgets import previews
from caching_kit_widgets.columns import Columns, dropdown, fill
from caching_kit_widgets.controls import box, button, make
from caching_kit_widgets.script import Source
from caching_kit_widgets.words import counted, listed

MAX_BYTES = 20_000_000
MAX_ROWS = 200_000
_SAMPLE = "the synthetic sample"
_COMBINE = {"sum": None, "max": "max", "last": "last"}
# The readers' arguments that speak of columns, and so give way to the reader's own picks.
_OF_COLUMNS = {"item", "count", "latitude", "longitude", "x", "y", "position", "units", "window"}


class Picker(anywidget.AnyWidget):
    """Unlike `ipywidgets.FileUpload`, it checks a file's size before sending it."""

    _esm = Path(__file__).with_name("picker.js").read_text(encoding="utf-8")
    label = traitlets.Unicode().tag(sync=True)
    limit = traitlets.Int(MAX_BYTES).tag(sync=True)

    def still(self) -> str:
        """Its form on a page that has no kernel yet."""
        field = '<input type="file" disabled>'
        return (
            f'<div><label class="ck-picker"><span>{escape(self.label)}</span>{field}</label></div>'
        )


def _report(name: str, found: Any, summary: str) -> str:
    columns = listed(f"“{column}” as {role}" for role, column in found.columns.items())
    warnings = [note for note in found.notes if note.startswith("Warning")]
    lines = [f"{counted(found.rows, 'row')} gave {summary}, using {columns}."]
    lines += [note for note in found.notes if note not in warnings]
    for reason, skipped in found.skipped.items():
        first = ", ".join(map(str, skipped.lines[:5])) + ", …" * (skipped.count > 5)
        lines.append(f"Skipped {counted(skipped.count, 'row')} (line {first}): {reason}.")
    html = f"<p><b>Showing {escape(name)}.</b> {escape(' '.join(lines))}</p>"
    return html + "".join(f'<p class="ck-wrong">{escape(note)}</p>' for note in warnings)


def _filters(found: Any) -> dict[str, dict[str, Any]]:
    """The options of each menu that has a use for this result."""
    if isinstance(found, data.StationData):
        kinds = {"radio": found.radios, "operator": found.operators}
        return {name: {"all": None} | {k: k for k in ks} for name, ks in kinds.items() if ks}
    used = found.rows - sum(skipped.count for skipped in found.skipped.values())
    return {"combine": _COMBINE} if "count" in found.columns and used > len(found.items) else {}


class Upload(ipw.Box):
    """`value` is what was last read. A file that fails leaves it as it was.

    `describe` sums up a result in a few words, or raises ValueError if the page cannot use it.
    `roles` are those for which the reader may pick a column.
    """

    value = traitlets.Any()

    def __init__(
        self,
        title: str,
        read: Callable[..., Any],
        describe: Callable[[Any], str],
        sample: Path,
        roles: Sequence[str] = (),
    ) -> None:
        self._read, self._describe, self._sample = read, describe, sample
        self.filters = {name: dropdown(name) for name in ("radio", "operator")}
        self.filters["combine"] = dropdown("Combine by")
        self._filling = False
        self._offered: tuple[str, bytes, dict[str, Any]] = "", b"", {}  # what `columns` shows
        self.menu, self.columns = dropdown("Your answer"), Columns(roles, self._picked)
        self.report, self.problem = make(ipw.HTML, "ck-reply"), make(ipw.HTML, "ck-problem")
        picker = make(Picker, label=f"Your file (up to {MAX_BYTES // 10**6} MB)")
        picker.on_msg(lambda _, file, buffers: self._receive(file, buffers))
        self.menu.observe(self._answered, "value")
        for argument, menu in self.filters.items():
            menu.observe(partial(self._filtered, argument), "value")
        super().__init__(
            [
                make(ipw.HTML, "ck-title", value=title),
                box("ck-entry", picker, button("Use the synthetic sample", self.use_sample)),
                self.problem,
                self.menu,
                self.columns,
                self.report,
                box("ck-entry", *self.filters.values()),
            ],
            _dom_classes=["ck-card", "ck-upload"],
        )
        self.use_sample()

    def use_sample(self) -> None:
        """Go back to the file that comes with the course."""
        self.load(_SAMPLE, self._sample.read_bytes())

    @property
    def source(self) -> Source:
        """The call that reads what is shown, for a notebook that lies beside the file."""
        name, _, settings = self._shown
        reader = self._read.__name__
        file = (
            f"data.{reader.replace('read', 'sample')}()"
            if name == _SAMPLE
            else repr(name.strip("“”"))
        )
        given = [f"{key}={value!r}" for key, value in settings.items() if value is not None]
        return Source(f"data.{reader}({', '.join([file, *given])})")

    def load(self, name: str, content: bytes, **settings: Any) -> None:
        """Read a file's bytes, with any arguments of the reader."""
        self._tried = name, content, settings
        given = {argument: value for argument, value in settings.items() if value is not None}
        try:
            found = self._read(content, max_bytes=MAX_BYTES, max_rows=MAX_ROWS, **given)
        except data.Ambiguous as doubt:
            answers = {
                " → ".join(filter(None, [label, doubt.examples.get(label)])): answer
                for label, answer in doubt.choices.items()
            }
            self._complain(name, doubt.question, answers)
            likeliest = settings | next(iter(doubt.choices.values()), {})
            self._offer(doubt.preview, doubt.columns, likeliest)
        except ValueError as error:
            self._complain(name, str(error))
            if content is not self._offered[1]:  # after a bad pick, the reader may pick again
                self._offer({}, {}, settings)
        else:
            self._offer({} if name == _SAMPLE else found.preview, found.columns, settings)
            self._accept(name, found, settings)

    def _accept(self, name: str, found: Any, settings: Mapping[str, Any]) -> None:
        try:
            summary = self._describe(found)
        except ValueError as error:
            return self._complain(name, str(error))
        self._shown, self._filling = self._tried, True
        self.problem.value = ""
        self.report.value = _report(name, found, summary) + previews.understood(found)
        fill(self.menu, {})
        options = _filters(found)
        for argument, menu in self.filters.items():
            fill(menu, options.get(argument, {}), settings.get(argument))
        self._filling = False
        self.value = found

    def _offer(self, preview: Any, columns: Mapping[str, str], settings: dict[str, Any]) -> None:
        self._offered = *self._tried[:2], settings
        self.columns.show(preview if self.columns.menus else {}, {**settings, **columns})

    def _receive(self, file: Mapping[str, Any], buffers: Sequence[memoryview]) -> None:
        name = f"“{str(file['name'])[:80]}”"
        if file["size"] > MAX_BYTES:
            self.columns.show({}, {})
            self._complain(
                name,
                f"It has {file['size'] / 1e6:,.1f} MB, and this page takes {MAX_BYTES // 10**6} "
                "MB. Cut it down, or read it from Python, which takes far more.",
            )
        else:
            self.load(name, b"".join(buffers))

    def _complain(self, name: str, words: str, choices: Mapping[str, Any] | None = None) -> None:
        heading = f"A question about {name}." if choices else f"Could not use {name}."
        self.problem.value = f'<p role="alert"><b>{escape(heading)}</b> {escape(words)}</p>'
        self._filling = True
        fill(self.menu, {"choose…": None, **choices} if choices else {})
        self._filling = False

    def _answered(self, change: Any) -> None:
        if not self._filling and change.new:
            name, content, settings = self._tried
            self.load(name, content, **settings | change.new)

    def _picked(self, columns: dict[str, Any]) -> None:
        name, content, settings = self._offered
        kept = {key: value for key, value in settings.items() if key not in _OF_COLUMNS}
        self.load(name, content, **kept | columns)

    def _filtered(self, argument: str, change: Any) -> None:
        if not self._filling:
            name, content, settings = self._shown
            self.load(name, content, **settings | {argument: change.new})


def stations() -> Upload:
    """A file of base stations."""

    def describe(found: data.StationData) -> str:
        if len(found.positions) < 2 or min(found.width, found.height) < 10:
            raise ValueError("A map needs at least two sites, spread over an area.")
        size = f"{found.width / 1000:.2f} × {found.height / 1000:.2f} km"
        return f"{counted(len(found.positions), 'site')} on a map of {size}"

    roles = ["north", "east", "units"]
    return Upload("Stations", data.read_stations, describe, data.sample_stations(), roles)


def traffic() -> Upload:
    """A file of requests, or of their counts."""

    def describe(found: data.PopularityData) -> str:
        popularity.fit_zipf(found.counts)  # refuses counts that no law fits
        return (
            f"{counted(int(found.counts.sum()), 'request')} for "
            f"{counted(len(found.counts), 'item')}"
        )

    roles = ["item", "count"]
    return Upload("Traffic", data.read_popularity, describe, data.sample_popularity(), roles)


def requests() -> Upload:
    """A log of requests, in order."""

    def describe(found: data.RequestData) -> str:
        if len(found.names) < 2:
            raise ValueError("A log needs at least two different items.")
        return f"{counted(len(found.requests), 'request')} for {counted(len(found.names), 'item')}"

    return Upload(
        "Requests in order", data.read_requests, describe, data.sample_requests(), ["item"]
    )
