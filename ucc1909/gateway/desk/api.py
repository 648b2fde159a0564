"""The desk's routes under `/api/v1`."""

from collections.abc import Callable
from typing import Any, TypeVar

from aiohttp import web
from pydantic import BaseModel

from ucc1909.adapters.store import desk
from ucc1909.complaints.calendar import india_date
from ucc1909.complaints.complaint import Status
from ucc1909.complaints.desk.cases import Case
from ucc1909.complaints.life_cycle import NotAllowed
from ucc1909.complaints.senders import Sender
from ucc1909.gateway.desk import actions, bodies, intake, views
from ucc1909.gateway.http import gateway_of
from ucc1909.gateway.json_requests import checked, json_body, refusal
from ucc1909.gateway.records import Records

T = TypeVar("T")
# The last part of each route, its body, and the action that takes the body's fields.
Actions = dict[str, tuple[type[BaseModel], Callable[..., object]]]

CASE_ACTIONS: Actions = {
    "finding": (bodies.Finding, actions.record_finding),
    "prechecks": (bodies.Prechecks, actions.record_prechecks),
    "close": (bodies.Closing, actions.close),
}
SENDER_ACTIONS: Actions = {
    "signal": (bodies.Signal, actions.signal),
    "reply": (bodies.Reply, actions.record_reply),
    "conclude": (bodies.Conclusion, actions.conclude),
    "restore": (bodies.Restoration, actions.restore),
    "direct": (bodies.Direction, actions.direct),
}

_CASE, _SENDER = "/desk/cases/{id:[0-9]{1,18}}", "/desk/senders/{sender}"

routes = web.RouteTableDef()


@routes.post("/desk/handovers")
async def hand_over(request: web.Request) -> web.Response:
    given, now = checked(bodies.HandOver, await json_body(request)), gateway_of(request).clock()
    received_at = min(given.received_at or now, now)
    if given.ucc_date > india_date(given.received_at or now) or given.ucc_date > india_date(now):
        raise refusal(web.HTTPUnprocessableEntity, "ucc_date: is after the complaint's receipt", field="ucc_date")
    facts: dict[str, Any] = given.model_dump(exclude_none=True) | {"received_at": received_at, "referred_at": now}
    offered = Case(as_tap=False, as_oap=True, sender_type=Sender(given.sender).telemarketer, **facts)
    case, is_new = await _transact(request, lambda records: intake.hand_over(records, offered))
    return await _case(request, case.id, status=201 if is_new else 200)


@routes.post("/desk/handovers/updates")
async def update_hand_over(request: web.Request) -> web.Response:
    given = checked(bodies.HandOverUpdate, await json_body(request))
    update = dict(given) | {"status": Status(given.status)}
    case = await _transact(request, lambda records: intake.update_hand_over(records, **update))
    return await _case(request, case.id)


@routes.get("/desk/due")
async def due(request: web.Request) -> web.Response:
    asked, gateway = checked(bodies.Listing, dict(request.query)), gateway_of(request)
    rules, now = gateway.settings.rule_book.desk, gateway.clock()
    assert rules
    lines = await gateway.database.read(
        lambda connection: views.due_list(connection, rules, now, only_overdue=asked.overdue, limit=asked.limit + 1)
    )
    shown = [line.as_json() for line in lines[: asked.limit]]
    return web.json_response({"due": shown, "more": len(lines) > asked.limit})


@routes.get("/desk/cases")
async def find_cases(request: web.Request) -> web.Response:
    urn = checked(bodies.ByUrn, dict(request.query)).urn
    cases = await gateway_of(request).database.read(lambda connection: desk.cases_with_urn(connection, urn))
    return web.json_response({"cases": [case.as_json() for case in cases]})


@routes.get(_CASE)
async def show_case(request: web.Request) -> web.Response:
    return await _case(request, int(request.match_info["id"]))


async def act_on_case(request: web.Request) -> web.Response:
    id = int(request.match_info["id"])
    await _act(request, CASE_ACTIONS, id)
    return await _case(request, id)


@routes.get(_SENDER)
async def show_sender(request: web.Request) -> web.Response:
    sender, gateway = checked(bodies.SenderPath, dict(request.match_info)).sender, gateway_of(request)
    limit, now = checked(bodies.Listing, dict(request.query)).limit, gateway.clock()
    found = await gateway.database.read(lambda connection: views.sender_history(connection, sender, now, limit=limit))
    lists: dict[str, list[Any]] = {
        "in_force": found.in_force,
        "investigations": found.investigations,
        "cases": found.cases,
        "history": found.events,
    }
    return web.json_response(
        found.profile.as_json() | {name: [each.as_json() for each in items] for name, items in lists.items()}
    )


async def act_on_sender(request: web.Request) -> web.StreamResponse:
    await _act(request, SENDER_ACTIONS, checked(bodies.SenderPath, dict(request.match_info)).sender)
    return await show_sender(request)


for _name in CASE_ACTIONS:
    routes.post(f"{_CASE}/{_name}")(act_on_case)
for _name in SENDER_ACTIONS:
    routes.post(f"{_SENDER}/{_name}")(act_on_sender)


async def _act(request: web.Request, known: Actions, target: int | str) -> None:
    body, action = known[request.path.rpartition("/")[2]]
    given = dict(checked(body, await json_body(request)))
    await _transact(request, lambda records: action(records, target, **given))


async def _transact(request: web.Request, work: Callable[[Records], T]) -> T:
    try:
        return await gateway_of(request).transact(work)
    except intake.NoSuchCase as error:
        raise refusal(web.HTTPNotFound, str(error)) from None
    except NotAllowed as error:
        raise refusal(web.HTTPConflict, str(error)) from None


async def _case(request: web.Request, id: int, status: int = 200) -> web.Response:
    found = await gateway_of(request).database.read(lambda connection: views.case_history(connection, id))
    if found is None:
        raise refusal(web.HTTPNotFound, "no case has this id")
    history = [event.as_json() for event in found.events]
    return web.json_response(found.case.as_json() | {"history": history}, status=status)
