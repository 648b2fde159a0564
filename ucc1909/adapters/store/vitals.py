"""What the store says of its own state. No query here reads more than what is recent or outstanding."""

import datetime as dt
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from sqlalchemy import ColumnElement, Connection, Interval, Row, case, column, exists, func, literal, select, table

from ucc1909.adapters.store.outbox import Destination
from ucc1909.adapters.store.schema import complaints, outbox, texts
from ucc1909.adapters.store.texts import CANCELED, DELIVERED, FAILED, WAITING
from ucc1909.complaints.complaint import ACKNOWLEDGE_WITHIN

_c, _o = complaints.c, outbox.c
# Texts have no index by time.
_MOST_TEXTS_COUNTED = 10_000


class Acknowledgement(StrEnum):
    IN_TIME = "in_time"
    LATE = "late"
    # Not yet sent, with time left and with none.
    PENDING = "pending"
    OVERDUE = "overdue"


class Delivery(StrEnum):
    WAITING = "waiting"
    # The carrier has it, and has not said what became of it.
    UNCONFIRMED = "unconfirmed"
    DELIVERED = "delivered"
    # Also while it is being tried again.
    FAILED = "failed"


@dataclass(frozen=True, slots=True)
class Backlog:
    rows: int = 0
    failing: int = 0
    oldest: dt.datetime | None = None


def try_writing(connection: Connection) -> None:
    """A real write that changes nothing, so that a full disk or a read-only server is noticed."""
    version = table("alembic_version", column("version_num"))
    free = select(version.alias().c.version_num).with_for_update(skip_locked=True)
    connection.execute(version.update().where(version.c.version_num.in_(free)).values(dict(version.c.items())))


def backlogs(connection: Connection) -> dict[Destination, Backlog]:
    query = select(_o.destination, func.count(), func.count(_o.last_error), func.min(_o.created_at))
    found = {row[0]: Backlog(row[1], row[2], row[3]) for row in connection.execute(query.group_by(_o.destination))}
    return {destination: found.get(destination, Backlog()) for destination in Destination}


def waiting(connection: Connection, limit: int) -> Sequence[Row[*tuple[Any, ...]]]:
    """The outbox's oldest rows, those that have failed first. `behind` marks one that must let another go first."""
    earlier = outbox.alias("earlier")
    behind = exists().where(earlier.c.lane == _o.lane, earlier.c.id < _o.id).label("behind")
    return connection.execute(select(outbox, behind).order_by(_o.last_error.is_(None), _o.id).limit(limit)).all()


def standing(connection: Connection, now: dt.datetime) -> ColumnElement[str]:
    """A complaint's `Acknowledgement`."""
    is_unsent = _c.acknowledged_at.is_(None)
    return case(
        (is_unsent & (_c.received_at < now - ACKNOWLEDGE_WITHIN), Acknowledgement.OVERDUE.value),
        (is_unsent, Acknowledgement.PENDING.value),
        (_was_late(connection), Acknowledgement.LATE.value),
        else_=Acknowledgement.IN_TIME.value,
    )


def filings(connection: Connection, since: dt.datetime, now: dt.datetime) -> Counter[tuple[str, str, str]]:
    """By channel, kind and how the acknowledgement stands."""
    stands_as = standing(connection, now).label("standing")
    recent = select(_c.channel, _c.kind, stands_as).where(_c.received_at > since).subquery()
    rows = connection.execute(select(recent, func.count()).group_by(*recent.c))
    return Counter({(channel, kind, stands): count for channel, kind, stands, count in rows})


def overdue(connection: Connection, now: dt.datetime) -> int:
    """Complaints of any age whose URN should have been sent by now, and has not been."""
    query = select(func.count()).where(_c.acknowledged_at.is_(None), _c.received_at < now - ACKNOWLEDGE_WITHIN)
    return connection.scalar(query) or 0


def deliveries(connection: Connection, since: dt.datetime) -> Counter[str]:
    """The newest texts, by `Delivery`."""
    t = texts.c
    stands_as = case(
        (t.status.in_(DELIVERED), Delivery.DELIVERED.value),
        (t.status.in_(FAILED) | (t.resends > 0), Delivery.FAILED.value),
        (t.status == WAITING, Delivery.WAITING.value),
        else_=Delivery.UNCONFIRMED.value,
    ).label("standing")
    wanted = select(stands_as, t.created_at).where(t.status != CANCELED)
    newest = wanted.order_by(t.id.desc()).limit(_MOST_TEXTS_COUNTED).subquery()
    return Counter(connection.scalars(select(newest.c.standing).where(newest.c.created_at > since)))


def _was_late(connection: Connection) -> ColumnElement[bool]:
    if connection.dialect.name != "sqlite":
        return _c.acknowledged_at > _c.received_at + literal(ACKNOWLEDGE_WITHIN, Interval)
    days = func.julianday(_c.acknowledged_at) - func.julianday(_c.received_at)
    return func.round(days * 86_400, 3) > ACKNOWLEDGE_WITHIN.total_seconds()
