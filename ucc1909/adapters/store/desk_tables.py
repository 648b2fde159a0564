"""The desk's tables. Its histories are in `events`, under `case:ID` and `sender:SENDER`."""

from sqlalchemy import JSON, BigInteger, Boolean, Column, Date, Index, Integer, Table, Text, Time, text

from ucc1909.adapters.store.columns import Moment, Serial
from ucc1909.adapters.store.schema import metadata


def _index_where(condition: str, name: str, *columns: str) -> Index:
    return Index(name, *columns, sqlite_where=text(condition), postgresql_where=text(condition))


# Our complaints that have changed. Subscribers' transactions only add to it, and so never wait for a sender's lock.
inbox = Table(
    "desk_inbox",
    metadata,
    Column("id", Serial, primary_key=True),
    Column("sender", Text, nullable=False),
    Column("urn", Text, nullable=False),
    Index("desk_inbox_by_sender", "sender", "id"),
)

cases = Table(
    "desk_cases",
    metadata,
    Column("id", Serial, primary_key=True),
    Column("urn", Text, nullable=False),
    Column("tap", Text, nullable=False),
    Column("as_tap", Boolean, nullable=False),
    Column("as_oap", Boolean, nullable=False),
    Column("kind", Text, nullable=False),
    Column("complainant", Text, nullable=False),
    Column("sender", Text, nullable=False),
    Column("sender_type", Text, nullable=False),
    Column("ucc_date", Date, nullable=False),
    Column("ucc_time", Time),
    Column("ucc_type", Text),
    Column("description", Text),
    Column("rtns", JSON, nullable=False),
    Column("brand", Text),
    Column("tap_service_area", Text),
    Column("oap_service_area", Text),
    Column("received_at", Moment, nullable=False),
    Column("referred_at", Moment, nullable=False),
    Column("stage", Text, nullable=False),
    Column("due_at", Moment),
    Column("wake_at", Moment),
    Column("finding", Text, nullable=False),
    Column("examined_at", Moment),
    Column("counts", Boolean, nullable=False),
    Column("investigation", BigInteger),
    Column("remark", Text),
    Column("action_taken", Text),
    Column("resolved_at", Moment),
    Column("valid", Boolean),
    Column("decided_at", Moment),
    Index("desk_cases_by_urn", "urn", "tap", unique=True),
    Index("desk_cases_by_sender", "sender", "received_at"),
    Index("desk_cases_by_complainant", "complainant", "received_at"),
    Index("desk_cases_by_receipt", "received_at"),
    Index("desk_cases_by_ucc_date", "ucc_date"),
    _index_where("due_at IS NOT NULL", "desk_cases_by_deadline", "due_at"),
    _index_where("wake_at IS NOT NULL", "desk_cases_by_waking", "wake_at"),
    _index_where("investigation IS NOT NULL", "desk_cases_by_investigation", "investigation"),
    sqlite_autoincrement=True,
)

profiles = Table(
    "desk_profiles",
    metadata,
    Column("sender", Text, primary_key=True),
    Column("enterprise", Boolean),
    Column("flagged_at", Moment),
)

investigations = Table(
    "desk_investigations",
    metadata,
    Column("id", Serial, primary_key=True),
    Column("sender", Text, nullable=False),
    Column("service_area", Text),
    Column("first_complaint_at", Moment, nullable=False),
    Column("opened_at", Moment, nullable=False),
    Column("replied_at", Moment),
    Column("due_at", Moment),
    Column("concluded_at", Moment),
    Column("instance", Integer),
    Column("remark", Text),
    Column("action_taken", Text),
    Index("desk_investigations_by_sender", "sender", "id"),
    _index_where("due_at IS NOT NULL", "desk_investigations_by_deadline", "due_at"),
    _index_where("concluded_at IS NOT NULL", "desk_investigations_by_conclusion", "concluded_at"),
)

orders = Table(
    "desk_orders",
    metadata,
    Column("id", Serial, primary_key=True),
    Column("sender", Text, nullable=False),
    Column("measure", Text, nullable=False),
    Column("service_area", Text),
    Column("case_id", BigInteger),
    Column("investigation", BigInteger),
    Column("interim", Boolean, nullable=False),
    Column("instance", Integer),
    Column("rupees", Integer),
    Column("ordered_at", Moment, nullable=False),
    Column("until", Moment),
    Column("in_force", Boolean, nullable=False),
    Column("lifted_at", Moment),
    Index("desk_orders_by_sender", "sender", "in_force"),
    Index("desk_orders_by_moment", "ordered_at"),
    _index_where("until IS NOT NULL AND lifted_at IS NULL", "desk_orders_by_expiry", "until"),
)
