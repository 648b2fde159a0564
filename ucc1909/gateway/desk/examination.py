"""A case's way from the call records to its result, as far as it goes without a person."""

import datetime as dt
from dataclasses import replace

from ucc1909.adapters.registers.kinds import CALL_RECORDS_KEPT
from ucc1909.adapters.store import desk
from ucc1909.complaints.calendar import india_timestamp
from ucc1909.complaints.desk import ladder
from ucc1909.complaints.desk.cases import Case, Investigation, Profile, Stage
from ucc1909.complaints.desk.evidence import Finding, Period
from ucc1909.complaints.desk.spans import DAY
from ucc1909.complaints.desk.terms import Measure, Remark
from ucc1909.complaints.rules import Kind
from ucc1909.complaints.senders import Sender
from ucc1909.gateway.desk.docket import Docket
from ucc1909.gateway.desk.intake import open_case, open_docket
from ucc1909.gateway.records import Records

_SOONEST_RETRY = dt.timedelta(minutes=5)


def advance(records: Records, id: int, finding: Finding) -> None:
    """The worker's step for a case that has woken, given what the records said just before."""
    docket, case = open_case(records, id)
    if case.wake_at is None or case.wake_at > docket.now:
        return
    if case.investigation:
        _follow_investigation(docket, case)
    elif case.stage is Stage.RECORDS and finding is Finding.UNKNOWN:
        _without_records(docket, case)
    elif case.stage is Stage.RECORDS:
        examine(docket, case, finding)
    elif case.stage is Stage.SENDER_CLASS:
        _count(docket, case)
    else:
        docket.save(case, wake_at=None)


def expire(records: Records, sender: str) -> None:
    docket = open_docket(records, sender)
    for order in desk.in_force(docket.connection, sender):
        if order.until and order.until <= docket.now:
            docket.lift(order, "expired")


def examine(docket: Docket, case: Case, finding: Finding, note: str | None = None) -> Case:
    """Act on a definite finding."""
    case = docket.save(case, finding=finding, examined_at=docket.now, valid=None, decided_at=None)
    docket.note_case(case, "examined", {"finding": finding} | ({"note": note} if note else {}))
    if finding is Finding.NOT_MATCHED:
        return docket.dismiss(case, Remark.NO_RECORD)
    if not case.as_oap:
        return docket.save(case, stage=Stage.DONE, due_at=None, wake_at=None, remark=None, action_taken=None)
    if docket.rules.advise_on_match and case.kind is Kind.COMPLAINT:
        docket.order(Measure.ADVICE, case_id=case.id)
    return _count(docket, case) if case.follows_thresholds else _to_prechecks(docket, case)


def investigate_if_due(docket: Docket, periods: list[Period], profile: Profile) -> Investigation | None:
    """Restrict the sender and give it notice, if one of the periods holds enough complainants."""
    counted = desk.counting(docket.connection, docket.sender, Period(periods[0].start, periods[-1].end))
    complainants, period = ladder.fullest(periods, counted)
    if complainants < ladder.threshold(docket.rules.utm, profile, docket.now):
        return None
    deadlines = docket.rules.deadlines
    first = min(at for _, at in counted if at >= period.start)
    # Where the time runs from the reply, this first date only reminds the desk of a sender that stays silent.
    due_at = docket.deadline(deadlines.investigation, docket.now if deadlines.investigation_from == "reply" else first)
    opened = Investigation(
        sender=docket.sender,
        service_area=docket.service_area,
        first_complaint_at=first,
        opened_at=docket.now,
        due_at=due_at,
    )
    opened = desk.add(docket.connection, opened)
    desk.gather(docket.connection, opened, Period(period.start, docket.now + DAY))
    detail = {"investigation": opened.id, "complainants": complainants, "since": india_timestamp(period.start)}
    docket.note_sender("investigation_opened", detail)
    docket.impose(docket.rules.utm.meanwhile, investigation=opened.id, interim=True)
    docket.order(Measure.NOTICE, investigation=opened.id)
    return opened


