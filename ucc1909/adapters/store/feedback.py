"""Who has been asked for feedback on which sender."""

import datetime as dt
from collections.abc import Iterable

from sqlalchemy import Connection, select

from ucc1909.adapters.store.schema import feedback


def asked_about(connection: Connection, sender: str) -> dict[str, dt.date]:
    """Each recipient, with the day of the calls or texts that they were asked about."""
    rows = connection.execute(select(feedback.c.recipient, feedback.c.ucc_date).where(feedback.c.sender == sender))
    return {row.recipient: row.ucc_date for row in rows}


def note(connection: Connection, sender: str, recipients: Iterable[str], ucc_date: dt.date, now: dt.datetime) -> None:
    if rows := [{"sender": sender, "recipient": each, "ucc_date": ucc_date, "asked_at": now} for each in recipients]:
        connection.execute(feedback.insert(), rows)
