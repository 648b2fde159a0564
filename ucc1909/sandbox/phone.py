"""A subscriber's phone, with Twilio's part played here: it signs real webhooks and interprets the real TwiML."""

import asyncio
import uuid
from collections.abc import Mapping
from dataclasses import dataclass, replace
from urllib.parse import urljoin
from xml.etree import ElementTree

import aiohttp
from twilio.request_validator import RequestValidator
from yarl import URL

from ucc1909.adapters.sms.twilio import WHATSAPP, root

LINE = "1909"
TRIAL_HOPS = 10
TRIAL_SECONDS = 5


class LineError(Exception):
    """The gateway refused a webhook, a call was used after it had ended, or a trial's limit was broken."""


@dataclass(frozen=True, slots=True)
class Heard:
    """A reply, as the subscriber gets it."""

    prompts: tuple[str, ...]
    words: str
    twiml: str
    # The attributes of the <Gather> that is listening, or of the <Dial> that is ringing an agent.
    gather: Mapping[str, str] | None = None
    dial: Mapping[str, str] | None = None

    @classmethod
    def parse(cls, twiml: str, prompts: str) -> "Heard":
        root = ElementTree.fromstring(twiml)
        words = " ".join("".join(each.itertext()) for each in root.iter() if each.tag in ("Message", "Say"))
        gather, dial = (None if (found := root.find(verb)) is None else found.attrib for verb in ("Gather", "Dial"))
        return cls(tuple(filter(None, prompts.split(","))), words, twiml, gather, dial)


@dataclass(frozen=True, slots=True, kw_only=True)
class Line:
    """The way to a gateway. `public_url` is what is signed, and `url` where it is really reached."""

    session: aiohttp.ClientSession
    url: str
    public_url: str
    auth_token: str
    # With it the line is a trial account's: unsigned, with five seconds, ten hops, no <Dial> and no <Message>.
    trial_secret: str | None = None

    async def post(self, address: str, form: Mapping[str, str]) -> Heard:
        """`address` is a path, or a whole address that the gateway gave out."""
        signed = self.public_url + address if address.startswith("/") else address
        headers = {"X-Twilio-Signature": RequestValidator(self.auth_token).compute_signature(signed, form)}
        target = URL(self.url + signed.removeprefix(self.public_url), encoded=True)
        if not self.trial_secret:
            return await self._fetch(target, form, headers)
        try:
            async with asyncio.timeout(TRIAL_SECONDS):
                heard = await self._fetch(target, form, {})
        except TimeoutError:
            raise LineError(f"a trial waits only {TRIAL_SECONDS} seconds") from None
        if heard.dial is not None:
            raise LineError("a trial cannot transfer a call")
        return replace(heard, words="") if "<Message" in heard.twiml else heard

    def path(self, webhook: str) -> str:
        return f"{root(self.trial_secret)}/{webhook}"

    async def _fetch(self, target: URL, form: Mapping[str, str], headers: Mapping[str, str]) -> Heard:
        async with self.session.post(target, data=form, headers=headers, allow_redirects=False) as response:
            body = await response.text()
        if response.status not in (200, 204):
            raise LineError(f"the gateway answered {response.status}: {body[:200]}")
        return Heard.parse(body or "<Response/>", response.headers.get("X-UCC1909-Prompt", ""))


class Phone:
    def __init__(self, line: Line, number: str) -> None:
        self.line = line
        self.number = number
        # The requests of the latest call, the first included.
        self.hops = 0
        self._call_id = ""
        # Where the call's next input goes, while there is a call.
        self._action: str | None = None
        self._last: tuple[str, dict[str, str]] | None = None

    @property
    def on_call(self) -> bool:
        return self._action is not None

    async def text(self, body: str, *, whatsapp: bool = False) -> Heard:
        prefix = WHATSAPP if whatsapp else ""
        form = {"MessageSid": f"SM{uuid.uuid4().hex}", "From": prefix + self.number, "To": prefix + LINE, "Body": body}
        return await self._post(self.line.path("sms"), form)

    async def call(self) -> Heard:
        self._call_id, self._action = f"CA{uuid.uuid4().hex}", self.line.path("voice")
        self.hops = 0
        return await self._on_call(CallStatus="ringing")

    async def say(self, words: str) -> Heard:
        return await self._on_call(SpeechResult=words, Confidence="0.9")

    async def press(self, keys: str) -> Heard:
        # Twilio leaves out the key that ends the input.
        return await self._on_call(Digits=keys.removesuffix("#"))

    async def stay_silent(self) -> Heard:
        return await self._on_call()

    async def end_transfer(self, status: str) -> Heard:
        """`completed` if the agent answered; otherwise `busy`, `no-answer` or `failed`."""
        return await self._on_call(DialCallStatus=status)

    async def hang_up(self) -> Heard:
        self._action = None
        return await self._post(self.line.path("voice/status"), self._call_form(CallStatus="completed"))

    async def retry(self) -> Heard:
        """Send the last webhook again, as a carrier does that missed the answer."""
        if self._last is None:
            raise LineError("there is no webhook to repeat")
        return await self.line.post(*self._last)

    async def _on_call(self, **fields: str) -> Heard:
        if self._action is None:
            raise LineError("the call has ended")
        self.hops += 1
        if self.line.trial_secret and self.hops >= TRIAL_HOPS:
            self._action = None
            raise LineError(f"a trial ends a call at {TRIAL_HOPS} hops")
        heard = await self._post(self._action, self._call_form(**fields))
        waiting = heard.gather or heard.dial
        self._action = urljoin(self.line.public_url, waiting["action"]) if waiting else None
        return heard

    def _call_form(self, **fields: str) -> dict[str, str]:
        return {"CallSid": self._call_id, "From": self.number, "To": LINE, "CallStatus": "in-progress"} | fields

    async def _post(self, address: str, form: dict[str, str]) -> Heard:
        self._last = address, form
        return await self.line.post(address, form)
