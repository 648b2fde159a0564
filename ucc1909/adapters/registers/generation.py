"""A register's next generation, written in short transactions so that a live gateway keeps filing."""

import datetime as dt
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import TypeVar

from sqlalchemy import Connection, bindparam, delete, insert, select, update
from sqlalchemy.exc import DBAPIError

from ucc1909.adapters.registers.errors import RegisterError
from ucc1909.adapters.registers.kinds import Kind
from ucc1909.adapters.registers.layouts import Entry
from ucc1909.adapters.registers.tables import State, entries, generations
from ucc1909.adapters.store import desk
from ucc1909.adapters.store.database import Database, lock

T = TypeVar("T")

BATCH = 1000


def _batches(items: Sequence[T]) -> Iterator[Sequence[T]]:
    return (items[start : start + BATCH] for start in range(0, len(items), BATCH))


class Generation:
    def __init__(self, database: Database, kind: Kind) -> None:
        self._database = database
        self._kind = kind
        start = insert(generations).values(kind=kind.name, state=State.LOADING, started_at=dt.datetime.now(dt.UTC))
        with database.transaction() as connection:
            self._id: int = connection.execute(start.returning(generations.c.id)).scalar_one()
        self._is_this = generations.c.id == self._id
        self._holds = entries.c.generation == self._id

    def find(self, keys: Sequence[str]) -> dict[str, Entry]:
        listed = entries.c.key.in_(bindparam("keys", expanding=True))
        find = select(entries.c.key, entries.c.fields, entries.c.line).where(self._holds, listed)
        with self._database.engine.connect() as connection:
            return {
                key: Entry(key, fields, line)
                for batch in _batches(sorted(keys))
                for key, fields, line in connection.execute(find, {"keys": batch})
            }

    def add(self, new: Iterable[Entry]) -> None:
        # In the order of the index, a commit rewrites a few of its pages and not one for every row.
        for batch in _batches(sorted(new, key=lambda entry: entry.key)):
            rows = [
                {"generation": self._id, "alias": self._kind.alias(entry.key), **entry._asdict()} for entry in batch
            ]
            with self._while_loading() as connection:
                connection.execute(insert(entries), rows)

    def change(self, changed: Sequence[Entry]) -> None:
        change = update(entries).where(self._holds, entries.c.key == bindparam("which"))
        for batch in _batches(changed):
            with self._while_loading() as connection:
                connection.execute(change, [{"which": entry.key, "fields": entry.fields} for entry in batch])

    def go_live(self) -> None:
        """What it replaces is discarded: the old register, and imports that were killed or are still running."""
        earlier = update(generations).where(generations.c.kind == self._kind.name, generations.c.id < self._id)
        if self._kind.kept:
            earlier = earlier.where(generations.c.started_at < dt.datetime.now(dt.UTC) - self._kind.kept)
        with self._while_loading() as connection:
            connection.execute(earlier.values(state=State.DISCARDED))
            connection.execute(update(generations).where(self._is_this).values(state=State.LIVE))

    def wake_cases(self) -> None:
        """Have the desk look again for the records that it lacked. If this fails, it looks a little later anyway."""
        with suppress(DBAPIError):
            woken = BATCH
            while woken == BATCH:
                with self._brief_transaction() as connection:
                    woken = desk.wake_for_records(connection, BATCH)

    def close(self) -> None:
        """Discard this generation unless it went live. What cannot be cleared away now, the next import clears."""
        unfinished = update(generations).where(self._is_this, generations.c.state == State.LOADING)
        with suppress(DBAPIError):
            with self._database.transaction() as connection:
                connection.execute(unfinished.values(state=State.DISCARDED))
                discarded = connection.scalars(select(generations.c.id).filter_by(state=State.DISCARDED)).all()
            for generation in discarded:
                self._delete(generation)

    def _delete(self, generation: int) -> None:
        held = entries.c.generation == generation
        batch_end = select(entries.c.key).where(held).order_by(entries.c.key).offset(BATCH).limit(1)
        while True:
            with self._brief_transaction() as connection:
                if (end := connection.scalar(batch_end)) is None:
                    connection.execute(delete(entries).where(held))
                    connection.execute(delete(generations).where(generations.c.id == generation))
                    return
                connection.execute(delete(entries).where(held, entries.c.key < end))

    @contextmanager
    def _while_loading(self) -> Iterator[Connection]:
        with self._brief_transaction() as connection:
            if connection.scalar(select(generations.c.state).where(self._is_this)) != State.LOADING:
                raise RegisterError(f"a later import of {self._kind.name} finished first")
            yield connection

    @contextmanager
    def _brief_transaction(self) -> Iterator[Connection]:
        with self._database.transaction() as connection:
            lock(connection, "registers")
            started = time.monotonic()
            yield connection
        if self._database.is_sqlite:
            # SQLite's writers poll for the lock and don't queue, so they get it only if it is often free.
            time.sleep(time.monotonic() - started)
