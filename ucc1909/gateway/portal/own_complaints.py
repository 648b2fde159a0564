"""A signed-in subscriber's complaints, by whichever channel they came. Anyone else's URN looks unknown."""

import re

from aiohttp import web

from ucc1909.adapters.store import complaints
from ucc1909.complaints import life_cycle
from ucc1909.complaints.complaint import Complaint, Event, Status
from ucc1909.complaints.senders import Sender
from ucc1909.dialogs.wording import about
from ucc1909.gateway.portal.sign_in import for_subscribers
from ucc1909.gateway.portal.visit import Visit, apologise, redirect, visited
from ucc1909.gateway.records import Records
from ucc1909.nlp.facts import MAX_TEXT_LENGTH

PAGE_SIZE = 20
_ONE = "/complaints/{urn:[0-9]+}"

routes = web.RouteTableDef()


@routes.get("/complaints")
@visited()
@for_subscribers
async def show_all(visit: Visit, number: str) -> web.Response:
    asked = visit.request.query.get("page", "")
    page = int(asked) if re.fullmatch("[1-9][0-9]{0,2}", asked) else 1
    end = page * PAGE_SIZE
    found = await visit.gateway.consult(lambda records: records.recent(number, end + 1))
    return visit.page("complaints", complaints=found[end - PAGE_SIZE : end], page=page, has_more=len(found) > end)


@routes.get(_ONE)
@visited()
@for_subscribers
async def show_one(visit: Visit, number: str) -> web.Response:
    return await _complaint_page(visit, number)


@routes.post(_ONE)
@visited()
@for_subscribers
async def change(visit: Visit, number: str) -> web.Response:
    urn, reason = visit.request.match_info["urn"], visit.given("reason")
    wanted = {"withdraw": Status.WITHDRAWN, "reopen": Status.REOPENED}.get(visit.given("action"))
    if wanted is None:
        return await _complaint_page(visit, number, visit.words("error.unreadable_form"), 400)
    if len(reason) > MAX_TEXT_LENGTH:
        return await _complaint_page(visit, number, visit.words("fault.too_long", most=MAX_TEXT_LENGTH), 422)

    def apply(records: Records) -> bool:
        records.lock(number)
        complaint = records.find_own(number, urn)
        if complaint is None:
            return False
        # A second tap finds it done.
        if complaint.status is not wanted:
            try:
                changed = (
                    records.reopen(complaint, reason) if wanted is Status.REOPENED else records.withdraw(complaint)
                )
            except life_cycle.NotAllowed:
                return False
            visit.text(records, number, about(wanted, changed), urn)
        return True

    if await visit.gateway.transact(apply):
        return redirect(f"complaints/{urn}?done={wanted}")
    return await _complaint_page(visit, number, visit.words(f"cannot_be.{wanted}"), 409)


async def _complaint_page(visit: Visit, number: str, error: str = "", status: int = 200) -> web.Response:
    def read(records: Records) -> tuple[Complaint | None, list[Event]]:
        complaint = records.find_own(number, visit.request.match_info["urn"])
        return complaint, complaints.history(records.connection, complaint.urn) if complaint else []

    complaint, history = await visit.gateway.consult(read)
    if complaint is None:
        return apologise(visit, visit.words("error.unknown_urn"), 404)
    rules, query = visit.gateway.settings.rule_book, visit.request.query
    is_done = query.get("done") == complaint.status and complaint.status in (Status.WITHDRAWN, Status.REOPENED)
    return visit.page(
        "complaint",
        error=error,
        status=status,
        notice=visit.words(f"done.{complaint.status}") if is_done else "",
        complaint=complaint,
        sender=Sender(complaint.sender, complaint.sender_prefix, complaint.sender_suffix),
        # Only changes of status: the rest of a history is the operators' business.
        steps=[event for before, event in zip([None, *history], history, strict=False) if _moves(before, event)],
        filed=query.get("filed"),
        days=rules.intake.complaint_days,
        longest=MAX_TEXT_LENGTH,
        may_withdraw=life_cycle.may_withdraw(complaint),
        may_reopen=life_cycle.may_reopen(complaint, rules, visit.gateway.clock()),
    )


def _moves(before: Event | None, event: Event) -> bool:
    return before is None or before.status != event.status
