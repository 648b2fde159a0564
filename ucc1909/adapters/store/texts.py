"""Texts that the gateway sends of its own accord, and what became of each."""

import datetime as dt
from dataclasses import asdict, replace

from sqlalchemy import Connection, select

from ucc1909.adapters.sms import OutgoingText
from ucc1909.adapters.store import complaints, outbox
from ucc1909.adapters.store.prepared import Prepared
from ucc1909.adapters.store.schema import texts
from ucc1909.complaints.complaint import Channel

WAITING, SENT = "waiting", "sent"
DELIVERED, FAILED = frozenset({"delivered", "read"}), frozenset({"undelivered", "failed"})
CANCELED = "canceled"
FINAL = DELIVERED | FAILED | {CANCELED}
# The pause before each further try at a text that the network could not deliver.
_RESEND_AFTER = (dt.timedelta(minutes=2), dt.timedelta(minutes=30), dt.timedelta(hours=4))

_ADD = Prepared(texts.insert().returning(texts.c.id))


def queue(
    connection: Connection,
    *,
    recipient: str,
    channel: Channel,
    carrier: str | None,
    body: str,
    prompts: tuple[str, ...],
    urn: str | None,
    now: dt.datetime,
    is_secret: bool = False,
) -> int:
    """Returns the text's id. A secret's words stand only in the outbox, so they are gone once it is sent."""
    [[id]] = _ADD(
        connection,
        recipient=recipient,
        channel=channel,
        body="" if is_secret else body,
        carrier=carrier,
        prompts=",".join(prompts),
        urn=urn,
        status=WAITING,
        resends=0,
        created_at=now,
    )
    text = OutgoingText(id=id, resends=0, recipient=recipient, channel=channel, body=body, prompts=prompts)
    lane = f"secret:{id}" if is_secret else f"text:{recipient}"
    outbox.add(connection, outbox.Destination.CARRIER, lane, _packed(text, carrier, urn), now)
    return text.id


def recall_secret(connection: Connection, id: int) -> None:
    """Give up a secret text that has not gone yet."""
    connection.execute(texts.update().where(texts.c.id == id, texts.c.status == WAITING).values(status=CANCELED))
    outbox.empty_lane(connection, f"secret:{id}")


def _packed(text: OutgoingText, carrier: str | None, urn: str | None) -> dict[str, object]:
    return {"text": asdict(text), "carrier": carrier, "urn": urn}


def unpack(parcel: outbox.Parcel) -> OutgoingText:
    text = OutgoingText(**parcel.payload["text"])
    return replace(text, channel=Channel(text.channel), prompts=tuple(text.prompts))


def record_sent(connection: Connection, parcel: outbox.Parcel, carrier_id: str | None, now: dt.datetime) -> None:
    text = unpack(parcel)
    this = texts.update().where(texts.c.id == text.id)
    connection.execute(this.values(carrier_id=carrier_id, sent_at=now))
    # A delivery report may have come first.
    connection.execute(this.where(texts.c.status == WAITING, texts.c.resends == text.resends).values(status=SENT))
    if urn := parcel.payload["urn"]:
        complaints.acknowledge(connection, urn, now)


def record_failure(connection: Connection, parcel: outbox.Parcel, error: str) -> None:
    connection.execute(texts.update().where(texts.c.id == unpack(parcel).id).values(status="failed", error=error))


def record_report(
    connection: Connection, id: int, resends: int, status: str, error: str | None, now: dt.datetime, *, may_pass: bool
) -> None:
    """Reports come in any order, so a final status stays. `may_pass` marks a failure that a later try may get past."""
    row = connection.execute(select(texts).where(texts.c.id == id).with_for_update()).first()
    if row is None or row.resends != resends or row.status in FINAL:
        return
    this = texts.update().where(texts.c.id == id).values(error=error)
    if not (may_pass and row.body and resends < len(_RESEND_AFTER)):
        connection.execute(this.values(status=status))
        return
    connection.execute(this.values(status=WAITING, resends=resends + 1))
    prompts = tuple(row.prompts.split(","))
    text = OutgoingText(
        id=id, resends=resends + 1, recipient=row.recipient, channel=row.channel, body=row.body, prompts=prompts
    )
    payload = _packed(text, row.carrier, row.urn)
    # In a lane of its own, so that its pause holds up no newer text.
    outbox.add(connection, outbox.Destination.CARRIER, f"resend:{id}", payload, now, delay=_RESEND_AFTER[resends])
