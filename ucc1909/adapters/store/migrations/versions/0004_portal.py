"""The portal's codes and sessions, and the counts behind the limits on texts."""

import sqlalchemy as sa
from alembic import op

from ucc1909.adapters.store.columns import Serial

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.create_table(
        "allowance_uses",
        sa.Column("id", Serial, primary_key=True),
        sa.Column("allowance", sa.Text(), nullable=False),
        sa.Column("expires_at", sa.DateTime(), nullable=False),
    )
    op.create_index("allowance_uses_by_allowance", "allowance_uses", ["allowance", "expires_at"])
    op.create_index("allowance_uses_by_expiry", "allowance_uses", ["expires_at"])
    op.create_table(
        "portal_codes",
        sa.Column("browser", sa.Text(), primary_key=True),
        sa.Column("number", sa.Text(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("text_id", sa.BigInteger(), nullable=False),
        sa.Column("expires_at", sa.DateTime(), nullable=False),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("is_used", sa.Boolean(), nullable=False),
        sa.Column("urn", sa.Text()),
    )
    op.create_index("portal_codes_by_expiry", "portal_codes", ["expires_at"])
    op.create_table(
        "portal_sessions",
        sa.Column("digest", sa.Text(), primary_key=True),
        sa.Column("number", sa.Text(), nullable=False),
        sa.Column("expires_at", sa.DateTime(), nullable=False),
    )
    op.create_index("portal_sessions_by_expiry", "portal_sessions", ["expires_at"])
