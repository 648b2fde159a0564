import datetime as dt
from contextlib import AsyncExitStack
from random import Random

import pytest

from ucc1909.adapters.store.database import Database
from ucc1909.adapters.store.migrate import migrate
from ucc1909.complaints.calendar import INDIA
from ucc1909.sandbox.clock import MovableClock
from ucc1909.sandbox.rig import Rig

NOW = dt.datetime(2026, 12, 21, 10, 0, tzinfo=INDIA)
SUBSCRIBER = "+919800000001"


@pytest.fixture
def database_url(tmp_path):
    return f"sqlite:///{tmp_path}/test.db"


@pytest.fixture
def database(database_url):
    database = Database(database_url)
    migrate(database)
    yield database
    database.close()


@pytest.fixture
async def start_rig(database_url, tmp_path):
    """Starts the whole gateway on loopback with these settings, and with a clock that stands still."""
    async with AsyncExitStack() as stack:

        async def start(now=NOW, **settings):
            defaults = {"database_url": database_url, "ledger_key_file": tmp_path / "ledger.key"}
            return await stack.enter_async_context(
                Rig(clock=MovableClock(now), random=Random(1), **defaults | settings)
            )

        yield start


@pytest.fixture
async def rig(start_rig):
    return await start_rig()


@pytest.fixture
def phone(rig):
    return rig.phone(SUBSCRIBER)
