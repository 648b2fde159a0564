"""Signing in and out."""

import asyncio
import datetime as dt
import re
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from aiohttp import web

from ucc1909.adapters.store import console_people
from ucc1909.gateway import pages
from ucc1909.gateway.console import passwords
from ucc1909.gateway.console.visit import SESSION_COOKIE, Refusal, Visit, public, redirect
from ucc1909.gateway.send_limits import Limit, spend
from ucc1909.gateway.tokens import digest, new_token

SESSION = dt.timedelta(hours=9)
TRIES_PERIOD = dt.timedelta(minutes=15)
# The first is lowest, so that a stranger at one address cannot shut a person out.
TRIES_AT_NAME_FROM_ADDRESS, TRIES_AT_NAME, TRIES_FROM_ADDRESS = 5, 25, 100

routes = web.RouteTableDef()
# One thread, so that a crowd of guesses leaves the other cores to subscribers.
_hasher = ThreadPoolExecutor(1, "console-passwords")


@routes.get("/sign-in")
@public
async def show_sign_in(visit: Visit) -> web.Response:
    return redirect(_next_page(visit)) if visit.person else await _sign_in_page(visit)


@routes.post("/sign-in")
@public
async def sign_in(visit: Visit) -> web.Response:
    database, name = visit.gateway.database, visit.form.get("name", "").lower()
    if not await _may_try(visit, name):
        visit.refuse(429, f"Too many tries. Wait {TRIES_PERIOD.seconds // 60} minutes.")
        return await _sign_in_page(visit)
    known, token = await database.read(partial(console_people.password_hash, name=name)), new_token()
    check = partial(passwords.matches, visit.form.get("password", ""), known)
    if await asyncio.get_running_loop().run_in_executor(_hasher, check) and known:
        session = partial(console_people.open_session, digest=digest(token), name=name, proven=known)
        if await database.write(partial(session, now=visit.now, until=visit.now + SESSION)):
            return _with_session(visit, token, _next_page(visit))
    visit.refuse(403, "The name or the password is wrong.")
    return await _sign_in_page(visit)


@routes.get("/sandbox")
@public
async def enter_from_sandbox(visit: Visit) -> web.Response:
    if not visit.is_sandbox_key(key := visit.request.query.get("key", "")):
        raise Refusal(404, "This link is not that of a running sandbox. Follow the one on the phone's page.")
    return _with_session(visit, key, "")


@routes.post("/sign-out")
@public
async def sign_out(visit: Visit) -> web.Response:
    if visit.person:
        await visit.gateway.database.write(partial(console_people.close_session, digest=digest(visit.token)))
    response = redirect("sign-in")
    pages.set_cookie(visit.request, response, SESSION_COOKIE, "", seconds=0)
    return response


async def _may_try(visit: Visit, name: str) -> bool:
    """A try is counted before it is checked, or many sent at once would all be checked."""
    address = pages.client_address(visit.request)
    limits = (
        Limit(f"sign-ins from {address} as {name}", TRIES_AT_NAME_FROM_ADDRESS, TRIES_PERIOD),
        Limit(f"sign-ins as {name}", TRIES_AT_NAME, TRIES_PERIOD),
        Limit(f"sign-ins from {address}", TRIES_FROM_ADDRESS, TRIES_PERIOD),
    )
    return await visit.gateway.transact(lambda records: spend(records, *limits))


async def _sign_in_page(visit: Visit) -> web.Response:
    has_people = bool(await visit.gateway.database.read(console_people.names))
    return visit.page("sign_in", has_people=has_people, next=_next_page(visit))


def _next_page(visit: Visit) -> str:
    """Always within the console."""
    wanted = visit.form.get("next") or visit.request.query.get("next", "")
    return wanted if re.fullmatch(r"([a-z]+(/[\w+]+|/%2B\d+)?)?(\?[\w%+=&.:-]*)?", wanted, re.ASCII) else ""


def _with_session(visit: Visit, token: str, path: str) -> web.Response:
    response = redirect(path)
    pages.set_cookie(visit.request, response, SESSION_COOKIE, token)
    return response
