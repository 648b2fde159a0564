"""The servers under test, each in a process of its own, and the load that is put on them."""

import asyncio
import os
import re
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from ucc1909.sandbox.bench.traffic import AUTH_TOKEN, PUBLIC_URL, Exchange

_LOOPBACK = "127.0.0.1"
_START_SECONDS = 120
_LENGTH = re.compile(rb"(?i)content-length: (\d+)")
_PROMPTS = re.compile(rb"(?i)x-ucc1909-prompt: (.*)\r")


class BenchError(Exception):
    """The run proves nothing; the message says why."""


@dataclass(frozen=True, slots=True)
class Server:
    port: int
    pid: int

    @property
    def megabytes(self) -> float | None:
        """Resident memory, where the system has /proc."""
        status = Path(f"/proc/{self.pid}/status")
        resident = re.search(r"VmRSS:\s*(\d+)", status.read_text()) if status.exists() else None
        return int(resident[1]) * 1024 / 1e6 if resident else None


@contextmanager
def started(module: Sequence[str], folder: Path, database_url: str = "") -> Iterator[Server]:
    """Run in `folder` with settings of its own, so that nothing real is touched."""
    with socket.create_server((_LOOPBACK, 0)) as listener:
        port = listener.getsockname()[1]
    settings = {"PUBLIC_URL": PUBLIC_URL, "TWILIO_AUTH_TOKEN": AUTH_TOKEN, "TWILIO_ACCOUNT_SID": "AC" + "0" * 32}
    settings |= {"TWILIO_FROM": "1909", "TWILIO_API_URL": f"http://{_LOOPBACK}:{port}", "DATABASE_URL": database_url}
    environment = {name: value for name, value in os.environ.items() if not name.upper().startswith("UCC1909_")}
    environment |= {f"UCC1909_{name}": value for name, value in settings.items()}
    log, command = folder / f"{port}.log", [sys.executable, "-m", *module, "--port", str(port)]
    with log.open("wb") as output, subprocess.Popen(command, cwd=folder, env=environment, stderr=output) as process:
        try:
            deadline = time.monotonic() + _START_SECONDS
            while not _is_listening(port):
                if process.poll() is not None or time.monotonic() > deadline:
                    raise BenchError(f"{module[0]} did not start: {log.read_text()[-500:]}")
                time.sleep(0.1)
            yield Server(port, process.pid)
        finally:
            process.terminate()


def send(servers: Sequence[Server], visits: Sequence[Sequence[Exchange]], at_once: int) -> list[float]:
    """Returns each exchange's seconds. The client is raw streams, since a slow one would hold the floor down."""
    waiting, seconds = iter(visits), []

    async def connection(server: Server) -> None:
        reader, writer = await asyncio.open_connection(_LOOPBACK, server.port)
        for visit in waiting:
            for exchange in visit:
                began = time.perf_counter()
                writer.write(exchange.request)
                head = await reader.readuntil(b"\r\n\r\n")
                await reader.readexactly(int(length[1]) if (length := _LENGTH.search(head)) else 0)
                seconds.append(time.perf_counter() - began)
                prompts = _PROMPTS.search(head)
                if b" 200 " not in head[:16] or (prompts and exchange.prompt not in prompts[1].split(b",")):
                    raise BenchError(f"expected {exchange.prompt.decode()}, and got: {head.decode()}")
        writer.close()

    async def run() -> None:
        await asyncio.gather(*(connection(servers[n % len(servers)]) for n in range(at_once)))

    asyncio.run(run())
    return seconds


def _is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((_LOOPBACK, port)) == 0
