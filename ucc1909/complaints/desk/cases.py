"""The desk's records. Field names are those of the tables, the API and the ledger."""

import datetime as dt
from dataclasses import dataclass, fields
from enum import StrEnum
from typing import Any

from ucc1909.complaints.complaint import json_value
from ucc1909.complaints.desk.evidence import Finding
from ucc1909.complaints.desk.terms import Measure, Remark
from ucc1909.complaints.rules import Kind
from ucc1909.complaints.senders import Sender, Telemarketer, UccType

_LONGEST_NUMERIC_HEADER = 6


class Stage(StrEnum):
    """What a case waits for."""

    RECORDS = "records"
    PRECHECKS = "prechecks"
    SENDER_CLASS = "sender_class"
    REVIEW = "review"
    INVESTIGATION = "investigation"
    DONE = "done"
    WITHDRAWN = "withdrawn"


@dataclass(frozen=True, slots=True)
class Record:
    def as_json(self) -> dict[str, Any]:
        return {each.name: json_value(getattr(self, each.name)) for each in fields(self)}


@dataclass(frozen=True, slots=True, kw_only=True)
class Case(Record):
    """A complaint or report at the desk. A URN is unique only within its TAP, so a case has an id of its own."""

    id: int = 0
    urn: str
    tap: str
    # Whether the complainant is our subscriber, and whether the sender is. At least one holds.
    as_tap: bool
    as_oap: bool
    kind: Kind
    complainant: str
    sender: str
    sender_type: Telemarketer
    ucc_date: dt.date
    ucc_time: dt.time | None = None
    ucc_type: UccType | None = None
    description: str | None = None
    rtns: tuple[str, ...] = ()
    brand: str | None = None
    tap_service_area: str | None = None
    oap_service_area: str | None = None
    # When the TAP got it, and when this desk did.
    received_at: dt.datetime
    referred_at: dt.datetime
    stage: Stage = Stage.RECORDS
    due_at: dt.datetime | None = None
    # When the worker next looks at it.
    wake_at: dt.datetime | None = None
    finding: Finding = Finding.UNKNOWN
    examined_at: dt.datetime | None = None
    # Whether it counts toward its sender's threshold.
    counts: bool = False
    investigation: int | None = None
    remark: Remark | None = None
    action_taken: str | None = None
    # When it got its first result, which meets its deadline.
    resolved_at: dt.datetime | None = None
    # True if the sender was found at fault and false if it was dismissed, with when.
    valid: bool | None = None
    decided_at: dt.datetime | None = None

    @property
    def cdr_matched(self) -> bool | None:
        return None if self.finding is Finding.UNKNOWN else self.finding is Finding.MATCHED

    @property
    def follows_thresholds(self) -> bool:
        """An unregistered sender does, and so does promotion from the series meant for service calls."""
        return self.sender_type is Telemarketer.UNREGISTERED or Sender(self.sender).is_service_series


@dataclass(frozen=True, slots=True, kw_only=True)
class Profile(Record):
    """What the operator's other systems have said of a sender."""

    sender: str
    enterprise: bool | None = None
    flagged_at: dt.datetime | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Investigation(Record):
    id: int = 0
    sender: str
    service_area: str | None = None
    first_complaint_at: dt.datetime
    opened_at: dt.datetime
    replied_at: dt.datetime | None = None
    # None once it is concluded.
    due_at: dt.datetime | None = None
    concluded_at: dt.datetime | None = None
    # Which violation it found: 1 for the sender's first. None if it found none, or was set aside.
    instance: int | None = None
    remark: Remark | None = None
    action_taken: str | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Order(Record):
    """One measure against a sender."""

    id: int = 0
    sender: str
    measure: Measure
    service_area: str | None = None
    case_id: int | None = None
    investigation: int | None = None
    # Whether it only holds the sender during the investigation.
    interim: bool = False
    instance: int | None = None
    rupees: int | None = None
    ordered_at: dt.datetime
    until: dt.datetime | None = None
    in_force: bool = False
    lifted_at: dt.datetime | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Due(Record):
    """A line of the due list. `task` is a case's stage, or `reply` or `conclusion` for an investigation."""

    due_at: dt.datetime
    overdue: bool
    task: str
    sender: str
    case_id: int | None = None
    urn: str | None = None
    tap: str | None = None


def is_traceable(sender: str) -> bool:
    """Records cannot be trusted to hold a foreign number, or one with no area code, in the form complained of."""
    return not Sender(sender).is_foreign and not (sender.isdigit() and len(sender) > _LONGEST_NUMERIC_HEADER)
