"""One-time codes, which prove a number and open a session."""

import datetime as dt
import re
import secrets
from dataclasses import dataclass, replace
from enum import StrEnum

from sqlalchemy import Connection

from ucc1909.adapters.store import allowances, texts
from ucc1909.adapters.store import portal as store
from ucc1909.adapters.store.database import lock
from ucc1909.adapters.store.outbox import Destination
from ucc1909.complaints.complaint import Channel
from ucc1909.complaints.numbers import to_e164
from ucc1909.dialogs.catalogue import Digits, catalogue
from ucc1909.dialogs.messages import prompt
from ucc1909.gateway import pages, send_limits, tokens
from ucc1909.gateway.core import Gateway
from ucc1909.gateway.portal.visit import Visit
from ucc1909.gateway.records import Records
from ucc1909.nlp.normalise import normalise

MINUTES, DIGITS, ATTEMPTS = 10, 6, 5
_LIFETIME = dt.timedelta(minutes=MINUTES)
_SESSION_LIFETIME = dt.timedelta(hours=1)
# A second tap on the button must not replace the code that is on its way.
_RESEND_AFTER = dt.timedelta(seconds=30)
_SWEEP_EVERY = dt.timedelta(minutes=1)


class Sending(StrEnum):
    SENT = "sent"
    JUST_SENT = "just_sent"
    # Past a limit, with and without an earlier code that still works.
    USE_LAST = "use_last"
    LIMITED = "limited"


class Refusal(StrEnum):
    WRONG = "wrong"
    EXPIRED = "expired"
    LOCKED = "locked"
    USED = "used"


@dataclass(frozen=True, slots=True)
class Refused:
    why: Refusal
    # What a used code filed, since a second tap hides the answer to the first.
    urn: str | None = None


@dataclass(frozen=True, slots=True)
class Proof:
    code: store.Code
    session_token: str

    @property
    def asked_at(self) -> dt.datetime:
        return self.code.expires_at - _LIFETIME


def indian_mobile(written: str) -> str | None:
    number = to_e164(normalise(written[:40]))
    return number if number and re.fullmatch(r"\+91[6-9][0-9]{9}", number) else None


def send(records: Records, visit: Visit, number: str) -> Sending:
    connection, now = records.connection, records.now
    browser, earlier = _latest(records, visit)
    works = earlier is not None and earlier.number == number and _refusal(earlier, now) is None
    if works and earlier and now < earlier.expires_at - _LIFETIME + _RESEND_AFTER:
        return Sending.JUST_SENT
    if not send_limits.may_text(records, number, visit.source):
        return Sending.USE_LAST if works else Sending.LIMITED
    if earlier:
        texts.recall_secret(connection, earlier.text_id)
    digits = f"{secrets.randbelow(10**DIGITS):0{DIGITS}}"
    otp = prompt("otp", code=Digits(digits), minutes=MINUTES)
    text_id = texts.queue(
        connection,
        recipient=number,
        channel=Channel.SMS,
        carrier=None,
        body=catalogue(visit.words.language).text([otp]),
        prompts=(otp.id,),
        urn=None,
        now=now,
        is_secret=True,
    )
    records.queued.add(Destination.CARRIER)
    digest = _digest(visit, number, digits)
    store.save_code(
        connection,
        store.Code(browser=browser, number=number, digest=digest, text_id=text_id, expires_at=now + _LIFETIME),
    )
    return Sending.SENT


def check(records: Records, visit: Visit, number: str) -> Proof | Refused:
    """Judge the posted code. A refusal is returned and not raised, so that the attempt is committed."""
    connection, now = records.connection, records.now
    _, code = _latest(records, visit)
    if code is None or code.number != number:
        return Refused(Refusal.EXPIRED)
    if why := _refusal(code, now):
        return Refused(why, code.urn)
    typed = re.sub(r"[\s-]", "", normalise(visit.given("code")[:40]))
    if not tokens.is_secret(_digest(visit, number, typed), code.digest):
        code = replace(code, attempts=code.attempts + 1)
        store.save_code(connection, code)
        return Refused(_refusal(code, now) or Refusal.WRONG)
    proof = Proof(replace(code, is_used=True), tokens.new_token())
    store.save_code(connection, proof.code)
    texts.recall_secret(connection, code.text_id)
    if visit.session:
        store.close_session(connection, visit.session)
    store.open_session(connection, tokens.digest(proof.session_token), number, now + _SESSION_LIFETIME)
    return proof


def note_filing(records: Records, proof: Proof, urn: str) -> None:
    store.save_code(records.connection, replace(proof.code, urn=urn))


class Sweeper:
    """The chore that removes what has expired, with any code that the carrier never took."""

    def __init__(self, gateway: Gateway) -> None:
        self._gateway = gateway
        self._swept_at = gateway.clock()

    async def __call__(self) -> None:
        now = self._gateway.clock()

        def sweep(connection: Connection) -> None:
            for text_id in store.remove_expired(connection, now):
                texts.recall_secret(connection, text_id)
            allowances.prune(connection, now)

        if abs(now - self._swept_at) >= _SWEEP_EVERY:
            await self._gateway.database.write(sweep)
            self._swept_at = now


def _latest(records: Records, visit: Visit) -> tuple[str, store.Code | None]:
    """A code belongs to the browser that asked for it, so a stranger can neither try it nor spoil it."""
    browser = pages.browser_digest(visit.request, "codes")
    lock(records.connection, browser)
    return browser, store.find_code(records.connection, browser)


def _refusal(code: store.Code, now: dt.datetime) -> Refusal | None:
    if code.expires_at <= now:
        return Refusal.EXPIRED
    if code.is_used:
        return Refusal.USED
    return Refusal.LOCKED if code.attempts >= ATTEMPTS else None


def _digest(visit: Visit, number: str, digits: str) -> str:
    """Keyed with the browser's secret, since a plain hash of six digits is undone in a second."""
    return pages.browser_digest(visit.request, f"code {number} {digits}")
