"""A complaint's life after its URN. Each function returns the changed complaint or raises `NotAllowed`."""

import datetime as dt
from dataclasses import dataclass, replace

from statemachine import State, StateChart
from statemachine.exceptions import TransitionNotAllowed

from ucc1909.complaints.calendar import india_date
from ucc1909.complaints.complaint import Complaint, Status
from ucc1909.complaints.rules import RuleBook


class NotAllowed(Exception):
    """The complaint's status doesn't permit this."""


class LifeCycleChart(StateChart[object]):
    allow_event_without_transition = False

    open = State(initial=True)
    resolved = State()
    reopened = State()
    closed = State()
    withdrawn = State(final=True)

    resolve = open.to(resolved) | reopened.to(resolved)
    # The ledger's side may close a complaint outright, or its `closed` may overtake its `resolved`.
    close = resolved.to(closed) | open.to(closed) | reopened.to(closed)
    reopen = resolved.to(reopened)
    appeal = closed.to(reopened)
    withdraw = open.to(withdrawn) | resolved.to(withdrawn) | reopened.to(withdrawn)


@dataclass(frozen=True, slots=True, kw_only=True)
class Outcome:
    """What the originating operator reports. A status of `open` is news of progress."""

    status: Status
    action_taken: str | None = None
    cdr_matched: bool | None = None
    remarks: str | None = None


def withdraw(complaint: Complaint) -> Complaint:
    return replace(complaint, status=_after(complaint, "withdraw"), closes_at=None)


def reopen(complaint: Complaint, rules: RuleBook, now: dt.datetime) -> Complaint:
    event = "appeal" if _may_appeal(complaint, rules, now) else "reopen"
    return replace(complaint, status=_after(complaint, event), closes_at=None)


def may_withdraw(complaint: Complaint) -> bool:
    return complaint.status not in (Status.CLOSED, Status.WITHDRAWN)


def may_reopen(complaint: Complaint, rules: RuleBook, now: dt.datetime) -> bool:
    return complaint.status is Status.RESOLVED or _may_appeal(complaint, rules, now)


def close(complaint: Complaint) -> Complaint:
    return replace(complaint, status=_after(complaint, "close"), closes_at=None)


def record(complaint: Complaint, outcome: Outcome, rules: RuleBook, now: dt.datetime) -> Complaint:
    """Take in the originating operator's word. Nothing that it says moves a complaint backwards."""
    if outcome.status is Status.OPEN:
        if complaint.status not in (Status.OPEN, Status.REOPENED):
            raise NotAllowed(f"a {complaint.status} complaint is no longer in progress")
    elif outcome.status is Status.CLOSED:
        resolved_at = complaint.resolved_at if complaint.status is Status.RESOLVED else now
        complaint = replace(close(complaint), resolved_at=resolved_at)
    else:
        closes_at = now + dt.timedelta(hours=rules.life_cycle.rebuttal_hours)
        complaint = replace(complaint, status=_after(complaint, "resolve"), resolved_at=now, closes_at=closes_at)
    return replace(
        complaint,
        action_taken=outcome.action_taken or complaint.action_taken,
        cdr_matched=complaint.cdr_matched if outcome.cdr_matched is None else outcome.cdr_matched,
        remarks=outcome.remarks or complaint.remarks,
    )


def _may_appeal(complaint: Complaint, rules: RuleBook, now: dt.datetime) -> bool:
    days = rules.life_cycle.appeal_days
    if not days or complaint.status is not Status.CLOSED or complaint.resolved_at is None:
        return False
    return (india_date(now) - india_date(complaint.resolved_at)).days <= days


def _after(complaint: Complaint, event: str) -> Status:
    chart = LifeCycleChart(start_value=complaint.status.value)
    try:
        chart.send(event)
    except TransitionNotAllowed:
        raise NotAllowed(f"cannot {event} a complaint that is {complaint.status}") from None
    return Status(chart.current_state_value)
