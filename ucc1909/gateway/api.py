"""`/api/v1`, behind a bearer token."""

from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any, Literal

from aiohttp import web
from aiohttp.typedefs import Handler
from pydantic import AwareDatetime, BaseModel, Field, SecretStr, StrictBool

from ucc1909.adapters.store import complaints
from ucc1909.complaints.complaint import Complaint, Status
from ucc1909.complaints.life_cycle import Outcome
from ucc1909.gateway import outcomes
from ucc1909.gateway.http import gateway_of
from ucc1909.gateway.json_requests import Number, Subscriber, Words, checked, json_body, refusal
from ucc1909.gateway.records import Records
from ucc1909.gateway.settings import Settings
from ucc1909.gateway.tokens import is_secret

# A route whose name starts with this is open to the tokens that are limited to filing.
FILING = "filing."

routes = web.RouteTableDef()


@dataclass(frozen=True, slots=True)
class Caller:
    token: SecretStr
    may_read: bool


CALLER = web.RequestKey("caller", Caller)


class Listing(BaseModel):
    complainant: Number | None = None
    limit: int = Field(100, ge=1, le=1000)
    cursor: int = Field(0, ge=0, lt=2**63)


class Update(BaseModel, coerce_numbers_to_str=True):
    id: Annotated[Words, Field(min_length=1, max_length=200)]
    status: Literal["open", "resolved", "closed"]
    action_taken: Words | None = None
    cdr_matched: StrictBool | None = None
    remarks: Words | None = None
    at: AwareDatetime | None = None


def build(settings: Settings) -> web.Application:
    assert settings.api_token
    callers = [Caller(settings.api_token, True), *(Caller(token, False) for token in settings.filing_tokens)]

    @web.middleware
    async def authenticate(request: web.Request, handler: Handler) -> web.StreamResponse:
        scheme, _, given = request.headers.get("Authorization", "").partition(" ")
        known = [each for each in callers if is_secret(given.strip(), each.token.get_secret_value())]
        if scheme.lower() != "bearer" or not known:
            raise refusal(
                web.HTTPUnauthorized, "a valid bearer token is needed", headers={"WWW-Authenticate": "Bearer"}
            )
        caller = request[CALLER] = known[0]
        if not (caller.may_read or (request.match_info.route.name or "").startswith(FILING)):
            raise refusal(web.HTTPForbidden, "this token may only file complaints")
        return await handler(request)

    app = web.Application(middlewares=[authenticate])
    app.add_routes(routes)
    return app


@routes.get("/complaints")
async def list_complaints(request: web.Request) -> web.Response:
    asked = checked(Listing, {name: value for name, value in request.query.items() if value})
    read = partial(complaints.page, complainant=asked.complainant, after=asked.cursor, limit=asked.limit)
    found, cursor = await gateway_of(request).database.read(read)
    # Built from the checked values, so that following it repeats this very query.
    query = asked.model_dump(exclude_none=True) | {"cursor": cursor or 0}
    following = str(request.rel_url.with_query(query)) if cursor else None
    return web.json_response({"complaints": [each.as_json() for each in found], "next": following})


@routes.get(r"/complaints/{urn:\d+}")
async def show_complaint(request: web.Request) -> web.Response:
    def show(records: Records) -> dict[str, Any] | None:
        return with_history(records, complaints.find(records.connection, request.match_info["urn"]))

    return found(await gateway_of(request).consult(show))


@routes.post(r"/complaints/{urn:\d+}/updates")
async def update_complaint(request: web.Request) -> web.Response:
    update = checked(Update, await json_body(request))
    outcome = Outcome(
        status=Status(update.status),
        action_taken=update.action_taken,
        cdr_matched=update.cdr_matched,
        remarks=update.remarks,
    )

    def apply(records: Records) -> dict[str, Any] | None:
        complaint = records.find_locked(request.match_info["urn"])
        if complaint:
            complaint = outcomes.report(records, complaint, outcome, id=update.id, actor="ledger", at=update.at)
        return with_history(records, complaint)

    return found(await gateway_of(request).transact(apply))


@routes.get("/preferences/{number}")
async def show_preferences(request: web.Request) -> web.Response:
    number = checked(Subscriber, dict(request.match_info)).number

    def show(records: Records) -> dict[str, Any]:
        return {
            "number": number,
            "known": records.known_blocks(number) is not None,
            **records.preferences(number).as_json(),
        }

    return web.json_response(await gateway_of(request).consult(show, subscriber=number))


def with_history(records: Records, complaint: Complaint | None) -> dict[str, Any] | None:
    if complaint is None:
        return None
    return complaint.as_json() | {
        "history": [event.as_json() for event in complaints.history(records.connection, complaint.urn)]
    }


def found(complaint: dict[str, Any] | None) -> web.Response:
    if complaint is None:
        raise refusal(web.HTTPNotFound, "no complaint has this URN")
    return web.json_response(complaint)
