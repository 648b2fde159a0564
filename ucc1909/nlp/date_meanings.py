"""The day that each kind of phrase means. Dates are read day first and point backwards."""

import calendar
import datetime as dt
import re
from collections.abc import Callable
from dataclasses import dataclass

from ucc1909.nlp.date_tokens import Token

# A date without a year that falls this soon is a slip, not spam from eleven months ago.
_SOON = dt.timedelta(days=31)
_BACKWARDS = ("ago", "before", "pehle", "elapsed", "been")
_DIGITS = re.compile(r"\d+")


@dataclass(frozen=True, slots=True)
class Phrase:
    """The tokens that a rule matched."""

    tokens: list[Token]
    today: dt.date

    def values(self, *kinds: str) -> list[int]:
        return [token.value for token in self.tokens if token.kind in kinds]

    def value(self, *kinds: str) -> int:
        return next(iter(self.values(*kinds)), 0)

    def back(self, days: int) -> dt.date:
        return self.today - dt.timedelta(days)

    @property
    def weekday(self) -> int:
        return self.value("weekday", "short_weekday")


# Gives None when the words turn out to be no date, and raises ValueError for a date that doesn't exist.
Resolver = Callable[[Phrase], dt.date | None]


def day_first(day: int, month: int, year: int | None, today: dt.date) -> dt.date:
    if year is not None:
        if 100 <= year < 1990:
            raise ValueError("no such year")
        return dt.date(year + 2000 if year < 100 else year, month, day)
    limit = today + _SOON
    return dt.date(limit.year - ((month, day) > (limit.month, limit.day)), month, day)


def _figure(digits: str) -> int:
    """As a number, the year of 0001-01-01, which is a program's unset date, would pass for 2001."""
    if len(digits) == 4 and digits.startswith("0"):
        raise ValueError("no such year")
    return int(digits)


def keyed(digits: str, today: dt.date) -> dt.date:
    """ddmm, ddmmyy, ddmmyyyy or yyyymmdd."""
    if len(digits) == 8 and digits[4:6] not in ("19", "20"):
        return day_first(int(digits[6:]), int(digits[4:6]), _figure(digits[:4]), today)
    return day_first(int(digits[:2]), int(digits[2:4]), int(digits[4:]) if digits[4:] else None, today)


def _months_back(date: dt.date, months: int) -> dt.date:
    year, month = divmod(date.year * 12 + date.month - 1 - months, 12)
    return dt.date(year, month + 1, min(date.day, calendar.monthrange(year, month + 1)[1]))


def in_figures(phrase: Phrase) -> dt.date | None:
    written = next(token.text for token in phrase.tokens if token.kind in ("full_date", "slashed", "dashed"))
    first, month, *rest = map(_figure, _DIGITS.findall(written))
    if not rest:
        is_date = written != "24/7" and 1 <= first <= 31 and 1 <= month <= 12
        return day_first(first, month, phrase.value("year") or None, phrase.today) if is_date else None
    day, year = (rest[0], first) if first > 99 else (first, rest[0])
    return day_first(day, month, year, phrase.today)


def keyed_figures(phrase: Phrase) -> dt.date | None:
    try:
        date = keyed(phrase.tokens[0].text, phrase.today)
    except ValueError:
        return None
    return date if abs(date.year - phrase.today.year) <= 1 else None


def _year(phrase: Phrase, numbers: list[int]) -> int | None:
    """The year of a phrase, given the numbers left after its day: 2026, 26, or twenty twenty-six."""
    if years := phrase.values("year"):
        return years[0]
    if phrase.values("months"):
        return phrase.today.year + phrase.value("which", "past")
    return numbers[-1] if numbers else None


def named_month(phrase: Phrase) -> dt.date | None:
    day, *numbers = phrase.values("number", "ordinal")
    if numbers:
        # Unless it is tied on (5-Dec-19), a far-off number is no year: "March 18, nine thirty".
        tied = len(numbers) == 1 and phrase.tokens[-2].text in ("-", "/", "'") and len(phrase.tokens[-1].text) == 2
        if numbers[:-1] not in ([], [20]) or not (tied or abs(2000 + numbers[-1] - phrase.today.year) <= 1):
            return None
    if day > 39 or [token.text for token in phrase.tokens] == ["one", "may"]:
        return None
    return day_first(day, phrase.value("month"), _year(phrase, numbers), phrase.today)


def spoken_figures(phrase: Phrase) -> dt.date | None:
    day, month, *numbers = phrase.values("number", "ordinal")
    year = _year(phrase, numbers)
    if day > 31 or month > 12 or (year is not None and abs(year % 100 - phrase.today.year % 100) > 1):
        return None
    return day_first(day, month, year, phrase.today)


def year_first(phrase: Phrase) -> dt.date:
    month, day = phrase.values("number")
    return day_first(day, month, phrase.value("year"), phrase.today)


def feast(phrase: Phrase) -> dt.date:
    month, day = divmod(phrase.value("feast"), 100)
    return day_first(day, month, None, phrase.today)


