"""The desk's actions as forms. Each carries the last event that its page had seen, and so is applied only once."""

from collections.abc import Callable
from typing import Any

from aiohttp import web
from pydantic import BaseModel, Field, ValidationError

from ucc1909.adapters.store import console
from ucc1909.complaints.life_cycle import NotAllowed
from ucc1909.gateway.console import histories, wording
from ucc1909.gateway.console.visit import Refusal, Visit, private, redirect
from ucc1909.gateway.desk import bodies, intake
from ucc1909.gateway.desk.api import CASE_ACTIONS, SENDER_ACTIONS
from ucc1909.gateway.desk.docket import DESK, case_key, sender_key
from ucc1909.gateway.records import Records

_YES_OR_NO = ("matched", "undeclared_auto_dialler", "flagged", "enterprise", "violation", "set_aside", "passed")
_ANSWERS = {"yes": True, "no": False}

routes = web.RouteTableDef()


class Envelope(BaseModel):
    """What a form says of itself."""

    action: str
    seen: int = Field(ge=0, lt=2**31)
    from_due_list: bool = False


@routes.post(histories.CASE)
@private
async def act_on_case(visit: Visit) -> web.Response:
    id = int(visit.request.match_info["id"])
    return await _act(visit, id, f"cases/{id}") or await histories.case_page(visit, id)


@routes.post(histories.SENDER)
@private
async def act_on_sender(visit: Visit) -> web.Response:
    sender = visit.asked(bodies.SenderPath, visit.request.match_info).sender
    return await _act(visit, sender, f"senders/{sender}") or await histories.sender_page(visit, sender)


async def _act(visit: Visit, target: int | str, path: str) -> web.Response | None:
    """Where to go next; or else nothing was done, and the visit says why."""
    envelope = visit.asked(Envelope, visit.form)
    known = CASE_ACTIONS if isinstance(target, int) else SENDER_ACTIONS
    if envelope.action not in known:
        raise Refusal(400, "The desk has no such action.")
    body, action = known[envelope.action]
    try:
        given = dict(body.model_validate(_fields(visit.form, body) | {"actor": visit.person}))
        await visit.gateway.transact(lambda records: _once(records, target, envelope.seen, action, given))
    except ValidationError as error:
        field, message = wording.fault(error)
        visit.refuse(422, f"Nothing was done. {message}", field)
    except NotAllowed as error:
        visit.refuse(409, f"This form was not applied: {error}.")
    except intake.NoSuchCase:
        raise Refusal(404, histories.NO_SUCH_CASE) from None
    else:
        return redirect(f"{'' if envelope.from_due_list else path}?done={envelope.action}")
    return None


def _once(records: Records, target: int | str, seen: int, action: Callable[..., object], given: dict[str, Any]) -> None:
    """Under the sender's lock, so of two copies of a form the second finds the first one's event."""
    if isinstance(target, int):
        intake.open_case(records, target)
        news = console.happened_after(records.connection, case_key(target), seen)
    else:
        intake.open_docket(records, target)
        # The desk's routine orders against a busy sender must not keep a person from acting.
        since = console.happened_after(records.connection, sender_key(target), seen)
        news = [(actor, type) for actor, type in since if actor != DESK or type == "investigation_opened"]
    if any(actor == given["actor"] for actor, _ in news):
        raise NotAllowed("you had already sent one, which was recorded. See the history before you send another")
    if news:
        actors = " and ".join(sorted({actor for actor, _ in news}))
        raise NotAllowed(f"{actors} acted after you opened the page. See the history, then send it again if it holds")
    action(records, target, **given)


def _fields(form: dict[str, str], body: type[BaseModel]) -> dict[str, Any]:
    """The form as the API's JSON would have it. `passed.consent` is a key within `passed`, and a blank is left out."""
    fields: dict[str, Any] = {}
    for name in body.model_fields:
        answers = _ANSWERS if name in _YES_OR_NO else {}
        given = {key: answers.get(value, value) for key, value in form.items() if value}
        if inner := {key.partition(".")[2]: value for key, value in given.items() if key.startswith(f"{name}.")}:
            fields[name] = inner
        elif name in given:
            fields[name] = given[name]
    return fields
