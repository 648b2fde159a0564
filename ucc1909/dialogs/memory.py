"""What is remembered of a subscriber between turns. It is stored, so a change here must still read old snapshots."""

import datetime as dt
from dataclasses import dataclass, field
from typing import Literal

from pydantic import TypeAdapter

from ucc1909.complaints.categories import Category
from ucc1909.complaints.complaint import Channel, Grievance
from ucc1909.complaints.senders import Sender, UccType
from ucc1909.complaints.values import value
from ucc1909.nlp.corrections import Slot
from ucc1909.nlp.facts import Facts

IDLE = "idle"
# After this many turns that lead nowhere, such turns get no text. That ends any exchange between two machines.
MOST_STALLS = 8


@dataclass(slots=True)
class Draft:
    """A complaint being gathered."""

    started_at: dt.datetime
    sender: Sender | None = None
    date: dt.date | None = None
    time: dt.time | None = None
    description: str | None = None
    rtns: tuple[str, ...] = ()
    brand: str | None = None
    category: Category | None = None
    ucc_type: UccType | None = None
    # In the order given, skipped ones too, so that "back" knows where to go.
    answered: list[Slot] = field(default_factory=list)
    # Until it is read back and confirmed, what a recogniser heard may be someone else's number.
    sender_was_spoken: bool = False
    needs_confirming: bool = False
    from_call: bool = False
    # When only the RTN was left to ask for.
    completed_at: dt.datetime | None = None

    @property
    def is_empty(self) -> bool:
        return not (self.sender or self.date or self.description)

    def take(self, facts: Facts, *, spoken: bool = False) -> None:
        """Fill what is still missing, and overwrite nothing."""
        if facts.sender and not self.sender:
            self.sender, self.sender_was_spoken = facts.sender, spoken
            self.settle(Slot.SENDER)
        if facts.date and not self.date:
            self.date = facts.date
            self.settle(Slot.DATE)
        if facts.description and not self.description:
            self.description, self.brand = facts.description, facts.brand
            self.category = facts.category or self.category
            self.settle(Slot.DESCRIPTION)
        self.rtns = tuple(dict.fromkeys(self.rtns + facts.rtns))
        self.time = self.time or facts.time
        self.category = self.category or facts.category
        self.ucc_type = self.ucc_type or facts.ucc_type

    def settle(self, slot: Slot) -> None:
        if slot not in self.answered:
            self.answered.append(slot)

    def forget(self, slot: Slot) -> None:
        self.answered = [each for each in self.answered if each is not slot]
        match slot:
            case Slot.SENDER:
                self.sender, self.sender_was_spoken = None, False
            case Slot.DATE:
                self.date = None
            case Slot.DESCRIPTION:
                self.description = self.brand = self.category = None
                if Slot.RTN not in self.answered:
                    self.rtns = ()
            case Slot.RTN:
                self.rtns = ()

    def grievance(self) -> Grievance:
        assert self.sender and self.date
        return Grievance(
            sender=self.sender,
            ucc_date=self.date,
            ucc_time=self.time,
            ucc_type=self.sender.ucc_type or self.ucc_type,
            description=self.description,
            rtns=self.rtns,
            brand=self.brand,
            category=self.category,
        )


@dataclass(slots=True)
class Dialog:
    """Where the SMS thread, or one call, stands."""

    state: str = IDLE
    draft: Draft | None = None
    due_at: dt.datetime | None = None
    failures: int = 0
    silences: int = 0
    inputs: int = 0
    # What the pending question is about: a complaint, preference codes, or a list to pick from.
    urn: str | None = None
    codes: tuple[int, ...] = ()
    choices: tuple[str, ...] = ()


@value
class Part:
    text: str
    place: int | None = None


@dataclass(slots=True)
class Offer:
    """A complaint drawn up from a mail, or from a suspicion of the operator's, that awaits the subscriber's word."""

    grievance: Grievance
    channel: Channel
    made_at: dt.datetime
    is_feedback: bool = False
    asked_at: dt.datetime | None = None
    follows_dialog: bool = False


@dataclass(slots=True)
class Memory:
    version: Literal[1]
    language: str = "en"
    # Asked for by name, and so not changed by the script of a message.
    language_is_chosen: bool = False
    call_language: str | None = None
    # How to reach the subscriber when they have not just written.
    channel: Channel = Channel.SMS
    carrier: str | None = None
    thread: Dialog = field(default_factory=Dialog)
    calls: dict[str, Dialog] = field(default_factory=dict)
    # Unfinished complaints that something else interrupted, the newest last.
    parked: list[Draft] = field(default_factory=list)
    offers: list[Offer] = field(default_factory=list)
    offers_due_at: dt.datetime | None = None
    # The last exchange of texts, by which parts of one SMS and echoes of our own are known.
    texted_at: dt.datetime | None = None
    parts: tuple[Part, ...] = ()
    exchange_hashes: tuple[int, ...] = ()
    last_urn: str | None = None
    # From the timer that filed a complaint without its RTN until the next text, which may be the late answer.
    rtn_lapsed: bool = False
    our_last_texts: tuple[str, ...] = ()
    stalls: int = 0
    last_counted_at: dt.datetime | None = None
    turns_this_sitting: int = 0

    @property
    def due_at(self) -> dt.datetime | None:
        timers = (self.offers_due_at, self.thread.due_at, *(call.due_at for call in self.calls.values()))
        return min(filter(None, timers), default=None)

    @classmethod
    def load(cls, snapshot: str | None) -> "Memory":
        return _SNAPSHOT.validate_json(snapshot) if snapshot else cls(version=1)

    def dump(self) -> str:
        return _SNAPSHOT.dump_json(self, exclude_defaults=True).decode()


_SNAPSHOT = TypeAdapter(Memory)
