"""The transactional outbox. A claim is only a later `due_at`, so a dead worker's rows come due again by themselves."""

import datetime as dt
from collections.abc import Collection, Mapping
from enum import StrEnum
from functools import cached_property
from typing import Any

from sqlalchemy import Connection, bindparam, exists, select

from ucc1909.adapters.store import quick_json
from ucc1909.adapters.store.prepared import Prepared, among
from ucc1909.adapters.store.schema import outbox
from ucc1909.complaints.values import value


class Destination(StrEnum):
    LEDGER = "ledger"
    CARRIER = "carrier"
    MAIL = "mail"


@value
class Parcel:
    id: int
    json: str
    attempts: int
    created_at: dt.datetime

    @cached_property
    def payload(self) -> dict[str, Any]:
        payload: dict[str, Any] = quick_json.loads(self.json)
        return payload


_c = outbox.c
_earlier = outbox.alias("earlier")
_ADD = Prepared(outbox.insert().inline())
_DUE = Prepared(
    select(_c.id, _c.payload, _c.attempts, _c.created_at)
    .where(_c.destination == bindparam("destination"), _c.due_at <= bindparam("now"))
    .where(~exists().where(_earlier.c.lane == _c.lane, _earlier.c.id < _c.id))
    .order_by(_c.due_at, _c.id)
    .limit(bindparam("most"))
    .with_for_update(skip_locked=True, of=outbox)
)
_HOLD = among(outbox.update().where(_c.due_at < bindparam("ample")), _c.id)
_DEFER = Prepared(outbox.update().where(_c.id == bindparam("which")))
_REMOVE = among(outbox.delete(), _c.id)


def add(
    connection: Connection,
    destination: Destination,
    lane: str,
    payload: Mapping[str, Any],
    now: dt.datetime,
    *,
    delay: dt.timedelta = dt.timedelta(),
) -> None:
    row = {"destination": destination, "lane": lane, "payload": quick_json.dumps(payload), "attempts": 0}
    _ADD.soon(connection, row | {"created_at": now, "due_at": now + delay})


def claim(
    connection: Connection, destination: Destination, now: dt.datetime, until: dt.datetime, most: int
) -> list[Parcel]:
    """The due rows that are first in their lanes, each held until `until`."""
    rows = _DUE(connection, destination=destination, now=now, most=most)
    hold(connection, [row[0] for row in rows], until, unless_held_until=until)
    return [Parcel(*row) for row in rows]


def hold(connection: Connection, ids: Collection[int], until: dt.datetime, unless_held_until: dt.datetime) -> None:
    if ids:
        _HOLD(connection, listed=list(ids), due_at=until, ample=unless_held_until)


def defer(connection: Connection, parcel: Parcel, until: dt.datetime, error: str) -> None:
    _DEFER(connection, which=parcel.id, due_at=until, attempts=parcel.attempts + 1, last_error=error)


def empty_lane(connection: Connection, lane: str) -> None:
    connection.execute(outbox.delete().where(_c.lane == lane))


def remove(connection: Connection, ids: Collection[int]) -> None:
    if ids:
        _REMOVE(connection, listed=list(ids))
