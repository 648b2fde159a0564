"""The chart of how many complaints came each day, and how soon they were acknowledged."""

import datetime as dt
from collections import Counter
from dataclasses import dataclass
from functools import partial
from itertools import count

from aiohttp import web
from pydantic import BaseModel, Field

from ucc1909.adapters.store import console
from ucc1909.adapters.store.vitals import Acknowledgement
from ucc1909.complaints.calendar import india_date
from ucc1909.complaints.desk.spans import DAY
from ucc1909.gateway.console.visit import Visit, private

DAYS, GRID_LINES = 30, 4

routes = web.RouteTableDef()


class Ending(BaseModel):
    to: dt.date | None = Field(None, ge=dt.date(2000, 1, 1))


@dataclass(frozen=True, slots=True)
class Tally:
    counts: Counter[str]

    @property
    def percent_in_time(self) -> float | None:
        """Of those whose outcome is known. Rounded down, so that one miss never shows as 100."""
        known = self.counts.total() - self.counts[Acknowledgement.PENDING]
        return 1000 * self.counts[Acknowledgement.IN_TIME] // known / 10 if known else None


@routes.get("/volume")
@private
async def show_volume(visit: Visit) -> web.Response:
    today = india_date(visit.now)
    last = min(visit.asked(Ending).to or today, today)
    days = {}
    for day in (last - ago * DAY for ago in reversed(range(DAYS))):
        # A day at a time, so that subscribers' reads get their turn between.
        days[day] = Tally(await visit.gateway.database.read(partial(console.acknowledgements, day=day, now=visit.now)))
    return visit.page(
        "volume",
        days=days,
        total=Tally(sum((each.counts for each in days.values()), Counter())),
        step=grid_step(max(each.counts.total() for each in days.values())),
        grid_lines=GRID_LINES,
        earlier=last - DAYS * DAY,
        later=last + DAYS * DAY if last < today else None,
    )


def grid_step(highest: int) -> int:
    """The least round number whose grid holds the highest bar."""
    steps = (digit * 10**power for power in count() for digit in (1, 2, 3, 5))
    return int(next(step for step in steps if step * GRID_LINES >= highest))
