"""Complaints and their history, dialogs, preferences, the outbox and the local ledger."""

import sqlalchemy as sa
from alembic import op

from ucc1909.adapters.store.columns import Serial

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "complaints",
        sa.Column("id", Serial, nullable=False),
        sa.Column("urn", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("report_reason", sa.Text()),
        sa.Column("complainant", sa.Text(), nullable=False),
        sa.Column("sender", sa.Text(), nullable=False),
        sa.Column("sender_prefix", sa.Text()),
        sa.Column("sender_suffix", sa.Text()),
        sa.Column("sender_type", sa.Text(), nullable=False),
        sa.Column("sender_owner", sa.Text()),
        sa.Column("ucc_date", sa.Date(), nullable=False),
        sa.Column("ucc_time", sa.Time()),
        sa.Column("ucc_type", sa.Text()),
        sa.Column("description", sa.Text()),
        sa.Column("rtns", sa.JSON(), nullable=False),
        sa.Column("brand", sa.Text()),
        sa.Column("category", sa.Integer()),
        sa.Column("channel", sa.Text(), nullable=False),
        sa.Column("rule_book", sa.Text(), nullable=False),
        sa.Column("tap", sa.Text()),
        sa.Column("tap_service_area", sa.Text()),
        sa.Column("oap", sa.Text()),
        sa.Column("oap_service_area", sa.Text()),
        sa.Column("received_at", sa.DateTime(), nullable=False),
        sa.Column("acknowledged_at", sa.DateTime()),
        sa.Column("resolved_at", sa.DateTime()),
        sa.Column("closes_at", sa.DateTime()),
        sa.Column("action_taken", sa.Text()),
        sa.Column("cdr_matched", sa.Boolean()),
        sa.Column("remarks", sa.Text()),
        sa.Column("ledger_ref", sa.Text()),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_index(
        "complaints_by_closing",
        "complaints",
        ["closes_at"],
        sqlite_where=sa.text("closes_at IS NOT NULL"),
        postgresql_where=sa.text("closes_at IS NOT NULL"),
    )
    op.create_index("complaints_by_complainant", "complaints", ["complainant", "ucc_date", "sender"])
    op.create_index(
        "complaints_unacknowledged",
        "complaints",
        ["acknowledged_at", "received_at"],
        sqlite_where=sa.text("acknowledged_at IS NULL"),
        postgresql_where=sa.text("acknowledged_at IS NULL"),
    )
    op.create_index("complaints_by_receipt", "complaints", ["received_at"])
    op.create_index("complaints_by_urn", "complaints", ["urn"], unique=True)
    op.create_table(
        "dialogs",
        sa.Column("subscriber", sa.Text(), nullable=False),
        sa.Column("snapshot", sa.Text(), nullable=False),
        sa.Column("due_at", sa.DateTime()),
        sa.Column("updated_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("subscriber"),
    )
    op.create_index(
        "dialogs_by_timer",
        "dialogs",
        ["due_at"],
        sqlite_where=sa.text("due_at IS NOT NULL"),
        postgresql_where=sa.text("due_at IS NOT NULL"),
    )
    op.create_table(
        "events",
        sa.Column("urn", sa.Text(), nullable=False),
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("type", sa.Text(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column("actor", sa.Text(), nullable=False),
        sa.Column("status", sa.Text()),
        sa.Column("detail", sa.JSON(), nullable=False),
        sa.Column("source_id", sa.Text()),
        sa.Column("ledger_ref", sa.Text()),
        sa.PrimaryKeyConstraint("urn", "number"),
    )
    op.create_table(
        "ledger_entries",
        sa.Column("position", Serial, autoincrement=False, nullable=False),
        sa.Column("event_id", sa.Text(), nullable=False),
        sa.Column("event", sa.Text(), nullable=False),
        sa.Column("previous_hash", sa.Text(), nullable=False),
        sa.Column("hash", sa.Text(), nullable=False),
        sa.Column("public_key", sa.Text(), nullable=False),
        sa.Column("signature", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("position"),
    )
    op.create_index("ledger_entries_by_event", "ledger_entries", ["event_id"], unique=True)
    op.create_table(
        "outbox",
        sa.Column("id", Serial, nullable=False),
        sa.Column("destination", sa.Text(), nullable=False),
        sa.Column("lane", sa.Text(), nullable=False),
        sa.Column("payload", sa.Text(), nullable=False),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("due_at", sa.DateTime(), nullable=False),
        sa.Column("last_error", sa.Text()),
        sa.PrimaryKeyConstraint("id"),
        sqlite_autoincrement=True,
    )
    op.create_index("outbox_by_lane", "outbox", ["lane", "id"])
    op.create_index("outbox_by_turn", "outbox", ["destination", "due_at", "id"])
    op.create_table(
        "preferences",
        sa.Column("number", sa.Text(), nullable=False),
        sa.Column("choices", sa.JSON(), nullable=False),
        sa.Column("reference", sa.Text(), nullable=False),
        sa.Column("changed_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("number"),
    )
    op.create_table(
        "texts",
        sa.Column("id", Serial, nullable=False),
        sa.Column("recipient", sa.Text(), nullable=False),
        sa.Column("channel", sa.Text(), nullable=False),
        sa.Column("carrier", sa.Text()),
        sa.Column("body", sa.Text(), nullable=False),
        sa.Column("prompts", sa.Text(), nullable=False),
        sa.Column("urn", sa.Text()),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("resends", sa.Integer(), nullable=False),
        sa.Column("carrier_id", sa.Text()),
        sa.Column("error", sa.Text()),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("sent_at", sa.DateTime()),
        sa.PrimaryKeyConstraint("id"),
        sqlite_autoincrement=True,
    )
    op.create_index(
        "texts_by_urn",
        "texts",
        ["urn"],
        sqlite_where=sa.text("urn IS NOT NULL"),
        postgresql_where=sa.text("urn IS NOT NULL"),
    )
    op.create_table(
        "feedback",
        sa.Column("sender", sa.Text(), nullable=False),
        sa.Column("recipient", sa.Text(), nullable=False),
        sa.Column("ucc_date", sa.Date(), nullable=False),
        sa.Column("asked_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("sender", "recipient"),
    )
    op.create_table(
        "turns",
        sa.Column("id", Serial, nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("subscriber", sa.Text(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column("channel", sa.Text(), nullable=False),
        sa.Column("call_id", sa.Text()),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("said", sa.Text(), nullable=False),
        sa.Column("prompts", sa.Text(), nullable=False),
        sa.Column("response", sa.Text(), nullable=False),
        sa.Column("urn", sa.Text()),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_index("turns_by_key", "turns", ["key"], unique=True)
    op.create_index("turns_by_subscriber", "turns", ["subscriber", "id"])
