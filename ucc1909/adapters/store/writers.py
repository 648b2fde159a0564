"""Write transactions off the event loop. Whatever arrives during one synced commit shares the next."""

import asyncio
import math
import time
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeVar

from sqlalchemy import Connection, Engine, exc

from ucc1909.adapters.store import sqlite

T = TypeVar("T")
Item = TypeVar("Item")
# Gives a result for each item, in their order.
JointWork = Callable[[Connection, Sequence[Item]], Sequence[T]]

# How long a caller waits for PostgreSQL in all. A carrier allows 15 seconds for the whole answer.
WRITE_SECONDS = 8
_POSTGRESQL_THREADS, _PATIENT_THREADS = 8, 4
WRITING_THREADS = _POSTGRESQL_THREADS + _PATIENT_THREADS
_MOST_SHARING_A_COMMIT = 64
# Of the event loop, from a readable socket to its request's write.
_PASSES_TO_ARRIVE = 6
_LINGER_SECONDS = 0.002
CHECKPOINT_PAUSE_SECONDS = 0.5
_OVERTAKE_SECONDS = 0.25
# Longer than a sound transaction keeps its locks.
_GIVE_WAY = "SET LOCAL lock_timeout = '500ms'"
_LOCK_TIMEOUT, _DEADLOCK = "55P03", "40P01"


class Job(NamedTuple):
    work: JointWork[Any, Any]
    item: Any
    then: Callable[[Any], None]
    result: asyncio.Future[Any]
    # By the event loop's clock.
    arrived: float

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


class Writer(ABC):
    def __init__(self, engine: Engine, threads: int) -> None:
        self._engine = engine
        self._threads = ThreadPoolExecutor(threads, "store-write")
        self._waiting: list[Job] = []
        self._last_shared_by = 0
        self._committer: asyncio.Task[None] | None = None

    def share(self, job: Job) -> None:
        self._waiting.append(job)
        if self._committer is None or self._committer.done():
            self._committer = asyncio.create_task(self._commit_waiting())

    def add(self, job: Job) -> None:
        """For a job that has no work in common with others."""
        self.share(job)

    def close(self) -> None:
        self._threads.shutdown()

    @abstractmethod
    async def _commit(self, jobs: list[Job]) -> list[Any]:
        """Run them in one transaction, and give their results."""

    @abstractmethod
    def _would_fail_any_job(self, error: Exception) -> bool: ...

    def _transact(self, jobs: list[Job], setting: str | None = None) -> list[Any]:
        items = defaultdict(list)
        for job in jobs:
            items[job.work].append(job.item)
        with begun(self._engine) as connection:
            if setting:
                connection.exec_driver_sql(setting)
            results = {work: iter(work(connection, its_items)) for work, its_items in items.items()}
            return [next(results[job.work]) for job in jobs]

    async def _commit_waiting(self) -> None:
        while self._waiting:
            await self._let_arrivals_join()
            if 2 * len(self._waiting) < self._last_shared_by:
                # Under load, company is a moment away.
                await asyncio.sleep(_LINGER_SECONDS)
                await self._let_arrivals_join()
            jobs, self._waiting = self._waiting[:_MOST_SHARING_A_COMMIT], self._waiting[_MOST_SHARING_A_COMMIT:]
            self._last_shared_by = len(jobs)
            await self._send_off(jobs)

    async def _let_arrivals_join(self) -> None:
        """While the event loop is still busy with requests, a writer beside it would only fight it for the GIL."""
        joined = 0
        while joined < len(self._waiting) < _MOST_SHARING_A_COMMIT:
            joined = len(self._waiting)
            for _ in range(_PASSES_TO_ARRIVE):
                await asyncio.sleep(0)

    async def _send_off(self, jobs: list[Job]) -> None:
        """Returns when the next commit may begin."""
        await self._settle(jobs)

    async def _settle(self, jobs: list[Job]) -> None:
        try:
            values = await self._commit(jobs)
        except Exception as error:
            if len(jobs) > 1 and not self._would_fail_any_job(error):
                # One job's fault must not fail its neighbours.
                await asyncio.gather(*(self._settle([job]) for job in jobs))
                return
            for job in jobs:
                job.fail(error)
        else:
            for job, value in zip(jobs, values, strict=True):
                job.finish(value)


