"""Voilà, set up to serve the course: our template, the index at `/`, nothing from outside."""

import errno
import logging
import os
import signal
import threading
import webbrowser
from importlib import resources
from pathlib import Path
from typing import Any

import zmq
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_server.utils import url_path_join
from nbconvert.filters.markdown_mistune import IPythonRenderer
from tornado.ioloop import IOLoop
from tornado.web import RedirectHandler
from traitlets.config import Config
from voila.app import Voila
from voila.exporter import VoilaMarkdownRenderer
from voila.tornado.contentshandler import VoilaContentsHandler
from voila.tornado.handler import TornadoVoilaHandler
from voila.tornado.treehandler import TornadoVoilaTreeHandler

from caching_kit.app import workarounds

TEMPLATE = Path(__file__).with_name("template")
DEFAULT_PORT = 8866
IDLE_SECONDS = 120
# Any other JupyterLab extension in the environment would only slow the pages down.
WIDGET_EXTENSIONS = [
    "@jupyter-widgets/jupyterlab-manager",
    "@voila-dashboards/widgets-manager8",
    "anywidget",
]


def lessons_folder() -> Path:
    """Where the notebooks are installed."""
    return Path(str(resources.files("caching_kit_notebooks")))


class _OwnPython(KernelSpecManager):
    """Ignores the user's kernels: one named "python3" may be a Python without the course."""

    def _kernel_dirs_default(self) -> list[str]:
        return []


class _Prose(VoilaMarkdownRenderer):
    """Marks formulas, so that the page can show its prose before MathJax has arrived."""

    def inline_math(self, body: str) -> str:
        return f'<span class="ck-math">{IPythonRenderer.inline_math(self, body)}</span>'

    def block_math(self, body: str) -> str:
        return f'<span class="ck-math ck-display">{IPythonRenderer.block_math(self, body)}</span>'


class _Course(Voila):
    template_paths: list[str]

    def _config_file_paths_default(self) -> list[str]:
        return []

    def setup_template_dirs(self) -> None:
        super().setup_template_dirs()
        self.template_paths = [str(TEMPLATE), *self.template_paths]

    def init_settings(self) -> dict[str, Any]:
        settings: dict[str, Any] = super().init_settings()
        if self.voila_configuration.preheat_kernel:
            workarounds.refresh_pooled_kernels(self.kernel_manager)
        return settings

    def init_handlers(self) -> list[Any]:
        index = url_path_join(self.base_url, "voila/render/index.ipynb")
        handlers: list[Any] = []
        for route, handler, *options in super().init_handlers():
            if handler is TornadoVoilaTreeHandler:
                handlers.append((route, RedirectHandler, {"url": index, "permanent": False}))
            elif handler is TornadoVoilaHandler:
                handlers.append((route, workarounds.PageHandler, *options))
            elif handler is not VoilaContentsHandler:
                handlers.append((route, handler, *options))
        return handlers

    def listen(self) -> None:
        try:
            self.app.listen(self.port, self.ip)
        except OSError as error:
            self.stop()
            taken = error.errno == errno.EADDRINUSE
            cause = "is already in use" if taken else f"cannot be opened ({error.strerror})"
            raise ValueError(
                f"port {self.port} on {self.ip} {cause}: choose another with --port"
            ) from None
        print(f"The course is at {self.connection_url} (Ctrl-C stops it)", flush=True)
        if self.open_browser:
            # A text-mode browser would block the server that it is waiting for.
            threading.Thread(target=webbrowser.open, args=[self.connection_url]).start()
        self.ioloop = IOLoop.current()
        signal.signal(signal.SIGINT, self._handle_signal_stop)
        try:
            self.ioloop.start()
        finally:
            self.stop()


def serve(
    *,
    port: int = DEFAULT_PORT,
    open_browser: bool = True,
    folder: Path | None = None,
    preheat: bool = False,
    idle_seconds: int = IDLE_SECONDS,
) -> None:
    """Serve the notebooks of `folder`, by default the lessons, until Ctrl-C."""
    # The lessons' arrays are small: a pool of BLAS threads in every kernel only costs memory.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Echoes keep several browsers on one kernel in step. Here each has a kernel to itself.
    os.environ.setdefault("JUPYTER_WIDGETS_ECHO", "0")
    config = Config()
    config.Voila.update(
        ip="127.0.0.1",
        port=port,
        open_browser=open_browser,
        root_dir=str(folder or lessons_folder()),
        log_level=logging.WARNING,
    )
    config.VoilaConfiguration.update(
        preheat_kernel=preheat,
        kernel_spec_manager_class=_OwnPython,
        allow_template_override="NO",
        allow_theme_override="NO",
        extension_allowlist=WIDGET_EXTENSIONS,
    )
    config.MappingKernelManager.transport_encryption = "auto" if zmq.has("curve") else "disabled"
    config.VoilaExporter.markdown_renderer_class = _Prose
    workarounds.configure(config, idle_seconds=idle_seconds)
    workarounds.wake_after_send()
    app = _Course(config=config)
    app.initialize([])
    # Trust concerns saved outputs, and the lessons have none.
    app.log.addFilter(lambda record: "is not trusted" not in str(record.msg))
    app.start()
