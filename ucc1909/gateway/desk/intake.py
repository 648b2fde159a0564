"""How complaints reach the desk: our own through its inbox, and other operators' by hand-over."""

from dataclasses import replace
from typing import Any

from ucc1909.adapters.registers.networks import operator_name
from ucc1909.adapters.store import complaints, console_mentions, desk
from ucc1909.adapters.store.database import lock
from ucc1909.complaints.complaint import Complaint, Status
from ucc1909.complaints.desk.cases import Case, Stage, is_traceable
from ucc1909.complaints.desk.evidence import Finding
from ucc1909.complaints.desk.terms import Remark
from ucc1909.complaints.life_cycle import NotAllowed
from ucc1909.complaints.rules import Kind
from ucc1909.complaints.senders import Sender
from ucc1909.gateway.desk.docket import DESK, Docket, case_key
from ucc1909.gateway.records import SUBSCRIBER, Records

_ACCOUNT = ("ucc_time", "ucc_type", "description", "rtns", "brand")
_FACTS = ("urn", "kind", "complainant", "sender", "sender_type", "ucc_date", "received_at", *_ACCOUNT)
_ANSWERED = (Stage.DONE, Stage.INVESTIGATION)


class NoSuchCase(LookupError):
    """The desk has no case with this id or URN."""


def open_docket(records: Records, sender: str, actor: str = DESK, *, subscriber: str | None = None) -> Docket:
    """Lock a sender and take in its post, so that nothing is decided on a complaint already withdrawn."""
    docket = Docket(records, sender)
    if subscriber:
        records.lock(subscriber)
    for urn in desk.take_post(docket.connection, sender):
        if complaint := complaints.find(docket.connection, urn):
            console_mentions.note(docket.connection, complaint)
            _follow(docket, complaint)
    docket.actor = actor
    return docket


def open_case(records: Records, id: int, actor: str = DESK) -> tuple[Docket, Case]:
    """A case as it stands under all the locks that giving it a result needs."""
    if not (case := desk.find(records.connection, Case, id)):
        raise NoSuchCase("no case has this id")
    docket = open_docket(records, case.sender, actor, subscriber=case.complainant if case.as_tap else None)
    return docket, desk.find(records.connection, Case, id) or case


def hand_over(records: Records, given: Case) -> tuple[Case, bool]:
    """Take a complaint whose sender is ours, and say if it is new. Its TAP may be ourselves, by way of the ledger."""
    # Taken before any sender's, since a repeat might name another sender.
    lock(records.connection, f"hand-over:{given.tap}:{given.urn}")
    docket = open_docket(records, given.sender, given.tap)
    if _is_us(records, given.tap):
        return _adopt(docket, given)
    if earlier := _handed_over(records, given.tap, given.urn):
        _check_same(earlier, given)
        return earlier, False
    network = records.registers.network(Sender(given.sender))
    case = replace(given, oap_service_area=given.oap_service_area or network.service_area)
    console_mentions.note(records.connection, case)
    # Another operator's number is in none of our records, and that would say nothing of the complaint.
    is_anothers = not Sender(given.sender).is_header and network.operator and not _is_us(records, network.operator)
    return _take(docket, case, doubtful=bool(is_anothers) and not docket.is_sandbox), True


def update_hand_over(records: Records, tap: str, urn: str, *, id: str, status: Status, reason: str | None) -> Case:
    """The TAP's word that its subscriber withdrew or reopened. A repeat changes nothing."""
    if not (known := _handed_over(records, tap, urn)):
        raise NoSuchCase("this operator has handed over no such URN")
    docket, case = open_case(records, known.id, tap)
    if any(event.source_id == id for event in complaints.history(docket.connection, case_key(case.id))):
        return case
    if case.stage is Stage.WITHDRAWN:
        type = "ignored"
    elif status is Status.WITHDRAWN:
        type, case = "withdrawn", _withdraw(docket, case)
    else:
        type, case = ("reopened", _reopen(docket, case)) if case.stage in _ANSWERED else ("ignored", case)
    detail = {"status": status, "reason": reason}
    docket.note_case(case, type, detail, source_id=id, to_ledger=type != "ignored")
    return case


