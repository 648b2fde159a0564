"""No query of the desk may read a whole table, or its time would grow with the years of complaints."""

import re

import pytest
from sqlalchemy import Engine, event

from tests.desk.office import SPAMMER

# Read in order from its start, and emptied as it is read.
QUEUE = "desk_inbox"


@pytest.mark.databases("sqlite", "postgresql")
async def test_every_query_on_the_way_up_the_ladder_uses_an_index(start_desk):
    office = await start_desk(rules="airtel-2018")
    database, statements = office.rig.gateway.database, {}

    @event.listens_for(Engine, "before_cursor_execute")
    def note(connection, cursor, statement, parameters, context, many):
        if re.match("SELECT|UPDATE|DELETE", statement) and re.search("desk_|register_entries|events", statement):
            statements[statement] = parameters[0] if many else parameters

    await office.act(SPAMMER, "signal", flagged=True, enterprise=False)
    await office.complain()
    await office.due()
    await office.act(SPAMMER, "conclude", violation=True, reasons="Admitted")
    await office.act(await office.complain("AD-ZEBRAS"), "prechecks", passed={"consent": False})
    event.remove(Engine, "before_cursor_execute", note)

    with database.engine.connect() as connection:
        if not database.is_sqlite:
            # For tables this small, PostgreSQL uses an index only if told to where it can.
            connection.exec_driver_sql("SET LOCAL enable_seqscan = off")
        explain = "EXPLAIN QUERY PLAN " if database.is_sqlite else "EXPLAIN "
        plans = {
            statement: "\n".join(row[-1] for row in connection.exec_driver_sql(explain + statement, parameters))
            for statement, parameters in statements.items()
        }
    assert len(plans) > 20
    assert {sql: plan for sql, plan in plans.items() if re.search(rf"(SCAN|Seq Scan on) (?!{QUEUE})", plan)} == {}
    if database.is_sqlite:
        (counting,) = (plan for sql, plan in plans.items() if sql.startswith("SELECT desk_cases.complainant"))
        assert "desk_cases_by_sender (sender=? AND received_at>? AND received_at<?)" in counting
        (records,) = (plan for sql, plan in plans.items() if "register_entries.alias = " in sql and "EXISTS" in sql)
        assert "register_entries_by_alias (alias=?)" in records
