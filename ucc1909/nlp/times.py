"""The times of day in a text. One that could be morning or evening is left out."""

import datetime as dt
import re
from dataclasses import dataclass

from ucc1909.nlp.vocabulary import CARDINALS, LETTER, fold

# Each part of the day, and the first of the twelve hours that it can mean.
_PARTS = {
    word: first_hour
    for first_hour, words in {
        1: "morning mrng subah subha savere sawere सुबह सवेरे तड़के",
        7: "din दिन",
        10: "afternoon noon dopahar dopehar dopeher दोपहर",
        12: "evening evng eve shaam sham शाम",
        18: "night tonight nite midnight raat rat रात",
    }.items()
    for word in fold(words).split()
}
# Minutes from the hour that follows.
_FRACTIONS = {
    word: minutes
    for minutes, words in {
        30: "half past|sadhe|saadhe|sade|saade|साढे",
        15: "quarter past|sava|sawa|सवा",
        -15: "quarter to|paune|pone|पौने",
    }.items()
    for word in words.split("|")
}
_HALVES = {"dedh": 1, "डेढ": 1, "dhai": 2, "dhaai": 2, "ढाई": 2}


def _any_of(words: list[str] | dict[str, int]) -> str:
    """Matches folded words however their nukta and nasal sign are written."""
    pattern = "|".join(sorted(words, key=len, reverse=True)).replace(" ", r"\ ")
    return re.sub("([ढडजफ])", r"\1़?", pattern).replace("ं", "[ंँ]")


_END = rf"(?![{LETTER}\d])"
_PART = _any_of(_PARTS)
_HOUR_WORD = _any_of([word for word, value in CARDINALS.items() if 1 <= value <= 12])
_UNIT_WORD = _any_of([word for word, value in CARDINALS.items() if 1 <= value <= 9])
_MINUTE_WORD = _any_of([word for word, value in CARDINALS.items() if 10 <= value <= 59])
_MINUTES = rf"[0-5]\d|(?:{_MINUTE_WORD})(?:[ -](?:{_UNIT_WORD}))?"
# Every time has one of these, and looking for them is many times quicker than looking for a time.
_HINT = re.compile(
    rf"\d(?:[:.]\d\d|\ ?h|\ ?[ap]\.?\ ?m)|\ [ap]\.?\ ?m\b|clock|baj|bje|बज|{_any_of(_PARTS)}".replace("\\ ", " ")
)
_TIME = re.compile(
    rf"""
    (?:(?<![{LETTER}\d])|(?<=\dT))
    (?:(?P<part_before>{_PART}),?\ (?:(?:ko|ke|me|mein|को|के|में)\ )?)?
    (?P<lead>(?:(?:at|around|about|time:?|kareeb|karib|lagbhag|करीब|लगभग)\ ){{1,2}})?
    (?<!\d[/.:])(?<![+₹])
    (?:
        (?P<military>[0-2]\d[0-5]\d)\ ?(?:hrs|hours|h)
      | (?P<half>{_any_of(_HALVES)})
      | (?:
            (?P<fraction>{_any_of(_FRACTIONS)})[ ]
          | (?P<offset>{_MINUTES}|5|five)\ (?:min(?:ute)?s?\ )?(?P<side>past|to)[ ]
        )?
        (?P<hour>\d\d?|{_HOUR_WORD})
        (?:
            (?P<mark>[:.])(?P<minute>\d\d)(?::\d\d)?
          | (?P<past>\ (?:baj\ ?kar|baj\ ?ke|बज\ ?कर|बजके))?
            [ -](?P<said>{_MINUTES}|oh\ (?:{_UNIT_WORD})|(?(past)(?:\d|{_UNIT_WORD})|(?!)))
            (?:\ (?:minute|min|मिनट))?
          | (?P<joined>[0-5]\d)(?=\ ?[ap]\.?m\b)
        )?
    )
    (?![/.:]\d)
    (?:\ ?(?P<meridiem>[ap])(?:\.\ ?m\.?|\ ?m)|\ ?(?P<hours>hrs)|\ ?(?P<oclock>o'?\ ?clock|baje|bje|बजे))?{_END}
    (?:,?\ (?P<link>in\ the\ |at\ |this\ |last\ |yesterday\ )?(?P<part_after>{_PART}){_END})?
    """,
    re.VERBOSE | re.IGNORECASE,
)
_NAMED = re.compile(r"\b(?:at|around|about|12) (?:(?P<noon>noon|midday)|midnight)\b", re.IGNORECASE)
_CORRECTION = re.compile(r"[ ,.-]{0,4}(?:(?:no|sorry|i mean|actually|nahi|नहीं)[ ,.-]{1,3}){1,3}", re.IGNORECASE)
_MONTH_BEFORE = re.compile(r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}[ ,.-]{1,2}$", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class TimeMention:
    start: int
    end: int
    time: dt.time


