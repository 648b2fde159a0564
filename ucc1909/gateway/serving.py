"""Listen until SIGTERM or SIGINT, then drain."""

import asyncio
import gc
import signal
from collections.abc import Callable
from contextlib import suppress

import structlog
from aiohttp import web
from aiohttp.typedefs import Handler

# No carrier waits longer for an answer.
_DRAIN_SECONDS = 15
# Time for a connection that was just accepted to send its request.
_QUIET_SECONDS = 0.25
_OBJECTS_BETWEEN_COLLECTIONS = 20_000

log = structlog.get_logger()


async def serve_until_signalled(app: web.Application, host: str, port: int, announce: Callable[[int], None]) -> None:
    """aiohttp's own shutdown stops reading at once, and so would drop a request whose body is still on its way."""
    stopping = asyncio.Event()
    in_flight = 0

    @web.middleware
    async def count(request: web.Request, handler: Handler) -> web.StreamResponse:
        nonlocal in_flight
        in_flight += 1
        try:
            response = await handler(request)
        finally:
            in_flight -= 1
        if stopping.is_set():
            response.force_close()
        return response

    app.middlewares.insert(0, count)
    for number in (signal.SIGTERM, signal.SIGINT):
        # Windows has no such handlers. There Ctrl-C cancels this task.
        with suppress(NotImplementedError):
            asyncio.get_running_loop().add_signal_handler(number, stopping.set)
    runner = web.AppRunner(app, access_log=None, shutdown_timeout=1)
    await runner.setup()
    try:
        site = web.TCPSite(runner, host, port)
        await site.start()
        # What is loaded by now lives for good, and the collector need not keep walking through it.
        gc.freeze()
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        announce(runner.addresses[0][1])
        await stopping.wait()
        await site.stop()
        log.info("draining", requests=in_flight)
        for _ in range(round(_DRAIN_SECONDS / _QUIET_SECONDS)):
            await asyncio.sleep(_QUIET_SECONDS)
            if not in_flight:
                break
    finally:
        await runner.cleanup()
