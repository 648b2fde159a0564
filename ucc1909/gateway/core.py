"""The running gateway: what the channels call, and the workers behind them."""

import asyncio
import datetime as dt
import time
from collections.abc import Awaitable, Callable, Mapping, Sequence
from functools import cache, partial
from random import Random
from typing import TypeVar

import structlog
from sqlalchemy import Connection

from ucc1909.adapters.dlt import Ledger
from ucc1909.adapters.preferences import PreferenceRegister
from ucc1909.adapters.registers.lookup import RegisterCache, Registers
from ucc1909.adapters.sms import Carrier
from ucc1909.adapters.store import complaints, dialogs
from ucc1909.adapters.store.database import Database
from ucc1909.dialogs.messages import Act, Input
from ucc1909.gateway import outcomes
from ucc1909.gateway.couriers import Clock, Courier, LedgerCourier, TextCourier
from ucc1909.gateway.records import NOT_LOOKED_UP, LookUp, Records
from ucc1909.gateway.settings import Settings
from ucc1909.gateway.turn import Inbound, Turn, take_turns
from ucc1909.nlp.reader import Reader

T = TypeVar("T")

_LOOK_UP_SECONDS = 1.5
_TIMER_SECONDS = 1
_TIMERS_AT_ONCE = 64
_FAILED_TIMER_WAIT = dt.timedelta(minutes=1)
_GRACE_SECONDS = 5

log = structlog.get_logger()
shared_reader = cache(Reader)


class Gateway:
    def __init__(
        self,
        settings: Settings,
        database: Database,
        *,
        ledger: Ledger,
        carriers: Mapping[str, Carrier],
        preference_register: PreferenceRegister | None,
        clock: Clock,
        random: Random,
    ) -> None:
        self.settings = settings
        self.database = database
        self.clock = clock
        # Each is told of every committed turn, with the seconds that it took.
        self.observers: list[Callable[[Turn, float], None]] = []
        # Each does what it has due, and is called again a second later. Add them before the workers start.
        self.chores: list[Callable[[], Awaitable[None]]] = [self._fire_timers]
        if not database.is_sqlite:
            self.chores.append(self._end_frozen_sessions)
        self._random = random
        self._preference_register = preference_register
        self._register_cache = RegisterCache()
        self._reader = shared_reader()
        self.couriers: list[Courier] = [LedgerCourier(database, clock, ledger), TextCourier(database, clock, carriers)]
        self._workers: list[asyncio.Task[None]] = []

    async def turn(self, inbound: Inbound) -> Turn:
        """Returns once everything that the reply tells of is committed. It goes on if the caller stops waiting."""
        started = time.perf_counter()

        def announce(committed: tuple[Turn, Records]) -> None:
            turn, records = committed
            self._wake_couriers(records)
            for observer in self.observers:
                observer(turn, time.perf_counter() - started)

        arrival = await self._look_up(inbound.subscriber), inbound
        turn, _ = await self.database.write_jointly(self._take_turns, arrival, announce)
        return turn

    async def transact(self, work: Callable[[Records], T], *, subscriber: str | None = None) -> T:
        """Run `work` in a write transaction. Name the subscriber whose preferences it may need."""
        looked_up = await self._look_up(subscriber)

        def run(connection: Connection) -> tuple[T, Records]:
            records = self._records(connection)(looked_up=looked_up)
            return work(records), records

        result, records = await self.database.write(run)
        self._wake_couriers(records)
        return result

    async def consult(self, work: Callable[[Records], T], *, subscriber: str | None = None) -> T:
        """The same for `work` that only reads."""
        looked_up = await self._look_up(subscriber)
        return await self.database.read(lambda connection: work(self._records(connection)(looked_up=looked_up)))

    def start_workers(self) -> None:
        jobs = (*map(self._repeat, self.chores), *(courier.run() for courier in self.couriers))
        self._workers = [asyncio.create_task(job) for job in jobs]

    async def stop_workers(self) -> None:
        for worker in self._workers:
            worker.cancel()
        await asyncio.gather(*self._workers, return_exceptions=True)
        if self._workers:
            await asyncio.gather(*(courier.stop(_GRACE_SECONDS) for courier in self.couriers))

    async def catch_up(self) -> None:
        """Do now all that the workers have due, for tests and the sandbox, which move the clock themselves."""
        for chore in self.chores:
            await chore()
        for courier in self.couriers:
            await courier.drain()

    def _take_turns(
        self, connection: Connection, arrivals: Sequence[tuple[LookUp, Inbound]]
    ) -> list[tuple[Turn, Records]]:
        new_records = self._records(connection)
        placed = [(new_records(looked_up=looked_up), inbound) for looked_up, inbound in arrivals]
        return [(turn, records) for turn, (records, _) in zip(take_turns(self._reader, placed), placed, strict=True)]

    def _wake_couriers(self, records: Records) -> None:
        for courier in self.couriers:
            if courier.destination in records.queued:
                courier.wake()

    def _records(self, connection: Connection) -> Callable[..., Records]:
        """Makes records that share a moment and the registers."""
        return partial(
            Records,
            connection=connection,
            registers=Registers(connection, self._register_cache),
            settings=self.settings,
            random=self._random,
            now=self.clock(),
        )

    async def _look_up(self, subscriber: str | None) -> LookUp:
        if subscriber is None or self._preference_register is None:
            return NOT_LOOKED_UP
        try:
            async with asyncio.timeout(_LOOK_UP_SECONDS):
                return LookUp(await self._preference_register.lookup(subscriber))
        except Exception as error:
            log.warning("the preference register is down", error=type(error).__name__)
            return LookUp(failed=True)

    async def _repeat(self, chore: Callable[[], Awaitable[None]]) -> None:
        while True:
            try:
                await chore()
            except Exception:
                log.exception("timers failed")
            await asyncio.sleep(_TIMER_SECONDS)

    async def _end_frozen_sessions(self) -> None:
        from ucc1909.adapters.store.postgresql import end_frozen_sessions

        if ended := await self.database.read(end_frozen_sessions):
            log.warning("ended the transactions of a frozen node", count=ended)

    async def _fire_timers(self) -> None:
        """Each job checks again under its lock that it is due, so nodes that fire together do it once."""
        now, read = self.clock(), self.database.read
        while subscribers := await read(partial(dialogs.due, now=now, limit=_TIMERS_AT_ONCE)):
            await asyncio.gather(*map(self._fire_dialog_timer, subscribers))
        while urns := await read(partial(complaints.due_to_close, now=now, limit=_TIMERS_AT_ONCE)):
            await asyncio.gather(*(self.transact(partial(outcomes.close_if_due, urn=urn)) for urn in urns))

    async def _fire_dialog_timer(self, subscriber: str) -> None:
        try:
            await self.turn(Inbound(subscriber=subscriber, input=Input(Act.TIMER)))
        except Exception:
            # One dialog that cannot be stepped must not keep the others waiting.
            log.exception("a dialog's timer failed")
            await self.database.write(
                partial(dialogs.postpone, subscriber=subscriber, until=self.clock() + _FAILED_TIMER_WAIT)
            )