def month_end(phrase: Phrase) -> dt.date:
    """The last day, or the last Friday, of a month."""
    if month := phrase.value("month"):
        first = day_first(1, month, None, phrase.today)
    else:
        first = _months_back(phrase.today, -1 - sum(phrase.values("which")))
    last = first.replace(day=calendar.monthrange(first.year, first.month)[1])
    return last - dt.timedelta((last.weekday() - phrase.weekday) % 7 if phrase.values("weekday") else 0)


def day_of_near_month(phrase: Phrase) -> dt.date:
    month = _months_back(phrase.today, -phrase.value("which", "past"))
    return month.replace(day=phrase.value("number", "ordinal"))


def day_alone(phrase: Phrase) -> dt.date | None:
    day = phrase.value("number", "ordinal")
    for back in range(3):
        month = _months_back(phrase.today, back)
        if 1 <= day <= (calendar.monthrange(month.year, month.month)[1] if back else month.day):
            return month.replace(day=day)
    return None


def day_with_weekday(phrase: Phrase) -> dt.date | None:
    date = day_alone(phrase)
    # "That one Tuesday" and "ek mangalvar" name no first of the month.
    if phrase.tokens[0].text in ("one", "ek", "एक") or phrase.tokens[-1].text in ("one", "ek", "एक"):
        return None
    if date and date.weekday() == phrase.weekday:
        return date
    if phrase.values("ordinal", "tarikh"):
        raise ValueError("the weekday and the day disagree")
    return None


def nth_weekday(phrase: Phrase) -> dt.date | None:
    """The third Tuesday, of the month that is named or else the latest."""
    nth = phrase.value("ordinal", "pehle")
    if not 1 <= nth <= 5:
        return None
    if month := phrase.value("month"):
        firsts = [day_first(1, month, phrase.value("year") or None, phrase.today)]
    else:
        backs = [-phrase.value("which", "past")] if phrase.values("months") else [0, 1]
        firsts = [_months_back(phrase.today.replace(day=1), back) for back in backs]
    dates = [first + dt.timedelta((phrase.weekday - first.weekday()) % 7 + 7 * (nth - 1)) for first in firsts]
    return next((date for date in dates if date <= phrase.today), dates[0])


def weekday_of_week(phrase: Phrase) -> dt.date:
    weeks_back = phrase.value("number", "a") - sum(phrase.values("which", "past"))
    return phrase.back(phrase.today.weekday() - phrase.weekday + 7 * weeks_back)


def latest_weekday(phrase: Phrase) -> dt.date:
    back = (phrase.today.weekday() - phrase.weekday) % 7
    shifts = phrase.values("which", "past")
    if 1 in shifts:
        return phrase.back(back - 7)
    # Nobody calls today "last Monday", nor an earlier day of this week that "yesterday" would name.
    just_gone = back == 1 and phrase.today.weekday() > 0 and not phrase.values("this", "past")
    if shifts and (back == 0 or just_gone):
        back += 7
    return phrase.back(back + 7 * max(len(shifts) - 1, 0))


def counted_from(phrase: Phrase) -> dt.date | None:
    """So many days, weeks or months before or after today, or the day that is named."""
    days = months = 0
    count = 1
    for token in phrase.tokens:
        if token.kind in ("number", "couple"):
            count = token.value
        elif token.kind in ("day", "week"):
            days, count = days + count * token.value, 1
        elif token.kind == "months":
            months, count = months + count * token.value, 1
    sign = -1 if phrase.values("after", "in") or not phrase.values(*_BACKWARDS) else 1
    if not days and not months:
        days = 1
    start = latest_weekday(phrase) if phrase.values("weekday") else phrase.back(phrase.value("relative"))
    return _months_back(start, sign * months) - dt.timedelta(sign * days)


def hours_ago(phrase: Phrase) -> dt.date | None:
    """The time of day is unknown here, so only a few hours or whole days say which day it was."""
    days, minutes = divmod(phrase.value("number") * phrase.value("minutes"), 24 * 60)
    return phrase.back(days) if minutes <= 6 * 60 else None


def relative(phrase: Phrase) -> dt.date:
    shift, back = phrase.value("which", "past"), phrase.value("relative")
    # "Beete kal" is yesterday still, and "aane wala kal" is tomorrow.
    return phrase.back(-shift * (back or 1) if shift else back)


def day_before_yesterday(phrase: Phrase) -> dt.date:
    return phrase.back(2)


def passing_today(phrase: Phrase) -> dt.date | None:
    """With no day named, "now" and "in the morning" mean today. "In the evening" could be any day's."""
    return phrase.today if phrase.values("now") or phrase.value("daypart") else None


def week_ago(phrase: Phrase) -> dt.date:
    return phrase.back(phrase.value("relative") - 7 * phrase.value("which"))


def vague_count(phrase: Phrase) -> dt.date | None:
    """Two or three days ago. In "... two one zero, two days ago" the first number ends a phone number."""
    counts = phrase.values("number")
    is_range = phrase.values("dashed", "or", "to") or 0 < counts[1] - counts[0] <= counts[0]
    return vague(phrase) if is_range else None


def vague(phrase: Phrase) -> dt.date:
    raise ValueError("more than one day is meant")
