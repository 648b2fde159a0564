"""The imported registers."""

import sqlalchemy as sa
from alembic import op

from ucc1909.adapters.store.columns import Serial

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "register_generations",
        sa.Column("id", Serial, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("started_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("id"),
        sqlite_autoincrement=True,
    )
    op.create_index("register_generations_by_kind", "register_generations", ["kind", "state"])
    op.create_table(
        "register_entries",
        sa.Column("generation", sa.BigInteger(), autoincrement=False, nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("alias", sa.Text()),
        sa.Column("fields", sa.JSON(), nullable=False),
        sa.Column("line", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("generation", "key"),
        sqlite_with_rowid=False,
    )
    op.create_index(
        "register_entries_by_alias",
        "register_entries",
        ["alias", "generation"],
        sqlite_where=sa.text("alias IS NOT NULL"),
        postgresql_where=sa.text("alias IS NOT NULL"),
    )
