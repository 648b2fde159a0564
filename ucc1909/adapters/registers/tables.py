"""Every register is a set of entries under one generation, so that replacing it is a change to two rows."""

from enum import StrEnum

from sqlalchemy import JSON, BigInteger, Column, Index, Table, Text, text

from ucc1909.adapters.store.columns import Moment, Serial
from ucc1909.adapters.store.schema import metadata

# An entry's fields. One that is absent was not given; one that is None was given twice, differently.
Fields = dict[str, str | list[int] | None]


class State(StrEnum):
    LOADING = "loading"
    LIVE = "live"
    DISCARDED = "discarded"


generations = Table(
    "register_generations",
    metadata,
    Column("id", Serial, primary_key=True),
    Column("kind", Text, nullable=False),
    Column("state", Text, nullable=False),
    Column("started_at", Moment, nullable=False),
    Index("register_generations_by_kind", "kind", "state"),
    sqlite_autoincrement=True,
)

entries = Table(
    "register_entries",
    metadata,
    Column("generation", BigInteger, primary_key=True, autoincrement=False),
    Column("key", Text, primary_key=True),
    # A second way to find the entry: for a header, the telephone keys that spell it.
    Column("alias", Text),
    Column("fields", JSON, nullable=False),
    Column("line", BigInteger, nullable=False),
    Index(
        "register_entries_by_alias",
        "alias",
        "generation",
        sqlite_where=text("alias IS NOT NULL"),
        postgresql_where=text("alias IS NOT NULL"),
    ),
    sqlite_with_rowid=False,
)
