import asyncio

import pytest
from sqlalchemy import select

from tests.conftest import NOW
from ucc1909.adapters.sms import Remedy, SendError
from ucc1909.adapters.store import schema, texts
from ucc1909.complaints.complaint import Channel
from ucc1909.gateway.couriers import TextCourier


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
