"""The ways of naming a day, and the day that each means. They are read day first and point backwards."""

import calendar
import datetime as dt
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ucc1909.nlp.date_tokens import Token

# A date without a year that falls this soon is a slip, not spam from eleven months ago.
_SOON = dt.timedelta(days=31)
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


def keyed(digits: str, today: dt.date) -> dt.date:
    """ddmm, ddmmyy, ddmmyyyy or yyyymmdd."""
    if len(digits) == 8 and digits[4:6] not in ("19", "20"):
        return day_first(int(digits[6:]), int(digits[4:6]), int(digits[:4]), today)
    return day_first(int(digits[:2]), int(digits[2:4]), int(digits[4:]) if digits[4:] else None, today)


def _months_back(date: dt.date, months: int) -> dt.date:
    year, month = divmod(date.year * 12 + date.month - 1 - months, 12)
    return dt.date(year, month + 1, min(date.day, calendar.monthrange(year, month + 1)[1]))


def _in_figures(phrase: Phrase) -> dt.date | None:
    written = next(token.text for token in phrase.tokens if token.kind in ("full_date", "slashed", "dashed"))
    first, month, *rest = map(int, _DIGITS.findall(written))
    if not rest:
        is_date = written != "24/7" and 1 <= first <= 31 and 1 <= month <= 12
        return day_first(first, month, phrase.value("year") or None, phrase.today) if is_date else None
    day, year = (rest[0], first) if first > 99 else (first, rest[0])
    return day_first(day, month, year, phrase.today)


def _keyed(phrase: Phrase) -> dt.date | None:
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


def _named_month(phrase: Phrase) -> dt.date | None:
    day, *numbers = phrase.values("number", "ordinal")
    if numbers:
        # Unless it is tied on (5-Dec-19), a far-off number is no year: "March 18, nine thirty".
        tied = len(numbers) == 1 and phrase.tokens[-2].text in ("-", "/", "'") and len(phrase.tokens[-1].text) == 2
        if numbers[:-1] not in ([], [20]) or not (tied or abs(2000 + numbers[-1] - phrase.today.year) <= 1):
            return None
    if day > 39:
        return None
    return day_first(day, phrase.value("month"), _year(phrase, numbers), phrase.today)


def _spoken_figures(phrase: Phrase) -> dt.date | None:
    day, month, *numbers = phrase.values("number", "ordinal")
    year = _year(phrase, numbers)
    if day > 31 or month > 12 or (year is not None and abs(year % 100 - phrase.today.year % 100) > 1):
        return None
    return day_first(day, month, year, phrase.today)


def _day_of_near_month(phrase: Phrase) -> dt.date:
    month = _months_back(phrase.today, -phrase.value("which", "past"))
    return month.replace(day=phrase.value("number", "ordinal"))


def day_alone(phrase: Phrase) -> dt.date | None:
    day = phrase.value("number", "ordinal")
    for back in range(3):
        month = _months_back(phrase.today, back)
        if 1 <= day <= (calendar.monthrange(month.year, month.month)[1] if back else month.day):
            return month.replace(day=day)
    return None


def _day_with_weekday(phrase: Phrase) -> dt.date | None:
    date = day_alone(phrase)
    # "That one Tuesday" and "ek mangalvar" name no first of the month.
    if phrase.tokens[0].text in ("one", "ek", "एक") or phrase.tokens[-1].text in ("one", "ek", "एक"):
        return None
    if date and date.weekday() == phrase.weekday:
        return date
    if phrase.values("ordinal", "tarikh"):
        raise ValueError("the weekday and the day disagree")
    return None


def _nth_weekday(phrase: Phrase) -> dt.date | None:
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


def _weekday_of_week(phrase: Phrase) -> dt.date:
    return phrase.back(phrase.today.weekday() - phrase.weekday - 7 * sum(phrase.values("which", "past")))


