"""Spans of time as the Codes word them, and when they end."""

import datetime as dt
import re
from calendar import monthrange
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Self

from ucc1909.complaints.calendar import INDIA, india_date

DAY = dt.timedelta(days=1)
_WRITTEN = re.compile(r"([1-9][0-9]{0,2}) (hour|day|month|year|business hour|business day)s?")
_LONGEST_BREAK_DAYS = 366


def day_start(day: dt.date) -> dt.datetime:
    return dt.datetime.combine(day, dt.time(), INDIA)


def months_later(moment: dt.datetime, months: int) -> dt.datetime:
    """The same time on the same day of the month, or on the last day of a shorter month."""
    local = moment.astimezone(INDIA)
    year, month = divmod(12 * local.year + local.month - 1 + months, 12)
    return local.replace(year=year, month=month + 1, day=min(local.day, monthrange(year, month + 1)[1]))


def month_start(moment: dt.datetime, months_on: int = 0) -> dt.datetime:
    return months_later(day_start(india_date(moment).replace(day=1)), months_on)


@dataclass(frozen=True, slots=True)
class BusinessCalendar:
    is_holiday: Callable[[dt.date], bool]
    # Monday is 0.
    weekend: Collection[int] = (5, 6)
    opens: dt.time = dt.time(9)
    closes: dt.time = dt.time(18)

    def next_business_day(self, after: dt.date) -> dt.date:
        for days in range(1, _LONGEST_BREAK_DAYS):
            if (day := after + days * DAY).weekday() not in self.weekend and not self.is_holiday(day):
                return day
        raise ValueError("the list of holidays leaves no business day in a whole year")

    def days_later(self, start: dt.datetime, days: int) -> dt.datetime:
        """The day of `start` is left out, and the last day counts to its last second."""
        day = india_date(start)
        for _ in range(days):
            day = self.next_business_day(day)
        return day_start(day + DAY) - dt.timedelta(seconds=1)

    def hours_later(self, start: dt.datetime, hours: int) -> dt.datetime:
        left, day = dt.timedelta(hours=hours), india_date(start) - DAY
        while True:
            day = self.next_business_day(day)
            opens, closes = (max(start, dt.datetime.combine(day, time, INDIA)) for time in (self.opens, self.closes))
            if opens + left <= closes:
                return opens + left
            left -= closes - opens


@dataclass(frozen=True, slots=True)
class Span:
    count: int
    unit: str

    @classmethod
    def parse(cls, written: object) -> Self:
        if not (found := _WRITTEN.fullmatch(str(written))):
            raise ValueError('must be a count and a unit, such as "2 hours", "1 business day" or "6 months"')
        return cls(int(found[1]), found[2])

    def __str__(self) -> str:
        return f"{self.count} {self.unit}{'s' if self.count > 1 else ''}"

    def after(self, start: dt.datetime, calendar: BusinessCalendar) -> dt.datetime:
        match self.unit:
            case "business day":
                return calendar.days_later(start, self.count)
            case "business hour":
                return calendar.hours_later(start, self.count)
            case "month" | "year":
                return months_later(start, self.count * (12 if self.unit == "year" else 1))
        return start + dt.timedelta(hours=self.count * (24 if self.unit == "day" else 1))
