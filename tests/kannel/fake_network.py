"""Sends texts from Kannel's own fakesmsc, and prints its log and the complaints. Run it in a network namespace."""

import asyncio
import json
import subprocess
import sys
from pathlib import Path

from tests.conftest import NOW
from tests.kannel.boxes import Kannel, free_ports, program, until
from ucc1909.gateway import logs
from ucc1909.sandbox.clock import MovableClock
from ucc1909.sandbox.rig import Rig


async def converse(folder, messages):
    kannel, [port] = Kannel(folder / "kannel"), free_ports(1)
    heard = folder / "fakesmsc.txt"
    settings = {"database_url": f"sqlite:///{folder}/test.db", **kannel.settings}
    async with Rig(clock=MovableClock(NOW), workers=True, **settings) as rig:
        try:
            await kannel.start(port, fake=True)
            phone = kannel.processes["fakesmsc"] = fakesmsc(port, heard)
            for count, message in enumerate(messages, 1):
                phone.stdin.write(f"{message}\n")
                phone.stdin.flush()
                await until(lambda count=count: heard.read_text().count("Got message") >= count)
            return {"heard": heard.read_text(), **await rig.api("/complaints")}
        finally:
            kannel.stop()


def fakesmsc(port, output):
    with output.open("w") as file:
        command = [program("fakesmsc"), "-H", "127.0.0.1", "-r", str(port)]
        return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=file, stderr=file, text=True)


if __name__ == "__main__":
    logs.configure("error")
    print(json.dumps(asyncio.run(converse(Path(sys.argv[1]), sys.argv[2:]))))
