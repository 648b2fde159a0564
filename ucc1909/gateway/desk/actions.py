"""What a person does at the desk. Run each alone in `Gateway.transact`; `actor` goes into the history.

Each raises `NotAllowed` with a reason fit to show, and those on a case may raise `intake.NoSuchCase`.
Results that an action on a sender brings about reach the complainants at the worker's next round.
"""

from collections.abc import Mapping
from dataclasses import replace

from ucc1909.adapters.store import desk
from ucc1909.complaints.desk import ladder
from ucc1909.complaints.desk.book import Sanction
from ucc1909.complaints.desk.cases import Case, Investigation, Profile, Stage
from ucc1909.complaints.desk.evidence import Finding
from ucc1909.complaints.desk.spans import Span
from ucc1909.complaints.desk.terms import DISMISSALS, Measure, Precheck, Remark
from ucc1909.complaints.life_cycle import NotAllowed
from ucc1909.gateway.desk import examination
from ucc1909.gateway.desk.docket import Docket
from ucc1909.gateway.desk.intake import open_case, open_docket
from ucc1909.gateway.records import Records


def record_finding(records: Records, id: int, *, matched: bool, actor: str, note: str | None = None) -> Case:
    """What a person found in call records that the desk could not see."""
    docket, case = open_case(records, id, actor)
    _require(case, Stage.RECORDS, Stage.REVIEW)
    if matched and case.valid:
        raise NotAllowed("the complaint is already upheld; close it with the same remark")
    return examination.examine(docket, case, Finding.MATCHED if matched else Finding.NOT_MATCHED, note)


def record_prechecks(
    records: Records,
    id: int,
    passed: Mapping[Precheck, bool],
    *,
    actor: str,
    wrong_template: str | None = None,
    undeclared_auto_dialler: bool = False,
    note: str | None = None,
) -> Case:
    """One failed check upholds a complaint against an RTM; dismissing it takes all that the rule book lists."""
    docket, case = open_case(records, id, actor)
    _require(case, Stage.PRECHECKS)
    is_breach = wrong_template is not None or not all(passed.values())
    if not is_breach and (missing := [check for check in docket.rules.rtm.prechecks if check not in passed]):
        raise NotAllowed(f"these pre-checks are missing: {', '.join(missing)}")
    docket.note_case(case, "prechecked", {"passed": dict(passed), "wrong_template": wrong_template, "note": note})
    area = case.oap_service_area
    if undeclared_auto_dialler:
        docket.order(Measure.AUTO_DIALLER_NOTICE, case_id=id, service_area=area)
    if not is_breach:
        return docket.dismiss(case, Remark.COMPLIANT)
    if wrong_template:
        docket.order(Measure.TEMPLATE_BLACKLISTING, {"template": wrong_template}, case_id=id, service_area=area)
    earlier = desk.breaches(docket.connection, case.sender, ladder.penalty_period(case.received_at))
    penalty = ladder.penalty(docket.rules.rtm, ladder.Breach(case.received_at, case.ucc_date, area), earlier)
    docket.impose(penalty.sanction, case_id=id, service_area=area, instance=penalty.instance, rupees=penalty.rupees)
    return docket.resolve(case, ladder.told(penalty.sanction)[0], valid=True)


def close(records: Records, id: int, remark: Remark, *, actor: str, note: str | None = None) -> Case:
    """Dismiss a case on one of the `DISMISSALS`; or, given its own remark again, let a reopened case's result stand."""
    docket, case = open_case(records, id, actor)
    _require(case, Stage.RECORDS, Stage.PRECHECKS, Stage.SENDER_CLASS, Stage.REVIEW, Stage.INVESTIGATION)
    stands = case.stage is Stage.REVIEW and remark is case.remark
    if not stands and not case.as_oap:
        raise NotAllowed("the sender is another operator's, so only the call records can close this here")
    if not stands and remark not in DISMISSALS:
        raise NotAllowed(f"a case is closed by hand only as {', '.join(DISMISSALS)}")
    docket.note_case(case, "reviewed", {"remark": remark, "note": note})
    if not stands:
        return docket.dismiss(case, remark)
    stage = Stage.INVESTIGATION if remark is Remark.UNDER_INVESTIGATION else Stage.DONE
    return docket.resolve(case, remark, action=case.action_taken, stage=stage, wake_at=case.wake_at)


