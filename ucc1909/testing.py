"""For the author of a ledger adapter: the tests that any adapter must pass. Needs pytest and pytest-asyncio."""

import asyncio
import datetime as dt
import uuid
from random import Random
from typing import Any

import pytest

from ucc1909.adapters.dlt import Ledger, LedgerEvent
from ucc1909.complaints.calendar import india_timestamp
from ucc1909.complaints.complaint import Channel, Complaint
from ucc1909.complaints.rules import DEFAULT_RULE_BOOK, Kind
from ucc1909.complaints.senders import Telemarketer
from ucc1909.complaints.urns import new_urn

__all__ = ["LedgerContract", "sample_event"]


def sample_event(description: str = "Loan offer") -> dict[str, Any]:
    """A `registered` event for a new complaint."""
    now = dt.datetime.now(dt.UTC)
    complaint = Complaint(
        urn=new_urn(now.date(), Random(uuid.uuid4().int)),
        kind=Kind.COMPLAINT,
        complainant="+919800000001",
        sender="+919000000001",
        sender_type=Telemarketer.UNREGISTERED,
        ucc_date=now.date(),
        description=description,
        channel=Channel.SMS,
        rule_book=DEFAULT_RULE_BOOK,
        received_at=now,
    )
    envelope = {"id": f"{complaint.urn}-1", "urn": complaint.urn, "type": "registered", "at": india_timestamp(now)}
    return envelope | {"complaint": complaint.as_json(), "detail": {}}


@pytest.mark.asyncio
class LedgerContract:
    """Subclass it under a name that starts with `Test`, and give it a `ledger` fixture."""

    async def test_an_event_gets_a_reference(self, ledger: Ledger) -> None:
        assert _is_reference(await ledger.submit(sample_event()))

    async def test_a_repeat_gets_the_same_reference(self, ledger: Ledger) -> None:
        event = sample_event()
        first = await ledger.submit(event)
        await ledger.submit(sample_event())
        assert await ledger.submit(dict(event)) == first

    async def test_each_event_of_a_complaint_has_its_own_reference(self, ledger: Ledger) -> None:
        registered = sample_event()
        withdrawn = registered | {"id": f"{registered['urn']}-2", "type": "withdrawn"}
        assert await ledger.submit(registered) != await ledger.submit(withdrawn)

    async def test_calls_may_overlap(self, ledger: Ledger) -> None:
        references = await asyncio.gather(*(ledger.submit(sample_event()) for _ in range(20)))
        assert len(set(references)) == 20

    async def test_any_text_is_taken(self, ledger: Ledger) -> None:
        assert _is_reference(await ledger.submit(sample_event('लोन ₹5 लाख 🎉 <b>"x"</b>; \'--\n\x0b' * 100)))

    async def test_an_event_may_be_about_no_complaint(self, ledger: Ledger) -> None:
        event: LedgerEvent = sample_event() | {"type": "preference", "complaint": None, "detail": {"codes": [0]}}
        assert _is_reference(await ledger.submit(event))


def _is_reference(ref: object) -> bool:
    return isinstance(ref, str) and ref != "" and ref.isprintable()
