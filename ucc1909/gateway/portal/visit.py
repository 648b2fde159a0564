"""One request to the portal: who makes it, in which language, and what they posted."""

import re
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field
from functools import partial, wraps

import structlog
from aiohttp import web
from aiohttp.typedefs import Handler
from multidict import MultiDict
from sqlalchemy.exc import SQLAlchemyError

from ucc1909.adapters.store import portal as store
from ucc1909.complaints.numbers import national
from ucc1909.dialogs.messages import Prompt
from ucc1909.gateway import pages
from ucc1909.gateway.core import Gateway
from ucc1909.gateway.http import gateway_of
from ucc1909.gateway.portal.words import LANGUAGES, Words, as_shown, words_in
from ucc1909.gateway.records import Records
from ucc1909.gateway.tokens import digest
from ucc1909.gateway.turn import notify, remembered

ROOT = "/portal/"
SESSION_COOKIE = "portal_session"
_LANGUAGE_COOKIE = "portal_language"
_YEAR_SECONDS = 365 * 24 * 3600

log = structlog.get_logger()
redirect = partial(pages.redirect, ROOT)
_templates = pages.Templates(__package__)
_templates.environment.globals.update(
    root=ROOT, national=national, as_shown=as_shown, languages=[*map(words_in, LANGUAGES)]
)


@dataclass(slots=True)
class Visit:
    request: web.Request
    form: MultiDict[str] = field(default_factory=MultiDict)
    # An uploaded image, which lives no longer than the request.
    image: bytes = b""
    # The signed-in subscriber.
    number: str | None = None

    @property
    def gateway(self) -> Gateway:
        return gateway_of(self.request)

    @property
    def switched_language(self) -> str | None:
        asked = self.form.get("lang") or self.request.query.get("lang")
        return asked if asked in LANGUAGES else None

    @property
    def words(self) -> Words:
        preferred = re.findall(r"(?:^|,)\s*([a-z]+)", self.request.headers.get("Accept-Language", "").lower())
        wishes = (self.switched_language, pages.cookie(self.request, _LANGUAGE_COOKIE), *preferred, "en")
        return words_in(next(wish for wish in wishes if wish in LANGUAGES))

    @property
    def source(self) -> str:
        return pages.client_address(self.request)

    @property
    def session(self) -> str | None:
        token = pages.token_cookie(self.request, SESSION_COOKIE)
        return token and digest(token)

    def given(self, name: str) -> str:
        return pages.typed(self.form.get(name, ""))

    def page(
        self, template: str, /, *, status: int = 200, error: str = "", notice: str = "", **values: object
    ) -> web.Response:
        values |= {"visit": self, "t": self.words, "error": error, "notice": notice}
        return _templates.render(self.request, f"{template}.html", status=status, **values)

    def text(self, records: Records, subscriber: str, prompt: Prompt, urn: str | None = None) -> None:
        """Text a proven subscriber in the page's language, unless they have chosen one by name. Hold their lock."""
        with remembered(records, subscriber) as memory:
            if not memory.language_is_chosen:
                memory.language = self.words.language
        notify(records, subscriber, prompt, urn=urn)


Page = Callable[[Visit], Awaitable[web.Response]]
Apology = Callable[[Visit, str, int], web.Response]


def apologise(visit: Visit, error: str, status: int) -> web.Response:
    return visit.page("base", error=error, status=status)


async def _read_form(visit: Visit) -> None:
    posted = await visit.request.post()
    visit.form.extend((name, value) for name, value in posted.items() if isinstance(value, str))


def visited(
    on_failure: Apology = apologise, read: Callable[[Visit], Awaitable[None]] = _read_form
) -> Callable[[Page], Handler]:
    """Makes a handler of a page, which then sees no forged form. `on_failure` can give back what was typed."""

    def decorate(page: Page) -> Handler:
        async def answer(visit: Visit) -> web.Response:
            gateway = visit.gateway
            if session := visit.session:
                visit.number = await gateway.database.read(
                    partial(store.signed_in, digest=session, now=gateway.clock())
                )
            if visit.request.method == "POST" and not pages.is_genuine(visit.request, visit.form):
                return on_failure(visit, visit.words("error.stale_form"), 403)
            return await page(visit)

        @wraps(page)
        async def handle(request: web.Request) -> web.Response:
            visit = Visit(request)
            try:
                await read(visit)
            except pages.UNREADABLE:
                return on_failure(visit, visit.words("error.unreadable_form"), 400)
            try:
                response = await answer(visit)
            except SQLAlchemyError:
                log.exception("the database failed")
                response = on_failure(visit, visit.words("error.unavailable"), 503)
            if language := visit.switched_language:
                pages.set_cookie(request, response, _LANGUAGE_COOKIE, language, seconds=_YEAR_SECONDS)
            return response

        return handle

    return decorate
