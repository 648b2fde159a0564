"""Feedback by 1909: ask a sample of a suspect sender's recipients whether it was spam."""

import datetime as dt
import math
from typing import Any

from aiohttp import web
from pydantic import BaseModel, Field

from ucc1909.adapters.store import feedback
from ucc1909.complaints.calendar import india_date
from ucc1909.complaints.complaint import Channel, Grievance
from ucc1909.complaints.senders import Sender, UccType
from ucc1909.gateway.http import gateway_of
from ucc1909.gateway.json_requests import Number, checked, json_body, refusal
from ucc1909.gateway.offers import offer
from ucc1909.gateway.records import Records

_SHARE, _AT_LEAST = 0.05, 10
_DESCRIPTIONS = {
    UccType.CALL: "Promotional call, as the recipient said when asked",
    UccType.SMS: "Promotional SMS, as the recipient said when asked",
}

routes = web.RouteTableDef()


class Suspect(BaseModel, extra="forbid"):
    sender: Number
    recipients: list[Number] = Field(min_length=1)
    ucc_type: UccType = UccType.CALL
    ucc_date: dt.date | None = None


@routes.post("/feedback")
async def ask_for_feedback(request: web.Request) -> web.Response:
    suspect, gateway = checked(Suspect, await json_body(request)), gateway_of(request)
    today = india_date(gateway.clock())
    day, days = suspect.ucc_date or today, gateway.settings.rule_book.intake.complaint_days
    if not 0 <= (today - day).days <= days:
        raise refusal(web.HTTPUnprocessableEntity, f"ucc_date: must be within the last {days} days", field="ucc_date")
    return web.json_response(await gateway.transact(lambda records: _ask(records, suspect, day)))


def _ask(records: Records, suspect: Suspect, day: dt.date) -> dict[str, Any]:
    """Those already asked about this day count toward the sample, so a repeated request asks nobody more."""
    records.lock(f"feedback:{suspect.sender}")
    recipients = {number for number in suspect.recipients if number.startswith("+91")} - {suspect.sender}
    earlier = feedback.asked_about(records.connection, suspect.sender)
    already = sum(earlier.get(number) == day for number in recipients)
    wanted = max(_AT_LEAST, math.ceil(_SHARE * len(recipients))) - already
    unasked = sorted(recipients - earlier.keys())
    records.random.shuffle(unasked)
    description = _DESCRIPTIONS[suspect.ucc_type]
    spam = Grievance(sender=Sender(suspect.sender), ucc_date=day, ucc_type=suspect.ucc_type, description=description)
    asked: list[str] = []
    for number in unasked:
        if len(asked) < wanted and offer(records, number, spam, Channel.SMS, is_feedback=True):
            asked.append(number)
    feedback.note(records.connection, suspect.sender, asked, day, records.now)
    return {"recipients": len(recipients), "asked": len(asked), "asked_before": already}
