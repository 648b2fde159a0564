from contextlib import AsyncExitStack

import aiohttp
import pytest

from tests.portal.browser import Browser


@pytest.fixture
async def open_browser():
    async with AsyncExitStack() as stack:

        async def open(rig, **headers):
            session = aiohttp.ClientSession(
                cookie_jar=aiohttp.CookieJar(unsafe=True),
                connector=aiohttp.TCPConnector(force_close=True),
                headers={name.replace("_", "-"): value for name, value in headers.items()},
            )
            browser = Browser(rig, await stack.enter_async_context(session))
            await browser.get("")
            return browser

        yield open


@pytest.fixture
async def browser(rig, open_browser):
    return await open_browser(rig)
