"""Twilio's webhooks: SMS, WhatsApp, voice, and reports of delivery and hang-up."""

import asyncio
import secrets
from collections.abc import Mapping
from functools import partial
from typing import Any

import structlog
from aiohttp import web
from twilio.request_validator import RequestValidator

from ucc1909.adapters.sms.twilio import PASSING_DELIVERY_ERRORS, ROOT, STATUS_PATH, TRIAL_ROOT, WHATSAPP, root
from ucc1909.adapters.store.dialogs import Answer
from ucc1909.complaints.complaint import Channel
from ucc1909.complaints.numbers import subscriber_number
from ucc1909.dialogs.messages import Act, Input, Prompt, Reply
from ucc1909.gateway.channels import reports, twiml
from ucc1909.gateway.http import gateway_of
from ucc1909.gateway.settings import Settings, revealed
from ucc1909.gateway.tokens import is_secret
from ucc1909.gateway.turn import Inbound, storable

CARRIER = "twilio"
PROMPT_HEADER = "X-UCC1909-Prompt"
APOLOGY = "apology"

# ANONYMOUS, RESTRICTED, BLOCKED, UNKNOWN and UNAVAILABLE, as some networks spell them on a keypad.
_WITHHELD = frozenset({"+266696687", "+7378742833", "+2562533", "+8656696", "+86282452253"})
_CALL_OVER = frozenset({"completed", "busy", "failed", "no-answer", "canceled"})
# Twilio waits 15 seconds for an answer, and 5 on a trial. The rest is for the way there and back.
_PATIENCE_SECONDS, _TRIAL_PATIENCE_SECONDS = 12, 3.5
# Left alone, Twilio tries again only when it cannot connect. A fragment is neither sent nor signed.
_RETRIES = "#rc=2&rp=ct,rt,5xx&rt=4000"

Form = Mapping[str, str]
log = structlog.get_logger()


def routes(settings: Settings) -> list[web.RouteDef]:
    secret = revealed(settings.twilio_trial_secret)
    # The secret is a variable of the route, so that it is compared in constant time and the log shows only its name.
    return _Twilio(settings).routes(ROOT) + (_Twilio(settings, secret).routes(TRIAL_ROOT) if secret else [])


def console_addresses(settings: Settings) -> dict[str, str]:
    """What to paste into Twilio's console, by the name of the field there."""
    webhooks = f"{settings.public_url}{root(revealed(settings.twilio_trial_secret))}"
    return {
        "A message comes in": f"{webhooks}/sms{_RETRIES}",
        "A call comes in": f"{webhooks}/voice",
        "Call status changes": f"{webhooks}/voice/status",
    }


