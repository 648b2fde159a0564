"""The page's own server. It can pose as any subscriber, so it answers only its own page, on loopback."""

import asyncio
import datetime as dt
import socket
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Annotated, Literal

import aiohttp
from aiohttp import web
from aiohttp.typedefs import Handler
from pydantic import BaseModel, Field

from ucc1909.adapters.store import complaints
from ucc1909.gateway.http import MAX_BODY_BYTES
from ucc1909.gateway.json_requests import Subscriber, Words, checked, json_body, refusal
from ucc1909.gateway.pages import LOOK
from ucc1909.sandbox.browser.handset import Handset
from ucc1909.sandbox.browser.switchboard import Switchboard
from ucc1909.sandbox.browser.tape import MOST_STEPS
from ucc1909.sandbox.browser.view import view
from ucc1909.sandbox.phone import LineError
from ucc1909.sandbox.rig import LOOPBACK, Rig, serve_on_loopback

BOARD = web.AppKey("board", Switchboard)

_SETTLING_SECONDS = 2
_STATIC = Path(__file__).with_name("static")
# Not left to the system's table, which on Windows may call a script plain text.
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"
    ),
    "X-Frame-Options": "DENY",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}

routes = web.RouteTableDef()


class Said(BaseModel):
    # Twilio's own limit for an SMS.
    text: Annotated[str, Field(min_length=1, max_length=1600)]


class Key(BaseModel):
    key: str = Field(pattern=r"^[0-9*#]$")


class Transfer(BaseModel):
    answered: bool


class Wait(BaseModel):
    minutes: int = Field(gt=0, le=31 * 24 * 60)


class LedgerSwitch(BaseModel):
    down: bool


class Outcome(BaseModel):
    urn: str = Field(pattern=r"^[0-9]{12}$")
    status: Literal["open", "resolved", "closed"]
    action_taken: Words | None = None
    cdr_matched: bool | None = None
    remarks: Words | None = None


_ON_HANDSET: dict[str, Callable[[Handset, object], Awaitable[object]]] = {
    "text": lambda handset, body: handset.phone.text(checked(Said, body).text),
    "call": lambda handset, body: handset.call(),
    "say": lambda handset, body: handset.say(checked(Said, body).text),
    "press": lambda handset, body: handset.press(checked(Key, body).key),
    "pause": lambda handset, body: handset.pause(),
    "transfer": lambda handset, body: handset.end_transfer(answered=checked(Transfer, body).answered),
    "hang-up": lambda handset, body: handset.hang_up(),
}


@asynccontextmanager
async def serve_page(rig: Rig, listener: socket.socket | None = None) -> AsyncIterator[str]:
    """Yields the page's address."""
    app = web.Application(client_max_size=MAX_BODY_BYTES, middlewares=[_only_from_own_page])
    app[BOARD] = Switchboard(rig)
    app.add_routes(routes)
    app.on_response_prepare.append(_add_headers)
    async with AsyncExitStack() as stack:
        stack.callback(asyncio.create_task(app[BOARD].keep_delivering()).cancel)
        yield await serve_on_loopback(stack, app, listener)


@web.middleware
async def _only_from_own_page(request: web.Request, handler: Handler) -> web.StreamResponse:
    host = request.headers.get("Host", "").lower()
    # Any port will do, since ssh and editors forward to another; a rebinding attack needs a name of its own.
    if host.partition(":")[0] not in (LOOPBACK, "localhost"):
        raise refusal(web.HTTPForbidden, f"the sandbox's page answers only at {LOOPBACK} or localhost")
    is_foreign = request.headers.get("Origin", f"http://{host}") != f"http://{host}" or (
        request.path != "/" and request.headers.get("Sec-Fetch-Site", "none") not in ("same-origin", "none")
    )
    if is_foreign:
        raise refusal(web.HTTPForbidden, "the sandbox's page takes no requests from other sites")
    # No form can send this type, and another site's script would first have to ask.
    if request.method == "POST" and request.content_type != "application/json":
        raise refusal(web.HTTPUnsupportedMediaType, "the body must be application/json")
    return await handler(request)


async def _add_headers(request: web.Request, response: web.StreamResponse) -> None:
    response.headers.update(_HEADERS)


@routes.get("/")
@routes.get(r"/static/{name:[a-z]+\.(css|js|svg)}")
async def static_file(request: web.Request) -> web.FileResponse:
    name = request.match_info.get("name", "index.html")
    file = LOOK / name if (LOOK / name).is_file() else _STATIC / name
    return web.FileResponse(file, headers={"Content-Type": f"{_TYPES[file.suffix]}; charset=utf-8"})


@routes.get("/view")
async def show(request: web.Request) -> web.Response:
    board = request.app[BOARD]
    number = _number(request) if request.query.get("number") else await board.default_number()
    return web.json_response(await view(board, number, request.query.get("urn", "")))


@routes.post(f"/{{action:{'|'.join(_ON_HANDSET)}}}")
async def use_handset(request: web.Request) -> web.Response:
    board, number, body = request.app[BOARD], _number(request), await json_body(request)
    handset = board.handset(number)
    board.rig.carrier.phones.add(number)
    try:
        async with handset.lock:
            await _ON_HANDSET[request.match_info["action"]](handset, body)
    except LineError as error:
        raise refusal(web.HTTPConflict, str(error)) from None
    return await _settled(board)


@routes.post("/wait")
async def move_time(request: web.Request) -> web.Response:
    board, wait = request.app[BOARD], checked(Wait, await json_body(request))
    if board.rig.carrier.shares_outbox:
        raise refusal(
            web.HTTPConflict,
            "time cannot be moved while UCC1909_TWILIO_AUTH_TOKEN is set, since it would close real complaints early",
        )
    await board.move_time(dt.timedelta(minutes=wait.minutes))
    return web.Response(status=204)


@routes.post("/ledger")
async def switch_ledger(request: web.Request) -> web.Response:
    request.app[BOARD].switch_ledger(is_down=checked(LedgerSwitch, await json_body(request)).down)
    return await _settled(request.app[BOARD])


@routes.post("/answer")
async def answer_as_operator(request: web.Request) -> web.Response:
    outcome = checked(Outcome, await json_body(request))
    try:
        await request.app[BOARD].answer(outcome.urn, outcome.model_dump(exclude={"urn"}, exclude_none=True))
    except aiohttp.ClientResponseError as error:
        raise refusal(web.HTTPConflict, f"the gateway's API answered {error.status} {error.message}") from None
    return await _settled(request.app[BOARD])


@routes.get("/transcript")
async def transcript(request: web.Request) -> web.Response:
    board, number = request.app[BOARD], _number(request)
    if (tape := board.handset(number).tape) is None:
        raise refusal(web.HTTPConflict, "there is nothing to save until this phone has texted or called")
    recent = await board.rig.gateway.database.read(partial(complaints.recent, complainant=number, limit=MOST_STEPS))
    return web.Response(text=tape.text(recent[::-1]))


def _number(request: web.Request) -> str:
    return checked(Subscriber, dict(request.query)).number


async def _settled(board: Switchboard) -> web.Response:
    """Answer once the action's texts and ledger entries are in, unless a slow ledger would hold up the phone."""
    with suppress(TimeoutError):
        await asyncio.wait_for(asyncio.shield(board.settle()), _SETTLING_SECONDS)
    return web.Response(status=204)
