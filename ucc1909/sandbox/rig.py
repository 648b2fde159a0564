"""The real gateway on loopback, with stand-ins around it. The sandbox, replay and the tests all run on this."""

import datetime as dt
import secrets
import socket
from collections.abc import AsyncIterator, Callable
from contextlib import AsyncExitStack
from random import Random
from typing import Any, Self

import aiohttp
from aiohttp import web
from sqlalchemy import Connection, func, select

from ucc1909.adapters.dlt import Ledger, LedgerError, LedgerEvent
from ucc1909.adapters.store.database import Database
from ucc1909.adapters.store.migrate import migrate
from ucc1909.adapters.store.schema import dialogs, events
from ucc1909.gateway.app import build_app, open_ledger
from ucc1909.gateway.core import Gateway
from ucc1909.gateway.http import GATEWAY
from ucc1909.gateway.settings import Settings
from ucc1909.gateway.tokens import new_token
from ucc1909.gateway.turn import Turn
from ucc1909.sandbox.carrier import StandInCarrier
from ucc1909.sandbox.clock import MovableClock
from ucc1909.sandbox.phone import LINE, Line, Phone

LOOPBACK = "127.0.0.1"
_SOONEST_TIMER = select(func.min(dialogs.c.due_at))


class SwitchedLedger:
    """The configured ledger, behind a switch and with a note of what it has taken."""

    inner: Ledger

    def __init__(self) -> None:
        self.is_down = False
        self.events: list[LedgerEvent] = []

    async def submit(self, event: LedgerEvent) -> str:
        if self.is_down:
            raise LedgerError("the ledger is down")
        ref = await self.inner.submit(event)
        self.events.append(event)
        return ref

    async def close(self) -> None:
        await self.inner.close()


class Rig:
    """Use it with `async with`. Without `workers`, nothing happens between calls to `wait`."""

    gateway: Gateway
    settings: Settings
    line: Line

    def __init__(
        self,
        *,
        clock: MovableClock | None = None,
        random: Random | None = None,
        port: int = 0,
        workers: bool = False,
        **settings: Any,
    ) -> None:
        self.clock = clock or MovableClock()
        self.carrier = StandInCarrier()
        self.ledger = SwitchedLedger()
        # Kept across restarts, unlike the gateway's own.
        self.observers: list[Callable[[Turn, float], None]] = []
        self._random, self._port, self._workers, self._given = random, port, workers, settings
        self._stack = AsyncExitStack()
        self._running = AsyncExitStack()

    async def __aenter__(self) -> Self:
        async with AsyncExitStack() as stack:
            # Bound first, since the settings must hold the gateway's address before it starts.
            self._socket = stack.enter_context(socket.create_server((LOOPBACK, self._port)))
            url = f"http://{LOOPBACK}:{self._socket.getsockname()[1]}"
            auth_token = self._given.get("twilio_auth_token") or secrets.token_hex(16)
            stand_ins = {
                "public_url": url,
                "api_token": secrets.token_urlsafe(16),
                "twilio_account_sid": "AC" + "0" * 32,
                "twilio_auth_token": auth_token,
                "twilio_from": LINE,
                "twilio_api_url": await serve_on_loopback(stack, self.carrier.app),
            }
            self.settings = Settings(**stand_ins | self._given)
            # Opens the console with no password, so a real desk has none.
            self.console_key = new_token() if self.settings.desk == "sandbox" else None
            assert self.settings.public_url and self.settings.twilio_auth_token
            # A connection kept alive would be dead after a restart.
            session = await stack.enter_async_context(
                aiohttp.ClientSession(connector=aiohttp.TCPConnector(force_close=True))
            )
            secret = self.settings.twilio_auth_token.get_secret_value()
            self.line = Line(session=session, url=url, public_url=self.settings.public_url, auth_token=secret)
            stack.push_async_callback(self._running.aclose)
            await self._start()
            self._stack = stack.pop_all()
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._stack.aclose()

    @property
    def api_token(self) -> str:
        assert self.settings.api_token
        return self.settings.api_token.get_secret_value()

    def phone(self, number: str) -> Phone:
        self.carrier.phones.add(number)
        return Phone(self.line, number)

    async def wait(self, time: dt.timedelta = dt.timedelta()) -> None:
        """Move the clock on, then run whatever timers and hand-overs are due."""
        self.clock.advance(time)
        await self.gateway.catch_up()

    async def strides(self, time: dt.timedelta) -> AsyncIterator[dt.timedelta]:
        """`time` cut at each dialog's timer. Wait out each in turn, and one long wait is the same as many short."""
        while due := await self.gateway.database.read(lambda connection: connection.scalar(_SOONEST_TIMER)):
            if not dt.timedelta() < (stride := due - self.clock()) < time:
                break
            yield stride
            time -= stride
        yield time

    async def restart(self) -> None:
        await self._running.aclose()
        await self._start()

    async def api(self, path: str, body: object = None) -> Any:
        """GET a path under /api/v1, or POST `body` to it."""
        headers = {"Authorization": f"Bearer {self.api_token}"}
        method, url = "GET" if body is None else "POST", f"{self.line.url}/api/v1{path}"
        async with self.line.session.request(
            method, url, json=body, headers=headers, raise_for_status=True
        ) as response:
            return await response.json()

    async def _start(self) -> None:
        database = Database(self.settings.database_url)
        self._running.callback(database.close)
        migrate(database)
        # The database outlives a moved clock. If time went back, its timers and hand-overs would lie in the future.
        if self.clock.is_running:
            for moment in await database.read(_latest_moments):
                self.clock.reach(moment)
        self.ledger.inner = open_ledger(self.settings, database)
        self._running.push_async_callback(self.ledger.close)
        app = build_app(
            self.settings,
            database,
            clock=self.clock,
            random=self._random,
            ledger=self.ledger,
            workers=self._workers,
            console_key=self.console_key,
        )
        await serve_on_loopback(self._running, app, self._socket.dup())
        self.gateway = app[GATEWAY]
        self.gateway.observers.append(self._observe)

    def _observe(self, turn: Turn, seconds: float) -> None:
        for observer in self.observers:
            observer(turn, seconds)


def _latest_moments(connection: Connection) -> list[dt.datetime]:
    latest = (connection.scalar(select(func.max(column))) for column in (dialogs.c.updated_at, events.c.at))
    return [moment for moment in latest if moment]


async def serve_on_loopback(stack: AsyncExitStack, app: web.Application, listener: socket.socket | None = None) -> str:
    """Serve `app` until `stack` closes, and return its address."""
    listener = stack.enter_context(listener or socket.create_server((LOOPBACK, 0)))
    runner = web.AppRunner(app, access_log=None, shutdown_timeout=2)
    await runner.setup()
    stack.push_async_callback(runner.cleanup)
    await web.SockSite(runner, listener).start()
    return f"http://{LOOPBACK}:{listener.getsockname()[1]}"
