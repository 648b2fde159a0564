"""The part of `/api/v1` through which an app acts for a subscriber whose number it has proved."""

import json
import re
from collections.abc import Callable
from typing import Annotated, Any

from aiohttp import web
from pydantic import BaseModel, BeforeValidator

from ucc1909.adapters.store import intake
from ucc1909.adapters.store.database import lock
from ucc1909.complaints.calendar import india_date
from ucc1909.complaints.complaint import Channel, Complaint
from ucc1909.complaints.life_cycle import NotAllowed
from ucc1909.dialogs.wording import about, filing_prompt
from ucc1909.gateway import screenshots
from ucc1909.gateway.api import CALLER, FILING, with_history
from ucc1909.gateway.forms import BadEntry, Entry, Fault, as_entered, read_entry
from ucc1909.gateway.http import body_limit, gateway_of
from ucc1909.gateway.json_requests import Number, Words, checked, json_body, refusal
from ucc1909.gateway.records import Records
from ucc1909.gateway.send_limits import may_text_for_app
from ucc1909.gateway.tokens import digest
from ucc1909.gateway.turn import notify
from ucc1909.nlp.facts import MAX_TEXT_LENGTH

# A status and its JSON body.
Answer = tuple[int, Any]

_KEY = "Idempotency-Key"
_FAULTS = {
    Fault.MISSING: "is required",
    Fault.TOO_LONG: f"is longer than {MAX_TEXT_LENGTH} characters",
    Fault.FUTURE: "is in the future",
}
_EXPECTED = {
    "sender": "one telephone number or SMS header",
    "ucc_date": "a date, such as 2026-12-20",
    "ucc_time": "a time, such as 15:05",
    "rtns": "a list of telephone numbers",
    "category": "1 to 8",
    "ucc_type": "sms or call",
}

routes = web.RouteTableDef()


def _listed(value: object) -> object:
    return ", ".join(map(str, value)) if isinstance(value, list) else value


class NewComplaint(BaseModel, coerce_numbers_to_str=True):
    complainant: Number
    sender: str | None = None
    ucc_date: str | None = None
    ucc_time: str | None = None
    description: str | None = None
    rtns: Annotated[str | None, BeforeValidator(_listed)] = None
    category: str | None = None
    ucc_type: str | None = None


class Objection(BaseModel):
    reason: Words | None = None


@routes.post("/complaints", name=f"{FILING}complaints")
async def file_complaint(request: web.Request) -> web.Response:
    body = await json_body(request)
    given = checked(NewComplaint, body)
    entry = Entry(**given.model_dump(exclude={"complainant"}, exclude_none=True))
    complainant, may_read = given.complainant, request[CALLER].may_read

    def file(records: Records) -> Answer:
        rules = records.settings.rule_book
        try:
            grievance = read_entry(records, entry)
        except BadEntry as bad:
            field, fault = next(iter(bad.faults.items()))
            return _unusable(field, fault, _FAULTS.get(fault) or f"must be {_EXPECTED[field]}")
        if grievance.sender.id == complainant:
            return _unusable("sender", Fault.INVALID, "is the complainant's own number")
        records.lock(complainant)
        # The app shows the URN at once.
        records.acknowledges = True
        filing = records.file(complainant, grievance, Channel.APP, india_date(records.now))
        if filing.complaint is None:
            return _unusable("ucc_date", Fault.TOO_LATE, f"is more than {rules.intake.report_days} days ago")
        if not filing.is_new:
            return 200, with_history(records, filing.complaint) if may_read else {"urn": None, "duplicate": True}
        if may_read or may_text_for_app(records, complainant):
            notify(records, complainant, filing_prompt(filing, rules), urn=filing.complaint.urn)
        return 201, with_history(records, filing.complaint)

    return await _once(request, body, file, subscriber=complainant)


@routes.post(r"/complaints/{urn:\d+}/withdraw")
async def withdraw_complaint(request: web.Request) -> web.Response:
    return await _change(request, None, "withdrawn", Records.withdraw)


@routes.post(r"/complaints/{urn:\d+}/reopen")
async def reopen_complaint(request: web.Request) -> web.Response:
    reason = checked(Objection, await json_body(request) if await request.read() else {}).reason or ""
    return await _change(request, reason, "reopened", lambda records, complaint: records.reopen(complaint, reason))


@routes.post("/screenshots", name=f"{FILING}screenshots")
@body_limit(screenshots.MAX_IMAGE_BYTES)
async def read_screenshot(request: web.Request) -> web.Response:
    try:
        facts = await screenshots.read_screenshot(gateway_of(request), await request.read())
    except screenshots.ScreenshotError as error:
        return web.json_response({"error": str(error), "code": error.code}, status=error.status)
    return web.json_response(
        {
            "sender": facts.sender and as_entered(facts.sender),
            "ucc_date": facts.date and facts.date.isoformat(),
            "ucc_time": facts.time and facts.time.isoformat("minutes"),
            "ucc_type": facts.ucc_type,
            "description": facts.description,
        }
    )


async def _change(
    request: web.Request, body: object, prompt_id: str, change: Callable[[Records, Complaint], Complaint]
) -> web.Response:
    def apply(records: Records) -> Answer:
        complaint = records.find_locked(request.match_info["urn"])
        if complaint is None:
            return 404, {"error": "no complaint has this URN"}
        try:
            complaint = change(records, complaint)
        except NotAllowed as reason:
            return 409, {"error": str(reason)}
        notify(records, complaint.complainant, about(prompt_id, complaint), urn=complaint.urn)
        return 200, with_history(records, complaint)

    return await _once(request, body, apply)


async def _once(
    request: web.Request, body: object, work: Callable[[Records], Answer], *, subscriber: str | None = None
) -> web.Response:
    """The answer is committed with what it tells of, so a repeat of the request gets it from any node."""
    given = request.headers.get(_KEY)
    if given is not None and not re.fullmatch(r"[ -~]{1,255}", given):
        raise refusal(web.HTTPUnprocessableEntity, f"{_KEY}: must be 1 to 255 ASCII characters", field=_KEY)
    key = given and _digest(request[CALLER].token.get_secret_value(), given)
    fingerprint = _digest(request.path, body)

    def answer(records: Records) -> intake.Response:
        if key:
            lock(records.connection, key)
            earlier = intake.response_to(records.connection, key)
            # A refusal changed nothing, so its key may come again with the fault put right.
            if earlier and (earlier.fingerprint == fingerprint or earlier.status < 400):
                return earlier
        status, content = work(records)
        response = intake.Response(fingerprint, status, json.dumps(content))
        if key:
            intake.keep_response(records.connection, key, response, records.now)
        return response

    response = await gateway_of(request).transact(answer, subscriber=subscriber)
    if response.fingerprint != fingerprint:
        raise refusal(web.HTTPUnprocessableEntity, f"{_KEY}: was already used for another request", field=_KEY)
    return web.json_response(text=response.body, status=response.status)


def _unusable(field: str, fault: Fault, why: str) -> Answer:
    return 422, {"error": f"{field}: {why}", "field": field, "code": fault}


def _digest(*parts: object) -> str:
    return digest(json.dumps(parts, sort_keys=True))
