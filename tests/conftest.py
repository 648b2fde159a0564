import datetime as dt
import os
from contextlib import AsyncExitStack
from pathlib import Path
from random import Random

import pytest

from tests.postgresql import running_cluster
from ucc1909.adapters.store.database import Database
from ucc1909.adapters.store.migrate import migrate
from ucc1909.complaints.calendar import INDIA
from ucc1909.sandbox.clock import MovableClock
from ucc1909.sandbox.rig import Rig

NOW = dt.datetime(2026, 12, 21, 10, 0, tzinfo=INDIA)
SUBSCRIBER = "+919800000001"

# Tests here get each database in turn from `database_url`, and the rest only SQLite, unless marked with `databases`.
_ON_BOTH_DATABASES = (
    "store",
    "ledger",
    "registers",
    "gateway/test_api.py",
    "gateway/test_feedback.py",
    "gateway/test_shared_commits.py",
    "gateway/test_texts.py",
    "gateway/test_webhooks.py",
    "portal/test_account.py",
)


def pytest_configure(config):
    config.addinivalue_line("markers", "databases(*names): run on each of these, 'sqlite' and 'postgresql'")


def pytest_generate_tests(metafunc):
    if "database_kind" not in metafunc.fixturenames:
        return
    if marker := metafunc.definition.get_closest_marker("databases"):
        metafunc.parametrize("database_kind", marker.args)
    elif any(metafunc.definition.path.is_relative_to(Path(__file__).parent / each) for each in _ON_BOTH_DATABASES):
        metafunc.parametrize("database_kind", ["sqlite", "postgresql"])


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _failed_if_it_may_not_skip((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _failed_if_it_may_not_skip((yield))


def _failed_if_it_may_not_skip(report):
    if report.skipped and not hasattr(report, "wasxfail") and os.environ.get("UCC1909_TESTS_SKIP_NOTHING"):
        report.outcome, report.longrepr = "failed", f"UCC1909_TESTS_SKIP_NOTHING is set. {report.longrepr[-1]}"
    return report


@pytest.fixture(scope="session")
def postgresql():
    with running_cluster() as cluster:
        yield cluster


@pytest.fixture
def database_kind():
    return "sqlite"


@pytest.fixture
def database_url(database_kind, tmp_path, request):
    if database_kind == "sqlite":
        yield f"sqlite:///{tmp_path}/test.db"
    else:
        with request.getfixturevalue("postgresql").database() as url:
            yield url


@pytest.fixture
def unmigrated_url(database_kind, request, tmp_path):
    if database_kind == "sqlite":
        yield f"sqlite:///{tmp_path}/new.db"
    else:
        with request.getfixturevalue("postgresql").database(migrated=False) as url:
            yield url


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
