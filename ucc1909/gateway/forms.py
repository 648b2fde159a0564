"""A complaint entered field by field, as on a web form or in an app, read by the code that reads an SMS."""

import datetime as dt
from dataclasses import astuple, dataclass, fields
from enum import StrEnum

from ucc1909.complaints.calendar import india_date
from ucc1909.complaints.categories import Category
from ucc1909.complaints.complaint import Grievance
from ucc1909.complaints.senders import Sender, UccType
from ucc1909.gateway.core import shared_reader
from ucc1909.gateway.records import Records
from ucc1909.gateway.turn import storable
from ucc1909.nlp.facts import MAX_TEXT_LENGTH, Expect, Facts, Problem
from ucc1909.nlp.normalise import normalise
from ucc1909.nlp.times import find_times

_CATEGORIES = {str(each.value): each for each in Category}
_UCC_TYPES = {each.value: each for each in UccType}


@dataclass(frozen=True, slots=True, kw_only=True)
class Entry:
    """What was entered, as text. A blank field was left out."""

    sender: str = ""
    ucc_date: str = ""
    ucc_time: str = ""
    description: str = ""
    rtns: str = ""
    category: str = ""
    ucc_type: str = ""


class Fault(StrEnum):
    """What is wrong with a field. Pages translate these codes, and the API returns them."""

    MISSING = "missing"
    INVALID = "invalid"
    TOO_LONG = "too_long"
    FUTURE = "future"
    # The rule book's refusal, which only filing can tell.
    TOO_LATE = "too_late"


class BadEntry(ValueError):
    def __init__(self, faults: dict[str, Fault]) -> None:
        super().__init__(", ".join(f"{name}: {fault}" for name, fault in faults.items()))
        # By field, in the order of `Entry`.
        self.faults = faults


def read_entry(records: Records, entry: Entry) -> Grievance:
    """Raises `BadEntry` with every fault. RTNs, brand and category come from the description too. It only reads."""
    given = {each.name: storable(text).strip() for each, text in zip(fields(Entry), astuple(entry), strict=True)}
    if too_long := {name: Fault.TOO_LONG for name, text in given.items() if len(text) > MAX_TEXT_LENGTH}:
        raise BadEntry(too_long)
    reader, today = shared_reader(), india_date(records.now)

    def read(name: str, expect: Expect) -> Facts:
        return reader.read(given[name], expect, today, headers=records.headers) if given[name] else Facts()

    sender, when = read("sender", Expect.SENDER).sender, read("ucc_date", Expect.DATE)
    told, rtns = read("description", Expect.DESCRIPTION), read("rtns", Expect.RTN)
    time = _time(given["ucc_time"]) if given["ucc_time"] else when.time
    category, stated_type = _CATEGORIES.get(given["category"]), _UCC_TYPES.get(given["ucc_type"].lower())
    ucc_type = (sender and sender.ucc_type) or stated_type or told.ucc_type

    understood = {
        "sender": sender,
        "ucc_date": when.date,
        "ucc_time": time,
        "description": given["description"],
        "rtns": rtns.rtns or rtns.yes_no is False,
        "category": category,
        "ucc_type": stated_type,
    }
    required = {"sender", "ucc_date"} | (
        {"description"} if records.settings.rule_book.needs_description(ucc_type) else set()
    )
    faults = {
        name: Fault.INVALID if given[name] else Fault.MISSING
        for name, value in understood.items()
        if not value and (given[name] or name in required)
    }
    if Problem.FUTURE_DATE in when.problems:
        faults["ucc_date"] = Fault.FUTURE
    if faults:
        raise BadEntry(faults)
    assert sender and when.date
    return Grievance(
        sender=sender,
        ucc_date=when.date,
        ucc_time=time,
        ucc_type=ucc_type,
        description=given["description"] or None,
        rtns=tuple(dict.fromkeys(rtns.rtns + told.rtns)),
        brand=told.brand,
        category=category or told.category,
    )


def as_entered(sender: Sender) -> str:
    """The text that `read_entry` reads back as this sender."""
    return "-".join(filter(None, (sender.prefix, sender.id, sender.suffix)))


def _time(text: str) -> dt.time | None:
    try:
        if ":" in text:
            return dt.time.fromisoformat(text).replace(second=0, microsecond=0, tzinfo=None)
    except ValueError:
        pass
    times = {mention.time for mention in find_times(normalise(text))}
    return times.pop() if len(times) == 1 else None
