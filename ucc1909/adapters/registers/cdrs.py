"""The built-in source of call records: those that `registry import cdrs` has loaded."""

import datetime as dt
from collections.abc import Callable

from sqlalchemy import Connection, bindparam, exists, or_, select

from ucc1909.adapters.registers.kinds import CALL_RECORDS_KEPT, COVERS, parties
from ucc1909.adapters.registers.tables import State, entries, generations
from ucc1909.adapters.store.database import Database
from ucc1909.complaints.desk.evidence import Finding, Period, judge

# One statement, so that no import can come between the records and the periods that they cover.
_RECORDS = (
    select(entries.c.key)
    .where(exists().where(generations.c.id == entries.c.generation, generations.c.state == State.LIVE))
    .where(or_(entries.c.alias == bindparam("parties"), entries.c.alias == COVERS))
)


class ImportedCallRecords:
    def __init__(self, database: Database, clock: Callable[[], dt.datetime]) -> None:
        self._database, self._clock = database, clock

    async def find(self, sender: str, recipient: str, period: Period) -> Finding:
        def read(connection: Connection) -> list[str]:
            return list(connection.scalars(_RECORDS, {"parties": parties(sender, recipient)}))

        moments, untimed, complete = [], set(), []
        for key in await self._database.read(read):
            subject, _, when = key.rpartition(" ")
            if subject == COVERS:
                complete.append(Period(*map(dt.datetime.fromisoformat, when.split("/"))))
            elif "T" in when:
                moments.append(dt.datetime.fromisoformat(when))
            else:
                untimed.add(dt.date.fromisoformat(when))
        # Some of an older period's files may have been cleared away.
        is_recent = self._clock() - period.start < CALL_RECORDS_KEPT
        return judge(period, moments, untimed, complete if is_recent else [])

    async def close(self) -> None:
        """The database belongs to the gateway."""
