"""The transactional outbox. A claim is only a later `due_at`, so a dead worker's rows come due again by themselves."""

import datetime as dt
import json
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from sqlalchemy import Connection, bindparam, exists, select

from ucc1909.adapters.store.prepared import Prepared
from ucc1909.adapters.store.schema import outbox


class Destination(StrEnum):
    LEDGER = "ledger"
    CARRIER = "carrier"
    MAIL = "mail"


@dataclass(frozen=True, slots=True)
class Parcel:
    id: int
    payload: dict[str, Any]
    attempts: int
    created_at: dt.datetime


_JSON = json.JSONEncoder(ensure_ascii=False)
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
_this = _c.id == bindparam("which")
_HOLD = Prepared(outbox.update().where(_this))
_DEFER = Prepared(outbox.update().where(_this))
_REMOVE = Prepared(outbox.delete().where(_this))


def add(
    connection: Connection,
    destination: Destination,
    lane: str,
    payload: Mapping[str, Any],
    now: dt.datetime,
    *,
    delay: dt.timedelta = dt.timedelta(),
) -> None:
    _ADD(
        connection,
        destination=destination,
        lane=lane,
        payload=_JSON.encode(payload),
        attempts=0,
        created_at=now,
        due_at=now + delay,
    )


def claim(
    connection: Connection, destination: Destination, now: dt.datetime, until: dt.datetime, most: int
) -> list[Parcel]:
    """The due rows that are first in their lanes, each held until `until`."""
    rows = _DUE(connection, destination=destination, now=now, most=most)
    hold(connection, [row[0] for row in rows], until)
    return [Parcel(id, json.loads(payload), attempts, created_at) for id, payload, attempts, created_at in rows]


def hold(connection: Connection, ids: Collection[int], until: dt.datetime) -> None:
    _HOLD.many(connection, [{"which": id, "due_at": until} for id in ids])


def defer(connection: Connection, parcel: Parcel, until: dt.datetime, error: str) -> None:
    _DEFER(connection, which=parcel.id, due_at=until, attempts=parcel.attempts + 1, last_error=error)


def empty_lane(connection: Connection, lane: str) -> None:
    connection.execute(outbox.delete().where(_c.lane == lane))


def remove(connection: Connection, ids: Collection[int]) -> None:
    _REMOVE.many(connection, [{"which": id} for id in ids])