def find_times(text: str) -> list[TimeMention]:
    if not _HINT.search(text.lower()):
        return []
    mentions: list[TimeMention] = []
    position = 0
    while match := _TIME.search(text, position):
        # In "December 10 11 pm" the 10 is the day.
        is_day = match["said"] and _MONTH_BEFORE.search(text, max(match.start() - 12, 0), match.start())
        if not is_day and (time := _time(match)) is not None:
            start = match.start()
            if mentions and _CORRECTION.fullmatch(text, mentions[-1].end, start):
                start = mentions.pop().start
            mentions.append(TimeMention(start, match.end(), time))
            position = match.end()
        else:
            position = match.end("hour") if match["said"] else match.end()
    if mentions:
        return mentions
    return [TimeMention(*named.span(), dt.time(12 if named["noon"] else 0)) for named in _NAMED.finditer(text)]


def _time(match: re.Match[str]) -> dt.time | None:
    hour, minute = _face(match)
    if hour > 23 or minute > 59 or (match["said"] and hour > 12):
        return None
    part = _PARTS.get(fold(match["part_before"] or match["part_after"] or ""))
    marked = any(match[name] for name in ("oclock", "lead", "past", "fraction", "side", "link")) or match["mark"] == ":"
    if meridiem := match["meridiem"]:
        afternoon = meridiem in "pP"
        if hour > 12 and not (afternoon and match["mark"]):
            return None
        hour = hour % 12 + 12 * afternoon
    elif part is not None and (marked or match["mark"]) and 1 <= hour <= 12:
        hour = (part + (hour - part) % 12) % 24
    elif not _on_24_hour_clock(match, hour):
        return None
    minutes = hour * 60 + minute + _FRACTIONS.get(fold(match["fraction"] or ""), 0)
    if match["side"]:
        offset = _number(match["offset"])
        # "10 to 6 pm" may be opening hours.
        if match["side"].lower() == "to" and (offset > 25 or offset % 5 or (offset <= 12 and not match["lead"])):
            return None
        minutes += offset if match["side"].lower() == "past" else -offset
    return dt.time(minutes // 60 % 24, minutes % 60)


def _face(match: re.Match[str]) -> tuple[int, int]:
    """The hour and minute as they were said."""
    if match["military"]:
        return divmod(int(match["military"]), 100)
    if match["half"]:
        return _HALVES.get(fold(match["half"]), 99), 30
    return _number(match["hour"]), _number(match["minute"] or match["joined"] or match["said"] or "0")


def _number(words: str) -> int:
    return sum(int(word) if word.isdigit() else CARDINALS.get(word, 0) for word in re.split("[ -]", fold(words)))


def _on_24_hour_clock(match: re.Match[str], hour: int) -> bool:
    """14:05, 09:30 and a bare 10:30, as phones show them; not 4:30, "10:30 baje" or the price 14.05."""
    if match["military"] or (match["mark"] and match["hours"]):
        return True
    if match["mark"] == ":":
        return hour > 12 or match["hour"].startswith("0") or (hour >= 10 and not match["oclock"])
    return hour > 12 and bool(match["oclock"] or (match["mark"] and match["lead"]))
