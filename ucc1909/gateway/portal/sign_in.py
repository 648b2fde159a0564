"""Signing in and out, and the step that asks for a code, which the complaint form shares."""

import re
from collections.abc import Awaitable, Callable
from functools import partial, wraps

from aiohttp import web

from ucc1909.adapters.store import portal as store
from ucc1909.gateway import pages
from ucc1909.gateway.portal import codes
from ucc1909.gateway.portal.codes import Proof, Refused, Sending
from ucc1909.gateway.portal.visit import ROOT, SESSION_COOKIE, Apology, Page, Visit, redirect, visited

# Shows the page that asks for the code, given any of `error`, `notice` and `status`.
CodePage = Callable[..., web.Response]

_DESTINATION = re.compile(r"complaints(/[0-9]{12})?|preferences")

routes = web.RouteTableDef()


def for_subscribers(page: Callable[[Visit, str], Awaitable[web.Response]]) -> Page:
    """The page gets the signed-in number. Anyone else signs in first."""

    @wraps(page)
    async def guarded(visit: Visit) -> web.Response:
        if visit.number is None:
            return redirect(f"sign-in?next={_destination(visit.request.path.removeprefix(ROOT))}")
        return await page(visit, visit.number)

    return guarded


def has_code(visit: Visit) -> bool:
    return "code" in visit.form and visit.given("action") != "resend"


async def ask_for_code(visit: Visit, number: str, code_page: CodePage, on_failure: Apology) -> web.Response:
    sending = await visit.gateway.transact(partial(codes.send, visit=visit, number=number))
    words = visit.words(f"sending.{sending}")
    if sending is Sending.LIMITED:
        return on_failure(visit, words, 429)
    if sending is Sending.USE_LAST:
        return code_page(error=words, status=429)
    return code_page(notice=words if "code" in visit.form else "")


def refuse_code(visit: Visit, refused: Refused, code_page: CodePage) -> web.Response:
    if refused.urn:
        return code_page(notice=visit.words("code.filed", urn=refused.urn), status=409)
    return code_page(error=visit.words(f"code.{refused.why}"), status=422)


def with_session(visit: Visit, proof: Proof | None, response: web.Response) -> web.Response:
    if proof:
        pages.set_cookie(visit.request, response, SESSION_COOKIE, proof.session_token)
    return response


def _number_page(visit: Visit, error: str = "", status: int = 200, fault: str = "") -> web.Response:
    return visit.page("sign_in", error=error, status=status, fault=fault, next=_next(visit))


@routes.get("/sign-in")
@visited()
async def show(visit: Visit) -> web.Response:
    return redirect(_next(visit)) if visit.number else _number_page(visit)


@routes.post("/sign-in")
@visited(_number_page)
async def sign_in(visit: Visit) -> web.Response:
    number, switching = codes.indian_mobile(visit.given("mobile")), "lang" in visit.form
    if visit.given("action") == "edit" or (switching and "code" not in visit.form):
        return _number_page(visit)
    if number is None:
        return _number_page(visit, status=422, fault=visit.words("fault.mobile"))
    if number == visit.number:
        return redirect(_next(visit))
    code_page = partial(visit.page, "code", mobile=number, carried={"next": _next(visit)}, grievance=None)
    if switching:
        return code_page()
    if not has_code(visit):
        return await ask_for_code(visit, number, code_page, _number_page)
    verdict = await visit.gateway.transact(partial(codes.check, visit=visit, number=number))
    if isinstance(verdict, Refused):
        return refuse_code(visit, verdict, code_page)
    return with_session(visit, verdict, redirect(_next(visit)))


@routes.post("/sign-out")
@visited()
async def sign_out(visit: Visit) -> web.Response:
    if session := visit.session:
        await visit.gateway.database.write(partial(store.close_session, digest=session))
    response = redirect("")
    pages.set_cookie(visit.request, response, SESSION_COOKIE, "", seconds=0)
    return response


def _next(visit: Visit) -> str:
    return _destination(visit.given("next") or visit.request.query.get("next", ""))


def _destination(path: str) -> str:
    return path if _DESTINATION.fullmatch(path) else "complaints"
