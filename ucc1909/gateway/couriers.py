"""Workers that drain the outbox: at least once, in order within a lane, and with backoff."""

import asyncio
import datetime as dt
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import ClassVar

import structlog
from sqlalchemy import Connection
from sqlalchemy.exc import SQLAlchemyError

from ucc1909.adapters.dlt import BatchLedger, Ledger, LedgerError
from ucc1909.adapters.sms import Carrier, Remedy, SendError
from ucc1909.adapters.store import complaints, outbox, texts
from ucc1909.adapters.store.database import Database
from ucc1909.adapters.store.outbox import Destination, Parcel
from ucc1909.complaints.values import value

Clock = Callable[[], dt.datetime]

# A live worker renews its claims, so this is how long a dead one's rows wait.
LEASE = dt.timedelta(seconds=10)
_AMPLE_LEASE = 0.9 * LEASE
_POLL_SECONDS = 0.5
# Under load, this pause lets one round carry many rows.
_GATHER_SECONDS = 0.02
_TIMEOUT_SECONDS = 20
_LONGEST_BACKOFF_SECONDS = 60
_OWNER_WAIT = dt.timedelta(minutes=5)
# A text that is this late helps nobody, and would hold up newer ones.
_TEXTS_EXPIRE_AFTER = dt.timedelta(days=3)
_LEADING_ID = re.compile(r'{"id":"([0-9-]+)"')

log = structlog.get_logger()


@value
class Attempt:
    parcel: Parcel
    receipt: str | None = None
    error: str | None = None
    # With an error and no pause, the parcel is given up.
    pause: dt.timedelta | None = None


def _is_recordable(word: object) -> bool:
    """A round is one transaction, so a word from outside that the database refused would hold up every parcel."""
    return isinstance(word, str) and word != "" and word.isprintable()


class Courier(ABC):
    destination: ClassVar[Destination]
    at_once: ClassVar[int]

    def __init__(self, database: Database, clock: Clock) -> None:
        self._database = database
        self._clock = clock
        self._under_way: dict[int, asyncio.Task[None]] = {}
        self._finished: list[Attempt] = []
        self._woken = asyncio.Event()
        self._has_news = False
        self._one_round = asyncio.Lock()

    def wake(self) -> None:
        """Tell it of a new row."""
        self._has_news = True
        self._woken.set()

    async def run(self) -> None:
        while True:
            self._woken.clear()
            self._has_news = False
            try:
                # Shielded, so that stopping never forgets what a round has claimed.
                await asyncio.shield(self._round())
            except Exception:
                log.exception("outbox round failed", destination=self.destination)
                await asyncio.sleep(_POLL_SECONDS)
            with suppress(TimeoutError):
                async with asyncio.timeout(_POLL_SECONDS):
                    await self._woken.wait()
            if self._has_news or self._under_way:
                await asyncio.sleep(_GATHER_SECONDS)

    async def drain(self) -> None:
        """Return when nothing is due or under way."""
        await self._round()
        while self._under_way or self._finished:
            if self._under_way:
                # Not for all of them, or one that hangs would keep the rest from being settled.
                await asyncio.wait(self._under_way.values(), timeout=_POLL_SECONDS)
            await self._round()

    async def stop(self, grace_seconds: float) -> None:
        """Try to finish what is due. Whatever is left is taken up when its claim runs out."""
        try:
            async with asyncio.timeout(grace_seconds):
                await self.drain()
        except Exception as error:
            log.warning("outbox not drained", destination=self.destination, error=type(error).__name__)
        for task in self._under_way.values():
            task.cancel()
        await asyncio.gather(*self._under_way.values(), return_exceptions=True)
        if self._finished:
            # Unrecorded, they would be handed over a second time.
            with suppress(SQLAlchemyError):
                await self._round(claiming=False)

    @abstractmethod
    async def _deliver(self, parcel: Parcel) -> str | None:
        """Returns the receiver's reference."""

    @abstractmethod
    def _record(self, connection: Connection, attempts: list[Attempt], now: dt.datetime) -> None:
        """Note what became of parcels that are leaving the outbox, in the order of their URNs lest nodes deadlock."""

    def _errands(self, parcels: list[Parcel]) -> list[list[Parcel]]:
        """The parcels of one errand succeed or fail together."""
        return [[parcel] for parcel in parcels]

    async def _deliver_all(self, errand: list[Parcel]) -> Sequence[str | None]:
        return [await self._deliver(parcel) for parcel in errand]

    def _pause(self, parcel: Parcel, error: Exception) -> dt.timedelta | None:
        return dt.timedelta(seconds=min(2 ** min(parcel.attempts, 10), _LONGEST_BACKOFF_SECONDS))

    async def _round(self, *, claiming: bool = True) -> None:
        async with self._one_round:
            finished, held = self._finished[:], list(self._under_way)

            def settle_and_claim(connection: Connection) -> list[Parcel]:
                now = self._clock()
                leaving = [attempt for attempt in finished if attempt.pause is None]
                self._record(connection, leaving, now)
                outbox.remove(connection, [attempt.parcel.id for attempt in leaving])
                for attempt in finished:
                    if attempt.pause is not None:
                        outbox.defer(connection, attempt.parcel, now + attempt.pause, attempt.error or "")
                outbox.hold(connection, held, now + LEASE, unless_held_until=now + _AMPLE_LEASE)
                room = self.at_once - len(held) if claiming else 0
                return outbox.claim(connection, self.destination, now, now + LEASE, room)

            claimed = await self._database.write(settle_and_claim)
            del self._finished[: len(finished)]
            for errand in self._errands(claimed):
                task = asyncio.create_task(self._attempt(errand))
                self._under_way |= {parcel.id: task for parcel in errand}

    async def _attempt(self, errand: list[Parcel]) -> None:
        try:
            async with asyncio.timeout(_TIMEOUT_SECONDS):
                receipts = await self._deliver_all(errand)
            attempts = [Attempt(parcel, receipt) for parcel, receipt in zip(errand, receipts, strict=True)]
        except Exception as error:
            attempts = [self._failed(parcel, error) for parcel in errand]
        self._finished += attempts
        for parcel in errand:
            del self._under_way[parcel.id]
        self._woken.set()

    def _failed(self, parcel: Parcel, error: Exception) -> Attempt:
        # Only our own errors are known to hold no number or text.
        cause = str(error) if isinstance(error, LedgerError | SendError) else type(error).__name__
        cause = cause if _is_recordable(cause) else repr(cause)
        log.warning(
            "hand-over failed", destination=self.destination, row=parcel.id, error=cause, attempt=parcel.attempts + 1
        )
        return Attempt(parcel, error=cause, pause=self._pause(parcel, error))


