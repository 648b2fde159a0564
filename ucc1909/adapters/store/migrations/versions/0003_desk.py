"""The operator's desk."""

import sqlalchemy as sa
from alembic import op

from ucc1909.adapters.store.columns import Serial

revision = "0003"
down_revision = "0002"


def _index_where(condition: str, name: str, table: str, column: str) -> None:
    op.create_index(name, table, [column], sqlite_where=sa.text(condition), postgresql_where=sa.text(condition))


def upgrade() -> None:
    op.create_table(
        "desk_inbox",
        sa.Column("id", Serial, primary_key=True),
        sa.Column("sender", sa.Text(), nullable=False),
        sa.Column("urn", sa.Text(), nullable=False),
    )
    op.create_index("desk_inbox_by_sender", "desk_inbox", ["sender", "id"])
    op.create_table(
        "desk_cases",
        sa.Column("id", Serial, primary_key=True),
        sa.Column("urn", sa.Text(), nullable=False),
        sa.Column("tap", sa.Text(), nullable=False),
        sa.Column("as_tap", sa.Boolean(), nullable=False),
        sa.Column("as_oap", sa.Boolean(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("complainant", sa.Text(), nullable=False),
        sa.Column("sender", sa.Text(), nullable=False),
        sa.Column("sender_type", sa.Text(), nullable=False),
        sa.Column("ucc_date", sa.Date(), nullable=False),
        sa.Column("ucc_time", sa.Time()),
        sa.Column("ucc_type", sa.Text()),
        sa.Column("description", sa.Text()),
        sa.Column("rtns", sa.JSON(), nullable=False),
        sa.Column("brand", sa.Text()),
        sa.Column("tap_service_area", sa.Text()),
        sa.Column("oap_service_area", sa.Text()),
        sa.Column("received_at", sa.DateTime(), nullable=False),
        sa.Column("referred_at", sa.DateTime(), nullable=False),
        sa.Column("stage", sa.Text(), nullable=False),
        sa.Column("due_at", sa.DateTime()),
        sa.Column("wake_at", sa.DateTime()),
        sa.Column("finding", sa.Text(), nullable=False),
        sa.Column("examined_at", sa.DateTime()),
        sa.Column("counts", sa.Boolean(), nullable=False),
        sa.Column("investigation", sa.BigInteger()),
        sa.Column("remark", sa.Text()),
        sa.Column("action_taken", sa.Text()),
        sa.Column("resolved_at", sa.DateTime()),
        sa.Column("valid", sa.Boolean()),
        sa.Column("decided_at", sa.DateTime()),
        sqlite_autoincrement=True,
    )
    _index_where("due_at IS NOT NULL", "desk_cases_by_deadline", "desk_cases", "due_at")
    _index_where("investigation IS NOT NULL", "desk_cases_by_investigation", "desk_cases", "investigation")
    op.create_index("desk_cases_by_receipt", "desk_cases", ["received_at"])
    op.create_index("desk_cases_by_sender", "desk_cases", ["sender", "received_at"])
    op.create_index("desk_cases_by_ucc_date", "desk_cases", ["ucc_date"])
    op.create_index("desk_cases_by_urn", "desk_cases", ["urn", "tap"], unique=True)
    _index_where("wake_at IS NOT NULL", "desk_cases_by_waking", "desk_cases", "wake_at")
    op.create_table(
        "desk_profiles",
        sa.Column("sender", sa.Text(), primary_key=True),
        sa.Column("enterprise", sa.Boolean()),
        sa.Column("flagged_at", sa.DateTime()),
    )
    op.create_table(
        "desk_investigations",
        sa.Column("id", Serial, primary_key=True),
        sa.Column("sender", sa.Text(), nullable=False),
        sa.Column("service_area", sa.Text()),
        sa.Column("first_complaint_at", sa.DateTime(), nullable=False),
        sa.Column("opened_at", sa.DateTime(), nullable=False),
        sa.Column("replied_at", sa.DateTime()),
        sa.Column("due_at", sa.DateTime()),
        sa.Column("concluded_at", sa.DateTime()),
        sa.Column("instance", sa.Integer()),
        sa.Column("remark", sa.Text()),
        sa.Column("action_taken", sa.Text()),
    )
    _index_where("concluded_at IS NOT NULL", "desk_investigations_by_conclusion", "desk_investigations", "concluded_at")
    _index_where("due_at IS NOT NULL", "desk_investigations_by_deadline", "desk_investigations", "due_at")
    op.create_index("desk_investigations_by_sender", "desk_investigations", ["sender", "id"])
    op.create_table(
        "desk_orders",
        sa.Column("id", Serial, primary_key=True),
        sa.Column("sender", sa.Text(), nullable=False),
        sa.Column("measure", sa.Text(), nullable=False),
        sa.Column("service_area", sa.Text()),
        sa.Column("case_id", sa.BigInteger()),
        sa.Column("investigation", sa.BigInteger()),
        sa.Column("interim", sa.Boolean(), nullable=False),
        sa.Column("instance", sa.Integer()),
        sa.Column("rupees", sa.Integer()),
        sa.Column("ordered_at", sa.DateTime(), nullable=False),
        sa.Column("until", sa.DateTime()),
        sa.Column("in_force", sa.Boolean(), nullable=False),
        sa.Column("lifted_at", sa.DateTime()),
    )
    _index_where("until IS NOT NULL AND lifted_at IS NULL", "desk_orders_by_expiry", "desk_orders", "until")
    op.create_index("desk_orders_by_moment", "desk_orders", ["ordered_at"])
    op.create_index("desk_orders_by_sender", "desk_orders", ["sender", "in_force"])
