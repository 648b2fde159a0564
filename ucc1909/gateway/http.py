"""What every route shares: the body limit, the answer to a failure, and an access log that names nobody."""

import asyncio
import time
from collections.abc import Callable

import structlog
from aiohttp import web
from aiohttp.typedefs import Handler
from sqlalchemy.exc import SQLAlchemyError

from ucc1909.gateway.core import Gateway

GATEWAY = web.AppKey("gateway", Gateway)
# The longest text that we read takes 36 KB when it is Hindi and form-encoded.
MAX_BODY_BYTES = 64 * 1024

log = structlog.get_logger()
_body_limits: dict[Handler, int] = {}


def gateway_of(request: web.Request) -> Gateway:
    """It is kept in the outermost application."""
    return request.match_info.apps[0][GATEWAY]


def body_limit(most_bytes: int) -> Callable[[Handler], Handler]:
    """Gives one handler a limit of its own. Put it under the route's decorator."""

    def note(handler: Handler) -> Handler:
        _body_limits[handler] = most_bytes
        return handler

    return note


@web.middleware
async def guard(request: web.Request, handler: Handler) -> web.StreamResponse:
    started, status = time.perf_counter(), 500
    try:
        response = await handler(_limited(request))
        status = response.status
        return response
    except SQLAlchemyError:
        log.exception("the database failed")
        status = 503
        raise web.HTTPServiceUnavailable(text="The database is unavailable.", headers={"Retry-After": "1"}) from None
    except web.HTTPException as refusal:
        status = refusal.status
        raise
    finally:
        # After the replies that are ready now have gone out.
        asyncio.get_running_loop().call_soon(_log_request, request, status, time.perf_counter() - started)


def _limited(request: web.Request) -> web.Request:
    limit = _body_limits.get(request.match_info.handler, MAX_BODY_BYTES)
    if (request.content_length or 0) > limit:
        raise web.HTTPRequestEntityTooLarge(limit, request.content_length or 0)
    return request if limit == MAX_BODY_BYTES else request.clone(client_max_size=limit)


def _log_request(request: web.Request, status: int, seconds: float) -> None:
    # The route's pattern, since a real path or query can hold a number, a text or a secret.
    resource = request.match_info.route.resource
    route = resource.canonical if resource else None
    log.info("request", method=request.method, route=route, status=status, ms=round(1000 * seconds, 1))
