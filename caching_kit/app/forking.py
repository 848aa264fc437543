"""Kernels forked from the warm process on Linux, and started the usual way when that cannot be."""

import asyncio
import contextlib
import json
import logging
import os
import signal
import sys
from pathlib import Path
from typing import Any

from jupyter_client.provisioning import LocalProvisioner
from jupyter_server.services.kernels.kernelmanager import ServerKernelManager

from caching_kit.app import stills
from caching_kit.app.folders import lessons_folder, pages

log = logging.getLogger(__name__)
CAN_FORK = sys.platform == "linux"  # it is unsafe on macOS, and absent on Windows
_ANSWER_SECONDS = 20
_MOST_DEATHS = 3
# Left to itself, glibc keeps a heap for each thread, and the room that a simulation once needed.
_THRIFT = {
    "MALLOC_ARENA_MAX": "1",
    "MALLOC_TRIM_THRESHOLD_": "2000000",
    "MALLOC_MMAP_THRESHOLD_": "1000000",
}


class Forked:
    """As much of `Popen` as jupyter_client needs, for a process that is not our own child."""

    stdin = stdout = stderr = None

    def __init__(self, pid: int) -> None:
        self.pid = pid
        self._born = self._birth()

    def _birth(self) -> str | None:
        """When it started, which tells it from a later process with the same id. None if dead."""
        try:
            state, *fields = Path(f"/proc/{self.pid}/stat").read_text().rpartition(")")[2].split()
        except (OSError, ValueError):
            return None
        return None if state in "ZX" else fields[18]

    def poll(self) -> int | None:
        return None if self._born is not None and self._birth() == self._born else 0

    def wait(self) -> int:
        return 0

    def send_signal(self, number: int) -> None:
        if self.poll() is None:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(self.pid, number)
            with contextlib.suppress(ProcessLookupError):  # it may not lead its group yet
                os.kill(self.pid, number)

    def kill(self) -> None:
        self.send_signal(signal.SIGKILL)


class Warm:
    """The warm process. It is replaced if it dies, or if the code changes."""

    def __init__(self, folder: Path) -> None:
        served = {path.name for path in pages(folder)}
        # Only our own lessons are known to be safe to run before a fork.
        self._lessons = [str(path) for path in pages(lessons_folder()) if path.name in served]
        self._process: Any = None
        self._retired: list[Any] = []  # their kernels would end with them
        self._starting: asyncio.Task[None] | None = None
        self._version, self._deaths = "", 0
        self._lock = asyncio.Lock()

    def start(self) -> None:
        """Begin to warm up. Until that is done, kernels start the usual way."""
        if self._process is not None:
            self._retired.append(self._process)
        self._process, self._version = None, stills.code_version()
        self._starting = asyncio.create_task(self._launch())

    async def _launch(self) -> None:
        self._process = await asyncio.create_subprocess_exec(
            *(sys.executable, "-m", "caching_kit.app.warm", *self._lessons),
            stdin=asyncio.subprocess.PIPE,
            stdout=asyncio.subprocess.PIPE,
            start_new_session=True,
            env=_THRIFT | os.environ,
        )
        await self._process.stdout.readline()

    async def fork(self, arguments: list[str], cwd: str, env: dict[str, str]) -> Forked | None:
        """A new kernel process, or None if there is no warm process to give one."""
        async with self._lock:
            if self._starting is None or not self._starting.done():
                return None
            if self._version != stills.code_version():
                self.start()
                return None
            request = json.dumps({"arguments": arguments, "cwd": cwd, "env": env})
            try:
                self._starting.result()
                self._process.stdin.write(request.encode() + b"\n")
                await self._process.stdin.drain()
                return Forked(
                    int(await asyncio.wait_for(self._process.stdout.readline(), _ANSWER_SECONDS))
                )
            except (OSError, ValueError, RuntimeError):
                log.warning("The warm process has gone, so this kernel starts the usual way.")
                self._deaths, self._starting = self._deaths + 1, None
                _kill(self._process)
                if self._deaths < _MOST_DEATHS:
                    self.start()
                return None

    def stop(self) -> None:
        """End the warm process."""
        for process in [self._process, *self._retired]:
            _kill(process)


def _kill(process: Any) -> None:
    if process is not None:
        with contextlib.suppress(ProcessLookupError):
            process.kill()


class _Provisioner(LocalProvisioner):
    warm: Warm | None = None

    async def launch_kernel(self, cmd: list[str], **kwargs: Any) -> Any:
        if self.warm is not None:
            arguments, env = cmd[cmd.index("-f") :], {str(k): v for k, v in kwargs["env"].items()}
            if process := await self.warm.fork(arguments, str(kwargs.get("cwd") or "."), env):
                self.process, self.pid = process, process.pid  # type: ignore[assignment]
                return self.connection_info
        return await super().launch_kernel(cmd, **kwargs)


class KernelManager(ServerKernelManager):
    """Starts its kernel through the `warm` process, if the server has one."""

    warm: Warm | None = None

    async def _async_pre_start_kernel(self, **options: Any) -> Any:
        if self.provisioner is None:
            self.kernel_id = self.kernel_id or options.pop("kernel_id")
            self.provisioner = _Provisioner(
                kernel_id=self.kernel_id, kernel_spec=self.kernel_spec, parent=self
            )
            self.provisioner.warm = self.warm
        return await super()._async_pre_start_kernel(**options)

    async def _async_interrupt_kernel(self) -> None:
        """Jupyter interrupts a kernel before it kills it, and a busy one may print a traceback."""
