"""Real `ucc1909 serve` processes, and a load balancer in front of them."""

import asyncio
import json
import subprocess

import aiohttp

from tests.command import COMMAND, environment
from ucc1909.sandbox.phone import Line, LineError

# Only ever signed, never called.
PUBLIC_URL = "https://gateway.invalid"
AUTH_TOKEN = "drill"
PATIENCE_SECONDS = 120


async def until(condition):
    """Whatever `condition` returns, once that is true."""
    async with asyncio.timeout(PATIENCE_SECONDS):
        while not (result := condition()):  # noqa: ASYNC110 (it watches other processes)
            await asyncio.sleep(0.05)
    return result


class Node:
    def __init__(self, log, session, settings):
        self.line = None
        self.log_file, self._session = log, session
        with log.open("a") as output:
            options = {"cwd": log.parent, "env": environment(**settings), "stdout": output, "stderr": output}
            self.process = subprocess.Popen([*COMMAND, "serve", "--port", "0"], **options)

    @property
    def is_alive(self):
        return self.process.poll() is None

    def logged(self, event):
        lines = self.log_file.read_text().split("\n")[:-1]
        return [line for line in lines if f'"event":"{event}"' in line]

    async def ready(self):
        await until(lambda: self.logged("listening") or not self.is_alive)
        assert self.is_alive, self.log_file.read_text()
        self.port = json.loads(self.logged("listening")[0])["port"]
        url = f"http://127.0.0.1:{self.port}"
        self.line = Line(session=self._session, url=url, public_url=PUBLIC_URL, auth_token=AUTH_TOKEN)

    def kill(self):
        self.process.kill()
        self.process.wait()

    async def exit_code(self):
        await until(lambda: not self.is_alive)
        return self.process.returncode


class Balancer:
    """Stands where a phone expects its `Line`. Each webhook goes to any node, and again until it is answered."""

    public_url, trial_secret = PUBLIC_URL, None

    def __init__(self, nodes, random):
        self._nodes, self._random = nodes, random
        self.sends_twice = False
        self.refusals = 0

    def path(self, webhook):
        return f"/twilio/{webhook}"

    async def post(self, address, form):
        async with asyncio.timeout(PATIENCE_SECONDS):
            while True:
                try:
                    return await self._post_once(address, form)
                except aiohttp.ClientError:
                    pass
                except LineError as error:
                    # Twilio would play its own error to a caller.
                    if "CallSid" in form or "answered 503" not in str(error):
                        raise
                    self.refusals += 1
                await asyncio.sleep(0.1)

    async def _post_once(self, address, form):
        lines = await until(lambda: [node.line for node in self._nodes if node.line and node.is_alive])
        chosen = self._random.sample(lines, 2 if self.sends_twice else 1)
        first, *others = await asyncio.gather(*(line.post(address, form) for line in chosen))
        assert all(other == first for other in others)
        return first