class _Twilio:
    def __init__(self, settings: Settings, trial_secret: str | None = None) -> None:
        assert settings.twilio_auth_token
        self._settings = settings
        self._validator = RequestValidator(settings.twilio_auth_token.get_secret_value())
        self._trial_secret = trial_secret

    def routes(self, under: str) -> list[web.RouteDef]:
        return [
            web.post(f"{under}/sms", self.sms),
            web.post(f"{under}/voice", self.voice),
            web.post(f"{under}/voice/status", self.call_status),
            web.post(under + STATUS_PATH.format(id=r"{id:\d{1,18}}", resends=r"{resends:\d}"), self.delivery),
        ]

    async def sms(self, request: web.Request) -> web.Response:
        form = await self._signed_form(request)
        address = form.get("From", "")
        sid = _required(form, "MessageSid", "SmsMessageSid", "SmsSid")
        subscriber = subscriber_number(address.removeprefix(WHATSAPP))
        if subscriber is None:
            # A short code or a header is a machine, and can have had no spam.
            return _response(Answer("", ""))
        input = Input(Act.TEXT, form.get("Body", ""), Channel.WHATSAPP if address.startswith(WHATSAPP) else Channel.SMS)
        if self._trial_secret:
            return await self._trial_sms(request, Inbound(subscriber=subscriber, input=input, key=sid, carrier=CARRIER))
        # No time limit of ours is needed, since Twilio treats silence as it would a 503.
        inbound = Inbound(
            subscriber=subscriber,
            input=input,
            key=sid,
            carrier=CARRIER,
            render=twiml.message,
            is_forsaken=partial(_is_forsaken, request, asyncio.current_task()),
        )
        return _response((await gateway_of(request).turn(inbound)).answer)

    async def _trial_sms(self, request: web.Request, inbound: Inbound) -> web.Response:
        """The reply goes by the outbox: a trial drops TwiML, which would count as an acknowledgement nobody got."""
        try:
            async with self._patience():
                return _response(await _answer(request, inbound))
        except TimeoutError:
            raise web.HTTPServiceUnavailable(text="The answer is not ready.", headers={"Retry-After": "1"}) from None

    async def voice(self, request: web.Request) -> web.Response:
        form = await self._signed_form(request)
        call_id, subscriber = _required(form, "CallSid"), _caller(form)
        if subscriber is None:
            return self._last_words("withheld")
        act, text = _heard(form, has_turn="turn" in request.query)
        # Every request of a call has the same CallSid, so the turn's number in the address is what tells a retry.
        given = request.query.get("turn", "0" if act is Act.CALL else "")
        turn = int(given) if given.isdecimal() and len(given) < 19 else 1000 + secrets.randbelow(10**15)
        action = f"{self._settings.public_url}{root(self._trial_secret)}/voice?turn={turn + 1}"
        inbound = Inbound(
            subscriber=subscriber,
            input=Input(act, text, Channel.VOICE, call_id),
            key=f"{call_id}:{turn}",
            carrier=CARRIER,
            render=lambda reply, _: twiml.voice(reply, self._settings, action),
        )
        is_over = form.get("CallStatus") in _CALL_OVER

        async def step() -> web.Response:
            try:
                # A caller may press the last key and hang up at once.
                answer = None if is_over and act in (Act.CALL, Act.SILENCE) else await _answer(request, inbound)
                if is_over:
                    await _hang_up(request, subscriber, call_id)
            except Exception:
                # After a 5xx Twilio would play its own error message. What the caller has told us so far is kept.
                log.exception("a call's turn failed")
                return self._last_words(APOLOGY)
            return _response(answer) if answer else self._last_words()

        try:
            async with self._patience():
                return await asyncio.shield(step())
        except TimeoutError:
            log.error("a call's turn is late")
            return self._last_words(APOLOGY)

    async def call_status(self, request: web.Request) -> web.Response:
        form = await self._signed_form(request)
        call_id, subscriber = _required(form, "CallSid"), _caller(form)
        if subscriber and form.get("CallStatus") in _CALL_OVER:
            await _hang_up(request, subscriber, call_id)
        return web.Response(status=204)

    async def delivery(self, request: web.Request) -> web.Response:
        form = await self._signed_form(request)
        status, error = _required(form, "MessageStatus", "SmsStatus"), storable(form.get("ErrorCode", "")) or None
        await reports.record(request, status, error, may_pass=error in PASSING_DELIVERY_ERRORS)
        return web.Response(status=204)

    def _patience(self) -> asyncio.Timeout:
        """Stop waiting before Twilio does. The turn goes on, so that what the subscriber said is kept."""
        return asyncio.timeout(_TRIAL_PATIENCE_SECONDS if self._trial_secret else _PATIENCE_SECONDS)

    async def _signed_form(self, request: web.Request) -> Form:
        """On a trial's routes the secret is needed, and stands in for a signature that is absent."""
        if self._trial_secret and not is_secret(request.match_info["secret"], self._trial_secret):
            raise web.HTTPForbidden(text="The secret does not match. `ucc1909 doctor` prints the addresses.")
        may_be_unsigned = self._trial_secret and "X-Twilio-Signature" not in request.headers
        signature = request.headers.get("X-Twilio-Signature", "")
        try:
            form = await request.post() if request.content_type == "application/x-www-form-urlencoded" else None
            # Against the public address, since behind a proxy or a tunnel the request's own is another.
            url = f"{self._settings.public_url}{request.raw_path}"
            if form is not None and (may_be_unsigned or self._is_signed(url, form, signature)):
                return form  # type: ignore[return-value]
        except (ValueError, LookupError):
            pass
        raise web.HTTPForbidden(
            text="The signature does not match. Is UCC1909_PUBLIC_URL the address that Twilio calls?"
        )

    def _is_signed(self, url: str, form: Mapping[str, Any], signature: str) -> bool:
        # `validate` signs the address twice, with and without its port, where once is nearly always enough.
        # What is signed is the address followed by the sorted fields, which are joined quicker here than there.
        fields = "".join(map("".join, sorted(form.items())))
        as_given = self._validator.compute_signature(url + fields, None)
        return is_secret(signature, as_given) or (
            signature.isascii() and self._validator.validate(url, form, signature)
        )

    def _last_words(self, *prompt_ids: str) -> web.Response:
        """End a call without the database, and so without knowing the caller's language."""
        reply = Reply(prompts=[Prompt(id) for id in prompt_ids])
        return _response(Answer(",".join(prompt_ids), twiml.voice(reply, self._settings, "")))


def _is_forsaken(request: web.Request, handling: asyncio.Task[Any] | None) -> bool:
    """Twilio has hung up, or has had its 503 while the turn was stuck."""
    return request.transport is None or (handling is not None and handling.done())


def _heard(form: Form, *, has_turn: bool) -> tuple[Act, str]:
    if dialled := form.get("DialCallStatus"):
        return (Act.AGENT_ANSWERED if dialled in ("completed", "answered") else Act.AGENT_MISSED), ""
    if keys := form.get("Digits", "").strip().rstrip("#"):
        return Act.KEYS, keys
    if speech := form.get("SpeechResult", "").strip():
        return Act.SPEECH, speech
    return (Act.SILENCE if has_turn or "Digits" in form or "SpeechResult" in form else Act.CALL), ""


def _caller(form: Form) -> str | None:
    address = form.get("From", "")
    return None if address in _WITHHELD else subscriber_number(address)


async def _answer(request: web.Request, inbound: Inbound) -> Answer:
    return (await gateway_of(request).turn(inbound)).answer


async def _hang_up(request: web.Request, subscriber: str, call_id: str) -> None:
    input = Input(Act.HANG_UP, channel=Channel.VOICE, call_id=call_id)
    await gateway_of(request).turn(Inbound(subscriber=subscriber, input=input, key=f"{call_id}:end", carrier=CARRIER))


def _required(form: Form, *names: str) -> str:
    """The first of these fields that is there."""
    value = next(filter(None, map(form.get, names)), "")
    if not (value and value.isprintable() and len(value) <= 200):
        raise web.HTTPBadRequest(text=f"{names[0]} is missing or malformed.")
    return value


def _response(answer: Answer) -> web.Response:
    text = answer.response or twiml.message(Reply(), "")
    return web.Response(text=text, content_type="text/xml", headers={PROMPT_HEADER: answer.prompts})
