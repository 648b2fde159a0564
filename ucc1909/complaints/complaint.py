"""A complaint: what the subscriber says, and the record that it becomes."""

import datetime as dt
from dataclasses import KW_ONLY, field, fields
from enum import StrEnum
from typing import Any

from ucc1909.complaints.calendar import india_timestamp
from ucc1909.complaints.categories import Category
from ucc1909.complaints.rules import Kind, Reason
from ucc1909.complaints.senders import Sender, Telemarketer, UccType
from ucc1909.complaints.values import value

ACKNOWLEDGE_WITHIN = dt.timedelta(minutes=15)


class Channel(StrEnum):
    SMS = "sms"
    VOICE = "voice"
    WHATSAPP = "whatsapp"
    WEB = "web"
    EMAIL = "email"
    APP = "app"


class Status(StrEnum):
    OPEN = "open"
    RESOLVED = "resolved"
    REOPENED = "reopened"
    WITHDRAWN = "withdrawn"
    CLOSED = "closed"


@value
class Grievance:
    """What a subscriber says about one spam, by whichever channel."""

    _: KW_ONLY
    sender: Sender
    ucc_date: dt.date
    description: str | None
    ucc_time: dt.time | None = None
    ucc_type: UccType | None = None
    rtns: tuple[str, ...] = ()
    brand: str | None = None
    category: Category | None = None


@value
class Complaint:
    """A complaint or a report, as stored. Field names are those of the table, the API and the ledger."""

    _: KW_ONLY
    urn: str
    kind: Kind
    status: Status = Status.OPEN
    report_reason: Reason | None = None
    complainant: str
    sender: str
    sender_prefix: str | None = None
    sender_suffix: str | None = None
    sender_type: Telemarketer
    sender_owner: str | None = None
    ucc_date: dt.date
    ucc_time: dt.time | None = None
    ucc_type: UccType | None = None
    description: str | None
    rtns: tuple[str, ...] = ()
    brand: str | None = None
    category: Category | None = None
    channel: Channel
    rule_book: str
    tap: str | None = None
    tap_service_area: str | None = None
    oap: str | None = None
    oap_service_area: str | None = None
    received_at: dt.datetime
    acknowledged_at: dt.datetime | None = None
    resolved_at: dt.datetime | None = None
    closes_at: dt.datetime | None = None
    action_taken: str | None = None
    cdr_matched: bool | None = None
    remarks: str | None = None
    ledger_ref: str | None = None
    # The number of events in its history.
    revision: int = 1

    def as_json(self) -> dict[str, Any]:
        values = vars(self)
        return values | {name: json_value(values[name]) for name in _NOT_JSON if values[name] is not None}

    def is_same_spam(self, ucc_time: dt.time | None) -> bool:
        """Given the same complainant, sender and date: only two stated, different times make two spams."""
        return ucc_time is None or self.ucc_time is None or ucc_time == self.ucc_time


COMPLAINT_FIELDS = tuple(each.name for each in fields(Complaint))
_NOT_JSON = ("ucc_date", "ucc_time", "rtns", "received_at", "acknowledged_at", "resolved_at", "closes_at")


@value
class Event:
    """One line of a history that only grows."""

    _: KW_ONLY
    urn: str
    number: int
    type: str
    at: dt.datetime
    actor: str
    status: Status | None = None
    detail: dict[str, Any] = field(default_factory=dict)
    # The id under which the ledger's side reported it, so that a repeat is known.
    source_id: str | None = None
    ledger_ref: str | None = None

    @property
    def id(self) -> str:
        return f"{self.urn}-{self.number}"

    def as_json(self) -> dict[str, Any]:
        names = ("id", "type", "at", "actor", "status", "detail", "ledger_ref")
        return {name: json_value(getattr(self, name)) for name in names}


@value
class Filing:
    """What became of a grievance. With no complaint, the rule book refused it as too late."""

    complaint: Complaint | None
    is_new: bool = False


def json_value(value: object) -> object:
    if isinstance(value, dt.datetime):
        return india_timestamp(value)
    if isinstance(value, dt.date):
        return value.isoformat()
    if isinstance(value, dt.time):
        return value.isoformat(timespec="minutes")
    return list(value) if isinstance(value, tuple) else value
