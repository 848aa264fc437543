"""A card that takes the reader's file, asks what it must, and reports what it read."""

from collections.abc import Callable, Mapping, Sequence
from html import escape
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as ipw
import traitlets

from caching_kit import data, popularity
from caching_kit_widgets.controls import box, button, make
from caching_kit_widgets.script import Source
from caching_kit_widgets.words import counted, listed

MAX_BYTES = 20_000_000
MAX_ROWS = 200_000
_SAMPLE = "the synthetic sample"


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
    lines = [f"{counted(found.rows, 'row')} gave {summary}, using {columns}.", *found.notes]
    for reason, skipped in found.skipped.items():
        first = ", ".join(map(str, skipped.lines[:5])) + ", …" * (skipped.count > 5)
        lines.append(f"Skipped {counted(skipped.count, 'row')} (line {first}): {reason}.")
    return f"<p><b>Showing {escape(name)}.</b> {escape(' '.join(lines))}</p>"


class Upload(ipw.Box):
    """`value` is what was last read. A file that fails leaves it as it was.

    `describe` sums up a result in a few words, or raises ValueError if the page cannot use it.
    """

    value = traitlets.Any()

    def __init__(
        self, title: str, read: Callable[..., Any], describe: Callable[[Any], str], sample: Path
    ) -> None:
        self._read, self._describe, self._sample = read, describe, sample
        self.filters = {
            name: make(ipw.Dropdown, "ck-menu", description=name) for name in ("radio", "operator")
        }
        self._filling = False
        self.menu = make(ipw.Dropdown, "ck-menu", description="Your answer")
        self.report, self.problem = make(ipw.HTML, "ck-reply"), make(ipw.HTML, "ck-problem")
        picker = make(Picker, label=f"Your file (up to {MAX_BYTES // 10**6} MB)")
        picker.on_msg(lambda _, file, buffers: self._receive(file, buffers))
        self.menu.observe(self._answered, "value")
        for menu in self.filters.values():
            menu.observe(self._filtered, "value")
        super().__init__(
            [
                make(ipw.HTML, "ck-title", value=title),
                box("ck-entry", picker, button("Use the synthetic sample", self.use_sample)),
                self.problem,
                self.menu,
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
        try:
            found = self._read(content, max_bytes=MAX_BYTES, max_rows=MAX_ROWS, **settings)
            summary = self._describe(found)
        except data.Ambiguous as doubt:
            self._complain(name, doubt.question, doubt.choices)
        except ValueError as error:
            self._complain(name, str(error))
        else:
            self._shown = self._tried
            self.problem.value, self.report.value = "", _report(name, found, summary)
            self._fill(self.menu, {})
            for argument, menu in self.filters.items():
                kinds = getattr(found, f"{argument}s", ())
                options = {"all": None} | {kind: kind for kind in kinds} if kinds else {}
                self._fill(menu, options, settings.get(argument))
            self.value = found

    def _receive(self, file: Mapping[str, Any], buffers: Sequence[memoryview]) -> None:
        name = f"“{str(file['name'])[:80]}”"
        if file["size"] > MAX_BYTES:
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
        self._fill(self.menu, {"choose…": None, **choices} if choices else {})

    def _fill(self, menu: ipw.Dropdown, options: Mapping[str, Any], value: Any = None) -> None:
        self._filling = True
        menu.options = list(options.items())
        if options:
            menu.index = [*options.values()].index(value)
        (menu.remove_class if options else menu.add_class)("ck-hidden")
        self._filling = False

    def _answered(self, change: Any) -> None:
        if not self._filling and change.new:
            name, content, settings = self._tried
            self.load(name, content, **settings | change.new)

    def _filtered(self, _: object) -> None:
        if not self._filling:
            name, content, settings = self._shown
            chosen = {argument: menu.value for argument, menu in self.filters.items()}
            self.load(name, content, **settings | chosen)


def stations() -> Upload:
    """A file of base stations."""

    def describe(found: data.StationData) -> str:
        if len(found.positions) < 2 or min(found.width, found.height) < 10:
            raise ValueError("A map needs at least two sites, spread over an area.")
        size = f"{found.width / 1000:.2f} × {found.height / 1000:.2f} km"
        return f"{counted(len(found.positions), 'site')} on a map of {size}"

    return Upload("Stations", data.read_stations, describe, data.sample_stations())


def traffic() -> Upload:
    """A file of requests."""

    def describe(found: data.PopularityData) -> str:
        popularity.fit_zipf(found.counts)  # refuses counts that no law fits
        return (
            f"{counted(int(found.counts.sum()), 'request')} for "
            f"{counted(len(found.counts), 'item')}"
        )

    return Upload("Traffic", data.read_popularity, describe, data.sample_popularity())
