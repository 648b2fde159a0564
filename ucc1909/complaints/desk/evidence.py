"""What call records say of a complaint."""

import datetime as dt
from collections.abc import Collection, Iterable
from enum import StrEnum
from typing import NamedTuple

from ucc1909.complaints.calendar import india_date
from ucc1909.complaints.desk.spans import DAY, day_start

# People put a call near midnight on either day.
MIDNIGHT_MARGIN = dt.timedelta(hours=2)
_CLOCK_SKEW = dt.timedelta(minutes=5)


class Finding(StrEnum):
    MATCHED = "matched"
    NOT_MATCHED = "not_matched"
    UNKNOWN = "unknown"


class Period(NamedTuple):
    start: dt.datetime
    end: dt.datetime


def period_to_search(ucc_date: dt.date, received_at: dt.datetime) -> Period:
    """The whole day whatever time was given, since times are misremembered; but no spam follows its complaint."""
    start = day_start(ucc_date)
    return Period(start - MIDNIGHT_MARGIN, min(start + DAY + MIDNIGHT_MARGIN, received_at + _CLOCK_SKEW))


def judge(
    period: Period, moments: Iterable[dt.datetime], untimed: Collection[dt.date], complete: Iterable[Period]
) -> Finding:
    """From the records of two parties, some with only a date. Only records `complete` for all the period refute."""
    if india_date(period.start + MIDNIGHT_MARGIN) in untimed or any(period.start <= at <= period.end for at in moments):
        return Finding.MATCHED
    if any(india_date(edge) in untimed for edge in period):
        return Finding.UNKNOWN
    reached = period.start
    for each in sorted(complete):
        if each.start <= reached:
            reached = max(reached, each.end)
    return Finding.NOT_MATCHED if reached >= period.end else Finding.UNKNOWN
