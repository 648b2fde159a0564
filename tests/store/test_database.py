import asyncio

import pytest
from sqlalchemy import select

from tests.conftest import NOW
from ucc1909.adapters.store import dialogs, outbox, schema
from ucc1909.adapters.store.outbox import Destination
from ucc1909.adapters.store.prepared import writing_together
from ucc1909.gateway.couriers import LEASE


async def test_a_failing_write_takes_none_of_its_neighbours_with_it(database):
    def save(name):
        def work(connection):
            dialogs.save(connection, name, "{}", None, NOW)
            if name == "bad":
                raise ValueError(name)
            return name

        return database.write(work)

    results = await asyncio.gather(*map(save, ["a", "bad", "b"]), return_exceptions=True)
    assert [type(result) for result in results] == [str, ValueError, str]
    assert set(await database.read(lambda c: c.scalars(select(schema.dialogs.c.subscriber)).all())) == {"a", "b"}


async def test_joint_work_gives_each_item_its_own_result(database):
    calls, told = [], []

    def double(connection, items):
        calls.append(list(items))
        return [2 * item for item in items]

    writes = [database.write_jointly(double, item, told.append) for item in (1, 2, 3)]
    writes.insert(1, database.write(lambda _: "other"))
    assert await asyncio.gather(*writes) == [2, "other", 4, 6]
    assert sorted(told) == [2, 4, 6]
    assert calls == [[1, 2, 3]]


async def test_a_write_goes_on_and_is_told_of_after_its_caller_has_gone(database):
    def save(connection, names):
        return [dialogs.save(connection, name, "{}", None, NOW) for name in names]

    told = asyncio.Event()
    caller = asyncio.create_task(database.write_jointly(save, "a", lambda _: told.set()))
    await asyncio.sleep(0)
    caller.cancel()
    await asyncio.wait_for(told.wait(), 30)
    assert await database.read(lambda connection: dialogs.load(connection, "a")) == "{}"


async def test_a_listener_that_fails_fails_only_its_own_write(database):
    writes = [database.write_jointly(lambda _, items: items, item, lambda value: 1 / value) for item in (0, 1)]
    failed, fine = await asyncio.gather(*writes, return_exceptions=True)
    assert (type(failed), fine) == (ZeroDivisionError, 1)


def test_rows_put_off_are_written_before_another_statement_runs(database):
    with database.transaction() as connection, writing_together(connection):
        dialogs.save(connection, "a", "first", None, NOW)
        assert dialogs.load(connection, "a") == "first"
        dialogs.save(connection, "a", "second", None, NOW)
        assert dialogs.load(connection, "a") == "second"


def test_rows_put_off_by_a_failed_block_reach_no_later_transaction(database):
    with pytest.raises(KeyError), database.transaction() as connection, writing_together(connection):
        dialogs.save(connection, "lost", "{}", None, NOW)
        raise KeyError
    with database.transaction() as connection:
        dialogs.save(connection, "at once", "{}", None, NOW)
        with writing_together(connection):
            dialogs.save(connection, "put off", "{}", None, NOW)
        assert set(dialogs.load_all(connection, ["lost", "at once", "put off"])) == {"at once", "put off"}


@pytest.mark.parametrize("payload", [{Destination.MAIL: "लोन"}, {"a": "\ud800"}, {"a": "\x00"}], ids=ascii)
def test_an_odd_payload_comes_back_as_it_went_in(database, payload):
    with database.transaction() as connection:
        outbox.add(connection, Destination.LEDGER, "a", payload, NOW)
        assert outbox.claim(connection, Destination.LEDGER, NOW, NOW + LEASE, 1)[0].payload == payload


def test_a_claim_is_renewed_once_it_is_no_longer_ample(database):
    with database.transaction() as connection:
        outbox.add(connection, Destination.LEDGER, "a", {}, NOW)
        [parcel] = outbox.claim(connection, Destination.LEDGER, NOW, NOW + LEASE, 1)
        for ample, held_until in ((NOW + LEASE, NOW + LEASE), (NOW + 2 * LEASE, NOW + 3 * LEASE)):
            outbox.hold(connection, [parcel.id], NOW + 3 * LEASE, unless_held_until=ample)
            assert connection.scalar(select(schema.outbox.c.due_at)) == held_until


def test_only_the_head_of_each_lane_is_claimed_and_a_claim_runs_out(database):
    def claimed(now):
        with database.transaction() as connection:
            return [each.payload["n"] for each in outbox.claim(connection, Destination.LEDGER, now, now + LEASE, 10)]

    with database.transaction() as connection:
        for n, lane in enumerate("aab"):
            outbox.add(connection, Destination.LEDGER, lane, {"n": n}, NOW)
    assert [claimed(NOW), claimed(NOW), claimed(NOW + LEASE)] == [[0, 2], [], [0, 2]]
