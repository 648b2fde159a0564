"""The console's people and sessions, and what it searches by."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.create_table(
        "console_people",
        sa.Column("name", sa.Text, primary_key=True),
        sa.Column("password_hash", sa.Text, nullable=False),
    )
    op.create_table(
        "console_sessions",
        sa.Column("digest", sa.Text, primary_key=True),
        sa.Column("person", sa.Text, nullable=False),
        sa.Column("expires_at", sa.DateTime, nullable=False),
    )
    op.create_table(
        "console_mentions",
        sa.Column("urn", sa.Text, primary_key=True),
        sa.Column("tap", sa.Text, primary_key=True),
        sa.Column("term", sa.Text, primary_key=True),
        sa.Column("written", sa.Text, nullable=False),
        sa.Column("sender", sa.Text, nullable=False),
        sa.Column("received_at", sa.DateTime, nullable=False),
    )
    op.create_index("console_mentions_by_sender", "console_mentions", ["sender", "received_at"])
    op.create_index("console_mentions_by_term", "console_mentions", ["term", "received_at", "sender"])
    op.create_index("complaints_by_sender", "complaints", ["sender", "received_at"])
    op.create_index("desk_cases_by_complainant", "desk_cases", ["complainant", "received_at"])