class LedgerCourier(Courier):
    """Never gives up."""

    destination = Destination.LEDGER
    at_once = 128

    def __init__(self, database: Database, clock: Clock, ledger: Ledger) -> None:
        super().__init__(database, clock)
        self._ledger = ledger
        self._batch_ledger = ledger if isinstance(ledger, BatchLedger) else None

    def _errands(self, parcels: list[Parcel]) -> list[list[Parcel]]:
        """An event that has failed goes alone, so that it can hold up no other."""
        untried = [parcel for parcel in parcels if not parcel.attempts]
        if not (self._batch_ledger and untried):
            return super()._errands(parcels)
        return [untried, *([parcel] for parcel in parcels if parcel.attempts)]

    async def _deliver(self, parcel: Parcel) -> str:
        return _usable(await self._ledger.submit(parcel.payload))

    async def _deliver_all(self, errand: list[Parcel]) -> Sequence[str | None]:
        if not self._batch_ledger or len(errand) == 1:
            return await super()._deliver_all(errand)
        refs = await self._batch_ledger.submit_all({_event_id(parcel): parcel.json for parcel in errand})
        return [_usable(ref) for ref in refs]

    def _record(self, connection: Connection, attempts: list[Attempt], now: dt.datetime) -> None:
        complaints.record_ledger_refs(
            connection, sorted((_event_id(each.parcel), each.receipt or "") for each in attempts)
        )


def _event_id(parcel: Parcel) -> str:
    """It is written first, so the rest need not be parsed."""
    first = _LEADING_ID.match(parcel.json)
    return first[1] if first else parcel.payload["id"]


def _usable(ref: str) -> str:
    if not _is_recordable(ref):
        raise LedgerError("the adapter returned no usable reference")
    return ref


class TextCourier(Courier):
    destination = Destination.CARRIER
    at_once = 32

    def __init__(self, database: Database, clock: Clock, carriers: Mapping[str, Carrier]) -> None:
        super().__init__(database, clock)
        self._carriers = carriers

    async def _deliver(self, parcel: Parcel) -> str | None:
        carrier = self._carriers.get(parcel.payload["carrier"]) or next(iter(self._carriers.values()), None)
        if carrier is None:
            raise SendError("no carrier is set up", Remedy.WAIT_FOR_OWNER)
        id = await carrier.send(texts.unpack(parcel))
        return id if _is_recordable(id) else None

    def _pause(self, parcel: Parcel, error: Exception) -> dt.timedelta | None:
        remedy = error.remedy if isinstance(error, SendError) else Remedy.RETRY_UNSURE
        if remedy is Remedy.GIVE_UP or self._clock() - parcel.created_at > _TEXTS_EXPIRE_AFTER:
            return None
        pause = super()._pause(parcel, error)
        assert pause
        # Each unsure try may reach the subscriber, so after a few they come far apart.
        is_slow = remedy is Remedy.WAIT_FOR_OWNER or (remedy is Remedy.RETRY_UNSURE and parcel.attempts >= 6)
        return _OWNER_WAIT if is_slow else pause

    def _record(self, connection: Connection, attempts: list[Attempt], now: dt.datetime) -> None:
        for attempt in sorted(attempts, key=lambda each: each.parcel.payload["urn"] or ""):
            if attempt.error:
                texts.record_failure(connection, attempt.parcel, attempt.error)
            else:
                texts.record_sent(connection, attempt.parcel, attempt.receipt, now)
