"""The desk's worker. Each step checks again under its sender's lock, so nodes that work together do it once."""

import asyncio
import datetime as dt
from collections import defaultdict
from collections.abc import Callable
from functools import partial

import structlog

from ucc1909.adapters.call_records import CallRecords
from ucc1909.adapters.store import desk
from ucc1909.complaints.desk.cases import Case, Stage
from ucc1909.complaints.desk.evidence import Finding, period_to_search
from ucc1909.gateway.core import Gateway
from ucc1909.gateway.desk import examination, intake
from ucc1909.gateway.records import Records

_BATCH = 64
# Few enough to leave most of the database's writers to subscribers.
_TRANSACTIONS_AT_ONCE = 3
_QUESTIONS_AT_ONCE = 16
_ANSWER_SECONDS = 10
_FAILED_CASE_WAIT = dt.timedelta(minutes=1)

log = structlog.get_logger()


class DeskWorker:
    def __init__(self, gateway: Gateway, call_records: CallRecords) -> None:
        self._gateway, self._call_records = gateway, call_records
        self._transactions = asyncio.Semaphore(_TRANSACTIONS_AT_ONCE)
        self._questions = asyncio.Semaphore(_QUESTIONS_AT_ONCE)

    async def __call__(self) -> None:
        """Return when nothing is left that can be done now."""
        while any([await self._expire(), await self._take_post(), await self._advance_cases()]):
            pass

    async def _expire(self) -> bool:
        read = partial(desk.senders_with_expiry, now=self._gateway.clock(), limit=_BATCH)
        senders = await self._gateway.database.read(read)
        return any(await asyncio.gather(*(self._try(partial(examination.expire, sender=each)) for each in senders)))

    async def _take_post(self) -> bool:
        senders = await self._gateway.database.read(partial(desk.senders_with_post, limit=_BATCH))
        return any(await asyncio.gather(*(self._try(partial(intake.open_docket, sender=each)) for each in senders)))

    async def _advance_cases(self) -> bool:
        cases = await self._gateway.database.read(partial(desk.waking, now=self._gateway.clock(), limit=_BATCH))
        by_sender = defaultdict(list)
        for case, finding in zip(cases, await asyncio.gather(*map(self._ask, cases)), strict=True):
            by_sender[case.sender].append((case, finding))
        await asyncio.gather(*map(self._advance_in_turn, by_sender.values()))
        return bool(cases)

    async def _advance_in_turn(self, cases: list[tuple[Case, Finding]]) -> None:
        for case, finding in cases:
            if not await self._try(partial(examination.advance, id=case.id, finding=finding)):
                until = self._gateway.clock() + _FAILED_CASE_WAIT
                await self._gateway.database.write(partial(desk.postpone, id=case.id, until=until))

    async def _ask(self, case: Case) -> Finding:
        if case.stage is not Stage.RECORDS:
            return Finding.UNKNOWN
        period = period_to_search(case.ucc_date, case.received_at)
        try:
            async with self._questions, asyncio.timeout(_ANSWER_SECONDS):
                return Finding(await self._call_records.find(case.sender, case.complainant, period))
        except Exception as error:
            log.warning("the call records gave no answer", error=type(error).__name__)
            return Finding.UNKNOWN

    async def _try(self, work: Callable[[Records], object]) -> bool:
        """One sender's fault must not keep the others waiting."""
        try:
            async with self._transactions:
                await self._gateway.transact(work)
        except Exception:
            log.exception("a step of the desk failed")
            return False
        return True
