"""Real Kannel, started on loopback from the shipped configuration."""

import asyncio
import os
import re
import shutil
import socket
import subprocess
from contextlib import ExitStack, suppress
from pathlib import Path

SHIPPED = Path(__file__).parents[2] / "deploy" / "kannel.conf"
SECRET = "Zk4v9TqLw2Hx7bNp_3RdYc8m-J5sFg1A"


def program(name):
    return shutil.which(name, path=os.environ.get("KANNEL_BIN"))


def free_ports(count):
    with ExitStack() as stack:
        return [stack.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1] for _ in range(count)]


async def until(condition, seconds=20):
    async with asyncio.timeout(seconds):
        while not (result := condition()):  # noqa: ASYNC110
            await asyncio.sleep(0.02)
    return result


def listening():
    """The address of each listening port, in the kernel's hex. Connecting to find out would disturb Kannel."""
    rows = [line.split() for line in Path("/proc/net/tcp").read_text().splitlines()[1:]]
    return {int(row[1][9:], 16): row[1][:8] for row in rows if row[3] == "0A"}


class Kannel:
    def __init__(self, folder):
        self.folder = folder
        *self.ports, self.gateway_port = free_ports(4)
        self.processes = {}

    @property
    def settings(self):
        """For the rig."""
        return {
            "port": self.gateway_port,
            "kannel_secret": SECRET,
            "kannel_url": f"http://127.0.0.1:{self.ports[2]}",
            "kannel_callback_url": f"http://127.0.0.1:{self.gateway_port}",
        }

    @property
    def logs(self):
        return "".join(file.read_text(errors="replace") for file in self.folder.glob("*.log"))

    async def start(self, smsc_port, *, fake=False):
        values = {
            **dict(zip(("13000", "13001", "13013"), self.ports, strict=True)),
            "8080": self.gateway_port,
            "CHANGE_SECRET": SECRET,
            "CHANGE_SMSC_HOST": "127.0.0.1",
            "CHANGE_SMSC_PORT": smsc_port,
            "http-queue-delay = 5": "http-queue-delay = 1",
            "mo-timeout = 120": "mo-timeout = 2",
        }
        config = re.sub("|".join(values), lambda found: str(values[found[0]]), SHIPPED.read_text())
        if fake:
            group = f"group = smsc\nsmsc = fake\nport = {smsc_port}\nconnect-allow-ip = 127.0.0.1\n\n"
            config = re.sub(r"group = smsc\n.*?\n\n", group, config, flags=re.S)
        for name in ("spool", "reports"):
            (self.folder / name).mkdir(parents=True)
        (self.folder / "kannel.conf").write_text(config)
        await self._start("bearerbox", self.ports[1])
        await self._start("smsbox", self.ports[2])

    def stop(self):
        for process in reversed(self.processes.values()):
            with suppress(ProcessLookupError):
                process.kill()
            process.wait()

    async def _start(self, name, port):
        process = self.processes[name] = self._spawn(name)
        await until(lambda: port in listening() or process.poll() is not None)
        assert process.poll() is None, self.logs

    def _spawn(self, name):
        with (self.folder / f"{name}-console.log").open("a") as console:
            command = [program(name), "-v", "4", "kannel.conf"]
            return subprocess.Popen(command, cwd=self.folder, stdout=console, stderr=console)
