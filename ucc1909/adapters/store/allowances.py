"""Uses of anything that is limited over time, counted where every node sees them."""

import datetime as dt

from sqlalchemy import Column, Connection, Index, Table, Text, func, select

from ucc1909.adapters.store.columns import Moment, Serial
from ucc1909.adapters.store.schema import metadata

allowance_uses = Table(
    "allowance_uses",
    metadata,
    Column("id", Serial, primary_key=True),
    Column("allowance", Text, nullable=False),
    Column("expires_at", Moment, nullable=False),
    Index("allowance_uses_by_allowance", "allowance", "expires_at"),
    Index("allowance_uses_by_expiry", "expires_at"),
)
_c = allowance_uses.c


def used(connection: Connection, allowance: str, now: dt.datetime) -> int:
    return connection.scalar(select(func.count()).where(_c.allowance == allowance, _c.expires_at > now)) or 0


def use(connection: Connection, allowance: str, until: dt.datetime) -> None:
    connection.execute(allowance_uses.insert().values(allowance=allowance, expires_at=until))


def prune(connection: Connection, now: dt.datetime) -> None:
    connection.execute(allowance_uses.delete().where(_c.expires_at <= now))
