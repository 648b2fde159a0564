from contextlib import AsyncExitStack

import aiohttp
import pytest

from tests.conftest import SUBSCRIBER
from ucc1909.sandbox.browser.server import serve_page


class Visitor:
    """Makes the requests that the page's script makes."""

    def __init__(self, session, address):
        self.session, self.address = session, address

    async def do(self, action, *, number=SUBSCRIBER, expect=204, **body):
        async with self.session.post(f"/{action}", params={"number": number}, json=body) as response:
            assert response.status == expect, await response.text()
            return await response.text()

    async def press(self, keys):
        for key in keys:
            await self.do("press", key=key)

    async def view(self, number=SUBSCRIBER, **query):
        async with self.session.get("/view", params={"number": number, **query}, raise_for_status=True) as response:
            return await response.json()

    async def thread(self, number=SUBSCRIBER):
        return [(bubble["kind"], bubble["text"]) for bubble in (await self.view(number))["thread"]]

    async def transcript(self):
        async with self.session.get("/transcript", params={"number": SUBSCRIBER}, raise_for_status=True) as response:
            return await response.text()


@pytest.fixture
async def visit(start_rig):
    """Serves the page for a rig. It depends on `start_rig` so that the page stops before the rig does."""
    async with AsyncExitStack() as stack:

        async def start(rig):
            address = await stack.enter_async_context(serve_page(rig))
            return Visitor(await stack.enter_async_context(aiohttp.ClientSession(address)), address)

        yield start


@pytest.fixture
async def visitor(visit, rig):
    return await visit(rig)
