"""Apps' requests and mails that have been dealt with, so that one which comes again does nothing twice."""

import datetime as dt
from dataclasses import asdict, dataclass

from sqlalchemy import JSON, Boolean, Column, Connection, Index, Integer, Table, Text, func, select

from ucc1909.adapters.store.columns import Moment, Serial
from ucc1909.adapters.store.schema import metadata

api_requests = Table(
    "api_requests",
    metadata,
    Column("id", Serial, primary_key=True),
    Column("key", Text, nullable=False),
    Column("at", Moment, nullable=False),
    Column("fingerprint", Text, nullable=False),
    Column("status", Integer, nullable=False),
    Column("body", Text, nullable=False),
    Index("api_requests_by_key", "key", unique=True),
)

mails = Table(
    "mails",
    metadata,
    Column("id", Serial, primary_key=True),
    Column("key", Text, nullable=False),
    Column("at", Moment, nullable=False),
    Column("address", Text, nullable=False),
    Column("subject", Text, nullable=False),
    Column("text", Text, nullable=False),
    Column("outcome", Text, nullable=False),
    # What was understood, for the mailer's next mail to complete or correct.
    Column("draft", JSON, nullable=False),
    Column("answered", Boolean, nullable=False),
    Index("mails_by_key", "key", unique=True),
    Index("mails_by_address", "address", "at"),
)


@dataclass(frozen=True, slots=True)
class Response:
    # Of the request that it answered.
    fingerprint: str
    status: int
    body: str


def response_to(connection: Connection, key: str) -> Response | None:
    c = api_requests.c
    row = connection.execute(select(c.fingerprint, c.status, c.body).where(c.key == key)).first()
    return Response(*row) if row else None


def keep_response(connection: Connection, key: str, response: Response, now: dt.datetime) -> None:
    connection.execute(api_requests.delete().where(api_requests.c.key == key))
    connection.execute(api_requests.insert().values(key=key, at=now, **asdict(response)))


def has_mail(connection: Connection, key: str) -> bool:
    return connection.scalar(select(mails.c.id).where(mails.c.key == key)) is not None


def keep_mail(connection: Connection, **mail: object) -> None:
    connection.execute(mails.insert().values(**mail))


def latest_mail(connection: Connection, address: str, keys: list[str]) -> tuple[str | None, dict[str, str]]:
    """The outcome and draft of the latest of these mails that came from this address."""
    c = mails.c
    query = select(c.outcome, c.draft).where(c.address == address, c.key.in_(keys)).order_by(c.id.desc()).limit(1)
    row = connection.execute(query).first()
    return (row.outcome, row.draft) if row else (None, {})


def answers_since(connection: Connection, address: str, since: dt.datetime) -> int:
    c = mails.c
    return connection.scalar(select(func.count()).where(c.address == address, c.at > since, c.answered)) or 0
