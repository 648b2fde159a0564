"""Texts through Twilio's Messages API. One plain POST, since the SDK's async client ignores its timeout."""

from base64 import b64encode
from typing import Any

import aiohttp

from ucc1909.adapters.sms import OutgoingText, Remedy, SendError
from ucc1909.complaints.complaint import Channel

WHATSAPP = "whatsapp:"
ROOT = "/twilio"
TRIAL_ROOT = "/twilio/trial/{secret}"
# Under either root.
STATUS_PATH = "/texts/{id}/{resends}"
# Delivery errors that a later try may get past: queue overflow, handset unreachable, unknown.
PASSING_DELIVERY_ERRORS = frozenset({"30001", "30003", "30008"})

_BUSY = {20429, 21611}
# Unverified on a trial, country not enabled, credentials, trial feature, bad From.
_OWNER_MUST_ACT = {21608, 21408, 20003, 10002, 21606}


def root(trial_secret: str | None) -> str:
    """The path under which Twilio's webhooks lie."""
    return TRIAL_ROOT.format(secret=trial_secret) if trial_secret else ROOT


class TwilioCarrier:
    def __init__(
        self,
        *,
        api_url: str,
        account_sid: str,
        auth_token: str,
        sender: str,
        whatsapp_sender: str,
        public_url: str,
        trial_secret: str | None = None,
    ) -> None:
        self._url = f"{api_url}/2010-04-01/Accounts/{account_sid}/Messages.json"
        self._sender = sender
        self._whatsapp_sender = WHATSAPP + whatsapp_sender.removeprefix(WHATSAPP)
        self._webhooks = public_url + root(trial_secret)
        self._on_trial = trial_secret is not None
        credentials = b64encode(f"{account_sid}:{auth_token}".encode()).decode()
        self._session = aiohttp.ClientSession(headers={"Authorization": f"Basic {credentials}"})

    async def send(self, text: OutgoingText) -> str | None:
        on_whatsapp = text.channel is Channel.WHATSAPP
        form = {
            "To": WHATSAPP + text.recipient if on_whatsapp else text.recipient,
            "From": self._whatsapp_sender if on_whatsapp else self._sender,
            "Body": text.body,
            # Our own id, since a report can arrive before this request's answer.
            "StatusCallback": self._webhooks + STATUS_PATH.format(id=text.id, resends=text.resends),
        }
        try:
            async with self._session.post(self._url, data=form, allow_redirects=False) as response:
                answer = await _json_object(response)
        except aiohttp.ClientConnectorError:
            raise SendError("Twilio could not be reached", Remedy.RETRY) from None
        except aiohttp.ClientError as error:
            raise SendError(f"Twilio's answer was lost ({type(error).__name__})", Remedy.RETRY_UNSURE) from None
        if 200 <= response.status < 300:
            return answer.get("sid")
        code = answer["code"] if isinstance(answer.get("code"), int) else None
        remedy = _remedy(response.status, code)
        if self._on_trial and remedy is Remedy.WAIT_FOR_OWNER:
            # A trial sends no text of ours, however long we wait.
            remedy = Remedy.GIVE_UP
        raise SendError(f"Twilio answered {response.status}, code {code}", remedy)

    async def close(self) -> None:
        await self._session.close()


async def _json_object(response: aiohttp.ClientResponse) -> dict[str, Any]:
    try:
        answer = await response.json(content_type=None)
    except ValueError:
        return {}
    return answer if isinstance(answer, dict) else {}


def _remedy(status: int, code: int | None) -> Remedy:
    if status == 429 or code in _BUSY:
        return Remedy.RETRY
    if status >= 500:
        return Remedy.RETRY_UNSURE
    # Only a 400 with a code is about this message; anything else means a wrong account or address.
    about_this_message = status == 400 and code is not None and code not in _OWNER_MUST_ACT
    return Remedy.GIVE_UP if about_this_message else Remedy.WAIT_FOR_OWNER
