"""The desk's cases, investigations and orders. Whoever changes one holds its sender's lock."""

import datetime as dt
from dataclasses import fields, replace
from typing import Any, TypeVar

from sqlalchemy import ColumnElement, Connection, Executable, Table, func, select

from ucc1909.adapters.store.desk_tables import cases, inbox, investigations, orders, profiles
from ucc1909.adapters.store.prepared import Prepared, insert_or_replace
from ucc1909.adapters.store.schema import events
from ucc1909.complaints.complaint import Event
from ucc1909.complaints.desk.cases import Case, Investigation, Order, Profile, Record, Stage
from ucc1909.complaints.desk.evidence import Finding, Period
from ucc1909.complaints.desk.ladder import Breach
from ucc1909.complaints.desk.terms import Measure, Remark
from ucc1909.complaints.rules import Kind
from ucc1909.complaints.senders import Telemarketer, UccType

R = TypeVar("R", bound=Record)
Numbered = TypeVar("Numbered", Case, Investigation, Order)

_TABLES: dict[type[Record], Table] = {Case: cases, Investigation: investigations, Order: orders, Profile: profiles}
_TYPES: dict[str, Any] = {
    "kind": Kind,
    "sender_type": Telemarketer,
    "ucc_type": UccType,
    "rtns": tuple,
    "stage": Stage,
    "finding": Finding,
    "remark": Remark,
    "measure": Measure,
}
_SAVE_PROFILE = insert_or_replace(profiles)
_c, _i, _o = cases.c, investigations.c, orders.c
_POST = Prepared(inbox.insert().inline())


def post(connection: Connection, sender: str, urn: str) -> None:
    """Tell the desk that one of our complaints is new or has changed."""
    _POST.soon(connection, {"sender": sender, "urn": urn})


def senders_with_post(connection: Connection, limit: int) -> list[str]:
    return list(dict.fromkeys(connection.scalars(select(inbox.c.sender).order_by(inbox.c.id).limit(limit))))


def take_post(connection: Connection, sender: str) -> list[str]:
    """The URNs, oldest first."""
    taken = connection.execute(inbox.delete().where(inbox.c.sender == sender).returning(inbox.c.id, inbox.c.urn))
    return list(dict.fromkeys(urn for _, urn in sorted(taken)))


def add(connection: Connection, record: Numbered) -> Numbered:
    table = _TABLES[type(record)]
    return replace(record, id=connection.execute(table.insert().returning(table.c.id), _values(record)).scalar_one())


def save(connection: Connection, record: Numbered) -> Numbered:
    table = _TABLES[type(record)]
    connection.execute(table.update().where(table.c.id == record.id), _values(record))
    return record


def find(connection: Connection, kind: type[Numbered], id: int) -> Numbered | None:
    table = _TABLES[kind]
    return next(iter(_read(connection, kind, select(table).where(table.c.id == id))), None)


def cases_with_urn(connection: Connection, urn: str) -> list[Case]:
    """At most one from each TAP."""
    return _read(connection, Case, select(cases).where(_c.urn == urn))


def cases_against(connection: Connection, sender: str, since: dt.datetime, limit: int) -> list[Case]:
    """Newest first."""
    query = select(cases).where(_c.sender == sender, _c.received_at >= since)
    return _read(connection, Case, query.order_by(_c.received_at.desc()).limit(limit))


def waking(connection: Connection, now: dt.datetime, limit: int) -> list[Case]:
    return _read(connection, Case, select(cases).where(_c.wake_at <= now).order_by(_c.wake_at, _c.id).limit(limit))


def postpone(connection: Connection, id: int, until: dt.datetime) -> None:
    connection.execute(cases.update().where(_c.id == id, _c.wake_at.is_not(None)).values(wake_at=until))


def wake_for_records(connection: Connection, limit: int) -> int:
    """Bring forward some of the cases that wait for records, and say how many. One that is being changed is left."""
    waiting = select(_c.id).where(_c.wake_at.is_not(None), _c.wake_at > _c.referred_at, _c.stage == Stage.RECORDS)
    some = waiting.order_by(_c.wake_at.desc()).limit(limit).with_for_update(skip_locked=True).scalar_subquery()
    return connection.execute(cases.update().where(_c.id.in_(some)).values(wake_at=_c.referred_at)).rowcount


