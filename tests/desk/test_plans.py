"""No query of the desk may read a whole table, or its time would grow with the years of complaints."""

import re

import pytest

from tests.desk.office import SPAMMER
from tests.plans import plans_of, statements_matching

# Read in order from its start, and emptied as it is read.
QUEUE = "desk_inbox"


@pytest.mark.databases("sqlite", "postgresql")
async def test_every_query_on_the_way_up_the_ladder_uses_an_index(start_desk):
    office = await start_desk(rules="airtel-2018")
    database = office.rig.gateway.database
    with statements_matching("(SELECT|UPDATE|DELETE).*(desk_|register_entries|events)") as statements:
        await office.act(SPAMMER, "signal", flagged=True, enterprise=False)
        await office.complain()
        await office.due()
        await office.act(SPAMMER, "conclude", violation=True, reasons="Admitted")
        await office.act(await office.complain("AD-ZEBRAS"), "prechecks", passed={"consent": False})

    plans = plans_of(database, statements)
    assert len(plans) > 20
    assert {sql: plan for sql, plan in plans.items() if re.search(rf"(SCAN|Seq Scan on) (?!{QUEUE})", plan)} == {}
    if database.is_sqlite:
        (counting,) = (plan for sql, plan in plans.items() if sql.startswith("SELECT desk_cases.complainant"))
        assert "desk_cases_by_sender (sender=? AND received_at>? AND received_at<?)" in counting
        (records,) = (plan for sql, plan in plans.items() if "register_entries.alias = " in sql and "EXISTS" in sql)
        assert "register_entries_by_alias (alias=?)" in records
