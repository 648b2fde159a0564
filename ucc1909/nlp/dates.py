"""The dates in a text, and the one that an answer means."""

import datetime as dt
import re
from contextlib import suppress
from dataclasses import replace

from ucc1909.complaints.values import value
from ucc1909.nlp.date_grammar import Reading, readings
from ucc1909.nlp.date_meanings import day_alone, day_first, keyed, latest_weekday, passing_today
from ucc1909.nlp.date_tokens import Token, date_tokens, may_name_a_day
from ucc1909.nlp.facts import Problem
from ucc1909.nlp.speech import spoken_digits

_STANDARD = re.compile(r"([0-9]{1,2})[/.-]([0-9]{1,2})[/.-]([1-9][0-9]{3}|[0-9]{2})")
_KEYED = re.compile(r"\s*((?:[0-9]{2}){2,4})[\s#.]*")


@value
class DateMention:
    """A span of text that names a day. An invalid or future one has a problem in place of its date."""

    start: int
    end: int
    date: dt.date | None
    problem: Problem | None = None


def find_dates(text: str, today: dt.date, *, speech: bool = False) -> list[DateMention]:
    """Whatever is a date even unasked. A self-correction ("Friday, no, Saturday") is one mention."""
    if not may_name_a_day(text):
        return []
    tokens = date_tokens(text, speech=speech)
    return [_spanning(reading, tokens, today) for reading in _meant(tokens, today) if reading.rule.sure]


def read_date(text: str, today: dt.date, *, speech: bool = False) -> DateMention | None:
    """The one date that a field or an answer to "what date?" means; None if it has none, or rivals."""
    try:
        if standard := _STANDARD.fullmatch(text):
            date = day_first(int(standard[1]), int(standard[2]), int(standard[3]), today)
            return _mention(0, len(text), date, today)
        if digits := _KEYED.fullmatch(text):
            return _mention(*digits.span(1), keyed(digits[1], today), today)
    except (ValueError, OverflowError):
        return _mention(0, len(text), None, today)
    tokens = date_tokens(text, speech=speech)
    found = _meant(tokens, today)
    if not found and (digits := _KEYED.fullmatch(spoken_digits(text))):
        with suppress(ValueError, OverflowError):
            return _mention(0, len(text), keyed(digits[1], today), today)
    kinds = {token.kind for token in tokens}
    sure = [reading for reading in found if reading.rule.sure]
    if (sure and "or" not in kinds) or (not sure and "doubt" in kinds):
        found = sure
    found = [reading for reading in found if reading.rule.resolve is not passing_today] or found
    if "or" not in kinds:
        found = _without_echoed_weekday(found)
    if len({reading.date for reading in found}) != 1:
        return None
    return _spanning(found[0], tokens, today)


def _without_echoed_weekday(found: list[Reading]) -> list[Reading]:
    """In "1 March, a Monday" the weekday describes the date, and isn't the latest Monday."""
    dated = [reading for reading in found if reading.rule.resolve is not latest_weekday]
    weekdays = {reading.date and reading.date.weekday() for reading in found}
    return dated if dated and len(weekdays) == 1 else found


def _meant(tokens: list[Token], today: dt.date) -> list[Reading]:
    """The readings left once those that the speaker denies or corrects are taken out."""
    meant: list[Reading] = []
    for reading in readings(tokens, today):
        if _denied(reading, tokens):
            continue
        if meant and _corrects(tokens[meant[-1].last : reading.first]):
            meant[-1] = _corrected(meant[-1], reading, tokens)
        else:
            meant.append(reading)
    return [reading for reading in meant if not _withdrawn(reading, tokens)]


def _denied(reading: Reading, tokens: list[Token]) -> bool:
    before = [token.kind for token in tokens[max(reading.first - 2, 0) : reading.first] if token.kind != "on"]
    return before[-1:] == ["not"]


def _withdrawn(reading: Reading, tokens: list[Token]) -> bool:
    """Hindi denies after the word: "kal nahi". A verb after that is what is denied: "kal nahi uthaya"."""
    after = [token.kind for token in tokens[reading.last : reading.last + 3] if token.kind != "ko"]
    return after[:1] == ["nahi"] and after[1:2] != ["word"]


def _corrects(between: list[Token]) -> bool:
    kinds = [token.kind for token in between[:12]]
    if len(between) > 10 or {"figure", "or", "and", "counted"} & set(kinds):
        return False
    # The cue comes at once, and little follows it: "no, I mean it was".
    cue = next((at for at, kind in enumerate(kinds) if kind in ("no", "nahi")), None)
    return cue is not None and kinds[:cue].count("word") <= 1 and kinds[cue:].count("word") <= 3


def _corrected(wrong: Reading, right: Reading, tokens: list[Token]) -> Reading:
    date = right.date
    named_month = any(token.kind == "month" for token in tokens[max(wrong.first, wrong.last - 12) : wrong.last])
    if date and wrong.date and named_month and right.rule.resolve is day_alone:
        # "15 November, sorry, the 16th" stays in November.
        with suppress(ValueError):
            date = wrong.date.replace(day=date.day)
    elif wrong.date and [token.kind for token in tokens[right.first : right.last]] == ["the", "day", "before"]:
        date = wrong.date - dt.timedelta(1) if wrong.date > dt.date.min else None
    return replace(right, first=wrong.first, date=date, rule=wrong.rule if wrong.rule.sure else right.rule)


def _spanning(reading: Reading, tokens: list[Token], today: dt.date) -> DateMention:
    return _mention(tokens[reading.first].start, tokens[reading.last - 1].end, reading.date, today)


def _mention(start: int, end: int, date: dt.date | None, today: dt.date) -> DateMention:
    if date is None:
        return DateMention(start, end, None, Problem.BAD_DATE)
    if date > today:
        return DateMention(start, end, None, Problem.FUTURE_DATE)
    return DateMention(start, end, date)
