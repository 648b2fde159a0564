"""Sending mail through the operator's relay."""

from urllib.parse import unquote, urlsplit

import aiosmtplib

from ucc1909.adapters.sms import Remedy, SendError

_PORTS = {"smtp": 25, "smtp+starttls": 587, "smtps": 465}
_TIMEOUT_SECONDS = 15


class Relay:
    def __init__(self, url: str, sender: str) -> None:
        self._url = urlsplit(url)
        self._sender = sender

    async def send(self, recipient: str, message: bytes) -> None:
        """Raises `SendError`, without the relay's own words, which may hold an address."""
        url = self._url
        try:
            await aiosmtplib.send(
                message,
                sender=self._sender,
                recipients=[recipient],
                hostname=url.hostname,
                port=url.port or _PORTS[url.scheme],
                username=url.username and unquote(url.username),
                password=url.password and unquote(url.password),
                use_tls=url.scheme == "smtps",
                start_tls=url.scheme == "smtp+starttls",
                local_hostname=self._sender.rpartition("@")[2],
                timeout=_TIMEOUT_SECONDS,
            )
        except aiosmtplib.SMTPRecipientsRefused as error:
            raise _refusal(error.recipients[0].code, Remedy.GIVE_UP) from None
        except aiosmtplib.SMTPDataError as error:
            raise _refusal(error.code, Remedy.GIVE_UP) from None
        except aiosmtplib.SMTPResponseException as error:
            # It refuses our login or our own address, not this one mail.
            raise _refusal(error.code, Remedy.WAIT_FOR_OWNER) from None
        except (aiosmtplib.SMTPException, OSError) as error:
            raise SendError(f"the mail relay failed: {type(error).__name__}", Remedy.RETRY) from None


def _refusal(code: int, if_permanent: Remedy) -> SendError:
    return SendError(f"the mail relay answered {code}", if_permanent if code >= 500 else Remedy.RETRY)