def signal(
    records: Records, sender: str, *, actor: str, flagged: bool | None = None, enterprise: bool | None = None
) -> Profile:
    """Whether detection has flagged a sender or seen it send in bulk, and its class. None leaves either as it is."""
    docket = open_docket(records, sender, actor)
    profile = desk.profile(docket.connection, sender)
    if flagged is not None:
        profile = replace(profile, flagged_at=docket.now if flagged else None)
    if enterprise is not None:
        profile = replace(profile, enterprise=enterprise)
        desk.wake_for_class(docket.connection, sender, docket.now)
    desk.save_profile(docket.connection, profile)
    docket.note_sender("signalled", {"flagged": flagged, "enterprise": enterprise})
    if all(each.concluded_at for each in desk.investigations_of(docket.connection, sender)):
        ending_today = ladder.windows(docket.rules.utm, docket.now)[:1]
        examination.investigate_if_due(docket, ending_today, examination.profile_of(docket))
    return profile


def record_reply(records: Records, sender: str, reply: str, *, actor: str) -> Investigation:
    """The sender's answer to its notice. Where the time to conclude runs from the reply, it runs from the first."""
    docket = open_docket(records, sender, actor)
    investigation, deadlines = _open_investigation(docket), docket.rules.deadlines
    if investigation.replied_at is None:
        investigation = replace(investigation, replied_at=docket.now)
        if deadlines.investigation_from == "reply":
            investigation = replace(investigation, due_at=docket.deadline(deadlines.investigation, docket.now))
    docket.note_sender("replied", {"investigation": investigation.id, "reply": reply})
    return desk.save(docket.connection, investigation)


def conclude(records: Records, sender: str, *, violation: bool, reasons: str, actor: str) -> Investigation:
    docket = open_docket(records, sender, actor)
    ended = replace(_open_investigation(docket), concluded_at=docket.now, due_at=None)
    if violation and not desk.has_standing_case(docket.connection, ended.id):
        raise NotAllowed("every complaint in this investigation has been withdrawn or dismissed")
    interim = [order for order in desk.in_force(docket.connection, sender) if order.interim]
    instance = 1 + len(_violations(docket)) if violation else None
    detail = {"investigation": ended.id, "violation": violation, "instance": instance, "reasons": reasons}
    docket.note_sender("concluded", detail)
    remark, action = Remark.CLEARED, docket.rules.wording(Remark.CLEARED)
    if instance:
        sanction = ladder.sanction_for(docket.rules.utm, instance)
        remark, action = ladder.told(sanction)
        docket.impose(sanction, investigation=ended.id, instance=instance)
    # Only now, so that the network never sees a moment with nothing in force.
    for order in interim:
        docket.lift(order, "concluded")
    desk.wake_for_conclusion(docket.connection, ended.id, docket.now)
    return desk.save(docket.connection, replace(ended, instance=instance, remark=remark, action_taken=action))


def restore(records: Records, sender: str, *, reasons: str, actor: str, set_aside: bool = False) -> None:
    """Lift every restriction, on the sender's representation or TRAI's order. `set_aside` undoes its last violation."""
    docket = open_docket(records, sender, actor)
    standing, undone = desk.in_force(docket.connection, sender), _violations(docket)[-1:] if set_aside else []
    if not standing and not undone:
        raise NotAllowed("nothing stands against this sender")
    for violation in undone:
        desk.save(docket.connection, replace(violation, instance=None))
    docket.note_sender("restored", {"reasons": reasons, "set_aside": undone[0].id if undone else None})
    for order in standing:
        docket.lift(order, "restored")


def direct(records: Records, sender: str, measure: Measure, lasts: Span | None, *, reasons: str, actor: str) -> None:
    """A measure outside the ladder, such as one that TRAI directs after an inquiry."""
    docket = open_docket(records, sender, actor)
    docket.note_sender("directed", {"measure": measure, "reasons": reasons})
    docket.impose(Sanction(measures=(measure,), lasts=lasts))


def _require(case: Case, *stages: Stage) -> None:
    if case.stage not in stages:
        raise NotAllowed(f"the case's stage is {case.stage}, and this needs {' or '.join(stages)}")


def _open_investigation(docket: Docket) -> Investigation:
    latest = desk.investigations_of(docket.connection, docket.sender)[-1:]
    if not latest or latest[0].concluded_at:
        raise NotAllowed("this sender is not under investigation")
    return latest[0]


def _violations(docket: Docket) -> list[Investigation]:
    return [each for each in desk.investigations_of(docket.connection, docket.sender) if each.instance]
