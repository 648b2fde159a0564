"""The ways of naming a day, as patterns over kinds of token."""

import datetime as dt
import re
from collections.abc import Iterator
from dataclasses import dataclass

from ucc1909.nlp import date_meanings as days
from ucc1909.nlp.date_meanings import Phrase, Resolver
from ucc1909.nlp.date_tokens import Token

_SYMBOLS: dict[str, str] = {}
_PARTS = {
    "DAY": "(number|ordinal)",
    "WEEKDAY": "(weekday|short_weekday)",
    "WHICH": "(this? (which|past)|this)",
    "DAY_MONTH": "the? DAY (tarikh|day)? gap? of? gap? month",
    "MONTH_DAY": "(?<!subject) month gap? of? the? DAY (?!counted|day|minutes) tarikh?",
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
    Rule("(WEEKDAY gap?)? full_date", days.in_figures),
    Rule("(dashed|number (or|to|gap)? number) (day|week) (ago|before|pehle)", days.vague_count),
    # "Today is ago" is "two days ago" misheard, and "Friday before last" is either of two.
    Rule("relative this ago|weekday before which (?!weekday|week|months)", days.vague),
    Rule("(DAY (or|to|and) the? DAY|dashed) of? (month|tarikh)", days.vague),
    Rule("year gap? (month gap? DAY|DAY gap? month) (?!gap? year)", days.named_month),
    Rule("(WHICH? WEEKDAY gap?)? (DAY_MONTH|MONTH_DAY) YEAR", days.named_month),
    Rule("(WHICH? WEEKDAY gap?)? (DAY_MONTH|MONTH_DAY) gap? number number UNCOUNTED", days.named_month),
    Rule("(WHICH? WEEKDAY gap?)? (DAY_MONTH|MONTH_DAY) gap? number UNCOUNTED", days.named_month),
    Rule("the? ordinal WEEKDAY (of|in) (the? WHICH? months|month year?)", days.nth_weekday),
    Rule("(WHICH months|month) of (ordinal|pehle) WEEKDAY", days.nth_weekday),
    Rule("(WHICH? WEEKDAY gap?)? (DAY_MONTH|MONTH_DAY)", days.named_month),
    Rule("the? which (day|weekday) of (month|the? WHICH months)", days.month_end),
    Rule("(month|WHICH months) of which (day|weekday|tarikh)", days.month_end),
    Rule("month of ordinal day", days.named_month),
    Rule("the? DAY (tarikh|day)? (of|in)? the? WHICH months", days.day_of_near_month),
    Rule("WHICH months gap? (of|on)? the? DAY UNCOUNTED tarikh?", days.day_of_near_month),
    Rule("WHICH? WEEKDAY gap? the? DAY UNCOUNTED tarikh?", days.day_with_weekday),
    Rule("the? (ordinal|pehle) weekday", days.nth_weekday, sure=False),
    Rule("the? DAY (tarikh ko?)? gap? WEEKDAY", days.day_with_weekday),
    Rule("(which to)? WHICH week gap? (of|on)? WEEKDAY", days.weekday_of_week),
    Rule("WEEKDAY gap? (of|in)? the? WHICH week", days.weekday_of_week),
    Rule("(number|a) week (ago|pehle) gap? on? weekday|weekday gap? (number|a) week ago", days.weekday_of_week),
    Rule("(SPAN|the? day) (before|after|se) (relative|WHICH? weekday)", days.counted_from),
    Rule("(relative|weekday) (se|of) (SPAN|day) (pehle|after)", days.counted_from),
    Rule("the? daypart before (which|relative)", days.day_before_yesterday),
    Rule("(relative|this day) which week", days.week_ago),
    Rule("SPAN (ago relative?|before|pehle|after|se now)", days.counted_from),
    Rule("(number|a|a? few|a? couple of?) minutes (ago|before|pehle)", days.hours_ago),
    # In Indian English "day before" is short for "day before yesterday".
    Rule("day before", days.day_before_yesterday, sure=False),
    Rule("the day before|(in|before|been) SPAN|SPAN elapsed", days.counted_from, sure=False),
    Rule("before relative|relative (se|of) pehle", days.counted_from, sure=False),
    Rule("(which to?)? WHICH WEEKDAY", days.latest_weekday),
    Rule("weekday|(?<=on) short_weekday|short_weekday (?=ko|daypart|clock)", days.latest_weekday),
    Rule("which? relative|(which|past|this) daypart|just now|now now", days.relative),
    Rule("the? WHICH day (?!of)", days.relative, sure=False),
    Rule("now|(?<!word) daypart", days.passing_today, sure=False),
    Rule("(WEEKDAY gap?)? slashed UNCOUNTED year?", days.in_figures),
    Rule("(?<=on|date) dashed UNCOUNTED|dashed (?=ko)", days.in_figures),
    Rule("(?<=on) the? number (?=gap? at? clock)", days.day_alone),
    Rule("DAY tarikh|(?<=on|date) the? ordinal UNCOUNTED|DAY (?=ko|of daypart)", days.day_alone),
    Rule("(?<!subject) short_weekday", days.latest_weekday, sure=False),
    Rule("feast", days.feast, sure=False),
    Rule("year gap? number gap? number UNCOUNTED", days.year_first, sure=False),
    Rule("dashed UNCOUNTED year?", days.in_figures, sure=False),
    Rule("keyed", days.keyed_figures, sure=False),
    Rule(
        "(?<!number|figure) DAY gap? of? DAY gap? (year|number number?)(?!number|figure)",
        days.spoken_figures,
        sure=False,
    ),
    Rule("^DAY gap? of? number gap?$", days.spoken_figures, sure=False),
    Rule("(?<!a|number) the? ordinal UNCOUNTED (?!of|word)|the ordinal (?=word)", days.day_alone, sure=False),
    Rule(
        "(?<=on) number (?=word|subject)|(?<!number|figure|clock) number (?=at (clock|number))",
        days.day_alone,
        sure=False,
    ),
    Rule(
        "(?<=on|the|date|tarikh|no|nahi) number UNCOUNTED (?!word|number|figure)|^number gap?$",
        days.day_alone,
        sure=False,
    ),
]
_ANY_RULE = re.compile(f"(?![-{_SYMBOLS['word']}])(?:{'|'.join(rule.pattern.pattern for rule in _RULES)})")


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
