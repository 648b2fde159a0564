"""One index of turns in place of two, since each costs every turn a page of its commit."""

from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.create_index("turns_by_subscriber_and_key", "turns", ["subscriber", "key"], unique=True)
    op.drop_index("turns_by_key", "turns")
    op.drop_index("turns_by_subscriber", "turns")