def wake_for_class(connection: Connection, sender: str, now: dt.datetime) -> None:
    connection.execute(cases.update().where(_c.sender == sender, _c.stage == Stage.SENDER_CLASS).values(wake_at=now))


def wake_for_conclusion(connection: Connection, investigation: int, now: dt.datetime) -> None:
    undecided = cases.update().where(_c.investigation == investigation, _c.counts, _c.valid.is_(None))
    connection.execute(undecided.values(wake_at=now))


def has_standing_case(connection: Connection, investigation: int) -> bool:
    return connection.scalar(select(_c.id).where(_c.investigation == investigation, _c.counts).limit(1)) is not None


def counting(connection: Connection, sender: str, period: Period) -> list[tuple[str, dt.datetime]]:
    """The complainant and receipt of each case that counts and that no investigation has taken up."""
    rows = connection.execute(select(_c.complainant, _c.received_at).where(*_counting(sender, period)))
    return [(complainant, received_at) for complainant, received_at in rows]


def gather(connection: Connection, investigation: Investigation, period: Period) -> None:
    """Make those cases part of the investigation, and wake them to be told of it."""
    counted = cases.update().where(*_counting(investigation.sender, period))
    connection.execute(counted.values(investigation=investigation.id, wake_at=investigation.opened_at))


def breaches(connection: Connection, sender: str, period: Period) -> list[Breach]:
    query = select(_c.received_at, _c.ucc_date, _c.oap_service_area).where(*_received(sender, period))
    return [Breach(*row) for row in connection.execute(query.where(_c.valid, _c.stage != Stage.WITHDRAWN))]


def cases_due(connection: Connection, before: dt.datetime | None, limit: int) -> list[Case]:
    due = _c.due_at < before if before else _c.due_at.is_not(None)
    return _read(connection, Case, select(cases).where(due).order_by(_c.due_at, _c.id).limit(limit))


def investigations_due(connection: Connection, before: dt.datetime | None, limit: int) -> list[Investigation]:
    due = _i.due_at < before if before else _i.due_at.is_not(None)
    return _read(connection, Investigation, select(investigations).where(due).order_by(_i.due_at, _i.id).limit(limit))


def investigations_of(connection: Connection, sender: str) -> list[Investigation]:
    """Oldest first. Only the last can be open."""
    return _read(connection, Investigation, select(investigations).where(_i.sender == sender).order_by(_i.id))


def in_force(connection: Connection, sender: str) -> list[Order]:
    standing = select(orders).filter_by(sender=sender, in_force=True)
    return _read(connection, Order, standing.order_by(_o.id))


def senders_with_expiry(connection: Connection, now: dt.datetime, limit: int) -> list[str]:
    expired = select(_o.sender).where(_o.until <= now, _o.lifted_at.is_(None)).order_by(_o.until).limit(limit)
    return list(dict.fromkeys(connection.scalars(expired)))


def profile(connection: Connection, sender: str) -> Profile:
    return next(iter(_read(connection, Profile, select(profiles).filter_by(sender=sender))), Profile(sender=sender))


def save_profile(connection: Connection, profile: Profile) -> None:
    _SAVE_PROFILE(connection, **_values(profile))


def next_event_number(connection: Connection, history: str) -> int:
    return (connection.scalar(select(func.max(events.c.number)).where(events.c.urn == history)) or 0) + 1


def latest_events(connection: Connection, history: str, limit: int, before: int | None = None) -> list[Event]:
    """Newest first."""
    latest = select(events).where(events.c.urn == history).order_by(events.c.number.desc()).limit(limit)
    rows = connection.execute(latest.where(events.c.number < before) if before else latest)
    return [Event(**row) for row in rows.mappings()]


def _received(sender: str, period: Period) -> tuple[ColumnElement[bool], ...]:
    return _c.sender == sender, _c.received_at >= period.start, _c.received_at < period.end


def _counting(sender: str, period: Period) -> tuple[ColumnElement[bool], ...]:
    return *_received(sender, period), _c.counts, _c.investigation.is_(None)


def _values(record: Record) -> dict[str, Any]:
    return {each.name: getattr(record, each.name) for each in fields(record) if each.name != "id"}


def _read(connection: Connection, kind: type[R], query: Executable) -> list[R]:
    return [
        kind(**{name: _TYPES[name](v) if v is not None and name in _TYPES else v for name, v in row.items()})
        for row in connection.execute(query).mappings()
    ]