def _weekday(phrase: Phrase) -> dt.date:
    back = (phrase.today.weekday() - phrase.weekday) % 7
    shifts = phrase.values("which", "past")
    if 1 in shifts:
        return phrase.back(back - 7)
    # Nobody calls today "last Monday", nor an earlier day of this week that "yesterday" would name.
    just_gone = back == 1 and phrase.today.weekday() > 0 and not phrase.values("this", "past")
    if shifts and (back == 0 or just_gone):
        back += 7
    return phrase.back(back + 7 * max(len(shifts) - 1, 0))


def _counted_from(phrase: Phrase) -> dt.date | None:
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
    sign = -1 if phrase.values("after", "in") or not phrase.values("ago", "before", "pehle") else 1
    start = _weekday(phrase) if phrase.values("weekday") else phrase.back(phrase.value("relative"))
    return _months_back(start, sign * months) - dt.timedelta(sign * days)


def _hours_ago(phrase: Phrase) -> dt.date | None:
    """The time of day is unknown here, so only a few hours or whole days say which day it was."""
    days, minutes = divmod(phrase.value("number") * phrase.value("minutes"), 24 * 60)
    return phrase.back(days) if minutes <= 6 * 60 else None


def _relative(phrase: Phrase) -> dt.date:
    return phrase.back(phrase.value("relative") - phrase.value("which", "past"))


def _vague(phrase: Phrase) -> dt.date:
    raise ValueError("more than one day is meant")


_SYMBOLS: dict[str, str] = {}
_PARTS = {
    "DAY": "(number|ordinal)",
    "WEEKDAY": "(weekday|short_weekday)",
    "WHICH": "(this? (which|past)|this)",
    "DAY_MONTH": "the? DAY (tarikh|day)? gap? of? gap? month",
    "MONTH_DAY": "month gap? of? the? DAY (?!counted|day|minutes) tarikh?",
    "YEAR": "gap? (of|in)? (year|WHICH months)",
    "SPAN": "((number|a|a? couple of?) (day|week|months) gap? and?){1,3}",
    "UNCOUNTED": "(?!counted|day|week|months|minutes)",
}


class Rule:
    """A regular expression over kinds of token. One that is not `sure` is a date only in answer to "what date?"."""

    def __init__(self, pattern: str, resolve: Resolver, *, sure: bool = True) -> None:
        while (expanded := re.sub(r"[A-Z_]{3,}", lambda name: _PARTS[name[0]], pattern)) != pattern:
            pattern = expanded
        symbols = re.sub(r"[a-z_]+", lambda kind: _SYMBOLS.setdefault(kind[0], chr(0x100 + len(_SYMBOLS))), pattern)
        self.pattern = re.compile(symbols.replace(" ", ""))
        self.resolve = resolve
        self.sure = sure


