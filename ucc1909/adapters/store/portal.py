"""The portal's one-time codes and sessions. A row holds digests, so a copy of the database signs nobody in."""

import datetime as dt
from dataclasses import asdict, dataclass

from sqlalchemy import BigInteger, Boolean, Column, Connection, Index, Integer, Table, Text, select

from ucc1909.adapters.store.columns import Moment
from ucc1909.adapters.store.schema import metadata

codes = Table(
    "portal_codes",
    metadata,
    Column("browser", Text, primary_key=True),
    Column("number", Text, nullable=False),
    Column("digest", Text, nullable=False),
    Column("text_id", BigInteger, nullable=False),
    Column("expires_at", Moment, nullable=False),
    Column("attempts", Integer, nullable=False),
    Column("is_used", Boolean, nullable=False),
    Column("urn", Text),
    Index("portal_codes_by_expiry", "expires_at"),
)

sessions = Table(
    "portal_sessions",
    metadata,
    Column("digest", Text, primary_key=True),
    Column("number", Text, nullable=False),
    Column("expires_at", Moment, nullable=False),
    Index("portal_sessions_by_expiry", "expires_at"),
)


@dataclass(frozen=True, slots=True, kw_only=True)
class Code:
    """The latest code that one browser asked for."""

    browser: str
    number: str
    digest: str
    text_id: int
    expires_at: dt.datetime
    attempts: int = 0
    is_used: bool = False
    # The complaint that its use filed.
    urn: str | None = None


def find_code(connection: Connection, browser: str) -> Code | None:
    row = connection.execute(select(codes).where(codes.c.browser == browser)).first()
    return Code(**row._asdict()) if row else None


def save_code(connection: Connection, code: Code) -> None:
    connection.execute(codes.delete().where(codes.c.browser == code.browser))
    connection.execute(codes.insert().values(asdict(code)))


def open_session(connection: Connection, digest: str, number: str, until: dt.datetime) -> None:
    connection.execute(sessions.insert().values(digest=digest, number=number, expires_at=until))


def signed_in(connection: Connection, digest: str, now: dt.datetime) -> str | None:
    live = select(sessions.c.number).where(sessions.c.digest == digest, sessions.c.expires_at > now)
    number: str | None = connection.scalar(live)
    return number


def close_session(connection: Connection, digest: str) -> None:
    connection.execute(sessions.delete().where(sessions.c.digest == digest))


def remove_expired(connection: Connection, now: dt.datetime) -> list[int]:
    """Returns the ids of the texts that carried the removed codes."""
    connection.execute(sessions.delete().where(sessions.c.expires_at <= now))
    return list(connection.scalars(codes.delete().where(codes.c.expires_at <= now).returning(codes.c.text_id)))
