"""A register's next generation, written in short transactions so that a live gateway keeps filing."""

import datetime as dt
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from sqlalchemy import Connection, bindparam, delete, insert, select, update
from sqlalchemy.exc import DBAPIError

from ucc1909.adapters.registers.errors import RegisterError
from ucc1909.adapters.registers.kinds import Kind
from ucc1909.adapters.registers.layouts import Entry
from ucc1909.adapters.registers.tables import State, entries, generations
from ucc1909.adapters.store.database import Database, lock

BATCH = 1000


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
        found = select(entries.c.key, entries.c.fields, entries.c.line).where(self._holds, entries.c.key.in_(keys))
        with self._database.engine.connect() as connection:
            return {key: Entry(key, fields, line) for key, fields, line in connection.execute(found)}

    def write(self, new: Sequence[Entry], changed: Sequence[Entry]) -> None:
        inserts = [{"generation": self._id, "alias": self._kind.alias(entry.key), **entry._asdict()} for entry in new]
        updates = [{"which": entry.key, "fields": entry.fields} for entry in changed]
        with self._while_loading() as connection:
            if inserts:
                connection.execute(insert(entries), inserts)
            if updates:
                connection.execute(update(entries).where(self._holds, entries.c.key == bindparam("which")), updates)

    def go_live(self) -> None:
        """Everything earlier is discarded: the old register, and imports that were killed or are still running."""
        earlier = update(generations).where(generations.c.kind == self._kind.name, generations.c.id < self._id)
        with self._while_loading() as connection:
            connection.execute(earlier.values(state=State.DISCARDED))
            connection.execute(update(generations).where(self._is_this).values(state=State.LIVE))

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
