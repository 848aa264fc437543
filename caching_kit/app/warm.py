"""A process that has imported and tried everything once, and forks a kernel on request.

It never serves a visitor itself, so each kernel starts from the same clean state. It reads a line
of JSON for each kernel, answers with the new process's id, and ends when its input does.
"""

import contextlib
import gc
import json
import os
import signal
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

KERNEL_NAME = "course-kernel"  # as `ps` and `top` show it
# What a kernel would otherwise import while it starts.
_MODULES = (
    "ipykernel.kernelapp",
    "ipykernel.debugger",
    "ipykernel.subshell_manager",
    "IPython.extensions.storemagic",
    "caching_kit_widgets.page",
    # And what a lesson imports only when it is first needed.
    "caching_kit_exercises.algebra",
    "scipy.optimize",
    "scipy.spatial",
)


def _become_kernel(request: dict[str, Any]) -> None:
    os.setsid()
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    with contextlib.suppress(OSError):
        Path("/proc/self/comm").write_text(KERNEL_NAME)
    os.chdir(request["cwd"])
    os.environ.update(request["env"])
    import_module("numpy.random").seed()  # or every visitor would draw the same "random" numbers
    # With this, a kernel ends when the warm process does, and that ends with the server.
    parent = f"--IPKernelApp.parent_handle={os.getppid()}"
    import_module("ipykernel.kernelapp").launch_new_instance([*request["arguments"], parent])


def main(lessons: list[str]) -> None:
    """Warm up on these notebooks, and then serve requests."""
    answers = os.fdopen(os.dup(1), "w", buffering=1)
    os.dup2(2, 1)  # so that nothing printed is taken for an answer
    for name in _MODULES:
        with contextlib.suppress(ImportError):  # versions of ipykernel differ
            import_module(name)
    import_module("caching_kit_widgets.page").warm_up(map(Path, lessons))
    gc.collect()
    gc.freeze()  # the collector's marks would make every kernel copy the shared memory
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # leaves no zombies
    print("ready", file=answers)
    for line in sys.stdin:
        if pid := os.fork():
            print(pid, file=answers)
            continue
        try:
            answers.close()
            _become_kernel(json.loads(line))
        finally:
            os._exit(0)


if __name__ == "__main__":
    with contextlib.suppress(BrokenPipeError):
        main(sys.argv[1:])
