"""Transactions as plain synchronous functions, run off the event loop."""

import asyncio
import sqlite3
import time
import zlib
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeVar

from sqlalchemy import URL, Connection, Engine, create_engine, event, exc, func, make_url, select

T = TypeVar("T")
Work = Callable[[Connection], T]


class _Job(NamedTuple):
    work: Work[Any]
    prepare: Work[None] | None
    result: asyncio.Future[Any]


_WAIT_SECONDS = 4  # Under the five that a carrier may allow for the whole answer.
# How long a caller waits for PostgreSQL in all. A carrier allows 15 seconds for the whole answer.
WRITE_SECONDS, _READ_SECONDS = 8, 30
_DEADLOCK = "40P01"
_THREADS = 8
_MOST_SHARING_A_COMMIT = 64
# Of the event loop, from a readable socket to its request's write.
_PASSES_TO_ARRIVE = 5
_WRITER_CACHE_KB, _WAL_PAGES = 8000, 8000


class Database:
    """A pool for reading, and for writing: one thread with shared commits on SQLite, several on PostgreSQL."""

    def __init__(self, url: str) -> None:
        # For synchronous code, for `read`, and for `write`.
        self.engine, self._reading, self._writing = _engines(make_url(url))
        self.is_sqlite = self.engine.dialect.name == "sqlite"
        self._readers = ThreadPoolExecutor(_THREADS // 2, "store-read")
        self._writers = ThreadPoolExecutor(1 if self.is_sqlite else _THREADS, "store-write")
        self._waiting: list[_Job] = []
        self._committer: asyncio.Task[None] | None = None

    @contextmanager
    def transaction(self) -> Iterator[Connection]:
        """A write transaction for synchronous code, committed durably when the block ends."""
        with _begun(self.engine) as connection:
            yield connection

    async def read(self, work: Work[T]) -> T:
        def run() -> T:
            with self._reading.connect() as connection:
                return work(connection)

        if not self.is_sqlite:
            return await _within(_READ_SECONDS, self._readers, run)
        return await asyncio.get_running_loop().run_in_executor(self._readers, run)

    async def write(self, work: Work[T], prepare: Work[None] | None = None) -> T:
        """Return once `work` is committed. It may be run again, so it must change nothing but the database.

        After an `SQLAlchemyError` it may have been committed all the same. Where works share a commit, every
        `prepare` runs before the first of them; elsewhere it is not run.
        """
        if not self.is_sqlite:
            return await _within(WRITE_SECONDS, self._writers, lambda: self._commit_alone(work))
        loop = asyncio.get_running_loop()
        result: asyncio.Future[T] = loop.create_future()
        self._waiting.append(_Job(work, prepare, result))
        if self._committer is None or self._committer.done():
            self._committer = loop.create_task(self._commit_waiting())
        return await result

    def close(self) -> None:
        self._writers.shutdown()
        self._readers.shutdown()
        for engine in (self.engine, self._reading, self._writing):
            engine.dispose()

    def _commit_alone(self, work: Work[T], tries: int = 3) -> T:
        try:
            with _begun(self._writing) as connection:
                return work(connection)
        except exc.DBAPIError as error:
            if tries == 1 or getattr(error.orig, "sqlstate", None) != _DEADLOCK:
                raise
        return self._commit_alone(work, tries - 1)

    async def _commit_waiting(self) -> None:
        """Whatever arrives during one synced commit shares the next."""
        while self._waiting:
            await self._let_arrivals_join()
            jobs, self._waiting = self._waiting[:_MOST_SHARING_A_COMMIT], self._waiting[_MOST_SHARING_A_COMMIT:]
            await self._commit_jobs(jobs)

    async def _let_arrivals_join(self) -> None:
        """While the event loop is still busy with requests, a writer beside it would only fight it for the GIL."""
        joined = 0
        while joined < len(self._waiting) < _MOST_SHARING_A_COMMIT:
            joined = len(self._waiting)
            for _ in range(_PASSES_TO_ARRIVE):
                await asyncio.sleep(0)

    async def _commit_jobs(self, jobs: list[_Job]) -> None:
        try:
            values = await asyncio.get_running_loop().run_in_executor(self._writers, self._commit, jobs)
        except Exception as error:
            if len(jobs) > 1 and not _is_lock_timeout(error):
                # One job's fault must not fail its neighbours.
                for job in jobs:
                    await self._commit_jobs([job])
                return
            for *_, result in jobs:
                if not result.done():
                    result.set_exception(error)
        else:
            for (*_, result), value in zip(jobs, values, strict=True):
                if not result.done():
                    result.set_result(value)

    def _commit(self, jobs: list[_Job]) -> list[Any]:
        with _begun(self._writing) as connection:
            for job in jobs:
                if job.prepare:
                    job.prepare(connection)
            return [job.work(connection) for job in jobs]


def lock(connection: Connection, name: str) -> None:
    """Hold off every other transaction that locks this name, on any node. SQLite has only one writer anyway."""
    if connection.dialect.name == "postgresql":
        connection.execute(select(func.pg_advisory_xact_lock(zlib.crc32(name.encode()))))


@contextmanager
def _begun(engine: Engine) -> Iterator[Connection]:
    with engine.begin() as connection:
        if engine.dialect.name == "sqlite":
            # Taking the write lock first means waiting for it, where a later upgrade would fail at once.
            connection.exec_driver_sql("BEGIN IMMEDIATE")
        yield connection


async def _within(seconds: float, threads: ThreadPoolExecutor, job: Callable[[], T]) -> T:
    """A job that has not begun by then is dropped, so that a hung database builds up no queue."""
    try:
        async with asyncio.timeout(seconds):
            return await asyncio.get_running_loop().run_in_executor(threads, job)
    except TimeoutError:
        raise exc.TimeoutError(f"the database did not answer in {seconds} seconds") from None


def _is_lock_timeout(error: Exception) -> bool:
    return getattr(getattr(error, "orig", None), "sqlite_errorname", None) == "SQLITE_BUSY"


def _engines(url: URL) -> tuple[Engine, Engine, Engine]:
    # Parameters hold subscribers' numbers and words, which must not reach a log by way of an error.
    options: dict[str, Any] = {"hide_parameters": True, "pool_size": 2 * _THREADS}
    if url.get_backend_name() != "sqlite":
        from ucc1909.adapters.store import postgresql

        limited = postgresql.engine(url, limited=True, **options)
        return postgresql.engine(url, limited=False, **options), limited, limited
    shared = _sqlite_engine(url, options)
    # The writer keeps one connection, since each drops its cache of pages whenever another has written.
    return (
        shared,
        shared,
        _sqlite_engine(url, options, f"cache_size = -{_WRITER_CACHE_KB}", f"wal_autocheckpoint = {_WAL_PAGES}"),
    )


def _sqlite_engine(url: URL, options: dict[str, Any], *pragmas: str) -> Engine:
    engine = create_engine(url, connect_args={"timeout": _WAIT_SECONDS, "isolation_level": None}, **options)

    @event.listens_for(engine, "connect")
    def make_durable(connection: Any, _: object) -> None:
        _switch_to_wal(connection)
        for pragma in ("synchronous = FULL", *pragmas):
            connection.execute(f"PRAGMA {pragma}")

    return engine


def _switch_to_wal(connection: sqlite3.Connection) -> None:
    """When two processes do this to a new file together, SQLite refuses one of them without waiting."""
    deadline = time.monotonic() + _WAIT_SECONDS
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL")
        except sqlite3.OperationalError as error:
            if error.sqlite_errorname != "SQLITE_BUSY" or time.monotonic() > deadline:
                raise
            time.sleep(0.01)
        else:
            return
