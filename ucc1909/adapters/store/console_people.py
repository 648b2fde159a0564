"""Who may use the console, and their sessions. A row holds a hash, so a copy of the database signs nobody in."""

import datetime as dt

from sqlalchemy import Column, Connection, Table, Text, select

from ucc1909.adapters.store.columns import Moment
from ucc1909.adapters.store.database import lock
from ucc1909.adapters.store.schema import metadata

people = Table(
    "console_people",
    metadata,
    Column("name", Text, primary_key=True),
    Column("password_hash", Text, nullable=False),
)

sessions = Table(
    "console_sessions",
    metadata,
    Column("digest", Text, primary_key=True),
    Column("person", Text, nullable=False),
    Column("expires_at", Moment, nullable=False),
)
_LOCK = "console people"


def names(connection: Connection) -> list[str]:
    return list(connection.scalars(select(people.c.name).order_by(people.c.name)))


def password_hash(connection: Connection, name: str) -> str | None:
    return connection.scalars(select(people.c.password_hash).where(people.c.name == name)).first()


def save(connection: Connection, name: str, hashed: str) -> bool:
    """True if the name is new. If not, the old password's sessions end."""
    was_known = remove(connection, name)
    connection.execute(people.insert().values(name=name, password_hash=hashed))
    return not was_known


def remove(connection: Connection, name: str) -> bool:
    lock(connection, _LOCK)
    connection.execute(sessions.delete().where(sessions.c.person == name))
    return bool(connection.execute(people.delete().where(people.c.name == name)).rowcount)


def open_session(
    connection: Connection, digest: str, name: str, *, proven: str, now: dt.datetime, until: dt.datetime
) -> bool:
    """False if the hash that was `proven` has been replaced or removed meanwhile."""
    lock(connection, _LOCK)
    if password_hash(connection, name) != proven:
        return False
    connection.execute(sessions.delete().where(sessions.c.expires_at <= now))
    connection.execute(sessions.insert().values(digest=digest, person=name, expires_at=until))
    return True


def signed_in(connection: Connection, digest: str, now: dt.datetime) -> str | None:
    live = select(sessions.c.person).where(sessions.c.digest == digest, sessions.c.expires_at > now)
    return connection.scalars(live).first()


def close_session(connection: Connection, digest: str) -> None:
    connection.execute(sessions.delete().where(sessions.c.digest == digest))
