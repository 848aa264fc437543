"""Run a lab so that a cell which never ends costs one timeout, and only its own points."""

import re
from typing import Any

from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode, v4
from nbgrader.preprocessors import Execute
from traitlets import Integer

from caching_kit.app.grading.mend import functions, is_check, role

STOPPED = "CellStopped"
MOST_STOPS = 8  # every task and the open question, with one to spare
MOST_PRINTED = 10**6  # characters from one cell


class ExecuteLab(Execute):
    """After a timeout or a crash, start again in a new kernel, without that cell.

    An interrupt is not enough: a bare `except` swallows it, and a crash leaves nothing to go on in.
    """

    megabytes = Integer(2000, help="The memory that one student's kernel may use.").tag(config=True)

    def preprocess(self, nb: NotebookNode, resources: Any = None, km: Any = None) -> Any:
        self.interrupt_on_timeout, self.shutdown_kernel = False, "immediate"
        self.stopped: dict[int, str] = {}
        while len(self.stopped) <= MOST_STOPS:
            self.running: int | None = None
            try:
                return super().preprocess(nb, resources, km)
            except (CellTimeoutError, DeadKernelError) as error:
                if self.running is None:
                    raise  # no cell had begun, so the fault is not the student's
                self.stopped[self.running] = (
                    f"did not finish in {self.timeout} s"
                    if isinstance(error, CellTimeoutError)
                    else f"ended Python, or took over {self.megabytes} MB"
                )
        raise RuntimeError(f"more than {MOST_STOPS} cells had to be stopped")

    def preprocess_cell(self, cell: NotebookNode, resources: Any, index: int) -> Any:
        if index == 0:
            self._ask(f"limit_memory({self.megabytes})")
            # A helper that stands below its first use is then known in time.
            code = [c.source for c in self.nb.cells if c.cell_type == "code" and not is_check(c)]
            self._ask(f"define({code!r}, globals())")
        if index in self.stopped:
            said = f"This cell {self.stopped[index]}. Is there a loop that never ends?"
            cell.outputs = [
                v4.new_output("error", ename=STOPPED, evalue=self.stopped[index], traceback=[said])
            ]
        elif self._repeats_a_stopped_trial(cell):
            said = "Not run: it tries the same function as a cell that had to be stopped.\n"
            cell.outputs = [v4.new_output("stream", text=said)]
        else:
            self.running, self.printed = index, 0
            return super().preprocess_cell(cell, resources, index)
        if is_check(cell):
            for name in self._checked_by(cell):
                self._ask(f"switch_off({name!r}, globals())")
        else:
            self._ask(f"define({[cell.source]!r}, globals())")
        return cell, self.resources

    def output(self, outs: Any, msg: Any, display_id: Any, cell_index: int) -> Any:
        """Drop a flood of print as it arrives. nbgrader would first keep it all in memory."""
        if msg["msg_type"] == "stream":
            if self.printed > MOST_PRINTED:
                return None
            self.printed += len(msg["content"]["text"])
        return super().output(outs, msg, display_id, cell_index)

    def _ask(self, call: str) -> None:
        code = f"__import__('importlib').import_module('{__package__}.kernel').{call}"
        self.kc.execute(code, silent=True, stop_on_error=False)

    def _checked_by(self, check: NotebookNode) -> set[str]:
        """The first argument of each `call`, and the second of each `repeat`."""
        return set(re.findall(r"\b(?:call\(|repeat\([^,]+,)\s*(\w+)", check.source))

    def _repeats_a_stopped_trial(self, cell: NotebookNode) -> bool:
        """A student who hunts an endless loop leaves many cells that try the same function."""
        if role(cell) or cell.cell_type != "code":
            return False
        checked = {name for c in self.nb.cells if is_check(c) for name in self._checked_by(c)}
        trials = [self.nb.cells[at] for at in self.stopped if not is_check(self.nb.cells[at])]
        suspects = checked & {word for c in trials for word in re.findall(r"\w+", c.source)}
        used = set(re.findall(r"\w+", cell.source)) - set(functions(cell.source))
        return bool(suspects & used)
