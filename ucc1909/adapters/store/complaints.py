"""Complaints and their history."""

import datetime as dt
from collections.abc import Iterable, Sequence
from typing import Any

from sqlalchemy import Connection, bindparam, select

from ucc1909.adapters.store.prepared import Prepared, Row, among, insert_if_new
from ucc1909.adapters.store.schema import complaints, events
from ucc1909.complaints.categories import Category
from ucc1909.complaints.complaint import COMPLAINT_FIELDS, Channel, Complaint, Event, Status
from ucc1909.complaints.rules import Kind, Reason
from ucc1909.complaints.senders import Telemarketer, UccType

_TYPES: dict[str, Any] = {
    "kind": Kind,
    "status": Status,
    "report_reason": Reason,
    "sender_type": Telemarketer,
    "ucc_type": UccType,
    "category": Category,
    "channel": Channel,
    "rtns": tuple,
}
# Workers fill these two in at any moment, so saving a complaint read earlier must not undo that.
_SAVED = tuple(name for name in COMPLAINT_FIELDS if name not in ("urn", "ledger_ref", "acknowledged_at"))

_c = complaints.c
SELECT = select(*(_c[name] for name in COMPLAINT_FIELDS))
_own = SELECT.where(_c.complainant == bindparam("complainant"))
_this = complaints.update().where(_c.urn == bindparam("which"))
_ADD = insert_if_new(complaints, "urn")
_APPEND = Prepared(complaints.insert().inline())
_USED = among(select(_c.urn), _c.urn)
_SAVE = Prepared(_this)
_FIND = Prepared(SELECT.where(_c.urn == bindparam("urn")))
_RECENT = Prepared(_own.order_by(_c.id.desc()).limit(bindparam("most")))
# There is seldom one, and the driver works on every column that is asked for, even with no row.
_SAME_DAY = Prepared(
    _own.with_only_columns(_c.urn)
    .where(_c.ucc_date == bindparam("date"), _c.sender == bindparam("sender"))
    .order_by(_c.id)
)
_SPAMS_SINCE = among(
    select(_c.complainant, _c.sender, _c.ucc_date).where(_c.ucc_date >= bindparam("since")), _c.complainant
)
_ACKNOWLEDGE = Prepared(_this.where(_c.acknowledged_at.is_(None)))
_REFER_COMPLAINT = Prepared(_this)
_ADD_EVENT = insert_if_new(events, "urn", "number")
_APPEND_EVENT = Prepared(events.insert().inline())
_REFER_EVENT = Prepared(events.update().where(events.c.urn == bindparam("which"), events.c.number == bindparam("nth")))


def add(connection: Connection, complaint: Complaint) -> bool:
    """False if its URN is taken."""
    return _ADD.many(connection, [vars(complaint)]) == 1


def append(connection: Connection, complaint: Complaint) -> None:
    """For a URN that is known to be `unused`. If it is not, the transaction fails."""
    _APPEND.soon(connection, vars(complaint))


def unused(connection: Connection, urns: list[str]) -> list[str]:
    used = {urn for (urn,) in _USED(connection, listed=urns)}
    return [urn for urn in urns if urn not in used]


def save(connection: Connection, complaint: Complaint) -> None:
    _SAVE(connection, which=complaint.urn, **{name: getattr(complaint, name) for name in _SAVED})


def find(connection: Connection, urn: str) -> Complaint | None:
    return next(map(from_row, _FIND(connection, urn=urn)), None)


def recent(connection: Connection, complainant: str, limit: int) -> list[Complaint]:
    return [from_row(row) for row in _RECENT(connection, complainant=complainant, most=limit)]


def on_same_day(connection: Connection, complainant: str, sender: str, date: dt.date) -> list[Complaint]:
    urns = _SAME_DAY(connection, complainant=complainant, sender=sender, date=date)
    return [complaint for (urn,) in urns if (complaint := find(connection, urn))]


def spams_since(connection: Connection, complainants: list[str], date: dt.date) -> set[tuple[str, str, dt.date]]:
    """The complainant, sender and date of each of their complaints about that day or a later one."""
    return {(row[0], row[1], row[2]) for row in _SPAMS_SINCE(connection, listed=complainants, since=date)}


def page(connection: Connection, complainant: str | None, after: int, limit: int) -> tuple[list[Complaint], int | None]:
    """In the order filed, with the position to go on from if there are more."""
    query = SELECT.add_columns(_c.id).where(_c.id > after).order_by(_c.id).limit(limit + 1)
    rows = connection.execute(query.where(_c.complainant == complainant) if complainant else query).all()
    return [from_row(row[:-1]) for row in rows[:limit]], rows[limit - 1].id if len(rows) > limit else None


def due_to_close(connection: Connection, now: dt.datetime, limit: int) -> Sequence[str]:
    return connection.scalars(select(_c.urn).where(_c.closes_at <= now).order_by(_c.closes_at).limit(limit)).all()


def acknowledge(connection: Connection, urn: str, at: dt.datetime) -> None:
    _ACKNOWLEDGE(connection, which=urn, acknowledged_at=at)


def add_event(connection: Connection, event: Event) -> bool:
    """False if its place is taken."""
    return _ADD_EVENT.many(connection, [vars(event)]) == 1


def append_event(connection: Connection, event: Event) -> None:
    """For a place that is known to be free, as a complaint's next is under its subscriber's lock."""
    _APPEND_EVENT.soon(connection, vars(event))


def history(connection: Connection, urn: str) -> list[Event]:
    rows = connection.execute(select(events).where(events.c.urn == urn).order_by(events.c.number))
    return [Event(**_typed(row._asdict())) for row in rows]


def record_ledger_refs(connection: Connection, refs: Iterable[tuple[str, str]]) -> None:
    """Each after its event's id. A complaint's own reference is that of its first event."""
    placed = [(*event_id.rsplit("-", 1), ref) for event_id, ref in refs]
    _REFER_EVENT.many(connection, [{"which": urn, "nth": int(nth), "ledger_ref": ref} for urn, nth, ref in placed])
    _REFER_COMPLAINT.many(connection, [{"which": urn, "ledger_ref": ref} for urn, nth, ref in placed if nth == "1"])


def from_row(row: Row) -> Complaint:
    return Complaint(**_typed(dict(zip(COMPLAINT_FIELDS, row, strict=True))))


def _typed(values: dict[str, Any]) -> dict[str, Any]:
    return values | {name: kind(values[name]) for name, kind in _TYPES.items() if values.get(name) is not None}
