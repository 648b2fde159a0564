"""A ledger and a carrier on loopback that misbehave on demand."""

import asyncio
from collections import Counter, deque

from aiohttp import web

from ucc1909.sandbox.carrier import StandInCarrier


class Remote:
    """Each request takes the next of `faults`: an HTTP status, `cut` or `silence`."""

    def __init__(self, app):
        self.app = app
        self.faults = deque()
        self.met = Counter()
        # While this is cleared, requests wait.
        self.open = asyncio.Event()
        self.open.set()
        self.waiting = 0
        app.middlewares.append(self._misbehave)

    @web.middleware
    async def _misbehave(self, request, handler):
        await request.read()
        self.waiting += 1
        await self.open.wait()
        self.waiting -= 1
        if request.transport is None:
            # Its node died while it waited.
            return web.Response()
        if not self.faults:
            return await handler(request)
        fault = self.faults.popleft()
        self.met[fault] += 1
        if isinstance(fault, int):
            return web.json_response({"status": fault}, status=fault)
        if fault == "cut":
            # The work is done and only the answer is lost.
            await handler(request)
            request.transport.abort()
        while request.transport is not None:  # noqa: ASYNC110 (aiohttp has no event for a client that has left)
            await asyncio.sleep(0.05)
        return web.Response()


class Ledger(Remote):
    def __init__(self):
        super().__init__(web.Application())
        self.app.router.add_post("/events", self._take)
        # The id of every event taken, repeats included.
        self.taken = []
        self.rejected_urn, self.rejections = None, 0

    async def _take(self, request):
        event = await request.json()
        if event["urn"] == self.rejected_urn:
            self.rejections += 1
            return web.Response(status=422)
        self.taken.append(event["id"])
        return web.json_response({"ref": f"ref-{event['id']}"})


class Carrier(Remote):
    def __init__(self):
        twilio = StandInCarrier()
        super().__init__(twilio.app)
        self.texts = twilio.texts