def profile_of(docket: Docket) -> Profile:
    profile = desk.profile(docket.connection, docket.sender)
    if Sender(docket.sender).is_service_series:
        return replace(profile, enterprise=True)
    return replace(profile, enterprise=False) if docket.is_sandbox and profile.enterprise is None else profile


def _without_records(docket: Docket, case: Case) -> None:
    """Ask again, ever less often. Only the sandbox, which has no network, takes the complainant's word meanwhile."""
    deadline = docket.deadline(docket.rules.deadlines.records, case.received_at)
    if docket.is_sandbox and not case.follows_thresholds:
        _to_prechecks(docket, case)
        return
    if docket.is_sandbox:
        case = _count(docket, case, may_resolve=docket.now >= deadline)
        if case.stage is not Stage.RECORDS:
            return
    waited = docket.now - case.referred_at
    retry = docket.now + max(_SOONEST_RETRY, waited / 2)
    last_chance = deadline if docket.is_sandbox else (case.due_at or deadline) - _SOONEST_RETRY
    if docket.now < last_chance:
        retry = min(retry, last_chance)
    docket.save(case, wake_at=retry if waited < CALL_RECORDS_KEPT else None)


def _to_prechecks(docket: Docket, case: Case) -> Case:
    if case.kind is Kind.REPORT:
        return docket.resolve(case, Remark.REPORT)
    due_at = docket.deadline(docket.rules.deadlines.prechecks, case.received_at)
    return docket.save(case, stage=Stage.PRECHECKS, due_at=max(due_at, case.due_at or due_at), wake_at=None)


def _count(docket: Docket, case: Case, *, may_resolve: bool = True) -> Case:
    case, rules = docket.save(case, counts=True), docket.rules.utm
    if case.investigation:
        return _follow_investigation(docket, case)
    earlier = desk.investigations_of(docket.connection, docket.sender)
    joined = next((each for each in earlier if ladder.belongs_to(case, each, rules, docket.calendar)), None)
    periods, profile = ladder.windows(rules, case.received_at), profile_of(docket)
    if investigation := joined or investigate_if_due(docket, periods, profile):
        return _follow_investigation(docket, docket.save(case, investigation=investigation.id))
    if not may_resolve:
        return case
    if profile.enterprise is None and rules.complainants_if_individual:
        counted = desk.counting(docket.connection, docket.sender, Period(periods[0].start, periods[-1].end))
        if ladder.fullest(periods, counted)[0] >= rules.complainants_if_individual:
            due_at = docket.deadline(docket.rules.deadlines.action, case.received_at)
            return docket.save(case, stage=Stage.SENDER_CLASS, due_at=due_at, wake_at=None)
    if case.kind is Kind.REPORT:
        return docket.resolve(case, Remark.REPORT)
    if rules.warn_below_threshold:
        docket.order(Measure.WARNING, case_id=case.id)
    return docket.resolve(case, Remark.WARNED if rules.warn_below_threshold else Remark.COUNTED)


def _follow_investigation(docket: Docket, case: Case) -> Case:
    """Tell the complainant where the investigation stands."""
    investigation = desk.find(docket.connection, Investigation, case.investigation or 0)
    assert investigation
    if investigation.remark:
        is_valid = investigation.remark is not Remark.CLEARED
        return docket.resolve(case, investigation.remark, action=investigation.action_taken, valid=is_valid)
    action = docket.rules.wording(Remark.UNDER_INVESTIGATION)
    if any(order.interim for order in desk.in_force(docket.connection, docket.sender)):
        action += ". " + ladder.told(docket.rules.utm.meanwhile.model_copy(update={"lasts": None}))[1]
    return docket.resolve(case, Remark.UNDER_INVESTIGATION, action=action, stage=Stage.INVESTIGATION)
