"""What an operator does to a live store: hurry the outbox, and remove what is past its time."""

import datetime as dt
import time
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from sqlalchemy import ColumnElement, Connection, Row, Select, Table, Text, cast, exists, select

from ucc1909.adapters.store.console_mentions import OURS, mentions
from ucc1909.adapters.store.database import Database, lock
from ucc1909.adapters.store.desk_tables import cases, inbox
from ucc1909.adapters.store.intake import api_requests, mails
from ucc1909.adapters.store.schema import complaints, dialogs, events, outbox, texts, turns
from ucc1909.adapters.store.texts import WAITING

BATCH = 200
# A gateway that waits for SQLite's write lock looks again at least this often.
_PAUSE_SECONDS = 0.1


def make_due(connection: Connection, now: dt.datetime, claims_end: dt.datetime, ids: Collection[int] = ()) -> int:
    """A row due by `claims_end` may be in a worker's hands, and is left. Workers keep each lane's order themselves."""
    resting = select(outbox.c.id).where(outbox.c.due_at > claims_end).with_for_update(skip_locked=True)
    chosen = resting.where(outbox.c.id.in_(ids)) if ids else resting
    return connection.execute(outbox.update().where(outbox.c.id.in_(chosen)).values(due_at=now)).rowcount


def absent_from_outbox(connection: Connection, ids: Collection[int]) -> list[int]:
    return sorted(set(ids) - set(connection.scalars(select(outbox.c.id).where(outbox.c.id.in_(ids)))))


class Purge:
    """Rows are found with no lock held, then checked again and removed a batch at a time. Each method counts them."""

    def __init__(self, database: Database, *, dry_run: bool = False) -> None:
        self._database = database
        self._dry_run = dry_run

    def complaints(self, before: dt.datetime) -> int:
        """With their histories, once nothing has happened to them since `before` and nothing is about to."""
        c = complaints.c
        is_old = (
            (c.received_at < before)
            & ~exists().where(events.c.urn == c.urn, events.c.at >= before)
            & ~exists().where(outbox.c.lane == c.urn)
            & ~exists().where(inbox.c.sender == c.sender, inbox.c.urn == c.urn)
            & ~exists().where(cases.c.urn == c.urn, cases.c.due_at.is_not(None))
            & ~exists().where(texts.c.urn == c.urn, texts.c.status == WAITING)
            & ~exists().where(dialogs.c.subscriber == c.complainant, dialogs.c.due_at.is_not(None))
        )

        def remove(connection: Connection, rows: Sequence[Any]) -> int:
            lock(connection, *(row.complainant for row in rows))
            still_old = complaints.delete().where(c.id.in_([row.id for row in rows]), is_old)
            urns = connection.scalars(still_old.returning(c.urn)).all()
            connection.execute(events.delete().where(events.c.urn.in_(urns)))
            connection.execute(mentions.delete().where(mentions.c.urn.in_(urns), mentions.c.tap == OURS))
            return len(urns)

        return self._apply(remove, self._batches(select(c.id, c.complainant).where(is_old)))

    def cases(self, before: dt.datetime) -> int:
        """The desk's, on the same terms. Investigations and orders name no complainant, and the ladder needs them."""
        c, history = cases.c, "case:" + cast(cases.c.id, Text)
        is_old = (
            (c.received_at < before)
            & c.wake_at.is_(None)
            & c.due_at.is_(None)
            & ~exists().where(events.c.urn == history, events.c.at >= before)
            & ~exists().where(outbox.c.lane == c.urn)
        )

        def remove(connection: Connection, rows: Sequence[Any]) -> int:
            lock(connection, *(f"sender:{row.sender}" for row in rows))
            still_old = cases.delete().where(c.id.in_([row.id for row in rows]), is_old)
            gone = connection.execute(still_old.returning(history, c.urn, c.tap)).all()
            for key, urn, tap in gone:
                connection.execute(events.delete().where(events.c.urn == key))
                connection.execute(mentions.delete().where(mentions.c.urn == urn, mentions.c.tap == tap))
            return len(gone)

        return self._apply(remove, self._batches(select(c.id, c.sender).where(is_old)))

    def turns(self, before: dt.datetime) -> int:
        return self._delete(turns, turns.c.at < before)

    def api_requests(self, before: dt.datetime) -> int:
        return self._delete(api_requests, api_requests.c.at < before)

    def mails(self, before: dt.datetime) -> int:
        return self._delete(mails, mails.c.at < before)

    def texts(self, before: dt.datetime) -> int:
        return self._delete(texts, (texts.c.created_at < before) & (texts.c.status != WAITING))

    def dialogs(self, before: dt.datetime, reduce: Callable[[str, bool], str | None]) -> int:
        """`reduce` gets an idle snapshot and whether its subscriber has complaints, and returns what is to stay."""
        d = dialogs.c
        is_idle = d.due_at.is_(None) & (d.updated_at < before)
        has_complaints = exists().where(complaints.c.complainant == d.subscriber)

        def replace(connection: Connection, changes: Sequence[Any]) -> int:
            count = 0
            for subscriber, rest in changes:
                change = dialogs.delete() if rest is None else dialogs.update().values(snapshot=rest)
                count += connection.execute(change.where(d.subscriber == subscriber, is_idle)).rowcount
            return count

        batches = (
            [(subscriber, rest) for subscriber, snapshot, has in rows if (rest := reduce(snapshot, has)) != snapshot]
            for rows in self._batches(select(d.subscriber, d.snapshot, has_complaints).where(is_idle))
        )
        return self._apply(replace, batches)

    def _delete(self, table: Table, is_old: ColumnElement[bool]) -> int:
        def remove(connection: Connection, rows: Sequence[Any]) -> int:
            return connection.execute(table.delete().where(table.c.id.in_([row.id for row in rows]), is_old)).rowcount

        return self._apply(remove, self._batches(select(table.c.id).where(is_old)))

    def _batches(self, query: Select[*tuple[Any, ...]]) -> Iterator[Sequence[Row[*tuple[Any, ...]]]]:
        """In the order of the first column, which must be the key."""
        key, rest = query.selected_columns[0], query
        while True:
            with self._database.engine.connect() as connection:
                rows = connection.execute(rest.order_by(key).limit(BATCH)).all()
            yield rows
            if len(rows) < BATCH:
                return
            rest = query.where(key > rows[-1][0])

    def _apply(self, change: Callable[[Connection, Sequence[Any]], int], batches: Iterator[Sequence[Any]]) -> int:
        if self._dry_run:
            return sum(map(len, batches))
        count = 0
        for batch in filter(None, batches):
            with self._short_transaction() as connection:
                count += change(connection, batch)
            time.sleep(_PAUSE_SECONDS * len(batch) / BATCH)
        return count

    @contextmanager
    def _short_transaction(self) -> Iterator[Connection]:
        with self._database.transaction() as connection:
            if self._database.is_sqlite:
                # Otherwise the words would stay in the file's free pages.
                connection.exec_driver_sql("PRAGMA secure_delete = ON")
            yield connection
