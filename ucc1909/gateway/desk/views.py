"""What a person sees of the desk. Each only reads, so run it in `Database.read`."""

import datetime as dt
from dataclasses import dataclass

from sqlalchemy import Connection

from ucc1909.adapters.store import complaints, desk
from ucc1909.complaints.complaint import Event
from ucc1909.complaints.desk.book import DeskRules
from ucc1909.complaints.desk.cases import Case, Due, Investigation, Order, Profile
from ucc1909.complaints.desk.spans import months_later
from ucc1909.gateway.desk.docket import case_key, sender_key

HISTORY_MONTHS = 36


@dataclass(frozen=True, slots=True)
class CaseHistory:
    case: Case
    events: list[Event]


@dataclass(frozen=True, slots=True)
class SenderHistory:
    profile: Profile
    in_force: list[Order]
    # Oldest first.
    investigations: list[Investigation]
    # These two are newest first, and cut at the limit.
    cases: list[Case]
    events: list[Event]


def due_list(
    connection: Connection, rules: DeskRules, now: dt.datetime, *, only_overdue: bool = False, limit: int = 200
) -> list[Due]:
    """Soonest first."""
    before = now if only_overdue else None
    lines = [
        Due(
            due_at=at,
            overdue=at < now,
            task=case.stage,
            sender=case.sender,
            case_id=case.id,
            urn=case.urn,
            tap=case.tap,
        )
        for case in desk.cases_due(connection, before, limit)
        if (at := case.due_at)
    ]
    for each in desk.investigations_due(connection, before, limit):
        assert each.due_at
        task = "reply" if rules.deadlines.investigation_from == "reply" and not each.replied_at else "conclusion"
        lines.append(Due(due_at=each.due_at, overdue=each.due_at < now, task=task, sender=each.sender))
    return sorted(lines, key=lambda line: line.due_at)[:limit]


def case_history(connection: Connection, id: int) -> CaseHistory | None:
    """`desk.cases_with_urn` finds a case's id. One of our own complaints has a history of its own as well."""
    case = desk.find(connection, Case, id)
    return CaseHistory(case, complaints.history(connection, case_key(id))) if case else None


def sender_history(connection: Connection, sender: str, now: dt.datetime, *, limit: int = 200) -> SenderHistory:
    """With the cases of the last three years."""
    return SenderHistory(
        profile=desk.profile(connection, sender),
        in_force=desk.in_force(connection, sender),
        investigations=desk.investigations_of(connection, sender),
        cases=desk.cases_against(connection, sender, months_later(now, -HISTORY_MONTHS), limit),
        events=desk.latest_events(connection, sender_key(sender), limit),
    )
