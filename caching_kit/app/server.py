"""Voilà, set up to serve the course: whole pages first, and kernels for those who ask."""

import asyncio
import errno
import logging
import os
import signal
import threading
import webbrowser
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from jupyter_client.kernelspec import KernelSpec
from jupyter_server.utils import url_path_join
from tornado.ioloop import IOLoop
from tornado.web import RedirectHandler
from traitlets.config import Config
from voila.app import Voila
from voila.shutdown_kernel_handler import VoilaShutdownKernelHandler
from voila.tornado.contentshandler import VoilaContentsHandler
from voila.tornado.handler import TornadoVoilaHandler
from voila.tornado.kernel_websocket_handler import VoilaKernelWebsocketHandler
from voila.tornado.treehandler import TornadoVoilaTreeHandler
from voila.utils import get_page_config

from caching_kit.app import forking, workarounds
from caching_kit.app.assets import AssetHandler
from caching_kit.app.folders import lessons_folder, own_cache
from caching_kit.app.kernels import OwnPython
from caching_kit.app.layout import TEMPLATE
from caching_kit.app.live import LeaveHandler, Seats, StartHandler
from caching_kit.app.pages import Missing, PageHandler, Site
from caching_kit.app.sockets import Connection, KernelSocket

DEFAULT_PORT = 8866
IDLE_SECONDS = 120  # until the kernel of a lost page is shut down
SLEEP_SECONDS = 600  # until a page that nobody touches gives its kernel back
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
        spec.argv += ["--HistoryManager.enabled=False"]
        return spec


class _Course(Voila):
    site: Site
    seats: Seats
    warm: forking.Warm | None = None

    def __init__(
        self, *, max_kernels: int | None, preheat: bool, site: dict[str, Any], **traits: Any
    ) -> None:
        super().__init__(**traits)
        self._max_kernels, self._preheat, self._site = max_kernels, preheat, site

    def _config_file_paths_default(self) -> list[str]:
        return []

    def init_settings(self) -> dict[str, Any]:
        settings: dict[str, Any] = super().init_settings()
        voila = get_page_config(self.base_url, settings, self.log, self.voila_configuration)
        # Without these two, Voilà would fetch MathJax from a CDN for any LaTeX output.
        voila |= {"fullMathjaxUrl": None, "mathjaxConfig": None}
        self.site = Site(Path(self.root_dir), base_url=self.base_url, voila=voila, **self._site)
        self.seats = Seats(self.kernel_manager, self._max_kernels)
        workarounds.repair(self.kernel_manager, spare=self.seats.is_waiting)
        return settings | {"site": self.site, "seats": self.seats, "default_handler_class": Missing}

    def init_handlers(self) -> list[Any]:
        def route(pattern: str) -> str:
            return url_path_join(self.base_url, "voila", pattern)

        home = {"url": route("render/index.ipynb"), "permanent": False}
        folders = {
            "course": [TEMPLATE],
            "static": self.static_paths,
            "extensions": self.labextensions_path,
        }
        handlers: list[Any] = [
            (self.base_url.rstrip("/") or "/", RedirectHandler, home),
            (route(r"assets/\w+/(\w+)/(.*)"), AssetHandler, {"folders": folders}),
            (route("live/(.*)"), StartHandler),
        ]
        ours = {
            TornadoVoilaTreeHandler: (RedirectHandler, home),
            TornadoVoilaHandler: (PageHandler,),
            VoilaShutdownKernelHandler: (LeaveHandler,),
            VoilaContentsHandler: (Missing,),
            VoilaKernelWebsocketHandler: (KernelSocket,),
        }
        for pattern, handler, *options in super().init_handlers():
            handlers.append((pattern, *ours.get(handler, (handler, *options))))
        return handlers

    async def _get_ready(self) -> None:
        if self.warm is not None:
            self.warm.start()
        if self._preheat:
            self.seats.preheat(self.site.folder)
        await self.site.prepare()

    def listen(self) -> None:
        try:
            self.app.listen(self.port, self.ip, backlog=1024)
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
        workarounds.hear_ctrl_c()
        forking.KernelManager.warm = self.warm
        self.ioloop.add_callback(self._get_ready)
        try:
            self.ioloop.start()
        finally:
            self.stop()

    def stop(self) -> None:
        self.site.stills.stop()
        if self.warm is not None:
            self.warm.stop()
        loop = asyncio.get_event_loop()
        tasks = asyncio.all_tasks(loop)
        for task in tasks:
            task.cancel()
        logging.disable(logging.CRITICAL)  # visitors who are cut off are no news
        if tasks:
            loop.run_until_complete(asyncio.wait(tasks, timeout=10))
        for kernel in self.kernel_manager.list_kernel_ids():
            self.kernel_manager.get_kernel(
                kernel
            ).ready.cancel()  # if half started, or half stopped
        loop.run_until_complete(self.kernel_manager.shutdown_all())
        logging.disable(logging.NOTSET)
        super().stop()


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
    sleep_seconds: float = SLEEP_SECONDS,
    embed_origins: Sequence[str] = (),
    fork: bool = True,
) -> None:
    """Serve the notebooks of `folder`, by default the lessons, until Ctrl-C."""
    # The lessons' arrays are small: a pool of BLAS threads in every kernel only costs memory.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Echoes keep several browsers on one kernel in step. Here each has a kernel to itself.
    os.environ.setdefault("JUPYTER_WIDGETS_ECHO", "0")
    # Each kernel would print a warning about its debugger, which no page uses.
    os.environ.setdefault("PYDEVD_DISABLE_FILE_VALIDATION", "1")
    root = Path(folder or lessons_folder()).resolve()
    config = Config()
    config.Voila.update(
        ip=address,
        base_url=f"/{base_url.strip('/')}/".replace("//", "/"),
        port=port,
        open_browser=open_browser,
        root_dir=str(root),
        log_level=logging.WARNING,
        kernel_websocket_connection_class=Connection,
    )
    config.VoilaConfiguration.update(
        kernel_spec_manager_class=_OwnPython,
        allow_template_override="NO",
        allow_theme_override="NO",
        extension_allowlist=WIDGET_EXTENSIONS,
    )
    config.MappingKernelManager.kernel_manager_class = "caching_kit.app.forking.KernelManager"
    workarounds.configure(config, idle_seconds=idle_seconds)
    with own_cache() as store:
        site = {"store": store, "sleep_seconds": sleep_seconds, "embed_origins": embed_origins}
        app = _Course(max_kernels=max_kernels, preheat=preheat, site=site, config=config)
        app.warm = forking.Warm(root) if fork and forking.CAN_FORK else None
        app.initialize([])
        app.start()
