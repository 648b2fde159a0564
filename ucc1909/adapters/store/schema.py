"""The tables as the code sees them. A change here needs a migration; a test compares the two."""

from sqlalchemy import JSON, Boolean, Column, Date, Index, Integer, MetaData, Table, Text, Time, text

from ucc1909.adapters.store.columns import Moment, Serial

metadata = MetaData()


def _sparse_index(name: str, column: str) -> Index:
    """An index of only the rows that have a value."""
    present = text(f"{column} IS NOT NULL")
    return Index(name, column, sqlite_where=present, postgresql_where=present)


complaints = Table(
    "complaints",
    metadata,
    Column("id", Serial, primary_key=True),
    Column("urn", Text, nullable=False),
    Column("kind", Text, nullable=False),
    Column("status", Text, nullable=False),
    Column("report_reason", Text),
    Column("complainant", Text, nullable=False),
    Column("sender", Text, nullable=False),
    Column("sender_prefix", Text),
    Column("sender_suffix", Text),
    Column("sender_type", Text, nullable=False),
    Column("sender_owner", Text),
    Column("ucc_date", Date, nullable=False),
    Column("ucc_time", Time),
    Column("ucc_type", Text),
    Column("description", Text),
    Column("rtns", JSON, nullable=False),
    Column("brand", Text),
    Column("category", Integer),
    Column("channel", Text, nullable=False),
    Column("rule_book", Text, nullable=False),
    Column("tap", Text),
    Column("tap_service_area", Text),
    Column("oap", Text),
    Column("oap_service_area", Text),
    Column("received_at", Moment, nullable=False),
    Column("acknowledged_at", Moment),
    Column("resolved_at", Moment),
    Column("closes_at", Moment),
    Column("action_taken", Text),
    Column("cdr_matched", Boolean),
    Column("remarks", Text),
    Column("ledger_ref", Text),
    Column("revision", Integer, nullable=False),
    Index("complaints_by_urn", "urn", unique=True),
    Index("complaints_by_complainant", "complainant", "ucc_date", "sender"),
    Index("complaints_by_sender", "sender", "received_at"),
    Index("complaints_by_receipt", "received_at"),
    _sparse_index("complaints_by_closing", "closes_at"),
    Index(
        "complaints_unacknowledged",
        "acknowledged_at",
        "received_at",
        sqlite_where=text("acknowledged_at IS NULL"),
        postgresql_where=text("acknowledged_at IS NULL"),
    ),
)

# The history of each complaint, and each change of preference under its reference number.
events = Table(
    "events",
    metadata,
    Column("urn", Text, primary_key=True),
    Column("number", Integer, primary_key=True, autoincrement=False),
    Column("type", Text, nullable=False),
    Column("at", Moment, nullable=False),
    Column("actor", Text, nullable=False),
    Column("status", Text),
    Column("detail", JSON, nullable=False),
    Column("source_id", Text),
    Column("ledger_ref", Text),
)

# What the dialogs remember of each subscriber, and when that next needs a timer.
dialogs = Table(
    "dialogs",
    metadata,
    Column("subscriber", Text, primary_key=True),
    Column("snapshot", Text, nullable=False),
    Column("due_at", Moment),
    Column("updated_at", Moment, nullable=False),
    _sparse_index("dialogs_by_timer", "due_at"),
)

# Each input with its reply: the answer to a retried webhook, and the record of the conversation.
turns = Table(
    "turns",
    metadata,
    Column("id", Serial, primary_key=True),
    Column("key", Text, nullable=False),
    Column("subscriber", Text, nullable=False),
    Column("at", Moment, nullable=False),
    Column("channel", Text, nullable=False),
    Column("call_id", Text),
    Column("kind", Text, nullable=False),
    Column("said", Text, nullable=False),
    Column("prompts", Text, nullable=False),
    Column("response", Text, nullable=False),
    Column("urn", Text),
    Index("turns_by_subscriber_and_key", "subscriber", "key", unique=True),
)

preferences = Table(
    "preferences",
    metadata,
    Column("number", Text, primary_key=True),
    Column("choices", JSON, nullable=False),
    Column("reference", Text, nullable=False),
    Column("changed_at", Moment, nullable=False),
)

# Texts that the gateway sends of its own accord, with what the carrier said of each.
texts = Table(
    "texts",
    metadata,
    Column("id", Serial, primary_key=True),
    Column("recipient", Text, nullable=False),
    Column("channel", Text, nullable=False),
    Column("carrier", Text),
    Column("body", Text, nullable=False),
    Column("prompts", Text, nullable=False),
    Column("urn", Text),
    Column("status", Text, nullable=False),
    Column("resends", Integer, nullable=False),
    Column("carrier_id", Text),
    Column("error", Text),
    Column("created_at", Moment, nullable=False),
    Column("sent_at", Moment),
    _sparse_index("texts_by_urn", "urn"),
    sqlite_autoincrement=True,
)

# What is still to be handed over. Rows of one lane go in order, and a row is deleted once it has gone.
outbox = Table(
    "outbox",
    metadata,
    Column("id", Serial, primary_key=True),
    Column("destination", Text, nullable=False),
    Column("lane", Text, nullable=False),
    Column("payload", Text, nullable=False),
    Column("attempts", Integer, nullable=False),
    Column("created_at", Moment, nullable=False),
    Column("due_at", Moment, nullable=False),
    Column("last_error", Text),
    Index("outbox_by_lane", "lane", "id"),
    Index("outbox_by_turn", "destination", "due_at", "id"),
    # An id is never used twice, so a worker that outlived its claim cannot settle another row.
    sqlite_autoincrement=True,
)

feedback = Table(
    "feedback",
    metadata,
    Column("sender", Text, primary_key=True),
    Column("recipient", Text, primary_key=True),
    Column("ucc_date", Date, nullable=False),
    Column("asked_at", Moment, nullable=False),
)

ledger_entries = Table(
    "ledger_entries",
    metadata,
    Column("position", Serial, primary_key=True, autoincrement=False),
    Column("event_id", Text, nullable=False),
    Column("event", Text, nullable=False),
    Column("previous_hash", Text, nullable=False),
    Column("hash", Text, nullable=False),
    Column("public_key", Text, nullable=False),
    Column("signature", Text, nullable=False),
    Index("ledger_entries_by_event", "event_id", unique=True),
)