# At each token the first rule that gives a date wins.
_RULES = [
    Rule("(WEEKDAY gap?)? full_date", _in_figures),
    Rule("(dashed|number (or|to|gap)? number) (day|week) (ago|before|pehle)", _vague),
    Rule("(DAY (or|to|and) the? DAY|dashed) of? (month|tarikh)", _vague),
    Rule("year gap? (month gap? DAY|DAY gap? month) (?!gap? year)", _named_month),
    Rule("(WHICH? WEEKDAY gap?)? (DAY_MONTH|MONTH_DAY) YEAR", _named_month),
    Rule("(WHICH? WEEKDAY gap?)? (DAY_MONTH|MONTH_DAY) gap? number number UNCOUNTED", _named_month),
    Rule("(WHICH? WEEKDAY gap?)? (DAY_MONTH|MONTH_DAY) gap? number UNCOUNTED", _named_month),
    Rule("the? ordinal WEEKDAY (of|in) (the? WHICH? months|month year?)", _nth_weekday),
    Rule("(WHICH months|month) of (ordinal|pehle) WEEKDAY", _nth_weekday),
    Rule("(WHICH? WEEKDAY gap?)? (DAY_MONTH|MONTH_DAY)", _named_month),
    Rule("the? DAY (tarikh|day)? (of|in)? the? WHICH months", _day_of_near_month),
    Rule("WHICH months gap? (of|on)? the? DAY UNCOUNTED tarikh?", _day_of_near_month),
    Rule("WHICH? WEEKDAY gap? the? DAY UNCOUNTED tarikh?", _day_with_weekday),
    Rule("the? (ordinal|pehle) weekday", _nth_weekday, sure=False),
    Rule("the? DAY (tarikh ko?)? gap? WEEKDAY", _day_with_weekday),
    Rule("(which to)? WHICH week gap? (of|on)? WEEKDAY", _weekday_of_week),
    Rule("WEEKDAY gap? (of|in)? the? WHICH week", _weekday_of_week),
    Rule("(SPAN|the? day) (before|after|se) (relative|WHICH? weekday)", _counted_from),
    Rule("(relative|weekday) (se|of) (SPAN|day) (pehle|after)", _counted_from),
    Rule("SPAN (ago|before|pehle|after|se now)", _counted_from),
    Rule("(number|a|a? few|a? couple of?) minutes (ago|before|pehle)", _hours_ago),
    Rule("the? day before", _counted_from, sure=False),
    Rule("in SPAN", _counted_from, sure=False),
    Rule("(which to?)? WHICH WEEKDAY", _weekday),
    Rule("weekday|(?<=on) short_weekday|short_weekday (?=ko|daypart|clock)", _weekday),
    Rule("relative|(which|past|this) daypart|just now|now now", _relative),
    Rule("the? WHICH day (?!of)|now|(?<!word) daypart", _relative, sure=False),
    Rule("(WEEKDAY gap?)? slashed UNCOUNTED year?", _in_figures),
    Rule("(?<=on|date) dashed UNCOUNTED|dashed (?=ko)", _in_figures),
    Rule("(?<=on) the? number (?=gap? at? clock)", day_alone),
    Rule("DAY tarikh|(?<=on|date) the? ordinal UNCOUNTED|DAY (?=ko)", day_alone),
    Rule("short_weekday", _weekday, sure=False),
    Rule("dashed UNCOUNTED year?", _in_figures, sure=False),
    Rule("keyed", _keyed, sure=False),
    Rule(
        "(?<!number|figure) DAY gap? of? number gap? (year|number number?)(?!number|figure)",
        _spoken_figures,
        sure=False,
    ),
    Rule("^DAY gap? of? number gap?$", _spoken_figures, sure=False),
    Rule("(?<!a|number) the? ordinal UNCOUNTED (?!of|word)|the ordinal (?=word)", day_alone, sure=False),
    Rule(
        "(?<=on|the|date|tarikh|no|nahi) number UNCOUNTED (?!word|number|figure)|^number gap?$", day_alone, sure=False
    ),
]
_ANY_RULE = re.compile("|".join(rule.pattern.pattern for rule in _RULES))


@dataclass(frozen=True, slots=True)
class Reading:
    """Tokens `first` up to `last` name a day; `date` is None if there is no such day."""

    first: int
    last: int
    date: dt.date | None
    rule: Rule


def readings(tokens: list[Token], today: dt.date) -> Iterator[Reading]:
    kinds = "".join(_SYMBOLS.get(token.kind, "-") for token in tokens)
    position = 0
    while found := _ANY_RULE.search(kinds, position):
        reading = _reading_at(found.start(), kinds, tokens, today)
        position = reading.last if reading else found.start() + 1
        if reading:
            yield reading


def _reading_at(first: int, kinds: str, tokens: list[Token], today: dt.date) -> Reading | None:
    for rule in _RULES:
        if match := rule.pattern.match(kinds, first):
            try:
                if date := rule.resolve(Phrase(tokens[first : match.end()], today)):
                    return Reading(first, match.end(), date, rule)
            except (ValueError, OverflowError):
                return Reading(first, match.end(), None, rule)
    return None