def _follow(docket: Docket, complaint: Complaint) -> None:
    """Bring the desk up to date with one of our complaints, whose own history has gone to the ledger."""
    case = _own_case(docket, complaint.urn)
    if case is None:
        as_oap = docket.is_sandbox or _is_us(docket.records, complaint.oap)
        is_checked = docket.rules.deadlines.tap_records and is_traceable(complaint.sender)
        if complaint.status in (Status.OPEN, Status.REOPENED) and (as_oap or is_checked):
            _take(docket, _case_of(docket, complaint, as_oap=as_oap))
        return
    if (amended := replace(case, **_fields(complaint, _ACCOUNT))) != case:
        case = docket.save(amended)
    if complaint.status is Status.WITHDRAWN:
        if case.stage is not Stage.WITHDRAWN:
            _note_own(docket, _withdraw(docket, case), "withdrawn", SUBSCRIBER)
    elif complaint.status is Status.REOPENED:
        if case.stage in _ANSWERED and (case.as_oap or case.remark is Remark.NO_RECORD):
            _note_own(docket, _reopen(docket, case), "reopened", SUBSCRIBER)
    elif complaint.status is not Status.OPEN and case.stage not in _ANSWERED:
        _note_own(docket, _answered_elsewhere(docket, case, complaint), "answered", "ledger")


def _take(docket: Docket, case: Case, *, doubtful: bool = False) -> Case:
    case = desk.add(docket.connection, _started(docket, case, doubtful=doubtful))
    docket.note_case(case, "taken", {}, to_ledger=not case.as_tap)
    return case


def _started(docket: Docket, case: Case, *, doubtful: bool = False) -> Case:
    deadlines = docket.rules.deadlines
    allowed = deadlines.records if case.as_oap else deadlines.tap_records or deadlines.records
    due_at = docket.deadline(allowed, case.received_at) if case.kind is Kind.COMPLAINT else None
    if doubtful or not is_traceable(case.sender):
        return replace(case, stage=Stage.REVIEW, due_at=due_at, wake_at=None)
    return replace(case, stage=Stage.RECORDS, due_at=due_at, wake_at=docket.now)


def _adopt(docket: Docket, given: Case) -> tuple[Case, bool]:
    """Our own complaint, whose OAP our registers could not tell."""
    if not (complaint := complaints.find(docket.connection, given.urn)):
        raise NotAllowed("it names us as the TAP, and we have no complaint with this URN")
    _check_same(_case_of(docket, complaint, as_oap=True), given)
    case = _own_case(docket, complaint.urn)
    if case and case.as_oap:
        return case, False
    if complaint.status not in (Status.OPEN, Status.REOPENED):
        raise NotAllowed(f"the complaint is already {complaint.status}")
    if case is None:
        return _take(docket, _case_of(docket, complaint, as_oap=True)), True
    case = docket.save(_started(docket, replace(case, as_oap=True, referred_at=docket.now)))
    docket.note_case(case, "taken", {}, to_ledger=False)
    return case, True


def _withdraw(docket: Docket, case: Case) -> Case:
    return docket.save(case, stage=Stage.WITHDRAWN, counts=False, due_at=None, wake_at=None)


def _reopen(docket: Docket, case: Case) -> Case:
    return docket.save(case, stage=Stage.REVIEW, due_at=docket.deadline(docket.rules.deadlines.action, docket.now))


def _answered_elsewhere(docket: Docket, case: Case, complaint: Complaint) -> Case:
    finding = {True: Finding.MATCHED, False: Finding.NOT_MATCHED, None: case.finding}[complaint.cdr_matched]
    return docket.save(
        case,
        stage=Stage.DONE,
        due_at=None,
        wake_at=None,
        finding=finding,
        counts=case.counts and finding is Finding.MATCHED,
        action_taken=complaint.action_taken,
        resolved_at=case.resolved_at or complaint.resolved_at,
    )


def _note_own(docket: Docket, case: Case, type: str, actor: str) -> None:
    docket.actor = actor
    docket.note_case(case, type, {}, to_ledger=False)
    docket.actor = DESK


def _case_of(docket: Docket, complaint: Complaint, *, as_oap: bool) -> Case:
    return Case(
        tap=operator_name(complaint.tap or docket.records.settings.operator or ""),
        as_tap=True,
        as_oap=as_oap,
        referred_at=docket.now,
        **_fields(complaint, (*_FACTS, "tap_service_area", "oap_service_area")),
    )


def _fields(complaint: Complaint, names: tuple[str, ...]) -> dict[str, Any]:
    return {name: getattr(complaint, name) for name in names}


def _own_case(docket: Docket, urn: str) -> Case | None:
    return next((case for case in desk.cases_with_urn(docket.connection, urn) if case.as_tap), None)


def _handed_over(records: Records, tap: str, urn: str) -> Case | None:
    theirs = (case for case in desk.cases_with_urn(records.connection, urn) if not case.as_tap)
    return next((case for case in theirs if case.tap == tap), None)


def _is_us(records: Records, operator: str | None) -> bool:
    ours = records.settings.operator
    return bool(operator and ours and operator_name(operator).casefold() == operator_name(ours).casefold())


def _check_same(earlier: Case, given: Case) -> None:
    for name in ("complainant", "sender", "ucc_date"):
        if getattr(earlier, name) != getattr(given, name):
            raise NotAllowed(f"this URN is already known with another {name}")
