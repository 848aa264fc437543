"""The course as a tile in JupyterLab's launcher, through jupyter-server-proxy, as on JupyterHub."""

import sys
from typing import Any

KERNELS_A_STUDENT = 3


def proxy_entry() -> dict[str, Any]:
    """What jupyter-server-proxy runs when a student first opens `…/course/`."""
    serve = [sys.executable, "-m", "caching_kit", "serve", "--no-browser", "--port={port}"]
    return {
        "command": [*serve, "--base-url={base_url}course/", f"--max-kernels={KERNELS_A_STUDENT}"],
        "absolute_url": True,
        "timeout": 60,
        "launcher_entry": {"title": "Caching course"},
    }
