"""Results that come back from the ledger's side, and the closing that follows them."""

import datetime as dt
from dataclasses import asdict, replace

from ucc1909.adapters.store import complaints
from ucc1909.complaints import life_cycle
from ucc1909.complaints.complaint import Complaint, Status
from ucc1909.complaints.life_cycle import NotAllowed, Outcome
from ucc1909.dialogs.wording import outcome_prompt
from ucc1909.gateway.records import Records
from ucc1909.gateway.turn import notify

_ENDINGS = (Status.RESOLVED, Status.CLOSED)


def report(
    records: Records, complaint: Complaint, outcome: Outcome, *, id: str, actor: str, at: dt.datetime | None = None
) -> Complaint:
    """A repeat changes nothing. One that comes too late to apply is kept in the history and goes no further."""
    history = complaints.history(records.connection, complaint.urn)
    if any(event.source_id == id for event in history):
        return complaint
    detail = {name: value for name, value in asdict(outcome).items() if value is not None}
    try:
        if at and any(event.type == "reopened" and event.at > at for event in history):
            raise NotAllowed("it was decided before the complaint was reopened")
        changed = _applied(records, complaint, outcome)
    except NotAllowed as reason:
        return records.change(complaint, "ignored", actor, detail | {"why": str(reason)}, source_id=id, to_ledger=False)
    type = str(changed.status) if changed.status is not complaint.status else "updated"
    changed = records.change(changed, type, actor, detail, source_id=id)
    is_news = complaint.status not in _ENDINGS or changed.action_taken != complaint.action_taken
    if changed.status in _ENDINGS and is_news:
        notify(records, changed.complainant, outcome_prompt(changed, records.settings.rule_book), urn=changed.urn)
    return changed


def close_if_due(records: Records, urn: str) -> None:
    complaint = records.find_locked(urn)
    if complaint and complaint.closes_at and complaint.closes_at <= records.now:
        records.change(life_cycle.close(complaint), "closed", "timer")


def _applied(records: Records, complaint: Complaint, outcome: Outcome) -> Complaint:
    if (
        complaint.status is Status.CLOSED
        and outcome.status in _ENDINGS
        and outcome.action_taken
        and not complaint.action_taken
    ):
        # A bare `closed` overtook the `resolved` that says what was done.
        return replace(
            complaint, action_taken=outcome.action_taken, cdr_matched=outcome.cdr_matched, remarks=outcome.remarks
        )
    return life_cycle.record(complaint, outcome, records.settings.rule_book, records.now)
