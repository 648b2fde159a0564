"""One mail, one transaction: it is stored with the SMS and the reply that it causes."""

import datetime as dt
import re
from dataclasses import dataclass, replace
from enum import StrEnum

from ucc1909.adapters.store import intake
from ucc1909.adapters.store.database import lock
from ucc1909.complaints.calendar import india_date
from ucc1909.complaints.complaint import Channel, Grievance
from ucc1909.complaints.numbers import national
from ucc1909.gateway.channels.mail.labels import COMPLAINANT
from ucc1909.gateway.channels.mail.letters import Letter
from ucc1909.gateway.channels.mail.reading import Draft, read_letter
from ucc1909.gateway.channels.mail.replies import answered_keys, queue_reply
from ucc1909.gateway.forms import BadEntry, Entry, read_entry
from ucc1909.gateway.offers import offer
from ucc1909.gateway.records import Records
from ucc1909.gateway.send_limits import may_text

# To one address. This ends a loop with a machine that doesn't say that it is one.
REPLIES_A_DAY = 10
_NEEDED = (COMPLAINANT, "sender", "ucc_date", "description")
_PLAIN_ADDRESS = re.compile(
    r"(?!.*=\?)(?=.{,254}\Z)[\w!#$%&'*+/=?^`{|}~-]+(\.[\w!#$%&'*+/=?^`{|}~-]+)*@[\w-]+(\.[\w-]+)*", re.ASCII
)


class Outcome(StrEnum):
    OFFERED = "offered"
    # An answer to our reply, such as thanks, that leaves the offer as it was.
    UNCHANGED = "unchanged"
    INCOMPLETE = "incomplete"
    TOO_LATE = "too_late"
    LIMITED = "limited"
    AUTOMATIC = "automatic"
    # These two are not stored. The mail server keeps a deferred mail and tries again.
    REPEATED = "repeated"
    DEFERRED = "deferred"


@dataclass(frozen=True, slots=True)
class Understanding:
    draft: Draft
    missing: tuple[str, ...] = ()
    # None if anything is missing.
    grievance: Grievance | None = None
    is_already_offered: bool = False


def understand(records: Records, letter: Letter, return_path: str) -> Understanding:
    """It only reads, so a long mail holds up nobody's writing."""
    if letter.is_automatic:
        return Understanding({})
    outcome, earlier = intake.latest_mail(records.connection, return_path.lower(), answered_keys(letter))
    draft = read_letter(letter, earlier, records.now, records.headers)
    complainant = draft.get(COMPLAINANT)
    if complainant and draft.get("sender") == complainant:
        # One of the two is a slip, and nothing tells which.
        draft |= {COMPLAINANT: "", "sender": ""}
    grievance, faulty = _grievance(records, draft)
    missing = tuple(name for name in _NEEDED if name in faulty or (name == COMPLAINANT and not draft.get(name)))
    if missing or grievance is None:
        return Understanding(draft, missing)
    # Both stand among the writer's own words, which may be all the description there is.
    rtns = tuple(number for number in grievance.rtns if number not in (complainant, grievance.sender.id))
    is_offered = outcome in (Outcome.OFFERED, Outcome.UNCHANGED) and draft == earlier
    return Understanding(draft, grievance=replace(grievance, rtns=rtns), is_already_offered=is_offered)


def receive(records: Records, letter: Letter, return_path: str, understood: Understanding) -> Outcome:
    connection, address = records.connection, return_path.lower()
    lock(connection, letter.key)
    lock(connection, address)
    if intake.has_mail(connection, letter.key):
        return Outcome.REPEATED
    answered = (
        not (letter.is_automatic or letter.wants_no_reply)
        and bool(_PLAIN_ADDRESS.fullmatch(return_path))
        and intake.answers_since(connection, address, records.now - dt.timedelta(days=1)) < REPLIES_A_DAY
    )
    outcome = Outcome.AUTOMATIC if letter.is_automatic else _act(records, understood, address)
    if outcome is Outcome.LIMITED and not answered:
        # Nobody would learn that the complaint had gone no further.
        return Outcome.DEFERRED
    intake.keep_mail(
        connection,
        key=letter.key,
        at=records.now,
        address=address,
        subject=letter.subject,
        text=letter.text,
        outcome=outcome,
        draft=understood.draft,
        answered=answered,
    )
    if answered:
        queue_reply(records, letter, return_path, outcome, understood.missing, **_particulars(records, understood))
    return outcome


def _grievance(records: Records, draft: Draft) -> tuple[Grievance | None, set[str]]:
    """An optional field that cannot be read is left out, so that it doesn't cost the complaint."""
    entry = Entry(**{name: value for name, value in draft.items() if name != COMPLAINANT})
    try:
        return read_entry(records, entry), set()
    except BadEntry as bad:
        if needed := set(bad.faults) & set(_NEEDED):
            return None, needed
        return read_entry(records, replace(entry, **dict.fromkeys(bad.faults, ""))), set()


def _act(records: Records, understood: Understanding, address: str) -> Outcome:
    if (grievance := understood.grievance) is None:
        return Outcome.INCOMPLETE
    if understood.is_already_offered:
        return Outcome.UNCHANGED
    age = india_date(records.now) - grievance.ucc_date
    if records.settings.rule_book.is_too_late(age.days):
        return Outcome.TOO_LATE
    complainant = understood.draft[COMPLAINANT]
    records.lock(complainant)
    if may_text(records, complainant, address) and offer(records, complainant, grievance, Channel.EMAIL):
        return Outcome.OFFERED
    return Outcome.LIMITED


def _particulars(records: Records, understood: Understanding) -> dict[str, object]:
    if (grievance := understood.grievance) is None:
        return {}
    return {
        "number": national(understood.draft[COMPLAINANT]),
        "sender": national(grievance.sender.id),
        "date": f"{grievance.ucc_date:%d/%m/%y}",
        "days": records.settings.rule_book.intake.report_days,
    }
