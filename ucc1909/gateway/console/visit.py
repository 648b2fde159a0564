"""One request to the console: who makes it, and what they posted."""

import datetime as dt
from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass, field
from functools import partial, wraps
from typing import TypeVar
from urllib.parse import urlencode

import structlog
from aiohttp import web
from aiohttp.typedefs import Handler
from pydantic import BaseModel, ValidationError
from sqlalchemy.exc import SQLAlchemyError

from ucc1909.adapters.store import console_people
from ucc1909.complaints.desk.book import DeskRules
from ucc1909.gateway import pages
from ucc1909.gateway.console import wording
from ucc1909.gateway.console.passwords import SANDBOX_PERSON
from ucc1909.gateway.core import Gateway
from ucc1909.gateway.http import gateway_of
from ucc1909.gateway.tokens import digest, is_secret
from ucc1909.gateway.turn import storable

Model = TypeVar("Model", bound=BaseModel)

ROOT = "/console/"
SESSION_COOKIE = "console_session"
SANDBOX_KEY = web.AppKey("sandbox_key", str)

log = structlog.get_logger()
redirect = partial(pages.redirect, ROOT)
_templates = pages.Templates(__package__)
_templates.environment.globals.update(root=ROOT, words=wording)
_templates.environment.filters.update(when=wording.when, label=wording.label)


class Refusal(Exception):
    """Ends a request with a page that says only this."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = status


@dataclass(slots=True)
class Visit:
    request: web.Request
    now: dt.datetime
    form: dict[str, str] = field(default_factory=dict)
    person: str | None = None
    # Why what was posted was refused, and the field at fault. The page then gives the form back as it was typed.
    error: str = ""
    field_at_fault: str = ""
    status: int = 200

    @property
    def gateway(self) -> Gateway:
        return gateway_of(self.request)

    @property
    def rules(self) -> DeskRules:
        rules = self.gateway.settings.rule_book.desk
        assert rules
        return rules

    @property
    def token(self) -> str:
        return pages.token_cookie(self.request, SESSION_COOKIE) or ""

    def is_sandbox_key(self, given: str) -> bool:
        key = self.request.config_dict[SANDBOX_KEY]
        return bool(key) and is_secret(given, key)

    def asked(self, model: type[Model], given: Mapping[str, str] | None = None) -> Model:
        """The address's query, or another part of it."""
        try:
            return model.model_validate(
                {name: storable(value) for name, value in (given or self.request.query).items()}
            )
        except ValidationError as error:
            raise Refusal(400, f"This address is wrong. {wording.fault(error)[1]}") from None

    def refuse(self, status: int, error: str, field_at_fault: str = "") -> None:
        self.status, self.error, self.field_at_fault = status, error, field_at_fault

    def page(self, template: str, /, **values: object) -> web.Response:
        notice = wording.DONE.get(self.request.query.get("done", ""))
        values |= {"visit": self, "notice": notice}
        return _templates.render(self.request, f"{template}.html", status=self.status, **values)


Page = Callable[[Visit], Awaitable[web.Response]]


def public(page: Page) -> Handler:
    """Makes a handler of a page, which then sees no forged form."""

    @wraps(page)
    async def handle(request: web.Request) -> web.Response:
        visit = Visit(request, gateway_of(request).clock())
        try:
            visit.person = await _person(visit)
            if request.method == "POST":
                visit.form = await _genuine_form(request)
            return await page(visit)
        except Refusal as refusal:
            visit.refuse(refusal.status, str(refusal))
        except SQLAlchemyError:
            log.exception("the database failed")
            visit.refuse(503, "The database is unavailable. Reload in a moment; no action is ever taken twice.")
        return visit.page("base")

    return handle


def private(page: Page) -> Handler:
    """The same, for those who have signed in."""

    @wraps(page)
    async def if_signed_in(visit: Visit) -> web.Response:
        if visit.person:
            return await page(visit)
        if visit.request.method == "POST":
            visit.refuse(403, "Your session has ended, and nothing was done. Sign in on another tab, then reload this.")
            return visit.page("base")
        wanted = visit.request.raw_path.removeprefix(ROOT)
        return redirect(f"sign-in?{urlencode({'next': wanted})}" if wanted else "sign-in")

    return public(if_signed_in)


async def _person(visit: Visit) -> str | None:
    if not visit.token:
        return None
    if visit.is_sandbox_key(visit.token):
        return SANDBOX_PERSON
    look_up = partial(console_people.signed_in, digest=digest(visit.token), now=visit.now)
    return await visit.gateway.database.read(look_up)


async def _genuine_form(request: web.Request) -> dict[str, str]:
    try:
        posted = await request.post()
    except pages.UNREADABLE:
        raise Refusal(400, "The form could not be read, and nothing was done.") from None
    if not pages.is_genuine(request, posted):
        raise Refusal(403, "The form did not come from this browser's page, and nothing was done. Open the page again.")
    return {name: pages.typed(value) for name, value in posted.items() if isinstance(value, str)}
