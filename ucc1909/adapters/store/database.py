"""Transactions as plain synchronous functions, run off the event loop."""

import asyncio
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeVar

from sqlalchemy import URL, Connection, Engine, exc, func, make_url, select

from ucc1909.adapters.store import quick_json, sqlite

T = TypeVar("T")
Item = TypeVar("Item")
Work = Callable[[Connection], T]
# Gives a result for each item, in their order.
JointWork = Callable[[Connection, Sequence[Item]], Sequence[T]]


class _Job(NamedTuple):
    work: JointWork[Any, Any]
    item: Any
    then: Callable[[Any], None]
    result: asyncio.Future[Any]

    def finish(self, value: Any) -> None:
        try:
            self.then(value)
        except Exception as error:
            self.fail(error)
        if not self.result.done():
            self.result.set_result(value)

    def fail(self, error: Exception) -> None:
        if not self.result.done():
            self.result.set_exception(error)


# How long a caller waits for PostgreSQL in all. A carrier allows 15 seconds for the whole answer.
WRITE_SECONDS, _READ_SECONDS = 8, 30
_DEADLOCK = "40P01"
_THREADS = 8
_MOST_SHARING_A_COMMIT = 64
# Of the event loop, from a readable socket to its request's write.
_PASSES_TO_ARRIVE = 6
_LINGER_SECONDS = 0.002


class Database:
    """A pool for reading, and for writing: one thread with shared commits on SQLite, several on PostgreSQL."""

    def __init__(self, url: str) -> None:
        # For synchronous code, for `read`, and for `write`.
        self.engine, self._reading, self._writing = _engines(make_url(url))
        self.is_sqlite = self.engine.dialect.name == "sqlite"
        self._readers = ThreadPoolExecutor(_THREADS // 2, "store-read")
        self._writers = ThreadPoolExecutor(1 if self.is_sqlite else _THREADS, "store-write")
        self._waiting: list[_Job] = []
        self._last_shared_by = 0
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

    async def write(self, work: Work[T]) -> T:
        """Return once `work` is committed. It may be run again, so it must change nothing but the database.

        After an `SQLAlchemyError` it may have been committed all the same.
        """
        return await self.write_jointly(_one_by_one, work, lambda _: None)

    async def write_jointly(self, work: JointWork[Item, T], item: Item, then: Callable[[T], None]) -> T:
        """The same for a `work` that is called once, with all of its items that share a commit.

        If the caller stops waiting, the write goes on, and `then` is still told of its result.
        """
        if not self.is_sqlite:
            return await asyncio.shield(self._write_alone(work, item, then))
        loop = asyncio.get_running_loop()
        result: asyncio.Future[T] = loop.create_future()
        self._waiting.append(_Job(work, item, then, result))
        if self._committer is None or self._committer.done():
            self._committer = loop.create_task(self._commit_waiting())
        return await result

    def close(self) -> None:
        self._writers.shutdown()
        self._readers.shutdown()
        for engine in (self.engine, self._reading, self._writing):
            engine.dispose()

    async def _write_alone(self, work: JointWork[Item, T], item: Item, then: Callable[[T], None]) -> T:
        value = await _within(WRITE_SECONDS, self._writers, lambda: self._commit_alone(work, item))
        then(value)
        return value

    def _commit_alone(self, work: JointWork[Item, T], item: Item, tries: int = 3) -> T:
        try:
            with _begun(self._writing) as connection:
                return work(connection, [item])[0]
        except exc.DBAPIError as error:
            if tries == 1 or getattr(error.orig, "sqlstate", None) != _DEADLOCK:
                raise
        return self._commit_alone(work, item, tries - 1)

    async def _commit_waiting(self) -> None:
        """Whatever arrives during one synced commit shares the next."""
        while self._waiting:
            await self._let_arrivals_join()
            if 2 * len(self._waiting) < self._last_shared_by:
                # Under load, company is a moment away.
                await asyncio.sleep(_LINGER_SECONDS)
                await self._let_arrivals_join()
            jobs, self._waiting = self._waiting[:_MOST_SHARING_A_COMMIT], self._waiting[_MOST_SHARING_A_COMMIT:]
            self._last_shared_by = len(jobs)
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
            if len(jobs) > 1 and not sqlite.is_lock_timeout(error):
                # One job's fault must not fail its neighbours.
                for job in jobs:
                    await self._commit_jobs([job])
                return
            for job in jobs:
                job.fail(error)
        else:
            for job, value in zip(jobs, values, strict=True):
                job.finish(value)

    def _commit(self, jobs: list[_Job]) -> list[Any]:
        items = defaultdict(list)
        for job in jobs:
            items[job.work].append(job.item)
        with _begun(self._writing) as connection:
            results = {work: iter(work(connection, its_items)) for work, its_items in items.items()}
        return [next(results[job.work]) for job in jobs]


def lock(connection: Connection, name: str) -> None:
    """Hold off every other transaction that locks this name, on any node. SQLite has only one writer anyway."""
    if connection.dialect.name == "postgresql":
        connection.execute(select(func.pg_advisory_xact_lock(zlib.crc32(name.encode()))))


def _one_by_one(connection: Connection, works: Sequence[Work[T]]) -> list[T]:
    return [work(connection) for work in works]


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


def _engines(url: URL) -> tuple[Engine, Engine, Engine]:
    # Parameters hold subscribers' numbers and words, which must not reach a log by way of an error.
    options: dict[str, Any] = {"hide_parameters": True, "pool_size": 2 * _THREADS, "json_serializer": quick_json.dumps}
    if url.get_backend_name() != "sqlite":
        from ucc1909.adapters.store import postgresql

        limited = postgresql.engine(url, limited=True, **options)
        return postgresql.engine(url, limited=False, **options), limited, limited
    shared = sqlite.engine(url, **options)
    return shared, shared, sqlite.engine(url, for_writer=True, **options)
