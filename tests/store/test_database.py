import asyncio

from sqlalchemy import select

from tests.conftest import NOW
from ucc1909.adapters.store import dialogs, outbox, schema
from ucc1909.adapters.store.outbox import Destination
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


def test_only_the_head_of_each_lane_is_claimed_and_a_claim_runs_out(database):
    def claimed(now):
        with database.transaction() as connection:
            return [each.payload["n"] for each in outbox.claim(connection, Destination.LEDGER, now, now + LEASE, 10)]

    with database.transaction() as connection:
        for n, lane in enumerate("aab"):
            outbox.add(connection, Destination.LEDGER, lane, {"n": n}, NOW)
    assert [claimed(NOW), claimed(NOW), claimed(NOW + LEASE)] == [[0, 2], [], [0, 2]]
