"""Each subscriber's snapshot, and the turns already answered."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection, bindparam, select

from ucc1909.adapters.store.prepared import Prepared, insert_or_replace
from ucc1909.adapters.store.schema import dialogs, turns

_LOAD = Prepared(select(dialogs.c.snapshot).where(dialogs.c.subscriber == bindparam("subscriber")))
_SAVE = insert_or_replace(dialogs)
_ANSWERED = Prepared(select(turns.c.prompts, turns.c.response).where(turns.c.key == bindparam("key")))
_RECORD = Prepared(turns.insert().inline())


@dataclass(frozen=True, slots=True)
class Answer:
    """A reply as its channel rendered it, which a retried webhook gets again."""

    # Their ids, comma-separated.
    prompts: str
    response: str


def load(connection: Connection, subscriber: str) -> str | None:
    return next((row[0] for row in _LOAD(connection, subscriber=subscriber)), None)


def save(connection: Connection, subscriber: str, snapshot: str, due_at: dt.datetime | None, now: dt.datetime) -> None:
    _SAVE(connection, subscriber=subscriber, snapshot=snapshot, due_at=due_at, updated_at=now)


def due(connection: Connection, now: dt.datetime, limit: int) -> Sequence[str]:
    query = select(dialogs.c.subscriber).where(dialogs.c.due_at <= now).order_by(dialogs.c.due_at).limit(limit)
    return connection.scalars(query).all()


def postpone(connection: Connection, subscriber: str, until: dt.datetime) -> None:
    connection.execute(dialogs.update().where(dialogs.c.subscriber == subscriber).values(due_at=until))


def answered(connection: Connection, key: str) -> Answer | None:
    return next((Answer(*row) for row in _ANSWERED(connection, key=key)), None)


def record_turn(connection: Connection, answer: Answer, **turn: Any) -> None:
    _RECORD(connection, prompts=answer.prompts, response=answer.response, **turn)
