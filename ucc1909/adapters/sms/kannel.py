"""Texts through Kannel's sendsms interface, and from there by SMPP."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from urllib.parse import urlencode

import aiohttp

from ucc1909.adapters.sms import OutgoingText, Remedy, SendError

REPORT_PATH = "/kannel/texts/{id}/{resends}"
# Kannel's codes for the reports that are final. Added up, they are the mask that asks for them.
REPORTS = {1: "delivered", 2: "undelivered", 16: "failed"}
DEFAULT_TEMPLATE, UNICODE_TEMPLATE = "default", "unicode:"

# What ASCII and GSM-7 share. Kannel would send any letter outside GSM-7 as "?".
_SEVEN_BIT = re.compile(r"[\n\r -_a-~]*")


@dataclass(frozen=True, slots=True, kw_only=True)
class DltFields:
    """What an Indian network wants with a text, to match it to a registered sender and template."""

    entity_id: str | None = None
    telemarketer_hash: str | None = None
    templates: Mapping[str, str] = field(default_factory=dict)

    def of(self, prompts: Sequence[str], *, is_unicode: bool) -> dict[str, str]:
        """Under the names of the `smpp-tlv` groups in Kannel's configuration."""
        names = ["+".join(prompts), *prompts, DEFAULT_TEMPLATE]
        if is_unicode:
            names = [UNICODE_TEMPLATE + name for name in names] + names
        fields = {
            "entity_id": self.entity_id,
            "template_id": next(filter(None, map(self.templates.get, names)), None),
            "telemarketer_hash": self.telemarketer_hash,
        }
        return {name: value for name, value in fields.items() if value}


class KannelCarrier:
    def __init__(self, *, url: str, secret: str, callback_url: str, dlt: DltFields) -> None:
        self._url = f"{url}/cgi-bin/sendsms"
        self._secret = secret
        self._callback_url = callback_url
        self._dlt = dlt
        self._session = aiohttp.ClientSession()

    async def send(self, text: OutgoingText) -> None:
        """Kannel gives no id for a text."""
        is_unicode = not _SEVEN_BIT.fullmatch(text.body)
        report = self._callback_url + REPORT_PATH.format(id=text.id, resends=text.resends)
        query = {
            "to": text.recipient,
            "text": text.body,
            "charset": "UTF-8",
            "coding": "2" if is_unicode else "0",
            "dlr-mask": str(sum(REPORTS)),
            # Kannel fills in %d and %A.
            "dlr-url": f"{report}?secret={self._secret}&status=%d&answer=%A",
        }
        if fields := self._dlt.of(text.prompts, is_unicode=is_unicode):
            query["meta-data"] = f"?smpp?{urlencode(fields)}"
        status = await self._ask(query)
        if status != 202:
            # Kannel refuses a login, a route or a sender, none of which is this text's fault.
            remedy = Remedy.RETRY if status == 503 else Remedy.RETRY_UNSURE if status >= 500 else Remedy.WAIT_FOR_OWNER
            raise SendError(f"Kannel answered {status}", remedy)

    async def check(self) -> None:
        """Raise `SendError` unless Kannel takes our login. It then misses a recipient, and sends nothing."""
        status = await self._ask({})
        if status != 400:
            cause = "refuses the secret" if status == 403 else f"answered {status}"
            raise SendError(f"Kannel {cause}", Remedy.WAIT_FOR_OWNER)

    async def close(self) -> None:
        await self._session.close()

    async def _ask(self, query: Mapping[str, str]) -> int:
        login = {"username": "ucc1909", "password": self._secret}
        try:
            async with self._session.get(self._url, params={**login, **query}, allow_redirects=False) as response:
                await response.read()
                return response.status
        except aiohttp.ClientConnectorError:
            raise SendError("Kannel could not be reached", Remedy.RETRY) from None
        except aiohttp.ClientError as error:
            raise SendError(f"Kannel's answer was lost ({type(error).__name__})", Remedy.RETRY_UNSURE) from None
