import asyncio
import datetime as dt

import pytest
from sqlalchemy import select

from tests.conftest import NOW
from ucc1909.adapters.dlt import LedgerError
from ucc1909.adapters.sms import Remedy, SendError
from ucc1909.adapters.store import outbox, schema, texts
from ucc1909.adapters.store.outbox import Destination
from ucc1909.complaints.complaint import Channel
from ucc1909.gateway.couriers import LedgerCourier, TextCourier


class Carrier:
    """Takes every text but the odd one, for which it does as told."""

    def __init__(self, odd):
        self._odd = odd
        self.last_sent = asyncio.Event()

    async def send(self, text):
        if text.body == "odd":
            return await self._odd()
        if text.body == "last":
            self.last_sent.set()
        return "id"


@pytest.fixture
def statuses(database):
    with database.transaction() as connection:
        for recipient, body in (("1", "odd"), ("2", "first"), ("2", "last")):
            same = {"channel": Channel.SMS, "carrier": None, "prompts": (), "urn": None, "now": NOW}
            texts.queue(connection, recipient=recipient, body=body, **same)
    query = select(schema.texts.c.status).order_by(schema.texts.c.id)
    return lambda: database.read(lambda connection: connection.scalars(query).all())


@pytest.mark.parametrize(
    ("answer", "status"),
    [({"sid": 1}, "sent"), ("a\x00", "sent"), ("\ud800", "sent"), (SendError("\x00\ud800", Remedy.GIVE_UP), "failed")],
    ids=["object", "nul", "surrogate", "error"],
)
async def test_an_answer_that_cannot_be_stored_holds_up_nothing(database, statuses, answer, status):
    async def odd():
        if isinstance(answer, Exception):
            raise answer
        return answer

    await TextCourier(database, lambda: NOW, {"any": Carrier(odd)}).drain()
    assert await statuses() == [status, "sent", "sent"]


async def test_a_text_that_hangs_keeps_no_other_from_going_at_shutdown(database, statuses):
    carrier = Carrier(asyncio.Event().wait)
    courier = TextCourier(database, lambda: NOW, {"any": carrier})
    draining = asyncio.create_task(courier.drain())
    await carrier.last_sent.wait()
    draining.cancel()
    await courier.stop(0)
    assert await statuses() == ["waiting", "sent", "sent"]
    assert await database.read(lambda connection: connection.scalars(select(schema.outbox.c.attempts)).all()) == [0]


class FussyLedger:
    """Takes events many at once, and refuses any call that has the second among them."""

    def __init__(self):
        self.calls = []

    async def submit(self, event):
        return (await self.submit_all({event["id"]: "{}"}))[0]

    async def submit_all(self, events):
        self.calls.append(list(events))
        if "2-1" in self.calls[-1]:
            raise LedgerError("refused")
        return ["ref"] * len(events)

    async def close(self):
        pass


async def test_events_go_together_until_that_fails_and_then_singly(database):
    with database.transaction() as connection:
        for urn in "123":
            outbox.add(connection, Destination.LEDGER, urn, {"id": f"{urn}-1", "urn": urn}, NOW)
    ledger = FussyLedger()
    await LedgerCourier(database, lambda: NOW, ledger).drain()
    await LedgerCourier(database, lambda: NOW + dt.timedelta(seconds=1), ledger).drain()
    assert ledger.calls == [["1-1", "2-1", "3-1"], ["1-1"], ["2-1"], ["3-1"]]
    assert await database.read(lambda connection: connection.scalars(select(schema.outbox.c.lane)).all()) == ["2"]
