"""What the console reads beyond the desk's own views. Each query follows an index and stops at a limit or a date."""

import datetime as dt
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, Select, Table, Text, case, func, literal, select, tuple_

from ucc1909.adapters.store import vitals
from ucc1909.adapters.store.console_mentions import OURS
from ucc1909.adapters.store.desk_tables import cases
from ucc1909.adapters.store.schema import complaints, events
from ucc1909.complaints.desk.spans import DAY, day_start

_SHOWN = ("id", "kind", "complainant", "sender", "description", "action_taken")


class Place(NamedTuple):
    """Where a complaint stands in a list, so that a page goes on from there whatever is filed meanwhile."""

    received_at: dt.datetime
    urn: str
    # `OURS`, or the operator that handed it over.
    tap: str


@dataclass(frozen=True, slots=True)
class Found:
    place: Place
    # The status of one of our complaints, or else its case's stage, and then `id` is the case's.
    standing: str
    id: int
    kind: str
    complainant: str
    sender: str
    description: str | None
    action_taken: str | None


def search(
    connection: Connection,
    any_of: Mapping[str, str] | None,
    limit: int,
    *,
    after: Place | None = None,
    since: dt.datetime | None = None,
) -> list[Found]:
    """Our complaints and those handed over, newest first. `any_of` gives a `urn`, a `complainant` or a `sender`."""
    sources: dict[Table, tuple[ColumnElement[Any], ColumnElement[Any]]] = {
        cases: (case((cases.c.as_tap, OURS), else_=cases.c.tap), cases.c.stage),
        # Last, so that a complaint takes the place of its own case.
        complaints: (literal(OURS, Text), complaints.c.status),
    }
    # The order in which Python sorts, since it merges the answers.
    bytewise = "BINARY" if connection.dialect.name == "sqlite" else "C"
    found = {}
    for table, (tap, standing) in sources.items():
        at = table.c.received_at
        order = (at, table.c.urn.collate(bytewise), tap.collate(bytewise))
        query = select(at, table.c.urn, tap, standing, *(table.c[name] for name in _SHOWN))
        query = query.order_by(*(each.desc() for each in order)).limit(limit)
        if since:
            query = query.where(at >= since)
        if after:
            query = query.where(at <= after.received_at, tuple_(*order) < tuple(after))
        for narrowed in _narrowed(query, table, any_of):
            for row in connection.execute(narrowed):
                found[Place(*row[:3])] = row[3:]
    return [Found(place, *found[place]) for place in sorted(found, reverse=True)[:limit]]


def count_against(connection: Connection, sender: str, since: dt.datetime) -> int:
    ours = select(func.count()).where(complaints.c.sender == sender, complaints.c.received_at >= since)
    theirs = select(func.count()).where(cases.c.sender == sender, cases.c.received_at >= since, ~cases.c.as_tap)
    return sum(connection.scalar(query) or 0 for query in (ours, theirs))


def happened_after(connection: Connection, history: str, number: int) -> list[tuple[str, str]]:
    """Each actor and type of event, once."""
    query = select(events.c.actor, events.c.type).where(events.c.urn == history, events.c.number > number)
    return [(actor, type) for actor, type in connection.execute(query.distinct())]


def acknowledgements(connection: Connection, day: dt.date, now: dt.datetime) -> Counter[str]:
    """Our complaints and reports of one day in India, by `vitals.Acknowledgement`."""
    at, start = complaints.c.received_at, day_start(day)
    that_day = (
        select(vitals.standing(connection, now).label("standing")).where(at >= start, at < start + DAY).subquery()
    )
    rows = connection.execute(select(that_day, func.count()).group_by(that_day.c.standing))
    return Counter({standing: count for standing, count in rows if count})


def _narrowed(
    query: Select[*tuple[Any, ...]], table: Table, any_of: Mapping[str, str] | None
) -> Iterator[Select[*tuple[Any, ...]]]:
    """One query for each column, since no index serves an OR in order."""
    if any_of is None:
        yield query
    else:
        yield from (query.where(table.c[name] == value) for name, value in any_of.items())
