"""Cells read as dates and times. The day comes before the month, and a time with no zone is India's."""

import datetime as dt
import re

from ucc1909.adapters.registers.errors import BadValueError, RegisterError
from ucc1909.complaints.calendar import INDIA
from ucc1909.complaints.desk.evidence import Period
from ucc1909.complaints.desk.spans import DAY, day_start

_MONTHS = "january february march april may june july august september october november december".split()  # noqa: SIM905
_TIME = r"(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?(?:([ap])\.?m\.?)? ?(z|utc|gmt|ist|[+-]\d\d(?::?\d\d)?)?"
_WITH_TIME = re.compile(rf"(.*?)(?:[ ,]+|(?<=\d)t){_TIME}")
_WEEKDAY = re.compile(r"\(?\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\)?")
_COMPACT = re.compile(r"(20\d\d)(\d\d)(\d\d)(?:t?(\d\d)(\d\d)(\d\d))?")
# A spreadsheet's count of days, from 2009 to 2064.
_SERIAL = re.compile(r"[45]\d{4}(?:[.,]\d+)?")
_SERIAL_ZERO = dt.datetime(1899, 12, 30, tzinfo=INDIA)
_YEARS = range(2000, 2200)


class _MonthFirst(ValueError):
    """A date such as 12/25/2026."""


def date_or_moment(written: str) -> dt.date:
    """A `datetime` in India's time if the cell has a time, and otherwise a `date`."""
    words = " ".join(_WEEKDAY.sub(" ", written.lower().strip("'=\"")).split())
    try:
        if _SERIAL.fullmatch(words):
            moment = _SERIAL_ZERO + dt.timedelta(seconds=round(float(words.replace(",", ".")) * 86400))
            return moment.date() if words.isdigit() else moment
        if compact := _COMPACT.fullmatch(words):
            words = "{}-{}-{} {}:{}:{}".format(*compact.groups()) if compact[4] else "-".join(compact.groups()[:3])
        if timed := _WITH_TIME.fullmatch(words):
            return dt.datetime.combine(_date(timed[1]), _time(*timed.groups()[1:])).astimezone(INDIA)
        return _date(words)
    except _MonthFirst:
        raise RegisterError(
            f"{written!r} has the month first, so other dates would be misread; use YYYY-MM-DD"
        ) from None
    except ValueError:
        raise BadValueError("is not a date such as 2026-12-25 or 25/12/2026") from None


def day(written: str) -> str:
    return date_or_moment(written).isoformat()[:10]


def time_of_day(written: str) -> dt.time:
    words = written.lower().strip("'=\"")
    try:
        if re.fullmatch(r"0[.,]\d+", words):
            return (_SERIAL_ZERO + dt.timedelta(seconds=int(float(words.replace(",", ".")) * 86400))).timetz()
        if found := re.fullmatch(_TIME, re.sub(r"^(\d\d)(\d\d)(\d\d)$", r"\1:\2:\3", words)):
            return _time(*found.groups())
        if isinstance(moment := date_or_moment(written), dt.datetime):
            return moment.timetz()
    except ValueError:
        pass
    raise BadValueError("is not a time such as 14:05")


def period(written: str) -> Period:
    """`DAY` or `FIRST..LAST`. An end with no time takes in its whole day."""
    first, dots, last = written.partition("..")
    start, end = date_or_moment(first), date_or_moment(last if dots else first)
    start = start if isinstance(start, dt.datetime) else day_start(start)
    end = end if isinstance(end, dt.datetime) else day_start(end + DAY)
    if end <= start:
        raise BadValueError("does not end after it starts")
    return Period(start, end)


def _date(words: str) -> dt.date:
    first, second, third = re.findall(r"\d+|[a-z]+", re.sub(r"(?<=\d)(?:st|nd|rd|th)\b", "", words))
    if len(first) == 4 and first.isdigit():
        first, third = third, first
    elif first.isalpha():
        first, second = second, first
    elif second.isdigit() and 0 < int(first) <= 12 < int(second) <= 31:
        raise _MonthFirst
    if second.isalpha():
        (month,) = (number for number, name in enumerate(_MONTHS, start=1) if name.startswith(second))
    else:
        month = int(second[:3])
    if (year := int(third) + (2000 if len(third) == 2 else 0)) not in _YEARS:
        raise ValueError
    return dt.date(year, month, int(first[:3]))


def _time(hour: str, minute: str, second: str | None, half: str | None, zone: str | None) -> dt.time:
    if half and not 0 < int(hour) <= 12:
        raise ValueError
    hours = int(hour) % 12 + 12 * (half == "p") if half else int(hour)
    if zone in (None, "ist"):
        return dt.time(hours, int(minute), int(second or 0), tzinfo=INDIA)
    offset = zone if zone and zone[0] in "+-" else "+00"
    return dt.time.fromisoformat(f"{hours:02}:{int(minute):02}:{int(second or 0):02}{offset}")
