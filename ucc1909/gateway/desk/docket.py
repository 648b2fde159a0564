"""One sender's affairs inside one transaction: its lock, its histories, its orders, and results for complainants."""

import datetime as dt
from dataclasses import replace
from functools import cached_property
from typing import Any

from ucc1909.adapters.registers.calendar import holiday_test
from ucc1909.adapters.store import complaints, desk
from ucc1909.adapters.store.database import lock
from ucc1909.complaints.complaint import Complaint, Event, Status
from ucc1909.complaints.desk import ladder
from ucc1909.complaints.desk.book import Sanction
from ucc1909.complaints.desk.cases import Case, Order, Stage
from ucc1909.complaints.desk.spans import BusinessCalendar, Span
from ucc1909.complaints.desk.terms import RESTRICTIONS, Measure, Remark
from ucc1909.complaints.life_cycle import Outcome
from ucc1909.complaints.senders import Sender
from ucc1909.gateway import outcomes
from ucc1909.gateway.records import Records

DESK = "desk"


def case_key(id: int) -> str:
    return f"case:{id}"


def sender_key(sender: str) -> str:
    return f"sender:{sender}"


class Docket:
    """Making one takes the sender's lock."""

    def __init__(self, records: Records, sender: str, actor: str = DESK) -> None:
        assert records.settings.rule_book.desk
        self.records, self.sender, self.actor = records, sender, actor
        self.connection, self.now, self.rules = records.connection, records.now, records.settings.rule_book.desk
        self.is_sandbox = records.settings.desk == "sandbox"
        lock(self.connection, sender_key(sender))

    @cached_property
    def calendar(self) -> BusinessCalendar:
        week = self.rules.week
        return BusinessCalendar(holiday_test(self.connection), week.days_off, week.opens, week.closes)

    @cached_property
    def service_area(self) -> str | None:
        return self.records.registers.network(Sender(self.sender)).service_area

    def deadline(self, span: Span, start: dt.datetime) -> dt.datetime:
        return span.after(start, self.calendar)

    def save(self, case: Case, **changes: Any) -> Case:
        return desk.save(self.connection, replace(case, **changes))

    def resolve(self, case: Case, remark: Remark, *, action: str | None = None, **changes: Any) -> Case:
        """Give a case its result. If the complainant is ours, hold their lock."""
        changes = {"stage": Stage.DONE, "due_at": None, "wake_at": None} | changes
        if changes.get("valid") is not None:
            changes["decided_at"] = self.now
        action = action or self.rules.wording(remark)
        case = self.save(case, remark=remark, action_taken=action, resolved_at=case.resolved_at or self.now, **changes)
        # Whoever files a report is told at once that it won't be pursued.
        is_told = case.as_tap and remark is not Remark.REPORT
        complaint = complaints.find(self.connection, case.urn) if is_told else None
        event = self.note_case(case, "resolved", {"remark": remark, "action_taken": action}, to_ledger=not complaint)
        if complaint:
            self._tell(complaint, case, remark, event)
        return case

    def dismiss(self, case: Case, remark: Remark) -> Case:
        return self.resolve(case, remark, valid=False, counts=False)

    def impose(self, sanction: Sanction, **grounds: Any) -> None:
        until = ladder.ends_at(sanction, self.now, self.calendar)
        for measure in sanction.measures:
            self.order(measure, until=until, **grounds)

    def order(
        self,
        measure: Measure,
        detail: dict[str, Any] | None = None,
        *,
        until: dt.datetime | None = None,
        rupees: int | None = None,
        **grounds: Any,
    ) -> None:
        grounds.setdefault("service_area", self.service_area)
        lasts = measure in RESTRICTIONS
        order = Order(
            sender=self.sender,
            measure=measure,
            ordered_at=self.now,
            in_force=lasts,
            until=until if lasts else None,
            rupees=rupees if measure is Measure.PENALTY else None,
            **grounds,
        )
        self._note_order("ordered", desk.add(self.connection, order), detail or {})

    def lift(self, order: Order, reason: str) -> None:
        lifted = desk.save(self.connection, replace(order, in_force=False, lifted_at=self.now))
        self._note_order("lifted", lifted, {"reason": reason})

    def note_sender(self, type: str, detail: dict[str, Any]) -> None:
        key = sender_key(self.sender)
        self.records.hand_over(self._note(key, type, {"sender": self.sender, **detail}), key, None)

    def note_case(
        self, case: Case, type: str, detail: dict[str, Any], *, to_ledger: bool = True, source_id: str | None = None
    ) -> Event:
        event = self._note(case_key(case.id), type, detail, source_id)
        if to_ledger:
            remarks = case.remark and self.rules.wording(case.remark)
            said = {"oap": self.records.settings.operator} if case.as_oap else {}
            shown = case.as_json() | said | {"cdr_matched": case.cdr_matched, "remarks": remarks}
            del shown["wake_at"]
            self.records.hand_over(event, case.urn, shown)
        return event

    def _note_order(self, type: str, order: Order, detail: dict[str, Any]) -> None:
        # Restrictions overlap, so the network is told all that now holds and not only what changed.
        standing = sorted({each.measure for each in desk.in_force(self.connection, self.sender)})
        self.note_sender(type, {"order": order.as_json(), "in_force": standing, **detail})

    def _tell(self, complaint: Complaint, case: Case, remark: Remark, event: Event) -> None:
        ending = Status.CLOSED if complaint.status is Status.CLOSED else Status.RESOLVED
        if complaint.status is ending:
            # A later result is told as the first was, with a fresh time to object.
            complaint = replace(complaint, status=Status.OPEN)
        remarks = self.rules.wording(remark)
        outcome = Outcome(status=ending, action_taken=case.action_taken, cdr_matched=case.cdr_matched, remarks=remarks)
        outcomes.report(self.records, complaint, outcome, id=event.id, actor=self.actor)

    def _note(self, key: str, type: str, detail: dict[str, Any], source_id: str | None = None) -> Event:
        number = desk.next_event_number(self.connection, key)
        event = Event(
            urn=key, number=number, type=type, at=self.now, actor=self.actor, detail=detail, source_id=source_id
        )
        if not complaints.add_event(self.connection, event):
            raise RuntimeError("a sender's history was changed without its lock")
        return event
