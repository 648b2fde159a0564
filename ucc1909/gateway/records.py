"""Everything that changes a complaint or a preference, inside one transaction. Every channel files through `file`."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from random import Random
from typing import Any

from sqlalchemy import Connection

from ucc1909.adapters.registers.lookup import Registers
from ucc1909.adapters.store import complaints, desk, outbox
from ucc1909.adapters.store import preferences as own_preferences
from ucc1909.adapters.store.database import lock
from ucc1909.adapters.store.outbox import Destination
from ucc1909.complaints import life_cycle
from ucc1909.complaints.calendar import india_date, india_timestamp
from ucc1909.complaints.complaint import Channel, Complaint, Event, Filing, Grievance, Status
from ucc1909.complaints.preferences import Preferences
from ucc1909.complaints.rules import Kind
from ucc1909.complaints.senders import Sender
from ucc1909.complaints.urns import new_preference_reference, new_urn
from ucc1909.complaints.values import value
from ucc1909.gateway.settings import Settings

SUBSCRIBER = "subscriber"
# A change made here reaches an operator's own register through the ledger, which the regulation gives this long.
_REGISTER_LAG = dt.timedelta(hours=24)


@value
class LookUp:
    """What a plugged-in DND register said just before the transaction, since nothing outside is called inside one."""

    preferences: Preferences | None = None
    failed: bool = False


NOT_LOOKED_UP = LookUp()


@value
class Spam:
    complainant: str
    sender: Sender
    date: dt.date


@value
class Foreseen:
    """What the store has said already of a spam for which it holds no complaint."""

    spam: Spam
    blocks: Preferences | None
    unused_urn: str


@dataclass(slots=True, kw_only=True)
class Records:
    connection: Connection
    registers: Registers
    settings: Settings
    random: Random
    now: dt.datetime
    looked_up: LookUp = NOT_LOOKED_UP
    # Whether the reply to this very request tells the subscriber the URN. If not, sending its text does.
    acknowledges: bool = False
    queued: set[Destination] = field(default_factory=set)
    # Good until the next event for the ledger, which every filing and change of preference has.
    foreseen: Foreseen | None = None

    @property
    def headers(self) -> Registers:
        return self.registers

    def lock(self, *subscribers: str) -> None:
        """A subscriber's dialogs, complaints and preferences change under this one lock, on whichever node."""
        lock(self.connection, *subscribers)

    def file(
        self,
        complainant: str,
        grievance: Grievance,
        channel: Channel,
        told_on: dt.date,
        *,
        since: dt.datetime | None = None,
    ) -> Filing:
        sender, rules = grievance.sender, self.settings.rule_book
        spam = Spam(complainant, sender, grievance.ucc_date)
        foreseen = self.foreseen if self.foreseen and self.foreseen.spam == spam else None
        if not foreseen and (earlier := self._filed_already(complainant, grievance)):
            return Filing(earlier)
        blocks = foreseen.blocks if foreseen else self.blocks_if_needed(complainant, sender)
        verdict = rules.judge(sender, (told_on - grievance.ucc_date).days, blocks)
        if verdict.kind is None:
            return Filing(None)
        network = self.registers.network(sender)
        complaint = Complaint(
            urn=foreseen.unused_urn if foreseen else new_urn(india_date(self.now), self.random),
            kind=verdict.kind,
            report_reason=verdict.reason,
            complainant=complainant,
            sender=sender.id,
            sender_prefix=sender.prefix,
            sender_suffix=sender.suffix,
            sender_type=sender.telemarketer,
            sender_owner=self.registers.owner(sender.id) if sender.is_header else None,
            ucc_date=grievance.ucc_date,
            channel=channel,
            rule_book=rules.name,
            tap=self.settings.operator,
            tap_service_area=self.settings.service_area,
            oap=network.operator,
            oap_service_area=network.service_area,
            received_at=since or self.now,
            acknowledged_at=self.now if self.acknowledges else None,
            **_account(grievance, complainant),
        )
        if foreseen:
            complaints.append(self.connection, complaint)
        else:
            while not complaints.add(self.connection, complaint):
                complaint = replace(complaint, urn=new_urn(india_date(self.now), self.random))
        detail = {}
        if rules.intake.complaint_revokes_consent and sender.is_header and complaint.kind is Kind.COMPLAINT:
            own_preferences.save(
                self.connection, complainant, self._revoking(complainant, sender.id), complaint.urn, self.now
            )
            detail["consent_revoked"] = sender.id
        self._log(complaint, "registered", SUBSCRIBER, detail)
        return Filing(complaint, is_new=True)

    def amend(self, complaint: Complaint, grievance: Grievance) -> Complaint:
        return self.change(replace(complaint, **_account(grievance, complaint.complainant)), "amended", SUBSCRIBER)

    def find_own(self, complainant: str, urn: str) -> Complaint | None:
        complaint = complaints.find(self.connection, urn)
        return complaint if complaint and complaint.complainant == complainant else None

    def find_locked(self, urn: str) -> Complaint | None:
        """A complaint that is about to be changed from outside its subscriber's turn."""
        if complaint := complaints.find(self.connection, urn):
            self.lock(complaint.complainant)
            return complaints.find(self.connection, urn)
        return None

    def recent(self, complainant: str, limit: int) -> Sequence[Complaint]:
        return complaints.recent(self.connection, complainant, limit)

    def withdraw(self, complaint: Complaint) -> Complaint:
        return self.change(life_cycle.withdraw(complaint), "withdrawn", SUBSCRIBER)

    def reopen(self, complaint: Complaint, reason: str) -> Complaint:
        reopened = life_cycle.reopen(complaint, self.settings.rule_book, self.now)
        return self.change(reopened, "reopened", SUBSCRIBER, {"reason": reason})

    def change(
        self,
        complaint: Complaint,
        type: str,
        actor: str,
        detail: dict[str, Any] | None = None,
        *,
        source_id: str | None = None,
        to_ledger: bool = True,
    ) -> Complaint:
        """Store a changed complaint with the event that changed it."""
        complaint = replace(complaint, revision=complaint.revision + 1)
        complaints.save(self.connection, complaint)
        self._log(complaint, type, actor, detail or {}, source_id=source_id, to_ledger=to_ledger)
        return complaint

    def known_blocks(self, subscriber: str) -> Preferences | None:
        """None when no register knows, or the one that would is down: that gets the benefit of the doubt."""
        own, theirs = own_preferences.load(self.connection, subscriber), self.looked_up.preferences
        is_fresh = own.blocks_changed_at is not None and self.now - own.blocks_changed_at < _REGISTER_LAG
        if own.blocks and (is_fresh or theirs is None):
            return own.blocks
        if theirs or self.looked_up.failed:
            return theirs
        return self.registers.preferences(subscriber) or (Preferences() if self.settings.preferences_complete else None)

    def blocks_if_needed(self, subscriber: str, sender: Sender) -> Preferences | None:
        return self.known_blocks(subscriber) if self.settings.rule_book.needs_preference(sender) else None

    def preferences(self, subscriber: str) -> Preferences:
        blocks = self.known_blocks(subscriber) or Preferences()
        revoked = own_preferences.load(self.connection, subscriber).revoked_headers
        return replace(blocks, revoked_headers=blocks.revoked_headers | revoked)

    def apply_codes(self, subscriber: str, codes: Sequence[int]) -> str:
        changed = self.preferences(subscriber).applying(codes)
        choices = own_preferences.Choices(changed, changed.revoked_headers, self.now)
        return self._set_preferences(subscriber, choices, {"codes": list(codes)})

    def revoke_consent(self, subscriber: str, header: str) -> str:
        return self._set_preferences(subscriber, self._revoking(subscriber, header), {"revoked": header})

    def _filed_already(self, complainant: str, grievance: Grievance) -> Complaint | None:
        for earlier in complaints.on_same_day(self.connection, complainant, grievance.sender.id, grievance.ucc_date):
            if earlier.status is not Status.WITHDRAWN and earlier.is_same_spam(grievance.ucc_time):
                return earlier
        return None

    def _revoking(self, subscriber: str, header: str) -> own_preferences.Choices:
        choices = own_preferences.load(self.connection, subscriber)
        return replace(choices, revoked_headers=choices.revoked_headers | {header})

    def _set_preferences(self, subscriber: str, choices: own_preferences.Choices, request: dict[str, Any]) -> str:
        blocks = replace(choices.blocks or self.preferences(subscriber), revoked_headers=choices.revoked_headers)
        detail = {"subscriber": subscriber, **request, "preferences": blocks.as_json()}
        while True:
            reference = new_preference_reference(india_date(self.now), self.random)
            event = Event(urn=reference, number=1, type="preference", at=self.now, actor=SUBSCRIBER, detail=detail)
            if complaints.add_event(self.connection, event):
                break
        own_preferences.save(self.connection, subscriber, choices, reference, self.now)
        # One lane for each subscriber, since a block and its lifting must arrive in order.
        self.hand_over(event, event.urn, None, lane=f"preferences:{subscriber}")
        return reference

    def _log(
        self,
        complaint: Complaint,
        type: str,
        actor: str,
        detail: dict[str, Any],
        *,
        source_id: str | None = None,
        to_ledger: bool = True,
    ) -> None:
        event = Event(
            urn=complaint.urn,
            number=complaint.revision,
            type=type,
            at=self.now,
            actor=actor,
            status=complaint.status,
            detail=detail,
            source_id=source_id,
        )
        complaints.append_event(self.connection, event)
        if self.settings.desk:
            desk.post(self.connection, complaint.sender, complaint.urn)
        if to_ledger:
            self.hand_over(event, event.urn, complaint.as_json())

    def hand_over(self, event: Event, urn: str, complaint: dict[str, Any] | None, *, lane: str = "") -> None:
        """Queue an event for the ledger, behind the earlier ones of its URN or of the lane given."""
        payload = {
            "id": event.id,
            "urn": urn,
            "type": event.type,
            "at": india_timestamp(event.at),
            "complaint": complaint,
            "detail": event.detail,
        }
        outbox.add(self.connection, Destination.LEDGER, lane or urn, payload, self.now)
        self.queued.add(Destination.LEDGER)
        self.foreseen = None


def _account(grievance: Grievance, complainant: str) -> dict[str, Any]:
    """What a grievance says beyond who sent the spam and on which day."""
    return {
        "ucc_time": grievance.ucc_time,
        "ucc_type": grievance.ucc_type,
        "description": grievance.description,
        # A spam often quotes the number that it is sent to.
        "rtns": tuple(rtn for rtn in grievance.rtns if rtn != complainant),
        "brand": grievance.brand,
        "category": grievance.category,
    }
