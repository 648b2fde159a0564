"""A stand-in for Twilio's Messages API, which keeps the texts that it is asked to send."""

from collections import deque
from dataclasses import dataclass

from aiohttp import web

from ucc1909.adapters.sms.twilio import WHATSAPP


@dataclass(frozen=True, slots=True)
class SentText:
    # With `whatsapp:` in front where it went that way.
    address: str
    body: str
    status_callback: str

    @property
    def number(self) -> str:
        return self.address.removeprefix(WHATSAPP)


class StandInCarrier:
    def __init__(self) -> None:
        self.texts: list[SentText] = []
        # The HTTP status and Twilio error code with which to answer each of the next requests.
        self.faults: deque[tuple[int, int | None]] = deque()
        # Where a real carrier serves the same database, texts to anyone but our own phones are left for it.
        self.shares_outbox = False
        self.phones: set[str] = set()
        # A trial account refuses every text but Twilio's own templates.
        self.on_trial = False
        self.app = web.Application()
        self.app.router.add_post("/2010-04-01/Accounts/{sid}/Messages.json", self._create)

    async def _create(self, request: web.Request) -> web.Response:
        if self.faults:
            status, code = self.faults.popleft()
            return web.json_response({"code": code, "status": status}, status=status)
        if self.on_trial:
            return web.json_response({"code": 10002, "status": 400}, status=400)
        form = await request.post()
        text = SentText(str(form["To"]), str(form["Body"]), str(form.get("StatusCallback", "")))
        if self.shares_outbox and text.number not in self.phones:
            return web.json_response({"code": 20429, "status": 429}, status=429)
        self.texts.append(text)
        return web.json_response({"sid": f"SM{len(self.texts):032x}", "status": "queued"}, status=201)
