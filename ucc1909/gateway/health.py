"""`/healthz`: the process runs. `/readyz`: it can store a complaint, whatever the state of ledger and carriers."""

import asyncio
from collections.abc import Awaitable, Callable
from typing import Generic, TypeVar

import structlog
from aiohttp import web
from sqlalchemy.exc import SQLAlchemyError

from ucc1909.adapters.store import vitals
from ucc1909.gateway.http import GATEWAY

T = TypeVar("T")
_READY_SECONDS = 2

log = structlog.get_logger()


class Probe(Generic[T]):
    """A question for the database that is never under way twice, so that polling cannot use up its threads."""

    def __init__(self, ask: Callable[[], Awaitable[T]], seconds: float) -> None:
        self._ask = ask
        self._seconds = seconds
        self._asking: asyncio.Task[T | None] | None = None

    async def answer(self) -> T | None:
        """None if the database fails, or takes too long."""
        if self._asking is None or self._asking.done():
            self._asking = asyncio.create_task(self._asked())
        done, _ = await asyncio.wait([self._asking], timeout=self._seconds)
        return done.pop().result() if done else None

    async def _asked(self) -> T | None:
        try:
            return await self._ask()
        except SQLAlchemyError:
            log.exception("the database failed")
            return None


READINESS = web.AppKey("readiness", Probe[bool])


def install(app: web.Application) -> None:
    async def write() -> bool:
        await app[GATEWAY].database.write(vitals.try_writing)
        return True

    probe = app[READINESS] = Probe(write, _READY_SECONDS)

    async def healthz(request: web.Request) -> web.Response:
        return web.json_response({"status": "ok"})

    async def readyz(request: web.Request) -> web.Response:
        if await probe.answer():
            return web.json_response({"status": "ok"})
        return web.json_response({"status": "the database is unavailable"}, status=503)

    app.add_routes([web.get("/healthz", healthz), web.get("/readyz", readyz)])
