"""A carrier's word on what became of a text."""

from functools import partial

import structlog
from aiohttp import web

from ucc1909.adapters.store import texts
from ucc1909.gateway.http import gateway_of

log = structlog.get_logger()


async def record(request: web.Request, status: str, error: str | None, *, may_pass: bool) -> None:
    """For the text and the try that the request's path names."""
    gateway, id, resends = gateway_of(request), int(request.match_info["id"]), int(request.match_info["resends"])
    if status in texts.FAILED:
        log.warning("a text was not delivered", text=id, status=status, error=error)
    now = gateway.clock()
    await gateway.database.write(
        partial(texts.record_report, id=id, resends=resends, status=status, error=error, now=now, may_pass=may_pass)
    )
