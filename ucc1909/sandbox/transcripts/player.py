"""Playing a script: on a gateway of its own, or against a deployed one."""

import tempfile
import time
from contextlib import AsyncExitStack, closing
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from random import Random
from typing import Any
from xml.etree.ElementTree import ParseError

import aiohttp

from ucc1909.adapters.store.database import Database
from ucc1909.adapters.store.migrate import migrate
from ucc1909.gateway.turn import Turn
from ucc1909.sandbox.clock import MovableClock
from ucc1909.sandbox.phone import Line, LineError
from ucc1909.sandbox.rig import Rig
from ucc1909.sandbox.transcripts.directives import Role
from ucc1909.sandbox.transcripts.script import Script, Step
from ucc1909.sandbox.transcripts.stage import Mismatch, Stage

# The chart, the source, the event and the target.
Transition = tuple[str, str, str, str]
_WEBHOOK_SECONDS = 15


@dataclass(frozen=True, slots=True, kw_only=True)
class Deployment:
    url: str
    public_url: str
    auth_token: str
    api_token: str | None


@dataclass
class Result:
    path: Path
    # At most one of these two is set: the gateway did something else, or the transcript could not be run.
    failure: str | None = None
    error: str | None = None
    seconds: float = 0
    transitions: set[Transition] = field(default_factory=set)
    # With `update`, by line number: the `<` lines that take a line's place, and those that go after it.
    replaced: dict[int, str] = field(default_factory=dict)
    added: dict[int, str] = field(default_factory=dict)


async def play(script: Script, *, deployment: Deployment | None = None, update: bool = False) -> Result:
    """Stops at the first line that fails, since the rest would answer other questions than they were written for."""
    player, started = _Player(script, deployment, update), time.perf_counter()
    async with AsyncExitStack() as stack:
        try:
            await player.play(stack)
        except Mismatch as mismatch:
            actual = mismatch.actual.replace("\n", "\n" + " " * 12)
            player.result.failure = (
                f"{player.place} {player.step.text}\n  expected: {mismatch.expected}\n  actual:   {actual}"
            )
        except LineError as error:
            player.result.failure = f"{player.place} {player.step.text}\n  expected: a reply\n  actual:   {error}"
        except ValueError as error:
            player.result.error = f"{player.place} {error}"
        except (aiohttp.ClientError, TimeoutError, ParseError) as error:
            player.result.error = f"{player.place} no usable answer from the gateway: {str(error) or 'timed out'}"
    player.result.seconds = time.perf_counter() - started
    return player.result


class _Player:
    def __init__(self, script: Script, deployment: Deployment | None, update: bool) -> None:
        self._script, self._deployment, self._update = script, deployment, update
        self._stage = Stage()
        self.result = Result(script.path)
        self.step = script.steps[0]

    @property
    def place(self) -> str:
        return f"{self._script.path}:{self.step.number}:"

    async def play(self, stack: AsyncExitStack) -> None:
        last_act, is_started = self.step, False
        for step in self._script.steps:
            if step.directive.role is not Role.CHECK:
                self._account_for_reply(last_act)
                last_act = step
            self.step = step
            if not is_started and step.directive.role is not Role.SET_UP:
                await (self._connect(stack, self._deployment) if self._deployment else self._start(stack))
                is_started = True
            try:
                await step.run(self._stage)
            except Mismatch as mismatch:
                if not (self._update and mismatch.mended):
                    raise
                self.result.replaced[step.number] = mismatch.mended
        self._account_for_reply(last_act)

    def _account_for_reply(self, cause: Step) -> None:
        stage = self._stage
        if stage.reply and not stage.reply_is_expected:
            if not self._update:
                self.step = cause
                raise Mismatch("no reply, since no `<` line follows", stage.reply)
            self.result.added[cause.number] = f"< [{','.join(stage.reply.prompts)}]"
            stage.reply_is_expected = True

    async def _start(self, stack: AsyncExitStack) -> None:
        stage = self._stage
        file = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="ucc1909-"))) / "replay.db"
        file.write_bytes(_empty_database())
        settings: dict[str, Any] = {**stage.settings, "database_url": f"sqlite:///{file}"}
        rig = Rig(clock=MovableClock(stage.now), random=Random(1909), **settings)
        rig.observers.append(self._observe)
        stage.rig = await stack.enter_async_context(rig)
        stage.line, stage.api_token = rig.line, rig.api_token

    async def _connect(self, stack: AsyncExitStack, to: Deployment) -> None:
        timeout = aiohttp.ClientTimeout(total=_WEBHOOK_SECONDS)
        session = await stack.enter_async_context(aiohttp.ClientSession(timeout=timeout))
        self._stage.line = Line(session=session, url=to.url, public_url=to.public_url, auth_token=to.auth_token)
        self._stage.api_token = to.api_token

    def _observe(self, turn: Turn, seconds: float) -> None:
        self.result.transitions.update(turn.reply.steps if turn.reply else ())


@cache
def _empty_database() -> bytes:
    """Migrating costs more than most transcripts, so it is done once."""
    with tempfile.TemporaryDirectory(prefix="ucc1909-") as folder:
        file = Path(folder) / "empty.db"
        with closing(Database(f"sqlite:///{file}")) as database:
            migrate(database)
        return file.read_bytes()
