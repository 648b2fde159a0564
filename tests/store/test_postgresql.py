"""What only a shared database can get wrong."""

import asyncio
import threading
from contextlib import closing

import psycopg
import pytest
from sqlalchemy import func, select, text
from sqlalchemy.exc import SQLAlchemyError

from tests.conftest import NOW, SUBSCRIBER
from tests.postgresql import frozen
from ucc1909.adapters.store import dialogs, outbox
from ucc1909.adapters.store.database import Database, lock
from ucc1909.adapters.store.outbox import Destination
from ucc1909.gateway.couriers import LEASE
from ucc1909.sandbox.phone import LineError

pytestmark = pytest.mark.databases("postgresql")

COMPLAINT = "Loan offer, 9000000001, 20/12/26"


def own_process(connection):
    return connection.scalar(select(func.pg_backend_pid()))


def test_a_claim_passes_over_what_another_node_is_claiming_and_the_rest_of_its_lane(database):
    def claimed(connection, most):
        return [each.payload["n"] for each in outbox.claim(connection, Destination.LEDGER, NOW, NOW + LEASE, most)]

    with database.transaction() as connection:
        for n, lane in enumerate("aabc"):
            outbox.add(connection, Destination.LEDGER, lane, {"n": n}, NOW)
    with database.transaction() as one, database.transaction() as other:
        other.execute(text("SET LOCAL lock_timeout = '10s'"))
        assert (claimed(one, 1), claimed(other, 10)) == ([0], [2, 3])


@pytest.mark.parametrize("deadlocked_try", [1, 2], ids=["hasty", "patient"])
async def test_the_loser_of_a_deadlock_tries_again(database, deadlocked_try):
    both_hold_one, tries = threading.Barrier(2, timeout=60), []

    def take(first, second):
        def work(connection):
            tries.append(first)
            if tries.count(first) < deadlocked_try:
                lock(connection, "taken")
            lock(connection, first)
            if tries.count(first) == deadlocked_try:
                both_hold_one.wait()
            lock(connection, second)
            return first

        return database.write(work)

    with database.transaction() as connection:
        lock(connection, "taken")
        assert await asyncio.gather(take("a", "b"), take("b", "a")) == ["a", "b"]
    assert len(tries) > 2 * deadlocked_try


async def test_a_frozen_node_loses_its_locks(database):
    holds, thawed = threading.Event(), threading.Event()

    def freeze(connection):
        lock(connection, SUBSCRIBER)
        holds.set()
        thawed.wait(60)

    stuck = asyncio.create_task(database.write(freeze))
    await asyncio.to_thread(holds.wait, 60)
    with database.transaction() as connection:
        connection.execute(text("SET LOCAL lock_timeout = '30s'"))
        lock(connection, SUBSCRIBER)
    thawed.set()
    with pytest.raises(SQLAlchemyError):
        await stuck


async def test_a_node_that_freezes_in_mid_pipeline_is_cut_off_by_another(rig, database):
    holds, thawed = threading.Event(), threading.Event()

    def freeze(connection):
        lock(connection, SUBSCRIBER)
        driver = connection.connection.dbapi_connection
        with driver.pipeline():
            driver.execute("SELECT 1").fetchall()
            holds.set()
            thawed.wait(60)

    def is_free(connection):
        return not connection.scalar(text("SELECT count(*) FROM pg_locks WHERE locktype = 'advisory'"))

    stuck = asyncio.create_task(database.write(freeze))
    await asyncio.to_thread(holds.wait, 60)
    await rig.wait()
    assert not await database.read(is_free)
    async with asyncio.timeout(30):
        while not await database.read(is_free):
            await rig.wait()
            await asyncio.sleep(0.1)
    thawed.set()
    with pytest.raises((SQLAlchemyError, psycopg.OperationalError)):
        await stuck


async def test_a_database_that_does_not_answer_gives_503_and_an_apology(rig, phone, monkeypatch):
    caller = rig.phone("+919800000002")
    with monkeypatch.context() as patched, rig.gateway.database.transaction() as connection:
        patched.setattr("ucc1909.adapters.store.writers.WRITE_SECONDS", 0.2)
        connection.execute(text("LOCK TABLE dialogs"))
        with pytest.raises(LineError, match="503: The database"):
            await phone.text(COMPLAINT)
        assert (await caller.call()).prompts == ("apology",)
    assert (await phone.retry()).prompts == ("registered",)
    assert len((await rig.api("/complaints"))["complaints"]) == 1


async def test_a_turn_that_goes_on_after_its_503_texts_its_urn(rig, phone, monkeypatch):
    load_all, refused = dialogs.load_all, threading.Event()
    with monkeypatch.context() as patched:
        patched.setattr("ucc1909.adapters.store.writers.WRITE_SECONDS", 1)
        patched.setattr(dialogs, "load_all", lambda *given: refused.wait(60) and load_all(*given))
        with pytest.raises(LineError, match="503"):
            await phone.text(COMPLAINT)
    refused.set()
    async with asyncio.timeout(30):
        while not rig.carrier.texts:
            await rig.wait()
    [complaint] = (await rig.api("/complaints"))["complaints"]
    assert complaint["urn"] in rig.carrier.texts[0].body


async def test_a_connection_that_hangs_is_replaced(database, monkeypatch):
    hung = await database.write(own_process)
    monkeypatch.setattr("ucc1909.adapters.store.postgresql.SILENCE_SECONDS", 2)
    with frozen(hung):
        assert await database.write(own_process) != hung


async def test_a_servers_lax_or_strict_defaults_are_not_taken_over(database, database_url):
    defaults = {"synchronous_commit": "off", "default_transaction_isolation": "serializable"}
    with database.transaction() as connection:
        for name, value in defaults.items():
            connection.execute(text(f"ALTER DATABASE {connection.engine.url.database} SET {name} = {value}"))
    shown = text("SELECT current_setting('synchronous_commit'), current_setting('transaction_isolation')")
    with closing(Database(database_url)) as later:
        assert await later.write(lambda connection: connection.execute(shown).one()) == ("on", "read committed")