class SqliteWriter(Writer):
    """One thread, since the file has one lock. Another copies the log into the file, which takes long in a big one."""

    def __init__(self, engine: Engine, *, for_checkpoints: Engine) -> None:
        super().__init__(engine, 1)
        self._for_checkpoints = for_checkpoints
        self._checkpoint_thread = ThreadPoolExecutor(1, "store-checkpoint")
        self._checkpoint_due = time.monotonic() + CHECKPOINT_PAUSE_SECONDS

    def close(self) -> None:
        super().close()
        self._checkpoint_thread.shutdown()

    async def _commit(self, jobs: list[Job]) -> list[Any]:
        if time.monotonic() >= self._checkpoint_due:
            self._checkpoint_due = math.inf
            self._checkpoint_thread.submit(self._checkpoint)
        return await asyncio.get_running_loop().run_in_executor(self._threads, self._transact, jobs)

    def _would_fail_any_job(self, error: Exception) -> bool:
        return sqlite.is_lock_timeout(error)

    def _checkpoint(self) -> None:
        """If it fails, as on a full disk, the log still holds everything."""
        try:
            sqlite.checkpoint(self._for_checkpoints)
        finally:
            self._checkpoint_due = time.monotonic() + CHECKPOINT_PAUSE_SECONDS


class PostgresqlWriter(Writer):
    """A transaction that meets another's lock soon gives way, and its jobs wait alone, on threads kept for that."""

    def __init__(self, engine: Engine) -> None:
        super().__init__(engine, _POSTGRESQL_THREADS)
        self._patient_threads = ThreadPoolExecutor(_PATIENT_THREADS, "store-wait")
        self._under_way: set[asyncio.Task[None]] = set()

    def add(self, job: Job) -> None:
        self._start([job])

    def close(self) -> None:
        super().close()
        self._patient_threads.shutdown()

    async def _send_off(self, jobs: list[Job]) -> None:
        await asyncio.wait([self._start(jobs)], timeout=_OVERTAKE_SECONDS)

    def _start(self, jobs: list[Job]) -> asyncio.Task[None]:
        task = asyncio.create_task(self._settle(jobs))
        self._under_way.add(task)
        task.add_done_callback(self._under_way.discard)
        return task

    async def _commit(self, jobs: list[Job]) -> list[Any]:
        deadline = jobs[0].arrived + WRITE_SECONDS
        try:
            return await by_deadline(deadline, self._threads, lambda: self._transact(jobs, _GIVE_WAY))
        except exc.DBAPIError as error:
            if len(jobs) > 1 or _code(error) not in (_LOCK_TIMEOUT, _DEADLOCK):
                raise
        return await by_deadline(deadline, self._patient_threads, lambda: self._transact_patiently(jobs))

    def _would_fail_any_job(self, error: Exception) -> bool:
        return isinstance(error, exc.TimeoutError)

    def _transact_patiently(self, jobs: list[Job], tries: int = 3) -> list[Any]:
        try:
            return self._transact(jobs)
        except exc.DBAPIError as error:
            if tries == 1 or _code(error) != _DEADLOCK:
                raise
        return self._transact_patiently(jobs, tries - 1)


@contextmanager
def begun(engine: Engine) -> Iterator[Connection]:
    with engine.begin() as connection:
        if engine.dialect.name == "sqlite":
            # Taking the write lock first means waiting for it, where a later upgrade would fail at once.
            connection.exec_driver_sql("BEGIN IMMEDIATE")
        yield connection


async def by_deadline(deadline: float, threads: ThreadPoolExecutor, call: Callable[[], T]) -> T:
    """A call that has not begun by then is dropped, so that a hung database builds up no queue."""
    try:
        async with asyncio.timeout_at(deadline):
            return await asyncio.get_running_loop().run_in_executor(threads, call)
    except TimeoutError:
        raise exc.TimeoutError("the database did not answer in time") from None


def _code(error: exc.DBAPIError) -> str | None:
    return getattr(error.orig, "sqlstate", None)
