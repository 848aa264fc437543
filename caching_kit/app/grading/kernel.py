"""What the grader asks of a student's kernel, unseen, between the notebook's own cells."""

import ast
import builtins
import os
import sys
import threading
import time
from contextlib import suppress
from typing import Any, NoReturn

from IPython.core.inputtransformer2 import TransformerManager

_DEFINITIONS = (ast.FunctionDef, ast.ClassDef, ast.Import, ast.ImportFrom)


def define(sources: list[str], namespace: dict[str, Any]) -> None:
    """Run only the imports, definitions and plain constants of these cells."""
    found: dict[str, Any] = {}
    for source in sources:
        with suppress(SyntaxError, ValueError):
            for node in ast.parse(TransformerManager().transform_cell(source)).body:
                calls = any(isinstance(part, ast.Call) for part in ast.walk(node))
                if isinstance(node, _DEFINITIONS) or (isinstance(node, ast.Assign) and not calls):
                    with suppress(Exception):
                        exec(ast.unparse(node), namespace, found)
    # A late `sum = 0` must not break the earlier cells.
    namespace.update({name: it for name, it in found.items() if not hasattr(builtins, name)})


def switch_off(name: str, namespace: dict[str, Any]) -> None:
    """Make a function that never returned fail at once, for all that call it."""

    def stopped(*args: Any, **kwargs: Any) -> NoReturn:
        raise TimeoutError(f"`{name}` was stopped in its own checks, so it cannot be used here")

    namespace[name] = stopped


def limit_memory(megabytes: int) -> None:
    """End this kernel when it passes the limit. A loop that appends can fill a machine."""
    if sys.platform == "win32":
        return
    import resource

    def peak() -> float:
        unit = 2**20 if sys.platform == "darwin" else 2**10
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / unit

    # A process inherits its parent's peak, which an earlier student's outputs may have raised.
    limit = max(megabytes, peak())

    def watch() -> None:
        while peak() <= limit:
            time.sleep(0.1)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
