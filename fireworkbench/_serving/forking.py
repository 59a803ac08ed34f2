"""Kernels forked from one warm process, through Jupyter's interface for kernel provisioners.

A forked kernel has nothing to import, and shares the memory of the libraries with all others.
"""

import asyncio
import json
import logging
import os
import signal
import socket
import subprocess
import sys
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, cast

import psutil
from jupyter_client.connect import KernelConnectionInfo
from jupyter_client.provisioning import LocalProvisioner
from traitlets import Instance

_FORK_SECONDS = 60


def can_fork() -> bool:
    """Windows cannot fork, and the system libraries of macOS do not survive it."""
    return sys.platform == "linux" and not os.environ.get("FIREWORKBENCH_NO_FORK")


class WarmProcess:
    """The server's side of `warm_process`. It forks nothing until `start` has returned."""

    def __init__(self, log: logging.Logger) -> None:
        self._log = log
        self._process: subprocess.Popen[bytes] | None = None
        self._streams: tuple[asyncio.StreamReader, asyncio.StreamWriter] | None = None
        self._turn = asyncio.Lock()
        self.is_ready = False

    async def start(self, folder: Path, environment: Mapping[str, str]) -> None:
        if not can_fork():
            return
        ours, theirs = socket.socketpair()
        module, descriptor = f"{__package__}.warm_process", theirs.fileno()
        with theirs:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", module, str(descriptor), str(folder)],
                stdin=subprocess.DEVNULL,
                env=environment,
                pass_fds=[descriptor],
                start_new_session=True,  # Ctrl-C is for the server, which then ends the rest
            )
        self._streams = await asyncio.open_connection(sock=ours)
        greeting = await self._streams[0].readline()
        obstacle = json.loads(greeting)["obstacle"] if greeting else "the warm process has ended"
        if obstacle:
            self._give_up(obstacle)
        else:
            self.is_ready = True

    async def fork(self, **request: Any) -> int | None:
        """The process id of a new kernel, or `None` if it has to be started in the ordinary way."""
        async with self._turn:
            if not self.is_ready or self._streams is None:
                return None
            reader, writer = self._streams
            try:
                writer.write(json.dumps(request).encode() + b"\n")
                return json.loads(await asyncio.wait_for(reader.readline(), _FORK_SECONDS))["pid"]
            except (OSError, ValueError):
                self._give_up("the warm process does not answer")
                return None

    def _give_up(self, obstacle: str) -> None:
        self._log.warning("Pages will open more slowly, because %s.", obstacle)
        self.stop()

    def stop(self) -> None:
        """End the warm process. A kernel that was forked from it notices that, and ends too."""
        self.is_ready = False
        if self._streams is not None:
            self._streams[1].close()
        if self._process is not None:
            self._process.kill()
            self._process.wait()


class _ForkedProcess:
    """As much of `subprocess.Popen` as a provisioner uses, for a process that is not our child."""

    stdin = stdout = stderr = None

    def __init__(self, pid: int) -> None:
        self._process: psutil.Process | None = None
        with suppress(psutil.NoSuchProcess):
            self._process = psutil.Process(pid)

    def poll(self) -> int | None:
        """`None` while it runs. Its exit status is not known."""
        with suppress(psutil.NoSuchProcess):
            process = self._process
            if process and process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                return None
        return 0

    wait = poll  # it is called only after `poll` has shown that the process has ended

    def send_signal(self, number: int) -> None:
        if self._process is not None:
            with suppress(psutil.NoSuchProcess):
                self._process.send_signal(number)


class Provisioner(LocalProvisioner):
    """Forks a kernel if the warm process is ready, and otherwise starts one as Jupyter does."""

    warm_process = Instance(WarmProcess)

    async def launch_kernel(self, cmd: list[str], **options: Any) -> KernelConnectionInfo:
        folder = str(options.get("cwd") or Path.cwd())
        arguments = cmd[cmd.index("-f") :]
        pid = await self.warm_process.fork(
            arguments=arguments, folder=folder, environment=options["env"]
        )
        if pid is None:
            return await super().launch_kernel(cmd, **options)
        self.process = cast(Any, _ForkedProcess(pid))
        self.pid, self.pgid, self.cwd = pid, pid, folder
        return self.connection_info

    async def send_signal(self, signum: int) -> None:
        """Jupyter interrupts a kernel before it kills it. If the kernel is still starting, that
        prints a traceback. A page has no other use for an interrupt, so none is sent.
        """
        if signum != signal.SIGINT:
            await super().send_signal(signum)
