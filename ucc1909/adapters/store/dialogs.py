"""Each subscriber's snapshot, and the turns already answered."""

import datetime as dt
from collections.abc import Sequence
from typing import Any

from sqlalchemy import Connection, select

from ucc1909.adapters.store.prepared import Prepared, among, insert_or_replace, paired
from ucc1909.adapters.store.schema import dialogs, turns
from ucc1909.complaints.values import value

_LOAD = among(select(dialogs.c.subscriber, dialogs.c.snapshot), dialogs.c.subscriber)
_SAVE = insert_or_replace(dialogs)
_ANSWERED = paired(select(turns.c.subscriber, turns.c.prompts, turns.c.response), turns.c.subscriber, turns.c.key)
_RECORD = Prepared(turns.insert().inline())


@value
class Answer:
    """A reply as its channel rendered it, which a retried webhook gets again."""

    # Their ids, comma-separated.
    prompts: str
    response: str


def load(connection: Connection, subscriber: str) -> str | None:
    return load_all(connection, [subscriber]).get(subscriber)


def load_all(connection: Connection, subscribers: list[str]) -> dict[str, str]:
    return {row[0]: row[1] for row in _LOAD(connection, listed=subscribers)}


def save(connection: Connection, subscriber: str, snapshot: str, due_at: dt.datetime | None, now: dt.datetime) -> None:
    _SAVE.soon(connection, {"subscriber": subscriber, "snapshot": snapshot, "due_at": due_at, "updated_at": now})


def due(connection: Connection, now: dt.datetime, limit: int) -> Sequence[str]:
    query = select(dialogs.c.subscriber).where(dialogs.c.due_at <= now).order_by(dialogs.c.due_at).limit(limit)
    return connection.scalars(query).all()


def postpone(connection: Connection, subscriber: str, until: dt.datetime) -> None:
    connection.execute(dialogs.update().where(dialogs.c.subscriber == subscriber).values(due_at=until))


def answered(connection: Connection, keys: dict[str, str]) -> dict[str, Answer]:
    """Given a message's key for each subscriber, the answers of those who have had one to it."""
    return {row[0]: Answer(*row[1:]) for row in _ANSWERED(connection, pairs=keys)} if keys else {}


def record_turn(connection: Connection, answer: Answer, **turn: Any) -> None:
    _RECORD.soon(connection, turn | {"prompts": answer.prompts, "response": answer.response})
