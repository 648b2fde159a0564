"""Asking a subscriber, by SMS, whether to file a complaint that they did not text or call in themselves."""

from ucc1909.complaints.complaint import Channel, Grievance
from ucc1909.dialogs import offers
from ucc1909.dialogs.memory import Offer
from ucc1909.gateway.records import Records
from ucc1909.gateway.turn import remembered


def offer(
    records: Records, subscriber: str, grievance: Grievance, channel: Channel, *, is_feedback: bool = False
) -> bool:
    """The question goes as soon as no dialog is in progress. False if too many are waiting for this subscriber."""
    records.lock(subscriber)
    with remembered(records, subscriber) as memory:
        return offers.add(memory, Offer(grievance, channel, records.now, is_feedback))
