"""What the mailer gets by return, and the courier that takes it to the relay."""

import datetime as dt
import re
from collections.abc import Iterable
from email.message import EmailMessage
from email.policy import SMTP

from sqlalchemy import Connection

from ucc1909.adapters.mail import Relay
from ucc1909.adapters.sms import Remedy, SendError
from ucc1909.adapters.store import outbox
from ucc1909.adapters.store.database import Database
from ucc1909.adapters.store.outbox import Destination, Parcel
from ucc1909.complaints.calendar import INDIA
from ucc1909.gateway.channels.mail.letters import Letter
from ucc1909.gateway.channels.mail.wording import WORDING
from ucc1909.gateway.couriers import Attempt, Clock, Courier
from ucc1909.gateway.records import Records

_EXPIRE_AFTER = dt.timedelta(days=3)
_LONGEST_SUBJECT = 100
# Not every relay takes eight-bit text.
_POLICY = SMTP.clone(cte_type="7bit")
_OUR_ID = re.compile(r"<ucc1909\.([0-9a-f]{32})@")


def answered_keys(letter: Letter) -> list[str]:
    """The keys of the mails whose replies this letter answers."""
    return [ours[1] for id in letter.answers if (ours := _OUR_ID.match(id))]


def queue_reply(
    records: Records, letter: Letter, recipient: str, outcome: str, missing: Iterable[str], **values: object
) -> None:
    """In Hindi if the letter has some. Anyone can forge a mail, so of its words only the subject is repeated."""
    words = WORDING["hi" if re.search("[\u0904-\u0939]", letter.subject + letter.own) else "en"]
    address = records.settings.mail_address
    assert address
    message = EmailMessage(_POLICY)
    message["From"] = address
    message["To"] = recipient
    message["Subject"] = _subject(letter.subject) or words["subject"]
    message["Date"] = records.now.astimezone(INDIA)
    message["Auto-Submitted"] = "auto-replied"
    message["X-Auto-Response-Suppress"] = "All"
    listed = "\n".join(f"- {words['missing'][field]}" for field in missing)
    body = words[outcome].format(missing=listed, format=words["format"], **values)
    message.set_content(f"{words['opening']}\n\n{body}")
    # Written as they are, since the library would encode a long id. Both are known to be printable ASCII.
    ids = f"Message-ID: <ucc1909.{letter.key}@{address.partition('@')[2]}>\r\n"
    if letter.message_id:
        ids += f"In-Reply-To: {letter.message_id}\r\nReferences: {letter.message_id}\r\n"
    payload = {"recipient": recipient, "message": ids + message.as_string()}
    outbox.add(records.connection, Destination.MAIL, f"mail:{letter.key}", payload, records.now)
    records.queued.add(Destination.MAIL)


def _subject(theirs: str) -> str:
    # The library would decode an encoded word, line breaks and all.
    text = "".join(filter(str.isprintable, theirs[:_LONGEST_SUBJECT])).replace("=?", "= ?").strip()
    return text if not text or text.lower().startswith("re:") else f"Re: {text}"


class MailCourier(Courier):
    destination = Destination.MAIL
    at_once = 4

    def __init__(self, database: Database, clock: Clock, relay: Relay) -> None:
        super().__init__(database, clock)
        self._relay = relay

    async def _deliver(self, parcel: Parcel) -> None:
        await self._relay.send(parcel.payload["recipient"], parcel.payload["message"].encode())

    def _pause(self, parcel: Parcel, error: Exception) -> dt.timedelta | None:
        is_hopeless = isinstance(error, SendError) and error.remedy is Remedy.GIVE_UP
        if is_hopeless or self._clock() - parcel.created_at > _EXPIRE_AFTER:
            return None
        return super()._pause(parcel, error)

    def _record(self, connection: Connection, attempts: list[Attempt], now: dt.datetime) -> None:
        """Nothing depends on a reply's fate, and a failure is already in the log."""
