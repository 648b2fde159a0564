from contextlib import AsyncExitStack

import aiohttp
import pytest

from tests.console.clerk import Clerk, add_person
from tests.desk.office import Office


@pytest.fixture
async def office(start_rig):
    return Office(await start_rig(desk=True, operator="Airtel"))


@pytest.fixture
async def new_clerk():
    async with AsyncExitStack() as stack:

        async def new(rig, name=None):
            """Added and signed in, if named."""
            session = aiohttp.ClientSession(rig.line.url, cookie_jar=aiohttp.CookieJar(unsafe=True))
            clerk = Clerk(await stack.enter_async_context(session))
            if name:
                add_person(rig, name)
                assert (await clerk.sign_in(name)).path == "/console/"
            return clerk

        yield new


@pytest.fixture
async def clerk(office, new_clerk):
    return await new_clerk(office.rig, "analyst")
