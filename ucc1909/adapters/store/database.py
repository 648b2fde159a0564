"""Transactions as plain synchronous functions, run off the event loop."""

import asyncio
import zlib
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, TypeVar

from sqlalchemy import ARRAY, URL, BigInteger, Connection, Engine, bindparam, func, make_url, select

from ucc1909.adapters.store import quick_json, sqlite
from ucc1909.adapters.store.writers import (
    WRITING_THREADS,
    Item,
    Job,
    JointWork,
    PostgresqlWriter,
    SqliteWriter,
    begun,
    by_deadline,
)

T = TypeVar("T")
Work = Callable[[Connection], T]

_READ_SECONDS = 30
_READING_THREADS = 4
_LOCK = select(func.pg_advisory_xact_lock(func.unnest(bindparam("keys", type_=ARRAY(BigInteger)))))


class Database:
    """A pool of threads for reading, and a writer that shares commits."""

    def __init__(self, url: str) -> None:
        # For synchronous code, for `read`, and for `write`.
        self.engine, self._reading, self._writing = _engines(make_url(url))
        self.is_sqlite = self.engine.dialect.name == "sqlite"
        self._readers = ThreadPoolExecutor(_READING_THREADS, "store-read")
        self._writer = (
            SqliteWriter(self._writing, for_checkpoints=self.engine)
            if self.is_sqlite
            else PostgresqlWriter(self._writing)
        )

    @contextmanager
    def transaction(self) -> Iterator[Connection]:
        """A write transaction for synchronous code, committed durably when the block ends."""
        with begun(self.engine) as connection:
            yield connection

    async def read(self, work: Work[T]) -> T:
        def run() -> T:
            with self._reading.connect() as connection:
                return work(connection)

        loop = asyncio.get_running_loop()
        if not self.is_sqlite:
            return await by_deadline(loop.time() + _READ_SECONDS, self._readers, run)
        return await loop.run_in_executor(self._readers, run)

    async def write(self, work: Work[T]) -> T:
        """Return once `work` is committed. It may be run again, so it must change nothing but the database.

        After an `SQLAlchemyError` it may have been committed all the same.
        """
        return await _submit(self._writer.add, _one_by_one, work, lambda _: None)

    async def write_jointly(self, work: JointWork[Item, T], item: Item, then: Callable[[T], None]) -> T:
        """The same for a `work` that is called once, with all of its items that share a commit.

        If the caller stops waiting, the write goes on, and `then` is still told of its result.
        When a commit's confirmation is lost, each item is tried again alone, so `work` must know one that it has done.
        """
        return await _submit(self._writer.share, work, item, then)

    def close(self) -> None:
        self._writer.close()
        self._readers.shutdown()
        for engine in (self.engine, self._reading, self._writing):
            engine.dispose()


def lock(connection: Connection, *names: str) -> None:
    """Hold off every other transaction that locks one of these, on any node. SQLite has only one writer anyway."""
    if connection.dialect.name == "postgresql":
        # In one order on every node, lest they deadlock.
        connection.execute(_LOCK, {"keys": sorted({zlib.crc32(name.encode()) for name in names})})


def _submit(
    take: Callable[[Job], None], work: JointWork[Item, T], item: Item, then: Callable[[T], None]
) -> asyncio.Future[T]:
    loop = asyncio.get_running_loop()
    result: asyncio.Future[T] = loop.create_future()
    take(Job(work, item, then, result, loop.time()))
    return result


def _one_by_one(connection: Connection, works: Sequence[Work[T]]) -> list[T]:
    return [work(connection) for work in works]


def _engines(url: URL) -> tuple[Engine, Engine, Engine]:
    # Parameters hold subscribers' numbers and words, which must not reach a log by way of an error.
    options: dict[str, Any] = {"hide_parameters": True, "json_serializer": quick_json.dumps}
    options["pool_size"] = _READING_THREADS + WRITING_THREADS
    if url.get_backend_name() != "sqlite":
        from ucc1909.adapters.store import postgresql

        limited = postgresql.engine(url, limited=True, **options)
        return postgresql.engine(url, limited=False, **options), limited, limited
    shared = sqlite.engine(url, **options)
    return shared, shared, sqlite.engine(url, for_writer=True, **options)
