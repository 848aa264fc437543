"""Voilà, set up to serve the course: our template, the index at `/`, nothing from outside."""

import errno
import logging
import os
import signal
import threading
import webbrowser
from pathlib import Path
from typing import Any

import zmq
from jupyter_client.kernelspec import KernelSpec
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
from caching_kit.app.cells import OnRequest
from caching_kit.app.folders import lessons_folder
from caching_kit.app.kernels import OwnPython
from caching_kit.app.pages import PageHandler, Seats

TEMPLATE = Path(__file__).with_name("template")
DEFAULT_PORT = 8866
IDLE_SECONDS = 120
# A message passes through three of the kernel's threads. Each may otherwise wait 5 ms to run.
_PROMPT = "import sys; sys.setswitchinterval(0.0005)"
# Any other JupyterLab extension in the environment would only slow the pages down.
WIDGET_EXTENSIONS = [
    "@jupyter-widgets/jupyterlab-manager",
    "@voila-dashboards/widgets-manager8",
    "anywidget",
]


class _OwnPython(OwnPython):
    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        spec = super().get_kernel_spec(kernel_name)
        # Visitors type no code, and many kernels would queue for the one history file.
        spec.argv += ["--HistoryManager.enabled=False", f"--IPKernelApp.code_to_run={_PROMPT}"]
        return spec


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
        workarounds.stop_kernels_at_once(self.kernel_manager)
        if self.voila_configuration.preheat_kernel:
            workarounds.refresh_pooled_kernels(self.kernel_manager)
        return settings

    def init_handlers(self) -> list[Any]:
        index = url_path_join(self.base_url, "voila/render/index.ipynb")
        home = {"url": index, "permanent": False}
        handlers: list[Any] = [(self.base_url.rstrip("/") or "/", RedirectHandler, home)]
        for route, handler, *options in super().init_handlers():
            if handler is TornadoVoilaTreeHandler:
                handlers.append((route, RedirectHandler, home))
            elif handler is TornadoVoilaHandler:
                handlers.append((route, PageHandler, *options))
            elif handler is not VoilaContentsHandler:
                handlers.append((route, handler, *options))
        return handlers

    def listen(self) -> None:
        try:
            self.app.listen(self.port, self.ip)
        except OSError as error:
            self.stop()
            if error.errno == errno.EADDRINUSE:
                cause = "is already in use: choose another with --port"
            else:
                cause = f"cannot be opened: {error.strerror}"
            raise ValueError(f"port {self.port} on {self.ip} {cause}") from None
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
    address: str = "127.0.0.1",
    port: int = DEFAULT_PORT,
    base_url: str = "/",
    max_kernels: int | None = None,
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
        ip=address,
        base_url=f"/{base_url.strip('/')}/".replace("//", "/"),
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
    config.VoilaKernelManager.preheat_denylist = ["index.ipynb", "sandbox.ipynb"]  # need no kernel
    config.VoilaExporter.markdown_renderer_class = _Prose
    config.VoilaExporter.preprocessors = [OnRequest]
    workarounds.configure(config, idle_seconds=idle_seconds)
    config.Voila.tornado_settings["seats"] = Seats(max_kernels)
    workarounds.wake_after_send()
    app = _Course(config=config)
    app.initialize([])
    # Trust concerns saved outputs, and the lessons have none.
    app.log.addFilter(lambda record: "is not trusted" not in str(record.msg))
    # Tornado complains of Jupyter's ping timeout, which Jupyter enforces itself and must keep.
    logging.getLogger("tornado.general").addFilter(
        lambda record: "ping_timeout" not in str(record.msg)
    )
    app.start()
