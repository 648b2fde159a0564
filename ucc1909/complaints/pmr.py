"""The periodic monthly report: what each row counts, when it is blank, and regulation 27's disincentive."""

import datetime as dt
import re
from calendar import monthrange
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple, Self

from ucc1909.complaints.desk.terms import Remark
from ucc1909.complaints.senders import Telemarketer

TABLES = {Telemarketer.REGISTERED: 1, Telemarketer.UNREGISTERED: 2}
UNKNOWN_AREA, ALL_AREAS = "Unknown", "All service areas"
INSUFFICIENT = (Remark.INSUFFICIENT_DETAILS, Remark.INSUFFICIENT_CONTEXT, Remark.NO_DATE)

MOST_RUPEES = 50_00_000
# The count above which each rate applies.
_RUPEES_EACH = ((1000, 10_000), (100, 5_000), (0, 1_000))


@dataclass(frozen=True, slots=True)
class Month:
    first: dt.date

    @classmethod
    def parse(cls, written: str) -> Self:
        if not (found := re.fullmatch(r"((?:19|2[0-9])[0-9]{2})-(0[1-9]|1[0-2])", written.strip())):
            raise ValueError(f"{written!r} is not a month; write it as YYYY-MM, such as 2026-11")
        return cls(dt.date(int(found[1]), int(found[2]), 1))

    @property
    def last(self) -> dt.date:
        return self.first.replace(day=monthrange(self.first.year, self.first.month)[1])

    @property
    def days(self) -> list[dt.date]:
        return [self.first.replace(day=day) for day in range(1, self.last.day + 1)]


class Source(Enum):
    """Which complaints a row is drawn from, and what dates them."""

    # Our subscribers', by receipt.
    TAP = auto()
    # The desk's against our senders, by the TAP's receipt or by the day of the spam.
    RECEIPT = auto()
    SPAM = auto()


class Fact(NamedTuple):
    table: int
    source: Source
    name: str


class Blank(NamedTuple):
    reason: str


Figure = int | Blank

DESK_OFF = Blank("the desk is off")
DESK_WAS_OFF = Blank("the desk missed complaints against our senders on this day")
DESK_WAS_OFF_SOME_DAYS = Blank("the desk missed complaints against our senders on some days of this month")
_NO_TRAFFIC = Blank("the gateway holds no count of a sender's calls and messages")
_NO_ENTITIES = Blank("the desk keeps findings against senders only")


class Row(NamedTuple):
    """A row that the Code breaks down is several of these, with one letter."""

    table: int
    letter: str
    label: str
    counts: Fact | Blank


def _table(table: int, *rows: tuple[str, str, Source, str] | tuple[str, str, Blank]) -> list[Row]:
    return [Row(table, row[0], row[1], Fact(table, row[2], row[3]) if len(row) == 4 else row[2]) for row in rows]


_BOTH_TABLES = (
    ("a", "Complaints from our subscribers (TAP)", Source.TAP, "complaints"),
    ("b", "Of (a), passed on to the sender's operator, ourselves included", Source.TAP, "transferred"),
    ("c", "Complaints for us to resolve (OAP), by day of receipt", Source.RECEIPT, "complaints"),
    ("d", "Of (c), rejected for too few details", Source.RECEIPT, "insufficient"),
    ("e", "Complaints for us to resolve (OAP), by day of the spam", Source.SPAM, "complaints"),
)
ROWS = (
    *_table(
        1,
        *_BOTH_TABLES,
        ("f", "Senders named in (c)", Source.RECEIPT, "senders"),
        ("g", "Of (c), complaints upheld", Source.RECEIPT, "upheld"),
        ("h", "Of (f), senders found at fault", Source.RECEIPT, "at_fault"),
        ("i", "Of (h), senders restricted while under investigation", Source.RECEIPT, "restricted"),
        ("j", "Commercial calls and messages from each sender in (i)", _NO_TRAFFIC),
        ("k", "Entities other than senders found at fault", _NO_ENTITIES),
        ("l", "Upheld complaints against each sender in (h)", Source.RECEIPT, "upheld"),
        ("m", "Action against the entities in (k)", _NO_ENTITIES),
    ),
    *_table(
        2,
        *_BOTH_TABLES,
        ("f", "Senders named in (e)", Source.SPAM, "senders"),
        ("g", "Of (e), complaints upheld", Source.SPAM, "upheld"),
        ("h", "Of (f), senders found at fault", Source.SPAM, "at_fault"),
        ("i", "Of (h), senders capped or suspended while under investigation", Source.SPAM, "restricted"),
        ("j", "Of (i), senders dealt with for a first violation", Source.SPAM, "first"),
        ("j", "Of (i), senders dealt with for a second violation", Source.SPAM, "second"),
        ("j", "Of (i), senders dealt with for a third or later violation", Source.SPAM, "later"),
        ("k", "Commercial calls and messages from each sender in (h)", _NO_TRAFFIC),
        ("l", "Calls and messages that senders in (f) made beyond their limits", _NO_TRAFFIC),
    ),
)
[BY_SENDER] = (row for row in ROWS if (row.table, row.letter) == (1, "l"))
UPHELD_AGAINST_RTMS = Fact(1, Source.RECEIPT, "upheld")
UNDECIDED_AGAINST_RTMS = Fact(1, Source.RECEIPT, "undecided")


def disincentive(count: int) -> int:
    """Rupees for one service area's month of spam from registered telemarketers, under regulation 27(1)."""
    rupees = 0
    for above, each in _RUPEES_EACH:
        rupees += max(count - above, 0) * each
        count = min(count, above)
    return rupees


def payable(counts: Iterable[int]) -> int:
    """For all service areas together, within the ceiling of regulation 27(2)."""
    return min(sum(map(disincentive, counts)), MOST_RUPEES)


@dataclass(frozen=True, slots=True, kw_only=True)
class Report:
    month: Month
    areas: Sequence[str]
    # By day and area, with None for the whole month and for all areas. Senders don't add up, so totals are counted too.
    counts: Mapping[tuple[dt.date | None, str | None], Counter[Fact]]
    has_desk: bool
    days_missed: frozenset[dt.date]
    # A day's upheld complaints against registered senders, by area and sender. Only one day's are held at a time.
    upheld_on: Callable[[dt.date], Mapping[str, Mapping[str, int]]]

    def figure(self, fact: Fact | Blank, day: dt.date | None = None, area: str | None = None) -> Figure:
        if isinstance(fact, Blank):
            return fact
        if fact.source is not Source.TAP and (blank := self.desk_gap(day)):
            return blank
        return self.counts.get((day, area), Counter())[fact]

    def desk_gap(self, day: dt.date | None = None) -> Blank | None:
        if not self.has_desk:
            return DESK_OFF
        if day is None:
            return DESK_WAS_OFF_SOME_DAYS if self.days_missed else None
        return DESK_WAS_OFF if day in self.days_missed else None

    def senders(self, day: dt.date) -> Mapping[str, Mapping[str, int]]:
        return {} if self.desk_gap(day) else self.upheld_on(day)

    def disincentive(self, area: str | None = None) -> Figure:
        if blank := self.desk_gap():
            return blank
        upheld = {each: self.counts.get((None, each), Counter())[UPHELD_AGAINST_RTMS] for each in self.areas}
        return payable(upheld.values()) if area is None else disincentive(upheld[area])
